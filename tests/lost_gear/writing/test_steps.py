"""The steps, called on data frames with no parameter file."""

import re

import pandas as pd
import pytest

from lost_gear.cases import BY_HAND, frame_of
from support import ROOT
from wgfsa import lost_gear
from wgfsa.errors import InputError
from wgfsa.paper import read_inputs
from wgfsa.paper.prose import fill

SETS = frame_of(BY_HAND).query("season <= 2021")
ESSENTIAL = SETS[["season", "vessel", "hooks_set", "hooks_lost"]]


@pytest.fixture(scope="module")
def inputs():
    return read_inputs(lost_gear.Parameters, season=2021, sets=SETS, draws=200)


def test_every_step_on_the_case_worked_by_hand(inputs):
    given, data = inputs
    assert lost_gear.describe_sets(data, given).period == "2019/20 to 2020/21"
    groomed = lost_gear.groom(data.sets, given.grooming)
    assert lost_gear.compare_rates(groomed, given).overall == pytest.approx(450 / 9000)
    assert lost_gear.map_losses(groomed, given).loss_figure is None
    losses = lost_gear.estimate_losses(groomed, given)
    assert losses.cpue_floor_kg == pytest.approx(0.525)
    soaks = lost_gear.compare_soaks(losses)
    assert soaks.catch_rate_figure is None
    assert "no soak times, so the CPUE floor is untested" in soaks.why_floor_is_untested
    assert [fishery.name for fishery in lost_gear.divide_by_fishery(losses, given).fisheries] == [
        "All areas"
    ]
    assert lost_gear.measure_imputation(losses, given).by_season.hooks[0] == pytest.approx(7 / 11)


def test_the_average_season_is_not_the_pooled_one(inputs):
    given, data = inputs
    losses = lost_gear.estimate_losses(lost_gear.groom(data.sets), given)
    base = losses.mortality_table.frame.set_index("season")["estimate base tonnes"]
    # 0.1 of the hooks were lost in 2019/20 and 0.01 in 2020/21, from catches of 5.6 and 2.5 t.
    assert base["Average of seasons"] == pytest.approx((0.56 + 0.025) / 2)
    assert base["Pooled annual"] == pytest.approx(0.05 * 8.1 / 2)
    assert "averaged 0.29 tonnes" in losses.average_mortality
    discussion = lost_gear.discuss(losses, given)
    assert "added 7.2% to the reported catch" in discussion.against_catch
    # The later season has one set in each stratum, so its range says nothing.
    assert discussion.what_changed.endswith(
        "0.56 to 0.03 tonnes. The share of hooks lost went from 10.0% to 1.0%, while the number "
        "set fell by 55%."
    )
    assert losses.caution_on_empty_range


def test_a_sentence_from_a_frame_with_only_the_essential_columns():
    groomed = lost_gear.groom(ESSENTIAL, "vessel")
    assert groomed.what_was_removed == (
        "two sets from one vessel with no reported loss, and one other set for want of a report"
    )
    assert (groomed.sets, groomed.retained) == (5, 9 / 16)
    assert fill('{{ count(groomed.sets, "set") }}', {"groomed": groomed}) == "five sets"
    assert groomed.season_table.frame.name.tolist() == ["2019/20", "2020/21", "Total"]
    assert groomed.gear_table is None


def test_a_plain_frame_gives_the_estimates_of_a_read_one(inputs):
    given, data = inputs
    plain, read = (lost_gear.estimate_losses(lost_gear.groom(s), given) for s in (SETS, data.sets))
    pd.testing.assert_frame_equal(plain.by_season, read.by_season)


def test_no_catch_is_invented_for_a_frame_without_one(inputs):
    with pytest.raises(InputError, match="needs the columns ssru and catch_kg"):
        lost_gear.estimate_losses(lost_gear.groom(ESSENTIAL), inputs[0])


@pytest.mark.parametrize(
    ("sets", "rule", "message"),
    [
        (ESSENTIAL, "vessels", "Use vessel, vessel_season or none"),
        (ESSENTIAL[:0], "vessel", "no rows"),
        (ESSENTIAL.drop(columns="vessel"), "vessel", "needs the column vessel"),
        (ESSENTIAL.assign(hooks_lost=1500), "vessel", "row 2, hooks_lost: 1 500 exceeds hooks_set"),
        (ESSENTIAL.assign(season="2020/21"), "vessel", "row 2, season: this is not a year"),
        (SETS.assign(ssru=None), "vessel", "row 2, ssru: the set has no area"),
    ],
)
def test_a_bad_frame_or_rule_is_refused(sets, rule, message):
    with pytest.raises(InputError, match=message):
        lost_gear.groom(sets, rule)


def test_the_manuals_page_runs_and_prints_what_it_shows(tmp_path, monkeypatch, capsys):
    page = (ROOT / "docs" / "steps.md").read_text(encoding="utf-8")
    code, shown = (
        "".join(re.findall(f"(?s)```{kind}\n(.*?)```", page)) for kind in ("python", "text")
    )
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert capsys.readouterr() == (shown, "")
    assert {"grooming.csv", "hooks-lost.png"} <= {path.name for path in tmp_path.iterdir()}

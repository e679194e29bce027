"""The IUU paper against Agnew & Kirkwood (2005), and with other seasons' data."""

import json
import runpy
import shutil

import numpy as np
import pandas as pd
import pytest

from support import EXAMPLES, ROOT, draft, run, write
from wgfsa import iuu
from wgfsa.inputs.doubts import on_terminal
from wgfsa.paper.markup import plain
from wgfsa.paper.running.preparation import prepare
from wgfsa.runs.jobs import outline

PUBLISHED = EXAMPLES / "iuu" / "2001.yaml"
SIMULATED = EXAMPLES / "iuu" / "2025-simulated.yaml"
INCIDENTS = "incident,area,date,earliest,latest\n"
BIRDS = "period,cruise,hooks_observed,birds_killed\nsummer,1,10000,20\nwinter,2,10000,1\n"
RATES = "year,area,sqrt_catch_mean,sqrt_catch_sd,log_hooks_mean,log_hooks_sd\n"


@pytest.fixture(scope="module")
def published():
    return draft(PUBLISHED, "draws=400000")


@pytest.fixture(scope="module")
def simulated(tmp_path_factory):
    return run(SIMULATED, tmp_path_factory.mktemp("iuu") / "out", formats="html,pdf,docx")


@pytest.fixture(scope="module")
def elsewhere():
    """The published inputs under another region's name, with few draws."""
    return draft(PUBLISHED, "region=Kerguelen", "draws=10")


def estimated(file, *changes, warn=None):
    """The steps up to the catch, with no paper."""
    prepared = prepare(outline(file, changes).request, iuu.Parameters)
    given, data = prepared.parameters, prepared.data
    scope, correction = iuu.describe(data, given), iuu.estimate_correction(data, given, warn=warn)
    days = iuu.count_days(correction, iuu.fit_rates(data, given), data, given)
    return scope, correction, iuu.estimate_catch(days, scope, data, given)


def exported(table):
    """What a table's CSV file holds."""
    data = table.block()["data"]
    return pd.DataFrame(data["rows"], columns=data["columns"])


def test_table_4(published):
    table = published.result("incidents").query("scenario == '1'")
    assert table.days.tolist() == [228, 57, 18, 31, 112, 14, 54, 54, 40, 71]
    corrected = [200.4, 49.8, 12.8, 22.1, 97.9, 10.0, 38.4, 38.4, 35.0, 44.6]
    assert table.corrected_days.tolist() == pytest.approx(corrected, abs=0.05)
    assert table.summer_share.tolist() == pytest.approx([50 / 228, 1, 1, 1, 1, 1, 0, 0, 0, 1])


def test_table_5_approximate_catch(published):
    table = exported(published.names["days"].distributions_table)
    totals = table.query("Incident == 'Total'")["Catch (tonnes): Approximate"]
    # The source squared unrounded means; half a unit in 1.83 moves the square by 0.55%.
    assert totals.tolist() == pytest.approx([669.8, 916.9, 177.3], rel=0.0055)


def test_table_6_means_and_medians_within_4_percent(published):
    theirs = pd.read_csv(EXAMPLES / "iuu/published/table_6.csv", dtype={"scenario": str})
    both = published.result("estimates").merge(theirs, on=["scenario", "year", "quantity"])
    ratios = np.concatenate([both.mean_x / both.mean_y, both.median_x / both.median_y])
    assert len(ratios) == 36
    assert ratios == pytest.approx(1, abs=0.04)
    assert "among the 36 means and medians" in published.text


def test_table_1_has_the_later_years_which_have_no_estimate(published):
    table = exported(published.names["scope"].cover_table)
    assert table["Part of the year on patrol (%)"].tolist() == [8, 24, 32, 35, 37, 40]
    assert table["Incidents sighted"].tolist() == [1, 8, 1, 0, 0, 0]
    assert published.result("estimates").year.max() == 2001
    abstract = published.text.partition("Introduction")[0]
    assert "no further incidents in 2001/02 to 2003/04" in abstract


def test_the_map_draws_only_the_edges_that_are_known(published, simulated):
    assert "The edges of areas 1–6 were not available" in published.text
    assert "were not available" not in simulated.text


def test_the_discussion_starts_from_the_results(published):
    # Table 5's expected catches: 766.6 of 1 976.8 tonnes. Half the encounters double a supplied p.
    assert "incident 1 in 1998/99, accounts for 39%" in published.text
    assert (
        "most sensitive to evasion: avoiding 50% of encounters would raise it by 100%"
        in published.text
    )


def test_the_range_of_p_is_not_passed_off_as_the_baselines(published):
    # Table 3: 0.956 is for long cruises, and the baseline's highest is 0.920.
    assert "0.628 to 0.956 over all lengths of cruise" in published.text


def test_a_total_does_not_hide_a_years_change(published):
    # Long cruises raise p in 1998/99 from 0.879 to 0.956, but lower it in 1999/00.
    assert "by up to 1.9% (8.8% in a single year)" in published.text


def test_the_abstract_has_the_worst_year_for_birds_and_the_wider_intervals(published, simulated):
    assert "Bird deaths were highest that year" in published.text.partition("Introduction")[0]
    assert "1.8 times as wide on average" in simulated.text.partition("Introduction")[0]
    assert "Between the last two years with a sighting" in simulated.text


def test_the_two_kinds_of_upper_limit_are_kept_apart(simulated):
    table = pd.read_csv(simulated.folder / "tables/table-06-estimates.csv")
    fish = table[:6].set_index("Statistic").filter(like="Fish").notna()
    assert fish.loc["Upper 95%"].tolist() == [True, True, False, True]
    assert fish.loc["Limit if unseen"].tolist() == [False, False, True, False]
    assert "tonnes (if all in area 1) or " in simulated.text


def test_the_appendix_has_the_encounter_probabilities_that_were_used(simulated, published):
    fitted = simulated.result("encounter_probability").set_index("coverage").probability
    assert f"patrols of all areas {fitted.full:.2f} estimated" in simulated.text
    assert "Encounter probability" not in published.text


def test_a_users_own_fishery_worked_by_hand(tmp_path):
    files = {
        "p.yaml": """
            analysis: iuu
            season: 2010
            year_start: 1 January
            summer_start: 1 June
            winter_start: September 1
            incidents: i.csv
            catch_rates: c.csv
            bird_rates: b.csv
            correction_factors: f.csv
            draws: 10
            scenarios:
              - {name: "=base *1*", bird_rate_factors: {486_2: 0.25}}
              - {name: wary, evasion: 0.2}
            """,
        "i.csv": INCIDENTS + "=A1,486_2,2010-06-01,2010-05-02,2010-06-11\n",
        "c.csv": RATES + f"2010,486_2,2,0,{np.log(10)},0\n",
        "b.csv": BIRDS,
        "f.csv": "year,area,cruise_length,p\n2010,486_2,short,0.5\n",
    }
    report = run(write(tmp_path, files), tmp_path / "out", formats="html,pdf,docx")
    # 40 days × 0.5, at 4 t and 10 000 hooks a day; a quarter at 2 birds per 1 000, the rest at 0.1.
    birds = 20 * 10 * (0.25 * 2 + 0.75 * 0.1)
    assert report.result("estimates")["mean"].tolist() == pytest.approx(
        [80, birds / 4, 100, birds / 0.8]
    )
    assert "=base *1*, the baseline" in report.text
    assert "'=A1" in report.read("tables/table-04-incidents.csv")
    # Only the lengths of cruises were left to their defaults, so only they are credited.
    body = report.text.rpartition("References")[0]
    assert (body.count("48.3"), body.count("The lengths of cruises are those of")) == (1, 1)


def test_a_later_season_with_no_incident_leaves_the_earlier_ones_as_they_were(elsewhere):
    report = draft(PUBLISHED, "season=2006", "draws=10")
    estimates = report.result("estimates")
    earlier = estimates.query("year <= 2001").reset_index(drop=True)
    pd.testing.assert_frame_equal(earlier, elsewhere.result("estimates"))
    quiet = estimates.query("2001 < year < 2005")
    assert (quiet[["mean", "median", "lower"]] == 0).all(axis=None)
    assert quiet[["sd", "upper"]].isna().all(axis=None)
    assert "Patrols sighted no incident in 2001/02, 2002/03 and 2003/04" in report.text
    # With no patrol, to have seen nothing is no evidence.
    assert (
        estimates.query("year >= 2005")[["mean", "median", "lower", "upper"]].isna().all(axis=None)
    )
    assert "IUU fishing in that year is unknown" in report.text.partition("Introduction")[0]
    assert "[data_stop_short]" in report.warnings


@pytest.mark.parametrize("example", [PUBLISHED, SIMULATED])
def test_no_incidents_at_all(tmp_path, example):
    empty = write(tmp_path, {"none.csv": INCIDENTS})
    quick = ("commentary=null", "draws=10", "simulated_cruises=1000")
    report = run(example, tmp_path / "out", f"incidents={empty}", *quick, formats="html,pdf")
    assert (report.result("estimates")["mean"] == 0).all()
    assert "Patrols sighted no incidents" in report.text


def test_the_simulated_example(simulated):
    fish = simulated.result("estimates").query("scenario == '1' and quantity == 'fish'")
    quiet = fish.set_index("year").loc[2024]
    limits = simulated.result("upper_limits").query("scenario == '1'")
    assert (quiet["mean"], quiet.upper) == (0, limits.fish.max())
    evasion = simulated.result("evasion").query("year == 2025 and quantity == 'fish'")
    assert evasion["mean"].is_monotonic_increasing
    assert evasion["mean"].iloc[0] == fish["mean"].iloc[-1]
    fixed, drawn = (
        simulated.result("drawn_p").query("year == 2025 and quantity == 'fish'").itertuples()
    )
    assert drawn.mean == pytest.approx(fixed.mean, rel=0.02)
    assert drawn.upper > fixed.upper
    assert all("Simulated data" in page.extract_text() for page in simulated.pdf.pages)


def test_an_area_that_nobody_patrols_is_named_and_changes_no_estimate(simulated, capsys):
    _, correction, catches = estimated(
        SIMULATED, "areas=[1, 2, 3, 4, 5, 6, East]", warn=on_terminal
    )
    pd.testing.assert_frame_equal(catches.estimates, simulated.result("estimates"))
    assert "No patrol searched area East in 2021/22, 2022/23" in plain(correction.cautions)
    assert "area East" in capsys.readouterr().err


def test_a_patrol_that_spills_into_a_year_is_not_that_years_calendar(tmp_path):
    files = {
        "p.csv": "start,end,areas\n2021-09-29,2021-10-09,1-6\n",
        "i.csv": INCIDENTS,
        "c.csv": "year,percent_patrolled\n2021,35\n",
    }
    write(tmp_path, files)
    keys = ("patrols", "incidents", "patrol_cover")
    changes = [f"{key}={tmp_path / name}" for key, name in zip(keys, files, strict=True)]
    scope, _, catches = estimated(SIMULATED, "season=2022", "draws=10", *changes)
    assert scope.cover.percent_patrolled.tolist() == [35, 100 * 9 / 365]
    assert set(catches.upper_limits.year) == {2022}


def test_the_order_of_the_rows_changes_nothing(simulated, tmp_path):
    folder = shutil.copytree(EXAMPLES / "iuu", tmp_path / "iuu")
    for path in (folder / "simulated").glob("*.csv"):
        write(
            path.parent, {path.name: pd.read_csv(path, comment="#").sample(frac=1, random_state=1)}
        )
    shuffled = draft(folder / SIMULATED.name)
    assert shuffled.record["results"] == json.loads(simulated.read("results.json"))["results"]


def test_the_simulated_inputs_are_the_scripts(tmp_path):
    runpy.run_path(ROOT / "examples" / "simulate_iuu.py")["write"](tmp_path)
    for path in tmp_path.iterdir():
        assert path.read_bytes() == (EXAMPLES / "iuu/simulated" / path.name).read_bytes()


def test_with_no_bird_rates_only_fish_are_estimated(simulated):
    off = ("commentary=null", "bird_rates=null", "upper_limits=false", "drawn_p=false")
    report = draft(SIMULATED, *off)
    fish = simulated.result("estimates").query("quantity == 'fish'")
    assert report.result("estimates")["mean"].tolist() == fish["mean"].tolist()
    assert report.result("upper_limits").empty
    body = report.text.rpartition("References")[0]
    assert body.count("bird") == 1  # the introduction says that IUU fishing kills them
    assert "Uncertainty in the correction factor" not in body


def test_the_values_of_subarea_48_3_are_credited_where_they_are_used(
    simulated, published, elsewhere
):
    assert "The lengths of cruises are those of Agnew" in simulated.text
    assert "cruises are those of Agnew" not in published.text
    assert "0.5 in area 6, as for Subarea 48.3" in elsewhere.text
    assert "Area 6 is given half the rate of bird deaths" in elsewhere.text

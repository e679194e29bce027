"""Each further run equals the separate assessment that it stands for."""

import numpy as np
import pandas as pd
import pytest
from assessing import SMALL, prepared, same_arrays, small, small_tables
from casal2_models import CURRENT

from support import EXAMPLES, write
from wgfsa import stock_assessment as steps
from wgfsa.errors import InputError
from wgfsa.paper.numbers import number
from wgfsa.stock_assessment.method.fitting import mode
from wgfsa.stock_assessment.method.further_runs import refits
from wgfsa.stock_assessment.method.further_runs.bridge import steps as between
from wgfsa.stock_assessment.method.model import objective
from wgfsa.stock_assessment.reading.casal2.convert import convert

MPD = "fit: mpd\nrestarts: 0\n"
ESTIMATES = ["b0", "ssb", "status"]


class Assessed:
    def __init__(self, file, *changes):
        ready = prepared(file, *changes)
        self.given, self.reading, self.said = ready.parameters, ready.reading, []
        self.mpd = steps.fit_model(ready.data, self.given, remind=self.said.append)
        self.posterior = steps.sample_posterior(self.mpd, self.given)
        self.stock = steps.estimate_stock(self.posterior, self.given)
        self.estimates = pytest.approx(
            [self.stock.b0_t, self.stock.ssb_t, self.stock.status], rel=1e-5
        )

    def sensitivities(self):
        advice = steps.apply_decision_rules(self.posterior, self.given)
        return steps.run_sensitivities(self.stock, advice, self.given, progress=self.said.append)

    def bridge(self):
        return steps.run_bridge(self.stock, self.given, remind=self.said.append)


def test_a_run_that_sets_keys_and_tables_equals_a_file_that_extends_the_base(tmp_path):
    changes = {
        "Biology": "{biology: {female: {linf: 170}}, tagging: {detection: null}}",
        "Other catches": "{catches: more/catches.csv}",
        "Window": "{recaptures: {years_at_liberty: 3}}",
        "Fewer ages": "{proportions_at_age: {where_not: {season: [2011, 2012]}}}",
    }
    runs = "".join(f"  - {{name: {name}, set: {keys}}}\n" for name, keys in changes.items())
    file = small(tmp_path, f"{MPD}tagging: {{detection: 0.9}}\nsensitivities:\n{runs}")
    (tmp_path / "more").mkdir()
    write(tmp_path / "more", {"catches.csv": small_tables()["catches.csv"].assign(catch_t=500)})
    base = Assessed(file)
    compiled = objective.compiled_gradient._cache_size()
    found = base.sensitivities()
    assert objective.compiled_gradient._cache_size() == compiled
    rows = found.comparison.set_index("run")
    for name in ("Biology", "Other catches", "Window"):
        write(
            tmp_path,
            {"alone.yaml": f"{{extends: 2012.yaml, sensitivities: [], {changes[name][1:]}"},
        )
        assert list(rows.loc[name, ESTIMATES]) == Assessed(tmp_path / "alone.yaml").estimates
    assert rows.b0.nunique() == len(rows)
    assert list(rows.objective_change.dropna().index) == ["Base case", "Biology"]
    assert (tmp_path / "more" / "catches.csv").resolve() in base.reading.hashes
    assert "sets the recapture window to three seasons" in found.what_was_changed
    assert any("‘Fewer ages’" in doubt.statement for doubt in base.reading.doubts)


def test_a_run_sets_the_keys_of_a_casal2_model_as_those_of_its_conversion(tmp_path):
    keys = "biology: {steepness: 0.5}, recaptures: {dispersion: 3}"
    config = write(tmp_path, {"config.csl2": CURRENT})
    native = convert(config, tmp_path / "native")[0]
    text = f"analysis: stock_assessment\nseason: {native.stem}\ncasal2: config.csl2\nfit: none\n"
    base = prepared(
        write(tmp_path, {"a.yaml": text + f"sensitivities: {{name: A, set: {{{keys}}}}}"})
    )
    alone = prepared(
        write(tmp_path, {"b.yaml": f"{{extends: native/{native.name}, fit: none, {keys}}}"})
    )
    own, model = base.data.variations[0].of(base.data.model), alone.data.model
    assert same_arrays(own.arrays, model.arrays)
    assert not same_arrays(own.arrays, base.data.model.arrays)
    assert list(own.unknowns.values) == list(model.unknowns.values)
    assert own.unknowns.values[own.arrays.layout.steepness] == 0.5
    assert list(base.reading.hashes) == [config.resolve()]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("{recapture: {dispersion: 2}}", r"run 'A': .*2012.yaml, line 14: unknown key 'recapture'"),
        ("{season: 2010}", "sets 'season', which belongs to the whole paper"),
        ("{catches: absent.csv}", "run 'A': .*absent.csv"),
    ],
)
def test_a_fault_in_what_a_run_sets_names_the_run(tmp_path, keys, words):
    with pytest.raises(InputError, match=words):
        prepared(small(tmp_path, f"sensitivities: {{name: A, set: {keys}}}"))


def test_a_run_that_fails_is_reported_in_its_row(tmp_path, monkeypatch):
    def failing(model, **options):
        if 0.5 in model.unknowns.values or 9000 in model.unknowns.values:
            raise MemoryError("Out of memory")
        return mode.find_mode(model, **options)

    monkeypatch.setattr(refits, "find_mode", failing)
    runs = "sensitivities: [{name: A, steepness: 0.5}, {name: B, steepness: 0.6}]\n"
    base = Assessed(
        small(tmp_path, MPD + runs + "profiles: {parameter: b0, values: [9000, 2e4, 3e4]}")
    )
    found = base.sensitivities()
    assert list(found.comparison.failure) == ["", "Out of memory.", ""]
    assert list(found.comparison.b0.notna()) == [True, False, True]
    assert found.sensitivities_table.columns[0].mark[1].meaning.endswith("A: Out of memory.")
    assert found.sensitivities_table.block() and found.sensitivities_figure
    assert any(line.startswith("Sensitivity runs: 2 of") for line in base.said)
    profiled = steps.run_profiles(base.mpd, base.given)
    assert profiled.what_failed.endswith("failed. Out of memory.")
    assert profiled.profiles_figure and profiled.cohorts_figure
    assert set(profiled.components.release_season.dropna()) == set(range(2001, 2012))


def test_the_bridge_joins_the_two_assessments_as_each_is_run_alone(tmp_path):
    file = small(tmp_path, MPD + "bridge: _2010.yaml")
    catches = small_tables()["catches.csv"].assign(catch_t=300)
    last = "extends: 2012.yaml\nseason: 2010\ncatches: old.csv\nyear_classes: {last: 2003}\n"
    last += "biology: {male: {natural_mortality: 0.1}, female: {natural_mortality: 0.1}}\n"
    write(tmp_path, {"_2010.yaml": last + "tagging: {detection: 0.9}", "old.csv": catches})
    now = Assessed(file)
    compiled = objective.compiled_gradient._cache_size()
    found = now.bridge()
    assert objective.compiled_gradient._cache_size() <= compiled + 1
    rows = found.steps
    assert list(rows.step) == [
        "Assessment to 2009/10", "New catches", "Revised catches", "New proportions at age",
        "New tag data", "New survey indices", "Further year classes", "Change to natural mortality",
        "Change to the tag detection rate",
    ]  # fmt: skip
    assert list(rows[ESTIMATES].iloc[0]) == Assessed(tmp_path / "_2010.yaml").estimates
    assert list(rows[ESTIMATES].iloc[-1]) == now.estimates
    for quantity in ("b0", "status"):
        whole = rows[quantity].iloc[-1] - rows[quantity][0]
        assert rows[f"{quantity}_change"].sum() == pytest.approx(whole)
    # New catches alone tell nothing of the unfished stock, and deplete it further.
    assert rows.b0[1] == pytest.approx(rows.b0[0], rel=1e-5)
    assert rows.status_change[1] < 0
    assert list(rows[ESTIMATES].iloc[-2]) == Assessed(file, "tagging.detection=0.9").estimates
    assert rows.step[rows.b0_change.abs().idxmax()].lower() in found.largest_cause
    assert found.steps_table.block() and found.waterfall_figure


def test_a_new_fishery_joins_the_bridge_and_a_bridge_to_itself_has_no_effect(tmp_path):
    tables = small_tables()
    catches, ages = tables["catches.csv"], tables["ages.csv"]
    more = {
        name: pd.concat([table, table.query("season == 2012").assign(fishery="Pot")])
        for name, table in (("catches", catches), ("ages", ages))
    }
    file = small(tmp_path, **more)
    old, new = (
        prepared(file, "season=2011").data,
        prepared(file, "fisheries.Pot.selectivity=logistic").data,
    )
    found = between(old.specification, old.model, new.specification, new.model)
    assert [changes[0][1] for changes, _ in found] == [
        "catches",
        "proportions_at_age",
        "tag_releases",
        "survey",
    ]
    assert [model.selectivity_of[model.fisheries.index("Pot")] for _, model in found[:2]] == [
        "Line",
        "Pot",
    ]
    assert found[-1][1] is new.model
    assert between(new.specification, new.model, new.specification, new.model) == [([], new.model)]


def test_the_examples_bridge_has_a_step_for_each_change_and_no_other():
    new = prepared(EXAMPLES / "stock_assessment" / "2021.yaml", "sensitivities=[]").data
    old = new.last_assessment[1]
    found = between(old.specification, old.model, new.specification, new.model)
    assert [change[-1] for (change,), _ in found] == [
        "catches", "catches", "proportions_at_age", "scanned", "survey", "year_classes", "years_at_liberty",
    ]  # fmt: skip


def test_a_bridge_from_another_paper_is_refused(tmp_path):
    file = small(tmp_path, "bridge: other.yaml")
    write(tmp_path, {"other.yaml": SMALL.replace("stock_assessment", "iuu")})
    with pytest.raises(InputError, match=r"bridge: .*other\.yaml is for iuu"):
        prepared(file)


def test_a_tag_peel_is_the_assessment_without_those_recaptures(tmp_path):
    file = small(tmp_path, MPD + "tag_retrospective: 2")
    base = Assessed(file)
    rows = steps.run_retrospective(base.stock, base.given).without_recaptures
    assert list(rows.last_recaptures) == [2012, 2011, 2010]
    without = [f"{key}.where_not={{season: [2011, 2012]}}" for key in ("scanned", "tag_recaptures")]
    assert list(rows.loc[0, ESTIMATES]) == base.estimates
    assert list(rows.loc[2, ESTIMATES]) == Assessed(file, *without).estimates
    assert rows.b0.nunique() == 3


def test_a_paper_with_tags_reports_what_the_other_view_of_scanning_gives(tmp_path):
    file = small(tmp_path, MPD)
    fits = {
        name: Assessed(file, f"recaptures.scanned_as={name}") for name in ("population", "catch")
    }
    for name, own in fits.items():
        found = own.sensitivities()
        rows = found.scanned_as.set_index("scanned_as")
        # The range that the abstract gives holds this fit too.
        assert f"was {number(rows.b0.iloc[1])} tonnes" in found.how_results_ranged
        assert rows.index[0] == name
        assert [list(rows.loc[each, ESTIMATES]) for each in fits] == [
            f.estimates for f in fits.values()
        ]
    assert rows.b0.nunique() == 2


def test_scattered_starts_find_the_mode_or_tell_of_a_better_one(tmp_path, monkeypatch):
    file = small(tmp_path, "fit: mpd")
    found = Assessed(file)
    assert "three random starts" in found.mpd.where_restarts_ended
    assert "each returned to the same mode" in found.mpd.where_restarts_ended
    assert not found.said
    model = found.mpd.fit.model
    start = mode.scattered(model, np.random.default_rng(1)).unknowns
    assert list(start.values != model.unknowns.values) == list(start.free)

    # A first search that gets no further than its start stands in for one that is trapped.
    monkeypatch.setattr("wgfsa.stock_assessment.writing.fit.find_mode", mode.run_as_given)
    trapped = Assessed(file)
    assert "Another mode fits better" in trapped.said[0]
    assert trapped.mpd.restarts.b0.min() == pytest.approx(found.stock.b0_t, rel=1e-4)

"""The catchability paper against Ward & Myers's draft, and its simulated example."""

import runpy

import pandas as pd
import pytest

from catchability.papers import (
    FIGURES,
    FOLDER,
    PUBLISHED,
    SAME_FIGURES,
    SIMULATED,
    blanked,
    calculated,
    changed_copy,
    project,
    values,
)
from support import ROOT, draft, run
from wgfsa.runs.jobs import plan
from wgfsa.runs.new_season import new_season


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    with blanked(*SAME_FIGURES):  # the short paper draws these
        out = tmp_path_factory.mktemp("catchability") / "out"
        return run(PUBLISHED, out, formats="html,pdf,docx")


@pytest.fixture(scope="module")
def simulated():
    with blanked(*FIGURES):
        return draft(SIMULATED)


def test_hook_depths(published):
    depths = published.result("hook_depths").groupby("period").depth_m.agg(["min", "max"])
    assert depths.round().to_numpy().tolist() == [[65, 107], [60, 210]]
    assert not published.warnings


@pytest.mark.parametrize(
    ("factor", "printed", "tolerance"),
    [
        pytest.param("depth", [0.83, 0.84, 1.39, 1.01, 0.89], 0.025, id="table 2"),
        pytest.param("movement", [0.76, 0.72, 0.80, 0.76, 0.91], 0.015, id="table 6"),
        # The draft averaged single fish, and printed only their means.
        pytest.param("feeding", [1.10, 1.20, 1.10, 1.12, 1.04], 0.04, id="table 7"),
        # The draft prints the inverse, by which less damage lowers catchability.
        pytest.param("scavengers", [1.05, 1.16, 1.09, 1.09, 0.97], 0.005, id="table 9"),
        pytest.param("saturation", [1.03, 1.02, 1.01, 1.01, 1.02], 0.015, id="table 10"),
    ],
)
def test_the_printed_changes(published, factor, printed, tolerance):
    assert values(published, factor) == pytest.approx(printed, abs=tolerance)


def test_table_8(published):
    table = published.result("branchline_trials")
    effects = [2.03, 9.00, 1.49, 1.94, 3.62, 2.70, 2.03, 1.54, 2.00]
    assert table.effect.round(2).tolist() == effects
    assert table.p_value.round(3).tolist() == [0, 0.011, 0.054, 0, 0, 0.005, 0.001, 0.085, 0]


def test_table_11_with_23_beacons(published):
    assert published.result("electronics").annual_cost.round().tolist() == [0, 23_536]
    assert values(published, "electronics") == pytest.approx([1.01] * 5, abs=0.005)


def test_the_drafts_formulas_and_its_two_beacons(tmp_path):
    def two_beacons(name, frame):
        return frame.replace({"units": {"23": "2"}})

    formulas = "formulas={branchlines: draft, feeding: draft, scavengers: draft}"
    file = changed_copy(tmp_path, PUBLISHED, two_beacons)
    report = calculated(file, formulas, "draws=100", "other_catch_value=1053921")
    costs = report.result("electronics").iloc[1]
    assert [round(costs.annual_cost), round(costs.catch_value)] == [20_355, 2_970_552]
    # Blue marlin takes white marlin's effect, as the text says; Table 2 prints 1.80.
    assert values(report, "branchlines") == pytest.approx([1.34, 3.25, 1.83, 1.8, 1.8], abs=0.005)
    assert values(report, "feeding") == pytest.approx([0.54, 0.42, 0.60, 0.55, 0.80], abs=0.015)
    assert values(report, "scavengers") == pytest.approx([0.95, 0.86, 0.92, 0.92, 1.03], abs=0.005)


@pytest.mark.parametrize("rows", ["all 16", "only the 9 that are not 1"])
def test_table_2s_own_rows_give_its_products_and_means(tmp_path, rows):
    printed = pd.read_csv(FOLDER / "published" / "printed.csv")
    printed = printed[
        printed.table.str.endswith(" 2") & ~printed.quantity.isin(["product", "mean"])
    ]
    supplied = printed.rename(columns={"quantity": "factor", "value": "delta_q", "table": "source"})
    settings = "periods: [1950s, 1990s]\n"
    if rows != "all 16":
        supplied, settings = supplied[supplied.delta_q != 1], settings + "formulas: {mean: draft}"
    report = calculated(project(tmp_path, {"supplied": supplied}, settings))
    assert values(report, "product") == pytest.approx([0.31, 0.16, 0.80, 0.58, 1.23], abs=0.005)
    assert values(report, "mean") == pytest.approx([0.95, 0.94, 1.02, 1.00, 1.03], abs=0.005)


def test_the_example_keeps_the_drafts_table_numbers_and_explains_every_difference(published):
    names = "species factors gear depth-coefficients operations lengths weights branchlines damage saturation equipment break-even accounts"
    files = sorted(path.stem for path in (published.folder / "tables").iterdir())
    assert files[:13] == [f"table-{n:02d}-{name}" for n, name in enumerate(names.split(), 1)]
    both = published.result("published")
    assert both.reason[both.differs].notna().all()
    assert values(published, "depth", "no_interval") == ["no covariance"] * 5
    assert values(published, "timing", "origin") == ["supplied"] * 5


def printed_table(report, label):
    return pd.read_csv(next((report.folder / "tables").glob(f"table-??-{label}.csv")))


def test_the_appendix_says_how_each_factor_was_estimated(published):
    ways = printed_table(published, "mechanisms").set_index("Factor").Estimation
    assert ways["Search volume"].startswith("The mean of a power of length")
    assert ways[["Time of day", "Bait loss"]].tolist() == [
        "Adopted from other work.",
        "Not estimated.",
    ]


def test_table_9_has_the_drafts_values_beside_ours(published):
    drafts = printed_table(published, "damage")["Δq: Ward and Myers’ formula"]
    assert drafts.round(2).tolist() == [0.95, 0.86, 0.92, 0.92, 1.03]


def test_the_abstract_and_results_say_where_we_reverse_the_draft(published):
    # Blue marlin's interval holds 1, so its change has no direction to set against the draft's.
    verdict = (
        "reverse the direction of change found earlier (Ward and Myers, Table 2) for bigeye tuna (0.79) "
        "and yellowfin tuna (0.59), and do not confirm it for mako shark (0.31) and blue marlin (0.16)"
    )
    assert all(verdict in part for part in published.text.split("Introduction", 1))
    assert "differ most in feeding motivation, search volume and branchline" in published.text


def test_the_discussion_starts_from_the_factor_that_matters_most(published):
    assert "Discussion The result depends most on branchline material" in published.text
    assert "other side of 1 for blue marlin and skipjack tuna" in published.text


def test_a_lesser_factor_that_decides_the_direction_is_named(published, simulated):
    # 0.80 over 3.7 / 5.1. Mako shark's 0.97 is easily turned, but is no clear change.
    assert "reversed by leaving out bite-offs for blue shark (1.11)." in simulated.text
    assert "reversed by leaving out" not in published.text


def test_the_text_resolves_its_references_and_lists_only_the_settings_used(published, simulated):
    assert "@" not in published.text + simulated.text
    assert "Life of equipment" in published.text and "Life of equipment" not in simulated.text


def test_tables_5_and_6_have_the_printed_standard_deviations(published):
    assert "06:15 1:40 11:33 1:48 13† 22 14:45 3:08 04:16 3:42 77† 15" in published.text
    assert printed_table(published, "lengths")["1950s: L SD"].round().tolist() == [
        41,
        22,
        22,
        15,
        7,
    ]


def test_the_example_rolls_forward_with_a_new_period(tmp_path, published):
    def deeper(name, frame):
        later = frame.iloc[-1:].assign(period="2000s", floatline_m="40")
        return pd.concat([frame, later]) if name == "gear" else frame

    file = changed_copy(tmp_path, PUBLISHED, deeper)
    new_season(file, "2005")
    with blanked(*FIGURES):
        previous = f"previous={published.folder.as_posix()}"
        report = draft(file.with_name("2005.yaml"), previous, "draws=100")
    assert report.text.index("Changes since the last paper") < report.text.index("Discussion")
    assert "some periods have a value and others have none" in report.warnings
    assert "do not all cover the same factors" in report.text.split("Introduction")[0]
    assert values(report, "product")[:5] == pytest.approx(values(published, "product"))
    assert values(report, "product")[5:] == pytest.approx(values(report, "depth")[5:])


@pytest.mark.parametrize("example", [PUBLISHED, SIMULATED], ids=["published", "simulated"])
def test_identical_periods_give_no_change(tmp_path, example):
    def repeat_the_last(name, frame):
        if "period" not in frame or name in ("supplied", "printed", "cpue"):
            return frame
        last = frame[frame.period == frame.period.iloc[-1]]
        return pd.concat(last.assign(period=period) for period in frame.period.unique())

    file = changed_copy(tmp_path, example, repeat_the_last)
    factors = calculated(file, "supplied=null", "draws=100").result("factors")
    assert factors.factor.nunique() == 9  # seven factors, the product and the mean
    assert factors.delta_q.dropna().to_numpy() == pytest.approx(1, abs=1e-12)


def test_swapping_the_periods_inverts_each_ratio_and_its_interval(tmp_path, published):
    def backwards(name, frame):
        return frame.iloc[::-1]

    file = changed_copy(tmp_path, PUBLISHED, backwards)
    report = calculated(file)
    assert "is not the earliest period" in " ".join(plan(file, ()).warnings)
    both = published.result("factors").merge(report.result("factors"), on=["factor", "species"])
    both = both[both.factor != "mean"]
    assert len(both) == 50 and set(both.baseline_y) == {"1990s"}
    assert (both.delta_q_x * both.delta_q_y).to_numpy() == pytest.approx(1)
    assert (both.lower_x * both.upper_y).dropna().to_numpy() == pytest.approx(1)


def test_the_simulated_factors_also_invert_and_ignore_the_order_of_rows(tmp_path, simulated):
    file = changed_copy(tmp_path, SIMULATED, lambda _, frame: frame.sample(frac=1, random_state=1))
    report = calculated(file, "periods=[2021-25, 2013-17, 2005-09]", "supplied=null", "draws=100")
    forth = simulated.result("factors").query("period == '2021–25'")
    both = forth.merge(
        report.result("factors").query("period == '2005-09'"), on=["factor", "species"]
    )
    both = both[~both.factor.isin(["product", "mean"])].dropna(subset="delta_q_x")
    assert len(both) == 13
    assert (both.delta_q_x * both.delta_q_y).to_numpy() == pytest.approx(1)


def test_three_periods_go_one_below_another(simulated):
    exported = simulated.names["sizes"].lengths_table.block()["data"]
    table = pd.DataFrame(exported["rows"], columns=exported["columns"])
    assert table.Period.tolist() == ["2005–09"] * 2 + ["2013–17"] * 2 + ["2021–25"] * 2
    assert table["Δq"].tolist()[2:] == pytest.approx(values(simulated, "movement"))


def test_the_simulated_inputs_are_those_that_the_script_writes():
    for name, table in runpy.run_path(ROOT / "examples/simulate_catchability.py")[
        "tables"
    ]().items():
        kept = (FOLDER / "simulated" / f"{name}.csv").read_text(encoding="utf-8")
        assert kept == "# Simulated data\n" + table.to_csv(index=False, lineterminator="\n")


def test_a_default_is_credited_where_it_is_used(simulated):
    assert "at 18:00, as in Ward" in simulated.text


def test_two_species_make_no_range_and_one_sample_of_baits_is_not_three(simulated):
    assert "by 12% for blue shark and 5% for albacore" in simulated.text
    assert "1.05 instead of 1.28 for albacore" in simulated.text
    assert "One sample serves every period" in simulated.text


def test_the_abstract_names_the_species_that_lacks_a_factor(simulated):
    assert "bite-offs are missing for albacore, so" in simulated.text.split("Introduction")[0]

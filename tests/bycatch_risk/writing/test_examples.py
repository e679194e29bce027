"""The two example papers."""

import runpy
import shutil

import pandas as pd
import pytest

from bycatch_risk.inputs import FOLDER
from support import ROOT, draft, run
from wgfsa.runs.new_season import new_season


@pytest.fixture(scope="module")
def simulated():
    return draft(FOLDER / "2025-simulated.yaml")


def test_the_published_example_explains_every_difference(tmp_path):
    report = run(FOLDER / "2010.yaml", tmp_path / "out", formats="html,pdf,docx")
    both = report.result("published")
    assert (len(both), (both.fishery == "cumulative").sum()) == (132, 53)
    assert set(both.species[~both.f_agrees]) == {"Ventrifossa nigrodorsalis"}
    assert (both.causes[both.code != both.code_published] != "").all()
    assert not both.causes.str.contains("unexplained").any()
    row = (
        report.result("risk")
        .set_index(["species", "fishery"])
        .loc["Centrophorus harrissoni", "cumulative"]
    )
    assert (row.f, row.code, row.previous) == (pytest.approx(0.13 + 0.49 * 0.73), "EeHhM", "EeHhM")
    assert "2007 to 2010" in report.pdf.pages[0].extract_text().replace("\n", " ")
    assert not report.warnings
    # The report counts 22 at medium risk or above from the trawl, and four at extreme high risk.
    assert "25 of the 53 species assessed, three of them only within rounding" in report.text
    assert "only within rounding, not counting seven that experts overrode" in report.text
    assert "and perhaps Deania quadrispinosa" in report.text
    # The commentary says that with the overridden species the counts are the report's 45 and 18.
    levels = report.result("risk").query("fishery == 'cumulative'").level
    assert ((levels != "L").sum(), (levels == "E").sum()) == (45, 18)
    # The trawl's table has 44 of its 53 species.
    assert "The table leaves out nine species at low risk" in report.text
    # Deania calcea ties with no point, yet rounding alone takes it from the report's M to H.
    assert "in doubt for at least nine species" in report.text
    assert not (both.se == 0).any() and both.se.isna().sum() == 75
    assert "Dipturus gudgeri, at about 0.2 times" in report.text
    assert "@" not in report.text and "seine, if unrecorded" not in report.text


def test_the_simulated_example_goes_from_shots_to_rules(simulated):
    risk = simulated.result("risk").query("fishery == 'cumulative'").set_index("species")
    lacking = risk[risk.category == "not assessable"]
    assert dict(lacking.problem) == {
        "Lepidonotothen squamifrons": "no range or overlap",
        "Pogonophryne spp.": "no reference points",
    }
    assert lacking.code.isna().all()
    assert "Dissostichus mawsoni" not in risk.index
    assert risk.set_aside["Chionobathyscus dewitti"]
    # Six years of shots, and two more from the history.
    rules = simulated.result("management").set_index(["species", "fishery"])
    assert rules.years_medium["Amblyraja georgiana", "cumulative"] == 8
    assert "692 shots in the years assessed" in simulated.text
    assert "The data are simulated." in simulated.text
    notes = simulated.page.rpartition("Notes on the data")[2]
    assert "<em>Pogonophryne</em> spp.)" in " ".join(notes.split())


def test_the_simulated_example_says_what_paulys_method_does_in_cold_water(simulated):
    assert "four species living below 2 °C" in simulated.text
    assert "Macrourus whitsoni from ehM to M" in simulated.text


def test_the_order_of_rows_changes_nothing(simulated, tmp_path, undrawn):
    shutil.copytree(FOLDER, tmp_path / "p")
    for path in (tmp_path / "p/simulated").glob("*.csv"):
        pd.read_csv(path, comment="#", dtype=str).sample(frac=1, random_state=1).to_csv(
            path, index=False
        )
    again = draft(tmp_path / "p/2025-simulated.yaml")
    pd.testing.assert_frame_equal(again.result("risk"), simulated.result("risk"), check_exact=True)


def test_the_script_writes_the_simulated_shots(tmp_path):
    runpy.run_path(str(ROOT / "examples/simulate_bycatch_risk.py"))["main"](tmp_path)
    ours, kept = (
        pd.read_csv(folder / "shots.csv", comment="#")
        for folder in (tmp_path, FOLDER / "simulated")
    )
    pd.testing.assert_frame_equal(ours, kept, atol=2e-4)


def test_the_published_example_takes_a_new_season(tmp_path, undrawn, capsys):
    shutil.copytree(FOLDER, tmp_path / "p")
    new_season(tmp_path / "p/2010.yaml", "2011")
    asked = capsys.readouterr().out
    assert "overlaps:" in asked
    assert "history:" not in asked
    with (tmp_path / "p/published/overlaps.csv").open("a", encoding="utf-8") as file:
        file.write("Zameus squamulosus,Otter trawl,trawl,,2011,0.11\n")
    report = draft(tmp_path / "p/2011.yaml", "previous=null")
    row = report.result("risk").set_index(["species", "fishery"]).loc["Zameus squamulosus"]
    assert row.fraction["Otter trawl"] == pytest.approx((4 * 0.01 + 0.11) / 5)
    assert "of Zameus squamulosus is at a higher level of risk than its mean" in report.text
    assert "The overlaps lack some years" in report.warnings
    assert "Comparison with the published" not in report.text

import subprocess
import sys

import pandas as pd
import pytest

from examples import simulate_stock_annex as simulate
from stock_annex.annexes import exported
from support import EXAMPLES, run

pytestmark = pytest.mark.long

EXAMPLE = EXAMPLES / "stock_annex" / "2021.yaml"


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    return run(
        EXAMPLE, tmp_path_factory.mktemp("annex") / "out", "draws=20", formats="html,pdf,docx"
    )


def test_the_example_has_table_1_and_the_real_season_totals(example):
    assert example.warnings == ""
    assert "No tagged fish was recaptured in 2001/02. That zero is true" in example.text
    rows = [
        [cell.text.replace("\u202f", " ") for cell in row.cells]
        for row in example.word.tables[0].rows
    ]
    assert ["Von Bertalanffy growth", "t0 (y)", "−0.292", "−0.712"] in rows
    assert ["Length-weight", "a (t cm−b)", "1.247 × 10⁻⁸", "7.361 × 10⁻⁹"] in rows
    assert ["Maturity", "a50 (±ato95) (y)", "11.99 (5.25)", "16.92 (7.68)"] in rows
    catches = exported(example, "catches")
    licensed = catches[~catches.fishery.isin(["IUU", "SPRFMO"])].groupby("season").catch_t.sum()
    assert licensed.to_dict() == pytest.approx(
        {season: t for season, (t, _) in simulate.TOTALS.items()}
    )
    assert catches.catch_t[catches.fishery == "IUU"].sum() == 632
    assert (example.folder / "paper.pdf").stat().st_size < 5e6


def test_the_example_says_what_its_assessment_takes_and_credits_what_was_published(example):
    for words in (
        "The 2021 assessment does not use any of them",
        "It uses the values of Table",
        "lowers the tag-based abundance by 53%",  # 1 - 0.72 × 0.65
        "156 tonnes a year in their base case",  # Table 10 of Webber & Parker (2012)
        "(2021) credit to Payne and Agnew",
        "has 3.5% and 0.039",  # the abstract of WG-SAM-11/18
        "The rate is rounded to one decimal",  # so 593 fish for 609 tonnes meet 1 a tonne
        "the rate fell short in one of five cases tested",
        "Where an adopted value other than",  # the females' t0, at more than twice the adopted
    ):
        assert words in example.text


def test_the_example_writes_tables_that_add_up_and_names_no_vessel(example):
    ages = exported(example, "proportions_at_age").groupby(["season", "fishery"])
    assert ages.proportion.sum().to_numpy() == pytest.approx(1)
    raw = pd.read_csv(EXAMPLE.parent / "simulated" / "tag_releases.csv", comment="#")
    survival = raw.vessel.map(lambda name: simulate.VESSELS[name][0])
    assert exported(example, "tag_releases").released.sum() == pytest.approx(
        raw.released @ survival
    )
    found = exported(example, "tag_recaptures").groupby(["season", "length_cm"]).recaptured.sum()
    scanned = exported(example, "scanned").set_index(["season", "length_cm"]).scanned
    assert (found <= scanned.reindex(found.index)).all()
    assert not any(b"Vessel A" in content for content in example.files().values())


def test_the_example_s_files_are_what_its_script_writes(tmp_path):
    simulate.write(tmp_path)
    for path in tmp_path.iterdir():
        assert path.read_bytes() == (simulate.FOLDER / path.name).read_bytes(), path.name


def test_checking_needs_neither_matplotlib_nor_jax():
    code = (
        "import sys, pathlib; from wgfsa.runs.jobs import plan; plan(pathlib.Path(sys.argv[1]));"
        "assert not {'matplotlib', 'jax'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, EXAMPLE], check=True)

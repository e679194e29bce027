"""Each example prints what it did before: its text, captions and table cells."""

import shutil

import pytest

import snapshots
from support import EXAMPLES, draft, run

# The bootstraps draw fewer samples than the examples ask for, to be quick.
FEWER_DRAWS = {
    "bycatch_risk/2010": [],
    "bycatch_risk/2025-simulated": [],
    "catchability/1999": [],
    "catchability/2025-simulated": [],
    "iuu/2001": [],
    "iuu/2025-simulated": [],
    "lost_gear/2011": ["draws=200"],
    "stock_annex/2021": ["draws=20"],
}


def check(example, paper):
    is_fitted = "annex" in example or "assessment" in example
    snapshots.check(example, snapshots.lines_of(paper), last_digit=is_fitted)


@pytest.mark.parametrize("example", FEWER_DRAWS)
def test_an_example_prints_what_it_did(example):
    check(example, draft(EXAMPLES / f"{example}.yaml", *FEWER_DRAWS[example]))


def test_the_papers_of_the_extract_print_what_they_did(tmp_path):
    folder = shutil.copytree(EXAMPLES / "toothfish", tmp_path / "parameters/toothfish")
    for name, analysis, draws in (("lost-gear", "lost_gear", 100), ("annex", "stock_annex", 50)):
        out = tmp_path / "reports" / analysis / "2024-simulated"
        check(f"toothfish/{name}-2024", run(folder / f"{name}-2024.yaml", out, f"draws={draws}"))

"""From the simulated extract to the stock's size, through the example's own parameter files."""

import json
import shutil

import numpy as np
import pytest

from examples.toothfish_sea import B0_T, M, Sea, unfished_recruits
from support import EXAMPLES, run
from wgfsa.runs import batch
from wgfsa.runs.new_season import new_season

QUICK = {
    "lost_gear": ["draws=100"],
    "stock_annex": ["draws=50"],
    "stock_assessment": ["fit=mpd", "restarts=0"],
}


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(EXAMPLES / "toothfish", tmp_path / "parameters/toothfish")


def in_order(folder):
    return sorted(batch.entries([folder], []), key=lambda entry: len(entry.after))


@pytest.mark.long
def test_the_extract_gives_three_papers_and_the_true_b0(folder):
    jobs = [entry.job for entry in in_order(folder)]
    assert [job.parameters.analysis for job in jobs] == list(QUICK)
    reports = [run(job.file, job.folder, *QUICK[job.parameters.analysis]) for job in jobs]
    assert not any(json.loads(report.read("manifest.json"))["warnings"] for report in reports)
    assert all("Simulated data" in report.text for report in reports)
    # The adopted k of 0.101 lies just outside its interval, and must not print as its limit.
    assert "0.1012 0.108 0.101†" in reports[1].text
    # Between seeds, B0 has a standard deviation near 3%. Without vessels' rates it would double.
    assert reports[-1].result("summary").b0[0] == pytest.approx(B0_T, rel=0.1)
    lost = reports[0].result("losses").query("scenario == 'base' and quantity == 'tonnes'")
    extra = reports[-1].result("sensitivities").extra_removals_t
    assert extra.tolist() == pytest.approx([0, lost.estimate.sum()])


def test_the_next_season_s_papers_read_one_another(folder):
    new_season(folder, "2025")
    later = {e.file.stem: e for e in in_order(folder) if e.job.parameters.season == 2025}
    assert {name: {e.file.stem for e in entry.after} for name, entry in later.items()} == {
        "lost-gear-2025": {"lost-gear-2024"},
        "annex-2025": {"annex-2024", "lost-gear-2025"},
        "assessment-2025": {"assessment-2024", "annex-2025", "lost-gear-2025"},
    }
    assert later["annex-2025"].job.parameters.assessment == folder / "assessment-2025.yaml"
    new_season(folder / "annex-2024.yaml", "2025")
    assert "\nassessment: assessment-2025.yaml" in (folder / "2025-simulated.yaml").read_text(
        "utf-8"
    )


def test_the_simulated_fish_of_an_unfished_sea_weigh_b0():
    sea, ages = Sea(np.random.default_rng(1)), np.arange(1, 100)
    sea.recruit(2000, unfished_recruits() * np.exp(-M * (ages - 1)), ages)
    assert sea.spawning_t(2000) == pytest.approx(B0_T, rel=0.01)

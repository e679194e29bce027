from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from stock_annex.annexes import LING, drafted, estimates, exported, stepped, written
from support import shared
from wgfsa.inputs.formats.r_frames import r_grids


def test_the_black_drum_fit_gives_the_published_check_value(tmp_path):
    drum = shared("data/fish_biology/BlackDrum2001.csv").as_posix()
    keys = f"""species: black drum
age_length: {{file: "{drum}", columns: {{age: otoage, length_cm: tl}}, units: {{length_cm: mm}}}}
length_weight: {{file: "{drum}", columns: {{weight_kg: weight, length_cm: tl}}, units: {{length_cm: mm, weight_kg: lb}}}}
growth_fit: {{errors: constant_variance, oldest: 49}}
"""
    report = drafted(tmp_path, keys)
    male = estimates(report).loc["male"]
    # Ogle's supplements to Introductory Fisheries Analyses with R, for the 74 males under 50.
    assert male.n["linf"] == 74
    assert male.estimate["linf"] == pytest.approx(119.6719, abs=1e-4)
    assert male.estimate["k"] == pytest.approx(0.141827, abs=1e-6)
    assert male.estimate["t0"] == pytest.approx(-1.5943, abs=1e-4)
    assert male.n["b"] == 10
    assert male.adopted.isna().all()
    assert "[values_not_adopted]" in report.warnings
    assert "[ccamlr_seasons]" in report.warnings
    assert "No sample had the 20 fish that a test for outliers needs" in report.text


def test_the_ruffe_file_runs_and_says_what_it_cannot_identify(tmp_path):
    path = shared("data/fish_biology/RuffeSLRH92.csv")
    file = f'file: "{path.as_posix()}"'
    keys = f"""species: ruffe
age_length: {{{file}, columns: {{length_cm: length}}, units: {{length_cm: mm}}}}
maturity: {{{file}, columns: {{length_cm: length}}, units: {{length_cm: mm}}}}
length_weight: {{{file}, columns: {{length_cm: length, weight_kg: weight}}, units: {{length_cm: mm, weight_kg: g}}}}
weight_fit: {{outlier_sd: 1000}}
stages: {{immature: yoy, mature: [developing, nearly.ripe, ripe, running, nearly.spent, spent, recovering]}}
"""
    report = written(tmp_path, keys)
    female = estimates(report).loc["female"]
    raw = pd.read_csv(path).query("sex == 'female'").dropna(subset="weight")
    b, log_a = np.polyfit(np.log(raw.length / 10), np.log(raw.weight / 1e6), 1)
    assert [female.estimate["b"], np.log(female.estimate["a"])] == pytest.approx([b, log_a])
    assert 5 < female.estimate["l50"] < 9
    assert "cannot identify maturity at age for females" in report.text
    assert "cannot identify mortality" in report.text
    assert "the stages by age of 12 females" in report.text


def test_a_paper_from_the_bulletin_says_what_it_leaves_out(tmp_path):
    folder = shared("data/statistical_bulletin_v37").as_posix()
    annex = stepped(tmp_path, f'{LING}bulletin: "{folder}"\n')
    assert annex.summary.for_assessment["catches"].set_index("season").catch_t[
        2021
    ] == pytest.approx(2729, abs=0.5)
    assert "tonnes from later seasons" in annex.catch.what_was_set_aside
    assert "0.28 tonnes that the Bulletin lists under other gear" in annex.catch.what_was_set_aside


@pytest.mark.long
def test_the_secretariat_s_extract_gives_catches_lengths_and_releases(tmp_path):
    extract = shared("data/extract_examples/demo_data.rda").as_posix()
    keys = "taxon: TOA\ndraws: 20\n" + "".join(
        f'{key}: "{extract}"\n' for key in ("sets", "lengths", "tag_releases")
    )
    report = drafted(tmp_path, keys)
    grids = r_grids(Path(extract).read_bytes(), "extract", lambda *_, **__: None, None)
    tables = {
        key: grid.cells.rename(columns=dict(enumerate(grid.headers))) for key, grid in grids.items()
    }
    sets = tables["demo_data/olap/C2"].merge(
        tables["demo_data/olap/C2_CATCH"].query("taxon_code == 'TOA'")
    )
    inside = sets[(sets.longitude_set_start.abs() > 150) & (sets.latitude_set_start < -60)]
    assert exported(report, "catches").catch_t.sum() == pytest.approx(
        inside.greenweight_caught_kg.sum() / 1000
    )
    rows = report.result("accounting").groupby("input").rows.sum()
    assert rows.to_dict() == {"lengths": 16_237, "tag_releases": 2266}
    kept = report.result("accounting").set_index(["input", "fate"]).rows["tag_releases", "kept"]
    assert exported(report, "tag_releases").released.sum() == pytest.approx(kept)
    assert "outside the stock’s areas" in report.warnings
    assert exported(report, "scanned").scanned.sum() > kept

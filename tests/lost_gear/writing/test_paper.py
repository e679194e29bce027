import json
import zipfile

import pandas as pd
import pytest

from examples import simulate_lost_gear
from lost_gear.cases import BY_HAND, HEAD, indexed, parameter_file
from support import EXAMPLES, draft, run
from wgfsa.space import ross_sea
from wgfsa.space.geometry import assign

EXAMPLE = EXAMPLES / "lost_gear" / "2011.yaml"


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    return run(
        EXAMPLE, tmp_path_factory.mktemp("lost") / "out", "draws=100", formats="html,pdf,docx"
    )


def test_the_example_has_the_sources_size_and_its_zones_add_up(example):
    assert example.result("grooming").hooks_before.tolist() == [7508266, 8519566, 10185876, 9810586]
    assert "by 21 vessels" in example.text
    zones = example.result("zones").groupby(["season", "scenario"]).estimate.sum()
    losses = indexed(example.result("losses")).estimate
    totals = losses[:, :, "tonnes"]
    assert zones.to_dict() == pytest.approx(totals.to_dict(), rel=1e-12)
    lower = losses[:, "lower", "hooks"]
    assert lower.tolist() == pytest.approx(example.result("grooming").hooks_lost.tolist())
    tables = sorted(path.stem for path in (example.folder / "tables").iterdir())
    assert tables[7:12] == [
        "table-08-gear-lost",
        "table-09-observers",
        "table-10-mortality",
        "table-11-fishery-1",
        "table-12-fishery-2",
    ]
    assert example.warnings == ""


def test_the_example_says_where_gear_was_lost(example):
    lost = example.result("rates").groupby("ssru").hooks_lost.sum()
    share = f"{lost.max() / lost.sum():.0%}"
    assert f"SSRU {lost.idxmax()} accounted for {share} of the hooks" in example.text
    assert "highest cells were all in SSRU 881C" in example.text
    assert "The western grounds are above and the eastern below" in example.text
    assert "heaviest in the North zone of the Ross Sea fishery" in example.text


def test_the_floor_is_below_the_long_soaks_where_most_hooks_were_lost(example):
    sets = pd.read_csv(EXAMPLE.parent / "simulated/sets.csv", comment="#").dropna()
    sets["ssru"] = assign(ross_sea.ssrus("before_2011"), sets.longitude, sets.latitude)
    worst = sets[sets.ssru.isin(["881C", "881H"])]
    assert worst.hooks_lost.sum() > sets.hooks_lost.sum() / 2
    long = worst[worst.soak_hours >= 29].groupby("ssru").sum(numeric_only=True)
    assert (long.catch_kg / (long.hooks_set - long.hooks_lost) > 0.430).all()
    assert "CPUE floor of 0.430 kg" in example.text
    assert "is not an upper bound" in example.text


def test_the_vessels_rates_in_the_text_are_in_their_table(example):
    rates = pd.read_csv(example.folder / "tables/table-05-rates-vessel.csv")
    overall = rates["In all: Proportion lost"]
    assert f"between {overall.min():.3f} and {overall.max():.3f} of their hooks" in example.text


def test_no_output_names_a_vessel_unless_asked(example, tmp_path):
    contents = list(example.files().values()) + [
        page.extract_text().encode() for page in example.pdf.pages
    ]
    for name in ("paper.docx", "tables.xlsx"):
        with zipfile.ZipFile(example.folder / name) as package:
            contents += map(package.read, package.namelist())
    assert not any(b"Simulated vessel" in content for content in contents)
    file = parameter_file(tmp_path, BY_HAND.replace(",A,", ",Aurora,"))
    assert "Aurora" in draft(file, "vessel_names=true").text


def test_the_order_of_the_rows_changes_nothing(tmp_path):
    sets = pd.read_csv(EXAMPLE.parent / "simulated/sets.csv", comment="#").assign(ssru="X")[::10]
    sets = sets.drop(columns=["latitude", "longitude", "soak_hours"])
    first, second = (
        draft(parameter_file(tmp_path, sets.sample(frac=1, random_state=n))).record for n in (1, 2)
    )
    assert json.dumps(first["results"]) == json.dumps(second["results"])


def test_the_simulated_inputs_are_the_scripts(tmp_path):
    simulate_lost_gear.write(tmp_path)
    for path in tmp_path.iterdir():
        assert path.read_bytes() == (EXAMPLE.parent / "simulated" / path.name).read_bytes()


@pytest.mark.parametrize(
    ("rows", "expected", "base"),
    [
        ("2021,A,X,1000,10,500,\n", "one set made by one vessel in 2020/21, in one area", 10),
        ("2021,A,X,1000,0,500,1\n2021,B,X,1000,,0,1\n", "No vessel reported a loss", None),
        ("2020,A,X,1000,10,500,1\n2021,A,X,1000,,0,1\n", "cannot be estimated for 2020/21", None),
        ("2021,A,X,1000,1000,,1\n", "no recorded catch is kept", 1000),
    ],
)
def test_tiny_and_empty_cases(tmp_path, rows, expected, base):
    report = run(parameter_file(tmp_path, HEAD + rows), tmp_path / "out", formats="html,pdf")
    assert expected in report.text
    stored = json.loads(report.read("results.json"))["results"]["losses"]
    assert stored[-6]["estimate"] == base

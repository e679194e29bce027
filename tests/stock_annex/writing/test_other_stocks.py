"""Counts, species, unused rows and toothfish defaults, in tables unlike the Secretariat's."""

import zipfile

import nbformat
import numpy as np
import pandas as pd
import pytest

from support import ROOT, draft, run, write
from wgfsa.errors import InputError
from wgfsa.inputs.reading import Reading
from wgfsa.runs.jobs import outline
from wgfsa.streams import stream

SNAPPER = "species: grey snapper\nseason_start: 1 January\n"
SAMPLED = ("length_weight", "age_length", "maturity", "lengths")
CATCH = "season,catch_t\n2024,1\n"
LENGTHS = "season,length_cm\n2024,40\n2024,50\n"


def files(folder, keys, tables):
    named = "".join(f"{key}: {key}.csv\n" for key in tables)
    head = {"p.yaml": f"analysis: stock_annex\nseason: 2024\ndraws: 20\n{keys}{named}"}
    return write(folder, head | {f"{key}.csv": table for key, table in tables.items()})


def paper(folder, keys=SNAPPER, **tables):
    return draft(files(folder, keys, tables))


def data(folder, keys=SNAPPER, **tables):
    reading = Reading()
    found = outline(files(folder, keys, tables)).parameters.read(reading)
    return found, {doubt.name for doubt in reading.doubts}


@pytest.fixture(scope="module")
def counted():
    """Simulated fish, each row standing for up to five, with one mistyped weight."""
    rng = stream(1, "counted")
    age = rng.geometric(0.3, 150)
    length = (50 * -np.expm1(-0.3 * (age + 0.5)) * rng.normal(1, 0.06, 150)).round()
    weight = 1.5e-5 * length**3 * rng.lognormal(0, 0.1, 150) * np.r_[10, np.ones(149)]
    mature = np.where(rng.logistic(3, 0.6, 150) < age, "yes", "no")
    fish = {"age": age, "length_cm": length, "weight_kg": weight.round(4), "mature": mature}
    return pd.DataFrame({"season": 2024, **fish, "Count": rng.integers(0, 6, 150)})


def test_counts_give_the_paper_that_a_row_for_each_fish_gives(counted, tmp_path):
    single = counted.loc[counted.index.repeat(counted.Count)].drop(columns="Count")
    short, long = (
        paper(tmp_path / name, catches=CATCH, **dict.fromkeys(SAMPLED, table))
        for name, table in (("short", counted), ("long", single))
    )
    assert short.result("parameters").estimate.notna().all()
    for name in ("parameters", "age_length_keys", "proportions_at_age", "age_samples"):
        pd.testing.assert_frame_equal(short.result(name), long.result(name), rtol=1e-5, atol=0)
    texts = [r.text.rpartition("Records and samples")[0] for r in (short, long)]
    assert len({text.replace(" Larger points have more fish.", "") for text in texts}) == 1


def test_every_table_of_fish_takes_raised_counts(tmp_path):
    fish = "season,release_season,age,length_cm,weight_kg,mature,n\n2024,2024,3,40,1,yes,2.5\n"
    keys = (*SAMPLED, "tag_releases", "tag_recaptures")
    found, doubts = data(tmp_path, **dict.fromkeys(keys, fish))
    assert [getattr(found, key).fish.item() for key in SAMPLED] == [2.5] * 4
    assert found.tag_releases.released.item() == found.tag_recaptures.recaptured.item() == 2.5
    assert {f"{key}_raised_counts" for key in SAMPLED} <= doubts


@pytest.mark.parametrize("label", ["{}", "A{}"])
def test_a_column_that_labels_the_fish_does_not_count_them(tmp_path, label):
    rows = "".join(f"{label.format(n)},3,40\n" for n in range(101, 121))
    found, doubts = data(tmp_path, age_length=f"fish,age,length_cm\n{rows}")
    assert found.age_length.fish.sum() == 20
    assert "age_length_serial_numbers" in doubts


def test_a_bad_cell_stops_the_run_only_in_a_row_that_is_used(tmp_path):
    head = "species,quarantined,season,fish,age,length_cm\nA,N,2024,1,3,40\n"
    unused = ("B,N,2024,1,3", "A,Y,2024,1,3", "A,N,2025,1,3", "A,N,2024,0,3", "A,N,2024,1,")
    keys = SNAPPER + "taxon: A\n"
    found, _ = data(tmp_path, keys, age_length=head + "".join(f"{row},-1\n" for row in unused))
    fates = ("kept", "other_taxa", "quarantined", "later", "no_fish", "incomplete")
    assert [found.accounts["age_length"][fate] for fate in fates] == [1] * 6
    with pytest.raises(InputError, match="row 3, length_cm"):
        data(tmp_path, keys, age_length=head + "A,N,2024,1,3,-1\n")


@pytest.mark.parametrize(
    ("keys", "names", "kept", "doubt"),
    [
        ("", ["Dissostichus mawsoni", "TOA", "Macrourus"], 2, None),
        (
            SNAPPER + "scientific_name: Lutjanus griseus\n",
            ["Lutjanus griseus", "Grey Snapper"],
            2,
            None,
        ),
        (SNAPPER + "taxon: LJI\n", ["grey snapper", "red grouper"], 1, None),
        (SNAPPER + "taxon: [A, B]\n", ["A", "B"], 2, "species_pooled"),
        (SNAPPER + "taxon: A\n", ["A", "B", ""], 2, "species_unnamed"),
        (SNAPPER, ["TOA"], 1, "other_species"),
    ],
)
def test_species_are_told_apart_in_fish_and_in_catches(tmp_path, keys, names, kept, doubt):
    table = pd.DataFrame({"Species": names, "season": 2024, "length_cm": 40, "catch_t": 1})
    found, doubts = data(tmp_path, keys, lengths=table, catches=table)
    assert len(found.lengths) == found.removals.rows.catch_t.sum() == kept
    expected = {f"{key}_{doubt}" for key in ("lengths", "catches") if doubt}
    assert {name for name in doubts if "species" in name} == expected


@pytest.mark.parametrize("key", ["sets", "tag_recaptures"])
def test_a_bad_position_stops_the_run_only_where_it_decides_the_area(tmp_path, key):
    head = (
        "season,release_season,vessel,catch_kg,latitude,longitude,fishery\n2024,2023,A,5,65-,175,"
    )
    assert "bad_latitude" in data(tmp_path, "", **{key: head + "N70\n"})[1]
    with pytest.raises(InputError, match="row 2, latitude: '65-' is not a number"):
        data(tmp_path, "", **{key: head + "\n"})


def test_an_empty_column_of_counts_leaves_each_row_one_fish(tmp_path):
    found, _ = data(tmp_path, age_length="age,length_cm,count\n3,40,\n4,45,\n")
    assert found.age_length.fish.tolist() == [1, 1]


def test_each_estimate_can_be_left_out(counted, tmp_path):
    topics = "length_weight, growth, mortality, maturity_at_age, maturity_at_length, tag_loss"
    report = paper(
        tmp_path,
        f"{SNAPPER}not_estimated: [{topics}]\n",
        tag_recaptures="release_season,season,tags_recaptured\n2020,2024,1\n",
        **dict.fromkeys(SAMPLED[:3], counted),
    )
    assert report.result("parameters").empty
    assert report.result("tag_loss").empty
    assert "was fitted" not in report.text
    assert (
        "if released in 2004 or later, and one if earlier, as for Ross Sea toothfish" in report.text
    )


def test_with_no_weights_of_its_own_another_species_gets_no_numbers(tmp_path):
    report = paper(tmp_path, catches=CATCH, lengths=LENGTHS, tag_releases=LENGTHS)
    assert report.result("length_frequencies").number.isna().all()
    assert report.result("scanned").empty
    assert "[no_weights]" in report.warnings


def test_another_toothfish_stock_says_whose_weights_it_uses(tmp_path):
    report = paper(tmp_path, "region: Subarea 48.6\n", catches=CATCH, lengths=LENGTHS)
    assert report.result("length_frequencies").number.notna().all()
    assert "by the length-weight relationship of Ross Sea toothfish" in report.text
    assert "164.06" not in report.text
    assert "is the default for" not in report.text


def test_a_changed_ross_sea_value_does_not_take_the_credit_for_the_rest(tmp_path):
    keys = "biology: {male: {a50: 11}, female: {a50: 15}}\nsources: {maturity: Example (2021)}\n"
    text = paper(tmp_path, keys).text.replace("\u00a0", " ")
    assert "from Example (2021), with ato95 still from Parker and Marriott" in text


@pytest.mark.parametrize(
    ("position", "fishery"), [("25,-80", "All areas"), (",", "All areas"), ("-65,-175", "N70")]
)
def test_another_stock_takes_the_ross_sea_s_areas_only_there(tmp_path, position, fishery):
    sets = f"season,vessel,latitude,longitude,catch_kg\n2024,A,{position},500\n"
    found, doubts = data(tmp_path, sets=sets)
    assert found.removals.rows.fishery.item() == fishery
    assert ("ross_sea_areas" in doubts) == (fishery == "N70")


def test_the_first_release_s_notebook_still_writes_another_species(counted, tmp_path):
    zipfile.ZipFile(ROOT / "tests/runs/stored/a4a9f5a.zip").extractall(tmp_path)
    # Only an edited copy runs as it is.
    path = tmp_path / "notebooks/stock_annex.ipynb"
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.insert(4, nbformat.v4.new_markdown_cell("A sentence of the user's own."))
    nbformat.write(notebook, path)
    folder = tmp_path / "parameters/snapper"
    report = run(files(folder, SNAPPER, dict.fromkeys(SAMPLED, counted)), folder / "out")
    assert "Some are defaults for Antarctic toothfish" in report.text
    assert report.result("parameters").set_index("parameter").n["linf"] == counted.Count.sum()

import shutil

import pytest
from assessing import prepared

from support import run, write
from wgfsa.errors import InputError

FILES = {
    "annex.yaml": "extends: _stock.yaml\nanalysis: stock_annex\ncatches: c.csv\ntag_releases: t.csv\ncommentary: a.md\n",
    "assessment.yaml": "extends: _stock.yaml\nanalysis: stock_assessment\nfit: none\nannex: ../reports/annex\nfisheries: {N70: {selectivity: flat}}\n",
    "_stock.yaml": "season: 2021\nsimulated: true\nbiology: {male: {k: 0.1}}\n",
    "c.csv": "season,fishery,catch_t\n2020,N70,100\n2021,N70,200\n",
    "own.csv": "season,fishery,catch_t\n2020,N70,7\n2021,N70,8\n",
    "t.csv": "season,area,length_cm\n2020,N70,100\n2021,N70,120\n",
    "a.md": "# Recommendations\n\nKeep tagging.\n",
}


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    project = tmp_path_factory.mktemp("annex")
    run(write(project / "parameters", FILES), project / "reports/annex")
    return project


@pytest.fixture
def file(written, tmp_path):
    """The assessment's file, in a project that has moved since its annex was written."""
    return shutil.copytree(written, tmp_path / "moved") / "parameters/assessment.yaml"


def test_the_annex_gives_each_table_that_has_no_key_of_its_own(file):
    tables = prepared(file).data.specification.tables
    assert tables["catches"].catch_t.tolist() == [100, 200] and len(tables["tag_releases"]) == 2
    changed = prepared(file, f"catches={file.with_name('own.csv')}", "not_from_annex=tag_releases")
    tables = changed.data.specification.tables
    assert tables["catches"].catch_t.tolist() == [7, 8] and tables["tag_releases"].empty


@pytest.mark.parametrize(
    ("name", "old", "new", "warning", "cause"),
    [
        ("a.md", "Keep", "Stop", None, ""),
        ("annex.yaml", "analysis", "title: New\nanalysis", None, ""),
        ("c.csv", "200", "201", "annex_out_of_date", "parameters/c.csv"),
        ("annex.yaml", "c.csv", "own.csv", "annex_out_of_date", "parameters/own.csv"),
        ("_stock.yaml", "0.1", "0.11", "annex_out_of_date", "biology.male.k"),
        ("annex.yaml", "analysis", "max_age: 40\nanalysis", "annex_out_of_date", "max_age"),
        ("assessment.yaml", "fit", "tagging: {detection: 0.9}\nfit", "annex_values_differ", "tagging.detection"),
        ("../reports/annex/data/catches.csv", "200", "201", "annex_edited", "catches"),
    ],
)  # fmt: skip
def test_what_has_changed_since_the_annex_is_named(file, name, old, new, warning, cause):
    write(file.parent, {name: (file.parent / name).read_text("utf-8").replace(old, new)})
    doubts = [doubt for doubt in prepared(file).reading.doubts if "annex" in doubt.key]
    assert [doubt.key for doubt in doubts] == ([warning] if warning else [])
    assert all(cause in str(doubt) for doubt in doubts)


@pytest.mark.parametrize("name", ["annex.yaml", "c.csv"])
def test_an_annex_without_its_files_is_called_unchecked(file, name):
    file.with_name(name).unlink()
    assert "up to date could not be checked" in prepared(file).reading.reminders[0]


def test_a_simulated_or_incomplete_annex_is_refused(file):
    with pytest.raises(InputError, match="is from simulated data"):
        prepared(file, "simulated=false")
    with pytest.raises(InputError, match="only some are given"):
        prepared(file, f"scanned={file.with_name('t.csv')}")
    (file.parents[1] / "reports/annex/data/tag_releases.csv").unlink()
    with pytest.raises(InputError, match=r"has lost data/tag_releases\.csv"):
        prepared(file)

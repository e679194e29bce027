"""A project's copies of the notebooks, after wgfsa has been upgraded."""

import json
import zipfile
from pathlib import Path

import nbformat
import pytest

from support import ROOT, draft, wgfsa
from wgfsa.runs import copies, scaffolding
from wgfsa.runs.jobs import outline
from wgfsa.runs.review import review_copy

pytestmark = pytest.mark.long

CURRENT = ROOT / "notebooks" / "iuu.ipynb"


@pytest.fixture
def old(tmp_path):
    """The first release's project, and its IUU notebook and parameter file."""
    with zipfile.ZipFile(Path(__file__).parent / "stored" / "a4a9f5a.zip") as archive:
        archive.extractall(tmp_path, [name for name in archive.namelist() if "iuu" in name])
    return tmp_path / "notebooks/iuu.ipynb", tmp_path / "parameters/iuu/2001.yaml"


def edit(path, words="My own words."):
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.insert(4, nbformat.v4.new_markdown_cell(words))
    nbformat.write(notebook, path)


def test_an_untouched_copy_gives_way_even_if_it_was_run_and_saved_on_windows(old):
    copy, file = old
    notebook = json.loads(copy.read_bytes())
    notebook["cells"][1] |= {"execution_count": 1}
    notebook["cells"].append(nbformat.v4.new_code_cell(""))
    copy.write_text(json.dumps(notebook, indent=2), encoding="utf-8", newline="\r\n")
    job = outline(file)
    assert job.notebook == CURRENT and "untouched copy" in job.notes[0]
    assert outline(file, notebook=copy).notebook == copy
    scaffolding.diff(copy, replace=True)
    assert (outline(file).notebook, outline(file).notes) == (copy, ())


def test_an_edited_copy_runs_and_the_paper_says_when_a_key_is_newer(old):
    copy, file = old
    edit(copy)
    report = draft(file, "draws=200")
    assert "My own words." in report.text and "Caution" not in report.text
    assert f"wgfsa diff {copy}" in report.warnings
    report = draft(file, "draws=200", "incidents.where_not.incident=3")
    assert "before the analysis had the setting “incidents.where_not”" in report.text
    assert "is older than “incidents.where_not”" in report.warnings
    assert "\n-My own words." in wgfsa("diff", copy).stdout
    before = copy.read_bytes()
    scaffolding.diff(copy, replace=True)
    assert copy.read_bytes() == before and copy.with_stem("iuu-current").is_file()


def test_a_copy_made_today_meets_the_next_release_in_the_same_way(tmp_path, monkeypatch):
    scaffolding.init(tmp_path / "p")
    copy, file = tmp_path / "p/notebooks/iuu.ipynb", tmp_path / "p/parameters/iuu/2001.yaml"
    untouched, later = copy.read_bytes(), tmp_path / "later.ipynb"
    edit(copy)
    assert outline(file).notes == ()
    later.write_bytes(CURRENT.read_bytes())
    edit(later, "A correction.")
    monkeypatch.setattr(copies, "current", lambda analysis: later)
    assert outline(file).notebook == copy and "run as it is" in outline(file).notes[0]
    copy.write_bytes(untouched)
    assert outline(file).notebook == later


def test_review_takes_a_current_report_and_runs_a_stale_one_again(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    scaffolding.new_paper("own")
    (file,) = tmp_path.glob("parameters/own/*.yaml")
    assert wgfsa("run", file, "--format", "html").returncode == 0
    with monkeypatch.context() as patch:
        patch.setattr("wgfsa.runs.review.executing", None)
        assert "1\u202f325 tonnes" in review_copy(file).read_text("utf-8")
    table = file.with_name("catches.csv")
    table.write_text(table.read_text("utf-8") + f"{file.stem},Z,1000\n", encoding="utf-8")
    copy = review_copy(file)
    assert "2\u202f325 tonnes" in copy.read_text("utf-8")
    code = [c for c in nbformat.read(copy, as_version=4).cells if c.cell_type == "code"]
    assert all(cell.metadata.jupyter.source_hidden for cell in code)
    assert wgfsa("render", copy, "--format", "html").returncode == 0

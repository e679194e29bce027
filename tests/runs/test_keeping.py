"""No command loses a person's work, or one paper's report to another's."""

import json
import shutil
import threading

import nbformat
import pytest

from support import EXAMPLES, ROOT, run, undrawn, wgfsa, write
from wgfsa.errors import InputError
from wgfsa.runs import copies, replacing, review_copies, terminal
from wgfsa.runs.jobs import outline, plan
from wgfsa.runs.rendering import render
from wgfsa.runs.runner import run_job

FILE, REPORT = "parameters/iuu/2001.yaml", "reports/iuu/2001"


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    root = tmp_path_factory.mktemp("written")
    shutil.copytree(EXAMPLES / "iuu", root / "parameters/iuu")
    text = (root / FILE).read_text("utf-8").replace("400000", "900") + "edits: edits.md\n"
    write(root, {FILE: text, "parameters/iuu/edits.md": ""})
    with undrawn():
        run(root / FILE, root / REPORT)
    return root


@pytest.fixture
def project(written, tmp_path, monkeypatch):
    shutil.copytree(written, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def saved_copy(project, source, name, first_line):
    notebook = nbformat.read(source, as_version=4)
    notebook.metadata[review_copies.AS_WRITTEN] = copies.cells_digest(notebook)
    cell = next(cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", []))
    cell.source += f"\n{first_line}"
    return write(project, {name: nbformat.writes(notebook)})


def test_render_replaces_its_own_file_and_keeps_one_that_was_changed(project, capsys):
    copy = saved_copy(project, project / REPORT / "paper.ipynb", "reviews/mine.ipynb", "")
    render(copy, ["html"])
    copy.write_text(copy.read_text("utf-8").replace("Introduction", "Preamble"), "utf-8")
    render(copy, ["html"])
    assert not capsys.readouterr().err
    write(project, {"reviews/mine.html": "My changes"})
    render(copy, ["html"])
    [kept] = project.glob("reviews/mine-edited-*.html")
    assert kept.read_text("utf-8") == "My changes" and kept.name in capsys.readouterr().err
    assert "Preamble" in (project / "reviews/mine.html").read_text("utf-8")


def test_a_second_fishery_is_refused_until_it_has_a_folder(project):
    text = "extends: 2001.yaml\nregion: Division 58.5.2\n"
    second = write(project, {"parameters/iuu/heard.yaml": text})
    before = (project / REPORT / "manifest.json").read_bytes()
    with pytest.raises(
        InputError, match=r"another paper, parameters/iuu/2001.yaml.*variant.*--out"
    ):
        run_job(plan(second), ["html"], print, threading.Event(), {})
    assert (project / REPORT / "manifest.json").read_bytes() == before
    assert replacing.objection(plan(second, ["variant=heard"])) == ""


def test_a_paper_replaces_its_own_report_under_any_name(project):
    assert replacing.objection(plan(project / FILE, ["region=Elsewhere"])) == ""
    renamed = (project / FILE).rename(project / "parameters/iuu/georgia.yaml")
    assert replacing.objection(plan(renamed, ["draws=500"])) == ""
    assert "another paper" in replacing.objection(plan(renamed, ["region=Elsewhere"]))
    (project / "parameters/iuu").rename(project / "parameters/moved")
    assert replacing.objection(plan(project / "parameters/moved/georgia.yaml")) == ""


def test_a_format_that_is_left_out_goes_with_a_warning(project):
    job = outline(project / FILE)
    [warning] = replacing.what_goes(job, ["paper.pdf"])
    assert "did not write paper.html" in warning
    assert list(replacing.what_goes(job, ["paper.html", "paper.pdf"])) == []


def test_a_value_in_the_first_cell_wins_and_is_told_of(project, capsys):
    saved_copy(project, ROOT / "notebooks/iuu.ipynb", "notebooks/iuu.ipynb", "draws = 600")
    terminal.check([project / FILE], [])
    warned = capsys.readouterr().err
    assert "sets draws to 600" in warned and "2001.yaml gives 900" in warned
    assert outline(project / FILE, ["draws=700"]).notes == ()
    with undrawn():
        manifest = json.loads(run(project / FILE, project / REPORT).read("manifest.json"))
    assert manifest["notebook"]["sets"] == {"draws": {"value": 600, "in_place_of": 900}}


@pytest.mark.long
def test_such_a_report_verifies(project):
    saved_copy(project, ROOT / "notebooks/iuu.ipynb", "notebooks/iuu.ipynb", "draws = 6 * 100")
    assert "sets draws to 6 * 100" in wgfsa("run", FILE, "--format", "html").stderr
    done = wgfsa("verify", REPORT)
    assert done.returncode == 0, done.stderr


def test_the_key_notebook_is_inherited_and_puts_a_review_copy_to_use(project):
    shipped = ROOT / "notebooks/iuu.ipynb"
    copy = saved_copy(project, shipped, "reviews/iuu-2001.ipynb", "# Mine")
    [warning] = review_copies.unused_copy(outline(project / FILE))
    line = warning.split("'")[1]
    assert line == "notebook: ../../reviews/iuu-2001.ipynb"
    write(project, {FILE: f"{(project / FILE).read_text('utf-8')}{line}\n"})
    assert list(review_copies.unused_copy(outline(project / FILE))) == []
    later = write(project, {"parameters/iuu/2002.yaml": "extends: 2001.yaml\nseason: 2002\n"})
    assert outline(later).notebook == copy
    assert outline(later, notebook=shipped).notebook == shipped


def test_data_that_have_changed_under_a_copy(project):
    text = (project / FILE).read_text("utf-8")
    executed = project / REPORT / "paper.ipynb"
    copy = saved_copy(project, executed, "reviews/mine.ipynb", f"parameter_file = {FILE!r}")
    write(project, {"parameters/iuu/edits.md": "> Introduction\n\nPreamble\n"})
    assert review_copies.stale_data(copy) == []
    incidents = project / "parameters/iuu/published/incidents.csv"
    corrected = incidents.read_text("utf-8").replace("1999-08-03", "1999-08-04")
    write(incidents.parent, {"incidents.csv": corrected})
    assert "incidents.csv" in review_copies.stale_data(copy)[0]
    write(incidents.parent, {"corrected.csv": corrected})
    write(project, {FILE: text.replace("incidents.csv", "corrected.csv")})
    assert "corrected.csv" in review_copies.stale_data(copy)[0]

"""The commands, run as a user runs them."""

import json
import shutil
import zipfile

import nbformat
import pytest

from support import (
    EXAMPLES,
    ROOT,
    Report,
    html_text,
    module,
    run,
    run_command,
    undrawn,
    wgfsa,
    write,
)

EXAMPLE = EXAMPLES / "iuu" / "2001.yaml"
NOTEBOOK = ROOT / "notebooks" / "iuu.ipynb"
TITLE = '<script>alert(1)</script> #panic("x") $5 @a *b* {c} Незаконный промысел'


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    out = tmp_path_factory.mktemp("pipeline") / "report {x}"
    incidents = f"incidents={EXAMPLES / 'iuu/published/incidents.csv'}"
    return run_command(
        EXAMPLE, out, "draws=2000", f"title={TITLE}", incidents, formats="html,pdf,docx"
    )


@pytest.fixture
def project(tmp_path, report):
    """A project with its own copy of the notebook, and a good report from an earlier run."""
    shutil.copytree(EXAMPLES / "iuu", tmp_path / "parameters" / "iuu")
    shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks")
    shutil.copytree(report.folder, tmp_path / "reports" / "iuu" / "2001")
    return tmp_path


def add_cell(project, source):
    path = project / "notebooks" / "iuu.ipynb"
    notebook = nbformat.read(path, as_version=4)
    at = next(n for n, cell in enumerate(notebook.cells) if "### Days fished and" in cell.source)
    notebook.cells.insert(at + 1, nbformat.v4.new_code_cell(source))
    nbformat.write(notebook, path)


def test_a_report_has_every_file(report):
    assert {path.name for path in report.folder.iterdir()} == {
        "paper.html", "paper.pdf", "paper.docx", "paper.ipynb", "tables", "tables.xlsx", "figures",
        "results.json", "manifest.json", "requirements.txt",
    }  # fmt: skip
    results = json.loads(report.read("results.json"))
    assert results | {"results": 0} == {
        "format": 1,
        "analysis": "iuu",
        "season": 2001,
        "results": 0,
    }
    assert report.warnings == ""


def test_the_title_appears_as_typed(report):
    assert TITLE in report.text
    assert "<script" not in report.read("paper.html")
    assert TITLE.replace(" ", "") in "".join(report.pdf.pages[0].extract_text().split())
    assert report.word.paragraphs[0].text == TITLE


def test_the_notebook_reads_as_the_paper(report):
    cells = nbformat.reads(report.read("paper.ipynb"), as_version=4).cells
    shown = [output.data for cell in cells for output in cell.get("outputs", [])]
    text = html_text("".join(data.get("text/html", "") for data in shown))
    mean = report.result("estimates").query("year == 2001")["mean"].iloc[0]
    assert text.index(f"an estimated {mean:.0f} tonnes") < text.index("Agnew and Kirkwood (2005)")
    assert TITLE in text
    assert "Table\u00a06 and Figure\u00a04" in text
    assert sum("image/png" in data for data in shown) == 4
    assert all(cell.metadata.jupyter.source_hidden for cell in cells if cell.cell_type == "code")


def test_no_output_holds_a_machine_path_or_a_vessel_name(report):
    contents = list(report.files().values())
    for name in ("paper.docx", "tables.xlsx"):
        with zipfile.ZipFile(report.folder / name) as package:
            contents += map(package.read, package.namelist())
    paths = [spelt for up in (ROOT, report.folder.parent) for spelt in (str(up), up.as_posix())]
    for secret in (*paths, *(json.dumps(path)[1:-1] for path in paths), "Argos"):
        assert not any(secret.encode() in content for content in contents), secret


def test_the_same_seed_gives_the_same_results_and_another_seed_others(report, tmp_path):
    with undrawn():
        same, other = (
            run(EXAMPLE, tmp_path / "a", "draws=2000", *seed).read("results.json")
            for seed in ([], ["seed=2"])
        )
    assert same == report.read("results.json") != other


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("drawz: 10", "line 2: unknown key 'drawz'. Did you mean 'draws'?"),
        ("incidents: gone.csv", "gone.csv does not exist"),
        ("draws: -5", "line 2, draws: '-5' is not allowed"),
        ("analysis: iiu", "Did you mean 'iuu'?"),
        ("commentary: bad.md\ndraws: 10", "bad.md: @tbl:nothing: this paper has no such table"),
        ("commentary: number.md\ndraws: 10", "line 1: the paper has no number called 'fsh_mean'"),
    ],
)
def test_bad_input_exits_2_and_leaves_the_last_report(project, report, line, message):
    # Beside the report's own file, this would be a second paper, and be refused for that.
    (project / "parameters/iuu/2001.yaml").rename(project / "parameters/iuu/_base.yaml")
    files = {
        "bad.yaml": f"extends: _base.yaml\n{line}",
        "bad.md": "@tbl:nothing",
        "number.md": "{{fsh_mean}}",
    }
    done = wgfsa("run", write(project / "parameters" / "iuu", files), cwd=project)
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr
    assert "Traceback" not in done.stderr
    assert Report(project / "reports/iuu/2001").files() == report.files()


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("1 / 0", "ZeroDivisionError: division by zero"),
        ("import sys; sys.exit()", "SystemExit"),
        ("import os; os._exit(1)", "the kernel died"),
    ],
)
def test_a_failed_cell_is_reported_and_its_notebook_kept(project, report, source, cause):
    add_cell(project, source)
    done = wgfsa("run", "parameters/iuu/2001.yaml", cwd=project)
    assert done.returncode == 1
    assert f"section 'Days fished and catch': {cause}" in done.stderr
    assert Report(project / "reports/iuu/2001").files() == report.files()
    kept = project / "reports/iuu/2001.failed.ipynb"
    refused = module("nbconvert", "--to", "wgfsa-html", kept)
    assert refused.returncode != 0
    assert "Days fished and catch" in refused.stderr
    assert not kept.with_suffix(".html").exists()


def test_the_calling_interpreter_is_used_whatever_kernel_is_registered(tmp_path, monkeypatch):
    broken = json.dumps({"argv": ["no-such-python"], "display_name": "x", "language": "python"})
    write(tmp_path, {"kernels/python3/kernel.json": broken})
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    assert len(run_command(EXAMPLE, tmp_path / "out", "draws=10").result("estimates")) == 18


def test_bare_papermill_and_nbconvert_use_the_files_own_data(project):
    # The same parameter file as the example's, beside other data.
    copy = shutil.copytree(project / "parameters" / "iuu", project / "elsewhere")
    incidents = copy / "published" / "incidents.csv"
    incidents.write_text(incidents.read_text("utf-8").replace("\n10,", "\n486_2,"), "utf-8")
    arguments = ["notebooks/iuu.ipynb", "out.ipynb", "-f", "elsewhere/2001.yaml"]
    done = module(
        "papermill", *arguments, "-p", "draws", "500", "-p", "region", "486_2", cwd=project
    )
    assert done.returncode == 0, done.stderr
    # papermill remarks on each key that the first cell does not list, but passes it on.
    assert "unknown parameter: incidents" in done.stderr
    assert "unknown parameter: draws" not in done.stderr
    for form in ("pdf", "html"):
        assert (
            module("nbconvert", "--to", f"wgfsa-{form}", "out.ipynb", cwd=project).returncode == 0
        )
    assert (project / "out.pdf").read_bytes().startswith(b"%PDF")
    text = html_text((project / "out.html").read_text("utf-8"))
    assert all(part in text for part in ("seabirds in 486_2", "drawn 500 times", "486_2 3 14"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["seasn", "2002"], "Did you mean 'season'"), (["season", "2002"], "'incidents' is missing")],
)
def test_bare_papermill_never_falls_back_on_the_example(tmp_path, arguments, message):
    done = module("papermill", NOTEBOOK, "out.ipynb", "-p", *arguments, cwd=tmp_path)
    assert done.returncode != 0
    assert message in done.stderr


def test_check_reports_every_file_and_two_papers_cannot_share_a_folder(project):
    assert wgfsa("check", "parameters", cwd=project).returncode == 0
    write(project / "parameters/iuu", {"twin.yaml": "extends: 2001.yaml", "z.yaml": "season: 1"})
    done = wgfsa("check", "parameters", cwd=project)
    assert done.returncode == 2
    assert "would both write" in done.stderr
    assert "'analysis' is missing" in done.stderr

"""What the tests of every paper share."""

import contextlib
import io
import json
import re
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path
from unittest import mock

import docx
import nbformat
import pandas as pd
import pytest
from pypdf import PdfReader

import page_rules
from wgfsa.paper import session
from wgfsa.paper.assembly.document import MIME_TYPE
from wgfsa.paper.edits.passages import label_of
from wgfsa.paper.running import checking
from wgfsa.render.html import to_page
from wgfsa.render.notebook import read_paper
from wgfsa.runs.execution import template
from wgfsa.runs.folder import replace
from wgfsa.runs.jobs import outline
from wgfsa.runs.report import report_files

ROOT = Path(__file__).resolve().parents[1]
EXAMPLES = ROOT / "parameters"
# Signs that a template or a missing value has shown through.
BROKEN_PROSE = re.compile(
    r"\b(nan|NaN|NaT|inf|None|Undefined)\b|\{\{|\{%|@(tbl|fig|eq|sec):|\u00a0\?|\\[.,()_-]| [,.;] "
)


def shared(name):
    """A reference file that is kept beside the project, and not in it."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"the reference file ../shared/{name} is not here")
    return path


def module(name, *arguments, cwd=None):
    return subprocess.run(
        [sys.executable, "-m", name, *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
        check=False,
    )


def wgfsa(*arguments, cwd=None):
    return module("wgfsa", *arguments, cwd=cwd)


def write(folder, files):
    """Write each text or data frame under `folder`, and return the path of the first."""
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        text = content.to_csv(index=False) if isinstance(content, pd.DataFrame) else content
        path.write_text(text, encoding="utf-8", newline="")
    return folder / next(iter(files))


class _Text(HTMLParser):
    def __init__(self):
        super().__init__()
        self.pieces = []

    def handle_data(self, data):
        if self.lasttag not in ("style", "annotation") or self.closed:
            self.pieces.append(data)

    def handle_starttag(self, tag, attrs):
        self.closed = False
        self.pieces.append(" " * (tag in ("td", "th", "p", "li")))

    def handle_endtag(self, tag):
        self.closed = True


def html_text(page):
    parser = _Text()
    parser.feed(page)
    return re.sub(r"[ \n]+", " ", "".join(parser.pieces))


class Report:
    """A report folder, as a user's script would read it."""

    def __init__(self, folder, warnings=""):
        self.folder = folder
        self.warnings = warnings

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def result(self, name):
        return pd.DataFrame(json.loads(self.read("results.json"))["results"][name])

    def files(self):
        paths = [path for path in self.folder.rglob("*") if path.is_file()]
        return {path.relative_to(self.folder).as_posix(): path.read_bytes() for path in paths}

    @property
    def page(self):
        return self.read("paper.html")

    @property
    def text(self):
        return html_text(self.page)

    @property
    def pdf(self):
        return PdfReader(self.folder / "paper.pdf")

    @property
    def word(self):
        return docx.Document(self.folder / "paper.docx")


class Draft:
    """A paper's page and results, with the variables of its notebook in `names`."""

    def __init__(self, notebook, names, warnings):
        finished = read_paper(notebook)
        self.page, self.record = to_page(finished.document), finished.record
        self.notebook, self.edits = notebook, finished.edits
        self.text, self.names, self.warnings = html_text(self.page), names, warnings

    def result(self, name):
        return pd.DataFrame(self.record["results"][name])


@contextlib.contextmanager
def undrawn():
    """Meanwhile figures are made, but not laid out or rendered, which is much of a paper's time."""
    blank = {"svg": "<svg/>", "png": "", "width_mm": 100}
    with (
        mock.patch.object(session, "pictures", return_value=blank),
        mock.patch("matplotlib.layout_engine.ConstrainedLayoutEngine.execute"),
    ):
        yield


def draft(file, *changes):
    """As `run`, for a test of words or results: no figure is rendered, and no file is written."""
    with undrawn():
        return _checked(Draft(*_executed(outline(Path(file), changes), file, changes)), "html")


def run(file, out, *changes, formats="html"):
    """Write a paper in this process, which spares a test the seconds that a kernel takes to start.

    The cells, the checks and the files written are those of `wgfsa run`.
    """
    job = outline(Path(file), changes, folder=out)
    notebook, _, warnings = _executed(job, file, changes)
    replace(job.folder, report_files(job, notebook, formats.split(",")))
    return _checked(Report(out, warnings), formats)


def _executed(job, file, changes):
    """The job's notebook with its outputs, its variables, and what the terminal would say."""
    notebook = template(job)
    notebook.metadata.papermill = {"parameters": {"changes": list(changes)}}
    names, written, said, on_reading = {}, [], io.StringIO(), None
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    with contextlib.redirect_stderr(said):
        for count, cell in enumerate(code, 1):
            magic, _, body = cell.source.partition("\n")
            if magic.startswith("%%prose"):
                names["paper"].prose(magic.removeprefix("%%prose"), body)
            else:
                exec(cell.source, names)
            if count == 1:
                names |= {"parameter_file": str(file), "changes": list(changes)}
            if "paper" in names and on_reading is None:
                on_reading = names["paper"]._prepared.reading.warnings
            cell.execution_count = count
            written.append(len(names["paper"]._view) if "paper" in names else 0)
    blocks = json.loads(json.dumps(names["paper"]._view.blocks, allow_nan=False))
    _assert_that_check_foresees(blocks, job)
    for cell, start, end in zip(code, [0, *written], written, strict=False):
        cell.outputs = [
            nbformat.v4.new_output("display_data", {MIME_TYPE: block})
            for block in blocks[start:end]
        ]
    return notebook, names, "\n".join([*job.notes, *on_reading, said.getvalue()]).strip()


def _assert_that_check_foresees(blocks, job):
    """`wgfsa check` would refuse no number, table or figure that the paper has."""
    offered = checking.offered_by(job.notebook, job.parameters.analysis)
    written = [block for block in blocks if "source" not in block]
    labels = [label for block in written if (label := label_of(block))]
    assert [label for label in labels if not checking.matches(label, offered.labels)] == []
    values = [name for block in written for name in block.get("values", [])]
    assert [name for name in values if not checking.matches(name, offered.values)] == []


def run_command(file, out, *changes, formats="html"):
    """Write a paper with the command itself."""
    settings = [word for change in changes for word in ("--set", change)]
    done = wgfsa("run", file, "--out", out, "--format", formats, *settings)
    assert done.returncode == 0, done.stderr
    return _checked(Report(out, done.stderr), formats)


def _checked(report, formats):
    """No template or missing value shows, no library has warned, and any pages are well set."""
    if "html" in formats:
        broken = BROKEN_PROSE.search(report.text)
        assert not broken, report.text[max(broken.start() - 80, 0) : broken.end() + 80]
    assert not re.search(r"\wWarning:", report.warnings), report.warnings
    if formats != "html":
        faults = page_rules.faults(report.folder)
        assert {rule for rule, _ in faults} <= page_rules.ADVISORY, faults
    return report

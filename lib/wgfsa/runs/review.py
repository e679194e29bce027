"""`wgfsa review`: the finished paper in JupyterLab, on a copy that the reviewer may change."""

import contextlib
import importlib.util
import os
import re
import subprocess
import sys
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import nbformat
from nbformat.sign import NotebookNotary

from wgfsa import source_code
from wgfsa.errors import InputError
from wgfsa.inputs.parameter_files import project
from wgfsa.inputs.reports import read_report
from wgfsa.inputs.text import shown
from wgfsa.paper.assembly.document import BLOCK_FORMAT, MIME_TYPE
from wgfsa.paper.history import provenance
from wgfsa.render.notebook import NOTE_TAG, displays_of, open_notebook, show_paper
from wgfsa.runs import copies
from wgfsa.runs.folder import digest
from wgfsa.runs.jobs import Job, outline
from wgfsa.runs.review_copies import AS_WRITTEN, copy_of, stale_data
from wgfsa.runs.rewording import dressed
from wgfsa.runs.runner import executing
from wgfsa.runs.terminal import progress_bars, warn

_KERNEL_START = Path(__file__).parent / "starters" / "review_kernel.py"
_OFFLINE = (
    "--LabApp.extension_manager=readonly",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
)
_HOW = (
    "*To change the text, click Reword beside it. What you save there is kept for every later run. "
    "To try another parameter or step, click its folded cell, edit it and press Shift+Enter.*"
)


def review(file: Path, lab_arguments: Sequence[str]) -> int:
    if not all(map(importlib.util.find_spec, ("jupyterlab", "ipywidgets"))):
        raise InputError(
            "wgfsa review needs JupyterLab and its widgets. Install them: "
            "pip install jupyterlab ipywidgets"
        )
    copy = review_copy(file)
    print(f"Opening {shown(copy)}", flush=True)
    command = [sys.executable, "-m", "jupyterlab", f"--ServerApp.root_dir={copy.parents[1]}"]
    command += [
        option for option in _OFFLINE if option.partition("=")[0] not in " ".join(lab_arguments)
    ]
    # So that the kernel is this environment's, whatever others are registered.
    environment = os.environ | {"JUPYTER_PREFER_ENV_PATH": "1", "PYTHONSTARTUP": str(_KERNEL_START)}
    with subprocess.Popen([*command, *lab_arguments, copy], env=environment) as lab:
        while True:
            try:
                return lab.wait()
            except KeyboardInterrupt:
                continue  # JupyterLab hears it too, and asks whether to stop


def review_copy(file: Path) -> Path:
    """The notebook of `file`, run and with its code folded. An edited copy is kept as it is."""
    job = outline(file).checked()
    copy = copy_of(job)
    if copy.exists():
        kept = copies.load(copy)
        if kept["metadata"].get(AS_WRITTEN) != copies.cells_digest(kept):
            print(f"{shown(copy)} holds your edits, and is kept. To start afresh, rename it.")
            warn(stale_data(copy))
            return copy
    notebook = _for_review(job, _from_report(job) or _run(job))
    try:
        copy.parent.mkdir(exist_ok=True)
        copy.write_text(nbformat.writes(notebook), encoding="utf-8")
    except OSError as error:
        raise InputError(f"{shown(copy)} cannot be written ({error.strerror}).") from None
    # JupyterLab strips the styles from the outputs of a notebook that is not signed.
    with contextlib.suppress(OSError):
        notary = NotebookNotary()
        notary.sign(nbformat.read(copy, as_version=4))
        notary.store.close()
    return copy


def _from_report(job: Job) -> Any:
    """The report's executed notebook, if running it again would give the same."""
    assert job.reading is not None
    with contextlib.suppress(InputError, OSError, KeyError):
        then, path = read_report(job.folder).manifest, job.folder / "paper.ipynb"
        if (
            then["parameters"] == provenance.resolved(job.parameters, job.file)
            and sorted(item["sha256"] for item in then["inputs"])
            == sorted(job.reading.hashes.values())
            and then["notebook"]["sha256"] == digest(job.notebook.read_bytes())
            and then["code"] == source_code.digest()
            and then["outputs"][path.name] == digest(path.read_bytes())
        ):
            warn([*job.notes, *job.warnings])
            return open_notebook(path)
    return None


def _run(job: Job) -> Any:
    with progress_bars() as bars:
        task = bars.add_task(shown(job.file), total=1, doing="Starting")

        def report(done: float, doing: str) -> None:
            bars.update(task, completed=done, doing=doing)

        with executing(job, report, threading.Event(), {}) as execution:
            execution.run()
    warn([*job.notes, *execution.warnings()])
    return execution.for_readers()


def _for_review(job: Job, executed: Any) -> Any:
    """The executed notebook with its parameter file in its own first cell, and its code folded."""
    original = copies.load(job.notebook)
    cells = [c for c in executed.cells if "injected-parameters" not in c.metadata.get("tags", [])]
    note = nbformat.v4.new_markdown_cell(_HOW, metadata={"tags": [NOTE_TAG]})
    started = next((at for at, cell in enumerate(cells) if displays_of(cell)), len(cells))
    executed.cells = [note, *cells[:started], *map(_as_prose, cells[started:])]
    show_paper(executed)
    code = [cell for cell in executed.cells if cell.cell_type == "code" and cell.source.strip()]
    for count, cell in enumerate(code, 1):
        cell.execution_count = count
        cell.metadata["jupyter"] = {"source_hidden": True}
        if "parameters" in cell.metadata.get("tags", []):
            cell.source = _parameters_cell(cell.source, job)
        for data in displays_of(cell):
            data["text/html"] = dressed(data["text/html"], data[MIME_TYPE])
    del executed.metadata["papermill"]
    if job.notebook == copies.current(job.parameters.analysis).resolve():
        executed.metadata[copies.STAMP] = copies.stamped(original, type(job.parameters))
    executed.metadata[AS_WRITTEN] = copies.cells_digest(executed)
    return executed


def _as_prose(cell: Any) -> Any:
    """The kernel never sees a Markdown cell, so could neither reword it nor count its sections."""
    if cell.cell_type != "markdown" or NOTE_TAG in cell.metadata.get("tags", []):
        return cell
    block = {"format": BLOCK_FORMAT, "kind": "prose", "markdown": cell.source}
    text = re.sub(
        r"\{(\{|%|##)", lambda match: "{% raw %}" + match[0] + "{% endraw %}", cell.source
    )
    shown_as = nbformat.v4.new_output("display_data", {MIME_TYPE: block})
    return nbformat.v4.new_code_cell(f"%%prose\n{text}", id=cell.id, outputs=[shown_as])


def _parameters_cell(source: str, job: Job) -> str:
    """With the parameter file named, and each key's present value beside its comment."""

    def with_value(line: re.Match[str]) -> str:
        value = getattr(job.parameters, line[1], None)
        return f"{line[0]} (now {value!r})" if isinstance(value, str | int | float) else line[0]

    rest = re.sub(r"(?m)^parameter_file\b.*\n?", "", source)
    rest = re.sub(r"(?m)^(\w+) = None  # .*$", with_value, rest)
    return f"parameter_file = {project.portable(job.file, job.file)!r}\n{rest}"

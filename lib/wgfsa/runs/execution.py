"""Running a job's notebook through papermill."""

import contextlib
import logging
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import nbformat
import papermill
import zmq
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from papermill.exceptions import PapermillExecutionError

from wgfsa.errors import InputError, RunError
from wgfsa.inputs.parameter_files.project import portable
from wgfsa.inputs.text import shown
from wgfsa.paper.session import PROGRESS
from wgfsa.render.notebook import NOTE_TAG, failure, open_notebook, section_of, show_paper
from wgfsa.runs.jobs import Job
from wgfsa.runs.kernel import START_LIMIT_S


class Execution:
    """One run of a notebook. After a failure, `notebook` holds as much as was run."""

    def __init__(self, job: Job, kernel: Any, report: Callable[[float, str], None]) -> None:
        self.job = job
        self.notebook = template(job)
        self._kernel = kernel
        self._report = report
        self._cell = 0

    def run(self) -> None:
        logging.getLogger("papermill").setLevel(logging.CRITICAL)
        limit = self.job.parameters.cell_time_limit_s
        cause = None
        try:
            papermill.execute_notebook(
                self.notebook,
                None,
                {"parameter_file": str(self.job.file), "changes": list(self.job.changes)},
                kernel_name="python3",
                language="python",
                progress_bar=False,
                report_mode=True,
                start_timeout=START_LIMIT_S,
                execution_timeout=limit,
                iopub_timeout=600,  # on a busy computer, output can lag by more than the usual 4 s
                stderr_file=self,
                km=self._kernel,
                record_timing=False,
                on_notebook_start=self._adopt,
                on_cell_start=self._starting,
            )
        except PapermillExecutionError:
            cause = "a cell failed"
        except CellTimeoutError:
            cause = f"a cell ran past its limit of {limit} s (cell_time_limit_s)"
        except DeadKernelError:
            cause = "the kernel died, perhaps for want of memory"
        except (RuntimeError, zmq.Again) as error:  # how jupyter_client and zmq give up
            why = "it refused the connection" if isinstance(error, zmq.Again) else error
            cause = (
                f"the kernel did not answer ({why}). Run again; if that fails too, "
                "try: pip install --upgrade ipykernel jupyter-client pyzmq"
            )
        # papermill lets sys.exit() pass for success, so look at the cells themselves.
        if failed := failure(self.notebook):
            self._cell, output = failed
            if output.ename == InputError.__name__:
                raise InputError(output.evalue)
            cause = (
                output.evalue
                if output.ename == RunError.__name__
                else f"{output.ename}: {output.evalue or 'the cell stopped the notebook'}"
            )
        if cause:
            raise RunError(f"{shown(self.job.file)} failed in section '{self._section()}': {cause}")

    def warnings(self) -> list[str]:
        """What the cells wrote to standard error, other than progress."""
        stderr = "\n".join(
            output.text
            for cell in self.notebook.cells
            for output in cell.get("outputs", [])
            if output.get("name") == "stderr"
        )
        lines = re.sub(f"{PROGRESS}[^\n{PROGRESS}]*", "", stderr).split("\n")
        return list(dict.fromkeys(line.removeprefix("Warning: ") for line in lines if line.strip()))

    def as_it_stands(self) -> str:
        with contextlib.suppress(InputError, RunError):
            show_paper(self.notebook)
        return nbformat.writes(self.notebook)

    def for_readers(self) -> Any:
        """The notebook without this computer's paths, its timings or its warnings."""
        notebook = nbformat.from_dict(self.notebook)
        given = {
            "parameter_file": portable(self.job.file, self.job.file),
            "changes": [_portable_change(change, self.job.file) for change in self.job.changes],
        }
        notebook.metadata.papermill = {"parameters": given}
        notebook.cells = [c for c in notebook.cells if NOTE_TAG not in c.metadata.get("tags", [])]
        for position, cell in enumerate(notebook.cells):
            cell.metadata.pop("papermill", None)
            cell.id = f"cell-{position + 1}"
            if "injected-parameters" in cell.metadata.get("tags", []):
                cell.source = "# Parameters\n" + "\n".join(f"{k} = {v!r}" for k, v in given.items())
            if cell.cell_type == "code":
                cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
        return notebook

    def write(self, text: str) -> None:
        """papermill sends each cell's standard error here."""
        if PROGRESS in text:
            self._tell(f"{self._section()}: {text.rpartition(PROGRESS)[2].strip()}")

    def flush(self) -> None:
        """papermill calls this after each `write`."""

    def _adopt(self, notebook: Any) -> None:
        """papermill runs a copy, and returns it only if all goes well."""
        self.notebook = notebook

    def _starting(self, cell: Any, cell_index: int) -> None:
        self._cell = cell_index
        self._tell(self._section())

    def _section(self) -> str:
        return section_of(self.notebook, self._cell)

    def _tell(self, doing: str) -> None:
        self._report(self._cell / len(self.notebook.cells), doing)


def template(job: Job) -> Any:
    """The job's notebook, with any caution about it just under the abstract."""
    notebook = open_notebook(job.notebook)
    tagged = ["parameters" in cell.metadata.get("tags", []) for cell in notebook.cells]
    if not any(tagged):
        raise InputError(
            f"{shown(job.notebook)} has no cell tagged 'parameters'. Tag the one that is."
        )
    if job.caution and not any(cell.source == job.caution for cell in notebook.cells):
        titled = (at for at, cell in enumerate(notebook.cells) if "paper.title(" in cell.source)
        place = next(titled, tagged.index(True)) + 1
        notebook.cells.insert(place, nbformat.v4.new_markdown_cell(job.caution))
    return notebook


def _portable_change(change: str, file: Path) -> str:
    def shorten(match: re.Match[str]) -> str:
        path = Path(match[0]).expanduser()
        return portable(path.resolve(), file) if path.exists() else match[0]

    key, _, value = change.partition("=")
    # The whole value first, since a path may hold spaces; then each word of a mapping.
    for pattern in (
        r"^.{0,250}[/\\].{1,250}$",
        r"[^\s,{}\[\]'\"]{0,250}[/\\][^\s,{}\[\]'\"]{1,250}",
    ):
        value = re.sub(pattern, shorten, value)
    return f"{key}={value}"

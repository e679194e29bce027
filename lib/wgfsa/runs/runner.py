"""One job from start to finish."""

import contextlib
import importlib
import json
import sys
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, Any

from wgfsa.errors import InputError, RunError
from wgfsa.inputs.reports import MANIFEST, RESULTS
from wgfsa.inputs.text import shown
from wgfsa.paper.assembly import citations
from wgfsa.paper.edits.applying import Outcome
from wgfsa.paper.edits.telling import told
from wgfsa.paper.running.display import SHOWN_LATER
from wgfsa.runs import folder, kernel, replacing, review_copies, software
from wgfsa.runs.jobs import ANALYSES, Job

if TYPE_CHECKING:
    from wgfsa.runs.execution import Execution

Report = Callable[[float, str], None]
"""Hears the share of the work that is done, and what is being done now."""
_SHARE_FOR_CELLS = 0.85
_IMPORTING = threading.Lock()


def skip_slow_import() -> None:
    """Where JupyterLab is installed, jsonschema spends two seconds building a grammar for a format
    that no notebook uses. It does without when this import fails."""
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]


@contextlib.contextmanager
def executing(
    job: Job, report: Report, stop: threading.Event, environment: Mapping[str, str]
) -> Iterator["Execution"]:
    """The job's notebook with a kernel, ready to `run`."""
    skip_slow_import()
    keys = type(job.parameters).__module__
    with kernel.started(
        stop, environment, [keys] if job.parameters.analysis in ANALYSES else []
    ) as manager:
        with _IMPORTING:
            from wgfsa.runs.execution import Execution

        yield Execution(job, manager, report)


def _prepare(formats: Sequence[str]) -> None:
    """What rendering needs first, done while the notebook runs. Any fault is met again later."""
    with _IMPORTING:
        importlib.import_module("wgfsa.runs.report")
        for form, module in {"pdf": "pdf", "docx": "word"}.items():
            if form in formats:
                importlib.import_module(f"wgfsa.render.{module}")
        software.requirements()
        citations.source_papers()


def run_job(
    job: Job,
    formats: Sequence[str],
    report: Report,
    stop: threading.Event,
    environment: Mapping[str, str],
) -> list[str]:
    """Write the job's report, and return the warnings. A failure leaves the last report whole."""
    kept = folder.beside(job.folder, "failed.ipynb", hidden=False)

    def progress(done: float, doing: str) -> None:
        report(done * _SHARE_FOR_CELLS, doing)

    with folder.claimed(job.folder), contextlib.ExitStack() as running:
        replacing.check_same_paper(job)
        environment = {**environment, SHOWN_LATER: "1"}
        execution = running.enter_context(executing(job, progress, stop, environment))
        try:
            with ThreadPoolExecutor(1) as meanwhile:
                meanwhile.submit(_prepare, formats)
                execution.run()
            running.close()  # the kernel's memory is free for Typst and pandoc
            from wgfsa.runs.report import report_files

            report(_SHARE_FOR_CELLS, "Rendering")
            files = report_files(job, execution.for_readers(), formats)
        except (InputError, RunError) as error:
            where = ""
            with contextlib.suppress(OSError):
                if not stop.is_set():
                    kept.write_text(execution.as_it_stands(), encoding="utf-8")
                    where = f"\nThe notebook, as far as it ran, is in {shown(kept)}."
            kind = InputError if isinstance(error, InputError) else RunError
            raise kind(f"{error}{where}") from None
        if stop.is_set():
            raise RunError("Interrupted.")
        notes = [
            *_of_edits(job, json.loads(files[MANIFEST])),
            *review_copies.unused_copy(job),
            *replacing.what_goes(job, files),
            *folder.replace(job.folder, files),
        ]
        with contextlib.suppress(OSError):
            kept.unlink()
    return [*job.notes, *execution.warnings(), *notes]


def _of_edits(job: Job, manifest: Mapping[str, Any]) -> list[str]:
    """What the author should know of them, while the last report is still there to compare."""
    if not job.parameters.edits:
        return []
    last = (folder.manifest_of(job.folder) or {}).get("outputs", {}).get(RESULTS)
    outcomes = [Outcome(**edit) for edit in manifest["edits"]]
    changed = last != manifest["outputs"][RESULTS]
    return list(told(outcomes, shown(job.parameters.edits), results_changed=changed))

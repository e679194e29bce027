"""`wgfsa run` and `wgfsa check`, and what they say on the terminal."""

import re
import signal
import sys
import threading
from collections.abc import Sequence
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from wgfsa import tasks
from wgfsa.errors import InputError, RunError
from wgfsa.inputs.reports import MANIFEST
from wgfsa.inputs.text import shown
from wgfsa.runs import batch, folder, replacing
from wgfsa.runs.jobs import Job, reports_of
from wgfsa.runs.understanding import understood


def check(paths: Sequence[Path], changes: Sequence[str]) -> None:
    papers = batch.entries(paths, changes)
    for entry in papers:
        if entry.error or not entry.job:
            continue
        if first := [e for e in entry.after if not (e.job and (e.job.folder / MANIFEST).is_file())]:
            waits = f"its tables can be checked once {shown(first[0].file)} has been run"
            print(f"{shown(entry.file)}: no faults in the parameters; {waits}")
            continue
        try:
            job = entry.job.checked(foresee=True)
            assert job.reading is not None
            lines = understood(job.parameters, job.reading)
            print(f"{shown(entry.file)}: no faults found", *lines, sep="\n", flush=True)
            warn([*job.notes, *job.warnings, *filter(None, [replacing.objection(job)])])
        except InputError as error:
            entry.error = error
    if errors := [str(entry.error) for entry in papers if entry.error]:
        raise InputError("\n".join(dict.fromkeys(errors)))


def run(
    paths: Sequence[Path],
    changes: Sequence[str],
    out: Path | None,
    formats: Sequence[str],
    *,
    at_once: int,
    notebook: Path | None,
    environment: dict[str, str],
) -> None:
    papers, alone = batch.entries(paths, changes, out, notebook), batch.names_one_file(paths)
    if address := environment.get(tasks.VARIABLE):
        with tasks.cluster(address):
            pass
    checking = threading.Lock()

    with progress_bars() as bars:

        def work(job: Job, stop: threading.Event) -> None:
            task = bars.add_task(shown(job.file), total=1, doing="Checking")
            try:
                with checking:
                    job = job.checked()
                    folder.check_replaceable(job.folder)
                    from wgfsa.runs.runner import run_job

                def report(done: float, doing: str) -> None:
                    bars.update(task, completed=done, doing=doing)

                run_warnings = run_job(job, formats, report, stop, environment)
            finally:
                bars.remove_task(task)
            warn(
                run_warnings
                if alone
                else [f"{shown(job.file)}: {warning}" for warning in run_warnings]
            )
            print(f"Wrote {shown(job.folder)}", flush=True)

        signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            batch.run_all(papers, work, at_once)
        except KeyboardInterrupt:
            raise RunError(
                "Interrupted. Reports that were not finished are as they were."
            ) from None
    if written := [entry.file for entry in papers if entry.done]:
        _index(written, out, alone)
    _summarise(papers, alone)


def progress_bars() -> Progress:
    console = Console(stderr=True)
    console.quiet = not console.is_terminal  # or an older Rich leaves a blank line
    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(20),
        TimeElapsedColumn(),
        TextColumn("{task.fields[doing]}", markup=False),
        console=console,
        transient=True,
        redirect_stdout=sys.stdout.isatty(),
        disable=not console.is_terminal,
    )


def warn(warnings: Sequence[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    if named := [match[1] for warning in warnings if (match := re.search(r"\[(\w+)\]$", warning))]:
        print(
            "The paper prints each warning that ends in a name. To print a reason in its place, "
            f"set 'acknowledge: {{{named[0]}: your reason}}'.",
            file=sys.stderr,
        )


def _index(files: Sequence[Path], out: Path | None, alone: bool) -> None:
    """Write the index after running a folder, and keep one that exists up to date."""
    from wgfsa.runs.index import INDEX, write_index

    for top in dict.fromkeys(out or reports_of(file) for file in files):
        if alone and (out or not (top / INDEX).exists()):
            continue
        try:
            write_index(top.resolve())
            print(f"Wrote {shown(top.resolve() / INDEX)}")
        except (InputError, OSError) as error:
            warn([f"The index was not written: {error}"])


def _summarise(papers: Sequence[batch.Entry], alone: bool) -> None:
    failed = [entry for entry in papers if entry.error]
    if alone and failed and failed[0].error:
        raise failed[0].error
    if not failed:
        return
    lines = [f"{len(failed)} of {len(papers)} papers were not written."]
    for entry in failed:
        lines += ["", f"{shown(entry.file)}:", *(f"  {s}" for s in str(entry.error).splitlines())]
    the_users = all(isinstance(entry.error, InputError) or entry.skipped for entry in failed)
    raise (InputError if the_users else RunError)("\n".join(lines))

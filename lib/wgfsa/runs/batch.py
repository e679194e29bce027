"""Several papers at once: each after those that it reads, and none stopped by another's failure."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from pathlib import Path

from wgfsa.errors import InputError, RunError
from wgfsa.inputs.text import shown
from wgfsa.runs.jobs import Job, outline, parameter_files, reports_of


@dataclass
class Entry:
    """One parameter file, and how it has fared."""

    file: Path
    job: Job | None = None
    after: list["Entry"] = field(default_factory=list)
    error: InputError | RunError | None = None
    done: bool = False
    skipped: bool = False


def names_one_file(paths: Sequence[Path]) -> bool:
    return len(paths) == 1 and not paths[0].is_dir()


def entries(
    paths: Sequence[Path],
    changes: Sequence[str],
    out: Path | None = None,
    notebook: Path | None = None,
) -> list[Entry]:
    """An entry for each file, linked to those whose reports it reads."""
    alone = out if names_one_file(paths) else None
    papers = [Entry(file) for file in parameter_files(paths)]
    writers: dict[Path, Entry] = {}
    for entry in papers:
        try:
            entry.job = outline(entry.file, changes, folder=alone, under=out, notebook=notebook)
        except InputError as error:
            entry.error = error
            continue
        if (first := writers.setdefault(entry.job.folder, entry)) is not entry:
            first.error = entry.error = InputError(
                f"{shown(first.file)} and {shown(entry.file)} would both write "
                f"{shown(entry.job.folder)}. Give one of them a 'variant'."
            )
    # Reports that are written elsewhere must be read there, and not from an earlier run.
    moved = {
        reports_of(entry.file).joinpath(*folder.parts[-2:]).resolve(): folder
        for folder, entry in writers.items()
        if out and not alone
    }
    for entry in papers:
        if entry.job:
            named = entry.job.request.paths()
            if links := [f"{key}={moved[path]}" for key, path in named if path in moved]:
                entry.job = outline(entry.file, [*changes, *links], under=out, notebook=notebook)
            entry.after = [writers[folder] for folder in entry.job.needs if folder in writers]
            # A file too broken to name its report may well be the one that this paper reads.
            entry.after += [
                other
                for other in papers
                if other.job is None
                and any(
                    f.parts[-2:] == (other.file.parent.name, other.file.stem)
                    for f in entry.job.needs
                )
            ]
    for entry in papers:
        if _reads_itself(entry):
            entry.error = InputError(
                f"{shown(entry.file)} reads a report that in turn reads its own. Remove one link."
            )
    return papers


def _reads_itself(entry: Entry) -> bool:
    seen: set[Path] = set()
    waiting = list(entry.after)
    while waiting:
        other = waiting.pop()
        if other.file not in seen:
            seen.add(other.file)
            waiting += other.after
    return entry.file in seen


def run_all(
    papers: Sequence[Entry], work: Callable[[Job, threading.Event], None], at_once: int
) -> None:
    """Do `work` for each entry. It must give up when its event is set, as it is on Ctrl-C."""
    stop = threading.Event()
    running: dict[Future[None], Entry] = {}
    waiting = [entry for entry in papers if entry.error is None]
    with ThreadPoolExecutor(at_once) as pool:
        try:
            while waiting or running:
                for entry in list(waiting):
                    if failed := next((other for other in entry.after if other.error), None):
                        cause = (
                            f"it reads the report of {shown(failed.file)}, which was not written"
                        )
                        entry.error = RunError(f"{shown(entry.file)} was not run: {cause}.")
                        entry.skipped = True
                    elif entry.job and len(running) < at_once and all(o.done for o in entry.after):
                        running[pool.submit(work, entry.job, stop)] = entry
                    else:
                        continue
                    waiting = [other for other in waiting if other is not entry]
                # With a time limit, since on Windows a plain wait cannot be interrupted.
                for future in wait(running, 0.2, FIRST_COMPLETED).done:
                    _settle(running.pop(future), future)
        except BaseException:
            stop.set()
            raise


def _settle(entry: Entry, future: Future[None]) -> None:
    try:
        future.result()
        entry.done = True
    except (InputError, RunError) as error:
        entry.error = error
    except OSError as error:
        entry.error = RunError(
            f"{shown(entry.file)} failed: {error}. Its last report is as it was."
        )

"""`wgfsa verify`: whether a report still follows from its data."""

import contextlib
import threading
from pathlib import Path
from typing import Any

from wgfsa import cache_folder
from wgfsa.errors import InputError, RunError
from wgfsa.inputs.parameter_files import project
from wgfsa.inputs.reports import MANIFEST, Stored, read_report
from wgfsa.inputs.text import missing_file, shown
from wgfsa.paper.history import provenance
from wgfsa.paper.history.comparison import differences, parameter_differences, result_differences
from wgfsa.runs import software
from wgfsa.runs.agreement import ERRORS, OPTIMISER_TOLERANCE, agreement
from wgfsa.runs.folder import digest
from wgfsa.runs.jobs import Job, outline
from wgfsa.runs.runner import executing
from wgfsa.runs.terminal import progress_bars, warn


def verify(folder: Path, file: Path | None, tolerance: float) -> None:
    """Raise a `RunError` that lists the differences, if there are any."""
    folder = folder.resolve()
    stored, name = read_report(folder), shown(folder)
    if file and not file.is_file():
        raise InputError(missing_file(file.resolve()))
    try:
        file = (file or project.source_of(stored.manifest, folder)).resolve()
    except InputError as error:
        raise InputError(f"{error} Name it with --parameters.") from None
    base = project.base_of(file)
    problems, outcome = _altered_outputs(stored, folder), ""
    # The paths among its --set changes start from the project.
    with contextlib.chdir(base):
        own_notebook = stored.manifest["notebook"]["file"]
        notebook = base / own_notebook if own_notebook and (base / own_notebook).is_file() else None
        try:
            job = outline(
                file, stored.manifest["changes"], folder=folder, notebook=notebook
            ).checked()
        except InputError as error:
            problems += [
                *_changed_inputs(stored, base, {}),
                f"the paper can no longer be run: {error}",
            ]
        else:
            assert job.reading is not None
            read = {project.portable(path, file): sha for path, sha in job.reading.hashes.items()}
            problems += _changed_inputs(stored, base, read)
            faults, outcome = _rerun(job, stored, tolerance)
            problems += faults
    if problems:
        raise RunError(
            "\n  ".join([f"{name} does not follow from its files as they now are:", *problems])
        )
    print(
        f"{name} is verified. Its {len(stored.manifest['inputs'])} inputs are unchanged. {outcome}"
    )


def _altered_outputs(stored: Stored, folder: Path) -> list[str]:
    # Jupyter rewrites a notebook that is only opened, and a report may be sent on in part.
    return [
        f"{name} has been edited since it was written"
        for name, sha in stored.manifest.get("outputs", {}).items()
        if name != "paper.ipynb" and (folder / name).is_file()
        if digest((folder / name).read_bytes()) != sha
    ]


def _changed_inputs(stored: Stored, base: Path, read: dict[str, str]) -> list[str]:
    changed = []
    for item in stored.manifest["inputs"]:
        path = base / item["file"]
        now = read.get(item["file"]) or (digest(path.read_bytes()) if path.is_file() else None)
        if now != item["sha256"]:
            changed.append(f"the input {item['file']} {'has changed' if now else 'is missing'}")
    return changed


def _rerun(job: Job, stored: Stored, tolerance: float) -> tuple[list[str], str]:
    """The differences, and what can be said if there are none."""
    if digest(job.notebook.read_bytes()) != stored.manifest["notebook"]["sha256"]:
        warn([f"The notebook {job.notebook.name} has changed since the report was written."])
    with progress_bars() as bars:
        task = bars.add_task("Verifying", total=1, doing="Starting")

        def report(done: float, doing: str) -> None:
            bars.update(task, completed=done, doing=doing)

        try:
            with executing(
                job, report, threading.Event(), {cache_folder.VARIABLE: "off"}
            ) as execution:
                from wgfsa.render.notebook import read_paper

                execution.run()
                record = read_paper(execution.notebook).record
        except (InputError, RunError) as error:
            in_file = {
                "parameters": provenance.resolved(job.parameters, job.file),
                "defaults": list(provenance.defaults(job.parameters)),
            }
            problems = _changed_parameters(stored, in_file)
            return [*problems, f"the paper can no longer be run: {error}"], ""
    faults, outcome = _judged(stored, record, tolerance)
    # The run's own record, since the notebook may set a parameter too.
    return _changed_parameters(stored, record) + faults, outcome


def _changed_parameters(stored: Stored, record: dict[str, Any]) -> list[str]:
    return [
        f"the parameter {key} was {then}, and is now {now}"
        for key, then, now in parameter_differences(stored.manifest, record)
    ]


def _judged(stored: Stored, record: dict[str, Any], tolerance: float) -> tuple[list[str], str]:
    before = stored.manifest.get("versions", {}) | {"the computer": stored.manifest.get("computer")}
    versions = differences(before, record["versions"] | {"the computer": software.computer()})
    changed = [f"{name} {then} is now {now}" for name, then, now in versions if then and now]
    if changed:
        warn([f"The software has changed: {', '.join(changed)}."])
    faults = result_differences(stored.results, record["results"], tolerance)
    if not (faults and changed):
        records = sum(map(len, stored.results.values()))
        return faults, (
            f"An uncached run gave all {records} records of results within a relative "
            f"{tolerance:g}."
        )
    verdict = agreement(stored.results, record["results"], tolerance)
    outcome = (
        "Since the software has changed, an uncached run was judged by the optimiser's tolerance "
        f"(a relative {max(tolerance, OPTIMISER_TOLERANCE):g})"
    )
    if verdict.drawn:
        outcome += f", and {verdict.drawn} estimates by {ERRORS} times their Monte Carlo error"
    if verdict.unjudged:
        outcome += (
            ". These results also differ, as other draws would make them, but state no Monte Carlo "
            f"error and were not judged: {', '.join(verdict.unjudged)}"
        )
    listed = software.REQUIREMENTS in stored.manifest.get("outputs", {})
    outcome += (
        ". For an exact check, install the versions in the report's "
        f"{software.REQUIREMENTS if listed else MANIFEST}."
    )
    return [*verdict.faults, outcome] if verdict.faults else [], outcome

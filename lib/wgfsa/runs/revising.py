"""`wgfsa revise`: keep a report as it was submitted, and start the next revision's file."""

import datetime
import re
import shutil
from collections.abc import Iterator
from pathlib import Path

from wgfsa.errors import InputError, RunError
from wgfsa.inputs.parameter_files import yaml_text
from wgfsa.inputs.reports import MANIFEST
from wgfsa.inputs.text import missing_file, shown
from wgfsa.runs import folder, replacing
from wgfsa.runs.jobs import Job, outline, revision_of
from wgfsa.runs.scaffolding import create
from wgfsa.runs.terminal import warn


def revise(file: Path) -> None:
    if not file.is_file():
        raise InputError(missing_file(file.resolve()))
    job = latest_version(outline(file))
    manifest = folder.manifest_of(job.folder)
    if manifest is None:
        raise InputError(
            f"{shown(job.file)} has no report in {shown(job.folder)} to keep as submitted. If it "
            f"was written elsewhere, move it there. Otherwise, first: wgfsa run {shown(job.file)}"
        )
    if not replacing.was_written_from(job, manifest):
        replacing.check_same_paper(job.checked())
    target, submitted = _next_file(job), job.folder.with_name(job.folder.name + replacing.SUBMITTED)
    if target.exists():
        raise InputError(
            f"{shown(target)} exists, and has no 'revises', so nothing was written. Rename it."
        )
    _keep(job.folder, submitted)
    create(Path(), {str(target): "\n".join([*_lines(job, target, submitted), ""]).encode("utf-8")})
    print(f"Kept {shown(job.folder)} as {shown(submitted)}")
    print(f"Wrote {shown(target)}")
    if changes := manifest.get("changes"):
        settings = " ".join(f"--set {change}" for change in changes)
        warn([f"The submitted paper was run with {settings}. Set the same in {shown(target)}."])
    print(f"Make your corrections, and then: wgfsa run {shown(target)}")


def first_version(job: Job) -> Path:
    """The job's file, without the number of any revision in its name."""
    if not job.parameters.revises:
        return job.file
    return job.file.with_stem(re.sub(r"-rev\d+$", "", job.file.stem))


def latest_version(job: Job) -> Job:
    """The last revision whose file lies beside the job's, or else the job itself."""
    if _next_file(job).is_file():
        later = outline(_next_file(job))
        if revision_of(later.parameters) > revision_of(job.parameters):
            return latest_version(later)
    return job


def _next_file(job: Job) -> Path:
    number = revision_of(job.parameters) + 1
    return job.file.with_name(f"{first_version(job).stem}-rev{number}.yaml")


def _keep(report: Path, submitted: Path) -> None:
    """Whole or not at all. A copy of this very report, left by an earlier attempt, will do."""
    if submitted.exists():
        if folder.manifest_of(submitted) == folder.manifest_of(report):
            return
        raise InputError(
            f"{shown(submitted)} exists, and its {MANIFEST} is not that of {shown(report)}, so "
            "nothing was written. Move away whichever was not submitted; the other must be "
            f"named {report.name}."
        )
    with folder.claimed(report):
        unfinished = folder.beside(report, "new")
        try:
            shutil.copytree(report, unfinished, symlinks=True)
            unfinished.rename(submitted)
        except OSError as error:
            shutil.rmtree(unfinished, ignore_errors=True)
            raise RunError(
                f"{shown(report)} could not be copied ({error}). Close its files, and try again."
            ) from None


def _lines(job: Job, target: Path, submitted: Path) -> Iterator[str]:
    """A revision is the same paper, so it repeats the keys that `extends` does not pass on."""
    last, number = job.parameters, revision_of(job.parameters) + 1
    if (schema := job.file.parents[1] / "schema.json").is_file():
        yield f"# yaml-language-server: $schema={yaml_text.path_from(target, schema)}"
    yield f"# Rev. {number}. Whatever is not set here is as in {job.file.name}."
    yield f"extends: {yaml_text.path_from(target, job.file)}"
    yield f"analysis: {last.analysis}"
    values = {key: getattr(last, key, None) for key in last.NOT_INHERITED}
    values["revises"] = submitted
    if last.document_number:
        first_number = re.sub(r"(?i)\s*Rev\.?\s*\d+$", "", last.document_number)
        values["document_number"] = f"{first_number} Rev. {number}"
    if last.date:
        values["date"] = datetime.date.today()
    for key, value in values.items():
        if isinstance(value, Path):
            yield f"{key}: {yaml_text.path_from(target, value)}"
        elif value is not None:
            yield f"{key}: {yaml_text.scalar(str(value))}"

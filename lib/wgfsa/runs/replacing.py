"""Whether a run may replace the report in its folder, and what goes when it does."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

from wgfsa.errors import InputError
from wgfsa.inputs.parameter_files import project
from wgfsa.inputs.text import shown
from wgfsa.paper.history import provenance
from wgfsa.paper.history.comparison import PRESENTATION, parameter_differences
from wgfsa.paper.words import listing
from wgfsa.runs.folder import manifest_of
from wgfsa.runs.jobs import Job

SUBMITTED = "-submitted"
"""Ends the name of the copy that `wgfsa revise` keeps."""
_PAPERS = ("paper.html", "paper.pdf", "paper.docx", "paper-tracked.docx")
Manifest = dict[str, Any]


def check_same_paper(job: Job) -> None:
    if reason := objection(job):
        raise InputError(reason)


def objection(job: Job) -> str:
    """Why the job must not replace the report that is in its folder, if it must not."""
    manifest = manifest_of(job.folder)
    if not manifest or "parameters" not in manifest:
        return ""
    variant = f"-{manifest['parameters'].get('variant')}"
    is_named_as_kept = re.fullmatch(rf"\d{{4}}(-.+)?{SUBMITTED}", job.folder.name)
    if is_named_as_kept and not variant.endswith(SUBMITTED):
        return (
            f"{shown(job.folder)} is the paper as it was submitted, and is kept. "
            "Choose another 'variant', or another folder with --out."
        )
    if not _is_same_subject(job, manifest) or _is_same_paper(job, manifest):
        return ""
    return (
        f"{shown(job.folder)} holds the report of another paper, {manifest['parameter_file']}, and "
        f"is kept. Give {shown(job.file)} a folder of its own: add a line such as 'variant: north' "
        "to it, or use --out. If it is meant to replace that report, move the folder away first."
    )


def _is_same_subject(job: Job, manifest: Manifest) -> bool:
    """Only `--out` leads to a report of another analysis or season, so that was asked for."""
    subject = manifest.get("analysis"), manifest.get("season")
    return subject == (job.parameters.analysis, job.parameters.season)


def was_written_from(job: Job, manifest: Manifest) -> bool:
    source = _source(job, manifest)
    return source.is_file() and source.samefile(job.file)


def _is_same_paper(job: Job, manifest: Manifest) -> bool:
    if was_written_from(job, manifest):
        return True
    assert job.reading is not None
    now = {
        "parameters": provenance.resolved(job.parameters, job.file),
        "defaults": list(provenance.defaults(job.parameters)),
    }
    changed = {key for key, _, _ in parameter_differences(manifest, now)}
    inputs = provenance.inputs(job.parameters, job.reading, job.file)
    old, new = _data(manifest["inputs"]), _data(inputs)
    if _source(job, manifest).is_file():
        # A copy of the file, as in a copy of the project, loses nothing.
        return not changed and old == new
    # The file was renamed or moved, unless this one is about something else.
    shares_data = old.keys() & new.keys() or set(old.values()) & set(new.values())
    return "region" not in changed and (bool(shares_data) or not old)


def _source(job: Job, manifest: Manifest) -> Path:
    if near := manifest.get("parameter_file_from_here"):
        return Path(job.folder / near).resolve()
    return project.base_of(job.file) / manifest["parameter_file"]


def _data(inputs: list[dict[str, Any]]) -> dict[str, str]:
    return {item["file"]: item["sha256"] for item in inputs if item["key"] not in PRESENTATION}


def what_goes(job: Job, files: Collection[str]) -> Iterator[str]:
    """What to say of the last report, as `files` are about to take its place."""
    if job.parameters.revises and not job.submitted_word_file:
        yield f"{shown(job.parameters.revises)} has no paper.docx, so no changes were tracked."
    if not (manifest := manifest_of(job.folder)):
        return
    if not _is_same_subject(job, manifest):
        yield (
            f"{shown(job.folder)} held the report of {manifest.get('analysis')} for "
            f"{manifest.get('season')}, which this one replaces."
        )
    if gone := [name for name in _PAPERS if name in manifest["outputs"] and name not in files]:
        yield (
            f"This run did not write {listing(gone, 'or')}. What the last run wrote has been "
            f"removed from {shown(job.folder)}, so that it cannot pass for the current paper. "
            "A run without --format writes every format."
        )

"""What to say of a saved copy of a paper's notebook: that it is stale, or was not used."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from wgfsa.errors import InputError
from wgfsa.inputs.parameter_files import project, yaml_text
from wgfsa.inputs.parameter_files.request import Request
from wgfsa.inputs.text import shown
from wgfsa.paper.assembly.document import MIME_TYPE
from wgfsa.paper.words import listing
from wgfsa.runs import copies, first_cell
from wgfsa.runs.folder import digest
from wgfsa.runs.jobs import Job

AS_WRITTEN = "wgfsa_review"
"""The key, in a review copy's metadata, of the digest of its cells before anyone edited them."""
_NOT_DATA = ("edits", "word_template")


def copy_of(job: Job) -> Path:
    name = f"{job.parameters.analysis}-{job.file.stem}.ipynb"
    return project.base_of(job.file) / "reviews" / name


def unused_copy(job: Job) -> Iterator[str]:
    """A warning, if the paper's review copy has edited cells and another notebook was run."""
    copy = copy_of(job)
    with suppress(InputError):
        if copy.is_file() and copy.resolve() != job.notebook:
            notebook = copies.load(copy)
            if notebook["metadata"].get(AS_WRITTEN) != copies.cells_digest(notebook):
                yield (
                    f"{shown(copy)} has edited cells, which this run did not use. To use them, add "
                    f"'notebook: {yaml_text.path_from(job.file, copy)}' to {shown(job.file)}."
                )


def stale_data(copy: Path) -> list[str]:
    """A warning, if the inputs are no longer those from which the saved notebook was run."""
    notebook = copies.load(copy)
    inputs = [item for item in _inputs(notebook) if item["key"] not in _NOT_DATA]
    injected = notebook["metadata"].get("papermill", {}).get("parameters", {})
    given = first_cell.values_set(notebook) | injected
    names = [str(given.get("parameter_file")), *(item["file"] for item in inputs)]
    places = (*copy.parents, Path.cwd(), *Path.cwd().parents)
    base = next((up for name in names for up in places if (up / name).is_file()), None)
    if base is None:
        return []  # the notebook was sent on without its project
    named, changed = _files_named(base, given), []
    for item in inputs:
        path = named.get(item["key"])
        if not (path and path.is_file()):
            path = base / item["file"]
        if path.is_file() and digest(path.read_bytes()) != item["sha256"]:
            changed.append(shown(path.resolve()))
    if not changed:
        return []
    return [
        f"The data have changed since {shown(copy)} was run ({listing(changed)}), so it shows the "
        "old results. Restart its kernel, run all cells and save."
    ]


def _inputs(notebook: copies.Notebook) -> Iterator[dict[str, Any]]:
    for cell in notebook["cells"]:
        for output in cell.get("outputs", []):
            block = output.get("data", {}).get(MIME_TYPE, {})
            if block.get("kind") == "end":
                yield from block["inputs"]


def _files_named(base: Path, given: dict[str, Any]) -> dict[str, Path]:
    """The path that each key names now, which may be a corrected copy under a new name."""
    request, changes = Request(), given.get("changes", [])
    with suppress(InputError):
        request.add_file(base / str(given.get("parameter_file")))
        for change in [changes] if isinstance(changes, str) else changes:
            request.add_change(str(change), base)
    return {
        key.removesuffix(".file"): path
        for key, path in request.paths()
        if key.partition(".")[0] not in given
    }

"""The paper within an executed notebook. A notebook that did not run cleanly has none."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat

from wgfsa.errors import InputError
from wgfsa.inputs import limits
from wgfsa.inputs.text import read_bytes, shown
from wgfsa.paper.assembly.document import BLOCK_FORMAT, MIME_TYPE, Block, assemble
from wgfsa.paper.assembly.html import to_html
from wgfsa.paper.assembly.parts import Document
from wgfsa.paper.edits.applying import Outcome, edited

NOTE_TAG = "note"
"""Marks a Markdown cell that is for the notebook's reader, and stays out of the paper."""
_RUN_AGAIN = "Restart the kernel, run all cells and save, then render it again."
_HEADING = re.compile(r"^#{1,4} +(.+?)\s*(?:\{#.*\})?$", re.MULTILINE)


@dataclass(frozen=True)
class Finished:
    document: Document
    record: Block
    """The results, parameters, inputs and versions that `Paper.finish` left."""
    edits: list[Outcome]


def open_notebook(path: Path) -> Any:
    try:
        return nbformat.reads(
            read_bytes(path, limits.TABLE_BYTES).decode("utf-8-sig"), as_version=4
        )
    except (ValueError, nbformat.ValidationError, AttributeError) as error:
        raise InputError(f"{shown(path)} is not a notebook ({error}). Restore it.") from None


def read_paper(notebook: Any) -> Finished:
    _refuse_unless_run(notebook)
    blocks = [display[MIME_TYPE] for display in _displays(notebook)]
    kinds = [block["kind"] for block in blocks]
    if kinds.count("end") != 1 or kinds.count("front") != 1:
        raise InputError(
            "The notebook holds no finished paper: it must call paper.title() and, last, "
            f"paper.finish(), once each. {_RUN_AGAIN}"
        )
    if any(block.get("format", BLOCK_FORMAT) > BLOCK_FORMAT for block in blocks):
        raise InputError("A later version of wgfsa ran this notebook. Upgrade to render it.")
    blocks, outcomes = edited(blocks)
    return Finished(assemble(blocks), blocks[kinds.index("end")], outcomes)


def show_paper(notebook: Any, document: Document | None = None) -> None:
    """Give its HTML to each block that the kernel sent without any."""
    displays = _displays(notebook)
    blocks = [display[MIME_TYPE] for display in displays]
    document = document or assemble(edited(blocks)[0], strict=False)
    for display, page in zip(displays, to_html(document.by_block, notebook=True), strict=True):
        display.setdefault("text/html", page)


def section_of(notebook: Any, index: int) -> str:
    """The title of the section that the cell at `index` belongs to."""
    for cell in reversed(notebook.cells[: index + 1]):
        is_prose = cell.cell_type == "markdown" or cell.source.startswith("%%prose")
        titles = [t for t in _HEADING.findall(cell.source) if "{{" not in t] if is_prose else []
        if titles:
            return titles[-1]
    return "Set-up"


def failure(notebook: Any) -> tuple[int, Any] | None:
    """The first cell that raised an error, and its error output."""
    for index, cell in enumerate(notebook.cells):
        for output in cell.get("outputs", []):
            if output.output_type == "error":
                return index, output
    return None


def _refuse_unless_run(notebook: Any) -> None:
    if failed := failure(notebook):
        index, error = failed
        raise InputError(
            f"The notebook failed in section '{section_of(notebook, index)}' "
            f"({error.ename}: {error.evalue}), so it is not rendered. Mend that. {_RUN_AGAIN}"
        )
    last = 0
    for index, cell in enumerate(notebook.cells):
        if cell.cell_type != "code" or not cell.source.strip():
            continue
        if cell.execution_count is None or cell.execution_count <= last:
            cause = "has not been run" if cell.execution_count is None else "was run out of order"
            raise InputError(
                f"Cell {index + 1}, in section '{section_of(notebook, index)}', {cause}, so the "
                f"paper's numbers may not agree with one another. {_RUN_AGAIN}"
            )
        last = cell.execution_count


def displays_of(cell: Any) -> list[dict[str, Any]]:
    """The data of each of its outputs that holds a block."""
    return [out.data for out in cell.get("outputs", []) if MIME_TYPE in out.get("data", {})]


def _displays(notebook: Any) -> list[dict[str, Any]]:
    """The data of each output that holds a block, and the like for Markdown; the title first."""
    bundles: list[dict[str, Any]] = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown" and NOTE_TAG not in cell.metadata.get("tags", []):
            bundles.append({MIME_TYPE: {"kind": "prose", "markdown": cell.source}})
        bundles += displays_of(cell)
    return sorted(bundles, key=lambda display: display[MIME_TYPE]["kind"] != "front")

"""`wgfsa compare`: what changed between any two reports, on the terminal and as a page."""

from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from wgfsa.errors import InputError
from wgfsa.inputs.reports import read_report
from wgfsa.inputs.text import shown
from wgfsa.paper.assembly.document import Block, assemble
from wgfsa.paper.assembly.pandoc import words_of
from wgfsa.paper.assembly.parts import Document, Prose, TablePart
from wgfsa.paper.history.changes import change_blocks
from wgfsa.paper.history.comparison import compare, result_differences
from wgfsa.paper.markup import Markup
from wgfsa.render.html import is_our_page, to_page
from wgfsa.runs.folder import beside

_TOLERANCE = 1e-9


def compare_reports(old_folder: Path, new_folder: Path, page: Path | None) -> None:
    old_folder, new_folder = old_folder.resolve(), new_folder.resolve()
    old, new = read_report(old_folder), read_report(new_folder)
    if old.analysis != new.analysis:
        raise InputError(
            f"{shown(old_folder)} is a report of {old.analysis} and {shown(new_folder)} one of "
            f"{new.analysis}. Compare two reports of one analysis."
        )
    page = page or beside(new_folder, f"changes-since-{old_folder.name}.html", hidden=False)
    if page.exists() and not is_our_page(page):
        raise InputError(f"{shown(page.resolve())} exists. Choose another name with --out.")
    front: Block = {
        "kind": "front",
        "title": f"{new.analysis}: {new_folder.name} compared with {old_folder.name}",
        "authors": [],
        "document_number": None,
        "notice": None,
        "simulated": old.simulated or new.simulated,
        "abstract": {"markdown": ""},
    }
    old_results = {
        name: rows for name, rows in old.results.items() if name not in ("tracked", "changes")
    }
    differences = result_differences(old_results, new.results, _TOLERANCE)
    listed = "\n".join(Markup("- {}.").format(line) for line in differences)
    rest = f"## All stored results\n\n{listed or 'Every stored result is the same.'}"
    document = assemble(
        [front, *change_blocks(compare(old, new)), {"kind": "prose", "markdown": rest}]
    )
    try:
        page.write_text(to_page(document), encoding="utf-8")
    except OSError as error:
        raise InputError(f"{page} cannot be written ({error.strerror}). Use --out.") from None
    _print(document, differences)
    print(f"Wrote {shown(page.resolve())}")


def _print(document: Document, others: list[str]) -> None:
    console = Console(highlight=False, markup=False, width=None if Console().is_terminal else 160)
    console.print(
        document.front.title + " (simulated data)" * document.front.simulated, style="bold"
    )
    for parts in document.by_block[1:-1]:
        for part in parts:
            if isinstance(part, Prose):
                console.print("\n" + words_of(part.blocks).strip())
            elif isinstance(part, TablePart):
                console.print(f"\nTable {part.number}. {words_of(part.caption)}")
                table = Table(box=box.SIMPLE_HEAD, show_edge=False)
                for cell, align in zip(part.head[-1].cells, part.align, strict=True):
                    side = "right" if align == "right" else "left"
                    table.add_column(words_of(cell.content), justify=side, overflow="fold")  # type: ignore[arg-type]
                for row in part.rows:
                    table.add_row(*(Text(words_of(cell.content)) for cell in row.cells))
                console.print(table)
    console.print(
        "\nStored results that differ:" if others else "\nEvery stored result is the same."
    )
    for line in others:
        console.print(f"  {line}")

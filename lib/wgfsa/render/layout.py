"""How a table fits on paper. The PDF and the Word file share one answer.

A table is set upright if it can be, then in smaller type, then on a landscape page, and as a last
resort in panels that each repeat its first column. Nothing is ever cut off.
"""

import importlib.util
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from wgfsa.paper.assembly.pandoc import node, words_of
from wgfsa.paper.assembly.parts import (
    Cell,
    Document,
    Equation,
    FigurePart,
    Front,
    Heading,
    Prose,
    References,
    Row,
    TablePart,
)

PORTRAIT_PT = 160 / 25.4 * 72
LANDSCAPE_PT = 247 / 25.4 * 72
PADDING_EM = 0.4
LEAST_DIVIDED = 0.75  # of the width of the text, for a table that holds its caption
_CHOICES = ((9, False), (8, False), (7, False), (9, True), (8, True))
_FILLS_A_TURNED_PAGE = 16  # rows; only a shorter table is set in the smallest type
_LONGEST_WORD_EM = 16  # a longer one is broken
_ROOMY_EM = 0.9
_FEWEST_ROWS = 3  # of a divided table on any page
_SHORT_GROUP = 10  # rows
_FILLS_A_PAGE = 50  # rows
_LONGEST_LEAD_IN = 1000  # letters, or about a fifth of a page
_UNIT = re.compile(r"([ckm]?m[²³]?|k?g|t|h|°C)\W*")
_LEAST_WITH_NOTES = 0.55  # of the width of the text
# Widths in em, a little over those of Times and Libertinus.
_WIDTHS = {
    **dict.fromkeys("\u202f", 0.25),
    **dict.fromkeys(" \u00a0.,:;'|iljI", 0.3),
    **dict.fromkeys("()[]-/frt", 0.36),
    **dict.fromkeys("acesz", 0.45),
    **dict.fromkeys("mw%—@MWжшщюЖШЩЮ", 0.88),
    **dict.fromkeys("+−<>=×±√", 0.6),
}


@dataclass(frozen=True)
class Panel:
    table: TablePart
    widths_pt: list[float]
    size_pt: int
    landscape: bool
    continued: bool = False

    def widened(self, share: float) -> "Panel":
        """At least this share of the width of the text."""
        extra = max(share * PORTRAIT_PT - sum(self.widths_pt), 0) / len(self.widths_pt)
        return replace(self, widths_pt=[width + extra for width in self.widths_pt])


Item = Front | Prose | Heading | Equation | FigurePart | References | Panel


def items_of(document: Document) -> list[Item]:
    """The parts, with tables as panels."""
    return [
        item
        for part in document.parts
        for item in (panels(part) if isinstance(part, TablePart) else [part])
    ]


def matplotlib_fonts() -> Path:
    """Found without the cost of importing matplotlib."""
    matplotlib = importlib.util.find_spec("matplotlib")
    assert matplotlib is not None and matplotlib.origin is not None
    return Path(matplotlib.origin).parent / "mpl-data" / "fonts"


def typeset(tree: list[Any]) -> list[Any]:
    """`tree` with curled apostrophes, and with each number tied to its unit."""
    done: list[Any] = []
    for item in tree:
        if isinstance(item, list):
            item = typeset(item)
        elif isinstance(item, dict) and isinstance(item.get("c"), list):
            item = node(item["t"], typeset(item["c"]))
        elif isinstance(item, dict) and item.get("t") == "Str":
            if "'" in item["c"] and not re.search(r"(?<!\w)'", words_of([*done, item])):
                item = node("Str", re.sub(r"(?<=[a-z])'", "’", item["c"]))  # it ends no quotation
            spaced = done[-1:] in ([node("Space")], [node("SoftBreak")])
            if spaced and _UNIT.fullmatch(item["c"]) and words_of(done[-2:-1])[-1:].isdigit():
                done[-1] = node("Str", "\u00a0")
        done.append(item)
    return done


def leads_in(items: Sequence[Item], position: int) -> bool:
    """Whether this is a paragraph that stays on the page of what it introduces."""
    match items[position : position + 2]:
        case [Prose(blocks=[{"t": "Para", "c": [{"t": "Strong"}]}]), Prose()]:
            return True  # it serves as a heading
        case [Prose(blocks=[{"t": "Para", "c": words}]), Equation()]:
            return len(words_of(words)) <= _LONGEST_LEAD_IN
        case [
            Prose(blocks=[{"t": "Para", "c": words}]),
            Prose(blocks=[{"t": "BulletList" | "OrderedList"}]),
        ]:
            return len(lead := words_of(words)) <= _LONGEST_LEAD_IN and lead.endswith(":")
    return False


def breaks(table: TablePart, *, whole_groups: bool = False) -> list[int]:
    """The rows that may start a page, so that no few are left alone and no group's name.

    `whole_groups` keeps short groups together, for a format that cannot repeat their names.
    """
    body = [n for n, row in enumerate(table.rows) if row.kind != "group"]
    names = [n for n, row in enumerate(table.rows) if row.kind == "group" and whole_groups]
    groups = [range(name + 1, end) for name, end in pairwise([*names, len(table.rows)])]
    kept = {n for group in groups if len(group) <= _SHORT_GROUP for n in group}
    starts = [n + 1 for n in body[_FEWEST_ROWS - 1 : -_FEWEST_ROWS]]
    return [n for n in starts if table.rows[n].kind != "total" and n not in kept]


def row_slices(
    starts: Sequence[int], top: float, rows: Sequence[float], foot: float
) -> list[float]:
    """A table's heights between its `breaks`, from those of its head, its rows and its notes."""
    cuts = [0, *starts, len(rows)]
    slices = [sum(rows[start:end]) for start, end in pairwise(cuts)]
    slices[0] += top
    slices[-1] += foot
    return slices


def panels(table: TablePart) -> list[Panel]:
    least, bodies, most = _column_widths(table)
    for size, landscape in _CHOICES:
        room = (LANDSCAPE_PT if landscape else PORTRAIT_PT) / size
        if size == 7 and len(table.rows) >= _FILLS_A_TURNED_PAGE:
            continue
        if sum(least) <= room * (1.03 if size == 7 else 1) or len(least) <= 2:
            # Headers wrap before the text under them does.
            between = (bodies, most) if sum(bodies) <= room else (least, bodies)
            widths = [width * size for width in _share(*between, room)]
            panel = Panel(table, widths, size, landscape)
            return [panel.widened(_LEAST_WITH_NOTES) if table.notes else panel]
    cut = max(n for n in range(2, len(least)) if n == 2 or sum(least[:n]) <= room)
    first = replace(_columns(table, range(cut)), notes=[])
    rest = _columns(table, [0, *range(cut, len(least))])
    parts = enumerate([*panels(first), *panels(rest)])
    return [replace(panel, landscape=True, continued=index > 0) for index, panel in parts]


def by_groups(item: Item) -> list[Item]:
    """A table of more than a page with its long groups as panels, whose headers can name them."""
    if not isinstance(item, Panel) or len(rows := item.table.rows) < _FILLS_A_PAGE:
        return [item]
    names = [n for n, row in enumerate(rows) if row.kind == "group"]
    long = [ends for ends in pairwise([*names, len(rows)]) if ends[1] - ends[0] > _SHORT_GROUP + 1]
    if len(long) < 2:
        return [item]
    item = item.widened(LEAST_DIVIDED)
    cuts = sorted({0, len(rows), *(end for ends in long for end in ends)})
    return [
        replace(
            item,
            table=replace(item.table, rows=rows[a:b], notes=item.table.notes * (b == len(rows))),
            continued=item.continued or a > 0,
        )
        for a, b in pairwise(cuts)
    ]


def placed(row: Row) -> Iterator[tuple[int, Cell]]:
    """Each cell of a row, with the column in which it starts."""
    column = 0
    for cell in row.cells:
        yield column, cell
        column += cell.span


def alignment(table: TablePart, row: Row, column: int) -> str:
    if row.kind == "head" and row is not table.head[-1]:
        return "center"
    return "left" if row.kind == "group" else table.align[column]


def gap_em(table: TablePart, row: Row, column: int) -> float:
    """Extra space that keeps left-aligned text off the column before it."""
    if not column or alignment(table, row, column) != "left":
        return 0
    return 0.9 if table.align[column - 1] == "right" else 0.4


def width_em(text: str) -> float:
    return sum(
        _WIDTHS.get(letter)
        or (
            1.0
            if unicodedata.east_asian_width(letter) in "WF"
            else 0.72
            if letter.isupper()
            else 0.52
        )
        for letter in text
    )


def _column_widths(table: TablePart) -> tuple[list[float], list[float], list[float]]:
    """In em: the least that each column needs, the most that its body can use, and its header."""
    least = [1.0] * len(table.align)
    bodies, most = least.copy(), least.copy()
    cells = [
        (cell.span, column, row.kind, words_of(cell.content), gap_em(table, row, column))
        for row in (*table.head, *table.rows)
        if row.kind != "group"
        for column, cell in placed(row)
    ]
    for span, column, kind, text, gap in sorted(cells):
        margins = 2 * PADDING_EM + gap + 0.15
        whole = width_em(text) * (1.06 if kind == "total" else 1) + margins
        word = max(map(width_em, re.split(" ", text))) + margins
        if kind == "head":
            # A header may take three lines before it widens its column.
            low, high = max(min(word, _LONGEST_WORD_EM), whole / 2.6), max(word, whole / 1.7)
            high = whole if whole < 9 or span > 1 else high
        elif table.align[column] == "right":
            low = high = min(whole, 2 * _LONGEST_WORD_EM)
        else:
            low, high = max(min(word, _LONGEST_WORD_EM), min(whole, 7)), whole
        high = max(low, high)
        for widths, wanted in (
            (least, low),
            (bodies, low if kind == "head" else high),
            (most, high),
        ):
            lacking = max(wanted - sum(widths[column : column + span]), 0) / span
            for position in range(column, column + span):
                widths[position] += lacking
    bodies = list(map(max, least, bodies))
    return least, bodies, list(map(max, bodies, most))


def _share(least: list[float], most: list[float], room: float) -> list[float]:
    if sum(most) <= room:
        extra = min((room - sum(most)) / len(most), _ROOMY_EM)
        return [width + extra for width in most]
    if sum(least) >= room:
        return [width * room / sum(least) for width in least]
    # Short columns get all they want first, so that only long text wraps.
    widths, spare = least.copy(), room - sum(least)
    order = sorted(range(len(most)), key=lambda column: most[column] - least[column])
    for done, column in enumerate(order):
        given = min(most[column] - least[column], spare / (len(order) - done))
        widths[column] += given
        spare -= given
    return widths


def _columns(table: TablePart, chosen: Sequence[int]) -> TablePart:
    def narrowed(row: Row) -> Row:
        cells = [
            Cell(cell.content, sum(column <= kept < column + cell.span for kept in chosen))
            for column, cell in placed(row)
        ]
        return Row(row.kind, [cell for cell in cells if cell.span])

    return replace(
        table,
        align=[table.align[column] for column in chosen],
        head=[narrowed(row) for row in table.head],
        rows=[narrowed(row) for row in table.rows],
    )

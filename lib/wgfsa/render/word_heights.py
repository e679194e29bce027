"""The room that each part will take in Word, by the widths of Times and templates/styles.xml."""

import base64
import functools
import re
import struct
from typing import Any

from wgfsa.paper.assembly.pandoc import Node, words_of
from wgfsa.paper.assembly.parts import Equation, FigurePart, Front, Heading, Prose, References, Row
from wgfsa.render.layout import (
    PADDING_EM,
    PORTRAIT_PT,
    Item,
    Panel,
    breaks,
    gap_em,
    matplotlib_fonts,
    placed,
    row_slices,
)
from wgfsa.render.pagination import Box, line_slices

DOUBT_PT = 24
_LINE_EM = 1.15
_BODY_PT = 11 * _LINE_EM * 1.08
_INSET_PT = PORTRAIT_PT - 56.7


def box(item: Item) -> Box:
    match item:
        case Front():
            return Box([_front(item)], 0, 6)
        case Prose():
            paragraphs = _paragraphs(item.blocks)
            width = PORTRAIT_PT - (0 if item.blocks[0]["t"] == "Para" else 36)
            lines = sum(_lines(words, 11, width) for words in paragraphs)
            # Symbols with indices open up their lines.
            height = (
                lines * _BODY_PT + 3 * (len(paragraphs) - 1) + str(item.blocks).count("'Math'") / 2
            )
            return Box(line_slices(height, lines, _BODY_PT), 0, 6)
        case Heading():
            height = _height(words_of(item.title), 13 if item.level == 1 else 11, _INSET_PT * 0.93)
            return Box([height], 19 - 3 * item.level, 7 - item.level)
        case Equation():
            tall = len(re.findall(r"\\(d?frac|sum|prod|int|sqrt)", item.tex))
            height = 15 if not tall else 33 if tall < 3 else 48
            return Box([13 + height * (1 + item.tex.count(r"\\"))], 6, 0)
        case FigurePart():
            across, down = struct.unpack(">II", base64.b64decode(item.png[:32])[16:24])
            caption = _height(f"Figure {item.number}. {words_of(item.caption)}", 10)
            return Box([item.width_mm / 25.4 * 72 * down / across, 4 + caption], 10, 14)
        case Panel():
            return _table(item)
        case References():
            return Box(
                [4 + _height(words_of(w), 11, PORTRAIT_PT - 15) for _, w in item.entries], 0, 0
            )


def _front(front: Front) -> float:
    names, places = front.bylines()
    height = 11 * _LINE_EM * len(front.corner) + 24 + _height(front.title, 16, PORTRAIT_PT * 0.94)
    height += 4 + _height(", ".join(name for name, _ in names), 11) if names else 0
    height += sum(_height(place, 9.5) for place, _ in places)
    height += 17 + _height(front.notice, 9, _INSET_PT) if front.notice else 0
    abstract = [6 + 1.08 * _height(words, 10, _INSET_PT) for words in _paragraphs(front.abstract)]
    return height + (28 + sum(abstract) if abstract else 0)


def _table(panel: Panel) -> Box:
    table, size = panel.table, panel.size_pt

    def height(row: Row) -> float:
        text = max(
            _height(
                words_of(cell.content),
                size,
                sum(panel.widths_pt[column : column + cell.span])
                - (2 * PADDING_EM + gap_em(table, row, column)) * size,
            )
            for column, cell in placed(row)
        )
        return text + {"head": 5, "group": 5}.get(row.kind, 2)

    words = "Continued." if panel.continued else words_of(table.caption)
    caption = _height(f"Table {table.number}. {words}", 10)
    top = caption + 6 + sum(map(height, table.head))
    notes = sum(3 + _height(words_of(note), 8.5, sum(panel.widths_pt)) for note in table.notes)
    rows = [height(row) for row in table.rows]
    return Box(row_slices(breaks(table, whole_groups=True), top, rows, notes + 4), 10, 10, top)


def _paragraphs(blocks: list[Node]) -> list[str]:
    parts: list[Any] = []
    for block in blocks:
        match block["t"]:
            case "BulletList":
                parts += block["c"]
            case "OrderedList":
                parts += block["c"][1]
            case _:
                parts.append(block)
    return [words_of(part).strip() for part in parts]


def _height(text: str, size: float, width: float = PORTRAIT_PT) -> float:
    return _lines(text, size, width) * size * _LINE_EM


def _lines(text: str, size: float, width: float) -> int:
    lines, used, widths = 1, 0.0, _widths()
    for word in re.findall(r"[^ -]*[ -]|[^ -]+", text):
        length = size * sum(widths.get(letter, 0.5) for letter in word)
        if used and used + length - size / 4 * word.endswith(" ") > width:
            lines, used = lines + 1, 0
        used += length
    return lines


@functools.cache
def _widths() -> dict[str, float]:
    """In em. Times New Roman was drawn to the widths of Times."""
    metrics = (matplotlib_fonts() / "pdfcorefonts" / "Times-Roman.afm").read_text(encoding="ascii")
    by_code = re.findall(r"^C (\d+) ; WX (\d+)", metrics, re.MULTILINE)
    letters = {chr(int(code)): int(width) / 1000 for code, width in by_code if int(code) < 127}
    return letters | {"\u00a0": 0.25, "\u202f": 0.2}

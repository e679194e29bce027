"""What calamine does not tell of an OpenDocument sheet: errors, durations and merged cells."""

import io
import itertools
import re
from datetime import timedelta
from typing import Any
from xml.etree import ElementTree
from zipfile import ZipFile

from wgfsa.inputs import limits
from wgfsa.inputs.formats.omissions import Omissions, error_text

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_OF_INTEREST = re.compile(rb":formula=|:time-value=|rows-spanned=|value-type=.error")
_ERROR = re.compile(r"#\S+[!?]|#N/A|Err:\d+")


def omissions(package: ZipFile, title: str) -> Omissions:
    content, omitted = package.read("content.xml"), Omissions()
    if not _OF_INTEREST.search(content):
        return omitted
    row, inside = 0, False
    for event, element in ElementTree.iterparse(io.BytesIO(content), ("start", "end")):
        if element.tag == f"{_TABLE}table":
            inside = event == "start" and element.get(f"{_TABLE}name") == title
        elif element.tag == f"{_TABLE}table-row" and event == "end":
            if inside:
                rows = range(row, row + _count(element, "rows-repeated"))
                _note_row(element, rows, omitted)
                row = rows.stop
            element.clear()
    return omitted


def _note_row(element: ElementTree.Element, rows: range, omitted: Omissions) -> None:
    column = 0
    for cell in element:
        columns = range(column, column + _count(cell, "columns-repeated"))
        if (value := _value(cell)) is not None:
            if len(omitted.cells) + len(rows) * len(columns) > limits.TABLE_ROWS:
                raise ValueError("a cell is repeated millions of times")
            omitted.cells.update(dict.fromkeys(itertools.product(rows, columns), value))
        if (depth := _count(cell, "rows-spanned")) > 1:
            omitted.merged.append(((rows[0], column), (rows[0] + depth - 1, column)))
        column = columns.stop


def _count(element: ElementTree.Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _value(cell: ElementTree.Element) -> Any:
    shown = "".join(text for line in cell.iterfind("{*}p") for text in line.itertext())
    formula = f"{_TABLE}formula" in cell.attrib
    if cell.get(f"{_CALC}value-type") == "error" or (formula and _ERROR.fullmatch(shown)):
        return error_text(shown)
    if formula and not len(cell) and f"{_OFFICE}value-type" not in cell.attrib:
        return "#FORMULA NOT CALCULATED"
    span = cell.get(f"{_OFFICE}time-value")
    parts = re.fullmatch(r"(-?)PT(\d+)H(\d+)M([\d.]+)S", span or "")
    if not parts:
        return None
    seconds = int(parts[2]) * 3600 + int(parts[3]) * 60 + float(parts[4])
    return timedelta(seconds=-seconds if parts[1] else seconds)

"""What calamine does not tell of an .xlsx workbook: its true size, and the cells with no value."""

import io
import posixpath
import re
from xml.etree import ElementTree
from zipfile import ZipFile

from wgfsa.errors import InputError
from wgfsa.inputs import limits
from wgfsa.inputs.formats.omissions import Omissions, error_text

_NO_VALUE = re.compile(
    rb"""t=["']e["']|(?:</(?:\w+:)?f>|<(?:\w+:)?f [^>]*/>)\s*(?!<(?:\w+:)?v>[^<]|\s)"""
)
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})([0-9]{1,7})"[^>]*(?<!/)>')


def check_size(package: ZipFile, name: str) -> None:
    """calamine fills the whole rectangle up to a sheet's furthest cell, so a stray one matters."""
    unpacked = sum(part.file_size for part in package.filelist)
    if unpacked > limits.UNPACKED_BYTES:
        raise InputError(f"{name} unpacks to {unpacked / 1e6:.0f} MB. Save less of it, as CSV.")
    for path in package.namelist():
        letters, rows = b"", 0
        for cell in _FILLED_CELL.finditer(package.read(path) if "worksheets/" in path else b""):
            letters = max(letters, cell[1].rjust(3, b"@"))
            rows = max(rows, int(cell[2]))
        if rows * _column_number(letters.decode()) > limits.SHEET_CELLS:
            raise InputError(
                f"{name} has a sheet that reaches {letters.decode().lstrip('@')}{rows}, over the "
                f"limit of {limits.SHEET_CELLS} cells. Delete any stray cells far from the table."
            )


def part(package: ZipFile, path: str) -> bytes:
    """A part of the package, whose names are the same in any case."""
    return package.read({name.lower(): name for name in package.namelist()}[path.lower()])


def related_part(package: ZipFile, workbook: str, identifier: str) -> bytes:
    links = ElementTree.fromstring(part(package, f"xl/_rels/{workbook}.rels"))
    target = {link.get("Id"): link.attrib["Target"] for link in links}[identifier]
    path = target if target.startswith("xl/") else posixpath.join("xl", target)
    return part(package, posixpath.normpath(path).lstrip("/"))


def omissions(package: ZipFile, title: str) -> Omissions:
    """Errors and uncalculated formulas. Names are matched in any namespace, strict or not."""
    sheets = ElementTree.fromstring(part(package, "xl/workbook.xml")).iterfind(".//{*}sheet")
    link = {s.get("name"): value for s in sheets for key, value in s.items() if key.endswith("}id")}
    sheet, omitted = related_part(package, "workbook.xml", link[title]), Omissions()
    if not _NO_VALUE.search(sheet):
        return omitted
    row = 0
    for _, element in ElementTree.iterparse(io.BytesIO(sheet)):
        if element.tag.rpartition("}")[2] != "row":
            continue
        row, column = int(element.get("r", row + 1)), 0
        for cell in element.iterfind("{*}c"):
            column = _column_number(cell.get("r", "").rstrip("0123456789")) or column + 1
            kind, value = cell.get("t", "n"), cell.findtext("{*}v")
            if kind == "e":
                omitted.cells[row - 1, column - 1] = error_text(value or "")
            # A formula that gives "" has been calculated, and is marked as giving text.
            elif kind == "n" and not value and cell.find("{*}f") is not None:
                omitted.cells[row - 1, column - 1] = "#FORMULA NOT CALCULATED"
        element.clear()
    return omitted


def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("@")) * 26**at for at, letter in enumerate(reversed(letters)))

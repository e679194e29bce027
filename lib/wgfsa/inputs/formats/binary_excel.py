"""The error cells of .xls and .xlsb workbooks, which calamine reads as empty.

The records are those of Microsoft's specifications [MS-XLS], [MS-XLSB] and [MS-CFB].
"""

import struct
from collections.abc import Iterator
from zipfile import ZipFile

from wgfsa.inputs.formats.omissions import Omissions
from wgfsa.inputs.formats.xlsx import part, related_part

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_OTHER_ERROR = "#VALUE!"
_FORMULA, _EOF, _BOUND_SHEET, _BOOL_ERR, _BOF = 0x06, 0x0A, 0x85, 0x205, 0x809
_ROW, _CELL_ERROR, _FORMULA_ERROR, _BUNDLE_SHEET, _MERGE = 0, 3, 11, 156, 176
_SMALL_STREAM, _SMALL_SECTOR = 4096, 64


def xls_omissions(content: bytes, position: int) -> Omissions:
    book, omitted = _workbook_stream(content), Omissions()
    starts = [data[:4] for kind, data in _xls_records(book, 0) if kind == _BOUND_SHEET]
    for kind, data in _xls_records(book, int.from_bytes(starts[position], "little")):
        if kind == _BOOL_ERR and data[7]:
            omitted.cells[struct.unpack_from("<HH", data)] = _ERRORS.get(data[6], _OTHER_ERROR)
        elif kind == _FORMULA and data[6] == 2 and data[12:14] == b"\xff\xff":
            omitted.cells[struct.unpack_from("<HH", data)] = _ERRORS.get(data[8], _OTHER_ERROR)
    return omitted


def xlsb_omissions(package: ZipFile, title: str) -> Omissions:
    links, omitted, row = {}, Omissions(), 0
    for kind, data in _xlsb_records(part(package, "xl/workbook.bin")):
        if kind == _BUNDLE_SHEET and (size := struct.unpack_from("<i", data, 8)[0]) > 0:
            end = 12 + 2 * size
            links[data[end + 4 :].decode("utf-16-le")] = data[12:end].decode("utf-16-le")
    for kind, data in _xlsb_records(related_part(package, "workbook.bin", links[title])):
        if kind == _ROW:
            (row,) = struct.unpack_from("<I", data)
        elif kind in (_CELL_ERROR, _FORMULA_ERROR):
            omitted.cells[row, struct.unpack_from("<I", data)[0]] = _ERRORS.get(
                data[8], _OTHER_ERROR
            )
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", data)
            omitted.merged.append(((top, left), (bottom, right)))
    return omitted


def _xls_records(book: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of the part that starts at `at`, without those of the charts within it."""
    depth = 0
    while at + 4 <= len(book):
        kind, size = struct.unpack_from("<HH", book, at)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth == 0:
            return
        if depth == 1:
            yield kind, book[at + 4 : at + 4 + size]
        at += 4 + size


def _xlsb_records(content: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0

    def number() -> int:
        nonlocal at
        value = 0
        for shift in range(0, 28, 7):
            value |= (content[at] & 0x7F) << shift
            at += 1
            if content[at - 1] < 0x80:
                break
        return value

    while at < len(content):
        kind, size = number(), number()
        yield kind, content[at : at + size]
        at += size


def _workbook_stream(content: bytes) -> bytes:
    """An .xls file is a small file system, in which each file is a chain of sectors."""
    size = 1 << content[30]
    sectors = content[size:]

    def numbers(data: bytes) -> list[int]:
        return list(struct.unpack_from(f"<{len(data) // 4}i", data))

    def chain(store: bytes, step: int, table: list[int], at: int) -> bytes:
        pieces: list[bytes] = []
        while at >= 0 and len(pieces) < len(table):
            pieces.append(store[at * step : (at + 1) * step])
            at = table[at]
        return b"".join(pieces)

    directory, _, _, small_table, _, more, count, *places = numbers(content[48:512])
    for _ in range(min(count, len(sectors) // size)):
        *further, more = numbers(sectors[more * size : (more + 1) * size])
        places += further
    places = [at for at in dict.fromkeys(places) if at >= 0]
    table = numbers(b"".join(sectors[at * size : (at + 1) * size] for at in places))
    listing = chain(sectors, size, table, directory)
    entries = [listing[at : at + 128] for at in range(0, len(listing), 128)]
    named = {
        e[: max(e[64] - 2, 0)].decode("utf-16-le", "replace").lower(): e for e in entries[::-1]
    }
    start, length = numbers((named.get("workbook") or named["book"])[116:124])
    if length >= _SMALL_STREAM:
        return chain(sectors, size, table, start)
    store = chain(sectors, size, table, numbers(entries[0][116:120])[0])
    return chain(store, _SMALL_SECTOR, numbers(chain(sectors, size, table, small_table)), start)

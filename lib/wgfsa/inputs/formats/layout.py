"""The rows of a text file or sheet as a grid: the table that fits, under its header."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import pandas as pd

from wgfsa.errors import InputError
from wgfsa.inputs.doubts import Warn
from wgfsa.inputs.formats.blocks import Block, Row, filled, find_blocks
from wgfsa.inputs.formats.grid import Grid, Score
from wgfsa.inputs.formats.unit_rows import is_number
from wgfsa.inputs.spelling.labels import squeezed, tidy

Table = list[Block]
"""Blocks with the same column names, as in files that were joined end to end."""


@dataclass
class Page:
    """A text file or a sheet."""

    name: str
    title: str
    """The file as the paper may name it."""
    rows: list[Row]
    separator: str | None = None
    runs: list[pd.DataFrame] = field(default_factory=list)
    """Long runs of rows that all hold numbers, by row number. They are not among `rows`."""

    def grid(self, score: Score, wanted: str | None, warn: Warn) -> Grid:
        blocks = find_blocks(self.rows, score)
        if not blocks:
            raise InputError(
                f"{self.name} is empty. It needs a row of column names, even with no data."
            )
        tables = _tables(blocks)
        at = self._choose(tables, score, wanted)
        name = f"{self.name}, block {_label(tables, at)}" if len(tables) > 1 else self.name
        if wanted is None:
            self._warn_of_others(blocks, tables, at, warn)
        ends = {block.line: following.line for block, following in pairwise(blocks)}
        parts = [self._part(block, ends.get(block.line), name) for block in tables[at]]
        if short := [line for _, lines in parts for line in lines]:
            count = "One record" if len(short) == 1 else f"{len(short)} records"
            warn(
                f"{count} in {self.title} stopped short of the last column, and the missing "
                "values were taken as unreported.",
                "Check that no separator is missing.",
                name="short_rows",
                where=f"{name}, row {short[0]}",
            )
        return _joined([grid for grid, _ in parts])

    def _choose(self, tables: Sequence[Table], score: Score, wanted: str | None) -> int:
        places = range(len(tables))
        if wanted is None:
            scores = [score(table[0].header) for table in tables]
            fits = [at for at in places if scores[at] == max(scores)]
            if len(fits) == 1 or not max(scores):
                return fits[0]
            fault = f"holds {len(tables)} tables, and {len(fits)} of them fit equally well"
        else:
            known = [(str(at + 1), squeezed(_record_type(tables[at]))) for at in places]
            fits = [at for at in places if squeezed(wanted) in known[at]]
            if len(fits) == 1:
                return fits[0]
            if len(tables) == 1:
                raise InputError(f"{self.name} holds one table. Remove 'table', or set it to null.")
            fault = f"has {'more than one' if fits else 'no'} table '{wanted}'"
        listed = [f"{_label(tables, at)} from row {tables[at][0].line}" for at in fits or places]
        raise InputError(
            f"{self.name} {fault}. Set 'table' to the number or record type of the one to read: "
            f"{', '.join(listed[:30])}."
        )

    def _warn_of_others(self, blocks: Table, tables: Sequence[Table], at: int, warn: Warn) -> None:
        """Rows that are left out as another table might be more of this one."""
        lines_read, names = {block.line for block in tables[at]}, set(tables[at][0].names)
        suspects = [b for above, b in pairwise(blocks) if b.doubtful and above.line in lines_read]
        for other, (block, *_) in enumerate(tables):
            alike = len(names & set(block.names)) >= 0.6 * len(names | set(block.names))
            if alike and block.body and _record_type(tables[other]) == _record_type(tables[at]):
                suspects.append(block)
        if suspects := [block for block in suspects if block.line not in lines_read]:
            warn(
                f"The file {self.title} holds a further table much like the one analysed, and "
                "its records were not used.",
                "If they belong together, give both the same column names. "
                f"If not, set 'table: {at + 1}' for this input.",
                name="further_table",
                where=f"{self.name}, row {suspects[0].line}",
            )

    def _part(self, block: Block, end: int | None, name: str) -> tuple[Grid, list[int]]:
        """One block's grid, and its rows that stop short."""
        headers = [tidy(str(cell)) for cell in block.header]
        body, runs = list(block.body), []
        for run in self.runs:
            if block.line < run.index[0] and (end is None or run.index[0] < end):
                if run.shape[1] == len(headers) and not (run[0] == block.header[0]).any():
                    runs.append(run)
                else:
                    rows = zip(run.index, map(tuple, run.to_numpy()), strict=True)
                    body += [(line, row) for line, row in rows if row != block.header]
        body.sort(key=lambda row: row[0])
        if not runs and _has_row_names(body, len(headers)):
            headers.insert(0, "")
        width = len(headers)
        advice = f"Quote text that holds '{self.separator}'."
        faults = {
            line: f"{len(row)} cells under {width} column names. {advice}"
            for line, row in body
            if len(row) > width and filled(row[width:])
        }
        named = max((position for position, text in enumerate(headers, 1) if text), default=0)
        kept = [(line, row) for line, row in body if line not in faults]
        cells = pd.DataFrame(
            [row if len(row) == width else [*row, *[""] * width][:width] for _, row in kept],
            index=[line for line, _ in kept],
            columns=range(width),
            dtype=object,
        )
        if runs:
            cells = pd.concat([cells.astype(runs[0].dtypes), *runs]).sort_index()
        grid = Grid(name, headers, cells, self.separator, list(faults.items()), block.units)
        return grid, [line for line, row in body if len(row) < named]


def _tables(blocks: Sequence[Block]) -> list[Table]:
    tables: dict[tuple[str, ...], Table] = {}
    for block in blocks:
        names = block.names
        # Columns in another order can be matched up only if no two have one name.
        key = sorted(names) if len(set(names)) == len(names) else names
        tables.setdefault(tuple(key), []).append(block)
    return list(tables.values())


def _record_type(table: Table) -> str:
    """The code with which every row of a table starts, such as DATRAS's HH, HL or CA."""
    starts = {row[0] for block in table for _, row in block.body}
    if len(starts) != 1 or is_number(start := starts.pop()):
        return ""
    return tidy(start) if re.search("record|type|table", squeezed(str(table[0].header[0]))) else ""


def _label(tables: Sequence[Table], at: int) -> str:
    record = _record_type(tables[at])
    return f"{at + 1} ({record})" if record else str(at + 1)


def _joined(parts: Sequence[Grid]) -> Grid:
    """The blocks of one table, in the columns of the first."""
    whole, *rest = parts
    names, frames = [squeezed(header) for header in whole.headers], [whole.cells]
    for part in rest:
        part_headers = [squeezed(header) for header in part.headers]
        same = all(ours == theirs for ours, theirs in zip(names, part_headers, strict=False))
        places = {
            at: at if same else names.index(name)
            for at, name in enumerate(part_headers)
            if (at < len(names) if same else name in names)
        }
        units = {places[at]: unit for at, unit in part.units.items() if at in places}
        if units and units != whole.units and len(part.cells):
            raise InputError(
                f"{whole.name}, row {part.cells.index[0]}: the units above this row are not those "
                "of the first rows. Use the same units throughout."
            )
        cells = part.cells[list(places)].rename(columns=places)
        frames.append(cells.reindex(columns=whole.cells.columns, fill_value=""))
        whole.faults += part.faults
    if rest:
        whole.cells = pd.concat([frame for frame in frames if len(frame)] or frames)
    return whole


def _has_row_names(body: list[Row], width: int) -> bool:
    """R's write.table starts each row with its number, and gives that column no name."""
    return (
        all(len(row) == width + 1 and str(row[0]).isdecimal() for _, row in body)
        and any(row[-1] != "" for _, row in body)
        and len({row[0] for _, row in body}) == len(body)
    )

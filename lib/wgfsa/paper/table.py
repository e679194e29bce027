"""A table: a data frame at full precision, and how each of its columns is printed."""

import math
import numbers as number_types
import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, Literal

import numpy as np
import pandas as pd

from wgfsa.paper import numbers
from wgfsa.paper.markup import Markup, plain, printable

MISSING = "–"
TOTAL = "total"
_LOW_MARK = re.compile(r"[A-Za-z\d†‡§¶][A-Za-z\d†‡§¶,*]{0,4}", re.ASCII)
"""A mark that is not drawn raised already, as an asterisk is."""
_YEARS = range(1800, 2300)
_NAMES_A_YEAR = re.compile(r"(?<!per[ _])(season|year|cohort)|^yr$", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Mark:
    """A footnote: the sign that some rows of a column carry, and what it means."""

    sign: str
    rows: Any
    """The key of a column that is true on those rows, or a truth value for each row in order."""
    meaning: str

    def is_on(self, frame: pd.DataFrame) -> np.ndarray:
        truths = frame[self.rows] if isinstance(self.rows, Hashable) else pd.Series(self.rows)
        return truths.astype("boolean").to_numpy(dtype=bool, na_value=False)


@dataclass(frozen=True)
class Column:
    """One printed column. Headers and cells are text as typed, unless they are `Markup`."""

    key: Any
    header: str
    digits: int | None = None
    """Decimals to print. With none, whole numbers print whole and others to three figures."""
    under: str | tuple[str, ...] = ()
    """Spanning headers above it, outermost first; neighbours with the same one share it."""
    interval: tuple[Any, Any] | None = None
    """The keys of a lower and an upper limit, printed in brackets."""
    bracket: Any = None
    """The key of a count to print in brackets."""
    mark: Any = None
    """The key of a sign, such as †, to print after the value.

    The six papers give a `Mark` in its place, or a list of them of which a row takes the first.
    """
    style: Callable[[Any], str] | None = None
    """Prints a value in place of the usual way."""
    text: Any = None
    """The key of a column that holds each value ready printed, where rows differ in digits."""
    missing: str = MISSING
    align: Literal["left", "right", "center"] | None = None
    shown: bool | Literal["if filled"] = True
    """Whether the table has this column: always, never, or if any row has a value in it."""

    @property
    def spans(self) -> tuple[str, ...]:
        return (self.under,) if isinstance(self.under, str) else self.under

    def printed(self, row: Mapping[Any, Any], unmarked: str = "\u2007") -> str:
        """The cell. `unmarked` is a space as wide as the marks, to keep the numbers in line."""
        value = row[self.key]
        text = (
            self.missing
            if is_absent(value)
            else self._value(value if self.text is None else row[self.text])
        )
        if self.interval and not any(is_absent(row[key]) for key in (self.key, *self.interval)):
            lower, upper = (row[key] for key in self.interval)
            if self.digits is None or self.style:
                text += f" ({self._value(lower)}–{self._value(upper)})"
            else:
                text += f" ({numbers.span(lower, upper, self.digits)})"
        if self.bracket is not None and not is_absent(row[self.bracket]):
            text += f" ({numbers.number(row[self.bracket])})"
        if self.mark is not None:
            sign = unmarked if is_absent(row[self.mark]) else _raised(row[self.mark] or unmarked)
            text += sign
        return text

    def _value(self, value: Any) -> str:
        if self.style:
            return self.style(value)
        if isinstance(value, bool | np.bool_):
            return "Yes" if value else "No"
        if isinstance(value, date):
            return numbers.day(value, short=True).replace(" ", "\u00a0")
        if not isinstance(value, number_types.Real):
            return value if isinstance(value, str) else str(value)
        if self.digits is None and not isinstance(value, number_types.Integral):
            return numbers.significant(float(value))
        return numbers.number(float(value), self.digits or 0)

    def exported(self) -> list[tuple[str, Any]]:
        """The name and key of each spreadsheet column that this one becomes."""
        name = ": ".join(plain(part) for part in (*self.spans, self.header) if part)
        extras = zip(("lower", "upper"), self.interval or (), strict=False)
        return [
            (name or str(self.key), self.key),
            *((f"{name}: {limit}", key) for limit, key in extras),
            *([(f"{name}: n", self.bracket)] if self.bracket is not None else []),
            *([(f"{name}: note", self.mark)] if self.mark is not None else []),
        ]


def season_column(
    label: Callable[[int], str], key: str = "season", header: str = "Season"
) -> Column:
    """Years printed as seasons. A word among them, such as Total, is printed as it is."""
    return Column(
        key, header, style=lambda y: y if isinstance(y, str) else label(int(y)), align="left"
    )


@dataclass(frozen=True)
class Table:
    frame: pd.DataFrame
    columns: Sequence[Column] = ()
    """By default every column of the frame, under its own name."""
    groups: Column | None = None
    """A column whose value heads each run of rows, in place of being repeated on them."""
    totals: Any = None
    """The key of a column that is true on rows of totals."""
    notes: Sequence[str] = ()
    """Printed under the table; an empty one is skipped."""
    signs: Mapping[str, str] = field(default_factory=dict)
    """The meaning of each mark, and of the dash. Only those that occur are explained."""

    def __post_init__(self) -> None:
        shown = [
            column
            for column in self.columns
            if (
                self.frame[column.key].notna().any()
                if column.shown == "if filled"
                else column.shown
            )
        ]
        object.__setattr__(self, "columns", shown)

    def _with_signs(self) -> tuple[list[dict[Any, Any]], list[Column], dict[str, str]]:
        """The rows, columns and meanings, with each `Mark` written out as a column of signs."""
        records = self.frame.to_dict("records")
        columns = list(self.columns) or [_plain_column(self.frame, key) for key in self.frame]
        meanings: dict[str, str] = {}
        for position, column in enumerate(columns):
            marks = [column.mark] if isinstance(column.mark, Mark) else column.mark
            if isinstance(marks, list):
                key = (Mark, position)
                signs = np.select([m.is_on(self.frame) for m in marks], [m.sign for m in marks], "")
                for record, sign in zip(records, signs, strict=True):
                    record[key] = str(sign)
                columns[position] = replace(column, mark=key)
                meanings |= {mark.sign: mark.meaning for mark in marks}
        return records, columns, meanings | dict(self.signs)

    def _repr_html_(self) -> str:
        from wgfsa.paper.assembly.document import assemble
        from wgfsa.paper.assembly.html import table_html

        block = {"kind": "table", "label": "", "caption": ""} | self.block()
        return table_html(assemble([block], strict=False).tables[0])

    def block(self) -> dict[str, Any]:
        """The table as a notebook stores it: printed cells, and the values behind them."""
        records, columns, meanings = self._with_signs()
        marks = [{r[c.mark] for r in records if c.mark is not None} - {""} for c in columns]
        marks = [{sign for sign in used if not is_absent(sign)} for used in marks]
        columns = [
            c if used else replace(c, mark=None) for c, used in zip(columns, marks, strict=True)
        ]
        spaces = ["\u00a0" if any(map(_LOW_MARK.fullmatch, used)) else "\u2007" for used in marks]
        used = "".join(set().union(*marks)) + "".join(
            column.missing for column in columns if any(is_absent(r[column.key]) for r in records)
        )
        explained = [
            Markup("{} {}").format(_raised(sign), meaning)
            for sign, meaning in meanings.items()
            if sign in used
        ]
        rows: list[dict[str, Any]] = []
        heading = None
        for record in records:
            if self.groups and (group := self.groups.printed(record)) != heading:
                heading = group
                rows.append({"kind": "group", "cells": [stored(group)]})
            is_total = self.totals is not None and record[self.totals] is True
            cells = [stored(c.printed(record, s)) for c, s in zip(columns, spaces, strict=True)]
            rows.append({"kind": "total" if is_total else "body", "cells": cells})
        leading = [self.groups] if self.groups else []
        exported = [pair for column in (*leading, *columns) for pair in column.exported()]
        return {
            "align": [column.align or _alignment(column, records) for column in columns],
            "head": _head(columns),
            "rows": rows,
            "notes": [stored(note) for note in (*self.notes, *explained) if note],
            "data": {
                "columns": [printable(name) for name, _ in exported],
                "rows": [[json_value(record[key]) for _, key in exported] for record in records],
            },
        }


def with_totals(
    body: pd.DataFrame, totals: pd.DataFrame | Mapping[Any, Any], by: str | None = None
) -> pd.DataFrame:
    """`body` and then the row or rows of `totals`, which are true in the column `TOTAL`.

    With `by`, the rows are put in the order of that column, and each total follows its group.
    """
    last = totals if isinstance(totals, pd.DataFrame) else pd.DataFrame([totals])
    parts = [body.assign(**{TOTAL: False}), last.assign(**{TOTAL: True})]
    frame = pd.concat(parts, ignore_index=True)
    return frame.sort_values([by, TOTAL], kind="stable", ignore_index=True) if by else frame


def is_absent(value: Any) -> bool:
    if isinstance(value, float):
        return not math.isfinite(value)
    return value is None or value is pd.NaT or value is pd.NA


def json_value(value: Any) -> Any:
    """A value as strict JSON holds it, at full precision."""
    if isinstance(value, np.generic):
        value = value.item()
    if is_absent(value):
        return None
    if isinstance(value, date):
        return f"{value.year:04d}-{value.month:02d}-{value.day:02d}"
    if isinstance(value, bool | int | float):
        return value
    return printable(plain(value if isinstance(value, str) else str(value)))


def stored(text: str) -> str | dict[str, str]:
    """Text as a notebook stores it, with Markdown marked as such."""
    return {"markdown": str(text)} if isinstance(text, Markup) else printable(text)


def _plain_column(frame: pd.DataFrame, key: Any) -> Column:
    """A column under its own name. Years are known by that name and by their values."""
    values = [value for value in frame[key] if not is_absent(value) and not isinstance(value, str)]
    are_years = all(isinstance(value, number_types.Real) and value in _YEARS for value in values)
    if are_years and values and _NAMES_A_YEAR.search(str(key)):
        return Column(key, str(key), style=lambda year: str(year).removesuffix(".0"))
    return Column(key, str(key))


def _raised(sign: str) -> str:
    return Markup("^{}^").format(sign) if _LOW_MARK.fullmatch(sign) else sign


def _alignment(column: Column, records: Sequence[Mapping[Any, Any]]) -> str:
    values = [record[column.key] for record in records if not is_absent(record[column.key])]
    numeric = any(
        isinstance(v, number_types.Real | date) and not isinstance(v, bool) for v in values
    )
    return "right" if numeric or not values else "left"


def _head(columns: Sequence[Column]) -> list[list[dict[str, Any]]]:
    """Rows of header cells. Spanning headers sit directly on the headers that they span."""
    depth = max(len(column.spans) for column in columns)
    paths = [("",) * (depth - len(column.spans)) + column.spans for column in columns]
    head = []
    for level in range(depth):
        row: list[dict[str, Any]] = []
        for position, path in enumerate(paths):
            if position and path[level] and path[: level + 1] == paths[position - 1][: level + 1]:
                row[-1]["span"] += 1
            else:
                row.append({"text": stored(path[level]), "span": 1})
        head.append(row)
    return [*head, [{"text": stored(column.header), "span": 1} for column in columns]]

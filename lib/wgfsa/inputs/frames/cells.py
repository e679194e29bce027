"""Columns of raw cells to typed values. Each distinct cell is read only once."""

import contextlib
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, time, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wgfsa.inputs.fields import Field
from wgfsa.inputs.spelling.dates import date_readings, parse_season
from wgfsa.inputs.spelling.labels import SPREADSHEET_ERROR, area_label, is_missing, squeezed, tidy
from wgfsa.inputs.spelling.numerals import duration_hours, number_readings, quoted
from wgfsa.inputs.spelling.units import conversions

_PLAIN_LINES = re.compile(r"(?:(?:-?[0-9]{1,15}(?:\.[0-9]+)?(?:e[+-]?[0-9]{1,2})?|NA)?\n)*+")
_DECIMAL_POINT = re.compile(r"\.(?![0-9]{3}\n)|(?m:^-?0\.)|[0-9]{4}\.")


class AmbiguousError(ValueError):
    """A cell with two readings. One key settles the whole column, so it is reported once."""


@dataclass(frozen=True)
class Habits:
    """How the file as a whole writes numbers and dates, where that is known."""

    decimal: str | None
    decimal_is_set: bool
    date_orders: frozenset[str]
    separator: str | None


class _Plain(NamedTuple):
    values: np.ndarray
    shows_point: bool


def _plain_numbers(cells: pd.Index) -> _Plain | None:
    """The cells at once, if they are numbers that no habit of the file could change."""
    if cells.dtype in ("float64", "int64", "Int32", "Int64", "Float64"):
        values = cells.to_numpy(dtype=float, na_value=np.nan)
        # R's NA is a NaN that makes any arithmetic warn.
        return _Plain(np.where(np.isnan(values), np.nan, values), False)
    try:
        text = "\n".join([*cells, ""])
        if not _PLAIN_LINES.fullmatch(text) or text.count("\n") != len(cells):
            return None
    except TypeError:  # a workbook's mixture of numbers and text
        return None
    # 1.234 alone could be over a thousand; 1.23 and 0.234 could not.
    shows_point = _DECIMAL_POINT.search(text) is not None
    if "." in text and not shows_point:
        return None
    return _Plain(
        np.array([float(c) if c not in ("", "NA") else np.nan for c in cells]), shows_point
    )


def distinct_cells(cells: pd.Series) -> tuple[np.ndarray, pd.Index]:
    """The distinct cells, and for each row the position of its own among them."""
    try:
        return pd.factorize(cells, use_na_sentinel=False)
    except TypeError:  # a column of lists
        return pd.factorize(cells.map(str), use_na_sentinel=False)


class RawColumn:
    def __init__(self, field: Field, cells: pd.Series, factor: float) -> None:
        self.field = field
        self.factor = factor
        self.rows = cells.index
        self.codes, self.distinct = distinct_cells(cells)
        self.plain = _plain_numbers(self.distinct) if field.numeric else None
        self.unread: dict[str, None] = {}
        """The text of each distinct cell that `read` found bad."""
        self.ambiguous = False

    @cached_property
    def cells(self) -> list[Any]:
        return [cleaned(cell) for cell in self.distinct]

    @cached_property
    def readings(self) -> dict[str, Mapping[str, Any]]:
        if not (self.field.numeric or self.field.kind == "date"):
            return {}
        reader = date_readings if self.field.kind == "date" else number_readings
        return {cell: reader(cell) for cell in self.cells if isinstance(cell, str)}

    def evidence(self) -> Counter[str]:
        """How many cells can be read with only one decimal mark, or only one order of dates."""
        if self.plain:
            return Counter(["point"] if self.plain.shows_point else [])
        options = ([key for key in by_form if key != "ymd"] for by_form in self.readings.values())
        return Counter(keys[0] for keys in options if len(keys) == 1 and keys[0] != "any")

    def read(self, habits: Habits) -> tuple[pd.Series, list[tuple[int, str]]]:
        """The typed column, with bad cells left empty, and each bad cell's row and cause."""
        field = self.field
        if self.plain and not (habits.decimal_is_set and habits.decimal == "comma"):
            # Most columns are plain numbers, and all is well if their extremes are.
            with contextlib.suppress(ValueError):
                numbers = self._all_within_bounds(self.plain.values * self.factor)
                return pd.Series(numbers[self.codes], index=self.rows), []
        convert = self._converter(habits)
        values: list[Any] = []
        causes: dict[int, str] = {}
        ambiguous: tuple[int, str] | None = None
        for code, cell in enumerate(self.cells):
            value = None
            try:
                if isinstance(cell, str) and SPREADSHEET_ERROR.fullmatch(cell):
                    causes[code] = f"the spreadsheet has {cell} here. Mend it there, and save."
                elif cell is not None:
                    value = convert(cell)
                elif not field.may_be_empty:
                    causes[code] = "the cell is empty. Fill it in, or leave out the row."
                    self.unread[""] = None
            except AmbiguousError as error:
                ambiguous = ambiguous or (self.rows[np.argmax(self.codes == code)], str(error))
            except ValueError as error:
                causes[code] = f"{error} {field.hint}".strip()
                self.unread[as_text(cell)] = None
            values.append(value)
        bad = np.flatnonzero(np.isin(self.codes, list(causes)))
        faults = [(self.rows[position], causes[self.codes[position]]) for position in bad]
        if field.kind in ("label", "area"):
            values = _one_spelling(values, np.bincount(self.codes, minlength=len(values)))
        typed = np.array(values, dtype=dtype_of(field))[self.codes]
        column = pd.Series(typed, index=self.rows, dtype=dtype_of(field))
        self.ambiguous = ambiguous is not None
        return column, faults + ([ambiguous] if ambiguous else [])

    def _converter(self, habits: Habits) -> Callable[[Any], Any]:
        kind = self.field.kind
        if self.field.numeric:
            mark = self._decimal_mark(habits)
            return lambda cell: self._measure(cell, mark)
        if kind == "date":
            return lambda cell: self._date(cell, habits.date_orders)
        if kind == "season":
            return lambda cell: parse_season(as_text(cell))
        if kind == "choice":
            return self._choice
        # A program that held whole-number labels as floats writes them as 1.0, 2.0.
        floats = all(cell.endswith(".0") for cell in self.cells if isinstance(cell, str))
        label = (lambda cell: as_text(cell).removesuffix(".0")) if floats else as_text
        return (lambda cell: area_label(label(cell))) if kind == "area" else label

    def _decimal_mark(self, habits: Habits) -> str | None:
        if habits.decimal_is_set:
            return habits.decimal
        if marks_seen := self.evidence():
            return marks_seen.most_common(1)[0][0]
        if habits.decimal:
            return habits.decimal
        unsure = [text for text, by_mark in self.readings.items() if len(set(by_mark.values())) > 1]
        commas = any("," in text for text in unsure)
        if (self.field.kind == "count" or self.field.whole) and self.factor == 1:
            # A count has no decimals, so 1,234 is over a thousand; 6,000 in Europe may be six.
            round_only = all(text.endswith("000") for text in unsure)
            return "point" if commas and not (round_only and habits.separator == ";") else None
        if self.field.kind == "longitude" or (self.field.maximum or np.inf) < 1000:
            return "comma" if commas else "point"
        return None if commas or habits.separator == ";" else "point"

    def _measure(self, cell: Any, mark: str | None) -> float:
        """The cell in our own unit. A duration states its own, whatever the header says."""
        per_hour = conversions(self.field.own_unit).get("hours")
        if isinstance(cell, timedelta):
            per_day = conversions(self.field.own_unit).get("days")
            if per_day is None:
                raise ValueError(f"'{cell}' is a duration. Give a number.")
            return self._within_bounds(cell / timedelta(days=1) * per_day)
        hours = duration_hours(cell) if per_hour and isinstance(cell, str) else None
        if per_hour and hours is not None:
            if cell.count(":") == 1 and self.factor < per_hour:
                raise ValueError(
                    f"'{cell}' could be hours and minutes, or minutes and seconds. If it is hours, "
                    f"set 'units: {{{self.field.name}: hours}}'."
                )
            return self._within_bounds(hours * per_hour)
        number = self._number(cell, mark)
        return self._within_bounds(number * self.factor, number)

    def _number(self, cell: Any, mark: str | None) -> float:
        if isinstance(cell, float) and np.isfinite(cell):
            return cell
        by_mark = self.readings.get(cell)
        if not by_mark:
            raise ValueError(f"'{as_text(cell)}' is not a number. Give the number alone.")
        if mark is not None and mark in by_mark:
            return by_mark[mark]
        if mark is not None:
            raise ValueError(f"'{cell}' does not use the decimal {mark}. Use one mark throughout.")
        if len(set(by_mark.values())) > 1:
            low, high = sorted(by_mark.values(), key=abs)
            raise AmbiguousError(
                f"'{cell}' could be {quoted(low)} or {quoted(high)}. "
                "Set 'decimal: point' or 'decimal: comma' for this input."
            )
        return next(iter(by_mark.values()))

    def _within_bounds(self, value: float, as_given: float | None = None) -> float:
        field = self.field
        minimum, maximum = field.minimum, field.maximum
        shown = quoted(value)
        if as_given is not None and as_given != value:
            unit = f" {field.own_unit}" if conversions(field.own_unit) else ""
            shown = f"{quoted(as_given)} (read as {shown}{unit})"
        if field.kind == "longitude":
            minimum, maximum = -180, 360
        if field.kind == "count":
            minimum = minimum or 0
            if abs(value - round(value)) > 1e-6:
                raise ValueError(f"{shown} is not a whole number.")
            value = float(round(value))
        if minimum is not None and value < minimum:
            raise ValueError(f"{shown} is too low. It must be {quoted(minimum)} or more.")
        if field.above is not None and value <= field.above:
            raise ValueError(f"{shown} is too low. It must be above {quoted(field.above)}.")
        if maximum is not None and value > maximum:
            raise ValueError(f"{shown} is too high. It must be {quoted(maximum)} or less.")
        if abs(value) > 1e15:
            raise ValueError(f"{shown} is too large to be real. Correct it.")
        return value - 360 if field.kind == "longitude" and value > 180 else value

    def _all_within_bounds(self, values: np.ndarray) -> np.ndarray:
        field, known = self.field, values[~np.isnan(values)]
        empty = len(known) < len(values) and not field.may_be_empty
        if empty or (field.kind == "count" and (known % 1).any()):
            raise ValueError("some cell is at fault")
        for extreme in (known.min(), known.max()) if len(known) else ():
            self._within_bounds(extreme)
        return np.where(values > 180, values - 360, values) if field.kind == "longitude" else values

    def _date(self, cell: Any, orders: frozenset[str]) -> date:
        if isinstance(cell, date):
            return cell
        by_order = self.readings[cell] if isinstance(cell, str) else date_readings(as_text(cell))
        dates = sorted(
            {day for order, day in by_order.items() if order in orders or order == "any"}
        )
        if len(dates) > 1:
            raise AmbiguousError(
                f"'{cell}' could be {dates[0]:%d %B %Y} or {dates[1]:%d %B %Y}. "
                "Set 'date_order: dmy' or 'date_order: mdy' for this input."
            )
        if not dates:
            cause = (
                "has day and month in another order than the rest" if by_order else "is not a date"
            )
            raise ValueError(f"'{as_text(cell)}' {cause}. Write it as year-month-day: 2025-06-03.")
        return dates[0]

    def _choice(self, cell: Any) -> str:
        word = squeezed(as_text(cell))
        for choice, spellings in self.field.choices.items():
            if word in map(squeezed, (choice, *spellings)):
                return choice
        raise ValueError(f"'{as_text(cell)}' is not known. Use {' or '.join(self.field.choices)}.")


def habits_of(
    columns: Iterable[RawColumn], decimal: str | None, date_order: str | None, separator: str | None
) -> Habits:
    seen: Counter[str] = sum((column.evidence() for column in columns), Counter())
    marks = [mark for mark in ("point", "comma") if seen[mark]]
    commoner = max(("dmy", "mdy"), key=lambda order: seen[order])
    orders = {date_order} if date_order else {commoner} if seen[commoner] else {"dmy", "mdy"}
    shown_mark = marks[0] if len(marks) == 1 else None
    return Habits(decimal or shown_mark, decimal is not None, frozenset(orders), separator)


def dtype_of(field: Field) -> str:
    if field.kind == "date":
        return "datetime64[s]"
    return "float64" if field.numeric or field.kind == "season" else "object"


def cleaned(cell: Any) -> str | float | date | timedelta | None:
    """A cell as one of a few types, and None if it is empty."""
    if type(cell) is float or (type(cell) is int and abs(cell) <= 2**53):
        return float(cell) if cell == cell else None  # the commonest, so it is spared the rest
    if isinstance(cell, bytes):
        cell = cell.decode("utf-8", errors="replace")
    if not isinstance(cell, str):
        if pd.isna(cell):
            return None
        if isinstance(cell, date):
            return date(cell.year, cell.month, cell.day)
        if isinstance(cell, timedelta | np.timedelta64):
            return pd.Timedelta(cell).to_pytimedelta()
        if isinstance(cell, time):
            return cell.isoformat()
        if isinstance(cell, int | np.integer) and abs(int(cell)) > 2**53:
            return str(cell)  # an id, which a float would round
        if isinstance(cell, int | float | np.number | Decimal) and not isinstance(cell, bool):
            # Through text, so that a 32-bit 0.1 is 0.1.
            return float(str(cell)) if isinstance(cell, np.float32) else float(cell)
    text = tidy(str(cell))
    # ="007" is how a CSV file tells Excel to keep text as it is.
    text = text[2:-1] if text.startswith('="') and text.endswith('"') else text
    text = (
        text[1:] if text[:2] in ("'=", "'+", "'-", "'@") else text
    )  # as our own CSV files have it
    return None if is_missing(text) else text


def as_text(cell: Any) -> str:
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() and abs(cell) < 1e17 else f"{cell:.15g}"
    return str(cell)


def _one_spelling(labels: list[str | None], counts: Iterable[int]) -> list[str | None]:
    """Labels that differ only in case take their commonest spelling."""
    used: Counter[str] = Counter()
    for label, count in zip(labels, counts, strict=True):
        if label is not None:
            used[label] += count
    best = {label.casefold(): label for label in sorted(used, key=lambda text: (used[text], text))}
    return [label and best[label.casefold()] for label in labels]

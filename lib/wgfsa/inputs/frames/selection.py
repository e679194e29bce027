"""The values that a parameter file names: rows to keep, codes for no value, and other codes."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from wgfsa.errors import InputError, suggestion
from wgfsa.inputs.fields import Field
from wgfsa.inputs.frames.accounts import Account
from wgfsa.inputs.frames.cells import as_text, cleaned, distinct_cells
from wgfsa.inputs.frames.headers import Columns
from wgfsa.inputs.keys import EVERY_COLUMN
from wgfsa.inputs.spelling.dates import date_readings, parse_season
from wgfsa.inputs.spelling.labels import area_label, natural, squeezed
from wgfsa.inputs.spelling.numerals import number_readings

# Not 43E5, which is an ICES rectangle, nor an id too long for a float.
_NO_NUMBER = re.compile(r"\d+[eE]\d+|.*\d{16}.*")


def matching(cells: pd.Series, values: Iterable[str], field: Field | None = None) -> np.ndarray:
    """Which cells are one of `values`: whatever their case or spacing, and as numbers if both are.

    With a `field`, two spellings of one of its values match too, as F and female do.
    """
    wanted = set().union(*(_meanings(value, field) for value in values))
    codes, distinct = distinct_cells(cells)
    return np.array([bool(_meanings(cell, field) & wanted) for cell in distinct], dtype=bool)[codes]


def _meanings(cell: Any, field: Field | None) -> set[Any]:
    cell = cleaned(cell)
    if cell is None:
        return {""}
    text = as_text(cell)
    meanings: set[Any] = {"".join(text.casefold().split())}
    if not _NO_NUMBER.fullmatch(text):
        readings = number_readings(text)
        meanings |= {readings["point"]} if "point" in readings else set(readings.values())
    match field and field.kind:
        case "choice" if field:
            spellings = {
                name: map(squeezed, (name, *aliases)) for name, aliases in field.choices.items()
            }
            meanings |= {name for name, aliases in spellings.items() if squeezed(text) in aliases}
        case "area":
            meanings.add(area_label(text).casefold())
        case "season":
            with suppress(ValueError):
                meanings.add(float(parse_season(text)))
        case "date":
            meanings |= {day for order, day in date_readings(text).items() if order == "any"}
    return meanings


class Recoding:
    """A source's `missing` and `codes`, by the position of each column."""

    def __init__(self, columns: Columns) -> None:
        source = columns.source
        self._everywhere = source.missing.get(EVERY_COLUMN, [])
        self._missing = _by_position(columns, source.missing, "missing")
        self._codes = _by_position(columns, source.codes, "codes")

    def apply(self, cells: pd.Series, at: int, field: Field | None) -> tuple[pd.Series, int]:
        """The cells with their codes replaced, and how many were codes for no value."""
        missing, codes = [*self._everywhere, *self._missing.get(at, [])], self._codes.get(at, {})
        if not missing and not codes:
            return cells, 0
        # A code of the column's own wins over one for every column.
        empty = matching(cells, missing) & ~matching(cells, [*codes, ""])
        if not codes and pd.api.types.is_float_dtype(cells):
            return cells.mask(empty), int(empty.sum())
        recoded = cells.to_numpy(dtype=object, copy=True)
        recoded[empty] = ""
        for theirs, ours in codes.items():
            recoded[matching(cells, [theirs])] = as_cell(ours, field)
        return pd.Series(recoded, cells.index, dtype=object), int(empty.sum())


def as_cell(text: str, field: Field | None) -> str | float:
    """A value from the parameter file, whose decimal mark is a point whatever the table's is."""
    numeric = field is None or field.numeric
    return number_readings(text).get("point", text) if numeric else text


def chosen_rows(
    columns: Columns,
    cells: pd.DataFrame,
    recoding: Recoding,
    account: Account,
    remind: Callable[[str], None],
) -> pd.DataFrame:
    """The rows that every column of `where` keeps, and no column of `where_not` leaves out."""
    grid, kept = columns.grid, np.ones(len(cells), dtype=bool)
    for key in ("where", "where_not"):
        for at, values in _by_position(columns, getattr(columns.source, key), key).items():
            field, header = columns.field_at(at), grid.headers[at]
            forms = (cells[at], recoding.apply(cells[at], at, field)[0])
            listed_rows = {
                value: matching(forms[0], [value], field)
                | (forms[1] is not forms[0] and matching(forms[1], [value], field))
                for value in values
            }
            keeps = np.any(list(listed_rows.values()), axis=0) == (key == "where")
            if len(cells) and not (kept & keeps).any():
                raise InputError(
                    f"{grid.name}: '{key}' keeps no row once it comes to {header}. "
                    + _held(cells[at][kept], values[0] if key == "where" else "")
                )
            for value in (
                value for value, rows in listed_rows.items() if len(cells) and not rows.any()
            ):
                held = _held(cells[at], value)
                remind(f"{grid.name}: '{key}' names '{value}', which {header} never is. {held}")
            is_vessel = bool(field and field.name == "vessel")
            account.choose(header, values, key == "where", int((kept & ~keeps).sum()), is_vessel)
            kept &= keeps
    return cells if kept.all() else cells[kept]


def _by_position(columns: Columns, values: Mapping[str, Any], key: str) -> dict[int, Any]:
    return {
        at: of_column
        for name, of_column in values.items()
        if name != EVERY_COLUMN or key != "missing"
        for at in columns.named(name, key)
    }


def labels_in(cells: pd.Series) -> Sequence[str]:
    """The distinct values of a column, as text and in order, whatever their case."""
    values = (cleaned(cell) for cell in distinct_cells(cells)[1])
    texts = {as_text(value).casefold(): as_text(value) for value in values if value is not None}
    return sorted(texts.values(), key=natural)


def _held(cells: pd.Series, value: str) -> str:
    return suggestion(value, [label[:40] for label in labels_in(cells)[:2000]])

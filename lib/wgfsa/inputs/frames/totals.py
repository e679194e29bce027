"""Rows that sum other rows, and so must not be counted with them."""

import re
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from wgfsa.inputs.frames.cells import as_text, cleaned, distinct_cells
from wgfsa.inputs.frames.headers import Columns
from wgfsa.inputs.spelling.numerals import number_readings

_WORDS = r"(?:sub-?)?totals?|totaux|totales|sum|summe|suma|gesamt|итого|всего|合計|合计|합계"
_LABEL = re.compile(rf"(?:.{{1,40}} )?(?:{_WORDS})\b[ :.]?.{{0,30}}|mean|average", re.IGNORECASE)
_HINT = re.compile(f"{_WORDS}|mean|average")
_ROUNDING = 0.005


def total_rows(columns: Columns) -> np.ndarray:
    """Which rows are totals. The word alone is not enough: a fishery may be called Total."""
    cells = columns.grid.cells
    fields = {at: f for f in columns.fields if (at := columns.positions.get(f.name)) is not None}
    numeric = [at for at, field in fields.items() if field.numeric]
    labels = [at for at, field in fields.items() if not field.numeric]
    totals = np.zeros(len(cells), dtype=bool)
    if len(cells) < 2 or not fields:
        return totals
    for at in dict.fromkeys([cells.columns[0], *fields]):
        marked = _marked(cells[at])
        if not marked.any() or marked.all():
            continue
        field, others = fields.get(at), [other for other in labels if other != at]
        if field and field.kind not in ("label", "text", "area"):
            # Nothing else could stand in a column of numbers, seasons or sexes.
            is_choice = field.kind == "choice"
            totals |= marked & (_sums(cells, marked, numeric, others) if is_choice else True)
            continue
        alone = field is None and marked.sum() == 1 and marked[-1]
        is_total = marked & (alone | _bare(cells, others) | _sums(cells, marked, numeric, others))
        totals |= is_total
        if field and (doubtful := marked & ~is_total & _plainly_total(cells[at])).any():
            _doubt(columns, at, doubtful)
    last = np.arange(len(cells)) == len(cells) - 1
    if len(cells) > 2 and _bare(cells.iloc[[0, -1]], labels)[-1]:
        totals |= last & _sums(cells, last | totals, numeric, [])
    return totals


def _each(cells: pd.Series, read: Callable[..., object], kind: type) -> np.ndarray:
    codes, distinct = distinct_cells(cells)
    return np.array([read(cleaned(cell)) for cell in distinct], dtype=kind)[codes]


def _marked(cells: pd.Series) -> np.ndarray:
    if cells.dtype.kind in "fiubMm":
        return np.zeros(len(cells), dtype=bool)
    texts = [cell for cell in distinct_cells(cells)[1].tolist() if isinstance(cell, str)]
    if not _HINT.search("\n".join(texts).casefold()):
        return np.zeros(len(cells), dtype=bool)
    return _each(cells, lambda cell: isinstance(cell, str) and bool(_LABEL.fullmatch(cell)), bool)


def _plainly_total(cells: pd.Series) -> np.ndarray:
    return _each(cells, lambda cell: bool(re.fullmatch(_WORDS, as_text(cell).casefold())), bool)


def _bare(cells: pd.DataFrame, labels: Sequence[int]) -> np.ndarray:
    """The rows with none of the labels that other rows have."""
    empty = [_each(cells[at], lambda cell: cell is None, bool) for at in labels]
    bare = np.all(empty, axis=0) if labels else np.zeros(len(cells), dtype=bool)
    return bare & ~bare.all()


def _sums(
    cells: pd.DataFrame, marked: np.ndarray, numeric: Sequence[int], labels: Sequence[int]
) -> np.ndarray:
    """The rows with a number that is the sum of all unmarked rows, of the run above or below, or
    of those that share its labels."""
    runs = np.cumsum(marked)
    shared = [distinct_cells(cells[at])[0] for at in labels if not _bare(cells, [at])[marked].all()]
    groupings = [np.zeros(len(cells)), runs - marked, runs, *([shared] if shared else []), *shared]
    is_sum = np.zeros(len(cells), dtype=bool)
    for at in numeric:
        for mark in ("point", "comma"):
            values = pd.Series(_each(cells[at], lambda cell, m=mark: _number(cell, m), float))
            for groups in groupings:
                sums = values.mask(marked).groupby(groups).transform("sum")
                is_sum |= np.isclose(values, sums, rtol=_ROUNDING) & (sums != 0).to_numpy()
    return is_sum


def _number(cell: object, mark: str) -> float:
    return cell if isinstance(cell, float) else number_readings(as_text(cell)).get(mark, np.nan)


def _doubt(columns: Columns, at: int, rows: np.ndarray) -> None:
    grid = columns.grid
    label = as_text(cleaned(grid.cells[at].iloc[rows.argmax()]))
    if grid.headers[at] in (*columns.source.where, *columns.source.where_not):
        return
    columns.warn(
        f"Some records of {columns.source.file.name} are labelled “{label}” but are not the sum of "
        "the others, and were counted with them.",
        f"If they are totals, set 'where_not: {{{grid.headers[at]}: {label}}}' for this input.",
        name="totals_counted",
        where=f"{grid.name}, row {grid.cells.index[rows.argmax()]}",
    )

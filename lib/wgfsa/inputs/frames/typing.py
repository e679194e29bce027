"""From a grid of cells to typed records, as a paper's fields and the parameter file ask."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import timedelta
from functools import partial

import numpy as np
import pandas as pd

from wgfsa.errors import InputError
from wgfsa.inputs.fields import Field
from wgfsa.inputs.frames.accounts import Account
from wgfsa.inputs.frames.cells import Habits, RawColumn, as_text, cleaned, dtype_of, habits_of
from wgfsa.inputs.frames.headers import Columns
from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.frames.remedies import for_bad_cells, yaml
from wgfsa.inputs.frames.selection import Recoding, as_cell, chosen_rows, labels_in
from wgfsa.inputs.frames.totals import total_rows
from wgfsa.inputs.spelling.dates import MonthDay
from wgfsa.inputs.spelling.formulas import Arithmetic, parse_formula
from wgfsa.inputs.spelling.labels import squeezed
from wgfsa.inputs.spelling.seasons import season_of
from wgfsa.inputs.spelling.units import Unit, UnknownUnitError, conversions, unit_in_header

_SPECIES = re.compile(
    r"(species|spec|taxon|spp?|especie|espece)(code|name|id)?|(valid)?aphia(id)?"
    r"|(taxon)?(scientific|latin|common|sci)name"
)
_FATE = re.compile(r"(fish|catch|discard)?(fate|disposition|disposal|status)(code)?")
_UNSIGNED = re.compile(r"(?<![a-z])(S|W|[Ss]outh|[Ww]est)[)\] ]*$")
_ZONES = (timedelta(hours=-12), timedelta(hours=14))


class Typing:
    """One table on its way to `Records`. Bad cells are left empty, and listed there."""

    def __init__(self, columns: Columns, start: MonthDay, remind: Callable[[str], None]) -> None:
        self.columns, self.grid, self.source = columns, columns.grid, columns.source
        self.start = start
        self.recoding = Recoding(columns)
        self.account = Account(self.grid.name, self.source, len(self.grid.cells))
        totals = total_rows(columns)
        self.account.totals = int(totals.sum())
        cells = self.grid.cells[~totals] if totals.any() else self.grid.cells
        self.cells = chosen_rows(columns, cells, self.recoding, self.account, remind)
        self.used = set(columns.positions.values())

    def records(self) -> Records:
        columns, index = self.columns, self.cells.index
        frame = pd.DataFrame(
            {f.name: pd.Series(index=index, dtype=dtype_of(f)) for f in columns.fields}, index
        )
        records = Records(self.grid.name, frame, {}, account=self.account)
        records.faults += [(row, None, cause) for row, cause in self.grid.faults]
        raw = {
            field.name: self._from_file(field, at)
            for field in columns.fields
            if (at := columns.positions.get(field.name)) is not None
        }
        formulas = {name: parse_formula(text) for name, text in columns.computed.items()}
        terms = {
            header: self._term(header)
            for formula in formulas.values()
            for header in formula.headers
        }
        habits = habits_of(
            [*raw.values(), *terms.values()],
            self.source.decimal,
            self.source.date_order,
            self.grid.separator,
        )
        for field in columns.fields:
            if field.name in raw:
                header = self.grid.headers[columns.positions[field.name]]
                self._fill(records, raw[field.name], header, habits)
            elif field.name in formulas:
                self._compute(records, field, formulas[field.name], terms, habits)
            elif field.name in columns.constants:
                self._repeat(records, field, habits)
        used = {self.grid.headers[at] for at in self.used} | {
            c.header for c in self.account.choices
        }
        records.spare = [header for header in columns.spare if header not in used]
        self.account.spare = records.spare
        self._doubt_zones(records)
        if not {"species", "taxon"} & records.headers.keys():
            self._doubt_mixture(records, _SPECIES, "species")
        if "released" in frame:
            self._doubt_mixture(records, _FATE, "fates")
        return records

    def _cells(self, at: int, field: Field | None) -> pd.Series:
        cells, missing = self.recoding.apply(self.cells[at], at, field)
        if missing:
            self.account.missing[self.grid.headers[at]] = missing
        return cells

    def _from_file(self, field: Field, at: int) -> RawColumn:
        cells, header = self._cells(at, field), self.grid.headers[at]
        unit = self.columns.unit(field, at)
        self.account.columns[field.name] = header + _in(unit, field)
        if at in self.grid.zoneless and self.source.time_zone:
            moments = pd.to_datetime(cells, utc=True, errors="coerce")
            cells = moments.dt.tz_convert(self.source.time_zone).dt.tz_localize(None)
        if field.kind == "date" and cells.dtype.kind == "M":
            cells = cells.dt.normalize()
        return RawColumn(field, cells, unit.factor if unit else 1.0)

    def _fill(self, records: Records, raw: RawColumn, header: str, habits: Habits) -> None:
        field = raw.field
        values, faults = raw.read(habits)
        records.headers[field.name] = header
        located = [(row, field.name, cause) for row, cause in faults]
        if self.columns.is_asked_for(field):
            records.faults += located
        else:
            records.slips += located
            # Where most of a column is bad, the rest is probably misread too.
            if raw.ambiguous or len(faults) > values.notna().sum():
                values = pd.Series(index=values.index, dtype=dtype_of(field))
        if located:
            records.remedies[field.name] = partial(_remedy, raw, header)
        is_position = field.name.endswith(("latitude", "longitude"))
        if is_position and _UNSIGNED.search(header) and (values > 0).any():
            raise InputError(
                f"{self.grid.name}, {header}: degrees south and west must be negative. Set "
                f"""'computed: {{{field.name}: "-[{header}]"}}' for this input."""
            )
        records.frame[field.name] = values

    def _term(self, header: str) -> RawColumn:
        matches = self.columns.named(header, "computed")
        if not matches:
            raise InputError(
                f"{self.grid.name}: 'computed' names '{header}', which is in the file's other "
                "table. A formula can use only the columns of its own."
            )
        self.used.add(matches[0])
        field = Field(self.grid.headers[matches[0]], "number", blank=True, unit="count")
        return RawColumn(field, self._cells(matches[0], field), 1.0)

    def _compute(
        self,
        records: Records,
        field: Field,
        formula: Arithmetic,
        terms: dict[str, RawColumn],
        habits: Habits,
    ) -> None:
        numbers, unread = {}, set()
        for header in formula.headers:
            term = terms[header]
            column, faults = term.read(habits)
            numbers[header] = column.to_numpy()
            records.faults += [(row, term.field.name, cause) for row, cause in faults]
            records.remedies[term.field.name] = partial(_remedy, term, term.field.name)
            unread |= set(column.index[column.isna()]) if faults else set()
        unit = self.columns.unit(field, None) or self._unit_of_terms(field, formula)
        values = np.broadcast_to(formula.values(numbers), len(self.cells)) * (
            unit.factor if unit else 1
        )
        cells = pd.Series(values, self.cells.index)
        infinite = np.isinf(cells)
        records.reject(infinite, field.name, "its formula divides by zero. Leave out the row.")
        cells = cells.mask(infinite)
        if field.kind == "count" or field.whole:
            cells = np.floor(cells + 0.5)
        records.headers[field.name] = field.name
        records.frame[field.name], faults = RawColumn(field, cells, 1.0).read(_OUR_HABITS)
        text = self.columns.computed[field.name]
        records.faults += [
            (row, field.name, f"{cause} It is computed as {text}.")
            for row, cause in faults
            if row not in unread and not infinite[row]
        ]
        self.account.columns[field.name] = text + _in(unit, field)

    def _unit_of_terms(self, field: Field, formula: Arithmetic) -> Unit | None:
        """A sum of pounds is in pounds. A number in the formula may or may not convert them."""
        by_factor: dict[float, Unit] = {}
        for header in formula.headers if conversions(field.own_unit) else ():
            try:
                whole = self.grid.headers[self.columns.named(header, "computed")[0]]
                unit = unit_in_header(whole, field.own_unit)
            except UnknownUnitError:
                continue
            by_factor |= {unit.factor: unit} if unit else {}
        if set(by_factor) <= {1.0}:
            return None
        if len(by_factor) == 1 and not formula.numbers:
            return next(iter(by_factor.values()))
        sizes = np.array(
            [size for number in formula.numbers if number for size in (number, 1 / number)]
        )
        if all(np.isclose(sizes, factor, rtol=0.01).any() for factor in set(by_factor) - {1.0}):
            return None
        raise InputError(
            f"{self.grid.name}: {field.name} is computed from columns in "
            f"{' and '.join(unit.name for unit in by_factor.values())}, so its own unit is in "
            f"doubt. Give it, as in 'units: {{{field.name}: {field.own_unit}}}'."
        )

    def _repeat(self, records: Records, field: Field, habits: Habits) -> None:
        text, unit = self.columns.constants[field.name], self.columns.unit(field, None)
        one = pd.Series([as_cell(text, field)], dtype=object)
        value, faults = RawColumn(field, one, unit.factor if unit else 1.0).read(
            replace(_OUR_HABITS, date_orders=habits.date_orders)
        )
        if faults:
            raise InputError(f"{self.grid.name}, constants, {field.name}: {faults[0][1]}")
        records.headers[field.name] = field.name
        records.frame[field.name] = value.repeat(len(self.cells)).set_axis(self.cells.index)
        self.account.columns[field.name] = f"always {text}{_in(unit, field)}"

    def _doubt_zones(self, records: Records) -> None:
        """R keeps a moment in UTC, and shows it in the zone of whichever computer reads it."""
        frame = records.frame
        has_season = squeezed(records.headers.get("season", "year")) != "year"
        for name, at in self.columns.positions.items():
            if at not in self.grid.zoneless or self.source.time_zone:
                continue
            moments = pd.to_datetime(self.cells[at], errors="coerce")
            west, east = (season_of(moments + shift, self.start) for shift in _ZONES)
            near = moments.notna() & (west != east)
            near &= frame.season.isna() if has_season else True
            if near.any():
                self.columns.warn(
                    f"The times in {self.source.file.name} name no time zone and were read as "
                    f"UTC. In another zone, {near.sum()} of them could fall in another season.",
                    "Name the zone in which the file was made, as in 'time_zone: "
                    "Pacific/Auckland' or 'time_zone: UTC', for this input.",
                    name="time_zone",
                    where=f"{self.grid.name}, row {near.idxmax()}, {records.headers[name]}",
                )

    def _doubt_mixture(self, records: Records, headers: re.Pattern[str], noun: str) -> None:
        """A column that is not read may show that the rows are not all of one kind."""
        for header in records.spare:
            if not headers.fullmatch(squeezed(header)):
                continue
            if len(names := labels_in(self.cells[self.grid.headers.index(header)])) > 1:
                self.columns.warn(
                    f"The records of {self.source.file.name} are of {len(names)} {noun} "
                    f"({', '.join(names[:5])}{', …' * (len(names) > 5)}), taken together.",
                    f"To keep one, set 'where: {{{yaml(header)}: {yaml(names[0])}}}'.",
                    name=f"several_{noun}",
                )
                return


_OUR_HABITS = Habits("point", True, frozenset({"dmy", "mdy"}), None)


def _in(unit: Unit | None, field: Field) -> str:
    """The unit in which a column was read, as `wgfsa check` shows it."""
    name = unit.name if unit else field.own_unit if conversions(field.own_unit) else ""
    return f", in {name}" if name else ""


def _remedy(raw: RawColumn, header: str, rows: Sequence[int]) -> str:
    """For those of `rows` whose own cell is bad, as against a fault that spans columns."""
    cells = (cleaned(raw.distinct[code]) for code in set(raw.codes[raw.rows.isin(rows)]))
    texts = {"" if cell is None else as_text(cell) for cell in cells}
    return for_bad_cells(raw.field, header, [text for text in texts if text in raw.unread])

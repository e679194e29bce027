"""Which of a file's columns is which of ours, and in what unit."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from wgfsa.errors import InputError, suggestion
from wgfsa.inputs.doubts import Warn
from wgfsa.inputs.fields import Field
from wgfsa.inputs.formats.grid import Grid, Score
from wgfsa.inputs.frames.remedies import likely_headers, missing_column, yaml
from wgfsa.inputs.keys import Source
from wgfsa.inputs.spelling import units
from wgfsa.inputs.spelling.labels import squeezed
from wgfsa.inputs.spelling.units import Unit, UnknownUnitError


def header_score(source: Source, fields: Sequence[Field]) -> Score:
    """Counts the wanted columns that a row names, with those that the parameter file does."""
    wanted = [(field, set().union(*_spellings(source, field))) for field in fields]
    formulas = " ".join(source.computed.values())
    named = {*source.where, *source.where_not, *re.findall(r"\[([^\[\]]+)\]", formulas)}
    others = set(map(squeezed, named)).difference(*(spellings for _, spellings in wanted))

    def score(row: Sequence[Any]) -> int:
        texts = [cell for cell in row if isinstance(cell, str) and not cell[:1].isdigit()]
        names = {squeezed(cell) for cell in row if isinstance(cell, str)}
        with_units = [text for text in texts if len(text) < 100 and not text.isalnum()]
        return len(others & names) + sum(
            bool(spellings & names) or any(_has_stem(field, text) for text in with_units)
            for field, spellings in wanted
        )

    return score


@dataclass
class Columns:
    """A grid's columns, as the fields of one input and its keys in the parameter file name them.

    `elsewhere` are the names of another table that the same keys serve, as in an extract.
    """

    grid: Grid
    source: Source
    fields: Sequence[Field]
    warn: Warn
    elsewhere: Collection[str] = ()

    def __post_init__(self) -> None:
        self._elsewhere = set(map(squeezed, self.elsewhere))
        self.mapped = self.by_field("columns")
        self.units = self.by_field("units")
        self.constants = self.by_field("constants")
        self.computed = self.by_field("computed")
        self.positions: dict[str, int] = {}
        """Where the file has each of our columns."""
        self.ignored: set[int] = set()
        self._find([])
        self.ignored = {at for name in self.source.ignore for at in self.named(name, "ignore")}
        faults: list[str] = []
        self._find(faults)
        self._check(faults)

    @property
    def spare(self) -> list[str]:
        used = {*self.positions.values(), *self.ignored}
        return [header for at, header in enumerate(self.grid.headers) if header and at not in used]

    def by_field(self, key: str) -> dict[str, Any]:
        """One of the source's mappings, whose keys may be any name that we have for a field."""
        position_of = {}
        for name, value in getattr(self.source, key).items():
            if field := self._field(name):
                position_of[field.name] = value
            elif squeezed(name) not in self._elsewhere:
                raise InputError(
                    f"{self.grid.name}: '{key}' names '{name}', which is not a column of this "
                    f"input. {suggestion(name, (field.name for field in self.fields))}"
                )
        return position_of

    def named(self, name: str, key: str) -> list[int]:
        """The position of the column that `key` calls `name`; none if it is the other table's."""
        headers = self.grid.headers
        theirs = [at for at, header in enumerate(headers) if header == name] or [
            at for at, header in enumerate(headers) if header and squeezed(header) == squeezed(name)
        ]
        field = self._field(name)
        ours = [self.positions[field.name]] if field and field.name in self.positions else []
        differ = theirs and ours and ours[0] not in theirs and theirs[0] not in self.ignored
        if differ and name in self.positions and key in ("where", "where_not"):
            raise InputError(
                f"{self.grid.name}: in '{key}', '{name}' could be the file's column of that "
                f"name or '{headers[ours[0]]}'. Name the second by its header, or the first by "
                f"adding 'ignore: [{yaml(name)}]'."
            )
        ours_first = key in ("missing", "codes") and name in self.positions
        matches = ours if ours_first else theirs or ours
        if not matches and squeezed(name) not in self._elsewhere:
            raise InputError(
                f"{self.grid.name}: '{key}' names '{name}', which is not a column of the file. "
                + suggestion(name, [*filter(None, headers), *self.positions])
            )
        if key != "ignore" and matches and (kind := self.grid.unreadable.get(matches[0])):
            raise InputError(self._unreadable(matches[0], kind))
        return matches if key == "ignore" else matches[:1]

    def field_at(self, at: int) -> Field | None:
        return next((f for f in self.fields if self.positions.get(f.name) == at), None)

    def is_asked_for(self, field: Field) -> bool:
        """Whether a fault in the column stops the run."""
        named = {*self.mapped, *self.units, *self.constants, *self.computed}
        return not (field.optional and field.incidental) or field.name in named

    def unit(self, field: Field, at: int | None) -> Unit | None:
        """The unit that the parameter file, a row of units or the header gives, in that order."""
        our_unit, header = field.own_unit, "" if at is None else self.grid.headers[at]
        if not field.numeric:
            return None
        try:
            if field.name in self.units:
                their_unit = units.parse_unit(self.units[field.name], our_unit, strict=True)
            elif at is None:
                return None
            else:
                below = units.parse_unit(self.grid.units.get(at, "").strip(" -–"), our_unit)
                their_unit = below or self._unit_of_header(field, header)
        except UnknownUnitError as error:
            given = field.name in self.units
            names = ", ".join(units.unit_names(our_unit))
            example = our_unit if units.conversions(our_unit) else "thousands"
            raise InputError(
                f"{self.grid.name}{'' if given else f', {header}'}: {field.name} cannot be in "
                f"'{error}', a unit that is not known. Set 'units: {{{field.name}: {example}}}' or "
                f"another of {names}; or convert it with 'computed'."
            ) from None
        # A price per pound is more per kilogram.
        inverse = their_unit and units.stem_and_unit(field.name)[0].endswith("_per")
        return (
            their_unit._replace(factor=1 / their_unit.factor)
            if their_unit and inverse
            else their_unit
        )

    def _unit_of_header(self, field: Field, header: str) -> Unit | None:
        if squeezed(header) == squeezed(field.name) and "%" not in header:
            return None
        if stated := units.unit_in_header(header, field.own_unit):
            return stated
        # A header run together, such as "catchlb", shows its unit only against our own name.
        ends = (squeezed(header).removeprefix(stem) for stem in field.stems())
        unit = next((end for end in ends if end in units.suffixes(field.own_unit)), None)
        return Unit(unit, units.conversions(field.own_unit)[unit]) if unit else None

    def _field(self, name: str) -> Field | None:
        exact = [field for field in self.fields if squeezed(field.name) == squeezed(name)]
        known = [field for field in self.fields if squeezed(name) in map(squeezed, field.aliases)]
        # An alias in another unit would leave a number's unit in doubt.
        return next(iter(exact or [field for field in known if not field.numeric]), None)

    def _find(self, faults: list[str]) -> None:
        headers = self.grid.headers
        taken = {squeezed(header) for header in self.mapped.values()}
        self.positions = {}
        for field in self.fields:
            if field.name in self.computed:
                continue
            mapped = self.mapped.get(field.name)
            free = [
                at
                for at, header in enumerate(headers)
                if at not in self.ignored and (mapped or squeezed(header) not in taken)
            ]
            ranks = [
                [at for at in free if squeezed(headers[at]) in spellings]
                for spellings in ([{squeezed(mapped)}] if mapped else field.headers())
            ]
            ranks.append([at for at in free if not mapped and _has_stem(field, headers[at])])
            matches = next(filter(None, ranks), [])
            matches = [at for at in matches if headers[at] == mapped] or matches
            if not matches:
                continue
            cells = self.grid.cells
            if not all(cells[at].equals(cells[matches[0]]) for at in matches[1:]):
                faults.append(self._twins(field, matches))
            self.positions[field.name] = matches[0]

    def _check(self, faults: list[str]) -> None:
        grid, spare = self.grid, self.spare
        for field in self.fields:
            name, at = field.name, self.positions.get(field.name)
            if at is not None and name in self.constants:
                faults.append(
                    f"{grid.name}: 'constants' gives {name}, but the file has it as "
                    f"'{grid.headers[at]}'. Remove it, or add 'ignore: [{yaml(grid.headers[at])}]'."
                )
            elif at in grid.unreadable and self.is_asked_for(field):
                faults.append(self._unreadable(at, grid.unreadable[at]))
            elif at in grid.unreadable:
                del self.positions[name]
                self._unused(at, name, f"is of a type that cannot be read ({grid.unreadable[at]})")
            elif at is not None or name in self.constants or name in self.computed:
                continue
            elif name in self.mapped or not field.optional:
                faults.append(missing_column(grid.name, field, spare, self.mapped.get(name)))
            elif close := likely_headers(name, spare, 0.85):
                advice = f"If so, set 'columns: {{{name}: {yaml(close[0])}}}'. "
                meaning = f"may hold the {name.replace('_', ' ')}"
                self._unused(grid.headers.index(close[0]), name, meaning, advice)
        if faults:
            raise InputError("\n".join(faults))

    def _unused(self, at: int, name: str, cause: str, advice: str = "") -> None:
        header = self.grid.headers[at]
        self.warn(
            f"The column “{header}” of {self.source.file.name} {cause}, and was not used.",
            f"{advice}To pass over it, set 'ignore: [{yaml(header)}]' for this input.",
            name=f"unread_{name}",
        )

    def _twins(self, field: Field, matches: list[int]) -> str:
        twins = [self.grid.headers[at] for at in matches]
        advice = f"Choose one, as in 'columns: {{{field.name}: {yaml(twins[0])}}}'."
        return (
            f"{self.grid.name}: {' and '.join(map(repr, twins))} could each be {field.name}. "
            + (advice if len(set(twins)) == len(twins) else "Rename one.")
        )

    def _unreadable(self, at: int, kind: str) -> str:
        header = self.grid.headers[at]
        return (
            f"{self.grid.name}, {header}: the column is of the type '{kind}', which cannot be "
            f"read. Save it as numbers or text, or set 'ignore: [{yaml(header)}]' for this input."
        )


def _spellings(source: Source, field: Field) -> list[set[str]]:
    mapped = source.columns.get(field.name)
    return field.headers() if mapped is None else [{squeezed(mapped)}]


def _has_stem(field: Field, header: str) -> bool:
    return field.numeric and units.without_unit(header, field.own_unit) in field.stems()

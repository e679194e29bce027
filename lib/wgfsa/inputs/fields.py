"""What a paper asks of each column of an input table."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import pandas as pd

from wgfsa.inputs.spelling.labels import squeezed
from wgfsa.inputs.spelling.units import stem_and_unit, suffixes

Kind = Literal["text", "label", "area", "choice", "number", "count", "season", "date", "longitude"]


@dataclass(frozen=True)
class Field:
    """One column.

    Text is kept as typed. A label is text whose spellings in different cases are one. A count is
    a whole number, not negative. A longitude may run from 0 to 360, and is read as -180 to 180.
    """

    name: str
    kind: Kind
    optional: bool = False
    """The column may be absent, and its cells empty."""
    blank: bool = False
    """The column must be there, but its cells may be empty."""
    incidental: bool = False
    """An optional column that the estimates can do without. Unless the parameter file names it,
    a bad cell is left empty with a warning, and stops the run only if a later check needs it."""
    whole: bool = False
    """A number that is usually whole, so that 1,234 is over a thousand."""
    minimum: float | None = None
    above: float | None = None
    maximum: float | None = None
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Each allowed value, with its other spellings."""
    aliases: tuple[str, ...] = ()
    """Other headers for the column, in order of preference."""
    unit: str = ""
    """The unit, such as years, of a column whose name does not end in it."""
    hint: str = ""
    """A sentence added to the message about a bad cell."""

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "count", "longitude")

    @property
    def may_be_empty(self) -> bool:
        return self.optional or self.blank

    @property
    def own_unit(self) -> str:
        """The unit in which we keep the column, or else `count`, `percent` or nothing."""
        if unit := self.unit or stem_and_unit(self.name)[1]:
            return unit
        counted = self.kind == "count" or self.whole
        return "percent" if "percent" in self.name else "count" * counted

    def headers(self) -> list[set[str]]:
        """The squeezed headers that mean this column, best first."""
        stem = squeezed(stem_and_unit(self.name)[0])
        in_other_units = {stem + unit for unit in suffixes(self.own_unit)}
        return [{squeezed(self.name)}, *({squeezed(name)} for name in self.aliases), in_other_units]

    def stems(self) -> set[str]:
        """The squeezed headers that mean this column once a unit follows them."""
        names = (self.name, *self.aliases) if self.numeric else ()
        return {squeezed(stem_and_unit(name)[0]) for name in names}


# The columns that many tables have. A paper changes one with `dataclasses.replace`.
SEASON = Field("season", "season", aliases=("year",))
YEAR = Field("year", "season", aliases=("season",))
TAXON = Field("taxon", "label", optional=True, aliases=("taxon_code", "species_code", "species"))
MISSING_CODES = (99, 99.9, 999, 999.9, 9999, 99_999, 999_999)
"""The positive numbers that agencies write for no value."""


def like_codes(values: pd.Series | pd.DataFrame, least: float = 0) -> pd.Series | pd.DataFrame:
    """Which values are codes for no value. Those under `least` are taken to be real."""
    return values.isin([code for code in MISSING_CODES if code >= least])


def codes_beyond(values: pd.Series, within: pd.Series | None = None, times: float = 2) -> pd.Series:
    """Which values are codes, and so many `times` the greatest real value `within` their group."""
    coded = like_codes(values)
    real = values.where(~coded & (values > 0))
    greatest = real.max() if within is None else real.groupby(within).transform("max")
    return coded & (values > times * greatest)

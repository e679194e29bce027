"""The Data section: which fishing is assessed, and what was left out."""

from dataclasses import dataclass, field

import pandas as pd

from wgfsa.bycatch_risk.reading.keys import Keys
from wgfsa.bycatch_risk.reading.records import Data
from wgfsa.bycatch_risk.writing.mortality import Mortality
from wgfsa.bycatch_risk.writing.phrases import latin_part, species_name, the_fishery
from wgfsa.bycatch_risk.writing.reference_points import ReferencePoints
from wgfsa.bycatch_risk.writing.settings import used
from wgfsa.paper import Column, Setting, Table
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import count, joined, sentence

say = Wording("wgfsa.bycatch_risk", "fishing")


@dataclass(frozen=True)
class Fishing:
    species: int
    """The number of species to assess."""
    fisheries: int
    gears: frozenset[str]
    """Those used, of trawl, seine, gillnet and longline."""
    _data: Data = field(repr=False)
    _given: Keys = field(repr=False)

    @property
    def several(self) -> bool:
        """Whether there are fisheries to add up."""
        return self.fisheries > 1

    @property
    def scientific_names(self) -> list[str]:
        """The part of each name that is set in italics."""
        names = [*self._data.species.species, *self._data.targets.species]
        return list(filter(None, map(latin_part, names)))

    @property
    def in_region(self) -> str:
        """` in the Ross Sea`, with its leading space, or nothing."""
        return " " + say("in_region", region=self._given.region) if self._given.region else ""

    @property
    def which_fisheries(self) -> str:
        """`the Slope longline fishery`, or `five fisheries`."""
        if self.several:
            return count(self.fisheries, "fishery", "fisheries")
        return the_fishery(self._data.fisheries.fishery.iloc[0])

    @property
    def which_years_count(self) -> str:
        """That F is a mean, and that the data stop early, start before it, or run past it."""
        data, given = self._data, self._given
        parts = []
        if len(data.years) > 1:
            parts.append(say("which_years_count", "several years"))
        if data.years[-1] < given.season:
            last = given.season_label(data.years[-1])
            parts.append(say("which_years_count", "data stop early", season=last))
        if any((rows.year < given.first_year).any() for rows in (data.shots, data.overlaps)):
            calibrates = (data.targets.year < given.first_year).any()
            only_counts = given.management_rules and not calibrates
            form = "earlier years" if only_counts else "earlier years, with other uses or none"
            parts.append(say("which_years_count", form))
        if data.left_out:
            late = [say("late_records", key, n=n) for key, n in data.left_out.items()]
            parts.append(say("which_years_count", "later years", late_records=late))
        return joined(*parts)

    @property
    def what_was_unmatched(self) -> str:
        n = len(self._data.unmatched)
        return say("what_was_unmatched", n=n) if n else ""

    @property
    def unmatched_table(self) -> Table | None:
        return unmatched(self._data.unmatched) if len(self._data.unmatched) else None

    def settings(self, mortality: Mortality, points: ReferencePoints) -> list[Setting]:
        """Those that played a part, for the appendix."""
        return used(mortality, points, self._data, self._given)


def describe_fishing(data: Data, given: Keys) -> Fishing:
    """Count the species, fisheries and gears in the checked inputs, up to the paper's season."""
    gears = frozenset(data.fisheries.gear.dropna())
    return Fishing(len(data.species), len(data.fisheries), gears, data, given)


def unmatched(names: pd.DataFrame) -> Table:
    columns = [
        Column("input", "Found in", style=lambda key: sentence(key.replace("_", " "))),
        Column("name", "Name"),
        Column("nearest", "Nearest known species", style=species_name, align="left"),
    ]
    return Table(names, columns)

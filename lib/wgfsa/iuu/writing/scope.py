"""What the paper covers: its years, areas, patrols and scenarios."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from wgfsa.iuu.method import patrols, unseen
from wgfsa.iuu.method.scenarios import Scenario
from wgfsa.iuu.reading.keys import Keys
from wgfsa.iuu.reading.records import Data
from wgfsa.iuu.writing import effort_figures, effort_tables
from wgfsa.iuu.writing.phrases import scenario_name
from wgfsa.paper import Drawing, Markup, Table
from wgfsa.paper.maps import Map
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, listing

say = Wording("wgfsa.iuu", "scope")


@dataclass(frozen=True)
class Scope:
    cover: pd.DataFrame
    """By year, percent_patrolled (empty if unknown) and the number of incidents."""
    _data: Data = field(repr=False)
    _given: Keys = field(repr=False)

    @property
    def incidents(self) -> int:
        return len(self._data.incidents)

    @property
    def years(self) -> int:
        return len(self._data.years)

    @property
    def sighted_years(self) -> list[int]:
        return list(self.cover.year[self.cover.incidents > 0])

    @property
    def unsighted_years(self) -> list[int]:
        return list(self.cover.year[self.cover.incidents == 0])

    @property
    def unwatched_years(self) -> list[int]:
        """Those with no sign of any patrol, which have no estimate."""
        return unseen.unwatched_years(self.cover, self._data.correction_factors)

    @property
    def period(self) -> str:
        """Such as `1998/99 to 2000/01`."""
        return self._given.season_span(self._data.years)

    @property
    def in_region(self) -> str:
        """Such as ` in Subarea 48.3`, with its space, or nothing."""
        region = self._given.region
        return " " + say("in_region", region=region) if region else ""

    @property
    def species_in_full(self) -> str:
        """The common name, and the scientific one if it was given."""
        common, scientific = self._given.species, self._given.scientific_name
        return (
            say("species_in_full", common=common, scientific=scientific) if scientific else common
        )

    @property
    def and_seabirds(self) -> str:
        return " " + say("and_seabirds") if self._given.bird_rates else ""

    @property
    def how_grounds_are_divided(self) -> Markup:
        areas = self._data.areas
        form = "several areas" if len(areas) > 1 else "one area"
        if self._data.boundaries:
            form += ", mapped"
        return say.markup("how_grounds_are_divided", form, n=len(areas), areas=areas)

    @property
    def how_much_was_patrolled(self) -> str:
        """A sentence, where the cover is known."""
        known = self.cover.percent_patrolled.dropna()
        if not known.any():
            return ""
        return say("how_much_was_patrolled", least=known.min(), most=known.max())

    @property
    def what_later_patrols_saw(self) -> str:
        """A sentence on the years from the paper's season to `patrols_until`, if there are any."""
        later = self._data.later_cover
        if later.empty:
            return ""
        known = later.percent_patrolled.dropna()
        before = "after others" if self.incidents else "none before"
        return say(
            "what_later_patrols_saw",
            "" if len(known) else "cover unknown",
            incidents=say("later_incidents", before, n=later.incidents.sum()),
            period=self._given.season_span(list(later.year)),
            least=known.min(),
            most=known.max(),
        )

    @property
    def what_was_left_out(self) -> str:
        return say("what_was_left_out") if self._data.left_out else ""

    @property
    def source_of_summer_dates(self) -> str:
        lent = [name for name in ("summer", "winter") if self._given.borrowed(f"{name}_start")]
        return say("source_of_summer_dates", periods=lent) if lent else ""

    @property
    def sets_upper_limits(self) -> bool:
        """Whether a year with no sighting can be given a limit from the calendar."""
        return bool(self.unsighted_years and len(self._data.patrols) and self._given.upper_limits)

    @property
    def upper_tail(self) -> float:
        """The probability that an interval leaves above its upper limit."""
        return (1 - self._given.confidence) / 2

    @property
    def scenarios_were_run(self) -> str:
        """Such as `Three scenarios were run, on the same random numbers`."""
        n = len(self._given.scenarios)
        return say("scenarios_were_run", "several" if n > 1 else "one", n=n)

    @property
    def list_of_scenarios(self) -> Markup:
        items = (
            say(
                "list_of_scenarios",
                "another" if at else "the baseline",
                scenario=scenario_name(scenario.name),
                assumptions=assumptions(scenario, self._data.areas, self._given),
            )
            for at, scenario in enumerate(self._given.scenarios)
        )
        return Markup("\n".join(items))

    @property
    def cover_table(self) -> Table:
        return effort_tables.cover(self.cover, self._given, self._data.later_cover)

    @cached_property
    def map_figure(self) -> Drawing | None:
        shapes = self._data.boundaries
        if not shapes:
            return None
        form = "only areas" if set(shapes) <= set(self._data.areas) else "other outlines"
        return Drawing(self._map.figure, say("map_figure", form, outlines=shapes))

    @property
    def what_is_mapped(self) -> str:
        """The map's caption."""
        shapes, areas = self._data.boundaries, self._data.areas
        if not shapes:
            return ""
        undrawn = [area for area in areas if area not in shapes]
        form = "the areas" if len(undrawn) < len(areas) else "none of the areas"
        caption = [say("what_is_mapped", form, period=self.period, outlines=shapes)]
        if undrawn and len(areas) > 1:
            caption.append(say("what_is_not_mapped", n=len(undrawn), areas=undrawn))
        return joined(*caption, self._map.credit)

    @cached_property
    def _map(self) -> Map:
        return effort_figures.grounds(self._data, self._given.places)


def describe(data: Data, given: Keys) -> Scope:
    """Count each fishing year's incidents, and the percentage of its days spent on patrol.

    This is Table 1 of Agnew & Kirkwood (2005).
    """
    cover = patrols.yearly_cover(
        data.patrols, data.patrol_cover, data.incidents, data.years, given.fishing_year
    )
    return Scope(cover, data, given)


def assumptions(scenario: Scenario, areas: Sequence[str], given: Keys) -> str:
    """A scenario in a phrase."""
    fewest, most = getattr(given.cruise_days, scenario.cruise_length)
    clauses = [
        say("assumptions", "cruises", length=scenario.cruise_length, fewest=fewest, most=most)
    ]
    if given.bird_rates:
        clauses.append(_bird_assumption(scenario, areas, given))
    if scenario.evasion:
        clauses.append(say("assumptions", "evasion", avoided=scenario.evasion))
    if scenario.draw_p:
        clauses.append(say("assumptions", "p drawn"))
    return listing(clauses)


def _bird_assumption(scenario: Scenario, areas: Sequence[str], given: Keys) -> str:
    by_area = given.bird_factors(scenario)
    special = [area for area in areas if by_area.get(area, 1) != 1]
    if not special:
        return say("assumptions", "bird rates alike")
    lent = scenario.bird_rate_factors is None and given.borrowed("bird_rate_factors")
    return say(
        "assumptions",
        "bird rates by area, borrowed" if lent else "bird rates by area",
        factors=[say("bird_factor", factor=by_area[area], area=area) for area in special],
    )

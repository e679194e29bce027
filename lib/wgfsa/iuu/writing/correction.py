"""The correction factor p, and the patrols against which it is simulated."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from wgfsa.inputs.doubts import Warn
from wgfsa.iuu.method import effort, patrols
from wgfsa.iuu.method.encounters import Encounters
from wgfsa.iuu.reading.keys import Keys
from wgfsa.iuu.reading.records import Data
from wgfsa.iuu.writing import effort_figures, effort_tables
from wgfsa.iuu.writing.phrases import COVERAGE, probability_of
from wgfsa.paper import Drawing, Markup, Table
from wgfsa.paper.numbers import span
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, listing, sentences

say = Wording("wgfsa.iuu", "correction")


@dataclass(frozen=True)
class Correction:
    factors: pd.DataFrame
    """By year, area and cruise_length: p, its se, the chance of detection, and the source."""
    calendar: pd.DataFrame
    """Each patrol, with its encounter_probability and the source of that."""
    encounter_fit: pd.DataFrame
    """By coverage, the encounter probability fitted to sightings of licensed vessels."""
    encounters: Encounters = field(repr=False)
    """The simulation against that calendar."""
    data: Data = field(repr=False)
    _given: Keys = field(repr=False)

    @property
    def patrols(self) -> int:
        return len(self.calendar)

    @property
    def fitted_to_sightings(self) -> bool:
        return bool(self.patrols and len(self.encounter_fit))

    @property
    def short_cruise_days(self) -> str:
        """Such as `28–42`."""
        return span(*self._given.cruise_days.short)

    @property
    def long_cruise_days(self) -> str:
        return span(*self._given.cruise_days.long)

    @property
    def where_p_came_from(self) -> Markup:
        """The simulation that was run here, or else the earlier one."""
        if self.patrols:
            form = "some of each" if len(self.data.correction_factors) else "simulated"
            cruises = self._given.simulated_cruises
            return say.markup("where_p_came_from", form, cruises=cruises, patrols=self.patrols)
        return Markup("") if self.factors.empty else say.markup("where_p_came_from", "supplied")

    @property
    def source_of_cruise_days(self) -> str:
        return say("source_of_cruise_days") if self._given.borrowed("cruise_days") else ""

    @property
    def areas_passed_twice(self) -> list[str]:
        return [area for area in self._given.areas_passed_twice if area in self.data.areas]

    @property
    def which_areas_are_passed_twice(self) -> str:
        twice = self.areas_passed_twice
        if not (twice and self.patrols):
            return ""
        return sentences(
            say("which_areas_are_passed_twice", areas=twice, n=len(twice)),
            say("source_of_routes") if self._given.borrowed("areas_passed_twice") else "",
        )

    @property
    def how_probabilities_were_found(self) -> Markup:
        """Sentences on the encounter probabilities: those fitted to sightings, and the rest."""
        name, parts = "how_probabilities_were_found", []
        rest = self.calendar[self.calendar.source != "fitted"]
        if self.fitted_to_sightings:
            parts.append(say(name, "fitted", slopes=sighting_slopes(self.encounter_fit)))
        if len(rest):
            form = "some not fitted" if self.fitted_to_sightings else "none fitted"
            parts.append(say(name, form, probabilities=encounter_probabilities(rest)))
        if (rest.source == "assumed").any() and self._given.borrowed("encounter_probability"):
            parts.append(say("source_of_probabilities"))
        if ((self.calendar.coverage == "partial") & (self.calendar.source != "given")).any():
            parts.append(say("caution_on_skipped_areas"))
        return sentences(*parts)

    @property
    def how_missing_dates_are_found(self) -> str:
        missing = self.data.incidents[["earliest", "latest"]].isna().any(axis=None)
        return say("how_missing_dates_are_found") if missing else ""

    @property
    def unsearched(self) -> str:
        """Such as `area 4 in 2021/22`, or nothing."""
        return unsearched(self.factors, self.calendar, self.data.areas, self._given)

    @property
    def range_of_p(self) -> str:
        """A sentence, or nothing where no p is known."""
        if self.factors.p.isna().all():
            return ""
        # Other results are the baseline's alone, so say when this one is not.
        both = self.factors.cruise_length.nunique() > 1
        form = "both lengths of cruise" if both else "one length of cruise"
        return say("range_of_p", form, least=self.factors.p.min(), most=self.factors.p.max())

    @property
    def cautions(self) -> Markup:
        """On what the size of p means, its Monte Carlo error, and areas never searched."""
        p, se, parts = self.factors.p, self.factors.se, []
        if p.max() > 1:
            parts.append(say("cautions", "some above 1"))
        elif p.max() < 1:
            parts.append(say("cautions", "all below 1"))
        if p.notna().any() and se.notna().any():
            parts.append(say("cautions", "simulated", se=se.max()))
        if gaps := self.unsearched:
            parts.append(say("cautions", "unsearched", unsearched=gaps))
        return sentences(*parts)

    @property
    def factors_table(self) -> Table | None:
        if self.factors.p.isna().all():
            return None
        return effort_tables.correction_factors(self.factors, self.data.areas, self._given)

    @cached_property
    def simulation_figure(self) -> Drawing:
        return Drawing(effort_figures.simulation(), say("simulation_figure"), schematic=True)

    @cached_property
    def calendar_figure(self) -> Drawing | None:
        if not self.patrols:
            return None
        incidents, years = self.data.incidents, self.data.years
        period = self._given.season_span(years)
        return Drawing(
            effort_figures.calendar(self.calendar, incidents, years, self._given),
            say("calendar_figure", patrols=self.patrols, incidents=len(incidents), period=period),
        )

    @cached_property
    def sightings_figure(self) -> Drawing | None:
        if not self.fitted_to_sightings:
            return None
        figure = effort_figures.sightings(self.data.sightings, self.encounter_fit)
        return Drawing(figure, say("sightings_figure"))


def estimate_correction(data: Data, given: Keys, *, warn: Warn | None = None) -> Correction:
    """Find p, the days really fished for each day assigned to a sighting, by year and area.

    It is that of equation 2 of Agnew & Kirkwood (2005): as supplied, or else simulated against the
    patrol calendar. `warn` is told of any area that a year's patrols never searched.
    """
    fit = patrols.fit_sightings(data.sightings)
    calendar = patrols.with_probabilities(data.patrols, fit, dict(given.encounter_probability))
    passes = patrols.passes(calendar, data.areas, given.areas_passed_twice)
    encounters = Encounters(
        passes, given.fishing_year, dict(given.cruise_days), given.simulated_cruises, given.seed
    )
    factors = effort.correction_factors(data.correction_factors, encounters, data.years, data.areas)
    correction = Correction(factors, calendar, fit, encounters, data, given)
    if warn and (gaps := correction.unsearched):
        warn(say("warning_unsearched", unsearched=gaps), name="unsearched")
    return correction


def encounter_probabilities(calendar: pd.DataFrame) -> str:
    """The probabilities that the patrols were given, and where each came from."""
    return listing(
        say(
            "encounter_probabilities",
            source,
            probability=probability_of(alike),
            patrols=len(alike),
            coverage=COVERAGE[kind],
        )
        for (source, kind), alike in calendar.groupby(["source", "coverage"])
    )


def sighting_slopes(fitted: pd.DataFrame) -> str:
    return listing(
        say(
            "sighting_slopes",
            slope=row.probability,
            se=row.se,
            patrols=row.patrols,
            coverage=COVERAGE[row.coverage],
        )
        for row in fitted.itertuples()
    )


def unsearched(
    factors: pd.DataFrame, calendar: pd.DataFrame, areas: Sequence[str], given: Keys
) -> str:
    """The areas that a year's calendar never searched, where no fishing can have been seen."""
    gaps: dict[tuple[str, ...], list[str]] = {}
    for year in sorted(set(calendar.year) & set(factors.year)):
        known = set(factors.area[factors.year == year])
        if missing := tuple(area for area in areas if area not in known):
            gaps.setdefault(missing, []).append(given.season_label(year))
    phrases = (say("unsearched", areas=missed, seasons=seasons) for missed, seasons in gaps.items())
    return joined(*phrases, between=", or ")

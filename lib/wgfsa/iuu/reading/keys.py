"""The IUU paper's keys. Defaults are those of Agnew & Kirkwood (2005) unless noted."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from wgfsa.errors import suggestion
from wgfsa.inputs.keys import (
    Area,
    Areas,
    Day,
    Draws,
    Label,
    Named,
    NonNegative,
    PolygonSource,
    Season,
    Settings,
    Source,
    Whole,
    as_list,
)
from wgfsa.inputs.parameters import CommonParameters
from wgfsa.inputs.spelling.dates import MonthDay
from wgfsa.iuu.method.fishing_year import FishingYear
from wgfsa.iuu.method.scenarios import SOURCE_SCENARIOS, Evasion, Scenario

Chance = Annotated[float, Field(gt=0, le=1)]
Position = tuple[Annotated[float, Field(ge=-90, le=90)], Annotated[float, Field(ge=-180, le=180)]]


def _ascending(days: tuple[int, int]) -> tuple[int, int]:
    if not 1 <= days[0] <= days[1] <= 366:
        raise ValueError("give the fewest and then the most days, from 1 to 366, as in [28, 42].")
    return days


DayRange = Annotated[tuple[Whole, Whole], AfterValidator(_ascending)]


class CruiseDays(Settings):
    """The fewest and most days that an IUU vessel plans to fish."""

    short: DayRange = (28, 42)
    long: DayRange = (56, 84)


class EncounterProbability(Settings):
    """The chance that a patrol finds a vessel in an area that it searches."""

    full: Chance = 0.8
    """For a patrol that covers every area."""
    partial: Chance = 0.5
    """For a patrol that leaves some out."""


def _scenario(value: Any) -> Any:
    if isinstance(value, str | int):
        if str(value) not in SOURCE_SCENARIOS:
            raise ValueError(
                f"'{value}' is not one of the source's scenarios. "
                f"{suggestion(str(value), SOURCE_SCENARIOS)} Or define it: {{name: {value}, …}}."
            )
        return SOURCE_SCENARIOS[str(value)]
    return value


def _distinct(scenarios: list[Scenario]) -> list[Scenario]:
    names = [scenario.name for scenario in scenarios]
    if twice := [name for name in names if names.count(name) > 1]:
        raise ValueError(f"two scenarios are named '{twice[0]}'. Rename one.")
    return scenarios


class Keys(CommonParameters):
    analysis: Literal["iuu"] = "iuu"

    incidents: Source
    """incident, area, date, [earliest, latest]"""
    catch_rates: Source | None = None
    """year, area, sqrt_catch_mean, sqrt_catch_sd, log_hooks_mean, log_hooks_sd"""
    licensed_days: Source | None = None
    """date, area, catch_t, hooks: one row for each vessel and day"""
    bird_rates: Source | None = None
    """cruise, hooks_observed, birds_killed, [period, vessel, start, end, hooks_set]"""
    correction_factors: Source | None = None
    """year, area, cruise_length, p"""
    patrols: Source | None = None
    """start, end, areas, [encounter_probability]"""
    patrol_cover: Source | None = None
    """year, percent_patrolled: for years that have no calendar"""
    sightings: Source | None = None
    """patrol, coverage, vessels_present, vessels_sighted, presence"""
    other_estimates: Source | None = None
    """source, year, quantity, [estimate, lower, upper]: to plot beside ours"""
    published: Source | None = None
    """Table 6 of the source: scenario, year, quantity, mean, median, sd, lower, upper"""
    boundaries: PolygonSource | None = None
    """Polygons with an `area` field, for the map."""
    places: dict[Label, Position] = {}
    """The latitude and longitude of each place to name on the map."""

    region: Label | None = None
    """Where the patrols were, such as Subarea 48.3."""
    species: Label = "toothfish"
    """The common name of the target species."""
    scientific_name: Label | None = None
    """Its scientific name."""
    areas: Areas | None = None
    """Every area's label; by default those that the tables name."""
    first_season: Season | None = None
    """The first year to report; by default the first with an incident, a patrol or a value of p."""
    patrols_until: Season | None = None
    """A year after `season`, up to which patrols and sightings are reported with no estimate."""
    year_start: Annotated[Day, Named("Start of the fishing year")] = MonthDay(10, 1)
    """The first day of the fishing year."""
    summer_start: Annotated[Day, Named("Start of summer")] = MonthDay(10, 1)
    """The first day with the summer's rate of bird deaths."""
    winter_start: Annotated[Day, Named("Start of winter")] = MonthDay(4, 15)
    """The first day with the winter's."""

    draws: Annotated[Draws, Named("Draws of each incident’s catch")] = 10_000
    """Draws of each incident's catch."""
    confidence: Annotated[float, Field(ge=0.5, le=0.999), Named("Level of the intervals", "%")] = (
        0.95
    )
    """The level of the intervals."""
    scenarios: Annotated[
        list[Annotated[Scenario, BeforeValidator(_scenario)]],
        BeforeValidator(as_list),
        Field(min_length=1, max_length=50),
        AfterValidator(_distinct),
    ] = list(SOURCE_SCENARIOS.values())
    """1, 2 or 3 for the source's, or your own. The first is the baseline."""
    bird_rate_factors: Annotated[
        dict[Area, NonNegative], Named("Multiplier of the bird rate in area {area}")
    ] = {"6": 0.5}
    """By area, what the observed rate of bird deaths is multiplied by."""
    bird_weight_hooks: Annotated[
        Whole, Field(ge=1), Named("Unit of weight for a bird record", "hooks")
    ] = 10_000
    """Hooks observed for each unit of a cruise's weight in the bootstrap."""
    pool_catch_rates: bool = False
    """Where an area has too few licensed days in a year, use that year's days from all areas."""

    cruise_days: Annotated[CruiseDays, Named("Length of a {length} IUU cruise", "days")] = (
        CruiseDays()
    )
    encounter_probability: Annotated[
        EncounterProbability, Named("Encounter probability, patrols of {coverage}")
    ] = EncounterProbability()
    """For patrols with no value of their own, where `sightings` gives none."""
    areas_passed_twice: Annotated[Areas, Named("Searched twice on a patrol")] = ["6"]
    """Areas that a patrol searches on its way out and again on its way back."""
    simulated_cruises: Annotated[
        Whole, Field(ge=100, le=1_000_000), Named("Cruises simulated for each factor")
    ] = 20_000
    """IUU cruises for each value of p. The source ran 1 000, which leaves p uncertain by 2-8%."""
    evasion: Annotated[
        list[Evasion],
        BeforeValidator(as_list),
        Field(max_length=6),
        Named("Encounters avoided, as a sensitivity"),
    ] = [0.25, 0.5]
    """The shares of encounters avoided, for the sensitivity table."""
    upper_limits: bool = True
    """Give a limit for each year with a calendar and no sighting."""
    drawn_p: bool = True
    """Repeat the baseline with p drawn from its distribution, where p is simulated."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        for given, instead in (("catch_rates", "licensed_days"), ("correction_factors", "patrols")):
            if not (getattr(self, given) or getattr(self, instead)):
                raise ValueError(f"neither '{given}' nor '{instead}' is given. Add one.")
        if self.sightings and not self.patrols:
            raise ValueError("'sightings' serve only with a calendar. Add 'patrols'.")
        if any(scenario.draw_p for scenario in self.scenarios) and not self.patrols:
            raise ValueError("'draw_p' draws from the simulation of a calendar. Add 'patrols'.")
        if self.places and not self.boundaries:
            raise ValueError("'places' are named on the map of 'boundaries'. Add that.")
        if self.first_season and self.first_season > self.season:
            raise ValueError("'first_season' is after 'season'. Correct one.")
        if self.summer_start == self.winter_start:
            raise ValueError("'summer_start' and 'winter_start' are the same day. Correct one.")
        return self

    @property
    def fishing_year(self) -> FishingYear:
        return FishingYear(self.year_start, self.summer_start, self.winter_start)

    def borrowed(self, key: str) -> bool:
        """Whether a key has its value for Subarea 48.3 in a paper that is not about there."""
        at_home = re.search(r"48\.3|south georgia", self.region or "", re.IGNORECASE)
        return key not in self.model_fields_set and not at_home

    def bird_factors(self, scenario: Scenario) -> Mapping[str, float]:
        return scenario.bird_factors(self.bird_rate_factors)

    def first_day(self) -> MonthDay:
        return self.year_start

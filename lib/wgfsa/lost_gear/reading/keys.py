"""The lost-gear paper's keys. Defaults are those of Webber & Parker (2012) unless noted."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from wgfsa.inputs.keys import (
    Areas,
    Day,
    Draws,
    Label,
    Named,
    NonNegative,
    PolygonSource,
    Positive,
    Season,
    Source,
    Whole,
    as_list,
)
from wgfsa.inputs.parameters import CommonParameters
from wgfsa.inputs.spelling.dates import MonthDay
from wgfsa.lost_gear.method.grooming import Rule
from wgfsa.lost_gear.method.zones import Fisheries

# The source names these divisions but does not list their SSRUs.
_ROSS_SEA = {
    "Shelf": ["881E", "881F", "881J", "881L", "881M", "882A", "882B"],
    "Slope": ["881H", "881I", "881K"],
    "North": ["881A", "881B", "881C", "881D", "881G"],
}
_SUBAREA_882 = {
    "current": {"Slope": ["882C", "882D", "882E", "882F", "882G"], "North": ["882H", "882I"]},
    "before_2011": {"Slope": ["882C", "882D", "882F", "882G"], "North": ["882E"]},
}
_EDITIONS = {"current": "from 2011", "before_2011": "before 2011"}
_REMOVED = {
    "vessel": "vessels that never reported a loss, and sets with no report",
    "vessel_season": "vessel-seasons with no reported loss, and sets with no report",
    "none": "sets with no report",
}
_Degrees = Annotated[Positive, Field(le=10)]


def _each_area_once(fisheries: Fisheries) -> Fisheries:
    areas = [area for zones in fisheries.values() for zone in zones.values() for area in zone]
    if twice := [area for area in areas if areas.count(area) > 1]:
        raise ValueError(
            f"area {twice[0]} is listed twice, so it would be counted twice. Keep one."
        )
    return fisheries


class Keys(CommonParameters):
    analysis: Literal["lost_gear"] = "lost_gear"

    sets: Source
    """season or date, vessel, ssru or latitude and longitude, hooks_set, hooks_lost, catch_kg,
    [gear, hook_spacing_m, depth_m, soak_hours]; or the Secretariat's extract"""
    catches: Source | None = None
    """set_id, taxon, catch_kg: where the catches are in a file of their own"""
    observer_reports: Source | None = None
    """season, component, frequency, [reports]"""
    boundaries: PolygonSource | None = None
    """Polygons with an `area` field, in place of the SSRUs of Subareas 88.1 and 88.2."""

    region: Label | None = None
    """Where the fishery is, for the title and text."""
    species: Label | None = None
    """The common name of the species caught; by default the taxon's."""
    scientific_name: Label | None = None
    """Its scientific name."""
    taxon: Annotated[list[Label], BeforeValidator(as_list)] | None = None
    """The taxon codes whose catch is counted; by default toothfish."""
    first_season: Season | None = None
    """Earlier sets are left out."""
    season_start: Day = MonthDay(12, 1)
    """The first day of the season, for sets that have only a date."""
    ssru_edition: Annotated[
        Literal["current", "before_2011"], Named("Boundaries in Subarea 88.2", choices=_EDITIONS)
    ] = "current"
    """Which SSRUs of Subarea 88.2 to use."""
    outside: Literal["exclude", "keep"] = "exclude"
    """What to do with a set whose position is in no area."""
    fisheries: (
        Annotated[dict[Label, dict[Label, Areas]], AfterValidator(_each_area_once)] | None
    ) = None
    """For each fishery, the areas in each of its zones."""

    grooming: Annotated[Rule, Named("Removed by grooming", choices=_REMOVED)] = "vessel"
    """Drop each vessel that never reports a loss, each such vessel-season, or neither."""
    cpue_percentile: Annotated[
        float, Field(ge=0, le=100), Named("Percentile for the CPUE floor")
    ] = 75
    """The percentile of catch per hook that is the floor of the CPUE-adjusted estimate."""
    hook_spacing_m: Annotated[
        Annotated[float, Field(gt=0, le=200)] | None, Named("Hook spacing where not recorded", "m")
    ] = None
    """The spacing for sets that give none; by default the mean of like sets."""
    draws: Annotated[Draws, Field(le=200_000), Named("Bootstrap samples")] = 10_000
    """Bootstrap samples."""
    few_sets: Annotated[Whole, Field(ge=0), Named("Fewest sets for an unmarked rate")] = 10
    """A rate from fewer sets than this is flagged."""

    depth_bin_m: Annotated[float, Field(ge=1), Named("Width of a depth band", "m")] = 200
    """The width of a depth band."""
    depth_origin_m: NonNegative = 100
    """The depth of any one edge of the bands."""
    cell_degrees: Annotated[tuple[_Degrees, _Degrees], Named("Map cell")] = (0.2, 0.7)
    """A map cell's size in latitude and longitude."""
    min_vessels_per_cell: Annotated[
        Whole, Field(ge=1), Named("Fewest vessels in a mapped cell")
    ] = 1
    """A map cell with fewer vessels is not shown."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.first_season and self.first_season > self.season:
            raise ValueError("'first_season' is after 'season'. Correct one.")
        return self

    @property
    def zones(self) -> Fisheries:
        if self.fisheries is not None:
            return self.fisheries
        return {"Ross Sea": _ROSS_SEA, "Subarea 88.2": _SUBAREA_882[self.ssru_edition]}

    def first_day(self) -> MonthDay:
        return self.season_start

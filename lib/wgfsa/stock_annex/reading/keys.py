"""The annex's parameters, besides those of the stock that it shares with the assessment."""

import re
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from wgfsa.inputs.ccamlr.bulletin import Bulletin
from wgfsa.inputs.formats.opening import is_r_file
from wgfsa.inputs.keys import (
    Area,
    Areas,
    Day,
    Draws,
    File,
    Folder,
    Label,
    Named,
    NonNegative,
    PolygonSource,
    Settings,
    Source,
    as_list,
    ending_in,
)
from wgfsa.inputs.spelling.dates import MonthDay
from wgfsa.inputs.spelling.labels import squeezed, tidy
from wgfsa.stock.settings import StockParameters
from wgfsa.stock_annex.method.age_keys import AgeKeys
from wgfsa.stock_annex.method.growth import Errors
from wgfsa.stock_annex.method.mortality import MortalityFit
from wgfsa.stock_annex.method.tag_links import LinkRules
from wgfsa.stock_annex.method.tag_overlap import TagMinimums
from wgfsa.stock_annex.method.vessel_rates import RateEstimate

Labels = Annotated[list[Label], BeforeValidator(as_list)]
Topic = Literal[
    "natural_mortality", "growth", "length_weight", "maturity", "steepness", "sigma_r",
    "ageing_cv", "initial_mortality", "tag_loss", "detection", "growth_retardation",
]  # fmt: skip
Estimated = Literal[
    "length_weight", "growth", "mortality", "maturity_at_age", "maturity_at_length", "tag_loss"
]
_SUBAREA = r"\b(?:[48]8\.?\d|58\.?\d(?:\.?\d[ab]?)?)(?!\d)"


def _table_or_estimate(value: Any) -> Any:
    is_estimate = value == "estimate" or (isinstance(value, dict) and "file" not in value)
    if value is None or isinstance(value, Settings):
        return value
    return (RateEstimate if is_estimate else Source).model_validate(value)


class WeightFit(Settings):
    outlier_sd: Annotated[
        float, Field(ge=2), Named("Limit for outliers", "standard deviations")
    ] = 4
    """A fish further than this many robust standard deviations from the line is left out."""
    bias_correction: bool = False
    """Raise `a` from the median weight at length to the mean."""


class GrowthFit(Settings):
    errors: Errors = "constant_cv"
    youngest: Annotated[NonNegative, Named("Youngest age in the growth fit", "years")] = 0
    """Younger fish are left out of the fit."""
    oldest: Annotated[NonNegative | None, Named("Oldest age in the growth fit", "years")] = None
    """Older fish are left out of the fit."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.oldest is not None and self.oldest < self.youngest:
            raise ValueError("'oldest' is below 'youngest'. Correct one.")
        return self


class Stages(Settings):
    """What the labels in the column `mature` mean, besides yes and no."""

    mature: Labels = []
    immature: Labels = []
    unknown: Labels = []

    @model_validator(mode="after")
    def _each_once(self) -> Self:
        labels = [tidy(label).casefold() for _, stages in self for label in stages]
        if twice := [label for label in labels if labels.count(label) > 1]:
            raise ValueError(f"stage '{twice[0]}' is listed twice. Keep one.")
        return self


class Keys(StockParameters):
    NO_NEW_ROWS: ClassVar[tuple[str, ...]] = ("length_weight", "maturity", "vessel_rates")

    analysis: Literal["stock_annex"] = "stock_annex"

    extract: Source | None = None
    """The Secretariat's .Rds: every table that it can supply, unless that table's key is set."""
    sets: Source | None = None
    """season or date, vessel, fishery or latitude and longitude, catch_kg, [hooks_set, set_id,
    haul_id, purpose]; or the Secretariat's extract"""
    set_catches: Source | None = None
    """set_id, taxon, catch_kg: where the sets' catches are in a file of their own"""
    bulletin: Bulletin | None = None
    """The folder of the Statistical Bulletin's files, in place of `sets`."""
    catches: Source | None = None
    """season, catch_t, [fishery, hooks, vessel]: added to `sets` or `bulletin`"""
    boundaries: PolygonSource | None = None
    """Polygons with an `area` field, in place of SRZ, S70, N70 and Other."""
    length_weight: Source | None = None
    """length_cm, weight_kg, [sex, fish]"""
    age_length: Source | None = None
    """age, length_cm, [sex, fish, season, area]"""
    maturity: Source | None = None
    """mature, age or length_cm, [sex, fish]"""
    lengths: Source | None = None
    """season, area, length_cm, [sex, set_id, catch_kg, fish]"""
    tag_releases: Source | None = None
    """season, length_cm, [area, vessel, tags, released]"""
    tag_recaptures: Source | None = None
    """release_season, season, length_cm, [tags_released, tags_recaptured, years_at_liberty,
    recaptured]; or the Secretariat's table of links"""
    scanned: Source | None = None
    """season, length_cm, scanned, [vessel]: in place of the numbers in the catch"""
    vessel_rates: Annotated[Source | RateEstimate | None, BeforeValidator(_table_or_estimate)] = (
        None
    )
    """vessel, survival, detection, [season]; or estimate, or a mapping of the estimate's keys"""
    survey_sets: Source | None = None
    """season or date, stratum, hooks_set, catch_n or catch_kg"""
    survey_strata: Source | None = None
    """stratum, area_km2"""
    lost_gear: Folder | None = None
    """A lost-gear paper's report folder, for the deaths that the removals leave out."""
    assessment: Annotated[File, ending_in(".yaml", ".yml")] | None = None
    """The assessment's parameter file, from which its method and projections are described."""

    taxon: Annotated[Labels | None, Named("Species counted")] = None
    """The codes or names of the species to read, where a table has several."""
    subareas: Annotated[Labels, Named("Subareas")] = []
    """The stock's subareas or divisions, such as 48.3, if `region` does not name them."""
    tag_links: LinkRules = LinkRules()
    """Which candidate links to believe: secretariat, first, or a mapping of their rules."""
    tag_minimums: TagMinimums = TagMinimums()
    season_start: Annotated[Day, Named("First day of a season")] = MonthDay(12, 1)
    """The first day of the season, for records that have only a date."""
    sources: dict[Topic, Label] = {}
    """Where each adopted value comes from, if not from the 2021 annex."""
    not_estimated: Annotated[list[Estimated], BeforeValidator(as_list)] = []
    """The estimates to leave out, although there are data for them."""
    weight_fit: WeightFit = WeightFit()
    growth_fit: GrowthFit = GrowthFit()
    stages: Stages = Stages()
    mortality_fit: MortalityFit = MortalityFit()
    age_keys: AgeKeys = AgeKeys()
    resembles: dict[Area, Area] = {"SPRFMO": "N70"}
    """A fishery that takes another's key and, where it has none, its lengths."""
    unscanned: Areas = ["IUU"]
    """The fisheries whose catch is not checked for tags."""
    releases_scanned: bool | None = None
    """Add the fish tagged to those scanned. The default is true only with `extract`."""
    draws: Annotated[Draws, Field(le=10_000), Named("Bootstrap samples")] = 300
    """Bootstrap samples."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.bulletin and (key := "sets" if self.sets else self.extract and "extract"):
            raise ValueError(f"'{key}' and 'bulletin' would count the same catch twice. Keep one.")
        if self.extract and not is_r_file(self.extract):
            raise ValueError(
                "'extract' is the Secretariat's R file. Name any other table under its own key, "
                "such as 'sets' or 'lengths'."
            )
        if self.survey_sets and not self.survey_strata:
            raise ValueError("'survey_sets' needs 'survey_strata', with each stratum's area_km2.")
        if self.set_catches and not self.sets:
            raise ValueError("'set_catches' needs 'sets'. For season totals, use 'catches'.")
        return self

    @property
    def is_ross_sea_toothfish(self) -> bool:
        areas = map(squeezed, self.bulletin.areas if self.bulletin else self.subareas or ["881"])
        elsewhere = not self.region and bool(self.boundaries or "881" not in areas)
        return super().is_ross_sea_toothfish and not elsewhere

    @property
    def in_ross_sea(self) -> bool:
        """Whether the stock and its areas are those that the 2021 annex describes."""
        return self.is_ross_sea_toothfish and not self.boundaries

    @property
    def has_areas(self) -> bool:
        """Whether a position says if a fish is the stock's. The Ross Sea's areas fit no other."""
        return bool(self.boundaries) or self.in_ross_sea

    @property
    def stock_subareas(self) -> list[str]:
        """The codes, such as 483, of those that hold any of the stock. None is any subarea."""
        named = ["881", "882"] if self.in_ross_sea else re.findall(_SUBAREA, self.region or "")
        return list(map(squeezed, self.subareas or ([] if self.boundaries else named)))

    @property
    def scans_releases(self) -> bool:
        return bool(self.extract) if self.releases_scanned is None else self.releases_scanned

    def reports_used(self) -> list[Path]:
        return [self.lost_gear] if self.lost_gear else []

    def next_season_lines(self, file: str) -> list[str]:
        line = "# assessment:  # the new season's file; until then the last one is described"
        return [line] if self.assessment else []

    def wants(self, estimate: Estimated) -> bool:
        return estimate not in self.not_estimated

    def first_day(self) -> MonthDay:
        return self.season_start

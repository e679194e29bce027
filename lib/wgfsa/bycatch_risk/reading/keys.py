"""The bycatch risk paper's parameters. Defaults are those of Zhou, Fuller & Daley (2012)."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from wgfsa.inputs.keys import (
    Day,
    Label,
    Named,
    NonNegative,
    PolygonSource,
    Positive,
    Season,
    Settings,
    Source,
    Whole,
)
from wgfsa.inputs.parameters import CommonParameters
from wgfsa.inputs.spelling.dates import MonthDay

Years = Annotated[Whole, Field(ge=1, le=200)]
Width = Annotated[float, Field(gt=0, le=20_000)]
NetLength = Annotated[float, Field(gt=0, le=200_000)]
SOURCE_RHO, SOURCE_RHO_SE = 0.73, 0.18
_CORRECTION = Named("Correction ρ for {fishery}")


class Omega(Settings):
    """F_msm over natural mortality."""

    teleost: Annotated[Positive, Named("Ratio ω for teleosts")] = 0.87
    chondrichthyan: Annotated[Positive, Named("Ratio ω for chondrichthyans")] = 0.41


class RuleYears(Settings):
    """The consecutive years at each level of risk after which its management rule applies."""

    medium: Years = 7
    high: Years = 5
    extreme: Years = 3

    @property
    def by_letter(self) -> dict[str, int]:
        return {"M": self.medium, "H": self.high, "E": self.extreme}


class Keys(CommonParameters):
    NO_NEW_ROWS: ClassVar[tuple[str, ...]] = (*CommonParameters.NO_NEW_ROWS, "history")

    analysis: Literal["bycatch_risk"] = "bycatch_risk"

    species: Source | None = None
    """species, group, [code, synonyms, common_name, r, m, linf_cm, lmax_cm, k, temperature_c,
    max_age, age_maturity, length_maturity_cm, swimming_speed_m_s]"""
    reference_points: Source | None = None
    """species, f_msm, [f_msm_min, f_lim, f_lim_min, f_crash, f_crash_min, method, group, code,
    synonyms, common_name]"""
    susceptibility: Source | None = None
    """species, encounterability, selectivity, survival, [fishery]"""
    shots: Source | None = None
    """gear, year or date, start_latitude, start_longitude, [fishery, end_latitude, end_longitude,
    width_m, net_length_m, soak_hours, track_length_m]"""
    ranges: PolygonSource | None = None
    """Polygons with a species field."""
    jurisdiction: PolygonSource | None = None
    """Polygons to which the ranges are clipped."""
    overlaps: Source | None = None
    """species, fishery, gear, year, fraction, [first_year]"""
    other_mortality: Source | None = None
    """species, fishery, year, f, [se, first_year]: fishing mortality estimated elsewhere"""
    targets: Source | None = None
    """species, fishery, f, [year]: the assessed F of target species, to calibrate rho"""
    overrides: Source | None = None
    """species, reason, [fishery, category]"""
    history: Source | None = None
    """species, fishery, year, category, [consecutive_years]: earlier assessments"""
    published: Source | None = None
    """The source's tables: species, fishery, f, se, code, and the six reference points"""

    region: Label | None = None
    """Where the fisheries are, such as the Ross Sea region."""
    year_start: Annotated[Day, Named("Start of the fishing year")] = MonthDay(1, 1)
    """The first day of the fishing year."""
    first_season: Season | None = None
    """The first year of the mean; by default the first with data."""
    last_years: Years | None = None
    """Take the mean over no more than this many years, ending with `season`."""

    trawl_width_m: Annotated[Width | None, Named("Wing spread of a trawl, if unrecorded", "m")] = (
        None
    )
    """The wing spread of a tow with no width_m."""
    seine_net_length_m: Annotated[NetLength, Named("Length of a seine, if unrecorded", "m")] = 2000
    """The circumference of a seine shot with no net_length_m."""
    seine_tows: Annotated[bool, Named("Seine tows counted")] = False
    """Add the band from start to end of a seine shot that has a width_m."""
    gillnet_length_m: Annotated[NetLength, Named("Length of a gillnet, if unrecorded", "m")] = 3700
    """The length of a gillnet with neither a net_length_m nor an end position."""
    gillnet_soak_hours: Annotated[
        float, Field(gt=0, le=2400), Named("Gillnet soak time, if unrecorded", "hours")
    ] = 2.39
    """The soak time of a gillnet with no soak_hours."""
    gillnet_retained: Annotated[
        float, Field(gt=0, le=1), Named("Share of sizes that a gillnet retains")
    ] = 0.4
    """A gillnet's mean relative selectivity over the sizes that it catches."""
    gillnet_formula: Literal["exact", "source"] = "exact"
    """The exact effective area, or the source's approximation to it."""
    swimming_unit: Annotated[Literal["m", "cm"], Named("Unit of length in the swimming speed")] = (
        "m"
    )
    """The unit of length, and of speed per second, in which speed is length to the power 0.8."""
    longline_width_m: Annotated[Width, Named("Width affected by a longline", "m")] = 1000
    """The band that a longline with no width_m affects."""
    rho: Annotated[Positive, _CORRECTION] = SOURCE_RHO
    """The longline correction, for a fishery with no targets."""
    rho_se: NonNegative | None = None
    """Its standard error; by default in the source's proportion, 0.18 to 0.73."""
    rho_by_fishery: Annotated[dict[Label, Positive], _CORRECTION] = {}
    """In place of rho, with the same relative error."""

    binomial_n: Annotated[
        Whole, Field(ge=1, le=10**9), Named("Sample size behind the variance of a score")
    ] = 10
    """The sample size behind the binomial variance of each score."""
    omega: Omega = Omega()
    rule_years: Annotated[RuleYears, Named("Years at {level} risk before its rule applies")] = (
        RuleYears()
    )
    management_rules: bool = True
    """Apply the source's provisional rules to the years at each level of risk."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not (self.species or self.reference_points):
            raise ValueError("neither 'species' nor 'reference_points' is given. Add one.")
        if bool(self.shots) != bool(self.ranges):
            raise ValueError("'shots' and 'ranges' serve only together. Add the other.")
        if not (self.shots or self.overlaps or self.other_mortality):
            raise ValueError("there is no fishing. Add 'shots' and 'ranges', or 'overlaps'.")
        if self.jurisdiction and not self.ranges:
            raise ValueError("'jurisdiction' clips 'ranges', and there are none. Remove it.")
        if self.first_season and self.first_season > self.season:
            raise ValueError("'first_season' is after 'season'. Correct one.")
        return self

    @property
    def first_year(self) -> int:
        """The earliest year that the mean may include."""
        return max(self.first_season or 0, self.season + 1 - (self.last_years or self.season))

    @property
    def rho_cv(self) -> float:
        return SOURCE_RHO_SE / SOURCE_RHO if self.rho_se is None else self.rho_se / self.rho

    def first_day(self) -> MonthDay:
        return self.year_start

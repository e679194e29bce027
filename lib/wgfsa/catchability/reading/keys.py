"""The catchability paper's keys. Defaults are those of Ward & Myers unless noted."""

import math
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from wgfsa.catchability.method.timing import clock_hours
from wgfsa.catchability.reading.spelling import folded
from wgfsa.inputs.keys import (
    Label,
    Named,
    NonNegative,
    Probability,
    Settings,
    Source,
    Whole,
    as_list,
)
from wgfsa.inputs.parameters import CommonParameters
from wgfsa.inputs.spelling.dates import MonthDay

# A key, and the keys of which it needs one before it can serve.
_NEEDS = {
    "depth_coefficients": ["gear"],
    "timing_coefficients": ["operations"],
    "soak_coefficients": ["soak_times", "operations"],
    "bait_loss": ["soak_times", "operations"],
    "branchline_shares": ["branchline_trials"],
    "branchline_proxies": ["branchline_shares"],
    "bite_offs": ["branchline_losses"],
    "branchline_losses": ["bite_offs"],
    "equipment": ["catch_values"],
    "catch_values": ["equipment"],
    "vessel_costs": ["equipment"],
}
# Each of these gives a factor, once its needs are met.
_FACTOR_INPUTS = [
    "depth_coefficients", "lengths", "weights", "timing_coefficients", "soak_coefficients",
    "bait_loss", "catch_rates", "branchline_shares", "bite_offs", "shark_damage", "equipment",
    "supplied",
]  # fmt: skip


def _clock(text: str) -> str:
    if math.isnan(clock_hours(text)):
        raise ValueError(f"'{text}' is not a time of day. Write it as 06:30.")
    return text


def _distinct(periods: list[str]) -> list[str]:
    if len(set(map(folded, periods))) < max(len(periods), 2):
        raise ValueError("name two or more periods, each once, with the baseline first.")
    return periods


Clock = Annotated[Label, AfterValidator(_clock)]
Periods = Annotated[list[Label], BeforeValidator(as_list), AfterValidator(_distinct)]
_LANDED = {"retained": "share landed", "draft": "inverse of the share landed"}


class Formulas(Settings):
    """Where there is a choice, `draft` is what Ward & Myers did."""

    branchlines: Annotated[
        Literal["mixture", "draft"],
        Named(
            "Catch counted for branchline material",
            choices={"mixture": "on both kinds", "draft": "on monofilament"},
        ),
    ] = "mixture"
    """Count the catch on both materials, or on monofilament alone."""
    feeding: Annotated[
        Literal["ration", "draft"],
        Named(
            "Measure of feeding motivation",
            choices={"ration": "ration for each kilogram", "draft": "mean weight"},
        ),
    ] = "ration"
    """The ration for each kilogram, as in their Table 7, or mean weight, as in their Table 2."""
    bite_offs: Annotated[
        Literal["retained", "draft"], Named("Catchability under bite-offs", choices=_LANDED)
    ] = "retained"
    """The share of hooked fish that is landed, or its inverse."""
    scavengers: Annotated[
        Literal["retained", "draft"], Named("Catchability under scavenging", choices=_LANDED)
    ] = "retained"
    """The share of hooked fish that is landed, or its inverse, as in their Table 9."""
    mean: Literal["estimated", "draft"] = "estimated"
    """Average the factors that have a value, or count each of the others as 1."""


class Keys(CommonParameters):
    analysis: Literal["catchability"] = "catchability"

    species: Source | None = None
    """species, [scientific_name, target, trophic_position, habitat, catchability, size_range]"""
    gear: Source | None = None
    """period, hooks_between_floats, floatline_m, branchline_m, mainline_m, float_spacing_m"""
    depth_coefficients: Source | None = None
    """species, alpha, gamma1, gamma2, gamma3, [n, se_alpha, se_gamma1 …, cov_gamma12 …]"""
    operations: Source | None = None
    """period, set_start, set_end, haul_start, haul_end, [dawn_percent, dusk_percent, and SDs]"""
    timing_coefficients: Source | None = None
    """species, dawn, dusk, [se_dawn, se_dusk, covariance]"""
    lengths: Source | None = None
    """species, period, length_cm, [n, sd_cm]: single fish or means"""
    weights: Source | None = None
    """species, period, weight_kg, [n, sd_kg]: single fish or means"""
    branchline_trials: Source | None = None
    """species, multifilament, monofilament: the numbers caught"""
    branchline_shares: Source | None = None
    """period, monofilament_share"""
    shark_damage: Source | None = None
    """species, period, examined, damaged"""
    catch_rates: Source | None = None
    """species, period, catch_rate, [hooks]: fish per 1 000 hooks, with a row for all species"""
    equipment: Source | None = None
    """period, device, price, units, [model]"""
    catch_values: Source | None = None
    """species, price_per_kg, weight_kg, catch_rate: of a vessel with no electronics"""
    vessel_costs: Source | None = None
    """item, kind, cost: a vessel's yearly accounts with no electronics"""
    soak_times: Source | None = None
    """period, soak_hours"""
    soak_coefficients: Source | None = None
    """species, slope, [se]: the change in log catch rate for each hour"""
    bait_loss: Source | None = None
    """soak_hours, examined, lost, [period]"""
    branchline_losses: Source | None = None
    """period, severed_share, [examined]"""
    bite_offs: Source | None = None
    """species, share, catch_rate: its share of severed lines, and fish per 1 000 hooks"""
    supplied: Source | None = None
    """factor, delta_q, source, [species, period, baseline, lower, upper, step, mechanism]"""
    cpue: Source | None = None
    """species, period, cpue, [year]: nominal catch rates to correct"""
    published: Source | None = None
    """table, quantity, value, [species, period, reason]: only to print beside ours"""

    fleet: Label | None = None
    """Such as Japan's distant-water longliners."""
    region: Label | None = None
    """Where it fished, such as the tropical Pacific Ocean."""
    cpue_unit: Label | None = None
    """That of `cpue`, such as fish per 1 000 hooks."""
    periods: Annotated[Periods | None, Named("Baseline period")] = None
    """Every period, with the baseline first; by default in the order of the tables' rows."""
    formulas: Formulas = Formulas()
    shoaling: Annotated[float, Field(ge=0, lt=1), Named("Reduction of depths by currents", "%")] = (
        0.25
    )
    """The share by which currents reduce every depth."""
    search_exponent: Annotated[
        float, Field(ge=0, le=5), Named("Power of length in the volume searched")
    ] = 1.26
    """The volume searched goes as this power of length."""
    ration_exponent: Annotated[
        float, Field(ge=0, le=2), Named("Power of weight in the daily ration")
    ] = 0.8
    """The daily ration goes as this power of weight."""
    dawn: Annotated[Clock, Named("Dawn", "local time")] = "06:30"
    """Local time of dawn."""
    dusk: Annotated[Clock, Named("Dusk", "local time")] = "18:00"
    """Local time of dusk."""
    branchline_proxies: dict[Label, Label] = {}
    """For a species, the one in the trial whose effect it takes, or `all species`."""
    trial_hook_ratio: Annotated[
        float, Field(ge=0.001, le=1000), Named("Ratio of hooks in the trial", "to 1")
    ] = 1
    """The trial's monofilament hooks for each multifilament one."""
    annual_hooks: Annotated[
        Annotated[Whole, Field(ge=1000, le=10**10)] | None,
        Named("Effort of one vessel", "hooks a year"),
    ] = None
    """The hooks that one vessel sets in a year. Needed with `equipment`."""
    other_catch_value: Annotated[
        NonNegative, Field(le=1e15), Named("Other catch", "{currency}")
    ] = 0
    """The yearly value of a vessel's catch of species that are not in `catch_values`."""
    currency: Label = "USD"
    """The name of the currency of prices and costs."""
    installation_share: Annotated[
        float, Field(ge=0, le=5), Named("Research and installation, on the price", "%")
    ] = 0.2
    """Research and installation, as a share of a device's price."""
    maintenance_share: Annotated[Probability, Named("Yearly upkeep, on the price", "%")] = 0.05
    """Yearly maintenance, as a share of its price."""
    equipment_life_years: Annotated[
        float, Field(ge=0.1, le=100), Named("Life of equipment", "years")
    ] = 7
    """The years over which price and installation are written off."""
    cpue_power: Annotated[
        float, Field(ge=0.1, le=5), Named("Power of abundance in the catch rate, β")
    ] = 1
    """The power of abundance to which catch rate is proportional."""
    draws: Annotated[Whole, Field(ge=100, le=200_000), Named("Random draws")] = 20_000
    """Draws from the sampling error of each input. The draft gives no intervals."""
    confidence: Annotated[float, Field(ge=0.5, le=0.999), Named("Level of the intervals", "%")] = (
        0.95
    )
    """The level of the intervals."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        for key, needs in _NEEDS.items():
            if getattr(self, key) and not any(getattr(self, other) for other in needs):
                others = " or ".join(f"'{other}'" for other in needs)
                raise ValueError(f"'{key}' serves only with {others}. Add it, or remove '{key}'.")
        if self.equipment and not self.annual_hooks:
            raise ValueError(
                "'equipment' needs the hooks a vessel sets a year. Add 'annual_hooks'."
            )
        if not any(getattr(self, key) for key in _FACTOR_INPUTS):
            raise ValueError(
                "no factor has its inputs. Add at least one, such as 'gear' with "
                "'depth_coefficients', or 'shark_damage', or 'supplied'."
            )
        return self

    @property
    def feeding_exponent(self) -> float:
        return 1 if self.formulas.feeding == "draft" else self.ration_exponent - 1

    def first_day(self) -> MonthDay:
        return MonthDay(1, 1)

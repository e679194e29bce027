"""What every estimator returns."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtri, stdtrit

from wgfsa.stock.curves import Floats

CONFIDENCE = 0.95
Z = float(ndtri((1 + CONFIDENCE) / 2))


class Estimate(NamedTuple):
    estimate: float = math.nan
    se: float = math.nan
    lower: float = math.nan
    upper: float = math.nan


@dataclass(frozen=True)
class Fit:
    n: int
    """The fish that it rests on."""
    estimates: dict[str, Estimate]
    problem: str = ""
    """Why the data give no estimates, or only impossible ones. They are then empty."""
    caution: str = ""
    """Why estimates that are given should not be leant on."""
    details: Mapping[str, object] = field(default_factory=dict)
    """The values that either reason quotes. A reason names a form of `phrases.reason` in the
    paper's wording."""

    def __getitem__(self, name: str) -> float:
        return self.estimates[name].estimate


def first_reason(reasons: Mapping[str, object]) -> str:
    """The first of `reasons` that holds, or nothing."""
    return next((reason for reason, holds in reasons.items() if holds), "")


def counts_of(values: ArrayLike, fish: ArrayLike | None) -> Floats:
    """How many fish each of `values` stands for: `fish`, or else one."""
    return np.ones(np.shape(values)) if fish is None else np.asarray(fish, float)


def fish_in(records: pd.DataFrame) -> pd.Series:
    """How many fish each record stands for."""
    return records.fish if "fish" in records else pd.Series(1.0, records.index)


def quantile(values: Floats, share: float, fish: Floats) -> float:
    """The quantile that the values would have if each were written out `fish` times."""
    if (fish == 1).all():
        return float(np.quantile(values, share))
    order = np.argsort(values)
    rank = share * max(fish.sum() - 1, 0)
    at = np.searchsorted(fish[order].cumsum(), [np.floor(rank), np.ceil(rank)], side="right")
    low, high = values[order[at.clip(max=len(values) - 1)]]
    return float(low + (high - low) * (rank % 1))


def unidentified(n: float, names: Sequence[str], problem: str, **details: object) -> Fit:
    return Fit(round(n), dict.fromkeys(names, Estimate()), problem, details=details)


def wald(value: float, se: float, freedom: float | None = None, *, log: bool = False) -> Estimate:
    """An interval that is symmetric, or with `log` symmetric in the logarithm."""
    reach = se * (Z if freedom is None else stdtrit(freedom, (1 + CONFIDENCE) / 2))
    if log and value > 0:
        factor = math.exp(min(reach / value, 700))
        return Estimate(float(value), float(se), float(value / factor), float(value * factor))
    return Estimate(float(value), float(se), float(value - reach), float(value + reach))


def sexes_of(fish: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The fish of each sex that has any, without those of unknown sex."""
    groups = {sex: fish[fish.sex == sex] for sex in ("male", "female", "combined")}
    return {sex: group for sex, group in groups.items() if len(group)}

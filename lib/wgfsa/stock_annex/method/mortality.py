"""Mortality from a sample of ages, after Chapman & Robson (1960) and Hoenig (1983)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from pydantic import Field

from wgfsa.inputs.keys import Areas, Named, Season, Settings, Whole
from wgfsa.stock.curves import Floats
from wgfsa.stock_annex.method.fits import (
    CONFIDENCE,
    Estimate,
    Fit,
    Z,
    counts_of,
    sexes_of,
    unidentified,
    wald,
)

NAMES = ("m_chapman_robson", "m_hoenig", "m_hoenig_sample")
FEWEST_FISH = 10
# Hoenig's regression for fish: ln Z = 1.46 - 1.01 ln(greatest age).
HOENIG_INTERCEPT, HOENIG_SLOPE = 1.46, 1.01
_HIGHEST_USUAL = 3
_GUMBEL_SD = np.pi / np.sqrt(6)
_Age = Annotated[Whole, Field(ge=0, le=200)]


class MortalityFit(Settings):
    """Which ages stand for an unfished stock; by default all."""

    areas: Areas = []
    first_season: Season | None = None
    last_season: Season | None = None
    first_age: Annotated[_Age | None, Named("First fully selected age", "years")] = None
    """The first fully selected age; by default one above the commonest."""


@dataclass(frozen=True)
class CatchCurve:
    fit: Fit
    shares: Floats
    """The share of fish at each age from 0."""
    first_age: int
    oldest: int


def chosen(records: pd.DataFrame, settings: MortalityFit, area: str = "area") -> pd.DataFrame:
    """The rows in the seasons and areas that stand for an unfished stock."""
    if settings.areas:
        records = records[records[area].isin(settings.areas)]
    if settings.first_season or settings.last_season:
        first, last = settings.first_season or 0, settings.last_season or np.inf
        records = records[records.season.between(first, last)]
    return records


def chapman_robson(mean_excess: ArrayLike, n: float) -> Floats:
    """Z from `n` fish that are on average `mean_excess` years past the first age.

    The second term removes the bias of taking the logarithm of estimated survival.
    """
    total = np.asarray(mean_excess, float) * n
    return np.log1p((n - 1) / total) - (n - 1) * (n - 2) / (n * (total + 1) * (n + total - 1))


def fit(
    age: ArrayLike,
    first_age: int | None = None,
    scaled: Floats | None = None,
    fish: ArrayLike | None = None,
) -> CatchCurve:
    """Estimates from otoliths of the given ages, with `fish` of each, by default one.

    `scaled` is the catch at each age from 0, in its first row, and bootstrap samples of it in the
    rest. Without it the otoliths are taken as a random sample of the catch.
    """
    ages = np.floor(age).astype(int)
    each = counts_of(ages, fish)
    numbers = np.bincount(ages, each)[None] if scaled is None else scaled
    shares = numbers[0] / numbers[0].sum()
    first = int(shares.argmax()) + 1 if first_age is None else first_age
    n, oldest = float(each[ages >= first].sum()), int(ages.max())
    tail = numbers[:, first:]
    if n < FEWEST_FISH or np.count_nonzero(tail[0]) < 2:
        failed = unidentified(n, NAMES, "too few for a catch curve", first_age=first)
        return CatchCurve(failed, shares, first, oldest)
    if not _declines(np.trim_zeros(tail[0], "b"), n):
        failed = unidentified(n, NAMES, "numbers do not fall", first_age=first)
        return CatchCurve(failed, shares, first, oldest)

    tail = tail[tail[:, 1:].any(axis=1)]
    z = chapman_robson(tail @ np.arange(tail.shape[1]) / tail.sum(axis=1), n)
    se = 2 * np.sinh(z[0] / 2) / np.sqrt(n) if len(z) < 3 else z[1:].std(ddof=1)

    # A fish of a whole age is on average half a year past it.
    span, expected = oldest - first + 0.5, np.log(2 * n + 1)
    tails = np.array([1 - CONFIDENCE, 1 + CONFIDENCE]) / 2
    lower, upper = -np.log1p(-(tails ** (1 / n))) / span
    by_size = expected / span
    regression = np.exp(HOENIG_INTERCEPT) * oldest**-HOENIG_SLOPE
    estimates = (
        wald(z[0], se, log=True),
        Estimate(regression, HOENIG_SLOPE * regression * _GUMBEL_SD / (by_size * oldest)),
        Estimate(by_size, by_size * _GUMBEL_SD / expected, lower, upper),
    )
    caution = "high mortality" if z[0] > _HIGHEST_USUAL else ""
    fitted = Fit(round(n), dict(zip(NAMES, estimates, strict=True)), caution=caution)
    return CatchCurve(fitted, shares, first, oldest)


def _declines(numbers: Floats, n: float) -> bool:
    """Whether `n` fish are clearly younger than if every one of their ages were as common."""
    ages = np.arange(len(numbers))
    return bool(np.average(ages, weights=numbers) < ages.mean() - Z * ages.std() / np.sqrt(n))


def by_sex(
    otoliths: pd.DataFrame, first_age: int | None, scaled: Mapping[str, Floats]
) -> dict[str, CatchCurve]:
    groups = sexes_of(otoliths)
    return {
        sex: fit(aged.age.to_numpy(), first_age, scaled.get(sex), aged.get("fish"))
        for sex, aged in groups.items()
    }

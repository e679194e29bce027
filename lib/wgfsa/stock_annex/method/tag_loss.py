"""Initial and ongoing tag loss, from fish that were released with two tags."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import brentq, minimize_scalar
from scipy.special import xlogy

from wgfsa.stock.curves import Floats
from wgfsa.stock_annex.method.fits import Estimate, Fit, Z, counts_of, unidentified

NAMES = ("initial_loss", "loss_rate")
FEWEST_FISH = 10
_HIGHEST = (0.999, 5.0)


def double_tagged(recaptures: pd.DataFrame, from_season: int) -> pd.DataFrame:
    """The recaptures that inform on loss: `years`, `both` (kept both tags) and `fish`."""
    by_default = 1 + (recaptures.release_season >= from_season)
    released = recaptures.tags_released.fillna(by_default)
    doubles = recaptures[(released == 2) & recaptures.tags_recaptured.notna()]
    return pd.DataFrame(
        {
            "years": doubles.years_at_liberty,
            "both": doubles.tags_recaptured == 2,
            "fish": doubles.recaptured,
        }
    )


def both_kept(years: ArrayLike, initial_loss: float, loss_rate: float) -> Floats:
    """The chance that a fish has both tags, given that it has at least one and so is noticed."""
    kept = (1 - initial_loss) * np.exp(-loss_rate * np.asarray(years, float))
    return kept / (2 - kept)


def fit(years: ArrayLike, both: ArrayLike, fish: ArrayLike | None = None) -> Fit:
    """Maximum likelihood, with profile intervals, which hold where an estimate is near zero."""
    times, at = np.unique(np.asarray(years, float), return_inverse=True)
    weights = counts_of(at, fish)
    total, two = np.bincount(at, weights), np.bincount(at, weights * np.asarray(both))
    n = round(weights.sum())
    if n < FEWEST_FISH or len(times) < 2:
        return unidentified(n, NAMES, "too few for tag loss")
    if two.sum() in (0, total.sum()):
        return unidentified(n, NAMES, "no tag lost" if two.any() else "all lost a tag")

    def loss(initial: float, rate: float) -> float:
        p = both_kept(times, initial, rate).clip(1e-300, 1 - 1e-15)
        return -float((xlogy(two, p) + xlogy(total - two, 1 - p)).sum())

    profiles: tuple[Callable[[float], float], ...] = (
        lambda initial: _least(lambda rate: loss(initial, rate), _HIGHEST[1])[1],
        lambda rate: _least(lambda initial: loss(initial, rate), _HIGHEST[0])[1],
    )
    rate, least = _least(profiles[1], _HIGHEST[1])
    initial = _least(lambda value: loss(value, rate), _HIGHEST[0])[0]
    limit = least + Z**2 / 2
    if profiles[1](_HIGHEST[1]) < limit:
        return unidentified(n, NAMES, "losses inseparable")

    p = both_kept(times, initial, rate).clip(1e-12, 1 - 1e-12)
    slopes = np.stack([np.full(len(times), 1 / (1 - initial)), times]) * p * (1 + p)
    ses = np.sqrt(np.diag(np.linalg.pinv((slopes * total / (p * (1 - p))) @ slopes.T)))
    estimates = {}
    for name, value, se, profile, highest in zip(
        NAMES, (initial, rate), ses, profiles, _HIGHEST, strict=True
    ):
        ends = (_crossing(profile, limit, value, end) for end in (0, highest))
        # At a bound the curvature says nothing of the error; the interval still does.
        estimates[name] = Estimate(value, float(se) if value else np.nan, *ends)
    return Fit(n, estimates, caution="" if initial and rate else "loss at zero")


def _least(function: Callable[[float], float], highest: float) -> tuple[float, float]:
    search = minimize_scalar(
        function, bounds=(0, highest), method="bounded", options={"xatol": 1e-8}
    )
    at_zero = function(0)
    return (0.0, at_zero) if at_zero <= search.fun else (float(search.x), float(search.fun))


def _crossing(profile: Callable[[float], float], limit: float, start: float, end: float) -> float:
    if profile(end) <= limit:
        return float(end)
    return float(brentq(lambda value: profile(value) - limit, start, end, xtol=1e-7))

"""What a day's fishing catches: fish, hooks set, and birds killed for each thousand hooks."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

FEWEST_DAYS = 2  # for a standard deviation
FEW_DAYS = 10  # a fit to fewer is flagged
ALL_YEAR = "all year"  # the period of observer records that name none
MOMENTS = ["sqrt_catch_mean", "sqrt_catch_sd", "log_hooks_mean", "log_hooks_sd"]


def transformed(licensed_days: pd.DataFrame) -> pd.DataFrame:
    """The two scales on which Agnew & Kirkwood (2005) found a day's fishing to be normal."""
    return licensed_days.assign(
        sqrt_catch=np.sqrt(licensed_days.catch_t), log_hooks=np.log(licensed_days.hooks / 1000)
    )


def fit(licensed_days: pd.DataFrame, areas: Sequence[str], pool: bool) -> pd.DataFrame:
    """The moments by year and area. With `pool`, an area short of days takes its whole year's."""
    # Sorted, so that the order of the rows cannot reach the last digit of a sum.
    days = transformed(licensed_days).sort_values(["sqrt_catch", "log_hooks"])

    def moments(*by: str) -> pd.DataFrame:
        statistics = {
            f"{scale}_{name}": (scale, how)
            for scale in ("sqrt_catch", "log_hooks")
            for name, how in (("mean", "mean"), ("sd", "std"))
        }
        fitted = days.groupby(list(by)).agg(**statistics, licensed_days=("hooks", "size"))
        return fitted[fitted.licensed_days >= FEWEST_DAYS].reset_index()

    by_area = moments("year", "area").assign(source="fitted")
    if not pool:
        return by_area
    pooled = (
        moments("year").merge(pd.DataFrame({"area": areas}), how="cross").assign(source="pooled")
    )
    return _first_of(by_area, pooled)


def combine(given: pd.DataFrame, fitted: pd.DataFrame) -> pd.DataFrame:
    """Catch rates by year and area; a row that was given wins over a fit."""
    return _first_of(given.assign(licensed_days=np.nan, source="supplied"), fitted)


def _first_of(preferred: pd.DataFrame, other: pd.DataFrame) -> pd.DataFrame:
    both = pd.concat([frame for frame in (preferred, other) if len(frame)] or [preferred])
    return both.drop_duplicates(["year", "area"]).sort_values(["year", "area"], ignore_index=True)


def mean_catch_t(rates: pd.DataFrame) -> pd.Series:
    """Tonnes a day: the mean of the square of a normal variable."""
    return rates.sqrt_catch_mean**2 + rates.sqrt_catch_sd**2


def mean_thousand_hooks(rates: pd.DataFrame) -> pd.Series:
    """Thousands of hooks a day: the mean of a lognormal variable."""
    return np.exp(rates.log_hooks_mean + rates.log_hooks_sd**2 / 2)


def bird_weights(hooks_observed: pd.Series, unit: int) -> pd.Series:
    """Hooks observed in units of `unit`, rounded; Agnew & Kirkwood (2005), Table 2."""
    return (2 * hooks_observed + unit) // (2 * unit)


def bird_rates(cruises: pd.DataFrame, weight_hooks: int) -> pd.DataFrame:
    """Each observed cruise with its birds killed per thousand hooks and its bootstrap weight."""
    return cruises.assign(
        rate=1000 * cruises.birds_killed / cruises.hooks_observed,
        weight=bird_weights(cruises.hooks_observed, weight_hooks),
    )


def mean_bird_rate(birds: pd.DataFrame, period: str) -> float:
    cruises = birds[birds.period.isin([period, ALL_YEAR])].sort_values(["rate", "weight"])
    return float(np.average(cruises.rate, weights=cruises.weight)) if len(cruises) else np.nan


def draw_both_bird_rates(
    birds: pd.DataFrame, draws: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Summer's and winter's. Records that are not divided by period give one rate for both."""
    summer = draw_bird_rates(birds, "summer", draws, rng)
    undivided = (birds.period == ALL_YEAR).all()
    return summer, summer if undivided else draw_bird_rates(birds, "winter", draws, rng)


def draw_bird_rates(
    birds: pd.DataFrame, period: str, draws: int, rng: np.random.Generator
) -> np.ndarray:
    """The weighted bootstrap: each draw is the rate of one cruise, picked by its weight."""
    cruises = birds[birds.period.isin([period, ALL_YEAR])].sort_values(["rate", "weight"])
    weights = cruises.weight.to_numpy(dtype=float)
    return rng.choice(cruises.rate.to_numpy(), draws, p=weights / weights.sum())

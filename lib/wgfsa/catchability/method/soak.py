"""Factors that act through soak time: bait loss (B.1) and the appeal of baits (C.1)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from wgfsa.catchability.method.levels import Array, Level, Levels, Sampler


def mean_times(soak_times: pd.DataFrame, exposed: pd.DataFrame) -> pd.DataFrame:
    """Each period's mean soak time, from `soak_times` or failing that from the operations."""
    hours = (soak_times if len(soak_times) else exposed).groupby("period").soak_hours
    return hours.agg(soak_hours="mean", se="sem").reset_index()


def loss_rate(baits: pd.DataFrame) -> tuple[float, float]:
    """The hourly rate of bait loss that is most likely given the counts, and its standard error.

    A bait lasts t hours with the chance exp(−λt), so the odds that it does are
    o = 1 / (exp(λt) − 1). With x of n lost, the score is Σ t (x o − (n − x)), which is 0 at the
    estimate, and the information is Σ n t² o.
    """
    from scipy.optimize import brentq

    hours, examined, lost = baits[["soak_hours", "examined", "lost"]].to_numpy(dtype=float).T
    if not lost.sum():
        return 0.0, np.sqrt(0.5) / (examined @ hours)

    def odds(rate: float) -> Array:
        return np.exp(-rate * hours) / -np.expm1(-rate * hours)

    def score(log_rate: float) -> float:
        return float(hours @ (lost * odds(np.exp(log_rate)) - (examined - lost)))

    rate = np.exp(brentq(score, -80, 40, xtol=1e-13))
    return rate, (examined * hours**2 @ odds(rate)) ** -0.5


def baited_share(rate: Array | float, hours: Array | float) -> Array:
    """The share of the soak for which a hook keeps its bait."""
    from scipy.special import exprel

    return exprel(-rate * hours)


def bait_retention(times: pd.DataFrame, baits: pd.DataFrame) -> pd.DataFrame:
    """By period, the rate of loss and the baited share. Counts with no period serve for all."""
    rows = []
    for row in times.itertuples():
        sampled = baits[baits.period == row.period]
        counts = sampled if len(sampled) else baits[baits.period.isna()]
        if len(counts):
            rate, error = loss_rate(counts)
            share = float(baited_share(rate, row.soak_hours))
            rows.append((row.period, sampled.empty, counts.examined.sum(), rate, error, share))
    columns = ["period", "shared", "examined", "rate", "rate_se", "baited"]
    return times.merge(pd.DataFrame(rows, columns=columns).astype({"period": times.period.dtype}))


def bait_levels(retention: pd.DataFrame, species: Sequence[str], sampler: Sampler) -> Levels:
    estimates: Levels = {}
    for row in retention.itertuples():
        # A gamma with the estimate's mean and error; with no loss, Jeffreys' for a count of zero.
        shape = (row.rate / row.rate_se) ** 2 or 0.5
        generator = sampler.generator("bait_loss", "" if row.shared else row.period)
        rates = generator.gamma(shape, row.rate_se / np.sqrt(shape), sampler.draws)
        hours = _drawn_hours(row.soak_hours, row.se, row.period, sampler)
        level = Level(np.log(row.baited), np.log(baited_share(rates, hours)))
        estimates |= {(name, row.period): level for name in species}
    return estimates


def appeal_levels(times: pd.DataFrame, coefficients: pd.DataFrame, sampler: Sampler) -> Levels:
    """A log-linear model of catch rate, at each period's mean soak time."""
    estimates = {}
    for model in coefficients.itertuples():
        slopes = model.slope + model.se * sampler.normal("soak", model.species)
        for row in times.itertuples():
            hours = _drawn_hours(row.soak_hours, row.se, row.period, sampler)
            draws = slopes * hours if np.isfinite(model.se) else None
            estimates[model.species, row.period] = Level(model.slope * row.soak_hours, draws)
    return estimates


def _drawn_hours(mean: float, error: float, period: str, sampler: Sampler) -> Array:
    return mean * np.exp(np.nan_to_num(error / mean) * sampler.normal("soak_hours", period))

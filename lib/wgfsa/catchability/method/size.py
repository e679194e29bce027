"""Factors that are a power of body size: search volume (A.2) and feeding motivation (E.2)."""

import numpy as np
import pandas as pd

from wgfsa.catchability.method.levels import Array, Level, Levels, Sampler

_COLUMNS = ["species", "period", "n", "mean", "sd", "power", "power_sd", "from_means"]


def powers(sizes: pd.DataFrame, exponent: float) -> pd.DataFrame:
    """The mean and SD of size, and of size to the `exponent`, by species and period.

    A row is one fish, `n` fish of one size, or the mean of `n` fish with their `sd`. The power of
    a mean stands in for the mean power, and its SD comes from the delta method.
    """
    rows = []
    ordered = sizes.sort_values(["size", "n", "sd"])  # so that sums ignore the order of rows
    for (species, period), group in ordered.groupby(["species", "period"]):
        size, sd = group["size"].to_numpy(), group.sd.to_numpy()
        alone = len(group) == 1
        n = (group.n if alone else group.n.fillna(1)).to_numpy()
        power = size**exponent
        rows.append(
            (
                species,
                period,
                n.sum(),
                *_pooled(size, sd, n),
                *_pooled(power, abs(exponent) * power * sd / size, n),
                alone or bool((sd > 0).any()),
            )
        )
    return pd.DataFrame(rows, columns=_COLUMNS)


def levels(summary: pd.DataFrame, sampler: Sampler, factor: str) -> Levels:
    estimates = {}
    for row in summary.itertuples():
        log_q, draws = np.log(row.power), None
        if row.n >= 2 and np.isfinite(row.power_sd):
            error = row.power_sd / row.power / np.sqrt(row.n)
            draws = log_q + error * sampler.student(row.n, factor, row.species, row.period)
        estimates[row.species, row.period] = Level(log_q, draws)
    return estimates


def _pooled(means: Array, sds: Array, n: Array) -> tuple[float, float]:
    """The mean and SD of all the fish: s² = (Σ (nᵢ − 1) sᵢ² + Σ nᵢ (mᵢ − m)²) / (Σ nᵢ − 1)."""
    if len(means) == 1:
        return means[0], sds[0]
    mean = np.average(means, weights=n)
    squares = np.nansum((n - 1).clip(0) * sds**2) + np.sum(n * (means - mean) ** 2)
    return float(mean), np.sqrt(squares / (n.sum() - 1)) if n.sum() > 1 else np.nan

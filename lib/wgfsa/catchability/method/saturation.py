"""Competition for hooks, by Rothschild's formula; Ward & Myers, factor B.2."""

import numpy as np
import pandas as pd

from wgfsa.catchability.method.factors import ALL_SPECIES
from wgfsa.catchability.method.levels import Array, Level, Levels, Sampler


def relative_q(caught: Array, occupied: Array) -> Array:
    """Q / U, where U = 1 − Q₀^(Q / (1 − Q₀)), in a form that also holds for a catch of nothing.

    `caught` is Q, the share of hooks that hold the species, and `occupied` is 1 − Q₀.
    """
    from scipy.special import exprel

    # With the pressure h = −ln(Q₀) / (1 − Q₀), U = 1 − exp(−hQ) = hQ exprel(−hQ).
    pressure = 1 / exprel(np.log1p(-occupied))
    return 1 / (pressure * exprel(-caught * pressure))


def corrected_rates(catch_rates: pd.DataFrame) -> pd.DataFrame:
    """Table 10: each catch rate as it would be with no other species on the line."""
    is_total = catch_rates.species == ALL_SPECIES
    totals = catch_rates[is_total].set_index("period")
    total = catch_rates.period.map(totals.catch_rate).astype(float)
    q = relative_q(catch_rates.catch_rate.to_numpy() / 1000, total.to_numpy() / 1000)
    q = np.where(is_total, np.nan, q)
    return catch_rates.assign(
        total=total,
        hooks=catch_rates.groupby("period").hooks.transform("max"),
        corrected=catch_rates.catch_rate / q,
        q=q,
    )


def levels(rates: pd.DataFrame, sampler: Sampler) -> Levels:
    estimates = {}
    for row in rates[rates.species != ALL_SPECIES].itertuples():
        draws = None
        if np.isfinite(row.hooks):
            caught, occupied = np.array([row.catch_rate, row.total]) * row.hooks / 1000
            full = sampler.proportion(occupied, row.hooks, "saturation", row.period)
            purpose = ("own", row.species, row.period)
            part = sampler.proportion(min(caught, occupied), occupied, *purpose)
            draws = np.log(relative_q(full * part, full))
        estimates[row.species, row.period] = Level(np.log(row.q), draws)
    return estimates

"""Fish that are hooked but not landed: bite-offs (G.1) and removal by scavengers (G.3).

The draft's formulas take catchability to be the fish hooked for each one landed. The formula
`retained` is the inverse: the share of the fish hooked that is landed.
"""

import numpy as np
import pandas as pd

from wgfsa.catchability.method.levels import Level, Levels, Sampler

_SIGN = {"draft": 1, "retained": -1}


def escapes(bite_offs: pd.DataFrame, severed: pd.DataFrame) -> pd.DataFrame:
    """The fish that bite through the line for each 1 000 hooks, by species and period."""
    both = bite_offs.merge(severed, how="cross")
    return both.assign(escaped=1000 * both.share * both.severed_share)


def bite_off_levels(escaped: pd.DataFrame, formula: str, sampler: Sampler) -> Levels:
    estimates = {}
    for row in escaped.itertuples():
        draws = None
        if np.isfinite(row.examined):
            cut = row.severed_share * row.examined
            shares = sampler.proportion(cut, row.examined, "bite_offs", row.period)
            draws = _SIGN[formula] * np.log1p(1000 * row.share * shares / row.catch_rate)
        log_q = _SIGN[formula] * np.log1p(row.escaped / row.catch_rate)
        estimates[row.species, row.period] = Level(log_q, draws)
    return estimates


def damage_rates(damage: pd.DataFrame) -> pd.DataFrame:
    """Table 9. The rate is missing where no fish was examined."""
    return damage.assign(percent=100 * damage.damaged / damage.examined.where(damage.examined > 0))


def scavenger_levels(rates: pd.DataFrame, formula: str, sampler: Sampler) -> Levels:
    estimates = {}
    for row in rates[rates.examined > 0].itertuples():
        shares = sampler.proportion(row.damaged, row.examined, "damage", row.species, row.period)
        log_q = _SIGN[formula] * np.log1p(np.append(row.damaged / row.examined, shares))
        estimates[row.species, row.period] = Level(log_q[0], log_q[1:])
    return estimates

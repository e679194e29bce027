"""Monofilament against multifilament branchlines; Ward & Myers, factor E.4."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from wgfsa.catchability.method.factors import ALL_SPECIES
from wgfsa.catchability.method.levels import Array, Level, Levels, Sampler


def with_total(trials: pd.DataFrame) -> pd.DataFrame:
    """The trials with a last row for all species, which is their sum unless it was given."""
    is_total = trials.species == ALL_SPECIES
    if len(trials) > 1 and not is_total.any():
        total = trials.iloc[:1].assign(
            species=ALL_SPECIES, **trials[["multifilament", "monofilament"]].sum()
        )
        return pd.concat([trials, total], ignore_index=True)
    return pd.concat([trials[~is_total], trials[is_total]], ignore_index=True)


def effects(trials: pd.DataFrame, hook_ratio: float) -> pd.DataFrame:
    """Table 8: the ratio of catch rates, and Pearson's test that it is 1, with no correction.

    `hook_ratio` is the trial's monofilament hooks for each multifilament one.
    """
    from scipy.special import chdtrc

    caught = trials.multifilament + trials.monofilament
    caught = caught.where(caught > 0)
    expected = hook_ratio / (1 + hook_ratio)
    chi_square = (trials.monofilament - caught * expected) ** 2 / (
        caught * expected * (1 - expected)
    )
    return trials.assign(
        effect=trials.monofilament
        / trials.multifilament.where(trials.multifilament > 0)
        / hook_ratio,
        chi_square=chi_square,
        p_value=chdtrc(1, chi_square.astype(float)),
    )


def relative_q(effect: Array, share: float, formula: str) -> Array:
    """The catchability of a line with `share` monofilament, where multifilament's is 1."""
    if formula == "draft":
        # It leaves out the catch on multifilament, and takes 1 where there is no monofilament.
        return effect * share if share else np.ones_like(effect)
    return effect * share + 1 - share


def levels(
    trials: pd.DataFrame,
    shares: pd.DataFrame,
    trial_of: Mapping[str, str],
    formula: str,
    sampler: Sampler,
) -> Levels:
    """`trial_of` gives, for each species, the species in the trial whose effect it takes."""
    estimates = {}
    for species, name in trial_of.items():
        trial = trials.set_index("species").loc[name]
        mono, multi = trial.monofilament, trial.multifilament
        part = sampler.proportion(mono, mono + multi, "branchlines", name)
        # The estimate, and then its draws: the drawn odds of monofilament over those observed.
        effect = trial.effect * np.append(1, part / (1 - part) * multi / mono)
        for row in shares.itertuples():
            log_q = np.log(relative_q(effect, row.monofilament_share, formula))
            estimates[species, row.period] = Level(log_q[0], log_q[1:])
    return estimates

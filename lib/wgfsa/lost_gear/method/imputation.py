"""How much of each estimate rests on sets with no usable report."""

import pandas as pd

from wgfsa.lost_gear.method import grooming


def imputation(sets: pd.DataFrame, floor_t: float, few_sets: int) -> pd.DataFrame:
    """By season, the share of each estimate that falls on sets outside the groomed data, and the
    shares of the base case's hooks that rest on a borrowed rate or on few sets."""
    areas = grooming.summary(sets, "season", "ssru").set_index(["season", "ssru"])
    of_area = sets.join(areas[["rate", "sets_after"]], on=["season", "ssru"])
    rate = of_area.rate.fillna(
        sets.season.map(grooming.summary(sets, "season").set_index("season").rate)
    )
    stratum = sets.groupby(["season", "ssru", "vessel"])
    cpue = stratum.catch_kg.transform("sum") / stratum.hooks_set.transform("sum") / 1000
    hooks = rate * sets.hooks_set

    def share(amount: pd.Series, part: pd.Series) -> pd.Series:
        total = amount.groupby(sets.season).sum()
        return amount.where(part, 0).groupby(sets.season).sum() / total.where(total > 0)

    shares = {
        "effort": share(sets.hooks_set, ~sets.groomed),
        "hooks": share(hooks, ~sets.groomed),
        "km": share(hooks * stratum.hook_spacing_m.transform("mean"), ~sets.groomed),
        "tonnes": share(hooks * cpue, ~sets.groomed),
        "cpue_adjusted_tonnes": share(hooks * cpue.clip(lower=floor_t), ~sets.groomed),
        "season_rate": share(hooks, of_area.sets_after == 0),
        "few_sets": share(hooks, of_area.sets_after.between(1, few_sets - 1)),
    }
    return pd.DataFrame(shares).reset_index()

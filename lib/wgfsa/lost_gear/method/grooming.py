"""Which sets can be trusted to have reported their losses; Webber & Parker (2012), Methods."""

from typing import Literal

import numpy as np
import pandas as pd

Rule = Literal["vessel", "vessel_season", "none"]
UNITS = {"vessel": ["vessel"], "vessel_season": ["vessel", "season"]}
"""What each rule removes whole, if it never reports a loss."""


def groom(sets: pd.DataFrame, rule: Rule) -> pd.DataFrame:
    """The sets, marked `silent` if their vessel or vessel-season never reported a loss, and
    `groomed` if they are neither that nor unreported."""
    silent = pd.Series(False, sets.index)
    if rule != "none":
        silent = ~(sets.hooks_lost > 0).groupby([sets[key] for key in UNITS[rule]]).transform("any")
    groomed = ~silent & sets.hooks_lost.notna()
    return sets.assign(
        silent=silent,
        groomed=groomed,
        groomed_hooks=sets.hooks_set.where(groomed, 0),
        groomed_lost=sets.hooks_lost.where(groomed, 0.0),
    )


def with_spacing(sets: pd.DataFrame, given_m: float | None) -> pd.DataFrame:
    """Fill each missing hook spacing with `given_m`, or else the mean of the likest sets."""
    known = sets.hook_spacing_m
    spacing = known if given_m is None else known.fillna(given_m)
    for keys in (["season", "ssru", "vessel"], ["season", "vessel"], ["vessel"], ["gear"]):
        if spacing.isna().any():
            spacing = spacing.fillna(known.groupby([sets[key] for key in keys]).transform("mean"))
    return sets.assign(hook_spacing_m=spacing.fillna(known.mean()), spacing_filled=known.isna())


def summary(sets: pd.DataFrame, *by: str) -> pd.DataFrame:
    """Effort before and after grooming, and the loss rate of equation 1, by group or in all."""
    amounts = pd.DataFrame(
        {
            "sets_before": 1,
            "sets_after": sets.groomed,
            "hooks_before": sets.hooks_set,
            "hooks_after": sets.groomed_hooks,
            "hooks_lost": sets.groomed_lost,
        }
    )
    table = amounts.groupby([sets[key] for key in by] or np.zeros(len(sets)), dropna=False).sum()
    table["retained"] = table.hooks_after / table.hooks_before
    table["rate"] = table.hooks_lost / table.hooks_after.where(table.hooks_after > 0)
    return table.reset_index(drop=not by)


def depth_bands(depth_m: pd.Series, width_m: float, origin_m: float) -> pd.Series:
    """The shallow edge of each depth's band. A depth on an edge is in the deeper band."""
    return np.floor((depth_m - origin_m) / width_m) * width_m + origin_m

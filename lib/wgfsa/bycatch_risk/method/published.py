"""Our results beside printed ones, with the cause of each difference worked out."""

from collections.abc import Mapping
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from wgfsa.bycatch_risk.method.categories import CODE_LETTERS, letters
from wgfsa.bycatch_risk.method.mortality import CUMULATIVE, PAIR
from wgfsa.bycatch_risk.method.reference_points import POINTS

ROUNDING = 0.005
"""Half a unit in the last of two printed decimals."""
_TIE = 1e-9
"""Two values that are both at the very edge of rounding may be in either order."""
SUM_ROUNDING = 3 * ROUNDING
_SWAPS = {
    "lim": ("f_lim", "f_lim_min"),
    "se": ("se",),
    "f": ("f",),
    "points": ("f_msm", "f_msm_min", "f_crash", "f_crash_min"),
}


def could_round_to(values: Mapping[str, Any], code: str) -> bool:
    """Whether any F, standard error and points within rounding of `values` have this code."""
    steps = np.linspace(-ROUNDING, ROUNDING, 21)
    moved = {"f": values["f"] + steps[:, None], "se": (np.nan_to_num(values["se"]) + steps).clip(0)}
    surely, possibly = (
        letters(moved | {name: values[name] + shift for name in POINTS})
        for shift in (ROUNDING + _TIE, -ROUNDING)
    )
    fits = np.ones((len(steps), len(steps)), dtype=bool)
    for letter in CODE_LETTERS:
        fits &= possibly[letter] if letter in code else ~surely[letter]
    return bool(fits.any())


def beside(risk: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """The published rows that we assessed, with `causes` for any difference in F or code."""
    ours = risk.dropna(subset=["f", "code"])[[*PAIR, "fraction", "f", "se", *POINTS, "code"]]
    both = published.merge(ours, on=PAIR, suffixes=("_published", ""))
    both["code_published"] = both.code_published.fillna("")
    per_fraction = (both.f / both.fraction).fillna(0)
    allowed = np.where(both.fishery == CUMULATIVE, SUM_ROUNDING, ROUNDING * (1 + per_fraction))
    gap = (both.f - both.f_published).abs()
    both["f_agrees"] = gap <= allowed + 1e-9
    both["causes"] = [
        _causes(row, differs)
        for row, differs in zip(both.to_dict("records"), gap > ROUNDING, strict=True)
    ]
    return both


def _causes(row: dict[Any, Any], f_differs: bool) -> list[str]:
    """The fewest printed values that, in place of ours, allow the printed code."""
    causes = [] if row["f_agrees"] else ["sum" if row["fishery"] == CUMULATIVE else "product"]
    if row["code"] == row["code_published"]:
        return ["rounding"] if f_differs and not causes else causes
    for size in range(len(_SWAPS) + 1):
        for swaps in combinations(_SWAPS, size):
            printed = {name: row[f"{name}_published"] for swap in swaps for name in _SWAPS[swap]}
            known = {name: value for name, value in printed.items() if pd.notna(value)}
            if could_round_to(row | known, row["code_published"]):
                slip = row["f_lim_published"] == row["f_msm_published"]
                named = {
                    "lim": "slip" if slip else "points",
                    "f": causes[0] if causes else "rounding",
                }
                of_code = [named.get(swap, swap) for swap in swaps] or ["rounding"]
                return list(dict.fromkeys([*causes, *of_code]))
    return [*causes, "unexplained"]

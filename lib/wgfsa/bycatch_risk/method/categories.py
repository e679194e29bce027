"""Risk categories; Zhou, Fuller & Daley (2012), section 2.4."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from wgfsa.bycatch_risk.method.mortality import CUMULATIVE, PAIR
from wgfsa.bycatch_risk.method.reference_points import POINTS

NAMES = {
    "E": "extreme high",
    "e": "precautionary extreme high",
    "H": "high",
    "h": "precautionary high",
    "M": "medium",
    "m": "precautionary medium",
    "L": "low",
}
NOT_ASSESSABLE = "not assessable"
CODE_LETTERS = "EeHhM"
_WORST_FIRST = "EHMehm"
LIMITS = {"E": "f_crash", "H": "f_lim", "M": "f_msm"}
Z_90 = 1.645
"""Standard errors from an estimate to the upper end of its 90% interval."""


def reaches(f: Any, point: Any) -> Any:
    """F ≥ point, where F is some fishing at all. Rounding error does not undo an equality."""
    return (f > 0) & (f >= point * (1 - 1e-9))


def letters(values: Mapping[str, Any] | pd.DataFrame) -> dict[str, Any]:
    """Whether each of the six categories above low applies, given f, se and the points."""
    f, upper = values["f"], values["f"] + Z_90 * np.nan_to_num(values["se"])
    applies = {}
    for letter, point in LIMITS.items():
        applies[letter] = reaches(f, values[point])
        applies[letter.lower()] = reaches(f, values[f"{point}_min"]) | reaches(upper, values[point])
    return applies


def level(frame: pd.DataFrame) -> pd.Series:
    """L, M, H or E, from the estimate and the mean points alone."""
    reached = [reaches(frame.f, frame[point]) for point in LIMITS.values()]
    return pd.Series(np.select(reached, list(LIMITS), "L"), frame.index, dtype=object)


def classify(frame: pd.DataFrame) -> pd.DataFrame:
    """Add the source's `code`, the `level` and the `category`.

    The category is the level or, where that is low, the highest precautionary one that applies.

    With no F or no reference point the category is not assessable. So is a `partial` F that
    looks low, since the part that is missing could be any size.
    """
    applies = pd.DataFrame(letters(frame))
    category = np.select([applies[letter] for letter in _WORST_FIRST], list(_WORST_FIRST), "L")
    known = frame.f.notna() & frame.f_msm.notna() & ~(frame.partial & (category == "L"))
    codes = ["".join(np.compress(row, list(CODE_LETTERS))) for row in applies.to_numpy()[:, :5]]
    return frame.assign(
        code=pd.Series(codes, frame.index, dtype=object).where(known, None),
        category=np.where(known, category, NOT_ASSESSABLE),
        level=level(frame).where(known, None),
        at_risk=known & (category != "L"),
    )


def in_hundredths(values: Any) -> Any:
    """Whether each value has no third decimal, like those copied from a printed table."""
    return np.isclose(values, np.round(values, 2), rtol=0, atol=1e-9)


def tied(risk: pd.DataFrame) -> pd.Series:
    """Where F equals a point that is known only to two decimals, so that either may be higher."""
    gap = risk[list(LIMITS.values())].sub(risk.f, axis=0).abs().min(axis=1)
    return (gap < 0.005 - 1e-9) & (risk.f > 0) & in_hundredths(risk.f_msm.astype(float))


def known_se(risk: pd.DataFrame) -> pd.Series:
    """The standard error, left empty where there is fishing and nothing to estimate it from."""
    return risk.se.mask((risk.se == 0) & (risk.f > 0))


def category_of(code: str) -> str:
    """The one category that stands for a code such as `eHhM`."""
    return next((letter for letter in _WORST_FIRST if letter in code), "L")


def _place(category: str) -> int:
    """0 for the worst category. Low and not assessable share the last place."""
    return [*_WORST_FIRST].index(category) if category in {*_WORST_FIRST} else len(_WORST_FIRST)


def assess(fisheries: pd.DataFrame, total: pd.DataFrame, points: pd.DataFrame) -> pd.DataFrame:
    """Every species in every fishery and in all together, by F less F_msm as in the source."""
    about = points[["species", "common_name", "group", *POINTS, "method"]]
    risk = pd.concat([fisheries.assign(partial=False), total], ignore_index=True)
    risk = classify(risk.assign(se=known_se).merge(about, on="species"))
    lacking = np.where(risk.f_msm.isna(), "no reference points", "")
    risk["problem"] = [
        "; ".join(filter(None, both)) for both in zip(risk.problem, lacking, strict=True)
    ]
    risk["excess"] = risk.f - risk.f_msm
    ordered = risk.sort_values(["fishery", "excess", "species"], ascending=[True, False, True])
    return ordered.drop(columns="excess").reset_index(drop=True)


def with_overrides(risk: pd.DataFrame, overrides: pd.DataFrame) -> pd.DataFrame:
    """Mark what experts have overridden. Its F and its code stay as computed.

    A result is `set_aside` unless the experts themselves put it in a category above low.

    An override with no fishery holds in all. A risk set aside in one fishery is set aside in
    the sum too, unless the species' other fisheries put it at risk by themselves or are unknown.
    The sum takes a category that experts gave to one of its parts if that is higher than its own,
    or if it has no other part.
    """
    by_pair = {
        (row.species, row.fishery if pd.notna(row.fishery) else None): row
        for row in overrides.itertuples()
    }
    opinions = [
        by_pair.get((name, fishery), by_pair.get((name, None)))
        for name, fishery in risk[PAIR].to_numpy()
    ]
    risk = risk.assign(
        overridden=[row is not None for row in opinions],
        override_category=pd.Series([row and row.category for row in opinions], dtype=object),
        override_reason=pd.Series([row and row.reason for row in opinions], dtype=object),
    )
    risk["set_aside"] = risk.overridden & (risk.override_category.fillna("L") == "L")
    single = risk[risk.fishery != CUMULATIVE]
    totals = risk[(risk.fishery == CUMULATIVE) & ~risk.overridden]
    for row in totals[totals.species.isin(single.species[single.overridden])].itertuples():
        parts = single[single.species == row.species]
        rest = parts[~parts.set_aside]
        judged = rest[rest.overridden]
        without = row._asdict() | {"f": rest.f.sum(), "se": np.sqrt((rest.se**2).sum())}
        if len(judged):
            worst = category_of("".join(judged.override_category))
            if len(parts) == 1 or _place(worst) < _place(row.category):
                carried = [True, worst, " ".join(judged.override_reason)]
                risk.loc[row.Index, ["overridden", "override_category", "override_reason"]] = (
                    carried
                )
        elif row.at_risk and rest.f.notna().all() and not any(letters(without).values()):
            risk.loc[row.Index, ["overridden", "set_aside"]] = True
            risk.loc[row.Index, "override_reason"] = " ".join(
                parts.override_reason[parts.set_aside]
            )
    return risk


def reported(risk: pd.DataFrame) -> pd.DataFrame:
    """The columns that `results.json` keeps."""
    return risk[
        [
            *PAIR, "f", "se", *POINTS, "code", "category", "level", "problem", "method", "gear",
            "fraction", "encounterability", "selectivity", "survival", "precautionary", "supplied",
            "partial", "overridden", "set_aside", "override_category", "override_reason",
            "previous", "previous_season",
        ]
    ].astype({"previous_season": "Int64"})  # fmt: skip

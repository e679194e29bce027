"""Earlier assessments, and the rules of Zhou, Fuller & Daley (2012), Table 2.2."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from wgfsa.bycatch_risk.method.categories import NOT_ASSESSABLE, level
from wgfsa.bycatch_risk.method.mortality import CUMULATIVE, PAIR

RANK = {"L": 0, "M": 1, "H": 2, "E": 3}
RUNS = {"M": "years_medium", "H": "years_high", "E": "years_extreme"}


def level_of(code: str) -> str:
    """The level within a code such as `eHhM`. Its small letters do not count towards the rules."""
    return next((letter for letter in "EHM" if letter in code), "L")


def with_previous(risk: pd.DataFrame, history: pd.DataFrame) -> pd.DataFrame:
    """Add the code and season of the latest earlier assessment of each species and fishery."""
    latest = history.sort_values("year", kind="stable").drop_duplicates(PAIR, keep="last")
    names = {"code": "previous", "year": "previous_season"}
    return risk.merge(latest[[*PAIR, *names]].rename(columns=names), on=PAIR, how="left")


def record(
    annual: pd.DataFrame, points: pd.DataFrame, history: pd.DataFrame, earlier: pd.DataFrame
) -> pd.DataFrame:
    """The level of every year on record.

    This paper's F comes first, then the years of an earlier report, then earlier categories,
    each standing for its own year and as many before it as its `consecutive_years` says. A sum
    that lacks a fishery gives way to a higher level, and no sum is lower than one of its parts.
    """
    estimated = annual.merge(points.dropna(subset="f_msm"), on="species")
    columns = [*PAIR, "year", "f", "level", "source"]
    estimated = estimated.assign(level=level(estimated), source="this paper")
    latest_first = history.sort_values("year", ascending=False).fillna({"consecutive_years": 1})
    told = [
        (row.species, row.fishery, row.year - back, np.nan, level_of(row.code), "history")
        for row in latest_first.itertuples()
        for back in range(int(row.consecutive_years))
    ]
    others = (earlier.assign(source="earlier report"), pd.DataFrame(told, columns=columns))
    years = pd.concat(
        [estimated[~estimated.partial][columns], *(part for part in others if len(part))]
    )
    years = years.drop_duplicates([*PAIR, "year"])
    parts = years[(years.fishery != CUMULATIVE) & (years.source != "this paper")]
    years = pd.concat(
        [estimated[estimated.partial][columns], years, parts.assign(fishery=CUMULATIVE, f=np.nan)]
    )
    years = years.sort_values("level", key=lambda levels: -levels.map(RANK), kind="stable")
    years = years.drop_duplicates([*PAIR, "year"]).sort_values([*PAIR, "year"])
    return years.reset_index(drop=True)


def rules(years: pd.DataFrame, limits: Mapping[str, int]) -> pd.DataFrame:
    """How long F has been at or above each level, up to its last year, and what follows.

    A year with no record ends a run; `open` marks such a run, which may really be longer. The
    action is `reduce`, `consider` (reduction may be required), `watch` or `none`. It is `untested`
    if a longer record could call for more.
    """
    ranks: dict[tuple[str, str], dict[int, int]] = {}
    last: dict[tuple[str, str], int] = {}
    for row in years.itertuples():
        ranks.setdefault((row.species, row.fishery), {})[row.year] = RANK[row.level]
        if row.source == "this paper" or (row.species, row.fishery) in last:
            last[row.species, row.fishery] = row.year
    rows = []
    for pair, end in last.items():
        runs = dict.fromkeys(RUNS, 0)
        for letter in runs:
            while ranks[pair].get(end - runs[letter], 0) >= RANK[letter]:
                runs[letter] += 1
        due = [letter for letter in runs if runs[letter] >= limits[letter]]
        action = "reduce" if {"H", "E"} & {*due} else "consider" if due else "watch"
        opened = [run > 0 and end - run not in ranks[pair] for run in runs.values()]
        untested = action != "reduce" and any(opened[1:] if due else opened)
        rows.append(
            (*pair, end, *runs.values(), *opened, action if runs["M"] else "none", untested)
        )
    opens = [f"{name}_open" for name in RUNS.values()]
    return pd.DataFrame(rows, columns=[*PAIR, "year", *RUNS.values(), *opens, "action", "untested"])


def reported(runs: pd.DataFrame, risk: pd.DataFrame) -> pd.DataFrame:
    """The runs that `results.json` keeps. An unknown risk is never said to need no action."""
    rows = runs.merge(risk[[*PAIR, "set_aside", "category"]], on=PAIR)
    return rows[(rows.pop("category") != NOT_ASSESSABLE) | (rows.action != "none")]

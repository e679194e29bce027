"""Hooks, line and fish lost; Webber & Parker (2012), equations 1 to 5.

A stratum is one vessel in one area in one season. The estimator works on sums over each stratum's
sets, with a row for each replicate, so that the estimate and its bootstrap are the same code.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import groupby

import numpy as np
import pandas as pd

SCENARIOS = ("lower", "base", "cpue_adjusted")
QUANTITIES = ("hooks", "km", "tonnes")
MEAN_ANNUAL = 0
"""Stands in for the season where the seasons are pooled."""
# The columns of a stratum's sets, and of their sums.
HOOKS, GROOMED_HOOKS, LOST, CATCH_T, SPACING_KM = range(5)


@dataclass(frozen=True)
class Stratum:
    season: int
    area: str
    vessel: int
    sets: np.ndarray


Sums = Callable[[Stratum], np.ndarray]
"""A stratum's column sums, as an array of columns by replicates."""


def strata(sets: pd.DataFrame) -> list[Stratum]:
    columns = ["hooks_set", "groomed_hooks", "groomed_lost", "catch_kg", "hook_spacing_m"]
    values = sets[columns].to_numpy(dtype=float) * [1, 1, 1, 1e-3, 1e-3]
    rows = sets.groupby(["ssru", "vessel", "season"]).indices
    return [Stratum(int(s), a, int(v), values[at]) for (a, v, s), at in sorted(rows.items())]


def cpue_floor_t(sets: pd.DataFrame, percentile: float) -> float:
    """Tonnes a hook: a percentile over all single sets, groomed or not."""
    return float(np.percentile(sets.catch_kg / sets.hooks_set, percentile)) / 1000


def observed(stratum: Stratum) -> np.ndarray:
    return stratum.sets.sum(axis=0)[:, None]


@dataclass
class _Area:
    """One area in one season: the sums for its loss rate, and what that rate multiplies."""

    hooks: float = 0
    sums: np.ndarray = field(default_factory=lambda: np.zeros((3, 1)))
    exposure: np.ndarray = field(default_factory=lambda: np.zeros((3, 1)))

    def add(self, sums: np.ndarray, hooks: float, sets: int, floor_t: float) -> None:
        """Add a vessel. Its `hooks`, U, are known effort, and the same in every replicate.

        The area's one rate L multiplies each vessel's U s (equation 3) and U y (equation 5), so
        `exposure` need only keep their sums: Σ U s, Σ U y and Σ U max(y, floor).
        """
        cpue = sums[CATCH_T] / sums[HOOKS]  # equation 4
        per_hook = np.stack([sums[SPACING_KM] / sets, cpue, np.maximum(cpue, floor_t)])
        self.hooks += hooks
        self.sums = self.sums + sums[: LOST + 1]
        self.exposure = self.exposure + hooks * per_hook

    def losses(self, season_rate: np.ndarray) -> np.ndarray:
        """Equations 2, 3 and 5, as scenarios by quantities by replicates."""
        lower = self.sums[LOST] / self.sums[HOOKS]
        base = _rate(self.sums, season_rate)
        km, tonnes, adjusted = self.exposure
        return np.array(
            [
                [rate * self.hooks, rate * km, rate * catch]
                for rate, catch in ((lower, tonnes), (base, tonnes), (base, adjusted))
            ]
        )


def _rate(sums: np.ndarray, otherwise: np.ndarray | float) -> np.ndarray:
    """Equation 1: groomed hooks lost over groomed hooks set."""
    rate = np.full(sums.shape[1], otherwise, dtype=float)
    return np.divide(sums[LOST], sums[GROOMED_HOOKS], out=rate, where=sums[GROOMED_HOOKS] > 0)


def losses(
    all_strata: list[Stratum], sums_of: Sums, floor_t: float
) -> Iterator[tuple[int, str, np.ndarray]]:
    """Each season and area with its losses, and last each area's `MEAN_ANNUAL`.

    The mean annual loss pools the seasons by area and vessel, and divides by their number. A season
    with no groomed set has no base case. `all_strata` must be in the order that `strata` gives.
    """
    areas: dict[int, dict[str, _Area]] = defaultdict(lambda: defaultdict(_Area))
    actual: dict[int, np.ndarray] = {}
    for (name, _), seasons_fished in groupby(all_strata, lambda s: (s.area, s.vessel)):
        pooled_sums, pooled_hooks, pooled_sets = np.zeros((SPACING_KM + 1, 1)), 0.0, 0
        for stratum in seasons_fished:
            sums, totals = sums_of(stratum), observed(stratum)
            hooks, sets = float(totals[HOOKS, 0]), len(stratum.sets)
            areas[stratum.season][name].add(sums, hooks, sets, floor_t)
            for season in (stratum.season, MEAN_ANNUAL):
                actual[season] = actual.get(season, 0) + totals
            pooled_sums = pooled_sums + sums
            pooled_hooks += hooks
            pooled_sets += sets
        areas[MEAN_ANNUAL][name].add(pooled_sums, pooled_hooks, pooled_sets, floor_t)
    seasons = sorted(areas.keys() - {MEAN_ANNUAL})
    for season in (*seasons, MEAN_ANNUAL):
        fished = areas.pop(season)
        # An area with no groomed set takes its season's rate, and a replicate that happens to
        # hold none in the whole season takes the observed one.
        everywhere = np.sum([area.sums for area in fished.values()], axis=0)
        season_rate = _rate(everywhere, _rate(actual[season], np.nan)[0])
        divisor = len(seasons) if season == MEAN_ANNUAL else 1
        for name, area in fished.items():
            yield season, name, area.losses(season_rate) / divisor


def adjusted_t(sets: pd.DataFrame, floor_t: float) -> float:
    """The CPUE-adjusted tonnes at this floor, summed over the seasons that have an estimate."""
    at = SCENARIOS.index("cpue_adjusted"), QUANTITIES.index("tonnes"), 0
    by_area = losses(strata(sets), observed, floor_t)
    return float(np.nansum([lost[at] for season, _, lost in by_area if season != MEAN_ANNUAL]))

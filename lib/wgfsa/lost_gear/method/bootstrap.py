"""The bootstrap: whole sets are resampled within each stratum, and totalled in each replicate."""

from collections.abc import Mapping
from itertools import product

import numpy as np
import pandas as pd

from wgfsa.lost_gear.method import estimator
from wgfsa.lost_gear.method.estimator import QUANTITIES, SCENARIOS, Stratum
from wgfsa.streams import stream

PERCENTILES = (10, 90)
_PICKS_AT_ONCE = 1 << 16  # few enough to stay in the processor's cache
_COLUMNS = ["zone", "season", "scenario", "quantity", "estimate", "p10", "p90"]
ALL = ""
"""The zone that is every area together."""


def resampled_sums(sets: np.ndarray, draws: int, rng: np.random.Generator) -> np.ndarray:
    """Column sums of `draws` resamples of the rows of `sets`, as columns by draws."""
    size = len(sets)
    sums = np.empty((draws, sets.shape[1]))
    step = max(_PICKS_AT_ONCE // size, 1)
    offsets = np.repeat(np.arange(min(step, draws)) * size, size)
    for start in range(0, draws, step):
        count = min(step, draws - start) * size
        picks = rng.integers(size, size=count, dtype=np.uint32) + offsets[:count]
        # Counting how often each set is picked serves every column with one product.
        times = np.bincount(picks, minlength=count).reshape(-1, size)
        np.matmul(times.astype(float), sets, out=sums[start : start + step])
    return np.ascontiguousarray(sums.T)


def estimate(
    sets: pd.DataFrame, zones: Mapping[str, str], floor_t: float, draws: int, seed: int
) -> pd.DataFrame:
    """Estimates and their percentiles by zone, season, scenario and quantity.

    `zones` gives each area's zone. The zone `ALL` and the season `MEAN_ANNUAL` are among the rows.
    """
    strata = estimator.strata(sets)

    def resample(stratum: Stratum) -> np.ndarray:
        rng = stream(seed, "sets", stratum.season, stratum.area, stratum.vessel)
        return resampled_sums(stratum.sets, draws, rng)

    def totals(sums_of: estimator.Sums) -> dict[tuple[str, int], np.ndarray]:
        summed: dict[tuple[str, int], np.ndarray] = {}
        for season, area, losses in estimator.losses(strata, sums_of, floor_t):
            for zone in (ALL, zones[area]):
                summed[zone, season] = summed.get((zone, season), 0) + losses
        return summed

    points, rows = totals(estimator.observed), []
    for (zone, season), replicates in totals(resample).items():
        limits = np.percentile(np.sort(replicates), PERCENTILES, axis=-1)
        for (s, scenario), (q, quantity) in product(enumerate(SCENARIOS), enumerate(QUANTITIES)):
            point = points[zone, season][s, q, 0]
            rows.append((zone, season, scenario, quantity, point, *limits[:, s, q]))
    return pd.DataFrame(rows, columns=_COLUMNS)

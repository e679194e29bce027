"""Weight at length, by least squares on logarithms; Grüss, Dunn & Parker (2021), section 3.1."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from wgfsa.stock.curves import Floats
from wgfsa.stock_annex.method.fits import (
    Fit,
    counts_of,
    fish_in,
    quantile,
    sexes_of,
    unidentified,
    wald,
)

NAMES = ("a", "b", "sd_log_weight")
FEWEST_FOR_OUTLIERS = 20
"""With fewer fish, the spread is too uncertain to call any of them an outlier."""
_MAD_TO_SD = 1.4826
# Weight follows volume, so the exponent is near 3.
_USUAL_B, _POSSIBLE_B = (2.5, 3.5), (1.5, 4.5)
# Grams for each cubic centimetre of length: an eel is near 0.001, and a sunfish near 0.07.
_POSSIBLE_CONDITION = (0.0003, 0.15)


def impossible_share(length_cm: ArrayLike, weight_kg: ArrayLike, fish: ArrayLike | None) -> float:
    """The share of fish with a weight that no fish of their length has."""
    condition = 1000 * np.asarray(weight_kg) / np.asarray(length_cm, float) ** 3
    beyond = (condition <= _POSSIBLE_CONDITION[0]) | (condition >= _POSSIBLE_CONDITION[1])
    return float(np.average(beyond, weights=counts_of(condition, fish)))


def outliers(
    length_cm: ArrayLike, weight_kg: ArrayLike, limit_sd: float, fish: ArrayLike | None = None
) -> NDArray[np.bool_]:
    """The fish more than `limit_sd` robust standard deviations from the line through the rest."""
    x, y, each = np.log(length_cm), np.log(weight_kg), counts_of(length_cm, fish)
    far = np.zeros(len(x), bool)
    if each.sum() < FEWEST_FOR_OUTLIERS or not np.ptp(x):
        return far

    def median(values: Floats, among: NDArray[np.bool_] | slice = slice(None)) -> float:
        return quantile(values[among], 0.5, each[among])

    # The first line joins the medians of the outer thirds, which a mistyped length cannot move.
    short, long = x <= quantile(x, 1 / 3, each), x >= quantile(x, 2 / 3, each)
    run = median(x, long) - median(x, short)
    slope = (median(y, long) - median(y, short)) / run if run else _line(x, y, each)[1]
    for _ in range(20):
        distance = np.abs(y - slope * x - median(y - slope * x))
        spread = _MAD_TO_SD * median(distance)
        # If most fish lie on the line, as coarse rounding can make them, the median shows nothing.
        if spread <= 1e-9:
            spread = max(np.sqrt(np.cov(distance, aweights=each, ddof=0)), 1e-9)
        beyond = distance > limit_sd * spread
        if not np.ptp(x[~beyond]):
            break
        settled, far = far.any() and (beyond == far).all(), beyond
        before, slope = slope, _line(x[~far], y[~far], each[~far])[1]
        if settled or slope == before:
            break
    return far


def fit(
    length_cm: ArrayLike,
    weight_kg: ArrayLike,
    bias_correction: bool = False,
    fish: ArrayLike | None = None,
) -> Fit:
    """`a` is in tonnes, for lengths in cm, as in the source's Table 1.

    `fish` is the number of fish of each length and weight, by default one.
    """
    x, y = np.log(length_cm), np.log(np.asarray(weight_kg) / 1000)
    each = counts_of(x, fish)
    n = each.sum()
    if n < 3 or not np.ptp(x):
        return unidentified(n, NAMES, "too few for a line")
    intercept, slope = _line(x, y, each)
    variance = each @ np.square(y - intercept - slope * x) / (n - 2)
    mean = each @ x / n
    slope_se = np.sqrt(variance / (each @ np.square(x - mean)))
    b = wald(slope, slope_se, n - 2)
    if b.lower <= 0 or abs(intercept) > 100:
        return unidentified(n, NAMES, "weight does not rise")
    if not _POSSIBLE_B[0] < slope < _POSSIBLE_B[1]:
        return unidentified(n, NAMES, "impossible exponent")
    if impossible_share(length_cm, weight_kg, each) > 0.5:
        return unidentified(n, NAMES, "impossible weights")
    a, sd = np.exp(intercept + bias_correction * variance / 2), np.sqrt(variance)
    a_se = a * np.sqrt(variance / n + (mean * slope_se) ** 2)
    estimates = (wald(a, a_se, n - 2, log=True), b, wald(sd, sd / np.sqrt(2 * (n - 2)), log=True))
    low, high = _USUAL_B
    caution = "" if low <= slope <= high else "unusual exponent"
    by_name = dict(zip(NAMES, estimates, strict=True))
    return Fit(round(n), by_name, caution=caution, details={"low": low, "high": high})


def by_sex(
    fish: pd.DataFrame, limit_sd: float, bias_correction: bool
) -> tuple[dict[str, Fit], pd.Series]:
    """Each sex's fit, and which of the records were left out as outliers."""
    fits, far = {}, pd.Series(False, fish.index)
    for sex, weighed in sexes_of(fish).items():
        length, weight = weighed.length_cm.to_numpy(), weighed.weight_kg.to_numpy()
        each = fish_in(weighed).to_numpy()
        is_far = outliers(length, weight, limit_sd, each)
        far[weighed.index] = is_far
        fits[sex] = fit(length[~is_far], weight[~is_far], bias_correction, each[~is_far])
    return fits, far


def _line(x: Floats, y: Floats, each: Floats) -> tuple[float, float]:
    mean_x, mean_y = each @ x / each.sum(), each @ y / each.sum()
    slope = (each * (x - mean_x)) @ y / (each @ np.square(x - mean_x))
    return float(mean_y - slope * mean_x), float(slope)

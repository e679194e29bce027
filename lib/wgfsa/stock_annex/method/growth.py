"""Von Bertalanffy growth by maximum likelihood; Grüss, Dunn & Parker (2021), section 3.2."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import least_squares, minimize_scalar

from wgfsa.stock.curves import Floats
from wgfsa.stock_annex.method.fits import Fit, counts_of, first_reason, sexes_of, unidentified, wald

Errors = Literal["constant_cv", "constant_variance"]

FEWEST_FISH = 6
# k times the range of ages: from a straight line to a curve that is flat after its first age.
_BENDS = np.geomspace(0.02, 200, 17)
_WEAK_CV, _HOPELESS_CV = 0.15, 1.0
# Each pair is the limit of what is usual, and the limit of what is possible.
_LINF_OVER_LONGEST = (1.5, 5)
_FASTEST_K = (5, 20)
_WIDEST_CV = (0.3, 1)
_SLOWEST_K, _EARLIEST_T0, _LATEST_T0 = 0.005, -50, 1


@dataclass(frozen=True)
class _Ages:
    """The count, mean length and sum of squares at each distinct age: all that a fit needs."""

    age: Floats
    n: Floats
    mean: Floats
    squares: Floats

    def progress(self, bend: float) -> Floats:
        """How far each age's length is from the youngest's to the oldest's."""
        return np.expm1(-bend * (self.age - self.age[0]) / np.ptp(self.age)) / np.expm1(-bend)

    def deviations(self, fitted: Floats, by_cv: bool) -> Floats:
        """Values whose sum of squares falls as the likelihood, at its best spread, rises."""
        plain = np.sqrt(self.n) * (self.mean - fitted)
        if not by_cv:
            return plain
        scale = np.exp(np.average(np.log(fitted), weights=self.n)) / fitted
        return np.concatenate([plain * scale, np.sqrt(self.squares) * scale])


def fit(
    age: ArrayLike,
    length_cm: ArrayLike,
    errors: Errors = "constant_cv",
    fish: ArrayLike | None = None,
) -> Fit:
    """The spread is `cv`, or with constant variance `sd` in cm, which is then least squares.

    `fish` is the number of fish of each age and length, by default one.
    """
    by_cv = errors == "constant_cv"
    names = ("linf", "k", "t0", "cv" if by_cv else "sd")
    length = np.asarray(length_cm, float)
    each = counts_of(length, fish)
    distinct, at = np.unique(age, return_inverse=True)
    counts, n = np.bincount(at, each), each.sum()
    if n < FEWEST_FISH or len(distinct) < 3:
        return unidentified(n, names, "too few for a curve")
    mean = np.bincount(at, each * length) / counts
    squares = np.bincount(at, each * (length - mean[at]) ** 2)
    ages = _Ages(distinct.astype(float), counts.astype(float), mean, squares.astype(float))

    bend, (first, last), at_edge = _best_curve(ages, by_cv)
    if last <= first * (1 + 1e-6):
        return unidentified(n, names, "length does not rise")
    if at_edge:
        return unidentified(n, names, "straight growth" if bend < 1 else "no growth")
    k, linf = bend / np.ptp(ages.age), first - (last - first) / np.expm1(-bend)
    t0 = ages.age[0] + np.log1p(-first / linf) / k

    remaining = np.exp(-k * (ages.age - t0))
    fitted = linf * (1 - remaining)
    unit = fitted if by_cv else np.ones_like(fitted)
    total = ((squares + counts * (mean - fitted) ** 2) / unit**2).sum()
    spread = np.sqrt(total / (n - 3))
    slopes = np.column_stack(
        [1 - remaining, linf * (ages.age - t0) * remaining, -linf * k * remaining]
    )
    ses = _standard_errors(slopes / unit[:, None], ages.n, spread, by_cv)
    if not np.isfinite(ses).all() or ses[0] > _HOPELESS_CV * linf or ses[1] > 2 * _HOPELESS_CV * k:
        return unidentified(n, names, "many curves")
    estimates = {
        name: wald(value, se, n - 3, log=name != "t0")
        for name, value, se in zip(names, (linf, k, t0, spread), ses, strict=True)
    }
    cv = spread if by_cv else spread / np.average(fitted, weights=counts)
    if problem := first_reason(
        {
            "impossible asymptote": linf > _LINF_OVER_LONGEST[1] * length.max(),
            "impossible growth rate": not _SLOWEST_K < k < _FASTEST_K[1],
            "impossible start": t0 <= _EARLIEST_T0,
            "impossible scatter": cv > _WIDEST_CV[1],
        }
    ):
        return unidentified(n, names, problem)
    cautions = {
        "weak curve": ses[0] > _WEAK_CV * linf or ses[1] > 2 * _WEAK_CV * k,
        "high asymptote": linf > _LINF_OVER_LONGEST[0] * length.max(),
        "fast growth": k > _FASTEST_K[0],
        "early start": k * t0 < np.log(0.5),
        "late start": t0 >= _LATEST_T0,
        "wide scatter": cv > _WIDEST_CV[0],
        "table of means": len(distinct) == len(length) and not (distinct % 1).any(),
    }
    return Fit(round(n), estimates, caution=first_reason(cautions))


def by_sex(fish: pd.DataFrame, errors: Errors) -> dict[str, Fit]:
    return {
        sex: fit(aged.age, aged.length_cm, errors, aged.get("fish"))
        for sex, aged in sexes_of(fish).items()
    }


def _best_curve(ages: _Ages, by_cv: bool) -> tuple[float, Floats, bool]:
    """The bend, the lengths at the youngest and oldest ages, and whether the search hit its edge.

    At a given bend the curve is linear in those two lengths, so a search over bends needs no
    starting values.
    """

    def ends_at(log_bend: float) -> tuple[float, Floats]:
        along = ages.progress(np.exp(log_bend))
        design = np.column_stack([1 - along, along])
        weight = np.sqrt(ages.n) / (ages.mean if by_cv else 1)
        ends = np.linalg.lstsq(design * weight[:, None], ages.mean * weight)[0]
        if by_cv:
            start = np.log(ends.clip(ages.mean.min() / 10))
            solution = least_squares(
                lambda logs: ages.deviations(design @ np.exp(logs.clip(-30, 30)), True),
                start,
                method="lm",
                xtol=1e-12,
                ftol=1e-12,
            )
            ends = np.exp(solution.x.clip(-30, 30))
        return float(np.square(ages.deviations(design @ ends, by_cv)).sum()), ends.astype(float)

    grid = np.log(_BENDS)
    scores = np.array([ends_at(value)[0] for value in grid])
    best = int(scores.argmin())
    if min(scores[0], scores[-1]) <= scores[best] * (1 + 1e-9):
        edge = 0 if scores[0] <= scores[-1] else -1
        return _BENDS[edge], ends_at(grid[edge])[1], True
    search = minimize_scalar(
        lambda value: ends_at(value)[0],
        bounds=(grid[best - 1], grid[best + 1]),
        method="bounded",
        options={"xatol": 1e-9},
    )
    return float(np.exp(search.x)), ends_at(search.x)[1], False


def _standard_errors(slopes: Floats, n: Floats, spread: float, by_cv: bool) -> Floats:
    """From the expected information. With a constant CV, the scatter also informs on the mean."""
    information = np.zeros((4, 4))
    # The whole is multiplied by the square of the spread, which may be zero.
    information[:3, :3] = (1 + 2 * by_cv * spread**2) * (slopes.T * n) @ slopes
    information[3, :3] = information[:3, 3] = 2 * by_cv * spread * (n @ slopes)
    information[3, 3] = 2 * n.sum()
    scale = np.sqrt(np.diag(information))
    if not scale.all() or np.linalg.cond(even := information / np.outer(scale, scale)) > 1e14:
        return np.full(4, np.inf)
    return spread * np.sqrt(np.diag(np.linalg.inv(even))) / scale

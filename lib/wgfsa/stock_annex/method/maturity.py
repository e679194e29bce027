"""The logistic maturity ogive; Grüss, Dunn & Parker (2021), section 3.5."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import minimize
from scipy.special import expit, log_expit

from wgfsa.stock.curves import Floats
from wgfsa.stock_annex.method.fits import (
    Fit,
    Z,
    counts_of,
    first_reason,
    quantile,
    sexes_of,
    unidentified,
    wald,
)

NAMES = {"age": ("a50", "ato95"), "length_cm": ("l50", "lto95")}
NOUNS = {"age": "age", "length_cm": "length"}
_FEW = 10
# The largest fish are the top fifth. A shortfall in them must be both certain and large.
_LARGEST, _SHORTFALL_SD, _SHORTFALL = 0.8, 4, 0.1


def fit(
    x: ArrayLike, mature: ArrayLike, measure: str = "age", fish: ArrayLike | None = None
) -> Fit:
    """Binomial maximum likelihood. `x` is each fish's `measure`, and `mature` is 1 or 0.

    `fish` is the number of such fish, by default one.
    """
    names, details = NAMES[measure], {"measure": NOUNS[measure]}
    size, ripe = np.asarray(x, float), np.asarray(mature, bool)
    each = counts_of(size, fish)
    n = each.sum()
    if ripe.all() or not ripe.any():
        return unidentified(n, names, "all mature" if ripe.any() else "all immature")
    if size[ripe].max() <= size[~ripe].min():
        return unidentified(n, names, "maturity does not rise", **details)
    if size[~ripe].max() <= size[ripe].min():
        return unidentified(n, names, "stages do not overlap", **details)

    centre, scale = size.mean(), size.std()
    distinct, at = np.unique(size, return_inverse=True)
    design = np.column_stack([np.ones(len(distinct)), (distinct - centre) / scale])
    counts, yes = np.bincount(at, each), np.bincount(at, each * ripe)

    def loss(beta: Floats) -> tuple[float, Floats]:
        logit = design @ beta
        value = yes @ log_expit(logit) + (counts - yes) @ log_expit(-logit)
        return -value / n, design.T @ (counts * expit(logit) - yes) / n

    def information(beta: Floats) -> Floats:
        p = expit(design @ beta)
        return (design.T * (counts * p * (1 - p))) @ design / n

    options = {"gtol": 1e-9}
    beta = minimize(
        loss, np.zeros(2), jac=True, hess=information, method="trust-exact", options=options
    ).x
    covariance = np.linalg.pinv(n * information(beta))
    slope, slope_se = beta[1], np.sqrt(covariance[1, 1])
    if slope < -Z * slope_se:
        return unidentified(n, names, "maturity falls", **details)
    if slope <= Z * slope_se:
        return unidentified(n, names, "no clear rise in maturity", **details)
    middle, width = centre - scale * beta[0] / slope, scale * np.log(19) / slope
    if not 0 < middle < 2 * size.max():
        problem = "midpoint below zero" if middle <= 0 else "midpoint far above the sample"
        return unidentified(n, names, problem, **details)
    gradient = scale * np.array([-1, beta[0] / slope]) / slope
    midpoint = wald(middle, np.sqrt(gradient @ covariance @ gradient))
    estimates = (
        midpoint._replace(lower=max(midpoint.lower, 0.0)),
        wald(width, width * slope_se / slope, log=True),
    )
    top = distinct >= quantile(size, _LARGEST, each)
    p = expit(design[top] @ beta)
    shortfall, sd = counts[top] @ p - yes[top].sum(), np.sqrt(counts[top] @ (p * (1 - p)))
    cautions = {
        "midpoint outside the sample": not size.min() <= middle <= size.max(),
        "few mature": yes.sum() < _FEW,
        "few immature": n - yes.sum() < _FEW,
        "largest fish immature": (
            shortfall > max(_SHORTFALL_SD * sd, _SHORTFALL * counts[top].sum())
        ),
    }
    by_name = dict(zip(names, estimates, strict=True))
    return Fit(round(n), by_name, caution=first_reason(cautions), details=details)


def by_sex(fish: pd.DataFrame, measure: str) -> dict[str, Fit]:
    groups = sexes_of(fish[fish[measure].notna()])
    return {
        sex: fit(staged[measure], staged.mature, measure, staged.get("fish"))
        for sex, staged in groups.items()
    }

"""Hook depths from the catenary, and their effect on catchability; Ward & Myers, factor A.3."""

import functools
from typing import Any

import numpy as np
import pandas as pd

from wgfsa.catchability.method.levels import (
    Array,
    Level,
    Levels,
    Sampler,
    covariance_matrix,
    lacking,
)

GAMMAS = ["gamma1", "gamma2", "gamma3"]
COVARIANCES = ["cov_gamma12", "cov_gamma13", "cov_gamma23"]


def catenary(mainline_m: float, float_spacing_m: float, along: Array) -> tuple[Array, Array]:
    """Distance from the first float, and sag, at the shares `along` of the mainline's length."""
    from scipy.optimize import brentq

    slack = mainline_m / float_spacing_m
    if slack < 1 + 1e-12:
        return along * float_spacing_m, np.zeros_like(along)
    # With u the half span over the catenary's parameter, sinh(u) / u is the slack.
    u = brentq(lambda u: np.sinh(u) / u - slack, 1e-9, 700, xtol=1e-14)
    parameter = float_spacing_m / (2 * u)
    arc = (along - 0.5) * mainline_m
    sag = np.hypot(parameter, mainline_m / 2) - np.hypot(parameter, arc)
    return float_spacing_m / 2 + parameter * np.arcsinh(arc / parameter), sag


def hook_depths(gear: pd.DataFrame, shoaling: float) -> pd.DataFrame:
    """Where each hook between two floats hangs, with every depth less the share `shoaling`."""
    rows: list[tuple[str, int, float, float]] = []
    for line in gear.itertuples():
        hooks = np.arange(1, line.hooks_between_floats + 1)
        distance, sag = catenary(line.mainline_m, line.float_spacing_m, hooks / (len(hooks) + 1))
        depth = (line.floatline_m + sag + line.branchline_m) * (1 - shoaling)
        rows += zip([line.period] * len(hooks), hooks, distance, depth, strict=True)
    return pd.DataFrame(rows, columns=["period", "hook", "distance_m", "depth_m"])


def log_effect(gammas: Array, depth_m: Array | float) -> Array:
    """ln f(D) without the intercept, which cancels in every ratio. The cubic takes kilometres."""
    km = depth_m / 1000
    return km * (gammas[..., 0] + km * (gammas[..., 1] + km * gammas[..., 2]))


def gammas_of(curve: Any) -> Array:
    return np.array([getattr(curve, name) for name in GAMMAS])


def covariance_of(curve: Any) -> Array:
    errors = np.array([getattr(curve, f"se_{name}") for name in GAMMAS])
    if not np.isnan(errors).all():
        # A coefficient of 0 with no error is a term that the fit left out.
        errors[np.isnan(errors) & (gammas_of(curve) == 0)] = 0
    return covariance_matrix(errors, np.array([getattr(curve, name) for name in COVARIANCES]))


def levels(hooks: pd.DataFrame, coefficients: pd.DataFrame, sampler: Sampler) -> Levels:
    """The mean of f(D) over the hooks of each period."""
    estimates = {}
    for curve in coefficients.itertuples():
        gammas, covariance = gammas_of(curve), covariance_of(curve)
        lacks = lacking(covariance)
        drawn = None if lacks else sampler.coefficients(gammas, covariance, "depth", curve.species)
        for period, depths in hooks.groupby("period").depth_m:
            estimates[curve.species, period] = Level(
                float(_log_mean(gammas, depths)),
                None if drawn is None else _log_mean(drawn, depths),
                lacks or "",
            )
    return estimates


def _log_mean(gammas: Array, depths: pd.Series) -> Array:
    total = functools.reduce(np.logaddexp, (log_effect(gammas, depth) for depth in depths))
    return total - np.log(len(depths))

"""Exposure of hooks to dawn and dusk; Ward & Myers, factor A.5."""

import re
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

TIMES = ["set_start", "set_end", "haul_start", "haul_end"]
SDS = [f"{name}_sd" for name in (*TIMES, "dawn_percent", "dusk_percent")]
_CLOCK = re.compile(r"(\d{1,2})[:h](\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)?|(\d\d)(\d\d)")


def clock_hours(text: str) -> float:
    """Hours since midnight for `06:30`, `6:30 am` or `0630`; NaN for anything else."""
    match = _CLOCK.fullmatch(text.strip().casefold())
    if not match:
        return np.nan
    hour, minute, second = (
        int(part) for part in (match[1] or match[5], match[2] or match[6], match[3] or 0)
    )
    if match[4]:
        hour = hour % 12 + 12 * (match[4] == "pm") if 1 <= hour <= 12 else 99
    hours = hour + minute / 60 + second / 3600
    return hours % 24 if hours <= 24 and max(minute, second) < 60 else np.nan


def elapsed(operations: pd.DataFrame) -> Array:
    """The four times in hours since the first midnight, each within a day of the one before."""
    clock = operations[TIMES].to_numpy(dtype=float)
    return np.cumsum(np.hstack([clock[:, :1], np.diff(clock) % 24]), axis=1)


def exposure(times: Array, moment: float) -> Array:
    """The share of each operation's hooks that is in the water at the clock time `moment`.

    Setting and hauling go at a steady pace, and the last hook set is the first hauled.
    """
    moments = moment + 24.0 * np.arange(5)[:, None]
    is_set = _progress(moments, times[:, 0], times[:, 1])
    hauled = _progress(moments, times[:, 2], times[:, 3])
    return np.minimum(is_set, 1 - hauled).max(axis=0)


def exposures(operations: pd.DataFrame, dawn: str, dusk: str) -> pd.DataFrame:
    """Each operation's times, soak time and exposures. A percentage that it was given wins."""
    times = elapsed(operations)
    frame = operations.copy()
    frame[TIMES] = times
    frame["soak_hours"] = times[:, 2:].mean(axis=1) - times[:, :2].mean(axis=1)
    for name, moment in (("dawn", dawn), ("dusk", dusk)):
        given = frame[f"{name}_percent"]
        frame[f"{name}_given"] = given.notna()
        frame[f"{name}_percent"] = given.where(
            given.notna(), 100 * exposure(times, clock_hours(moment))
        )
    return frame


def by_period(exposed: pd.DataFrame) -> pd.DataFrame:
    """Table 5: mean times and exposures, with their SDs as given or among the operations."""
    rows = []
    for period, group in exposed.groupby("period"):
        # Starts on either side of midnight are moved to the same night before they are averaged.
        usual = np.angle(np.exp(2j * np.pi * group.set_start / 24).mean()) * 24 / (2 * np.pi)
        times = group[TIMES].sub(24 * ((group.set_start - usual) / 24).round(), axis=0)
        values = times.join(group[["dawn_percent", "dusk_percent"]])
        rows.append(
            {"period": period, "operations": len(group)}
            | dict(values.mean())
            | dict(times.mean() % 24)
            | dict(values.std().add_suffix("_sd"))
            | dict(group.filter(SDS).iloc[0].dropna())
            | dict(group[["dawn_given", "dusk_given"]].any())
        )
    return pd.DataFrame(rows)


def covariance_of(model: Any) -> Array:
    return covariance_matrix(np.array([model.se_dawn, model.se_dusk]), np.array([model.covariance]))


def levels(exposed: pd.DataFrame, coefficients: pd.DataFrame, sampler: Sampler) -> Levels:
    """A log-linear model of catch rate, at each period's mean exposures."""
    shares = {}
    for period, group in exposed.groupby("period"):
        each = group[["dawn_percent", "dusk_percent"]].to_numpy() / 100
        spread = np.cov(each.T) / len(each) if len(each) > 1 else np.zeros((2, 2))
        mean = each.mean(axis=0)
        shares[period] = mean, sampler.coefficients(mean, spread, "exposure", period)
    estimates = {}
    for model in coefficients.itertuples():
        slopes, covariance = np.array([model.dawn, model.dusk]), covariance_of(model)
        lacks = lacking(covariance)
        drawn = None if lacks else sampler.coefficients(slopes, covariance, "timing", model.species)
        for period, (mean, means) in shares.items():
            draws = None if drawn is None else (drawn * means).sum(axis=1)
            estimates[model.species, period] = Level(slopes @ mean, draws, lacks or "")
    return estimates


def _progress(moments: Array, start: Array, end: Array) -> Array:
    return np.clip((moments - start) / np.maximum(end - start, 1e-9), 0, 1)

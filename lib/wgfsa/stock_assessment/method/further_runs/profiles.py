"""Likelihood profiles: the model refitted with one parameter held at a series of values."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from wgfsa.stock_assessment.method.fitting import residuals
from wgfsa.stock_assessment.method.fitting.mode import Fit
from wgfsa.stock_assessment.method.further_runs.refits import Refit, Run, how_it_ended, refit_here
from wgfsa.stock_assessment.method.model.arrays import Array, Model

_PROFILE_POINTS = 11
_PROFILE_ERRORS = 3.5
_PROFILE_LOG_RANGE = 0.3
"""Either side of a parameter that has no standard error."""


def profile(
    fit: Fit, parameter: str, values: Sequence[float] | None, refit: Refit = refit_here
) -> pd.DataFrame:
    """The objective by component, with `parameter` held at each value and all else refitted.

    A value whose fit failed has one row, with no objective.
    """
    at, arrays = positions(fit.model, parameter), fit.model.arrays
    scaled = (arrays.layout.year_classes == at[0]) & (arrays.population.standardised > 0)
    grid = sorted(set(values)) if values else _grid(fit, at[0])
    fits = refit([Run(fit.model.holding(at, value, keep_prior=True)) for value in grid])
    parts, released = [], dict(zip(fit.model.cohort_labels, fit.model.cohorts, strict=True))
    for value, each in zip(grid, fits, strict=True):
        part = pd.DataFrame({"kind": ["failed"], "component": "Failed", "value": np.nan})
        if isinstance(each, Fit):
            part = residuals.components(each.model, each.evaluation)
            part["release_season"] = part.component.map(released)
            if scaled.any():
                # The raw value is held, but the rest of the paper shows the standardised one.
                part["standardised"] = each.evaluation.state.year_classes[scaled.argmax()]
        parts.append(part.assign(at=value, **how_it_ended(each)))
    return pd.concat(parts, ignore_index=True).assign(parameter=parameter)


def joined(profiles: Sequence[pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(profiles) if profiles else pd.DataFrame()


def _grid(fit: Fit, at: int) -> Array:
    unknowns = fit.model.unknowns
    error = 0 if fit.covariance is None else np.sqrt(fit.covariance[at, at])
    best = unknowns.values[at]
    reach = min(_PROFILE_ERRORS * error / abs(best), 1.5) if error else _PROFILE_LOG_RANGE
    grid = best * np.exp(np.linspace(-reach, reach, _PROFILE_POINTS))
    return np.unique(grid.clip(min(unknowns.lower[at], best), max(unknowns.upper[at], best)))


def positions(model: Model, parameter: str) -> Array:
    """Where a named parameter is; `natural_mortality` stands for that of both sexes."""
    if parameter == "natural_mortality":
        return model.arrays.layout.natural_mortality
    return np.array([model.unknowns.names.index(parameter)])

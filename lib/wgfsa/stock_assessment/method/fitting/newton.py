"""Minimisation within bounds, from exact gradients."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, minimize

from wgfsa.stock_assessment.method.model.arrays import Array

Function = Callable[[Array], tuple[float, Array]]
_MOST_EVALUATIONS = 5000
_STEP = 1e-5
_FLATTEST = 1e-6
"""Less curvature than this is no curvature: a standard error of 1 000 on the scale of logs."""
_DONE = 1e-8
_CONVERGED = 1e-4
"""The most that one more Newton step could be expected to gain."""


class Minimum(NamedTuple):
    point: Array
    on_bound: Array
    hessian: Array
    """Over the coordinates that are not on a bound."""
    converged: bool

    @property
    def curved(self) -> bool:
        return bool((np.linalg.eigvalsh(self.hessian) > _FLATTEST).all())


def minimise(function: Function, start: Array, lower: Array, upper: Array) -> Minimum:
    """Truncated Newton steps to come close, and then full ones, which also test the result."""
    point = start
    for _ in range(3):
        if len(point):
            point = _descended(function, point, lower, upper)
        minimum = polished(function, point, lower, upper)
        if minimum.converged:
            break
        point = minimum.point
    return minimum


def _descended(function: Function, start: Array, lower: Array, upper: Array) -> Array:
    # Curvatures differ ten-thousandfold among parameters. Evening them out saves most of the steps.
    gradient = function(start)[1]
    nudged = [function(start + nudge)[1] for nudge in _STEP * np.eye(len(start))]
    unit = np.abs((np.diag(nudged) - gradient) / _STEP).clip(1, 1e6) ** -0.5

    # L-BFGS-B would wake BLAS's threads at every step, and spend most of its time on them.
    options = {"scale": unit, "offset": start, "maxfun": _MOST_EVALUATIONS}
    bounds = Bounds(lower, upper)
    return minimize(function, start, jac=True, method="TNC", bounds=bounds, options=options).x


def polished(function: Function, point: Array, lower: Array, upper: Array) -> Minimum:
    """Newton steps, −H⁻¹g, each halved until it gains, with H from differences of the gradient g.

    A step is expected to gain gᵀH⁻¹g / 2. A coordinate that presses on its bound is held there.
    """
    for remaining in reversed(range(15)):
        value, gradient = function(point)
        held = ((point <= lower + 1e-9) & (gradient >= 0)) | (
            (point >= upper - 1e-9) & (gradient <= 0)
        )
        nudges = _STEP * np.eye(len(point))[~held]
        slopes = [function(point + nudge)[1] - function(point - nudge)[1] for nudge in nudges]
        hessian = np.reshape(slopes, nudges.shape)[:, ~held] / (2 * _STEP)
        hessian = np.nan_to_num((hessian + hessian.T) / 2)
        curvature, axes = np.linalg.eigh(hessian)
        step = np.zeros(len(point))
        step[~held] = -axes @ (axes.T @ gradient[~held] / np.abs(curvature).clip(_FLATTEST))
        gain = -gradient @ step / 2
        if not remaining:
            break
        trials = (np.clip(point + step / 2**halvings, lower, upper) for halvings in range(25))
        better = next((trial for trial in trials if function(trial)[0] < value), None)
        if better is None:
            break
        point = better
        # Even the last, small step is taken: it moves a poorly known estimate in its fifth digit.
        if gain < _DONE:
            break
    return Minimum(point, held, hessian, bool(gain < _CONVERGED and (curvature > -1e-3).all()))

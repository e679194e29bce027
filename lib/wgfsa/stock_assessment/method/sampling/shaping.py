"""The linear map under which a chain can take its longest steps, from what its warm-up has seen.

A poor map costs speed and never changes the posterior.
"""

from collections.abc import Callable

import numpy as np

from wgfsa.stock_assessment.method.model.arrays import Array

_PRIOR_DRAWS = 5
"""The weight of the present shape, in draws."""
_STEEPEST = 3
"""Gradients are cut to this many times their median length: a penalty's wall has no limit."""
_NUDGE = 1e-4
_MOST_PROBES = 300
_BEARABLE, _NARROWEST = 10, 0.4
"""The variance of a curvature that steps of the usual size can bear, and a limit to narrowing."""


def shape(
    positions: Array,
    gradients: Array,
    gradient_at: Callable[[Array], Array],
    random: np.random.Generator,
) -> Array:
    """A root (n, n) of the covariance to sample with, which is the inverse of the mass matrix.

    `positions` and `gradients` have a row for each draw, and the gradients are of the log density.
    """
    root = _geometric_mean_root(positions, gradients)
    return _narrowed(root, positions, gradients, gradient_at, random)


def _geometric_mean_root(positions: Array, gradients: Array) -> Array:
    """A root of the geometric mean of the draws' covariance, C, and the inverse of the gradients'.

    With G for the gradients' covariance, that mean Σ solves Σ G Σ = C, and a root of it is
    G^(−1/2) (G^(1/2) C G^(1/2))^(1/4). For a normal density the sampling errors of C and G cancel,
    so a few dozen draws are enough. nutpie does the same.
    """
    lengths = np.linalg.norm(gradients, axis=1, keepdims=True).clip(1e-12)
    limited = gradients * np.minimum(1, _STEEPEST * np.median(lengths) / lengths)
    of_draws, half = _covariance(positions), _power(_covariance(limited), 0.5)
    return np.linalg.solve(half, _power(half @ of_draws @ half, 0.25))


def _narrowed(
    root: Array,
    positions: Array,
    gradients: Array,
    gradient_at: Callable[[Array], Array],
    random: np.random.Generator,
) -> Array:
    """`root`, narrowed in each direction whose curvature varies from draw to draw.

    Such a direction, as where an expected proportion meets its floor, would set the step for all.
    Once narrowed, only it is crossed slowly. In the coordinates of `root`, a standard normal
    density has the curvature H = I. A difference of gradients at each draw gives (I − H) v for a
    random v, and the mean outer product of those estimates the mean of (I − H)². An axis of it with
    the eigenvalue λ is multiplied by (1 + λ / `_BEARABLE`)^(−1/5).
    """
    departures = []
    for at in np.arange(len(positions))[-_MOST_PROBES:]:
        direction = random.standard_normal(len(root))
        change = gradient_at(positions[at] + _NUDGE * root @ direction) - gradients[at]
        departures.append(root.T @ change / _NUDGE + direction)
    variance, axes = np.linalg.eigh(np.transpose(departures) @ departures / len(departures))
    return root @ axes * ((1 + variance.clip(0) / _BEARABLE) ** -0.2).clip(_NARROWEST)


def _covariance(rows: Array) -> Array:
    """Shrunk toward the identity, which is the present shape."""
    centred = rows - rows.mean(0)
    return (centred.T @ centred + _PRIOR_DRAWS * np.eye(rows.shape[1])) / (len(rows) + _PRIOR_DRAWS)


def _power(matrix: Array, power: float) -> Array:
    values, axes = np.linalg.eigh(matrix)
    return axes * values**power @ axes.T

"""The sampler's coordinates, and the way from them to the parameters' values.

A position x has one coordinate for each of the n free parameters, and goes to their values so:

    z = root @ x                    correlated, and each about standard normal
    u = maps(z)                     a rising spline for each, from `marginals.py`
    t = lower + width × σ(u)        within its bounds; σ is the logistic function
    value = exp(t) where `logged`, and otherwise t

The log density of x is the log of the Jacobian less the objective. Up to a constant, the first is
Σ (log u′(z) + log σ(u) + log σ(−u)), with t added for each parameter that is `stretched`.
"""

from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from scipy.special import expit, log_expit, logit

from wgfsa.stock_assessment.method.fitting.mode import Scale
from wgfsa.stock_assessment.method.fitting.newton import minimise
from wgfsa.stock_assessment.method.model.arrays import PRIORS, Array, Model
from wgfsa.stock_assessment.method.sampling.marginals import Maps, normalising, straight

_REACH = 30.0
_WIDEST = 2.0
"""No coordinate starts with a larger standard deviation: a flat prior alone gives it about 1.8."""
_PRESSING = 0.35
"""With this standard deviation on the logit scale, a bound is within about three of them."""


class Space(NamedTuple):
    """Maps the sampler's coordinates, which are unbounded and about standard normal, to values."""

    root: Array  # n, n
    maps: Maps
    lower: Array
    width: Array
    logged: Array
    stretched: Array
    """1 where the density gains the Jacobian of a logarithm: if logged, but not uniform_on_log."""
    placing: Array  # p, n: 1 at each free parameter's place among all
    fixed: Array  # p: the values of the others, and 0 for the free


def values_at(position: Array, space: Space) -> tuple[Array, Array]:
    """The values of all the parameters, and the log of the Jacobian. In JAX."""
    unbounded, slope, _ = space.maps.at(space.root @ position)
    point = space.lower + space.width * jax.nn.sigmoid(unbounded)
    free = jnp.where(space.logged, jnp.exp(jnp.where(space.logged, point, 0)), point)
    jacobian = jax.nn.log_sigmoid(unbounded) + jax.nn.log_sigmoid(-unbounded) + jnp.log(slope)
    return space.fixed + space.placing @ free, (jacobian + space.stretched * point).sum()


def energy_at(unbounded: Array, scale: Scale, space: Space) -> tuple[float, Array]:
    """The negative log density of u, and its gradient, from the gradient that the MPD compiled.

    The chain rule has dt/du = width × σ (1 − σ), and the slope of log σ(u) + log σ(−u) is 1 − 2σ.
    """
    share = expit(unbounded)
    point = space.lower + space.width * share
    value, gradient = scale.objective(point)
    jacobian = log_expit(unbounded) + log_expit(-unbounded) + space.stretched * point
    slope = space.width * share * (1 - share)
    return value - jacobian.sum(), (gradient - space.stretched) * slope - (1 - 2 * share)


def unshaped_space(model: Model) -> Space:
    """With u = x."""
    unknowns, scale = model.unknowns, Scale(model)
    on_log = model.arrays.priors.kind[unknowns.free] == PRIORS.index("uniform_on_log")
    return Space(
        np.eye(len(on_log)),
        straight(len(on_log)),
        scale.lower,
        scale.upper - scale.lower,
        scale.logged,
        (scale.logged & ~on_log).astype(float),
        np.eye(len(unknowns.free))[:, unknowns.free],
        np.where(unknowns.free, 0, unknowns.values),
    )


def space_of(model: Model) -> Space:
    """Shaped by the curvature at the mode of the density of u, and by its profiles.

    The inverse of that curvature is a covariance. Its correlations go into `root`, and the mode
    and the standard deviations into the maps.
    """
    unknowns, scale, space = model.unknowns, Scale(model), unshaped_space(model)
    start = logit(((scale.start - space.lower) / space.width).clip(0.01, 0.99))
    reach = np.full(len(start), _REACH)
    energy = partial(energy_at, scale=scale, space=space)
    mode = minimise(energy, start, -reach, reach)
    hessian = np.eye(len(start))
    hessian[np.ix_(~mode.on_bound, ~mode.on_bound)] = mode.hessian
    curvature, axes = np.linalg.eigh(hessian)
    root, layout = axes / np.sqrt(curvature.clip(_WIDEST**-2)), model.arrays.layout
    free, errors = np.flatnonzero(unknowns.free), np.linalg.norm(root, axis=1)
    widths = np.isin(free, layout.selectivity[..., 1:3])
    # A left width that presses on its bound is skewed, and so is the position that follows it.
    pairs = layout.selectivity[..., :2].reshape(-1, 2)
    skewed = np.isin(free, pairs[np.isin(pairs[:, 1], free[errors > _PRESSING])])
    share = expit(mode.point)
    rates = np.isin(free, layout.year_classes) * scale.logged * space.width * share * (1 - share)
    return space._replace(
        root=root / errors[:, None],
        maps=normalising(energy, mode.point, root @ root.T, widths, skewed, rates),
    )

"""The mode of the posterior distribution (MPD), with its covariance."""

from collections.abc import Sequence
from dataclasses import dataclass

import jax
import numpy as np

from wgfsa import tasks
from wgfsa.errors import InputError
from wgfsa.stock_assessment.method.fitting.newton import minimise
from wgfsa.stock_assessment.method.model.arrays import Array, Evaluation, Model, State
from wgfsa.stock_assessment.method.model.compiling import as_numpy
from wgfsa.stock_assessment.method.model.objective import (
    compiled_evaluation,
    compiled_gradient,
    evaluate,
)

_NEAR_BOUND = 1e-4
_NUDGE = 1e-4
_HUGE = 1e30
SCATTER = 2
"""The factor within which a new start is drawn, either side of each estimate."""


@dataclass(frozen=True)
class Fit:
    model: Model
    """With the estimates as its values."""
    evaluation: Evaluation
    converged: bool
    on_bound: Array
    covariance: Array | None = None
    """Of all the parameters, with zeros for those fixed or on a bound. None if singular."""
    errors: State | None = None
    """Standard errors by the delta method."""
    status_errors: Array | None = None

    @property
    def status(self) -> Array:
        """SSB as a share of B0, in each season."""
        return self.evaluation.state.ssb / self.evaluation.state.b0


class Scale:
    """The free parameters, as logarithms wherever their bounds are positive."""

    def __init__(self, model: Model) -> None:
        self._unknowns = unknowns = model.unknowns
        self._arrays = jax.device_put(model.arrays)
        self.logged = unknowns.lower[unknowns.free] > 0
        self.start, self.lower, self.upper = map(
            self._point, (unknowns.values, unknowns.lower, unknowns.upper)
        )

    def _point(self, values: Array) -> Array:
        free = values[self._unknowns.free]
        return np.log(free, out=free, where=self.logged)

    def values(self, point: Array) -> Array:
        values = self._unknowns.values.copy()
        values[self._unknowns.free] = np.exp(point, out=point.copy(), where=self.logged)
        return values

    def slope(self, values: Array) -> Array:
        """Of each free parameter, against its place on this scale."""
        return np.where(self.logged, values[self._unknowns.free], 1)

    def objective(self, point: Array) -> tuple[float, Array]:
        values = self.values(point)
        value, gradient = as_numpy(compiled_gradient(values, self._arrays))
        if not np.isfinite([value, *gradient[self._unknowns.free]]).all():
            return _HUGE, np.zeros(len(point))
        return float(value), gradient[self._unknowns.free] * self.slope(values)


def run_as_given(model: Model) -> Fit:
    evaluation = evaluate(model)
    if not np.isfinite(evaluation.objective):
        raise InputError(
            "The model cannot be run at its starting values, as its objective is not finite. "
            "Check the biology, and the values under 'estimates'."
        )
    return Fit(model, evaluation, True, np.zeros(len(model.unknowns.names), bool))


def find_mode(model: Model, *, errors: bool = True) -> Fit:
    unknowns, scale = model.unknowns, Scale(model)
    # On first use, the evaluation and the gradient are then compiled side by side.
    tasks.together(lambda: run_as_given(model), lambda: scale.objective(scale.start))
    minimum = minimise(scale.objective, scale.start, scale.lower, scale.upper)
    values = scale.values(minimum.point)
    values = np.where(unknowns.free, values.clip(unknowns.lower, unknowns.upper), values)
    model = model.starting_at(values)
    on_bound = np.zeros(len(values), bool)
    on_bound[unknowns.free] = (
        np.minimum(minimum.point - scale.lower, scale.upper - minimum.point) < _NEAR_BOUND
    )
    if not (errors and minimum.curved and len(minimum.hessian)):
        return Fit(model, evaluate(model), minimum.converged, on_bound)
    curvature, axes = np.linalg.eigh(minimum.hessian)
    # Each column is an independent direction, one standard error long.
    root = np.zeros((len(values), len(curvature)))
    inside = np.flatnonzero(unknowns.free)[~minimum.on_bound]
    root[inside] = scale.slope(values)[~minimum.on_bound, None] * axes / np.sqrt(curvature)
    spread = _delta_method(model, root)
    return Fit(model, evaluate(model), minimum.converged, on_bound, root @ root.T, *spread)


def scattered(model: Model, random: np.random.Generator) -> Model:
    """With each free parameter starting at random, within its bounds and `SCATTER` of its value."""
    scale = Scale(model)
    reach = np.where(scale.logged, np.log(SCATTER), np.abs(scale.start).clip(1) / SCATTER)
    low, high = ((scale.start + way * reach).clip(scale.lower, scale.upper) for way in (-1, 1))
    return model.starting_at(scale.values(random.uniform(low, high)))


def states(model: Model, draws: Array) -> State:
    """The stock under each row of parameter values."""
    arrays = jax.device_put(model.arrays)
    by_draw = [as_numpy(compiled_evaluation(values, arrays).state) for values in draws]
    return State(*map(np.stack, zip(*by_draw, strict=True)))


def _delta_method(model: Model, root: Array) -> tuple[State, Array]:
    up, down = (states(model, model.unknowns.values + way * _NUDGE * root.T) for way in (1, -1))

    def error(above: Array, below: Array) -> Array:
        return np.sqrt((((above - below) / (2 * _NUDGE)) ** 2).sum(0))

    status = error(up.ssb / up.b0[:, None], down.ssb / down.b0[:, None])
    return State(*map(error, up, down)), status


def find_modes(models: Sequence[Model]) -> list[Fit]:
    return tasks.each(find_mode, models, threads=True)

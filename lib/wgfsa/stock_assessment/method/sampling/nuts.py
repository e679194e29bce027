"""The posterior distribution, by BlackJAX's No-U-Turn Sampler (NUTS).

The chains move in the coordinates of `coordinates.py`, in which the posterior is about standard
normal. So the mass matrix is the identity, and warm-up corrects the coordinates in its place.

BlackJAX is imported where it is used, which spares a fit to the mode a second or more.
"""

import importlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from wgfsa import tasks
from wgfsa.errors import InputError
from wgfsa.stock_assessment.method.fitting.mode import Scale, states
from wgfsa.stock_assessment.method.model.arrays import Array, Arrays, Model, State
from wgfsa.stock_assessment.method.model.compiling import as_numpy, compiled
from wgfsa.stock_assessment.method.model.objective import objective
from wgfsa.stock_assessment.method.sampling.convergence import compile_statistics, worth_lengthening
from wgfsa.stock_assessment.method.sampling.coordinates import (
    Space,
    energy_at,
    space_of,
    unshaped_space,
    values_at,
)
from wgfsa.stock_assessment.method.sampling.keys import Mcmc
from wgfsa.stock_assessment.method.sampling.posterior import Posterior
from wgfsa.stock_assessment.method.sampling.shaping import shape
from wgfsa.streams import stream

_FIRST_STEP = 0.3
# The shares of warm-up after which draws are collected, and then used to reshape the space.
_SETTLED, _RESHAPED = 0.05, (0.25, 0.65)
_SHRINKAGE = 0.2
"""Dual averaging's γ. At the usual 0.05 the step swings widely, and settles well short."""
_RETRIES, _SHORTER = 3, 0.6
"""How often a chain that diverges may start its draws again, and the factor on its step size."""
_REPORT_EVERY = 50


@dataclass(frozen=True)
class _Chain:
    model: Model
    space: Space
    options: Mcmc
    seed: int
    number: int
    progress: Callable[[int, int, int], None] | None

    def report(self, iterations: int, thinning: int = 1) -> None:
        length = _length(self.options, thinning)
        if self.progress and (iterations % _REPORT_EVERY == 0 or iterations == length):
            self.progress(self.number, iterations, length)


def _length(options: Mcmc, thinning: int = 1) -> int:
    """The iterations of one chain, with its warm-up."""
    return options.warmup + thinning * options.draws


class _Draw(NamedTuple):
    values: Array  # p
    divergent: bool
    steps: int


class _Drawn(NamedTuple):
    """A chain so far, and the walk that can take it further."""

    chain: _Chain
    walk: "_Walk"
    kept: list[_Draw]
    states: State
    thinning: int


def sample(
    model: Model, options: Mcmc, seed: int, progress: Callable[[str], None] | None = None
) -> Posterior:
    """`model` holds the MPD, near which each chain starts; section 5.1."""
    unknowns = model.unknowns
    free = unknowns.free & ~np.isin(unknowns.names, unknowns.mcmc_fixed)
    model = replace(model, unknowns=replace(unknowns, free=free))
    if not free.any():
        raise InputError("The model estimates nothing, so has no posterior. Set 'fit: none'.")
    done, lengths = [0] * options.chains, [0] * options.chains

    def report(number: int, iterations: int, length: int) -> None:
        lengths[number], done[number] = length, iterations
        if progress:
            progress(f"MCMC: {sum(done)} of {options.chains * max(lengths)} iterations")

    report(0, 0, _length(options))
    importlib.import_module("blackjax")  # two threads that import its parts can deadlock
    if tasks.on_cluster():
        space, here = space_of(model), None
    else:
        space, *_ = tasks.together(
            lambda: space_of(model),
            lambda: _compile(model, options),
            lambda: compile_statistics(model, options),
        )
        here = report
    chains = [_Chain(model, space, options, seed, at, here) for at in range(options.chains)]
    drawn = tasks.each(run_chain, chains, threads=True)
    while worth_lengthening(model, posterior := _joined(drawn), options):
        drawn = tasks.each(double_chain, drawn, threads=True)
    return posterior


def _compile(model: Model, options: Mcmc) -> None:
    """One step, which is thrown away. The compiled code depends only on the space's size."""
    _Walk(_Chain(model, unshaped_space(model), options, 0, 0, None)).step(tuning=True)


def _joined(drawn: list[_Drawn]) -> Posterior:
    values, divergent, steps = (
        np.array([[getattr(draw, field) for draw in chain.kept] for chain in drawn])
        for field in _Draw._fields
    )
    stocks = State(*map(np.concatenate, zip(*(chain.states for chain in drawn), strict=True)))
    return Posterior(values, stocks, divergent, steps, drawn[0].thinning)


def _drawn(chain: _Chain, walk: "_Walk", kept: list[_Draw], thinning: int) -> _Drawn:
    return _Drawn(chain, walk, kept, states(chain.model, [draw.values for draw in kept]), thinning)


def run_chain(chain: _Chain) -> _Drawn:
    """Warm-up, which tunes the step size and reshapes the space twice, and then the draws."""
    options, walk = chain.options, _Walk(chain)
    settled, *reshaped = (int(share * options.warmup) for share in (_SETTLED, *_RESHAPED))
    for at in range(options.warmup):
        if at in reshaped:
            walk.reshape(settled, 1)
        walk.step(tuning=True)
        chain.report(at + 1)
    kept: list[_Draw] = []
    divergent, retries = 0, _RETRIES
    while len(kept) < options.draws:
        kept.append(walk.step(tuning=False))
        divergent += kept[-1].divergent
        # A penalty can put a wall where warm-up seldom meets it. Shorter steps can follow it, and
        # the draws so far become more warm-up.
        if retries and divergent > 1 + options.max_divergent / 2 * len(kept):
            walk.reshape(settled, _SHORTER)
            kept, divergent, retries = [], 0, retries - 1
        chain.report(options.warmup + len(kept))
    return _drawn(chain, walk, kept, 1)


def double_chain(drawn: _Drawn) -> _Drawn:
    """Twice as long, with as many draws kept: every second of those so far, and then new ones."""
    chain, walk, kept, _, thinning = drawn
    kept, thinning = kept[::-2][::-1], 2 * thinning
    while len(kept) < chain.options.draws:
        kept.append([walk.step(tuning=False) for _ in range(thinning)][-1])
        chain.report(chain.options.warmup + thinning * len(kept), thinning)
    return _drawn(chain, walk, kept, thinning)


class _Walk:
    """One chain's place, step size and space."""

    _state: Any
    _tuning: Any
    _placed: Any

    def __init__(self, chain: _Chain) -> None:
        self._options, self._scale, self._space = chain.options, Scale(chain.model), chain.space
        self._random = stream(chain.seed, "chain", chain.number)
        self._arrays = jax.device_put(chain.model.arrays)
        self._visited: list[tuple[Array, Array]] = []
        self._begin(self._random.standard_normal(len(chain.space.root)), _FIRST_STEP)

    def step(self, *, tuning: bool) -> _Draw:
        """One iteration. With `tuning`, it also moves the step size toward the target."""
        key = self._random.integers(2**32, size=2, dtype=np.uint32)
        target = np.float64(self._options.target_acceptance)
        self._state, self._tuning, values, diverged, steps = _transition(
            self._options.max_tree_depth
        )(key, self._state, self._tuning, np.bool_(tuning), target, self._placed, self._arrays)
        self._visited.append(as_numpy((self._state.position, self._state.logdensity_grad)))
        return _Draw(np.array(values), bool(diverged), int(steps))

    def reshape(self, first: int, shorter: float) -> None:
        """Correct the space by the iterations from `first` on, and scale the step size.

        With the old position x = root @ x′, each visited position becomes root⁻¹ x, and its
        gradient g becomes rootᵀ g.
        """
        positions, gradients = map(np.array, zip(*self._visited, strict=True))
        root = shape(
            positions[first:], gradients[first:], lambda at: self._density(at)[1], self._random
        )
        positions, gradients = np.linalg.solve(root, positions.T).T, gradients @ root
        self._visited = list(zip(positions, gradients, strict=True))
        self._space = self._space._replace(root=self._space.root @ root)
        self._begin(positions[-1], shorter * float(np.exp(self._tuning.log_step_size_avg)))

    def _density(self, position: Array) -> tuple[float, Array]:
        """The log density and its gradient, as `_transition` has them, but with no compiling.

        With z = root @ position and u = maps(z), the log density is Σ log u′ − energy(u). Its
        gradient in z is u″ / u′ − u′ × the gradient of the energy.
        """
        space = self._space
        unbounded, slope, bend = space.maps.at(space.root @ position)
        value, gradient = energy_at(unbounded, self._scale, space)
        return np.log(slope).sum() - value, space.root.T @ (bend / slope - gradient * slope)

    def _begin(self, position: Array, step_size: float) -> None:
        from blackjax.adaptation.step_size import dual_averaging_adaptation
        from blackjax.mcmc.hmc import HMCState

        tuning = dual_averaging_adaptation(self._options.target_acceptance)[0](step_size)
        # The search centres on this step, not on the usual ten times it, as the space is known.
        tuning = tuning._replace(log_step_size_avg=np.log(step_size), mu=np.log(step_size))
        state = HMCState(position, *self._density(position))
        self._state, self._tuning, self._placed = jax.device_put(
            (state, as_numpy(tuning), self._space)
        )


@cache
def _transition(deepest: int) -> Any:
    """One iteration, compiled once for all chains and all models of one size."""
    import blackjax
    from blackjax.adaptation.step_size import dual_averaging_adaptation

    def step(
        key: Array,
        state: Any,
        tuning: Any,
        warming: Array,
        target: Array,
        space: Space,
        arrays: Arrays,
    ) -> tuple[Any, ...]:
        def log_density(position: Array) -> Array:
            values, jacobian = values_at(position, space)
            return jacobian - objective(values, arrays)

        size = jnp.exp(jnp.where(warming, tuning.log_step_size, tuning.log_step_size_avg))
        inverse_mass = jnp.ones_like(state.position)
        kernel = blackjax.nuts.build_kernel()
        state, info = kernel(
            jax.random.wrap_key_data(key, impl="threefry2x32"),
            state,
            log_density,
            size,
            inverse_mass,
            deepest,
        )
        tuned = dual_averaging_adaptation(target, gamma=_SHRINKAGE)[1](tuning, info.acceptance_rate)
        tuning = jax.tree.map(lambda new, old: jnp.where(warming, new, old), tuned, tuning)
        values = values_at(state.position, space)[0]
        return state, tuning, values, info.is_divergent, info.num_integration_steps

    return compiled(step)

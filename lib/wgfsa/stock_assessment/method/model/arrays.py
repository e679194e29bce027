"""The model as arrays. JAX takes them as arguments, so new numbers need no new compilation.

Axes: y season, s sex, a age, l length class, f fishery, k tag cohort, e release event, r row of
an observation, p parameter.
"""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import gammaln

Array = Any
"""A NumPy array, or JAX's stand-in for one."""
PRIORS = ("uniform", "log_uniform", "lognormal", "normal", "uniform_on_log")


@dataclass(frozen=True)
class StepPlan:
    """The processes of a step, around the deaths that its observations fall within."""

    before: tuple[str, ...]
    deaths: tuple[str, ...]
    after: tuple[str, ...]
    fished: bool
    spawns: bool
    scans: bool
    events: tuple[int, int]
    """Its range among each season's tag releases."""

    @property
    def processes(self) -> tuple[str, ...]:
        return (*self.before, *self.deaths, *self.after)


@dataclass(frozen=True)
class View:
    """The fish that an observation sees."""

    step: int
    from_catch: bool
    tagged: bool


@dataclass(frozen=True)
class Plan:
    """The model's structure. Only a change here, or in the size of an array, is compiled anew."""

    steps: tuple[StepPlan, ...]
    min_age: int
    recruits_at: int
    """A position among the ages."""
    lag: int
    """The seasons from spawning to recruitment."""
    parents: int
    """The spawnings that have come since that of the fish that now recruit."""
    shapes: tuple[str, ...]  # f
    mortality_shapes: tuple[str, ...]  # s, or none
    tags_by_abundance: bool
    age_views: tuple[View, ...]

    @property
    def recruits_age_at_once(self) -> bool:
        """Whether a season's recruits are a year older by its end."""
        order = [name for step in self.steps for name in step.processes]
        return order.index("recruitment") < order.index("ageing")


class Layout(NamedTuple):
    """Where each quantity is in the vector of parameters."""

    b0: Array
    steepness: Array
    natural_mortality: Array  # s
    year_classes: Array  # y, by season of recruitment
    selectivity: Array  # f, s, and position, left width, right width, height and any other parts
    mortality_by_age: Array | None  # s, and the same parts


class Population(NamedTuple):
    weight: Array  # untagged or tagged, s, a: in the step in which fish are scanned
    maturity: Array  # s, a
    length_key: Array  # untagged or tagged, s, a, l: likewise
    standardised: Array  # y
    spawning: Array


class TimeStep(NamedTuple):
    mortality: Array  # its share of M
    fisheries: Array  # f: 1 for those that fish in it
    kept: Array  # y, k: the share that stay tagged
    weight: Array  # untagged or tagged, s, a
    length_key: Array  # untagged or tagged, s, a, l


class Limit(NamedTuple):
    """A cap on the share of fish taken, and the penalty for asking more."""

    cap: Array
    multiplier: Array
    log_scale: Array


class Fishing(NamedTuple):
    catches: Array  # y, f
    logistic_reach: Array  # the widths beyond which a logistic curve is 0 or 1
    limit: Limit  # by fishery, if they differ


class Tags(NamedTuple):
    released: Array  # y, e, l
    surviving: Array  # y, e: the share still alive and tagged after release
    leaving: Array  # y, e: the share that leaves the untagged
    fishery: Array | None  # y, e; none if tags are allocated as in the population
    cohort: Array  # y, k: 1 in the season of release
    removed: Array | None  # y, k, l
    timing: Array
    limit: Limit


class Ages(NamedTuple):
    """Proportions at age. A row is one fishery in one season; pooled sexes stand as the first."""

    fishery: Array  # r
    season: Array
    observed: Array  # r, s, a
    sample_size: Array  # r
    constant: Array  # r: the part of the score that no parameter changes
    used: Array  # r
    pooled: Array  # r
    fitted: Array  # r, s, a: 1 in the cells that are observed
    older: Array  # r, a: 1 at the ages that join the row's plus group
    plus: Array  # r, a: 1 at that group
    view: Array  # r: a position among the plan's views of ages
    sexes: Array  # r, s: 1 for those that are sampled
    misread: Array | None  # r: 1 where ageing error applies; none if it does to all
    timing: Array  # r
    error: Array  # true age, age as read
    floor: Array

    def resized(self, sample_size: Array) -> "Ages":
        return self._replace(sample_size=sample_size, constant=constant(self.observed, sample_size))


class Lengths(NamedTuple):
    """One fishery's proportions at length, laid out as those at age."""

    fishery: Array
    season: Array  # r
    observed: Array  # r, s, l
    sample_size: Array  # r
    constant: Array
    used: Array
    pooled: Array
    fitted: Array  # r, s, l
    view: View
    sexes: Array  # s
    timing: Array
    edges: Array
    length_key: Array  # untagged or tagged, s, a, l
    floor: Array


def constant(observed: Array, sample_size: Array) -> Array:
    """The part of a multinomial score that no parameter changes."""
    counts = sample_size[:, None, None] * observed
    return gammaln(counts + 1).sum((1, 2)) - gammaln(sample_size + 1)


class Index(NamedTuple):
    fishery: Array
    season: Array  # r
    observed: Array
    sigma: Array  # with any process error that is not a parameter
    used: Array
    by_weight: Array
    view: View
    sexes: Array  # s
    timing: Array
    log_uniform: Array
    bounds: Array
    lognormal: Array | None  # the mean and CV of such a prior on a catchability that is solved for
    normal: Array | None
    catchability: Array | None  # its position, if it is a parameter
    process_error: Array | None  # likewise


class Recaptured(NamedTuple):
    """A row is one cohort in one season."""

    season: Array  # r
    cohort: Array
    observed: Array  # r, l
    scanned: Array
    constant: Array  # r
    used: Array
    detection: Array  # r: over any overlap
    dispersion: Array  # r
    floor: Array
    as_catch: Array  # 1 if the fish scanned are weighted by their exploitation
    curve: Array | None  # the fishery whose selectivity weights all fish
    tagged_curve: Array | None  # and the cohort's


class VectorPrior(NamedTuple):
    """multiplier × the sum of squares of (matrix @ values − target), on the scales given."""

    positions: Array | None  # none for the year classes
    matrix: Array
    log_before: Array
    log_after: Array
    target: Array
    multiplier: Array


class Priors(NamedTuple):
    kind: Array  # p, a position in PRIORS
    mean: Array
    cv: Array
    simplex: Array | None  # the mean and CV for standardised year classes
    vectors: tuple[VectorPrior, ...]


class Arrays(NamedTuple):
    layout: Layout
    population: Population
    fishing: Fishing
    tags: Tags
    ages: Ages
    indices: tuple[Index, ...]
    recaptured: Recaptured
    lengths: tuple[Lengths, ...]
    priors: Priors
    steps: tuple[TimeStep, ...]
    plan: Plan


class State(NamedTuple):
    """The stock that one vector of parameters implies. Draws add a first axis."""

    b0: Array
    r0: Array
    steepness: Array
    natural_mortality: Array  # s
    selectivity: Array  # f, s, a
    year_classes: Array  # y, standardised
    recruits: Array  # y
    ssb: Array  # y
    exploitation: Array  # y, f: catch over vulnerable biomass
    pressure: Array  # y: the largest share taken of any sex and age
    numbers: Array  # s, a: at the start of the next season
    mortality: Array  # s, a: M at each age


class Fitted(NamedTuple):
    expected: Array
    scores: Array  # r


class Evaluation(NamedTuple):
    objective: Array
    state: State
    ages: Fitted
    indices: tuple[Fitted, ...]
    recaptured: Fitted
    catchability: tuple[Array, ...]
    priors: Array
    catchability_priors: Array
    catch_penalty: Array  # y
    tag_penalty: Array  # y
    lengths: tuple[Fitted, ...]
    sigmas: tuple[Array, ...]  # of each index, with its process error
    jacobian: Array
    vector_priors: tuple[Array, ...]
    capped: Array  # y: whether a catch could not be taken


@dataclass(frozen=True)
class Unknowns:
    """The parameters, fixed and free."""

    names: tuple[str, ...]
    values: Array
    lower: Array
    upper: Array
    free: Array
    mcmc_fixed: tuple[str, ...] = ()
    """Those estimated at the mode, and held there in the chains."""


@dataclass(frozen=True)
class Model:
    """The arrays, with the names of their axes."""

    arrays: Arrays
    unknowns: Unknowns
    seasons: Array
    sexes: tuple[str, ...]
    fisheries: tuple[str, ...]
    selectivity_of: tuple[str, ...]
    """For each fishery, the one that owns its curve."""
    cohorts: Array
    length_bins: Array
    age_labels: tuple[str, ...]
    """For each fishery, the name of its ages in the objective."""
    index_labels: tuple[str, ...]
    cohort_labels: tuple[str, ...]
    length_labels: tuple[str, ...]
    vector_labels: tuple[str, ...]

    @property
    def ages(self) -> Array:
        return self.arrays.plan.min_age + np.arange(self.arrays.population.maturity.shape[1])

    @property
    def spawning_seasons(self) -> Array:
        """For each season's recruits, that in which they were spawned."""
        return self.seasons - self.arrays.plan.lag

    @property
    def catches(self) -> pd.DataFrame:
        return pd.DataFrame(self.arrays.fishing.catches, self.seasons, self.fisheries)

    @property
    def estimated_year_classes(self) -> Array:
        """For each season, whether its recruitment is informed by the fit."""
        free = self.unknowns.free[self.arrays.layout.year_classes]
        if self.arrays.priors.simplex is None or not free.any():
            return free
        # A simplex holds its first class as the unit, and so estimates it through the others.
        within = self.arrays.population.standardised > 0
        return free | (within & (within.cumsum() == 1))

    def with_arrays(self, **changes: Any) -> "Model":
        return replace(self, arrays=self.arrays._replace(**changes))

    def starting_at(self, values: Array) -> "Model":
        """The free parameters start from `values`; the fixed keep their own."""
        start = np.where(self.unknowns.free, values, self.unknowns.values)
        return replace(self, unknowns=replace(self.unknowns, values=start))

    def holding(self, positions: Array, value: float, *, keep_prior: bool = False) -> "Model":
        """With the parameters at `positions` fixed at `value`."""
        held = np.isin(np.arange(len(self.unknowns.names)), positions)
        values, priors = np.where(held, value, self.unknowns.values), self.arrays.priors
        unknowns = replace(self.unknowns, values=values, free=self.unknowns.free & ~held)
        kind = priors.kind if keep_prior else np.where(held, 0, priors.kind)
        return replace(self, unknowns=unknowns).with_arrays(priors=priors._replace(kind=kind))

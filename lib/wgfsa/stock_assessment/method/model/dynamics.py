"""The stock run in JAX from its unfished equilibrium through every season, and its penalties.

The symbols are those of `processes.py`, which has the steps of a season.
"""

from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

from wgfsa.stock_assessment.method.model.arrays import Array, Arrays, Limit, State
from wgfsa.stock_assessment.method.model.ogives import ogive
from wgfsa.stock_assessment.method.model.processes import (
    TINY,
    Constants,
    Now,
    Partition,
    Seen,
    older,
    pick,
    time_step,
)


def run(values: Array, arrays: Arrays) -> tuple[State, tuple[Seen, ...]]:
    """The stock that the parameters' `values` imply, and what each step leaves to be observed."""
    layout, plan = arrays.layout, arrays.plan
    b0, rates = pick(values, layout.b0), pick(values, layout.natural_mortality)
    mortality = rates[:, None] * jnp.ones_like(arrays.population.maturity)  # s, a
    if plan.mortality_shapes:
        mortality *= _curves(values, layout.mortality_by_age, plan.mortality_shapes, arrays)
    selectivity = _curves(values, layout.selectivity, plan.shapes, arrays)
    numbers_per_recruit, ssb_per_recruit = unfished(mortality, arrays)
    r0, h = b0 / ssb_per_recruit, pick(values, layout.steepness)
    halfway = [jnp.exp(-mortality * step.mortality / 2) for step in arrays.steps]
    natural = [survival**2 for survival in halfway]
    vulnerable = [selectivity * survival for survival in halfway]
    constants = Constants(b0, (5 * h - 1) / (4 * h), selectivity, halfway, natural, vulnerable)
    year_classes = _standardised(pick(values, layout.year_classes), arrays.population.standardised)

    def season(carried: tuple[Array, ...], given: dict[str, Any]) -> tuple[Any, Any]:
        stock, seen = Partition(*carried), tuple[Seen, ...]({} for _ in plan.steps)
        for at, in_step in enumerate(seen):
            stock = time_step(stock, Now(constants, arrays, given, at, in_step))
        return (stock.untagged, stock.each_cohort(), stock.spawners), seen

    cohorts = jnp.zeros((arrays.tags.cohort.shape[1], *mortality.shape))
    by_season = _by_season(r0, year_classes, selectivity, arrays)
    start = r0 * numbers_per_recruit, cohorts, jnp.ones(plan.parents + 1)
    (untagged, cohorts, _), seen = jax.lax.scan(season, start, by_season)

    for step, alive in zip(seen, halfway, strict=True):
        step["alive"] = alive
    fished = [step for step in seen if "taken" in step]
    spared = jnp.stack([1 - step["taken"] for step in fished]).prod(0)  # y, s, a
    state = State(
        b0=b0,
        r0=r0,
        steepness=h,
        natural_mortality=rates,
        selectivity=selectivity,
        year_classes=year_classes,
        recruits=step_with("recruits", seen)["recruits"],
        ssb=step_with("ssb", seen)["ssb"],
        exploitation=sum(step["wanted"] * _allowed(step) for step in fished),
        pressure=1 - spared.min((1, 2)),
        numbers=untagged + cohorts.sum(0),
        mortality=mortality,
    )
    return state, seen


def unfished(mortality: Array, arrays: Arrays) -> tuple[Array, Array]:
    """With one recruit a year and no fishing: the numbers (s, a) as a season starts, and their SSB.

    `mortality` is M by sex and age. The equilibrium is worked exactly, for any order of processes.

    Let m be the sum of the steps' shares of M, which is 1 but for rounding, and let m_R and m_A be
    the parts of it that have passed by recruitment and by ageing. A fish meets m M_a between one
    ageing and the next, but a recruit meets only m_1 M_a before its first: m_1 = m_A − m_R, plus m
    if it recruits after the season's ageing. So, with recruitment at age r, just before ageing

        N_a = exp(−m_1 M_r − m Σ_{r < j ≤ a} M_j) / sexes      for a ≥ r, and 0 below.

    The plus group also holds all older fish, a geometric series, so its N is divided by
    1 − exp(−m M). These fish then age, and meet the rest of the season's mortality, (m − m_A) M.
    Any that recruit after the ageing join them, having met (m − m_R) M.
    """
    plan = arrays.plan
    index, (sexes, ages) = np.arange(mortality.shape[1]), mortality.shape
    passed_by, whole = _mortality_shares(arrays)
    entering = (index == plan.recruits_at) / sexes  # a
    first = passed_by["ageing"] - passed_by["recruitment"] + (not plan.recruits_age_at_once) * whole
    met_at_age = mortality * jnp.where(entering > 0, first, whole * (index > plan.recruits_at))
    # The product with a triangle of ones is the cumulative sum over ages.
    before_ageing = jnp.exp(-met_at_age @ np.tri(ages).T) * (index >= plan.recruits_at) / sexes
    before_ageing /= jnp.where(index == ages - 1, -jnp.expm1(-mortality * whole), 1)
    start = older(before_ageing) * jnp.exp(-mortality * (whole - passed_by["ageing"]))
    if not plan.recruits_age_at_once:
        start += entering * jnp.exp(-mortality * (whole - passed_by["recruitment"]))
    return start, _unfished_ssb(start, entering, mortality, arrays)


def _mortality_shares(arrays: Arrays) -> tuple[dict[str, Array], Array]:
    """The share of a season's natural mortality that has passed by each process, and by the end."""
    passed, passed_by = 0.0, {}
    for plan, step in zip(arrays.plan.steps, arrays.steps, strict=True):
        for name in plan.processes:
            passed_by[name] = passed
            passed = passed + step.mortality * (name == "mortality")
    return passed_by, passed


def _unfished_ssb(numbers: Array, recruits: Array, mortality: Array, arrays: Arrays) -> Array:
    """The SSB that follows from `numbers` as a season starts: Σ_sa maturity × w N × survival.

    N is at the start of the spawning step's deaths. As in `spawn`, survival is
    1 − p + p exp(−mM), with that step's m.
    """

    def through(numbers: Array, processes: tuple[str, ...], share: Array) -> Array:
        for name in processes:
            if name == "ageing":
                numbers = older(numbers)
            elif name == "recruitment":
                numbers = numbers + recruits
            elif name == "mortality":
                numbers = numbers * jnp.exp(-mortality * share)
        return numbers

    for plan, step in zip(arrays.plan.steps, arrays.steps, strict=True):
        if plan.spawns:
            break
        numbers = through(numbers, plan.processes, step.mortality)
    survival = 1 + arrays.population.spawning * jnp.expm1(-mortality * step.mortality)
    mature = through(numbers, plan.before, 0) * survival * arrays.population.maturity
    return (mature * step.weight[0]).sum()


def _standardised(raw: Array, within: Array) -> Array:
    """The year classes (y), with those marked 1 in `within` divided by their own mean."""
    mean = jnp.where(within.any(), (raw * within).sum() / within.sum().clip(1), 1)
    return jnp.where(within > 0, raw / mean, raw)


def _by_season(
    r0: Array, year_classes: Array, selectivity: Array, arrays: Arrays
) -> dict[str, Any]:
    """All that differs between seasons. Each array has a first axis of them."""
    tags = arrays.tags
    curves = None if tags.fishery is None else pick(selectivity, tags.fishery)  # y, e, s, a
    return {
        "unfished_recruits": r0 * year_classes,
        "catches": [arrays.fishing.catches * step.fisheries for step in arrays.steps],
        "kept": [step.kept for step in arrays.steps],
        "events": (tags.released, tags.surviving, tags.leaving, curves),
        "cohort": tags.cohort,
        "removed": tags.removed,
    }


def _curves(values: Array, positions: Array, shapes: tuple[str, ...], arrays: Arrays) -> Array:
    """A curve of age for each row of `positions`, whose last axis places its parts in `values`.

    `shapes` has one for each row. Each shape is worked only for its own rows.
    """
    ages = arrays.plan.min_age + np.arange(float(arrays.population.maturity.shape[1]))
    by_shape = []
    for shape in dict.fromkeys(shapes):
        rows = np.flatnonzero(np.array(shapes) == shape)
        parts = pick(values, positions[rows])
        curves = ogive(shape, parts, ages, arrays.fishing.logistic_reach, jnp)
        if len(rows) < len(shapes):  # put them in their rows, with zeros in the others
            curves = jnp.tensordot(np.eye(len(shapes))[:, rows], curves, 1)
        by_shape.append(curves)
    return sum(by_shape[1:], by_shape[0])


def step_with(key: str, seen: tuple[Seen, ...]) -> Seen:
    return next(step for step in seen if key in step)


def _allowed(step: Seen) -> Array:
    """By season and fishery; with a single column if the fisheries have one cap."""
    return step["allowed"].reshape(len(step["allowed"]), -1)


def catch_met(seen: tuple[Seen, ...], arrays: Arrays) -> Array:
    """The share of each season's and fishery's catch that the cap allowed."""
    return sum(
        _allowed(in_step) * step.fisheries
        for in_step, step in zip(seen, arrays.steps, strict=True)
        if "allowed" in in_step
    )


def tag_penalty(seen: tuple[Seen, ...], arrays: Arrays) -> Array:
    """By season, for asking to tag more fish of a length than the cap allows.

    It is the sum of `penalty` over events, sexes and lengths. Where `release_tags` would tag the
    share t_l, the share of the release that is met is min(1, cap / t_l).
    """
    tags, total = arrays.tags, jnp.zeros(len(arrays.tags.released))
    for in_step, plan, step in zip(seen, arrays.plan.steps, arrays.steps, strict=True):
        if "pools" in in_step:
            available = jnp.einsum("yesa,sal->yesl", in_step["pools"], step.length_key[0])
            released = tags.released[:, slice(*plan.events), None]  # y, e, 1, l
            rates = released / jnp.maximum(available.sum(2, keepdims=True), TINY)
            met = tags.limit.cap / jnp.maximum(rates, tags.limit.cap)
            total += penalty(available * rates, met, tags.limit).sum((1, 2, 3))
    return total


def penalty(asked: Array, met: Array, limit: Limit) -> Array:
    """For taking only the share `met` of what was asked.

    It is multiplier × (asked − taken)², or on the log scale multiplier × (log asked − log taken)².
    """
    shortfall = jnp.where(limit.log_scale > 0, jnp.log(met) * (asked > 0), asked * (1 - met))
    return limit.multiplier * shortfall**2

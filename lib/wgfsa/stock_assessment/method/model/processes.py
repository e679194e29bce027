"""The processes of the annual cycle in JAX, a short function for each; section 5.1 of the annex.

Shapes are given in the axes of `arrays.py`. As in the paper, N is numbers, w mean weight, S
selectivity, M the rate of natural mortality and m a step's share of it. P(l | s, a) is the length
key. Tagged fish have a weight and a length key of their own, since tagging slows their growth.
"""

from functools import partial
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from wgfsa.stock_assessment.method.model.arrays import Array, Arrays, StepPlan

TINY = 1e-30
"""The least that a number or a weight of fish is taken to be, where it divides another."""
Seen = dict[str, Any]
"""What a step leaves for the observations. After the run, each has a first axis of seasons.

    before, after      untagged and tagged (s, a), either side of the step's deaths
    recruits, ssb      in the steps that have them
    survival           s, a: through natural mortality and fishing together
    fished             untagged and tagged (s, a), as the step's mortality starts
    wanted             f: the exploitation rate that would take the whole catch
    allowed            the share of that which the cap allows; f, if the caps differ
    taken              s, a: the share that all the fisheries take
    pools              e, s, a: the fish from which each release is drawn
    scanned            untagged and tagged (s, a), as they stand to be scanned
    tagged_at_length   k, l: each cohort among those
    alive              s, a: `Constants.halfway`, which is added after the run and has no seasons
"""


class Constants(NamedTuple):
    """What the parameters settle for all seasons."""

    b0: Array
    compensation: Array  # (5h − 1) / 4h
    selectivity: Array  # f, s, a
    halfway: list[Array]  # by step, s, a: exp(−mM / 2)
    natural: list[Array]  # by step, s, a: exp(−mM)
    vulnerable: list[Array]  # by step, f, s, a: S exp(−mM / 2)


class Partition(NamedTuple):
    """The numbers of fish at one moment, by sex, age and tag cohort.

    The cohorts are many, so their losses are gathered apart, and applied only when needed: cohort
    k holds cohorts[k, s, a] × survival[s, a] × kept[k].
    """

    untagged: Array  # s, a
    cohorts: Array  # k, s, a
    spawners: Array  # SSB / B0 at the latest spawnings, the last first
    survival: Array = 1.0  # s, a
    kept: Array = None  # k: the share still tagged; none if no tags have been lost

    @property
    def tagged(self) -> Array:
        """By sex and age, over all cohorts."""
        if self.kept is None:
            return self.survival * self.cohorts.sum(0)
        return self.survival * jnp.tensordot(self.kept, self.cohorts, 1)

    def each_cohort(self, share: Array = 1.0) -> Array:
        """By cohort, sex and age: the numbers after their losses, or `share` (s, a) of them."""
        cohorts = self.cohorts * (self.survival * share)
        return cohorts if self.kept is None else cohorts * self.kept[:, None, None]

    def with_cohorts(self, cohorts: Array) -> "Partition":
        return Partition(self.untagged, cohorts, self.spawners)


class Now(NamedTuple):
    """One step of one season."""

    constants: Constants
    arrays: Arrays
    season: dict[str, Any]  # one season's part of `dynamics._by_season`
    at: int
    seen: Seen

    @property
    def plan(self) -> StepPlan:
        return self.arrays.plan.steps[self.at]

    @property
    def step(self) -> Any:
        return self.arrays.steps[self.at]


def recruit(stock: Partition, now: Now) -> Partition:
    """Beverton-Holt, shared equally between the sexes.

    R = R0 Y r / (1 − (5h − 1) / 4h × (1 − r)), where r is SSB / B0 when the fish were spawned.
    """
    plan = now.arrays.plan
    status = stock.spawners[plan.parents]
    compensation = now.constants.compensation
    recruits = now.season["unfished_recruits"] * status / (1 - compensation * (1 - status))
    now.seen["recruits"] = recruits
    entering = np.arange(stock.untagged.shape[1]) == plan.recruits_at
    return stock._replace(untagged=stock.untagged + entering * recruits / len(stock.untagged))


def die(stock: Partition, now: Now) -> Partition:
    """Natural mortality, with the fishing halfway through it: N exp(−mM) (1 − Σ_f U_f S_f)."""
    survival = now.constants.natural[now.at]
    if now.plan.fished:
        survival = survival * (1 - fish(stock, now))
    now.seen["survival"] = survival
    return stock._replace(untagged=stock.untagged * survival, survival=stock.survival * survival)


def fish(stock: Partition, now: Now) -> Array:
    """The share of each sex and age that this step's fisheries take, u = Σ_f U_f S_f.

    A fishery with a catch of C_f has the exploitation rate U_f = C_f / Σ_sa S_f w N exp(−mM / 2).
    If the largest u is over the fishery's cap, U_f is multiplied by cap / max u.
    """
    curves, cap, weight = now.constants.selectivity, now.arrays.fishing.limit.cap, now.step.weight
    biomass = stock.untagged * weight[0] + stock.tagged * weight[1]  # s, a
    vulnerable = jnp.maximum((now.constants.vulnerable[now.at] * biomass).sum((1, 2)), TINY)  # f
    wanted = now.season["catches"][now.at] / vulnerable
    taken = (wanted[:, None, None] * curves).sum(0)
    allowed = cap / jnp.maximum(taken.max(), cap)
    taken = ((wanted * allowed)[:, None, None] * curves).sum(0) if cap.ndim else allowed * taken
    now.seen.update(wanted=wanted, allowed=allowed, taken=taken)
    now.seen["fished"] = stock.untagged, stock.tagged
    return taken


def lose_tags(stock: Partition, now: Now) -> Partition:
    """A fish that loses its last tag leaves its cohort, and does not rejoin the untagged."""
    kept = now.season["kept"][now.at]
    return stock._replace(kept=kept if stock.kept is None else stock.kept * kept)


def release_tags(stock: Partition, now: Now) -> Partition:
    """One event after another, each shared among the untagged by their lengths.

    The pool is the untagged, times the releasing fishery's selectivity if that is the convention.
    To release T_l fish of length l is to tag the share t_l = T_l / Σ_sa pool P(l | s, a) of those
    in the pool, so the number marked of each sex and age is pool × Σ_l P(l | s, a) min(t_l, cap).
    """
    tags, in_step = now.arrays.tags, slice(*now.plan.events)
    key = now.step.length_key[0].reshape(stock.untagged.size, -1)  # s × a, l

    # To redo this small step for the gradient is quicker than to store its parts.
    @partial(jax.checkpoint, prevent_cse=False)
    def release(fish: tuple[Array, Array], event: tuple[Array, ...]) -> tuple[Any, Array]:
        (untagged, new), (released, surviving, leaving, curve) = fish, event
        pool = untagged if curve is None else untagged * curve
        rates = released / jnp.maximum(pool.ravel() @ key, TINY)
        marked = pool * (key @ jnp.minimum(rates, tags.limit.cap)).reshape(pool.shape)
        if now.arrays.plan.tags_by_abundance:
            # Each age keeps its total, which the sexes share in proportion to their numbers.
            marked = untagged * marked.sum(0) / jnp.maximum(untagged.sum(0), TINY)
        return (untagged - marked * leaving, new + marked * surviving), pool

    events = jax.tree.map(lambda values: values[in_step], now.season["events"])
    start = stock.untagged, jnp.zeros_like(stock.untagged)
    (untagged, new), now.seen["pools"] = jax.lax.scan(release, start, events)
    cohorts = stock.each_cohort() + now.season["cohort"][:, None, None] * new
    return Partition(untagged, cohorts, stock.spawners)


def spawn(before: Partition, after: Partition, now: Now) -> Partition:
    """SSB = (1 − p) B_before + p B_after, once the share p of the step's deaths have occurred.

    B is the mature biomass, Σ_sa maturity × w N, of the untagged and the tagged together.
    """
    share, weight = now.arrays.population.spawning, now.step.weight * now.arrays.population.maturity
    survival = now.seen.get("survival", 1)

    def mature(stock: Partition) -> Array:
        return stock.untagged * weight[0] + stock.tagged * weight[1]

    if after.kept is before.kept:  # no tags were lost, so `after` is `before` × survival
        ssb = (mature(before) * (1 - share + share * survival)).sum()
    else:
        early, late = mature(before).sum(), mature(after).sum()
        ssb = early + share * (late - early)
    now.seen["ssb"] = ssb
    return after._replace(spawners=jnp.append(ssb / now.constants.b0, after.spawners[:-1]))


def scan_for_tags(before: Partition, after: Partition, now: Now) -> Partition:
    """Note the fish that could be scanned, and take any recaptures out of their cohorts.

    A cohort's numbers at length are N_kl = Σ_sa S N_ksa P(l | s, a), where S is the selectivity of
    tagged fish, if they have one.
    """
    curve, key = now.arrays.recaptured.tagged_curve, now.step.length_key[1]
    early, late = _scanning_weights(now)
    selected = 1 if curve is None else pick(now.constants.selectivity, curve)
    if after.kept is before.kept:
        scanned = before.each_cohort((early + late) * selected)  # k, s, a
        tagged = before.tagged * (early + late)  # s, a
    else:
        later = before._replace(kept=after.kept)  # with the tags lost; `late` has the deaths
        scanned = before.each_cohort(early * selected) + later.each_cohort(late * selected)
        tagged = before.tagged * early + later.tagged * late
    now.seen["scanned"] = before.untagged * (early + late), tagged
    now.seen["tagged_at_length"] = at_length = jnp.tensordot(scanned, key, 2)
    if now.season["removed"] is None:
        return after
    return _remove_recaptures(after, scanned, at_length, key, now)


def _scanning_weights(now: Now) -> tuple[Array, Array]:
    """The two terms of (1 − t) + t × survival, by sex and age, when scanning is at the time t.

    Their sum, times the numbers before the step's deaths, is the numbers that could be scanned. If
    those are the catch, it is instead the share that is caught, u exp(−mM / 2).
    """
    timing = now.arrays.tags.timing
    early, late = 1 - timing, timing * now.seen.get("survival", 1)
    if now.plan.fished:
        caught = now.seen["taken"] * now.constants.halfway[now.at]
        as_catch = (now.arrays.recaptured.as_catch > 0) & (now.season["catches"][now.at].sum() > 0)
        early = jnp.where(as_catch, early * caught, early)
        late = jnp.where(as_catch, timing * caught, late)
    return early, late


def _remove_recaptures(
    stock: Partition, scanned: Array, at_length: Array, key: Array, now: Now
) -> Partition:
    """With R_kl recaptures, a cohort loses scanned_ksa × Σ_l P(l | s, a) R_kl / N_kl, to a cap."""
    # `where` keeps less for the gradient than `minimum` and `maximum` do, and these are large.
    rates = now.season["removed"] / jnp.where(at_length > TINY, at_length, TINY)  # k, l
    removed = scanned * jnp.tensordot(rates, key, (1, 2))  # k, s, a
    cohorts = stock.each_cohort()
    most = now.arrays.tags.limit.cap * cohorts
    return stock.with_cohorts(cohorts - jnp.where(removed < most, removed, most))


def age(stock: Partition, now: Now) -> Partition:
    return Partition(older(stock.untagged), older(stock.each_cohort()), stock.spawners)


_PROCESSES = {
    "recruitment": recruit,
    "mortality": die,
    "tag_release": release_tags,
    "tag_loss": lose_tags,
    "ageing": age,
}


def time_step(stock: Partition, now: Now) -> Partition:
    """A step's processes in their order. Spawning and scanning fall within its deaths."""

    def through(stock: Partition, processes: tuple[str, ...]) -> Partition:
        for name in processes:
            stock = _PROCESSES[name](stock, now)
        return stock

    before = through(stock, now.plan.before)
    after = through(before, now.plan.deaths)
    now.seen.update(before=(before.untagged, before.tagged), after=(after.untagged, after.tagged))
    if now.plan.spawns:
        after = spawn(before, after, now)
    if now.plan.scans:
        after = scan_for_tags(before, after, now)
    return through(after, now.plan.after)


def older(numbers: Array) -> Array:
    """Each age moved up by one along the last axis. The plus group keeps its fish."""
    none, plus = jnp.zeros_like(numbers[..., :1]), numbers[..., -2:-1] + numbers[..., -1:]
    return jnp.concatenate([none, numbers[..., :-2], plus], -1)


def pick(rows: Array, positions: Array) -> Array:
    """`rows[positions]`, as a product: the gradient of indexing compiles to a slow loop."""
    return jnp.tensordot(jax.nn.one_hot(positions, len(rows)), rows, 1)

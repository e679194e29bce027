"""The objective: negative log-likelihoods, negative log-priors and penalties.

A score is one of those terms, and keeps the constants that Casal2's does. O is an observation and
E its expected value. Shapes are given in the axes of `arrays.py`.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp

from wgfsa.stock_assessment.method.model import dynamics
from wgfsa.stock_assessment.method.model.arrays import (
    PRIORS,
    Ages,
    Array,
    Arrays,
    Evaluation,
    Fitted,
    Index,
    Lengths,
    Model,
    State,
    VectorPrior,
    View,
)
from wgfsa.stock_assessment.method.model.compiling import as_numpy, compiled
from wgfsa.stock_assessment.method.model.processes import Seen, pick

_NEWTON_STEPS = 30


class _FittedIndex(NamedTuple):
    fitted: Fitted
    catchability: Array
    sigma: Array  # r, with any process error
    prior: Array  # the score of the catchability, if that is solved for


def evaluation(values: Array, arrays: Arrays) -> Evaluation:
    state, seen = dynamics.run(values, arrays)
    ages, recaptured = _ages(arrays.ages, state, seen, arrays), _recaptured(state, seen, arrays)
    lengths = tuple(_lengths(block, state, seen) for block in arrays.lengths)
    surveys = [_index(block, values, state, seen, arrays) for block in arrays.indices]
    indices = tuple(survey.fitted for survey in surveys)
    q_priors = [survey.prior for survey in surveys]
    priors, jacobian = _priors(values, state, arrays)
    vectors = tuple(_vector_prior(prior, values, state, arrays) for prior in arrays.priors.vectors)
    met, catches = dynamics.catch_met(seen, arrays), arrays.fishing.catches
    catch_penalty = dynamics.penalty(catches, met, arrays.fishing.limit).sum(1)
    tag_penalty = dynamics.tag_penalty(seen, arrays)
    scores = sum(fitted.scores.sum() for fitted in (ages, *lengths, *indices, recaptured))
    unpenalised = scores + priors + jacobian + sum((*q_priors, *vectors))
    return Evaluation(
        objective=unpenalised + (catch_penalty + tag_penalty).sum(),
        state=state,
        ages=ages,
        indices=indices,
        recaptured=recaptured,
        catchability=tuple(survey.catchability for survey in surveys),
        priors=priors,
        catchability_priors=sum(q_priors, jnp.zeros(())),
        catch_penalty=catch_penalty,
        tag_penalty=tag_penalty,
        lengths=lengths,
        sigmas=tuple(survey.sigma for survey in surveys),
        jacobian=jacobian,
        vector_priors=vectors,
        capped=((met < 1) & (catches > 0)).any(1),
    )


def objective(values: Array, arrays: Arrays) -> Array:
    return evaluation(values, arrays).objective


compiled_evaluation = compiled(evaluation)
compiled_gradient = compiled(jax.value_and_grad(objective))


def evaluate(model: Model, values: Array | None = None) -> Evaluation:
    """Everything that the model implies at `values`, by default its own."""
    at = model.unknowns.values if values is None else values
    return as_numpy(compiled_evaluation(at, jax.device_put(model.arrays)))


def floored(x: Array, floor: Array) -> Array:
    """`x` itself above `floor`; below it, floor / (2 − x / floor), which stays positive."""
    return jnp.where(x >= floor, x, floor / (2 - jnp.minimum(x, floor) / floor))


def _in_view(seen: tuple[Seen, ...], view: View) -> list[tuple[Array, Array]]:
    """For the untagged and any tagged, their numbers (y, s, a) before and after the step's deaths.

    A sample of the catch has for both the numbers that the fishing meets, N exp(−mM / 2).
    """
    step, groups = seen[view.step], range(2 if view.tagged else 1)
    if view.from_catch:
        return [(step["fished"][at] * step["alive"],) * 2 for at in groups]
    return [(step["before"][at], step["after"][at]) for at in groups]


def _selected(block: Index | Lengths, state: State, seen: tuple[Seen, ...]) -> list[Array]:
    """S (N_before + timing × (N_after − N_before)) by y, s, a, for the untagged and any tagged."""
    curve = pick(state.selectivity, block.fishery) * block.sexes[:, None]
    return [
        curve * (before + block.timing * (after - before))
        for before, after in _in_view(seen, block.view)
    ]


def _multinomial(numbers: Array, block: Ages | Lengths) -> Fitted:
    """`numbers` (r, s, and a or l) as proportions of each row's fitted cells, and the rows' scores.

    With a sample size of n, the score is Σ log (n O)! − log n! − n Σ O log E.
    """
    numbers = jnp.where(block.pooled[:, None, None], numbers.sum(1, keepdims=True), numbers)
    numbers *= block.fitted
    expected = numbers / jnp.maximum(numbers.sum((1, 2), keepdims=True), 1e-100)
    fit = (block.observed * jnp.log(floored(expected, block.floor))).sum((1, 2))
    return Fitted(expected, block.used * (block.constant - block.sample_size * fit))


def _ages(block: Ages, state: State, seen: tuple[Seen, ...], arrays: Arrays) -> Fitted:
    """The fish in each row's view, selected, misread, and gathered into the row's plus group."""
    alive, seasons = jnp.zeros(block.observed.shape), len(state.ssb)  # r, s, a
    for at, view in enumerate(arrays.plan.age_views):
        rows = jax.nn.one_hot(block.season, seasons) * (block.view == at)[:, None]  # r, y
        start, end = (sum(each) for each in zip(*_in_view(seen, view), strict=True))
        alive += jnp.tensordot(rows, start, 1)
        if not view.from_catch:
            alive += jnp.tensordot(rows * block.timing[:, None], end - start, 1)
    true = alive * pick(state.selectivity, block.fishery) * block.sexes[..., None]
    read = true @ block.error
    if block.misread is not None:
        read = jnp.where(block.misread[:, None, None], read, true)
    older = (read * block.older[:, None]).sum(2, keepdims=True)
    return _multinomial(read + older * block.plus[:, None], block)


def _lengths(block: Lengths, state: State, seen: tuple[Seen, ...]) -> Fitted:
    """The fish at length are Σ_a S N P(l | s, a), over the untagged and any tagged."""
    numbers = sum(
        jnp.einsum("rsa,sal->rsl", pick(fish, block.season), block.length_key[at])
        for at, fish in enumerate(_selected(block, state, seen))
    )
    return _multinomial(numbers, block)


def _index(
    block: Index, values: Array, state: State, seen: tuple[Seen, ...], arrays: Arrays
) -> _FittedIndex:
    """The lognormal likelihood of an index whose mean is E = q A.

    A is the selected abundance, in numbers or by weight, and q the catchability. The score is
    log σ + (log(O / E) / σ + σ / 2)² / 2, where σ² = log(1 + cv² + process error²).
    """
    unit = jnp.where(block.by_weight > 0, arrays.steps[block.view.step].weight, 1)
    stock = sum(
        (fish * unit[at]).sum((1, 2)) for at, fish in enumerate(_selected(block, state, seen))
    )
    abundance, sigma = jnp.maximum(pick(stock, block.season), 1e-100), block.sigma
    if block.process_error is not None:
        sigma = jnp.sqrt(jnp.log(jnp.exp(sigma**2) + pick(values, block.process_error) ** 2))
    ratio = jnp.log(block.observed / abundance)
    if block.catchability is None:
        log_q, prior = _nuisance(block, ratio, sigma)
    else:
        log_q, prior = jnp.log(pick(values, block.catchability)), 0.0
    scores = jnp.log(sigma) + 0.5 * ((ratio - log_q) / sigma + sigma / 2) ** 2
    fitted = Fitted(jnp.exp(log_q) * abundance, block.used * scores)
    return _FittedIndex(fitted, jnp.exp(log_q), sigma, prior)


def _nuisance(block: Index, ratio: Array, sigma: Array) -> tuple[Array, Array]:
    """The log catchability that minimises the likelihood and its prior together, and that prior.

    `ratio` is log(O / A). In x = log q, the slope of the index's score is precision × x − pull,
    where precision = Σ 1 / σ² and pull = Σ (ratio / σ² + 1/2). A prior with mean μ adds to it:

        log-uniform   1
        lognormal     3/2 + (x − log μ) / v, where v = log(1 + cv²)
        normal        (q / μ) (q / μ − 1) / cv²

    The estimate is the root of the whole slope, which only the last needs a search to find.
    """
    precision = jnp.maximum((block.used / sigma**2).sum(), 1e-30)
    pull = (block.used * (ratio / sigma**2 + 0.5)).sum() - block.log_uniform
    log_q = pull / precision
    if block.lognormal is not None:
        mean, variance = block.lognormal[0], jnp.log1p(block.lognormal[1] ** 2)
        log_q = (pull - 1.5 + jnp.log(mean) / variance) / (precision + 1 / variance)
    if block.normal is not None:
        mean, cv = block.normal

        def closer(_: int, x: Array) -> Array:
            share = jnp.exp(x) / mean
            slope = precision * x - pull + share * (share - 1) / cv**2
            return x - slope / (precision + share * jnp.maximum(2 * share - 1, 0) / cv**2)

        # From above, Newton's steps cannot overshoot on the steep side.
        start = jnp.clip(log_q, jnp.log(mean), jnp.log(mean) + 10)
        log_q = jax.lax.fori_loop(0, _NEWTON_STEPS, closer, start)
    log_q = jnp.clip(log_q, *jnp.log(block.bounds))
    prior = block.log_uniform * log_q
    for given, score in ((block.lognormal, _lognormal), (block.normal, _normal)):
        prior += 0 if given is None else score(jnp.exp(log_q), *given)
    return log_q, block.used.max() * prior


def _recaptured(state: State, seen: tuple[Seen, ...], arrays: Arrays) -> Fitted:
    """The binomial likelihood of O recaptures among the n fish scanned, by row and length.

    A fish is of cohort k, and is noticed, with the chance p = d N_kl / N_l. There d is the rate of
    detection, and N_l counts tagged and untagged fish. A row's score is
    −Σ_l (log C(n, O) + O log p + (n − O) log(1 − p)) / dispersion.
    """
    block, step = arrays.recaptured, dynamics.step_with("scanned", seen)
    curve = 1 if block.curve is None else pick(state.selectivity, block.curve)
    everyone = sum(
        jnp.tensordot(fish * curve, arrays.population.length_key[at], 2)
        for at, fish in enumerate(step["scanned"])
    )  # y, l
    tagged = step["tagged_at_length"][block.season, block.cohort]  # r, l
    chance = block.detection[:, None] * tagged / pick(jnp.maximum(everyone, 1e-100), block.season)
    fit = block.observed * jnp.log(floored(chance, block.floor))
    fit += (block.scanned - block.observed) * jnp.log(floored(1 - chance, block.floor))
    scores = block.used * (block.constant - fit.sum(1)) / block.dispersion
    return Fitted(chance * block.scanned, scores)


def _normal(x: Array, mean: Array, cv: Array) -> Array:
    return 0.5 * ((x - mean) / (cv * mean)) ** 2


def _lognormal(x: Array, mean: Array, cv: Array) -> Array:
    """`mean` is that of x itself, so log x has the mean log(mean) − σ² / 2."""
    sigma = jnp.sqrt(jnp.log1p(cv**2))
    return jnp.log(x) + 0.5 * (jnp.log(x / mean) / sigma + sigma / 2) ** 2


def _priors(values: Array, state: State, arrays: Arrays) -> tuple[Array, Array]:
    """The score of the parameters' own priors, and that of the Jacobian of any simplex.

    `uniform` and `uniform_on_log` score nothing. The second differs only in the sampler, where it
    is flat in log x. A simplex has a lognormal prior on each of its n standardised year classes Y,
    and its Jacobian scores −Σ log(Y / n).
    """
    kind, mean, cv, simplex, _ = arrays.priors
    positive = jnp.where(values > 0, values, 1)
    scores = {
        "log_uniform": jnp.log(positive),
        "lognormal": _lognormal(positive, mean, cv),
        "normal": _normal(values, mean, cv),
    }
    total = sum(jnp.where(kind == PRIORS.index(name), scores[name], 0).sum() for name in scores)
    if simplex is None:
        return total, jnp.zeros(())
    within = arrays.population.standardised
    shares = state.year_classes / within.sum().clip(1)
    total += (within * _lognormal(state.year_classes, *simplex)).sum()
    return total, -(within * jnp.log(shares)).sum()


def _vector_prior(prior: VectorPrior, values: Array, state: State, arrays: Arrays) -> Array:
    """multiplier × Σ (D x − target)², where D takes the mean of the series x, or its differences.

    Logarithms may be taken before D is applied, or after.
    """

    def scaled(x: Array, logged: Array) -> Array:
        return jnp.where(logged, jnp.log(jnp.where(x > 0, x, 1e-100)), x)

    if prior.positions is None and arrays.priors.simplex is not None:
        series = state.year_classes
    else:
        series = pick(
            values, arrays.layout.year_classes if prior.positions is None else prior.positions
        )
    summary = scaled(prior.matrix @ scaled(series, prior.log_before), prior.log_after)
    return prior.multiplier * ((summary - prior.target) ** 2).sum()

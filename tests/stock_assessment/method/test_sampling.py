import pickle

import numpy as np
import pytest
from assessing import prepared
from scipy import stats

from wgfsa import tasks
from wgfsa.stock_assessment.method.sampling import chain_tests, convergence, nuts
from wgfsa.stock_assessment.method.sampling.keys import Mcmc
from wgfsa.stock_assessment.method.sampling.posterior import Posterior, quantile_error
from wgfsa.stock_assessment.method.sampling.shaping import shape


def one_by_one(function, items, threads):
    return [function(pickle.loads(pickle.dumps(item))) for item in items]


def test_chains_are_the_same_in_threads_as_when_sent_one_by_one(fit, monkeypatch):
    model, options = fit.model, Mcmc(chains=2, warmup=20, draws=20)
    here = nuts.sample(model, options, 1).values
    monkeypatch.setattr(tasks, "on_cluster", lambda: True)
    monkeypatch.setattr(tasks, "each", one_by_one)
    assert (nuts.sample(model, options, 1, print).values == here).all()
    assert not np.allclose(here[0], here[1])


def test_chains_that_fall_short_are_run_on_and_thinned(fit, monkeypatch):
    model = fit.model
    whole = nuts.sample(model, Mcmc(chains=2, warmup=40, draws=80), 1)
    monkeypatch.setattr(nuts, "worth_lengthening", lambda _, drawn, __: drawn.thinning < 4)
    monkeypatch.setattr(tasks, "on_cluster", lambda: True)
    monkeypatch.setattr(tasks, "each", one_by_one)
    thinned = nuts.sample(model, Mcmc(chains=2, warmup=40, draws=20), 1)
    assert (whole.thinning, thinned.thinning) == (1, 4)
    assert (thinned.values == whole.values[:, 3::4]).all()
    assert (thinned.states.ssb == whole.states.ssb[3::4]).all()


@pytest.mark.parametrize(
    ("rhat", "ess", "thinning", "draws", "expected"),
    [
        (1.005, 500, 1, 4000, False),
        (1.02, 500, 1, 4000, True),
        (1.005, 150, 2, 4000, True),
        (1.005, 150, 4, 4000, False),
        (1.011, 500, 8, 4000, False),
        (1.5, 500, 1, 4000, False),
        (np.nan, np.nan, 1, 4000, False),
        (1.02, 150, 1, 200, False),
        (1.02, 0.0, 1, 4000, False),
    ],
)
def test_chains_are_run_on_only_if_that_could_be_enough(
    monkeypatch, rhat, ess, thinning, draws, expected
):
    mixing = convergence.Mixing([], None, np.array([True]), np.array([rhat]), np.array([ess]))
    monkeypatch.setattr(convergence, "_mixing", lambda *_: mixing)
    posterior = Posterior(None, None, np.zeros(draws), None, thinning)
    assert convergence.worth_lengthening(None, posterior, Mcmc()) is expected


def test_with_no_data_the_sampler_returns_each_prior(file):
    priors = "estimates={b0: {value: 2e4, lower: 1e4, upper: 1e5, prior: uniform_on_log}, Line_mode: {value: 5, lower: -10, upper: 20}, Line_left: {lower: 1, upper: 9}, Line_right: {prior: log_uniform, lower: 1, upper: 100}}"
    model = prepared(file, priors).data.model
    arrays = model.arrays
    model = model.with_arrays(
        fishing=arrays.fishing._replace(catches=0 * arrays.fishing.catches),
        ages=arrays.ages._replace(used=0 * arrays.ages.used),
        indices=tuple(index._replace(used=0 * index.used) for index in arrays.indices),
        recaptured=arrays.recaptured._replace(used=0 * arrays.recaptured.used),
    )
    draws = nuts.sample(model, Mcmc(chains=2, warmup=100, draws=600), 1).values
    drawn = dict(zip(model.unknowns.names, np.concatenate(draws).T, strict=True))
    sigma = np.sqrt(np.log(1 + 1.1**2))
    uniform = [
        np.log10(drawn["b0"]) - 4,
        (drawn["Line_mode"] + 10) / 30,
        (drawn["Line_left"] - 1) / 8,
        np.log10(drawn["Line_right"]) / 2,
    ]
    assert (
        pytest.approx(np.tile([0.2, 0.5, 0.8], (4, 1)), abs=0.06)
        == np.quantile(uniform, [0.2, 0.5, 0.8], axis=1).T
    )
    assert np.log(drawn["year_class_2003"]).mean() == pytest.approx(-(sigma**2) / 2, abs=0.1)


def test_a_few_draws_give_the_shape_of_a_normal_density():
    random = np.random.default_rng(3)
    truth = np.eye(20) + 0.1 * random.standard_normal((20, 20))
    precision, draws = np.linalg.inv(truth @ truth.T), random.standard_normal((80, 20)) @ truth.T
    root = shape(draws, -draws @ precision, lambda at: -precision @ at, random)
    assert np.linalg.cond(root.T @ precision @ root) < 1.5
    assert np.linalg.cond(np.cov(draws.T) @ precision) > 5


def test_only_a_direction_with_ripples_is_narrowed():
    def gradient(at):
        return -at + np.array([0.3, 0, 0]) * np.sin(100 * at)

    random = np.random.default_rng(4)
    draws = random.standard_normal((200, 3))
    widths = np.linalg.norm(shape(draws, gradient(draws), gradient, random), axis=1)
    assert widths == pytest.approx([0.46, 1, 1], abs=0.06)


def autoregression(random, size, phi):
    from scipy.signal import lfilter

    return lfilter([1], [1, -phi], random.standard_normal(size + 100))[100:]


def test_the_single_chain_tests_have_their_level_and_catch_a_trend():
    random = np.random.default_rng(1)
    chains = [50 + autoregression(random, 1000, 0.5) for _ in range(200)]
    assert np.mean([chain_tests.long_run_variance(chain) for chain in chains]) == pytest.approx(
        4, rel=0.05
    )
    assert 0.02 < np.mean([abs(chain_tests.geweke(chain)) > 1.96 for chain in chains]) < 0.11
    assert np.mean([chain_tests.heidelberger_welch(chain) for chain in chains]) > 0.95
    drifting = chains[0] + np.r_[np.full(520, 3), np.zeros(480)] + np.linspace(0, 0.1, 1000)
    assert abs(chain_tests.geweke(drifting)) > 5
    assert chain_tests.heidelberger_welch(chains[0] + np.linspace(0, 3, 1000))[0] is False
    assert chain_tests.heidelberger_welch(chains[0] - 50)[1] is False
    sample = random.random(5000)
    theirs = stats.cramervonmises(sample, "uniform")
    assert 1 - chain_tests.cramer_von_mises(theirs.statistic) == pytest.approx(
        theirs.pvalue, abs=1e-3
    )


def test_the_monte_carlo_error_of_a_quantile_allows_for_autocorrelation():
    random = np.random.default_rng(2)
    chains = [autoregression(random, 4000, 0.8) for _ in range(300)]
    claimed = np.mean([quantile_error(chain, 0.1) for chain in chains])
    assert claimed == pytest.approx(np.std([np.quantile(chain, 0.1) for chain in chains]), rel=0.15)

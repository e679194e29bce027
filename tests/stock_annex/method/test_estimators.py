import functools

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from examples import stock_annex_coverage as trials
from wgfsa.stock import curves
from wgfsa.stock_annex.method import growth, length_weight, maturity, mortality, tag_loss
from wgfsa.streams import stream

REPEATS = 100

TRIALS = {trial.__name__: trial for trial in trials.TRIALS}
RATES_OF_1 = [
    f"{name}_{at}" for name, own in trials.TRUE_RATES.items() for at, r in enumerate(own) if r == 1
]
coverage = functools.cache(trials.coverage)


def found(case):
    """A trial's results. The vessels whose true rate is 1 are a case of their own."""
    if case == "best_vessels":
        return coverage(trials.vessels, REPEATS).loc[RATES_OF_1]
    return coverage(TRIALS[case], REPEATS).drop(RATES_OF_1, errors="ignore")


def best_vessels_fail(reason):
    return pytest.param("best_vessels", marks=pytest.mark.xfail(reason=reason, strict=True))


# Each limit allows three standard errors of a share, a mean or an SD over the repeats.
@pytest.mark.long
@pytest.mark.parametrize("case", [*TRIALS, "best_vessels"])
def test_intervals_have_the_coverage_that_they_claim(case):
    assert found(case).coverage.min() >= 0.95 - 3 * np.sqrt(0.95 * 0.05 / REPEATS), found(case)


@pytest.mark.long
@pytest.mark.parametrize(
    "case", [*TRIALS, best_vessels_fail("no rate can exceed 1, so these are low by about 0.5 SD")]
)
def test_estimates_are_unbiased(case):
    assert found(case).bias_sd.abs().max() < 0.15 + 3 / np.sqrt(REPEATS), found(case)


@pytest.mark.long
@pytest.mark.parametrize(
    "case", [*TRIALS, best_vessels_fail("a lone best vessel is always 1, yet has an interval")]
)
def test_standard_errors_match_the_spread_of_the_estimates(case):
    assert (found(case).se_over_sd - 1).abs().max() < 0.1 + 3 / np.sqrt(2 * REPEATS), found(case)


def test_length_weight_is_the_regression_on_logarithms_in_tonnes():
    length, weight = np.array([50, 80, 100, 120, 150.0]), np.array([1.4, 6.6, 11.5, 22, 43.0])
    line = stats.linregress(np.log(length), np.log(weight / 1000))
    fit = length_weight.fit(length, weight)
    assert fit.estimates["b"][:2] == pytest.approx((line.slope, line.stderr))
    assert fit["a"] == pytest.approx(np.exp(line.intercept), rel=1e-9, abs=0)
    assert fit.estimates["a"].se / fit["a"] == pytest.approx(line.intercept_stderr)
    corrected = length_weight.fit(length, weight, bias_correction=True)
    assert np.log(corrected["a"] / fit["a"]) == pytest.approx(fit["sd_log_weight"] ** 2 / 2)


def test_outliers_are_found_even_when_they_pull_the_line_and_exact_data_have_none():
    rng = stream(1, "outliers")
    length = rng.uniform(80, 160, 200)
    exact = 1e-5 * length**3
    assert not length_weight.outliers(length, exact, 4).any()
    mistyped = np.concatenate([length[:20] / 10, length[20:]])
    far = length_weight.outliers(mistyped, exact * rng.lognormal(0, 0.1, 200), 4)
    assert np.flatnonzero(far).tolist() == list(range(20))


@pytest.mark.parametrize(
    ("linf", "k", "t0", "oldest"),
    [(6, 1.8, -0.1, 3), (164, 0.1, -0.3, 45), (45, 0.03, -8, 150), (320, 0.08, 0.5, 30)],
)
def test_growth_finds_its_own_start_for_any_species(linf, k, t0, oldest):
    rng = stream(1, "growth", linf)
    age = rng.uniform(oldest / 15, oldest, 300).round(1)
    mean = curves.length_at_age(age, linf, k, t0)
    for errors in ("constant_cv", "constant_variance"):
        exact = growth.fit(age, mean, errors)
        assert [exact["linf"], exact["k"], exact["t0"]] == pytest.approx([linf, k, t0], rel=1e-4)
    length = mean * rng.normal(1, 0.1, 300)

    def loss(values):
        fitted = curves.length_at_age(age, *values[:3])
        return -stats.norm.logpdf(length, fitted, values[3] * fitted).sum()

    options = {"xatol": 1e-8, "fatol": 1e-10, "maxfev": 5000}
    best = optimize.minimize(loss, [linf, k, t0, 0.1], method="Nelder-Mead", options=options).x
    fit = growth.fit(age, length)
    assert [fit["linf"], fit["k"], fit["t0"]] == pytest.approx(best[:3], rel=1e-4)
    assert fit["cv"] == pytest.approx(best[3] * np.sqrt(300 / 297), rel=1e-4)


def test_an_ogive_through_two_ages_can_be_worked_by_hand():
    fit = maturity.fit([10] * 100 + [15] * 100, [1] * 50 + [0] * 50 + [1] * 95 + [0] * 5)
    assert (fit["a50"], fit["ato95"]) == pytest.approx((10, 5))
    assert fit.estimates["a50"].se == pytest.approx(np.sqrt(1 / 25) * 5 / np.log(19))


def test_mortality_worked_by_hand():
    ages = np.repeat([1, 2, 3, 4, 5, 6], [5, 100, 64, 32, 16, 8])
    curve = mortality.fit(ages)
    n, total = 120, 32 + 2 * 16 + 3 * 8
    survival = total / (n + total - 1)
    assert (curve.first_age, curve.fit.n) == (3, n)
    assert curve.fit["m_chapman_robson"] == pytest.approx(
        -np.log(survival) - 119 * 118 / (120 * 89 * 207)
    )
    assert curve.fit.estimates["m_chapman_robson"].se == pytest.approx(
        (1 - survival) / np.sqrt(n * survival), rel=0.01
    )
    assert curve.fit["m_hoenig"] == pytest.approx(np.exp(1.46 - 1.01 * np.log(6)))
    assert curve.fit["m_hoenig_sample"] == pytest.approx(np.log(241) / 3.5)


def test_tag_loss_worked_by_hand_and_at_its_bound():
    # A share 2/3 with both tags means that each stays with chance 0.8, and 1/4 means 0.4.
    fit = tag_loss.fit([0, 0, 5, 5], [1, 0, 1, 0], [200, 100, 100, 300])
    assert (fit["initial_loss"], fit["loss_rate"]) == pytest.approx((0.2, np.log(2) / 5), rel=1e-5)
    bound = tag_loss.fit([1, 4, 4], [1, 1, 0], [50, 30, 20])
    assert bound["initial_loss"] == bound.estimates["initial_loss"].lower == 0
    assert bound.estimates["initial_loss"].upper > 0
    assert bound.caution == "loss at zero"


def test_only_double_tagged_fish_inform_on_loss():
    recaptures = pd.DataFrame(
        {
            "release_season": [2003, 2003, 2004, 2010, 2010],
            "tags_released": [None, 2, None, 1, 2],
            "tags_recaptured": [1, 1, 2, 1, None],
            "years_at_liberty": [1, 2, 3, 4, 5],
            "recaptured": 1,
        }
    )
    assert tag_loss.double_tagged(recaptures, 2004).years.tolist() == [2, 3]

"""The features for which no result of Casal2's is published."""

import numpy as np
import pandas as pd
import pytest
from assessing import casal2_model, prepared, small, small_tables
from scipy.optimize import minimize_scalar

from support import write
from wgfsa.cli import app
from wgfsa.errors import InputError
from wgfsa.stock_assessment.method.fitting.mode import states
from wgfsa.stock_assessment.method.model.biology import Male
from wgfsa.stock_assessment.method.model.keys import CohortLoss
from wgfsa.stock_assessment.method.model.objective import evaluate
from wgfsa.stock_assessment.method.model.tagging import loss_rates
from wgfsa.stock_assessment.method.projection.futures import Futures
from wgfsa.stock_assessment.method.projection.keys import Projection
from wgfsa.stock_assessment.writing.casal2.export import export

AGES = np.arange(1, 8)


@pytest.mark.parametrize(
    ("shape", "parts", "values"),
    [
        ("knife_edge", {"edge": 3, "height": 0.8}, [0, 0, *[0.8] * 5]),
        ("plateau", {"mode": 3, "left": 1, "top": 2, "right": 2}, [1 / 16, 0.5, 1, 1, 1, 2**-0.25, 0.5]),
        ("by_age", {"age2": 0.1, "age3": 0.4, "age5": 0.9}, [0, 0.1, 0.4, 0.4, 0.9, 0.9, 0.9]),
        ("double_exponential", {"x0": 3, "x1": 1, "x2": 5, "y0": 1, "y1": 4, "y2": 9}, [4, 2, 1, 3, 9, 9, 9]),
    ],
)  # fmt: skip
def test_each_curve(shape, parts, values):
    assert Male(maturity={"shape": shape, "parts": parts}).mature(AGES, 5) == pytest.approx(values)


def test_a_cv_changes_in_step_with_age_or_with_length():
    growth = {"schnute": {"y1": 10, "y2": 70, "tau1": 1, "tau2": 7, "a": 0, "b": 2}}
    by_age, by_length = (Male(cv=0.2, cv_last=0.08, cv_by=by, **growth) for by in ("age", "length"))
    assert by_age.length(AGES)[[0, 3, 6]] == pytest.approx([10, 50, 70])
    assert (by_age.spread(AGES)[3], by_length.spread(AGES)[3]) == pytest.approx((0.14, 0.12))


def test_double_and_empirical_tag_loss():
    years = np.arange(-1, 4)
    kept = np.exp(-loss_rates(CohortLoss(rate=np.log(2), tags=2), years).cumsum())
    assert kept == pytest.approx([1, 1, 3 / 4, 7 / 16, 15 / 64])
    assert loss_rates(CohortLoss(by_years={0: 0.3, 2: 0.1}), years).tolist() == [0, 0.3, 0, 0.1, 0]


CYCLES = {
    "recruits after ageing, at age 0": """
min_age: 0
annual_cycle:
  - {name: a, processes: [mortality], natural_mortality: 0.3, growth: 0.2, spawning: 0.4}
  - {name: b, processes: [ageing, mortality, recruitment], natural_mortality: 0.5}
  - {name: c, processes: [mortality], natural_mortality: 0.2, growth: 0.6}
spawning_lag: 0
fisheries: {Line: {selectivity: logistic}, Net: {selectivity: knife_edge, step: c}}
""",
    "recruits above the youngest age, and spawning after ageing": """
min_age: 2
recruitment_age: 4
annual_cycle:
  - {name: a, processes: [recruitment, mortality], natural_mortality: 0.6}
  - {name: b, processes: [mortality, ageing], natural_mortality: 0.4}
  - {name: c, spawning: 0.5}
fisheries: {Line: {selectivity: logistic}, Net: {selectivity: knife_edge, step: b, catch_penalty: {cap: 0.01}}}
""",
}


@pytest.mark.parametrize("cycle", CYCLES)
def test_any_cycle_starts_at_equilibrium_and_is_projected_as_it_is_fitted(cycle, tmp_path):
    keys = """
analysis: stock_assessment
season: 2020
fit: none
catches: catches.csv
max_age: 20
year_classes: {estimated: false}
estimates: {b0: 5000, Line_a50: 8, Line_ato95: 3, Net_edge: 6}
biology: {male: {mortality_by_age: {shape: by_age, parts: {age0: 3, age6: 1, age19: 2}}}}"""
    rows = [(y, name, t) for y in range(2001, 2021) for name, t in (("Line", 150), ("Net", 100))]
    catches = pd.DataFrame(rows, columns=["season", "fishery", "catch_t"])
    model = prepared(
        write(tmp_path, {"a.yaml": keys + CYCLES[cycle], "catches.csv": catches})
    ).data.model
    fishing = model.arrays.fishing
    unfished = states(
        model.with_arrays(fishing=fishing._replace(catches=0 * fishing.catches)),
        [model.unknowns.values],
    )
    assert unfished.ssb == pytest.approx(5000, rel=1e-12)
    futures = Futures(model, unfished, {"Line": 0.6, "Net": 0.4}, Projection(years=20), 0, 1)
    ssb = evaluate(model).state.ssb
    assert ssb[-1] < 4000
    assert 5000 * futures.run(250).status[0] == pytest.approx(ssb, rel=1e-12)


EVERYTHING = [
    "conventions={tag_allocation: selected, recaptured_fish: kept, tag_loss: constant_rate, "
    "logistic_tails: cut, tagging_deaths: kept}",
    "cohort_loss={2002: {rate: 0.2, tags: 2}, 2003: {by_years: {1: 0.1, 2: 0.3}}, 2004: {rate: 0.1}}",
    "timing.summer_tag_loss=0.3",
    "proportions_at_length={folder}/lengths.csv",
    "fisheries={Line: {selectivity: plateau, lengths_from: population}, Half: {selectivity: flat}, "
    "Survey: {selectivity_of: Line, catchability_prior: lognormal, catchability_mean: 0.0001, catchability_cv: 0.1}, "
    "Males: {selectivity_of: Line, index_fish: males, catchability: free}, "
    "Females: {selectivity_of: Line, index_fish: females, catchability_prior: uniform}}",
    "recaptures={tagged_selectivity_of: Half, selectivity_of: Line}",
    "estimates={Half_height: 1, Males_process_error: {value: 0.15, upper: 1, mcmc_fixed: true}, "
    "year_class_2003: 4, Line_top: {prior: normal, mean: 2, sd: 3}}",
    "vector_priors=[{kind: average, scale: log, target: 0, first: 2002, last: 2003}, "
    "{kind: smoothing, multiplier: 2}]",
    "biology.female={cv_last: 0.2, cv_by: age, maturity: {shape: knife_edge, parts: {edge: 9}}}",
]


@pytest.fixture(scope="module")
def everything(tmp_path_factory):
    folder, survey = tmp_path_factory.mktemp("everything"), small_tables()["survey.csv"]
    lengths = pd.DataFrame({"length_cm": [30, 100, 130], "proportion": [0.3, 0.5, 0.2]})
    file = small(
        folder,
        survey=pd.concat(survey.assign(fishery=name) for name in ("Survey", "Males", "Females")),
        lengths=lengths.assign(season=2001, fishery="Line", sample_size=40),
    )
    return file, [change.replace("{folder}", folder.as_posix()) for change in EVERYTHING]


def evaluated(everything, *more):
    file, changes = everything
    model = prepared(file, *changes, *more).data.model
    return model, evaluate(model)


def test_the_selectivity_overlap_and_dispersion_of_recaptures(everything):
    model, usual = evaluated(everything)
    halved = evaluated(everything, "estimates.Half_height=0.5")[1]
    assert halved.recaptured.expected == pytest.approx(usual.recaptured.expected / 2)
    scaled = evaluated(everything, "estimates.Line_height=0.5")[1]
    assert scaled.recaptured.expected == pytest.approx(usual.recaptured.expected * 2)
    changed = evaluated(
        everything, "recaptures.cohorts={2001: {overlap: 4}, 2002: {dispersion: 5}}"
    )[1]
    cohort = model.arrays.recaptured.cohort
    ratio = changed.recaptured.expected.sum(1) / usual.recaptured.expected.sum(1)
    assert ratio == pytest.approx(np.where(cohort == 0, 1 / 4, 1))
    assert changed.recaptured.scores[cohort == 1] == pytest.approx(
        usual.recaptured.scores[cohort == 1] / 5
    )


def test_the_sexes_of_an_index_process_error_lengths_and_vector_priors(everything):
    model, evaluation = evaluated(everything)
    names = [model.fisheries[block.fishery] for block in model.arrays.indices]
    seen = {
        n: fit.expected / q
        for n, fit, q in zip(names, evaluation.indices, evaluation.catchability, strict=True)
    }
    assert seen["Males"] + seen["Females"] == pytest.approx(seen["Survey"])
    assert evaluation.sigmas[names.index("Males")] == pytest.approx(np.sqrt(np.log(1 + 0.25**2)))
    assert evaluation.vector_priors == pytest.approx((np.log(2) ** 2, 2 * (9 + 36 + 9)))
    unfished = np.exp(-0.13 * np.arange(25)) / np.r_[np.ones(24), 1 - np.exp(-0.13)]
    curve = evaluation.state.selectivity[0]
    alive = (
        unfished
        * curve
        * (2 - evaluation.state.exploitation[0, 0] * curve * np.exp(-0.065) + np.expm1(-0.065))
    )
    lengths = np.tensordot(alive, model.arrays.population.length_key[0], 2)
    assert evaluation.lengths[0].expected[0, 0] == pytest.approx(lengths / lengths.sum())


@pytest.mark.parametrize("prior", ["lognormal", "normal"])
def test_a_nuisance_catchability_minimises_the_likelihood_and_its_prior(everything, prior):
    model, evaluation = evaluated(everything, f"fisheries.Survey.catchability_prior={prior}")
    block, q = model.arrays.indices[0], evaluation.catchability[0]

    def lognormal(x, mean, sigma):
        return (np.log(x / mean) / sigma + sigma / 2) ** 2 / 2

    def score(log_q):
        trial, sigma = np.exp(log_q), np.sqrt(np.log(1.01))
        belief = (
            log_q + lognormal(trial, 1e-4, sigma)
            if prior == "lognormal"
            else (trial / 1e-5 - 10) ** 2 / 2
        )
        return (
            belief
            + lognormal(
                block.observed, evaluation.indices[0].expected * trial / q, block.sigma
            ).sum()
        )

    assert np.log(q) == pytest.approx(minimize_scalar(score, (-10, -9), tol=1e-12).x, abs=1e-6)


def test_all_of_it_is_exported_and_read_back(everything, tmp_path):
    (model, evaluation), (file, changes) = evaluated(everything), everything
    settings = [f"--set={change}" for change in changes]
    app(["export-casal2", str(file), str(tmp_path), *settings], standalone_mode=False)
    again = casal2_model(tmp_path / "config.csl2")
    assert evaluate(again).objective == pytest.approx(evaluation.objective, abs=1e-8)
    assert again.unknowns.free.sum() == model.unknowns.free.sum()
    assert len(again.unknowns.mcmc_fixed) == 1


def test_an_export_names_every_setting_that_casal2_lacks_and_the_nearest(file, tmp_path):
    with pytest.raises(InputError) as error:
        export(file, tmp_path / "out", ["recaptures.scanned_as=catch"])
    for nearest in ("recaptured_fish=kept", "tag_loss=constant_rate", "scanned_as=population"):
        assert nearest in str(error.value)
    assert not (tmp_path / "out").exists()

"""Casal2's own results for the two reference models."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from assessing import casal2_model, prepared, same_arrays

from support import draft, shared, write
from wgfsa.stock_assessment.method.fitting import residuals
from wgfsa.stock_assessment.method.fitting.mode import find_mode
from wgfsa.stock_assessment.method.model import objective
from wgfsa.stock_assessment.reading.casal2.convert import convert

FIXED = {
    "single_sex/run": ("single_sex/run.csl2", "single_sex/pars.out"),
    "single_sex/run_low_b0": ("single_sex/run.csl2", "single_sex/pars_low_b0.out"),
    "two_sex/run": ("two_sex/config.csl2", "two_sex/pars.out"),
}
FITTED = {
    "single_sex/estimate": "single_sex/estimate.csl2",
    "two_sex/estimate": "two_sex/config.csl2",
}
# Casal2 charges the catch penalty again in winter, as if nothing had been caught.
QUIRK_2 = 466_201.607554


def expected(name):
    return json.loads(shared("casal2/expected.json").read_text(encoding="utf-8"))[name]


def files(name):
    return [shared(f"casal2/{file}") for file in FIXED[name]]


@pytest.mark.parametrize("name", FIXED)
def test_a_fixed_run_gives_casal2s_ssb_and_every_component(name):
    model, theirs = casal2_model(*files(name)), expected(name)
    evaluation = objective.evaluate(model)
    assert evaluation.state.ssb == pytest.approx(list(theirs["ssb"].values()), rel=1e-8)
    assert evaluation.state.recruits == pytest.approx(list(theirs["recruits"].values()), rel=1e-8)

    ages, tags = model.arrays.ages, model.arrays.recaptured
    labels = [model.age_labels[f] for f in ages.fishery] + [
        model.cohort_labels[k] for k in tags.cohort
    ]
    seasons, scores = (
        [*ages.season, *tags.season],
        [*evaluation.ages.scores, *evaluation.recaptured.scores],
    )
    for label, index, fitted in zip(
        model.index_labels, model.arrays.indices, evaluation.indices, strict=True
    ):
        labels, seasons, scores = (
            labels + [label] * len(index.season),
            [*seasons, *index.season],
            [*scores, *fitted.scores],
        )
    ours = {
        f"observation->{label}-{model.seasons[season]}"
        if labels.count(label) > 1
        else f"observation->{label}": score
        for label, season, score in zip(labels, seasons, scores, strict=True)
    }
    listed = (
        pd.DataFrame(theirs["objective_components"], columns=["label", "value"])
        .groupby("label")
        .value.sum()
    )
    assert ours == pytest.approx(listed.filter(like="observation->").to_dict(), abs=1e-4)
    quirk = QUIRK_2 if name.endswith("low_b0") else 0
    for pattern, value in (
        ("^prior", evaluation.priors),
        ("^additional_prior", evaluation.catchability_priors),
        ("tagging_penalty", evaluation.tag_penalty.sum()),
        ("event_mortality_penalty", evaluation.catch_penalty.sum() + quirk),
    ):
        assert value == pytest.approx(listed.filter(regex=pattern).sum(), abs=1e-4)
    assert evaluation.objective == pytest.approx(theirs["objective"] - quirk, abs=1e-4)
    assert residuals.components(model, evaluation).value.sum() == pytest.approx(
        evaluation.objective
    )


@pytest.mark.parametrize(
    "name", ["single_sex/estimate", pytest.param("two_sex/estimate", marks=pytest.mark.long)]
)
def test_a_fit_from_the_files_own_start_reaches_casal2s_mode(name):
    fit, theirs = find_mode(casal2_model(shared(f"casal2/{FITTED[name]}"))), expected(name)
    assert fit.converged
    assert fit.evaluation.state.b0 == pytest.approx(theirs["b0"], rel=1e-3)
    assert fit.evaluation.objective == pytest.approx(theirs["objective"], abs=0.01)
    on_bound = np.array(fit.model.unknowns.names)[fit.on_bound].tolist()
    assert on_bound == [
        f"surveyAbundance_{sex}_left" for sex in ("male", "female") if "two" in name
    ]


@pytest.mark.parametrize("name", ["single_sex/run", "two_sex/run"])
def test_conversion_keeps_every_number(tmp_path, name):
    config, values = files(name)
    native, original = (
        prepared(convert(config, tmp_path, values)[0]).data.model,
        casal2_model(config, values),
    )
    assert same_arrays(native.arrays, original.arrays)
    assert (native.unknowns.values == original.unknowns.values).all()


@pytest.mark.long
def test_the_single_sex_paper_has_casal2s_posterior_and_a_catch_limit(tmp_path):
    config = shared("casal2/single_sex/estimate.csl2")
    file = write(
        tmp_path, {"a.yaml": f"analysis: stock_assessment\nseason: 2015\ncasal2: '{config}'"}
    )
    report = draft(
        file,
        "mcmc={chains: 2, warmup: 150, draws: 400, max_rhat: 1.05, min_ess: 100, max_divergent: 0.05}",
    )
    b0 = report.result("posterior").set_index("quantity").loc["b0"]
    assert b0["median"] == pytest.approx(76_970, rel=0.02)
    assert (b0.lower, b0.upper) == pytest.approx((69_600, 85_430), rel=0.04)
    # The shelf's right-hand width has a plateau out to its bound, which the chains must visit.
    plateau = report.result("posterior").set_index("quantity").loc["FishingShelf_right"]
    assert plateau.upper > 100 > 20 > plateau["median"]
    catches = report.result("yield").set_index("rule").catch_t
    assert catches["limit"] == min(catches.depletion, catches.escapement)
    risks = report.result("risks").set_index("case")
    assert 0.09 < risks.depletion_risk["depletion"] <= 0.1
    assert 0.5 <= risks["median"]["escapement"] < 0.501
    assert report.result("limit_by_area").catch_t.sum() == pytest.approx(catches["limit"])
    assert re.search(r"a catch limit of \d.\d{3} tonnes", report.text)
    assert "CAA-slopecatch" in report.result("objective").component.tolist()

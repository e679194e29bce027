import math
import runpy

import numpy as np
import pandas as pd
import pytest
from assessing import prepared, same_arrays, small, small_tables, unfished

from support import EXAMPLES, ROOT
from wgfsa.stock import curves
from wgfsa.stock_assessment.method.fitting.mode import Scale, find_modes, states
from wgfsa.stock_assessment.method.model import objective
from wgfsa.stock_assessment.method.model.keys import CASAL2_CONVENTIONS
from wgfsa.stock_assessment.method.model.simulation import simulated
from wgfsa.stock_assessment.method.projection.futures import Futures
from wgfsa.stock_assessment.method.projection.keys import Projection
from wgfsa.streams import stream

EXAMPLE = runpy.run_path(ROOT / "examples" / "simulate_stock_assessment.py")


def test_with_no_catch_and_constant_recruitment_ssb_stays_at_b0(file):
    model = unfished(
        prepared(
            file,
            "biology.female.natural_mortality=0.2",
            "timing={summer_mortality: 0.3, spawning: 0.8}",
        ).data.model
    )
    state = objective.evaluate(model).state
    assert state.ssb == pytest.approx(float(state.b0), rel=1e-12)
    futures = Futures(
        model, states(model, [model.unknowns.values]), {"Line": 1}, Projection(), 0, 1
    )
    assert futures.run(0).status == pytest.approx(1, rel=1e-12)


def test_the_gradient_is_that_of_the_objective(fit):
    scale = Scale(fit.model)
    point = scale.start + 0.05
    slopes = [
        (scale.objective(point + h)[0] - scale.objective(point - h)[0]) / 2e-6
        for h in 1e-6 * np.eye(len(point))
    ]
    assert scale.objective(point)[1] == pytest.approx(slopes, rel=1e-5, abs=1e-5)


def test_tags_are_lost_one_by_one_and_recaptures_leave_their_cohort(file):
    model = unfished(
        prepared(
            file, "length_bins_cm=[0, 100, 130, 900]", "tagging.growth_retardation=0"
        ).data.model
    )
    released, removed = model.arrays.tags.released.copy(), model.arrays.tags.removed.copy()
    block, share = model.arrays.recaptured, np.exp(-0.13)

    def at_liberty(cohort, years):
        evaluation = objective.evaluate(
            model.with_arrays(tags=model.arrays.tags._replace(released=released, removed=removed))
        )
        (row,) = np.flatnonzero((block.cohort == cohort) & (block.season == cohort + years))
        everyone = np.tensordot(
            evaluation.state.numbers + (np.arange(25) == 0) * evaluation.state.r0 / 2,
            model.arrays.population.length_key[0],
            2,
        )
        return (evaluation.recaptured.expected[row] / block.scanned[row] * everyone).sum() / 0.993

    for cohort, tags in ((0, 1), (3, 2)):  # 2001 and 2004
        released[:] = 0
        released[cohort, 0, 1] = 1
        kept = 1 - (1 - 0.967 * np.exp(-0.062 * 3)) ** tags
        assert at_liberty(cohort, 3) == pytest.approx(0.9 * kept * share**2.5, rel=1e-4)
    before = at_liberty(3, 2)
    removed[4, 3, 1] = 0.1
    later = curves.still_tagged(2, 0.033, 0.062, 2) / curves.still_tagged(1, 0.033, 0.062, 2)
    assert before - at_liberty(3, 2) == pytest.approx(0.1 * later * np.sqrt(share), rel=1e-3)


@pytest.fixture(scope="module")
def by_the_annex(tmp_path_factory):
    """A file on which every convention bears, and its objective under those of the annex."""
    ages = small_tables()["ages.csv"]
    file = small(
        tmp_path_factory.mktemp("conventions"),
        "biology: {male: {ato95: 2}}",
        ages=ages.assign(proportion=ages.proportion * 0.999),
    )
    return file, objective.evaluate(prepared(file).data.model).objective


@pytest.mark.parametrize("key", CASAL2_CONVENTIONS)
def test_each_convention_changes_the_model(by_the_annex, key):
    file, usual = by_the_annex
    other = prepared(file, f"conventions.{key}={CASAL2_CONVENTIONS[key]}").data.model
    assert objective.evaluate(other).objective != usual


def test_a_simplex_has_the_jacobian_of_its_shares(file):
    values = {"year_class_2003": 3, "year_class_2004": 2}
    model = prepared(
        file, "year_classes.simplex=true", f"estimates={values | {'b0': {'prior': 'uniform'}}}"
    ).data.model
    sigma = math.sqrt(math.log(1 + 1.1**2))
    priors = sum(math.log(x) + (math.log(x) / sigma + sigma / 2) ** 2 / 2 for x in (0.5, 1.5, 1))
    evaluation = objective.evaluate(model)
    assert (evaluation.priors, evaluation.jacobian) == pytest.approx((priors, math.log(6 * 2 * 3)))


@pytest.mark.long
def test_repeated_simulations_recover_b0():
    truth, _ = EXAMPLE["design"](stream(1, "design"))
    fits = find_modes([simulated(truth, stream(1, "recovery", n)) for n in range(10)])
    errors = np.array([(fit.evaluation.state.b0 - EXAMPLE["B0_T"], fit.errors.b0) for fit in fits])
    assert all(fit.converged for fit in fits)
    assert abs(errors[:, 0].mean()) < 0.02 * EXAMPLE["B0_T"]
    assert np.abs(errors[:, 0] / errors[:, 1]).max() < 3.5


def test_the_example_is_what_its_script_writes():
    for key, table in EXAMPLE["tables"]().items():
        kept = pd.read_csv(EXAMPLES / "stock_assessment" / "simulated" / f"{key}.csv", comment="#")
        pd.testing.assert_frame_equal(kept, table, check_dtype=False, rtol=1e-5)


def test_shuffled_rows_give_the_same_model(tmp_path, file):
    shuffled = {
        name[:-4]: table.sample(frac=1, random_state=1) for name, table in small_tables().items()
    }
    one, other = prepared(file).data.model, prepared(small(tmp_path, **shuffled)).data.model
    assert same_arrays(one.arrays, other.arrays)
    assert (one.unknowns.values == other.unknowns.values).all()

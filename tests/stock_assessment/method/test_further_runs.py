import pandas as pd
import pytest
from assessing import prepared

from wgfsa.stock_assessment.method.fitting import residuals
from wgfsa.stock_assessment.method.fitting.mode import find_mode, find_modes
from wgfsa.stock_assessment.method.fitting.reweighting import reweighted
from wgfsa.stock_assessment.method.further_runs.profiles import profile
from wgfsa.stock_assessment.method.further_runs.retrospective import (
    mohns_rho,
    peeled,
    retrospective,
    terminal_years,
)
from wgfsa.stock_assessment.method.model import objective


def compilations():
    """JAX has no public count of them."""
    return [f._cache_size() for f in (objective.compiled_gradient, objective.compiled_evaluation)]


def test_further_runs_change_the_answer_without_compiling_again(file, fit):
    compiled = compilations()
    runs = "[{name: M, natural_mortality: 0.1}, {name: h, steepness: 0.4}, {name: more, extra_removals: {share: 0.5}}]"
    fits = find_modes(
        [run.of(fit.model) for run in prepared(file, f"sensitivities={runs}").data.variations]
    )
    assert len({float(each.evaluation.state.b0) for each in [fit, *fits]}) == 4
    assert fits[2].model.catches.Line.sum() == 1.5 * 12 * 400

    totals = profile(fit, "b0", None).groupby("at").value.sum()
    assert totals.min() == pytest.approx(fit.evaluation.objective, abs=1e-6)
    # The ends are 3.5 standard errors out, so the profile checks the covariance.
    assert (totals.iloc[0] + totals.iloc[-1]) / 2 - totals.min() == pytest.approx(
        3.5**2 / 2, rel=0.1
    )

    sizes = fit.model.arrays.ages.sample_size
    inflated = find_mode(fit.model.with_arrays(ages=fit.model.arrays.ages.resized(20 * sizes)))
    (again, settled), (usual, _) = reweighted(inflated), reweighted(fit)
    assert settled
    assert residuals.francis(again.model, again.evaluation).multiplier[0] == pytest.approx(
        1, abs=0.01
    )
    assert again.model.arrays.ages.sample_size == pytest.approx(
        usual.model.arrays.ages.sample_size, rel=0.05
    )
    retrospective(fit, 1)
    assert compilations() == compiled


def test_a_retrospective_peel_is_the_assessment_of_that_season(file):
    changes = ["year_classes={first: 2001, last: null}"]
    peel = find_mode(peeled(prepared(file, *changes).data.model, 2))
    then = find_mode(prepared(file, *changes, "season=2010").data.model)
    assert peel.evaluation.state.ssb[:-2] == pytest.approx(then.evaluation.state.ssb, rel=1e-5)
    assert peel.evaluation.objective == pytest.approx(then.evaluation.objective, abs=1e-6)


def test_mohns_rho_is_the_mean_relative_difference_of_terminal_years():
    peels = pd.DataFrame(
        {"peel": [0, 0, 0, 1, 1, 2], "year": [1, 2, 3, 1, 2, 1], "ssb": [100, 80, 70, 105, 88, 130]}
    )
    terminal = terminal_years(peels.assign(b0=1, status=1, converged=True))
    assert mohns_rho(terminal)["ssb"] == pytest.approx(0.2)

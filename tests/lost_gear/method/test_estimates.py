import numpy as np
import pandas as pd
import pytest

from examples import lost_gear_coverage
from lost_gear.cases import BY_HAND, HEAD, Steps, frame_of, indexed, parameter_file
from support import draft
from wgfsa.lost_gear.method import bootstrap, grooming
from wgfsa.lost_gear.method.cells import cells


def test_a_case_worked_by_hand(tmp_path):
    report = draft(parameter_file(tmp_path, BY_HAND))
    assert report.result("grooming")[["hooks_before", "hooks_after"]].to_numpy().tolist() == [
        [11000, 4000],
        [5000, 5000],
    ]
    # Single sets' kg a hook: .1 .1 .2 .2 .3 .5 .6 1, whose 75th percentile is .525.
    # In 2020 the rate is 400/4000; vessels' tonnes are 1.2, .2 and 4 in X, and .2 in Y.
    floored = 4 * 0.525 + 2 * 0.525 + 4 + 0.525
    expected = {
        2020: [
            400,
            0.04 * 12,
            0.04 * 5.4,
            1100,
            0.1 * 13,
            0.1 * 5.6,
            1100,
            0.1 * 13,
            0.1 * floored,
        ],
        2021: [50, 0.09, 0.025, 50, 0.09, 0.025, 50, 0.09, 0.01 * (0.525 + 2.4)],
    }
    losses = indexed(report.result("losses")).estimate
    for season, values in expected.items():
        assert losses[season].tolist() == pytest.approx(values, rel=1e-12)
    # Pooled, the rate is 450/9000 on 16 000 hooks and 8.1 t; 15 000 of the hooks are in X.
    pooled = indexed(report.result("mean_annual")).estimate
    assert pooled["lower", "hooks"] == pytest.approx(450 / 2)
    assert pooled["base"].tolist() == pytest.approx(
        [0.05 * 16000 / 2, 0.05 * 22 / 2, 0.05 * 8.1 / 2]
    )
    shares = report.result("imputation").iloc[0]
    assert (shares.hooks, shares.season_rate) == pytest.approx((700 / 1100, 100 / 1100))
    assert report.result("accounting").sets.tolist() == [1, 2, 1, 5]
    assert "leaves out one set from later seasons" in report.text


@pytest.mark.parametrize(("rule", "hooks"), [("vessel_season", [1100, 250]), ("none", [550, 50])])
def test_the_other_grooming_rules(rule, hooks):
    losses = indexed(Steps(frame_of(BY_HAND), grooming=rule).losses.by_season).estimate
    assert losses[:, "base", "hooks"].tolist() == pytest.approx(hooks)


def test_the_bootstrap_resamples_whole_sets():
    sums = bootstrap.resampled_sums(
        np.array([[1.0, 10], [0, 0], [0, 0]]), 90_000, np.random.default_rng(1)
    )
    assert (sums[1] == 10 * sums[0]).all()
    assert np.bincount(sums[0].astype(int)) / 90_000 == pytest.approx(
        np.array([8, 12, 6, 1]) / 27, abs=0.006
    )


def test_strata_are_added_within_each_replicate():
    # 100 vessels each lose 0 or 100 hooks on two sets: the total is 100 × Binomial(200, ½).
    rows = "".join(f"2021,V{n},X,1000,{lost},1,1\n" for n in range(100) for lost in (0, 100))
    losses = Steps(frame_of(HEAD + rows), draws=4000).losses
    base = indexed(losses.by_season).loc[2021, "base", "hooks"]
    assert base.tolist() == pytest.approx([10_000, 9_100, 10_900], abs=100)


@pytest.mark.long
def test_the_base_case_is_unbiased_over_simulated_fleets():
    study = lost_gear_coverage.study(40, 100, seasons=(2008,)).iloc[0]
    assert abs(study.bias) < 3 * study.bias_se
    assert study.covers_actual >= 0.7


def test_a_cell_with_too_few_vessels_is_withheld():
    sets = pd.DataFrame(
        {"vessel": [1, 2, 1, 1, 2], "longitude": [1, 1, 5, 9, 9], "hooks_lost": [1, 3, 1, 1, None]}
    )
    grid = cells(grooming.groom(sets.assign(latitude=0.1, hooks_set=10), "vessel"), (1, 1), 2)
    assert grid.shown.tolist() == [True, False, True]
    assert grid.rate.fillna(-1).tolist() == [0.2, -1, -1]

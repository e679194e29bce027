"""The face's steps, called on data frames with no parameter file."""

import math

import pandas as pd
import pytest

from wgfsa import stock_assessment
from wgfsa.paper import read_inputs


def steps(catch_t):
    given, data = read_inputs(
        stock_assessment.Parameters,
        season=2020,
        fit="none",
        catches=pd.DataFrame({"season": [2020], "fishery": "Line", "catch_t": catch_t}),
        fisheries={"Line": {"selectivity": "flat"}},
        estimates={"b0": 1000},
        sensitivities={"name": "Twice", "extra_removals": {"share": 1}},
    )
    posterior = stock_assessment.sample_posterior(stock_assessment.fit_model(data, given), given)
    return given, data, posterior, stock_assessment.estimate_stock(posterior, given)


def test_the_steps_run_on_data_frames():
    given, data, posterior, stock = steps(50)
    advice = stock_assessment.apply_decision_rules(posterior, given)
    base, twice = stock_assessment.run_sensitivities(stock, advice, given).comparison.status
    assert stock_assessment.describe_data(data, given).catches_t.Line[2020] == 50
    assert (stock.b0_t, stock.ssb_t) == pytest.approx((1000, 1000 * base))
    # A flat selectivity takes one share of every age, so twice the catch depletes twice as much.
    assert 1 - twice == pytest.approx(2 * (1 - stock.status))
    assert stock.status < 1
    assert math.isnan(advice.limit_t)
    assert "was not sampled" in advice.conclusion
    assert advice.limit_table is posterior.chains_figure is None


def test_a_step_with_no_paper_warns_on_the_terminal(capsys):
    steps(9e4)
    assert "too small to supply the catch" in capsys.readouterr().err

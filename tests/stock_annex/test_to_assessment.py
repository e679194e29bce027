"""From raw records to B0, where fishing selects by age within a length.

The records come from a population model that shares no dynamics with the assessment's.
"""

import numpy as np
import pandas as pd
import pytest

from examples import simulate_stock_annex as simulate
from support import draft, run, write
from wgfsa import stock_annex, stock_assessment
from wgfsa.paper import read_inputs

B0_T = 40_000
SEEDS = range(1, 6)
SPOTS = {"N70": (-65, -175), "S70": (-71, 179)}
STOCK = {"season": 2021, "simulated": True}
MODEL = {
    "fit": "mpd",
    "restarts": 0,
    "fisheries": {name: {"selectivity": "logistic", "by_sex": False} for name in SPOTS},
    "year_classes": {"estimated": False},
}
# As the fish were simulated: tagged from the catch, scanned in it, and removed only once.
RIGHT = {
    "recaptures": {"scanned_as": "catch"},
    "conventions": {"tag_allocation": "selected", "recaptured_fish": "kept"},
}


def records(seed):
    """Selection is half complete at ages 11 and 15, long after length has ceased to show age."""
    removals = pd.DataFrame(
        [
            (season, fishery, vessel, catch_t, *SPOTS[fishery])
            for season in range(2014, 2022)
            for fishery, catch_t in (("N70", 100), ("S70", 300))
            for vessel in simulate.VESSELS
        ],
        columns=["season", "fishery", "vessel", "catch_t", "latitude", "longitude"],
    )
    by = ("season", "area", "vessel")
    found = simulate.observed(removals, seed, B0_T, tags_a_tonne=5, sets=40, releases_by=by)
    return found | {"sets": removals.drop(columns="fishery")}


def annex_tables(seed):
    given, data = read_inputs(stock_annex.Parameters, draws=20, **STOCK, **records(seed))
    catch = stock_annex.total_removals(data.removals, given)
    weight = stock_annex.fit_length_weight(data.length_weight, given)
    ages = stock_annex.estimate_ages(data.lengths, data.age_length, catch, weight, given)
    tags = stock_annex.count_tags(data, ages, given)
    return stock_annex.summarise(given, catch=catch, ages=ages, tags=tags).for_assessment


def fitted_b0(tables, settings):
    given, data = read_inputs(stock_assessment.Parameters, **STOCK, **MODEL, **tables, **settings)
    posterior = stock_assessment.sample_posterior(stock_assessment.fit_model(data, given), given)
    assert posterior.converged
    return stock_assessment.estimate_stock(posterior, given).b0_t


@pytest.mark.long
def test_the_right_settings_recover_b0_and_those_of_the_annex_do_not():
    errors = [
        [fitted_b0(tables, settings) / B0_T - 1 for settings in (RIGHT, {})]
        for tables in map(annex_tables, SEEDS)
    ]
    right, annex = np.mean(errors, 0)
    noise = np.std(errors, 0, ddof=1).max() / np.sqrt(len(SEEDS))
    assert noise < 0.015, "too few seeds to show a bias of 3%"
    assert right == pytest.approx(0, abs=0.03)
    assert annex + 3 * noise < -0.03


@pytest.mark.long
def test_raw_records_pass_through_both_papers(tmp_path):
    tables = records(1)
    annex = STOCK | {"analysis": "stock_annex", "draws": 20} | {k: f"{k}.csv" for k in tables}
    assessment = STOCK | MODEL | RIGHT | {"analysis": "stock_assessment", "annex": "annex"}
    texts = {"annex.yaml": str(annex), "assessment.yaml": str(assessment)}
    write(tmp_path, texts | {f"{key}.csv": frame for key, frame in tables.items()})
    run(tmp_path / "annex.yaml", tmp_path / "annex")
    report = draft(tmp_path / "assessment.yaml")
    b0 = report.result("scanned_as").set_index("scanned_as").b0
    # Some 2200 recaptures and the scaled lengths give B0 a CV near 3%. The vessels' rates alone
    # change it by a factor of two.
    assert b0["catch"] == report.result("summary").b0[0] == pytest.approx(B0_T, rel=0.1)
    assert b0["population"] < b0["catch"]
    assert "takes them to be a sample of the population" in report.text

"""Vessels' rates, the minimums for tagging, and the survey's index."""

import numpy as np
import pandas as pd
import pytest

from examples.stock_annex_coverage import TRUE_RATES, hauls
from stock_annex.annexes import LING, stepped
from wgfsa.stock_annex.method import tag_overlap
from wgfsa.stock_annex.method.vessel_rates import RateEstimate, estimate


def test_the_case_control_index_by_hand():
    # A and B fish 11 km apart across 180°. B's other hauls are 111 km off, and a season later.
    rows = [(2020, "A", -70, 179.9, 100, 8), (2020, "B", -70, -179.8, 200, 4)]
    rows += [(2020, "B", -71, 180, 100, 50), (2021, "B", -70, 180, 100, 50)]
    frame = pd.DataFrame(rows, columns=["season", "vessel", "latitude", "longitude", "n", "m"])
    frame = frame.assign(scanned=frame.n, found=frame.m, released=frame.n, returned=frame.m)
    best, cap = (
        estimate(frame, RateEstimate(scaling=way, least_expected=1), 20, 1)
        for way in ("best", "cap")
    )
    assert cap.detection_index.tolist() == pytest.approx([8 / 2, 4 / 16])
    assert cap.survival.tolist() == pytest.approx([1, 0.25])
    assert best.detection_expected.tolist() == pytest.approx([2, 16])
    far = estimate(frame, RateEstimate(distance_km=5), 20, 1)
    assert far[["detection_index", "detection"]].isna().all(axis=None)


def test_vessels_relative_rates_are_recovered_within_their_intervals():
    """Each vessel favours its own grounds, and the share of fish with tags differs among them."""
    found = [estimate(hauls(np.random.default_rng(n)), RateEstimate(), 100, n) for n in range(8)]
    rows = pd.concat(found)
    for name, truth in TRUE_RATES.items():
        true = np.tile(truth, len(found))
        assert ((rows[f"{name}_lower"] <= true) & (true <= rows[f"{name}_upper"])).mean() >= 0.85
        assert rows.groupby("vessel")[name].mean().tolist() == pytest.approx(truth, abs=0.06)


def test_the_overlap_is_waived_only_for_few_fish_at_the_required_rate():
    frame = pd.DataFrame(
        {
            "area": ["N70", "N70", "N70", "SRZ"],
            "tagged": [29, 29, 30, 30],
            "tags_per_tonne": [0.96, 0.9, 1, 2],
            "overlap": [10, 10, 59.9, 60],
        }
    )
    judged = tag_overlap.against(frame, tag_overlap.TagMinimums(by_area={"SRZ": 3}), 1)
    assert judged.rate_met.tolist() == [True, False, True, False]
    assert judged.overlap_met.tolist() == [pd.NA, False, False, True]
    assert tag_overlap.against(frame, tag_overlap.TagMinimums(), None).rate_met.isna().all()


def test_the_survey_s_index_by_hand_and_a_season_that_missed_a_stratum(tmp_path):
    sets = "season,stratum,hooks_set,catch_n\n2020,A,100,1\n2020,A,100,3\n"
    sets += "2021,A,100,1\n2021,a,100,3\n2021,B,200,8\n2021,B,100,8\n2021,C,100,9\n"
    annex = stepped(
        tmp_path, LING, survey_sets=sets, survey_strata="stratum,area_km2\nA,300\nB,200\n"
    )
    # 300 × 0.02 + 200 × 0.06, with a variance of 300² × 0.0001 + 200² × 0.0004.
    (row,) = annex.summary.for_assessment["survey"].to_dict("records")
    assert (row["season"], row["index"], row["cv"]) == pytest.approx((2021, 18, 5 / 18))
    assert "survey_incomplete" in [doubt.name for doubt in annex.summary.doubts]
    assert "[survey_sets_outside]" in annex.warnings

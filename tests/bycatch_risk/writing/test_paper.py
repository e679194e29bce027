"""The whole paper, as a user runs it."""

import json

import numpy as np
import pytest
import shapely
from pyproj import Transformer

from bycatch_risk.inputs import (
    ALASKA,
    ALL_CLEAR,
    BOX,
    GEOD,
    OVERLAPS,
    ROW,
    SCORES,
    SHOTS,
    SPECIES,
    abstract,
    area,
    line,
    paper,
    polygons,
)


def test_each_gear_matches_a_case_worked_by_hand(tmp_path, undrawn):
    shots = SHOTS + (
        "Across,trawl,2010,-60.5,179.9,-60.5,-179.9,40,,\n" * 2
        + "Half,trawl,2010,-60.5,178.9,-60.5,179.1,40,,\n"
        + "Half,trawl,2011,-60.5,179.5,-60.5,179.6,40,,\n"
        + "Seine,seine,2010,-60.5,180,,,,,\nSeine,seine,2010,-60.5,179.5,,,,1000,\nSeine,seine,2010,-50,0,,,,,\n"
        + "Net,gillnet,2010,-60.5,179.5,,,,3000,2\n"
        + "Line,longline,2010,-60.5,179.9,-60.5,-179.9,,,\n"
    )
    scores = (
        SCORES
        + "RJA,Across,medium,low,high\nRJA,Half,1,1,0\nRJA,Seine,0.5,,medium\nRJA,Net,medium,high,medium\nrja,LINE,medium,high,low\n"
    )
    report, risk = paper(
        tmp_path, shots=shots, susceptibility=scores, ranges=polygons([("Rostroraja alba", BOX)])
    )
    tow = GEOD.inv(0, -60.5, 0.2, -60.5)[2]
    by_hand = {
        "Across": 2 * tow * 40 * 0.67 * 0.33 * 0.33,
        "Half": tow / 2 * 40,
        "Seine": (2000**2 + 1000**2) / (4 * np.pi) * 0.5 * 0.67,
        "Net": 2 * 3000 * (7200 * 0.5**0.8) / np.pi * 0.67 * 0.4 * 0.66,
        "Line": tow * 1000 * 0.66 * 0.73,
    }
    by_hand["cumulative"] = sum(by_hand.values())
    own = risk.loc["Raja alba"]
    assert dict(own.f * area(BOX)) == pytest.approx(by_hand, rel=1e-5)
    assert own.se["cumulative"] ** 2 == pytest.approx((own.se.drop("cumulative") ** 2).sum())
    assert "left out one shot as too recent" in report.text


def test_the_gears_options_and_a_jurisdiction(tmp_path, undrawn):
    shots = (
        SHOTS
        + "Net,gillnet,2010,-60.5,179.5,,,,3000,2\nNet,gillnet,2010,-60.5,-179.5,,,,3000,2\nSeine,seine,2010,-60.5,179.4,-60.5,179.6,100,,\nLine,longline,2010,-60.5,179.5,,,,8000,\n"
    )
    to_metres = Transformer.from_crs(4326, 6932, always_xy=True).transform
    projected = shapely.transform(BOX.segmentize(0.01), to_metres, interleaved=False)
    report, risk = paper(
        tmp_path,
        "gillnet_formula: source\nswimming_unit: cm\nseine_tows: true\nrho_by_fishery: {Line: 0.5}",
        species=SPECIES + "Raja far,teleost,,,0.2,30\nRaja sizeless,teleost,,,0.2,\n",
        shots=shots,
        # Two features that overlap count once.
        ranges=polygons(
            [
                ("RJA", projected),
                ("Raja alba", projected.buffer(-9000)),
                ("Raja far", shapely.box(0, 0, 1e5, 1e5)),
                ("Raja sizeless", projected),
            ],
            "EPSG:6932",
        ),
        jurisdiction=polygons([("", shapely.box(170, -70, 180, -50))]),
    )
    reach = 7200 * 50**0.8 / 100
    by_hand = {
        "Net": (0.636 * 3000 * reach - 0.003 * reach**2) * 0.4,
        "Seine": 2000**2 / (4 * np.pi) + 100 * GEOD.inv(0, -60.5, 0.2, -60.5)[2],
        "Line": 8000 * 1000 * 0.5,
    }
    assert dict(risk.f["Raja alba"].drop("cumulative") * area(BOX) / 2) == pytest.approx(
        by_hand, rel=1e-4
    )
    assert risk.precautionary["Raja alba"].all()
    assert set(risk.problem["Raja far"]) == {"range outside the jurisdiction"}
    # Its other fisheries look low, but its gillnet mortality could be any size.
    assert dict(risk.category["Raja sizeless"]) == {
        "Line": "L",
        "Seine": "L",
        "Net": "not assessable",
        "cumulative": "not assessable",
    }
    actions = report.result("management").query("species == 'Raja sizeless'")
    assert set(actions.fishery) == {"Line", "Seine"}
    assert "One shot starts outside the jurisdiction" in report.text
    assert "precautionary value" in report.warnings


def test_a_polygon_that_crosses_itself_is_repaired(tmp_path, undrawn):
    bow = shapely.Polygon([(10, 0), (12, 2), (12, 0), (10, 2)])
    report, _ = paper(
        tmp_path, shots=SHOTS + "A,seine,2010,1,10.2,,,,,\n", ranges=polygons([("RJA", bow)])
    )
    wing = shapely.Polygon([(10, 0), (11, 1), (10, 2)])
    assert report.result("overlaps").fraction.item() == pytest.approx(
        1e6 / np.pi / (2 * area(wing)), rel=1e-5
    )


def test_rho_is_calibrated_from_target_species(tmp_path, undrawn):
    overlaps = (
        OVERLAPS
        + "RJA,A,longline,2009,0.1\nRJA,A,longline,2010,0.3\nLing,A,longline,2009,0.1\nLing,A,longline,2010,0.2\nTrevalla,A,longline,2009,0.3\nTrevalla,A,longline,2010,0.5\n"
    )
    report, risk = paper(
        tmp_path,
        overlaps=overlaps,
        targets="species,fishery,year,f\nLing,A,2010,0.08\nTrevalla,A,,0.16\n",
        susceptibility=SCORES + "Trevalla,A,0.5,1,high\n",
    )
    assert list(report.result("rho").iloc[0]) == ["A", pytest.approx(0.6), pytest.approx(0.2), 2]
    row = risk.loc["Raja alba", "A"]
    assert (row.f, row.se) == pytest.approx((0.2 * 0.6, np.hypot(0.1 * 0.6, 0.2 * 0.2)))
    assert set(risk.index.get_level_values(0)) == {"Raja alba"}
    assert "target species (Ling) is taken as high" in report.warnings
    assert "may understate every" in report.text


def test_an_earlier_report_gives_the_previous_code_and_carries_the_count(tmp_path, undrawn):
    paper(
        tmp_path / "old",
        "",
        2009,
        overlaps=OVERLAPS + "RJA,A,trawl,2008,0.1\nRJA,A,trawl,2009,0.1\n",
    )
    renamed = "species,group,synonyms,m\nRostroraja alba,chondrichthyan,Raja alba,0.1\n"
    report, risk = paper(
        tmp_path,
        "previous: old/out",
        species=renamed,
        overlaps=OVERLAPS + "Raja alba,a,trawl,2010,0.09\n",
    )
    assert list(risk.previous) == ["EeHhM"] * 2
    assert list(report.result("management").years_extreme) == [3, 3]
    assert "to be brought below" in report.text


def test_overrides_keep_the_computed_values(tmp_path, undrawn):
    points = "species,f_msm\nOne,0.1\nTwo,0.1\nThree,0.1\n"
    overlaps = (
        OVERLAPS
        + "One,A,trawl,2010,0.3\nOne,B,trawl,2010,0.01\nTwo,A,trawl,2010,0.3\nTwo,B,trawl,2010,0.3\nThree,A,trawl,2010,0.01\n"
    )
    overrides = "species,fishery,category,reason\nOne,A,,Lives *deep*\nTwo,A,low,Rare\nThree,,high,Gathers there\n"
    report, risk = paper(
        tmp_path, species=None, reference_points=points, overlaps=overlaps, overrides=overrides
    )
    total = risk.xs("cumulative", level="fishery")
    assert dict(total.set_aside) == {"One": True, "Two": False, "Three": False}
    assert dict(total.code) == {"One": "EeHhM", "Two": "EeHhM", "Three": ""}
    assert "Lives *deep*" in report.text
    assert "Experts put Three at high risk" in report.text
    assert json.loads(report.read("manifest.json"))["values"]["high_or_above"] == "2"


def test_the_sum_hides_neither_an_experts_category_nor_an_unknown_fishery(tmp_path, undrawn):
    overlaps = OVERLAPS + (
        "Raised,A,trawl,2010,0.01\nRaised,B,trawl,2010,0.01\nAlone,A,trawl,2010,0.3\n"
        "Lowered,A,trawl,2010,0.3\nLowered,B,trawl,2010,0.3\nUnknown,A,trawl,2010,0.3\n"
    )
    report, risk = paper(
        tmp_path,
        species=None,
        reference_points="species,f_msm\nRaised,0.1\nAlone,0.1\nLowered,0.1\nUnknown,0.1\n",
        overlaps=overlaps,
        susceptibility=SCORES + "Unknown,B,1,1,0\n",
        overrides="species,fishery,category,reason\n"
        "Raised,A,high,x\nAlone,A,medium,x\nLowered,A,medium,x\nUnknown,A,,x\n",
    )
    total = risk.xs("cumulative", level="fishery")
    assert dict(total.override_category.dropna()) == {"Raised": "H", "Alone": "M"}
    assert not total.set_aside.any()
    assert json.loads(report.read("manifest.json"))["values"]["high_or_above"] == "3"


def test_a_paper_with_nothing_assessable_claims_no_low_risk(tmp_path):
    report, risk = paper(
        tmp_path,
        "",
        2012,
        species="species,group\nRaja alba,chondrichthyan\n",
        overlaps=OVERLAPS + "Raja clavata,A,trawl,2010,0.2\nRaja alba,A,trawl,2010,0\n",
    )
    assert set(risk.category) == {"not assessable"}
    assert risk.f["Raja clavata", "A"] == 0.2
    assert "'Raja clavata' (nearest: 'Raja alba')" in report.warnings
    assert "stop in 2010" in report.warnings
    assert "No species could be assessed" in report.text


def test_shots_that_miss_every_range_are_warned_of(tmp_path):
    shots = "fishery,gear,date,start_latitude,start_longitude\nЯрус,seine,2009-12-01,60.5,179.5\n"
    report, risk = paper(
        tmp_path,
        "year_start: 1 December",
        formats="html,docx",
        shots=shots,
        ranges=polygons([("RJA", BOX)]),
    )
    assert risk.f.isna().all()
    assert "if its latitude had the other sign" in report.text
    assert "stop in" not in report.warnings
    assert any("Ярус" in paragraph.text for paragraph in report.word.paragraphs)


def test_a_fisherys_history_counts_towards_the_cumulative_run(tmp_path, undrawn):
    report, _ = paper(
        tmp_path,
        overlaps=OVERLAPS + "RJA,A,trawl,2010,0.1\nRJA,B,trawl,2009,0\nRJA,B,trawl,2010,0\n",
        history="species,fishery,year,category,consecutive_years\nRJA,A,2009,Extreme high,2\n",
    )
    rules = report.result("management").set_index("fishery")
    assert dict(rules.years_extreme) == {"A": 3, "B": 0, "cumulative": 3}


def test_one_coded_gear_needs_no_fishery_and_unused_rows_stop_nothing(tmp_path, undrawn):
    shots = "gear,year,start_lat,start_lon,end_lat,end_lon\nLLS,2010,56.1,-135.9,56.1,-135.7\nFPO,2011,?,,,\n"
    report, risk = paper(
        tmp_path,
        shots=shots,
        ranges=ALASKA,
        susceptibility="species,encounterability,selectivity,survival\nRJA,0.5,1,0\nCod,7,,\n",
        history="species,year,category\nRJA,2008,high\n",
    )
    band = 1000 * GEOD.inv(0, 56.1, 0.2, 56.1)[2]
    row = risk.loc["Raja alba", "Longline"]
    assert row.f == pytest.approx(
        band * 0.5 * 0.73 / area(shapely.box(-136, 56, -135.5, 56.3)), rel=1e-4
    )
    assert row.previous == "H"
    assert ALL_CLEAR in abstract(report)
    assert "m, the width that Zhou et al. (2012) took for south-eastern" in report.text


@pytest.mark.parametrize("others", ["", line("Sound"), line(year=2005)])
def test_unsigned_west_longitudes_give_no_all_clear(tmp_path, undrawn, others):
    shots = SHOTS + line(sign="") + others
    report, risk = paper(tmp_path, "last_years: 2", shots=shots, ranges=ALASKA)
    own = risk.loc["Raja alba"]
    assert set(own.category[["Line", "cumulative"]]) == {"not assessable"}
    assert own.problem["Line"] == "no shot in any species’ range"
    assert "No shot of Line lies in any species’ range" in abstract(report)
    assert "if its longitude had the other sign" in report.text.partition("Notes on the data")[2]
    assert ALL_CLEAR not in abstract(report)
    assert "long enough" not in report.text
    assert report.result("tracked").set_index("quantity").value.isna()["Species at potential risk"]


def test_the_abstract_names_a_year_whose_shots_all_miss(tmp_path, undrawn):
    report, _ = paper(tmp_path, shots=SHOTS + line(year=2009) + line(sign=""), ranges=ALASKA)
    assert "No shot of Line in 2010 lies in any" in abstract(report)


def test_a_species_that_was_not_assessed_withholds_the_all_clear(tmp_path, undrawn):
    report, _ = paper(
        tmp_path,
        species=SPECIES + "Raja nova,teleost,,,0.2,\n",
        shots=SHOTS + line(),
        ranges=ALASKA,
    )
    assert ALL_CLEAR not in report.text
    assert "low for the one species that could be assessed, but is unknown" in abstract(report)
    assert "rules are untested for the one species" in abstract(report)


def test_a_short_record_leaves_the_rules_untested_and_they_can_be_left_out(tmp_path, undrawn):
    report, _ = paper(tmp_path, overlaps=ROW)
    assert "too short to test the management rules for Raja alba" in abstract(report)
    assert report.result("management").untested.all()
    report, _ = paper(tmp_path, overlaps=ROW + "RJA,A,trawl,2009,0\n")
    assert not report.result("management").untested.any()
    report, _ = paper(tmp_path, "management_rules: false", overlaps=ROW)
    assert "management rule" not in report.text.casefold()


def test_an_age_in_months(tmp_path, undrawn):
    _, risk = paper(
        tmp_path, overlaps=ROW, species="species,group,Age maturity (months)\nRJA,teleost,18\n"
    )
    assert risk.f_msm.iloc[0] == pytest.approx(0.87 * 1.65 / 1.5)


def test_an_unknown_error_is_a_dash_and_gives_no_assurance(tmp_path, undrawn):
    report, risk = paper(tmp_path, overlaps=OVERLAPS + "RJA,A,trawl,2010,0.01\n")
    assert risk.se.isna().all() and set(risk.category) == {"L"}
    assert "at risk, although the error in its mortality is unknown" in abstract(report)
    assert "A dash for SE means that it is unknown" in report.text
    assert "Figure 2" not in report.text  # one point is a sentence


def test_a_tie_between_rounded_values_is_in_doubt_and_is_no_change(tmp_path, undrawn):
    report, _ = paper(
        tmp_path,
        species=None,
        reference_points="species,f_msm\nTied,0.06\nClear,0.06\n",
        overlaps=OVERLAPS + "Tied,A,trawl,2010,0.06\nClear,A,trawl,2010,0.07\n",
        history="species,year,category\nTied,2007,L\nClear,2007,M\n",
    )
    assert "Rounding leaves the level in doubt for at least one species" in abstract(report)
    assert "The level of Tied is in doubt" in report.text
    assert "No level that can be compared has changed since 2007" in report.text


def test_an_adopted_mean_weighs_as_its_years(tmp_path, undrawn):
    rates = "species,fishery,first_year,year,f\nRJA,A,2007,2009,0.01\nRJA,A,,2010,0.05\n"
    report, risk = paper(tmp_path, other_mortality=rates)
    assert risk.f["Raja alba", "A"] == pytest.approx(0.02)
    assert "2007 to 2010" in abstract(report)

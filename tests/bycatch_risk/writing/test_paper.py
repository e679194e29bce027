"""The paper on small inputs: its steps where they suffice, and otherwise the whole of it."""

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
    Steps,
    abstract,
    area,
    line,
    paper,
    polygons,
    project,
)
from support import draft
from wgfsa.bycatch_risk.method import management
from wgfsa.bycatch_risk.writing import chapters, record
from wgfsa.paper.markup import plain


def actions_of(case):
    """The result `management`, as a report keeps it."""
    return management.reported(case.rules.runs, case.risk.by_species)


def in_brief(case):
    """What the abstract says of the results."""
    return " ".join(map(plain, (case.risk.in_brief, case.overlap.what_missed, case.rules.in_brief)))


def test_each_gear_matches_a_case_worked_by_hand():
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
    case = Steps(shots=shots, susceptibility=scores, ranges=polygons([("Rostroraja alba", BOX)]))
    tow = GEOD.inv(0, -60.5, 0.2, -60.5)[2]
    by_hand = {
        "Across": 2 * tow * 40 * 0.67 * 0.33 * 0.33,
        "Half": tow / 2 * 40,
        "Seine": (2000**2 + 1000**2) / (4 * np.pi) * 0.5 * 0.67,
        "Net": 2 * 3000 * (7200 * 0.5**0.8) / np.pi * 0.67 * 0.4 * 0.66,
        "Line": tow * 1000 * 0.66 * 0.73,
    }
    by_hand["cumulative"] = sum(by_hand.values())
    skate = case.by_pair.loc["Raja alba"]
    assert dict(skate.f * area(BOX)) == pytest.approx(by_hand, rel=1e-5)
    assert skate.se["cumulative"] ** 2 == pytest.approx((skate.se.drop("cumulative") ** 2).sum())
    assert "left out one shot as too recent" in case.fishing.which_years_count


def test_the_gears_options_and_a_jurisdiction():
    shots = (
        SHOTS
        + "Net,gillnet,2010,-60.5,179.5,,,,3000,2\nNet,gillnet,2010,-60.5,-179.5,,,,3000,2\nSeine,seine,2010,-60.5,179.4,-60.5,179.6,100,,\nLine,longline,2010,-60.5,179.5,,,,8000,\n"
    )
    to_metres = Transformer.from_crs(4326, 6932, always_xy=True).transform
    projected = shapely.transform(BOX.segmentize(0.01), to_metres, interleaved=False)
    case = Steps(
        gillnet_formula="source",
        swimming_unit="cm",
        seine_tows=True,
        rho_by_fishery={"Line": 0.5},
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
    risk = case.by_pair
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
    actions = actions_of(case).query("species == 'Raja sizeless'")
    assert set(actions.fishery) == {"Line", "Seine"}
    assert any(
        "One shot starts outside the jurisdiction" in part.what_logbooks_hold
        for part in case.risk.fisheries
    )
    assert "precautionary value" in case.warnings


def test_a_polygon_that_crosses_itself_is_repaired():
    bow = shapely.Polygon([(10, 0), (12, 2), (12, 0), (10, 2)])
    case = Steps(shots=SHOTS + "A,seine,2010,1,10.2,,,,,\n", ranges=polygons([("RJA", bow)]))
    wing = shapely.Polygon([(10, 0), (11, 1), (10, 2)])
    assert case.overlap.fractions.fraction.item() == pytest.approx(
        1e6 / np.pi / (2 * area(wing)), rel=1e-5
    )


def test_rho_is_calibrated_from_target_species():
    overlaps = (
        OVERLAPS
        + "RJA,A,longline,2009,0.1\nRJA,A,longline,2010,0.3\nLing,A,longline,2009,0.1\nLing,A,longline,2010,0.2\nTrevalla,A,longline,2009,0.3\nTrevalla,A,longline,2010,0.5\n"
    )
    case = Steps(
        overlaps=overlaps,
        targets="species,fishery,year,f\nLing,A,2010,0.08\nTrevalla,A,,0.16\n",
        susceptibility=SCORES + "Trevalla,A,0.5,1,high\n",
    )
    risk = case.by_pair
    assert list(case.mortality.rho.iloc[0]) == ["A", pytest.approx(0.6), pytest.approx(0.2), 2]
    row = risk.loc["Raja alba", "A"]
    assert (row.f, row.se) == pytest.approx((0.2 * 0.6, np.hypot(0.1 * 0.6, 0.2 * 0.2)))
    assert set(risk.index.get_level_values(0)) == {"Raja alba"}
    assert "target species (Ling) is taken as high" in case.warnings
    assert "may understate every" in case.mortality.target_scores_assumed


def test_an_earlier_report_gives_the_previous_code_and_carries_the_count(tmp_path, undrawn):
    paper(
        tmp_path / "old",
        "",
        2009,
        overlaps=OVERLAPS + "RJA,A,trawl,2008,0.1\nRJA,A,trawl,2009,0.1\n",
    )
    renamed = "species,group,synonyms,m\nRostroraja alba,chondrichthyan,Raja alba,0.1\n"
    case = Steps(
        previous=tmp_path / "old/out",
        species=renamed,
        overlaps=OVERLAPS + "Raja alba,a,trawl,2010,0.09\n",
    )
    assert list(case.by_pair.previous) == ["EeHhM"] * 2
    assert list(actions_of(case).years_extreme) == [3, 3]
    assert "to be brought below" in case.rules.advice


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


def test_the_sum_hides_neither_an_experts_category_nor_an_unknown_fishery():
    overlaps = OVERLAPS + (
        "Raised,A,trawl,2010,0.01\nRaised,B,trawl,2010,0.01\nAlone,A,trawl,2010,0.3\n"
        "Lowered,A,trawl,2010,0.3\nLowered,B,trawl,2010,0.3\nUnknown,A,trawl,2010,0.3\n"
    )
    case = Steps(
        species=None,
        reference_points="species,f_msm\nRaised,0.1\nAlone,0.1\nLowered,0.1\nUnknown,0.1\n",
        overlaps=overlaps,
        susceptibility=SCORES + "Unknown,B,1,1,0\n",
        overrides="species,fishery,category,reason\n"
        "Raised,A,high,x\nAlone,A,medium,x\nLowered,A,medium,x\nUnknown,A,,x\n",
    )
    total = case.by_pair.xs("cumulative", level="fishery")
    assert dict(total.override_category.dropna()) == {"Raised": "H", "Alone": "M"}
    assert not total.set_aside.any()
    values = record.values(chapters.cumulative(case.risk.by_species), case.rules.due)
    assert values["high_or_above"] == "3"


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
    assert "No shot of Ярус lies in any species’ range" in abstract(report)
    assert "if its latitude had the other sign" in report.text.partition("Notes on the data")[2]
    assert report.result("tracked").set_index("quantity").value.isna()["Species at potential risk"]
    assert "stop in" not in report.warnings
    assert any("Ярус" in paragraph.text for paragraph in report.word.paragraphs)


def test_a_fisherys_history_counts_towards_the_cumulative_run():
    case = Steps(
        overlaps=OVERLAPS + "RJA,A,trawl,2010,0.1\nRJA,B,trawl,2009,0\nRJA,B,trawl,2010,0\n",
        history="species,fishery,year,category,consecutive_years\nRJA,A,2009,Extreme high,2\n",
    )
    rules = actions_of(case).set_index("fishery")
    assert dict(rules.years_extreme) == {"A": 3, "B": 0, "cumulative": 3}


def test_one_coded_gear_needs_no_fishery_and_unused_rows_stop_nothing():
    shots = "gear,year,start_lat,start_lon,end_lat,end_lon\nLLS,2010,56.1,-135.9,56.1,-135.7\nFPO,2011,?,,,\n"
    case = Steps(
        shots=shots,
        ranges=ALASKA,
        susceptibility="species,encounterability,selectivity,survival\nRJA,0.5,1,0\nCod,7,,\n",
        history="species,year,category\nRJA,2008,high\n",
    )
    band = 1000 * GEOD.inv(0, 56.1, 0.2, 56.1)[2]
    row = case.by_pair.loc["Raja alba", "Longline"]
    assert row.f == pytest.approx(
        band * 0.5 * 0.73 / area(shapely.box(-136, 56, -135.5, 56.3)), rel=1e-4
    )
    assert row.previous == "H"
    assert ALL_CLEAR in in_brief(case)
    assumed = case.overlap.measurements_assumed("longline")
    assert "m, the width that Zhou et al. (2012) took for south-eastern" in assumed


@pytest.mark.parametrize("others", ["", line("Sound"), line(year=2005)])
def test_unsigned_west_longitudes_give_no_all_clear(others):
    case = Steps(shots=SHOTS + line(sign="") + others, ranges=ALASKA, last_years=2)
    skate = case.by_pair.loc["Raja alba"]
    assert set(skate.category[["Line", "cumulative"]]) == {"not assessable"}
    assert skate.problem["Line"] == "no shot in any species’ range"
    assert "No shot of Line lies in any species’ range" in in_brief(case)
    assert "if its longitude had the other sign" in case.warnings
    assert ALL_CLEAR not in in_brief(case)
    assert "long enough" not in case.rules.advice
    assert np.isnan(record.tallies(chapters.cumulative(case.risk.by_species))["at_potential_risk"])


def test_a_species_that_was_not_assessed_withholds_the_all_clear():
    case = Steps(
        species=SPECIES + "Raja nova,teleost,,,0.2,\n", shots=SHOTS + line(), ranges=ALASKA
    )
    assert ALL_CLEAR not in in_brief(case) + case.risk.fisheries[0].verdict
    assert "low for the one species that could be assessed, but is unknown" in in_brief(case)
    assert "rules are untested for the one species" in in_brief(case)


def test_a_short_record_leaves_the_rules_untested():
    case = Steps(overlaps=ROW)
    assert "too short to test the management rules for Raja alba" in in_brief(case)
    assert actions_of(case).untested.all()
    assert not actions_of(Steps(overlaps=ROW + "RJA,A,trawl,2009,0\n")).untested.any()


def test_an_age_in_months():
    case = Steps(overlaps=ROW, species="species,group,Age maturity (months)\nRJA,teleost,18\n")
    assert case.points.by_species.f_msm.item() == pytest.approx(0.87 * 1.65 / 1.5)


def test_an_adopted_mean_weighs_as_its_years_and_the_rules_can_be_left_out(tmp_path, undrawn):
    rates = "species,fishery,first_year,year,f\nRJA,A,2007,2009,0.01\nRJA,A,,2010,0.05\n"
    report = draft(project(tmp_path, "management_rules: false", other_mortality=rates))
    assert report.result("risk").set_index("fishery").f["A"] == pytest.approx(0.02)
    assert "2007 to 2010" in abstract(report)
    assert "management rule" not in report.text.casefold()

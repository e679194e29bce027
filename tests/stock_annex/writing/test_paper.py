import json

import pytest

from stock_annex.annexes import LING, SETS, SEX, drafted, estimates, exported, stepped, written
from support import write


def test_with_no_data_each_section_gives_the_adopted_value_and_its_source(tmp_path):
    keys = "biology: {male: {natural_mortality: 0.11}, steepness: 0.9}\nsources: {steepness: a *new* study}\n"
    report = drafted(tmp_path, keys)
    text = report.text.replace("\u00a0", " ")
    assert (
        "164.06 cm for males and 180.49 cm for females. The parameters are from Dunn and Parker"
        in text
    )
    assert (
        "0.11 a year for males and 0.13 a year for females at all ages, from an unstated source"
        in text
    )
    assert "steepness is 0.9, from a *new* study" in text
    assert report.result("parameters").empty
    assert report.warnings == ""


def test_sets_are_placed_and_quarantined_catch_is_only_a_removal(tmp_path):
    lengths = "haul_id,length_cm\n" + "".join(f"{haul},100\n" for haul in range(1, 10))
    report = drafted(
        tmp_path,
        f"{LING}season_start: 1 January\n",
        sets=SETS,
        catches="season,fishery,catch_t\n2021,iuu,9\n",
        lengths=lengths,
        tag_releases="haul_id,length_cm\n1,100\n",
    )
    found = report.result("removals").set_index("fishery")
    assert found.catch_t.to_dict() == {
        "N70": 1.5,
        "S70": 2,
        "SRZ": 3,
        "Other": 4,
        "Survey": 5,
        "IUU": 9,
    }
    assert found.cpue_kg_per_hook["N70"] == 1
    assert report.result("season_totals").cpue_kg_per_hook[0] == pytest.approx(11 / 5)
    fates = report.result("accounting").query("input == 'lengths'").set_index("fate").rows
    assert fates.to_dict() == {"kept": 5, "quarantined": 1, "no_set": 1, "outside": 1, "later": 1}
    assert exported(report, "scanned").scanned.tolist() == pytest.approx([1500])


# Set 1 is 100 fish of 100 cm. Set 2 is 80 fish of 100 cm and 160 of 50 cm. They are a fifth of S70.
BY_HAND = {
    "catches": "season,fishery,vessel,catch_t\n2021,S70,A,6\n2021,S70,B,4\n2021,N70,A,1\n2020,S70,B,10\n2021,IUU,,50\n",
    "lengths": "season,area,set_id,catch_kg,sex,length_cm,fish\n"
    "2021,S70,1,1000,M,100,10\n2021,S70,2,1000,F,100,1\n2021,S70,2,1000,M,50,2\n"
    "2021,n70,3,200,M,100,5\n2021,N70,4,300,M,100,5\n",
    "age_length": "season,area,sex,age,length_cm\n"
    "2021,S70,M,10,101\n2021,SRZ,M,12,104\n2021,S70,F,60,100\n2021,N70,M,20,100\n2021,N70,M,20,102\n"
    "2020,S70,M,3,52\n",
    "tag_releases": "season,vessel,length_cm,released\n2020,A,55,10\n2020,b,100,10\n2020,A,,4\n2020,C,250,2\n",
    "tag_recaptures": "release_season,season,length_cm\n2020,2021,100\n2020,2021,\n2020,2021,205\n,2021,90\n2019,2021,90\n",
    "vessel_rates": "vessel,season,survival,detection\nA,,1,0.5\nB,,0.4,1\nB,2020,0.5,0.8\n",
}


LOOSE = LING + "age_keys: {least_otoliths: 2, least_sets: 2, most_uncovered: 0.5}\n"


@pytest.fixture(scope="module")
def by_hand(tmp_path_factory):
    return written(tmp_path_factory.mktemp("hand"), LOOSE, **BY_HAND)


def at_age(proportions, fishery):
    rows = proportions.query("proportion > 0 and fishery == @fishery")
    return rows.set_index(["sex", "age"]).proportion.to_dict()


def test_lengths_and_ages_worked_by_hand(by_hand):
    numbers = by_hand.result("length_frequencies").set_index(["fishery", "sex", "length_cm"]).number
    assert numbers.to_dict() == pytest.approx(
        {
            ("N70", "male", 100): 100,
            ("S70", "male", 100): 500,
            ("S70", "female", 100): 400,
            ("S70", "male", 50): 800,
        }
    )
    assert at_age(by_hand.result("proportions_at_age"), "N70") == {("male", 20): 1}
    assert at_age(by_hand.result("proportions_at_age"), "S70") == pytest.approx(
        {
            ("male", 3): 8 / 17,
            ("male", 10): 2.5 / 17,
            ("male", 12): 2.5 / 17,
            ("female", 50): 4 / 17,
        }
    )
    assert by_hand.result("age_samples").uncovered.tolist() == pytest.approx([0, 8 / 17])


def test_tags_worked_by_hand(by_hand):
    # The four unmeasured fish are shared 10:10:2, and vessel C takes the mean survival of 19/24.
    released = exported(by_hand, "tag_releases").set_index("length_cm").released
    assert released.to_dict() == pytest.approx(
        {50: 10 + 40 / 22, 100: 5 + 40 / 22, 220: 19 / 12 + 8 / 22}
    )
    assert exported(by_hand, "tag_recaptures").set_index("length_cm").recaptured.to_dict() == {
        100: 1.5,
        200: 1.5,
    }
    scanned = exported(by_hand, "scanned").set_index(["season", "length_cm"]).scanned
    assert scanned.to_dict() == pytest.approx(
        {
            (2020, 50): 640,
            (2020, 100): 720,
            (2021, 50): 560,
            (2021, 100): 630 + 50,
            (2021, 200): 1.5,
        }
    )
    fates = by_hand.result("accounting").query("input == 'tag_recaptures'").set_index("fate").rows
    assert fates.to_dict() == {"kept": 3, "unlinked": 1, "unreleased": 1}
    assert "no survival rate account for 7.7% of the fish released" in by_hand.warnings


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (
            "age_keys.uncovered=nearest",
            {("male", 10): 6.5 / 17, ("male", 12): 6.5 / 17, ("female", 50): 4 / 17},
        ),
        (
            "age_keys.uncovered=drop",
            {("male", 10): 2.5 / 9, ("male", 12): 2.5 / 9, ("female", 50): 4 / 9},
        ),
        ("age_keys.most_uncovered=0.4", {}),
    ],
)
def test_each_rule_for_uncovered_lengths(tmp_path, change, expected):
    tables = {key: BY_HAND[key] for key in ("lengths", "age_length")}
    ages = stepped(tmp_path, LOOSE, change, **tables).ages
    assert at_age(ages.proportions_at_age, "S70") == pytest.approx(expected)
    assert ("One sample is withheld" in ages.what_was_withheld) == (not expected)


def test_the_order_of_rows_changes_nothing(by_hand, tmp_path):
    lines = {key: text.splitlines(keepends=True) for key, text in BY_HAND.items()}
    report = written(
        tmp_path,
        LOOSE,
        **{key: "".join([head, *rest[::-1]]) for key, (head, *rest) in lines.items()},
    )
    assert report.read("results.json") == by_hand.read("results.json")


def test_unsexed_lengths_with_no_sets_or_areas_and_supplied_scans(tmp_path):
    report = drafted(
        tmp_path,
        LOOSE,
        lengths="date,length_cm\n2020-12-05,100\n2021-01-05,100\n2021-01-06,50\n",
        age_length="season,sex,age,length_cm\n2021,M,0,50\n2021,F,9,100\n2021,U,11,100\n",
        scanned="season,length_cm,scanned\n2021,55,7\n",
        tag_recaptures="date_release,date_recapture,tags_recaptured\n2019-01-01,2021-01-01,1\n",
    )
    assert at_age(report.result("proportions_at_age"), "All areas") == pytest.approx(
        {("combined", age): 1 / 3 for age in (1, 9, 11)}
    )
    assert exported(report, "scanned").scanned.tolist() == [7]
    assert "these errors are too small" in report.text


def test_tables_with_no_usable_row_or_one_fish_give_a_paper(tmp_path):
    report = written(
        tmp_path,
        LING,
        catches="season,fishery,catch_t\n2021,A,0\n",
        length_weight="sex,length_cm,weight_kg\nM,100,10\n",
        age_length="season,sex,age,length_cm\n2020,F,5,80\n",
        maturity="sex,mature,age\n",
        lengths="season,area,set_id,sex,length_cm\n2021,A,1,M,100\n",
        tag_releases="season,length_cm\n2021,\n",
    )
    assert report.result("parameters").estimate.isna().all()
    assert "[maturity_unusable]" in report.warnings


def test_a_pooled_stock_in_its_own_areas_with_a_season_of_no_recaptures(tmp_path):
    ring = [[-40, -55], [-35, -55], [-35, -53], [-40, -53], [-40, -55]]
    bank = {
        "type": "Feature",
        "properties": {"area": "Bank *1*"},
        "geometry": {"type": "Polygon", "coordinates": [ring]},
    }
    write(
        tmp_path, {"areas.geojson": json.dumps({"type": "FeatureCollection", "features": [bank]})}
    )
    report = written(
        tmp_path,
        f"biology: {{combined: {SEX}}}\nboundaries: areas.geojson\n",
        sets="season,vessel,latitude,longitude,catch_t\n"
        + "".join(f"{s},A,-54,-38,1\n" for s in (2019, 2020, 2021)),
        lengths="season,sex,length_cm\n2021,M,100\n2021,F,100\n",
        length_weight="sex,length_cm,weight_kg\nM,50,1.25\nF,100,10\nU,200,80\n",
        tag_releases="season,length_cm,released\n2019,90,10\n",
        tag_recaptures="release_season,season,length_cm\n2019,2021,100\n",
    )
    assert "Ross Sea region" not in report.text.rpartition("References")[0]
    assert "Bank *1*" in report.text
    assert report.result("length_frequencies")[["fishery", "sex"]].to_numpy().tolist() == [
        ["Bank *1*", "combined"]
    ]
    assert estimates(report).estimate["combined", "b"] == pytest.approx(3)
    assert exported(report, "scanned").scanned.tolist() == pytest.approx([100] * 3)
    assert exported(report, "tag_recaptures").set_index("season").recaptured.to_dict() == {
        2020: 0,
        2021: 1,
    }
    assert "fish scanned but no recaptures in 2019/20. Check" in report.warnings


@pytest.mark.parametrize("supplied", [False, True])
def test_recaptures_from_an_unscanned_fishery_serve_only_tag_loss(tmp_path, supplied):
    report = drafted(
        tmp_path,
        LING,
        catches="season,fishery,catch_t\n2021,N70,1\n2021,IUU,1\n",
        lengths="season,area,length_cm\n2021,N70,100\n",
        tag_releases="season,length_cm,released\n2020,90,10\n",
        tag_recaptures="release_season,season,area,length_cm,tags_recaptured,recaptured\n"
        "2020,2021,N70,100,2,1\n2020,2021,iuu,100,1,2\n",
        **({"scanned": "season,length_cm,scanned\n2021,100,50\n"} if supplied else {}),
    )
    text = report.text.replace("\u00a0", " ")
    assert exported(report, "tag_recaptures").recaptured.sum() == (3 if supplied else 1)
    assert ("leave out two recaptures from the IUU fishery" in text) != supplied
    assert "Among three double-tagged recaptures" in text
    assert "no recaptures in" not in report.warnings

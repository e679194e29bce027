"""An invented extract in the Secretariat's layout, small enough to work by hand."""

import io

import pandas as pd
import pytest

from examples.rds import write_rds
from stock_annex.annexes import data, exported, stepped, written
from support import shared
from wgfsa import stock_annex
from wgfsa.errors import InputError
from wgfsa.paper import read_inputs

# Sets 1 and 3 are in N70, 2 and 4 in S70, 5 in the Amundsen Sea, and 6 and 7 at South Georgia.
TABLES = {
    "C2": """c2_id,obs_haul_id,vessel_name,season_ccamlr,asd_code,latitude_set_start,longitude_set_start,quarantined_yn
1,11,Alba,2020,881,-65,-175,N
2,12,Alba,2020,881,-71,179,N
3,13,Bora,2021,881,-65,-175,N
4,14,Bora,2021,881,-71,179,N
5,15,Bora,2021,882,-71,-120,N
6,16,Alba,2020,483,-54,-38,N
7,17,Alba,2021,483,-54,-38,N
8,18,Alba,2020,881,-65,-175,Y""",
    "C2_CATCH": """c2_id,taxon_code,greenweight_caught_kg,individualcount_caught
1,TOA,1000,40
2,TOA,1000,40
3,TOA,1000,30
3,TOA,1000,20
3,TOP,300,10
4,TOA,3000,200
5,TOA,5000,100
6,TOP,600,60
7,TOP,700,70
8,TOA,500,10""",
    "OBS_HAUL": "obs_haul_id,season_ccamlr,asd_code\n13,2021,881\n19,2021,881\n20,2021,483",
    "OBS_HAUL_BIOLOGY": """obs_haul_id,taxon_code,length_total_cm,greenweight_kg
13,TOA,100,10
13,TOA,150,40
14,TOA,100,10
15,TOA,100,10
17,TOP,80,5
19,TOA,100,10
20,TOP,90,7""",
    "OBS_HAUL_TAG_RELEASE": "obs_haul_tag_release_id,obs_haul_id,taxon_code,length_total_cm\n"
    + "".join(f"{n},11,TOA,100\n" for n in range(1, 13))
    + "13,12,TOA,100\n14,18,TOA,100\n15,15,TOA,100\n16,11,TOP,100\n17,16,TOP,80\n18,11,TOA,100",
    "OBS_HAUL_TAG_RECAPTURE": "obs_haul_tag_recapture_id,obs_haul_id,taxon_code,length_total_cm\n"
    + "".join(f"{n},13,TOA,105\n" for n in range(1, 15))
    + "15,15,TOA,105\n16,17,TOP,85\n17,14,TOA,105",
}
NO_TAG = "NA|NA|NA|NA"
LINK = {
    "season_ccamlr_release": 2020,
    "season_ccamlr_recapture": 2021,
    "taxon_code_release": "TOA",
    "taxon_code_recapture": "TOA",
    "quarantined_release_yn": "N",
    "quarantined_recapture_yn": "N",
    "taglink_ambiguity_code": 1,
    "taglink_mismatch_yn": "N",
    "taglink_score": 8,
    "taglink_tagcount": 2,
    **{f"tag_code_{n}_{end}": "A|1|T-bar|red" for n in "12" for end in ("release", "recapture")},
}
ONE_TAG = {"tag_code_2_recapture": NO_TAG, "taglink_tagcount": 1}
TOP = {"taxon_code_release": "TOP", "taxon_code_recapture": "TOP"}
# A recapture, a release, what is unusual, and the link's fate under each of the two rules.
LINKS = [
    (1, 1, {}, "kept", "kept"),
    (2, 2, {**ONE_TAG, "taglink_score": 3, "taglink_ambiguity_code": 5}, "kept", "kept"),
    (3, 3, {"taglink_score": 4}, "kept", "low_score"),
    (4, 4, {"quarantined_release_yn": "Y"}, "quarantined", "quarantined"),
    (5, 5, {"tag_code_1_release": "WC|9|MiniPAT|grey"}, "satellite", "kept"),
    (6, 6, {"taglink_mismatch_yn": "Y"}, "mismatch", "kept"),
    (7, 7, {"taglink_ambiguity_code": 2}, "kept", "kept"),
    (7, 8, {"taglink_ambiguity_code": 2}, "duplicate", "duplicate"),
    (8, 9, {"taglink_ambiguity_code": 3}, "ambiguous", "kept"),
    (8, 13, {"taglink_ambiguity_code": 3}, "ambiguous", "duplicate"),
    (9, 10, {"taglink_ambiguity_code": 4}, "mismatch", "kept"),
    (10, 10, {"taglink_ambiguity_code": 4, "taglink_mismatch_yn": "Y"}, "duplicate", "kept"),
    (11, 14, {}, "quarantined", "quarantined"),
    (12, 15, {}, "release_outside", "release_outside"),
    (13, 16, {"taxon_code_release": "TOP"}, "release_other_taxa", "release_other_taxa"),
    (15, 11, {}, "outside", "outside"),
    (16, 17, TOP, "other_taxa", "other_taxa"),
    (17, 12, {}, "kept", "kept"),
]


def links():
    ids = ("obs_haul_tag_recapture_id", "obs_haul_tag_release_id")
    return pd.DataFrame([LINK | dict(zip(ids, row, strict=False)) | row[2] for row in LINKS])


@pytest.fixture(scope="module")
def extract(tmp_path_factory):
    tables = {name: pd.read_csv(io.StringIO(text)) for name, text in TABLES.items()}
    path = tmp_path_factory.mktemp("extract") / "extract.Rds"
    write_rds(path, tables | {"OBS_HAUL_TAG_LINK": links()})
    return f'extract: "{path.as_posix()}"\n'


def fates(found, key="tag_recaptures"):
    return {fate: n for fate, n in found.accounts[key].items() if n}


@pytest.mark.parametrize(("rule", "at", "unreliable"), [("secretariat", 3, 4), ("first", 4, 1)])
def test_each_rule_gives_every_link_the_fate_worked_by_hand(
    tmp_path, extract, rule, at, unreliable
):
    found, _ = data(tmp_path, f"{extract}tag_links: {rule}\n")
    assert fates(found) == pd.Series([row[at] for row in LINKS]).value_counts().to_dict()
    # Recapture 14 has no candidate, and 15 and 16 are not the stock's.
    assert found.links == {"recaptures": 15, "no_candidate": 1, "unreliable": unreliable}
    assert fates(found, "tag_releases").get("satellite", 0) == (rule == "secretariat")
    assert sorted(found.tag_recaptures.tags_recaptured)[:2] == [1, 2]
    assert set(found.tag_recaptures.tags_released) == {2}


def test_a_rule_can_be_changed_and_the_links_can_be_a_file_of_their_own(tmp_path, extract):
    changed, _ = data(tmp_path, extract + "tag_links: {rule: first, least_score: 4}\n")
    assert "low_score" not in fates(changed)
    beside, _ = data(tmp_path, extract, tag_recaptures=links())
    assert fates(beside)["kept"] == 5
    alone, _ = data(tmp_path, tag_recaptures=links())
    # With no positions, nothing shows that recapture 15 was made in the Amundsen Sea.
    assert alone.links == {"recaptures": 15, "unreliable": 3}
    with pytest.raises(InputError, match="mismatch"):
        data(tmp_path, tag_recaptures=links().drop(columns="taglink_mismatch_yn"))


def test_the_paper_accounts_for_links_and_movement_and_names_no_vessel(tmp_path, extract):
    report = written(tmp_path, extract + "draws: 20\n")
    assert report.result("tag_detection").detection[0] == pytest.approx(10 / 15)
    moved = report.result("tag_movement").set_index(["from_area", "to_area"]).recaptured
    assert moved.to_dict() == {
        ("N70", "N70"): 4, ("N70", "S70"): 1, ("N70", "Outside"): 1, ("Outside", "N70"): 1,
    }  # fmt: skip
    assert exported(report, "tag_recaptures").recaptured.sum() == 5
    # The fish scanned in 2020/21 are those that were counted, whatever the samples weigh.
    assert exported(report, "scanned").query("season == 2021").scanned.sum() == pytest.approx(250)
    assert exported(report, "catches").catch_t.sum() == pytest.approx(7.5)
    assert "Of its 18 candidate links, 5 were kept" in report.text
    # Of 15 recaptures, one had no candidate, four had none to believe, and five were kept.
    assert "The other causes took out five recaptures" in report.text
    assert "Alba" not in report.text
    assert "[no_vessel_rates]" in report.warnings
    assert "[detection_too_high]" in report.warnings
    assert "[sets_outside]" not in report.warnings


def test_a_haul_with_no_set_takes_its_season_and_subarea_from_the_observer_s_table(
    tmp_path, extract
):
    found, _ = data(tmp_path, extract)
    assert fates(found, "length_weight") == {"kept": 4, "other_taxa": 2, "outside": 1}
    # A length needs its management area too.
    assert fates(found, "lengths")["no_set"] == 1


@pytest.mark.parametrize("where", ["region: Subarea 48.3", "subareas: 48.3"])
def test_south_georgia_comes_out_of_the_same_extract(tmp_path, extract, where):
    found, _ = data(tmp_path, f"{extract}species: Patagonian toothfish\n{where}\n")
    assert found.removals.rows.catch_t.tolist() == [0.6, 0.7]
    assert found.lengths.length_cm.tolist() == [80, 90]
    assert fates(found, "tag_releases")["outside"] == 1
    assert found.tag_recaptures.length_cm.tolist() == [85]


def test_an_extract_of_several_subareas_is_not_pooled_unasked(tmp_path, extract):
    with pytest.raises(InputError, match="covers subareas 483, 881 and 882"):
        data(tmp_path, f"{extract}species: Patagonian toothfish\n")


def test_the_secretariat_s_overlaps_and_rates_for_881a_in_2017():
    """The README of CCAMLR-Science/CCAMLRTOOLS prints these for its demonstration extract."""
    given, found = read_inputs(
        stock_annex.Parameters,
        season=2017,
        draws=2,
        vessel_names=True,
        extract=str(shared("data/extract_examples/demo_data.rda")),
        boundaries=str(shared("data/boundaries/CCAMLR_SSRU.json")),
    )
    catch = stock_annex.total_removals(found.removals, given)
    weight = stock_annex.fit_length_weight(found.length_weight, given)
    ages = stock_annex.estimate_ages(found.lengths, found.age_length, catch, weight, given)
    rows = stock_annex.check_tagging(found, ages, given).by_vessel
    rows = rows.query("season == 2017 and area == '881A'")
    assert rows.vessel.tolist() == [f"vessel_{n}" for n in range(1, 6)]
    assert rows.overlap.tolist() == pytest.approx([69.34, 77.06, 65.68, 65.35, 42.76], abs=0.005)
    assert rows.tags_per_tonne.tolist() == pytest.approx([4.1, 3.2, 1.6, 1.1, 1.1], abs=0.05)


def test_fish_that_were_tagged_were_also_scanned(tmp_path, extract):
    def scanned(keys):
        annex = stepped(tmp_path, extract + keys + "draws: 20\n")
        return annex.summary.for_assessment["scanned"].query("season == 2020").scanned.sum()

    # Releases 1 to 13 and 18 are the stock's, and the fifth had a satellite tag.
    assert scanned("") - scanned("releases_scanned: false\n") == pytest.approx(13)

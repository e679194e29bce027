"""The small inputs of ../shared/cases, each with the result that its EXPECT.md gives."""

import json
import re

import pytest

from stock_annex.steps import Annex
from support import draft, shared
from wgfsa.errors import InputError
from wgfsa.paper.assembly.citations import source_papers
from wgfsa.runs.jobs import plan


def file_of(case):
    return shared(f"cases/{case}/p.yaml")


def reading_as(case, key, name, **how):
    """The change that gives an input the keys `how`."""
    return f"{key}={json.dumps({'file': (file_of(case).parent / name).as_posix(), **how})}"


def steps(case, *changes):
    return Annex.from_file(file_of(case), *changes)


def read(case, *changes):
    return steps(case, *changes).data


def paper(case, *changes):
    return draft(file_of(case), *changes)


def body(report):
    """The abstract and sections, without the references and appendices."""
    return report.text.replace("\u00a0", " ").rpartition(" References")[0]


# Each estimate is a parameter of females, unless `sex` says otherwise, and its printed digits.
ESTIMATES = {
    "age-99-code": (
        ("age_length", "ages.csv", {"missing": {"age": [99]}}),
        {"m_chapman_robson": "0.550", "m_hoenig": "0.527"},
        {"linf": 55},
    ),
    "age-in-months": (None, {"m_chapman_robson": "0.550"}, {"linf": 55}),
    "count-column-ignored": (
        None,
        {"m_chapman_robson": "0.749", "a50": "3.007", "ato95": "1.454"},
        {"linf": 872, "a50": 800},
    ),
    "minus-nine": (("age_length", "ages.csv", {"missing": [-9]}), {}, {"linf": 19}),
    "mixed-mm-and-cm": (
        ("length_weight", "fish.csv", {"where": {"length_code": "cm"}}),
        {"b": "3"},
        {"b": 20},
    ),
    "no-sex-column": (None, {}, {"linf": 19}),
    "other-taxon-row-blocks": (None, {}, {"linf": 19}),
}


@pytest.mark.parametrize("case", ESTIMATES)
def test_each_case_gives_its_estimates(case):
    how, printed, fish = ESTIMATES[case]
    changes = [reading_as(case, *how[:2], **how[2])] if how else []
    found = steps(case, *changes).summary.estimates.set_index("parameter")
    assert {name: found.n[name] for name in fish} == fish
    for name, text in printed.items():
        assert f"{found.estimate[name]:.{len(text.partition('.')[2])}f}" == text


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ("minus-nine", r"(?s)-9.*missing"),
        ("sex-codes", r"(?s)'1' is not known.*codes"),
        ("species-column-ignored", "grey snapper, red grouper.*'taxon: grey snapper'"),
    ],
)
def test_without_its_key_a_case_is_refused_with_the_cause_and_the_key(case, message):
    with pytest.raises(InputError, match=message):
        read(case)


@pytest.mark.parametrize(
    ("case", "statement", "advice"),
    [
        ("age-99-code", "two fish have an age of 99 years", "missing: {age: [99]}"),
        ("boundaries-whole-layer", "two areas, and not only B", "where: {area: [B]}"),
        ("mixed-mm-and-cm", "44% have an impossible weight", "'units'"),
        ("no-species-key", "name the species as grey snapper", "Correct 'species'"),
    ],
)
def test_a_doubt_is_raised_by_the_check_and_printed_in_the_paper(case, statement, advice):
    assert any(statement in w and advice in w for w in plan(file_of(case)).warnings)
    assert statement in body(paper(case)).rpartition("Notes on the data")[2]


@pytest.mark.parametrize(
    ("case", "parameter", "reason", "topic"),
    [
        ("dome-maturity", "l50", "negative length", "maturity at length"),
        ("mixed-mm-and-cm", "b", "too far from 3", "the length-weight relationship"),
        ("mortality-from-means", "m_chapman_robson", "do not clearly fall", "mortality"),
    ],
)
def test_an_impossible_estimate_is_null_with_a_reason(case, parameter, reason, topic):
    report = paper(case)
    row = report.result("parameters").set_index("parameter").loc[[parameter]]
    assert row.estimate.isna().all()
    assert reason in row.note.item()
    assert reason in report.text
    assert f"no usable estimate of {topic}" in report.text
    assert not re.search(f"New estimates are given for [^.]*{topic}", report.text)


def test_age_0_is_said_to_join_age_1():
    report = paper("age-0-joined-to-age-1")
    assert report.result("age_samples").age_0.item() == pytest.approx(0.6)
    assert "Age 1 includes the fish of age 0" in report.text
    assert "[age_0_joined]" in report.warnings


def test_ages_in_months_give_a_growth_rate_in_years():
    found = steps("age-in-months").summary.estimates
    assert found.set_index("parameter").estimate["k"] == pytest.approx(0.29, abs=0.005)


def test_units_in_headers_are_converted():
    annex = steps("header-unit-unread")
    linf = annex.summary.estimates.set_index("parameter").estimate["linf"]
    assert linf == pytest.approx(48.7, abs=0.05)
    assert annex.catch.by_fishery.catch_t.tolist() == pytest.approx([12_500, 14_100])


def test_a_series_of_catches_needs_no_fishery():
    rows = read("catch-series-no-fishery").removals.rows
    assert (rows.catch_t.tolist(), rows.fishery.nunique()) == ([410, 395], 1)


def test_polygons_are_chosen_and_ccamlr_s_shapefile_is_read():
    case = "boundaries-whole-layer"
    change = reading_as(case, "boundaries", "areas.geojson", where={"area": "B"})
    assert read(case, change).removals.rows.catch_t.sum() == 30
    for shape in read("ccamlr-epsg6932-shapefile").boundaries.values():
        assert -90 < shape.bounds[1] < shape.bounds[3] < -45


def test_raised_counts_give_their_proportions():
    found = steps("fractional-counts").ages.length_frequencies.proportion
    assert found.tolist() == pytest.approx([0.368, 0.184, 0.448], abs=5e-4)


def test_an_empty_tow_is_skipped():
    found = read("zero-row-for-empty-tow")
    assert (found.lengths.fish.sum(), found.lengths.set_id.nunique()) == (16, 2)
    assert found.accounts["lengths"]["no_fish"] == 1


def test_rows_are_chosen_by_a_column_that_is_not_ours():
    how = {"where": {"fate": "Tagged and released"}}
    report = paper("no-row-filter", reading_as("no-row-filter", "tag_releases", "fish.csv", **how))
    assert "two fish were tagged" in report.text


def test_codes_for_sex_are_mapped():
    codes = {"sex": {"1": "male", "2": "female", "3": "unknown", "Not observed": "unknown"}}
    report = paper("sex-codes", reading_as("sex-codes", "length_weight", "fish.csv", codes=codes))
    assert "three males and three females, leaving out two fish of unknown sex" in report.text
    found = report.result("parameters").query("parameter == 'b'").estimate
    assert found.tolist() == pytest.approx([3, 3], abs=0.05)


def test_one_of_two_species_is_chosen_by_name():
    changes = ("taxon=grey snapper", "growth_fit.errors=constant_variance")
    found = steps("species-column-ignored", *changes).summary.estimates.set_index("parameter")
    assert found.n["linf"] == 55
    assert found.estimate["linf"] == pytest.approx(48.9, abs=0.05)
    assert found.estimate["b"] == pytest.approx(3, abs=0.005)


@pytest.mark.parametrize(
    ("case", "key", "fish"),
    [
        ("chron-dates", "length_weight", 4),
        ("slow-r-file", "lengths", 25_000),
        ("stacked-record-types", "age_length", 2),
    ],
)
def test_an_awkward_file_gives_its_fish(case, key, fish):
    assert len(getattr(read(case), key)) == fish


def test_keys_left_at_their_defaults_are_flagged_and_not_credited():
    report = paper("partial-biology-miscredited")
    assert not re.search(r"5\.25|7\.68|0\.101", body(report))
    assert "The value of a50 is from Example (2021). No value has been adopted for ato95" in body(
        report
    )
    assert "biology.female.cv, biology.male.ato95" in report.warnings
    found = report.result("adopted").query("sex == 'male'").set_index("parameter").value
    assert found.index[found.isna()].tolist() == ["cv", "ato95"]


def test_another_species_has_no_toothfish_text():
    text = body(paper("toothfish-text-in-other-annex"))
    assert not re.search(r"(?i)toothfish|Ross Sea|CCAMLR|\btag|164\.06|180\.49", text)


def test_the_annex_s_own_weights_raise_the_catch():
    report = paper("toothfish-weights-raise-numbers")
    # The catch is given to four figures, and the fish's weights scatter by 1%.
    assert report.result("scanned").scanned.sum() == pytest.approx(10_000, abs=5)
    assert "by the length-weight relationship estimated above" in report.text


def test_citations_keep_their_capitals_and_agree():
    assert "for D. eleginoides" in paper("citation-slips").text.replace("\u00a0", " ")
    volumes = [entry["volume"] for entry in source_papers() if "hoenig" in entry["id"]]
    assert set(volumes) == {"81"}

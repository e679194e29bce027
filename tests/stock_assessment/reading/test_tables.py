import re
import subprocess
import sys

import pandas as pd
import pytest
from assessing import prepared, same_arrays, small, small_tables

from support import EXAMPLES, draft
from wgfsa.errors import InputError

TABLES = {name[:-4]: table for name, table in small_tables().items()}


def changed(name, column, value, row=0):
    table = TABLES[name].astype(object)
    table.loc[row, column] = value
    return {name: table}


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (
            changed("catches", "season", 2002),
            "catches.csv, row 3, season: row 2 has the same season and fishery",
        ),
        (
            changed("ages", "proportion", 0.5),
            "ages.csv, row 2, proportion: those of Line in 2003 add up to 1.5",
        ),
        (
            changed("ages", "sample_size", 7),
            "ages.csv, row 2, sample_size: the rows of this fishery and season disagree",
        ),
        (
            changed("ages", "sex", "male"),
            "ages.csv, row 2, sex: the rows of this fishery and season disagree",
        ),
        (changed("ages", "fishery", "Lime"), "'Lime' has no catch or survey. Did you mean 'Line'?"),
        (
            changed("releases", "length_cm", 250),
            "releases.csv, row 2, length_cm: 250 is outside the length classes",
        ),
        (
            changed("recaptures", "season", 2000),
            "recaptures.csv, row 2, season: this is before the release",
        ),
        (
            changed("recaptures", "recaptured", 700),
            "fish of 2001 were recaptured, but 600 were released",
        ),
        (
            {"scanned": TABLES["scanned"].query("season != 2005")},
            "in this length class in 2005, but 0 were scanned",
        ),
        ({"catches": TABLES["catches"].head(0)}, "catches.csv has no rows"),
    ],
)
def test_a_fault_in_a_table_is_named(tmp_path, tables, message):
    with pytest.raises(InputError, match=re.escape(message)):
        prepared(small(tmp_path, **tables))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("catches=null", "neither 'catches' nor 'casal2'"),
        ("scanned=null", "recaptures need"),
        ("first_season=2003", "this is before 'first_season'"),
        ("season=1990", "starts in 2001, after 'season'"),
        ("fisheries={Lime: {}}", "no table names 'Lime'"),
        ("fisheries.Line.selectivity_of=Survey", "form a cycle"),
        ("fisheries=null", "'Survey' has no proportions at age"),
        ("estimates.Line_mod=3", "Did you mean 'Line_mode'?"),
        ("estimates.Line_mode=99", "99 is outside its bounds"),
        ("estimates.b0={prior: lognormal}", "needs 'mean' and 'cv'"),
        ("estimates.steepness={lower: 0.1}", "must be above 0.2 and at most 1"),
        ("estimates={Line_left: {same_as: Line_left}}", "has a 'same_as' of its own"),
        ("year_classes.first=1990", "the model's first year class is 2000"),
        ("projection.catch_split={Line: 0.5}", "adds up to 0.5"),
        ("projection.catch_split={Net: 1}", "no fishery is 'Net'"),
        ("profiles=bo", "the model has no parameter 'bo'"),
        ("retrospective=12", "only 12 seasons"),
        (
            "sensitivities={name: A}",
            "give 'set', 'natural_mortality', 'steepness' or 'extra_removals'",
        ),
        (
            "sensitivities={name: A, extra_removals: {catch_t: {1990: 5}}}",
            "no extra removals within",
        ),
        ("sensitivities={name: A, extra_removals: {report: nowhere}}", "nowhere is not a report"),
        ("biology.male.a=1.2e-5", "biology.male.a"),
    ],
)
def test_a_fault_in_the_settings_is_named(file, change, message):
    with pytest.raises(InputError, match=re.escape(message)):
        prepared(file, change)


def test_later_rows_are_left_out_and_short_data_are_warned_of(tmp_path):
    early = prepared(small(tmp_path), "season=2011")
    assert (
        early.data.left_out["catches"],
        early.data.left_out["scanned"],
        early.reading.warnings,
    ) == (1, 3, [])
    late = prepared(
        small(tmp_path, recaptures=TABLES["recaptures"].query("season < 2012")), "season=2013"
    )
    assert late.data.model.seasons[-1] == 2012
    assert re.search(
        "stop in 2011/12, short of 2012/13.*The recaptures stop in 2010/11",
        " ".join(late.reading.warnings),
    )


def test_fisheries_without_ages_borrow_a_selectivity(tmp_path):
    others = pd.DataFrame(
        {"season": 2012, "fishery": ["S70", "IUU", "Research"], "catch_t": [10, 30, 1]}
    )
    ages = pd.concat([TABLES["ages"], TABLES["ages"].assign(fishery="s70")])
    inputs = prepared(small(tmp_path, catches=pd.concat([TABLES["catches"], others]), ages=ages))
    model = inputs.data.model
    assert dict(zip(model.fisheries, model.selectivity_of, strict=True)) == {
        "Survey": "Line",
        "IUU": "S70",
        "Line": "Line",
        "Research": "Line",
        "S70": "S70",
    }
    assert [warning[:22] for warning in inputs.reading.warnings] == [
        "Research has no ages, ",
        "Year classes are estim",
    ]
    assert inputs.data.catch_split == pytest.approx(
        {"Line": 400 / 411, "Research": 1 / 411, "S70": 10 / 411}
    )


def test_recaptures_outside_the_window_are_not_fitted(tmp_path):
    extra = pd.DataFrame(
        {"release_season": 2001, "season": [2001, 2010], "length_cm": 100, "recaptured": 2.5}
    )
    model = prepared(
        small(tmp_path, recaptures=pd.concat([TABLES["recaptures"], extra]))
    ).data.model
    assert model.arrays.recaptured.observed.sum() == TABLES["recaptures"].recaptured.sum()
    assert model.arrays.tags.removed.sum() == TABLES["recaptures"].recaptured.sum() + 2.5


def test_checking_the_example_loads_neither_jax_nor_matplotlib():
    script = (
        "import sys, pathlib, wgfsa.stock_assessment.reading.casal2.convert; from wgfsa.runs.jobs import plan;"
        "job = plan(pathlib.Path(sys.argv[1]));"
        "print(list(job.warnings), {'jax', 'blackjax', 'matplotlib'} & set(sys.modules))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, EXAMPLES / "stock_assessment" / "2021.yaml"],
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    assert done.stdout.strip() == "[] set()"


def test_age_0_is_left_out_and_said_so(tmp_path):
    ages = "season,age,proportion,sample_size\n2012,0,0.6,100\n2012,1,0.2,100\n2012,2,0.1,100\n2012,2.5,0.1,100\n2011,0,0,0\n"
    inputs = prepared(small(tmp_path, ages=ages))
    table = inputs.data.specification.tables["proportions_at_age"]
    assert table[["age", "proportion", "sample_size"]].to_numpy().tolist() == [
        [1, 0.5, 40],
        [2, 0.5, 40],
    ]
    assert "age 0, up to 60% of a sample from Line, were left out" in " ".join(
        inputs.reading.warnings
    )


def test_one_fishery_needs_no_name_and_unused_rows_stop_nothing(tmp_path):
    plain = prepared(small(tmp_path)).data.model
    later = pd.DataFrame({"season": [2013], "catch_t": ["pending"]})
    empty = pd.DataFrame({"season": [2012], "length_cm": [0], "scanned": [0]})
    tables = {
        "catches": pd.concat([TABLES["catches"].drop(columns="fishery"), later]),
        "scanned": pd.concat([TABLES["scanned"], empty]),
    }
    assert same_arrays(prepared(small(tmp_path, **tables)).data.model.arrays, plain.arrays)


def test_several_species_are_refused(tmp_path):
    releases = pd.concat(TABLES["releases"].assign(Species=name) for name in ("TOA", "SRX"))
    with pytest.raises(InputError, match=r"rows for 2 species \(SRX, TOA\).*where: "):
        prepared(small(tmp_path, releases=releases))
    chosen = f"tag_releases={{file: {tmp_path.as_posix()}/releases.csv, where: {{taxon: TOA}}}}"
    assert prepared(tmp_path / "2012.yaml", chosen).data.model.arrays.tags.released.sum() == 7200


def test_ages_in_months(tmp_path):
    plain = prepared(small(tmp_path)).data.model
    months = (
        TABLES["ages"].assign(age=12 * TABLES["ages"].age + 6).rename(columns={"age": "age_months"})
    )
    assert same_arrays(prepared(small(tmp_path, ages=months)).data.model.arrays, plain.arrays)


@pytest.mark.parametrize(
    ("tables", "change", "name"),
    [
        ({"catches": TABLES["catches"].assign(species="Grey snapper")}, "fit=none", "other_species"),
        ({"catches": TABLES["catches"].assign(taxon="TOA"), "scanned": TABLES["scanned"].assign(taxon="TOP")}, "fit=none", "species_pooled"),
        (changed("catches", "catch_t", 9999), "fit=none", "outlier"),
        (changed("catches", "catch_t", 400_000), "fit=none", "outlier"),
        (changed("survey", "index", 999), "fit=none", "outlier"),
        (changed("ages", "age", 99, row=8), "fit=none", "age_outlier"),
        ({"ages": TABLES["ages"].assign(age=12 * TABLES["ages"].age)}, "fit=none", "ages_beyond_model"),
        ({"ages": TABLES["ages"].drop(columns="fishery")}, "fit=none", "ages_of_catch"),
        ({}, "conventions=casal2", "no_tag_loss"),
        ({}, "biology.male.b=1.3", "unlikely_biology"),
        ({}, "biology.male.a50=99", "unlikely_biology"),
    ],
)  # fmt: skip
def test_unlikely_values_are_doubted(tmp_path, tables, change, name):
    assert f"[{name}]" in " ".join(prepared(small(tmp_path, **tables), change).reading.warnings)


def test_another_species_is_told_where_it_has_toothfish_values(tmp_path):
    untagged = [f"{key}=null" for key in ("tag_releases", "tag_recaptures", "scanned")]
    file = small(tmp_path, "species: grey snapper\nfit: none\nbiology: {male: {linf: 150}}")
    text = draft(file, *untagged).text
    assert "taken from Ross Sea toothfish" in text.partition("Introduction")[0]
    assert re.search(r"\(cm\) 150\s+180.49†", text)
    assert "The value for steepness is that of Ross Sea toothfish" in text
    assert "levels are CCAMLR" in text and "CCAMLR sets" not in text
    assert not re.search(r"\btag|recapture", text.rpartition("References")[0], re.IGNORECASE)
    assert "tagging" not in text


def test_only_the_toothfish_values_that_are_used_are_owned_up_to(tmp_path):
    assert prepared(small(tmp_path)).data.borrowed.keys == ()
    file = small(tmp_path, "species: Patagonian toothfish")
    keys = set(prepared(file).data.borrowed.keys)
    assert {"biology.sigma_r", "biology.steepness", "tagging.detection"} <= keys
    fewer = prepared(file, "catch_limit=false", "estimates.steepness=0.8").data
    assert keys - set(fewer.borrowed.keys) == {"biology.sigma_r", "biology.steepness"}
    assert fewer.catch_split == {}

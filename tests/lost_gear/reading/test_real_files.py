"""Sets as agencies and programs save them."""

import pytest

from support import draft, run, shared, write
from wgfsa.errors import InputError
from wgfsa.runs.jobs import plan

HALIBUT = """
analysis: lost_gear
season: {season}
season_start: 1 January
species: Pacific halibut
grooming: none
draws: 200
sets:
  file: '{file}'
  columns: {{set_id: Stlkey, ssru: IPHC Charter Region, latitude: BeginLat, longitude: BeginLon, depth_m: AvgDepth (fm)}}
  computed:
    hooks_set: "[No. skates set] * [Avg no. hook/skate]"
    hooks_lost: "([No. skates set] - [No. skates hauled]) * [Avg no. hook/skate]"
    catch_kg: "[O32 Pacific halibut weight{unit}] + [U32 Pacific halibut weight{unit}]"
  units: {{catch_kg: lb}}
"""


@pytest.mark.parametrize(
    ("name", "season", "unit", "sets", "rate"),
    [
        pytest.param(
            "Set and Pacific halibut data.rds",
            2025,
            " (net lb)",
            4842,
            0.0031,
            marks=pytest.mark.long,
        ),
        ("set-and-halibut-data-2021.csv", 2021, "", 232, None),
    ],
)
def test_the_halibut_survey_unedited(tmp_path, name, season, unit, sets, rate):
    text = HALIBUT.format(file=shared(f"data/longline_sets/{name}"), season=season, unit=unit)
    report = run(write(tmp_path, {"p.yaml": text}), tmp_path / "out")
    totals = report.result("grooming").sum()
    assert totals.sets_before == sets
    if rate:
        assert totals.hooks_lost / totals.hooks_after == pytest.approx(rate, abs=1e-4)
    else:
        assert report.result("accounting").sets.sum() == sets and totals.hooks_lost > 0
    assert len(list((report.folder / "figures").glob("*-maps.svg"))) == 1
    assert not {"SSRU", "toothfish", "Ross"} & set(report.text.rpartition("References")[0].split())


def base_case(report):
    losses = report.result("losses").query("scenario == 'base'").set_index("quantity")
    return list(losses.estimate[["hooks", "tonnes"]])


def test_a_bad_soak_time_does_not_stop_the_paper():
    file = shared("cases/optional-column-blocks/p.yaml")
    report = draft(file)
    assert base_case(report) == pytest.approx([200, 0.1])
    assert "-600 (read as -10 hours)" in report.warnings
    assert plan(file, ["sets.ignore=Soak time (min.)"]).warnings == []


def test_soak_times_as_a_clock_shows_them():
    job = plan(shared("cases/soak-as-clock/p.yaml"))
    soaks = job.parameters.read(job.reading).sets.soak_hours
    assert soaks.to_numpy() == pytest.approx(4.82, abs=0.005)


def test_a_range_below_the_reported_loss_is_called_one_for_the_expected_loss():
    report = draft(shared("cases/range-below-reported-loss/p.yaml"))
    assert "killed an estimated 0.10 (0.00–0.20) tonnes" in report.text
    assert "In 2024 the base case’s range reaches below the loss that vessels" in report.text


def saved(tmp_path, name, more=""):
    text = f"analysis: lost_gear\nseason: 2025\nsets: {{file: '{shared(f'cases/saved/{name}')}'{more}}}"
    job = plan(write(tmp_path, {"p.yaml": text}))
    return job.parameters.read(job.reading).sets, job.warnings


@pytest.fixture(scope="module")
def plain_losses(tmp_path_factory):
    sets, _ = saved(tmp_path_factory.mktemp("plain"), "sets.csv")
    return sorted(sets.hooks_lost.fillna(-1))


@pytest.mark.parametrize(
    "name",
    [
        "r_plain.Rds", "r_int64_lost.Rds", "r_int64_id.Rds", "r_posixlt.Rds", "r_addNA_unused_col.Rds",
        "r_dateInf_unused.Rds", "r_matrixcol_unused.Rds", "r_rawcol_unused.Rds", "r_posix9999_unused.Rds",
        "r_unnamed_list.Rds", "x_hidden.xlsx", "x_merged_ssru.xlsx", "x_merged_vessel.xlsx",
        "x_duration.xlsx", "p_dur.parquet", "p_index.parquet", "p_f32.parquet", "p_bigid.parquet",
    ],
)  # fmt: skip
def test_a_saved_table_gives_the_losses_of_the_plain_one(tmp_path, name, plain_losses):
    sets, _ = saved(tmp_path, name)
    assert sorted(sets.hooks_lost.fillna(-1)) == plain_losses


@pytest.mark.parametrize(
    ("name", "column", "values"),
    [
        ("r_difftime_mins.Rds", "soak_hours", [0.5, 2, 3, 4]),
        ("r_difftime_days.Rds", "soak_hours", [25, 26, 30, 48]),
        ("p_dur.parquet", "soak_hours", [3] * 4),
        ("p_dec.parquet", "hooks_lost", [-1, 120, 200, 300]),
    ],
)
def test_a_saved_columns_values(tmp_path, name, column, values):
    assert sorted(saved(tmp_path, name)[0][column].fillna(-1)) == pytest.approx(values)


def test_a_moment_with_no_zone_near_the_start_of_a_season(tmp_path):
    _, warnings = saved(tmp_path, "r_posix_nz_default.Rds")
    assert any("time_zone: Pacific/Auckland" in warning for warning in warnings)
    sets, warnings = saved(tmp_path, "r_posix_nz_default.Rds", ", time_zone: Pacific/Auckland")
    assert set(sets.season) == {2025} and not warnings


@pytest.mark.parametrize("name", ["x_ref_dimA1.xlsx", "x_strict_ref.xlsx", "hand.ods"])
def test_an_error_cell_is_refused_with_its_row_and_column(tmp_path, name):
    with pytest.raises(InputError, match=r"row \d+, hooks_lost: the spreadsheet has #"):
        saved(tmp_path, name, ", constants: {ssru: A}" * (name == "hand.ods"))


def test_a_code_page_in_an_r_file(tmp_path):
    text = f"analysis: lost_gear\nseason: 2025\nvessel_names: true\nsets: {{file: '{shared('cases/saved/n_cp1252.Rds')}', constants: {{ssru: A}}}}"
    job = plan(write(tmp_path, {"p.yaml": text}))
    assert "Antártico" in set(job.parameters.read(job.reading).sets.vessel_label)

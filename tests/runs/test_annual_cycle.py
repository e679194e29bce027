"""From one season's paper to the next, by the commands in docs/annual-cycle.md."""

import json
import shutil

import nbformat
import pandas as pd
import pytest

from examples.simulate_lost_gear import season_of_sets
from support import EXAMPLES, Report, draft, html_text, run, undrawn, wgfsa, write
from wgfsa.errors import InputError
from wgfsa.inputs.reports import Stored
from wgfsa.paper.history.comparison import compare
from wgfsa.runs.jobs import outline, parameter_files, plan
from wgfsa.runs.new_season import new_season

pytestmark = pytest.mark.long

IUU = EXAMPLES / "iuu" / "2001.yaml"


def succeed(*arguments, cwd):
    done = wgfsa(*arguments, cwd=cwd)
    assert done.returncode == 0, done.stderr
    return done


@pytest.fixture(scope="module")
def rolled(tmp_path_factory):
    """The lost-gear example, rolled to 2012 with a new season's rows and one old row corrected."""
    project = tmp_path_factory.mktemp("cycle") / "project"
    succeed("init", project, cwd=project.parent)
    quick = ("--format", "html", "--set", "draws=200")
    succeed("run", "parameters/lost_gear/2011.yaml", *quick, cwd=project)
    said = succeed("new-season", "parameters/lost_gear/2011.yaml", "2012", cwd=project).stdout
    folder = project / "parameters" / "lost_gear"
    sets = pd.read_csv(folder / "simulated/sets.csv", comment="#")
    sets.loc[sets.query("season == 2009 and hooks_lost == 0").index[0], "hooks_lost"] = 2000
    added = season_of_sets(2012, 9_000_000, 0.6).drop(columns="truly_lost")
    text = (folder / "2012.yaml").read_text("utf-8").replace("# sets:", "sets:")
    write(folder, {"simulated/sets-2012.csv": pd.concat([sets, added]), "2012.yaml": text})
    done = succeed("run", "parameters/lost_gear/2012.yaml", *quick, cwd=project)
    return project, said, Report(project / "reports/lost_gear/2012", done.stderr)


def test_the_next_paper_reports_the_new_season_the_revision_and_its_cause(rolled):
    _, said, report = rolled
    assert "sets: parameters/lost_gear/simulated/sets.csv (ends with 2010/11)" in said.replace(
        "\\", "/"
    )
    assert "This one adds 2011/12" in report.text
    assert (
        "The data for 2008/09 have changed: in sets, values changed in column hooks_lost."
        in report.text
    )
    changes = report.result("changes")
    hooks = changes[changes.quantity == "Hooks lost, Lower bound"].set_index("season")
    assert hooks.status.to_dict() == {
        2008: "unchanged",
        2009: "revised",
        2010: "unchanged",
        2011: "unchanged",
        2012: "new season",
    }
    assert hooks.current[2009] - hooks.previous[2009] == pytest.approx(2000)
    # Only the CPUE floor, which all seasons share, reaches the others.
    elsewhere = (
        changes.query("status == 'revised' and season != 2009").dropna(subset="season").quantity
    )
    assert elsewhere.str.contains("CPUE").all()
    assert "The commentary, parameters/lost_gear/2011.md, is unchanged" in report.warnings.replace(
        "\\", "/"
    )


def test_no_figure_of_last_season_survives_as_current(rolled):
    project, _, report = rolled
    old, new = (
        json.loads((project / f"reports/lost_gear/{s}/manifest.json").read_text("utf-8"))
        for s in (2011, 2012)
    )
    assert "2010/11" not in new["title"] + new["abstract"]
    assert (
        f"In 2011/12, lost lines killed an estimated {new['values']['base_tonnes_range']}"
        in new["abstract"]
    )
    assert old["values"]["base_tonnes_range"] not in new["abstract"]
    assert f"averages {new['values']['average_cpue_adjusted_tonnes']} tonnes a" in report.text


def test_compare_says_the_same_on_the_terminal_and_as_a_page(rolled):
    project = rolled[0]
    said = succeed(
        "compare", "reports/lost_gear/2011", "reports/lost_gear/2012", cwd=project
    ).stdout
    page = html_text(
        (project / "reports/lost_gear/2012.changes-since-2011.html").read_text("utf-8")
    )
    for text in (" ".join(said.split()), page):
        assert "This one adds 2011/12" in text
        assert "values changed in column hooks_lost" in text
    assert wgfsa("compare", "reports/lost_gear/2011", "parameters", cwd=project).returncode == 2


def test_verify_works_after_a_move_and_names_a_changed_byte(rolled, tmp_path):
    moved = shutil.copytree(rolled[0], tmp_path / "moved")
    assert "is verified" in succeed("verify", moved / "reports/lost_gear/2012", cwd=tmp_path).stdout
    sets = moved / "parameters/lost_gear/simulated/sets.csv"
    sets.write_bytes(sets.read_bytes().replace(b"\n2008,", b"\n2009,", 1))
    done = wgfsa("verify", moved / "reports/lost_gear/2011", cwd=tmp_path)
    assert done.returncode == 1
    assert "the input parameters/lost_gear/simulated/sets.csv has changed" in done.stderr
    assert "losses: " in done.stderr


def test_verify_sees_results_that_were_edited_along_with_their_hash(tmp_path):
    report = run(IUU, tmp_path / "out", "draws=100")
    results, manifest = (
        json.loads(report.read(name)) for name in ("results.json", "manifest.json")
    )
    results["results"]["estimates"][0]["mean"] *= 1.0001
    write(
        report.folder,
        {
            "results.json": json.dumps(results),
            "manifest.json": json.dumps(manifest | {"outputs": {}}),
        },
    )
    done = wgfsa("verify", report.folder, cwd=tmp_path)
    assert done.returncode == 1
    assert "estimates: 1 of its values differ; the first is mean in record 1" in done.stderr


def test_new_season_overwrites_nothing(rolled):
    with pytest.raises(InputError, match=r"2012\.yaml exists, so nothing was written"):
        new_season(rolled[0] / "parameters/lost_gear/2011.yaml", "2011/12")


def test_another_seed_is_noise_and_another_assumption_is_a_revision(tmp_path):
    with undrawn():
        run(IUU, tmp_path / "first", "draws=3000")
    common = ("draws=3000", f"previous={tmp_path / 'first'}", "seed=2")
    noisy = draft(IUU, *common)
    assert set(noisy.result("changes").status) - {"unchanged"} == {"noise"}
    changed = run(
        IUU, tmp_path / "third", *common, "bird_rate_factors={6: 3}", formats="html,pdf,docx"
    )
    revised = changed.result("changes").query("status == 'revised'")
    assert set(zip(revised.quantity.str[:5], revised.season, strict=True)) == {("Birds", 2000)}
    assert "bird_rate_factors.6 0.5 3.0" in changed.text


def test_a_file_saved_again_is_told_from_one_that_changed(tmp_path):
    def stored(name, frame):
        job = plan(IUU, [f"incidents={write(tmp_path, {name: frame})}"])
        path = job.parameters.incidents.file
        item = {
            "key": "incidents",
            "sha256": job.reading.hashes[path],
            "rows": 10,
            "seasons": job.reading.fingerprints[path],
        }
        return Stored("iuu", 2001, False, {}, {"parameters": {}, "inputs": [item]})

    frame = pd.read_csv(IUU.parent / "published/incidents.csv")
    first = stored("a.csv", frame)
    assert [c.kind for c in compare(first, stored("b.csv", frame.iloc[::-1, ::-1])).inputs] == [
        "resaved"
    ]
    frame.loc[[1, 2], "area"] = [6, 1]
    assert [(c.season, c.columns) for c in compare(first, stored("c.csv", frame)).inputs] == [
        (2000, ())
    ]


def test_a_paper_of_ones_own_gets_everything(tmp_path):
    succeed("new-paper", "tag_returns", cwd=tmp_path)
    (file,) = parameter_files([tmp_path / "parameters"])
    season = outline(file).parameters.season
    succeed("run", file, cwd=tmp_path)
    succeed("new-season", file, season + 1, cwd=tmp_path)
    with (file.parent / "catches.csv").open("a", encoding="utf-8") as catches:
        catches.write(f"{season + 1},North,500\n")
    succeed("run", file.with_stem(str(season + 1)), cwd=tmp_path)
    report = Report(tmp_path / "reports/tag_returns" / str(season + 1))
    assert report.result("changes").status.tolist() == ["unchanged"] * 3 + ["new season"]
    assert "By Equation\u00a01, the catch" in report.text
    assert (
        "Webber, D.N." in report.pdf.pages[-1].extract_text() + report.pdf.pages[-2].extract_text()
    )
    succeed("verify", report.folder, cwd=tmp_path)
    assert (
        "Did you mean 'catches'" in wgfsa("check", file, "--set", "catchs=x", cwd=tmp_path).stderr
    )
    assert wgfsa("new-paper", "tag_returns", cwd=tmp_path).returncode == 2


def test_a_folder_runs_in_order_carries_on_past_a_failure_and_gets_an_index(tmp_path):
    succeed("new-paper", "own", cwd=tmp_path)
    (first,) = parameter_files([tmp_path / "parameters"])
    base = f"extends: {first.name}\n"
    files = {
        # Its name sorts before that of the paper it reads.
        "1.yaml": base
        + f"variant: a\nprevious: ../../reports/own/{first.stem}\ntitle: <b>Later</b>",
        "2.yaml": base + "variant: b\ncatches: 2.yaml",
        "3.yaml": base + f"variant: c\nprevious: ../../reports/own/{first.stem}-b",
    }
    write(first.parent, files)
    assert "can be checked once" in wgfsa("check", "parameters", cwd=tmp_path).stdout
    done = wgfsa("run", "parameters", "--jobs", "2", "--format", "html", cwd=tmp_path)
    assert done.returncode == 2
    assert "2 of 4 papers were not written" in done.stderr
    assert "3.yaml was not run" in done.stderr
    index = html_text((tmp_path / "reports/index.html").read_text("utf-8"))
    assert index.count("This paper totals the catch") == 2
    assert "<b>Later</b>" in index
    assert "1\u202f325" in index
    write(
        first.parent, {"2.yaml": base + f"variant: b\nprevious: ../../reports/own/{first.stem}-c"}
    )
    assert "in turn reads its own" in wgfsa("check", "parameters", cwd=tmp_path).stderr


def test_a_reviewers_notebook_can_be_run_and_rendered(tmp_path):
    from wgfsa.runs.review import review_copy

    succeed("new-paper", "own", cwd=tmp_path)
    (file,) = parameter_files([tmp_path / "parameters"])
    copy = review_copy(file)
    notebook = nbformat.read(copy, as_version=4)
    assert notebook.cells[1].source.startswith(f"parameter_file = 'parameters/own/{file.name}'")
    notebook.cells.insert(5, nbformat.v4.new_markdown_cell("A reviewer doubts @tbl:totals."))
    nbformat.write(notebook, copy)
    assert review_copy(file).read_bytes() == copy.read_bytes()
    succeed("run", file, "--notebook", copy, "--out", "edited", "--format", "html", cwd=tmp_path)
    shutil.copy(tmp_path / "edited/paper.ipynb", tmp_path / "saved.ipynb")
    succeed("render", "saved.ipynb", cwd=tmp_path)
    assert "A reviewer doubts Table\u00a01." in html_text(
        (tmp_path / "saved.html").read_text("utf-8")
    )
    assert (tmp_path / "saved.docx").exists()


@pytest.mark.parametrize(
    ("example", "quick"),
    [
        ("iuu/2001.yaml", ["draws=200"]),
        ("stock_annex/2021.yaml", ["draws=20"]),
        ("stock_assessment/2021.yaml", ["fit=none", "profiles=null", "retrospective=null", "sensitivities=null"]),
        ("bycatch_risk/2010.yaml", []),
        ("catchability/1999.yaml", []),
    ],
)  # fmt: skip
def test_every_other_paper_rolls_forward_and_warns_that_its_data_stop_short(
    tmp_path, example, quick
):
    file = shutil.copytree(EXAMPLES, tmp_path / "parameters") / example
    job = outline(file)
    season = job.parameters.season + 1
    with undrawn():
        run(file, job.folder, *quick)
        new_season(file, str(season))
        report = run(file.with_stem(str(season)), tmp_path / "next", *quick)
    assert json.loads(report.read("results.json"))["season"] == season
    assert f"The last paper was for {job.parameters.season_label(season - 1)}" in report.text
    assert len(report.result("changes"))
    assert report.warnings

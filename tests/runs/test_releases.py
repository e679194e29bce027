"""What users hold of each release goes on working: its notebooks, parameter files and reports.

An archive in `stored/` is the project that the release's `wgfsa init` laid out, with the results
and manifests that `wgfsa run parameters` wrote there. Add one for each release, named for
the last commit to its library; never edit one. `test_released_names.py` covers the branches of the
notebooks that the examples do not reach.
"""

import shutil
import zipfile
from pathlib import Path

import nbformat
import pytest

from support import draft, html_text, run, undrawn, wgfsa
from wgfsa import source_code
from wgfsa.inputs.reports import read_report
from wgfsa.paper.history.comparison import compare, result_differences
from wgfsa.runs.jobs import outline

ARCHIVES = sorted(Path(__file__).parent.glob("stored/*.zip"))
# Fewer draws and runs change the values, but leave every field.
EXAMPLES = {
    "bycatch_risk/2010": [],
    "bycatch_risk/2025-simulated": [],
    "catchability/1999": [],
    "catchability/2025-simulated": [],
    "iuu/2001": [],
    "iuu/2025-simulated": ["draws=500"],
    "lost_gear/2011": ["draws=200"],
    "stock_annex/2021": ["draws=20"],
    "stock_assessment/2021": [
        "mcmc={chains: 2, warmup: 150, draws: 200, max_rhat: 1.2, min_ess: 50}",
        "profiles={parameter: b0, values: [70000, 80000]}",
        "retrospective=1",
        "sensitivities={name: Lower M, natural_mortality: 0.11}",
    ],
}
# Defaults that gave a wrong result. A comparison with the old report must show each, and no other.
CORRECTED = {("a4a9f5a", "catchability"): [("formulas.scavengers", "draft", "retained")]}
OWN_WORDS = "A sentence of the user’s own."


@pytest.fixture(scope="module", params=ARCHIVES, ids=lambda archive: archive.stem)
def project(request, tmp_path_factory):
    """The released project, with a sentence added to each notebook."""
    folder = tmp_path_factory.mktemp("released") / request.param.stem
    zipfile.ZipFile(request.param).extractall(folder)
    for path in folder.glob("notebooks/*.ipynb"):
        notebook = nbformat.read(path, as_version=4)
        notebook.cells.insert(4, nbformat.v4.new_markdown_cell(OWN_WORDS))
        nbformat.write(notebook, path)
    return folder


def fields(results):
    return {(name, field) for name, rows in results.items() for row in rows for field in row}


@pytest.mark.long
@pytest.mark.parametrize("example", EXAMPLES)
def test_an_edited_notebook_runs_its_parameter_file_and_keeps_every_field(
    example, project, tmp_path_factory, monkeypatch
):
    # The releases' assessments have one model, so one set of chains serves them all.
    monkeypatch.setenv("WGFSA_CACHE", str(tmp_path_factory.getbasetemp() / "released-fits"))
    then = read_report(project / "reports" / example)
    if then.manifest.get("code") == source_code.digest():
        pytest.skip("the library is still that release's own")
    file, out = project / "parameters" / f"{example}.yaml", project / "again" / example
    with undrawn():
        report = run(file, out, *EXAMPLES[example])
    assert OWN_WORDS in report.text
    now = read_report(report.folder)
    assert fields(then.results) <= fields(now.results)
    assert then.manifest.keys() <= now.manifest.keys()
    assert then.manifest["values"].keys() <= now.manifest["values"].keys()
    exported = {name for name in then.manifest["outputs"] if name.startswith("data/")}
    assert exported <= now.manifest["outputs"].keys()
    comparison = compare(then, now)
    assert comparison.inputs == []
    if not EXAMPLES[example]:
        assert comparison.parameters == CORRECTED.get((project.name, example.partition("/")[0]), [])


def test_every_parameter_file_opens_and_so_does_its_report(project):
    jobs = [outline(file) for file in project.glob("parameters/*/[!_]*.yaml")]
    assert {job.folder / "results.json" for job in jobs} == {
        *project.rglob("reports/*/*/results.json")
    }
    for job in jobs:
        assert read_report(job.folder).manifest["analysis"] == job.parameters.analysis


def test_the_iuu_results_from_published_inputs_are_unchanged(project):
    stored = read_report(project / "reports/iuu/2001")
    today = Path(__file__).parents[2] / "parameters/iuu/2001.yaml"
    now = draft(today).record["results"]
    assert result_differences(stored.results, now, 1e-9) == []


@pytest.mark.long
def test_a_stored_report_verifies_and_its_executed_notebook_renders(project):
    report = project / "reports/iuu/2001"
    done = wgfsa("verify", report)
    assert done.returncode == 0, done.stderr
    saved = shutil.copy(report / "paper.ipynb", project)
    done = wgfsa("render", saved, "--format", "html")
    assert done.returncode == 0, done.stderr
    assert "Estimates of IUU catch" in html_text((project / "paper.html").read_text("utf-8"))

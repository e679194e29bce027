"""A report under other versions than those that wrote it, and a computer without JAX."""

import copy
import json
import subprocess
import sys
from importlib import metadata

import pytest
from packaging.requirements import Requirement

from support import EXAMPLES, run, undrawn, wgfsa, write
from wgfsa.runs import software
from wgfsa.runs.agreement import agreement

pytestmark = pytest.mark.long

THEN = {
    "summary": [{"b0": 70000.0, "converged": True}],
    "fits": [{"residual": value} for value in (1e-7, 0.8, -1.1)],
    "posterior": [{"ess": 900.0}],
    "tracked": [
        {"quantity": "B0", "season": None, "value": 70000.0, "noise": 30},
        {"quantity": "Catch", "season": 2021, "value": 3000.0, "noise": 0},
    ],
}


def judged(*changes):
    now = copy.deepcopy(THEN)
    for name, position, column, value in changes:
        now[name][position][column] = value
    return agreement(THEN, now, 1e-6)


def test_a_fit_may_stop_a_little_elsewhere():
    assert judged(("summary", 0, "b0", 70007.0), ("fits", 0, "residual", -2e-5)) == ([], 0, [])
    assert judged(("summary", 0, "b0", 70700.0)).faults == ["summary: b0 moved by more than 0.001"]
    assert judged(("summary", 0, "converged", False)).faults


def test_other_draws_are_judged_by_their_error_and_what_cannot_be_is_named():
    # The error of the difference is 30 √2, and four of those are 170.
    ess = ("posterior", 0, "ess", 800.0)
    assert judged(("tracked", 0, "value", 70165.0), ess) == ([], 1, ["posterior"])
    assert judged(("tracked", 0, "value", 70175.0), ess).faults == [
        "B0 was 70000, and is now 70175, with a Monte Carlo error of 42 in the difference"
    ]
    assert judged(ess).faults, "the same draws excuse nothing"
    assert judged(("tracked", 0, "value", 70100.0), ("tracked", 1, "value", 3010.0)).faults == [
        "Catch in 2021 was 3000, and is now 3010"
    ]
    assert agreement(THEN, THEN | {"fits": []}, 1e-6).faults == ["fits: 3 records, now 0"]


def test_verify_accepts_other_draws_from_other_software_and_says_so(tmp_path):
    example = EXAMPLES / "iuu/2001.yaml"
    with undrawn():
        report = run(example, tmp_path / "out", "draws=500")
        other = run(example, tmp_path / "other", "draws=500", "seed=2")
    manifest = json.loads(report.read("manifest.json"))
    del manifest["outputs"]["results.json"]
    manifest["versions"]["numpy"] = "1.0"
    files = {"results.json": other.read("results.json"), "manifest.json": json.dumps(manifest)}
    write(report.folder, files)
    done = wgfsa("verify", report.folder)
    assert done.returncode == 0, done.stderr
    assert "numpy 1.0 is now" in done.stderr
    for words in ("Monte Carlo error", "were not judged: estimates", "requirements.txt"):
        assert words in done.stdout


def test_the_requirements_pin_what_is_installed_and_needed():
    lines = [line for line in software.requirements().splitlines() if not line.startswith("#")]
    pins = {need.name: str(need.specifier) for need in map(Requirement, lines)}
    assert all(pin == f"=={metadata.version(name)}" for name, pin in pins.items())
    assert {"numpy", "typst", "pyzmq", "pydantic-core"} <= pins.keys()
    assert not {"wgfsa", "pytest", "jupyterlab"} & pins.keys()


def test_without_jax_only_the_assessment_is_refused():
    program = """if True:
        import importlib, sys
        sys.modules.update(jax=None, jaxlib=None, blackjax=None)
        from wgfsa.runs.jobs import ANALYSES
        for name in sorted(ANALYSES, key="stock_assessment".__eq__):
            face = importlib.import_module(f"wgfsa.{name}")
            face.Parameters
            print(name, flush=True)
            [getattr(face, step) for step in face.__all__]
        """
    with pytest.raises(subprocess.CalledProcessError) as caught:
        subprocess.run(
            [sys.executable, "-c", program], capture_output=True, encoding="utf-8", check=True
        )
    assert caught.value.stdout.split()[-1] == "stock_assessment"
    assert "RunError: The assessment needs JAX" in caught.value.stderr

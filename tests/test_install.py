"""The package as a user gets it, away from the checkout."""

import importlib.util
import subprocess
import sys

import pytest

from support import EXAMPLES, ROOT, module


@pytest.mark.parametrize("route", ["wheel", pytest.param("git", marks=pytest.mark.long)])
def test_an_installed_copy_lays_out_a_project_and_writes_a_paper(tmp_path, monkeypatch, route):
    if not importlib.util.find_spec("pip"):
        pytest.skip("this Python has no pip")
    if route == "git":
        if not (ROOT / ".git").exists():
            pytest.skip("this is not a git checkout")
        source = f"git+{ROOT.as_uri()}"
    else:
        built = module("build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT)
        assert built.returncode == 0, built.stderr
        (source,) = tmp_path.glob("*.whl")
    options = ["--no-deps", "--no-build-isolation", "--no-index", "--target", tmp_path / "site"]
    installed = module("pip", "install", *options, source)
    assert installed.returncode == 0, installed.stderr
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"))
    where = subprocess.check_output(
        [sys.executable, "-c", "import wgfsa; print(wgfsa.__file__)"], encoding="utf-8"
    )
    assert str(tmp_path) in where

    project = tmp_path / "my papers"
    assert module("wgfsa", "init", project).returncode == 0
    assert {path.name for path in project.iterdir()} == {"notebooks", "parameters", "reports"}
    assert {p.name for p in (project / "parameters").iterdir()} == {
        p.name for p in EXAMPLES.iterdir()
    }
    done = module("wgfsa", "run", "parameters/iuu/2001.yaml", "--set", "draws=100", cwd=project)
    assert done.returncode == 0, done.stderr
    assert (project / "reports/iuu/2001/paper.docx").exists()
    assert module("wgfsa", "new-paper", "own", cwd=project).returncode == 0
    assert module("wgfsa", "init", project).returncode == 2

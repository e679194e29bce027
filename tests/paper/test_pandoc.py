"""Which pandoc is used, where the one that was installed with us will not start or is stopped."""

import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from support import write
from wgfsa.errors import RunError
from wgfsa.paper.assembly import pandoc


@pytest.fixture
def real(tmp_path, monkeypatch):
    """A pandoc that works. The shipped one is now a program for another processor."""
    program = Path(pandoc._program())
    write(tmp_path, {f"files/{program.name}": "\0\0\0\0"}).chmod(0o755)
    package = SimpleNamespace(origin=str(tmp_path / "__init__.py"))
    monkeypatch.setattr(pandoc.importlib.util, "find_spec", lambda name: package)
    monkeypatch.setattr(pandoc, "_program", pandoc._program.__wrapped__)
    return program


def test_one_on_the_path_stands_in(real, monkeypatch):
    monkeypatch.setenv("PATH", str(real.parent))
    assert pandoc.words_of(pandoc.parse(["*Dissostichus*"])).strip() == "Dissostichus"


@pytest.mark.parametrize(
    ("script", "fault"),
    [(None, "was not found"), ("echo pandoc 2.19.2", "is only version 2.19.2"), ("exit 3", "will not start .exit status 3")],
)  # fmt: skip
def test_the_cause_is_named_if_none_will_do(real, tmp_path, monkeypatch, script, fault):
    start, cause = ("@", r"\w") if sys.platform == "win32" else ("#!/bin/sh\n", "Exec format error")
    stand_in = write(tmp_path, {"pandoc.bat": f"{start}{script}\n"})
    stand_in.chmod(0o755)
    monkeypatch.setattr(pandoc.shutil, "which", lambda name: script and str(stand_in))
    with pytest.raises(RunError, match=f"binary's will not start .{cause}.*PATH {fault}"):
        pandoc.parse(["text"])


@pytest.mark.parametrize("stops", [1, 2])
def test_a_pandoc_stopped_from_outside_is_run_once_more_and_the_input_is_not_blamed(
    stops, monkeypatch
):
    pandoc._program()
    run, stopped = subprocess.run, [subprocess.CompletedProcess([], 137, b"half", b"")] * stops
    monkeypatch.setattr(
        subprocess, "run", lambda *a, **k: stopped.pop() if stopped else run(*a, **k)
    )
    if stops == 1:
        assert pandoc.run("*Dissostichus*", "--to=plain") == b"Dissostichus\n"
    else:
        with pytest.raises(RunError, match=r"without a message \(exit status 137"):
            pandoc.run("*Dissostichus*", "--to=plain")

"""However a run is cut short, the last good report stays whole and no kernel is left."""

import contextlib
import errno
import json
import shutil
import signal
import stat
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import psutil
import pytest

from support import Report, wgfsa
from wgfsa.errors import RunError
from wgfsa.runs import folder

WAITS = """
import os, pathlib, time
pathlib.Path("kernel.tmp").write_text(f"{os.getpid()} {get_ipython().kernel.parent.connection_file}")
os.replace("kernel.tmp", "kernel.txt")
time.sleep(120)
"""
WINDOWS = sys.platform == "win32"
# Windows cannot send Ctrl-C to one process alone, so there the command signals itself when asked.
SIGNALS_ITSELF = """
import pathlib, signal, threading, time, wgfsa.cli

pytestmark = pytest.mark.long
def watch():
    while not (asked := list(pathlib.Path().glob("SIG*"))):
        time.sleep(0.05)
    signal.raise_signal(signal.Signals[asked[0].name])
threading.Thread(target=watch, daemon=True).start()
wgfsa.cli.main()
"""


@pytest.fixture(scope="module")
def good(tmp_path_factory):
    """A project with a good report, whose notebook now waits in the middle."""
    project = tmp_path_factory.mktemp("interrupted")
    assert wgfsa("new-paper", "own", cwd=project).returncode == 0
    assert wgfsa("run", "parameters", "--format", "html", cwd=project).returncode == 0
    notebook = nbformat.read(project / "notebooks/own.ipynb", as_version=4)
    notebook.cells.insert(5, nbformat.v4.new_code_cell(WAITS))
    nbformat.write(notebook, project / "notebooks/own.ipynb")
    return project


def until(condition):
    for _ in range(20 * 300):  # Wine on a busy computer takes minutes to start a kernel
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("it never happened")


def gone(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    return True


@contextlib.contextmanager
def waiting_run(good, project, *options):
    shutil.copytree(good, project)
    (report,) = (path.parent for path in project.glob("reports/own/*/manifest.json"))
    before = Report(report).files()
    program = ["-c", SIGNALS_ITSELF] if WINDOWS else ["-m", "wgfsa"]
    command = [sys.executable, *program, "run", "parameters", *options]
    # A shell that runs the tests in the background leaves Ctrl-C ignored for its children.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(command, cwd=project, stderr=subprocess.PIPE, encoding="utf-8") as run:
        signal.signal(signal.SIGINT, previous)
        try:
            until((project / "kernel.txt").exists)
            pid, connection = (project / "kernel.txt").read_text("utf-8").split(maxsplit=1)
            kernel = psutil.Process(int(pid))
            yield run, kernel, Path(connection)
            until(lambda: gone(kernel))
        finally:
            run.kill()
    assert Report(report).files() == before


@pytest.mark.parametrize("which", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c(good, tmp_path, which):
    with waiting_run(good, tmp_path / "p") as (run, _, connection):
        if WINDOWS:
            (tmp_path / "p" / which.name).touch()
        else:
            run.send_signal(which)
        said = run.communicate(timeout=60)[1]
    assert (run.returncode, said) == (
        1,
        "Error: Interrupted. Reports that were not finished are as they were.\n",
    )
    assert not connection.parent.exists()


def test_a_killed_kernel_whose_connection_was_private_and_a_second_run(good, tmp_path):
    with waiting_run(good, tmp_path / "p") as (run, kernel, connection):
        channels = json.loads(connection.read_text("utf-8"))
        if WINDOWS:
            assert channels["ip"] == "127.0.0.1" and channels["key"]
        else:
            assert not connection.parent.stat().st_mode & (stat.S_IRWXG | stat.S_IRWXO)
            assert (channels["transport"], Path(channels["ip"]).parent) == (
                "ipc",
                connection.parent,
            )
            # ipykernel keeps one port for what its forks print. It sends nothing, and needs a secret.
            assert [port.laddr.ip for port in kernel.net_connections("inet")] in ([], ["127.0.0.1"])
        second = wgfsa("run", "parameters", cwd=tmp_path / "p")
        assert (second.returncode, "Another run is writing" in second.stderr) == (1, True)
        kernel.kill()
        assert "section 'Methods': the kernel died" in run.communicate(timeout=60)[1]


def test_a_killed_wgfsa_takes_its_kernel_and_its_lock_with_it(good, tmp_path):
    with waiting_run(good, tmp_path / "p") as (run, _, connection):
        run.kill()
    shutil.rmtree(connection.parent)
    with folder.claimed(next(tmp_path.glob("p/reports/own/[!.]*"))):
        assert run.returncode == (1 if WINDOWS else -signal.SIGKILL)


def test_a_cell_past_its_time_limit(good, tmp_path):
    # The waiting cell goes first, since on a busy computer any real cell could run past the limit.
    project = shutil.copytree(good, tmp_path / "first")
    notebook = nbformat.read(project / "notebooks/own.ipynb", as_version=4)
    notebook.cells.insert(2, notebook.cells.pop(5))
    nbformat.write(notebook, project / "notebooks/own.ipynb")
    with waiting_run(project, tmp_path / "p", "--set", "cell_time_limit_s=4") as (run, _, _):
        assert "ran past its limit of 4 s" in run.communicate(timeout=60)[1]


def test_a_full_disk(good, tmp_path, monkeypatch):
    report = shutil.copytree(next(good.glob("reports/own/[!.]*")), tmp_path / "out")
    before, write = Report(report).files(), Path.write_bytes

    def fills_up(path, content):
        write(path, content[:5])
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fills_up)
    with pytest.raises(RunError, match=r"No space left on device\), and is as it was"):
        folder.replace(report, before)
    assert Report(report).files() == before
    assert [path.name for path in tmp_path.iterdir()] == ["out"]

"""A kernel starts in silence on any transport, and one that does not answer ends in a message."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import zmq
from jupyter_client.channels import HBChannel
from jupyter_client.manager import AsyncKernelManager

from support import EXAMPLES
from wgfsa.errors import RunError
from wgfsa.runs import execution, kernel
from wgfsa.runs.jobs import outline
from wgfsa.runs.runner import executing, run_job

ONE_CELL = """{"nbformat": 4, "nbformat_minor": 5, "metadata": {}, "cells": [{"id": "a",
"cell_type": "code", "metadata": {"tags": ["parameters"]}, "source": "print(6 * 7)",
"execution_count": null, "outputs": []}]}"""
pytestmark = pytest.mark.filterwarnings("error::pytest.PytestUnhandledThreadExceptionWarning")


@pytest.fixture
def printed(tmp_path, monkeypatch):
    """Runs one cell over loopback connections, as on Windows, and in a thread, as `run` does."""
    monkeypatch.setattr(kernel, "_LONGEST_SOCKET_PATH", 0)
    (tmp_path / "one.ipynb").write_text(ONE_CELL, encoding="utf-8")
    job = outline(EXAMPLES / "iuu/2001.yaml", notebook=tmp_path / "one.ipynb")

    def run():
        with executing(job, lambda *_: None, threading.Event(), {}) as one:
            one.run()
        return one.notebook.cells[0].outputs[0].text

    with ThreadPoolExecutor(1) as pool:
        yield lambda: pool.submit(run).result()


def test_a_kernel_on_loopback_answers_and_nothing_warns(printed, capfd):
    assert printed() == "42\n"
    assert capfd.readouterr().err == ""


def test_a_process_that_has_warmed_up_is_used_once_and_one_not_needed_is_ended(printed):
    with kernel.warming_up():
        assert printed() == "42\n"
        assert not kernel._SPARE
    with kernel.warming_up():
        process = kernel._SPARE[0].process
        assert not process.net_connections("inet")
    process.wait(60)


def test_a_finished_run_leaves_no_socket_to_call_ports_that_others_may_take(printed):
    with kernel.warming_up():
        manager = kernel._SPARE[0]
        assert printed() == "42\n"
        assert [own.context.closed for own in (manager, *manager.clients)] == [True, True]
    assert not any(isinstance(thread, HBChannel) for thread in threading.enumerate())


def test_an_ipykernel_that_cannot_encrypt_is_not_asked_to(monkeypatch):
    monkeypatch.setattr(kernel.metadata, "version", lambda name: "6.31.0")
    assert not kernel._can_encrypt(AsyncKernelManager())


@pytest.mark.parametrize(
    ("program", "cause"),
    [("pass", "died before replying"), ("import time; time.sleep(100)", "didn't respond in 2 s")],
)
def test_a_kernel_that_never_answers(printed, monkeypatch, program, cause):
    monkeypatch.setattr(kernel, "_WARM_UP", program)
    monkeypatch.setattr(execution, "START_LIMIT_S", 60 if program == "pass" else 2)
    with pytest.raises(RunError, match=f"the kernel did not answer .Kernel {cause}"):
        printed()


@pytest.mark.skipif(
    not (zmq.has("curve") and hasattr(AsyncKernelManager, "transport_encryption")),
    reason="this Jupyter cannot encrypt",
)
def test_a_kernel_that_refuses_the_handshake(printed, monkeypatch):
    in_clear = """if True:
        import json, sys, time, zmq
        with open(sys.argv[2]) as file:
            ports = [port for key, port in json.load(file).items() if key.endswith("_port")]
        sockets = [zmq.Context.instance().socket(zmq.ROUTER) for _ in ports]
        for socket, port in zip(sockets, ports):
            socket.bind(f"tcp://127.0.0.1:{port}")
        time.sleep(100)
        """
    monkeypatch.setattr(kernel, "_WARM_UP", in_clear)
    monkeypatch.setattr(kernel, "_can_encrypt", lambda manager: True)
    monkeypatch.setattr(kernel, "_SEND_LIMIT_S", 0.5)
    monkeypatch.setattr(execution, "START_LIMIT_S", 8)
    with pytest.raises(RunError, match="the kernel did not answer"):
        printed()


def test_the_kernel_has_ended_before_the_paper_is_rendered(tmp_path):
    job = outline(EXAMPLES / "iuu/2001.yaml", ["draws=200"], folder=tmp_path / "report").checked()
    with kernel.warming_up():
        process = kernel._SPARE[0].process

        def report(done, doing):
            if doing == "Rendering":
                process.wait(60)

        run_job(job, ["html"], report, threading.Event(), {})
    assert not process.is_running()
    assert (tmp_path / "report/paper.html").is_file()

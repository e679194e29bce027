"""A kernel in the calling interpreter, whatever kernels are registered, and private to the user."""

import contextlib
import json
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator, Mapping, Sequence
from importlib import metadata
from pathlib import Path
from typing import IO, Any

import psutil
import zmq
from jupyter_client.asynchronous.client import AsyncKernelClient
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import ensure_event_loop, run_sync
from packaging.version import Version

START_LIMIT_S = 180
"""Generous, since a virus scanner reads every library the first time that it is imported."""
_SEND_LIMIT_S = 10
_LONGEST_SOCKET_PATH = 90
_FIRST_TO_ENCRYPT = Version("7.3")  # of ipykernel
# Every paper needs these, and they are imported while the command is busy. The process becomes a
# kernel when it is sent its environment. The debugger is slow to import, and has no user here.
_WARM_UP = """\
import gc, json, os, sys
gc.disable(); sys.path.pop(0); sys.modules["debugpy"] = None
from ipykernel.kernelapp import launch_new_instance
import wgfsa.paper, matplotlib.figure, matplotlib.backends.backend_svg
gc.freeze(); gc.set_threshold(20_000); gc.enable()
environment, modules = json.loads(sys.stdin.read() or sys.exit())
os.environ.update(environment); list(map(__import__, modules))
launch_new_instance()
"""
# An older ipykernel would warn that it has no debugger.
_OPTIONS = ("--HistoryManager.enabled=False", "--IPKernelApp.log_level=ERROR")
_SPARE: list["_Manager"] = []


class _Client(AsyncKernelClient):
    def start_channels(self, *_: Any, **__: Any) -> None:
        """Without the heartbeat's thread: the manager watches the process itself."""
        super().start_channels(hb=False)


class _Manager(AsyncKernelManager):
    environment: dict[str, str]
    process: psutil.Process
    signal: IO[bytes]
    clients: list[Any]
    ending: contextlib.ExitStack
    """What ends a spare process. Whoever takes the process takes this too."""

    @property
    def kernel_spec(self) -> KernelSpec:
        return KernelSpec(
            argv=[sys.executable, "-Xutf8", "-c", _WARM_UP, "-f", "{connection_file}"],
            language="python",
            env=self.environment,
            metadata={"supported_encryption": ["curve"]},
        )

    def client(self, **options: Any) -> Any:
        client = super().client(**options)
        # A socket whose handshake is refused would otherwise wait for ever to send.
        client.context.setsockopt(zmq.SNDTIMEO, round(1000 * _SEND_LIMIT_S))
        self.clients.append(client)
        return client

    def end(self) -> None:
        """nbclient leaves this to whoever gave it the manager. A socket left open keeps calling
        the dead kernel's ports, and on Windows can take one that zmq has just opened for itself."""
        for client in self.clients:
            client.context.destroy(linger=0)
        _kill(self.process)
        self.signal.close()
        run_sync(self.cleanup_resources)()

    async def shutdown_kernel(self, now: bool = False, restart: bool = False) -> None:  # type: ignore[override]
        """Always by killing it: a request to a kernel that refuses us would never be sent."""
        await super().shutdown_kernel(now=True, restart=restart)


@contextlib.contextmanager
def warming_up() -> Iterator[None]:
    """Meanwhile a process imports its libraries, to become the next kernel that is `started`."""
    with contextlib.ExitStack() as ending:
        manager = ending.enter_context(_waiting())
        manager.ending = ending
        _SPARE.append(manager)
        try:
            yield
        finally:
            _SPARE.clear()


@contextlib.contextmanager
def started(
    stop: threading.Event, environment: Mapping[str, str], modules: Sequence[str] = ()
) -> Iterator[AsyncKernelManager]:
    """A running kernel, which is killed on leaving, or as soon as `stop` is set.

    It imports `modules` while the caller imports papermill.
    """
    # zmq cannot use the event loop that Windows has by default.
    ensure_event_loop(prefer_selector_loop=True)
    with contextlib.ExitStack() as stack:
        try:
            manager = _SPARE.pop()
            stack.enter_context(manager.ending.pop_all())
        except IndexError:
            manager = stack.enter_context(_waiting())
        # If it has died, that is reported when it fails to answer.
        with contextlib.suppress(OSError), manager.signal:
            manager.signal.write(json.dumps([dict(environment), modules]).encode("ascii"))
        over = threading.Event()
        stack.callback(over.set)

        def watch() -> None:
            while not over.wait(0.1):
                if stop.is_set():
                    _kill(manager.process)

        threading.Thread(target=watch, daemon=True).start()
        yield manager


@contextlib.contextmanager
def _waiting() -> Iterator[_Manager]:
    """The process for a kernel, which as yet listens on no connection."""
    ensure_event_loop(prefer_selector_loop=True)
    with tempfile.TemporaryDirectory(prefix="wgfsa-", ignore_cleanup_errors=True) as name:
        # The folder is the user's alone. It also stands in for ~/.ipython and its start-up scripts.
        manager = _Manager(connection_file=str(Path(name) / "kernel.json"), client_factory=_Client)
        manager.environment, manager.clients = {"IPYTHONDIR": name}, []
        socket = str(Path(name) / "kernel")
        if zmq.has("ipc") and sys.platform != "win32" and len(socket) < _LONGEST_SOCKET_PATH:
            manager.transport, manager.ip = "ipc", socket
        elif _can_encrypt(manager):
            manager.transport_encryption = "auto"
        run_sync(manager.start_kernel)(extra_arguments=list(_OPTIONS), stdin=subprocess.PIPE)
        provisioner: Any = manager.provisioner
        manager.process, manager.signal = psutil.Process(provisioner.pid), provisioner.process.stdin
        try:
            yield manager
        finally:
            manager.end()


def _can_encrypt(manager: AsyncKernelManager) -> bool:
    return (
        manager.has_trait("transport_encryption")
        and zmq.has("curve")
        and Version(metadata.version("ipykernel")) >= _FIRST_TO_ENCRYPT
    )


def _kill(process: psutil.Process) -> None:
    with contextlib.suppress(psutil.Error):
        for member in (*process.children(recursive=True), process):
            with contextlib.suppress(psutil.Error):
                member.kill()

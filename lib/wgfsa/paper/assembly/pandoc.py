"""Running pandoc, and building and walking the trees that it reads and writes as JSON."""

import functools
import importlib.util
import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from packaging.version import Version

from wgfsa.errors import InputError, RunError

Node = dict[str, Any]
RESOURCES = Path(__file__).parents[1] / "resources"
API_VERSION = [1, 23]
OLDEST = Version("3.9")


@functools.cache
def _program() -> str:
    """The pandoc that pypandoc-binary ships or, if that will not start, one on the PATH.

    The wheel for Apple's own processors holds an Intel program, which needs Rosetta.
    """
    package = importlib.util.find_spec("pypandoc")
    shipped = Path(package.origin).parent / "files" if package and package.origin else None
    name = "pandoc.exe" if sys.platform == "win32" else "pandoc"
    faults = []
    for which, program in (
        ("pypandoc-binary's", shipped and str(shipped / name)),
        ("the one on the PATH", shutil.which(name)),
    ):
        fault = _fault(program) if program else "was not found"
        if program and not fault:
            return program
        faults.append(f"{which} {fault}")
    raise RunError(
        f"No pandoc can be used: {', and '.join(faults)}. Install pandoc {OLDEST} or later, with "
        "'conda install -c conda-forge pandoc' or, on a Mac, 'brew install pandoc'."
    )


def _fault(program: str) -> str | None:
    try:
        done = subprocess.run(
            [program, "--version"], stdin=subprocess.DEVNULL, capture_output=True, check=False
        )
    except OSError as error:
        return f"will not start ({error.strerror})"
    if done.returncode or not (match := re.match(rb"pandoc\S* (\d+(\.\d+)+)", done.stdout)):
        return f"will not start (exit status {done.returncode})"
    version = Version(match[1].decode())
    return f"is only version {version}" if version < OLDEST else None


def run(source: str, *arguments: str | Path, files: Mapping[str, bytes] | None = None) -> bytes:
    """Run pandoc in a folder that holds only `files`. What it would warn of is an error."""
    with tempfile.TemporaryDirectory(prefix="wgfsa-", ignore_cleanup_errors=True) as folder:
        for name, content in (files or {}).items():
            (Path(folder) / name).write_bytes(content)
        # pandoc explains its own failures. A silent one means that it was stopped from outside.
        for _ in range(2):
            done = subprocess.run(
                [_program(), "--data-dir=.", "--eol=lf", "--fail-if-warnings", *arguments],
                input=source.encode("utf-8"),
                capture_output=True,
                cwd=folder,
                check=False,
            )
            if not done.returncode:
                return done.stdout
            if complaint := done.stderr.decode("utf-8", errors="replace").strip():
                complaint = complaint.replace("[WARNING] ", "")
                raise InputError(
                    complaint.replace("Failing because there were warnings.", "").strip()
                )
    raise RunError(
        f"pandoc stopped twice without a message (exit status {done.returncode}). The computer may "
        "be short of memory, or a virus scanner may have stopped it. Check both, and run again."
    )


def write(
    blocks: Sequence[Node],
    *arguments: str | Path,
    meta: Mapping[str, Node] | None = None,
    files: Mapping[str, bytes] | None = None,
) -> bytes:
    tree = {"pandoc-api-version": API_VERSION, "meta": meta or {}, "blocks": blocks}
    return run(json.dumps(tree), "--from=json", "--wrap=none", *arguments, files=files)


def parse(fragments: Sequence[str]) -> list[list[Node]]:
    """The blocks of each piece of Markdown, each read apart so that none can swallow the next."""
    # By a relative name, since on Windows Lua cannot open a path outside the ANSI code page.
    reader = {"fragments.lua": (RESOURCES / "fragments.lua").read_bytes()}
    tree = json.loads(run(json.dumps(fragments), "--from=fragments.lua", "-tjson", files=reader))
    return [division["c"][1] for division in tree["blocks"]]


def node(kind: str, content: Any = None) -> Node:
    return {"t": kind} if content is None else {"t": kind, "c": content}


def attributes(identifier: str = "", *classes: str, **pairs: str) -> list[Any]:
    return [identifier, list(classes), [[k.replace("_", "-"), v] for k, v in pairs.items()]]


def text(words: str) -> list[Node]:
    return [node("Str", words)] if words else []


def walk(tree: Any, change: Callable[[Node], Iterable[Node] | None]) -> Any:
    """A copy of `tree`, with each node, innermost first, replaced by what `change` returns."""
    if isinstance(tree, dict):
        return {key: walk(value, change) for key, value in tree.items()}
    if not isinstance(tree, list):
        return tree
    walked: list[Any] = []
    for item in tree:
        item = walk(item, change)
        changed = change(item) if isinstance(item, dict) and "t" in item else None
        walked.extend([item] if changed is None else changed)
    return walked


def words_of(tree: Any) -> str:
    """The text of a tree, without its formatting or footnotes."""
    if isinstance(tree, list):
        return "".join(map(words_of, tree))
    if not isinstance(tree, dict):
        return ""
    kind: str = tree.get("t", "")
    content: Any = tree.get("c")
    if kind == "Str":
        return content
    if kind in ("Space", "SoftBreak", "LineBreak"):
        return " "
    if kind in ("Code", "Math"):
        return re.sub(r"\\(text|math|operatorname)[a-z]*|[\\{}]", "", content[1])
    if kind == "Quoted":
        opening, closing = "“”" if content[0]["t"] == "DoubleQuote" else "‘’"
        return opening + words_of(content[1]) + closing
    return "" if kind == "Note" else words_of(content) + (" " if kind == "Para" else "")

"""The report folder: replaced whole or not at all, and never at the cost of a user's file."""

import hashlib
import json
import secrets
import shutil
import stat
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from wgfsa.errors import InputError, RunError
from wgfsa.inputs.reports import MANIFEST
from wgfsa.inputs.text import shown

# File managers leave these in any folder that has been looked at.
_LITTER = {".DS_Store", "Thumbs.db", "desktop.ini"}
# A virus scanner holds a new file for a moment, and Windows will not move or delete it meanwhile.
_WAITS_S = (0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2)


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def beside(folder: Path, suffix: str, *, hidden: bool = True) -> Path:
    return folder.with_name(f"{'.' * hidden}{folder.name}.{suffix}")


def manifest_of(folder: Path) -> dict[str, Any] | None:
    """The manifest, if `folder` is a report."""
    try:
        manifest = json.loads((folder / MANIFEST).read_text(encoding="utf-8-sig"))
    except (OSError, ValueError):
        return None
    is_ours = isinstance(manifest, dict) and manifest.get("written_by") == "wgfsa"
    return manifest if is_ours and isinstance(manifest.get("outputs"), dict) else None


def check_replaceable(folder: Path) -> None:
    advice = "Choose a new or empty folder with --out."
    if blocker := next((up for up in (folder, *folder.parents) if up.is_file()), None):
        raise InputError(f"{shown(blocker)} is a file, so no report can go there. {advice}")
    if Path.cwd().is_relative_to(folder):
        raise InputError(f"{folder} cannot be replaced while you are in it. Run from outside it.")
    occupied = folder.is_dir() and any(item.name not in _LITTER for item in folder.iterdir())
    if occupied and manifest_of(folder) is None:
        raise InputError(f"{shown(folder)} is not a report, so it will not be replaced. {advice}")


@contextmanager
def claimed(folder: Path) -> Iterator[None]:
    """Keep other runs out of `folder`, and undo what a killed run left half done."""
    check_replaceable(folder)
    lock = FileLock(beside(folder, "lock"), timeout=0)
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise RunError(f"Another run is writing {shown(folder)}. Wait for it to end.") from None
    except OSError as error:
        raise RunError(f"{shown(folder)} cannot be written ({error.strerror}).") from None
    try:
        _recover(folder)
        yield
    finally:
        lock.release()


def replace(folder: Path, files: Mapping[str, bytes]) -> list[str]:
    """Make `files` the report, and return a note for each edited file that was set aside."""
    new, old = beside(folder, "new"), beside(folder, "old")
    finished = False
    try:
        new.mkdir(parents=True)
        _write(new, files)
        finished = True
        check_replaceable(folder)
        notes = _carry_over(folder, new) if folder.exists() else []
        if folder.exists():
            _rename(folder, old)
        _rename(new, folder)
    except OSError as error:
        advice = (
            "Close any of its files that are open, in Word for instance, and run again."
            if isinstance(error, PermissionError)
            else "Put that right, and run again."
        )
        raise RunError(
            f"{shown(folder)} could not be written ({error.strerror}), and is as it was. {advice}"
            + (_keep(folder, files) if finished else "")
        ) from None
    finally:
        _recover(folder)
    return notes


def _keep(folder: Path, files: Mapping[str, bytes]) -> str:
    """Write a run that cannot take the report's place beside it, and say where.

    It is written afresh, since it may be the first copy that cannot be moved.
    """
    kept = beside(folder, f"finished-{datetime.now():%Y%m%d-%H%M%S}", hidden=False)
    try:
        kept.mkdir()
    except OSError:
        return ""
    try:
        _write(kept, files)
    except OSError:
        _delete(kept)
        return ""
    return f"\nThe finished run is in {shown(kept)}."


def _write(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def _recover(folder: Path) -> None:
    old = beside(folder, "old")
    if old.exists() and not folder.exists():
        _rename(old, folder)
    # Under a name of its own, what cannot be deleted is in no later run's way.
    spent = beside(folder, "spent-")
    for leftover in filter(Path.exists, (old, beside(folder, "new"))):
        with suppress(OSError):
            _rename(leftover, spent.with_name(spent.name + secrets.token_hex(2)))
    for path in list(folder.parent.glob(".*")):
        if path.name.startswith(spent.name):
            _delete(path)


def _rename(path: Path, target: Path) -> None:
    for wait in _WAITS_S:
        with suppress(PermissionError):
            path.rename(target)
            return
        time.sleep(wait)
    path.rename(target)


def _delete(folder: Path) -> None:
    """Delete as much as can be, read-only or not."""
    for wait in _WAITS_S:
        shutil.rmtree(folder, ignore_errors=True)
        if not folder.exists():
            return
        for path in (folder, *folder.rglob("*")):
            with suppress(OSError):
                if not path.is_symlink():
                    path.chmod(stat.S_IRWXU)
        time.sleep(wait)


def edited_name(path: Path) -> str:
    """An unused name under which to keep a file that a person has changed."""
    when = datetime.fromtimestamp(path.lstat().st_mtime)
    stem = f"{path.stem}-edited-{when:%Y%m%d-%H%M%S}"
    while path.with_stem(stem).exists():
        stem += "+"
    return path.with_stem(stem).name


def _carry_over(folder: Path, new: Path) -> list[str]:
    """Keep what the user added to the old report, and their edits to its files."""
    written = (manifest_of(folder) or {}).get("outputs", {})
    notes = []
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder).as_posix()
        if name == MANIFEST or not (path.is_file() or path.is_symlink()):
            continue
        target = new / name
        if name in written or target.exists():
            if path.is_file() and written.get(name) == digest(path.read_bytes()):
                continue
            target = target.with_name(edited_name(path))
            notes.append(f"{shown(path)} had been edited, and is kept as {target.name}.")
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(path, target, follow_symlinks=False)
    return notes

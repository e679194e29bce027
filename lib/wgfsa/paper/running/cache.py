"""Heavy results kept between runs, under a key that holds everything that they depend on."""

import contextlib
import hashlib
import pickle
import platform
import sys
import tempfile
from collections.abc import Callable, Sequence
from importlib import metadata
from pathlib import Path
from typing import Any, TypeVar

from wgfsa import source_code, tasks
from wgfsa.cache_folder import folder

T = TypeVar("T")
_MOST_BYTES = 2_000_000_000
_NUMERICAL = (
    "numpy",
    "scipy",
    "pandas",
    "jax",
    "jaxlib",
    "blackjax",
    "numpyro",
    "shapely",
    "pyproj",
)
_SOURCE_AT_IMPORT = {only: source_code.digest(methods_only=only) for only in (True, False)}


def cached(function: Callable[..., T], *arguments: Any, **named: Any) -> T:
    """`function(*arguments, **named)`, from the cache if this very call was made before.

    Only the library's own top-level functions are kept, since one that a notebook defines can
    depend on any variable. An argument called `progress` is not part of the key.
    """
    path = _path(function, arguments, named)
    kept = _recalled(path)
    return kept[0] if kept else _kept(path, function(*arguments, **named))


def cached_attempts(
    function: Callable[[Any], T], items: Sequence[Any], done: Callable[[int], None]
) -> list[T | Exception]:
    """`tasks.attempts`, with each success cached on its own. `done` is told how many are over."""
    paths = [_path(function, (item,), {}) for item in items]
    outcomes = {at: kept[0] for at, kept in enumerate(map(_recalled, paths)) if kept}
    wanted = [at for at in range(len(items)) if at not in outcomes]
    done(len(outcomes))
    results = tasks.attempts(function, [items[at] for at in wanted])
    for at, result in zip(wanted, results, strict=True):
        outcomes[at] = result if isinstance(result, Exception) else _kept(paths[at], result)
        done(len(outcomes))
    return [outcomes[at] for at in range(len(items))]


def _path(function: Callable[..., Any], arguments: Any, named: dict[str, Any]) -> Path | None:
    import joblib

    place = folder()
    module = getattr(function, "__module__", "") or ""
    is_ours = module.startswith("wgfsa.") and (
        getattr(sys.modules[module], function.__qualname__, None) is function
    )
    if place is None or not is_ours:
        return None
    # A fit outlasts a change of wording or of a figure.
    is_method = ".method." in module
    source = source_code.digest(methods_only=is_method)
    # If the source was edited after it was imported, its digest no longer describes what runs.
    if source != _SOURCE_AT_IMPORT[is_method]:
        return None
    inputs = (arguments, {name: value for name, value in named.items() if name != "progress"})
    call = (source, _software(), module, function.__qualname__, inputs)
    return place / f"{joblib.hash(call, hash_name='sha1')}.pickle"


def _recalled(path: Path | None) -> list[Any]:
    """The one result that is kept at `path`, or none."""
    with contextlib.suppress(OSError, pickle.UnpicklingError):
        if path and hashlib.sha256((stored := path.read_bytes())[32:]).digest() == stored[:32]:
            path.touch()
            return [pickle.loads(stored[32:])]
    return []


def _kept(path: Path | None, result: T) -> T:
    # A cache that cannot be written costs time, and nothing else.
    with contextlib.suppress(OSError):
        if path:
            _store(path, pickle.dumps(result))
    return result


def _software() -> list[str]:
    versions = [platform.python_version(), platform.machine()]
    for name in _NUMERICAL:
        with contextlib.suppress(metadata.PackageNotFoundError):
            versions.append(f"{name} {metadata.version(name)}")
    return versions


def _store(path: Path, content: bytes) -> None:
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=path.parent, suffix=".pickle", delete=False) as file:
        file.write(hashlib.sha256(content).digest() + content)
    Path(file.name).replace(path)
    total = 0
    for kept in sorted(path.parent.glob("*.pickle"), key=lambda kept: -kept.stat().st_mtime):
        total += kept.stat().st_size
        if total > _MOST_BYTES:
            kept.unlink()

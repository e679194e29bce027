"""What a paper was made from, with no path that belongs to one computer."""

import platform
import sys
from collections.abc import Iterator, Mapping
from importlib import metadata
from pathlib import Path
from types import ModuleType
from typing import Any

from pydantic import BaseModel

from wgfsa import __version__
from wgfsa.inputs.parameter_files.project import portable
from wgfsa.inputs.parameters import CommonParameters
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.reports import RESULTS
from wgfsa.inputs.spelling.dates import MonthDay

_ALWAYS = ("numpy", "pandas", "scipy", "matplotlib")
_FOR_FITTING = ("jax", "blackjax", "numpyro")
_FOR_MAPS = ("shapely", "pyproj")
PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".svg")
SPELT = {
    name.lower(): name
    for name in ("Python", "NumPy", "SciPy", "Matplotlib", "JAX", "BlackJAX", "NumPyro", "Shapely")
}


def versions(parameters: CommonParameters, names: Mapping[str, Any]) -> dict[str, str]:
    """The software of the paper with these `parameters`, whose notebook has these `names`."""
    # Another paper may have loaded JAX into this process, so see what this one imports.
    package = type(parameters).__module__.split(".")[:2]
    our_modules = [
        vars(m) for name, m in list(sys.modules.items()) if name.split(".")[:2] == package
    ]
    imported = {
        value.__name__.partition(".")[0]
        for space in (names, *our_modules)
        for value in space.values()
        if isinstance(value, ModuleType)
    }
    optional = (*(_FOR_FITTING if imported & set(_FOR_FITTING) else ()), *_FOR_MAPS)
    used = [*_ALWAYS, *(name for name in optional if name in sys.modules)]
    first = {"wgfsa": __version__, "python": platform.python_version()}
    return first | {name: metadata.version(name) for name in used}


def resolved(value: Any, file: Path | None) -> Any:
    """Parameters as JSON, with every default filled in."""
    if isinstance(value, BaseModel):
        value = dict(value)
    if isinstance(value, Mapping):
        return {str(key): resolved(item, file) for key, item in value.items()}
    if isinstance(value, Path):
        return portable(value, file)
    if isinstance(value, list | tuple) and not isinstance(value, MonthDay):
        return [resolved(item, file) for item in value]
    return value if value is None or isinstance(value, bool | int | float) else str(value)


def defaults(value: Any, key: str = "") -> Iterator[str]:
    """The dotted keys that were not given, so that a key that a release adds is no change."""
    if isinstance(value, BaseModel | Mapping | list):
        for name, item in enumerate(value, 1) if isinstance(value, list) else dict(value).items():
            inner = f"{key}.{name}" if key else str(name)
            if isinstance(value, BaseModel) and name not in value.model_fields_set:
                yield inner
            else:
                yield from defaults(item, inner)


def inputs(
    parameters: CommonParameters, reading: Reading, file: Path | None
) -> list[dict[str, Any]]:
    """Each file read, with the key that names it and a fingerprint of each season's rows."""
    keys = keys_of_files(parameters, reading)
    return [
        {
            "key": keys[path],
            "file": portable(path, file),
            "sha256": digest,
            "rows": reading.rows.get(path),
            "seasons": reading.fingerprints.get(path, {}),
        }
        for path, digest in reading.hashes.items()
    ]


def keys_of_files(parameters: CommonParameters, reading: Reading) -> dict[Path, str]:
    """The dotted key that names each file read, or else the file's own name."""
    keys = {path: key for key, path in reversed(list(paths_in(parameters)))}
    keys |= {p: "picture" for p in reading.hashes if p.suffix.lower() in PICTURE_SUFFIXES}
    # A table in another paper's report stands for the key of its own name.
    keys |= {p: p.stem for p in reading.hashes if p not in keys and p.parent.parent in keys}
    return {
        path: keys.get(path) or (path.name == RESULTS and keys.get(path.parent)) or path.name
        for path in reading.hashes
    }


def paths_in(value: Any) -> Iterator[tuple[str, Path]]:
    """Each path among parameters, with its dotted key."""
    return ((key.removesuffix(".file"), path) for key, path in found_in(value, Path))


def found_in(value: Any, kind: type, key: str = "") -> Iterator[tuple[str, Any]]:
    """Each value of one `kind` among parameters, with its dotted key."""
    if isinstance(value, kind):
        yield key, value
    elif isinstance(value, BaseModel | Mapping | list):
        for name, item in enumerate(value, 1) if isinstance(value, list) else dict(value).items():
            yield from found_in(item, kind, f"{key}.{name}" if key else str(name))

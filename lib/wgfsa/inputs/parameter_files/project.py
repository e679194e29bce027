"""A project: a folder that holds `parameters/`, and beside it `notebooks/` and `reports/`."""

import os
from pathlib import Path
from typing import Any

from wgfsa.errors import InputError
from wgfsa.inputs.text import shown

_PACKAGE = Path(__file__).resolve().parents[2]


def shipped() -> Path:
    """The folder with the notebooks and examples: inside a wheel, or the checkout itself."""
    return _PACKAGE / "project" if (_PACKAGE / "project").is_dir() else _PACKAGE.parents[1]


def root_of(file: Path) -> Path | None:
    """The project that a parameter file belongs to, if it lies under a `parameters` folder."""
    return next((up.parent for up in file.parents if up.name.casefold() == "parameters"), None)


def base_of(file: Path | None) -> Path:
    """The folder that a report's paths start from: the project, or the parameter file's own."""
    return (root_of(file) or file.parent) if file else Path.cwd()


def relative(path: Path, start: Path) -> str | None:
    """`path` from `start`, unless the way there would spell out this computer's folders."""
    shared = next((up for up in (start, *start.parents) if path.is_relative_to(up)), None)
    if shared is None or (
        shared != start and (shared == shared.parent or shared in Path.home().parents)
    ):
        return None
    return Path(os.path.relpath(path, start)).as_posix()


def portable(path: Path, file: Path | None) -> str:
    """`path` from the project of the parameter file `file`; if far from it, the name alone."""
    return relative(path, base_of(file)) or path.name


def source_of(manifest: dict[str, Any], folder: Path) -> Path:
    """The file from which the report in `folder` was written, wherever its project now is."""
    near, name = manifest.get("parameter_file_from_here"), manifest.get("parameter_file", "")
    roots = (*folder.parents, Path.cwd(), *Path.cwd().parents, shipped())
    places = [*([folder / near] if near else []), *(root / name for root in roots)]
    if existing := next((path for path in places if path.is_file()), None):
        return existing.resolve()
    raise InputError(f"The parameter file of {shown(folder)}, {name}, was not found.")


def find(name: str) -> Path:
    """A file named from the current folder or from any folder above it, such as the project's."""
    here = Path.cwd()
    return next((up / name for up in (here, *here.parents) if (up / name).is_file()), here / name)

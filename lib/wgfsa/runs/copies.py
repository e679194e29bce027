"""A project's copy of one of the six notebooks, and how it fares when wgfsa is upgraded.

A copy is stamped with the cells and the keys that it started from. The first release stamped
nothing, so its stamps are in `released/notebooks.json`.
"""

import difflib
import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from wgfsa.errors import InputError
from wgfsa.inputs import limits
from wgfsa.inputs.keys import Source, types_in
from wgfsa.inputs.parameter_files import project
from wgfsa.inputs.parameters import CommonParameters
from wgfsa.inputs.text import read_bytes, shown
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import listing

say = Wording("wgfsa.paper", "copies")
STAMP = "wgfsa"
_FIRST_STAMPS = Path(__file__).parents[1] / "released" / "notebooks.json"
_ANY_INPUT = "*"
# The library acts on these in any notebook's paper.
_HARMLESS = {"acknowledge", "edits", "notebook", "revises", "word_template"}
Notebook = Mapping[str, Any]


@dataclass(frozen=True)
class Choice:
    """The notebook to run, and what must be said of it."""

    path: Path
    notes: tuple[str, ...] = ()
    """For the terminal."""
    caution: str = ""
    """For the paper, as Markdown."""


def current(analysis: str) -> Path:
    return project.shipped() / "notebooks" / f"{analysis}.ipynb"


def choose(copy: Path, parameters: CommonParameters, *, named: bool) -> Choice:
    """What to run in place of `copy`. One that the user `named` always runs."""
    ours = current(parameters.analysis)
    if not ours.is_file() or copy == ours.resolve():
        return Choice(copy)
    notebook, today = load(copy), cells_digest(load(ours))
    stamp = notebook["metadata"].get(STAMP) or _first_stamp(notebook, parameters.analysis)
    cells, name = cells_digest(notebook), shown(copy)
    if cells == today or stamp.get("cells", today) == today:
        return Choice(copy)
    if cells == stamp["cells"] and not named:
        note = (
            f"{name} is an untouched copy from an earlier release, so the current notebook was "
            f"run. To take that as your copy: wgfsa diff {name} --replace"
        )
        return Choice(ours.resolve(), (note,))
    notes = [
        f"{name} began as an earlier release's notebook, and was run as it is, without later "
        f"corrections to the text. To see how the current one differs: wgfsa diff {name}"
    ]
    known = {*stamp.get("keys", ()), *_HARMLESS}
    newer = [key for key, kind in _keys_given(parameters) if kind not in known]
    if newer := [key for key in newer if key.rpartition(".")[0] not in newer]:
        keys = [f"“{key}”" for key in newer]
        notes.append(
            f"{name} is older than {listing(keys)}, so its text may not describe the analysis."
        )
        return Choice(copy, tuple(notes), str(say("caution", keys=keys, many=len(keys))))
    return Choice(copy, tuple(notes))


def stamped(notebook: Notebook, model: type[CommonParameters]) -> dict[str, Any]:
    """The stamp for a copy of a current notebook."""
    return {"cells": cells_digest(notebook), "keys": sorted(set(_keys(model)))}


def differences(copy: Path, analysis: str) -> str:
    """From a copy's cells to the current notebook's, as a unified diff."""
    old, new = (
        "\n\n".join(_sources(load(path))).splitlines() for path in (copy, current(analysis))
    )
    return "\n".join(difflib.unified_diff(old, new, shown(copy), "current", lineterm=""))


def is_untouched(copy: Path, analysis: str) -> bool:
    notebook = load(copy)
    stamp = notebook["metadata"].get(STAMP) or _first_stamp(notebook, analysis)
    return cells_digest(notebook) in (stamp.get("cells"), cells_digest(load(current(analysis))))


def load(path: Path) -> dict[str, Any]:
    """A notebook as plain JSON, which spares `wgfsa check` the import of nbformat."""
    try:
        notebook = json.loads(read_bytes(path, limits.TABLE_BYTES))
        _sources(notebook)
        return {**notebook, "metadata": dict(notebook["metadata"])}
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise InputError(f"{shown(path)} is not a notebook ({error}). Restore it.") from None


def cells_digest(notebook: Notebook) -> str:
    """Opening, running or saving a notebook leaves this as it was. Only an edit changes it."""
    return hashlib.sha256("\0".join(_sources(notebook)).encode("utf-8", "replace")).hexdigest()


def _sources(notebook: Notebook) -> list[str]:
    texts = ("".join(cell["source"]).replace("\r\n", "\n").strip() for cell in notebook["cells"])
    return list(filter(None, texts))


def _first_stamp(notebook: Notebook, analysis: str) -> dict[str, Any]:
    """Only the first release's notebooks take their parameters from this module."""
    if not any(f"from wgfsa.{analysis}.parameters import" in text for text in _sources(notebook)):
        return {}
    return json.loads(_FIRST_STAMPS.read_text(encoding="utf-8"))[analysis]


def _keys(model: type[BaseModel], above: str = "") -> Iterator[str]:
    """A model's dotted keys, without the names that a user gives, and with all inputs as one."""
    above = f"{_ANY_INPUT}." if issubclass(model, Source) else above
    for name, field in model.model_fields.items():
        yield above + name
        for kind in types_in(field.annotation):
            if issubclass(kind, BaseModel) and above.count(".") < 4:
                yield from _keys(kind, f"{above}{name}.")


def _keys_given(value: Any, key: str = "", kind: str = "") -> Iterator[tuple[str, str]]:
    """Each key that was set: as the user wrote it, and as `_keys` would."""
    if isinstance(value, BaseModel):
        kind = f"{_ANY_INPUT}." if isinstance(value, Source) else kind
        for name in (name for name in type(value).model_fields if name in value.model_fields_set):
            yield key + name, kind + name
            yield from _keys_given(getattr(value, name), f"{key}{name}.", f"{kind}{name}.")
    elif isinstance(value, Mapping | list):
        for step, item in enumerate(value, 1) if isinstance(value, list) else value.items():
            yield from _keys_given(item, f"{key}{step}.", kind)

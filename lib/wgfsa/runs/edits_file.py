"""Adding to a paper's edits file, from Word or from a review, with nothing in it lost."""

import codecs
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from wgfsa.errors import InputError, RunError
from wgfsa.inputs import limits
from wgfsa.inputs.keys import located
from wgfsa.inputs.origins import Origin
from wgfsa.inputs.parameter_files import yaml_text
from wgfsa.inputs.parameter_files.request import Request
from wgfsa.inputs.text import decode, read_bytes, shown
from wgfsa.paper.edits.file import Edit, read_edits
from wgfsa.paper.edits.printed import Printer, letters

_PRINTER = Printer({})


@dataclass
class Added:
    path: Path
    edits: list[Edit] = field(default_factory=list)
    conflicts: list[tuple[Edit, Edit]] = field(default_factory=list)
    """An edit that was there, and one that changes the same sentence and so was not added."""


def add_edits(file: Path, edits: Sequence[Edit], note: str) -> Added:
    """Add to the edits of the parameter file `file`.

    Inherited edits belong to an earlier paper, so they are first copied to a file of this one's.
    """
    request = Request()
    request.add_file(file)
    named = located(request.tree["edits"]) if request.tree.get("edits") else None
    is_own = named is not None and "edits" in _keys(file, _text(file))
    text = _text(named) if named else ""
    added = Added(named if named and is_own else _unused_name(file))
    for edit in edits:
        earlier = read_edits(text, shown(named or added.path))
        if edit in earlier:
            continue
        rivals = [
            other
            for other in earlier
            if _changes(other) & _sentences(edit.was) and _may_meet(edit, other)
        ]
        if rivals and _changes(edit):
            added.conflicts.append((rivals[0], edit))
            continue
        # What only adds to a sentence must come before the edit that rewords it.
        text = _inserted(text, edit.written(note), rivals[0].line if rivals else None)
        added.edits.append(edit)
    if added.edits:
        parameters = None if is_own else _naming(file, added.path.name)
        _save(added.path, text.encode("utf-8"))
        if parameters:
            _save(file, parameters)
    return added


def _sentences(markdown: str) -> set[str]:
    paragraphs = re.split(r"\n(?:\n|- )", markdown)
    return {letters(s.tokens) for text in paragraphs for s in _PRINTER.sentences(text)}


def _changes(edit: Edit) -> set[str]:
    return _sentences(edit.was) - _sentences(edit.now)


def _may_meet(one: Edit, other: Edit) -> bool:
    return not (one.place and other.place) or one.place == other.place


def _inserted(text: str, entry: str, before_line: int | None) -> str:
    lines = re.sub(r"\r\n?", "\n", text).split("\n")
    at = len(lines) if before_line is None else before_line - 1
    while before_line and at and lines[at - 1].startswith("<!--"):
        at -= 1
    above, below = "\n".join(lines[:at]).rstrip("\n"), "\n".join(lines[at:])
    return (f"{above}\n\n" if above else "") + entry + below


def _unused_name(file: Path) -> Path:
    names = (f"{file.stem}-edits{f'-{n}' if n > 1 else ''}.md" for n in count(1))
    return next(path for path in map(file.with_name, names) if not path.exists())


def _naming(file: Path, name: str) -> bytes:
    """The parameter file with one more key, in the encoding and line endings that it has."""
    content, text = read_bytes(file, limits.TEXT_BYTES), _text(file)
    ending = "\r\n" if b"\r" in content else "\n"
    line = f"edits: {yaml_text.scalar(name)}"
    addition = ending * (not text.endswith("\n")) + line + ending
    wide = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
    changed = content + addition.encode(wide.get(content[:2], "utf-8"))
    try:
        keys = _keys(file, decode(changed, shown(file), lambda _: None))
    except InputError:
        keys = {}
    if keys.get("edits") != name:
        raise InputError(
            f"{shown(file)}: the key 'edits' could not be added. Make an empty file {name} beside "
            f"it, add '{line}' yourself, and try again."
        )
    return changed


def _keys(file: Path, text: str) -> dict[str, object]:
    keys: dict[str, object] = yaml_text.parse(text, Origin(shown(file), file.parent))
    return keys


def _text(path: Path) -> str:
    return decode(read_bytes(path, limits.TEXT_BYTES), shown(path), lambda _: None)


def _save(path: Path, content: bytes) -> None:
    """Whole or not at all."""
    new = path.with_name(f".{path.name}.new")
    try:
        new.write_bytes(content)
        new.replace(path)
    except OSError as error:
        raise RunError(f"{shown(path)} cannot be written ({error.strerror}). Close it.") from None

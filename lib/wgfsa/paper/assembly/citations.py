"""Author-year citations from BibTeX files, through pandoc's citeproc."""

import functools
import json
import re
from collections.abc import Sequence
from typing import Any

from wgfsa.errors import InputError
from wgfsa.paper.assembly import pandoc
from wgfsa.paper.assembly.pandoc import Node, node

Entry = dict[str, Any]
# Reference managers also store abstracts and the paths of local files; a paper needs neither.
_PRINTED = {
    "id", "type", "author", "editor", "issued", "title", "container-title", "volume", "issue",
    "page", "genre", "number", "publisher", "publisher-place", "note", "DOI", "URL",
}  # fmt: skip


def read_bibtex(text: str, name: str) -> list[Entry]:
    try:
        entries = json.loads(pandoc.run(text, "--from=biblatex", "--to=csljson"))
    except InputError as error:
        cause = " ".join(str(error).split())
        raise InputError(f"{name} is not valid BibTeX ({cause}). Mend that entry.") from None
    keys = [entry["id"] for entry in entries]
    if twice := sorted({key for key in keys if keys.count(key) > 1}):
        raise InputError(f"{name}: more than one entry has the key '{twice[0]}'. Rename one.")
    return [{key: entry[key] for key in entry if key in _PRINTED} for entry in entries]


def _source_text() -> str:
    files = sorted(pandoc.RESOURCES.glob("*.bib"))
    return "\n".join(path.read_text(encoding="utf-8") for path in files)


@functools.cache
def source_papers() -> list[Entry]:
    """The works that the notebooks cite."""
    return read_bibtex(_source_text(), "references")


def source_keys() -> list[str]:
    """Every key that stands for one of those works, found without starting pandoc."""
    return [*re.findall(r"^@\w+\{([^,\s]+),", _source_text(), re.MULTILINE), *other_keys()]


@functools.cache
def other_keys() -> dict[str, str]:
    """The work that each further key stands for, from an `ids` field under the entry's own key."""
    aliases = re.findall(r"@\w+\{(\w+),\s*ids = \{(.+?)\}", _source_text())
    return {other.strip(): key for key, others in aliases for other in others.split(",")}


def cite(
    pieces: Sequence[list[Node]], entries: Sequence[Entry]
) -> tuple[list[list[Node]], list[Node]]:
    """Each piece with its citations written out, and the list of the works cited."""
    written = pandoc.write(
        [node("Div", [pandoc.attributes(), blocks]) for blocks in pieces],
        "--citeproc",
        "--bibliography=references.json",
        "--csl",
        pandoc.RESOURCES / "author-year.csl",
        "--to=json",
        meta={"link-citations": node("MetaBool", True), "lang": node("MetaString", "en-GB")},
        files={"references.json": json.dumps(list(entries)).encode("utf-8")},
    )
    divisions = [block["c"][1] for block in json.loads(written)["blocks"]]
    return divisions[: len(pieces)], divisions[-1] if len(divisions) > len(pieces) else []

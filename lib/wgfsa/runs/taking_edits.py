"""`wgfsa take-edits`: a co-author's changes in Word, as edits."""

from collections.abc import Iterable
from pathlib import Path

from wgfsa.errors import InputError
from wgfsa.inputs import limits
from wgfsa.inputs.text import missing_file, read_bytes, shown
from wgfsa.paper.edits.differences import differences, with_labels
from wgfsa.paper.edits.file import Edit
from wgfsa.paper.words import count, listing
from wgfsa.render.word_text import read_returned
from wgfsa.runs.edits_file import add_edits
from wgfsa.runs.jobs import outline


def take_edits(file: Path, word_file: Path) -> None:
    file, word_file = file.resolve(), word_file.resolve()
    if missing := [path for path in (file, word_file) if not path.is_file()]:
        raise InputError(missing_file(missing[0]))
    outline(file)
    returned = read_returned(read_bytes(word_file, limits.TABLE_BYTES), shown(word_file))
    changes = differences(returned.sent, returned.paragraphs)
    edits = [with_labels(edit, returned.labels) for edit in changes.edits]
    by = f", by {listing(returned.authors)}" if returned.authors else ""
    added = add_edits(file, edits, f"From {word_file.name}{by}")
    if added.edits:
        print(f"Added {count(len(added.edits), 'edit')} to {shown(added.path)}.")
    else:
        print(f"{shown(word_file)} has no new edits.")
    conflicts = (
        f"{edit.was}\n    kept (line {kept.line}): {_words(kept)}\n    in this file: {_words(edit)}"
        for kept, edit in added.conflicts
    )
    _list(
        f"These were already changed in {shown(added.path)}. Choose between them there:", conflicts
    )
    _list("These changes could not be taken:", changes.refused)
    _list("Comments:", returned.comments)
    if added.edits:
        print(f"To see the paper with them: wgfsa run {shown(file)}")


def _words(edit: Edit) -> str:
    return " ".join(edit.now.split()) or "(deleted)"


def _list(heading: str, items: Iterable[str]) -> None:
    if lines := [f"  {item}" for item in items]:
        print(heading, *lines, sep="\n")

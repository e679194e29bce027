"""The edits file, which reads like a reply to an email.

> The rate was highest in 2008/09, at 0.063.

Losses peaked in 2008/09 (0.063 of hooks).

> @tbl:rates: Season

Fishing season
"""

import re
from dataclasses import dataclass, field

from wgfsa.errors import InputError
from wgfsa.paper.markup import printable

_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_QUOTATION = re.compile(r"(?:^ {0,3}>.*\n?)+", re.MULTILINE)
_PLACE = re.compile(r"@((?:sec|tbl|fig):[\w-]+): ")
_WHOLE = re.compile(r"@((?:tbl|fig):[\w-]+)")


@dataclass(frozen=True)
class Edit:
    was: str
    """The quotation: text as the paper printed it."""
    now: str
    """The author's Markdown, or nothing for a deletion."""
    place: str = ""
    """The one section, table or figure to look in, such as `tbl:rates`."""
    line: int = field(default=0, compare=False)

    @property
    def deleted_label(self) -> str:
        """Such as `tbl:rates`, if the quotation is a whole table or figure."""
        return whole[1] if (whole := _WHOLE.fullmatch(self.was)) else ""

    def written(self, note: str = "") -> str:
        """As it stands in the file, under a comment on where it came from."""
        comment = f"<!-- {' '.join(note.replace('--', '–').split())} -->\n" if note else ""
        place = f"@{self.place}: " if self.place else ""
        return f"{comment}> {place}{self.was}\n\n" + (f"{self.now}\n\n" if self.now else "")


def read_edits(text: str, name: str) -> list[Edit]:
    text = re.sub(r"\r\n?", "\n", printable(text))
    text = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    quotations = list(_QUOTATION.finditer(text))
    ends = [*(quotation.start() for quotation in quotations), len(text)]
    if stray := re.search(r"\S", text[: ends[0]]):
        raise InputError(
            f"{name}, line {_line(text, stray.start())}: this text follows no quotation. Put '> ' "
            "before the paper's words, and your own under them. A note goes in <!-- and -->."
        )
    edits = []
    for quotation, end in zip(quotations, ends[1:], strict=True):
        line, reply = _line(text, quotation.start()), text[quotation.end() : end]
        was = " ".join(re.sub(r"(?m)^ *>", "", quotation[0]).split())
        place = _PLACE.match(was)
        edit = Edit(
            was[place.end() if place else 0 :], reply.strip(), place[1] if place else "", line
        )
        if fault := _fault(edit, is_parted=reply.startswith(("\n", " ", "\t"))):
            raise InputError(f"{name}, line {line}: {fault}")
        edits.append(edit)
    return edits


def _fault(edit: Edit, *, is_parted: bool) -> str:
    if not edit.was:
        return "the quotation is empty. Put the paper's words after the '>'."
    if edit.deleted_label and edit.now:
        return (
            f"quoting {edit.was} deletes it, so nothing can follow. To reword its caption or a "
            "header, quote those words."
        )
    if edit.now and not is_parted and not re.search(r"[.?!:]\W*$", edit.was):
        return (
            "it is not clear where the quotation ends. Start each of its lines with '>', and leave "
            "an empty line before your own words."
        )
    return ""


def _line(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1

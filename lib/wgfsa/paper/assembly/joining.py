"""Where each section of the author's commentary belongs among the paper's own."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

from wgfsa.paper.assembly.numbering import slug
from wgfsa.paper.assembly.pandoc import Node, attributes, node, words_of

APPENDIX = re.compile(r"Appendix( [A-Z\d]{1,2})?( ?[:.–—-]( |$)|$)", re.IGNORECASE)
_THANKS = re.compile(r"acknowledge?ments?")


@dataclass
class Piece:
    """A heading or paragraph of a block of prose, or the whole of any other block."""

    position: int
    block: dict[str, Any]
    element: Node | None = None
    role: Literal["", "appendix", "unnumbered", "joined"] = ""
    """Of a heading. One that is joined has given way to the paper's own."""

    @property
    def joins(self) -> bool:
        return bool(self.block.get("joins"))

    @property
    def header(self) -> list[Any]:
        """The depth, attributes and title, if it is a heading."""
        return self.element["c"] if self.element and self.element["t"] == "Header" else []

    @property
    def depth(self) -> int:
        """2 for a section and 3 for a subsection, as in Markdown; 0 if it starts neither."""
        if self.header:
            return max(self.header[0], 2)
        return 2 if self.block["kind"] == "references" else 0

    @property
    def names(self) -> set[str]:
        """A heading that has been reworded still answers to its label."""
        if not self.header:
            return set()
        _, (label, _, _), title = self.header
        return {label.removeprefix("sec:"), slug(words_of(title))} - {""}


@dataclass(eq=False)
class _Section:
    pieces: list[Piece]
    """Its heading, and what comes before its first subsection."""
    subsections: list["_Section"] = field(default_factory=list)

    @property
    def heading(self) -> Piece:
        return self.pieces[0]

    def within(self) -> Iterator["_Section"]:
        for subsection in self.subsections:
            yield subsection
            yield from subsection.within()

    def in_order(self) -> list[Piece]:
        return [piece for section in (self, *self.within()) for piece in section.pieces]


def joined(pieces: list[Piece]) -> list[Piece]:
    """The pieces in the paper's order. Only those of blocks that are marked `joins` move."""
    paper = _outline(pieces)
    authors = [section for section in paper.subsections if section.heading.joins]
    written = [section for section in paper.within() if not section.heading.joins]
    for section in authors:
        heading = section.heading
        if target := _namesake(section, written):
            paper.subsections.remove(section)
            _join(section, target)
        elif prefix := APPENDIX.match(words_of(heading.header[2:])):
            _as_appendix(heading, words=len(prefix[0].split()))
            paper.subsections.remove(section)
            paper.subsections.append(section)
        elif any(map(_THANKS.fullmatch, heading.names)):
            _unnumber(section)
            paper.subsections.remove(section)
            ends = map(_ends_the_text, paper.subsections)
            end = next((n for n, is_end in enumerate(ends) if is_end), len(paper.subsections))
            paper.subsections.insert(end, section)
    return paper.in_order()


def _outline(pieces: list[Piece]) -> _Section:
    trail = [_Section([])]
    for piece in pieces:
        if len(trail) > 1 and trail[1].heading.joins and not piece.joins:
            del trail[1:]  # what the notebook writes next does not move with the commentary
        elif not piece.depth:
            trail[-1].pieces.append(piece)
            continue
        while len(trail) > 1 and max(trail[-1].heading.depth, 2) >= piece.depth:
            trail.pop()
        section = _Section([piece])
        trail[-1].subsections.append(section)
        trail.append(section)
    return trail[0]


def _namesake(section: _Section, candidates: list[_Section]) -> _Section | None:
    """Of several, the highest and then the last: that of the results, and not of the methods."""
    alike = [other for other in reversed(candidates) if other.heading.names & section.heading.names]
    return min(alike, key=lambda other: other.heading.depth, default=None)


def _join(section: _Section, target: _Section) -> None:
    """Text goes ahead of the target's subsections, so that it stays under the heading it named."""
    heading = section.heading
    heading.role = "joined"
    target.pieces += section.pieces
    deeper = target.heading.depth - heading.depth
    for subsection in section.subsections:
        if namesake := _namesake(subsection, list(target.within())):
            _join(subsection, namesake)
            continue
        for piece in subsection.in_order():
            if piece.header:
                piece.element = node("Header", [piece.depth + deeper, *piece.header[1:]])
        target.subsections.append(subsection)


def _as_appendix(heading: Piece, words: int) -> None:
    """Drop the first `words` of its title, since the paper letters its own appendices."""
    depth, label, title = heading.header
    starts = [0, *(n + 1 for n, inline in enumerate(title) if inline["t"] == "Space")]
    rest = title[starts[words] :] if words < len(starts) else []
    heading.element, heading.role = node("Header", [depth, label, rest]), "appendix"


def _unnumber(section: _Section) -> None:
    section.heading.role = "unnumbered"
    for subsection in section.within():
        # A heading within a division is printed in bold, with no number.
        subsection.heading.element = node("Div", [attributes(), [subsection.heading.element]])


def _ends_the_text(section: _Section) -> bool:
    return section.heading.block["kind"] == "references" or section.heading.role == "appendix"

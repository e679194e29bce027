"""The author's own Markdown: its sections, and the computed numbers that it cites."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from wgfsa.errors import InputError, suggestion
from wgfsa.paper.assembly.document import Block
from wgfsa.paper.markup import escape, printable
from wgfsa.paper.running import material

_HEADING = re.compile(r"^(#{1,6})[ \t]+(.*?)[ \t#]*$", re.MULTILINE)
CITED = re.compile(r"\{\{\s*([^{}\n]*?)\s*\}\}")
_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)


@dataclass(frozen=True)
class Section:
    title: str
    body: str
    line: int

    def markdown(self, file: str, values: Mapping[str, str] | None, *, heading: bool) -> str:
        """The section with its numbers filled in; with `values=None`, marked as still to come."""
        if values is not None:
            self.refuse_unknown(file, values)
        return with_values(self.text if heading else self.body, values)

    @property
    def text(self) -> str:
        return f"## {self.title}\n{self.body}"

    def blocks(self, *, heading: bool) -> list[Block]:
        """Its prose, tables and pictures, with their numbers not yet filled in."""
        return (
            material.split(self.text, self.line)
            if heading
            else material.split(self.body, self.line + 1)
        )

    def find(self, pattern: re.Pattern[str]) -> Iterator[tuple[int, re.Match[str]]]:
        """Each match, after its line in the file."""
        text = self.text
        for match in pattern.finditer(text):
            yield self.line + text.count("\n", 0, match.start()), match

    def faults(self) -> Iterator[tuple[int, str]]:
        """What is wrong with its tables and pictures, and on which line."""
        for block in self.blocks(heading=True):
            if block["kind"] == "prose":
                continue
            if self.title.casefold() == "abstract":
                yield block["line"], f"the abstract cannot hold a {block['kind']}. Move it."
            elif fault := material.fault(block):
                yield block["line"], fault

    def refuse_unknown(self, file: str, names: Collection[str]) -> None:
        for line, cited in self.find(CITED):
            if cited[1] not in names:
                raise InputError(no_such_number(f"{file}, line {line}", cited[1], names))


def no_such_number(where: str, name: str, names: Collection[str]) -> str:
    return f"{where}: the paper has no number called '{name}'. {suggestion(name, names)}"


def with_values(markdown: str, values: Mapping[str, str] | None) -> str:
    return CITED.sub(lambda cited: "…" if values is None else escape(values[cited[1]]), markdown)


def sections(text: str) -> list[Section]:
    """Split at the highest headings. Text before the first of them is discussion."""
    text = _COMMENT.sub(lambda match: "\n" * match[0].count("\n"), printable(text))
    top = min((len(match[1]) for match in _HEADING.finditer(text)), default=2)
    text = _HEADING.sub(lambda match: f"{'#' * min(len(match[1]) - top + 2, 6)} {match[2]}", text)
    lead, *parts = re.split(r"^## (.*)\n?", text, flags=re.MULTILINE)
    in_order = [Section("Discussion", lead, 0)] if lead.strip() else []
    line = lead.count("\n") + 1
    for title, body in zip(parts[::2], parts[1::2], strict=True):
        in_order.append(Section(title, body, line))
        line += body.count("\n") + 1
    return in_order

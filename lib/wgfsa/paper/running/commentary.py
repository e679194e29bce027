"""The author's own Markdown: its sections, and the computed numbers that it cites."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from wgfsa.errors import InputError, suggestion
from wgfsa.paper.markup import escape, printable

_HEADING = re.compile(r"^(#{1,6})[ \t]+(.*?)[ \t#]*$", re.MULTILINE)
_CITED = re.compile(r"\{\{\s*([^{}\n]*?)\s*\}\}")
_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)


@dataclass(frozen=True)
class Section:
    title: str
    body: str
    line: int

    def markdown(self, file: str, values: Mapping[str, str] | None, *, heading: bool) -> str:
        """The section with its numbers filled in; with `values=None`, marked as still to come."""
        text = f"## {self.title}\n{self.body}"

        def value(match: re.Match[str]) -> str:
            if values is None:
                return "…"
            if match[1] not in values:
                line = self.line + text.count("\n", 0, match.start())
                raise InputError(
                    f"{file}, line {line}: the paper has no number called '{match[1]}'. "
                    + suggestion(match[1], values)
                )
            return escape(values[match[1]])

        filled = _CITED.sub(value, text)
        return filled if heading else filled.partition("\n")[2]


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

"""The text of a paper's blocks that an author may reword. A table's body is no part of it."""

import copy
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from wgfsa.paper.assembly.document import Block
from wgfsa.paper.assembly.numbering import slug
from wgfsa.paper.edits.printed import with_round_brackets
from wgfsa.paper.markup import Markup, escape, plain

RUNNING = ("paragraph", "item")
_TEXT_KEYS = ("abstract", "caption", "head", "notes")
_BETWEEN = re.compile(
    r"(?P<fixed>(?<!\\)\$\$.*?\$\$(?:\s*\{#eq:[\w-]+\})?|^```.*?^```|^\|[^\n]*)"
    r"|^(?P<heading>#{1,6} +)|^[ \t]*(?P<item>(?:[-*+]|\d{1,2}\.) +)|\n[ \t]*(?=\n)|\Z",
    re.DOTALL | re.MULTILINE,
)
_CHOSEN_LABEL = re.compile(r" *\{([^{}]*)\} *$")


class _Span(NamedTuple):
    kind: str
    opening: int
    """Where its mark starts, if it is a heading or an item of a list."""
    start: int
    end: int
    closing: int


@dataclass(frozen=True)
class Passage:
    """A paragraph, heading, caption or the like: part of the text stored at `holder[key]`."""

    holder: Any
    key: str | int
    source: str
    span: _Span
    places: tuple[str, ...]
    """The labels of the sections, table or figure that it is in, the narrowest last."""
    block: int

    @property
    def kind(self) -> str:
        return self.span.kind

    @property
    def markdown(self) -> str:
        return self.source[self.span.start : self.span.end]

    def splice(self, start: int, end: int, markdown: str, label: str = "") -> None:
        """Replace part of `markdown`. A heading keeps `label`, so that references still find it."""
        source, span = _source(self.holder, self.key), self.span
        before, after = source[span.start : span.start + start], source[span.start + end :]
        if not markdown and not start and end == len(self.markdown):
            source = source[: span.opening] + source[span.closing :].removeprefix("\n")
        elif self.kind == "heading":
            title, _, more = (before + markdown + self.markdown[end:]).partition("\n")
            chosen = source[span.end : span.closing] or (f" {{#{label}}}" if label else "")
            source = f"{source[: span.start]}{title}{chosen}\n{more}\n{source[span.closing :]}"
        else:
            if self.kind not in RUNNING:
                markdown = re.sub(r"\s*\n\s*", " ", markdown)
            if not markdown:
                before, after = (before.rstrip(), after) if start else (before, after.lstrip())
            source = source[: span.start] + before + markdown + after
        if self.kind in ("title", "label"):
            self.holder[self.key] = plain(Markup(source))
        else:
            self.holder[self.key] = source if self.key == "markdown" else {"markdown": source}


def editable(blocks: Sequence[Block]) -> list[Block]:
    """A copy whose text can be changed."""
    return [
        {key: copy.deepcopy(item) if key in _TEXT_KEYS else item for key, item in block.items()}
        for block in blocks
    ]


def passages(blocks: Sequence[Block]) -> Iterator[Passage]:
    sections: dict[int, tuple[str, ...]] = {}
    for position, block in enumerate(blocks):
        places = sum(sections.values(), ())
        if block["kind"] == "prose":
            source = _source(block, "markdown")
            for span in _spans(source):
                if span.kind == "heading":
                    depth = span.start - span.opening
                    sections = {level: x for level, x in sections.items() if level < depth}
                    sections[depth] = _labels(source, span)
                    places = sum(sections.values(), ())
                yield Passage(block, "markdown", source, span, places, position)
        elif block["kind"] == "front":
            yield from _whole(block, "title", "title", (), position)
            source = _source(block["abstract"], "markdown")
            for span in _spans(source):
                yield Passage(
                    block["abstract"], "markdown", source, span, ("sec:abstract",), position
                )
        elif label := label_of(block):
            for holder, key, kind in _short_texts(block):
                yield from _whole(holder, key, kind, (label,), position)


def label_of(block: Block) -> str:
    kind = {"table": "tbl", "figure": "fig"}.get(block["kind"])
    return f"{kind}:{block['label']}" if kind else ""


def _short_texts(block: Block) -> Iterator[tuple[Any, str | int, str]]:
    yield block, "caption", "caption"
    yield from ((cell, "text", "header") for row in block.get("head", []) for cell in row)
    for key, kind in (("notes", "note"), ("labels", "label")):
        yield from ((block[key], n, kind) for n in range(len(block.get(key, []))))


def _whole(
    holder: Any, key: str | int, kind: str, places: tuple[str, ...], block: int
) -> Iterator[Passage]:
    if (source := _source(holder, key)).strip():
        yield Passage(
            holder, key, source, _Span(kind, 0, 0, len(source), len(source)), places, block
        )


def _source(holder: Any, key: str | int) -> str:
    stored = holder[key]
    if isinstance(stored, dict):
        return _markdown(stored["markdown"], is_text=False)
    return _markdown(stored, is_text=key != "markdown")


@lru_cache(4096)
def _markdown(stored: str, *, is_text: bool) -> str:
    return str(escape(stored)) if is_text else with_round_brackets(stored)


@lru_cache(1024)
def _spans(source: str) -> list[_Span]:
    spans: list[_Span] = []
    kind, opening, start = "paragraph", 0, 0
    for match in _BETWEEN.finditer(source):
        text = source[start : match.start()]
        # As in Markdown, a list cannot start in the middle of a paragraph.
        if match["item"] and kind == "paragraph" and text.strip():
            continue
        if kind == "heading":
            title, _, text = text.partition("\n")
            end = start + len(_CHOSEN_LABEL.sub("", title))
            spans.append(_Span(kind, opening, start, end, start + len(title)))
            kind, start = "paragraph", start + len(title) + 1
        if text.strip():
            start += len(text) - len(text.lstrip())
            end = start + len(text.strip())
            spans.append(_Span(kind, opening if kind == "item" else start, start, end, end))
        if match["fixed"]:
            spans.append(_Span("fixed", match.start(), match.start(), match.start(), match.end()))
        kind = "heading" if match["heading"] else "item" if match["item"] else "paragraph"
        opening, start = match.span()
    return spans


def _labels(source: str, heading: _Span) -> tuple[str, ...]:
    """A section answers to its title, and to any label that it has been given."""
    title = plain(Markup(source[heading.start : heading.end]))
    chosen = re.findall(r"#(?:sec:)?([\w-]+)", source[heading.end : heading.closing])
    return tuple(f"sec:{name}" for name in (slug(title), *chosen))

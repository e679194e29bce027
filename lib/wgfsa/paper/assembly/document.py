"""From the blocks that a notebook wrote to a numbered, cross-referenced document."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from wgfsa.errors import InputError
from wgfsa.paper.assembly import citations, pandoc
from wgfsa.paper.assembly.joining import Piece, joined
from wgfsa.paper.assembly.numbering import Labels, slug
from wgfsa.paper.assembly.pandoc import Node, node, text, words_of
from wgfsa.paper.assembly.parts import (
    Cell,
    Document,
    Equation,
    FigurePart,
    Front,
    Heading,
    Inlines,
    Part,
    Prose,
    References,
    Row,
    TablePart,
)

Block = dict[str, Any]
MIME_TYPE = "application/vnd.wgfsa+json"
"""The output of a notebook cell that holds a block."""
BLOCK_FORMAT = 1

_EQUATION_LABEL = re.compile(r"\{#eq:([\w-]+)\}")
_SPACED_NUMBER = re.compile(r"(?<![\w.:@/-])[1-9]\d{0,2}( \d{3})+(?!\d)")
_SPACES = ("Space", "SoftBreak")


def assemble(blocks: Sequence[Block], *, strict: bool = True) -> Document:
    """The document. Unless `strict`, a reference to nothing is shown as such, not refused."""
    return _Assembly(blocks).document(strict)


@dataclass
class _Passage:
    """Content that may hold references; it is rewritten in place once all numbers are known."""

    content: list[Node]
    inline: bool
    where: str


class _Assembly:
    def __init__(self, blocks: Sequence[Block]) -> None:
        self.blocks = blocks
        authors_works = [entry for block in blocks for entry in block.get("bibliography", [])]
        self.works = {entry["id"]: entry for entry in [*citations.source_papers(), *authors_works]}
        self.labels = Labels(self.works)
        fragments = list(dict.fromkeys(markdown_in(list(blocks))))
        self.parsed = dict(
            zip(fragments, pandoc.parse([_unbroken(f) for f in fragments]), strict=True)
        )
        self.passages: list[_Passage] = []
        self.where = "The abstract"
        self.source: str | None = None

    def document(self, strict: bool) -> Document:
        made = [(piece, list(self.parts(piece))) for piece in joined(list(self.pieces()))]
        works = self.settle_references()
        document = Document([[] for _ in self.blocks], [])
        for piece, parts in made:
            if piece.block["kind"] == "references":
                parts = [*parts, References(works)] if works else []
            document.by_block[piece.position] += parts
            if piece.role != "joined":
                document.parts += parts
        if strict and self.labels.faults:
            raise InputError("\n".join(dict.fromkeys(self.labels.faults)))
        return document

    def pieces(self) -> Iterator[Piece]:
        for position, block in enumerate(self.blocks):
            if block["kind"] == "prose":
                for element in self.parsed[block["markdown"]]:
                    yield Piece(position, block, element)
            else:
                yield Piece(position, block)

    def parts(self, piece: Piece) -> Iterator[Part]:
        block = piece.block
        self.source = block.get("source")
        match block["kind"]:
            case "front":
                abstract = self.passage(self.parsed[block["abstract"]["markdown"]], inline=False)
                keys: tuple[str, ...] = ("title", "authors", "notice", "simulated")
                item = block.get("agenda_item")
                lines = (
                    block["document_number"],
                    block.get("date"),
                    item and f"Agenda item {item}",
                )
                corner = [line for line in lines if line]
                yield Front(abstract=abstract, corner=corner, **{key: block[key] for key in keys})
            case "prose" if piece.header:
                yield self.heading(piece)
            case "prose" if piece.element and piece.element["t"] == "Para":
                yield from self.paragraph(piece.element["c"])
            case "prose" if piece.element:
                yield Prose(self.passage([piece.element], inline=False))
            case "table":
                yield self.table(block)
            case "figure":
                number, anchor = self.labels.item("fig", block["label"])
                keys = ("label", "alt", "svg", "png", "width_mm")
                caption = self.inlines(block["caption"])
                yield FigurePart(
                    number=number, anchor=anchor, caption=caption, **{k: block[k] for k in keys}
                )
            case "references":
                # Every section after the references is an appendix.
                self.labels.start_appendices()
                yield Heading(1, "", "references", text("References"))

    def heading(self, piece: Piece) -> Heading:
        _, (name, _, _), title = piece.header
        self.where = f"Section '{words_of(title)}'"
        label = name.removeprefix("sec:") or slug(words_of(title))
        level, number, anchor = piece.depth - 1, "", ""
        if piece.role == "appendix":
            self.labels.start_appendices()
        if piece.role == "unnumbered":
            anchor = self.labels.unnumbered(label, words_of(title))
        elif piece.role == "joined":
            self.labels.also_call_section(label)
        else:
            level, number, anchor = self.labels.section(level, label, chosen=bool(name))
        return Heading(level, number, anchor, self.passage(title, inline=True))

    def paragraph(self, inlines: Inlines) -> Iterator[Part]:
        """A paragraph, parted at each displayed equation; one with a label gets a number."""
        for position, inline in enumerate(inlines):
            if inline["t"] == "Math" and inline["c"][0]["t"] == "DisplayMath":
                yield from self.paragraph(inlines[:position])
                rest = _trimmed(inlines[position + 1 :])
                label = _EQUATION_LABEL.fullmatch(words_of(rest[:1]))
                number, anchor = self.labels.item("eq", label[1]) if label else ("", "")
                yield Equation(inline["c"][1].strip(), number, anchor)
                yield from self.paragraph(rest[1:] if label else rest)
                return
        if words := _trimmed(inlines):
            yield Prose(self.passage([node("Para", words)], inline=False))

    def table(self, block: Block) -> TablePart:
        number, anchor = self.labels.item("tbl", block["label"])
        width = len(block["align"])
        caption = self.inlines(block["caption"])
        head = [
            Row("head", [Cell(self.inlines(cell["text"]), cell["span"]) for cell in row])
            for row in block["head"]
        ]
        rows = [
            Row(
                row["kind"],
                [
                    Cell(self.inlines(c), width if row["kind"] == "group" else 1)
                    for c in row["cells"]
                ],
            )
            for row in block["rows"]
        ]
        notes = [self.inlines(note) for note in block["notes"]]
        return TablePart(
            block["label"],
            number,
            anchor,
            caption,
            block["align"],
            head,
            rows,
            notes,
            block["data"],
        )

    def inlines(self, stored: str | dict[str, str]) -> Inlines:
        if isinstance(stored, str):
            return text(_unbroken(stored))
        blocks = self.parsed[stored["markdown"]]
        if len(blocks) == 1 and blocks[0]["t"] == "Para":
            return self.passage(blocks[0]["c"], inline=True)
        return text(words_of(blocks).strip())

    def passage(self, content: list[Node], *, inline: bool) -> list[Node]:
        self.passages.append(_Passage(list(content), inline, self.source or self.where))
        return self.passages[-1].content

    def settle_references(self) -> list[tuple[str, Inlines]]:
        """Resolve every passage's references and citations, and return the works cited."""
        pieces = [self.resolved(passage) for passage in self.passages]
        cited, works = citations.cite(pieces, list(self.works.values()))
        anchors = {work["c"][0][0]: f"ref-{index}" for index, work in enumerate(works, 1)}
        has_list = any(block["kind"] == "references" for block in self.blocks)
        if works and not has_list:
            self.labels.faults.append("The paper cites works but has no paper.references() cell.")
        for passage, blocks in zip(self.passages, cited, strict=True):
            blocks = self.harmless(blocks, anchors if has_list else {}, passage.where)
            passage.content[:] = blocks[0]["c"] if passage.inline else blocks
        return [
            (anchor, self.harmless(work["c"][1][0]["c"], {}, "The bibliography"))
            for anchor, work in zip(anchors.values(), works, strict=True)
        ]

    def resolved(self, passage: _Passage) -> list[Node]:
        blocks = [node("Plain", passage.content)] if passage.inline else passage.content
        return pandoc.walk(blocks, lambda element: self.labels.resolve(element, passage.where))

    def harmless(self, tree: list[Node], anchors: dict[str, str], where: str) -> list[Node]:
        """`tree` with nothing that runs, or that brings another file into the paper."""

        def change(element: Node) -> list[Node] | None:
            content: Any = element.get("c")
            match element["t"]:
                case "Image":
                    self.labels.faults.append(
                        f"{where}: the picture '{content[2][0]}' cannot be included from text. "
                        "In a commentary, give it a paragraph of its own; in a notebook, use "
                        "paper.figure()."
                    )
                    return content[1]
                case "Link":
                    attributes, words, (target, _) = content
                    if target[1:] in anchors:
                        target = f"#{anchors[target[1:]]}"
                    elif "reference" not in attributes[1] and not re.match(
                        r"https?://|mailto:", target
                    ):
                        return words
                    return [node("Link", [attributes, words, [target, ""]])]
                case "Cite" | "Span" | "Div":
                    return content[1]
                case "RawInline":
                    return text(content[1])
                case "RawBlock":
                    return [node("Para", text(content[1]))]
                case "Header":  # within a list or a quotation, where it can have no number
                    return [node("Para", [node("Strong", content[2])])]
                case "CodeBlock":
                    return [node("CodeBlock", [pandoc.attributes(), content[1]])]
            return None

        return pandoc.walk(tree, change)


def _unbroken(words: str) -> str:
    """An author types 1 914 671 with ordinary spaces, at which a line could end."""
    return _SPACED_NUMBER.sub(lambda match: match[0].replace(" ", "\u00a0"), words)


def markdown_in(stored: Any) -> Iterator[str]:
    if isinstance(stored, list):
        for item in stored:
            yield from markdown_in(item)
    elif isinstance(stored, dict):
        if "markdown" in stored:
            yield stored["markdown"]
        for key in ("abstract", "caption", "head", "rows", "cells", "text", "notes"):
            yield from markdown_in(stored.get(key))


def _trimmed(inlines: Inlines) -> Inlines:
    kept = [position for position, inline in enumerate(inlines) if inline["t"] not in _SPACES]
    return inlines[kept[0] : kept[-1] + 1] if kept else []

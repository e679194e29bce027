"""The paper as a tagged PDF (PDF/UA-1), set by Typst."""

import json
import re
import tempfile
import uuid
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

import typst

from wgfsa.errors import InputError, RunError
from wgfsa.paper.assembly import pandoc
from wgfsa.paper.assembly.pandoc import Node, node, words_of
from wgfsa.paper.assembly.parts import (
    SIMULATED,
    Document,
    Equation,
    FigurePart,
    Front,
    Heading,
    Inlines,
    Prose,
    References,
    Row,
    TablePart,
)
from wgfsa.render.html import TEMPLATES
from wgfsa.render.layout import (
    Item,
    Panel,
    alignment,
    breaks,
    gap_em,
    items_of,
    leads_in,
    matplotlib_fonts,
    placed,
    row_slices,
    typeset,
)
from wgfsa.render.pagination import Box, Placed, line_slices, page_runs, paginate

Piece = str | Inlines
"""Our own Typst, or content for pandoc to write."""
# In points, as templates/paper.typ has them.
_MARGIN, _LEADING, _PITCH, _PARAGRAPH, _DISPLAY = 25 / 25.4 * 72, 6.82, 14.08, 11.55, 16.5
_DOUBT_PT = 10


def to_pdf(document: Document) -> bytes:
    items = items_of(document)
    sources = _sources(items)
    # Typst can read nothing outside this folder.
    with tempfile.TemporaryDirectory(prefix="wgfsa-") as name:
        folder = Path(name)
        for figure in document.figures:
            (folder / f"{figure.anchor}.svg").write_text(figure.svg, encoding="utf-8")
        # matplotlib's last-resort font would print a box for any letter, and hide the loss.
        (folder / "fonts").mkdir()
        for font in ("DejaVuSans.ttf", "DejaVuSerif.ttf"):
            (folder / "fonts" / font).write_bytes((matplotlib_fonts() / "ttf" / font).read_bytes())
        try:
            pdf = _set(items, sources, folder, system_fonts=False)
        except InputError:
            # The computer's own fonts are slow to find, and needed only for other scripts.
            pdf = _set(items, sources, folder, system_fonts=True)
    # This entry is valid, and says only what is so by default, but poppler calls it a syntax error.
    return pdf.replace(b"/Marked true/Suspects false", b"/Marked true".ljust(27), 1)


def _set(items: Sequence[Item], sources: Sequence[str], folder: Path, system_fonts: bool) -> bytes:
    """Set the paper twice: on one long page to measure its parts, and then in their best order."""
    template = (TEMPLATES / "paper.typ").read_text(encoding="utf-8")

    def compiler(measuring: bool, body: Sequence[str]) -> typst.Compiler:
        source = "\n\n".join([f"#let measuring = {str(measuring).lower()}", template, *body])
        (folder / "paper.typ").write_text(source, encoding="utf-8")
        return typst.Compiler(
            folder / "paper.typ",
            root=folder,
            font_paths=[folder / "fonts"],
            ignore_system_fonts=not system_fonts,
        )

    try:
        measured = [sources[0], *(f"#measured[\n{source}\n]" for source in [*sources[1:], ""])]
        marks = json.loads(compiler(True, measured).query("<mark>", field="value"))
        boxes = list(_boxes(items, marks))
        body = []
        for sideways, run in page_runs(items, paginate(items, boxes, _DOUBT_PT)):
            content = [_as_placed(sources[p.position], p, boxes[p.position]) for p in run]
            body += ["#page(flipped: true)[", *content, "]"] if sideways else content
        pdf = compiler(False, body).compile(pdf_standards=["ua-1"])
    except (typst.TypstError, RuntimeError) as error:
        message = getattr(error, "message", str(error))
        if "could not be displayed" in message:
            raise InputError(
                f"The PDF cannot be set: {message}. Install a font that has those letters "
                "(the Noto fonts have most), or leave pdf out of --format."
            ) from None
        raise RunError(f"The PDF cannot be set: {message}") from None
    assert isinstance(pdf, bytes)
    return pdf


def _as_placed(source: str, how: Placed, box: Box) -> str:
    if how.scale != 1:
        return source.replace("#plot(", f"#plot(scale: {how.scale}, ", 1)
    if not how.whole:
        return source.replace("#ruled(", f"#ruled(first: {box.slices[0]:.1f}pt, ", 1)
    return source


def _boxes(items: Sequence[Item], marks: Sequence[tuple[str, float]]) -> Iterator[Box]:
    """From the depths at which each item starts, and its rows, works or caption."""
    depths = [[_MARGIN]]
    for kind, depth in marks:
        depths += [[]] if kind == "item" else []
        depths[-1].append(depth)
    for item, (tops, following) in zip(items, pairwise(depths), strict=True):
        parts = [end - start for start, end in pairwise([*tops, following[0]])]
        match item:
            case Front():
                yield Box(parts, 0, _PARAGRAPH)
            case Prose():
                lines = round((parts[0] + _LEADING) / _PITCH)
                yield Box(line_slices(parts[0], lines, _PITCH), _PARAGRAPH, _PARAGRAPH, -_LEADING)
            case Heading():
                size = 13 if item.level == 1 else 11
                yield Box(parts, 1.5 * size, 0.85 * size)
            case Equation():
                yield Box(parts, 12.1, 12.1)
            case FigurePart():
                yield Box(parts, _DISPLAY, _DISPLAY)
            case Panel():
                caption, head, *rows = parts
                slices = row_slices(breaks(item.table), caption + head, rows, 0)
                yield Box(slices, _DISPLAY, _DISPLAY, head)
            case References():
                yield Box(parts[1:], 0, 0)


def _sources(items: Sequence[Item]) -> list[str]:
    """Each item in Typst's language."""
    divider = f"#{uuid.uuid4().hex}"
    blocks = [block for item in items for block in (*_blocks(item), _line(divider))]
    written = pandoc.write(_as_strings(typeset(blocks)), "--to=typst").decode("utf-8")
    sources = enumerate(written.split(divider)[:-1])
    return [f"#lead-in[{source}]" if leads_in(items, n) else source for n, source in sources]


def literal(text: str) -> str:
    """`text` as a Typst string."""
    return '"' + re.sub(r'["\\]', r"\\\g<0>", " ".join(text.splitlines())) + '"'


def _raw(code: str) -> Node:
    return node("RawInline", ["typst", code])


def _as_strings(blocks: list[Node]) -> list[Node]:
    """Put all text in Typst strings, where no character has a meaning of its own."""

    def change(element: Node) -> list[Node] | None:
        match element["t"]:
            case "Str":
                # An invisible break lets a very long word wrap rather than overflow.
                word = re.sub(r"([^\s\u200b]{28})(?=\S{4})", "\\1\u200b", element["c"])
                # A box holds a range together.
                pieces = enumerate(re.split(r"(?<![^ ])(\S{0,11}\d–\d\S{0,11})(?![^ ])", word))
                return [_raw(f"#{'box' * (n % 2)}({literal(p)});") for n, p in pieces if p]
            case "Quoted":
                marks = "“”" if element["c"][0]["t"] == "DoubleQuote" else "‘’"
                return [_raw(marks[0]), *element["c"][1], _raw(marks[1])]
            case "Math":
                return [_raw(f"#maths({literal(words_of(element))}, "), element, _raw(");")]
            case "Link":
                _, words, (target, _) = element["c"]
                goal = f"<{target[1:]}>" if target.startswith("#") else literal(target)
                return [_raw(f"#link({goal})["), *words, _raw("];")]
            case "HorizontalRule":
                return [_line("#line(length: 100%, stroke: 0.4pt)")]
        return None

    return pandoc.walk(blocks, change)


def _line(*pieces: Piece) -> Node:
    inlines: Inlines = []
    for piece in pieces:
        inlines += [_raw(piece)] if isinstance(piece, str) else piece
    return node("Para", inlines)


def _blocks(part: Item) -> list[Node]:
    match part:
        case Front():
            abstract = [_line("#abstract["), *part.abstract, _line("]")] if part.abstract else []
            return [_line(_front(part)), *abstract]
        case Prose():
            return part.blocks
        case Heading():
            opening = f"#section({part.level}, {literal(part.lead)})["
            return [_line(opening, part.title, f"] <{part.anchor}>")]
        case Equation():
            formula = [node("Math", [node("DisplayMath"), part.tex])]
            label = f" <{part.anchor}>" if part.anchor else ""
            return [_line(f"#equation({literal(part.number)})[", formula, f"]{label}")]
        case Panel():
            return [_line(*_table(part))]
        case FigurePart():
            opening = (
                f'#plot("{part.anchor}", "{part.number}", {part.width_mm}mm, {literal(part.alt)})['
            )
            return [_line(opening, part.caption, "]")]
        case References():
            return [_line("#work[", work, f"] <{anchor}>") for anchor, work in part.entries]
    raise TypeError(f"no layout for {type(part).__name__}")


def _front(front: Front) -> str:
    def pairs(items: list[tuple[str, str]]) -> str:
        return "(" + "".join(f"({literal(text)}, {literal(mark)}), " for text, mark in items) + ")"

    names, places = front.bylines()
    corner = "".join(f"{literal(line)}, " for line in front.corner)
    return (
        f"#show: paper.with(name: {literal(front.title)}, authors: {pairs(names)}, "
        f"places: {pairs(places)}, corner: ({corner}), "
        f"notice: {literal(front.notice or '')}, "
        f"banner: {literal(SIMULATED if front.simulated else '')})"
    )


def _table(panel: Panel) -> Iterator[Piece]:
    table = panel.table
    widths = "".join(f"{width:.1f}pt, " for width in panel.widths_pt)
    anchor = "" if panel.continued else table.anchor
    yield f'#ruled(number: "{table.number}", anchor: "{anchor}", size: {panel.size_pt}pt, '
    yield f"columns: ({widths}), head-rows: {len(table.head)}, caption: ["
    yield pandoc.text("Continued.") if panel.continued else table.caption
    yield "], notes: ("
    for note in table.notes:
        yield from ("[", note, "], ")
    tail = max(breaks(table), default=len(table.rows))
    for name, rows in (
        ("head", table.head),
        ("body", table.rows[:tail]),
        ("tail", table.rows[tail:]),
    ):
        yield f"), {name}: ("
        for row in rows:
            yield from _cells(table, row, last=name == "tail")
    yield "))"


def _cells(table: TablePart, row: Row, *, last: bool) -> Iterator[Piece]:
    for column, cell in placed(row):
        align, content = alignment(table, row, column), cell.content
        kind = row.kind
        if kind in ("head", "group"):
            # A header is repeated on each page as decoration, which may hold no link.
            content = pandoc.walk(content, lambda e: e["c"][1] if e["t"] == "Link" else None)
            kind = "spanning" if align == "center" and row in table.head[:-1] and content else kind
        kind = "last-group" if kind == "group" and last else kind
        is_marked = column == 0 and (row.kind != "head" or row is table.head[0])
        opening = f"{kind}-cell({align}, {cell.span}, {gap_em(table, row, column)}em)["
        yield from (opening + "#row-mark;" * is_marked, content, "], ")

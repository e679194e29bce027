"""Parts as HTML, for the notebook's own display and for the web page."""

import base64
import html
from collections.abc import Iterator, Sequence

from wgfsa.paper.assembly import pandoc
from wgfsa.paper.assembly.pandoc import Node, node
from wgfsa.paper.assembly.parts import (
    SIMULATED,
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

Piece = str | Inlines
"""Our own HTML, or content for pandoc to write."""
_BREAK = "<!--wgfsa-->"


def to_html(groups: Sequence[Sequence[Part]], *, notebook: bool) -> list[str]:
    """The HTML of each group of parts. A notebook typesets its own mathematics and pictures."""
    blocks: list[Node] = []
    for parts in groups:
        for part in parts:
            blocks += _blocks(part, notebook)
        blocks.append(node("RawBlock", ["html", _BREAK]))
    if notebook:
        blocks = pandoc.walk(blocks, _hide_from_mathjax)
    page = pandoc.write(blocks, "--to=html5", "--mathjax" if notebook else "--mathml")
    *pieces, footnotes = page.decode("utf-8").split(_BREAK)
    if pieces:
        pieces[-1] += footnotes
    return [piece.strip() for piece in pieces]


def table_html(table: TablePart) -> str:
    """A table with no number or caption, as a notebook shows one that is not yet in the paper."""
    blocks = pandoc.walk([_line(*_grid(table))], _hide_from_mathjax)
    return pandoc.write(blocks, "--to=html5", "--mathjax").decode("utf-8")


def _hide_from_mathjax(element: Node) -> list[Node] | None:
    """MathJax pairs delimiters only within one element, so each gets an element of its own."""
    if element["t"] != "Str" or not {"$", "\\"} & set(element["c"]):
        return None
    escaped = html.escape(element["c"])
    for sign in "$\\":
        escaped = escaped.replace(sign, f"<span>{sign}</span>")
    return [node("RawInline", ["html", escaped])]


def _line(*pieces: Piece) -> Node:
    inlines: Inlines = []
    for piece in pieces:
        inlines += [node("RawInline", ["html", piece])] if isinstance(piece, str) else piece
    return node("Plain", inlines)


def _blocks(part: Part, notebook: bool) -> list[Node]:
    match part:
        case Front():
            return [_line(*_front(part)), *part.abstract, _line("</section></header>")]
        case Prose():
            return part.blocks
        case Heading():
            tag = f"h{part.level + 1}"
            numbered = part.number and not notebook
            lead = f'<span class="number">{part.lead}</span> ' if numbered else ""
            anchor = f' id="{part.anchor}"' if part.anchor else ""
            return [_line(f"<{tag}{anchor}>{lead}", part.title, f"</{tag}>")]
        case Equation():
            tag = rf" \tag{{{part.number}}}" if notebook and part.number else ""
            formula = [node("Math", [node("DisplayMath"), part.tex + tag])]
            number = f"<span>({part.number})</span>" if part.number and not notebook else ""
            anchor = f' id="{part.anchor}"' if part.anchor else ""
            opening = f'<div class="equation"{anchor}><div{_focus(notebook)}>'
            return [_line(opening, formula, f"</div>{number}</div>")]
        case TablePart():
            return [_line(*_table(part, notebook))]
        case FigurePart():
            caption = (f"<strong>Figure\u00a0{part.number}.</strong> ", part.caption)
            if notebook:
                return [_line(f'<p id="{part.anchor}">', *caption, "</p>")]
            source = base64.b64encode(part.svg.encode("utf-8")).decode("ascii")
            picture = (
                f'<figure id="{part.anchor}"><img alt="{html.escape(part.alt)}" '
                f'style="width:{part.width_mm / 1.6:.0f}%" '
                f'src="data:image/svg+xml;base64,{source}">'
            )
            return [_line(picture, "<figcaption>", *caption, "</figcaption></figure>")]
        case References():
            return [
                _line(f'<p class="work" id="{anchor}">', work, "</p>")
                for anchor, work in part.entries
            ]


def _focus(notebook: bool) -> str:
    """What may scroll on a narrow screen must be within reach of the keyboard."""
    return "" if notebook else ' tabindex="0"'


def _front(front: Front) -> Iterator[Piece]:
    yield "<header>"
    if front.simulated:
        yield f'<p class="simulated"><strong>{SIMULATED}</strong></p>'
    for line in front.corner:
        yield from ('<p class="document-number">', pandoc.text(line), "</p>")
    yield from ("<h1>", pandoc.text(front.title), "</h1>")
    names, places = front.bylines()
    for position, (name, mark) in enumerate(names):
        yield from (", " if position else '<p class="authors">', pandoc.text(name))
        yield f"<sup>{mark}</sup>" if mark else ""
    yield "</p>" if names else ""
    for place, mark in places:
        yield '<p class="affiliation">' + (f"<sup>{mark}</sup> " if mark else "")
        yield from (pandoc.text(place), "</p>")
    if front.notice:
        yield from ('<p class="notice">', pandoc.text(front.notice), "</p>")
    yield '<section class="abstract">' + ("<h2>Abstract</h2>" if front.abstract else "")


def _table(table: TablePart, notebook: bool) -> Iterator[Piece]:
    yield f'<figure class="table" id="{table.anchor}"' + (' style="margin:0">' if notebook else ">")
    yield from (f"<figcaption><strong>Table\u00a0{table.number}.</strong> ", table.caption)
    yield f'</figcaption><div class="scroll"{_focus(notebook)}><div>'
    yield from _grid(table)
    yield "</div></div></figure>"


def _grid(table: TablePart) -> Iterator[Piece]:
    yield "<table><thead>"
    for row in table.head:
        yield from _row(row, table, spanning=row is not table.head[-1])
    yield "</thead><tbody>"
    for row in table.rows:
        yield from _row(row, table, spanning=False)
    yield "</tbody></table>"
    for note in table.notes:
        yield from ('<p class="note"><small>', note, "</small></p>")


def _row(row: Row, table: TablePart, *, spanning: bool) -> Iterator[Piece]:
    yield f'<tr class="{row.kind}">'
    for cell, align in zip(row.cells, table.align, strict=False):
        tag = "th" if row.kind in ("head", "group") and cell.content else "td"
        align = "center" if spanning else "left" if row.kind == "group" else align
        scope = "rowgroup" if row.kind == "group" else "colgroup" if spanning else "col"
        options = f' class="{align}" style="text-align:{align}"'
        options += f' scope="{scope}"' if tag == "th" else ""
        options += f' colspan="{cell.span}"' if cell.span > 1 else ""
        content: list[Piece] = [cell.content]
        if tag == "th" and all(inline["t"] == "Math" for inline in cell.content):
            # Not every screen reader can read a formula.
            name = html.escape(pandoc.words_of(cell.content))
            content = [f'<span title="{name}">', cell.content, "</span>"]
        yield from (f"<{tag}{options}>", *content, f"</{tag}>")
    yield "</tr>\n"

"""The paper as a Word file that co-authors can edit.

Headings are numbered by their styles, and captions, equation numbers and cross-references are
fields, so that Word renumbers them (select all, then F9) after an edit.
"""

import base64
import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import escape

from wgfsa.paper.assembly import pandoc
from wgfsa.paper.assembly.pandoc import Node, node, text, words_of
from wgfsa.paper.assembly.parts import (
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
from wgfsa.render import word_heights, word_package
from wgfsa.render.layout import (
    LANDSCAPE_PT,
    LEAST_DIVIDED,
    PADDING_EM,
    PORTRAIT_PT,
    Item,
    Panel,
    alignment,
    breaks,
    by_groups,
    gap_em,
    items_of,
    leads_in,
    placed,
    typeset,
)
from wgfsa.render.pagination import Placed, page_runs, paginate
from wgfsa.render.word_text import Targets

_TWIPS_PER_PT = 20
_SIZES = {9: "", 8: "Small", 7: "Smallest"}
_EM_SPACE = "\u00a0" * 4


def to_docx(document: Document, template: Path | None = None) -> bytes:
    blocks: list[Node] = []
    sideways, items = False, [part for item in items_of(document) for part in by_groups(item)]
    order = paginate(items, [word_heights.box(item) for item in items], word_heights.DOUBT_PT)
    for turned, run in page_runs(items, order):
        if blocks:
            # LibreOffice loses the bookmarks in a table's first cell if that opens a section.
            blocks += [_xml(word_package.section_break(sideways)), _paragraph("Spacer", [])]
        sideways = turned
        for how in run:
            blocks += _blocks(items[how.position], how, leads_in(items, how.position))
    shown = [(items[how.position], how.scale) for how in order]
    widths_mm = [item.width_mm * scale for item, scale in shown if isinstance(item, FigurePart)]
    pictures = {f"{f.anchor}.png": base64.b64decode(f.png) for f in document.figures}
    written = pandoc.write(pandoc.walk(blocks, _fields), "--to=docx", "-o", "-", files=pictures)
    return word_package.finish(
        written, document.front, widths_mm, _targets(document), template, ends_sideways=sideways
    )


def _targets(document: Document) -> Targets:
    labels = {table.anchor: f"tbl:{table.label}" for table in document.tables}
    labels |= {figure.anchor: f"fig:{figure.label}" for figure in document.figures}
    return {
        f"_Ref{_bookmark_id(part.anchor)}": (labels.get(part.anchor, ""), part.number)
        for part in document.parts
        if isinstance(part, Heading | Equation | TablePart | FigurePart)
    }


def _xml(markup: str) -> Node:
    return node("RawBlock", ["openxml", markup])


def _inline(markup: str) -> Inlines:
    return [node("RawInline", ["openxml", markup])]


def _paragraph(
    style: str, content: Inlines, *, keep: bool = False, align: str = "", indent: int = 0
) -> Node:
    """A paragraph in one of our styles; `word_package` drops the properties that pandoc adds."""
    options = "<w:keepNext/>" if keep else ""
    options += f'<w:ind w:left="{indent}" w:right="{indent}"/>' if indent else ""
    options += f'<w:jc w:val="{align}"/>' if align else ""
    properties = f'<w:pPr><w:pStyle w:val="{style}"/>{options}</w:pPr>'
    content = typeset(content)
    if all(inline["t"] == "Str" for inline in content):
        return _xml(f"<w:p>{properties}{_run(words_of(content))}</w:p>")
    return node("Para", [*_inline(properties), *content])


def _run(words: str, style: str = "") -> str:
    styled = f'<w:rPr><w:rStyle w:val="{style}"/></w:rPr>' if style else ""
    return f'<w:r>{styled}<w:t xml:space="preserve">{escape(words)}</w:t></w:r>' if words else ""


def _field(code: str, shown: str, style: str = "") -> str:
    styled = f'<w:rPr><w:rStyle w:val="{style}"/></w:rPr>' if style else ""

    def mark(kind: str) -> str:
        return f'<w:r>{styled}<w:fldChar w:fldCharType="{kind}"/></w:r>'

    instruction = f'<w:r>{styled}<w:instrText xml:space="preserve"> {code} </w:instrText></w:r>'
    return mark("begin") + instruction + mark("separate") + _run(shown, style) + mark("end")


def _bookmark_id(anchor: str) -> int:
    return 100_000_000 + zlib.crc32(anchor.encode()) % 900_000_000


def _bookmarked(anchor: str, content: Inlines) -> Inlines:
    number = _bookmark_id(anchor)
    return [
        *_inline(f'<w:bookmarkStart w:id="{number}" w:name="_Ref{number}"/>'),
        *content,
        *_inline(f'<w:bookmarkEnd w:id="{number}"/>'),
    ]


def _fields(element: Node) -> list[Node] | None:
    """Links within the paper become cross-reference fields, and citations links to their work."""
    if element["t"] == "Math":
        return [node("Math", [element["c"][0], _for_word(element["c"][1])])]
    if element["t"] != "Link" or not (target := element["c"][2][0]).startswith("#"):
        return None
    name, words = f"_Ref{_bookmark_id(target[1:])}", element["c"][1]
    # No field gives an appendix's letter alone: LibreOffice ignores the switch for it, \t.
    if target.startswith("#ref-") or re.fullmatch("[A-Z]", words_of(words)):
        return [*_inline(f'<w:hyperlink w:anchor="{name}">'), *words, *_inline("</w:hyperlink>")]
    # \n is a heading's number, and CHARFORMAT avoids a caption's bold.
    switches = r"\n \h" if target.startswith("#sec-") else r"\h \* CHARFORMAT"
    return _inline(_field(f"REF {name} {switches}", words_of(words)))


def _for_word(tex: str) -> str:
    """LibreOffice draws `\\bar` as an acute, and sets upright letters and spaces only as text."""
    tex = re.sub(r"(\\operatorname\{[a-zA-Z]+\})(?=\s*[a-zA-Z])", r"\1\\text{ }", tex)
    tex = re.sub(r"\\(mathrm|operatorname)(?=\{[a-zA-Z]+\})", r"\\text", tex)
    tex = re.sub(r"\\bar(?![a-zA-Z])", r"\\overline", _with_paired_brackets(tex))
    return re.sub(
        r"\\(q?)quad(?![a-zA-Z])", lambda m: rf"\text{{{_EM_SPACE * (2 if m[1] else 1)}}}", tex
    )


def _with_paired_brackets(tex: str) -> str:
    """In `(1 - p)^N` the power belongs to the last bracket alone, which LibreOffice cannot set."""
    openings: list[int] = []
    inserts: dict[int, str] = {}
    for match in re.finditer(r"(\\left|\\right|\\[bB]igg?[lr]?|\\)?([(\[]|[)\]](\s*[_^])?)", tex):
        if match[1]:
            continue
        if match[2] in "([":
            openings.append(match.start())
        elif openings:
            opening = openings.pop()
            if match[3]:
                inserts |= {opening: r"\left", match.start(): r"\right"}
    return "".join(inserts.get(position, "") + letter for position, letter in enumerate(tex))


def _numbered(noun: str, part: TablePart | FigurePart) -> Inlines:
    counter = _inline(_field(rf"SEQ {noun} \* ARABIC", part.number, "CaptionLabel"))
    return [
        *_inline(_run(f"{noun}\u00a0", "CaptionLabel")),
        *_bookmarked(part.anchor, counter),
        *_inline(_run(".", "CaptionLabel") + _run(" ")),
    ]


def _blocks(part: Item, how: Placed, leading: bool) -> Iterator[Node]:
    match part:
        case Front():
            yield from _front(part)
        case Prose():
            yield from _styled("LeadIn" if leading else "BodyText", part.blocks)
        case Heading():
            family = "Appendix" if part.in_appendix else "Heading"
            style = f"{family}{part.level}" if part.number else "UnnumberedHeading"
            yield _paragraph(style, _bookmarked(part.anchor, part.title))
        case Equation():
            yield from _equation(part)
        case Panel():
            if part.continued and how.at_foot:
                # Nothing else can fill that room, and LibreOffice would give the first rows a page.
                yield _xml(
                    '<w:p><w:pPr><w:pStyle w:val="Spacer"/><w:pageBreakBefore/></w:pPr></w:p>'
                )
            yield from _table(part, how.whole)
        case FigurePart():
            size = pandoc.attributes(width=f"{part.width_mm}mm")
            picture = node("Image", [size, text(part.alt), [f"{part.anchor}.png", ""]])
            yield _paragraph("Figure", [picture])
            yield _paragraph("ImageCaption", [*_numbered("Figure", part), *part.caption])
        case References():
            for anchor, work in part.entries:
                yield _paragraph("Bibliography", _bookmarked(anchor, work))


def _styled(style: str, blocks: list[Node]) -> Iterator[Node]:
    for block in blocks:
        yield _paragraph(style, block["c"]) if block["t"] == "Para" else typeset([block])[0]


def _front(front: Front) -> Iterator[Node]:
    def raised(mark: str) -> Inlines:
        return [node("Superscript", text(mark))] if mark else []

    for line in front.corner:
        yield _paragraph("DocumentNumber", text(line))
    yield _paragraph("Title", text(front.title))
    names, places = front.bylines()
    byline = [
        inline for name, mark in names for inline in (*text(name), *raised(mark), *text(", "))
    ]
    if byline:
        yield _paragraph("Author", byline[:-1])
    for place, mark in places:
        yield _paragraph("Affiliation", [*raised(mark and f"{mark} "), *text(place)])
    if front.notice:
        yield _paragraph("Notice", text(front.notice))
    if front.abstract:
        yield _paragraph("AbstractTitle", text("Abstract"))
        yield from _styled("Abstract", front.abstract)


def _open_table(style: str, widths: list[int], padding: int, description: str, fixed: bool) -> Node:
    margins = "".join(f'<w:{side} w:w="{padding}" w:type="dxa"/>' for side in ("left", "right"))
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return _xml(
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{style}"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f'<w:jc w:val="center"/><w:tblLayout w:type="{"fixed" if fixed else "autofit"}"/>'
        f"<w:tblCellMar>{margins}</w:tblCellMar>"
        f'<w:tblCaption w:val="{description}"/></w:tblPr><w:tblGrid>{grid}</w:tblGrid>'
    )


def _equation(equation: Equation) -> Iterator[Node]:
    formula = node("Para", [node("Math", [node("DisplayMath"), equation.tex])])
    if not equation.number:
        yield formula
        return
    # Word sets an equation at full size only when it is alone in its paragraph.
    widths = [600, round(PORTRAIT_PT * _TWIPS_PER_PT) - 1200, 600]
    counter = _bookmarked(
        equation.anchor, _inline(_field(r"SEQ Equation \* ARABIC", equation.number))
    )
    number = _paragraph("Equation", [*text("("), *counter, *text(")")], align="right")
    yield _open_table("EquationLayout", widths, 0, f"Equation {equation.number}", fixed=True)
    yield _xml("<w:tr><w:trPr><w:cantSplit/></w:trPr>")
    for width, content in zip(widths, (_paragraph("Equation", []), formula, number), strict=True):
        size = f'<w:tcW w:w="{width}" w:type="dxa"/>'
        yield _xml(f'<w:tc><w:tcPr>{size}<w:vAlign w:val="center"/></w:tcPr>')
        yield from (content, _xml("</w:tc>"))
    yield _xml("</w:tr></w:tbl>")
    # Word joins two tables that touch.
    yield _paragraph("Spacer", [])


def _table(panel: Panel, whole: bool) -> Iterator[Node]:
    table, cuts = panel.table, [] if whole else breaks(panel.table, whole_groups=True)
    if panel.continued:
        number = _field(
            rf"REF _Ref{_bookmark_id(table.anchor)} \* CHARFORMAT", table.number, "CaptionLabel"
        )
        label = _run("Table\u00a0", "CaptionLabel") + number + _run(".", "CaptionLabel")
        caption = _inline(label + _run(" Continued."))
    else:
        caption = [*_numbered("Table", table), *table.caption]
    panel = panel.widened(LEAST_DIVIDED) if cuts else panel
    widths = [round(width * _TWIPS_PER_PT) for width in panel.widths_pt]
    padding = round(PADDING_EM * panel.size_pt * _TWIPS_PER_PT)
    # Word may widen a column rather than break a number, but not for the sake of an endless word.
    fixed = any(re.search(r"\S{28}", words_of(c.content)) for row in table.rows for c in row.cells)
    opening = _open_table("Table", widths, padding, f"Table {table.number}", fixed)
    if cuts:
        # Word repeats a header only as it stands, so it cannot add "continued".
        # The caption is therefore part of the header.
        yield opening
        yield _xml(
            "<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr><w:tc><w:tcPr>"
            f'<w:tcW w:w="{sum(widths)}" w:type="dxa"/><w:gridSpan w:val="{len(widths)}"/>'
            '<w:tcBorders><w:top w:val="nil"/><w:bottom w:val="single" w:sz="8" w:color="auto"/>'
            "</w:tcBorders></w:tcPr>"
        )
        yield from (_paragraph("TableCaption", caption), _xml("</w:tc></w:tr>"))
    else:
        yield from (_paragraph("TableCaption", caption), opening)
    ends = {*cuts, *([] if table.notes else [len(table.rows)])}
    groups = [n for n, row in enumerate(table.rows) if row.kind == "group"]
    for count, row in enumerate((*table.head, *table.rows), 1 - len(table.head)):
        names_all = groups == [0] and count == 1
        repeated = "<w:tblHeader/>" if row.kind == "head" or names_all else ""
        yield _xml(f"<w:tr><w:trPr><w:cantSplit/>{repeated}</w:trPr>")
        yield from _cells(panel, row, widths, keep=count not in ends)
        yield _xml("</w:tr>")
    yield _xml("</w:tbl>")
    room = (LANDSCAPE_PT if panel.landscape else PORTRAIT_PT) * _TWIPS_PER_PT
    indent = max(round((room - sum(widths)) / 2), 0)
    for count, note in enumerate(table.notes, 1):
        yield _paragraph("TableNote", note, keep=count < len(table.notes), indent=indent)
    yield _paragraph("AfterTable", [])


def _cells(panel: Panel, row: Row, widths: list[int], keep: bool) -> Iterator[Node]:
    table = panel.table
    for column, cell in placed(row):
        options = f'<w:tcW w:w="{sum(widths[column : column + cell.span])}" w:type="dxa"/>'
        options += f'<w:gridSpan w:val="{cell.span}"/>' if cell.span > 1 else ""
        kind = row.kind
        if row is table.head[-1]:
            options += (
                '<w:tcBorders><w:bottom w:val="single" w:sz="4" w:color="auto"/></w:tcBorders>'
            )
        elif kind == "head" and cell.content:
            kind = "spanning"
        if (gap := gap_em(table, row, column)) > 0:
            left = round((PADDING_EM + gap) * panel.size_pt * _TWIPS_PER_PT)
            options += f'<w:tcMar><w:left w:w="{left}" w:type="dxa"/></w:tcMar>'
        options += '<w:vAlign w:val="bottom"/>' if row.kind == "head" else ""
        style = f"Table{kind.capitalize()}{_SIZES[panel.size_pt]}"
        yield _xml(f"<w:tc><w:tcPr>{options}</w:tcPr>")
        yield _paragraph(style, cell.content, keep=keep, align=alignment(table, row, column))
        yield _xml("</w:tc>")

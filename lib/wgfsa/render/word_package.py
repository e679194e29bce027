"""What surrounds the text of the Word file: styles, heading numbers, pages and properties."""

import io
from pathlib import Path
from typing import Any

import docx
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm

from wgfsa.paper.assembly.parts import SIMULATED, Front
from wgfsa.render.html import fill_page
from wgfsa.render.word_template import apply_template
from wgfsa.render.word_text import Targets, with_record

_A4_TWIPS = (11906, 16838)
_MARGIN_TWIPS = 1417
_NUMBERINGS = {"Heading": 901, "Appendix": 902}


def _page(sideways: bool) -> str:
    width, height = reversed(_A4_TWIPS) if sideways else _A4_TWIPS
    margins = " ".join(f'w:{side}="{_MARGIN_TWIPS}"' for side in ("top", "right", "bottom", "left"))
    return (
        f'<w:sectPr {nsdecls("w")}><w:pgSz w:w="{width}" w:h="{height}" '
        f'w:orient="{"landscape" if sideways else "portrait"}"/>'
        f'<w:pgMar {margins} w:header="709" w:footer="709" w:gutter="0"/></w:sectPr>'
    )


def section_break(sideways: bool) -> str:
    """The paragraph that ends a run of pages, and says which way up they were."""
    return f'<w:p><w:pPr><w:pStyle w:val="AfterTable"/>{_page(sideways)}</w:pPr></w:p>'


def finish(
    written: bytes,
    front: Front,
    widths_mm: list[float],
    targets: Targets,
    template: Path | None,
    *,
    ends_sideways: bool,
) -> bytes:
    document = docx.Document(io.BytesIO(written))
    body = document.element.body
    for paragraph in body.xpath(".//w:p[count(w:pPr) > 1]"):
        paragraph.remove(paragraph.find(qn("w:pPr")))
    for paragraph in body.xpath(".//w:p[m:oMathPara]"):
        paragraph.style = "Equation"
    # pandoc shrinks pictures to the width of its own page.
    for picture, width in zip(document.inline_shapes, widths_mm, strict=True):
        picture.height = round(picture.height * Mm(width) / picture.width)
        picture.width = Mm(width)
    # Where these are not given, LibreOffice sets a picture 3 mm to the right.
    for inline in body.xpath(".//wp:inline"):
        inline.attrib.update({f"dist{side}": "0" for side in "TBLR"})
    # pandoc gives text within an equation both, where the schema allows one or the other.
    for style in body.xpath(".//m:rPr[m:nor]/*[self::m:sty or self::m:scr]"):
        style.getparent().remove(style)
    body.replace(body.sectPr, parse_xml(_page(ends_sideways)))
    document.styles.element[:] = parse_xml(fill_page("styles.xml", numberings=_NUMBERINGS))[:]
    _number_headings(document.part.numbering_part.element)
    properties = document.core_properties
    properties.title = front.title[:255]
    properties.author = "; ".join(str(author["name"]) for author in front.authors)[:255]
    properties.language = "en-GB"
    settings = document.settings.element
    settings[:] = parse_xml(fill_page("settings.xml"))[:]
    if template:
        apply_template(document, template)
    _head_and_foot(document, front)
    with_record(document, targets)
    saved = io.BytesIO()
    document.save(saved)
    return saved.getvalue()


def _number_headings(numbering: Any) -> None:
    for family, identifier in _NUMBERINGS.items():
        levels = ""
        for level in range(3):
            lettered = family == "Appendix" and level == 0
            pattern = ".".join(f"%{step + 1}" for step in range(level + 1))
            indent = 1531 if lettered else 425 + 142 * level
            levels += (
                f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/>'
                f'<w:numFmt w:val="{"upperLetter" if lettered else "decimal"}"/>'
                f'<w:pStyle w:val="{family}{level + 1}"/>'
                f'<w:lvlText w:val="{"Appendix " * lettered}{pattern}"/><w:lvlJc w:val="left"/>'
                f'<w:pPr><w:ind w:left="{indent}" w:hanging="{indent}"/></w:pPr></w:lvl>'
            )
        # Word wants every definition before any use of one.
        numbering.insert(
            0,
            parse_xml(
                f'<w:abstractNum {nsdecls("w")} w:abstractNumId="{identifier}">'
                f'<w:multiLevelType w:val="multilevel"/>{levels}</w:abstractNum>'
            ),
        )
        numbering.append(
            parse_xml(
                f'<w:num {nsdecls("w")} w:numId="{identifier}">'
                f'<w:abstractNumId w:val="{identifier}"/></w:num>'
            )
        )


def _head_and_foot(document: Any, front: Front) -> None:
    """Later sections inherit these from the first. A template may have given some already."""
    section = document.sections[0]
    if section.footer.is_linked_to_previous:
        section.footer.part.element.find(qn("w:p")).append(
            parse_xml(
                f'<w:fldSimple {nsdecls("w")} w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>'
            )
        )
        # python-docx names extensions that it does not use, in an attribute that the schema lacks.
        section.footer.part.element.attrib.clear()
    if not front.simulated:
        return
    _mark_as_simulated(section.header)
    if section.different_first_page_header_footer:
        _mark_as_simulated(section.first_page_header)
    if document.settings.odd_and_even_pages_header_footer:
        _mark_as_simulated(section.even_page_header)


def _mark_as_simulated(header: Any) -> None:
    if header.is_linked_to_previous:
        header.paragraphs[0].add_run(SIMULATED, "Simulated")
        header.part.element.attrib.clear()
    else:
        # By identifier, since python-docx would look for a name among the template's styles.
        paragraph = header.part.element.add_p()
        paragraph.style = "Header"
        run = paragraph.add_r()
        run.text, run.style = SIMULATED, "Simulated"

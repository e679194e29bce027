"""The author's own Word file as a template: its styles, margins, header and footer.

Our styles keep their names and identifiers, by which the text is written and read back.
"""

import io
import zipfile
import zlib
from copy import deepcopy
from pathlib import Path
from typing import Any

import docx
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml.ns import qn
from lxml import etree

from wgfsa.errors import InputError
from wgfsa.inputs import limits
from wgfsa.inputs.text import read_bytes, shown
from wgfsa.paper.assembly.parts import SIMULATED

_STYLE_USES = [
    qn(f"w:{tag}") for tag in ("basedOn", "next", "link", "pStyle", "rStyle", "tblStyle")
]
_MARK_OF_SIMULATED_DATA = "simulated"
_SIGNS_OF_DAMAGE = (
    zipfile.BadZipFile, zlib.error, etree.XMLSyntaxError, LookupError, ValueError, AttributeError,
)  # fmt: skip
_VALUE = qn("w:val")


def open_word(path: Path) -> Any:
    content = read_bytes(path, limits.TABLE_BYTES)
    try:
        document = docx.Document(io.BytesIO(content))
        _ = document.sections[0].left_margin, document.sections[0].right_margin, document.styles
    except _SIGNS_OF_DAMAGE:
        raise InputError(
            f"{shown(path)} is not a Word document that can be read. Open it in Word, and save it "
            "as a Word Document (.docx) with no password."
        ) from None
    return document


def apply_template(document: Any, path: Path) -> None:
    template = open_word(path)
    [our_font] = document.styles.element.xpath("w:docDefaults//w:rFonts/@w:ascii")
    identifiers = _take_styles(document, template)
    # The columns were measured in our font, and a wider one would break their numbers.
    for style in document.styles:
        if style.style_id.startswith("TableBody") and not style.font.name:
            style.font.name = our_font
    _take_theme(document, template)
    _take_margins(document, template)
    _take_head_and_foot(document, template, identifiers)


def _take_styles(document: Any, template: Any) -> dict[str, str]:
    """Returns the identifier that each of the template's styles now has."""
    styles = document.styles.element
    ours = {_name(style): style for style in styles.style_lst}
    theirs = [deepcopy(style) for style in template.styles.element.style_lst]
    identifiers = {
        style.styleId: ours[_name(style)].styleId if _name(style) in ours else f"T{style.styleId}"
        for style in theirs
    }
    for style in theirs:
        style.styleId = identifiers[style.styleId]
        _rename_styles(style, identifiers)
        # The paper numbers its own headings, and its text cites those numbers.
        for numbering in style.xpath("w:pPr/w:numPr"):
            numbering.getparent().remove(numbering)
        our_style = ours.get(_name(style))
        if our_style is None:
            styles.append(style)
        elif _name(style) != _MARK_OF_SIMULATED_DATA and style.type == our_style.type:
            style.name_val = our_style.name_val
            for numbering in our_style.xpath("w:pPr/w:numPr"):
                style.get_or_add_pPr().get_or_add_numPr()[:] = numbering[:]
            styles.replace(our_style, style)
    for defaults in template.styles.element.findall(qn("w:docDefaults")):
        styles.replace(styles.find(qn("w:docDefaults")), deepcopy(defaults))
    return identifiers


def _name(style: Any) -> str:
    return str(style.name_val).casefold()


def _rename_styles(element: Any, identifiers: dict[str, str]) -> None:
    for use in element.iter(*_STYLE_USES):
        use.set(_VALUE, identifiers.get(use.get(_VALUE), use.get(_VALUE)))


def _take_theme(document: Any, template: Any) -> None:
    """Styles may name their fonts and colours through it."""
    for theirs in template.part.rels.values():
        if theirs.reltype == RELATIONSHIP_TYPE.THEME:
            for key, ours in list(document.part.rels.items()):
                if ours.reltype == RELATIONSHIP_TYPE.THEME:
                    del document.part.rels[key]
            document.part.relate_to(_adopted(theirs.target_part), theirs.reltype)


def _take_margins(document: Any, template: Any) -> None:
    """The page stays A4. Pictures shrink to fit, but a narrower table would break its numbers."""
    for margins in template.element.xpath("(.//w:sectPr)[1]/w:pgMar"):
        for ours in document.element.xpath(".//w:sectPr/w:pgMar"):
            ours.attrib.update(margins.attrib)
    sections = iter(document.sections)
    section = next(sections)
    for block in document.element.body:
        room = section.page_width - section.left_margin - section.right_margin
        for picture in block.iter(qn("wp:inline")):
            scale = min(room / picture.extent.cx, 1)
            for size in picture.xpath("wp:extent | .//a:xfrm/a:ext"):
                size.cx, size.cy = round(size.cx * scale), round(size.cy * scale)
        if block.find(f"{qn('w:pPr')}/{qn('w:sectPr')}") is not None:
            section = next(sections)


def _take_head_and_foot(document: Any, template: Any, identifiers: dict[str, str]) -> None:
    ours = document.element.xpath(".//w:sectPr")[0]
    references = "(.//w:sectPr)[1]/*[self::w:headerReference or self::w:footerReference]"
    for reference in template.element.xpath(references):
        relation = template.part.rels[reference.rId]
        part = relation.target_part
        # A template may be a copy of a paper whose data were simulated.
        for paragraph in part.element.xpath("w:p"):
            if paragraph.text == SIMULATED:
                paragraph.clear_content()
        # Word leaves empty ones behind, and an empty footer would take the page numbers away.
        if part.element.xpath(".//w:r | .//w:fldSimple"):
            _rename_styles(part.element, identifiers)
            ours.insert(0, taken := deepcopy(reference))
            taken.rId = document.part.relate_to(_adopted(part), relation.reltype)
    has_own_first_page = template.sections[0].different_first_page_header_footer
    document.sections[0].different_first_page_header_footer = has_own_first_page
    has_even_pages = template.settings.odd_and_even_pages_header_footer
    document.settings.odd_and_even_pages_header_footer = has_even_pages


def _adopted(part: Any) -> Any:
    """The part and those that it uses, such as a logo, under names that none of ours has."""
    if not part.partname.filename.startswith("template-"):
        part.partname = PackURI(f"{part.partname.baseURI}/template-{part.partname.filename}")
        for relation in part.rels.values():
            if not relation.is_external:
                _adopted(relation.target_part)
    return part

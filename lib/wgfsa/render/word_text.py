"""The text of a Word file of ours, with its tracked changes accepted.

Each file carries its own text as it was written, so that untracked changes can be found in it
however the data have changed since.
"""

import io
import json
import re
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import astuple, dataclass
from typing import Any

import docx
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from lxml import etree

from wgfsa.errors import InputError
from wgfsa.paper.assembly.numbering import slug
from wgfsa.paper.edits.differences import Paragraph, as_markdown

Targets = Mapping[str, tuple[str, str]]
"""For each bookmark, the label of its table or figure, if it has one, and its number."""
_SENT = "{urn:wgfsa:sent:1}sent"
_GONE = (qn("w:del"), qn("w:moveFrom"))
_KINDS = {
    r"(appendix)?heading\d": "heading",
    "title": "title",
    "documentnumber|author|affiliation|notice": "front",
    "abstracttitle|unnumberedheading|bibliography": "fixed",
    "(table|figure)caption": "caption",
    "table(head|spanning).*": "header",
    "tablenote": "note",
    "equation": "equation",
}
# LibreOffice saves a/b as a fraction of this kind.
_ON_ONE_LINE = f"{qn('m:fPr')}/{qn('m:type')}[@{qn('m:val')}='lin']"
_CAPTION = re.compile(r"\s*((?:Table|Figure)\s\d+)\.\s*")
_SIGNS = {qn("w:tab"): " ", qn("w:br"): " ", qn("w:noBreakHyphen"): "-"}
_NOT_TEXT = {
    qn("w:footnoteReference"): "a footnote",
    qn("w:endnoteReference"): "an endnote",
    qn("w:drawing"): "a picture",
}


@dataclass(frozen=True)
class Returned:
    """A file that has come back from a co-author."""

    sent: list[Paragraph]
    paragraphs: list[Paragraph]
    labels: dict[str, str]
    """The label of each table and figure, by what its caption calls it."""
    comments: list[str]
    authors: list[str]


def with_record(document: Any, targets: Targets) -> None:
    """Add to a new document the record of its own text."""
    paragraphs = [astuple(paragraph) for paragraph in _Reader(document, targets).paragraphs()]
    record = etree.Element(_SENT)
    record.text = json.dumps({"targets": targets, "paragraphs": paragraphs})
    content = etree.tostring(record, xml_declaration=True, encoding="UTF-8")
    part = Part(PackURI("/customXml/item1.xml"), "application/xml", content, document.part.package)
    document.part.relate_to(part, RELATIONSHIP_TYPE.CUSTOM_XML)
    # Word and LibreOffice keep only an item that has properties.
    properties = Part(
        PackURI("/customXml/itemProps1.xml"),
        "application/vnd.openxmlformats-officedocument.customXmlProperties+xml",
        b'<ds:datastoreItem ds:itemID="{6D0F3A52-7C41-4B8E-9A57-3E1B5F2C9D10}" '
        b'xmlns:ds="http://schemas.openxmlformats.org/officeDocument/2006/customXml"/>',
        document.part.package,
    )
    part.relate_to(properties, RELATIONSHIP_TYPE.CUSTOM_XML_PROPS)


def read_returned(content: bytes, name: str) -> Returned:
    try:
        document = docx.Document(io.BytesIO(content))
        parts = [r.target_part for r in document.part.rels.values() if not r.is_external]
        items = [parse_xml(p.blob) for p in parts if p.partname.startswith("/customXml/")]
        records = [json.loads(item.text) for item in items if item.tag == _SENT]
    except (zipfile.BadZipFile, KeyError, ValueError, etree.XMLSyntaxError):
        raise InputError(
            f"{name} is not a Word file. Save it as .docx, with no password."
        ) from None
    if not records:
        raise InputError(
            f"{name} has no record of the text that was sent, so its changes cannot be told from "
            "changes in the data. Use a copy of a paper.docx that this version of wgfsa wrote, "
            "saved by Word or LibreOffice with its custom XML."
        )
    reader = _Reader(document, records[0]["targets"])
    paragraphs = list(reader.paragraphs())
    notes = [parse_xml(part.blob) for part in parts if part.partname.endswith("/comments.xml")]
    return Returned(
        [Paragraph(*paragraph) for paragraph in records[0]["paragraphs"]],
        paragraphs,
        reader.labels,
        [reader.comment(comment) for note in notes for comment in note.iter(qn("w:comment"))],
        sorted(set(document.element.xpath("(.//w:ins | .//w:del | .//w:moveTo)/@w:author"))),
    )


class _Reader:
    def __init__(self, document: Any, targets: Targets) -> None:
        self.labels: dict[str, str] = {}
        self._body, self._targets = document.element.body, targets
        # Word translates a style's identifier, but not its name.
        self._styles = {
            s.style_id: (s.name or "").replace(" ", "").lower() for s in document.styles
        }
        self._section, self._float = "sec:abstract", ""
        self._fields: list[str] = []

    def paragraphs(self) -> Iterator[Paragraph]:
        carried = ""
        for element in self._body.iter(qn("w:p")):
            kind, style = self._kind(element)
            text, carried = carried + "".join(self._text(element)), ""
            marks = element.find(f"{qn('w:pPr')}/{qn('w:rPr')}")
            if (
                marks is not None
                and any(mark.tag in _GONE for mark in marks)
                and kind in ("paragraph", "item")
            ):
                carried = text  # the end of the paragraph was deleted, which joins it to the next
                continue
            yield from self._paragraph(element, kind, style, text)
            for tag, noun in _NOT_TEXT.items():
                if style != "figure" and any(map(_is_kept, element.iter(tag))):
                    yield Paragraph("fixed", f"({noun})")

    def comment(self, comment: Any) -> str:
        words = " ".join("".join(self._text(paragraph)) for paragraph in comment.iter(qn("w:p")))
        marks = [
            x
            for x in self._body.iter(qn("w:commentReference"))
            if x.get(qn("w:id")) == comment.get(qn("w:id"))
        ]
        beside = "".join(
            text for mark in marks for p in mark.iterancestors(qn("w:p")) for text in self._text(p)
        )
        opening = " ".join(beside.split()[:8])
        return f"{comment.get(qn('w:author')) or 'Someone'}, at “{opening} …”: {words.strip()}"

    def _paragraph(self, element: Any, kind: str, style: str, text: str) -> Iterator[Paragraph]:
        if kind == "caption":
            names = (mark.get(qn("w:name")) for mark in element.iter(qn("w:bookmarkStart")))
            labels = [self._targets[name][0] for name in names if name in self._targets]
            called = _CAPTION.match(text)
            rest = text[called.end() :] if called else text
            if rest.strip() == "Continued.":
                return
            self._float = labels[0] if labels else self._by_number(called[1] if called else "")
            if called:
                self.labels[" ".join(called[1].split())] = self._float
            text = rest
        if not text.strip() or kind == "equation":
            return
        mark = "- " if kind == "item" else ""
        if kind == "heading":
            self._section, mark = f"sec:{slug(text)}", "#" * (int(style[-1]) + 1) + " "
        place = self._section if kind in ("paragraph", "item", "heading") else ""
        place = self._float if kind in ("caption", "header", "cell", "note") else place
        yield Paragraph(kind, as_markdown(text), place, mark)

    def _by_number(self, called: str) -> str:
        """The label for a caption that was typed afresh, and so has lost its bookmark."""
        kind, number = "tbl:" if called.startswith("T") else "fig:", called.split()[-1:]
        known = (
            label for label, n in self._targets.values() if label.startswith(kind) and [n] == number
        )
        return next(known, self._float)

    def _kind(self, element: Any) -> tuple[str, str]:
        style = self._styles.get(element.style, "")
        if kind := next((kind for form, kind in _KINDS.items() if re.fullmatch(form, style)), ""):
            return kind, style
        if element.find(f".//{qn('m:oMathPara')}") is not None:
            return "equation", style
        if next(element.iterancestors(qn("w:tc")), None) is not None:
            return "cell", style
        numbered = element.xpath("w:pPr/w:numPr/w:numId[@w:val != '0']")
        return "item" if numbered else "paragraph", style

    def _text(self, element: Any) -> Iterator[str]:
        """A reference reads as it was sent, however Word has renumbered it since."""
        for child in element:
            if child.tag in (*_GONE, qn("w:pPr"), qn("w:drawing"), qn("w:pict")):
                continue
            if child.tag == qn("w:fldChar"):
                yield from self._field_mark(child.get(qn("w:fldCharType")))
            elif child.tag == qn("w:instrText") and self._fields:
                self._fields[-1] += child.text or ""
            elif child.tag == qn("w:fldSimple") and (n := self._number(child.get(qn("w:instr")))):
                yield n
            elif child.tag in (qn("w:t"), qn("m:t"), *_SIGNS):
                if not any(map(self._number, self._fields)):
                    yield _SIGNS.get(child.tag) or child.text or ""
            elif child.tag == qn("m:den") and element.find(_ON_ONE_LINE) is not None:
                yield from ("/", *self._text(child))
            elif child.tag == qn("m:d"):
                ends = [child.find(f"{qn('m:dPr')}/{qn(f'm:{end}Chr')}") for end in ("beg", "end")]
                opening, closing = (
                    x if e is None else e.get(qn("m:val")) for e, x in zip(ends, "()", strict=True)
                )
                yield from (opening, *self._text(child), closing)
            else:
                yield from self._text(child)

    def _field_mark(self, kind: str) -> Iterator[str]:
        if kind == "begin":
            self._fields.append("")
        elif kind == "end" and self._fields:
            yield self._number(self._fields.pop())

    def _number(self, instruction: str) -> str:
        reference = re.search(r"\bREF (\w+)", instruction)
        return self._targets[reference[1]][1] if reference and reference[1] in self._targets else ""


def _is_kept(element: Any) -> bool:
    return not any(ancestor.tag in _GONE for ancestor in element.iterancestors())

"""A revision's Word file, with its differences from the submitted one as tracked changes."""

import io
import re
from collections.abc import Iterator
from copy import deepcopy
from datetime import UTC, datetime
from difflib import SequenceMatcher
from itertools import count, groupby, zip_longest
from pathlib import Path
from typing import Any, NamedTuple

import docx
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from lxml import etree

from wgfsa.render.word_alignment import aligned
from wgfsa.render.word_template import open_word

# A number keeps its thin spaces and its point, and leaves the stop or bracket that follows it.
_WORD = re.compile(r"[^ (]*[^ ().,;:]|.", re.DOTALL)
_FIRST_ID = 1_000_000  # above pandoc's identifiers, and below those of our bookmarks
_DELETED_TAGS = {qn("w:t"): qn("w:delText"), qn("w:instrText"): qn("w:delInstrText")}
_BOOKMARKS = (qn("w:bookmarkStart"), qn("w:bookmarkEnd"))
_NOT_CARRIED_OVER = (
    "bookmarkStart", "bookmarkEnd", "proofErr", "commentRangeStart", "commentRangeEnd",
    "commentReference", "footnoteReference", "endnoteReference", "object", "pict", "sectPr",
    "del", "moveFrom", "pPrChange", "rPrChange",
)  # fmt: skip


class _Word(NamedTuple):
    """What is kept, added or removed whole: a word, a sign, a field, a formula or a picture."""

    text: str
    elements: list[Any]


def with_tracked_changes(submitted: Path, revised: bytes, author: str) -> bytes:
    old, new = open_word(submitted), docx.Document(io.BytesIO(revised))
    tracker = _Tracker(old, new, author)
    tracker.merge(old.element.body, new.element.body)
    saved = io.BytesIO()
    new.save(saved)
    return saved.getvalue()


class _Tracker:
    def __init__(self, old: Any, new: Any, author: str) -> None:
        self._old, self._new, self._author = old, new, author
        self._date = f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"
        self._ids = count(_FIRST_ID)
        _keep_only_text(old.element.body)
        for picture in old.element.body.xpath(".//w:drawing"):
            self._bring_picture(picture)

    def merge(self, old: Any, new: Any) -> None:
        """Mark in `new`, which is the body, a table, a row or a cell, how it differs from `old`."""
        if new.tag == qn("w:p"):
            self._merge_words(old, new)
            return
        before, after = _children(old), _children(new)
        by_position = new.tag == qn("w:tr") or (new.tag == qn("w:tc") and _are_text(before, after))
        last = None
        for was, now in zip_longest(before, after) if by_position else aligned(before, after):
            if was is None:
                self._mark_whole(now, "w:ins")
            elif now is None:
                self._mark_whole(was, "w:del")
                if last is None:
                    after[0].addprevious(was)
                else:
                    last.addnext(was)
            else:
                self.merge(was, now)
            last = was if now is None else now
        # Word joins two tables that touch. What parts them goes whichever version is chosen.
        for table in new.findall(qn("w:tbl")):
            if table.getnext() is not None and table.getnext().tag == table.tag:
                table.addnext(gap := OxmlElement("w:p"))
                self._mark_end(gap, "w:del")
                self._mark_end(gap, "w:ins")

    def _merge_words(self, old: Any, new: Any) -> None:
        if self._text(_content(old)) == self._text(_content(new)):
            return
        before, after = list(self._words(old)), list(self._words(new))
        matcher = SequenceMatcher(
            lambda text: text == " ", [w.text for w in before], [w.text for w in after], False
        )
        content = []
        for change, old_start, old_end, start, end in matcher.get_opcodes():
            was = [element for word in before[old_start:old_end] for element in word.elements]
            now = [element for word in after[start:end] for element in word.elements]
            if change == "equal":
                content += now
            else:
                in_cell = was and now and new.getparent().tag == qn("w:tc")
                gap = self._place_to_break() if in_cell else []
                content += [*self._marked(was, "w:del"), *gap, *self._marked(now, "w:ins")]
        new[:] = [*new.findall(qn("w:pPr")), *content]

    def _place_to_break(self) -> list[Any]:
        """So that a narrow cell wraps between two numbers. It is in neither version."""
        run = OxmlElement("w:r")
        run.text = "\N{ZERO WIDTH SPACE}"
        return list(self._marked(list(self._marked([run], "w:del")), "w:ins"))

    def _words(self, paragraph: Any) -> Iterator[_Word]:
        field: list[Any] = []
        depth = 0
        for element in _content(paragraph):
            marks = [mark.get(qn("w:fldCharType")) for mark in element.iter(qn("w:fldChar"))]
            depth += marks.count("begin") - marks.count("end")
            tags = [child.tag for child in element if child.tag != qn("w:rPr")]
            if depth > 0:
                field.append(element)
            elif element.tag == qn("w:r") and tags == [qn("w:t")]:
                for word in _WORD.findall(element.text):
                    run = deepcopy(element)
                    run.text = word
                    yield _Word(word, [run])
            else:
                yield _Word(self._text([*field, element]), [*field, element])
                field = []
        if field:
            yield _Word(self._text(field), field)

    def _text(self, elements: list[Any]) -> str:
        """What they show. A picture stands as the hash of its file."""
        pieces = []
        for element in elements:
            for leaf in element.iter(qn("w:t"), qn("m:t"), qn("a:blip")):
                image = self._new.part.related_parts.get(leaf.get(qn("r:embed")))
                pieces.append(image.sha1 if image else leaf.text or "")
        return "".join(pieces)

    def _mark_whole(self, block: Any, change: str) -> None:
        for row in block.iter(qn("w:tr")):
            row.get_or_add_trPr().append(self._mark(change))
        for paragraph in list(block.iter(qn("w:p"))):
            content = list(self._marked(_content(paragraph), change))
            paragraph[:] = [*paragraph.findall(qn("w:pPr")), *content]
            self._mark_end(paragraph, change)

    def _mark_end(self, paragraph: Any, change: str) -> None:
        properties = paragraph.get_or_add_pPr()
        if properties.find(qn("w:rPr")) is None:
            properties.insert_element_before(OxmlElement("w:rPr"), "w:sectPr")
        properties.find(qn("w:rPr")).insert(0, self._mark(change))

    def _marked(self, elements: list[Any], change: str) -> Iterator[Any]:
        for tag, neighbours in groupby(elements, lambda element: element.tag):
            if tag in _BOOKMARKS:
                yield from neighbours
            elif tag in (qn("w:hyperlink"), qn("w:fldSimple")):
                # A change can lie within a link, but not around one.
                for link in neighbours:
                    runs = list(self._marked(list(link), change))
                    if change == "w:ins":
                        link[:] = runs
                        yield link
                    else:
                        yield from runs
            else:
                mark = self._mark(change)
                mark.extend(list(neighbours))
                if change == "w:del":
                    for text in list(mark.iter(*_DELETED_TAGS)):
                        text.tag = _DELETED_TAGS[text.tag]
                yield mark

    def _mark(self, change: str) -> Any:
        details = {"w:id": str(next(self._ids)), "w:author": self._author, "w:date": self._date}
        return OxmlElement(change, {qn(name): value for name, value in details.items()})

    def _bring_picture(self, drawing: Any) -> None:
        """Point a submitted picture at a copy of its file within the revision."""
        blip = drawing.find(f".//{qn('a:blip')}")
        image = self._old.part.related_parts.get(None if blip is None else blip.get(qn("r:embed")))
        if image is None or image.content_type not in ("image/png", "image/jpeg"):
            drawing.getparent().remove(drawing)
            return
        identifier, _ = self._new.part.get_or_add_image(io.BytesIO(image.blob))
        blip.set(qn("r:embed"), identifier)
        blip[:] = []
        for properties in drawing.iter(qn("wp:docPr")):
            properties.set("id", str(next(self._ids)))


def _keep_only_text(body: Any) -> None:
    """Accept any changes, and drop whatever points to another part of the submitted file."""
    for row in body.xpath(".//w:tr[w:trPr/w:del]"):
        row.getparent().remove(row)
    for table in body.xpath(".//w:tbl[not(w:tr)]"):
        table.getparent().remove(table)
    etree.strip_elements(body, *(qn(f"w:{tag}") for tag in _NOT_CARRIED_OVER))
    etree.strip_tags(body, qn("w:ins"), qn("w:moveTo"))


def _children(parent: Any) -> list[Any]:
    return list(parent.iterchildren(qn("w:p"), qn("w:tbl"), qn("w:tr"), qn("w:tc")))


def _are_text(before: list[Any], after: list[Any]) -> bool:
    return all(block.tag == qn("w:p") for block in (*before, *after))


def _content(paragraph: Any) -> list[Any]:
    return [child for child in paragraph if child.tag != qn("w:pPr")]

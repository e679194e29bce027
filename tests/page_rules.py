"""The mechanical rules of a paper, checked on the files of any report.

`python tests/page_rules.py reports` lists what the reports under a folder break. With LibreOffice
on the PATH it also lays out each Word file, to see its pages and references.
"""

import importlib.util
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import docx
import lxml.html
from pypdf import PdfReader

MARGIN_PT = 25 / 25.4 * 72
MOST_ABSTRACT_WORDS = 220  # "about 200"
FEWEST_ROWS = 3
SOFTWARE_WORDS = re.compile(
    r"\b(as inputs?|the inputs?|(was|were) (given|supplied)|the source(?! of)|rows|data ?frames?"
    r"|parameter file|notebook|null|[a-z]{2,}_[a-z]\w*)\b"
)
# These sections are about the files, and may speak of them.
ABOUT_FILES = re.compile(
    "provenance|Notes on the data|Changes (since|in this)|References", re.IGNORECASE
)
ADVISORY = {"uncited", "turned page"}
"""The rules that a paper made for a test may break."""
NUMBER_BROKEN = re.compile(r"\d\u202f *\n|\n *\u202f\d")
REFERENCE_BROKEN = re.compile(
    r"\b(Table|Figure|Equation|Section)\s+([,.;)]|and\b)|Appendix\s+Appendix|source not found"
)


def faults(folder):
    """Each rule that a report breaks, with where."""
    checks = {"paper.html": text_faults, "paper.pdf": pdf_faults, "paper.docx": word_faults}
    present = [(check, folder / name) for name, check in checks.items() if (folder / name).exists()]
    return [fault for check, path in present for fault in check(path)]


def text_faults(path):
    page = lxml.html.fromstring(path.read_text(encoding="utf-8"))
    for source in page.xpath("//annotation | //code"):
        source.drop_tree()
    abstract = " ".join(p.text_content() for p in page.xpath("//section[@class='abstract']/p"))
    if (words := len(re.findall(r"[^ \n]+", abstract))) > MOST_ABSTRACT_WORDS:
        yield "abstract length", f"{words} words"
    section = "Abstract"
    for part in page.xpath("//main//*[self::h2 or self::p or self::li or self::figcaption]"):
        text = part.text_content()
        if part.tag == "h2":
            section = text
        elif not ABOUT_FILES.search(section) and (word := SOFTWARE_WORDS.search(text)):
            yield "software words", f"{section}: …{text[max(word.start() - 40, 0) : word.end()]}"
    cited = page.xpath("//main//*[self::p or self::li]//a/@href")
    for anchor in page.xpath("//figure/@id"):
        if f"#{anchor}" not in cited:
            yield "uncited", anchor


def pdf_faults(path):
    pdf = PdfReader(path)
    texts, empty = zip(*map(_text_and_emptiness, pdf.pages), strict=True)
    numbers = {page.indirect_reference.idnum: n for n, page in enumerate(pdf.pages, 1)}
    yield from _fill_faults(pdf, empty, "PDF")
    yield from (
        ("broken number", f"page {n}") for n, t in enumerate(texts, 1) if NUMBER_BROKEN.search(t)
    )
    cited = {}
    for number, page in enumerate(pdf.pages, 1):
        for link in (link.get_object() for link in page.get("/Annots", [])):
            if link.get("/Contents", "").startswith(("Figure", "Table")):
                goal, _, _, height, _ = link["/Dest"]
                cited.setdefault((numbers[goal.idnum], -height), (number, -link["/Rect"][3]))
    yield from (("figure order", f"PDF page {at[0]}") for at, by in cited.items() if at < by)
    for on_page in _rows_on_pages(pdf):
        for number, count in on_page.items():
            if count < FEWEST_ROWS:
                yield "lone rows", f"PDF page {number}"
            if number > min(on_page) and not re.match(
                r"Table\s\d+\.\s*Continued", texts[number - 1]
            ):
                yield "continued", f"PDF page {number}"


def _rows_on_pages(pdf):
    """For each divided table, the number of its body's rows on each page."""
    numbers = {page.indirect_reference.idnum: n for n, page in enumerate(pdf.pages, 1)}
    for table in _tagged(pdf.trailer["/Root"]["/StructTreeRoot"], "/Table"):
        rows = [(row, _children(row)) for row in _tagged(table, "/TR")]
        # Groups' names, and the notes, are rows of one cell.
        pages = [
            _page_of(row) for row, cells in rows if len(cells) > 1 and cells[-1]["/S"] == "/TD"
        ]
        if len(counts := Counter(numbers[page] for page in pages if page)) > 1:
            yield counts


def _fill_faults(pdf, empty, form):
    turned = [page.mediabox.width > page.mediabox.height for page in pdf.pages]
    for index, share in enumerate(empty[:-1]):
        # A page ends where the paper is turned, however little it holds.
        if share >= 0.5:
            rule = "turned page" if turned[index] != turned[index + 1] else "page fill"
            yield rule, f"{form} page {index + 1} is {share:.0%} empty"


def _text_and_emptiness(page):
    heights = []

    def note(text, outer, inner, *_):
        if text.strip():
            heights.append(inner[4] * outer[1] + inner[5] * outer[3] + outer[5] - MARGIN_PT)

    text = page.extract_text(visitor_text=note)
    room = float(page.mediabox.height) - 2 * MARGIN_PT
    return text, min((height for height in heights if height > -5), default=room) / room


def _children(element):
    kids = element.get("/K", [])
    kids = [kid.get_object() for kid in (kids if isinstance(kids, list) else [kids])]
    return [kid for kid in kids if isinstance(kid, dict)]


def _tagged(element, tag):
    for child in _children(element):
        yield from [child] if child.get("/S") == tag else _tagged(child, tag)


def _page_of(element):
    if "/Pg" in element:
        return element.raw_get("/Pg").idnum
    return next(filter(None, map(_page_of, _children(element))), None)


def word_faults(path):
    body = docx.Document(path).element.body
    if body.xpath("./w:tbl[following-sibling::*[1][self::w:tbl]]"):
        yield "touching tables", "Word"
    # Names of bookmarks and the codes of fields, in the order of the text.
    marks = body.xpath(".//w:bookmarkStart/@w:name | .//w:instrText/text()")
    for index, mark in enumerate(marks[:-1]):
        citing = [n for n, code in enumerate(marks) if f"REF {mark} " in code]
        if re.search("SEQ (Figure|Table)", marks[index + 1]) and citing and citing[0] > index:
            yield "figure order", f"Word, {marks[index + 1].split()[1]} {mark}"
    for count, table in enumerate(body.xpath("./w:tbl[w:tblPr/w:tblStyle/@w:val='Table']"), 1):
        rows = [row for row in table.tr_lst if not row.xpath("./w:trPr/w:tblHeader")]
        ends = [n for n, row in enumerate(rows[:-1], 1) if not row.xpath(".//w:keepNext")]
        if ends and min(ends[0], len(rows) - ends[-1]) < FEWEST_ROWS:
            yield "lone rows", f"Word table {count}"
        if ends and not table.xpath("./w:tr[w:trPr/w:tblHeader]//w:pStyle[@w:val='TableCaption']"):
            yield "continued", f"Word table {count}"
    if importlib.util.find_spec("openxml_audit"):
        from openxml_audit import OpenXmlValidator

        yield from {("schema", e.description) for e in OpenXmlValidator().validate(path).errors}


def laid_out_faults(path):
    """Of a Word file as LibreOffice lays it out, which is close to how Word does."""
    with tempfile.TemporaryDirectory() as name:
        profile = f"-env:UserInstallation={Path(name, 'profile').as_uri()}"
        form = 'pdf:writer_pdf_Export:{"UseTaggedPDF":{"type":"boolean","value":"true"}}'
        command = ["soffice", profile, "--headless", "--convert-to", form, "--outdir", name, path]
        subprocess.run(command, check=True, capture_output=True)
        return list(converted_faults(PdfReader(Path(name, "paper.pdf"))))


def converted_faults(pdf):
    texts, empty = zip(*map(_text_and_emptiness, pdf.pages), strict=True)
    yield from _fill_faults(pdf, empty, "Word")
    for number, text in enumerate(texts, 1):
        if found := REFERENCE_BROKEN.search(text):
            yield "reference", f"Word page {number}: {found[0]}"
    for on_page in _rows_on_pages(pdf):
        yield from (("lone rows", f"Word page {n}") for n in on_page if on_page[n] < FEWEST_ROWS)


def main(top):
    folders = sorted(path.parent for path in Path(top).rglob("manifest.json"))
    broken = False if folders else f"There is no report in {top}."
    for folder in folders:
        found = faults(folder)
        if shutil.which("soffice") and (folder / "paper.docx").exists():
            found += laid_out_faults(folder / "paper.docx")
        lines = [f"{folder}: {len(found) or 'no'} faults", *(f"  {r}: {w}" for r, w in found)]
        print(*lines, sep="\n", flush=True)
        broken |= any(rule != "turned page" for rule, _ in found)
    return broken


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))

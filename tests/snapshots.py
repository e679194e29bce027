"""What the papers print, kept as text under `tests/printed/`. `make snapshots` renews it."""

import difflib
import os
import re
from pathlib import Path

from bs4 import BeautifulSoup

FOLDER = Path(__file__).parent / "printed"
RENEW = "WGFSA_RENEW_SNAPSHOTS"
# With decimals or thousands. Years and small counts have neither, and must be the same.
_ESTIMATE = re.compile(r"(\d+(?:\u202f\d{3})*\.\d+|\d{1,3}(?:\u202f\d{3})+)")
_SOFTWARE = re.compile(r"(?<=produced with ).*?(?=\. The same)")
# That of a table which another paper wrote changes with the last bit of any number in it.
_CHECKSUM = re.compile(r"(?<=\| )[0-9a-f]{16}$")
_SENTENCE_END = re.compile(r"(?<=[.?]) (?=[A-Z])")


def check(name, lines, *, last_digit=False):
    """With `last_digit`, an estimate may round the other way, as a fit can on another processor."""
    path = FOLDER / f"{name}.txt"
    text = "\n".join(line.rstrip() for line in lines) + "\n"
    if os.environ.get(RENEW):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8", newline="\n")
    kept, now = path.read_text(encoding="utf-8").splitlines(), text.splitlines()
    if last_digit and len(kept) == len(now):
        now = [old if _rounds_alike(old, new) else new for old, new in zip(kept, now, strict=True)]
    changes = list(difflib.unified_diff(kept, now, path.name, "now", n=0, lineterm=""))
    assert not changes, "\n".join([*changes[:80], "If this is meant, run: make snapshots"])


def _rounds_alike(old, new):
    old, new = _ESTIMATE.split(old), _ESTIMATE.split(new)
    return old[::2] == new[::2] and all(
        len(a.partition(".")[2]) == len(b.partition(".")[2])
        and abs(int(re.sub(r"\D", "", a)) - int(re.sub(r"\D", "", b))) <= 1
        for a, b in zip(old[1::2], new[1::2], strict=True)
    )


def lines_of(report):
    """A paper's page as a line for each heading, sentence and row of a table."""
    page = BeautifulSoup(report.page, "html.parser").main
    if page.nav:
        page.nav.decompose()
    for formula in page.select("math"):
        formula.replace_with(f"${formula.annotation.get_text()}$")
    for name, sign in (("em", "*"), ("strong", "**"), ("sup", "^"), ("sub", "~")):
        for element in page.select(name):
            element.replace_with(f"{sign}{element.get_text()}{sign}")
    for element in page.select(
        "h1, h2, h3, h4, p, li:not(:has(p)), .equation, figcaption, img, tr"
    ):
        if element.name == "tr":
            row = " | ".join(_words(cell) for cell in element.select("th, td"))
            yield _CHECKSUM.sub("(checksum)", row)
        elif element.name == "img":
            yield from ("", f"[{element['alt']}]")
        elif element.name.startswith("h"):
            yield from ("", f"{'#' * int(element.name[1])} {_words(element)}")
        else:
            yield from ("", *_SENTENCE_END.split(_SOFTWARE.sub("(software)", _words(element))))


def _words(element):
    return re.sub(r"[ \n\u00a0\u2007]+", " ", element.get_text()).strip()

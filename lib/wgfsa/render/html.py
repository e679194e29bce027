"""The paper as one web page that needs no other file and no network."""

import re
from pathlib import Path
from typing import Any

import jinja2

from wgfsa.paper.assembly.html import to_html
from wgfsa.paper.assembly.pandoc import words_of
from wgfsa.paper.assembly.parts import SIMULATED, Document, Heading

TEMPLATES = Path(__file__).parent / "templates"


def fill_page(template: str, **names: Any) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    return environment.get_template(template).render(**names)


def is_our_page(path: Path) -> bool:
    return path.is_file() and b'<meta name="generator" content="wgfsa">' in path.read_bytes()[:500]


def abstract_of(page: Path) -> str:
    """The abstract of one of our pages as HTML, with its italics and mathematics but no links."""
    text = page.read_text(encoding="utf-8", errors="replace") if is_our_page(page) else ""
    match = re.search(
        r'<section class="abstract"><h2>Abstract</h2>(.*?)</section>', text, re.DOTALL
    )
    return re.sub(r"</?a\b[^>]*>", "", match[1]) if match else ""


def to_page(document: Document) -> str:
    front, *body = document.parts
    head, main = to_html([[front], body], notebook=False)
    contents = [
        (part.level, part.anchor, part.number, words_of(part.title))
        for part in body
        if isinstance(part, Heading) and part.level <= 2
    ]
    return fill_page(
        "paper.html",
        title=document.front.title,
        banner=SIMULATED if document.front.simulated else "",
        head=head,
        main=main,
        contents=contents,
    )

"""A paper's sentences, which stand in its `wording.md` with a heading for each of their forms.

    ## rates.how_depths_differed
    Sets deeper than {{ number(median_m) }} m lost {{ deep }} of their hooks (@tbl:rates-depth).

    ## rates.how_depths_differed: too few sets
    There are too few groomed sets to compare depths (@tbl:rates-depth).

Python chooses the form and supplies the values. Between the braces stands a value's name, or a
call on the vocabulary of `%%prose` cells. Text under a `#` heading, and `<!-- comments -->`, are
notes for whoever reads the file.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib import resources
from typing import Any

from wgfsa.paper.markup import Markup, escape
from wgfsa.paper.prose import evaluate

VALUE = re.compile(r"\{\{ (.*?) \}\}")
_HEADING = re.compile(r"^(##?) +(.+?) *$", re.MULTILINE)
_COMMENT = re.compile(r"<!--.*?-->\n?", re.DOTALL)
# A line break within a paragraph, other than that before an item of a list.
_WRAP = re.compile(r"(?<!\n)\n(?!\n|- ) *")
_MARKDOWN = re.compile(r"[@$*^~\\]|^- |^#|\n")


@dataclass(frozen=True)
class Wording:
    """One section of a package's file: `say = Wording("wgfsa.lost_gear", "rates")`."""

    package: str
    section: str

    def __call__(self, name: str, form: str = "", /, **values: Any) -> str:
        """The text under `section.name: form`. It is `Markup` only if it or a value is Markdown."""
        heading = f"{self.section}.{name}: {form}" if form else f"{self.section}.{name}"
        return filled(self.package, heading, values)

    def markup(self, name: str, form: str = "", /, **values: Any) -> Markup:
        """The same, for a result that is `Markup` in every one of its forms."""
        return escape(self(name, form, **values))


def filled(package: str, heading: str, values: Mapping[str, Any]) -> str:
    pieces = VALUE.split(forms(package)[heading])
    words, printed = pieces[::2], [evaluate(expression, values) for expression in pieces[1::2]]
    is_markdown = any(map(_MARKDOWN.search, words)) or any(isinstance(v, Markup) for v in printed)
    pieces[1::2] = [str(escape(value)) for value in printed] if is_markdown else printed
    text = "".join(pieces)
    return Markup(text) if is_markdown else text


@cache
def forms(package: str) -> dict[str, str]:
    """Each form in the package's file, by its heading."""
    content = (resources.files(package) / "wording.md").read_text(encoding="utf-8")
    _, *parts = _HEADING.split(_COMMENT.sub("", content))
    by_heading: dict[str, str] = {}
    for level, heading, text in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        if level == "##":
            if heading in by_heading:
                raise ValueError(f"the wording of {package} has '{heading}' twice")
            by_heading[heading] = _WRAP.sub(" ", text.strip())
    return by_heading

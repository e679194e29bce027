"""The numbers and seasons that an author has typed, and that the last commentary printed too."""

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from wgfsa.errors import InputError
from wgfsa.inputs import limits
from wgfsa.inputs.text import read_bytes
from wgfsa.paper.assembly.document import MIME_TYPE, markdown_in
from wgfsa.paper.running.commentary import Section

_NAMES_SOMETHING = (
    r"\{[^\n]*?\}|\]\([^)\n]*\)|https?://\S+|\[\^\w+\]|@[\w:-]+|^ *\d+\. "  # markup
    r"|\b(?:[Ss]ubareas?|[Dd]ivisions?|[Aa]reas?|SSRUs?|Measures?|CMs?|[Pp]aragraphs?)"
    r"\s\d[\w.-]*(?:(?:,| and| or| to)\s\d+[.-][\w.-]+)*"
    r"|[^\W\d][\w/-]*\d[\w./-]*"  # such as B0 or WG-FSA-2023/12
)
_TYPED = re.compile(
    rf"{_NAMES_SOMETHING}|(?P<number>\d+(?:[ \u00a0\u2009\u202f]\d{{3}}(?!\d))*(?:[.,/]\d+)*%?)",
    re.MULTILINE,
)


def carried_over(sections: Sequence[Section], report: Path) -> list[str]:
    """Such as `2019/20 and 195 (line 4)`, for each line that repeats the commentary of `report`."""
    printed = {
        _unspaced(match["number"])
        for markdown in _commentary_of(report)
        for match in _TYPED.finditer(markdown.replace("\\", ""))
        if match["number"]
    }
    by_line: dict[int, list[str]] = {}
    for section in sections:
        for line, match in section.find(_TYPED):
            if match["number"] and _unspaced(match["number"]) in printed:
                by_line.setdefault(line, []).append(match["number"])
    return [
        f"{' and '.join(dict.fromkeys(typed))} (line {line})" for line, typed in by_line.items()
    ]


def _commentary_of(report: Path) -> Iterator[str]:
    """From the report's notebook, since the file itself may since have been changed."""
    try:
        cells = json.loads(read_bytes(report / "paper.ipynb", limits.TABLE_BYTES))["cells"]
    except (InputError, ValueError, KeyError):
        return
    for output in (output for cell in cells for output in cell.get("outputs", [])):
        block = output.get("data", {}).get(MIME_TYPE, {})
        if "source" in block:
            yield from markdown_in(block)
        elif "abstract" in block:
            # The author's part follows the paragraph that was generated.
            yield block["abstract"]["markdown"].partition("\n\n")[2]


def _unspaced(number: str) -> str:
    return "".join(number.split())

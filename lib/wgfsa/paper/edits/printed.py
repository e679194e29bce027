"""Markdown as a reader sees it: words and values, each traced to its place in the source.

A quotation and today's text are read in the same way. Where their words agree, their values
correspond in order, so nothing about how a sentence was made has to be stored.
"""

import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from wgfsa.inputs.spelling.dates import MONTHS
from wgfsa.paper.markup import escape
from wgfsa.paper.words import NUMBER_WORDS

LABEL = r"(?:sec|eq|tbl|fig):[\w-]*\w"
REFERENCE = re.compile(
    rf"(?<!\\)\[-@{LABEL}\]|(?<![\w\\])-?@{LABEL}"
    r"|(?<!\\)\[(?:[^\[\]]*[\s;-])?@[^\[\]]*\]|(?<![\w\\])@\w+(?:[:-]\w+)*(?: \[[^\[\]@]*\])?"
)
"""To a part of the paper, or to a work."""
MATHS = r"\$(?!\s)(?:\\.|[^$\\])+\$"

_BRACKETED_LABELS = re.compile(rf"(?<!\\)\[(?!-@)([^\[\]]*@{LABEL}[^\[\]]*)\]")
_PIECE = re.compile(
    rf"\\(?P<escaped>[\W_])|(?P<maths>{MATHS})|(?P<reference>{REFERENCE.pattern})"
    r"|(?P<emphasis>\*+)|(?P<sign>[`^~])|(?P<dash>---?)|.",
    re.DOTALL,
)
_OF_MATHS = re.compile(r"\\[a-zA-Z]+|\\?.", re.DOTALL)
_FUNCTIONS = ("log", "ln", "exp", "min", "max", "sin", "cos", "tan", "sinh", "cosh")
_SYMBOLS = {
    "times": "×", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "pm": "±", "infty": "∞",
    "cdot": "⋅", "approx": "≈", "sum": "∑", "ell": "ℓ", "lambda": "λ", "Lambda": "Λ", "mid": "|",
    "ldots": "…", "dots": "…", "in": "∈", "sim": "∼", "%": "%",
    "prod": "∏", "partial": "∂", "ne": "≠", "neq": "≠",
    **{name: name for name in _FUNCTIONS},
}  # fmt: skip
_ALIKE = str.maketrans('‘’“”"′−–—‐‑∣·', "''''''-----|⋅")
_MONTH = "|".join([*MONTHS, *(month[:3] for month in MONTHS)])
_VALUES = {
    "reference": r"\b(?:Table|Figure|Section|Equation|Appendix) (?:\d+|[A-Z])(?:\.\d+)*\b",
    "date": rf"\b(?:\d{{1,2}} )?(?:{_MONTH})(?: \d{{4}})?\b",
    "season": r"\d{4}/\d{2,4}\b",
    "number": r"(?:(?<![\w)%])-|[<>](?=[\d.]+%))?(?:\d{1,3}(?:[ ,]\d{3})+(?!\d)|\d+)"
    rf"(?:(?:\.\d+)+(?:[A-Za-z]\b)?)?(?:%|(?:st|nd|rd|th)\b)?|\b(?i:{'|'.join(NUMBER_WORDS)})\b",
}
_ABBREVIATIONS = {"al", "cf", "vs", "sp", "spp", "Fig", "No", "p", "pp", "Dr", "approx"}


class _Letter(NamedTuple):
    shown: str
    start: int
    end: int
    within: str
    """maths, emphasis, reference or nothing."""


@dataclass(frozen=True)
class Token:
    key: str
    """Its letters, in a spelling that does not depend on the format it was copied from."""
    kind: str
    """word, or the kind of value."""
    shown: str
    markdown: str
    """What prints it elsewhere."""
    start: int
    end: int
    within: str

    @property
    def identity(self) -> str:
        """The same for `1 204` and `1,204`, and for `three` and `3`."""
        if self.kind != "number":
            return self.key
        word = self.key.lower()
        return (
            str(NUMBER_WORDS.index(word) + 1) if word in NUMBER_WORDS else re.sub("[ ,]", "", word)
        )


@dataclass(frozen=True)
class Sentence:
    start: int
    end: int
    tokens: tuple[Token, ...]
    skeleton: str


def values(tokens: Sequence[Token]) -> list[Token]:
    return [token for token in tokens if token.kind != "word"]


def skeleton(tokens: Sequence[Token]) -> str:
    """The words, with a blank for each value. Two forms of a sentence differ in this."""
    blanks = {"reference": "\1"}
    return "".join(
        t.key.casefold() if t.kind == "word" else blanks.get(t.kind, "\0") for t in tokens
    )


def letters(tokens: Sequence[Token]) -> str:
    """The words and values, without their spacing."""
    return "".join(token.key for token in tokens).replace(" ", "")


def with_round_brackets(markdown: str) -> str:
    """`(@tbl:catch)` for `[@tbl:catch]`, which prints the same."""
    return _BRACKETED_LABELS.sub(r"(\1)", markdown)


class Printer:
    """`references` has what each prints. `names` are values, such as the areas in the data."""

    def __init__(self, references: Mapping[str, str], names: Collection[str] = ()) -> None:
        self._references = references
        spelt = sorted({_spelt(name) for name in names}, key=len, reverse=True)
        # A capital A that opens a sentence is the article, whatever the areas are called.
        named = rf"(?<!\w)(?!(?<![^.?!] )A )(?:{'|'.join(map(re.escape, spelt))})(?!\w|\.\d)"
        kinds = {"name": named} if spelt else {}
        kinds |= _VALUES | {"word": r"\w+|\S"}
        self._token = re.compile("|".join(f"(?P<{kind}>{form})" for kind, form in kinds.items()))
        self._tokens: dict[str, tuple[Token, ...]] = {}
        self._sentences: dict[str, list[Sentence]] = {}

    def text(self, markdown: str) -> str:
        return re.sub(
            r"\s*\n\s*| +", " ", "".join(x.shown for x in self._letters(markdown))
        ).strip()

    def tokens(self, markdown: str) -> tuple[Token, ...]:
        if markdown not in self._tokens:
            self._tokens[markdown] = tuple(self._read(markdown))
        return self._tokens[markdown]

    def sentences(self, markdown: str) -> list[Sentence]:
        if markdown not in self._sentences:
            self._sentences[markdown] = list(_sentences(markdown, self.tokens(markdown)))
        return self._sentences[markdown]

    def _read(self, markdown: str) -> Iterator[Token]:
        printed = list(self._letters(markdown))
        spelling, origins = "", []
        for position, letter in enumerate(printed):
            spelt = _spelt(letter.shown)
            if spelt != " " or not spelling.endswith(" "):
                spelling += spelt
                origins += [position] * len(spelt)
        for match in self._token.finditer(spelling):
            run = printed[origins[match.start()] : origins[match.end() - 1] + 1]
            start, end, within = run[0].start, run[-1].end, run[-1].within
            shown = re.sub(r"\s*\n\s*", " ", "".join(letter.shown for letter in run))
            kind = str(match.lastgroup)
            if within == "reference" and re.search(f"@{LABEL}", markdown[start:end]):
                source = markdown[start:end]
            else:
                source = escape(shown) if kind == "name" else re.sub("[%<>]", r"\\\g<0>", shown)
            yield Token(match[0], kind, shown, str(source), start, end, within)

    def _letters(self, markdown: str) -> Iterator[_Letter]:
        emphasised = False
        for piece in _PIECE.finditer(markdown):
            start, end = piece.span()
            within = "emphasis" if emphasised else ""
            if piece["maths"]:
                for part in _OF_MATHS.finditer(markdown, start, end):
                    yield from (_Letter(x, *part.span(), "maths") for x in _symbol(part[0]))
            elif piece["reference"]:
                printed = self._references.get(piece[0], piece[0])
                yield from (_Letter(x, start, end, "reference") for x in printed)
            elif piece["emphasis"]:
                emphasised = not emphasised
            elif not piece["sign"]:
                yield _Letter(
                    piece["escaped"] or ("–" if piece["dash"] else piece[0]), start, end, within
                )


def _spelt(text: str) -> str:
    """Without accents, invisible signs or the differences between kinds of dash and space."""
    parted = unicodedata.normalize("NFKD", text).translate(_ALIKE)
    seen = (x for x in parted if unicodedata.category(x) not in ("Mn", "Cf"))
    return "".join(" " if letter.isspace() else letter for letter in seen)


def _symbol(tex: str) -> str:
    if not tex.startswith("\\"):
        return "" if tex in "${}_^" else tex
    name = tex[1:].removeprefix("var")
    with suppress(KeyError):
        size = "CAPITAL" if name.istitle() else "SMALL"
        return unicodedata.lookup(f"GREEK {size} LETTER {name.upper()}")
    return _SYMBOLS.get(name, "")


def _sentences(markdown: str, tokens: Sequence[Token]) -> Iterator[Sentence]:
    start, first = len(markdown) - len(markdown.lstrip()), 0
    for count, (last, following) in enumerate(pairwise(tokens), 1):
        gap = re.compile(r"\s+").search(markdown, last.end, following.start)
        if gap and _ends_a_sentence(tokens[first:count], following):
            run = tuple(tokens[first:count])
            yield Sentence(start, gap.start(), run, skeleton(run))
            start, first = gap.end(), count
    if run := tuple(tokens[first:]):
        yield Sentence(start, len(markdown.rstrip()), run, skeleton(run))


def _ends_a_sentence(tokens: Sequence[Token], following: Token) -> bool:
    *_, word, stop = ["", "", *(token.key for token in tokens[-4:] if token.key not in "')")]
    is_initial = (
        len(word) == 1 and word.isalpha() and following.key[0] in "abcdefghijklmnopqrstuvwxyz"
    )
    is_inside = tokens[-1].within == following.within == "emphasis"
    is_short = word in _ABBREVIATIONS and not following.key.istitle()
    return stop in (".", "?", "!") and not (is_initial or is_short or is_inside)

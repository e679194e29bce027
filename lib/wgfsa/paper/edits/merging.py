"""The three-way merge: today's values, put into the author's words."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

from wgfsa.paper.edits.printed import (
    MATHS,
    REFERENCE,
    Printer,
    Token,
    letters,
    values,
)
from wgfsa.paper.words import NUMBER_WORDS, sentence

Pair = tuple[Token, Token]
"""A value as it was quoted, and as it is now."""
# An author who adds one of these has said something of the values that the paper did not.
_JUDGING = re.compile(
    r"ros[e]|ris(e[sn]?|ing)|f[ae]ll(s|en|ing)?|gr[eo]w\w*|(in|de)creas\w+|declin\w+|drop\w*|up|down"
    r"|(high|low|great|small|larg|few|deep|shallow|long|short|earli|lat)er|more|less|above|below"
    r"|over|under|exceed\w*|before|after|then|since|same|equal\w*|unchanged|similar|stable"
    r"|half|halved|third|quarter|fifth|tenth|twice|doubl\w+|tripl\w+|most|majority|all|none"
)
_FORMATTED = re.compile(
    rf"(?<!\\)(?:{MATHS}|(\*\*?)[^*]+(?<!\\)\1|\w*([~^])[^\s~^]+\2\w*)|{REFERENCE.pattern}"
)
_LONGEST_FORMATTED = 40  # tokens


class DoubtError(Exception):
    """The edit might make the paper false. The message says why."""


@dataclass(frozen=True)
class Merged:
    markdown: str
    moved: list[Pair]
    typed: list[str]
    """The numbers, seasons and dates that are the author's own, and so are not live."""


def merge(was: Sequence[Token], today: Sequence[Token], wanted: str, printer: Printer) -> Merged:
    """`was` and `today` are the same words, perhaps with other values."""
    pairs = list(zip(values(was), values(today), strict=True))
    moved = [(old, new) for old, new in pairs if _has_moved(old, new)]
    if not wanted:
        return Merged("", [], [])
    authors = printer.tokens(wanted)
    sources = _traced(was, pairs, authors)
    typed = [
        token.shown
        for token in values(authors)
        if token not in sources and token.kind != "name" and token.within != "reference"
        if token.key.lower() not in NUMBER_WORDS
    ]
    kept = {token.identity for token in values(authors)}
    added = {t.key.lower() for t in authors} - {t.key.lower() for t in was}
    judging = sorted(filter(_JUDGING.fullmatch, added))
    for old, new in moved:
        if old.identity not in kept and (old.kind != "number" or typed or judging):
            raise DoubtError(
                f"{old.shown} has become {new.shown}, and your words may describe the old value"
            )
    if judging and _are_reordered(pairs):
        raise DoubtError(f"its values have changed order, so '{judging[0]}' may no longer be true")
    for token in sorted(sources, key=lambda token: token.start, reverse=True):
        wanted = (
            wanted[: token.start]
            + _in_place_of(token, *sources[token], wanted)
            + wanted[token.end :]
        )
    return Merged(wanted, moved, typed)


def _has_moved(old: Token, new: Token) -> bool:
    return old.identity != new.identity and "@" not in new.markdown


def _traced(
    was: Sequence[Token], pairs: Sequence[Pair], authors: Sequence[Token]
) -> dict[Token, Pair]:
    """The source of each of the author's values that was kept from the quotation."""
    sources: dict[Token, Pair] = {}
    # Where the author only added to the quotation, its values are where they were.
    for copied in (authors[: len(was)], authors[-len(was) :]):
        if not sources and letters(copied) == letters(was) and len(values(copied)) == len(pairs):
            sources = dict(zip(values(copied), pairs, strict=True))
    by_identity: dict[str, list[Pair]] = defaultdict(list)
    for old, new in pairs:
        by_identity[old.identity].append((old, new))
    for token in values(authors):
        if token in sources or token.within == "reference" or token.identity not in by_identity:
            continue
        same = by_identity[token.identity]
        if len(now := {new.identity: new.shown for _, new in same}) > 1:
            raise DoubtError(
                f"{token.shown} stood for more than one value, which are now "
                f"{' and '.join(now.values())}"
            )
        old, new = same[0]
        uses = sum(other.identity == token.identity for other in values(authors))
        is_common_word = token.key.lower() in NUMBER_WORDS and not any(
            _neighbours(token, authors) & _neighbours(quoted, was) for quoted, _ in same
        )
        if _has_moved(old, new) and (uses > len(same) or is_common_word):
            raise DoubtError(
                f"{old.shown} has become {new.shown}, and your {token.shown} may be another value"
            )
        sources[token] = old, new
    return {token: pair for token, pair in sources.items() if token.within != "reference"}


def _neighbours(token: Token, tokens: Sequence[Token]) -> set[tuple[int, str]]:
    at = tokens.index(token)
    near = ((step, tokens[at + step].key) for step in (-1, 1) if 0 <= at + step < len(tokens))
    return {(step, key.lower()) for step, key in near if key.isalpha()}


def _are_reordered(pairs: Iterable[Pair]) -> bool:
    """Whether any two values of a kind, or a number and zero, now stand in another order."""
    sizes = [("number", 0.0, 0.0)]
    for old, new in pairs:
        then, now = (re.search(r"-?\d+(\.\d+)?", token.identity) for token in (old, new))
        if old.kind == "date" and _has_moved(old, new):
            return True
        if then and now and old.kind in ("number", "season") and "@" not in new.markdown:
            sizes.append((old.kind, float(then[0]), float(now[0])))
    return any(
        kind == other and (a > b, a < b) != (a_now > b_now, a_now < b_now)
        for (kind, a, a_now), (other, b, b_now) in combinations(sizes, 2)
    )


def _in_place_of(authors: Token, old: Token, new: Token, wanted: str) -> str:
    """Today's value, spelt as the author spelt the old one."""
    if "@" in new.markdown:
        return new.markdown
    if authors.identity == new.identity:
        return wanted[authors.start : authors.end]
    if new.kind != "number":
        return new.markdown
    if new.key.lower() not in NUMBER_WORDS:
        return re.sub(r"\s", ",", new.markdown) if "," in authors.key else new.markdown
    if not authors.key.isalpha():
        return new.identity if old.key.isalpha() else new.key
    return sentence(new.key.lower()) if authors.key.istitle() else new.key.lower()


def formats_in(markdowns: Iterable[str], printer: Printer) -> dict[str, str]:
    """The Markdown of each piece of italics, mathematics or citation, by its printed letters."""
    pieces = (match[0] for markdown in markdowns for match in _FORMATTED.finditer(markdown))
    by_letters = {letters(printer.tokens(piece)): piece for piece in pieces}
    return {
        printed: piece
        for printed, piece in by_letters.items()
        if re.search(r"[^\W\d]", printed) and not re.search(r"@(sec|eq|tbl|fig):", piece)
    }


def formatted(markdown: str, formats: dict[str, str], printer: Printer) -> str:
    """The author's plain words, with the italics and so on that the paper gives them."""
    tokens, pieces, done, first = printer.tokens(markdown), [], 0, 0
    while first < len(tokens):
        printed, longest = "", 0
        for count, token in enumerate(tokens[first : first + _LONGEST_FORMATTED], 1):
            if token.within or re.search(r"[~^]", markdown[max(token.start - 1, 0) : token.end]):
                break
            printed += letters([token])
            if printed in formats and printed not in ("a", "A", "I"):
                longest, piece = count, formats[printed]
        if longest:
            pieces += [markdown[done : tokens[first].start], piece]
            done = tokens[first + longest - 1].end
        first += longest or 1
    return "".join([*pieces, markdown[done:]])

"""Which paragraphs, tables or rows of one Word file became which of another."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from docx.oxml.ns import qn

_LEAST_LIKENESS = 0.4


class _Summary(NamedTuple):
    shape: tuple[Any, ...]
    """Only two things of one shape can be versions of each other."""
    first_word: str
    words: frozenset[str]


def aligned(old: list[Any], new: list[Any]) -> Iterator[tuple[Any, Any]]:
    """Pairs, in order and as alike as can be, with None beside what was added or removed."""
    before, after = list(map(_summary, old)), list(map(_summary, new))
    if before == after:
        yield from zip(old, new, strict=True)
        return
    # best[i][j] is the greatest total likeness of old[i:] and new[j:].
    best = [[0.0] * (len(new) + 1) for _ in range(len(old) + 1)]
    for i in reversed(range(len(old))):
        for j in reversed(range(len(new))):
            paired = best[i + 1][j + 1] + _likeness(before[i], after[j])
            best[i][j] = max(paired, best[i + 1][j], best[i][j + 1])
    i = j = 0
    while i < len(old) or j < len(new):
        if i < len(old) and best[i][j] == best[i + 1][j]:
            yield old[i], None
            i += 1
        elif best[i][j] == best[i][j + 1]:
            yield None, new[j]
            j += 1
        else:
            yield old[i], new[j]
            i, j = i + 1, j + 1


def _summary(element: Any) -> _Summary:
    texts = (
        "".join(text.text or "" for text in paragraph.iter(qn("w:t"), qn("m:t")))
        for paragraph in element.iter(qn("w:p"))
    )
    words = " ".join(texts).split(" ")
    if element.tag == qn("w:tbl"):
        # Its header tells which table it is, however many of its numbers have changed.
        header = _summary(element.tr_lst[0]).words
        return _Summary(("table", len(element.tblGrid.gridCol_lst)), words[0], header)
    if element.tag == qn("w:tr"):
        shape = ("row", *(cell.grid_span for cell in element.tc_lst))
        return _Summary(shape, words[0], frozenset(words))
    return _Summary(("paragraph", element.style), words[0], frozenset(words))


def _likeness(old: _Summary, new: _Summary) -> float:
    if old.shape != new.shape:
        return 0
    likeness = 2 * len(old.words & new.words) / (len(old.words) + len(new.words))
    if old.shape[0] == "row" and old.first_word == new.first_word:
        likeness += _LEAST_LIKENESS
    return likeness if likeness >= _LEAST_LIKENESS else 0

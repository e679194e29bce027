"""The edits that turn a paper as it was printed into the paper as someone has changed it."""

import difflib
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from wgfsa.paper.edits.file import Edit
from wgfsa.paper.edits.printed import Printer, letters, values
from wgfsa.paper.words import NUMBER_WORDS

_RUNNING = ("paragraph", "item", "heading")
_WHY_FIXED = {
    "cell": "a table's cells come from the data",
    "front": "this comes from the parameter file",
    "fixed": "this is not text that can be reworded",
}


@dataclass(frozen=True)
class Paragraph:
    kind: str
    """As a passage's, or one of those that cannot be edited: cell, front and fixed."""
    markdown: str
    place: str = ""
    mark: str = ""
    """What makes it a heading or an item of a list, such as `### `."""


_BREAK = Paragraph("break", "")


@dataclass
class Differences:
    edits: list[Edit] = field(default_factory=list)
    refused: list[str] = field(default_factory=list)
    """Each change that no edit can make, and why."""


def as_markdown(text: str) -> str:
    """Text that stays text, with only as many backslashes as that takes."""
    escaped = re.sub(
        r"[\\*$@\[\]^~`]|(?<!\w)_|_(?!\w)|<(?=[A-Za-z/])|(?<=-)-|(?<={)#|&(?=\S+;)",
        r"\\\g<0>",
        text,
    )
    return re.sub(r"^(\d+(?=\. )|(?=[#>+|-]))", r"\1\\", escaped.strip())


def differences(old: Sequence[Paragraph], new: Sequence[Paragraph]) -> Differences:
    return _Comparison(old, new).result


def with_labels(edit: Edit, labels: Mapping[str, str]) -> Edit:
    """A table or figure that was cited by its number is cited by its label, which lasts."""
    pattern = r"\b(?:Table|Figure)\s\d+\b"
    quoted = {" ".join(name.split()) for name in re.findall(pattern, edit.was)}

    def cited(match: re.Match[str]) -> str:
        name = " ".join(match[0].split())
        return f"@{labels[name]}" if name in labels.keys() - quoted else match[0]

    return replace(edit, now=re.sub(pattern, cited, edit.now))


class _Comparison:
    def __init__(self, old: Sequence[Paragraph], new: Sequence[Paragraph]) -> None:
        self.printer, self.result = Printer({}), Differences()
        self.uses = Counter(s.skeleton for p in old for s in self.printer.sentences(p.markdown))
        before, after = _streams(old), _streams(new)
        left = {place for place, kind in after if kind in ("caption", "cell")}
        gone = dict.fromkeys(
            place for place, kind in before if kind == "caption" and place not in left
        )
        for place, kind in {**before, **after}:
            if place not in gone:
                self._compare(kind, before[place, kind], after[place, kind])
        self._refuse_moved_values()
        self.result.edits += [Edit(f"@{place}", "") for place in gone]

    def _compare(self, kind: str, old: list[Paragraph], new: list[Paragraph]) -> None:
        if kind in _WHY_FIXED:
            for start, end, changed in self._changes(old, new):
                self._refuse(old[start:end], changed, _WHY_FIXED[kind])
        elif kind == "header":
            for start, end, changed in self._changes(old, new):
                self._pair(old[start:end], changed, "columns cannot be added or removed")
        else:
            sentences = self._sentences(old)
            for start, end, changed in self._changes(sentences, self._sentences(new)):
                self._take(sentences, start, end, changed)

    def _changes(
        self, old: list[Paragraph], new: list[Paragraph]
    ) -> Iterator[tuple[int, int, list[Paragraph]]]:
        keys = ([letters(self.printer.tokens(p.markdown)) for p in side] for side in (old, new))
        matcher = difflib.SequenceMatcher(None, next(keys), next(keys), autojunk=False)
        for change, start, end, new_start, new_end in matcher.get_opcodes():
            if change != "equal":
                yield start, end, new[new_start:new_end]

    def _sentences(self, paragraphs: list[Paragraph]) -> list[Paragraph]:
        """Each sentence on its own, with a break after the last of a paragraph."""
        sentences = []
        for paragraph in paragraphs:
            spans = self.printer.sentences(paragraph.markdown)
            sentences += [
                replace(paragraph, markdown=paragraph.markdown[s.start : s.end]) for s in spans
            ]
            sentences.append(_BREAK)
        return sentences

    def _take(self, text: list[Paragraph], start: int, end: int, new: list[Paragraph]) -> None:
        if _spoken(text[start:end]) and _spoken(new):
            # A new break, or a lost one, can be shown only between two sentences.
            if (text[start] is _BREAK) != (new[0] is _BREAK) and _spoken(text[:start][-1:]):
                start, new = start - 1, [text[start - 1], *new]
            if (text[end - 1] is _BREAK) != (new[-1] is _BREAK) and _spoken(text[end : end + 1]):
                end, new = end + 1, [*new, text[end]]
        old = text[start:end]
        if not _spoken(old):
            self._add_or_divide(text, start, end, new)
        elif len(_paragraphs(old)) == 1:
            self._reword(_spoken(old), _paragraphs(new))
        elif not _spoken(new):
            for paragraph in _paragraphs(old):
                self._edit(paragraph, [])
        elif _kinds(old) == _kinds(new) and not self._trade_values(
            _paragraphs(old), _paragraphs(new)
        ):
            for was, now in zip(_paragraphs(old), _paragraphs(new), strict=True):
                self._reword(was, [now])
        elif "heading" not in _kinds(old):
            self._edit(_spoken(old), _paragraphs(new))
        else:
            self._refuse(old, new, "it runs across a heading")

    def _add_or_divide(
        self, text: list[Paragraph], start: int, end: int, new: list[Paragraph]
    ) -> None:
        """Nothing is taken away, so the edit quotes a neighbouring sentence."""
        earlier = [at for at in range(start) if text[at] is not _BREAK][-1:]
        later = [at for at in range(end, len(text)) if text[at] is not _BREAK][:1]
        opens_a_paragraph = (
            new and new[-1] is not _BREAK and (not start or text[start - 1] is _BREAK)
        )
        if not _spoken(new) or start < end:
            anchors = [*earlier, *later]
        else:
            anchors = later if opens_a_paragraph or not earlier else earlier
        quoted = [text[at] for at in anchors]
        if not quoted or (len(quoted) > 1 and "heading" in {x.kind for x in quoted}):
            self._refuse([], new or quoted, "there is no sentence beside it to quote")
        else:
            around = [*text[anchors[0] : start], *new, *text[end : anchors[-1] + 1]]
            self._edit(quoted, _paragraphs(around))

    def _reword(self, old: list[Paragraph], new: list[list[Paragraph]]) -> None:
        """Sentence by sentence where that is safe, so that a change of data sets less aside."""
        apart = [[sentence] for sentence in old], [[sentence] for sentence in (new or [[]])[0]]
        if len(new) == 1 and len(old) == len(new[0]) and not self._trade_values(*apart):
            for was, now in zip(*apart, strict=True):
                self._edit(was, [now])
        else:
            self._edit(old, new)

    def _pair(self, old: list[Paragraph], new: list[Paragraph], why_not: str) -> None:
        if len(old) != len(new):
            self._refuse(old, new, why_not)
            return
        for was, now in zip(old, new, strict=True):
            self._edit([was], [[now]])

    def _edit(self, old: list[Paragraph], new: list[list[Paragraph]]) -> None:
        texts = [(x[0].mark if count else "") + _joined(x) for count, x in enumerate(new)]
        if new and new[0][0].kind != old[0].kind and "heading" in (new[0][0].kind, old[0].kind):
            self._refuse(old, [x for part in new for x in part], "it makes or unmakes a heading")
            return
        is_unique = any(self.uses[s.skeleton] == 1 for s in self.printer.sentences(_joined(old)))
        now = (
            re.sub(r"\n\n(?=- )", "\n", "\n\n".join(texts))
            if old[0].kind == "item"
            else "\n\n".join(texts)
        )
        edit = Edit(" ".join(_joined(old).split()), now, "" if is_unique else old[0].place)
        if edit not in self.result.edits:
            self.result.edits.append(edit)

    def _refuse(self, old: Sequence[Paragraph], new: Sequence[Paragraph], why: str) -> None:
        place = next((f"@{p.place}: " for p in (*old, *new) if p.place), "")
        was, now = (self.printer.text(" ".join(p.markdown for p in side)) for side in (old, new))
        change = (
            f"“{was}” became “{now}”"
            if was and now
            else f"“{was or now}” was {'deleted' if was else 'added'}"
        )
        self.result.refused.append(f"{place}{change}, but {why}.")

    def _values(self, markdown: str) -> set[str]:
        return {
            token.identity
            for token in values(self.printer.tokens(markdown))
            if token.key.lower() not in NUMBER_WORDS and token.kind != "reference"
        }

    def _trade_values(self, old: list[list[Paragraph]], new: list[list[Paragraph]]) -> bool:
        """Whether any part of the new text has a value from another part of the old."""
        before, after = ([self._values(_joined(part)) for part in side] for side in (old, new))
        every = set().union(*before)
        return any((now - was) & every for was, now in zip(before, after, strict=True))

    def _refuse_moved_values(self) -> None:
        """A value that is cut from one place and pasted in another would never be updated."""
        edits = self.result.edits
        cut = {edit: self._values(edit.was) - self._values(edit.now) for edit in edits}
        pasted = {edit: self._values(edit.now) - self._values(edit.was) for edit in edits}
        moved = set().union(*cut.values()) & set().union(*pasted.values())
        for edit in [edit for edit in edits if (cut[edit] | pasted[edit]) & moved]:
            edits.remove(edit)
            why = "that moves a value to another passage, where it would not stay live"
            self._refuse([Paragraph("", edit.was, edit.place)], [Paragraph("", edit.now)], why)


def _streams(paragraphs: Sequence[Paragraph]) -> dict[tuple[str, str], list[Paragraph]]:
    """The running text as one, and each kind of text of each table and figure."""
    streams = defaultdict(list)
    for p in paragraphs:
        is_apart = p.place.startswith(("tbl:", "fig:"))
        streams[p.place if is_apart else "", "text" if p.kind in _RUNNING else p.kind].append(p)
    return streams


def _spoken(sentences: Sequence[Paragraph]) -> list[Paragraph]:
    return [sentence for sentence in sentences if sentence is not _BREAK]


def _paragraphs(sentences: Sequence[Paragraph]) -> list[list[Paragraph]]:
    return [
        list(run) for is_break, run in groupby(sentences, lambda x: x is _BREAK) if not is_break
    ]


def _kinds(sentences: Sequence[Paragraph]) -> list[str]:
    return [paragraph[0].kind for paragraph in _paragraphs(sentences)]


def _joined(sentences: Sequence[Paragraph]) -> str:
    return " ".join(sentence.markdown for sentence in sentences)

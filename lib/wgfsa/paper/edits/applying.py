"""A paper's blocks with the author's edits made, and what became of each edit."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from wgfsa.errors import suggestion
from wgfsa.paper.assembly.document import Block, assemble
from wgfsa.paper.assembly.pandoc import words_of
from wgfsa.paper.assembly.parts import Prose
from wgfsa.paper.edits.deleting import all_text, cites, without
from wgfsa.paper.edits.file import Edit
from wgfsa.paper.edits.merging import DoubtError, formats_in, formatted, merge
from wgfsa.paper.edits.passages import RUNNING, Passage, editable, label_of, passages
from wgfsa.paper.edits.printed import (
    REFERENCE,
    Printer,
    Sentence,
    Token,
    letters,
    skeleton,
    values,
    with_round_brackets,
)
from wgfsa.paper.markup import escape
from wgfsa.paper.wording import forms
from wgfsa.paper.words import listing

_SHORTEST_WARNING = 15  # letters; a heading or a header may be a word or two of one
_LEAST_LIKENESS = 0.25  # the share of their words that two sentences have in common


@dataclass
class Outcome:
    """What became of one edit, as the manifest has it."""

    was: str
    now: str
    line: int
    state: str = "set_aside"
    reason: str = ""
    generated: str = ""
    """What the paper would print there without the edit."""
    printed: str = ""
    moved: list[str] = field(default_factory=list)
    typed: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """The names of the warnings that it deletes or rewords."""


class _Found(NamedTuple):
    passage: Passage
    sentence: Sentence

    @property
    def markdown(self) -> str:
        return self.passage.markdown[self.sentence.start : self.sentence.end]


Run = Sequence[_Found]


def edited(blocks: Sequence[Block]) -> tuple[list[Block], list[Outcome]]:
    """The edits are those that the title's block carries."""
    stored = next((block["edits"] for block in blocks if "edits" in block), None)
    if not stored:
        return list(blocks), []
    edits = [Edit(**edit) for edit in stored["edits"]]
    editor = Editor(blocks, references(blocks, edits), stored["names"], edits)
    outcomes = {at: editor.reword(edit) for at, edit in enumerate(edits) if not edit.deleted_label}
    outcomes |= editor.delete({at: edit for at, edit in enumerate(edits) if edit.deleted_label})
    on_figures = {o["line"]: Outcome(**o) for block in blocks for o in block.get("reworded", [])}
    for at, edit in enumerate(edits):
        # A sentence may have been quoted after it lost its reference to a deleted table.
        if outcomes[at].state != "applied":
            again = editor.delete({at: edit})[at] if edit.deleted_label else editor.reword(edit)
            outcomes[at] = again if again.state == "applied" else on_figures.get(edit.line, again)
    return editor.blocks, [outcomes[at] for at in range(len(edits))]


def references(blocks: Sequence[Block], edits: Sequence[Edit] = ()) -> dict[str, str]:
    """What each reference and citation prints. One that leads nowhere is left out."""
    texts = [passage.markdown for passage in passages(blocks)]
    texts += [with_round_brackets(text) for edit in edits for text in (edit.was, edit.now)]
    cited = list(dict.fromkeys(piece for text in texts for piece in REFERENCE.findall(text)))
    lean = [block | {"rows": []} if "rows" in block else block for block in blocks]
    asked = [{"kind": "prose", "markdown": piece} for piece in cited]
    answers = assemble([*lean, *asked], strict=False).by_block[len(blocks) :]
    printed = [words_of([p.blocks for p in parts if isinstance(p, Prose)]) for parts in answers]
    pairs = zip(cited, printed, strict=True)
    return {piece: text.strip() for piece, text in pairs if not re.search(r"\xa0\?|@|^“", text)}


class Editor:
    """Makes edits one after another, so that one may quote the result of an earlier one."""

    def __init__(
        self,
        blocks: Sequence[Block],
        printed: dict[str, str],
        names: Collection[str],
        edits: Sequence[Edit] = (),
    ) -> None:
        self.blocks = editable(blocks)
        self._references = printed
        self._printer = Printer(printed, names)
        formats = formats_in((passage.markdown for passage in passages(blocks)), self._printer)
        # A lone letter or common word may be italic in one sentence, and plain in the next.
        self._paper_formats = {
            words: piece
            for words, piece in formats.items()
            if " " in piece or not re.fullmatch(r".|[A-Za-z][a-z]+", words)
        }
        self._warnings = [
            (warning["name"], self._letters(escape(warning["reason"] or warning["warning"])))
            for block in blocks
            for warning in block.get("warnings", [])
        ]
        self._quotations: dict[tuple[str, str], list[Sequence[Token]]] = defaultdict(list)
        for edit in edits:
            was = self._printer.tokens(with_round_brackets(edit.was))
            self._quotations[edit.place, skeleton(was)].append(was)

    def reword(self, edit: Edit) -> Outcome:
        outcome = Outcome(edit.was, edit.now, edit.line)
        was = self._printer.tokens(with_round_brackets(edit.was))
        everywhere = [
            _Found(passage, sentence)
            for passage in passages(self.blocks)
            for sentence in self._printer.sentences(passage.markdown) or [Sentence(0, 0, (), "\2")]
        ]
        text = [found for found in everywhere if edit.place in ("", *found.passage.places)]
        runs = list(_runs(text, skeleton(was)))
        outcome.generated = self._printed(runs[0] if runs else self._nearest(text, was, edit))
        try:
            if not runs:
                raise DoubtError(self._why_not_found(was, outcome.generated))
            runs = _meant(runs, was, self._quotations[edit.place, skeleton(was)], everywhere)
            outcome.generated = self._printed(runs[0])
            replacements = [self._merged(run, was, edit, outcome) for run in runs]
        except DoubtError as doubt:
            return Outcome(
                edit.was, edit.now, edit.line, reason=str(doubt), generated=outcome.generated
            )
        for run, markdown in reversed(list(zip(runs, replacements, strict=True))):
            _replace(run, markdown, everywhere)
        outcome.state, outcome.printed = "applied", self._printer.text(replacements[0])
        return outcome

    def delete(self, edits: dict[int, Edit]) -> dict[int, Outcome]:
        """Tables and figures go together, since the caption of one may refer to another."""
        outcomes = {at: Outcome(edit.was, "", edit.line) for at, edit in edits.items()}
        known = [f"@{label}" for label in map(label_of, self.blocks) if label]
        due = {at: edit.deleted_label for at, edit in edits.items() if edit.was in known}
        for at in outcomes.keys() - due.keys():
            advice = suggestion(edits[at].was, known).removesuffix(".")
            outcomes[at].reason = f"this paper has no {edits[at].was}. {advice}"
        while due:
            trial = without(self.blocks, due.values())
            cited = {at: label for at, label in due.items() if cites(all_text(trial), label)}
            if not cited:
                self.blocks = trial
                break
            for at, label in cited.items():
                del due[at]
                outcomes[at].reason = "a sentence refers to it outside brackets. Reword that too"
                outcomes[at].generated = self._citing(trial, label)
        for at in due:
            outcomes[at].state = "applied"
        return outcomes

    def _merged(self, run: Run, was: Sequence[Token], edit: Edit, outcome: Outcome) -> str:
        first, today = run[0].passage, _tokens(run)
        merged = merge(was, today, with_round_brackets(edit.now), self._printer)
        formats = self._paper_formats | formats_in((x.markdown for x in run), self._printer)
        markdown = formatted(merged.markdown, formats, self._printer)
        if unknown := [x for x in REFERENCE.findall(markdown) if x not in self._references]:
            raise DoubtError(f"your words cite {unknown[0]}, which this paper does not have")
        before, after = letters(today), self._letters(markdown)
        caution = self._letters(forms("wgfsa.paper")["session.simulated"])
        if caution in before and caution not in after:
            raise DoubtError("the sentence that says that the data are simulated must stay")
        numbers = {t.identity for t in values(today) if t.kind in ("number", "season")}
        kept = {token.identity for token in self._printer.tokens(markdown)}
        if first.kind == "header" and not numbers <= kept:
            raise DoubtError("the numbers in a column's header cannot be changed")
        if not markdown and first.kind == "title":
            raise DoubtError("a paper needs a title")
        if (
            not markdown
            and first.kind == "heading"
            and cites(all_text(self.blocks), first.places[-1])
        ):
            raise DoubtError("a sentence refers to this section. Reword that first")
        outcome.moved = list(dict.fromkeys(f"{a.shown} to {b.shown}" for a, b in merged.moved))
        outcome.typed = list(dict.fromkeys(merged.typed))
        lost = [x for x in (letters(found.sentence.tokens) for found in run) if x not in after]
        touched = [
            name
            for name, warning in self._warnings
            if any(len(words) >= _SHORTEST_WARNING and words in warning for words in lost)
        ]
        outcome.warnings = list(dict.fromkeys([*outcome.warnings, *touched]))
        return markdown

    def _nearest(self, text: Run, was: Sequence[Token], edit: Edit) -> Run:
        """The sentences that are most like the quotation, if any are like it."""
        quoted, words = skeleton(was), {token.key for token in was}
        if holding := [x for x in text if len(was) > 2 and quoted in x.sentence.skeleton]:
            return holding[:1]

        def likeness(run: Run) -> float:
            others = {token.key for token in _tokens(run)}
            return len(words & others) / len(words | others)

        length = len(self._printer.sentences(with_round_brackets(edit.was)))
        runs = (
            [found for found in text[at : at + length] if _follows(first, found)]
            for at, first in enumerate(text)
        )
        nearest = max(runs, key=likeness, default=[])
        return nearest if nearest and likeness(nearest) > _LEAST_LIKENESS else []

    def _why_not_found(self, was: Sequence[Token], nearest: str) -> str:
        if skeleton(was) in skeleton(self._printer.tokens(escape(nearest))):
            return "it quotes only part of a sentence. Quote the whole of it"
        if nearest:
            return "the paper now says something else there"
        return "the paper has no such sentence, heading, caption, header, note or label"

    def _citing(self, blocks: Sequence[Block], label: str) -> str:
        found = (
            _Found(p, s) for p in passages(blocks) for s in self._printer.sentences(p.markdown)
        )
        return self._printed([x for x in found if cites(x.markdown, label)])

    def _printed(self, run: Run) -> str:
        return self._printer.text(" ".join(found.markdown for found in run))

    def _letters(self, markdown: str) -> str:
        return letters(self._printer.tokens(markdown))


def _tokens(run: Run) -> list[Token]:
    return [token for found in run for token in found.sentence.tokens]


def _follows(first: _Found, other: _Found) -> bool:
    """Whether one quotation can hold both."""
    return first.passage is other.passage or {first.passage.kind, other.passage.kind} <= {*RUNNING}


def _runs(text: Run, wanted: str) -> Iterator[Run]:
    """Each run of whole sentences with the same words as the quotation."""
    start = 0
    while start < len(text):
        end, rest = start, wanted
        while end < len(text) and rest.startswith(words := text[end].sentence.skeleton):
            if not _follows(text[start], text[end]):
                break
            end, rest = end + 1, rest[len(words) :]
        if end > start and not rest:
            yield text[start:end]
        start = end if end > start and not rest else start + 1


def _meant(
    runs: list[Run], was: Sequence[Token], alike: list[Sequence[Token]], everywhere: Run
) -> list[Run]:
    """Of the places that have the quotation's words, those that the author meant.

    `alike` are all the quotations with those words.
    """

    def held(tokens: Sequence[Token], *kinds: str) -> tuple[str, ...]:
        return tuple(token.identity for token in tokens if token.kind in kinds)

    kinds = ("name", "date", "season", "number")
    if exact := [run for run in runs if held(_tokens(run), *kinds) == held(was, *kinds)]:
        return [
            r for r in exact if held(_tokens(r), "reference") == held(was, "reference")
        ] or exact
    if not any(token.kind == "word" and token.key.isalpha() for token in was):
        raise DoubtError("the paper no longer prints this")
    if named := [run for run in runs if held(_tokens(run), "name") == held(was, "name")]:
        runs = named
    else:
        titles = _tokens([found for found in everywhere if found.passage.kind == "heading"])
        now = {name for run in runs for name in held(_tokens(run), "name")}
        if gone := (set(held(was, "name")) - now) & set(held(titles, "name")):
            raise DoubtError(f"the paper now says something else of {min(gone)}")
    if len({held(_tokens(run), *kinds) for run in runs}) > 1:
        places = listing(
            dict.fromkeys(
                f"'@{run[0].passage.places[-1]}: '" for run in runs if run[0].passage.places
            ),
            "or",
        )
        raise DoubtError(
            f"its values have changed, and {len(runs)} sentences have those words. Quote the one "
            f"that you mean as it is now, after {places}"
        )
    others = [tokens for tokens in alike if held(tokens, *kinds) != held(was, *kinds)]
    if any(held(tokens, "name") == held(_tokens(runs[0]), "name") for tokens in others):
        raise DoubtError("another edit quotes the same words, and may be the one for this sentence")
    return runs


def _replace(run: Run, markdown: str, everywhere: Run) -> None:
    by_passage: dict[int, list[_Found]] = {}
    for found in run:
        by_passage.setdefault(id(found.passage), []).append(found)
    for part in reversed(by_passage.values()):
        passage, label = part[0].passage, ""
        if passage.kind == "heading":
            # Of two sections with one title, references mean the first.
            label = passage.places[-1]
            owner = next(x.passage for x in everywhere if label in x.passage.places)
            label = label if owner is passage else ""
        text = markdown if part[0] is run[0] else ""
        passage.splice(part[0].sentence.start, part[-1].sentence.end, text, label)

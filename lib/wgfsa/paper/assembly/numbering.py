"""Numbers for sections, equations, tables and figures, and the references to them."""

import re
from collections import Counter
from collections.abc import Collection
from string import ascii_uppercase

from wgfsa.errors import suggestion
from wgfsa.paper.assembly.citations import other_keys
from wgfsa.paper.assembly.pandoc import Node, attributes, node, text

_NOUNS = {"sec": "Section", "eq": "Equation", "tbl": "Table", "fig": "Figure"}


def slug(title: str) -> str:
    return re.sub(r"[\W_]+", "-", title.casefold()).strip("-")


class Labels:
    """Hands out numbers in the order of the paper, and then resolves `@tbl:name` and the like."""

    def __init__(self, works: Collection[str]) -> None:
        self.works = works
        self.faults: list[str] = []
        self._targets: dict[str, tuple[str, str, str]] = {}
        self._counts: Counter[str] = Counter()
        self._sections: list[int] = []
        self._in_appendix = False
        self._latest = ("", "", "")
        self._unnumbered: dict[str, str] = {}

    def start_appendices(self) -> None:
        if not self._in_appendix:
            self._in_appendix, self._sections = True, []

    def section(self, level: int, name: str, *, chosen: bool) -> tuple[int, str, str]:
        """A heading's level, number and anchor. No heading may skip a level."""
        level = min(level, len(self._sections) + 1, 3)
        self._sections = [*self._sections, 0][:level]
        self._sections[-1] += 1
        steps = [str(step) for step in self._sections]
        if self._in_appendix:
            steps[0] = ascii_uppercase[(self._sections[0] - 1) % 26]
        number = ".".join(steps)
        anchor = f"sec-{'-'.join(steps)}"
        self._latest = ("Appendix" if self._in_appendix else "Section", number, anchor)
        # Two sections may share a title; a reference to it then means the first.
        if chosen or f"sec:{name}" not in self._targets:
            self._add(f"sec:{name}", *self._latest)
        return level, number, anchor

    def also_call_section(self, name: str) -> None:
        """Give the latest section the label of commentary that has joined it."""
        self._targets.setdefault(f"sec:{name}", self._latest)

    def unnumbered(self, name: str, title: str) -> str:
        """The anchor of a section that a reference names by its title."""
        self._unnumbered[f"sec:{name}"] = title
        self._counts["unnumbered"] += 1
        return f"unnumbered-{self._counts['unnumbered']}"

    def item(self, kind: str, name: str) -> tuple[str, str]:
        """The number and anchor of the next equation, table or figure."""
        self._counts[kind] += 1
        number = str(self._counts[kind])
        self._add(f"{kind}:{name}", _NOUNS[kind], number, f"{kind}-{number}")
        return number, f"{kind}-{number}"

    def _add(self, label: str, noun: str, number: str, anchor: str) -> None:
        if label in self._targets:
            self.faults.append(f"The label {label} is used twice. Rename one.")
        self._targets[label] = (noun, number, anchor)

    def resolve(self, element: Node, where: str) -> list[Node] | None:
        """Replace a reference by a link. A citation of a known work is left for citeproc."""
        if element["t"] != "Cite":
            return None
        citations = element["c"][0]
        for citation in citations:
            if (key := citation["citationId"]) not in self.works:
                citation["citationId"] = other_keys().get(key, key)
        if all(citation["citationId"] in self.works for citation in citations):
            return None
        inlines: list[Node] = []
        for citation in citations:
            prefix, suffix = citation["citationPrefix"], citation["citationSuffix"]
            inlines += [*text("; " if inlines else ""), *prefix, *text(" " if prefix else "")]
            inlines += [*self._reference(citation, where), *suffix]
        bracketed = citations[0]["citationMode"]["t"] == "NormalCitation"
        return [*text("("), *inlines, *text(")")] if bracketed else inlines

    def _reference(self, citation: Node, where: str) -> list[Node]:
        key = citation["citationId"]
        kind, _, name = key.partition(":")
        if key in self._targets:
            noun, number, anchor = self._targets[key]
            lead = "" if citation["citationMode"]["t"] == "SuppressAuthor" else f"{noun}\u00a0"
            if number.isalpha():  # the number in an appendix's heading includes its noun
                lead, number = "", lead + number
            link = node("Link", [attributes("", "reference"), text(number), [f"#{anchor}", ""]])
            return [*text(lead), link]
        if key in self._unnumbered:
            return text(f"“{self._unnumbered[key]}”")
        if key in self.works:
            cause = "a work cannot share its brackets with a table, figure or section."
        elif kind in _NOUNS:
            known = [label for label in self._targets if label.startswith(f"{kind}:")]
            cause = f"this paper has no such {_NOUNS[kind].lower()}. {suggestion(key, known)}"
        else:
            cause = (
                f"no work in the bibliography has this key. {suggestion(key, self.works)} "
                "For a plain at sign, write \\@."
            )
        self.faults.append(f"{where}: @{key}: {cause}")
        # A running notebook does not know its own Markdown headings, nor what is still to come.
        if kind == "sec":
            return text(f"“{name.replace('-', ' ').capitalize()}”")
        return text(f"{_NOUNS[kind]}\u00a0?" if kind in _NOUNS else f"@{key}")

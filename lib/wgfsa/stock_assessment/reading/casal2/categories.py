"""Casal2's categories, as sexes and tag cohorts."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import TypeVar

from wgfsa.errors import suggestion
from wgfsa.stock_assessment.reading.casal2.blocks import Block, Line, UnsupportedError

T = TypeVar("T")
MOST_CATEGORIES = 1000


@dataclass
class Categories:
    block: Block
    names: list[str] = field(init=False)
    parts: list[str] = field(init=False)
    untagged: list[str] = field(default_factory=list)
    """One for each sex, males first."""
    cohorts: dict[int, list[str]] = field(default_factory=dict)
    """By release year, in the same order. A category in neither is always empty."""

    def __post_init__(self) -> None:
        block = self.block
        self.parts = block.word("format").lower().split(".")
        line = block.line("names")
        self.names = [name for word in block.raw("names") for name in self._spelt(line, word)]
        if not len(set(self.names)) == len(self.names) <= MOST_CATEGORIES:
            raise block.fault("names", f"give at most {MOST_CATEGORIES} names, each only once.")
        if any(len(name.split(".")) != len(self.parts) for name in self.names):
            raise block.fault("names", "each must have as many parts as 'format'. Correct one.")

    @property
    def used(self) -> list[str]:
        return [name for group in (self.untagged, *self.cohorts.values()) for name in group]

    def groups(self, block: Block, key: str) -> list[list[str]]:
        """The categories that a key lists. Those joined by + form one group."""
        text = re.sub(r"(?<!\*)\+ ", "+", " ".join(block.raw(key)).replace(" +", "+"))
        groups = []
        for word in text.split():
            line = block.line(key)
            chosen = [name for part in word.split("+") if part for name in self.chosen(line, part)]
            groups += [chosen] if "+" in word else [[name] for name in chosen]
        listed = [name for group in groups for name in group]
        if not listed or len(set(listed)) < len(listed):
            raise block.fault(key, "list each category once.")
        return groups

    def listed(self, block: Block, key: str) -> list[str]:
        return [name for group in self.groups(block, key) for name in group]

    def chosen(self, line: Line, word: str) -> list[str]:
        """The categories that one word stands for."""
        self.block.budget.spend(line, len(self.names) // 10)
        part, equals, pattern = word.partition("=")
        if word == "*":
            return self.names
        if not equals:
            spelt = self._spelt(line, word)
            if unknown := [name for name in spelt if name not in self.names]:
                advice = suggestion(unknown[0], self.names)
                raise line.fault(f"there is no category '{unknown[0][:80]}'. {advice}")
            return spelt
        if part.lower() == "format":
            patterns = pattern.split(".")
        else:
            patterns = [pattern if name == part.lower() else "*" for name in self.parts]
        if part.lower() not in ("format", *self.parts) or len(patterns) != len(self.parts):
            raise line.fault(f"'{word[:80]}' does not fit the categories' format. Correct it.")
        allowed = [set(self.block.budget.expanded(line, [each])) for each in patterns]
        matching = [
            name
            for name in self.names
            if all(
                choices & {"*", piece}
                for piece, choices in zip(name.split("."), allowed, strict=True)
            )
        ]
        if not matching:
            raise line.fault(f"'{word[:80]}' matches no category. Correct it.")
        return matching

    def by_sex(
        self, line: Line, what: str, values: Mapping[str, T], among: Sequence[str] | None = None
    ) -> list[T]:
        """The one value that each sex has, over `among` or else all the categories in use."""
        among = self.used if among is None else among
        if missing := [name for name in among if name not in values]:
            raise UnsupportedError(line, what, f"It leaves out '{missing[0]}'. Add it.")
        by_sex = []
        for members in zip(self.untagged, *self.cohorts.values(), strict=True):
            of_sex = [values[name] for name in members if name in among]
            if any(value != of_sex[0] for value in of_sex):
                raise UnsupportedError(line, what, "It differs within one sex. Make it the same.")
            by_sex += of_sex[:1]
        # A sex that is not among them takes the other's.
        return by_sex * (len(self.untagged) // len(by_sex))

    def _spelt(self, line: Line, word: str) -> list[str]:
        """`male,female.2001:2003` in full."""
        pieces = [self.block.budget.expanded(line, [piece]) for piece in word.split(".")]
        self.block.budget.spend(line, math.prod(map(len, pieces)))
        return [".".join(parts) for parts in product(*pieces)]

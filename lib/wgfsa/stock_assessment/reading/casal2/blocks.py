"""One block of a configuration. It notes which keys are read, so that none is ignored."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from wgfsa.errors import InputError, suggestion

T = TypeVar("T")
S = TypeVar("S", bound=BaseModel)
MOST_EXPANDED = 10_000
MOST_VALUES = 2_000_000
_NUMBER = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]{1,3})?")
_TRUTH = {"t": True, "true": True, "1": True, "f": False, "false": False, "0": False}


@dataclass(frozen=True)
class Line:
    file: str
    number: int
    text: str

    @cached_property
    def words(self) -> list[str]:
        return self.text.split()

    def __str__(self) -> str:
        return f"{self.file}, line {self.number}"

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self}: {cause}")

    def as_number(self, word: str) -> float:
        if not _NUMBER.fullmatch(word) or not math.isfinite(value := float(word)):
            raise self.fault(f"'{word[:40]}' is not a number. Correct it.")
        return value

    def as_whole(self, word: str) -> int:
        if not re.fullmatch(r"[0-9]{1,9}", word):
            raise self.fault(f"'{word[:40]}' is not a whole number. Correct it.")
        return int(word)


class UnsupportedError(InputError):
    """Something that Casal2 can do, and that cannot be followed here."""

    def __init__(self, line: Line, what: str, advice: str) -> None:
        super().__init__(
            f"{line}: {what}: this is not supported, and could change the result. {advice}"
        )
        self.row = str(line), what, advice


@dataclass
class Budget:
    """Counts the values of a whole model, so that its shorthands cannot fill the memory."""

    spent: int = 0

    def spend(self, line: Line, count: int) -> None:
        self.spent += count
        if count > MOST_EXPANDED or self.spent > MOST_VALUES:
            raise line.fault(
                f"this expands to too many values. The limits are {MOST_EXPANDED} for one range "
                f"or repeat, and {MOST_VALUES} for a model. Shorten it."
            )

    def expanded(self, line: Line, words: Iterable[str]) -> list[str]:
        """With lists `a,b`, ranges `a:b` and repeats `x*n` written out."""
        written: list[str] = []
        text = re.sub(r"(?<=[^ *]) ?([*:]) ?(?=[0-9])", r"\1", " ".join(words))
        for word in text.replace(",", " ").split():
            if ends := re.fullmatch(r"([0-9]+):([0-9]+)", word):
                first, last = line.as_whole(ends[1]), line.as_whole(ends[2])
                self.spend(line, abs(last - first) + 1)
                step = 1 if last >= first else -1
                written += map(str, range(first, last + step, step))
            elif repeat := re.fullmatch(r"([^*]+)\*([0-9]+)", word):
                self.spend(line, line.as_whole(repeat[2]))
                written += [repeat[1]] * int(repeat[2])
            else:
                self.spend(line, 1)
                written.append(word)
        return written


@dataclass
class Block:
    kind: str
    label: str
    start: Line
    budget: Budget
    keys: dict[str, Line] = field(default_factory=dict)
    tables: dict[str, tuple[Line, list[Line]]] = field(default_factory=dict)
    repeated: list[Line] = field(default_factory=list)

    def add(self, key: str, line: Line) -> None:
        if self.keys.setdefault(key, line) is not line:
            self.repeated.append(line)

    def add_table(self, name: str, line: Line, rows: list[Line]) -> None:
        if self.tables.setdefault(name, (line, rows))[0] is not line:
            self.repeated.append(line)

    def __str__(self) -> str:
        return f"@{self.kind} {self.label}".strip()

    def spelling(self, *keys: str) -> str:
        """Whichever of one key's spellings the block uses; failing that, the first."""
        used = [key for key in keys if key in self.keys]
        if len(used) > 1:
            raise self.fault(used[1], f"it repeats '{used[0]}' in another spelling. Keep one.")
        return (used or keys)[0]

    def line(self, key: str) -> Line:
        return self.keys.get(key, self.start)

    def fault(self, key: str, cause: str) -> InputError:
        return self.line(key).fault(f"{self}{f', {key}' if key else ''}: {cause}")

    def unsupported(self, key: str, supported: str) -> InputError:
        what = f"{self}, {key}" if key else str(self)
        return UnsupportedError(self.line(key), what[:100], supported)

    def raw(self, key: str) -> list[str]:
        if key not in self.keys or len(self.keys[key].words) < 2:
            raise self.fault(key, "a value is needed. Add one.")
        return self.keys[key].words[1:]

    def words(self, key: str, size: int | None = None) -> list[str]:
        """With `size`, that many values, for which one may stand."""
        words = self.budget.expanded(self.line(key), self.raw(key))
        if not words or (size is not None and len(words) not in (1, size)):
            raise self.fault(key, f"it has {len(words)} values, and needs {size or 'some'}.")
        return words * size if size is not None and len(words) == 1 else words

    def word(self, key: str, default: str | None = None) -> str:
        return default if default is not None and key not in self.keys else self.words(key, 1)[0]

    def numbers(self, key: str, size: int | None = None) -> list[float]:
        return [self.line(key).as_number(word) for word in self.words(key, size)]

    def number(self, key: str, default: float | None = None) -> float:
        return default if default is not None and key not in self.keys else self.numbers(key, 1)[0]

    def whole(self, key: str) -> int:
        return self.line(key).as_whole(self.word(key))

    def years(self, key: str) -> list[int]:
        years = [self.line(key).as_whole(word) for word in self.words(key)]
        if len(set(years)) < len(years):
            raise self.fault(key, "a year is listed twice. Keep one.")
        return years

    def flag(self, key: str, default: bool) -> bool:
        word = self.word(key, str(default)).lower()
        if word not in _TRUTH:
            raise self.fault(key, f"'{word[:40]}' is neither true nor false. Correct it.")
        return _TRUTH[word]

    def choice(self, key: str, allowed: Sequence[str], default: str | None = None) -> str:
        word = self.word(key, default).lower()
        if word not in allowed:
            raise self.unsupported(key, f"Use {' or '.join(allowed)}, not '{word[:40]}'.")
        return word

    def table(self, name: str) -> list[Line]:
        if name not in self.tables or not self.tables[name][1]:
            raise self.fault("", f"it needs 'table {name}', with rows. Add it.")
        return self.tables[name][1]

    def row(self, line: Line, widths: Sequence[int], skip: int = 0) -> list[float]:
        """The numbers of a table's row, after its first `skip` words."""
        numbers = [line.as_number(word) for word in self.budget.expanded(line, line.words[skip:])]
        if len(numbers) not in widths:
            raise line.fault(f"this row has {len(numbers)} values, and needs {widths[0]}.")
        if min(numbers) < 0:
            raise line.fault("a value in this row is negative. Correct it.")
        return numbers

    def by_year(
        self, name: str, years: Sequence[int], *widths: int, skip_header: bool = False
    ) -> dict[int, tuple[Line, list[float]]]:
        """A table that has one row for each of `years`."""
        rows: dict[int, tuple[Line, list[float]]] = {}
        for line in self.table(name)[skip_header:]:
            year = line.as_whole(line.words[0])
            if year in rows or year not in years:
                raise line.fault(f"{year} is repeated, or is not among 'years'. Correct one.")
            rows[year] = line, self.row(line, widths, 1)
        if missing := [year for year in years if year not in rows]:
            raise self.tables[name][0].fault(f"the table has no row for {missing[0]}. Add it.")
        return rows

    def settings(self, model: type[S], **values: Any) -> S:
        """Native settings from this block's values, or a fault that names the block."""
        try:
            return model(**values)
        except ValidationError as error:
            fault = error.errors()[0]
            key = str(fault["loc"][0]) if fault["loc"] else ""
            cause = fault["msg"].replace("Input should", "it must").removeprefix("Value error, ")
            raise self.fault(key, f"{cause.rstrip('.')}.") from None


@dataclass
class Configuration:
    name: str
    blocks: list[Block]

    def every(self, kind: str) -> list[Block]:
        return [block for block in self.blocks if block.kind == kind]

    def only(self, kind: str) -> Block:
        blocks = self.every(kind)
        if not blocks:
            raise InputError(f"{self.name} has no @{kind} block. Name the model's main file.")
        if len(blocks) > 1:
            raise blocks[1].fault("", "a model has only one such block. Remove one.")
        return blocks[0]

    def named(self, kind: str, label: str, where: Line) -> Block:
        blocks = [block for block in self.every(kind) if block.label == label]
        if not blocks:
            known = [block.label for block in self.every(kind)]
            raise where.fault(f"there is no @{kind} '{label[:80]}'. {suggestion(label, known)}")
        if len(blocks) > 1:
            raise blocks[1].fault("", f"{blocks[0].start} has the same label. Rename one.")
        return blocks[0]


@dataclass
class Common:
    """Values that Casal2 lets differ between blocks, and that must here be the same in all."""

    values: dict[str, Any] = field(default_factory=dict)
    _first: dict[str, Line] = field(default_factory=dict)

    def agree(self, what: str, value: T, line: Line) -> T:
        first = self._first.setdefault(what, line)
        if self.values.setdefault(what, value) != value:
            raise UnsupportedError(line, what, f"It differs from that at {first}. Make them equal.")
        return value

    def agreed(self, **keys: str) -> dict[str, Any]:
        """Each value that was met, under the key given for it."""
        return {key: self.values[what] for key, what in keys.items() if what in self.values}

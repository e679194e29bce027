"""One input table as read, with every fault in its rows, to be reported at once."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from wgfsa.errors import InputError
from wgfsa.inputs import limits
from wgfsa.inputs.fields import Field
from wgfsa.inputs.frames.accounts import Account
from wgfsa.inputs.frames.cells import dtype_of
from wgfsa.inputs.spelling.numerals import quoted

Fault = tuple[int, str | None, str]
"""A row, one of our columns, and what is wrong there."""
# The part of a cause that is one row's own: a quoted cell or a number.
_PARTICULAR = re.compile(r"'.*?'(?!\w)|-?\d[\d .e+-]*")
_LISTED_APART = 3


@dataclass
class Records:
    """A table as read. The frame has every field's column, and the file's row numbers as index."""

    name: str
    frame: pd.DataFrame
    headers: dict[str, str]
    """The file's header for each of our columns that it has."""
    spare: list[str] = field(default_factory=list)
    """The file's other headers."""
    faults: list[Fault] = field(default_factory=list)
    slips: list[Fault] = field(default_factory=list)
    """The bad cells of incidental columns, which stop nothing."""
    remedies: dict[str, Callable[[Sequence[int]], str]] = field(default_factory=dict)
    """For a column with bad cells, how the parameter file could mend those of some rows."""
    account: Account | None = None

    def reject(self, rows: pd.Series, column: str, cause: str | Callable[[Any], str]) -> None:
        """Note a fault in each row where `rows` is true. `cause` may be a function of the row."""
        for row in self.frame[rows.to_numpy(dtype=bool)].itertuples():
            self.faults.append((row.Index, column, cause if isinstance(cause, str) else cause(row)))

    def reject_excess(self, part: str, whole: str) -> None:
        """Note each row in which one column exceeds another that it is part of."""
        self.reject(
            self.frame[part] > self.frame[whole],
            part,
            lambda row: (
                f"{quoted(getattr(row, part))} exceeds {self.headers[whole]} "
                f"({quoted(getattr(row, whole))}). Correct one."
            ),
        )

    def reject_repeats(self, *key: str) -> None:
        """Note each row that has the same `key` as an earlier one."""
        known = self.frame[list(key)].dropna().reset_index(names="_row")
        first = known.groupby(list(key))["_row"].transform("first")
        again = known.duplicated(list(key))
        self.faults += [
            (row, key[0], f"row {earlier} has the same {' and '.join(key)}. Keep one.")
            for row, earlier in zip(known["_row"][again], first[again], strict=True)
        ]

    def excuse(self, rows: pd.Series) -> None:
        """Forget what is wrong in the rows where `rows` is true, since they will not be used."""
        if self.faults or self.slips:
            unused = set(self.frame.index[rows.to_numpy(dtype=bool)])
            for noted in (self.faults, self.slips):
                noted[:] = [fault for fault in noted if fault[0] not in unused]

    def left_out(self, reason: str, rows: int) -> None:
        """Count rows that the paper does not use, for `wgfsa check` to show."""
        if self.account and rows:
            self.account.unused[reason] = rows

    def raise_faults(self) -> None:
        if not self.faults:
            return
        # A cell that was left empty may be why its row is at fault.
        rows = {row for row, _, _ in self.faults}
        lines = list(self.described([*(s for s in self.slips if s[0] in rows), *self.faults]))
        if rest := lines[limits.FAULTS_SHOWN :]:
            lines[limits.FAULTS_SHOWN :] = [f"{self.name}: {len(rest)} more faults."]
        raise InputError("\n".join(lines))

    def described(self, faults: Sequence[Fault]) -> Iterator[str]:
        """A line for each kind of fault, in the order of the rows, with a count of its repeats."""
        kind_of = {cause: _PARTICULAR.sub("", cause) for cause in {fault[2] for fault in faults}}
        kinds = defaultdict(list)
        for fault in sorted(dict.fromkeys(faults), key=lambda fault: fault[0]):
            kinds[fault[1], kind_of[fault[2]]].append(fault)
        lines = []
        for (column, _), alike in kinds.items():
            remedy = self.remedies.get(column or "")
            advice = remedy([row for row, _, _ in alike]) if remedy else ""
            differ = len(alike) <= _LISTED_APART and len({cause for _, _, cause in alike}) > 1
            for group in [[fault] for fault in alike] if differ else [alike]:
                row, _, cause = group[0]
                header = f", {self.headers.get(column, column)}" if column else ""
                parts = (f"{self.name}, row {row}{header}:", cause, _repeats(group[1:]), advice)
                lines.append((row, " ".join(filter(None, parts))))
                advice = ""
        return (line for _, line in sorted(lines, key=lambda line: line[0]))


def _repeats(others: Sequence[Fault]) -> str:
    rows = ", ".join(f"row {row}" for row, _, _ in others[:4]) + ", …" * (len(others) > 4)
    return f"Likewise in {quoted(len(others) + 1)} rows in all (also {rows})." if others else ""


def no_records(name: str, fields: Sequence[Field]) -> Records:
    """A table with the right columns and no rows, for an input that was not given."""
    frame = pd.DataFrame({field.name: pd.Series(dtype=dtype_of(field)) for field in fields})
    return Records(name, with_whole_numbers(frame, fields), {})


def with_whole_numbers(frame: pd.DataFrame, fields: Sequence[Field]) -> pd.DataFrame:
    """Counts and seasons as integers, where no cell may be empty."""
    whole = [f.name for f in fields if f.kind in ("count", "season") and not f.may_be_empty]
    return frame.astype({name: "int64" for name in whole if frame[name].notna().all()})

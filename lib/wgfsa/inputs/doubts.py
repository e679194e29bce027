"""What is doubtful about the data: said on the terminal, and printed in the paper."""

import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol


class Warn(Protocol):
    """Raises a `Doubt`, as `Reading.warn` and `Paper.warn` do."""

    def __call__(
        self, statement: str, advice: str = "", /, *, name: str = "", where: str = ""
    ) -> None: ...


@dataclass(frozen=True)
class Doubt:
    statement: str
    """A sentence for the paper's reader, who knows nothing of files, rows or keys."""
    advice: str = ""
    """What the author can do. Only the terminal shows it."""
    name: str = ""
    """What `acknowledge` calls it in a parameter file."""
    where: str = ""
    """The file and row. Only the terminal shows it."""

    @property
    def key(self) -> str:
        return self.name or "_".join(re.findall(r"[^\W\d_]{3,}", self.statement.casefold())[:4])

    def reason(self, acknowledged: Mapping[str, str]) -> str | None:
        """The author's explanation, which takes the warning's place."""
        return acknowledged.get(self.key)

    def __str__(self) -> str:
        located = f"{self.where}: {self.statement}" if self.where else self.statement
        return " ".join(filter(None, (located, self.advice, f"[{self.key}]")))


def on_terminal(statement: str, advice: str = "", /, *, name: str = "", where: str = "") -> None:
    """How a step warns when it is called outside a paper."""
    print(f"Warning: {Doubt(statement, advice, name, where)}", file=sys.stderr)

"""Warnings about some of a table's rows, in a paper's own wording."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from wgfsa.inputs.doubts import Warn
from wgfsa.paper.wording import Wording

CHECK_UNITS = "Check the units, or name a code for unknown values under 'missing'."


@dataclass(frozen=True)
class RowDoubts:
    """`doubt = RowDoubts(say, warn)`, and then `doubt(table.name, too_long, "long_soak")`."""

    say: Wording
    warn: Warn

    def __call__(
        self,
        table: str,
        doubtful: pd.Series,
        name: str,
        form: str = "",
        /,
        *,
        advice: str = CHECK_UNITS,
        **values: Any,
    ) -> None:
        """Raise the warning `name` if any row is `doubtful`, and point to the first that is.

        The wording is that of the same name. Besides `values`, it is given the number of `rows`.
        """
        if doubtful.any():
            statement = self.say(name, form, rows=int(doubtful.sum()), **values)
            self.warn(statement, advice, name=name, where=f"{table}, row {doubtful.idxmax()}")

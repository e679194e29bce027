"""The appendix that sets our results beside the published ones."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from wgfsa.bycatch_risk.method.mortality import CUMULATIVE
from wgfsa.bycatch_risk.method.published import SUM_ROUNDING, beside
from wgfsa.bycatch_risk.reading.records import Data
from wgfsa.bycatch_risk.writing.phrases import FISHERY, SPECIES, F
from wgfsa.bycatch_risk.writing.risk import Risk
from wgfsa.paper import Column, Table
from wgfsa.paper.wording import Wording

say = Wording("wgfsa.bycatch_risk", "comparison")
_CAUSES = ("rounding", "product", "sum", "slip", "se", "points", "unexplained")
_LETTERS = dict(zip(_CAUSES, "abcdefg", strict=True))


@dataclass(frozen=True)
class Comparison:
    results: pd.DataFrame
    """species, fishery, our f, se and code, each also as `..._published`, and `causes`."""
    _fisheries: list[str] = field(repr=False)

    @property
    def compared(self) -> int:
        return len(self.results)

    @property
    def same_f(self) -> int:
        """How many agree within rounding."""
        return int(self.results.f_agrees.sum())

    @property
    def same_code(self) -> int:
        return int((self.results.code == self.results.code_published).sum())

    @property
    def how_differences_arise(self) -> str:
        if not any(self.results.causes):
            return ""
        return say("how_differences_arise", sum_rounding=SUM_ROUNDING)

    @property
    def results_table(self) -> Table | None:
        return published(self.results, self._fisheries) if self.compared else None

    @property
    def causes_table(self) -> Table | None:
        return causes(self.results) if any(self.results.causes) else None


def compare_with_published(risk: Risk, data: Data) -> Comparison:
    """Our F per year and our codes beside those of the `published` input, if there is one."""
    return Comparison(beside(risk.by_species, data.published), list(data.fisheries.fishery))


def published(both: pd.DataFrame, order: Sequence[str]) -> Table:
    place = {name: at for at, name in enumerate((*order, CUMULATIVE))}
    frame = both.assign(
        why=[", ".join(sorted(_LETTERS[cause] for cause in causes)) for causes in both.causes],
    ).sort_values("fishery", key=lambda names: names.map(place), kind="stable")
    columns = [SPECIES]
    for key, under in (("f", F), ("se", "SE"), ("code", "Code")):
        columns += [
            Column(key, "Ours", 3, under=under),
            Column(f"{key}_published", "Published", 2, under=under),
        ]
    return Table(
        frame, [*columns, Column("why", "Cause")], groups=FISHERY, signs={"–": say("dash")}
    )


def causes(both: pd.DataFrame) -> Table:
    cases = both.causes.explode().value_counts()
    rows = [
        (letter, int(cases[cause]), say("cause", cause, sum_rounding=SUM_ROUNDING))
        for cause, letter in _LETTERS.items()
        if cause in cases
    ]
    columns = [Column("letter", "Cause"), Column("rows", "Cases", 0), Column("text", "Explanation")]
    return Table(pd.DataFrame(rows, columns=["letter", "rows", "text"], dtype=object), columns)

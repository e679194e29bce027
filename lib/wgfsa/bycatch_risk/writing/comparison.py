"""The appendix that sets our results beside the published ones."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from wgfsa.bycatch_risk.method.mortality import CUMULATIVE
from wgfsa.bycatch_risk.method.published import SUM_ROUNDING, beside
from wgfsa.bycatch_risk.reading.records import Data
from wgfsa.bycatch_risk.writing.names import FISHERY, SPECIES, F
from wgfsa.bycatch_risk.writing.risk import Risk
from wgfsa.paper import Column, Markup, Table

CAUSES = {
    "rounding": "Rounding of the printed values to two decimals accounts for the difference.",
    "product": Markup(
        "The printed *F* is not the product of the printed overlap, catchability and mortality, "
        "even allowing for rounding."
    ),
    "sum": Markup(
        f"The differences in the species’ fisheries add up to more than {SUM_ROUNDING:g}."
    ),
    "slip": Markup(
        "The printed *F*~lim~ repeats *F*~msm~, and the printed code follows it. "
        "Ours does not repeat it."
    ),
    "se": "The printed standard error allows the printed code. It rests on yearly overlaps and "
    "a sample size that were not printed.",
    "points": "The report gives this species other reference points in another table. We use one "
    "set throughout.",
    "unexplained": "No printed value accounts for the difference.",
}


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
        return Markup(
            "@tbl:causes gives the causes of the differences. Where a code differs, the cause is "
            "the quantity whose published value, used in place of ours, restores their code. "
            "Rounding is taken to include that of the printed overlap as well as that of $F$, and "
            f"to allow a difference of up to {SUM_ROUNDING:g} in a sum over the fisheries."
        )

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
    letter = dict(zip(CAUSES, "abcdefg", strict=True))
    place = {name: at for at, name in enumerate((*order, CUMULATIVE))}
    frame = both.assign(
        why=[", ".join(sorted(letter[cause] for cause in causes)) for causes in both.causes],
    ).sort_values("fishery", key=lambda names: names.map(place), kind="stable")
    columns = [SPECIES]
    for key, under in (("f", F), ("se", "SE"), ("code", "Code")):
        columns += [
            Column(key, "Ours", 3, under=under),
            Column(f"{key}_published", "Published", 2, under=under),
        ]
    return Table(frame, [*columns, Column("why", "Cause")], groups=FISHERY, signs={"–": "Unknown."})


def causes(both: pd.DataFrame) -> Table:
    rows = [
        {"letter": letter, "rows": sum(cause in found for found in both.causes), "text": text}
        for letter, (cause, text) in zip("abcdefg", CAUSES.items(), strict=True)
    ]
    frame = pd.DataFrame(rows, dtype=object)
    columns = [Column("letter", "Cause"), Column("rows", "Cases", 0), Column("text", "Explanation")]
    return Table(frame[frame.rows > 0], columns)

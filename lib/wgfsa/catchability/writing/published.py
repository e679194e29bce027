"""The comparison with an earlier study's values."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from wgfsa.catchability.method.comparison import beside_published
from wgfsa.catchability.method.factors import MEAN, PRODUCT
from wgfsa.catchability.writing import result_tables
from wgfsa.catchability.writing.electronics import Electronics
from wgfsa.catchability.writing.gear import Gear
from wgfsa.catchability.writing.overall import Overall
from wgfsa.catchability.writing.phrases import whose
from wgfsa.catchability.writing.timing import Timing
from wgfsa.paper import Markup, Table
from wgfsa.paper.numbers import number
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import sentences

say = Wording("wgfsa.catchability", "published")

_CHIEF = 3


@dataclass(frozen=True)
class Comparison:
    values: int
    """How many were published."""
    agreeing: int
    """To the digits shown."""
    differing: int
    _both: pd.DataFrame = field(repr=False)
    _products: pd.DataFrame = field(repr=False)
    _has_supplied: bool
    _period: str

    @property
    def side_by_side(self) -> pd.DataFrame:
        """The published rows, with ours and differs."""
        return self._both.drop(columns=["name", "digits"])

    @property
    def what_is_reversed(self) -> str:
        """Where we find the opposite of the earlier study's change, or no clear change."""
        rows = self._reversed
        if rows.empty:
            return ""
        if rows.unclear.all():
            form = "not confirmed"
        else:
            form = "some of each" if rows.unclear.any() else "reversed"
        earlier = rows.species + " (" + rows.value.map(lambda value: number(value, 2)) + ")"
        opposite, unclear = earlier[~rows.unclear], earlier[rows.unclear]
        study = rows.table.iloc[0]
        return say("what_is_reversed", form, study=study, opposite=opposite, unclear=unclear)

    @property
    def why_it_is_reversed(self) -> str:
        """The factors in which the two studies differ most, for those species."""
        if self._reversed.empty:
            return ""
        rows = self._both.merge(self._reversed[["table", "species", "period"]])
        rows = rows[~rows.quantity.isin([PRODUCT, MEAN]) & rows.differs & (rows.value > 0)]
        gaps = np.log(rows.ours.fillna(1) / rows.value).abs().groupby(rows.name).sum()
        chief = gaps[gaps > 0].nlargest(_CHIEF).index
        return say("why_it_is_reversed", "" if len(chief) else "no factor differs", factors=chief)

    @property
    def _reversed(self) -> pd.DataFrame:
        rows = self._both[(self._both.quantity == PRODUCT) & (self._both.period == self._period)]
        rows = rows.merge(self._products[["species", "period", "lower", "upper"]])
        rows["unclear"] = (rows.lower < 1) & (rows.upper > 1)
        opposite = (rows.ours.round(2) - 1) * (rows.value - 1) < 0
        rows = rows[opposite.mask(rows.unclear, ~rows.value.between(rows.lower, rows.upper))]
        return rows[rows.table.isin(rows.table[:1])]

    @property
    def how_many_have_no_estimate(self) -> str:
        missing = self._both.ours.isna().sum()
        return say("how_many_have_no_estimate", values=missing) if missing else ""

    @property
    def why_agreement_may_mislead(self) -> str:
        return say("why_agreement_may_mislead") if self._has_supplied else ""

    @property
    def what_the_tables_compare(self) -> str:
        is_factor = self._both.species.notna()
        return sentences(
            say("what_the_tables_compare", "changes") if is_factor.any() else "",
            "" if is_factor.all() else say("what_the_tables_compare", "working"),
        )

    @property
    def reasons(self) -> str:
        """A list, with an item for each reason for a difference."""
        return Markup("\n".join(Markup("- {}").format(why) for why in reasons(self._both)))

    @property
    def factors_table(self) -> Table | None:
        any_factor = self._both.species.notna().any()
        return result_tables.published_factors(self._both) if any_factor else None

    @property
    def working_table(self) -> Table | None:
        any_other = self._both.species.isna().any()
        return result_tables.published_quantities(self._both) if any_other else None


def check_published(
    published: pd.DataFrame, overall: Overall, gear: Gear, timing: Timing, electronics: Electronics
) -> Comparison:
    """Our changes, hook depths (m), exposures (%) and costs beside those that were published."""
    both = beside_published(
        published, overall.changes, gear.hook_depths, timing.exposure, electronics.break_even
    )
    return Comparison(
        values=len(both),
        agreeing=int(both.differs.eq(False).sum()),
        differing=int(both.dropna(subset="ours").differs.sum()),
        _both=both,
        _products=overall.changes.of(PRODUCT),
        _has_supplied=overall.has_supplied,
        _period=overall.data.periods[-1],
    )


def reasons(both: pd.DataFrame) -> list[str]:
    """For the factors that differ from their published values, why."""
    differing = both[both.species.notna() & both.differs]
    explained = differing.fillna({"reason": say("no_reason_given")})
    return [
        say(
            "reasons",
            "some species" if rows.species.nunique() < both.species.nunique() else "every species",
            factors=rows.name.unique(),
            species=whose(rows.species.unique()),
            reason=reason,
        )
        for reason, rows in explained.groupby("reason", sort=False)
    ]

"""How much is imputed."""

from dataclasses import dataclass, field

import pandas as pd

from wgfsa.lost_gear.method import estimator
from wgfsa.lost_gear.method.imputation import imputation
from wgfsa.lost_gear.reading.keys import Keys
from wgfsa.lost_gear.writing import loss_tables
from wgfsa.lost_gear.writing.losses import Losses
from wgfsa.paper import Markup, Table
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import sentences

say = Wording("wgfsa.lost_gear", "imputation")


@dataclass(frozen=True)
class Imputed:
    """The part of each estimate that falls on sets outside the groomed data."""

    has_loss: bool
    """Whether any loss is estimated."""
    by_season: pd.DataFrame = field(repr=False)
    """Shares from 0 to 1: effort, hooks, km, tonnes, cpue_adjusted_tonnes; and those of the hooks
    lost whose rate is the season's (season_rate) or from few_sets."""
    _all_groomed: bool
    _given: Keys = field(repr=False)

    @property
    def how_much(self) -> Markup:
        """Sentences on the imputed share of the base case's hooks."""
        if self._all_groomed:
            return say.markup("how_much", "nothing was removed")
        percents = 100 * self.by_season.hooks
        if len(percents) == 1:
            form = "one season"
        elif percents.count() == 1:
            form = "one season has a loss"
        else:
            form = "some seasons have no loss" if percents.hasnans else ""
        share = say("how_much", form, least=percents.min(), most=percents.max())
        return sentences(share, say("what_ranges_omit"))

    @property
    def shares_table(self) -> Table | None:
        if self._all_groomed or not self.has_loss:
            return None
        return loss_tables.imputation(self.by_season, self._given)


def measure_imputation(losses: Losses, given: Keys) -> Imputed:
    """The share of each season's estimates that falls on sets with no usable report.

    `given` is the one that made `losses`, and supplies `few_sets`.
    """
    floor_t = estimator.cpue_floor_t(losses.all_sets, given.cpue_percentile)
    shares = imputation(losses.all_sets, floor_t, given.few_sets)
    return Imputed(bool(shares.hooks.count()), shares, bool(losses.all_sets.groomed.all()), given)

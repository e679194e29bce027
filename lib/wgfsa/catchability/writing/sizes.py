"""Body size: search volume and feeding motivation."""

from dataclasses import dataclass

import pandas as pd

from wgfsa.catchability.method import size
from wgfsa.catchability.method.levels import Sampler
from wgfsa.catchability.reading.keys import Keys
from wgfsa.catchability.reading.records import Data
from wgfsa.catchability.writing import factor_tables
from wgfsa.catchability.writing.estimate import Estimate
from wgfsa.paper import Table
from wgfsa.paper.wording import Wording

say = Wording("wgfsa.catchability", "sizes")


@dataclass(frozen=True)
class Sizes(Estimate):
    lengths_m: pd.DataFrame
    """By species and period: n, mean, sd, and the mean power with its SD."""
    weights_kg: pd.DataFrame
    """Likewise."""

    @property
    def uses_ration(self) -> bool:
        """Feeding goes by the ration for each kilogram, and not by mean weight."""
        return self._given.formulas.feeding != "draft"

    @property
    def that_mean_lengths_stand_in(self) -> str:
        return say("that_mean_lengths_stand_in") if self.lengths_m.from_means.any() else ""

    @property
    def that_mean_weights_stand_in(self) -> str:
        return say("that_mean_weights_stand_in") if self.weights_kg.from_means.any() else ""

    @property
    def what_the_ration_is(self) -> str:
        return say("what_the_ration_is") if self.uses_ration else ""

    @property
    def lengths_table(self) -> Table | None:
        if not self.has("movement"):
            return None
        return factor_tables.lengths(self.lengths_m, self._changes, self._data, self._given)

    @property
    def weights_table(self) -> Table | None:
        if not self.has("feeding"):
            return None
        return factor_tables.weights(self.weights_kg, self._changes, self._data, self._given)


def compare_sizes(data: Data, given: Keys) -> Sizes:
    """The factors `movement` and `feeding` (eq:search and eq:ration).

    From lengths (cm) and weights (kg), of single fish or as means.
    """
    sampler = Sampler(given.seed, given.draws)
    searched = size.powers(data.lengths, given.search_exponent)
    rations = size.powers(data.weights, given.feeding_exponent)
    levels = {
        "movement": size.levels(searched, sampler, "movement"),
        "feeding": size.levels(rations, sampler, "feeding"),
    }
    return Sizes(levels, data, given, searched, rations)

"""The vessels' rates of tag survival and detection."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wgfsa.inputs.doubts import Doubt
from wgfsa.paper import Table
from wgfsa.paper.running.cache import cached
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined
from wgfsa.stock_annex.method import vessel_rates
from wgfsa.stock_annex.method.vessel_rates import RATES, RateEstimate
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.reading.records import Data
from wgfsa.stock_annex.writing import tables

say = Wording("wgfsa.stock_annex", "vessels")

_SCALINGS = {"best": "scaled to the best", "cap": "capped"}


@dataclass(frozen=True)
class Vessels:
    rates: pd.DataFrame
    """vessel, season (empty for any), survival and detection. Estimates add the indices, and
    limits such as survival_lower."""
    _hauls: pd.DataFrame
    _given: Keys

    @property
    def _settings(self) -> RateEstimate:
        assert isinstance(self._given.vessel_rates, RateEstimate)
        return self._given.vessel_rates

    @property
    def are_estimated(self) -> bool:
        return isinstance(self._given.vessel_rates, RateEstimate)

    @property
    def distance_km(self) -> float:
        return self._settings.distance_km

    @property
    def how_indices_became_rates(self) -> str:
        if self._settings.scaling == "cap":
            return say("how_indices_became_rates", "capped")
        return say.markup("how_indices_became_rates", "scaled to the best")

    def _fleet_mean(self, name: str, scaling: str) -> float:
        weights = self._hauls.groupby("vessel")[RATES[name][0]].sum()
        rates = self.rates.set_index("vessel")[f"{name}_{scaling}"].dropna()
        return np.average(rates, weights=weights[rates.index]) if len(rates) else np.nan

    @property
    def what_the_other_scaling_gives(self) -> str:
        chosen = self._settings.scaling
        (other,) = _SCALINGS.keys() - {chosen}
        ours, theirs = ([self._fleet_mean(name, way) for name in RATES] for way in (chosen, other))
        if not np.prod(ours) * np.prod(theirs) > 0:
            return ""
        change = np.prod(theirs) / np.prod(ours) - 1
        effect = "slight" if abs(change) < 0.01 else "higher" if change > 0 else "lower"
        means = dict(zip(RATES, theirs, strict=True))
        return joined(
            say("what_the_other_scaling_gives", _SCALINGS[other], **means),
            say("effect_on_abundance", effect, change=abs(change)),
        )

    @property
    def who_has_no_rate(self) -> str:
        if not (vessels := int(self.rates[[*RATES]].isna().any(axis=1).sum())):
            return ""
        return say("who_has_no_rate", least_expected=self._settings.least_expected, vessels=vessels)

    @property
    def doubts(self) -> list[Doubt]:
        return [
            Doubt(
                say("no_rate", rate=name),
                "Widen 'vessel_rates: {distance_km: 20}', or name a table of rates.",
                f"no_{name}_rate",
            )
            for name in RATES
            if self.are_estimated and self.rates[name].isna().all()
        ]

    @property
    def rates_table(self) -> Table | None:
        if self.rates.empty:
            return None
        if self.are_estimated:
            return tables.estimated_rates(self.rates)
        return tables.vessel_rates(self.rates, self._given)

    @property
    def what_the_table_shows(self) -> str:
        return say("what_the_table_shows") if self.are_estimated else ""


def rate_vessels(data: Data, given: Keys) -> Vessels:
    """The rates of `data.vessel_rates`, or else case-control estimates from `data.hauls`.

    A rate is a share of 1; after Mormede & Dunn (2012) and Mormede (2014).
    """
    if not isinstance(given.vessel_rates, RateEstimate):
        return Vessels(data.vessel_rates, data.hauls, given)
    rates = cached(vessel_rates.estimate, data.hauls, given.vessel_rates, given.draws, given.seed)
    return Vessels(rates.assign(season=np.nan), data.hauls, given)

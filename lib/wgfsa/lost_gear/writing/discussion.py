"""What the results say: what is largest, what changed, and what matters most to the answer."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from wgfsa.lost_gear.method import grooming
from wgfsa.lost_gear.reading.keys import Keys
from wgfsa.lost_gear.writing import loss_tables, rate_tables
from wgfsa.lost_gear.writing.losses import Losses
from wgfsa.paper.numbers import number, percent
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined

say = Wording("wgfsa.lost_gear", "discussion")

_ROUNDING = 1e-9  # a share of an estimate that is no more than the error of arithmetic
_STEADY_EFFORT = 0.01


@dataclass(frozen=True)
class Discussion:
    """Each property is a sentence or two, or nothing where the data cannot support it."""

    _losses: Losses = field(repr=False)
    _given: Keys = field(repr=False)
    _area: str

    @property
    def against_catch(self) -> str:
        zones = self._losses.by_zone
        known = zones[zones.season.isin(self._tonnes("base").index)]
        sums = known.groupby("scenario")[["estimate", "catch_t"]].sum()
        if not (sums.estimate.sum() > 0 and sums.catch_t.sum() > 0):
            return ""
        added = sums.estimate / sums.catch_t
        seasons = set(known.season)
        between = zones.season[zones.season.between(min(seasons), max(seasons))]
        if len(seasons) == 1:
            form = "one season"
        else:
            form = "" if set(between) == seasons else "seasons between have no estimate"
        return say(
            "against_catch",
            form,
            period=self._given.season_span(seasons),
            seasons=len(seasons),
            base=added.base,
            adjusted=added.cpue_adjusted,
        )

    @property
    def worst_zone(self) -> str:
        """The zone that loses the largest share of its catch, and the share of the rest."""
        if not (worst := self._worst(self._area)):
            return ""
        if worst["is_outdone"]:
            few_sets = self._given.few_sets
            return say("worst_zone", "of those with enough sets", few_sets=few_sets, **worst)
        varied = round(worst["least"]) != round(worst["most"])
        return say("worst_zone", "it varied by season" if varied else "", **worst)

    @property
    def worst_zone_in_brief(self) -> str:
        """The same for the abstract, which has not said what an SSRU is."""
        worst = self._worst("area")
        return say("worst_zone_in_brief", **worst) if worst else ""

    def _worst(self, area: str) -> dict[str, Any]:
        """Its `place`, its `share` and that `elsewhere`, and its `least` and `most` % by season.

        It `is_outdone` if a zone with too few sets to be ranked lost a larger share. There is
        nothing if no one zone is the worst.
        """
        zones = self._losses.by_zone.query("scenario == 'cpue_adjusted'").dropna(subset="estimate")
        sums = zones.groupby(["fishery", "zone"])[["estimate", "catch_t", "sets"]].sum()
        all_shares = sums.estimate / sums.catch_t.where(sums.catch_t > 0)
        shares = all_shares[sums.sets >= self._given.few_sets].dropna()
        if shares.round(3).nlargest(2).nunique() < 2:
            return {}
        fishery, zone = worst = shares.idxmax()
        rest = sums.drop(worst).sum()
        seasons = zones[(zones.fishery == fishery) & (zones.zone == zone) & (zones.catch_t > 0)]
        percents = 100 * seasons.estimate / seasons.catch_t
        form = "a zone" if fishery in self._given.zones else "an area"
        return {
            "place": say("place", form, fishery=fishery, zone=zone, area=area),
            "share": shares[worst],
            "elsewhere": rest.estimate / rest.catch_t,
            "least": percents.min(),
            "most": percents.max(),
            "is_outdone": all_shares.max() > shares[worst],
        }

    @property
    def what_changed(self) -> str:
        """The last two seasons with a base case, and the effort and loss rates behind them."""
        base = self._tonnes("base")
        if len(base) < 2 or not base.estimate[-2:].any():
            return ""
        old, new = base[-2:].itertuples()
        digits = loss_tables.digits(self._losses.by_season, "tonnes")
        values = {
            "first": self._given.season_label(old.Index),
            "second": self._given.season_label(new.Index),
            "old_t": old.estimate,
            "new_t": new.estimate,
            "digits": digits,
        }
        if number(old.estimate, digits) == number(new.estimate, digits):
            return say("what_changed", "the same", **values)
        form = "rose" if new.estimate > old.estimate else "fell"
        if all(row.p90 - row.p10 > _ROUNDING * row.estimate for row in (old, new)):
            overlap = new.p10 <= old.p90 and old.p10 <= new.p90
            form += ", and the ranges overlap" if overlap else ", and the ranges are apart"
        why = self._why_it_changed(old.Index, new.Index)
        return joined(say("what_changed", form, **values), why)

    def _why_it_changed(self, first: int, second: int) -> str:
        seasons = grooming.summary(self._losses.all_sets, "season").set_index("season")
        old, new = seasons.loc[first], seasons.loc[second]
        change = new.hooks_before / old.hooks_before - 1
        if abs(change) < _STEADY_EFFORT:
            effort = say("effort", "steady")
        else:
            effort = say("effort", "rose" if change > 0 else "fell", change=abs(change))
        digits = rate_tables.rate_digits(self._losses.all_sets) - 2
        form = "the same rate" if percent(old.rate, digits) == percent(new.rate, digits) else ""
        return say(
            "why_it_changed",
            form,
            old_rate=old.rate,
            new_rate=new.rate,
            digits=digits,
            effort=effort,
        )

    @property
    def what_matters_most(self) -> str:
        """The sources of doubt in the latest base case above zero, largest first."""
        base = self._tonnes("base").query("estimate > 0")
        if base.empty:
            return ""
        season, last = base.index[-1], base.iloc[-1]
        effects_t = {
            "reports": last.estimate - self._tonnes("lower").estimate[season],
            "catch rate": self._tonnes("cpue_adjusted").estimate[season] - last.estimate,
            "chance": max(last.p90 - last.estimate, last.estimate - last.p10),
        }
        effects = pd.Series(effects_t).sort_values(ascending=False, kind="stable") / last.estimate
        ranked = list(effects[effects > _ROUNDING].items())
        if not ranked:
            return ""
        (source, largest), *others = ranked
        label = self._given.season_label(season)
        most = say("what_matters_most", source, season=label, effect=largest)
        if not others:
            return most
        lesser = [say("lesser_doubt", source, effect=effect) for source, effect in others]
        form = "one more" if len(lesser) == 1 else "two more"
        return joined(most, say("what_matters_next", form, second=lesser[0], third=lesser[-1]))

    def _tonnes(self, scenario: str) -> pd.DataFrame:
        rows = self._losses.by_season
        tonnes = rows[(rows.scenario == scenario) & (rows.quantity == "tonnes")]
        return tonnes.dropna(subset="estimate").set_index("season").sort_index()


def discuss(losses: Losses, given: Keys, area: str = "area") -> Discussion:
    """Draw the main points from `losses`. `area` is what an area is called."""
    return Discussion(losses, given, area)

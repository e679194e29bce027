"""Grooming: which sets were kept, and the losses that they reported."""

from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import get_args

import pandas as pd

from wgfsa.errors import InputError
from wgfsa.lost_gear.method import grooming
from wgfsa.lost_gear.reading import frames
from wgfsa.lost_gear.writing import figures, rate_tables
from wgfsa.lost_gear.writing.phrases import in_sentence
from wgfsa.paper import Drawing, Markup, Table
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import listing, sentences

say = Wording("wgfsa.lost_gear", "grooming")

_INTERVAL_HOOKS = 500  # as in Figure 1 of Webber & Parker (2012)
_FEWEST_DRAWN = 3


@dataclass(frozen=True)
class Groomed:
    """The sets, marked by whether their reports of loss are used."""

    sets: int
    """The number of sets left."""
    retained: float
    """Their share of all hooks set, from 0 to 1."""
    by_season: pd.DataFrame = field(repr=False)
    """Sets and hooks before and after grooming, hooks_lost, retained and rate."""
    all_sets: pd.DataFrame = field(repr=False)
    """Every set, with `groomed` true on those left."""
    _rule: grooming.Rule

    @property
    def rule_in_words(self) -> str:
        return say("rule_in_words", self._rule)

    @property
    def what_was_removed(self) -> str:
        """Such as `three sets for want of a report`, or `nothing`."""
        if self.sets == len(self.all_sets):
            return say("what_was_removed", "nothing")
        silent = self.all_sets[self.all_sets.silent]
        unreported = len(self.all_sets) - self.sets - len(silent)
        if silent.empty:
            return say("what_was_removed", "sets with no report", unreported=unreported)
        keys = grooming.UNITS[self._rule]
        return say(
            "what_was_removed",
            "both" if unreported else "silent vessels",
            silent=len(silent),
            vessels=silent.groupby(keys).ngroups,
            unit="-".join(keys),
            unreported=unreported,
        )

    @property
    def what_was_left(self) -> str:
        """Such as `, which left five sets with 56% of the hooks`; nothing if it was all."""
        if self.sets == len(self.all_sets):
            return ""
        form = "" if self.sets else "no set"
        return say("what_was_left", form, sets=self.sets, retained=self.retained)

    @property
    def how_reporting_varied(self) -> Markup:
        """A sentence on the season and gear with the smallest share of their hooks retained."""
        season_share, seasons = self._least_retained("season_label")
        gear_share, gears = self._least_retained("gear")
        varied = partial(
            say.markup,
            "how_reporting_varied",
            season_share=season_share,
            seasons=seasons,
            gear_share=gear_share,
            gears=[in_sentence(gear) for gear in gears],
        )
        if gears:
            return varied("by season and gear" if seasons else "by gear")
        return sentences(
            varied("by season") if seasons else "", varied("not by gear") if self._has_gear else ""
        )

    def _least_retained(self, key: str) -> tuple[float, list[str]]:
        """The smallest share retained, and the groups that have it; none if all are alike."""
        retained = grooming.summary(self.all_sets.dropna(subset=key), key).set_index(key).retained
        differ = retained.round(2).nunique() > 1
        return retained.min(), list(retained.index[retained == retained.min()]) if differ else []

    @property
    def how_many_lost_hooks(self) -> Markup:
        """Sentences on the groomed sets that lost hooks, and on the size of their losses."""
        if not self.sets:
            return Markup("")
        lost = self._lost
        forms = {0: "no set", 1: "one set"}
        return say.markup(
            "how_many_lost_hooks",
            forms.get(len(lost), "too few for a figure" if len(lost) < _FEWEST_DRAWN else ""),
            sets=len(lost),
            share=len(lost) / self.sets,
            median=lost.median(),
            largest=lost.max(),
        )

    @property
    def season_table(self) -> Table:
        return self._table("season", "Season")

    @property
    def gear_table(self) -> Table | None:
        return self._table("gear", "Gear") if self._has_gear else None

    @property
    def interval_hooks(self) -> int:
        """The width of a bar in `hooks_lost_figure`."""
        if self._lost.empty:
            return _INTERVAL_HOOKS
        return int(figures.bin_width(self._lost, _INTERVAL_HOOKS))

    @cached_property
    def hooks_lost_figure(self) -> Drawing | None:
        lost = self._lost
        if len(lost) < _FEWEST_DRAWN:
            return None
        alt = say("hooks_lost_figure", sets=len(lost), largest=lost.max())
        return Drawing(figures.hooks_lost(lost, self.interval_hooks), alt)

    @property
    def _lost(self) -> pd.Series:
        return self.all_sets.groomed_lost[self.all_sets.groomed_lost > 0]

    @property
    def _has_gear(self) -> bool:
        return bool(self.all_sets.gear.notna().any())

    def _table(self, key: str, header: str) -> Table:
        labels = self.all_sets.groupby("season").season_label.first()
        return rate_tables.retained(self.all_sets, key, header, labels.get)


def groom(sets: pd.DataFrame, rule: grooming.Rule = "vessel") -> Groomed:
    """Set aside the sets whose reports of loss cannot be used; Webber & Parker (2012), Methods.

    `sets` is `data.sets`, or any frame with a row for each set and the columns season (the year in
    which it ends), vessel, hooks_set and hooks_lost (empty if not reported). Later steps also need
    ssru and catch_kg. Besides the sets with no report, `rule` removes each `vessel` that never
    reports a loss, each such `vessel_season`, or `none`.
    """
    if rule not in (rules := get_args(grooming.Rule)):
        raise InputError(f"grooming: '{rule}' is not a rule. Use {listing(rules, 'or')}.")
    marked = grooming.groom(frames.checked(sets), rule)
    retained = float(grooming.summary(marked).retained.iloc[0])
    by_season = grooming.summary(marked, "season")
    return Groomed(int(marked.groomed.sum()), retained, by_season, marked, rule)

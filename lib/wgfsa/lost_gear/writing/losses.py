"""The hooks, line and fish lost."""

from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from wgfsa.lost_gear.method import bootstrap, estimator, grooming
from wgfsa.lost_gear.method.zones import by_zone, overall, zone_of_each
from wgfsa.lost_gear.reading import frames
from wgfsa.lost_gear.reading.keys import Keys
from wgfsa.lost_gear.writing import figures, loss_tables
from wgfsa.lost_gear.writing.grooming import Groomed
from wgfsa.paper import Drawing, Markup, Table
from wgfsa.paper.numbers import interval, number
from wgfsa.paper.running.cache import cached
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import sentences

say = Wording("wgfsa.lost_gear", "losses")

_MOST_SEASONS_NAMED = 4


@dataclass(frozen=True)
class Losses:
    """Estimates of loss, with their 10th and 90th percentiles."""

    cpue_floor_kg: float
    """The least catch a hook in the CPUE-adjusted case."""
    by_season: pd.DataFrame = field(repr=False)
    """season, scenario, quantity (hooks, km or tonnes), estimate, p10 and p90."""
    mean_annual: pd.DataFrame = field(repr=False)
    """The same, without season."""
    by_zone: pd.DataFrame = field(repr=False)
    """Tonnes lost, sets and catch_t, by fishery, zone, season and scenario."""
    all_sets: pd.DataFrame = field(repr=False)
    """Every set as the estimates used it, with gaps in hook_spacing_m filled."""
    _seasons: pd.DataFrame = field(repr=False)
    _given: Keys = field(repr=False)

    @property
    def last_season(self) -> str:
        """The last season with sets, such as `2010/11`."""
        return self._given.season_label(self._last)

    @property
    def last_in_print(self) -> dict[str, str]:
        """That season's estimates as printed: `base_tonnes`, `base_tonnes_range` and the like."""
        return printed(self.by_season, self.by_season[self.by_season.season == self._last])

    @property
    def has_base_case(self) -> bool:
        """Whether any groomed set lost hooks in the last season."""
        return bool(self._seasons.rate.iloc[-1] > 0)

    @property
    def how_spacing_was_filled(self) -> str:
        if self.all_sets.hook_spacing_m.isna().all():
            return say("how_spacing_was_filled", "never recorded")
        if not (filled := self.all_sets.spacing_filled.sum()):
            return ""
        spacing_m = self._given.hook_spacing_m
        form = "with a given spacing" if spacing_m else "from like sets"
        return say("how_spacing_was_filled", form, sets=filled, spacing_m=spacing_m)

    @property
    def seasons(self) -> int:
        """The number of seasons with sets."""
        return len(self._seasons)

    @property
    def how_seasons_are_pooled(self) -> Markup:
        return say.markup("how_seasons_are_pooled") if self.seasons > 1 else Markup("")

    @property
    def season_with_no_data(self) -> str:
        """A sentence, if the sets stop short of the paper's season."""
        if self._last >= self._given.season:
            return ""
        return say("season_with_no_data", season=self._given.season_label(self._given.season))

    @property
    def hooks_in_last_season(self) -> Markup:
        has_spacing = self.all_sets.hook_spacing_m.notna().any()
        return self._of_last_season(
            "hooks_in_last_season", "" if has_spacing else "no hook spacing"
        )

    @property
    def mortality_in_last_season(self) -> Markup:
        return self._of_last_season("mortality_in_last_season")

    @property
    def abstract_without_base_case(self) -> Markup:
        if self.has_base_case:
            return Markup("")
        return self._of_last_season("abstract_without_base_case")

    def _of_last_season(self, name: str, form: str = "") -> Markup:
        """The sentence in this `form` or, without a base case, in the one that says why not."""
        if not self.has_base_case:
            form = "no loss" if self._seasons.sets_after.iloc[-1] else "no groomed set"
        return say.markup(name, form, season=self.last_season, **self.last_in_print)

    @property
    def caution_on_low_ranges(self) -> str:
        """A caution for the seasons whose range reaches below the loss that vessels reported."""
        hooks = self.by_season[self.by_season.quantity == "hooks"]
        hooks = hooks.pivot(index="season", columns="scenario")
        seasons = hooks.index[hooks.p10.base < hooks.estimate.lower * (1 - 1e-9)]
        if seasons.empty:
            return ""
        if len(seasons) > _MOST_SEASONS_NAMED:
            return say("caution_on_low_ranges", "many seasons", seasons=len(seasons))
        return say("caution_on_low_ranges", seasons=list(map(self._given.season_label, seasons)))

    @property
    def caution_on_empty_range(self) -> str:
        """A sentence, if resampling could not move the last season's base case."""
        rows = self.by_season.set_index(["season", "scenario", "quantity"])
        hooks = rows.loc[(self._last, "base", "hooks")]
        if not (self.has_base_case and hooks.p90 - hooks.p10 <= 1e-9 * hooks.estimate):
            return ""
        return say("caution_on_empty_range")

    @property
    def share_of_catch(self) -> str:
        """A sentence that sets the last season's mortality against its catch, if there is any."""
        catch_t = self.all_sets.catch_kg[self.all_sets.season == self._last].sum() / 1000
        lost_t = self._adjusted_t[self._last]
        if not (catch_t and lost_t > 0):
            return ""
        return say("share_of_catch", share=lost_t / catch_t)

    @property
    def highest_and_average(self) -> Markup:
        """Sentences on the worst season and the averages, if there are seasons to compare."""
        if not self._has_series:
            return Markup("")
        pooled = say("pooled_annual", **printed(self.by_season, self.mean_annual))
        return sentences(self._highest_season(), self._average("highest_and_average"), pooled)

    def _highest_season(self) -> str:
        tonnes, digits = self._adjusted_t.dropna(), loss_tables.digits(self.by_season, "tonnes")
        is_highest = tonnes.map(lambda t: number(t, digits) == number(tonnes.max(), digits))
        if is_highest.all():
            form = "all alike" if self._has_figure else "all alike, and too few for a figure"
        else:
            form = "" if self._has_figure else "too few for a figure"
        seasons = list(map(self._given.season_label, tonnes.index[is_highest]))
        return say("highest_season", form, seasons=seasons, tonnes=tonnes.max(), digits=digits)

    @property
    def average_mortality(self) -> str:
        """The abstract's sentence on the seasons' average, if there are seasons to average."""
        return self._average("average_mortality") if self._has_series else ""

    def _average(self, name: str) -> str:
        average = printed(self.by_season, loss_tables.average(self.by_season))
        estimated = self._adjusted_t.count()
        form = "some seasons have no estimate" if estimated < self.seasons else ""
        return say(name, form, seasons=estimated, **average)

    @property
    def gear_table(self) -> Table:
        return loss_tables.gear_lost(self.by_season, self._given)

    @property
    def mortality_table(self) -> Table:
        return loss_tables.mortality(self.by_season, self.mean_annual, self._given)

    @cached_property
    def mortality_figure(self) -> Drawing | None:
        if not self._has_figure:
            return None
        first = self._given.season_label(int(self._seasons.season.min()))
        alt = say("mortality_figure", first=first, last=self.last_season)
        return Drawing(figures.mortality(self.by_season, self._given), alt)

    @property
    def _last(self) -> int:
        return int(self._seasons.season.max())

    @property
    def _adjusted_t(self) -> pd.Series:
        adjusted = self.by_season.query("scenario == 'cpue_adjusted' and quantity == 'tonnes'")
        return adjusted.set_index("season").estimate

    @property
    def _has_series(self) -> bool:
        return self._adjusted_t.count() > 1 and bool((self._adjusted_t > 0).any())

    @property
    def _has_figure(self) -> bool:
        return self._has_series and self.seasons > 2


def estimate_losses(groomed: Groomed, given: Keys) -> Losses:
    """Hooks, km of line and tonnes of fish lost; Webber & Parker (2012), equations 1 to 5.

    Each is estimated as a lower bound, a base case and with CPUE adjusted, and its range comes from
    resampling whole sets. `given` supplies `cpue_percentile`, `hook_spacing_m`, `fisheries`,
    `draws` and `seed`.
    """
    frames.require(groomed.all_sets, "ssru", "catch_kg")
    sets = grooming.with_spacing(groomed.all_sets, given.hook_spacing_m)
    floor_t = estimator.cpue_floor_t(sets, given.cpue_percentile)
    zones = zone_of_each(sets.ssru, given.zones)
    zone_of = dict(zip(zones.ssru, zones.key, strict=True))
    estimates = cached(bootstrap.estimate, sets, zone_of, floor_t, given.draws, given.seed)
    by_season, mean_annual = overall(estimates)
    zoned = by_zone(estimates, sets, zones)
    return Losses(1000 * floor_t, by_season, mean_annual, zoned, sets, groomed.by_season, given)


def printed(losses: pd.DataFrame, rows: pd.DataFrame) -> dict[str, str]:
    """`rows`, of one season, as `base_tonnes` and `base_tonnes_range` and the like."""
    texts = {}
    for row in rows.dropna(subset="estimate").itertuples():
        places = 0 if row.quantity == "hooks" else loss_tables.digits(losses, row.quantity)
        name = f"{row.scenario}_{row.quantity}"
        texts[name] = number(row.estimate, places)
        if pd.notna(row.p10):
            texts[f"{name}_range"] = interval(row.estimate, row.p10, row.p90, places)
    return texts

"""The baseline scenario's yearly results, in sentences."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from wgfsa.iuu.reading.keys import Keys
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined

say = Wording("wgfsa.iuu", "baseline")

Yearly = dict[int, dict[str, float]]
"""For each year: mean, median, sd, lower and upper."""


def by_year(estimates: pd.DataFrame, scenario: str, quantity: str) -> Yearly:
    rows = estimates[(estimates.scenario == scenario) & (estimates.quantity == quantity)]
    return rows.set_index("year").to_dict("index")


def skewed(years: Yearly, sighted: Sequence[int]) -> bool:
    return bool(years) and all(
        years[year]["median"] < 0.8 * years[year]["mean"] for year in sighted
    )


@dataclass(frozen=True)
class Baseline:
    """What a sentence on one year draws on. `places` are the decimals to print."""

    fish: Yearly
    birds: Yearly
    cover: pd.DataFrame
    limits: pd.DataFrame
    areas: Sequence[str]
    places: int
    given: Keys

    def latest(self) -> str:
        """The result for the paper's own season."""
        year = self.given.season
        if not self.cover.set_index("year").incidents[year]:
            return self.no_sighting(year)
        caught, killed = self.fish[year], self.birds.get(year, {})
        return say(
            "latest",
            "fish and birds" if killed else "fish",
            season=self.given.season_label(year),
            confidence=self.given.confidence,
            mean_t=caught["mean"],
            lower_t=caught["lower"],
            upper_t=caught["upper"],
            birds=killed.get("median"),
            lower_birds=killed.get("lower"),
            upper_birds=killed.get("upper"),
            digits=self.places,
        )

    def no_sighting(self, year: int) -> str:
        """What can and cannot be said of a year with no incident."""
        season = self.given.season_label(year)
        cover = self.cover.set_index("year").percent_patrolled[year] / 100
        if cover == 0 or pd.isna(self.fish[year]["mean"]):
            return say("no_sighting", "no patrol", season=season)
        when = say("when", season=season, cover=cover) if pd.notna(cover) else season
        if not self.given.upper_limits:
            return say("no_sighting", "limits not wanted", when=when)
        searched = self.limits[self.limits.year == year]
        known = searched.dropna(subset="fish").set_index("area")
        if known.empty:
            return say(
                "no_sighting", "no catch rates" if len(searched) else "no calendar", when=when
            )
        return joined(
            say("no_sighting", "a limit", when=when, limit=self._limit(known)),
            self.areas_without_a_limit([year]),
        )

    def no_sightings(self, years: Sequence[int]) -> str:
        """Years with a limit but no incident: a sentence for each, or one for three or more."""
        if len(years) < 3:
            return joined(*map(self.no_sighting, years))
        limits_t = [self.fish[year]["upper"] for year in years]
        limits = say(
            "no_sightings",
            seasons=[self.given.season_label(year) for year in years],
            least_t=min(limits_t),
            most_t=max(limits_t),
            digits=self.places,
        )
        return joined(limits, self.areas_without_a_limit(years))

    def areas_without_a_limit(self, years: Sequence[int]) -> str:
        """The caution that follows a limit for `years`, if some area has none."""
        known = self.limits[self.limits.year.isin(years)].dropna(subset="fish")
        years_known = known.area.value_counts().reindex(self.areas, fill_value=0)
        missing = years_known[years_known < len(years)]
        if missing.empty:
            return ""
        form = "in some years" if missing.any() else "in every year"
        return say("areas_without_a_limit", form, areas=list(missing.index))

    def _limit(self, by_area: pd.DataFrame) -> str:
        """The most fish, and the most birds, that any one area could have hidden."""
        area = by_area.fish.idxmax()
        grounds = "several areas" if len(self.areas) > 1 else "one area"
        values = {"fish_t": by_area.fish[area], "area": area, "digits": self.places}
        if not self.birds:
            return say("limit", f"fish, {grounds}", **values)
        birds = by_area.birds
        apart = birds.max() > birds[area]
        form = "more birds in another area" if apart else f"fish and birds, {grounds}"
        return say("limit", form, birds=birds.max(), bird_area=birds.idxmax(), **values)


def without_limits(
    years: Sequence[int],
    cover: pd.DataFrame,
    given: Keys,
    unwatched: Sequence[int] | None = None,
) -> str:
    """Earlier years that have neither a sighting nor an upper limit, in a sentence or two."""
    if unwatched is None:
        unwatched = list(cover.year[~(cover.percent_patrolled > 0)])
    patrolled = [given.season_label(year) for year in years if year not in unwatched]
    unpatrolled = [given.season_label(year) for year in years if year in unwatched]
    form = "" if given.upper_limits else "limits not wanted"
    return joined(
        say("without_limits", form, seasons=patrolled) if patrolled else "",
        say("without_limits", "no patrol", seasons=unpatrolled) if unpatrolled else "",
    )

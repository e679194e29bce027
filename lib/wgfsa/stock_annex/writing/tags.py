"""The fish tagged, scanned and recaptured."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wgfsa.inputs.doubts import Doubt
from wgfsa.paper import Drawing, Table
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import how_many, joined, listing, sentences
from wgfsa.stock_annex.method import tag_numbers
from wgfsa.stock_annex.method.fisheries import in_order
from wgfsa.stock_annex.reading import adopted
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.reading.records import Data
from wgfsa.stock_annex.writing import sources, tables, tag_figures
from wgfsa.stock_annex.writing.ages import Ages
from wgfsa.stock_annex.writing.doubts import about_scans
from wgfsa.stock_annex.writing.phrases import fishery_name
from wgfsa.stock_annex.writing.vessels import Vessels, rate_vessels

say = Wording("wgfsa.stock_annex", "tags")


@dataclass(frozen=True)
class Tags:
    releases: pd.DataFrame
    """season, fishery, tags, length_cm (a class's lower edge), released and effective."""
    scans: pd.DataFrame
    """season, length_cm, scanned, effective, borrowed and raised."""
    recaptures: pd.DataFrame
    """release_season, season, length_cm and recaptured."""
    by_season: pd.DataFrame
    """Each season's totals of the three."""
    vessels: Vessels
    """The rates behind the effective numbers."""
    data: Data
    """The checked tables that were counted."""
    _is_unscanned: pd.Series
    _given: Keys

    @property
    def doubts(self) -> list[Doubt]:
        """Warnings where the fish scanned and the recaptures do not go together."""
        return [*about_scans(self.scans, self.by_season, self._given), *self.vessels.doubts]

    @property
    def has_programme(self) -> bool:
        """Whether the stock has a tagging programme, as far as the annex can tell."""
        records = (self.data.tag_releases, self.data.tag_recaptures, self.data.scanned)
        return sources.has_adopted(self._given, *adopted.TAGGING) or any(map(len, records))

    @property
    def has_releases(self) -> bool:
        return len(self.releases) > 0

    @property
    def lacks_releases(self) -> bool:
        """Whether there is a programme, but no measured release."""
        return self.has_programme and not self.has_releases

    @property
    def has_vessel_rates(self) -> bool:
        """Whether vessels' rates were applied to any fish."""
        return len(self.vessels.rates) > 0 and len(self.releases) + len(self.scans) > 0

    @property
    def fish_released(self) -> int:
        return round(self.releases.released.sum())

    @property
    def fish_recaptured(self) -> int:
        return round(self.recaptures.recaptured.sum())

    @property
    def release_seasons(self) -> str:
        return self._given.season_span(self.releases.season)

    @property
    def in_brief(self) -> str:
        """For the abstract."""
        if not self.has_releases:
            return ""
        form, share = "" if len(self.recaptures) else "no recaptures", self.share_of_abundance
        recaptured = how_many(self.fish_recaptured)
        return joined(
            say("in_brief", form, released=self.fish_released, recaptured=recaptured),
            say("what_the_rates_do", fall=1 - share) if 0 < share < 0.995 else "",
        )

    @property
    def share_of_abundance(self) -> float:
        """What the vessels' rates leave of the abundance that the tags imply, or 0 if unknown."""
        sums = self.by_season.sum()
        effective = sums.effective_released * sums.effective_scanned
        is_known = self.has_vessel_rates and effective and len(self.recaptures)
        return effective / (sums.released * sums.scanned) if is_known else 0

    @property
    def what_effective_means(self) -> str:
        return say("what_effective_means") if self.has_vessel_rates else ""

    @property
    def what_was_recaptured(self) -> str:
        parts = []
        if len(self.recaptures):
            fish, early = self.fish_recaptured, round(self.by_season.within_season.sum())
            form = (
                "all in the season of release" if early == fish else "some in the season of release"
            )
            values = {"recaptured": fish, "within_season": how_many(early)}
            parts.append(say("what_was_recaptured", form if early else "", **values))
        if len(unscanned := self.data.tag_recaptures[self._is_unscanned]):
            fish = round(unscanned.recaptured.sum())
            fisheries = [fishery_name(name) for name in in_order(unscanned.area)]
            parts.append(say("which_were_unscanned", recaptured=fish, fisheries=fisheries))
        return sentences(*parts)

    @property
    def what_was_scanned(self) -> str:
        if len(self.data.scanned):
            return say("what_was_scanned", "reported")
        if self.scans.empty:
            return say("what_was_scanned", "unknown") if self.has_releases else ""
        fisheries = in_order(self.data.removals.rows.fishery)
        unscanned = [fishery_name(name) for name in fisheries if name in self._given.unscanned]
        if self._given.scans_releases:
            form = "not every fishery, with the releases" if unscanned else "with the releases"
        else:
            form = "not every fishery" if unscanned else ""
        borrowed, scanned = self.scans.borrowed.sum(), self.scans.scanned.sum()
        return sentences(
            say("what_was_scanned", form, unscanned=unscanned),
            say("whose_lengths_were_borrowed", share=borrowed / scanned) if borrowed else "",
        )

    @property
    def how_lengths_were_grouped(self) -> str:
        """The length classes, and the fish that did not fall into them."""
        edges, parts = self._given.length_bins_cm, []
        counted = self.data.tag_recaptures[~self._is_unscanned]
        if len(self.releases) or len(self.recaptures):
            form = sources.default_form(self._given, "length_bins_cm")
            ends = {"shortest_cm": edges[0], "longest_cm": edges[-1]}
            parts += [
                say("how_lengths_were_grouped", form, classes=len(edges) - 1, **ends),
                *_misfits(self.data.tag_releases, "released", "release", edges),
                *_misfits(counted, "recaptured", "recapture", edges),
            ]
        if len(counted) and self.recaptures.empty:
            form = "besides the unscanned" if self._is_unscanned.any() else ""
            parts.append(say("no_recapture_measured", form))
        if self.scans.raised.any():
            parts.append(say("scans_were_raised"))
        return sentences(*parts)

    @property
    def lack_of_vessel_rates(self) -> str:
        return "" if self.has_vessel_rates else say("lack_of_vessel_rates")

    @property
    def effective_shares(self) -> str:
        """What the vessels' rates leave of the fish released and scanned."""
        released, scanned = self.releases.released.sum(), self.scans.scanned.sum()
        if not (released or scanned):
            return ""
        return say(
            "effective_shares",
            "nothing scanned" if not scanned else "nothing released" if not released else "",
            survival=self.releases.effective.sum() / released if released else None,
            detection=self.scans.effective.sum() / scanned if scanned else None,
        )

    @property
    def seasons_table(self) -> Table | None:
        if self.by_season.empty:
            return None
        has_rates = len(self.vessels.rates) > 0
        return tables.tags_by_season(self.by_season, self._given, has_rates)

    @property
    def liberty_table(self) -> Table | None:
        return tables.liberty(self.recaptures, self._given) if len(self.recaptures) else None

    @property
    def vessel_rates_table(self) -> Table | None:
        if not self.has_vessel_rates:
            return None
        return self.vessels.rates_table

    @property
    def _at_length(self) -> dict[str, pd.Series]:
        frames = {"released": self.releases, "scanned": self.scans, "recaptured": self.recaptures}
        return {
            name.capitalize(): frame.groupby("length_cm")[name].sum()
            for name, frame in frames.items()
            if frame[name].sum()
        }

    @property
    def whose_lengths_are_drawn(self) -> str:
        """`released, scanned and recaptured`."""
        return listing(name.lower() for name in self._at_length)

    @cached_property
    def lengths_figure(self) -> Drawing | None:
        if self.releases.empty and self.recaptures.empty:
            return None
        return Drawing(
            tag_figures.tag_lengths(self._at_length, self._given.length_bins_cm),
            say("lengths_figure"),
        )


def count_tags(data: Data, ages: Ages, given: Keys, vessels: Vessels | None = None) -> Tags:
    """Numbers of fish by season and length class; Grüss, Dunn & Parker (2021), section 4.2.

    Effective numbers are those after each vessel's rate of survival or detection. Unless `data`
    has the fish scanned, they are those of the catch, at the lengths that `ages` found.
    """
    vessels = vessels or rate_vessels(data, given)
    edges, rates, records = given.length_bins_cm, vessels.rates, data.tag_recaptures
    releases = tag_numbers.releases(data.tag_releases, rates, edges)
    # A recapture counts only if the catch that it came from is among the fish scanned.
    is_unscanned = records.area.isin(given.unscanned) & data.scanned.empty
    recaptures = tag_numbers.recaptures(records[~is_unscanned], edges)
    scans = tag_numbers.at_least_recaptures(_scanned(data, ages, rates, given), recaptures)
    by_season = tag_numbers.by_season(releases, scans, recaptures)
    return Tags(releases, scans, recaptures, by_season, vessels, data, is_unscanned, given)


def _scanned(data: Data, ages: Ages, rates: pd.DataFrame, given: Keys) -> pd.DataFrame:
    edges, rows = given.length_bins_cm, data.removals.rows
    if len(data.scanned):
        return tag_numbers.scanned_as_given(data.scanned, rates, edges)
    checked = rows[~rows.fishery.isin(given.unscanned)]
    checked = checked[~checked.quarantined & (checked.season >= data.tag_releases.season.min())]
    measured = ages.measured if ages.weights.curves else ages.measured.head(0)
    landed = tag_numbers.scanned_in_catch(checked, measured, rates, given.resembles, edges)
    released = data.tag_releases[~data.tag_releases.area.isin(given.unscanned)]
    return (
        tag_numbers.with_releases(landed, released, rates, edges)
        if given.scans_releases
        else landed
    )


def _misfits(
    records: pd.DataFrame, amount: str, kind: str, edges: Sequence[float]
) -> Iterator[str]:
    """Sentences on the fish that lie beyond the classes, or have no length."""
    if records.length_cm.isna().all():
        return
    if fish := round(tag_numbers.beyond(records, amount, edges)):
        yield say("beyond_the_classes", fish=fish, kind=kind)
    if fish := round(records[amount][records.length_cm.isna()].sum()):
        yield say("with_no_length", fish=fish, kind=kind)

"""The tagging parameters, and the estimate of tag loss."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wgfsa.paper import Drawing
from wgfsa.paper.wording import Wording
from wgfsa.stock_annex.method import tag_loss
from wgfsa.stock_annex.method.fits import Fit
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.writing import fit_figures, sources
from wgfsa.stock_annex.writing.estimates import Estimation

say = Wording("wgfsa.stock_annex", "tag_loss")


@dataclass(frozen=True)
class TagLoss(Estimation):
    _recaptures: pd.DataFrame

    @property
    def _fit(self) -> Fit:
        return self.fits["tag loss"]["combined"]

    @property
    def has_double_tags(self) -> bool:
        """Whether there were double-tagged recaptures to fit."""
        return self._was_tried

    @property
    def double_tagged(self) -> int:
        """The recaptured fish that were released with two tags."""
        return round(self.fish.fish.sum())

    @property
    def lost_a_tag(self) -> int:
        return round(self.fish.fish[self.fish.both.eq(False)].sum())

    @property
    def initial_loss(self) -> float:
        """The share of tags that are lost at once."""
        return self._fit["initial_loss"]

    @property
    def loss_rate(self) -> float:
        """The rate at which each tag is then lost, a year."""
        return self._fit["loss_rate"]

    @property
    def what_was_adopted(self) -> str:
        return sources.adopted_tagging(self._given)

    @property
    def how_many_tags_a_fish_has(self) -> str:
        given, fish, key = self._given, self._recaptures, "tagging.double_tagged_from"
        relied_on = (fish.tags_released.isna() & fish.tags_recaptured.notna()).any()
        if key in given.toothfish_defaults and not relied_on:
            return ""
        season = given.season_label(given.tagging.double_tagged_from)
        return say("how_many_tags_a_fish_has", sources.default_form(given, key), season=season)

    @property
    def sample(self) -> str:
        return say("sample", fish=self.double_tagged)

    @cached_property
    def fit_figure(self) -> Drawing | None:
        if not self.is_estimated:
            return None
        return Drawing(
            fit_figures.tags_kept(self.fish, self._fit, self._given),
            say("fit_figure"),
        )


def fit_tag_loss(recaptures: pd.DataFrame, given: Keys) -> TagLoss:
    """Initial loss and the ongoing rate a year, from the double tags of `data.tag_recaptures`.

    If a tag stays with probability q, the share of recaptures that have both is q / (2 - q).
    """
    doubles = tag_loss.double_tagged(recaptures, given.tagging.double_tagged_from)
    fits = {}
    if len(doubles) and given.wants("tag_loss"):
        fits["combined"] = tag_loss.fit(doubles.years, doubles.both, doubles.fish)
    return TagLoss(doubles, {"tag loss": fits}, given, recaptures)

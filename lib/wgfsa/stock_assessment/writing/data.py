"""The section on the data: the removals, and the observations that are fitted."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wgfsa.paper import Table
from wgfsa.paper.numbers import digits_for
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, sentences
from wgfsa.stock_assessment.method.model.arrays import Model
from wgfsa.stock_assessment.reading.columns import TABLES
from wgfsa.stock_assessment.reading.keys import Keys
from wgfsa.stock_assessment.reading.records import Data
from wgfsa.stock_assessment.writing import model_tables
from wgfsa.stock_assessment.writing.phrases import fishery_name, from_to, season_names

say = Wording("wgfsa.stock_assessment", "data")


@dataclass(frozen=True, repr=False)
class Inputs:
    """The removals and the observations. A sentence is empty where it has nothing to state."""

    _data: Data
    _given: Keys

    @property
    def seasons(self) -> list[int]:
        return self._data.model.seasons.tolist()

    @property
    def last_season(self) -> str:
        """The model's last season, as the paper names it."""
        return self._given.season_label(self.seasons[-1])

    @property
    def catches_t(self) -> pd.DataFrame:
        """A row for each season, and a column for each fishery."""
        return self._data.model.catches.copy()

    @property
    def observations(self) -> list[str]:
        """The kinds of observation that are fitted, in words."""
        return observations(self._data.model)

    @property
    def has_catch(self) -> bool:
        return bool(self.catches_t.any(axis=None))

    @property
    def has_tags(self) -> bool:
        return self.fish_tagged > 0

    @property
    def has_recaptures(self) -> bool:
        return len(self._data.model.arrays.recaptured.season) > 0

    @property
    def fish_tagged(self) -> float:
        return float(self._data.model.arrays.tags.released.sum())

    @property
    def where_data_are_from(self) -> str:
        if not self._given.annex:
            return ""
        has_own_tables = any(getattr(self._given, key) for key in TABLES)
        return say("where_data_are_from", "partly an annex" if has_own_tables else "an annex")

    @property
    def what_was_removed(self) -> str:
        if not self.has_catch:
            return say("what_was_removed", "no catch")
        removed = self.catches_t.sum(axis=1)
        total = say(
            "what_was_removed",
            "" if removed.iloc[:-1].any() else "only in the last season",
            seasons=self._span(np.flatnonzero(removed)),
            total_t=removed.sum(),
            last_t=removed.iloc[-1],
            last_season=self.last_season,
            digits=catch_digits(self._data.model),
        )
        return sentences(total, self._who_took_it)

    @property
    def _who_took_it(self) -> str:
        totals = self.catches_t.sum().sort_values(ascending=False)
        shares = totals[totals > 0] / totals.sum()
        if len(shares) < 2:
            return ""
        clauses = [
            say(
                "share",
                "" if rank else "largest",
                share=share,
                fishery=fishery_name(name, self._given),
            )
            for rank, (name, share) in enumerate(shares.items())
        ]
        return say("who_took_it", shares=clauses)

    def _span(self, positions: Any) -> str:
        """From the first to the last of those seasons."""
        ends = self._data.model.seasons[[min(positions), max(positions)]]
        return from_to(*map(season_names(self._given), ends))

    @property
    def where_catches_stop(self) -> str:
        if self.seasons[-1] >= self._given.season:
            return ""
        asked = self._given.season_label(self._given.season)
        return say("where_catches_stop", asked=asked, last_season=self.last_season)

    @property
    def ages_and_indices(self) -> str:
        model, parts = self._data.model, []
        for form, blocks in (("ages", [model.arrays.ages]), ("lengths", model.arrays.lengths)):
            if sampled := [at for block in blocks for at in block.season]:
                seasons = self._span(sampled)
                parts.append(say("ages_and_indices", form, samples=len(sampled), seasons=seasons))
        parts += [
            say(
                "ages_and_indices",
                "an index of biomass" if index.by_weight else "an index of numbers",
                survey=fishery_name(model.fisheries[index.fishery], self._given),
                surveyed=len(index.season),
                seasons=self._span(index.season),
            )
            for index in model.arrays.indices
        ]
        return joined(*parts)

    @property
    def which_recaptures_are_fitted(self) -> str:
        if not self.has_recaptures:
            return ""
        options, model = self._data.specification.settings.recaptures, self._data.model
        recaptured = model.arrays.recaptured
        return say(
            "which_recaptures_are_fitted",
            "only some releases" if options.first_release or options.last_release else "",
            recaptures=recaptured.observed.sum(),
            window=options.years_at_liberty,
            seasons=self._span(model.cohorts[recaptured.cohort] - model.seasons[0]),
        )

    @property
    def what_is_too_late(self) -> str:
        return say("what_is_too_late", last_season=self.last_season) if self._data.left_out else ""

    @property
    def catches_table(self) -> Table | None:
        label = season_names(self._given)
        return model_tables.catches(self._data.model, label) if self.has_catch else None

    @property
    def tags_table(self) -> Table | None:
        label = season_names(self._given)
        return model_tables.tags(self._data.model, label) if self.has_tags else None


def describe_data(data: Data, given: Keys) -> Inputs:
    """What the model is given: its seasons, removals (tonnes), tags and other observations."""
    return Inputs(data, given)


def catch_digits(model: Model) -> int:
    """The decimals with which the paper prints a catch in tonnes."""
    return digits_for(model.catches.sum(axis=1).max())


def observations(model: Model) -> list[str]:
    arrays = model.arrays
    kinds = {
        "recaptures": len(arrays.recaptured.season),
        "ages": len(arrays.ages.season),
        "lengths": len(arrays.lengths),
        "indices": len(arrays.indices),
    }
    return [say("observations", kind, surveys=n) for kind, n in kinds.items() if n]

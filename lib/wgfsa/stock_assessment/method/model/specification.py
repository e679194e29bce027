"""A model as its user describes it, whichever way it came in: settings and tables."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from wgfsa.errors import InputError, suggestion
from wgfsa.inputs.spelling.labels import natural
from wgfsa.stock import columns
from wgfsa.stock.plan import usual_selectivity
from wgfsa.stock_assessment.method.model.annual_cycle import Step
from wgfsa.stock_assessment.method.model.arrays import Array
from wgfsa.stock_assessment.method.model.keys import Fishery, ModelSettings

SEASONAL = (*columns.TABLES, "proportions_at_length")


@dataclass(frozen=True)
class Specification:
    settings: ModelSettings
    tables: Mapping[str, pd.DataFrame]
    last_season: int
    labels: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """Casal2's label for an observation, by its kind and its fishery or cohort."""

    @property
    def first_season(self) -> int:
        earliest = min(min(self.tables[key].season, default=self.last_season) for key in SEASONAL)
        return self.settings.first_season or int(earliest)

    @property
    def seasons(self) -> range:
        return range(self.first_season, self.last_season + 1)

    @property
    def ages(self) -> Array:
        return np.arange(self.settings.min_age, self.settings.max_age + 1)

    @cached_property
    def steps(self) -> list[Step]:
        return self.settings.steps

    def step(self, name: str | None, key: str, needs: str | None = None) -> int:
        """Where the step of that name is; with none, the first with `needs` or with mortality."""
        names = [step.name for step in self.steps]
        if name is not None and name not in names:
            raise InputError(f"{key}: no time step is '{name}'. {suggestion(name, names)}")
        able = [at for at, s in enumerate(self.steps) if (needs or "mortality") in s.processes]
        if needs and not (able and (name is None or names.index(name) in able)):
            raise InputError(f"{key}: the step has no {needs}. Add it under 'annual_cycle'.")
        return able[0] if name is None else names.index(name)

    @cached_property
    def fisheries(self) -> dict[str, Fishery]:
        """Every fishery and survey: those with settings in their order, and then the rest."""
        keys = ["catches", "proportions_at_age", "proportions_at_length", "survey"]
        named = {name for key in keys for name in self.tables[key].fishery}
        given = self.settings.fisheries
        fisheries = {
            name: given.get(name, Fishery()) for name in [*given, *sorted(named, key=natural)]
        }
        return fisheries | {name: Fishery(selectivity_of=of) for name, of in self.borrowed.items()}

    @property
    def borrowed(self) -> dict[str, str]:
        """Each fishery with only a catch and no settings, and whose selectivity it takes."""
        aged, settings = set(self.tables["proportions_at_age"].fishery), self.settings
        aged |= set(self.tables["proportions_at_length"].fishery)
        described = {*aged, *self.tables["survey"].fishery, *settings.fisheries}
        catches = self.tables["catches"].sort_values("season").groupby("fishery").catch_t.sum()
        largest = catches[catches.index.isin(aged)]
        lenders = {}
        for name in catches.index.difference(list(described)):
            if len(largest) and not any(key.startswith(f"{name}_") for key in settings.estimates):
                usual = usual_selectivity(name)
                lenders[name] = str(usual if usual in aged else largest.idxmax())
        return lenders

    def until(self, season: int) -> "Specification":
        """Without the rows of later seasons."""
        kept = {key: self.tables[key][self.tables[key].season <= season] for key in SEASONAL}
        return replace(self, tables={**self.tables, **kept}, last_season=season)

"""Fishing mortality, with the scores and the longline correction behind it."""

from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from wgfsa.bycatch_risk.method import mortality, scores
from wgfsa.bycatch_risk.method.categories import known_se
from wgfsa.bycatch_risk.reading import doubts
from wgfsa.bycatch_risk.reading.keys import Keys
from wgfsa.bycatch_risk.reading.records import Data
from wgfsa.bycatch_risk.writing.overlap import Overlap
from wgfsa.bycatch_risk.writing.phrases import FISHERY, SPECIES, names, the_fishery
from wgfsa.inputs.doubts import Warn, on_terminal
from wgfsa.paper import Column, Markup, Table
from wgfsa.paper.numbers import number, significant
from wgfsa.paper.table import season_column
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import how_many, joined

say = Wording("wgfsa.bycatch_risk", "mortality")


@dataclass(frozen=True)
class Mortality:
    by_fishery: pd.DataFrame
    """species, fishery, the scores, and the mean f with its se (empty if unknown), per year."""
    cumulative: pd.DataFrame
    """species, and f and se summed over the fisheries, per year."""
    by_year: pd.DataFrame
    """species, fishery, year and f."""
    rho: pd.DataFrame
    """fishery, rho, rho_se and the number of targets, for each longline fishery."""
    _terms: pd.DataFrame = field(repr=False)
    _unscored_targets: list[str] = field(repr=False)
    _data: Data = field(repr=False)
    _given: Keys = field(repr=False)

    @property
    def what_was_adopted(self) -> str:
        n = int(self.by_fishery.supplied.sum())
        return say("what_was_adopted", n=n) if n else ""

    @property
    def which_errors_are_unknown(self) -> str:
        unknown = self.by_fishery.se[self.by_fishery.f > 0].isna()
        if not unknown.any():
            return ""
        which = say(
            "which_errors_are_unknown",
            "all" if unknown.all() else "some",
            unknown=how_many(int(unknown.sum())),
            estimates=len(unknown),
        )
        form = "several fisheries" if len(self._data.fisheries) > 1 else "one fishery"
        return joined(which, say("what_unknown_errors_mean", form))

    @property
    def what_rho_is(self) -> str:
        """Each longline fishery's correction, and where it came from."""
        if self.rho.empty:
            return ""
        corrections = [self._correction(row) for row in self.rho.itertuples()]
        form = "with a table" if len(self._terms) else ""
        return say("what_rho_is", form, corrections=corrections)

    def _correction(self, row: Any) -> str:
        if row.targets:
            form = "calibrated"
        elif row.fishery in self._given.rho_by_fishery or "rho" in self._given.model_fields_set:
            form = "assumed"
        else:
            form = "borrowed"
        rho = significant(row.rho, 2) if row.rho < 0.1 else number(row.rho, 2)
        return say("correction", form, rho=rho, se=row.rho_se, fishery=the_fishery(row.fishery))

    @property
    def what_rho_assumes(self) -> str:
        return "" if self.rho.empty else say("what_rho_assumes")

    @property
    def target_scores_assumed(self) -> str:
        unscored = self._terms[self._terms.species.isin(self._unscored_targets)]
        return say("target_scores_assumed", species=names(unscored)) if len(unscored) else ""

    @property
    def where_medium_differs(self) -> str:
        used = set(self._data.fisheries.gear)
        form = " and ".join(gear for gear in ("longline", "gillnet") if gear in used)
        return say("where_medium_differs", form) if form else ""

    @property
    def rho_table(self) -> Table | None:
        return calibration(self._terms, self._given) if len(self._terms) else None


def estimate_mortality(
    overlap: Overlap, data: Data, given: Keys, *, warn: Warn = on_terminal
) -> Mortality:
    """Fishing mortality per year and its standard error, from the overlaps and the scores.

    Longlines are calibrated on their target species. Zhou, Fuller & Daley (2012), equations 2.1
    to 2.9.
    """
    scored = scores.settle(data.pairs, data.susceptibility, data.species)
    terms = mortality.calibration(data.targets, overlap.fractions, scored, given.first_year)
    assumed = mortality.unscored_targets(terms, scored)
    doubts.of_target_scores(assumed, warn)
    longlines = list(data.fisheries.fishery[data.fisheries.gear == "longline"])
    rho = mortality.corrections(longlines, terms, given.rho_by_fishery, given.rho, given.rho_cv)
    fished = mortality.by_fishery(
        scored[scored.species.isin(data.species.species)],
        overlap.fractions,
        rho,
        first_year=given.first_year,
        binomial_n=given.binomial_n,
        gillnet_retained=given.gillnet_retained,
    )
    fished = mortality.with_supplied(fished, data.other_mortality, given.first_year)
    summed = mortality.cumulative(fished, data.species.species)
    annual = mortality.by_year(fished, overlap.fractions, data.other_mortality)
    fished, summed = (rates.assign(se=known_se) for rates in (fished, summed))
    return Mortality(fished, summed, annual, rho, terms, assumed, data, given)


def calibration(terms: pd.DataFrame, given: Keys) -> Table:
    columns = [
        SPECIES,
        replace(season_column(given.season_label, "year", "Year"), missing="Mean"),
        Column("f", Markup("Assessed *F*"), 4),
        Column("fraction", Markup("*I*~A~"), 4),
        Column("q", Markup("*q*"), 2),
        Column("rho", Markup("*ρ*"), 2),
    ]
    return Table(terms.sort_values(["fishery", "species", "year"]), columns, groups=FISHERY)

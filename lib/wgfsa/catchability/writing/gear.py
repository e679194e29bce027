"""Depth of gear and branchline material."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wgfsa.catchability.method import branchlines, depth
from wgfsa.catchability.method.factors import ALL_SPECIES
from wgfsa.catchability.method.levels import Sampler
from wgfsa.catchability.reading.keys import Keys
from wgfsa.catchability.reading.names import when
from wgfsa.catchability.reading.records import Data
from wgfsa.catchability.writing import factor_tables, figures
from wgfsa.catchability.writing.estimate import Estimate
from wgfsa.catchability.writing.phrases import by_period, spread, whose
from wgfsa.paper import Drawing, Table
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import how_many, listing

say = Wording("wgfsa.catchability", "gear")

_SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Gear(Estimate):
    hook_depths: pd.DataFrame
    """period, hook, distance_m, depth_m"""
    trials: pd.DataFrame
    """The trial of branchlines, with effect, chi_square and p_value."""

    @property
    def has_depths(self) -> bool:
        return not self.hook_depths.empty

    @property
    def has_trials(self) -> bool:
        return not self.trials.empty

    @property
    def counts_multifilament(self) -> bool:
        return self._given.formulas.branchlines != "draft"

    @property
    def depths(self) -> str:
        """`65–107 m in the 1950s and 60–210 m in the 1990s`."""
        return depth_ranges(self.hook_depths, self._data)

    @property
    def which_effects_are_borrowed(self) -> str:
        takers: dict[str, list[str]] = {}
        for name, trial in self._data.trial_of.items():
            if name != trial:
                takers.setdefault(trial, []).append(name)
        if not takers:
            return ""
        stand_ins = "; ".join(
            say(
                "stand_in",
                "the whole trial" if trial == ALL_SPECIES else "one species",
                trial=trial,
                species=whose(names),
            )
            for trial, names in takers.items()
        )
        form = "one" if sum(map(len, takers.values())) == 1 else "several"
        return say("which_effects_are_borrowed", form, stand_ins=stand_ins)

    @property
    def what_the_trial_showed(self) -> str:
        # The last of several rows is their total, and no test of its own.
        p_values = (self.trials[:-1] if len(self.trials) > 1 else self.trials).p_value.dropna()
        tested, differing = len(p_values), int(p_values.lt(_SIGNIFICANCE).sum())
        if not tested:
            form = "no test"
        elif tested == 1:
            form = (
                "one species, which differed" if differing else "one species, which did not differ"
            )
        elif differing == tested:
            form = "several species, of which all differed"
        elif differing:
            form = "several species, of which some differed"
        else:
            form = "several species, of which none differed"
        return say("what_the_trial_showed", form, differing=how_many(differing), tested=tested)

    @property
    def how_much_was_monofilament(self) -> str:
        if self._data.branchline_shares.empty:
            return ""
        shares = by_period(self._data.branchline_shares, "monofilament_share", "share", self._data)
        return say("how_much_was_monofilament", shares=shares)

    @property
    def with_standard_errors(self) -> str:
        """For the caption of the coefficients, if they have any."""
        given = self._data.depth_coefficients.se_gamma1.notna().any()
        return say("with_standard_errors") if given else ""

    @property
    def dimensions_table(self) -> Table | None:
        return factor_tables.gear(self._data, self.hook_depths) if self.has_depths else None

    @property
    def coefficients_table(self) -> Table | None:
        return factor_tables.depth_coefficients(self._data) if self.has("depth") else None

    @property
    def trials_table(self) -> Table | None:
        return factor_tables.branchlines(self.trials) if self.has_trials else None

    @cached_property
    def longline_figures(self) -> dict[str, Drawing]:
        data, hooks = self._data, self.hook_depths
        rigged = [period for period in data.periods if period in set(hooks.period)]
        return {
            label: Drawing(
                figures.longlines(data.gear, hooks, batch, self._given.shoaling),
                say("longline_figures", depths=self.depths),
            )
            for label, batch in figures.batches("longlines", rigged).items()
        }

    @cached_property
    def depth_curve_figures(self) -> dict[str, Drawing]:
        curves = self._data.depth_coefficients
        return {
            label: Drawing(
                figures.depth_curves(curves, self.hook_depths, batch, self._data.periods),
                say("depth_curve_figures", species=whose(batch)),
            )
            for label, batch in figures.batches("depth-curves", list(curves.species)).items()
        }


def compare_gear(data: Data, given: Keys) -> Gear:
    """The factors `depth` and `branchlines` (eq:catenary, eq:depth and eq:branchlines).

    From the line's dimensions (m), depth curves (for km), and the catches in a trial of materials.
    """
    sampler = Sampler(given.seed, given.draws)
    hooks = depth.hook_depths(data.gear, given.shoaling)
    trials = branchlines.effects(data.branchline_trials, given.trial_hook_ratio)
    levels = {
        "depth": depth.levels(hooks, data.depth_coefficients, sampler),
        "branchlines": branchlines.levels(
            trials, data.branchline_shares, data.trial_of, given.formulas.branchlines, sampler
        ),
    }
    return Gear(levels, data, given, hooks, trials)


def depth_ranges(hooks: pd.DataFrame, data: Data) -> str:
    parts = []
    for period in data.periods:
        if len(depths := hooks.depth_m[hooks.period == period]):
            parts.append(say("depths", depths_m=spread(depths), period=when(period)))
    return listing(parts)

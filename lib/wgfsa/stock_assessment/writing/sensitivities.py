"""The section on sensitivity runs."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wgfsa.paper import Drawing, Table
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, sentences
from wgfsa.stock_assessment.method.fitting.mode import Fit
from wgfsa.stock_assessment.method.further_runs.comparison import comparison
from wgfsa.stock_assessment.method.further_runs.refits import Run, last_season
from wgfsa.stock_assessment.method.further_runs.sensitivities import BASE_CASE, Origin, Variation
from wgfsa.stock_assessment.method.model.arrays import Model
from wgfsa.stock_assessment.method.projection.decision_rules import Outlook
from wgfsa.stock_assessment.method.sampling.convergence import Inference
from wgfsa.stock_assessment.reading.keys import Keys
from wgfsa.stock_assessment.reading.records import Data
from wgfsa.stock_assessment.reading.run_keys import Removals, Sensitivity
from wgfsa.stock_assessment.writing import run_figures, run_tables
from wgfsa.stock_assessment.writing.catch_limit import Advice, outlook
from wgfsa.stock_assessment.writing.convergence import infer
from wgfsa.stock_assessment.writing.data import catch_digits
from wgfsa.stock_assessment.writing.phrases import from_to, season_names, settings_in_words, signed
from wgfsa.stock_assessment.writing.running import Tell, refitter, silently
from wgfsa.stock_assessment.writing.status import StockEstimates

say = Wording("wgfsa.stock_assessment", "sensitivities")

_STATISTICS = {
    "median": "median",
    "lower": "lower limit",
    "upper": "upper limit",
    "p10": "10th percentile",
    "p90": "90th percentile",
}
_SCANNED_AS = ("population", "catch")
_SCENARIOS = {
    "base": "the base case",
    "lower": "the lower bound",
    "cpue_adjusted": "the case adjusted for catch rates",
}
_PAPERS = {"lost_gear": "lost-gear", "iuu": "IUU"}


@dataclass(frozen=True, repr=False)
class Sensitivities:
    """The sensitivity runs beside the base case. A phrase is empty if there are none."""

    comparison: pd.DataFrame
    """A row for each run, the base case first: B0 and SSB (tonnes) and status at its mode."""
    scanned_as: pd.DataFrame | None
    """The same for each view of the fish scanned for tags, the base case's first."""
    _fits: dict[str, Fit]
    _stock: StockEstimates
    _given: Keys

    @cached_property
    def _runs(self) -> pd.DataFrame:
        """The author's runs, and after them the other view of the fish scanned."""
        if self.scanned_as is None:
            return self.comparison
        base, other = self.comparison.iloc[0], self.scanned_as.iloc[1]
        row = base.to_dict() | other.drop("scanned_as").to_dict()
        row |= {"run": _scanning_run(other.scanned_as), "limit_t": np.nan}
        row |= {"b0_change": other.b0 / base.b0 - 1}
        row |= {"objective_change": other.objective - base.objective}
        return pd.concat([self.comparison, pd.DataFrame([row])], ignore_index=True)

    @property
    def done(self) -> bool:
        return len(self._runs) > 1

    @property
    def _converged(self) -> pd.DataFrame:
        return self._runs[1:].query("converged")

    @property
    def what_is_compared(self) -> str:
        form = "not fitted" if self._given.fit == "none" else ""
        return say("what_is_compared", form, others=len(self._runs) - 1)

    @property
    def how_results_ranged(self) -> str:
        """For the results and the abstract."""
        if (sound := self._converged).empty:
            return say("how_results_ranged", "none converged") if self.done else ""
        base, limits = self._runs.iloc[0], sound.limit_t.dropna()
        form = "all converged" if len(sound) == len(self._runs) - 1 else "some converged"
        if self._stock.estimates.posterior:
            form += ", beside a posterior"
        ranges = say(
            "how_results_ranged",
            form,
            converged=len(sound),
            lowest_t=sound.b0.min(),
            highest_t=sound.b0.max(),
            base_t=base.b0,
            digits=self._stock.digits,
            lowest_percent=100 * sound.status.min(),
            highest_percent=100 * sound.status.max(),
            base_status=base.status,
        )
        if limits.empty:
            return sentences(
                ranges, say("how_limits_ranged", "untested") if base.limit_t >= 0 else ""
            )
        of_limits = say(
            "how_limits_ranged",
            projected=len(limits),
            lowest_t=limits.min(),
            highest_t=limits.max(),
            digits=catch_digits(self._stock.model),
        )
        return sentences(ranges, of_limits)

    @property
    def what_matters_most(self) -> str:
        """For the discussion."""
        if (sound := self._converged).empty:
            return ""
        furthest, lowest = (
            sound.loc[sound.b0_change.abs().idxmax()],
            sound.loc[sound.status.idxmin()],
        )
        values = {
            "furthest": furthest.run,
            "change": signed(100 * furthest.b0_change, 1),
            "lowest": lowest.run,
            "status": lowest.status,
            "base_status": self._runs.status[0],
        }
        if len(sound) == 1:
            return say("what_matters_most", "one run", **values)
        form = "status is lowest there too" if lowest.run == furthest.run else ""
        below = sound.status < self._given.projection.escapement_level
        which = "all" if below.all() else "some" if below.any() else "none"
        return joined(
            say("what_matters_most", form, **values),
            say("runs_below_target", which, below=below.sum(), converged=len(sound)),
        )

    @property
    def how_scanning_differs(self) -> str:
        if self.scanned_as is None:
            return ""
        _, other = self.scanned_as.scanned_as
        views = say("how_scanning_differs", f"the run takes the {other}", run=_scanning_run(other))
        allocation = self._stock.data.specification.settings.conventions.tag_allocation
        if (other, allocation) == ("catch", "population"):
            return joined(
                views, say("how_scanning_differs", "releases still follow the population")
            )
        return views

    @property
    def what_was_changed(self) -> str:
        """What the table does not show, since a run's name is the author's and may not say."""
        runs, label = self._given.sensitivities, season_names(self._given)
        changes = [
            say("what_a_run_sets", run=run.name, settings=settings_in_words(run.set, label))
            for run in runs
            if run.set
        ]
        removals = [
            extra_removals(run, variation, label)
            for run, variation in zip(runs, self._stock.data.variations, strict=True)
            if run.extra_removals
        ]
        return joined(
            say("what_was_changed", changes="; ".join(changes)) if changes else "", *removals
        )

    @property
    def sensitivities_table(self) -> Table | None:
        return run_tables.sensitivities(self._runs, self._stock.digits) if self.done else None

    @cached_property
    def sensitivities_figure(self) -> Drawing | None:
        if not self.done:
            return None
        given = self._given
        return Drawing(
            run_figures.sensitivities(self._fits, given.projection, season_names(given)),
            say("sensitivities_figure"),
        )


def run_sensitivities(
    stock: StockEstimates, advice: Advice, given: Keys, *, progress: Tell = silently
) -> Sensitivities:
    """Refit the base case with each change in `sensitivities`, and project those that ask.

    A model with recaptures is also fitted with the other choice of `recaptures.scanned_as`.
    """
    base, data, estimated = advice.inference, stock.data, given.fit != "none"
    inputs = [data.own_inputs.get(each.name, (given, data)) for each in data.variations]
    runs = []
    for variation, (keys, _) in zip(data.variations, inputs, strict=True):
        # A run with no model of its own keeps the base case's weights, and so its data.
        run = Run(variation.of(base.fit.model), estimated, keys.reweight and bool(variation.model))
        runs.append(run if variation.mcmc else run.sharing_code_with(base.fit.model))
    scanning = _other_scanning(base.fit.model, given)
    fits = refitter("Sensitivity runs", progress)([*runs, *scanning.values()])
    cases: dict[str, tuple[Inference | Exception, Outlook | None]]
    cases = {BASE_CASE: (base, advice.outlook)}
    for variation, keys_and_data, fit in zip(data.variations, inputs, fits, strict=False):
        try:
            if isinstance(fit, Exception):
                raise fit
            cases[variation.name] = sensitivity(
                fit, base, *keys_and_data, progress, mcmc=variation.mcmc
            )
        except Exception as error:  # whatever stops one run, the others are still wanted
            cases[variation.name] = error, None
    modes = {name: run.fit for name, (run, _) in cases.items() if isinstance(run, Inference)}
    both = None
    if scanning:
        both = pd.DataFrame(map(last_season, [base.fit, fits[-1]]))
        both.insert(0, "scanned_as", sorted(_SCANNED_AS, key=scanning.__contains__))
        modes |= {_scanning_run(*scanning): fit for fit in fits[-1:] if isinstance(fit, Fit)}
    return Sensitivities(comparison(cases, data.variations), both, modes, stock, given)


def _scanning_run(choice: str) -> str:
    return f"Scanned as {choice}"


def _other_scanning(model: Model, given: Keys) -> dict[str, Run]:
    """By the name of the choice that it makes; empty if the choice makes no difference."""
    block, steps = model.arrays.recaptured, model.arrays.plan.steps
    if given.fit == "none" or not (len(block.season) and any(s.scans and s.fished for s in steps)):
        return {}
    other = model.with_arrays(recaptured=block._replace(as_catch=1 - block.as_catch))
    return {"population" if block.as_catch else "catch": Run(other)}


def sensitivity(
    fit: Fit, base: Inference, given: Keys, data: Data, progress: Tell, *, mcmc: bool
) -> tuple[Inference, Outlook | None]:
    """A paper whose base case gives no advice takes none from another run."""
    inference = infer(fit, given, progress) if mcmc and base.converged else Inference(fit)
    return inference, outlook(inference, given, data)


def extra_removals(run: Sensitivity, variation: Variation, label: Callable[[int], str]) -> str:
    pairs = zip(run.extra_removals, variation.origins, strict=False)
    sources = [_removals(extra, origin, label) for extra, origin in pairs]
    return say("extra_removals", run=run.name, removals="; and ".join(sources))


def _removals(extra: Removals, origin: Origin | None, label: Callable[[int], str]) -> str:
    if extra.share is not None:
        removals = say("removals", "a share of the catch", share=extra.share)
    elif origin:
        unbroken = np.split(origin.covered, np.flatnonzero(np.diff(origin.covered) > 1) + 1)
        removals = say(
            "removals",
            "from another paper",
            statistic=_STATISTICS.get(extra.statistic or "", "central estimate"),
            seasons=[from_to(label(int(years[0])), label(int(years[-1]))) for years in unbroken],
            scenario=_SCENARIOS.get(origin.scenario, f"scenario {origin.scenario}"),
            paper=_PAPERS[origin.analysis],
            season=label(origin.season),
        )
    else:
        removals = say("removals", "tonnes", total_t=sum((extra.catch_t or {}).values()))
    if extra.scale != 1:
        removals = say("removals", "scaled", removals=removals, scale=extra.scale)
    if extra.fishery:
        removals = say("removals", "by one fishery", removals=removals, fishery=extra.fishery)
    return removals

"""The section on why this assessment differs from the last."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from wgfsa.paper import Drawing, Table
from wgfsa.paper.numbers import number
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import count, listing, sentence
from wgfsa.stock_assessment.method.further_runs.bridge import Change, effects, steps
from wgfsa.stock_assessment.method.further_runs.refits import Run
from wgfsa.stock_assessment.reading.keys import Keys
from wgfsa.stock_assessment.writing import run_figures, run_tables
from wgfsa.stock_assessment.writing.phrases import season_names, setting_name, signed
from wgfsa.stock_assessment.writing.running import Tell, refitter, silently, to_terminal
from wgfsa.stock_assessment.writing.status import StockEstimates

say = Wording("wgfsa.stock_assessment", "bridge")

_REPRODUCED = 0.001
"""How closely the last assessment's files must give the B0 that it reported."""


class _Cause(NamedTuple):
    """A step of the bridge, as a row of its table names it and as a sentence does."""

    label: str
    phrase: str


@dataclass(frozen=True, repr=False)
class Bridge:
    """From the last assessment to this one. With no `bridge`, phrases are empty."""

    steps: pd.DataFrame | None
    """B0 and SSB (tonnes) and status at the mode after each step, and the change that it made."""
    _causes: list[str]
    """Each step, as it is named within a sentence."""
    _stock: StockEstimates
    _given: Keys

    @property
    def done(self) -> bool:
        return self.steps is not None

    @property
    def _sound(self) -> pd.DataFrame | None:
        """The steps, if both ends converged."""
        ends = self.steps is not None and self.steps.converged.iloc[[0, -1]].all()
        return self.steps if ends else None

    @property
    def how_many_steps(self) -> str:
        return count(len(self._causes) - 1, "step") if self.done else ""

    @property
    def last_assessment(self) -> str:
        return self._causes[0] if self.done else ""

    @property
    def how_estimates_moved(self) -> str:
        if (frame := self._sound) is None:
            return say("how_estimates_moved", "an end did not converge") if self.done else ""
        first, last, label = frame.iloc[0], frame.iloc[-1], season_names(self._given)
        return say(
            "how_estimates_moved",
            first_t=first.b0,
            last_t=last.b0,
            digits=self._stock.digits,
            first_status=first.status,
            first_season=label(first.season),
            last_status=last.status,
            last_season=label(last.season),
        )

    def _largest(self, quantity: str) -> tuple[str, float]:
        """With the steps before it whose effects could not be told from its own."""
        assert self.steps is not None
        change = self.steps[f"{quantity}_change"]
        at = change.abs().idxmax()
        since = max(change[:at].dropna().index, default=0)
        return listing(self._causes[since + 1 : at + 1]), change[at]

    @property
    def _moves_b0(self) -> bool:
        """Whether both ends converged, and a step moves B0 by enough to print."""
        if self._sound is None:
            return False
        (_, tonnes), digits = self._largest("b0"), self._stock.digits
        return number(tonnes, digits) != number(0, digits)

    @property
    def largest_effects(self) -> str:
        if self.steps is None or not self._moves_b0:
            return ""
        (of_b0, tonnes), (of_status, share) = self._largest("b0"), self._largest("status")
        is_one_step = self.steps.b0_change.abs().idxmax() == self.steps.status_change.abs().idxmax()
        return say(
            "largest_effects",
            "of one step" if is_one_step else "",
            tonnes=signed(tonnes, self._stock.digits),
            of_b0=of_b0,
            points=signed(100 * share, 1),
            of_status=of_status,
        )

    @property
    def largest_cause(self) -> str:
        """One sentence, for the abstract and the discussion."""
        if self.steps is None or not self._moves_b0:
            return ""
        (cause, tonnes), b0 = self._largest("b0"), self.steps.b0
        return say(
            "largest_cause",
            "beside a posterior" if self._stock.estimates.posterior else "",
            last_assessment=self.last_assessment,
            change=signed(100 * (b0.iloc[-1] / b0[0] - 1), 1),
            step=signed(100 * tonnes / b0[0], 1),
            cause=cause,
        )

    @property
    def whether_status_moves_on(self) -> str:
        later = self.steps is not None and self.steps.season.nunique() > 1
        return say("whether_status_moves_on") if later else ""

    @property
    def whether_the_last_is_reproduced(self) -> str:
        reported, digits = self._stock.data.reported_b0, self._stock.digits
        if not (reported and self.steps is not None):
            return ""
        if not abs(self.steps.b0[0] / reported - 1) > _REPRODUCED:
            return ""
        return say("whether_the_last_is_reproduced", reported_t=reported, digits=digits)

    @property
    def steps_table(self) -> Table | None:
        if self.steps is None:
            return None
        return run_tables.bridge(self.steps, season_names(self._given), self._stock.digits)

    @cached_property
    def waterfall_figure(self) -> Drawing | None:
        if self.steps is None:
            return None
        return Drawing(
            run_figures.waterfall(self.steps, "This assessment", self._stock.digits),
            say("waterfall_figure"),
        )


def run_bridge(
    stock: StockEstimates, given: Keys, *, progress: Tell = silently, remind: Tell = to_terminal
) -> Bridge:
    """Refit to the mode after each change between the assessment in `bridge` and this one."""
    data, base, label = stock.data, stock.estimates.fit, season_names(given)
    if not data.last_assessment:
        return Bridge(None, [], stock, given)
    (keys, old), fitted = data.last_assessment, given.fit != "none"
    start = _cause(say("step", "the last assessment", season=label(old.model.seasons[-1])))
    runs = [(start, Run(old.model, keys.fit != "none", keys.reweight))]
    if fitted and keys.fit == "none":
        runs.append((_as_it_is("first fit"), Run(old.model, fitted, keys.reweight)))
    for changes, model in steps(old.specification, old.model, data.specification, data.model):
        cause = _cause(*map(_named, changes)) if changes else _as_it_is("no change")
        runs.append((cause, Run(model, fitted, keys.reweight).sharing_code_with(data.model)))
    if fitted and keys.reweight != given.reweight:
        runs.append((_cause(say("step", "reweighting")), Run(data.model)))
    fits = [*refitter("Bridge", progress)([run for _, run in runs[:-1]]), base]
    labels = [cause.label for cause, _ in runs]
    frame = effects(labels, [run.model.seasons[-1] for _, run in runs], fits)
    bridge = Bridge(frame, [cause.phrase for cause, _ in runs], stock, given)
    if caution := bridge.whether_the_last_is_reproduced:
        remind(f"{caution} Restore its files, and put this season’s data in copies.")
    return bridge


def _cause(first: str, *others: str) -> _Cause:
    """A step that makes these changes. Its label does without the first article."""
    the_first, *the_others = (say("cause", step=change) for change in (first, *others))
    return _Cause(sentence(listing([first, *the_others])), listing([the_first, *the_others]))


def _as_it_is(form: str) -> _Cause:
    phrase = say("cause", form)
    return _Cause(sentence(phrase), phrase)


def _named(change: Change) -> str:
    kind, *keys = change
    if kind == "setting":
        return say("step", "a setting", setting=setting_name(keys))
    if kind == "new" and "scanned" in keys:
        return say("step", "new tag data")
    if kind in ("new", "revised"):
        tables = [
            "survey indices" if key == "survey" else setting_name([key], article=False)
            for key in keys
        ]
        return say("step", f"{kind} data", tables=tables)
    return say("step", "year classes" if kind == "year_classes" else "the rest")

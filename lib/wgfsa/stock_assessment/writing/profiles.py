"""The section on likelihood profiles."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from wgfsa.paper import Drawing, words
from wgfsa.paper.wording import Wording
from wgfsa.stock_assessment.method.further_runs.profiles import joined, profile
from wgfsa.stock_assessment.reading.keys import Keys
from wgfsa.stock_assessment.writing import run_figures
from wgfsa.stock_assessment.writing.fit import Mode
from wgfsa.stock_assessment.writing.phrases import parameter_name, season_names
from wgfsa.stock_assessment.writing.run_figures import cohort_curves, profile_curves
from wgfsa.stock_assessment.writing.running import Tell, refitter, silently

say = Wording("wgfsa.stock_assessment", "profiles")

_NOTABLE = 2
"""About the rise in a negative log-likelihood that bounds a 95% interval."""


@dataclass(frozen=True, repr=False)
class Profiles:
    _frames: list[pd.DataFrame]
    _given: Keys

    @property
    def _drawn(self) -> list[pd.DataFrame]:
        return [frame for frame in self._frames if frame.value.notna().any()]

    @property
    def _with_cohorts(self) -> list[pd.DataFrame]:
        return [frame for frame in self._drawn if min(cohort_curves(frame).shape) > 1]

    @property
    def done(self) -> bool:
        return bool(self._frames)

    @property
    def components(self) -> pd.DataFrame:
        """The value of each component of the objective, by parameter and where it is held `at`."""
        return joined(self._frames)

    @property
    def what_the_data_prefer(self) -> str:
        if not self._drawn:
            return say("what_the_data_prefer", "every fit failed") if self.done else ""
        return words.joined(
            say("what_the_data_prefer", units=_NOTABLE), *map(where_least, self._drawn)
        )

    @property
    def what_cohorts_prefer(self) -> str:
        if not self._with_cohorts:
            return ""
        frame, label = self._with_cohorts[0], season_names(self._given)
        curves = cohort_curves(frame)
        lower, higher = _conflicts(curves, profile_curves(frame).iloc[:, 0].idxmin())
        sides = [side for side, cohorts in (("lower", lower), ("higher", higher)) if cohorts]
        return say(
            "what_cohorts_prefer",
            " and ".join(sides) or "no conflict",
            seasons=curves.shape[1],
            parameter=_name(frame),
            lower=[*map(label, lower)],
            higher=[*map(label, higher)],
        )

    @property
    def what_failed(self) -> str:
        failures = [
            say(
                "what_failed",
                parameter=parameter_name(row.parameter),
                value=row.at,
                cause=row.failure,
            )
            for frame in self._frames
            for row in frame.query("failure != ''").itertuples()
        ]
        return words.joined(*failures)

    @cached_property
    def profiles_figure(self) -> Drawing | None:
        return (
            Drawing(run_figures.profiles(self._drawn), say("profiles_figure"))
            if self._drawn
            else None
        )

    @cached_property
    def cohorts_figure(self) -> Drawing | None:
        if not (frames := self._with_cohorts):
            return None
        return Drawing(
            run_figures.cohort_profiles(frames, season_names(self._given)), say("cohorts_figure")
        )


def run_profiles(mpd: Mode, given: Keys, *, progress: Tell = silently) -> Profiles:
    """Refit the model with each parameter of `profiles` held at a series of values."""
    frames = [
        profile(
            mpd.fit,
            each.parameter,
            each.values,
            refitter(f"Profile of {each.parameter}", progress),
        )
        for each in (given.profiles if given.fit != "none" else [])
    ]
    return Profiles(frames, given)


def where_least(frame: pd.DataFrame) -> str:
    """Where the objective is least, and which observations pull away from there."""
    curves = profile_curves(frame)
    best, tried = curves.iloc[:, 0].idxmin(), curves.index
    form = "in tonnes" if frame.parameter[0] == "b0" else ""
    parts = [
        say(
            "where_least",
            form,
            parameter=_name(frame),
            lowest=tried.min(),
            highest=tried.max(),
            best=best,
        )
    ]
    if "standardised" in frame:
        parts.append(say("after_scaling", value=frame.standardised[frame["at"] == best].iloc[0]))
    observed = curves.iloc[:, 1:].drop(columns=["Priors", "Penalties"], errors="ignore")
    lower, higher = _conflicts(observed, best)
    for side, names in (("lower", lower), ("higher", higher)):
        if names:
            parts.append(say("conflict", side, observations=[f"‘{name}’" for name in names]))
    if observed.size and not (lower or higher):
        at_ends = int(observed.idxmin().isin(tried[[0, -1]]).sum())
        parts.append(say("conflict", "untested further out" if at_ends else "none", sets=at_ends))
    return words.joined(*parts)


def _name(frame: pd.DataFrame) -> str:
    name = parameter_name(frame.parameter[0])
    return name if frame.parameter[0] == "b0" else f"‘{name}’"


def _conflicts(curves: pd.DataFrame, best: float) -> tuple[list[Any], list[Any]]:
    """The columns that notably favour a lower value than the `best`, and a higher one."""
    favoured = curves.loc[:, curves.loc[best] > _NOTABLE].idxmin()
    return list(favoured.index[favoured < best]), list(favoured.index[favoured > best])

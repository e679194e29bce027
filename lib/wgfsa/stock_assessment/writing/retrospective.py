"""The section on the retrospective analysis."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wgfsa.paper import Drawing, Table
from wgfsa.paper.numbers import number
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import sentences
from wgfsa.stock_assessment.method.further_runs.retrospective import (
    as_frame,
    mohns_rho,
    retrospective,
    tag_retrospective,
    terminal_years,
)
from wgfsa.stock_assessment.reading.keys import Keys
from wgfsa.stock_assessment.writing import run_figures, run_tables
from wgfsa.stock_assessment.writing.phrases import season_names
from wgfsa.stock_assessment.writing.running import Tell, refitter, silently
from wgfsa.stock_assessment.writing.status import StockEstimates

say = Wording("wgfsa.stock_assessment", "retrospective")

_NOTABLE_RHO = (-0.15, 0.2)
"""Beyond these, a pattern is of concern for a long-lived species; Hurtado-Ferro et al. (2015)."""


@dataclass(frozen=True, repr=False)
class Peels:
    """The retrospective fits. Frames are None if none was asked for."""

    _peels: pd.DataFrame | None
    _tag_peels: pd.DataFrame | None
    _digits: int
    _given: Keys

    @property
    def done(self) -> bool:
        return self._peels is not None

    @property
    def has_tag_peels(self) -> bool:
        return self._tag_peels is not None

    @property
    def last_seasons(self) -> pd.DataFrame | None:
        """B0 and SSB (tonnes) and status at the end of each fit, and against the full fit's."""
        return None if self._peels is None else terminal_years(self._peels)

    @property
    def mohns_rho(self) -> pd.DataFrame | None:
        """quantity and rho, over the fits that converged."""
        return None if self.last_seasons is None else as_frame(mohns_rho(self.last_seasons))

    @property
    def how_estimates_were_revised(self) -> str:
        if (terminal := self.last_seasons) is None:
            return ""
        converged, rho = terminal.converged[1:], mohns_rho(terminal)
        if not converged.any():
            return say("none_converged")
        return sentences(
            say("how_estimates_were_revised", ssb=rho["ssb"], status=rho["status"]),
            "" if converged.all() else say("how_estimates_were_revised", "some did not converge"),
        )

    @property
    def without_recaptures(self) -> pd.DataFrame | None:
        """B0, and the last season's SSB (tonnes) and status, as recaptures are taken off."""
        if self._tag_peels is None:
            return None
        frame = self._tag_peels.groupby("peel").tail(1).reset_index(drop=True)
        return frame.drop(columns="year").assign(b0_change=frame.b0 / frame.b0[0] - 1)

    @property
    def how_recaptures_moved_estimates(self) -> str:
        if (frame := self.without_recaptures) is None:
            return ""
        seasons = len(frame) - 1
        method = say("recaptures_taken_off", "" if seasons > 1 else "one season", seasons=seasons)
        if (sound := frame[1:].query("converged")).empty:
            return sentences(method, say("none_converged"))
        result = say(
            "how_recaptures_moved_estimates",
            lowest_t=sound.b0.min(),
            highest_t=sound.b0.max(),
            base_t=frame.b0[0],
            digits=self._digits,
        )
        return sentences(method, result)

    @property
    def whether_estimates_are_stable(self) -> str:
        """For the discussion."""
        parts = []
        rho = np.nan if self.last_seasons is None else mohns_rho(self.last_seasons)["ssb"]
        if np.isfinite(rho) and number(100 * rho, 1) == number(0, 1):
            parts.append(say("whether_estimates_are_stable", "no difference"))
        elif np.isfinite(rho):
            way = "higher" if rho > 0 else "lower"
            verdict = "acceptable" if _NOTABLE_RHO[0] <= rho <= _NOTABLE_RHO[1] else "of concern"
            parts.append(say("whether_estimates_are_stable", f"{way}, and {verdict}", by=abs(rho)))
        if (frame := self.without_recaptures) is not None and frame.converged[1:].any():
            most = frame[1:].query("converged").b0_change.abs().max()
            parts.append(say("whether_estimates_are_stable", "without recaptures", most=most))
        return sentences(*parts)

    @property
    def recaptures_table(self) -> Table | None:
        if (frame := self.without_recaptures) is None:
            return None
        return run_tables.tag_retrospective(frame, season_names(self._given), self._digits)

    @cached_property
    def recaptures_figure(self) -> Drawing | None:
        if self._tag_peels is None:
            return None
        figure = run_figures.tag_retrospective(self._tag_peels, season_names(self._given))
        return Drawing(figure, say("recaptures_figure"))

    @property
    def retrospective_table(self) -> Table | None:
        if (terminal := self.last_seasons) is None:
            return None
        label = season_names(self._given)
        return run_tables.retrospective(terminal, mohns_rho(terminal), label, self._digits)

    @cached_property
    def retrospective_figure(self) -> Drawing | None:
        if self._peels is None:
            return None
        return Drawing(
            run_figures.retrospective(self._peels, season_names(self._given)),
            say("retrospective_figure"),
        )


def run_retrospective(stock: StockEstimates, given: Keys, *, progress: Tell = silently) -> Peels:
    """Refit to the mode with seasons of all data taken off (Mohn 1999), or of recaptures alone."""
    fit, peels, of_tags = stock.estimates.fit, None, None
    if given.retrospective and given.fit != "none":
        peels = retrospective(fit, given.retrospective, refitter("Retrospective", progress))
    if given.tag_retrospective and given.fit != "none":
        refit = refitter("Tag retrospective", progress)
        of_tags = tag_retrospective(fit, given.tag_retrospective, refit)
    return Peels(peels, of_tags, stock.digits, given)

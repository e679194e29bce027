"""The section that sets Casal2's own results beside ours."""

from dataclasses import dataclass

import pandas as pd

from wgfsa.paper import Column, Table
from wgfsa.paper.numbers import digits_for, number
from wgfsa.paper.table import Mark
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined
from wgfsa.stock_assessment.method.fitting import agreement
from wgfsa.stock_assessment.method.fitting.agreement import B0, TOTAL
from wgfsa.stock_assessment.method.model.objective import evaluate
from wgfsa.stock_assessment.reading.keys import Keys
from wgfsa.stock_assessment.writing.fit import Mode
from wgfsa.stock_assessment.writing.running import Tell, to_terminal

say = Wording("wgfsa.stock_assessment", "casal2_check")

_SAME_OBJECTIVE = 0.1
_SAME_B0 = 0.001
"""With the last, how close two fits must be to count as the same."""
_MOST_NAMED = 4


@dataclass(frozen=True, repr=False)
class Check:
    """Casal2's results and ours. A sentence is empty where it has nothing to state."""

    comparison: pd.DataFrame | None
    """quantity, casal2, ours, difference, at_casal2 (ours at Casal2's values) and agrees."""
    _version: str
    _two_fits: bool
    _given: Keys

    @property
    def done(self) -> bool:
        return self.comparison is not None

    @property
    def _rows(self) -> pd.DataFrame:
        assert self.comparison is not None
        return self.comparison.set_index("quantity")

    @property
    def _at_same_values(self) -> bool:
        return bool(self._rows.at_casal2.notna().any())

    @property
    def casal2(self) -> str:
        return f"Casal2 ({self._version})" if self._version else "Casal2"

    @property
    def how_models_compare(self) -> str:
        if not (self.done and self._at_same_values):
            return ""
        if not self._rows.agrees.all():
            return self._different_model
        return say(
            "how_models_compare",
            "they agree" if self._rows.is_biomass.any() else "they agree, with no biomass",
            score=agreement.SCORE_TOLERANCE,
            biomass=agreement.BIOMASS_TOLERANCE,
        )

    @property
    def _different_model(self) -> str:
        if (
            not self.done
            or self._rows.agrees.all()
            or (self._two_fits and not self._at_same_values)
        ):
            return ""
        apart = self._rows[~self._rows.agrees]
        places = [say("where_they_disagree", "biomass")] if apart.is_biomass.any() else []
        parts = list(apart.index[~apart.is_biomass].drop(TOTAL, errors="ignore"))
        if parts:
            form = "many components" if len(parts) > _MOST_NAMED else "a few components"
            places.append(say("where_they_disagree", form, components=parts, n=len(parts)))
        elif not places:
            places.append(say("where_they_disagree", "only the total"))
        form = "they disagree" if self._at_same_values else "they disagree, at unknown values"
        return say("how_models_compare", form, casal2=self.casal2, places=places)

    @property
    def how_fits_compare(self) -> str:
        if not (self.done and self._two_fits):
            return ""
        form = "the same" if B0 in self._rows.index else "the same, with no biomass"
        return self._different_fit or say(
            "how_fits_compare", form, objective=_SAME_OBJECTIVE, b0=_SAME_B0
        )

    @property
    def _different_fit(self) -> str:
        if not (self.done and self._two_fits):
            return ""
        rise = self._rows.difference[TOTAL]
        change = (self._rows.difference / self._rows.casal2).get(B0, 0)
        differences, form = [], "different"
        if abs(rise) > _SAME_OBJECTIVE:
            differences.append(say("objective", "higher" if rise > 0 else "lower", by=abs(rise)))
            if self._at_same_values and self._rows.agrees.all():
                form = "this search stopped short" if rise > 0 else "Casal2 stopped short"
        if abs(change) > _SAME_B0:
            differences.append(say("b0", "higher" if change > 0 else "lower", by=abs(change)))
        return say("how_fits_compare", form, differences=differences) if differences else ""

    @property
    def any_disagreement(self) -> str:
        """For the abstract."""
        return joined(self._different_model, self._different_fit)

    @property
    def comparison_table(self) -> Table | None:
        if not self.done:
            return None
        frame = self._rows.reset_index()
        seasons = frame[frame.quantity.str.fullmatch(r"SSB \d+")]
        # The last season is shown, and the first in which they disagree.
        shown = [*seasons.index[-1:], *seasons.index[~seasons.agrees][:1]]
        frame = frame.drop(seasons.index.difference(shown))
        digits = (
            digits_for(frame.casal2[frame.is_biomass].max()) + 1 if frame.is_biomass.any() else 0
        )
        names = {B0: "B₀ (tonnes)"} | {
            name: f"SSB in {self._given.season_label(int(name[4:]))} (tonnes)"
            for name in seasons.quantity
        }
        headers = {"casal2": "Casal2", "ours": "Here", "difference": "Difference"}
        if self._two_fits and self._at_same_values:
            headers["at_casal2"] = "Here, at Casal2’s estimates"
        for key in headers:
            frame[f"{key}_text"] = [
                number(value, digits if biomass else 3)
                for value, biomass in zip(frame[key].fillna(0), frame.is_biomass, strict=True)
            ]
        frame = frame.assign(
            is_total=frame.quantity == TOTAL,
            quantity=frame.quantity.replace(names),
        )
        columns = [
            Column(key, name, text=f"{key}_text", align="right") for key, name in headers.items()
        ]
        apart = Mark(
            "†",
            ~frame.agrees & self._at_same_values,
            say.markup("comparison_table", "they disagree"),
        )
        return Table(
            frame,
            [Column("quantity", "Quantity", mark=apart), *columns],
            totals="is_total",
            signs={"–": say("comparison_table", "dash")},
        )


def check_against_casal2(mpd: Mode, given: Keys, *, remind: Tell = to_terminal) -> Check:
    """Set the results in `casal2_output` beside ours. `remind` is told if they disagree."""
    if not (theirs := mpd.data.reference):
        return Check(None, "", False, given)
    fit, model = mpd.fit, theirs.model
    same = agreement.quantities(model, evaluate(model)) if model else None
    whole = model is None or len(model.seasons) == len(fit.model.seasons)
    two_fits = theirs.fitted and given.fit != "none" and whole and not given.reweight
    ours = agreement.quantities(fit.model, fit.evaluation) if two_fits or not same else None
    check = Check(agreement.compared(theirs.values, same, ours), theirs.version, two_fits, given)
    if check.any_disagreement:
        remind(check.any_disagreement)
    return check

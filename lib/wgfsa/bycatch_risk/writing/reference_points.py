"""The rates of fishing mortality that each species can bear."""

from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from wgfsa.bycatch_risk.method import reference_points
from wgfsa.bycatch_risk.method.reference_points import COLD_C, METHODS
from wgfsa.bycatch_risk.reading.keys import Keys
from wgfsa.bycatch_risk.reading.records import Data
from wgfsa.bycatch_risk.writing import risk_figures
from wgfsa.bycatch_risk.writing.phrases import SPECIES, SYMBOLS
from wgfsa.paper import Column, Drawing, Markup, Table
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import how_many, joined, sentences

say = Wording("wgfsa.bycatch_risk", "reference_points")


@dataclass(frozen=True)
class ReferencePoints:
    by_species: pd.DataFrame
    """species, and f_msm, f_lim and f_crash per year, each with its minimum over the methods."""
    omega_teleost: float
    omega_chondrichthyan: float
    _species: pd.DataFrame = field(repr=False)
    _omega_is_borrowed: bool = field(repr=False)

    @property
    def _derived(self) -> pd.DataFrame:
        points = self.by_species
        return points[points.f_msm.notna() & ~points.supplied]

    @property
    def without_cold_estimates(self) -> pd.DataFrame:
        """The points, less method 3, of the species for which it was used in too cold a sea."""
        cold = self._species.species[self._species.temperature_c < COLD_C]
        each = self._derived.set_index("species").filter(like="_method_")
        each = each[each.index.isin(cold) & each.f_msm_method_3.notna()]
        others = reference_points.from_methods(each.drop(columns="f_msm_method_3"))
        return others.dropna().reset_index()

    @property
    def where_they_came_from(self) -> str:
        """Which points were derived, which were adopted, and which were filled in."""
        parts = []
        if len(self._derived):
            parts.append(say("where_they_came_from", "derived"))
        if supplied := int(self.by_species.supplied.sum()):
            form = "all adopted" if supplied == len(self.by_species) else "some adopted"
            parts.append(say("where_they_came_from", form, n=supplied))
        if completed := int(self.by_species.completed.sum()):
            parts.append(say("where_they_came_from", "completed", n=completed))
        return sentences(*parts)

    @property
    def where_method_3_fails(self) -> str:
        derived = self._derived.merge(self._species[["species", "temperature_c"]])
        cold = derived[(derived.temperature_c < COLD_C) & derived.f_msm_method_3.notna()]
        frozen = int((derived.temperature_c <= 0).sum())
        if cold.empty and not frozen:
            return ""
        parts = [say("where_method_3_fails")]
        if frozen:
            parts.append(say("where_method_3_fails", "ruled out", n=frozen))
        if n := len(cold):
            lowest = int((cold.f_msm_method_3 <= cold.f_msm_min).sum())
            if n == 1 or not lowest:
                form = "used"
            elif lowest == n:
                form = "used, and the lowest for all"
            else:
                form = "used, and the lowest for some"
            parts.append(
                say("where_method_3_fails", form, n=n, cold_c=COLD_C, lowest=how_many(lowest))
            )
        return joined(*parts)

    @property
    def whose_omega(self) -> str:
        return " " + say("whose_omega") if self._omega_is_borrowed else ""

    @cached_property
    def model_figure(self) -> Drawing:
        return Drawing(risk_figures.logistic_model(), say("model_figure"), schematic=True)

    @property
    def methods_table(self) -> Table | None:
        return methods(self._derived) if len(self._derived) else None


def derive_reference_points(data: Data, given: Keys) -> ReferencePoints:
    """Reference points per year from each species' life history, unless they were supplied.

    Zhou, Fuller & Daley (2012), section 2.3.
    """
    omega = given.omega
    points = reference_points.estimate(data.species, data.reference_points, dict(omega))
    return ReferencePoints(
        points, omega.teleost, omega.chondrichthyan, data.species, not omega.model_fields_set
    )


def methods(frame: pd.DataFrame) -> Table:
    under = Markup(f"{SYMBOLS['f_msm']} by method")
    columns = [
        SPECIES,
        *(Column(f"f_msm_method_{n}", n, 3, under=under) for n in METHODS),
        Column("f_msm", "Mean", 3),
    ]
    return Table(frame, columns, signs={"–": say("dash")})

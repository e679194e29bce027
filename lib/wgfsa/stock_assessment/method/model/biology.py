"""Growth and maturity: the keys that the assessment adds to the stock's, and their curves."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.special import ndtr

from wgfsa.inputs.keys import Label, NonNegative, Positive, Settings
from wgfsa.stock import curves, settings
from wgfsa.stock_assessment.method.model.arrays import Array
from wgfsa.stock_assessment.method.model.ogives import PARTS, ZERO, Shape, ogive, parts_of

_SHORTEST_CM = 0.01
_OLDEST = 200


class Curve(Settings):
    shape: Shape
    parts: dict[Label, NonNegative] = {}
    """Its values by name, such as `edge`, or `age3`. The `height` is 1 unless it is given."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        needed = set(parts_of(self.shape, np.arange(_OLDEST + 1), self.parts)) - {None, ZERO}
        if needed != {*self.parts, "height"} or (self.shape == "by_age" and len(needed) < 2):
            names = ", ".join(filter(None, PARTS[self.shape]))
            if self.shape == "by_age":
                names += ", age1, age2 and so on"
            raise ValueError(f"the parts of a {self.shape} curve are {names}. Give those.")
        return self


class Schnute(Settings):
    """Schnute's (1981) curve, through lengths `y1` and `y2` (cm) at ages `tau1` and `tau2`."""

    y1: Positive
    y2: Positive
    tau1: NonNegative
    tau2: Positive
    a: float
    b: float

    @model_validator(mode="after")
    def _rising(self) -> Self:
        if self.tau1 >= self.tau2 or self.y1 >= self.y2:
            raise ValueError("'tau2' and 'y2' must be above 'tau1' and 'y1'. Correct one.")
        return self

    def length(self, ages: Array) -> Array:
        since, span = ages - self.tau1, self.tau2 - self.tau1
        share = np.expm1(-self.a * since) / np.expm1(-self.a * span) if self.a else since / span
        if not self.b:
            return self.y1 * (self.y2 / self.y1) ** share
        power = self.y1**self.b + (self.y2**self.b - self.y1**self.b) * share
        return power.clip(1e-300) ** (1 / self.b)


class LifeHistory(settings.Sex):
    schnute: Schnute | None = None
    """In place of von Bertalanffy's `t0`, `k` and `linf`."""
    cv_last: Annotated[float, Field(gt=0, le=1)] | None = None
    """The CV of length at the oldest age, if `cv` is only that of the youngest."""
    cv_by: Literal["length", "age"] = "length"
    """What the CV changes in proportion to."""
    maturity: Curve | None = None
    """In place of the logistic curve of `a50` and `ato95`."""
    mortality_by_age: Curve | None = None
    """Multiplies `natural_mortality`."""

    @property
    def replaced(self) -> list[str]:
        """The keys of the stock that have no effect."""
        of_growth = ["t0", "k", "linf"] if self.schnute else []
        return [*of_growth, "a50", "ato95"] if self.maturity else of_growth

    def length(self, ages: Array) -> Array:
        """Mean length in cm."""
        if self.schnute:
            return self.schnute.length(ages).clip(_SHORTEST_CM)
        return curves.length_at_age(ages, self.linf, self.k, self.t0).clip(_SHORTEST_CM)

    def spread(self, ages: Array) -> Array:
        """The CV of length, at the model's ages from youngest to oldest."""
        along = self.length(ages) if self.cv_by == "length" else ages
        return np.interp(along, along[[0, -1]], [self.cv, self.cv_last or self.cv])

    def weight(self, ages: Array) -> Array:
        """Mean weight in tonnes."""
        return curves.mean_weight(self.length(ages), self.a, self.b, self.spread(ages))

    def length_key(self, ages: Array, edges: Array, *, casal: bool) -> Array:
        """The share of each age (a row) in each length class. The tails beyond are dropped."""
        scores = (np.array(edges) / self.length(ages)[:, None] - 1) / self.spread(ages)[:, None]
        return np.diff((casal_normal if casal else ndtr)(scores))

    def mature(self, ages: Array, reach: float) -> Array:
        shape = self.maturity.shape if self.maturity else "logistic"
        given = self.maturity.parts if self.maturity else {"a50": self.a50, "ato95": self.ato95}
        known = {ZERO: 0.0, **given}
        parts = [known.get(name or "", 1.0) for name in parts_of(shape, ages, given)]
        return ogive(shape, np.array(parts), ages, reach)


class Male(settings.Male, LifeHistory):
    pass


class Female(settings.Female, LifeHistory):
    pass


class Combined(LifeHistory):
    t0: Annotated[float, Field(gt=-50, lt=1)] | None = None  # type: ignore[assignment]
    k: Positive | None = None  # type: ignore[assignment]
    linf: Positive | None = None  # type: ignore[assignment]
    a50: Positive | None = None  # type: ignore[assignment]
    ato95: Positive | None = None  # type: ignore[assignment]

    @model_validator(mode="after")
    def _complete(self) -> Self:
        needed = [key for key in settings.Sex.model_fields if key not in self.replaced]
        if missing := [key for key in needed if getattr(self, key) is None]:
            raise ValueError(f"'{missing[0]}' is missing. Add it.")
        return self


class Biology(settings.Biology):
    male: Male = Male()
    female: Female = Female()
    combined: Combined | None = None
    """In place of `male` and `female`, for a stock with the sexes pooled. Give every key."""

    @property
    def sexes(self) -> dict[str, LifeHistory]:  # type: ignore[override]
        if self.combined:
            return {"combined": self.combined}
        return {"male": self.male, "female": self.female}


def casal_normal(z: Array) -> Array:
    """CASAL's polynomial approximation to the normal distribution function."""
    tail = 0.5 * np.polyval([0.019527, 0.000344, 0.115194, 0.196854, 1], np.abs(z)) ** -4.0
    return np.where(z < 0, tail, 1 - tail)

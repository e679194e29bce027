"""Curves of age, for selectivity, maturity and natural mortality. In NumPy or JAX."""

import re
from collections.abc import Collection
from typing import Any, Literal

import numpy as np

from wgfsa.stock_assessment.method.model.arrays import Array

Shape = Literal[
    "domed", "logistic", "flat", "plateau", "knife_edge", "double_exponential", "by_age"
]
PARTS: dict[str, tuple[str | None, ...]] = {
    "flat": (None, None, None, "height"),
    "logistic": ("a50", "ato95", None, "height"),
    "domed": ("mode", "left", "right", "height"),
    "plateau": ("mode", "left", "right", "height", "top"),
    "knife_edge": ("edge", None, None, "height"),
    "double_exponential": ("x0", None, None, "height", "x1", "x2", "y0", "y1", "y2"),
    "by_age": (None, None, None, "height"),
}
"""Each starts with a position, two widths and a height. `by_age` goes on with one for each age."""
LOGISTIC_CUT = 5.0
"""The widths beyond which Casal2 sets a logistic curve to 0 or 1."""
ZERO = "0"
"""The part of `by_age` below the first age that has a value."""
_NARROWEST = 1e-9


def parts_of(shape: str, ages: Array, given: Collection[str]) -> list[str | None]:
    """An age of `by_age` that is not in `given`, as `age3`, has the value of the age before."""
    if shape != "by_age":
        return list(PARTS[shape])
    known = sorted(int(name[3:]) for name in given if re.fullmatch(r"age(0|[1-9]\d{0,2})", name))
    latest = [max((age for age in known if age <= model_age), default=None) for model_age in ages]
    return [*PARTS[shape], *(ZERO if age is None else f"age{age}" for age in latest)]


def ogive(shape: str, parts: Array, ages: Array, reach: Array, xp: Any = np) -> Array:
    """The curve at `ages`, from parts along the last axis in the order of `PARTS`."""
    position, left, right, height = (parts[..., at, None] for at in range(4))
    offset, left, right = ages - position, *(xp.maximum(w, _NARROWEST) for w in (left, right))
    if shape == "logistic":
        widths = offset / left
        smooth = xp.exp(-xp.logaddexp(0, -np.log(19) * widths))
        return height * xp.where(xp.abs(widths) > reach, widths > 0, smooth)
    if shape in ("domed", "plateau"):
        beyond = xp.maximum(offset - parts[..., 4, None], 0) if shape == "plateau" else offset
        return height * xp.exp2(-(xp.where(offset < 0, offset / left, beyond / right) ** 2))
    if shape == "double_exponential":
        x1, x2, y0, y1, y2 = (parts[..., at, None] for at in range(4, 9))
        span = xp.where(offset <= 0, x1, x2) - position
        power = offset / xp.where(span == 0, 1, span)
        curve = height * y0 * (xp.where(offset <= 0, y1, y2) / y0) ** power
        return xp.where(ages > x2, y2, curve)
    if shape == "by_age":
        return height * parts[..., 4 : 4 + len(ages)]
    return height * (offset >= 0 if shape == "knife_edge" else xp.ones_like(offset))

"""Which length-weight curves turn a catch in tonnes into fish."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from wgfsa.stock.settings import Biology
from wgfsa.stock_annex.method.fits import Fit
from wgfsa.stock_annex.method.length_frequencies import WeightCurve


@dataclass(frozen=True)
class Weights:
    curves: dict[str, WeightCurve] = field(default_factory=dict)
    """By sex. A fish of any other sex takes their mean. With none, no catch can be raised."""
    estimated: tuple[str, ...] = ()
    """The sexes whose curve is this annex's own estimate."""
    are_toothfish: bool = False
    """Whether the curves are Ross Sea toothfish's, which this stock has not adopted."""


def weights(
    adopted: Mapping[str, WeightCurve], fits: Mapping[str, Fit], is_toothfish: bool
) -> Weights:
    """The adopted curves, or else the estimates, or else for a toothfish those of the Ross Sea.

    `adopted` has every sex of the stock, with NaN for a value that was not adopted.
    """
    complete = {sex: curve for sex, curve in adopted.items() if math.isfinite(curve.a + curve.b)}
    fitted = {
        sex: WeightCurve(fit["a"], fit["b"])
        for sex, fit in fits.items()
        if len(complete) < len(adopted) and sex not in complete and not fit.problem
    }
    if complete or fitted:
        return Weights(complete | fitted, tuple(fitted))
    if is_toothfish:
        published = Biology().sexes.items()
        return Weights({name: WeightCurve(sex.a, sex.b) for name, sex in published}, (), True)
    return Weights()

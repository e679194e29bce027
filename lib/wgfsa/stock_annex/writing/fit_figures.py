"""Each fit with its data and the adopted curve above, and its residuals below."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator
from scipy.special import rel_entr

from wgfsa.paper import COLOURS, new_figure
from wgfsa.paper.figure import legend_below, thousands
from wgfsa.stock import curves
from wgfsa.stock.curves import Floats
from wgfsa.stock_annex.method import maturity, tag_loss
from wgfsa.stock_annex.method.fits import Fit, fish_in
from wgfsa.stock_annex.method.mortality import CatchCurve
from wgfsa.stock_annex.reading import adopted
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.writing.phrases import SEX_NAMES

_LABELS = {"age": "Age (years)", "length_cm": "Length (cm)"}
_MOST_AS_VECTORS = 1000
_GROUPS = 25


def _columns(fits: Mapping[str, Any], x: str, y: str, residual: str) -> tuple[Figure, Any]:
    figure, grid = new_figure(
        2,
        len(fits),
        height_mm=92,
        width_mm=160 if len(fits) > 1 else 115,
        sharex=True,
        sharey="row",
        height_ratios=(2, 1),
        squeeze=False,
    )
    for sex, (top, bottom) in zip(fits, grid.T, strict=True):
        top.set_title("" if sex == "combined" else SEX_NAMES[sex])
        bottom.axhline(0, color="black", lw=0.6, zorder=3)
        bottom.set_xlabel(x)
    grid[0, 0].set_ylabel(y)
    grid[1, 0].set_ylabel(residual)
    return figure, grid.T


def _cloud(axes: Any, x: Any, y: Any, fish: pd.Series | None = None, **style: Any) -> None:
    """Points. Many are drawn as pixels, and only one of those that would fall on the same spot.

    Where `fish` differ, a point's area grows with them.
    """
    x, y = np.asarray(x, float), np.asarray(y, float)
    many = len(x) > _MOST_AS_VECTORS
    if fish is not None and fish.nunique() > 1:
        axes.scatter(x, y, 3 + 40 * fish / fish.max(), color="0.6", lw=0, rasterized=many)
        return
    if many:
        drawn = (axes.xaxis.get_transform().transform(x), axes.yaxis.get_transform().transform(y))
        across, up = (((v - v.min()) / (np.ptp(v) or 1) * 400).astype(int) for v in drawn)
        kept = np.unique(across * 401 + up, return_index=True)[1]
        x, y = x[kept], y[kept]
    style = {"marker": "o", "color": "0.6", "ms": 1.4 if many else 2.5, "mew": 0} | style
    axes.plot(x, y, linestyle="none", rasterized=many, **style)


def _residuals(axes: Any, x: pd.Series, residual: pd.Series, fish: pd.Series) -> None:
    """With the means of groups of equal size, which show a trend that a cloud would hide."""
    _cloud(axes, x, residual, fish)
    if len(x) >= 10 * _GROUPS:
        groups = pd.qcut(x, _GROUPS, labels=False, duplicates="drop")
        means = (
            (v * fish).groupby(groups).sum() / fish.groupby(groups).sum() for v in (x, residual)
        )
        axes.plot(*means, color=COLOURS[0], lw=1, zorder=4)


def _curves(
    axes: Any,
    x: np.ndarray,
    curve: Callable[..., Floats],
    names: tuple[str, ...],
    fit: Fit,
    given: Keys,
    sex: str,
) -> None:
    if not fit.problem:
        axes.plot(x, curve(x, *(fit[name] for name in names)), color=COLOURS[0], label="Fitted")
    values = [adopted.value(given, sex, name) for name in names]
    if np.isfinite(values).all():
        axes.plot(x, curve(x, *values), "--", color=COLOURS[1], label="Adopted")


def weight(fish: pd.DataFrame, far: pd.Series, fits: Mapping[str, Fit], given: Keys) -> Figure:
    def kg(length: Any, a: float, b: float) -> Floats:
        return 1000 * curves.weight_at_length(length, a, b)

    figure, columns = _columns(fits, "Length (cm)", "Weight (kg)", "Residual (ln)")
    for (sex, fit), (top, bottom) in zip(fits.items(), columns, strict=True):
        kept, outliers = fish[(fish.sex == sex) & ~far], fish[(fish.sex == sex) & far]
        top.set(xscale="log", yscale="log")
        _cloud(top, kept.length_cm, kept.weight_kg, fish_in(kept))
        if len(outliers):
            style = {"marker": "x", "color": "black", "ms": 3, "mew": 0.5, "label": "Outlier"}
            _cloud(top, outliers.length_cm, outliers.weight_kg, **style)
        lengths = np.geomspace(kept.length_cm.min(), kept.length_cm.max(), 20)
        _curves(top, lengths, kg, ("a", "b"), fit, given, sex)
        if not fit.problem:
            ratio = kept.weight_kg / kg(kept.length_cm, fit["a"], fit["b"])
            _residuals(bottom, kept.length_cm, np.log(ratio), fish_in(kept))
    for axis, column in ((top.xaxis, fish.length_cm), (top.yaxis, fish.weight_kg)):
        decades = np.ptp(np.log10(column))
        steps = (1,) if decades > 2.5 else (1, 2, 5) if decades > 0.9 else (1, 1.5, 2, 3, 4, 5, 7)
        axis.set_major_locator(LogLocator(subs=steps))
        thousands(axis)
        axis.set_minor_formatter("")
    legend_below(figure)
    return figure


def growth(fish: pd.DataFrame, fits: Mapping[str, Fit], given: Keys) -> Figure:
    figure, columns = _columns(fits, "Age (years)", "Length (cm)", "Residual (SDs)")
    names = ("linf", "k", "t0")
    for (sex, fit), (top, bottom) in zip(fits.items(), columns, strict=True):
        aged = fish[fish.sex == sex]
        _cloud(top, aged.age, aged.length_cm, fish_in(aged))
        ages = np.linspace(aged.age.min(), aged.age.max(), 100)
        _curves(top, ages, curves.length_at_age, names, fit, given, sex)
        if not fit.problem:
            mean = curves.length_at_age(aged.age, *(fit[name] for name in names))
            sd = fit["cv"] * mean if "cv" in fit.estimates else fit["sd"]
            _residuals(
                bottom, aged.age, (aged.length_cm - mean) / np.maximum(sd, 1e-6), fish_in(aged)
            )
    top.set(xlim=(0, None), ylim=(0, None))
    legend_below(figure)
    return figure


def _shares(
    panels: Any, x: pd.Series, yes: pd.Series, fish: Any, expected: Floats | None, width: float
) -> None:
    """Proportions in groups of `x`, with the deviance residual of each group."""
    p = np.nan if expected is None else expected
    rows = {"n": fish, "x": x * fish, "yes": yes * fish, "fitted": p * fish}
    sums = pd.DataFrame(rows).astype(float).groupby(np.floor(x / width + 0.5)).sum()
    middles, size = sums.x / sums.n, 4 + 30 * sums.n / sums.n.max()
    panels[0].scatter(middles, sums.yes / sums.n, size, color="0.55", lw=0)
    if expected is not None:
        seen, fitted = sums.yes / sums.n, (sums.fitted / sums.n).clip(1e-12, 1 - 1e-12)
        deviance = 2 * sums.n * (rel_entr(seen, fitted) + rel_entr(1 - seen, 1 - fitted))
        residual = np.sign(seen - fitted) * np.sqrt(deviance.clip(lower=0))
        panels[1].scatter(middles, residual, size, color="0.55", lw=0)


def ogive(fish: pd.DataFrame, measure: str, fits: Mapping[str, Fit], given: Keys) -> Figure:
    figure, columns = _columns(fits, _LABELS[measure], "Proportion mature", "Residual (SDs)")
    names, known = maturity.NAMES[measure], fish[fish[measure].notna()]
    width = 1 if measure == "age" else np.ptp(known[measure]) / _GROUPS or 1
    for (sex, fit), panels in zip(fits.items(), columns, strict=True):
        staged = known[known.sex == sex]
        x = staged[measure]
        expected = None if fit.problem else curves.logistic(x, *(fit[name] for name in names))
        _shares(panels, x, staged.mature, fish_in(staged), expected, width)
        _curves(
            panels[0], np.linspace(x.min(), x.max(), 200), curves.logistic, names, fit, given, sex
        )
    legend_below(figure)
    return figure


def tags_kept(doubles: pd.DataFrame, fit: Fit, given: Keys) -> Figure:
    figure, (panels,) = _columns(
        {"combined": fit}, "Years at liberty", "Proportion with both tags", "Residual (SDs)"
    )
    expected = tag_loss.both_kept(doubles.years, *(fit[name] for name in tag_loss.NAMES))
    _shares(panels, doubles.years, doubles.both, doubles.fish, expected, 1)
    years = np.linspace(0, doubles.years.max(), 100)
    _curves(panels[0], years, tag_loss.both_kept, tag_loss.NAMES, fit, given, "combined")
    panels[0].set_ylim(-0.03, 1.03)
    legend_below(figure)
    return figure


def catch_curves(by_sex: Mapping[str, CatchCurve], given: Keys) -> Figure:
    figure, columns = _columns(by_sex, "Age (years)", "Proportion of fish", "Residual (ln)")
    for (sex, curve), (top, bottom) in zip(by_sex.items(), columns, strict=True):
        ages = np.flatnonzero(curve.shares)
        shares, used = curve.shares[ages], ages >= curve.first_age
        top.set_yscale("log")
        _cloud(top, ages[~used], shares[~used], mfc="white", mew=0.6, ms=3, label="Not fitted")
        _cloud(top, ages[used], shares[used], ms=3.5)

        def decline(x: Any, z: float, drawn: CatchCurve = curve) -> Floats:
            start = -np.expm1(-z) * drawn.shares[drawn.first_age :].sum()
            return start * np.exp(-z * (x - drawn.first_age))

        if not curve.fit.problem:
            _curves(top, ages[used], decline, ("m_chapman_robson",), curve.fit, given, sex)
            fitted = decline(ages[used], curve.fit["m_chapman_robson"])
            _cloud(bottom, ages[used], np.log(shares[used] / fitted), ms=3.5)
    thousands(top.yaxis)
    top.yaxis.set_minor_formatter("")
    legend_below(figure)
    return figure

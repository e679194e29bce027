"""Smooth, rising maps under which a parameter with a plateau is about standard normal.

The right-hand width of a domed selectivity often has a peak, and then a plateau as far as its
bound, where the curve is flat-topped and the data can no longer tell widths apart. A sampler tuned
to the peak seldom crosses to the plateau and back. These maps close the gap. Year classes
have maps of another kind. All the Jacobians are exact, so a poor map costs speed and never changes
the posterior.

As in `coordinates.py`, a map takes a normal score z to u, and energy is the negative log density.
"""

from typing import NamedTuple

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.interpolate import Akima1DInterpolator, CubicHermiteSpline
from scipy.special import ndtri

from wgfsa.stock_assessment.method.fitting.newton import Function
from wgfsa.stock_assessment.method.model.arrays import Array

_KNOTS = 80
_FAR = 1e6
_REACH = 4.5
"""Standard deviations, beyond which a map is straight."""
_HIGHEST = 16
"""A profile is followed until it has risen this far. No plateau beyond could matter."""
_VISITED = 10
_LEVEL = 0.2
"""Of the steepest slope so far."""
_MOST_POINTS = 40
_FROM_DATA = 0.8
"""The share of a year class's curvature that is taken to grow with it, as that of a count does."""


class Maps(NamedTuple):
    """A cubic spline for each coordinate."""

    knots: Array  # coordinate, piece + 1
    coefficients: Array
    """By power, highest first, then coordinate and piece."""

    def at(self, normal: Array) -> tuple[Array, Array, Array]:
        """The mapped point and its first two derivatives. It serves NumPy and JAX alike."""
        starts, column = self.knots[:, :-1], normal[:, None]
        piece = (column >= starts) & (column < self.knots[:, 1:])
        a, b, c, d = (self.coefficients * piece).sum(-1)
        x = normal - (starts * piece).sum(-1)
        return ((a * x + b) * x + c) * x + d, (3 * a * x + 2 * b) * x + c, 6 * a * x + 2 * b


def normalising(
    energy: Function, mode: Array, covariance: Array, suspect: Array, skewed: Array, rates: Array
) -> Maps:
    """Maps from the profile of `energy`, where `skewed`, or `suspect` and with a plateau.

    `rates` has the slope of each year class's logarithm against its coordinate, and 0 for others.
    The other maps are straight, since a curve would bend the ridges between parameters.
    """
    precision, errors = np.linalg.inv(covariance), np.sqrt(np.diag(covariance))
    splines = []
    for at, error in enumerate(errors):
        normal = np.linspace(-_REACH, _REACH, _KNOTS)
        points, slopes = mode[at] + error * normal, np.full(_KNOTS, error)
        if rates[at]:
            points, slopes = _towards_a_root(normal, mode[at], error, rates[at])
        elif suspect[at] or skewed[at]:
            step = min(error, 0.5)
            sides = [_profile(energy, mode, precision, at, way * step) for way in (-1, 1)]
            if all(sides) and (skewed[at] or any(map(_has_plateau, sides))):
                profile = sorted({mode[at]: 0.0, **sides[0], **sides[1]}.items())
                normal, points, slopes = _quantiles(*np.array(profile).T)
        splines.append(_spline(normal, points, slopes))
    return _maps(splines)


def straight(coordinates: int) -> Maps:
    normal = np.linspace(-_REACH, _REACH, _KNOTS)
    return _maps([_spline(normal, normal, np.ones(_KNOTS))] * coordinates)


def _maps(splines: list[tuple[Array, Array]]) -> Maps:
    knots, coefficients = zip(*splines, strict=True)
    return Maps(np.array(knots), np.stack(coefficients, 1))


def _towards_a_root(normal: Array, mode: float, error: float, rate: float) -> tuple[Array, Array]:
    """Points and slopes that take a year class from its logarithm most of the way to its root.

    Ages tell the sum of neighbouring year classes better than each, and on the scale of logarithms
    that ridge is sharply curved. At a distance d from the mode, the year class is about
    exp(rate × d) times as large, and the curvature is taken to be
    (1 − c + c exp(rate × d)) / error², where c is `_FROM_DATA`. Its square root is dz/du, whose
    integral is the normal score.
    """
    fine = error * np.linspace(-3 * _REACH, _REACH, 2000)
    stretch = np.sqrt(1 - _FROM_DATA + _FROM_DATA * np.exp(rate * fine)) / error
    scores = cumulative_trapezoid(stretch, fine, initial=0)
    scores -= np.interp(0, fine, scores)
    return mode + np.interp(normal, scores, fine), 1 / np.interp(normal, scores, stretch)


def _has_plateau(profile: dict[float, float]) -> bool:
    """Whether one side of a profile levels off while it is still low enough to be visited."""
    points, energies = np.array(list(profile.items())).reshape(-1, 2).T
    slopes = np.diff(energies) / np.abs(np.diff(points))
    level = slopes < _LEVEL * np.maximum.accumulate(slopes)
    return bool((level & (energies[1:] < _VISITED)).any())


def _profile(
    energy: Function, mode: Array, precision: Array, at: int, step: float
) -> dict[float, float]:
    """The least energy, above the mode's, as one coordinate moves away from the mode.

    The other coordinates first follow their regression on it, and then the line of the last step.
    A step that changes the energy by 8 or more is tried again at a third of its length.
    """
    others = np.arange(len(mode)) != at
    conditional = np.zeros_like(precision)
    conditional[np.ix_(others, others)] = np.linalg.inv(precision[np.ix_(others, others)])
    heading = np.where(others, -conditional @ precision[at], 1)
    point, lowest, last, profile = mode, energy(mode)[0], 0.0, {}
    for _ in range(_MOST_POINTS):
        value, moved = _settled(energy, point + step * heading, conditional)
        change = abs(value - lowest - last)
        if not change < 8:
            step, heading = step / 3, np.where(others, 0, 1)
            continue
        point, heading, last = moved, (moved - point) / step, value - lowest
        profile[point[at]] = last
        if last > _HIGHEST:
            break
        step = np.sign(step) * min(abs(step) * (1.4 if change < 1.5 else 1), 0.5 + last / 10)
    return profile


def _settled(energy: Function, point: Array, conditional: Array) -> tuple[float, Array]:
    """A few Newton steps in the other coordinates, with the curvature of the mode."""
    (value, gradient), length = energy(point), 1.0
    for _ in range(6):
        step = -length * conditional @ gradient
        if -gradient @ step < 0.02:
            break
        trial = energy(point + step)
        if trial[0] < value:
            point, (value, gradient) = point + step, trial
        else:
            length /= 3
    return value, point


def _quantiles(points: Array, energies: Array) -> tuple[Array, Array, Array]:
    """Knots, as normal scores and as points, and the slope of the map at each.

    The profile is taken as a density, f ∝ exp(−energy), with the distribution function F. The map
    is then u = F⁻¹(Φ(z)), and its slope φ(z) / f(u).
    """
    places = np.arange(len(points))
    fine = np.interp(np.linspace(0, places[-1], 4000), places, points)
    density = np.exp(-Akima1DInterpolator(points, energies, method="makima")(fine) + energies.min())
    mass = cumulative_trapezoid(density, fine, initial=0)
    normal = ndtri(mass / mass[-1])
    inside = np.flatnonzero(np.abs(normal) < _REACH)
    kept = inside[np.linspace(0, len(inside) - 1, _KNOTS).astype(int)]
    height = np.exp(-(normal[kept] ** 2) / 2) / np.sqrt(2 * np.pi)
    return normal[kept], fine[kept], height * mass[-1] / density[kept]


def _spline(normal: Array, points: Array, slopes: Array) -> tuple[Array, Array]:
    """The knots and coefficients of one map, which goes on straight beyond both ends."""
    # A cubic rises throughout if its end slopes are under three times its mean slope.
    secants = np.diff(points) / np.diff(normal)
    slopes = np.minimum(slopes, 2.9 * np.minimum(np.r_[np.inf, secants], np.r_[secants, np.inf]))
    first = [0, 0, slopes[0], points[0] + slopes[0] * (-_FAR - normal[0])]
    last = [0, 0, slopes[-1], points[-1]]
    pieces = CubicHermiteSpline(normal, points, slopes).c
    return np.r_[-_FAR, normal, _FAR], np.column_stack([first, pieces, last])

"""Whether results agree as well as they can, when other software has computed them.

Another version or processor rounds differently. The optimiser then stops a little elsewhere, and a
Markov chain soon takes another path altogether.
"""

import math
import statistics
from collections.abc import Mapping
from typing import Any, NamedTuple

Records = list[dict[str, Any]]

OPTIMISER_TOLERANCE = 1e-3
"""A fit has converged within 0.014 standard errors of its mode: 0.1% of a value whose CV is 7%."""
ERRORS = 4
"""Of 60 sound estimates, one lies this many standard errors out in under 0.4% of reports."""


class Agreement(NamedTuple):
    faults: list[str]
    drawn: int
    """How many tracked estimates came from other draws, and were judged by Monte Carlo error."""
    unjudged: list[str]
    """The results that also differ under those draws, but state no Monte Carlo error."""


def agreement(
    old: Mapping[str, Records], new: Mapping[str, Records], tolerance: float
) -> Agreement:
    """`tolerance` is the relative difference within which the draws are taken to be the same."""
    within = max(tolerance, OPTIMISER_TOLERANCE)
    now = {(row["quantity"], row["season"]): row for row in new.get("tracked", [])}
    faults, drawn, unjudged = [], 0, []
    for row in old.get("tracked", []):
        other = now.get((row["quantity"], row["season"]), {"value": None, "noise": 0})
        then, value = row["value"], other["value"]
        noise = math.hypot(row["noise"], other["noise"])
        drawn += bool(noise) and not _close(then, value, tolerance, 0)
        if not _close(then, value, within, ERRORS * noise):
            name = f"{row['quantity']} in {row['season']}" if row["season"] else row["quantity"]
            error = f", with a Monte Carlo error of {noise:.2g} in the difference" if noise else ""
            faults.append(f"{name} was {_shown(then)}, and is now {_shown(value)}{error}")
    for name, records in old.items():
        others = new.get(name, [])
        if len(records) != len(others):
            faults.append(f"{name}: {len(records)} records, now {len(others)}")
        elif name != "tracked" and (columns := _differing(records, others, within)):
            if drawn:
                unjudged.append(name)
            else:
                faults.append(f"{name}: {', '.join(columns)} moved by more than {within:g}")
    return Agreement(faults, drawn, unjudged)


def _differing(old: Records, new: Records, within: float) -> list[str]:
    """The columns that differ. A value near zero is judged by the usual size of its column's."""
    differences = []
    for column in old[0] if old else ():
        pairs = [(a.get(column), b.get(column)) for a, b in zip(old, new, strict=True)]
        sizes = [abs(then) for then, _ in pairs if isinstance(then, float)]
        margin = within * max(statistics.median(sizes or [0]), within)
        if not all(_close(then, now, within, margin) for then, now in pairs):
            differences.append(column)
    return differences


def _close(old: Any, new: Any, relative: float, margin: float) -> bool:
    if isinstance(old, int | float) and isinstance(new, int | float):
        return math.isclose(old, new, rel_tol=relative, abs_tol=margin)
    return old == new


def _shown(value: float | None) -> str:
    return "missing" if value is None else f"{value:.6g}"

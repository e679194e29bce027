"""How every section names periods, species and factors, and their values."""

from collections.abc import Callable, Iterable, Sequence

import pandas as pd

from wgfsa.catchability.method.factors import factor_name
from wgfsa.catchability.reading.names import when
from wgfsa.catchability.reading.records import Data
from wgfsa.paper.numbers import number, percent
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import listing

say = Wording("wgfsa.catchability", "phrases")

MOST_NAMED = 8
_STYLES: dict[str, Callable[[float], str]] = {
    "": number,
    "%": lambda value: percent(value / 100),
    "share": percent,
    "small share": lambda value: percent(value, 1),
    "hours": lambda value: say("hours", hours=value),
}


def periods(labels: Iterable[str]) -> str:
    return listing(map(when, labels))


def spread(values: pd.Series, digits: int = 0) -> str:
    """`65–107`, or one number where the least and the greatest print alike."""
    return "–".join(dict.fromkeys(number(end, digits) for end in (values.min(), values.max())))


def whose(species: Iterable[str]) -> str:
    names = list(species)
    if len(names) > MOST_NAMED:
        return say("whose", "too many to name", species=len(names))
    return listing(names)


def factors(keys: Iterable[str]) -> str:
    return listing(factor_name(key) for key in dict.fromkeys(keys))


def clauses(parts: Sequence[str]) -> str:
    """As a list, but with a comma before the last, since each may hold a list of its own."""
    *earlier, last = parts
    return say("clauses", earlier=", ".join(earlier), last=last) if earlier else last


def in_period(value: str, period: str) -> str:
    return say("in_period", value=value, period=when(period))


def by_period(frame: pd.DataFrame, column: str, unit: str, data: Data) -> str:
    """`10% in the 1950s and 90% in the 1990s`."""
    style = _STYLES[unit]
    values = frame.set_index("period")[column]
    return listing(in_period(style(values[p]), p) for p in data.periods if p in values.index)

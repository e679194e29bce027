"""The adopted values, and where each comes from."""

import math
from typing import Any, NamedTuple

import pandas as pd

from wgfsa.stock.settings import StockSettings
from wgfsa.stock_annex.reading.keys import Keys, Topic


class Origin(NamedTuple):
    group: str
    keys: tuple[str, ...]
    source: str
    """A form of `sources.origin` in the paper's wording."""


# The sources that Grüss, Dunn & Parker (2021) give for their Table 1.
ORIGINS: dict[Topic, Origin] = {
    "natural_mortality": Origin("sexes", ("natural_mortality",), "natural mortality"),
    "growth": Origin("sexes", ("t0", "k", "linf", "cv"), "growth and weight"),
    "length_weight": Origin("sexes", ("a", "b"), "growth and weight"),
    "maturity": Origin("sexes", ("a50", "ato95"), "maturity"),
    "steepness": Origin("biology", ("steepness",), "recruitment"),
    "sigma_r": Origin("biology", ("sigma_r",), "recruitment"),
    "ageing_cv": Origin("biology", ("ageing_cv",), "the 2021 annex"),
    "initial_mortality": Origin("tagging", ("initial_mortality",), "tag mortality"),
    "tag_loss": Origin("tagging", ("initial_loss", "loss_rate"), "tag loss"),
    "detection": Origin("tagging", ("detection",), "the 2021 annex"),
    "growth_retardation": Origin("tagging", ("growth_retardation",), "the 2021 annex"),
}
TAGGING = [topic for topic, origin in ORIGINS.items() if origin.group == "tagging"]


def _entries(stock: StockSettings, topic: Topic) -> dict[tuple[str, str], float]:
    """Each value by sex and key. One that holds for the whole stock has the sex `combined`."""
    group, keys, _ = ORIGINS[topic]
    holders = stock.biology.sexes if group == "sexes" else {"combined": getattr(stock, group)}
    return {(sex, key): getattr(holder, key) for sex, holder in holders.items() for key in keys}


def dotted(topic: Topic, sex: str, key: str) -> str:
    """A value's place in the parameter file."""
    group = ORIGINS[topic].group
    return f"biology.{sex}.{key}" if group == "sexes" else f"{group}.{key}"


def values(given: Keys, topic: Topic) -> dict[tuple[str, str], float]:
    """The adopted values by sex and key. Another stock does not adopt toothfish's by default."""
    left = given.toothfish_defaults
    return {at: v for at, v in _entries(given, topic).items() if dotted(topic, *at) not in left}


def lacking(given: Keys, topic: Topic) -> list[tuple[str, str]]:
    """The sex and key of each value that has not been adopted."""
    taken = values(given, topic)
    return [at for at in _entries(given, topic) if at not in taken]


def unchanged(given: Keys, topic: Topic) -> list[tuple[str, str]]:
    """The sex and key of each value that is still that of the 2021 annex."""
    published = _entries(StockSettings(), topic)
    return [at for at, v in _entries(given, topic).items() if published.get(at) == v]


def is_published(given: Keys, topic: Topic) -> bool:
    """Whether the values are still those of the 2021 annex, with no other source named."""
    return topic not in given.sources and _entries(given, topic) == _entries(StockSettings(), topic)


def differ(given: Keys, theirs: dict[str, Any]) -> bool:
    """Whether another file's `biology` and `tagging`, or their defaults, depart from ours."""

    def is_same(topic: Topic, at: tuple[str, str], ours: float) -> bool:
        held: Any = theirs
        for step in dotted(topic, *at).split("."):
            held = held.get(step) if isinstance(held, dict) else None
        usual = _entries(StockSettings(), topic).get(at)
        number = pd.to_numeric(str(usual if held is None else held), errors="coerce")
        return math.isclose(number, ours)

    return not all(is_same(t, at, v) for t in ORIGINS for at, v in values(given, t).items())


def borrowed(given: Keys) -> list[Topic]:
    """The life history in which some value is only the default for Ross Sea toothfish."""
    return [t for t, origin in ORIGINS.items() if origin.group == "sexes" and lacking(given, t)]


def value(given: Keys, sex: str, parameter: str) -> float:
    """The adopted counterpart of an estimate, or NaN if there is none."""
    key = "natural_mortality" if parameter.startswith("m_") else parameter
    taken = next((values(given, t) for t, origin in ORIGINS.items() if key in origin.keys), {})
    return taken.get((sex, key), float("nan"))


def as_frame(given: Keys) -> pd.DataFrame:
    """Every value of Table 1, which is empty where none has been adopted."""
    rows = [(*at, value(given, *at)) for topic in ORIGINS for at in _entries(given, topic)]
    return pd.DataFrame(rows, columns=["sex", "parameter", "value"])

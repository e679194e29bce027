"""Where the first release's modules of `wgfsa.catchability` now are."""

from types import SimpleNamespace

from wgfsa.catchability.method.combine import Changes
from wgfsa.catchability.method.factors import factor_name
from wgfsa.catchability.reading.names import when
from wgfsa.catchability.reading.records import Data
from wgfsa.catchability.writing import estimate, phrases, products
from wgfsa.paper.words import listing


def effect(changes: Changes, factor: str) -> str:
    several = changes.table.period.nunique() > 1
    by = f"By {when(changes.table.period.iloc[-1])}, the" if several else "The"
    return f"{by} change in {factor_name(factor)} {estimate.effect(changes, factor)}."


def stand_ins(data: Data) -> str:
    return listing(f"{name} that of {row}" for name, row in data.trial_of.items() if name != row)


def held_fixed(changes: Changes, why: str) -> str:
    return phrases.factors(changes.estimated.factor[changes.estimated.no_interval == why])


def implausible(changes: Changes) -> str:
    return listing(products.implausible(changes))


def lapsed(changes: Changes) -> str:
    return phrases.factors(products.lapsing(changes))


_METHOD = (
    "abundance", "branchlines", "combine", "comparison", "depth", "electronics", "factors",
    "levels", "losses", "saturation", "size", "soak", "timing",
)  # fmt: skip
_SENTENCES = ("phrases", "products", "abundance", "gear", "published", "record")

MODULES: dict[str, list[object]] = {
    **{name: [f"method.{name}"] for name in _METHOD},
    **{name: [f"reading.{name}"] for name in ("names", "records", "spelling")},
    "columns": ["reading.columns", "reading.table_checks"],
    "parameters": ["reading.parameters", "reading.keys"],
    "factor_tables": ["writing.factor_tables", "writing.electronics_tables"],
    "figures": ["writing.figures"],
    "findings": [
        SimpleNamespace(
            when=when,
            effect=effect,
            stand_ins=stand_ins,
            held_fixed=held_fixed,
            implausible=implausible,
            lapsed=lapsed,
        ),
        *(f"writing.{name}" for name in _SENTENCES),
    ],
    "tables": ["writing.result_tables"],
}

"""Where the first release's modules of `wgfsa.bycatch_risk` now are."""

from types import SimpleNamespace

import pandas as pd

from wgfsa.bycatch_risk.reading.doubts import of_risk
from wgfsa.bycatch_risk.writing import risk_tables, verdicts
from wgfsa.bycatch_risk.writing.chapters import Chapter
from wgfsa.paper import Markup, Table
from wgfsa.paper.words import count, listing, sentences


def doubts(risk: pd.DataFrame) -> list[str]:
    return [doubt.statement for doubt in of_risk(risk)]


def species_count(n: int) -> str:
    return count(n, "species", "species")


def verdict(chapter: Chapter, brief: bool = False, opening: str = "Risk is") -> Markup:
    if chapter.overfished.empty:
        return verdicts.qualifications(chapter)
    levels = Markup("{} {}.").format(opening, verdicts.levels(chapter, brief))
    return sentences(levels, verdicts.qualifications(chapter))


def overrides(said: pd.DataFrame) -> Table:
    return risk_tables.overrides(said)


def scope(chapter: Chapter) -> str:
    """How many species a chapter assesses, and how many it cannot."""
    assessed, lacking = chapter.assessed, chapter.lacking
    if assessed.empty:
        return "No species could be assessed."
    groups = assessed.group.value_counts().sort_index()
    parts = listing(count(n, str(group)) for group, n in groups.items())
    text = f"The assessment covers {species_count(len(assessed))}"
    text += f" ({parts})" if len(groups) > 1 and groups.sum() == len(assessed) else ""
    return text + (f"; {count(lacking, 'other')} could not be assessed." if lacking else ".")


_METHOD = (
    "categories", "footprints", "gears", "management", "mortality", "overlap", "plane",
    "published", "reference_points", "scores",
)  # fmt: skip
_READING = ("columns", "earlier", "logbooks", "matching", "records")

MODULES: dict[str, list[object]] = {
    **{name: [f"method.{name}"] for name in _METHOD},
    **{name: [f"reading.{name}"] for name in _READING},
    **{name: [f"writing.{name}"] for name in ("chapters", "labelling")},
    "names": ["reading.register"],
    "parameters": ["reading.parameters", "reading.keys"],
    "figures": ["writing.risk_figures", "writing.effort_figures"],
    "findings": [
        SimpleNamespace(doubts=doubts, scope=scope, species_count=species_count, verdict=verdict),
        "writing.phrases", "writing.verdicts", "writing.overlap", "writing.management",
        "writing.record", "writing.management_tables", "writing.comparison",
    ],
    "tables": [
        SimpleNamespace(overrides=overrides),
        "writing.risk_tables", "writing.management_tables", "writing.comparison",
        "writing.fishing", "writing.mortality", "writing.reference_points",
    ],
}  # fmt: skip

"""What a report keeps beside its text: results, and the numbers that others cite."""

import math

import pandas as pd

from wgfsa.bycatch_risk.method import categories, management
from wgfsa.bycatch_risk.method.management import level_of
from wgfsa.bycatch_risk.writing import chapters
from wgfsa.bycatch_risk.writing.chapters import Chapter
from wgfsa.bycatch_risk.writing.comparison import Comparison
from wgfsa.bycatch_risk.writing.management import Management
from wgfsa.bycatch_risk.writing.mortality import Mortality
from wgfsa.bycatch_risk.writing.overlap import Overlap
from wgfsa.bycatch_risk.writing.reference_points import ReferencePoints
from wgfsa.bycatch_risk.writing.risk import Risk
from wgfsa.paper import Paper
from wgfsa.paper.numbers import number

_MOST_TRACKED = 20


def record(
    paper: Paper,
    overlap: Overlap,
    mortality: Mortality,
    points: ReferencePoints,
    risk: Risk,
    rules: Management,
    comparison: Comparison,
) -> None:
    """Keep the steps' frames in `results.json`, and name what is tracked or can be cited.

    Call it before `paper.changes()`.
    """
    paper.result("overlaps", overlap.fractions)
    paper.result("rho", mortality.rho)
    paper.result("reference_points", points.by_species)
    paper.result("risk", categories.reported(risk.by_species))
    paper.result("years", rules.levels)
    if paper.parameters.management_rules:
        paper.result("management", management.reported(rules.runs, risk.by_species))
    if len(both := comparison.results):
        paper.result("published", both.assign(causes=both.causes.str.join(" ")))

    total = chapters.cumulative(risk.by_species)
    counts = tallies(total)
    paper.values(**values(total, rules.due))
    paper.track("Species at potential risk", counts["at_potential_risk"], headline=True)
    paper.track("Species at medium risk or above", counts["medium_or_above"], headline=True)
    paper.track("Species at extreme high risk", counts["extreme_high"], headline=True)
    paper.track("Species not assessable", counts["not_assessable"])
    for row in total.standing.head(_MOST_TRACKED).itertuples():
        paper.track(f"Cumulative F of {row.species}", row.f, 3)


def tallies(total: Chapter) -> dict[str, float]:
    """Counts of species by cumulative risk, with experts' categories in place of computed ones.

    If none is found at risk while some are not assessable, the counts are unknown.
    """
    levels = pd.concat([total.standing.level, total.judged.override_category.map(level_of)])
    at_risk = {
        "at_potential_risk": len(levels),
        "medium_or_above": int((levels != "L").sum()),
        "high_or_above": int(levels.isin([*"HE"]).sum()),
        "extreme_high": int((levels == "E").sum()),
    }
    return {"species_assessed": len(total.assessed), "not_assessable": total.lacking} | {
        name: math.nan if total.lacking and levels.empty else n for name, n in at_risk.items()
    }


def values(total: Chapter, due: pd.DataFrame) -> dict[str, str]:
    """The numbers that the author's commentary can cite."""
    counts = tallies(total)
    untested = counts["not_assessable"] or due.untested.any()
    counts["to_reduce"] = due.species[due.action == "reduce"].nunique() or (
        math.nan if untested else 0
    )
    return {name: "[unknown]" if math.isnan(n) else number(n) for name, n in counts.items()}

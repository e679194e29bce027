"""Where the cumulative risk comes from, and how firmly it stands."""

import pandas as pd

from wgfsa.bycatch_risk.method.categories import classify, reaches
from wgfsa.bycatch_risk.method.mortality import CUMULATIVE
from wgfsa.bycatch_risk.method.reference_points import POINTS
from wgfsa.bycatch_risk.writing.chapters import Chapter
from wgfsa.bycatch_risk.writing.names import names, species_count, the_fishery
from wgfsa.bycatch_risk.writing.reference_points import ReferencePoints
from wgfsa.paper import Markup
from wgfsa.paper.words import how_many, listing, sentences


def origin(total: Chapter, risk: pd.DataFrame) -> str:
    """The group that bears most of the risk, and the fisheries that cause it."""
    over, said = total.overfished, []
    if len(over) > 1 and over.group.notna().all() and total.assessed.group.nunique() > 1:
        groups = over.group.value_counts()
        most, every = int(groups.iloc[0]), species_count(len(over))
        if 2 * most > len(over):
            share = "all" if most == len(over) else how_many(most)
            said.append(f"Of the {every} at medium risk or above, {share} are {groups.index[0]}s.")
    parts = risk[(risk.fishery != CUMULATIVE) & risk.species.isin(over.species)].dropna(subset="f")
    if len(over) and risk.fishery[risk.fishery != CUMULATIVE].nunique() > 1:
        chief = parts.loc[parts.groupby("species").f.idxmax()].fishery.value_counts()
        each = [f"{the_fishery(str(name))} for {how_many(n)}" for name, n in chief.items()]
        among = "their mortality" if said else "mortality for species at medium risk or above"
        which = listing(each) if len(each) > 1 else the_fishery(str(chief.index[0]))
        said.append(f"The chief source of {among} is {which}.")
    return " ".join(said)


def sensitivity(total: Chapter, points: ReferencePoints) -> str:
    """How many species reach F_msm if F is out by a factor of two, or at the lowest point."""
    rows = total.assessed[~total.assessed.overridden]
    if not (rows.f > 0).any():
        return ""
    half, now, double = (int(reaches(k * rows.f, rows.f_msm).sum()) for k in (0.5, 1, 2))
    which = "change which species reach" if now else "bring any species assessed to"
    said = f"An error of a factor of two in $F$ would not {which} {{0}}."
    if half != double:
        said = (
            "$F$ is in proportion to the overlap and the catchability, both poorly known. "
            "The number of species "
            "that reach {0}, now {2}{5}, would be {1} if every $F$ were halved and {3} if it were "
            "doubled."
        )
    if (lowest := int(reaches(rows.f, rows.f_msm_min).sum())) > now:
        said += " Taking each species’ lowest estimate of {0} would put {4} at or above it."
    counts = [how_many(n) for n in (half, now, double, lowest)]
    apart = " without those overridden" * (not total.spared.empty)
    counts[0] = "unchanged" if half == now > 0 else counts[0]
    counts[2] = "unchanged" if double == now else counts[2]
    return sentences(
        Markup(said).format(Markup("*F*~msm~"), *counts, apart), _if_not_cold(rows, points)
    )


def _if_not_cold(rows: pd.DataFrame, points: ReferencePoints) -> str:
    others = points.without_cold_estimates
    both = rows[rows.species.isin(others.species)]
    if both.empty:
        return ""
    again = classify(both.drop(columns=list(POINTS)).merge(others[["species", *POINTS]]))
    changed = again[again.code.to_numpy() != both.code.to_numpy()]
    if changed.empty:
        return "Leaving out method 3 where the water is too cold for it changes no risk code."
    moves = [
        Markup("{} from {} to {}").format(
            names(changed.loc[[at]]), old or "m or L", new or "m or L"
        )
        for at, old, new in zip(again.index, both.code, again.code, strict=True)
        if old != new
    ]
    what = listing(moves) if len(moves) <= 4 else species_count(len(moves))
    return Markup(
        "Leaving out method 3 where the water is too cold for it changes the code of {}."
    ).format(what)

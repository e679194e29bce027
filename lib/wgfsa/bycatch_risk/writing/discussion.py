"""Where the cumulative risk comes from, and how firmly it stands."""

import numpy as np
import pandas as pd

from wgfsa.bycatch_risk.method.categories import classify, reaches
from wgfsa.bycatch_risk.method.mortality import CUMULATIVE
from wgfsa.bycatch_risk.method.reference_points import POINTS
from wgfsa.bycatch_risk.writing.chapters import Chapter
from wgfsa.bycatch_risk.writing.phrases import EMPTY_CODE, species_name, the_fishery
from wgfsa.bycatch_risk.writing.reference_points import ReferencePoints
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import how_many, joined, sentences

say = Wording("wgfsa.bycatch_risk", "discussion")
_MOST_MOVES = 4


def origin(total: Chapter, risk: pd.DataFrame) -> str:
    """The group that bears most of the risk, and the fisheries that cause it."""
    overfished, parts = total.overfished, []
    groups, n = overfished.group.value_counts(), len(overfished)
    is_mixed = overfished.group.notna().all() and total.assessed.group.nunique() > 1
    has_chief_group = n > 1 and is_mixed and 2 * groups.iloc[0] > n
    if has_chief_group:
        group, most = groups.index[0], int(groups.iloc[0])
        form = "most" if most < n else "both" if n == 2 else "all"
        parts.append(say("chief_group", form, n=n, most=how_many(most), group=group))
    single = risk[risk.fishery != CUMULATIVE]
    if n and single.fishery.nunique() > 1:
        rates = single[single.species.isin(overfished.species)]
        parts.append(_chief_sources(rates, "after the group" if has_chief_group else ""))
    return joined(*parts)


def _chief_sources(rates: pd.DataFrame, form: str) -> str:
    """Each fishery that gives some species its highest F, from that which does so for most."""
    highest = rates[np.isclose(rates.f, rates.groupby("species").f.transform("max"), atol=0)]
    is_tied = highest.species.duplicated(keep=False)
    chief = highest[~is_tied].sort_values("species").fishery.value_counts()
    if len(chief) == 1 and not is_tied.any():
        sources = [the_fishery(str(chief.index[0]))]
    else:
        sources = [
            say("source", "one of several", fishery=the_fishery(str(name)), how_many=how_many(n))
            for name, n in chief.items()
        ]
    tied = highest.species[is_tied].nunique()
    return joined(
        say("chief_source", form, sources=sources) if sources else "",
        say("no_chief_source", n=tied) if tied else "",
    )


def sensitivity(total: Chapter, points: ReferencePoints) -> str:
    """How many species reach F_msm if F is out by a factor of two, or at the lowest point."""
    rows = total.assessed[~total.assessed.overridden]
    if not (rows.f > 0).any():
        return ""
    halved, now, doubled = (int(reaches(k * rows.f, rows.f_msm).sum()) for k in (0.5, 1, 2))
    parts = [_factor_of_two(halved, now, doubled, total)]
    if (at_lowest := int(reaches(rows.f, rows.f_msm_min).sum())) > now:
        parts.append(say("lowest_points", how_many=how_many(at_lowest)))
    return sentences(*parts, _without_method_3(rows, points))


def _factor_of_two(halved: int, now: int, doubled: int, total: Chapter) -> str:
    """From the numbers of species that reach F_msm with F halved, as it is, and doubled."""
    if halved == doubled:
        form = "the same would reach" if now else "none would reach"
        has_overrides = total.assessed.overridden.any()
        return say("factor_of_two", f"{form}, overrides" if has_overrides else form)
    if not now:
        form = "none now"
    elif halved == now:
        form = "only more"
    elif doubled == now:
        form = "only fewer"
    else:
        form = "fewer and more"
    counts = say(
        "factor_of_two",
        form,
        now=say("now", "overrides" if len(total.spared) else "", how_many=how_many(now)),
        halved=how_many(halved),
        doubled=how_many(doubled),
    )
    return joined(say("why_f_may_be_out"), counts)


def _without_method_3(rows: pd.DataFrame, points: ReferencePoints) -> str:
    """The codes that change if method 3 is left out wherever the sea is too cold for it."""
    others = points.without_cold_estimates
    cold = rows[rows.species.isin(others.species)]
    if cold.empty:
        return ""
    again = classify(cold.drop(columns=list(POINTS)).merge(others[["species", *POINTS]]))
    moves = [
        say("move", species=species_name(name), old=old or EMPTY_CODE, new=new or EMPTY_CODE)
        for name, old, new in zip(cold.species, cold.code, again.code, strict=True)
        if old != new
    ]
    if not moves:
        return say("without_method_3", "no change")
    form = "a few changes" if len(moves) <= _MOST_MOVES else "many changes"
    return say("without_method_3", form, moves=moves, n=len(moves))

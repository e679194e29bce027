"""What a chapter finds, in words that stay true for any season."""

import numpy as np
import pandas as pd

from wgfsa.bycatch_risk.method.categories import category_of, tied
from wgfsa.bycatch_risk.method.management import RANK, level_of
from wgfsa.bycatch_risk.method.mortality import CUMULATIVE
from wgfsa.bycatch_risk.writing.chapters import Chapter
from wgfsa.bycatch_risk.writing.phrases import category_name, names, ratio_to_limit
from wgfsa.paper import Markup
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import how_many, joined, listing, sentences

say = Wording("wgfsa.bycatch_risk", "verdicts")
_FEW = 3


def verdict(chapter: Chapter, *, brief: bool = False, added_up: bool = False) -> Markup:
    """Which species are at risk, level by level. A brief one names only those at the highest."""
    if chapter.overfished.empty:
        return qualifications(chapter)
    opening = say("levels", "added up" if added_up else "", levels=levels(chapter, brief))
    return sentences(opening, qualifications(chapter))


def levels(chapter: Chapter, brief: bool) -> str:
    """A clause for each level from medium up that any species is at, the highest first."""
    clauses: list[str] = []
    for letter in "EHM":
        rows = chapter.overfished[chapter.overfished.level == letter]
        if rows.empty:
            continue
        if not clauses:
            form = "the highest"
        elif brief or len(rows) > _FEW:
            form = "a lower one"
        else:
            form = "a lower one, with names"
        clauses.append(
            say(
                "level",
                form,
                category=category_name(letter),
                n=len(rows),
                how_many=how_many(len(rows)),
                species=names(rows, 4 if brief else 6),
            )
        )
    return listing(clauses)


def qualifications(chapter: Chapter) -> Markup:
    """What follows the levels: uncertainty, experts' views and the hardest pressed species."""
    standing, assessed = chapter.standing, chapter.assessed
    parts = []
    if len(uncertain := standing[standing.level == "L"]):
        form = "alone" if chapter.overfished.empty else "beside firm risks"
        parts.append(say("precaution", form, n=len(uncertain), species=names(uncertain)))
    if standing.empty and len(assessed):
        parts.append(_all_clear(chapter))
    elif set_aside := int((assessed.set_aside & assessed.at_risk).sum()):
        parts.append(say("set_aside", n=set_aside))
    return sentences(*parts, judged(chapter), _worst_ratio(chapter))


def _all_clear(chapter: Chapter) -> str:
    """For a chapter with no species at risk: no more than was tested."""
    assessed = chapter.assessed
    overrides = "overrides" if assessed.overridden.any() else ""
    if chapter.lacking:
        form = joined("some not assessed", overrides, between=", ")
        return say("all_clear", form, n=len(assessed))
    if assessed.se.notna().all():
        errors = "every error known"
    elif assessed.se.notna().any():
        errors = "some errors unknown"
    else:
        errors = "no error known"
    return say("all_clear", overrides, assurance=say("assurance", errors, n=len(assessed)))


def judged(chapter: Chapter) -> Markup:
    """The categories above low that experts gave."""
    return sentences(
        *(
            say("judged", species=names(rows), category=category_name(category_of(str(code))))
            for code, rows in chapter.judged.groupby("override_category")
        )
    )


def _worst_ratio(chapter: Chapter) -> str:
    if (hardest := hardest_pressed(chapter)).empty:
        return ""
    ratios = chapter.assessed.f / chapter.assessed.f_msm
    if len(chapter.assessed) == 1:
        form = "one species"
    elif (ratios.drop(hardest.index) >= ratios[hardest.index].min()).any():
        form = "below one that was overridden"
    else:
        form = ""
    ratio = ratio_to_limit(hardest.iloc[0])
    return say("worst_ratio", form, species=names(hardest), n=len(hardest), ratio=ratio)


def ties(chapter: Chapter, brief: bool = False) -> str:
    """The levels that rounding leaves in doubt."""
    rows = chapter.assessed[tied(chapter.assessed) & ~chapter.assessed.overridden]
    if rows.empty:
        return ""
    # The brief count is a least one: rounded overlaps can carry F past a point that it is not at.
    return say("ties", "in brief" if brief else "", n=len(rows), species=names(rows, 4))


def hardest_pressed(chapter: Chapter) -> pd.DataFrame:
    """The fished species, not overridden, that have or share the highest F for their F_msm."""
    rows = chapter.assessed
    rows = rows[~rows.overridden & (rows.f > 0)]
    ratios = rows.f / rows.f_msm
    return rows[np.isclose(ratios, ratios.max(), rtol=1e-9, atol=0)]


def most_pressed(chapter: Chapter) -> pd.Series | None:
    """The first of them."""
    rows = hardest_pressed(chapter)
    return rows.iloc[0] if len(rows) else None


def changes(chapter: Chapter, since: str = "") -> Markup:
    """How the levels differ from the previous assessment's, apart from any that is in doubt."""
    rows = chapter.assessed.dropna(subset="previous")
    rows = rows[~rows.overridden & ~tied(rows)]
    if rows.empty:
        return Markup("")
    step = rows.level.map(RANK) - rows.previous.map(level_of).map(RANK)
    risen, fallen = int((step > 0).sum()), int((step < 0).sum())
    if not risen and not fallen:
        form = "none"
    elif len(rows) == 1:
        form = "one species, risen" if risen else "one species, fallen"
    elif risen and fallen:
        form = "risen and fallen"
    else:
        form = "risen" if risen else "fallen"
    return say.markup(
        "changes",
        form,
        since=since or say("since", "no single season"),
        risen=how_many(risen),
        fallen=how_many(fallen),
        n=len(rows),
    )


def only_together(risk: pd.DataFrame) -> pd.DataFrame:
    """Species whose F reaches F_msm in all the fisheries together, but in no single one."""
    over = risk[risk.level.isin([*"MHE"])]
    alone = over.species[over.fishery != CUMULATIVE]
    return over[(over.fishery == CUMULATIVE) & ~over.species.isin(alone) & ~over.set_aside]

"""Which of the Secretariat's candidate links between a recapture and a release are believed."""

from typing import Any, Literal

import numpy as np
import pandas as pd
from pydantic import model_validator
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from wgfsa.inputs.keys import Settings

UNRELIABLE = ("ambiguous", "mismatch", "low_score", "impossible")
"""The fates of links that leave a recapture without a release."""
_UNAMBIGUOUS = (1, 5)
_AGREED = ["release_season", "season", "from_area", "to_area"]
# Cefas's rule for Subarea 48.3 (CefasRepRes/alewijnse-top-length-at-maturity).
_FIRST = {
    "drop_satellite": False,
    "drop_mismatches": False,
    "least_score": 5,
    "least_score_one_tag": 3,
}


class LinkRules(Settings):
    """The defaults are the Secretariat's (CCAMLR-Science/Trend_Analysis)."""

    rule: Literal["secretariat", "first"] = "secretariat"
    """Merge a recapture's ambiguous links where they agree, or take its first link."""
    drop_satellite: bool = True
    """Leave out fish with satellite tags, and their releases."""
    drop_mismatches: bool = True
    """Leave out a link whose two records disagree."""
    least_score: float | None = None
    """The lowest score of a link that is kept."""
    least_score_one_tag: float | None = None
    """The same, where the link rests on one tag."""

    @model_validator(mode="before")
    @classmethod
    def _from_rule(cls, value: Any) -> Any:
        value = {"rule": value} if isinstance(value, str) else value
        return _FIRST | value if isinstance(value, dict) and value.get("rule") == "first" else value


def fates(links: pd.DataFrame, rules: LinkRules) -> pd.Series:
    """For each candidate link, in the file's order, `kept` or why it is not.

    `links` has release_id, recapture_id, release_season, season, from_area, to_area,
    ambiguity_code, score and tag_count, and the flags quarantined, satellite, mismatch and
    impossible (released after it was recaptured). A recapture keeps at most one link.
    """
    fate = pd.Series("kept", links.index, dtype=object)

    def drop(rows: pd.Series, why: str) -> None:
        fate[rows.reindex(links.index, fill_value=False) & (fate == "kept")] = why

    if rules.rule == "first":
        drop(links.duplicated("recapture_id"), "duplicate")
    drop(links.quarantined, "quarantined")
    drop(links.satellite & rules.drop_satellite, "satellite")
    score, mismatch = links.score.fillna(-np.inf), links.mismatch.copy()
    doubtful = links[(fate == "kept") & ~links.ambiguity_code.isin(_UNAMBIGUOUS)]
    if rules.rule == "secretariat" and len(doubtful):
        group = _tangles(doubtful)
        agree = doubtful.groupby(group)[_AGREED].nunique(dropna=False).max(axis=1) == 1
        drop(~group.map(agree), "ambiguous")
        drop(group.duplicated(), "duplicate")
        score[group.index] = score[group.index].groupby(group).transform("min")
        mismatch[group.index] = doubtful.mismatch.groupby(group).transform("any")
    drop(mismatch & rules.drop_mismatches, "mismatch")
    several = -np.inf if rules.least_score is None else rules.least_score
    one = several if rules.least_score_one_tag is None else rules.least_score_one_tag
    drop(score < np.where(links.tag_count == 1, one, several), "low_score")
    drop(links.impossible, "impossible")
    drop(links[fate == "kept"].duplicated("recapture_id"), "duplicate")
    return fate


def _tangles(links: pd.DataFrame) -> pd.Series:
    """A number for each group of links that are joined by a shared release or recapture."""
    recaptured, released = (
        pd.factorize(links[name], use_na_sentinel=False)[0]
        for name in ("recapture_id", "release_id")
    )
    n = len(links)
    graph = coo_array((np.ones(n), (recaptured, released + n)), shape=(2 * n, 2 * n))
    return pd.Series(connected_components(graph, directed=False)[1][recaptured], links.index)


def unreliable(links: pd.DataFrame, fate: pd.Series) -> pd.Series:
    """For each recapture_id, whether it had candidate links and none could be believed."""
    doubted = fate.isin(UNRELIABLE)
    # A candidate that was merged into a doubted link, or passed over for one, falls with it.
    merged = links[doubted | (fate == "duplicate")]
    group = _tangles(merged) if len(merged) else pd.Series(dtype=int)
    fallen = doubted[group.index].groupby(group).transform("any")
    return fallen.reindex(links.index, fill_value=False).groupby(links.recapture_id).all()

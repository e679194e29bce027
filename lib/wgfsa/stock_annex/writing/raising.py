"""How the length samples were raised to the catch, in words."""

import pandas as pd

from wgfsa.paper.wording import Wording
from wgfsa.paper.words import sentences
from wgfsa.stock_annex.method.raising import Weights
from wgfsa.stock_annex.writing.phrases import WHOM

say = Wording("wgfsa.stock_annex", "raising")


def how_raised(weights: Weights, lengths: pd.DataFrame, measured: pd.DataFrame) -> str:
    """How the length samples were raised, and with whose weights."""
    to_sets = lengths.filter(like="catch_").notna().any(axis=None)
    to_fisheries = measured.has_catch.any()
    if not (to_sets or to_fisheries):
        return say("how_raised", "not at all")
    if "catch_n" in lengths and lengths.catch_n.notna().any():
        parts = [
            say("how_raised", "to the count and the fishery" if to_fisheries else "to the count")
        ]
        if lengths.catch_n.isna().any():
            parts.append(say("with_no_count", by_weight=_by_weight(weights)))
    else:
        form = "to the set and the fishery" if to_fisheries else "to the set"
        form = form if to_sets else "to the fishery"
        parts = [say("how_raised", form, by_weight=_by_weight(weights))]
    if not measured.has_catch.all():
        parts.append(say("only_proportions", "no catch" if weights.curves else "no weights"))
    return sentences(*parts)


def _by_weight(weights: Weights) -> str:
    estimated = [WHOM[sex] for sex in weights.estimated]
    adopted = [WHOM[sex] for sex in weights.curves if sex not in weights.estimated]
    if weights.are_toothfish:
        form = "toothfish default"
    elif not weights.curves:
        form = "none"
    elif estimated and adopted:
        form = "one of each"
    elif len(weights.curves) == 1 and "combined" not in weights.curves:
        form = "estimated for one sex" if estimated else "adopted for one sex"
    else:
        form = "estimated" if estimated else "adopted"
    return say("by_weight", form, adopted=adopted, estimated=estimated)

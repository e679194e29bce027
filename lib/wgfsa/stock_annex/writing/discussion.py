"""What the annex's own results say."""

from collections.abc import Iterator

import pandas as pd

from wgfsa.paper.numbers import number
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import listing, sentences
from wgfsa.stock_annex.method.fisheries import in_order
from wgfsa.stock_annex.writing.catch import Catch
from wgfsa.stock_annex.writing.phrases import NAMES, fishery_name, in_sex
from wgfsa.stock_annex.writing.tags import Tags

say = Wording("wgfsa.stock_annex", "discussion")

# A share of t0, or of a loss near zero, would mean nothing.
_COMPARED = {
    "linf": "the asymptotic length",
    "k": "the growth rate",
    "cv": "the CV of length at age",
    "b": "the length-weight exponent",
    "a50": "the age at 50% maturity",
    "ato95": "the width of the maturity ogive",
    "m_chapman_robson": "mortality",
    "loss_rate": "ongoing tag loss",
}


def findings(catch: Catch, tags: Tags, estimates: pd.DataFrame) -> str:
    """What is largest, what has changed, and what the assessment will be most sensitive to."""
    return sentences(*_of_catch(catch), _of_tags(tags), _of_estimates(estimates))


def _of_catch(catch: Catch) -> Iterator[str]:
    catch_t = catch.by_season.set_index("season").catch_t
    if catch_t.empty or not (last_t := catch_t.iloc[-1]):
        return
    if before_t := catch_t.get(catch_t.index[-1] - 1):
        change = last_t / before_t - 1
        form = "within 1%" if abs(change) < 0.01 else "above" if change > 0 else "below"
        yield say("change_in_removals", form, season=catch.last_season, change=abs(change))
    fisheries = catch.by_fishery[catch.by_fishery.season == catch_t.index[-1]]
    if len(fisheries) > 1:
        most_t = fisheries.catch_t.max()
        largest = in_order(fisheries.fishery[fisheries.catch_t == most_t])
        yield say(
            "largest_fishery",
            "a tie" if len(largest) > 1 else "" if before_t else "no season before",
            season=catch.last_season,
            share=most_t / last_t,
            fishery=listing(map(fishery_name, largest)),
        )


def _of_tags(tags: Tags) -> str:
    if not (share := tags.share_of_abundance):
        return ""
    is_slight = number(1 / share, 1) == number(1, 1)
    return say("effect_of_vessel_rates", "slight" if is_slight else "", factor=1 / share)


def _of_estimates(estimates: pd.DataFrame) -> str:
    outside = estimates[estimates.outside]
    is_compared = outside.parameter.isin(_COMPARED) & (outside.adopted > 0)
    if not is_compared.any():
        return ""
    gaps = (outside.estimate / outside.adopted - 1)[is_compared]
    widest = gaps.abs().idxmax()
    others = [NAMES[name] for name in outside.parameter[~is_compared].unique()]
    direction = "higher" if gaps[widest] > 0 else "lower"
    return say(
        "widest_gap",
        f"{direction}, with some not compared" if others else direction,
        parameter=in_sex(_COMPARED[outside.parameter[widest]], outside.sex[widest]),
        gap=abs(gaps[widest]),
        others=others,
    )

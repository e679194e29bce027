"""What is doubtful in the annex's fits, tag numbers and proportions at age."""

from collections.abc import Iterator, Mapping

import pandas as pd

from wgfsa.inputs.doubts import Doubt
from wgfsa.paper.wording import Wording
from wgfsa.stock_annex.method.fits import Fit
from wgfsa.stock_annex.method.raising import Weights
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.writing.phrases import WHOM, reason, topic_name

say = Wording("wgfsa.stock_annex", "doubts")

_FEW_RAISED = 0.02


def about_fits(fits: Mapping[str, Fit], what: str) -> Iterator[Doubt]:
    """One for each fit that failed or is weak. `what` is its topic, such as `maturity at age`."""
    key = what.replace(" ", "_").replace("-", "_")
    advice = f"Check the records, or set 'not_estimated: [{key}]'."
    for sex, fit in fits.items():
        form = "" if sex == "combined" else "one sex"
        values = {"topic": topic_name(what), "sex": WHOM[sex], "reason": reason(fit)}
        if fit.problem:
            yield Doubt(say("no_estimate", form, **values), advice, f"{key}_no_estimate")
        elif fit.caution:
            yield Doubt(say("weak_fit", form, **values), advice, f"{key}_doubtful")


def about_scans(scans: pd.DataFrame, totals: pd.DataFrame, given: Keys) -> Iterator[Doubt]:
    """Where the fish scanned and the recaptures do not go together."""
    unscanned = totals.season[(totals.recaptured > 0) & ~(totals.effective_scanned > 0)]
    if len(scans) and len(unscanned):
        yield Doubt(
            say("recaptures_unscanned", seasons=[given.season_label(year) for year in unscanned]),
            "Add the catch or the numbers scanned.",
            "recaptures_unscanned",
        )
    tagged = totals.season > totals.season[totals.released > 0].min()
    none_found = totals.recaptured + totals.within_season == 0
    silent = totals.season[tagged & (totals.effective_scanned > 0) & none_found]
    # The name holds the seasons, so that acknowledging one true zero cannot hide a false one.
    for _, run in silent.groupby((silent.diff() != 1).cumsum()):
        ends = sorted({int(run.min()), int(run.max())})
        yield Doubt(
            say("no_recaptures", seasons=given.season_span(ends)),
            "Check that no rows are missing from 'tag_recaptures': a false zero makes the stock "
            "look larger.",
            f"no_recaptures_{'_to_'.join(map(str, ends))}",
        )
    if scans.raised.sum() > max(_FEW_RAISED * totals.recaptured.sum(), 1):
        yield Doubt(
            say("recaptures_exceed_scans", fish=round(scans.raised.sum())),
            "Check the lengths and their units, or use fewer 'length_bins_cm'.",
            "recaptures_exceed_scans",
        )


def about_raising(
    weights: Weights, lengths: pd.DataFrame, catches: pd.DataFrame
) -> Iterator[Doubt]:
    """Where a catch is to be turned into fish, and the stock has no curve of its own to do it."""
    advice = "Give 'length_weight' records, or set 'a' and 'b' under 'biology'."
    if len(lengths) and weights.are_toothfish:
        yield Doubt(say("toothfish_weights"), advice, "toothfish_weights")
    elif len(lengths) and len(catches) and not weights.curves:
        yield Doubt(say("no_weights"), advice, "no_weights")


def about_ages(samples: pd.DataFrame) -> Iterator[Doubt]:
    """`samples` has a row for each season and fishery that has lengths."""
    if withheld := int((samples.withheld != "").sum()):
        yield Doubt(
            say("ages_withheld", samples=withheld),
            "The paper's table of samples says which, and 'age_keys' sets the limits.",
            "ages_withheld",
        )
    if (most := samples.age_0.max()) > 0:
        yield Doubt(
            say("age_0_joined", "" if samples.age_0.count() > 1 else "one sample", share=most),
            "The assessment starts at age 1. To leave them out, choose rows with 'where_not'.",
            "age_0_joined",
        )

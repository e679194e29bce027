"""Fish tagged, scanned and recaptured, by length; Grüss, Dunn & Parker (2021), section 4.2."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from wgfsa.stock_annex.method.length_frequencies import STRATUM

_SCANNED = ["season", "length_cm", "scanned", "effective", "borrowed"]


def vessel_rate(records: pd.DataFrame, amount: str, rates: pd.DataFrame, name: str) -> pd.Series:
    """Each record's rate: its vessel's in that season, or else its vessel's with no season.

    Any other takes the mean of the season's rated records, weighted by `amount`; failing that, of
    all rated records; and failing that, of the rates. With no rates at all it is 1.
    """
    known = rates[rates[name].notna()]
    if known.empty or records.empty:
        return pd.Series(1.0, records.index)
    lookup = dict(
        zip(zip(known.vessel, known.season.fillna(0), strict=True), known[name], strict=True)
    )
    pairs = zip(records.vessel, records.season, strict=True)
    rate = pd.Series(
        [lookup.get(pair, lookup.get((pair[0], 0), np.nan)) for pair in pairs], records.index
    )
    weight = records[amount].where(rate.notna(), 0)
    parts = pd.DataFrame({"rated": (rate * weight).fillna(0), "weight": weight})
    sums = parts.groupby(records.season).transform("sum")
    overall = parts.rated.sum() / weight.sum() if weight.sum() else known[name].mean()
    return rate.fillna(sums.rated / sums.weight).fillna(overall)


def beyond(records: pd.DataFrame, amount: str, edges: Sequence[float]) -> float:
    """How many fish lie outside the classes, and so join the end ones."""
    outside = (records.length_cm < edges[0]) | (records.length_cm >= edges[-1])
    return float(records[amount][outside].sum())


def lower_edge(length_cm: pd.Series, edges: Sequence[float]) -> pd.Series:
    at = (np.searchsorted(edges, length_cm, side="right") - 1).clip(0, len(edges) - 2)
    return pd.Series(np.asarray(edges, float)[at], length_cm.index).where(length_cm.notna())


def by_class(
    records: pd.DataFrame, by: list[str], amounts: list[str], edges: Sequence[float]
) -> pd.DataFrame:
    """Sums by length class. Unmeasured fish are shared out as their season's measured ones are.

    To drop an unmeasured recapture would make the stock look larger.
    """
    rows = records[[*by, *amounts]].assign(length_cm=lower_edge(records.length_cm, edges))
    measured, parts = rows.dropna(subset="length_cm"), []
    for season, unmeasured in (
        rows[rows.length_cm.isna()].groupby("season") if len(measured) else ()
    ):
        like = measured[measured.season == season]
        like = like if like[amounts[0]].sum() else measured
        shares = like.groupby("length_cm")[amounts[0]].sum() / like[amounts[0]].sum()
        spread = unmeasured.drop(columns="length_cm").merge(
            shares.rename("share").reset_index(), how="cross"
        )
        spread[amounts] = spread[amounts].mul(spread.pop("share"), axis=0)
        parts.append(spread)
    whole = pd.concat([measured, *parts])
    return whole.groupby([*by, "length_cm"], dropna=False)[amounts].sum().reset_index()


def releases(records: pd.DataFrame, rates: pd.DataFrame, edges: Sequence[float]) -> pd.DataFrame:
    """The fish `released`, and the `effective` number after each vessel's survival rate."""
    rows = records.assign(
        fishery=records.area,
        effective=records.released * vessel_rate(records, "released", rates, "survival"),
    )
    return by_class(rows, [*STRATUM, "tags"], ["released", "effective"], edges)


def recaptures(records: pd.DataFrame, edges: Sequence[float]) -> pd.DataFrame:
    return by_class(records, ["release_season", "season"], ["recaptured"], edges)


def scanned_as_given(
    records: pd.DataFrame, rates: pd.DataFrame, edges: Sequence[float]
) -> pd.DataFrame:
    rate = vessel_rate(records, "scanned", rates, "detection")
    rows = records.assign(effective=records.scanned * rate, borrowed=0.0)
    return by_class(rows, ["season"], _SCANNED[2:], edges)


def scanned_in_catch(
    catches: pd.DataFrame,
    fish: pd.DataFrame,
    rates: pd.DataFrame,
    resembles: Mapping[str, str],
    edges: Sequence[float],
) -> pd.DataFrame:
    """The fish in `catches`, and the `effective` number after each vessel's detection rate.

    `borrowed` are those whose season and fishery had no lengths of its own among `fish`.
    """
    if catches.empty or fish.empty:
        return pd.DataFrame(columns=_SCANNED, dtype=float)
    rate = vessel_rate(catches, "catch_t", rates, "detection")
    tonnes = catches.assign(seen_t=catches.catch_t * rate).groupby(STRATUM)[["catch_t", "seen_t"]]
    classed = fish.assign(
        length_cm=lower_edge(fish.length_cm, edges), tonnes=fish.number * fish.each_t
    )
    samples = classed.groupby([*STRATUM, "length_cm"])[["number", "tonnes"]].sum().reset_index()
    parts = []
    for (season, fishery), catch_t, seen_t in tonnes.sum().itertuples():
        like = _most_like(samples, season, [fishery, resembles.get(fishery, fishery)])
        per_tonne = like.groupby("length_cm").number.sum() / like.tonnes.sum()
        was_sampled = ((like.season == season) & (like.fishery == fishery)).all()
        numbers = {"scanned": catch_t, "effective": seen_t, "borrowed": catch_t * (not was_sampled)}
        part = pd.DataFrame({name: per_tonne * t for name, t in numbers.items()})
        parts.append(part.reset_index().assign(season=season))
    return pd.concat(parts).groupby(_SCANNED[:2])[_SCANNED[2:]].sum().reset_index()


def with_releases(
    landed: pd.DataFrame, records: pd.DataFrame, rates: pd.DataFrame, edges: Sequence[float]
) -> pd.DataFrame:
    """`landed`, with the fish that were tagged in its seasons, since they too were checked.

    A fish that has a tag is kept, so tags are commoner in the landings than in all that was hooked.
    """
    in_seasons = records[records.season.isin(landed.season)]
    if in_seasons.empty:
        return landed
    tagged = scanned_as_given(in_seasons.assign(scanned=in_seasons.released), rates, edges)
    return pd.concat([landed, tagged]).groupby(_SCANNED[:2])[_SCANNED[2:]].sum().reset_index()


def _most_like(samples: pd.DataFrame, season: int, fisheries: list[str]) -> pd.DataFrame:
    """The nearest season of the first of `fisheries` that has any, or else of all together."""
    candidates = next(
        (s for name in fisheries if len(s := samples[samples.fishery == name])), samples
    )
    gap = (candidates.season - season).abs()
    return candidates[gap == gap.min()]


def by_season(
    released: pd.DataFrame, scanned: pd.DataFrame, recaptured: pd.DataFrame
) -> pd.DataFrame:
    """Each season's totals, from the three tables by length."""
    within = recaptured.season == recaptured.release_season
    totals = {
        "released": released.groupby("season").released.sum(),
        "effective_released": released.groupby("season").effective.sum(),
        "scanned": scanned.groupby("season").scanned.sum(),
        "effective_scanned": scanned.groupby("season").effective.sum(),
        "recaptured": recaptured[~within].groupby("season").recaptured.sum(),
        "within_season": recaptured[within].groupby("season").recaptured.sum(),
    }
    whole = {name: total.set_axis(total.index.astype(int)) for name, total in totals.items()}
    frame = pd.DataFrame(whole, dtype=float)
    given = [len(released)] * 2 + [0] * 2 + [len(recaptured)] * 2
    zeros = {name: 0 for name, has_rows in zip(totals, given, strict=True) if has_rows}
    return frame.fillna(zeros).sort_index().rename_axis("season").reset_index()


def at_least_recaptures(scanned: pd.DataFrame, recaptured: pd.DataFrame) -> pd.DataFrame:
    """`scanned`, with any class that has more recaptures than fish `raised` to match.

    A rare length can be missed by the samples and still be recaptured. A season with nothing
    scanned is left empty, or every fish in it would seem to be tagged.
    """
    later = recaptured[recaptured.season > recaptured.release_season]
    later = later[later.season.isin(scanned.season[scanned.effective > 0])]
    if later.empty:
        return scanned.assign(raised=0.0)
    sums = later.groupby(_SCANNED[:2]).recaptured.sum().reset_index()
    both = scanned.merge(sums, how="outer", on=_SCANNED[:2]).fillna(0)
    least = both.pop("recaptured")
    return both.assign(
        scanned=both.scanned.clip(lower=least),
        effective=both.effective.clip(lower=least),
        raised=(least - both.effective).clip(lower=0),
    )

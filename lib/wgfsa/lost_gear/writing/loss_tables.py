"""The tables of gear and fish lost, after Tables 8 to 12 of Webber & Parker (2012)."""

from functools import partial
from typing import Any

import pandas as pd

from wgfsa.inputs.spelling.labels import natural
from wgfsa.lost_gear.reading.keys import Keys
from wgfsa.lost_gear.writing.phrases import SCENARIO_NAMES
from wgfsa.lost_gear.writing.rate_tables import SEASONS_ACROSS
from wgfsa.paper import Column, Table
from wgfsa.paper.numbers import digits_for, percent
from wgfsa.paper.table import MISSING, TOTAL, with_totals
from wgfsa.paper.wording import Wording

say = Wording("wgfsa.lost_gear", "loss_tables")

_FREQUENCIES = {"daily": "LD", "occasionally": "LO", "weekly": "LW"}


def digits(losses: pd.DataFrame, quantity: str) -> int:
    """Whole units, unless the losses are so small that this would hide them."""
    positive = losses.estimate[(losses.quantity == quantity) & (losses.estimate > 0)]
    return min(digits_for(positive.median(), 2), 4)


def average(losses: pd.DataFrame) -> pd.DataFrame:
    """The mean of the estimates of those seasons that have all three cases. It has no range."""
    whole = losses.season[(losses.scenario == "base") & losses.estimate.notna()]
    groups = losses[losses.season.isin(whole)].groupby(["scenario", "quantity"], as_index=False)
    return groups.estimate.mean().assign(p10=float("nan"), p90=float("nan"))


def _wide(losses: pd.DataFrame, given: Keys, name: str = "") -> pd.DataFrame:
    wide = losses.pivot(
        index="season", columns=["scenario", "quantity"], values=["estimate", "p10", "p90"]
    )
    frame = pd.DataFrame({" ".join(key): wide[key].to_numpy() for key in wide})
    return frame.assign(season=name or [given.season_label(s) for s in wide.index])


def _ranged(scenario: str, quantity: str, header: str, places: int, **options: Any) -> Column:
    estimate, p10, p90 = (f"{name} {scenario} {quantity}" for name in ("estimate", "p10", "p90"))
    return Column(estimate, header, places, interval=(p10, p90), **options)


def gear_lost(losses: pd.DataFrame, given: Keys) -> Table:
    """Table 8."""
    has_km = bool(losses.estimate[losses.quantity == "km"].notna().any())
    columns = [Column("season", "Season")]
    for case in ("lower", "base"):
        name = SCENARIO_NAMES[case]
        columns += [
            _ranged(case, "hooks", "Hooks lost", 0, under=name),
            _ranged(case, "km", "Length (km)", digits(losses, "km"), under=name, shown=has_km),
        ]
    return Table(_wide(losses, given), columns, signs={MISSING: say("dash", "no base case")})


def observers(reports: pd.DataFrame, given: Keys) -> Table:
    """Table 9."""
    counts = reports.groupby(["component", "season", "frequency"]).reports.sum()
    keys = [(season, often) for season in sorted(set(reports.season)) for often in _FREQUENCIES]
    rows = [
        {"component": component} | {key: counts.get((component, *key), 0) for key in keys}
        for component in sorted(set(reports.component), key=natural)
    ]
    totals = {"component": "Total"} | {key: sum(row[key] for row in rows) for key in keys}
    columns = [
        Column(key, _FREQUENCIES[key[1]], 0, under=given.season_label(key[0])) for key in keys
    ]
    return Table(
        with_totals(pd.DataFrame(rows), totals),
        [Column("component", "Gear component"), *columns],
        totals=TOTAL,
        notes=[say("note", "observers")],
    )


def mortality(losses: pd.DataFrame, mean_annual: pd.DataFrame, given: Keys) -> Table:
    """Table 10."""
    summaries = {"Average of seasons": average(losses), "Pooled annual": mean_annual}
    totals = [_wide(rows.assign(season=0), given, name) for name, rows in summaries.items()]
    frame = with_totals(_wide(losses, given), pd.concat(totals))
    if losses.season[losses.scenario.eq("base") & losses.estimate.notna()].nunique() < 2:
        frame = frame[~frame[TOTAL]]
    places = digits(losses, "tonnes")
    columns = [
        _ranged(key, "tonnes", name, places, under="Unaccounted mortality (tonnes)")
        for key, name in SCENARIO_NAMES.items()
    ]
    signs = {MISSING: say("dash", "no base case")}
    return Table(frame, [Column("season", "Season"), *columns], totals=TOTAL, signs=signs)


def fishery(zones: pd.DataFrame, places: int, given: Keys) -> Table:
    """Tables 11 and 12, for the CPUE-adjusted rows of one fishery.

    With many seasons, those in which a zone was not fished are left out.
    """
    if zones.season.nunique() > SEASONS_ACROSS:
        zones = zones[zones.sets > 0]
    frame = zones.assign(season=zones.season.map(given.season_label))
    places = max(places, 1)
    columns = [Column("season", "Season"), Column("catch_t", "Fishery catch (tonnes)", places)]
    for key, name in (
        ("p10", "10th percentile"),
        ("estimate", "Estimate"),
        ("p90", "90th percentile"),
    ):
        # A loss of nothing from no catch is 0%; a loss with no catch has no percentage.
        share = (100 * frame[key] / frame.catch_t.where(frame.catch_t > 0)).mask(
            frame[key] == 0, 0.0
        )
        frame[f"{key} share"], frame[f"{key} total"] = share, frame[key] + frame.catch_t
        columns += [
            Column(key, "Tonnes", places, under=name),
            Column(f"{key} share", "% of catch", 1, under=name),
            Column(f"{key} total", "Total catch", places, under=name),
        ]
    signs = {MISSING: say("dash", "no share of the catch")}
    return Table(frame, columns, groups=Column("zone", "Zone"), signs=signs)


def imputation(shares: pd.DataFrame, given: Keys) -> Table:
    imputed = partial(
        Column, under="Share that falls on the removed sets", style=percent, align="right"
    )
    weak = partial(imputed, under="Hooks lost at a weak rate")
    has_borrowed, has_few = (shares.season_rate > 0).any(), (shares.few_sets > 0).any()
    columns = [
        Column("season", "Season"),
        imputed("effort", "Hooks set"),
        imputed("hooks", "Hooks lost", shown="if filled"),
        imputed("km", "Line lost", shown="if filled"),
        imputed("tonnes", "Mortality", shown="if filled"),
        imputed("cpue_adjusted_tonnes", "Adjusted mortality", shown="if filled"),
        weak("season_rate", "No sets", shown=has_borrowed),
        weak("few_sets", f"Under {given.few_sets} sets", shown=has_few),
    ]
    return Table(
        shares.assign(season=shares.season.map(given.season_label)),
        columns,
        notes=[say("note", "weak rates")] if has_borrowed or has_few else [],
        signs={MISSING: say("dash", "no loss")},
    )

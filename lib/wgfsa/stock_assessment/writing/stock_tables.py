"""Tables of the stock and the catch limit."""

from typing import Any

import numpy as np
import pandas as pd

from wgfsa.paper import Column, Markup, Table
from wgfsa.paper.numbers import digits_for, number, percent
from wgfsa.paper.table import Mark, season_column
from wgfsa.paper.wording import Wording
from wgfsa.stock_assessment.method.projection.decision_rules import OFTEN_CAPPED, Outlook
from wgfsa.stock_assessment.method.projection.keys import Projection
from wgfsa.stock_assessment.method.sampling.intervals import Estimates
from wgfsa.stock_assessment.writing.phrases import Season

say = Wording("wgfsa.stock_assessment", "stock_tables")

_CASES = {
    "none": "No catch",
    "recent": "Last season’s removals",
    "candidate": "Candidate",
    "depletion": "Depletion rule",
    "escapement": "Escapement rule",
    "limit": "Catch limit",
}
RECRUITMENT = {"long_term": "long-term", "recent": "recent"}
B0 = Markup("*B*~0~ (t)")
STATUS = Markup("SSB (%\u00a0*B*~0~)")


def percent_column(key: str, header: str, digits: int = 1, **options: Any) -> Column:
    """A share as a number of percent, under a header that says so."""
    return Column(key, header, style=lambda v: number(100 * v, digits), align="right", **options)


def stock(estimates: Estimates, season: str, digits: int) -> Table:
    point = estimates.summary().iloc[0]
    rows = [
        (B0, point.b0, *estimates.band("b0")),
        (f"SSB in {season} (t)", point.ssb, *estimates.band("ssb").at(-1)),
        (
            Markup("SSB in {} (% *B*~0~)").format(season),
            100 * point.status,
            *(100 * value for value in estimates.band("status").at(-1)),
        ),
    ]
    frame = pd.DataFrame(rows, columns=["name", "mpd", "central", "lower", "upper"], dtype=object)
    frame = frame.astype(dict.fromkeys(frame.columns[1:], float))
    frame["lower"] = frame.lower.where(frame.lower < frame.upper)

    def style(value: float) -> str:
        return number(value, digits if value > 200 else max(digits, 1))

    def column(key: str, header: str, **options: Any) -> Column:
        return Column(key, header, style=style, align="right", **options)

    limits = ("lower", "upper") if estimates.has_intervals else None
    level = f" ({percent(estimates.confidence, None)} interval)" if limits else ""
    if estimates.posterior:
        columns = [column("mpd", "MPD"), column("central", f"Median{level}", interval=limits)]
    else:
        columns = [column("central", f"Value{level}", interval=limits)]
    return Table(frame, [Column("name", "Quantity"), *columns])


def by_season(frame: pd.DataFrame, label: Season, digits: int) -> Table:
    def limits(quantity: str) -> tuple[str, str] | None:
        return (f"{quantity}_lower", f"{quantity}_upper") if frame.ssb_lower.notna().all() else None

    recruits = ["recruits_estimate", "recruits_lower", "recruits_upper"]
    frame = frame.assign(**{key: frame[key] / 1000 for key in recruits})
    places = digits_for(frame.recruits_estimate.max())
    return Table(
        frame,
        [
            season_column(label, "year"),
            Column("ssb_estimate", "SSB (t)", digits, interval=limits("ssb")),
            percent_column("status_estimate", STATUS, interval=limits("status")),
            Column(recruits[0], "Recruits (thousands)", places, interval=limits("recruits")),
            percent_column("pressure_estimate", "Exploitation (%)", interval=limits("pressure")),
        ],
    )


def limit(outlook: Outlook, digits: int) -> Table:
    """The table of advice: each rule's catch and the limit by area, under each recruitment."""
    is_split, rules = len(outlook.areas) > 1, list(outlook.rules.rule.map(_CASES))
    areas = outlook.areas if is_split else outlook.areas[:0]
    frame = pd.DataFrame({"name": [*rules, *areas.fishery], "share": [*[np.nan] * 3, *areas.share]})
    frame["group"] = ["Whole stock"] * 3 + ["The limit by area"] * len(areas)
    columns = [Column("name", ""), percent_column("share", "Share (%)", missing="", shown=is_split)]
    for name, yields in outlook.by_recruitment.groupby("recruitment", sort=False):
        for key, header, places in (("catch_t", "Catch (t)", 0), ("error_t", "Error (t)", 1)):
            frame[f"{name}_{key}"] = [*yields[key], *(yields[key].iloc[-1] * areas.share)]
            under = f"{RECRUITMENT[name].capitalize()} recruitment"
            columns.append(Column(f"{name}_{key}", header, digits + places, under=under))
    return Table(
        frame,
        columns,
        groups=Column("group", "Scope") if is_split else None,
        notes=[say("limit", "note, by area" if is_split else "note")],
        signs={"–": say("limit", "dash")},
    )


def risks(outlook: Outlook, options: Projection, digits: int) -> Table:
    frame, under = outlook.risks, "Probability (%) that SSB is below"
    depletion = f"{percent(options.depletion_level, None)} at any time"
    escapement = f"{percent(options.escapement_level, None)} at the end"

    def risk(key: str, header: str) -> Column:
        return Column(key, header, style=lambda p: percent(p, 1)[:-1], under=under, align="right")

    untakeable = Mark(
        "†", frame.capped > OFTEN_CAPPED, say("risks", "often not taken", share=OFTEN_CAPPED)
    )
    return Table(
        frame,
        [
            Column("case", "Case", style=_CASES.__getitem__, align="left"),
            Column("catch_t", "Catch (t)", digits, mark=untakeable),
            risk("depletion_risk", depletion),
            risk("escapement_risk", escapement),
            percent_column("median", Markup("Final SSB (% *B*~0~)"), interval=("lower", "upper")),
            Column("meets", "Meets both rules"),
        ],
    )

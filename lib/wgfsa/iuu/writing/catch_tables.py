"""Tables of fish and birds, from Table 6 of Agnew & Kirkwood (2005) onwards."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from wgfsa.iuu.method.catch import QUANTITIES
from wgfsa.iuu.method.sensitivity import DRAWN
from wgfsa.iuu.reading.keys import Keys
from wgfsa.iuu.writing.effort_tables import year_column
from wgfsa.iuu.writing.phrases import HEADINGS, headings, scenario_name
from wgfsa.paper import Column, Markup, Table
from wgfsa.paper.numbers import digits_for, number, percent
from wgfsa.paper.table import MISSING, Mark
from wgfsa.paper.wording import Wording

say = Wording("wgfsa.iuu", "catch_tables")

_YEARS_ACROSS = 6


def digits(estimates: pd.DataFrame) -> int:
    """Whole tonnes and birds, unless the catches are so small that this would hide them."""
    fish = estimates[estimates.quantity == "fish"]
    return min(digits_for(fish[["mean", "upper"]].max().max(), 2), 3)


def estimates(results: pd.DataFrame, unsighted: Sequence[int], given: Keys) -> Table:
    """Table 6. With many years it is turned, to have a row for each year."""
    level = percent(given.confidence, None)
    names = {
        "mean": "Mean", "median": "Median", "sd": "SD",
        "lower": f"Lower {level}", "upper": f"Upper {level}",
    }  # fmt: skip
    years, places = sorted(set(results.year)), digits(results)
    # A year with no sighting has no interval. Its `upper` is a limit of another kind.
    quiet = results.year.isin(unsighted)
    results = results.assign(
        missed=results.upper.astype(object).where(quiet, ""),
        **{key: results[key].mask(quiet) for key in ("sd", "lower", "upper")},
    )
    notes = []
    if results.missed[quiet].notna().any():
        names["missed"] = "Limit if unseen"
        notes.append(say("estimates", "limit if unseen", level=(1 + given.confidence) / 2))
    group = Column("scenario", "Scenario", style=scenario_name)
    across = len(years) <= _YEARS_ACROSS
    shown = headings(results)
    first = Column("statistic", "Statistic") if across else year_column(given)
    labels = {year: given.season_label(year) for year in years}
    at = results.rename(columns=names).set_index(["scenario", "quantity", "year"]).to_dict("index")
    down, over = (names.values(), labels) if across else (years, {n: n for n in names.values()})

    def cell(scenario: str, what: str, row: object, column: object) -> object:
        year, statistic = (column, row) if across else (row, column)
        return at[scenario, what, year][statistic]

    rows = [
        {"scenario": scenario, first.key: row}
        | {(what, key): cell(scenario, what, row, key) for what in shown for key in over}
        for scenario in dict.fromkeys(results.scenario)
        for row in down
    ]
    columns = [first] + [
        Column((what, key), over[key], places, under=shown[what]) for what in shown for key in over
    ]
    dash = "dash, and a year with no patrol" if results["mean"].hasnans else "dash"
    signs = {MISSING: say("estimates", dash)}
    return Table(pd.DataFrame(rows), columns, group, notes=notes, signs=signs)


def unseen(limits: pd.DataFrame, places: int, given: Keys) -> Table:
    """The rows of one scenario."""
    earlier = Mark("*", limits.rate_year < limits.year, say("unseen", "earlier rates"))
    limit = "Limit if unseen"
    columns = [
        Column("area", "Area"),
        Column("detection", Markup("Chance that a cruise is seen, *π*"), 2),
        Column("cruises", "Cruises", 0, under=limit),
        Column("days", "Days", 0, under=limit),
        Column("fish", "Fish (tonnes)", places, under=limit, mark=earlier),
        Column("birds", "Birds", places, under=limit, mark=earlier, shown=bool(given.bird_rates)),
    ]
    return Table(limits, columns, groups=year_column(given), signs={MISSING: say("unseen", "dash")})


def _side_by_side(results: pd.DataFrame, case: Column, places: int, given: Keys) -> Table:
    fish, killed = (results[results.quantity == what] for what in QUANTITIES)
    frame = fish.merge(killed, "left", on=[case.key, "year"], suffixes=("", "_birds"))
    columns = [
        case,
        Column("mean", "Mean fish catch (tonnes)", places, interval=("lower", "upper")),
        Column(
            "median_birds",
            "Median birds killed",
            places,
            interval=("lower_birds", "upper_birds"),
            shown=not killed.empty,
        ),
    ]
    return Table(frame.sort_values("year", kind="stable"), columns, groups=year_column(given))


def evasion(results: pd.DataFrame, places: int, given: Keys) -> Table:
    share = Column("evasion", "Encounters avoided", style=lambda value: percent(value, None))
    return _side_by_side(results, share, places, given)


def drawn_p(results: pd.DataFrame, places: int, given: Keys) -> Table:
    frame = results.assign(scenario=np.where(results.scenario == DRAWN, "Drawn", "Fixed"))
    return _side_by_side(frame, Column("scenario", "Correction factor"), places, given)


def published(both: pd.DataFrame, given: Keys) -> Table:
    columns = [year_column(given), Column("scenario", "Scenario")]
    for key, name in (("mean", "Mean"), ("median", "Median")):
        columns += [
            Column(key, "Here", 0, under=name),
            Column(f"{key}_published", "Published", 0, under=name),
            Column(f"{key}_percent", "Change (%)", under=name, style=_signed),
        ]
    for key, name in (("lower", "Lower limit"), ("upper", "Upper limit")):
        columns += [
            Column(key, "Here", 0, under=name),
            Column(f"{key}_published", "Published", 0, under=name),
        ]
    frame = both.assign(
        mean_percent=100 * both.mean_difference, median_percent=100 * both.median_difference
    ).sort_values(["quantity", "year"], ascending=[False, True], kind="stable")
    return Table(frame, columns, groups=Column("quantity", "Quantity", style=HEADINGS.__getitem__))


def _signed(value: float) -> str:
    text = number(value, 1)
    return f"+{text}" if value > 0 and text != number(0, 1) else text

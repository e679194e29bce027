"""Tables of patrols, rates and days fished, after Tables 1 to 5 of Agnew & Kirkwood (2005)."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from wgfsa.inputs.spelling.labels import natural
from wgfsa.iuu.method import rates
from wgfsa.iuu.reading.keys import Keys
from wgfsa.paper import Column, Markup, Table
from wgfsa.paper.numbers import percent
from wgfsa.paper.table import MISSING, TOTAL, Mark, season_column, with_totals
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import plural, runs

say = Wording("wgfsa.iuu", "effort_tables")


def year_column(given: Keys) -> Column:
    return season_column(given.season_label, "year", "Year")


def cover(years: pd.DataFrame, given: Keys, later: pd.DataFrame | None = None) -> Table:
    """Table 1. The `later` years are those after the paper's season."""
    years = years if later is None or later.empty else pd.concat([years, later])
    after = Mark("*", years.year > given.season, say("cover", "a later year"))
    columns = [
        replace(year_column(given), mark=after),
        Column(
            "percent_patrolled",
            "Part of the year on patrol (%)",
            style=_percentage,
            shown="if filled",
        ),
        Column("incidents", "Incidents sighted"),
    ]
    return Table(years, columns, signs={MISSING: say("cover", "dash")})


def _percentage(value: float) -> str:
    return percent(value / 100).removesuffix("%")


def birds(cruises: pd.DataFrame) -> Table:
    """Table 2."""
    frame = cruises.assign(
        period=cruises.period.str.capitalize(),
        hooks_set=cruises.hooks_set / 1000,
        hooks_observed=cruises.hooks_observed / 1000,
        order=[(natural(str(r.vessel)), natural(r.cruise)) for r in cruises.itertuples()],
    ).sort_values(["period", "order"])
    uncounted = Mark("*", "blank", say("birds", "no count"))
    unused = Mark("†", frame.weight == 0, say("birds", "no weight"))
    columns = [
        Column("period", "Period"),
        Column("vessel", "Vessel"),
        Column("start", "Start date"),
        Column("end", "End date"),
        Column("cruise", "Cruise"),
        Column("hooks_set", "Set", 2, under="Hooks (thousands)"),
        Column("hooks_observed", "Observed", 2, under="Hooks (thousands)"),
        Column("birds_killed", "Birds killed", int((frame.birds_killed % 1).any()), mark=uncounted),
        Column("rate", "Birds per thousand hooks", 3),
        Column("weight", "Weight", mark=unused),
    ]
    return Table(frame, [replace(column, shown="if filled") for column in columns])


def correction_factors(factors: pd.DataFrame, areas: Sequence[str], given: Keys) -> Table:
    """Table 3. Areas that have the same values in every year share a column."""
    wide = factors.pivot(index="year", columns=["cruise_length", "area"], values="p")
    sources = factors.pivot(index="year", columns=["cruise_length", "area"], values="source")
    mixed = factors.source.nunique() > 1
    frame, columns = pd.DataFrame({"year": wide.index}), [year_column(given)]
    for length, (fewest, most) in given.cruise_days:
        alike: dict[bytes, list[str]] = {}
        for area in (area for area in areas if (length, area) in wide):
            alike.setdefault(wide[length, area].fillna(0).to_numpy().tobytes(), []).append(area)
        for group in alike.values():
            key = f"{length} {group[0]}"
            frame[key] = wide[length, group[0]].to_numpy()
            supplied = sources[length, group[0]] == "supplied"
            columns.append(
                Column(
                    key,
                    f"{plural(len(group), 'Area')} {runs(group)}",
                    3,
                    under=f"{length.capitalize()} cruises ({fewest}–{most} days)",
                    mark=Mark("*", supplied & mixed, say("correction_factors", "supplied")),
                )
            )
    return Table(frame, columns, signs={MISSING: say("correction_factors", "dash")})


def _by_year(frame: pd.DataFrame, *summed: str) -> pd.DataFrame:
    """Incidents by year, each year followed by its total."""
    totals = frame.groupby("year", as_index=False)[list(summed)].sum()
    return with_totals(frame, totals.assign(incident="Total"), by="year")


def incidents(effort: pd.DataFrame, given: Keys) -> Table:
    """Table 4, for the rows of one scenario."""
    calendar = given.fishing_year

    def winter(year: int) -> pd.Timestamp:
        first = calendar.first_day(year)
        day = pd.Timestamp(first.year, *calendar.winter_start)
        return day if day >= first else day.replace(year=first.year + 1)

    # Where all the dates are the calendar's, the text says so and none needs a mark.
    marked = effort.from_calendar & (not effort.from_calendar.all())
    frame = effort.assign(winter=effort.year.map(winter), marked=marked)
    worked_out = Mark("*", "marked", say("incidents", "dates from the calendar"))
    has_birds = bool(given.bird_rates)
    return Table(
        _by_year(frame, "corrected_days"),
        [
            Column("incident", "Incident", mark=worked_out),
            Column("area", "Area", missing=""),
            Column("date", "Date", missing=""),
            Column("earliest", Markup("Earliest date, *E*"), missing=""),
            Column("latest", Markup("Latest date, *L*"), missing=""),
            Column("days", Markup("Days, *D*"), 0, missing=""),
            Column("p", Markup("Factor, *p*"), 3, missing=""),
            Column("corrected_days", Markup("Corrected days, *A*"), 1),
            Column("winter", "Start of winter", missing="", shown=has_birds),
            Column("summer_share", Markup("Share in summer, *q*"), 2, missing="", shown=has_birds),
        ],
        groups=year_column(given),
        totals=TOTAL,
    )


def distributions(effort: pd.DataFrame, catch_rates: pd.DataFrame, given: Keys) -> Table:
    """Table 5, for the rows of one scenario."""
    frame = effort.merge(catch_rates, on=["year", "area"])
    frame["approximate"] = frame.corrected_days * frame.sqrt_catch_mean**2
    frame["expected"] = frame.corrected_days * rates.mean_catch_t(frame)
    frame = _by_year(frame, "approximate", "expected")
    few = rates.FEW_DAYS
    marks = [
        Mark("*", frame.source == "pooled", say("distributions", "pooled")),
        Mark("†", frame.licensed_days < few, say("distributions", "few days", few=few)),
    ]
    fish, hooks = "Catch, √(tonnes a day)", "Hooks, ln(thousands a day)"
    return Table(
        frame,
        [
            Column("incident", "Incident"),
            Column("licensed_days", "Licensed days", 0, mark=marks, missing="", shown="if filled"),
            Column("sqrt_catch_mean", "Mean", 2, under=fish, missing=""),
            Column("sqrt_catch_sd", "SD", 2, under=fish, missing=""),
            Column("log_hooks_mean", "Mean", 2, under=hooks, missing=""),
            Column("log_hooks_sd", "SD", 2, under=hooks, missing=""),
            Column("approximate", "Approximate", 1, under="Catch (tonnes)"),
            Column("expected", "Expected", 1, under="Catch (tonnes)"),
        ],
        groups=year_column(given),
        totals=TOTAL,
    )

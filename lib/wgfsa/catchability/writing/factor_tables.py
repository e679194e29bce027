"""The table of each factor's inputs and working, after Tables 3 to 10 of Ward & Myers."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from wgfsa.catchability.method.combine import Changes
from wgfsa.catchability.method.depth import GAMMAS
from wgfsa.catchability.method.factors import ALL_SPECIES
from wgfsa.catchability.reading.keys import Keys
from wgfsa.catchability.reading.records import Data
from wgfsa.catchability.writing.result_tables import PERIOD, SPECIES, if_filled
from wgfsa.paper import Column, Markup, Table
from wgfsa.paper.numbers import digits_for, number
from wgfsa.paper.table import MISSING, TOTAL, Mark
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import sentence

say = Wording("wgfsa.catchability", "factor_tables")

_DIMENSIONS = {
    "hooks_between_floats": "Hooks between floats",
    "floatline_m": "Floatline (m)",
    "branchline_m": "Branchline (m)",
    "mainline_m": "Mainline between floats (m)",
    "float_spacing_m": "Distance between floats (m)",
    "min": "Depth of the shallowest hook (m)",
    "mean": "Mean depth of the hooks (m)",
    "max": "Depth of the deepest hook (m)",
}


def gear(data: Data, hooks: pd.DataFrame) -> Table:
    depths = hooks.groupby("period").depth_m.agg(["min", "mean", "max"])
    both = ordered(data.gear, data).set_index("period").join(depths)
    frame = pd.DataFrame(both[list(_DIMENSIONS)].to_numpy(dtype=float).T)
    # Each row has one decimal, unless all of its values are whole.
    places = (frame % 1 > 0).any(axis=1).astype(int)
    columns = [Column(at, period, text=f"text{at}") for at, period in enumerate(both.index)]
    for column in columns:
        frame[column.text] = list(map(number, frame[column.key], places))
    return Table(frame.assign(name=_DIMENSIONS.values()), [Column("name", "Dimension"), *columns])


def depth_coefficients(data: Data) -> Table:
    frame = data.depth_coefficients
    columns = [
        column
        for key, header in zip(["alpha", *GAMMAS], ["α", "γ₁", "γ₂", "γ₃"], strict=True)
        for column in (Column(key, "Value", 2, header), Column(f"se_{key}", "SE", 2, header))
    ]
    if frame.filter(like="se_").isna().all(axis=None):
        columns = [Column(column.key, column.spans[0], 2) for column in columns]
    return Table(frame, [SPECIES, *if_filled([Column("n", "Fish modelled", 0), *columns])])


def operations(times: pd.DataFrame, data: Data) -> Table:
    frame = ordered(times, data)
    columns = []
    for work, under, moment in (("set", "Setting", "dawn"), ("haul", "Hauling", "dusk")):
        reported = Mark("†", f"{moment}_given", say("reported_share"))
        exposed = sentence(moment)
        columns += [
            Column(f"{work}_start", "Start", under=under, style=_clock),
            Column(f"{work}_start_sd", "Start SD", under=under, style=_duration),
            Column(f"{work}_end", "End", under=under, style=_clock),
            Column(f"{work}_end_sd", "End SD", under=under, style=_duration),
            Column(f"{moment}_percent", "%", 0, exposed, mark=reported),
            Column(f"{moment}_percent_sd", "SD", 0, exposed),
        ]
    counted = Column("operations", "Operations", shown=frame.operations.max() > 1)
    return Table(frame, [PERIOD, counted, *if_filled(columns)])


def lengths(summary: pd.DataFrame, changes: Changes, data: Data, given: Keys) -> Table:
    frame = summary.assign(mean=summary["mean"] * 100, sd=summary.sd * 100)
    power = Markup("$L^{{{}}}$").format(Markup(f"{given.search_exponent:g}"))
    columns = [
        Column("n", "N", 0),
        Column("mean", "L (cm)", 0),
        Column("sd", "L SD", 0),
        Column("power", power, 2),
        Column("power_sd", Markup("{} SD").format(power), 2),
    ]
    return _by_period(frame, columns, changes, "movement", data)


def weights(summary: pd.DataFrame, changes: Changes, data: Data, given: Keys) -> Table:
    places = max(digits_for(summary["mean"].min(), 1), int(summary["mean"].min() < 5))
    columns = [Column("n", "N", 0), Column("mean", "W (kg)", places), Column("sd", "W SD", places)]
    if given.formulas.feeding != "draft":
        columns += [Column("ration", "Ration (%)", 0), Column("ration_sd", "Ration SD", 0)]
    frame = summary.assign(ration=100 * summary.power, ration_sd=100 * summary.power_sd)
    return _by_period(frame, columns, changes, "feeding", data)


def branchlines(trials: pd.DataFrame) -> Table:
    return Table(
        trials.assign(**{TOTAL: trials.species == ALL_SPECIES}),
        [
            SPECIES,
            Column("multifilament", "Multifilament", 0, "Number caught"),
            Column("monofilament", "Monofilament", 0, "Number caught"),
            Column("effect", "Effect", 2),
            Column("chi_square", "χ²", 2),
            Column("p_value", "P", style=lambda p: "<0.001" if p < 0.0005 else number(p, 3)),
        ],
        totals=TOTAL,
        signs={MISSING: say("too_few_in_the_trial")},
    )


def damage(rates: pd.DataFrame, changes: Changes, data: Data, inverse: str = "") -> Table:
    """Table 9. `inverse` heads a column for the change by the other formula."""
    columns = [
        Column("examined", "N", 0),
        Column("damaged", "Damaged", 0),
        Column("percent", "%", 0),
    ]
    table = _by_period(rates, columns, changes, "scavengers", data)
    if not inverse:
        return table
    *working, change = table.columns
    both = [replace(change, header="Ours", under="Δq"), Column("inverse", inverse, 2, "Δq")]
    frame = table.frame.assign(inverse=1 / table.frame[change.key])
    return replace(table, frame=frame, columns=[*working, *both])


def saturation(rates: pd.DataFrame, changes: Changes, data: Data) -> Table:
    columns = [
        Column("catch_rate", "Rate", 2),
        Column("corrected", "Corrected", 2),
        Column("q", "q", 3),
    ]
    return _by_period(rates, columns, changes, "saturation", data)


def soak(times: pd.DataFrame, retention: pd.DataFrame, data: Data) -> Table:
    frame = times.merge(retention.drop(columns=["soak_hours", "se"]), how="left")
    columns = [
        Column("soak_hours", "Mean soak (h)", 1),
        Column("examined", "Baits examined", 0, mark=Mark("†", "shared", say("shared_sample"))),
        Column("rate", "Rate of loss (per hour)", 3),
        Column("rate_se", "SE", 3),
        Column("baited", "Baited share of the soak", 3),
    ]
    return Table(ordered(frame, data), [PERIOD, *if_filled(columns)])


def slopes(data: Data) -> Table:
    """The coefficients of dawn, dusk and soak time."""
    frame = data.timing_coefficients.merge(data.soak_coefficients, how="outer")
    terms = (
        ("Dawn", "dawn", "se_dawn"),
        ("Dusk", "dusk", "se_dusk"),
        ("Hour of soak", "slope", "se"),
    )
    columns = [
        Column(key, header, 3, under)
        for under, value, error in terms
        for key, header in ((value, "Value"), (error, "SE"))
    ]
    frame = frame.sort_values("species", key=lambda names: names.map(data.names.index))
    return Table(frame, [SPECIES, *if_filled(columns)])


def bite_offs(escaped: pd.DataFrame, changes: Changes, data: Data) -> Table:
    frame = escaped.assign(severed=100 * escaped.severed_share)
    columns = [
        Column("severed", "Severed (%)", 1),
        Column("share", "Species’ share", 2),
        Column("catch_rate", "Landed", 2),
        Column("escaped", "Escaped", 2),
    ]
    return _by_period(frame, columns, changes, "bite_offs", data)


def _by_period(
    frame: pd.DataFrame, columns: Sequence[Column], changes: Changes, factor: str, data: Data
) -> Table:
    """A row for each species, with `columns` under each period and then the factor's change.

    More than two periods would be too wide for the page, so they go one below another.
    """
    # A column that any period fills is shown for all of them.
    columns = [replace(column, shown=frame[column.key].notna().any()) for column in columns]
    present = set(frame.species)
    index = pd.Index([n for n in dict.fromkeys([*data.names, ALL_SPECIES]) if n in present])
    cells, printed = {"species": index.to_series()}, [SPECIES]
    computed = changes.computed(factor)
    periods = [period for period in data.periods if period in set(frame.period)]
    if len(periods) > 2:
        rows = frame.merge(computed[["species", "period", "computed"]], how="left")
        rows = ordered(rows.sort_values("species", key=lambda s: s.map(index.get_loc)), data)
        change = Column("computed", "Δq", 2)
        return Table(rows, [SPECIES, *columns, change], groups=PERIOD)
    for at, period in enumerate(periods):
        measured = frame[frame.period == period].set_index("species").reindex(index)
        cells |= {f"{key}{at}": measured[key] for key in measured}
        printed += [replace(c, key=f"{c.key}{at}", under=period) for c in columns]
    for at, period in enumerate(periods[1:]):
        changed = computed[computed.period == period].set_index("species")
        cells[f"change{at}"] = changed.computed.reindex(index)
        printed.append(Column(f"change{at}", "Δq", 2))
    return Table(pd.DataFrame(cells), printed)


def ordered(frame: pd.DataFrame, data: Data) -> pd.DataFrame:
    return frame.sort_values("period", key=lambda p: p.map(data.periods.index), kind="stable")


def _duration(hours: float) -> str:
    return "{}:{:02d}".format(*divmod(round(hours * 60), 60))


def _clock(hours: float) -> str:
    return "{:02d}:{:02d}".format(*divmod(round(hours * 60) % 1440, 60))

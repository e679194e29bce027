"""The annex's tables, in its order. The first is after Table 1 of Grüss, Dunn & Parker (2021)."""

from collections.abc import Mapping

import pandas as pd

from wgfsa.inputs.spelling.labels import natural
from wgfsa.paper import Column, Markup, Table
from wgfsa.paper.numbers import digits_for, exact, number, percent, significant
from wgfsa.paper.table import TOTAL, Mark, season_column, with_totals
from wgfsa.paper.wording import Wording
from wgfsa.stock_annex.method.fisheries import in_order
from wgfsa.stock_annex.method.fits import Estimate, Fit
from wgfsa.stock_annex.method.vessel_rates import RATES
from wgfsa.stock_annex.reading import adopted
from wgfsa.stock_annex.reading.columns import REASONS
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.writing.phrases import SEX_NAMES, SYMBOLS, reason

say = Wording("wgfsa.stock_annex", "tables")

INPUT_NAMES = {
    "length_weight": "Lengths and weights",
    "age_length": "Ages and lengths",
    "maturity": "Maturity stages",
    "lengths": "Length samples",
    "tag_releases": "Tag releases",
    "tag_recaptures": "Tag recaptures",
    "scanned": "Fish scanned",
    "tags_found": "Recaptures reported",
}
_EXPORTED = {
    "catches": "Removals by fishery",
    "proportions_at_age": "Proportions at age",
    "tag_releases": "Fish tagged, by length",
    "tag_recaptures": "Fish recaptured, by length",
    "scanned": "Fish scanned, by length",
    "survey": "Survey index",
}
_LONGEST_LIBERTY = 7


def assumed(given: Keys) -> Table:
    """Table 1, with a dash for any life history that has not been adopted."""
    sexes = given.biology.sexes

    def printed(sex: str, key: str, as_percent: bool = False) -> str | None:
        value = adopted.value(given, sex, key)
        return None if pd.isna(value) else percent(value, None) if as_percent else exact(value)

    relationships = {
        "Natural mortality": ("natural_mortality",),
        "Von Bertalanffy growth": ("t0", "k", "linf", "cv"),
        "Length-weight": ("a", "b"),
    }
    rows = [
        ("" if at else name, SYMBOLS[key], *(printed(sex, key) for sex in sexes))
        for name, keys in relationships.items()
        for at, key in enumerate(keys)
    ]
    ogives = [(printed(sex, "a50"), printed(sex, "ato95")) for sex in sexes]
    pairs = (f"{a50 or '–'} ({ato95 or '–'})" if a50 or ato95 else None for a50, ato95 in ogives)
    rows.append(("Maturity", Markup("*a*~50~ (±*a*~to95~) (y)"), *pairs))
    common = [
        ("Steepness", Markup("*h*"), "steepness"),
        ("Recruitment variability", Markup("*σ*~R~"), "sigma_r"),
        ("Ageing error", "CV", "ageing_cv"),
        ("Initial tag mortality", "", "initial_mortality"),
        ("Initial tag loss (per tag)", "", "initial_loss"),
        ("Instantaneous tag loss (per tag)", Markup("(y^−1^)"), "loss_rate"),
        ("Tag detection rate", "", "detection"),
        ("Tag-related growth retardation", "(y)", "growth_retardation"),
    ]
    rows += [
        (name, symbol, *[text] * len(sexes))
        for name, symbol, key in common
        if (text := printed("combined", key, as_percent=not symbol))
    ]
    return Table(
        pd.DataFrame(rows, columns=["relationship", "parameter", *sexes], dtype=object),
        [
            Column("relationship", "Relationship"),
            Column("parameter", "Parameter (units)"),
            *(Column(sex, SEX_NAMES[sex], under="Value", align="right") for sex in sexes),
        ],
    )


def removals(catches: pd.DataFrame, seasons: pd.DataFrame, given: Keys) -> Table:
    """The catch by season and fishery, with each season's hooks and CPUE."""
    names = in_order(catches.fishery)
    # Keyed by position, since a fishery may have any name.
    wide = catches.pivot(index="season", columns="fishery", values="catch_t")[names]
    wide = wide.set_axis(range(len(names)), axis=1).join(seasons.set_index("season"))
    total = wide.sum(min_count=1).round(6).to_dict()
    on_hooks_kg = (seasons.cpue_kg_per_hook * seasons.hooks).sum(min_count=1)
    total["cpue_kg_per_hook"] = on_hooks_kg / total["hooks"]
    rows = wide.reset_index().assign(season=lambda frame: frame.season.map(given.season_label))
    if len(seasons) > 1:
        rows = with_totals(rows, total | {"season": "Total"})
    digits = digits_for(seasons.catch_t.max())
    cpue_digits = digits_for(seasons.cpue_kg_per_hook.fillna(0).max(), 2)
    return Table(
        rows,
        [
            Column("season", "Season"),
            *(Column(at, name, digits, under="Catch (tonnes)") for at, name in enumerate(names)),
            Column("catch_t", "Total", digits, under="Catch (tonnes)", shown=len(names) > 1),
            Column("hooks", "Hooks set", 0, shown="if filled"),
            Column("cpue_kg_per_hook", "CPUE (kg per hook)", cpue_digits, shown="if filled"),
        ],
        totals=TOTAL if len(seasons) > 1 else None,
        signs={"–": say("removals", "dash")},
    )


def with_adopted(given: Keys, *groups: Mapping[str, Fit]) -> pd.DataFrame:
    """The estimates, each with its `adopted` value and whether that lies `outside` its interval."""
    rows = [
        (sex, name, *estimate, fit.n, reason(fit))
        for fits in groups
        for sex, fit in fits.items()
        for name, estimate in fit.estimates.items()
    ]
    frame = pd.DataFrame(rows, columns=["sex", "parameter", *Estimate._fields, "n", "note"])
    pairs = zip(frame.sex, frame.parameter, strict=True)
    frame["adopted"] = pd.Series([adopted.value(given, *pair) for pair in pairs], dtype=float)
    return frame.assign(outside=(frame.adopted < frame.lower) | (frame.adopted > frame.upper))


def estimates(given: Keys, *groups: Mapping[str, Fit], heading: str = "Parameter") -> Table:
    frame = with_adopted(given, *groups)
    frame = frame[frame.estimate.notna()].sort_values(
        "sex", key=lambda sexes: sexes.map(list(SEX_NAMES).index), kind="stable"
    )

    def rounded(value: float, more: bool = False) -> str:
        return significant(value, (4 if abs(value) >= 1 else 3) + more)

    # A limit that would round to the adopted value, which it excludes, gets another figure.
    apart = frame[frame.outside].melt("adopted", ["lower", "upper"])
    close = set(apart.value[apart.value.map(rounded) == apart.adopted.map(rounded)])

    def printed(value: float) -> str:
        return rounded(value, value in close)

    outside = Mark("†", "outside", say("estimates", "outside"))
    columns = [
        Column("parameter", heading, style=SYMBOLS.__getitem__),
        Column("n", "Fish", 0),
        Column("estimate", "Estimate", style=printed),
        Column("se", "SE", style=lambda value: significant(value, 2)),
        Column("lower", "From", style=printed, under="95% interval"),
        Column("upper", "To", style=printed, under="95% interval"),
        Column("adopted", "Adopted", style=exact, mark=outside, shown="if filled"),
    ]
    sexes = Column("sex", "Sex", style=SEX_NAMES.__getitem__)
    return Table(frame, columns, groups=None if set(frame.sex) == {"combined"} else sexes)


def tags_by_season(totals: pd.DataFrame, given: Keys, has_rates: bool) -> Table:
    """The fish released, scanned and recaptured. Effective numbers need the vessels' rates."""
    columns = [season_column(given.season_label)]
    for key, under in (("released", "Released"), ("scanned", "Scanned")):
        columns.append(Column(key, "Fish", 0, under=under, shown="if filled"))
        if has_rates:
            columns.append(Column(f"effective_{key}", "Effective", 0, under, shown="if filled"))
    has_early = bool(totals.within_season.any())
    columns += [
        Column("recaptured", "From earlier seasons", 0, under="Recaptured", shown="if filled"),
        Column("within_season", "From that season", 0, under="Recaptured", shown=has_early),
    ]
    return Table(totals, columns)


def liberty(recaptures: pd.DataFrame, given: Keys) -> Table:
    """Recaptures by season of release and seasons at liberty."""
    gaps = (recaptures.season - recaptures.release_season).clip(upper=_LONGEST_LIBERTY)
    wide = recaptures.groupby(["release_season", gaps]).recaptured.sum().unstack(fill_value=0)
    every_gap = range(min(gaps.min(), 1), gaps.max() + 1)
    wide = wide.reindex(columns=every_gap, fill_value=0).astype(float)
    columns = [season_column(given.season_label, "release_season", "Released")]
    for gap in every_gap:
        wide.loc[wide.index + gap > given.season, gap] = None
        header = f"{gap}+" if gap == _LONGEST_LIBERTY else str(gap)
        columns.append(Column(gap, header, 0, under="Seasons at liberty"))
    return Table(
        wide.assign(total=wide.sum(axis=1)).reset_index(),
        [*columns, Column("total", "Total", 0)],
        signs={"–": say("liberty", "dash")},
    )


def vessel_rates(rates: pd.DataFrame, given: Keys) -> Table:
    """The rates that the author gave."""

    def label(season: float) -> str:
        return given.season_label(int(season))

    return Table(
        _by_vessel(rates),
        [
            Column("vessel", "Vessel"),
            Column("season", "Season", style=label, missing="Any", shown="if filled"),
            Column("survival", "Survival", 2),
            Column("detection", "Detection", 2),
        ],
    )


def estimated_rates(rates: pd.DataFrame) -> Table:
    """Each vessel's indices and rates, with their intervals."""
    columns = [
        Column(key, header, 2, under=name.capitalize(), interval=(f"{key}_lower", f"{key}_upper"))
        for name in RATES
        for key, header in ((f"{name}_index", "Index"), (name, "Rate"))
    ]
    return Table(
        _by_vessel(rates),
        [Column("vessel", "Vessel"), *columns],
        signs={"–": say("estimated_rates", "dash")},
    )


def _by_vessel(rates: pd.DataFrame) -> pd.DataFrame:
    return rates.loc[sorted(rates.index, key=lambda row: natural(rates.vessel[row]))]


def exported(frames: Mapping[str, pd.DataFrame], given: Keys) -> Table:
    rows = [
        (_EXPORTED[key], f"{key}.csv", frame.season.min(), frame.season.max())
        for key, frame in frames.items()
    ]
    return Table(
        pd.DataFrame(rows, columns=["data", "file", "first", "last"]),
        [
            Column("data", "Data"),
            Column("file", "File"),
            season_column(given.season_label, "first", "First season"),
            season_column(given.season_label, "last", "Last season"),
        ],
    )


def records(
    accounts: Mapping[str, Mapping[str, int]],
    fish: Mapping[str, float] | None = None,
    names: Mapping[str, str] | None = None,
) -> Table:
    """The records of each kind, and the `fish` that those kept stand for."""
    rows = [
        {
            "name": (names or {}).get(key, INPUT_NAMES[key]),
            "read": sum(fates.values()),
            "kept": fates["kept"],
            "fish": (fish or {}).get(key, fates["kept"]),
            "why": "; ".join(
                f"{words.lower()} {number(fates[why])}"
                for why, words in REASONS.items()
                if fates.get(why)
            )
            or "none",
        }
        for key, fates in accounts.items()
    ]
    frame = pd.DataFrame(rows)
    return Table(
        frame,
        [
            Column("name", "Data"),
            Column("read", "Records", 0),
            Column("why", "Left out"),
            Column("kept", "Kept", 0),
            Column("fish", "Fish", 0, shown=bool((frame.fish != frame.kept).any())),
        ],
    )


def samples(measured: pd.DataFrame, aged: pd.DataFrame, given: Keys) -> Table:
    """What each season's and fishery's lengths and ages rest on."""
    frame = measured.merge(aged.drop(columns=["sets", "fish"]), how="left")
    frame = frame.assign(at=frame.fishery.map(in_order(frame.fishery).index))
    frame, keys = frame.sort_values(["at", "season"]), given.age_keys
    columns = [
        season_column(given.season_label),
        Column("sets", "Sets", 0, under="Lengths"),
        Column("fish", "Fish", 0, under="Lengths"),
        Column("mean_length_cm", "Mean (cm)", 1, under="Lengths"),
    ]
    if len(aged):
        limits = {
            "otoliths": ("*", say("samples", "too few otoliths", otoliths=keys.least_otoliths)),
            "sets": ("†", say("samples", "too few sets", sets=keys.least_sets)),
            "uncovered": ("‡", say("samples", "too much not covered", share=keys.most_uncovered)),
        }
        marks = [Mark(sign, frame.withheld == why, note) for why, (sign, note) in limits.items()]
        columns += [
            Column("otoliths", "Otoliths", 0, under="Key"),
            Column("uncovered", "Not covered", style=percent, under="Key"),
            Column("mean_age", "Mean (y)", 1, under="Ages"),
            Column("mean_cv", "Mean CV", 2, under="Ages"),
            Column("sample_size", "Effective size", 0, under="Ages", mark=marks),
        ]
    return Table(frame, columns, groups=Column("fishery", "Fishery"))

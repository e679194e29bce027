"""The tables of risk, by fishery and for all together."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from wgfsa.bycatch_risk.method.categories import (
    NAMES,
    NOT_ASSESSABLE,
    in_hundredths,
    tied,
)
from wgfsa.bycatch_risk.method.mortality import CUMULATIVE, PAIR
from wgfsa.bycatch_risk.method.reference_points import MULTIPLES
from wgfsa.bycatch_risk.method.scores import SCORES
from wgfsa.bycatch_risk.reading.keys import Keys
from wgfsa.bycatch_risk.writing.chapters import Chapter
from wgfsa.bycatch_risk.writing.phrases import (
    EMPTY_CODE,
    FISHERY,
    SPECIES,
    SYMBOLS,
    F,
    fishery_name,
    period,
    species_name,
)
from wgfsa.bycatch_risk.writing.risk_figures import is_numbered
from wgfsa.paper import Column, Markup, Table
from wgfsa.paper.numbers import number
from wgfsa.paper.table import TOTAL, Mark, with_totals
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, runs, sentence

say = Wording("wgfsa.bycatch_risk", "risk_tables")
_SIGNS = {"†": "missing score", "‡": "adopted", "§": "partial sum", "?": "tie"}
"""Each sign, and the form that explains it. One F can carry two of the first three."""
_MOST_SCORES, _FEW_FISHERIES = 100, 2


def fisheries(fished: pd.DataFrame, shots: pd.DataFrame, risk: pd.DataFrame, given: Keys) -> Table:
    recent = shots[shots.year >= given.first_year]
    frame = fished.assign(
        period=[period(years, given) for years in fished.years],
        shots=fished.fishery.map(recent.fishery.value_counts()),
        species=fished.fishery.map(risk.fishery.value_counts()).fillna(0),
    )
    kinds = {"shots": "logbooks", "overlaps": "overlaps", "other_mortality": "adopted mortality"}
    frame["basis"] = (frame.gear.fillna("") + " " + frame.source.map(kinds)).str.strip()
    columns = [
        FISHERY,
        Column("basis", "Data", style=sentence),
        Column("period", "Years"),
        Column("shots", "Shots", 0, shown="if filled"),
        Column("species", "Species", 0),
    ]
    return Table(frame, columns)


def summary(chapters: Sequence[Chapter], total: Chapter) -> Table:
    keys = ["fishery", "all", *NAMES, "overridden", NOT_ASSESSABLE]
    frame = pd.DataFrame([_counts(chapter.name, chapter) for chapter in chapters], columns=keys)
    if len(chapters) > 1:
        frame = with_totals(frame, _counts(CUMULATIVE, total))
    columns = [
        FISHERY,
        Column("all", "Species", 0),
        *(Column(letter, letter, 0, under="At risk") for letter in "EHM"),
        *(Column(letter, letter, 0, under="Precautionary") for letter in "ehm"),
        Column("L", "Low", 0),
        Column("overridden", "Overridden", 0, shown=bool(frame.overridden.any())),
        Column(NOT_ASSESSABLE, "Not assessable", 0, shown=bool(frame[NOT_ASSESSABLE].any())),
    ]
    return Table(frame, columns, totals=TOTAL if len(chapters) > 1 else None)


def _counts(name: str, chapter: Chapter) -> dict[str, str | int]:
    """A row of the summary. With no species assessed, the count in each category is unknown."""
    assessed = chapter.assessed
    row: dict[str, str | int] = {
        "fishery": name,
        "all": len(chapter.risk),
        NOT_ASSESSABLE: chapter.lacking,
    }
    if len(assessed):
        kinds = assessed.category.mask(assessed.overridden, "overridden")
        row |= {kind: int((kinds == kind).sum()) for kind in (*NAMES, "overridden")}
    return row


def fishery(chapter: Chapter, given: Keys, *, alone: bool = True) -> Table:
    """The source's Tables 3.1, 6.1 and 7.1, less what `species` holds unless it stands `alone`."""
    frame = _shown(chapter.listed)
    frame["killed"] = 1 - frame.survival
    rate = _rate_for(chapter.risk)
    columns = [
        *_names(chapter, alone),
        Column("fraction", Markup("*I*~A~"), style=rate, shown="if filled"),
        Column("q", Markup("*q*"), 2, shown="if filled"),
        Column("killed", Markup("1−*S*"), 2, shown=bool((frame.survival > 0).any())),
        Column("f", "Mean", style=rate, under=F, mark="sign"),
        Column("se", "SE", style=rate, under=F),
        *_points(frame, list(MULTIPLES)),
        _methods(alone and given.reference_points is not None),
        *_risks(frame, given),
    ]
    return _listing(frame, columns, len(chapter.assessed) - len(frame))


def cumulative(chapter: Chapter, risk: pd.DataFrame, names: Sequence[str], given: Keys) -> Table:
    """The layout of the source's Tables 9.1 and 9.2."""
    frame, each, summed = _with_fisheries(_shown(chapter.listed), risk, names)
    columns = [
        *_names(chapter, len(names) <= _FEW_FISHERIES),
        *_points(frame, ["f_msm", "f_crash"]),
        *(replace(column, shown="if filled") for column in each),
        *summed,
        *_risks(frame, given),
    ]
    return _listing(frame, columns, len(chapter.assessed) - len(frame))


def all_species(total: Chapter, risk: pd.DataFrame, names: Sequence[str]) -> Table:
    frame, each, summed = _with_fisheries(_shown(total.risk.sort_values("species")), risk, names)
    frame["override"] = np.where(frame.overridden, "*", frame.tie)
    columns = [
        SPECIES,
        *_points(frame, ["f_msm"]),
        *(replace(column, shown=len(names) > 1) for column in each),
        *summed,
        Column("shown", "Risk", mark="override"),
    ]
    return Table(frame, columns, signs=_meanings() | {"*": say("sign", "overridden")})


def species(total: Chapter, fisheries: int, given: Keys) -> Table | None:
    """What would make the tables of several fisheries too wide for the page."""
    is_crowded = fisheries > _FEW_FISHERIES
    columns = [
        SPECIES,
        Column("common_name", "Common name", shown="if filled" if is_crowded else False),
        _methods(given.reference_points is not None),
    ]
    table = Table(total.listed.sort_values("species"), columns)
    return table if len(table.columns) > 1 and fisheries > 1 else None


def unscored(risk: pd.DataFrame) -> pd.DataFrame:
    """The assessed species whose F in a fishery rests on a score that was not given."""
    origins = risk[[f"{score}_from" for score in SCORES]]
    return risk[origins.isin(["size", "precaution"]).any(axis=1) & (risk.f > 0)]


def worth_listing(unscored: pd.DataFrame) -> pd.DataFrame:
    """All of a short list, and of a long one the rows in which the score may matter."""
    return unscored if len(unscored) <= _MOST_SCORES else unscored[unscored.at_risk]


def scores(rows: pd.DataFrame) -> Table:
    frame = rows.sort_values(["fishery", "species"])
    columns = [SPECIES]
    for score in SCORES:
        origin = frame[f"{score}_from"]
        marks = [
            Mark("*", origin == "size", say("score", "from size")),
            Mark("†", origin == "precaution", say("score", "precautionary")),
        ]
        columns.append(Column(score, sentence(score), 2, mark=marks))
    return Table(frame, columns, groups=FISHERY)


def not_assessable(risk: pd.DataFrame) -> Table:
    lacking = risk[risk.category == NOT_ASSESSABLE]
    rows = []
    for (species, problem), cases in lacking.groupby(["species", "problem"]):
        everywhere = len(cases) == (risk.species == species).sum()
        names = sorted(cases.fishery, key=lambda name: name == CUMULATIVE)
        where = "All" if everywhere else ", ".join(map(fishery_name, names))
        rows.append({"species": species, "where": where, "problem": sentence(problem)})
    return Table(
        pd.DataFrame(rows), [SPECIES, Column("where", "Fisheries"), Column("problem", "Cause")]
    )


def overrides(opinions: pd.DataFrame) -> Table:
    columns = [
        SPECIES,
        Column("category", "Experts’ category", align="left", shown="if filled"),
        Column("reason", "Reason"),
    ]
    frame = opinions.sort_values(["fishery", "species"])
    return Table(frame, columns, groups=replace(FISHERY, missing="All fisheries"))


def _shown(rows: pd.DataFrame) -> pd.DataFrame:
    flags = zip(rows.precautionary & (rows.f > 0), rows.supplied, rows.partial, strict=True)
    return rows.assign(
        both_names=pd.Series(
            [
                Markup("{}, {}").format(name, common) if pd.notna(common) else name
                for name, common in zip(
                    map(species_name, rows.species), rows.common_name, strict=True
                )
            ],
            rows.index,
            dtype=object,
        ),
        tie=np.where(tied(rows), "?", ""),
        sign=["".join(np.compress(row, [*"†‡§"])) for row in flags],
        shown=rows.code.where(
            rows.code.fillna("") != "", rows.category.replace({NOT_ASSESSABLE: "Not assessable"})
        ),
        before=rows.previous.mask(rows.previous == "", EMPTY_CODE),
    )


def _with_fisheries(
    frame: pd.DataFrame, risk: pd.DataFrame, names: Sequence[str]
) -> tuple[pd.DataFrame, list[Column], list[Column]]:
    """`frame` with the F of each fishery, the columns of those, and the columns of their sum."""
    each, rate = risk.set_index(PAIR[::-1]).f, _rate_for(risk)
    under = Markup("Estimated *F*")
    columns = []
    for at, name in enumerate(names):
        frame[f"f_{at}"] = each.reindex([(name, species) for species in frame.species]).to_numpy()
        columns.append(Column(f"f_{at}", name, style=rate, under=under))
    totals = [
        Column("f", "Sum", style=rate, under=under, mark="sign"),
        Column("se", "SE", style=rate, under=under),
    ]
    return frame, columns, totals


def _names(chapter: Chapter, common: bool) -> list[Column]:
    """Both names share a column, which can wrap, so that the table may fit an upright page."""
    return [
        Column("number", "No.", 0, shown=is_numbered(chapter)),
        Column("species", "Species", text="both_names") if common else SPECIES,
    ]


def _methods(wanted: bool) -> Column:
    """The methods behind adopted points: numbers such as 2345, or the author's words."""
    return Column(
        "method",
        "Methods",
        style=lambda text: runs(text) if text.isdigit() else text,
        shown="if filled" if wanted else False,
    )


def _rate_for(risk: pd.DataFrame) -> Callable[[float], str]:
    """Prints to the decimals of the data behind F, and never prints some fishing as none."""
    digits = _digits(pd.concat([risk.fraction, risk.f[risk.supplied.astype(bool)]]))
    unit = 10.0**-digits
    return lambda x: f"<{number(unit, digits)}" if 0 < x < unit / 2 else number(x, digits)


def _digits(values: pd.Series) -> int:
    """Two decimals for values that were given with two, and otherwise three."""
    return 2 if in_hundredths(values.dropna().astype(float)).all() else 3


def _points(frame: pd.DataFrame, names: list[str]) -> list[Column]:
    digits = _digits(pd.concat([frame.f_msm, frame.f_msm_min]))
    return [
        Column(name + suffix, header, digits, under=SYMBOLS[name])
        for name in names
        for suffix, header in (("", "Mean"), ("_min", "Min"))
    ]


def _risks(frame: pd.DataFrame, given: Keys) -> list[Column]:
    seasons = frame.previous_season.dropna().unique()
    if not len(seasons):
        return [Column("shown", "Risk", mark="tie")]
    before = given.season_label(int(seasons[0])) if len(seasons) == 1 else "Previous"
    return [
        Column("shown", "Current", under="Risk", mark="tie"),
        Column("before", before, under="Risk"),
    ]


def _meanings() -> dict[str, str]:
    return {sign: say("sign", form) for sign, form in _SIGNS.items()}


def _listing(frame: pd.DataFrame, columns: list[Column], omitted: int) -> Table:
    note = joined(
        say("key"),
        say("key", "unknown errors") if frame.se.isna().any() else "",
        say("key", "species left out", n=omitted) if omitted else "",
    )
    groups = Column("part", "Listed as")
    return Table(frame, columns, groups=groups, notes=[note], signs=_meanings())

"""Tables of the data and of what the model assumes."""

import re
from collections.abc import Collection, Iterator

import numpy as np
import pandas as pd

from wgfsa.paper import Column, Markup, Table
from wgfsa.paper.history.appendix import setting
from wgfsa.paper.numbers import digits_for, exact
from wgfsa.paper.table import TOTAL, Mark, season_column, with_totals
from wgfsa.paper.wording import Wording
from wgfsa.stock_assessment.method.model.arrays import Model
from wgfsa.stock_assessment.method.model.biology import LifeHistory
from wgfsa.stock_assessment.method.model.keys import ModelSettings
from wgfsa.stock_assessment.method.model.ogives import parts_of
from wgfsa.stock_assessment.method.model.specification import Specification
from wgfsa.stock_assessment.writing.phrases import Season

say = Wording("wgfsa.stock_assessment", "model_tables")

_LIFE_HISTORY = {
    "natural_mortality": "Natural mortality, *M* (per year)",
    "t0": "Growth, *t*~0~ (years)",
    "k": "Growth, *k* (per year)",
    "linf": "Growth, *L*~∞~ (cm)",
    "cv": "CV of length at age",
    "a": "Length-weight, *a* (tonnes, cm)",
    "b": "Length-weight, *b*",
    "a50": "Maturity, *a*~50~ (years)",
    "ato95": "Maturity, *a*~to95~ (years)",
}
_SCHNUTE = {
    "y1": "Growth, *y*~1~ (cm)",
    "y2": "Growth, *y*~2~ (cm)",
    "tau1": "Growth, *τ*~1~ (years)",
    "tau2": "Growth, *τ*~2~ (years)",
    "a": "Growth, *a* (per year)",
    "b": "Growth, *b*",
}
_WITHOUT_TAGS = ("logistic_tails", "observed_proportions")
_CONVENTIONS = (
    "tag_allocation", "recaptured_fish", "tag_loss", "tagging_deaths", "tagged_sexes",
    "sampled_fish", "length_distribution", *_WITHOUT_TAGS,
)  # fmt: skip


def catches(model: Model, label: Season) -> Table:
    wide = model.catches.loc[:, model.catches.any()]
    wide = wide[wide.sum(axis=1).cumsum() > 0]
    tonnes = pd.DataFrame(wide.to_numpy()).assign(all=wide.sum(axis=1).to_numpy())
    body = tonnes.mask(tonnes == 0).assign(season=[*map(label, wide.index)])
    digits = digits_for(tonnes["all"].max())
    return Table(
        with_totals(body, {**tonnes.sum(), "season": "Total"}),
        [
            Column("season", "Season"),
            *(Column(at, name, digits, under="Fishery") for at, name in enumerate(wide.columns)),
            Column("all", "Total", digits, shown=len(wide.columns) > 1),
        ],
        totals=TOTAL,
        signs={"–": say("catches", "dash")},
    )


def tags(model: Model, label: Season) -> Table:
    block = model.arrays.recaptured
    scanned = np.full(len(model.seasons), np.nan)
    scanned[block.season] = block.scanned.sum(1)
    fitted = pd.Series(block.observed.sum(1))
    frame = pd.DataFrame(
        {
            "season": model.seasons,
            "released": model.arrays.tags.released.sum((1, 2)),
            "later": fitted.groupby(model.cohorts[block.cohort] - model.seasons[0]).sum(),
            "scanned": scanned,
            "with_tags": fitted.groupby(block.season).sum(),
        },
        index=range(len(model.seasons)),
    )
    return Table(
        frame[(frame.released > 0) | frame.scanned.notna()],
        [
            season_column(label),
            Column("released", "Released", 0, under="Fish tagged that season"),
            Column("later", "Recaptured later", 0, under="Fish tagged that season"),
            Column("scanned", "Scanned", 0, under="Fish caught that season"),
            Column("with_tags", "With tags", 0, under="Fish caught that season"),
        ],
        signs={"–": say("tags", "dash")},
    )


def biology(
    spec: Specification, model: Model, borrowed: Collection[str] = (), fitted: bool = True
) -> Table:
    """`borrowed` are the keys, such as `biology.male.cv`, that have toothfish's values."""
    sexes, rows = spec.settings.biology.sexes, dict[str, dict[str, object]]()
    for at, (sex, life) in enumerate(sexes.items()):
        for key, name, value in _life_history(life, model, at, fitted):
            row = rows.setdefault(name, {"name": Markup(name)})
            row |= {sex: value, f"{sex}_borrowed": f"biology.{sex}.{key}" in borrowed}
    columns = [
        Column(
            sex,
            "Value" if sex == "combined" else sex.capitalize(),
            align="right",
            mark=Mark("†", f"{sex}_borrowed", say("biology", "borrowed")),
        )
        for sex in sexes
    ]
    frame = pd.DataFrame(list(rows.values()), dtype=object)
    return Table(frame, [Column("name", "Parameter"), *columns])


def _life_history(
    life: LifeHistory, model: Model, at: int, fitted: bool
) -> Iterator[tuple[str, str, str]]:
    """The key, name and value of each parameter that is in force for one sex."""
    unknowns, layout = model.unknowns, model.arrays.layout

    def parameter(place: int) -> str:
        return "estimated" if fitted and unknowns.free[place] else exact(unknowns.values[place])

    def named(part: str) -> str:
        return re.sub(r"^([xy])(\d)$", r"*\1*~\2~", re.sub(r"^age", "age ", part))

    for key, name in _LIFE_HISTORY.items():
        if key == "natural_mortality":
            curve = life.mortality_by_age
            yield (
                key,
                "Natural mortality, multiplier" if curve else name,
                parameter(layout.natural_mortality[at]),
            )
            if curve and layout.mortality_by_age is not None:
                parts = zip(
                    parts_of(curve.shape, model.ages, curve.parts),
                    layout.mortality_by_age[at],
                    strict=False,
                )
                for part, place in dict(parts).items():
                    if part in curve.parts:
                        yield "", f"Natural mortality, {named(part)}", parameter(place)
        elif key == "cv" and life.cv_last:
            yield key, "CV of length, youngest age", exact(life.cv)
            yield "", "CV of length, oldest age", exact(life.cv_last)
        elif key not in life.replaced:
            yield key, name, exact(getattr(life, key))
        elif key == "t0":
            yield from (
                ("", text, exact(getattr(life.schnute, part))) for part, text in _SCHNUTE.items()
            )
        elif key == "a50" and life.maturity:
            yield from (
                ("", f"Maturity, {named(p)}", exact(v)) for p, v in life.maturity.parts.items()
            )


def conventions(settings: ModelSettings, has_tags: bool = True, has_lengths: bool = False) -> Table:
    choices = [
        setting(settings.conventions, key)
        for key in _CONVENTIONS
        if (has_tags or key in _WITHOUT_TAGS or (has_lengths and key == "length_distribution"))
        and (key != "tagged_sexes" or settings.conventions.tagged_sexes != "as_ages")
    ]
    frame = pd.DataFrame({"subject": choice.name, "choice": choice.value} for choice in choices)
    return Table(frame, [Column("subject", "Subject"), Column("choice", "In this assessment")])

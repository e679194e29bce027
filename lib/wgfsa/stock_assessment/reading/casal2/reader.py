"""A Casal2 configuration as a native model, with Casal2's conventions."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from wgfsa.errors import InputError
from wgfsa.inputs.doubts import Doubt, Warn
from wgfsa.inputs.text import shown
from wgfsa.stock.settings import StockSettings
from wgfsa.stock_assessment.method.model.annual_cycle import Step, usual_lag
from wgfsa.stock_assessment.method.model.building import MOST_SEASONS
from wgfsa.stock_assessment.method.model.keys import CASAL2_CONVENTIONS, ModelSettings
from wgfsa.stock_assessment.method.model.specification import Specification
from wgfsa.stock_assessment.reading.casal2 import biology, removals
from wgfsa.stock_assessment.reading.casal2.blocks import Configuration, Line
from wgfsa.stock_assessment.reading.casal2.categories import Categories
from wgfsa.stock_assessment.reading.casal2.cycle import read_cycle
from wgfsa.stock_assessment.reading.casal2.draft import Draft
from wgfsa.stock_assessment.reading.casal2.estimates import Estimates
from wgfsa.stock_assessment.reading.casal2.fleets import Fleets
from wgfsa.stock_assessment.reading.casal2.observations import Observations, length_edges
from wgfsa.stock_assessment.reading.casal2.syntax import read_blocks, uncommented
from wgfsa.stock_assessment.reading.casal2.vocabulary import Faults, survey
from wgfsa.stock_assessment.reading.columns import TABLES, table_of
from wgfsa.stock_assessment.reading.doubts import say

_OLDEST = 200
_PARTS = (biology.read_recruitment, biology.read_biology, removals.read_catches)


def read_casal2(
    path: Path,
    values: Path | None,
    read: Callable[[Path], str],
    warn: Callable[[str], None],
    *,
    doubt: Warn | None = None,
    estimates: Sequence[Line] = (),
) -> Specification:
    """`values` is a parameter file, as for Casal2's -i. The two lines of `estimates` overrule it.

    `warn` gets each warning as one line, unless there is a `doubt` to take it in its parts.
    """

    def as_line(statement: str, advice: str = "", /, *, name: str = "", where: str = "") -> None:
        warn(str(Doubt(statement, advice, name, where)))

    configuration = Configuration(shown(path), read_blocks(path, read))
    faults, doubt = survey(configuration), doubt or as_line
    if projections := configuration.every("project"):
        doubt(
            say("casal2_projections"),
            "Set them under 'projection'.",
            name="casal2_projections",
            where=str(projections[0].start),
        )
    with faults.gathering():
        draft = _start(configuration, doubt, faults)
        draft.estimates.read(faults)
        for lines in (_values(values, read) if values else (), estimates):
            if lines:
                draft.estimates.read_values(*lines)
        parts: list[Callable[[], None]] = [
            *(partial(each, draft) for each in _PARTS),
            Observations(draft).read,
            *(partial(removals.read_release, draft, at) for at in range(len(draft.cycle.releases))),
            *(partial(removals.read_loss, draft, block) for block in draft.cycle.losses),
        ]
        for part in parts:
            with faults.gathering():
                part()
        if not faults.errors:
            draft.estimates.finish()
    faults.raise_any()
    return Specification(
        configuration.only("model").settings(ModelSettings, **_keys(draft)),
        {key: table_of(key, draft.rows[key]) for key in TABLES},
        draft.seasons[-1],
        draft.labels,
    )


def _values(path: Path, read: Callable[[Path], str]) -> list[Line]:
    """The file may also be Casal2's report of its estimates, with a heading."""
    lines = uncommented(read(path), shown(path))
    content = [line for line in lines if not line.text.lower().startswith(("*", "values {"))]
    if len(content) != 2:
        raise InputError(f"{shown(path)} must hold one line of names and one of values.")
    return content


def _keys(draft: Draft) -> dict[str, Any]:
    agreed, keys, cycle = draft.common.agreed, dict(draft.keys), draft.cycle
    fisheries = draft.fleets.fisheries
    keys["biology"].setdefault("ageing_cv", 0)
    if "the ageing error" not in draft.common.values:
        fisheries = {
            n: {k: v for k, v in given.items() if k != "ages_misread"}
            for n, given in fisheries.items()
        }
    named = any(
        key.endswith("step")
        for given in (*fisheries.values(), keys.get("recaptures", {}))
        for key in given
    )
    timing = None if named else cycle.as_timing()
    return keys | {
        "first_season": draft.seasons[0],
        "length_bins_cm": draft.edges,
        **({"timing": timing} if timing else {"annual_cycle": cycle.steps}),
        "tagging": keys.get("tagging", {})
        | agreed(growth_retardation="the growth that tagged fish lose"),
        "conventions": CASAL2_CONVENTIONS
        | ({} if cycle.of_2019 else {"tagging_deaths": "kept"})
        | keys.get("conventions", {})
        | agreed(
            length_distribution="the length distribution",
            observed_proportions="the sum_to_one of proportions",
            tagged_sexes="how tags go to sexes",
        ),
        "fisheries": fisheries,
        "floors": agreed(
            **{key: f"the delta of {key}" for key in ("ages", "lengths", "recaptures")}
        ),
        **agreed(tag_penalty="the u_max or penalty of tags"),
        "estimates": keys["estimates"] | draft.fleets.treatments,
    }


def _start(configuration: Configuration, warn: Warn, faults: Faults) -> Draft:
    model = configuration.only("model")
    if not model.flag("age_plus", False):
        raise model.unsupported("age_plus", "The oldest age must be a plus group; set it true.")
    seasons = range(model.whole("start_year"), model.whole("final_year") + 1)
    if not 0 < len(seasons) <= MOST_SEASONS:
        raise model.fault("final_year", f"a model has from 1 to {MOST_SEASONS} years.")
    ages = range(model.whole("min_age"), model.whole("max_age") + 1)
    if len(ages) < 2 or ages[-1] > _OLDEST:
        raise model.fault("max_age", f"it must be above min_age, and at most {_OLDEST}.")
    label = model.word("initialisation_phases")
    configuration.named("initialisation_phase", label, model.line("initialisation_phases"))
    edges = (
        length_edges(model, model)
        if "length_bins" in model.keys
        else StockSettings().length_bins_cm
    )
    cycle, categories = read_cycle(configuration), Categories(configuration.only("categories"))
    sexes, recruitment = biology.sexes_of(cycle.recruitment, categories), cycle.recruitment
    removals.find_cohorts([block for block, _ in cycle.releases], categories)
    spawning = biology.read_spawning(configuration, cycle)
    age = recruitment.whole("age") if "age" in recruitment.keys else ages[0]
    usual = usual_lag([model.settings(Step, **step) for step in cycle.steps], age)
    lag = recruitment.whole("ssb_offset") if "ssb_offset" in recruitment.keys else usual
    years = biology.spawning_years(recruitment, seasons, lag)
    estimates = Estimates(configuration, cycle, categories, years, lag)
    fleets = Fleets(configuration, estimates, sexes, ages)
    draft = Draft(
        configuration, cycle, categories, estimates, fleets, seasons, ages, lag, edges, warn, faults
    )
    given = {
        "min_age": (ages[0], 1),
        "recruitment_age": (age, ages[0]),
        "spawning_lag": (lag, usual),
    }
    draft.keys |= {key: value for key, (value, default) in given.items() if value != default}
    draft.keys["max_age"], draft.labels["ssb", ""] = ages[-1], spawning.label
    return draft

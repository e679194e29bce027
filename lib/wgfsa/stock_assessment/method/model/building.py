"""From settings and tables to the model's arrays."""

import numpy as np

from wgfsa.errors import InputError
from wgfsa.stock_assessment.method.model.annual_cycle import precedes
from wgfsa.stock_assessment.method.model.arrays import (
    Array,
    Arrays,
    Fishing,
    Limit,
    Model,
    Plan,
    Population,
    StepPlan,
    TimeStep,
    View,
)
from wgfsa.stock_assessment.method.model.observations import (
    age_arrays,
    index_arrays,
    length_arrays,
    length_key,
)
from wgfsa.stock_assessment.method.model.ogives import LOGISTIC_CUT
from wgfsa.stock_assessment.method.model.priors import owners, unknowns
from wgfsa.stock_assessment.method.model.specification import Specification
from wgfsa.stock_assessment.method.model.tagging import recapture_arrays, tag_arrays

MOST_SEASONS = 300
MOST_CELLS = 50_000_000


def build(spec: Specification) -> Model:
    settings, names = spec.settings, tuple(spec.fisheries)
    releases = spec.tables["tag_releases"]
    # One empty cohort stands in where there are no tags.
    cohorts = np.unique(releases.season) if len(releases) else np.array([spec.last_season])
    _check_size(spec, len(cohorts))
    parameters, layout, priors, standardised, place = unknowns(spec)
    reach = LOGISTIC_CUT if settings.conventions.logistic_tails == "cut" else np.inf
    tags, kept, events = tag_arrays(spec, cohorts)
    steps, scanning = _steps(spec, kept), spec.step(settings.recaptures.step, "recaptures.step")
    maturity = np.array([sex.mature(spec.ages, reach) for sex in settings.biology.sexes.values()])
    (spawning,) = (np.float64(step.spawning) for step in spec.steps if step.spawning is not None)
    weight, key = steps[scanning].weight, steps[scanning].length_key
    (ages, views), indices, lengths = (
        age_arrays(spec),
        index_arrays(spec, place),
        length_arrays(spec),
    )
    arrays = Arrays(
        layout,
        Population(weight, maturity, key, standardised.astype(float), spawning),
        _fishing(spec, reach),
        tags,
        ages,
        indices,
        recapture_arrays(spec, cohorts),
        lengths,
        priors,
        steps,
        _plan(spec, steps, events, scanning, views),
    )
    _check_steps(spec, arrays, scanning)

    def labels(kind: str, form: str, keys: list[str]) -> tuple[str, ...]:
        return tuple(spec.labels.get((kind, key), form.format(key)) for key in keys)

    return Model(
        arrays,
        parameters,
        np.array(spec.seasons),
        tuple(settings.biology.sexes),
        names,
        tuple(owners(spec.fisheries).values()),
        cohorts,
        np.array(settings.length_bins_cm),
        labels("ages", "Ages: {}", list(names)),
        labels("index", "Index: {}", [names[block.fishery] for block in indices]),
        labels("tags", "Tags: {} releases", list(map(str, cohorts))),
        labels("lengths", "Lengths: {}", [names[block.fishery] for block in lengths]),
        tuple(
            spec.labels.get(
                ("vector", str(at)), f"{prior.kind.title()}: {prior.of.replace('_', ' ')}"
            )
            for at, prior in enumerate(settings.vector_priors)
        ),
    )


def _check_size(spec: Specification, cohorts: int) -> None:
    seasons, settings = len(spec.seasons), spec.settings
    if not 0 < seasons <= MOST_SEASONS:
        raise InputError(
            f"The model would run from {spec.first_season} to {spec.last_season}. It takes from 1 "
            f"to {MOST_SEASONS} seasons. Correct the first season."
        )
    if seasons * cohorts * (2 * settings.max_age + len(settings.length_bins_cm)) > MOST_CELLS:
        raise InputError("The model is too large. Use fewer seasons, ages or length classes.")


def _check_steps(spec: Specification, arrays: Arrays, scanning: int) -> None:
    if (
        spec.settings.recaptures.scanned_as == "catch"
        and not (arrays.fishing.catches * arrays.steps[scanning].fisheries).any()
    ):
        raise InputError(
            f"recaptures.scanned_as: nothing is caught in the step {spec.steps[scanning].name}. "
            "Set 'recaptures.step' to one with a catch."
        )


def _fishing(spec: Specification, reach: float) -> Fishing:
    names = list(spec.fisheries)
    catches = np.zeros((len(spec.seasons), len(names)))
    for row in spec.tables["catches"].itertuples():
        catches[row.season - spec.first_season, names.index(row.fishery)] = row.catch_t
    limits = [
        (f.catch_penalty or spec.settings.catch_penalty).limit for f in spec.fisheries.values()
    ]
    limit = limits[0] if len(set(limits)) == 1 else Limit(*np.array(limits).T.copy())
    return Fishing(catches, np.float64(reach), limit)


def _steps(spec: Specification, kept: Array) -> tuple[TimeStep, ...]:
    settings, steps = spec.settings, []
    fished = np.array(
        [
            spec.step(f.step, f"fisheries.{name}.step", "mortality")
            for name, f in spec.fisheries.items()
        ]
    )
    for at, step in enumerate(spec.steps):
        weight = [
            [sex.weight(spec.ages + step.growth - lost) for sex in settings.biology.sexes.values()]
            for lost in (0, settings.tagging.growth_retardation)
        ]
        share, key = (
            np.float64(step.natural_mortality),
            length_key(spec, at, settings.length_bins_cm),
        )
        steps.append(TimeStep(share, (fished == at).astype(float), kept[at], np.array(weight), key))
    return tuple(steps)


def _plan(
    spec: Specification,
    steps: tuple[TimeStep, ...],
    events: list[tuple[int, int]],
    scanning: int,
    views: tuple[View, ...],
) -> Plan:
    settings, plans = spec.settings, []
    losing = events[-1][1] and (settings.conventions.tag_loss == "per_tag" or settings.cohort_loss)
    for at, (step, (first, last)) in enumerate(zip(spec.steps, events, strict=True)):
        idle = {"tag_release": first == last, "tag_loss": not (step.tag_loss and losing)}
        before, deaths, after = (tuple(p for p in part if not idle.get(p)) for part in step.parts)
        fished, spawns = bool(steps[at].fisheries.any()), step.spawning is not None
        plans.append(StepPlan(before, deaths, after, fished, spawns, at == scanning, (first, last)))
    by_age = [sex.mortality_by_age for sex in settings.biology.sexes.values()]
    return Plan(
        tuple(plans),
        settings.min_age,
        settings.age_at_recruitment - settings.min_age,
        settings.lag,
        settings.lag - precedes(spec.steps, "recruitment", "spawning"),
        tuple(spec.fisheries[owner].selectivity for owner in owners(spec.fisheries).values()),
        tuple(curve.shape if curve else "flat" for curve in by_age if any(by_age)),
        settings.conventions.tagged_sexes == "by_abundance",
        views,
    )

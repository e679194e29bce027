"""The blocks of the population and its annual cycle."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from wgfsa.stock_assessment.method.model.arrays import Limit
from wgfsa.stock_assessment.method.model.biology import LifeHistory
from wgfsa.stock_assessment.method.model.ogives import ZERO, parts_of
from wgfsa.stock_assessment.method.model.tagging import loss_rates
from wgfsa.stock_assessment.reading.casal2.observations import BEYOND_ANY_FISH_CM
from wgfsa.stock_assessment.writing.casal2.script import Script, block, curve_block

_NAMES = {"recruitment": ["Recruitment"], "mortality": ["Mortality"], "ageing": ["Ageing"]}


def length_bins(edges: Any) -> tuple[list[float], bool]:
    """Casal2's bins, and whether the last is a plus group."""
    plus = bool(edges[-1] >= BEYOND_ANY_FISH_CM)
    return list(edges[: -1 if plus else None]), plus


def population(script: Script) -> Iterator[str]:
    model, settings = script.model, script.spec.settings
    releases, losses = dict(_releases(script)), dict(_losses(script))
    steps = list(_steps(script, list(releases), list(losses)))
    bins, plus = length_bins(model_edges(script))
    yield block(
        "model",
        min_age=model.ages[0],
        max_age=model.ages[-1],
        age_plus=True,
        start_year=model.seasons[0],
        final_year=model.seasons[-1],
        base_weight_units="tonnes",
        initialisation_phases="Unfished",
        time_steps=[label for label, _, _ in steps],
        length_bins=bins,
        length_plus=plus,
    )
    growths = [
        f"{name.partition('.')[0]}_{'untagged' if name.endswith('untagged') else 'tagged'}"
        for name in script.categories
    ]
    yield block("categories", format="sex.tag", names=script.categories, age_lengths=growths)
    yield block("initialisation_phase", "Unfished", type="derived")
    yield from (
        block("time_step", label, processes=processes or "Nothing") for label, _, processes in steps
    )
    if not all(processes for _, _, processes in steps):
        yield block("process", "Nothing", type="null_process")
    yield block("process", "Ageing", type="ageing", categories=script.categories)
    yield from (*_recruitment(script), *_mortality(script), *releases.values(), *losses.values())
    if releases:
        yield _penalty("Tags", model.arrays.tags.limit)
    for sex, life in settings.biology.sexes.items():
        yield block("length_weight", sex, type="basic", units="tonnes", a=life.a, b=life.b)
        for state, lost in (("untagged", 0), ("tagged", settings.tagging.growth_retardation)):
            if f"{sex}_{state}" in growths:
                shares = [script.spec.steps[at].growth for _, at, _ in steps]
                yield _growth(script, f"{sex}_{state}", life, lost, shares)


def model_edges(script: Script) -> list[float]:
    """Casal2 needs every observation's length classes to be made of the model's."""
    arrays = script.model.arrays
    if arrays.tags.released.any() or not arrays.lengths:
        return script.model.length_bins.tolist()
    return sorted({edge for lengths in arrays.lengths for edge in lengths.edges})


def _steps(
    script: Script, releases: list[tuple[int, str]], losses: list[str]
) -> Iterator[tuple[str, int, list[str]]]:
    """Casal2 keeps a step's deaths together, so tag loss that is apart gets a step of its own."""
    for at, step in enumerate(script.spec.steps):
        names = _NAMES | {
            "tag_release": [label for release_step, label in releases if release_step == at]
        }
        names["tag_loss"] = losses if step.tag_loss else []
        (before, deaths, after), label = step.parts, script.step(at)
        early = before.index("tag_loss") + 1 if "tag_loss" in before else 0
        late = after.index("tag_loss") if "tag_loss" in after else len(after)
        pieces = before[:early], (*before[early:], *deaths, *after[:late]), after[late:]
        for suffix, piece in zip(("_start", "", "_end"), pieces, strict=True):
            processes = [name for process in piece for name in names[process]]
            if processes or not suffix:
                yield script.label("step", step.name + suffix) if suffix else label, at, processes


def _recruitment(script: Script) -> Iterator[str]:
    model, arrays, name = script.model, script.model.arrays, "process[Recruitment]"
    values = np.array(
        [
            script.parameter(at, f"{name}.recruitment_multipliers{{{season}}}")
            for at, season in zip(arrays.layout.year_classes, model.seasons, strict=True)
        ]
    )
    scaled = arrays.population.standardised > 0
    if simplex := arrays.priors.simplex is not None:
        values[scaled] /= values[scaled].mean()
    yield block(
        "process",
        "Recruitment",
        type="recruitment_beverton_holt",
        categories=[group[0] for group in script.groups],
        proportions=[1 / len(model.sexes)] * len(model.sexes),
        b0=script.parameter(arrays.layout.b0, f"{name}.b0"),
        steepness=script.parameter(arrays.layout.steepness, f"{name}.steepness"),
        age=script.spec.settings.age_at_recruitment,
        ssb="SSB",
        ssb_offset=script.spec.settings.spawning_lag,
        recruitment_multipliers=values,
        standardise_years=model.seasons[scaled] if scaled.any() and not simplex else None,
    )
    labels = []
    for sex, life in script.spec.settings.biology.sexes.items():
        shape = life.maturity.shape if life.maturity else "logistic"
        given = life.maturity.parts if life.maturity else {"a50": life.a50, "ato95": life.ato95}
        parts = [{ZERO: 0.0, **given}.get(p or "", 1.0) for p in parts_of(shape, model.ages, given)]
        labels.append(script.label("selectivity", f"Maturity {sex}"))
        yield curve_block(labels[-1], shape, np.array(parts))[0]
    yield block(
        "derived_quantity",
        "SSB",
        type="biomass",
        time_step=script.step([step.spawns for step in arrays.plan.steps].index(True)),
        time_step_proportion=arrays.population.spawning,
        time_step_proportion_method="weighted_sum",
        categories=script.categories,
        selectivities=[labels[script.sex(name)] for name in script.categories],
    )


def _mortality(script: Script) -> Iterator[str]:
    model, arrays, layout = script.model, script.model.arrays, script.model.arrays.layout
    fished = np.flatnonzero(arrays.fishing.catches.any(0)).tolist() or [0]
    methods: list[list[Any]] = [
        ["method", "category", "selectivity", "u_max", "time_step", "penalty"]
    ]
    for f in fished:
        limit = Limit(
            *(np.broadcast_to(part, len(model.fisheries))[f] for part in arrays.fishing.limit)
        )
        step = script.step([bool(time_step.fisheries[f]) for time_step in arrays.steps].index(True))
        yield _penalty(penalty := f"Catch_{script.method(f)}", limit)
        pairs = zip(script.categories, script.selectivity(f, script.categories), strict=True)
        methods += [[script.method(f), *pair, limit.cap, step, penalty] for pair in pairs]
    by_age = ["One"] * len(model.sexes)
    for s, shape in enumerate(arrays.plan.mortality_shapes):
        assert layout.mortality_by_age is not None
        by_age[s] = script.curve(f"M {model.sexes[s]}", shape, layout.mortality_by_age[s])
    catches = zip(model.seasons, arrays.fishing.catches[:, fished], strict=True)
    yield block(
        "process",
        "Mortality",
        type="mortality_instantaneous",
        categories=script.categories,
        m=[
            script.parameter(
                layout.natural_mortality[script.sex(name)], f"process[Mortality].m{{{name}}}"
            )
            for name in script.categories
        ],
        relative_m_by_age=[by_age[script.sex(name)] for name in script.categories],
        time_step_proportions=[
            s.natural_mortality for s in script.spec.steps if "mortality" in s.processes
        ],
        table_catches=[["year", *map(script.method, fished)], *catches],
        table_method=methods,
    )


def _penalty(label: str, limit: Limit) -> str:
    return block(
        "penalty",
        label,
        type="process",
        multiplier=limit.multiplier,
        log_scale=bool(limit.log_scale),
    )


def _releases(script: Script) -> Iterator[tuple[tuple[int, str], str]]:
    model, tags, untagged = (
        script.model,
        script.model.arrays.tags,
        [group[0] for group in script.groups],
    )
    for at, step in enumerate(model.arrays.plan.steps):
        for k, season in enumerate(model.cohorts):
            for e in range(*step.events):
                y = season - model.seasons[0]
                if not tags.leaving[y, e]:
                    continue
                total, label = tags.released[y, e].sum(), f"Tags{season}_{e + 1}"
                shares = tags.released[y, e] / total if total else np.eye(tags.released.shape[2])[0]
                yield (
                    (at, label),
                    block(
                        "process",
                        label,
                        type="tag_by_length",
                        years=season,
                        **{"from": "+".join(untagged)},
                        to=script.cohort(k),
                        selectivities=script.selectivity(
                            None if tags.fishery is None else tags.fishery[y, e], untagged
                        ),
                        initial_mortality=1 - tags.surviving[y, e],
                        u_max=tags.limit.cap,
                        penalty="Tags",
                        compatibility_option="casal"
                        if model.arrays.plan.tags_by_abundance
                        else "casal2",
                        n=total,
                        table_proportions=[[season, shares]],
                    ),
                )


def _losses(script: Script) -> Iterator[tuple[str, str]]:
    for k, season in enumerate(script.model.cohorts):
        if not (loss := script.spec.settings.cohort_loss.get(season)) or not script.groups[0][1:]:
            continue
        start = loss.start or season
        keys: dict[str, Any] = {"type": "tag_loss", "tag_loss_rate": loss.rate}
        keys["tag_loss_type"] = "double" if loss.tags == 2 else "single"
        if loss.by_years:
            years = np.arange(max(script.model.seasons[-1] - start, 0) + 1)
            rates = loss_rates(loss, years)
            keys = {"type": "tag_loss_empirical", "tag_loss_rate": rates, "years_at_liberty": years}
        yield (
            f"TagLoss{season}",
            block(
                "process",
                f"TagLoss{season}",
                **keys,
                categories=script.cohort(k),
                selectivities="One",
                year=start,
                time_step_proportions=[
                    step.tag_loss for step in script.spec.steps if step.tag_loss
                ],
            ),
        )


def _growth(script: Script, label: str, life: LifeHistory, lost: float, shares: list[float]) -> str:
    keys: dict[str, Any]
    if curve := life.schnute:
        keys = {
            "type": "schnute",
            **curve.model_dump(),
            "tau1": curve.tau1 + lost,
            "tau2": curve.tau2 + lost,
        }
    else:
        keys = {"type": "von_bertalanffy", "linf": life.linf, "k": life.k, "t0": life.t0 + lost}
    casal = script.spec.settings.conventions.length_distribution == "casal"
    return block(
        "age_length",
        label,
        **keys,
        cv_first=life.cv,
        cv_last=life.cv_last,
        by_length=life.cv_by == "length",
        distribution="normal",
        compatibility_option="casal" if casal else "casal2",
        time_step_proportions=shares,
        length_weight=label.partition("_")[0],
    )

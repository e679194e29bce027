"""How the model that was run fits its observations, and what else is in its objective."""

from wgfsa.paper.numbers import exact
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined
from wgfsa.stock_assessment.method.model.arrays import Index, Lengths, Model, View
from wgfsa.stock_assessment.method.model.keys import Recaptures, VectorPrior
from wgfsa.stock_assessment.method.model.specification import Specification
from wgfsa.stock_assessment.writing.phrases import Season, from_to

say = Wording("wgfsa.stock_assessment", "likelihoods")
_ORDERS = {1: "first", 2: "second", 3: "third"}

Observation = tuple[str, View, str | None]
"""Its label, the fish that it sees, and their sex if it sees only one."""


def observed(model: Model) -> list[Observation]:
    """The ages, lengths and indices, and then the recaptures."""
    if not len(model.arrays.recaptured.season):
        return _samples(model)
    step = [step.scans for step in model.arrays.plan.steps].index(True)
    return [*_samples(model), ("Tag recaptures", View(step, False, True), None)]


def _samples(model: Model) -> list[Observation]:
    arrays, ages = model.arrays, model.arrays.ages
    first_rows = {fishery: row for row, fishery in reversed(list(enumerate(ages.fishery)))}
    samples = [
        (model.age_labels[fishery], arrays.plan.age_views[ages.view[row]], ages.sexes[row])
        for fishery, row in sorted(first_rows.items())
    ]
    blocks: list[Index | Lengths] = [*arrays.lengths, *arrays.indices]
    others = zip((*model.length_labels, *model.index_labels), blocks, strict=True)
    samples += [(label, block.view, block.sexes) for label, block in others]
    return [
        (label, view, None if sampled.all() else model.sexes[sampled.argmax()])
        for label, view, sampled in samples
    ]


def exceptions(spec: Specification, model: Model) -> str:
    """The observations that do not see the usual fish."""
    usually_tagged, clauses = spec.settings.conventions.sampled_fish == "all", []
    for label, view, sex in _samples(model):
        if view.tagged == usually_tagged or not model.arrays.tags.released.any():
            form = "one sex" if sex else None
        elif view.tagged:
            form = "one sex, tagged or not" if sex else "tagged or not"
        else:
            form = "one sex, untagged" if sex else "untagged"
        if form:
            clauses.append(say("what_it_sees", form, observation=label, sex=sex))
    return say("exceptions", exceptions=clauses) if clauses else ""


def indices(model: Model) -> str:
    blocks = {model.fisheries[block.fishery]: block for block in model.arrays.indices}
    if not blocks:
        return ""
    solved = [name for name, block in blocks.items() if block.catchability is None]
    free = [name for name in blocks if name not in solved]
    form = "some of each" if solved and free else "solved for" if solved else "a parameter"
    parts = [say("catchability", form, solved=solved, free=free)]
    if log_uniform := [name for name in solved if blocks[name].log_uniform]:
        form = "log-uniform" if len(log_uniform) == len(blocks) else "log-uniform for some"
        parts.append(say("catchability_prior", form, surveys=log_uniform))
    for name, block in blocks.items():
        for form, prior in (("lognormal", block.lognormal), ("normal", block.normal)):
            if prior is not None:
                mean, cv = prior[0], round(prior[1], 4)
                parts.append(say("catchability_prior", form, survey=name, mean=mean, cv=cv))
    return joined(*parts)


def process_errors(spec: Specification, model: Model) -> str:
    surveys_by_cv: dict[float | None, list[str]] = {}
    for block in model.arrays.indices:
        name, at = model.fisheries[block.fishery], block.process_error
        cv = spec.fisheries[name].process_error if at is None else model.unknowns.values[at]
        if at is not None and model.unknowns.free[at]:
            surveys_by_cv.setdefault(None, []).append(name)
        elif cv:
            surveys_by_cv.setdefault(cv, []).append(name)
    clauses = [
        say("added_cv", "estimated" if cv is None else "fixed", cv=cv, surveys=names)
        for cv, names in surveys_by_cv.items()
    ]
    return say("process_errors", added=clauses) if clauses else ""


def further_priors(spec: Specification, model: Model) -> str:
    standardised, is_simplex = (
        model.arrays.population.standardised,
        model.arrays.priors.simplex is not None,
    )
    parts = []
    if priors := spec.settings.vector_priors:
        of_year_classes = any(prior.of == "year_classes" for prior in priors)
        form = "before scaling" if of_year_classes and standardised.any() and not is_simplex else ""
        penalties = "; and on ".join(map(_penalty, priors))
        parts.append(say("further_priors", form, penalties=penalties, n=len(priors)))
    if is_simplex:
        parts.append(say("simplex", classes=standardised.sum()))
    return joined(*parts)


def _penalty(prior: VectorPrior) -> str:
    series = say(
        "series", "year classes" if prior.of == "year_classes" else "a curve", curve=prior.of
    )
    if prior.first and prior.last:
        series = say("series", "a part", series=series, first=prior.first, last=prior.last)
    if prior.scale == "log":
        series = say("series", "logarithms", series=series)
    if prior.kind == "smoothing":
        form = "on differences"
    else:
        form = "on the log of the mean" if prior.scale == "log_of_mean" else "on the mean"
    order = _ORDERS.get(prior.order, f"{prior.order}th")
    return say(
        "penalty", form, weight=prior.multiplier, order=order, target=prior.target, series=series
    )


def scanning(options: Recaptures, label: Season) -> str:
    """How the recaptures depart from the plain equation, and their weight."""
    parts = [say("scanning", "as the catch")] if options.scanned_as == "catch" else []
    of_tagged, of_all = options.tagged_selectivity_of, options.selectivity_of
    if of_all and of_all == of_tagged:
        parts.append(say("scanning", "one selectivity for both", fishery=of_all))
    else:
        curves = {"a selectivity for tagged fish": of_tagged, "a selectivity for all fish": of_all}
        parts += [say("scanning", form, fishery=name) for form, name in curves.items() if name]
    if rates := [
        say("detection_of_a_cohort", rate=cohort.detection, season=label(season))
        for season, cohort in options.cohorts.items()
        if cohort.detection
    ]:
        parts.append(say("detection", rates=rates))
    for key in ("overlap", "dispersion"):
        usual = getattr(options, key)
        divisors = {usual, *(getattr(cohort, key) or usual for cohort in options.cohorts.values())}
        if divisors != {1}:
            values = from_to(exact(min(divisors)), exact(max(divisors)))
            parts.append(say(key, "by cohort" if len(divisors) > 1 else "", values=values))
    return joined(*parts)

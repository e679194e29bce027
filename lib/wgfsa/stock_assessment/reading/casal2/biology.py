"""Growth, maturity, natural mortality and recruitment, from a configuration."""

from typing import Any

from wgfsa.stock.settings import Tagging
from wgfsa.stock_assessment.method.model.annual_cycle import Step
from wgfsa.stock_assessment.method.model.biology import Biology, Combined, Curve, Schnute
from wgfsa.stock_assessment.method.model.keys import Estimate, YearClasses
from wgfsa.stock_assessment.method.model.priors import MORTALITY_CURVE
from wgfsa.stock_assessment.reading.casal2.blocks import Block, Configuration
from wgfsa.stock_assessment.reading.casal2.categories import Categories
from wgfsa.stock_assessment.reading.casal2.cycle import Cycle
from wgfsa.stock_assessment.reading.casal2.draft import Draft
from wgfsa.stock_assessment.reading.casal2.vocabulary import kind_of
from wgfsa.stock_assessment.reading.doubts import say

_TONNES = {"tonnes": 1.0, "kgs": 1e-3, "kg": 1e-3, "grams": 1e-6}
_SCHNUTE = ("y1", "y2", "tau1", "tau2", "_a", "_b")
"""The last two are marked, to keep them apart from the a and b of weight."""


def sexes_of(recruitment: Block, categories: Categories) -> list[str]:
    """Find the untagged categories, and name their sexes."""
    listed = categories.listed(recruitment, "categories")
    shares = dict(zip(listed, recruitment.numbers("proportions", len(listed)), strict=True))
    recruited = [name for name in listed if shares[name]]
    if len(recruited) not in (1, 2) or any(
        shares[name] != 1 / len(recruited) for name in recruited
    ):
        raise recruitment.unsupported("proportions", "Recruits go to one sex, or half to each.")
    if len(recruited) == 1:
        categories.untagged = recruited
        return ["combined"]
    pairs = zip(*(name.lower().split(".") for name in recruited), strict=True)
    initials = [one[:1] + other[:1] for one, other in pairs if one != other]
    if initials not in (["mf"], ["fm"]):
        raise recruitment.fault("categories", "the two must differ only in being male and female.")
    categories.untagged = recruited if initials == ["mf"] else recruited[::-1]
    return ["male", "female"]


def read_spawning(configuration: Configuration, cycle: Cycle) -> Block:
    """Note in its step when SSB is measured."""
    line = cycle.recruitment.line("ssb")
    block = configuration.named("derived_quantity", cycle.recruitment.word("ssb"), line)
    share = block.number("time_step_proportion", 0.5)
    cycle.step(block)["spawning"] = block.settings(Step, name="any", spawning=share).spawning
    return block


def spawning_years(recruitment: Block, seasons: range, lag: int) -> list[int]:
    years = [season - lag for season in seasons]
    if "ycs_years" in recruitment.keys and recruitment.years("ycs_years") != years:
        raise recruitment.fault("ycs_years", f"they must run from {years[0]} to {years[-1]}.")
    return years


def read_recruitment(draft: Draft) -> None:
    block, estimates = draft.cycle.recruitment, draft.estimates
    treatments = {name: estimates.native((name,), name) for name in ("b0", "steepness")}
    classes = {
        year: estimates.native(("year_class", str(year)), f"year_class_{year}")
        for year in estimates.year_classes
    }
    free = [year for year, treatment in classes.items() if not treatment.fixed]
    key = block.spelling("standardise_years", "standardise_ycs_years")
    old = "ycs_values" in block.keys
    if key in block.keys:
        lag = draft.lag if key == "standardise_years" else 0
        standardised = [year - lag for year in block.years(key)]
        if not set(standardised) <= set(classes):
            raise block.fault(key, "a year here is not among the recruitment's. Correct it.")
    else:
        standardised = list(classes) if old else []
        if not estimates.simplex and (free or any(c.value != 1 for c in classes.values())):
            draft.warn(
                say("standardised_years", "all" if old else "none"),
                f"Name them in {block} if that is not what you meant.",
                name="standardised_years",
                where=str(block.start),
            )
    if simplex := estimates.simplex:
        years = list(range(simplex["first"], simplex["last"] + 1))
        if free or standardised not in ([], years):
            raise block.unsupported(key, "Beside a simplex, standardise and estimate no others.")
        unit = classes[years[0]].value
        if not unit:
            raise block.fault("", "a year class of the simplex is 0. Start it at 1.")
        classes |= {year: Estimate(value=(classes[year].value or 0) / unit) for year in years}
        keys = simplex
    else:
        keys = {"first": min(free), "last": max(free)} if free else {"estimated": False}
        keys["standardised"] = standardised
    # A year class that is 1, and outside the estimated range, needs no entry.
    within = range(keys.get("first", 0), keys.get("last", 0) + 1)
    treatments |= {
        f"year_class_{year}": treatment
        for year, treatment in classes.items()
        if year in within or treatment.value != 1
    }
    draft.keys["year_classes"] = block.settings(YearClasses, **keys)
    draft.keys["estimates"] |= treatments


def read_biology(draft: Draft) -> None:
    categories, estimates, sexes = draft.categories, draft.estimates, draft.fleets.sexes
    deaths, ageing = draft.cycle.mortality, draft.cycle.ageing
    aged = dict.fromkeys(categories.listed(ageing, "categories"))
    categories.by_sex(ageing.line("categories"), "ageing", aged)
    rates = {n: estimates.identity(("m", n)) for n in categories.listed(deaths, "categories")}
    categories.by_sex(deaths.line("m"), "natural mortality", rates)
    roots = {estimates.root(("m", name)) for name in categories.untagged}
    parts = zip(_growth(draft), _maturity(draft), _mortality_by_age(draft), strict=True)
    for sex, untagged, of_sex in zip(sexes, categories.untagged, parts, strict=True):
        (block, growth), maturity, by_age = of_sex
        keys = {
            "natural_mortality": estimates.value(("m", untagged)),
            **growth,
            **maturity,
            **by_age,
        }
        draft.keys["biology"][sex] = block.settings(Combined, **keys).model_dump(exclude_unset=True)
        name = "natural_mortality" if len(roots) == 1 else f"{sex}_natural_mortality"
        if name not in draft.keys["estimates"]:
            draft.keys["estimates"][name] = estimates.native(("m", untagged), name)
    draft.keys["biology"]["steepness"] = steepness = estimates.value(("steepness",))
    draft.cycle.recruitment.settings(Biology, steepness=steepness)


def _labels(draft: Draft, block: Block, key: str, what: str) -> list[str]:
    """Of the selectivity of each sex."""
    listed = draft.categories.listed(block, "categories")
    labels = dict(zip(listed, block.words(key, len(listed)), strict=True))
    return draft.categories.by_sex(block.line(key), what, labels)


def _curve(draft: Draft, label: str, user: Block) -> Curve:
    shape, parts = draft.fleets.curve(label, user.start)
    values = {part: draft.estimates.value(address) for part, address in parts.items()}
    block = draft.configuration.named("selectivity", label, user.start)
    return block.settings(Curve, shape=shape, parts=values)


def _mortality_by_age(draft: Draft) -> list[dict[str, Any]]:
    block, fleets = draft.cycle.mortality, draft.fleets
    labels = _labels(draft, block, block.spelling("relative_m_by_age", "selectivities"), "M by age")
    if fleets.is_one(labels, block.start):
        return [{} for _ in labels]
    by_sex = fleets.identity(labels[0], block.start) != fleets.identity(labels[-1], block.start)
    for sex, label in zip(fleets.sexes, labels if by_sex else labels[:1], strict=False):
        stem = fleets.stems[label] = f"{MORTALITY_CURVE}_{sex}" if by_sex else MORTALITY_CURVE
        for part, address in fleets.curve(label, block.start)[1].items():
            if not (treatment := draft.estimates.native(address, f"{stem}_{part}")).fixed:
                draft.keys["estimates"][f"{stem}_{part}"] = treatment
    return [{"mortality_by_age": _curve(draft, label, block)} for label in labels]


def _maturity(draft: Draft) -> list[dict[str, Any]]:
    block, by_sex = read_spawning(draft.configuration, draft.cycle), []
    for label in _labels(draft, block, "selectivities", "maturity"):
        if any(map(draft.estimates.is_free, draft.fleets.curve(label, block.start)[1].values())):
            raise block.unsupported(
                "selectivities", "Maturity is given: the model cannot estimate it."
            )
        curve = _curve(draft, label, block)
        parts: dict[str, Any] = dict(curve.parts)
        plain = curve.shape == "logistic" and parts.pop("height") == 1
        by_sex.append(parts if plain else {"maturity": curve})
    return by_sex


def _growth(draft: Draft) -> list[tuple[Block, dict[str, Any]]]:
    categories, line = draft.categories, draft.categories.block.line("age_lengths")
    given = categories.block.words("age_lengths", len(categories.names))
    labels = dict(zip(categories.names, given, strict=True))
    blocks = {n: draft.configuration.named("age_length", labels[n], line) for n in categories.used}
    growth = {name: _age_length(draft, block) for name, block in blocks.items()}
    for cohort in categories.cohorts.values():
        for untagged, tagged in zip(categories.untagged, cohort, strict=True):
            block, slowed, usual = blocks[tagged], growth[tagged], growth[untagged]
            ages = slowed.keys() & usual.keys() & {"t0", "tau1", "tau2"}
            shifts = {round(slowed[key] - usual[key], 10) for key in ages}
            if len(shifts) != 1 or slowed | {key: usual[key] for key in ages} != usual:
                raise block.unsupported("", "Tagged fish may differ from untagged only in t0.")
            lost = block.settings(Tagging, growth_retardation=shifts.pop()).growth_retardation
            draft.common.agree("the growth that tagged fish lose", lost, block.line("t0"))
    for name in categories.untagged:
        if curve := {key: growth[name].pop(key) for key in _SCHNUTE if key in growth[name]}:
            parts = {key.lstrip("_"): value for key, value in curve.items()}
            growth[name]["schnute"] = blocks[name].settings(Schnute, **parts)
    return [(blocks[name], growth[name]) for name in categories.untagged]


def _age_length(draft: Draft, block: Block) -> dict[str, Any]:
    keys = _SCHNUTE if kind_of(block) == "schnute" else ("t0", "k", "linf")
    growth: dict[str, Any] = {key: block.number(key.lstrip("_")) for key in keys}
    growth["cv"] = block.number("cv_first")
    if (last := block.number("cv_last", growth["cv"])) != growth["cv"]:
        growth |= {"cv_last": last, "cv_by": "length" if block.flag("by_length", True) else "age"}
    key, cycle = "time_step_proportions", draft.cycle
    labels = list(dict.fromkeys(cycle.origins))
    shares = block.numbers(key, len(labels)) if key in block.keys else [0.0] * len(labels)
    draft.common.agree("growth within the year", shares, block.line(key))
    for step, label in zip(cycle.steps, cycle.origins, strict=True):
        if share := shares[labels.index(label)]:
            step["growth"] = block.settings(Step, name="any", growth=share).growth
    key = block.spelling("compatibility_option", "casal_switch")
    casal = (
        block.flag(key, False) if key == "casal_switch" else block.word(key, "").lower() == "casal"
    )
    draft.common.agree("the length distribution", "casal" if casal else "exact", block.line(key))
    label = block.word("length_weight")
    weight = draft.configuration.named("length_weight", label, block.line("length_weight"))
    kind_of(weight)
    growth["a"] = weight.number("a") * _TONNES[weight.choice("units", list(_TONNES))]
    return growth | {"b": weight.number("b")}

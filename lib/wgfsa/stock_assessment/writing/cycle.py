"""The population of the model that was run: its life history, cycle, selectivity and tags."""

import pandas as pd

from wgfsa.paper import Column, Markup, Table
from wgfsa.paper.numbers import exact, percent
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, listing, sentence, sentences
from wgfsa.stock_assessment.method.model.annual_cycle import events
from wgfsa.stock_assessment.method.model.arrays import Model
from wgfsa.stock_assessment.method.model.specification import Specification
from wgfsa.stock_assessment.method.model.tagging import tags_on_each
from wgfsa.stock_assessment.writing.likelihoods import observed
from wgfsa.stock_assessment.writing.phrases import from_to

say = Wording("wgfsa.stock_assessment", "cycle")

_SHAPES = {
    "plateau": "domed with a flat top",
    "knife_edge": "knife-edged",
    "double_exponential": "double-exponential",
    "by_age": "given age by age",
}
"""The shapes whose keys are not already words."""
_PROCESSES = {"tag_release": "tagging", "tag_loss": "tag loss", "spawning": "SSB is measured"}


def life_history(spec: Specification) -> str:
    """The forms of growth, maturity and natural mortality."""
    sexes = spec.settings.biology.sexes
    lives = sexes.values()

    def by_sex(curves: list[str]) -> str:
        if len(set(curves)) == 1:
            return curves[0]
        return listing(
            say("curve_of_a_sex", curve=c, sex=s) for c, s in zip(curves, sexes, strict=True)
        )

    growth = ["Schnute’s curve" if life.schnute else "von Bertalanffy’s curve" for life in lives]
    maturity = [_shape(life.maturity.shape) if life.maturity else "logistic" for life in lives]
    parts = [say("life_history", growth=by_sex(growth), maturity=by_sex(maturity))]
    if changing := {life.cv_by for life in lives if life.cv_last}:
        parts.append(say("life_history", "the CV changes", measures=sorted(changing)))
    if any(curves := [life.mortality_by_age for life in lives]):
        shapes = [_shape(curve.shape) if curve else "flat" for curve in curves]
        parts.append(say("life_history", "mortality by age", shape=by_sex(shapes)))
        if any(curve and curve.shape == "double_exponential" for curve in curves):
            parts.append(say("life_history", "double-exponential mortality"))
    return sentences(*parts)


def _shape(key: str) -> str:
    return _SHAPES.get(key, key)


def steps_table(spec: Specification, model: Model) -> Table:
    tagged, rows = bool(model.arrays.tags.released.any()), []
    for at, (step, arrays) in enumerate(zip(spec.steps, model.arrays.steps, strict=True)):
        fishing = list(model.catches.columns[model.catches.any() & (arrays.fisheries > 0)])
        deaths = say("deaths", "with fishing" if fishing else "", fisheries=fishing)
        words = _PROCESSES | {"mortality": deaths}
        idle = {"tag_release": not tagged, "tag_loss": not (tagged and step.tag_loss)}
        order = "; ".join(words.get(name, name) for name, _ in events([step]) if not idle.get(name))
        seen = ", ".join(label for label, view, _ in observed(model) if view.step == at)
        rows.append(
            {"step": step.name, "order": sentence(order) or None, "seen": seen or None}
            | {"m": step.natural_mortality, "loss": step.tag_loss, "growth": step.growth}
        )
    frame = pd.DataFrame(rows)

    def share(key: str, header: str, shown: bool = True) -> Column:
        return Column(key, header, style=exact, align="right", shown=shown and frame[key].any())

    columns = [
        Column("step", "Step"),
        Column("order", "Processes, in order"),
        share("m", Markup("Share of *M*")),
        share("loss", "Share of tag loss", shown=tagged),
        share("growth", "Growth (years)"),
        Column("seen", "Observations"),
    ]
    return Table(frame, columns, signs={"–": say("steps_table", "dash")})


def selectivities(model: Model) -> str:
    """Which curves there are, and who shares them."""
    places = model.arrays.layout.selectivity
    owners: dict[tuple[str, bool], list[str]] = {}
    shared = []
    for at, (name, owner) in enumerate(zip(model.fisheries, model.selectivity_of, strict=True)):
        if name == owner:
            by_sex = bool((places[at] != places[at, 0]).any())
            owners.setdefault((model.arrays.plan.shapes[at], by_sex), []).append(name)
        else:
            shared.append(say("shared_curve", fishery=name, owner=owner))
    curves = [
        say("curve", "by sex" if by_sex else "", shape=_shape(shape), fisheries=names)
        for (shape, by_sex), names in owners.items()
    ]
    form = "some are shared" if shared else ""
    return say("selectivities", form, curves="; ".join(curves), shared=shared)


def tagging(spec: Specification) -> str:
    """The values behind the tag model."""
    options, releases = spec.settings.tagging, spec.tables["tag_releases"]
    dying = releases.initial_mortality.fillna(options.initial_mortality)
    if dying.any():
        form = "growth is slowed" if options.growth_retardation else ""
    else:
        form = "no deaths, and growth is slowed" if options.growth_retardation else "no deaths"
    effects = say(
        "tagging",
        form,
        dying=from_to(percent(dying.min(), None), percent(dying.max(), None)),
        years=options.growth_retardation,
    )
    per_tag = spec.settings.conventions.tag_loss == "per_tag"
    return joined(effects, _loss_of_each_tag(spec) if per_tag else _loss_by_cohort(spec))


def _loss_of_each_tag(spec: Specification) -> str:
    options, releases = spec.settings.tagging, spec.tables["tag_releases"]
    if not (options.initial_loss or options.loss_rate):
        return say("tag_loss", "none")
    form = "of each tag" if options.initial_loss else "of each tag, none on release"
    loss = say("tag_loss", form, initial=options.initial_loss, rate=options.loss_rate)
    double = tags_on_each(releases, options.double_tagged_from) == 2
    if not double.any():
        return loss
    share = releases.released[double].sum() / (releases.released.sum() or 1)
    return joined(
        loss,
        say(
            "double_tagging", "" if releases.released[~double].any() else "every fish", share=share
        ),
    )


def _loss_by_cohort(spec: Specification) -> str:
    rates_by_form: dict[str, list[float]] = {}
    for loss in spec.settings.cohort_loss.values():
        if loss.tags == 2:
            form = "by cohort, of two tags"
        else:
            form = "by cohort and time at liberty" if loss.by_years else "by cohort"
        rates_by_form.setdefault(form, []).extend([loss.rate, *loss.by_years.values()])
    if not any(map(any, rates_by_form.values())):
        return say("tag_loss", "none")
    return joined(
        *(
            say("tag_loss", form, rates=from_to(exact(min(rates)), exact(max(rates))))
            for form, rates in rates_by_form.items()
        )
    )

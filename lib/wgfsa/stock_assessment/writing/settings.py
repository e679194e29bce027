"""The settings that the assessment used, beyond those in its tables of biology and parameters."""

from collections.abc import Iterator
from dataclasses import replace

from wgfsa.paper import Setting
from wgfsa.paper.history.appendix import given_settings, setting
from wgfsa.paper.words import sentence
from wgfsa.stock_assessment.reading.keys import Keys
from wgfsa.stock_assessment.reading.records import Data
from wgfsa.stock_assessment.writing.phrases import season_names, setting_name, value_in_words

_SAMPLING = (
    "mcmc.chains", "mcmc.warmup", "mcmc.draws", "mcmc.max_thinning", "mcmc.target_acceptance",
    "mcmc.max_tree_depth", "mcmc.max_rhat", "mcmc.min_ess", "mcmc.max_divergent", "confidence",
    "seed",
)  # fmt: skip
_NOT_AMONG_THE_OTHERS = (
    "species", "scientific_name", "region", "biology", "estimates", "conventions", "fit",
    "catch_limit", "sensitivities", "profiles", "retrospective", "tag_retrospective",
    "projection.catch_split", "projection.candidate_catches_t", "projection.depredation",
    "catch_penalty.multiplier", "timing.summer_mortality", "timing.spawning",
    "tagging.initial_mortality", "tagging.initial_loss", "tagging.loss_rate", "restarts",
    *_SAMPLING,
)  # fmt: skip
"""The paper shows these elsewhere, or lists them only where they play a part."""


def settings_used(data: Data, given: Keys) -> list[Setting]:
    is_tagged, origin = (
        data.model.arrays.tags.released.any(),
        "Casal2 model" if given.casal2 else "",
    )
    model = data.specification.settings
    used = [setting(model, key, origin=origin, group="Population") for key in _population(data)]
    if is_tagged:
        used += [setting(model, key, origin=origin, group="Tagging") for key in _tagging(data)]
    if given.fit != "none":
        used.append(setting(given, "restarts", group="Fitting"))
    if given.fit == "mcmc":
        used += [setting(given, key, group="Sampling") for key in _SAMPLING]
    if given.projects:
        used += [setting(given, key, group="Projections") for key in _projections(given)]
    unlisted = [*_NOT_AMONG_THE_OTHERS, *(str(each.key) for each in used)]
    if not given.projects:
        unlisted.append("projection")
    if not is_tagged:
        unlisted += ["tagging", "recaptures"]
    return [*used, *(_other(each, given) for each in given_settings(given, unlisted))]


def _population(data: Data) -> Iterator[str]:
    model, tables = data.specification.settings, data.specification.tables
    yield from ("min_age", "max_age", "catch_penalty.cap")
    if model.catch_penalty.multiplier:
        yield "catch_penalty.multiplier"
    if not model.annual_cycle:
        yield from ("timing.summer_mortality", "timing.spawning")
    has_ages = len(data.model.arrays.ages.season)
    if has_ages and model.biology.ageing_cv and not len(tables["ageing_error"]):
        yield "biology.ageing_cv"


def _tagging(data: Data) -> Iterator[str]:
    if data.specification.tables["tag_releases"].initial_mortality.isna().any():
        yield "tagging.initial_mortality"
    if data.specification.settings.conventions.tag_loss == "per_tag":
        yield from ("tagging.initial_loss", "tagging.loss_rate")
    yield from ("tagging.growth_retardation", "tagging.detection")
    yield from ("recaptures.years_at_liberty", "recaptures.dispersion")


def _projections(given: Keys) -> Iterator[str]:
    yield from ("projection.years", "projection.repeats", "projection.recent_years")
    if given.projection.depredation:
        yield "projection.depredation"
    yield from ("projection.depletion_level", "projection.depletion_risk")
    yield "projection.escapement_level"


def _other(chosen: Setting, given: Keys) -> Setting:
    """Any other key that the author set, under the name that the paper's sentences give it."""
    path, name = str(chosen.key).split("."), chosen.name
    if chosen.key != "season" and not chosen.unit:
        name = sentence(setting_name(path, article=False))
    value = value_in_words(path[-1], chosen.value, season_names(given))
    return replace(chosen, name=name, value=value, group="Other")

"""The settings that played a part, for the appendix."""

from collections.abc import Iterator

from wgfsa.iuu.reading.keys import Keys
from wgfsa.iuu.writing.correction import Correction
from wgfsa.iuu.writing.phrases import COVERAGE, probability_of
from wgfsa.iuu.writing.sensitivity import Evading
from wgfsa.paper.history.appendix import Setting, setting
from wgfsa.paper.numbers import percent, span
from wgfsa.paper.words import named

_ORIGINS = {"fitted": "estimated", "given": "given"}
"""By the source of an encounter probability. An assumed one has the origin of its key."""


def list_settings(correction: Correction, evading: Evading, given: Keys) -> list[Setting]:
    """The settings that were used, in words and with units, for `paper.provenance`."""
    settings = [setting(given, "year_start")]
    if given.bird_rates:
        settings += _birds(correction.data.areas, given)
    for length, days in given.cruise_days:
        if length in set(correction.factors.cruise_length):
            settings.append(setting(given, f"cruise_days.{length}", span(*days), length=length))
    if correction.patrols:
        settings += _simulation(correction, given)
    if evading.was_run:
        settings.append(
            setting(given, "evasion", [percent(share, None) for share in given.evasion])
        )
    if len(correction.data.incidents):
        settings.append(setting(given, "draws"))
    return [*settings, setting(given, "confidence"), setting(given, "seed")]


def _birds(areas: list[str], given: Keys) -> Iterator[Setting]:
    for key in ("summer_start", "winter_start", "bird_weight_hooks"):
        yield setting(given, key)
    if any(scenario.bird_rate_factors is None for scenario in given.scenarios):
        for area, factor in given.bird_rate_factors.items():
            if area in areas:
                yield setting(given, "bird_rate_factors", factor, area=area)


def _simulation(correction: Correction, given: Keys) -> Iterator[Setting]:
    for (kind, source), patrols in correction.calendar.groupby(["coverage", "source"]):
        yield setting(
            given,
            f"encounter_probability.{kind}",
            probability_of(patrols),
            origin=_ORIGINS.get(source, ""),
            coverage=COVERAGE[kind],
        )
    if twice := correction.areas_passed_twice:
        yield setting(given, "areas_passed_twice", named("area", twice))
    yield setting(given, "simulated_cruises")

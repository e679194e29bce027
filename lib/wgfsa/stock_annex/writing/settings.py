"""The settings that the appendix lists."""

from collections.abc import Collection, Iterator

from wgfsa.paper import Setting
from wgfsa.paper.history.appendix import setting
from wgfsa.stock_annex.method.vessel_rates import RateEstimate
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.writing.ages import Ages


def settings_used(given: Keys, ages: Ages, fitted: Collection[str]) -> Iterator[Setting]:
    """Those that played a part, besides the adopted values and the rules that the text states.

    `fitted` holds the parameters that there were records to estimate.
    """
    yield setting(given, "season", given.season_label(given.season))
    yield setting(given, "season_start")
    yield setting(given, "taxon")
    if given.subareas:
        yield setting(given, "subareas")
    if "b" in fitted:
        yield setting(given, "weight_fit.outlier_sd")
    if "linf" in fitted and given.growth_fit.youngest:
        yield setting(given, "growth_fit.youngest")
    if "linf" in fitted and given.growth_fit.oldest:
        yield setting(given, "growth_fit.oldest")
    if "m_chapman_robson" in fitted:
        yield setting(given, "mortality_fit.first_age")
    if ages.has_lengths:
        yield setting(given, "age_keys.class_cm")
    if len(ages.samples):
        yield setting(given, "age_keys.least_otoliths")
        yield setting(given, "age_keys.least_sets")
        yield setting(given, "age_keys.most_uncovered")
    estimates_rates = isinstance(given.vessel_rates, RateEstimate)
    if estimates_rates:
        yield setting(given, "vessel_rates.distance_km")
    if ages.has_lengths or estimates_rates:
        yield setting(given, "draws")
        yield setting(given, "seed")

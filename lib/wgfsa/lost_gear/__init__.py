"""Unaccounted mortality from lost longline gear (Webber & Parker 2012).

The steps, in the paper's order:

    describe_sets        what was fished, where and when
    groom                which sets can be trusted to have reported their losses
    estimate_losses      the hooks, line and fish lost, with their ranges
    compare_rates        loss rates by season, gear, vessel, depth and area
    map_losses           where gear was lost
    compare_soaks        whether longer soaks catch more
    divide_by_fishery    the mortality of each fishery's zones
    measure_imputation   how much rests on sets with no usable report
    discuss              what is largest, what changed and what matters most
    record               keeps the results for the report
    list_settings        the settings that were used, for the appendix
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach(
    __name__,
    submod_attrs={
        "reading.parameters": ["Parameters"],
        "writing.fleet": ["describe_sets"],
        "writing.grooming": ["groom"],
        "writing.losses": ["estimate_losses"],
        "writing.rates": ["compare_rates"],
        "writing.maps": ["map_losses"],
        "writing.soak": ["compare_soaks"],
        "writing.fisheries": ["divide_by_fishery"],
        "writing.imputation": ["measure_imputation"],
        "writing.discussion": ["discuss"],
        "writing.record": ["record"],
        "writing.settings": ["list_settings"],
    },
)

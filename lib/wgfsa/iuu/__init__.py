"""Illegal, unreported and unregulated catch from patrol sightings (Agnew & Kirkwood 2005).

The steps, in order:

1. `describe`: the years, areas, patrols and scenarios that the paper covers.
2. `fit_rates`: the fish caught, hooks set and birds killed in a day's fishing.
3. `estimate_correction`: the factor p, supplied or simulated against the patrol calendar.
4. `count_days`: the days of IUU fishing that each incident stands for.
5. `estimate_catch`: fish and birds, by scenario and year.
6. `vary_evasion`: the baseline again, with some encounters avoided.
7. `vary_correction`: the baseline again, with p drawn from its distribution.
8. `compare_estimates`: our estimates beside others', and beside the source's.
9. `discuss`: what is largest, what changed and what matters most.
10. `record`: keep the results in the report.
11. `list_settings`: the settings that were used, for the appendix.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach(
    __name__,
    submod_attrs={
        "reading.parameters": ["Parameters"],
        "writing.scope": ["describe"],
        "writing.daily_rates": ["fit_rates"],
        "writing.correction": ["estimate_correction"],
        "writing.days_fished": ["count_days"],
        "writing.catches": ["estimate_catch"],
        "writing.sensitivity": ["vary_evasion", "vary_correction"],
        "writing.comparison": ["compare_estimates"],
        "writing.discussion": ["discuss"],
        "writing.record": ["record"],
        "writing.settings": ["list_settings"],
    },
)

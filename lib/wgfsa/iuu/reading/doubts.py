"""What a scientist would doubt in the IUU paper's inputs."""

import re
from collections.abc import Mapping, Sequence

import pandas as pd

from wgfsa.errors import InputError
from wgfsa.inputs.doubts import Warn
from wgfsa.inputs.fields import codes_beyond, like_codes
from wgfsa.inputs.frames.records import Records
from wgfsa.iuu.method import rates
from wgfsa.iuu.reading.keys import Keys
from wgfsa.paper.doubts import RowDoubts
from wgfsa.paper.wording import Wording

say = Wording("wgfsa.iuu", "doubts")

_TOOTHFISH = re.compile(r"toothfish|dissostichus|mawsoni|eleginoides|^TO[APT]$", re.IGNORECASE)
# Far outside what any longliner does.
_KG_PER_HOOK, _THOUSAND_HOOKS = (0.002, 10), (0.1, 100)
_MOST_BIRDS_PER_THOUSAND = 50


def of_species(table: Records, given: Keys, warn: Warn) -> None:
    """A day's catch is of one species, and that is the paper's."""
    taxa = sorted(table.frame.pop("taxon").dropna().unique())
    toothfish = all(_TOOTHFISH.search(name) for name in taxa)
    choose = f"Set 'where: {{taxon: {''.join(taxa[:1])}}}', with the right one, for this input"
    choices = table.account.choices if table.account else []
    chosen = any(c.keeps and c.header == table.headers.get("taxon") for c in choices)
    if len(taxa) > 1 and not (toothfish or chosen):
        raise InputError(
            f"{table.name} has rows for {len(taxa)} species ({', '.join(taxa[:10])}). {choose}."
        )
    if len(taxa) > 1:
        warn(
            say("species_pooled", taxa=taxa), f"{choose}.", name="species_pooled", where=table.name
        )
    elif not toothfish and "species" not in given.model_fields_set:
        warn(
            say("other_species", taxon=taxa[0]),
            "Set 'species'.",
            name="other_species",
            where=table.name,
        )


def of_values(tables: Mapping[str, Records], warn: Warn) -> None:
    """Values that are probably codes, slips or in the wrong unit."""
    doubt = RowDoubts(say, warn)
    licensed, observed, supplied = (
        tables[key] for key in ("licensed_days", "bird_rates", "catch_rates")
    )
    days, birds = licensed.frame, observed.frame
    doubt(licensed.name, _far_out(days.catch_t), "outlier", "catch")
    doubt(licensed.name, _far_out(days.hooks), "outlier", "hooks")
    doubt(observed.name, codes_beyond(birds.birds_killed), "outlier", "birds")

    alike = days.groupby(["year", "area"])
    odd = _unlike_a_longliner(
        alike.catch_t.transform("mean"), alike.hooks.transform("median") / 1000
    )
    doubt(licensed.name, odd, "unlikely_catch_rate", "licensed days")
    odd = _unlike_a_longliner(
        rates.mean_catch_t(supplied.frame), rates.mean_thousand_hooks(supplied.frame)
    )
    doubt(supplied.name, odd, "unlikely_catch_rate", "supplied")
    deadly = 1000 * birds.birds_killed > _MOST_BIRDS_PER_THOUSAND * birds.hooks_observed
    doubt(observed.name, deadly, "unlikely_bird_rate", most=_MOST_BIRDS_PER_THOUSAND)

    incidents, cover = tables["incidents"], tables["patrol_cover"]
    days_apart = (incidents.frame.latest - incidents.frame.earliest).dt.days
    doubt(incidents.name, days_apart > 366, "long_incident")
    patrolled = cover.frame.percent_patrolled
    doubt(cover.name, (patrolled > 0) & (patrolled.max() <= 1), "unlikely_cover")


def _far_out(values: pd.Series) -> pd.Series:
    """Codes such as 999 that stand clear of the real values, and slips of a unit or a digit."""
    real = values[~like_codes(values) & (values > 0)]
    slipped = values > 8 * real.quantile(0.9, "lower") if len(real) > 4 else False
    return codes_beyond(values) | slipped


def _unlike_a_longliner(catch_t: pd.Series, thousand_hooks: pd.Series) -> pd.Series:
    usual_catch = (catch_t / thousand_hooks).between(*_KG_PER_HOOK) | (catch_t == 0)
    return ~(usual_catch & thousand_hooks.between(*_THOUSAND_HOOKS))


def of_gaps(
    frames: Mapping[str, pd.DataFrame], areas: Sequence[str], given: Keys, warn: Warn
) -> None:
    """A season with no patrol, and supplied values that displace computed ones."""
    watched = ("incidents", "patrols", "patrol_cover", "correction_factors")
    if not any(given.season in frames[key].year.to_numpy() for key in watched):
        warn(
            say("data_stop_short", season=given.season_label(given.season)),
            "Add that year's incidents, patrols or correction factors.",
            name="data_stop_short",
        )
    catch_rates, factors = frames["catch_rates"], frames["correction_factors"]
    fitted = rates.fit(frames["licensed_days"], areas, pool=False)
    for key, instead, displacing in (
        ("catch_rates", "licensed_days", catch_rates.merge(fitted, on=["year", "area"])),
        ("correction_factors", "patrols", factors[factors.year.isin(frames["patrols"].year)]),
    ):
        if seasons := [given.season_label(year) for year in sorted(set(displacing.year))]:
            warn(
                say(f"supplied_{key}", seasons=seasons),
                f"Set '{key}: null' to use '{instead}' alone.",
                name=f"supplied_{key}",
            )

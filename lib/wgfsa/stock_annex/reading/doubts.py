"""What a scientist would doubt in the annex's inputs, before anything is fitted."""

from collections.abc import Collection, Iterator, Mapping

import numpy as np
import pandas as pd

from wgfsa.inputs.doubts import Doubt
from wgfsa.inputs.spelling.labels import squeezed
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import listing
from wgfsa.stock_annex.method.fisheries import EXTRAS, WHOLE
from wgfsa.stock_annex.method.length_weight import impossible_share
from wgfsa.stock_annex.reading import adopted
from wgfsa.stock_annex.reading.columns import COUNTS, FISH, NOUNS
from wgfsa.stock_annex.reading.keys import Keys

say = Wording("wgfsa.stock_annex", "inputs")

Frames = Mapping[str, pd.DataFrame]
"""Each table under its key, with the file's row numbers, and the catches under `removals`."""

# A value is far beyond the rest if it exceeds the one below by this factor and this much more.
_GAPS = {"age": (1.5, 5), "length_cm": (2, 20)}
_MOST_STRAYS = 0.2
_FEW = 0.05
_FEWEST_CLASSES = 5
_SAMPLED = ("length_weight", "age_length", "maturity", "lengths")
_TAGS = ("tag_releases", "tag_recaptures")


def doubts(frames: Frames, areas: Collection[str], given: Keys) -> Iterator[Doubt]:
    yield from _whole_layer(areas, given)
    yield from _short_of_the_season(frames, given)
    yield from _far_beyond_the_rest(frames)
    yield from _weights_and_counts(frames)
    yield from _unmatched(frames, given)
    yield from _tags(frames, given)
    yield from _defaults(frames, given)


def _licensed(frames: Frames) -> pd.DataFrame:
    return frames["removals"][~frames["removals"].area.isin(EXTRAS)]


def _whole_layer(areas: Collection[str], given: Keys) -> Iterator[Doubt]:
    """A layer of many areas, of which the region is just one."""
    words = set(map(squeezed, [given.region or "", *(given.region or "").split()]))
    named = [area for area in areas if squeezed(area) in words]
    if given.boundaries and 0 < len(named) < len(areas):
        yield Doubt(
            say("boundaries_beyond_region", areas=len(areas), region=named),
            f"To keep only that, set 'where: {{area: [{', '.join(named)}]}}' under 'boundaries'.",
            "boundaries_beyond_region",
        )


def _short_of_the_season(frames: Frames, given: Keys) -> Iterator[Doubt]:
    licensed = _licensed(frames)
    label = given.season_label
    keys = ["lengths", *(["age_length"] if len(frames["lengths"]) else []), *_TAGS, "scanned"]
    yearly = {"catches": licensed if len(licensed) else frames["removals"]}
    for key, frame in (yearly | {key: frames[key] for key in keys}).items():
        if (last := frame.season.max()) < given.season:
            yield Doubt(
                say(
                    "stop_short",
                    records=NOUNS[key],
                    last=label(int(last)),
                    season=label(given.season),
                ),
                "Add that season's rows.",
                f"{key}_stop_short",
            )


def _far_beyond_the_rest(frames: Frames) -> Iterator[Doubt]:
    for key in FISH:
        frame = frames[key]
        for column in frame.columns.intersection(list(_GAPS)):
            fish = frame[COUNTS[key]].groupby(frame[column]).sum()
            values, (factor, margin) = fish.index.to_numpy(float), _GAPS[column]
            above = fish.sum() - fish.cumsum().to_numpy()[:-1]
            gaps = (values[1:] > factor * values[:-1] + margin) & (
                above <= _MOST_STRAYS * fish.sum()
            )
            for at in np.flatnonzero(gaps & (above > 0))[:1]:
                noun, first = "age" if column == "age" else "length", values[at + 1]
                statement = say(
                    f"extreme_{noun}",
                    "several values" if values[-1] > first else "",
                    records=NOUNS[key],
                    fish=max(round(above[at]), 1),
                    least=first,
                    below=values[at],
                )
                yield Doubt(
                    statement,
                    f"If that is a code for no {noun}, set 'missing: {{{column}: [{first:g}]}}' "
                    "for this input.",
                    f"{key}_extreme_{noun}",
                    f"{key}, from row {(frame[column] >= first).idxmax()}",
                )


def _weights_and_counts(frames: Frames) -> Iterator[Doubt]:
    fish = frames["length_weight"]
    if len(fish) and (share := impossible_share(fish.length_cm, fish.weight_kg, fish.fish)) > _FEW:
        yield Doubt(
            say("length_weight_units", share=share),
            "Check the units, and set 'units' for this input. If rows differ in their units, "
            "choose one kind with 'where'.",
            "length_weight_units",
        )
    for key in _SAMPLED:
        # A bootstrap of whole sets does not depend on how many fish each holds.
        by_set = key == "lengths" and frames[key].set_id.notna().all()
        if (frames[key].fish % 1).any() and not by_set:
            yield Doubt(
                say("raised_counts", records=NOUNS[key]),
                "Give the numbers measured, if you have them.",
                f"{key}_raised_counts",
            )


def _unmatched(frames: Frames, given: Keys) -> Iterator[Doubt]:
    removals, lengths, aged = frames["removals"], frames["lengths"], frames["age_length"]
    sampled, caught = (
        set(table[["season", "area"]].drop_duplicates().itertuples(index=False, name=None))
        for table in (lengths[lengths.area != WHOLE], removals)
    )
    if caught and (uncaught := sorted(sampled - caught)):
        (year, area), others = uncaught[0], len(uncaught) - 1
        form, season = "several samples" if others else "", given.season_label(year)
        yield Doubt(
            say("lengths_without_catch", form, area=area, season=season, others=others),
            "Use the same names for the areas of 'lengths' and the fisheries of the catch.",
            "lengths_without_catch",
        )
    if len(lengths) and len(aged) and aged.season.isna().all():
        yield Doubt(
            say("age_length_undated"),
            "Add a season or a date to 'age_length'.",
            "age_length_undated",
        )
    elif len(lengths) and len(aged) and "class_cm" not in given.age_keys.model_fields_set:
        width = given.age_keys.class_cm
        if (classes := (lengths.length_cm // width).nunique()) < _FEWEST_CLASSES:
            yield Doubt(
                say("coarse_classes", classes=classes, width_cm=width),
                "Set 'age_keys: {class_cm: 1}', or another width that suits the species.",
                "coarse_classes",
            )


def _tags(frames: Frames, given: Keys) -> Iterator[Doubt]:
    low, *_, high = given.length_bins_cm
    for key in _TAGS:
        tags = frames[key]
        fish = tags[COUNTS[key]][tags.length_cm.notna()]
        beyond = fish[(tags.length_cm < low) | (tags.length_cm >= high)].sum()
        if len(tags) and fish.empty:
            yield Doubt(
                say("unmeasured", records=NOUNS[key]),
                f"Add lengths to '{key}'.",
                f"{key}_unmeasured",
            )
        elif beyond > _FEW * fish.sum():
            ends = {"shortest_cm": low, "longest_cm": high}
            yield Doubt(
                say("beyond_classes", records=NOUNS[key], share=beyond / fish.sum(), **ends),
                "Set 'length_bins_cm' to span the fish.",
                f"{key}_beyond_classes",
            )
    rates, released = frames["vessel_rates"], frames["tag_releases"]
    if len(released) and not given.vessel_rates:
        yield Doubt(
            say("no_vessel_rates"),
            "Set 'vessel_rates: estimate', or name a table of rates. In the Ross Sea, leaving them "
            "out about doubles the abundance that the tags imply.",
            "no_vessel_rates",
        )
    uses = {"survival": (released, "released", "of the releases")}
    if len(frames["scanned"]):
        uses["detection"] = (frames["scanned"], "scanned", "of the fish scanned")
    elif len(released):
        uses["detection"] = (_licensed(frames), "catch_t", "of the catch")
    for rate, (frame, amount, form) in uses.items() if len(rates) else ():
        if unrated := frame[amount][~frame.vessel.isin(rates.vessel[rates[rate].notna()])].sum():
            yield Doubt(
                say("unrated_vessels", form, percentage=100 * unrated / frame[amount].sum()),
                "Check that vessels are named, and spelt as in 'vessel_rates'.",
                f"no_{rate}_rate",
            )


def _defaults(frames: Frames, given: Keys) -> Iterator[Doubt]:
    if topics := adopted.borrowed(given):
        keys = [adopted.dotted(t, *at) for t in topics for at in adopted.lacking(given, t)]
        partly = any(adopted.values(given, topic) for topic in topics)
        names = [topic.replace("length_", "length-").replace("_", " ") for topic in topics]
        yield Doubt(
            say("values_not_adopted", "some were" if partly else "", topics=names),
            f"Set {listing(keys) if partly else repr('biology')} before an assessment is run. The "
            f"defaults are for Antarctic toothfish in the Ross Sea, and not for {given.species}"
            f"{f' in {given.region}' if given.region else ''}.",
            "values_not_adopted",
        )
    dated = any(frame.season.notna().any() for frame in frames.values())
    if dated and not given.species_code and "season_start" not in given.model_fields_set:
        yield Doubt(
            say("ccamlr_seasons"),
            "For calendar years, set 'season_start: 1 January'.",
            "ccamlr_seasons",
        )

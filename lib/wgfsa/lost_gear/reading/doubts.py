"""Warnings about sets that can be read, but may not mean what they seem to."""

import pandas as pd

from wgfsa.errors import suggestion
from wgfsa.inputs.fields import like_codes
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.spelling.labels import natural
from wgfsa.lost_gear.reading.keys import Keys
from wgfsa.paper.doubts import RowDoubts
from wgfsa.paper.wording import Wording
from wgfsa.space.geometry import Geometry

say = Wording("wgfsa.lost_gear", "doubts")

_LEAST_KG_A_HOOK, _MOST_KG_A_HOOK = 0.002, 50
_LEAST_CODE = 999  # a loss of 99 hooks is likely enough
_ROWS_NAMED = 10


def of_labels(
    labels: pd.Series,
    placed: pd.Series,
    shapes: dict[str, Geometry],
    name: str,
    given: Keys,
    reading: Reading,
) -> None:
    """Labels win over positions, which is a surprise if they name a subarea and not an SSRU."""
    strange = labels.notna() & placed.notna() & ~labels.isin(shapes)
    if strange.any() and not given.fisheries and "ssru" not in given.sets.columns:
        row = strange.idxmax()
        RowDoubts(say, reading.warn)(
            name,
            strange,
            "area_labels",
            "one set" if strange.sum() == 1 else "",
            advice="Set 'ignore' to go by position, or confirm the labels in 'columns'.",
            label=labels[row],
            area=placed[row],
        )


def of_outsiders(rows: pd.Index, name: str, reading: Reading) -> None:
    first_rows = ", ".join(map(str, rows[:_ROWS_NAMED]))
    reading.warn(
        say("outside_areas", "one set" if len(rows) == 1 else "", sets=len(rows)),
        "Check the positions, or set 'outside: keep'.",
        name="outside_areas",
        where=f"{name}, rows {first_rows}{', …' if len(rows) > _ROWS_NAMED else ''}",
    )


def of_sets(sets: pd.DataFrame, name: str, given: Keys, reading: Reading) -> None:
    if (last := sets.season.max()) < given.season:
        reading.warn(
            say(
                "season_missing",
                last=given.season_label(last),
                season=given.season_label(given.season),
            ),
            "Add that season's sets.",
            name="season_missing",
            where=name,
        )
    rate = sets.catch_kg.sum() / sets.hooks_set.sum()
    if rate > _MOST_KG_A_HOOK or 0 < rate < _LEAST_KG_A_HOOK:
        reading.warn(
            say("catch_rate", kg_a_hook=rate),
            "Are hooks_set in thousands, or catch_kg in another unit? Set 'units'.",
            name="catch_rate",
            where=name,
        )
    codes = sets.hooks_lost[like_codes(sets.hooks_lost, _LEAST_CODE)].value_counts()
    # Real losses seldom come to the very same number, and hardly to this one.
    if len(codes) and codes.iloc[0] >= max(3, 0.05 * (sets.hooks_lost > 0).sum()):
        code = f"{codes.index[0]:g}"
        reading.warn(
            say("coded_losses", code=code, sets=codes.iloc[0]),
            f"If it is a code, set 'missing: {{hooks_lost: [{code}]}}'.",
            name="coded_losses",
            where=name,
        )
    old_labels = (sets.ssru == "882E") & (sets.season <= 2011) & ~sets.by_position
    if old_labels.any() and not {"ssru_edition", "fisheries"} & given.model_fields_set:
        reading.warn(
            say("old_882e"),
            "If they use the older labels, set 'ssru_edition: before_2011'.",
            name="old_882e",
            where=name,
        )


def of_observers(reports: pd.DataFrame, given: Keys, reading: Reading) -> None:
    if given.observer_reports and not (reports.season >= given.season).any():
        reading.warn(
            say("no_observer_reports", season=given.season_label(given.season)),
            "Add that season's rows to 'observer_reports'.",
            name="no_observer_reports",
        )


def of_fisheries(
    sets: pd.DataFrame, shapes: dict[str, Geometry], given: Keys, reading: Reading
) -> None:
    fished = sorted(set(sets.ssru), key=natural)
    listed = {
        a for zones in (given.fisheries or {}).values() for zone in zones.values() for a in zone
    }
    for area in sorted(listed - {*fished, *shapes}):
        reading.remind(f"fisheries: no set is in area '{area}'. {suggestion(area, fished)}")

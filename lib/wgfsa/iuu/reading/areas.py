"""The areas that the tables name: lists split, gaps filled and labels checked."""

from collections.abc import Sequence

import pandas as pd

from wgfsa.errors import InputError, suggestion
from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.spelling.labels import area_list, natural
from wgfsa.iuu.reading.keys import Keys
from wgfsa.paper.wording import Wording

say = Wording("wgfsa.iuu", "areas")

BY_AREA = dict.fromkeys(("incidents", "licensed_days", "catch_rates", "correction_factors"), "area")
BY_AREA["patrols"] = "areas"


def name_the_only_area(tables: dict[str, Records], given: Keys) -> None:
    """Fill in a table that has no column of areas, where it can mean only one."""
    named = given.areas or {
        area
        for key, column in BY_AREA.items()
        for text in tables[key].frame[column].dropna().unique()
        for area in area_list(text, ())
    }
    for key, column in BY_AREA.items():
        table = tables[key]
        if column in table.headers or table.frame.empty:
            continue
        if len(named) > 1:
            raise InputError(
                f"{table.name}: there is no column '{column}', and there are {len(named)} areas. "
                f"Add it, or set 'constants: {{{column}: {min(named)}}}', with the right area, or "
                f"'columns: {{{column}: its name in the file}}' for this input."
            )
        table.frame = table.frame.assign(**{column: min(named, default="1")})


def settle_areas(tables: dict[str, Records], given: Keys, reading: Reading) -> list[str]:
    """Split the lists of areas, and check every label."""
    single = [tables[key] for key in ("incidents", "licensed_days")]
    named = {area for table in single for area in table.frame.area}
    known = set(given.areas or named)
    for key in ("catch_rates", "correction_factors"):
        frame = tables[key].frame
        listed = [area_list(text, known) or [text] for text in frame.area]
        tables[key].frame = frame.assign(area=pd.Series(listed, frame.index, object)).explode(
            "area"
        )
        single.append(tables[key])
        known |= set() if given.areas else set(tables[key].frame.area)
    calendar = tables["patrols"]
    calendar.frame["areas"] = calendar.frame.areas.map(lambda text: tuple(area_list(text, known)))
    searched = {area for areas in calendar.frame.areas for area in areas}
    mentioned = searched | {area for table in single for area in table.frame.area}
    areas = given.areas or sorted(mentioned, key=natural)

    def unknown(labels: Sequence[str]) -> str:
        label = next(label for label in labels if label not in areas)
        return f"'{label}' is not among the areas. {suggestion(label, areas)}"

    for table in single:
        table.reject(~table.frame.area.isin(areas), "area", lambda row: unknown([row.area]))
    strays = calendar.frame.areas.map(lambda labels: not set(labels) <= set(areas))
    calendar.reject(strays, "areas", lambda row: unknown(row.areas))
    chosen = {key: getattr(given, key) for key in given.model_fields_set}
    settings = {key: chosen.get(key, ()) for key in ("bird_rate_factors", "areas_passed_twice")}
    settings |= {f"scenario {s.name}": s.bird_rate_factors or () for s in given.scenarios}
    for key, labels in settings.items():
        if areas and not set(labels) <= set(areas):
            reading.faults.append(f"{key}: {unknown(list(labels))} Or list them all in 'areas'.")
    if "6" in areas:
        _doubt_area_6(given, reading)
    return list(dict.fromkeys(areas))


def _doubt_area_6(given: Keys, reading: Reading) -> None:
    """An area 6 elsewhere takes the defaults of the source's."""
    uses_factors = any(scenario.bird_rate_factors is None for scenario in given.scenarios)
    used = {
        "bird_rate_factors": given.bird_rates and uses_factors,
        "areas_passed_twice": given.patrols,
    }
    for key in used:
        if used[key] and given.borrowed(key):
            advice = f"Set '{key}', or set 'region: Subarea 48.3'."
            reading.warn(say("area_6", key), advice, name="area_6")

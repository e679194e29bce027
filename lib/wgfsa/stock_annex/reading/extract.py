"""What the Secretariat's extract can supply, and which of its subareas are the stock's."""

from collections.abc import Collection

import pandas as pd

from wgfsa.errors import InputError
from wgfsa.inputs.formats.grid import Grid
from wgfsa.inputs.formats.opening import is_r_file
from wgfsa.inputs.frames.headers import header_score
from wgfsa.inputs.keys import Source
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.spelling.labels import squeezed
from wgfsa.inputs.text import shown
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import listing
from wgfsa.stock_annex.reading import columns
from wgfsa.stock_annex.reading.keys import Keys

say = Wording("wgfsa.stock_annex", "extract")

# The measurement without which a table of fish cannot serve an input.
_NEEDS = {"length_weight": "weight_kg", "maturity": "mature", "age_length": "age"}


def table_of(reading: Reading, source: Source | None, name: str) -> Grid | None:
    """The table of that name, if `source` is an R file that has one."""
    grids = reading.r_grids(source) if source and is_r_file(source) else {}
    return next((g for path, g in grids.items() if path.upper().rpartition("/")[2] == name), None)


def as_it_is(source: Source) -> Source:
    """The same file, without the keys that describe one of its tables."""
    return Source(file=source.file, encoding=source.encoding, time_zone=source.time_zone)


def supplied(given: Keys, reading: Reading) -> Keys:
    """`given`, with the extract under each key that is not set and that it has a table for."""
    if not (extract := given.extract):
        return given
    sources = {"sets": extract} if table_of(reading, extract, "C2") else {}
    for key, name in columns.EXTRACT_TABLES.items():
        grid = table_of(reading, extract, columns.LINKS if key == "tag_recaptures" else name)
        needed = [field for field in columns.FISH[key] if field.name == _NEEDS.get(key)]
        if grid and header_score(as_it_is(extract), needed)(grid.headers) == len(needed):
            sources[key] = as_it_is(extract)
    if not sources:
        raise InputError(
            f"{shown(extract.file)} has none of the Secretariat's tables, such as C2 or "
            "OBS_HAUL_BIOLOGY. Name each table under its own key, such as 'sets' or 'lengths'."
        )
    sources = {key: source for key, source in sources.items() if not getattr(given, key)}
    if "maturity" in sources and not given.stages.mature:
        del sources["maturity"]
        if given.wants("maturity_at_length"):
            reading.remind(
                "The extract's stages of maturity were not used. To fit them, say which are "
                "mature, as in 'stages: {immature: [1], mature: [2, 3, 4, 5]}'."
            )
    unlinked = table_of(reading, extract, columns.EXTRACT_TABLES["tag_recaptures"])
    if unlinked and not (given.tag_recaptures or "tag_recaptures" in sources):
        reading.warn(
            say("no_link_table"),
            f"Ask the Secretariat for {columns.LINKS}, and name it as 'tag_recaptures'.",
            name="no_link_table",
        )
    return given.model_copy(update=sources)


def within(codes: pd.Series, subareas: Collection[str]) -> pd.Series:
    """Whether each code, such as 881 or 58.4.4a, is one of `subareas` or a part of one."""
    present = codes.dropna().unique()
    return codes.isin([code for code in present if squeezed(code).startswith(tuple(subareas))])


def elsewhere(codes: pd.Series, given: Keys) -> pd.Series:
    """The rows whose subarea is known, and holds none of the stock."""
    subareas = given.stock_subareas
    return codes.notna() & ~within(codes, subareas) & bool(subareas)


def wholly_inside(codes: pd.Series, given: Keys) -> pd.Series:
    """The rows that their subarea alone puts in the stock. Most of 88.2 is not the Ross Sea's."""
    shared = within(codes, ["882"]) & given.in_ross_sea
    return within(codes, given.stock_subareas) & ~shared


def is_routine(codes: pd.Series, given: Keys) -> pd.Series:
    """The rows that may well lie outside the areas, since an extract covers other stocks too."""
    return codes.notna() & ~wholly_inside(codes, given) & bool(given.extract or given.subareas)


def require_one_stock(codes: pd.Series, name: str, given: Keys) -> None:
    """An extract of several subareas must be told which are the stock's."""
    present = sorted(codes.dropna().unique())
    if given.extract and len(present) > 1 and not (given.stock_subareas or given.boundaries):
        raise InputError(
            f"{name} covers subareas {listing(present)}. Name the stock's, as in "
            f"'subareas: [{present[0]}]'."
        )

"""The appendix's two tables: the settings that a paper used, and the files that it read."""

import numbers
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pydantic import BaseModel

from wgfsa.inputs.frames.accounts import ABOUT_VESSELS
from wgfsa.inputs.keys import EVERY_COLUMN, Named, Source
from wgfsa.inputs.parameters import CommonParameters
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.reports import RESULTS
from wgfsa.inputs.spelling.dates import MonthDay
from wgfsa.inputs.spelling.labels import squeezed
from wgfsa.paper.history.comparison import PRESENTATION
from wgfsa.paper.history.provenance import keys_of_files
from wgfsa.paper.numbers import exact
from wgfsa.paper.table import Column, Table
from wgfsa.paper.words import listing, sentence

_UNITS = {
    "t": "tonnes", "kg": "kg", "g": "g", "km2": "km²", "km": "km", "m": "m", "cm": "cm",
    "mm": "mm", "h": "hours", "s": "seconds", "usd": "USD",
}  # fmt: skip
"""By the last word of a key."""
_INITIALS = re.compile(r"\b(cpue|iuu|ssru|mcmc|ssb|cv)\b")
_ITS_OWN = object()
_DATE_ORDERS = {"d": "day", "m": "month", "y": "year"}


@dataclass(frozen=True)
class Setting:
    """One value that a paper used, for its appendix. Text may be `Markup`."""

    name: str
    value: Any
    """A number, text, truth value, list or mapping. With None the setting is left out."""
    unit: str = ""
    key: str | tuple[str, ...] = ()
    """The dotted key or keys that set it, which show whether it was given or is a default."""
    origin: str = ""
    """Said in place of that, such as "estimated". With no key either, it is "fixed"."""
    group: str = ""
    """A heading over this setting and its neighbours."""


def setting(
    keys: BaseModel,
    key: str,
    value: Any = _ITS_OWN,
    *,
    origin: str = "",
    group: str = "",
    **fields: Any,
) -> Setting:
    """The setting of a dotted key, with the label and unit that are `Named` on it.

    `value` is printed in place of the key's own, and `fields` complete its label and unit. A key
    with no label takes that of the group or mapping that holds it.
    """
    held: Any = keys
    named = None
    for name in key.split("."):
        if isinstance(held, BaseModel):
            notes = type(held).model_fields[name].metadata
            named = next((note for note in notes if isinstance(note, Named)), named)
            held = getattr(held, name)
        else:
            held = held[name]
    if named is None:
        raise ValueError(f"the key '{key}' has no label")
    if value is _ITS_OWN:
        is_share = named.unit.startswith("%") and held is not None
        value = named.choices[held] if named.choices else 100 * held if is_share else held
    label, unit = named.label.format(**fields), named.unit.format(**fields)
    return Setting(label, value, unit, key, origin, group)


def settings_table(
    parameters: CommonParameters, settings: Iterable[Setting] | None = None
) -> Table | None:
    """The settings of a paper or, where it declares none, the keys that its author gave."""
    rows = [
        {
            "group": setting.group or "General",
            "name": setting.name,
            "value": _with_unit(_worded(setting.value, setting.key), setting.unit),
            "origin": setting.origin or _origin(parameters, setting.key),
        }
        for setting in (given_settings(parameters) if settings is None else settings)
        if setting.value is not None
    ]
    if not rows:
        return None
    columns = [Column("name", "Setting"), Column("value", "Value"), Column("origin", "Origin")]
    frame = pd.DataFrame(rows, dtype=object)
    groups = Column("group", "Group") if frame.group.nunique() > 1 else None
    return Table(frame, columns[:2] if settings is None else columns, groups)


def _origin(parameters: CommonParameters, keys: str | tuple[str, ...]) -> str:
    given = {_is_given(parameters, key) for key in ([keys] if isinstance(keys, str) else keys)}
    if len(given) != 1:
        return "partly given" if given else "fixed"
    return "given" if given.pop() else "default"


def _is_given(value: Any, key: str) -> bool:
    for name in key.split("."):
        if isinstance(value, BaseModel):
            if name not in type(value).model_fields:
                raise ValueError(f"a setting names the key '{key}', which this paper does not have")
            if name not in value.model_fields_set:
                return False
            value = getattr(value, name)
        elif (value := _items(value).get(name)) is None:
            return False
    return True


def _items(value: Any) -> dict[str, Any]:
    """What was given of a group of keys, a mapping, or a list counted from 1."""
    if isinstance(value, BaseModel):
        return {name: item for name, item in value if name in value.model_fields_set}
    if isinstance(value, Mapping):
        return {str(name): item for name, item in value.items()}
    return {str(n): item for n, item in enumerate(value, 1)} if isinstance(value, list) else {}


def given_settings(
    parameters: CommonParameters, unlisted: Collection[str] = ()
) -> Iterator[Setting]:
    """Each key that the author gave, in words, but for those that are `unlisted`."""
    left_out = {*unlisted, *PRESENTATION, *parameters.unadopted(), "analysis", "simulated"}
    yield setting(parameters, "season", parameters.season_label(parameters.season))
    yield from _settings_in(parameters, (), left_out)


def _settings_in(value: Any, path: tuple[str, ...], unlisted: Collection[str]) -> Iterator[Setting]:
    key, items = ".".join(path), _items(value)
    if key in unlisted or isinstance(value, Source | Path):
        return
    nested = any(isinstance(item, BaseModel | Mapping | Path) for item in items.values())
    if isinstance(value, BaseModel) or nested:
        for name, item in items.items():
            yield from _settings_in(item, (*path, name), unlisted)
    else:
        name, unit = _without_unit(key)
        yield Setting(_in_words(name), value, unit, key)


def _without_unit(key: str) -> tuple[str, str]:
    """`depth` and `m` for `depth_m`."""
    stem, _, last = key.rpartition("_")
    return (stem, _UNITS[last]) if stem and last in _UNITS else (key, "")


def _in_words(key: str) -> str:
    words = key.replace("_", " ").replace(".", ", ")
    return sentence(_INITIALS.sub(lambda match: match[0].upper(), words))


def _with_unit(text: str, unit: str) -> str:
    return text + unit if not unit or unit[0] in "%°" else text + " " + unit


def _worded(value: Any, key: object = "") -> str:
    if isinstance(value, BaseModel | Mapping):
        pairs = dict(value).items()
        return "; ".join(f"{name}: {_worded(v)}" for name, v in pairs if v is not None) or "none"
    if isinstance(value, list | tuple) and not isinstance(value, MonthDay):
        return listing(_worded(item, key) for item in value) or "none"
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    # Whole numbers of four digits may be years, and a seed is a name rather than an amount.
    if isinstance(value, numbers.Integral) and (
        key == "seed" or (1900 < int(value) < 2100 and not re.search("draws|samples", str(key)))
    ):
        return str(value)
    if isinstance(value, numbers.Real):
        return exact(float(value))
    return (
        value if isinstance(value, str) else value.name if isinstance(value, Path) else str(value)
    )


def files_table(parameters: CommonParameters, reading: Reading) -> Table:
    keys = keys_of_files(parameters, reading)
    rows = [
        {
            "file": _named(path),
            "how": _how_read(path, keys[path], reading, parameters.vessel_names),
            "rows": reading.rows.get(path),
            "hash": digest[:16],
        }
        for path, digest in reading.hashes.items()
    ]
    columns = [
        Column("file", "File"),
        Column("how", "Contents, and how they were read"),
        Column("rows", "Records in all its tables" if reading.has_several_tables else "Records", 0),
        Column("hash", "SHA-256 (start)"),
    ]
    return Table(pd.DataFrame(rows), columns)


def _named(path: Path) -> str:
    is_report = path.name == RESULTS and path.parent.name[:4].isdecimal()
    return "/".join(path.parts[-3:]) if is_report else path.name


def _how_read(path: Path, key: str, reading: Reading, vessel_names: bool) -> str:
    role = _in_words(key) if key != path.name else "Read with another file"
    sources = [account.source for account in reading.accounts if account.source.file == path]
    if path.name == RESULTS:
        return f"{role.partition(',')[0]}: the results of another paper"
    clauses = dict.fromkeys(c for source in sources for c in _clauses(source, vessel_names))
    return f"{role}: {'; '.join(clauses)}" if clauses else role


def _clauses(source: Source, vessel_names: bool) -> Iterator[str]:
    """Each thing that the parameters say of how to read a file, with no vessel named."""
    vessel = squeezed(source.columns.get("vessel", "vessel"))

    def shown(column: str, text: str) -> str:
        is_vessel = ABOUT_VESSELS.search(column) or squeezed(column) == vessel
        return "(not shown)" if is_vessel and not vessel_names else text

    def ours(column: str) -> str:
        return _without_unit(column)[0].replace("_", " ")

    for pattern, value in (
        ("sheet “{}”", source.sheet),
        ("table “{}”", source.table),
        ("text in {}", source.encoding),
        ("decimal {}s", source.decimal),
        ("dates as {}", ", ".join(_DATE_ORDERS[letter] for letter in source.date_order or "")),
        ("times in the zone {}", source.time_zone),
        ("{} not read", listing(f"“{name}”" for name in source.ignore)),
    ):
        if value:
            yield pattern.format(value)
    yield from (f"{ours(name)} from “{theirs}”" for name, theirs in source.columns.items())
    yield from (f"{ours(name)} converted from {unit}" for name, unit in source.units.items())
    yield from (f"{ours(name)} computed as {formula}" for name, formula in source.computed.items())
    for name, value in source.constants.items():
        yield f"{ours(name)} taken as {shown(name, value)} throughout"
    for name, codes in source.codes.items():
        pairs = listing(f"{theirs} as {our_code}" for theirs, our_code in codes.items())
        yield f"{ours(name)} recoded, {shown(name, pairs)}"
    for word, chosen in (("only", source.where), ("not", source.where_not)):
        for name, values in chosen.items():
            yield f"{word} where {ours(name)} is {shown(name, listing(values, 'or'))}"
    for name, values in source.missing.items():
        place = "" if name == EVERY_COLUMN else f" under {ours(name)}"
        yield f"{listing(values)}{place} taken as unknown"

"""Species and fisheries matched from one table to another."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import shapely

from wgfsa.bycatch_risk.method.mortality import CUMULATIVE
from wgfsa.bycatch_risk.reading.doubts import in_order, say
from wgfsa.bycatch_risk.reading.keys import Keys
from wgfsa.bycatch_risk.reading.register import Register
from wgfsa.errors import InputError, suggestion
from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.spelling.labels import squeezed
from wgfsa.inputs.text import shown

_NAMES_SHOWN = 10
_WITH_SPECIES = (
    "targets",
    "overlaps",
    "other_mortality",
    "susceptibility",
    "overrides",
    "history",
    "published",
)
_WITH_TOTALS = ("overrides", "history", "published")


NEED_A_FISHERY = ("shots", "overlaps", "other_mortality", "targets", "history", "published")
_SUBJECTS = {
    "susceptibility": "scores",
    "history": "earlier assessments",
    "published": "published results",
    "other_mortality": "mortalities estimated elsewhere",
}


def name_the_only_fishery(tables: dict[str, Records], fishing: Sequence[str]) -> None:
    """Fill in a table that has no fishery column, where it can mean only one."""
    names = {
        name.casefold(): name for key in fishing for name in tables[key].frame.fishery.dropna()
    }
    for key in NEED_A_FISHERY:
        table = tables[key]
        if "fishery" in table.headers or "gear" in table.headers or table.frame.empty:
            continue
        # Beside other fishing, a supplied F could either replace its F or add to it.
        if len(names) > (key != "other_mortality"):
            raise InputError(
                f"{table.name}: there is no column 'fishery', and the rows could be of more than "
                f"one. Add it, or set 'constants: {{fishery: {min(names.values())}}}', with the "
                "right name, for this input."
            )
        table.frame["fishery"] = next(iter(names.values()), "Fishery")


def match_fisheries(tables: dict[str, Records], fishing: Sequence[str], reading: Reading) -> None:
    """Give each fishery the spelling that the tables of its `fishing` use."""
    known: dict[str, str] = {}
    for key in fishing:
        frame = tables[key].frame
        for name in sorted(frame.fishery.dropna().unique()):
            known.setdefault(name.casefold(), name)
        tables[key].reject(
            (frame.fishery.map(squeezed, na_action="ignore") == CUMULATIVE)
            & ~frame.duplicated("fishery"),
            "fishery",
            f"'{CUMULATIVE}' is the name of the sum of all fisheries. Use another.",
        )
    for key, table in tables.items():
        if "fishery" not in table.frame:
            continue
        allowed = known | ({CUMULATIVE: CUMULATIVE} if key in _WITH_TOTALS else {})
        given = table.frame.fishery
        spelt = {name: allowed.get(name.casefold()) for name in given.dropna().unique()}
        unknown = sorted(name for name, match in spelt.items() if match is None)
        for name in unknown:
            cause = f"there is no fishery '{name}'. {suggestion(name, allowed.values())}"
            if key in ("overrides", "targets"):
                table.reject(given == name, "fishery", cause)
            else:
                reading.warn(
                    say("unknown_fishery", records=_SUBJECTS[key], fishery=name),
                    suggestion(name, allowed.values()),
                    name="unknown_fishery",
                    where=table.name,
                )
        table.frame["fishery"] = given.map(spelt).astype(object)
        table.frame = table.frame[~given.isin(unknown)].copy()


def match_species(
    tables: dict[str, Records],
    features: dict[str, Any],
    register: Register,
    parameters: Keys,
    reading: Reading,
) -> tuple[pd.DataFrame, set[str], dict[str, Any]]:
    """Give every table the register's names.

    Returns the names that matched nothing, those of them that are fished and so must be listed
    as not assessable, and each known species' whole range.
    """
    # A target species need not be one of those assessed.
    for name in sorted(tables["targets"].frame.species.unique()):
        if not register.slip(name):
            register.admit(name)
    unmatched: list[tuple[str, str, str | None]] = []
    strangers: dict[str, str] = {}
    for key in _WITH_SPECIES:
        table = tables[key]
        given = table.frame.species
        names = {name: register.find(name) for name in sorted(given.unique())}
        for name in [name for name, match in names.items() if match is None]:
            if cause := register.slip(name):
                table.reject((given == name) & ~given.duplicated(), "species", cause)
            elif key in ("overlaps", "other_mortality"):
                names[name] = strangers.setdefault(squeezed(name), name)
                unmatched.append((key, name, register.nearest(name)))
            elif squeezed(name) in strangers:
                names[name] = strangers[squeezed(name)]
            elif key == "overrides":
                cause = f"'{name}' is not a known species. {_hint(register.nearest(name))}"
                table.reject(given == name, "species", cause)
            else:
                unmatched.append((key, name, register.nearest(name)))
        table.frame["species"] = given.map(names).astype(object)
        table.frame = table.frame.dropna(subset="species")

    parts: dict[str, list[Any]] = {}
    for label, geometry in features.items():
        if species := register.find(label):
            parts.setdefault(species, []).append(geometry)
        elif parameters.ranges and (cause := register.slip(label)):
            reading.faults.append(f"{shown(parameters.ranges.file)}: {cause}")
        else:
            unmatched.append(("ranges", label, register.nearest(label)))
    # Overlapping parts of one range count once.
    ranges = {
        name: p[0] if len(p) == 1 else shapely.union_all(p) for name, p in sorted(parts.items())
    }

    unknown = pd.DataFrame(
        dict.fromkeys(unmatched).keys(), columns=["input", "name", "nearest"], dtype=object
    )
    _warn_of_unknown(unknown, parameters, reading)
    return unknown, set(strangers.values()), ranges


def _warn_of_unknown(names: pd.DataFrame, parameters: Keys, reading: Reading) -> None:
    for key, rows in names.groupby("input"):
        listed = "; ".join(
            f"'{row.name}'" + (f" (nearest: '{row.nearest}')" if row.nearest else "")
            for row in rows.head(_NAMES_SHOWN).itertuples()
        )
        more = f"; and {len(rows) - _NAMES_SHOWN} more" if len(rows) > _NAMES_SHOWN else ""
        records = _SUBJECTS.get(str(key), key)
        reading.warn(
            say("unknown_species", records=records, n=len(rows), species=in_order(rows["name"])),
            f"Add each as a species or a synonym if it is to be assessed: {listed}{more}.",
            name="unknown_species",
            where=shown(getattr(parameters, key).file),
        )


def _hint(nearest: str | None) -> str:
    return f"Did you mean '{nearest}'?" if nearest else "Correct it, or remove the row."

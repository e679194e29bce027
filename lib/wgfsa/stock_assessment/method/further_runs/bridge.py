"""From the last assessment to this one, a change at a time.

The order is: new catches, revised old data, each kind of new observation, the year classes that
those inform, and each changed setting. An effect depends on the steps before it, but all add up.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from pydantic import ValidationError

from wgfsa.errors import InputError
from wgfsa.stock_assessment.method.further_runs.refits import Outcome, last_season
from wgfsa.stock_assessment.method.model.arrays import Model
from wgfsa.stock_assessment.method.model.building import build
from wgfsa.stock_assessment.method.model.keys import ModelSettings
from wgfsa.stock_assessment.method.model.specification import SEASONAL, Specification
from wgfsa.stock_assessment.method.model.year_classes import estimating_until

Key = tuple[Any, ...]
Leaves = dict[Key, Any]
Change = tuple[str, ...]
"""`new` or `revised` and its tables, `year_classes`, `setting` and its key, or `other`."""
_TAGS = ("tag_releases", "tag_recaptures", "scanned")
_SEXES = ("male", "female", "combined")


def steps(
    old: Specification, first: Model, new: Specification, last: Model
) -> list[tuple[list[Change], Model]]:
    """The models between `first` and `last`, ending with `last`, and what each one changes.

    A change that leaves the model as it was is no step. One that gives no model until a later
    change is made, as when a new fishery awaits its ages, shares that change's step.
    """
    taken: list[tuple[list[Change], Model]] = []
    waiting: list[Change] = []
    estimated = first.seasons[first.estimated_year_classes]
    until: int | None = max(estimated, default=first.seasons[0] - 1)
    before = first
    for change, tables, settings in _stages(old, new):
        until = None if change == ("year_classes",) else until
        model = _built(replace(new, tables=tables), settings, _leaves(new.settings))
        if model and until is not None:
            model = estimating_until(model, until)
        if model is None:
            waiting.append(change)
        elif waiting or not _same(model, before):
            taken.append(([*waiting, change], model))
            waiting, before = [], model
    if taken and _same(before, last):
        return [*taken[:-1], (taken[-1][0], last)]
    if not waiting and not _same(before, last):
        waiting = [("other",)]
    return [*taken, (waiting, last)]


def effects(names: Sequence[str], seasons: Sequence[int], fits: Sequence[Outcome]) -> pd.DataFrame:
    """A row for each step. The effect of one that gave no mode is counted with the next."""
    frame = pd.DataFrame(map(last_season, fits)).drop(columns="objective")
    frame.insert(0, "step", names)
    sound = frame.converged | frame.index.isin([0, len(frame) - 1])
    changes = frame.loc[sound, ["b0", "status"]].dropna().diff()
    return frame.assign(season=seasons).join(changes.add_suffix("_change"))


def _stages(
    old: Specification, new: Specification
) -> Iterator[tuple[Change, dict[str, pd.DataFrame], Leaves]]:
    tables, settings, wanted = dict(old.tables), _leaves(old.settings), _leaves(new.settings)

    def later(key: str) -> pd.Series:
        """A kind of observation that the last assessment lacked is new in every season."""
        table = new.tables[key]
        is_new = table.season > old.last_season if key in SEASONAL else False
        return pd.Series(is_new | (key in SEASONAL and old.tables[key].empty), table.index, bool)

    # A Casal2 model gives each new cohort a rate of tag loss, which belongs with its releases.
    cohorts = {k: v for k, v in wanted.items() if k[0] == "cohort_loss" and k[1] > old.last_season}
    settings |= cohorts
    tables["catches"] = pd.concat([tables["catches"], new.tables["catches"][later("catches")]])
    # Cohorts with no fish yet keep the model at the size for which its code is compiled.
    empty = new.tables["tag_releases"][later("tag_releases")].assign(released=0.0)
    tables["tag_releases"] = pd.concat([tables["tag_releases"], empty])
    if later("catches").any():
        yield ("new", "catches"), dict(tables), dict(settings)

    earlier = {key: table[~later(key)] for key, table in new.tables.items()}
    revised = [key for key in earlier if not _same_rows(earlier[key], old.tables[key])]
    tables = earlier | {"catches": new.tables["catches"]}
    tables["tag_releases"] = pd.concat([tables["tag_releases"], empty])
    if revised:
        yield ("revised", *revised), dict(tables), dict(settings)

    for keys in dict.fromkeys(_TAGS if key in _TAGS else (key,) for key in SEASONAL):
        if keys != ("catches",) and any(later(key).any() for key in keys):
            tables |= {key: new.tables[key] for key in keys}
            yield ("new", *keys), dict(tables), dict(settings)

    changed = [key for key in wanted | settings if wanted.get(key) != settings.get(key)]
    curves = {key[1] for key in changed if key[0] == "fisheries" and "selectivity" in key}
    groups: dict[Change, list[Key]] = {("year_classes",): []}
    for key in changed:
        groups.setdefault(_setting(key, curves), []).append(key)
    for change, changed_keys in groups.items():
        settings = {key: value for key, value in settings.items() if key not in changed_keys}
        settings |= {key: wanted[key] for key in changed_keys if key in wanted}
        yield change, dict(new.tables), settings


def _setting(key: Key, curves: set[str]) -> Change:
    """Keys that are changed together: both sexes' values, or a curve and its parameters."""
    group, name = key[0], str(key[1]) if key[1:] else ""
    if name.startswith("year_class_") or key[:2] in (
        ("year_classes", "last"),
        ("year_classes", "standardised"),
    ):
        return ("year_classes",)
    if group == "estimates":
        if owner := next((f for f in sorted(curves) if name.startswith(f"{f}_")), None):
            return ("setting", "fisheries", owner, "selectivity")
        if name.endswith("natural_mortality"):
            return ("setting", "biology", "natural_mortality")
        return ("setting", "biology", name) if name == "steepness" else ("setting", group)
    if group == "cohort_loss" or key[:2] == ("recaptures", "cohorts"):
        return ("setting", *key[: 2 if group == "recaptures" else 1])
    return ("setting", *(str(step) for step in key if step not in _SEXES))


def _leaves(settings: ModelSettings) -> Leaves:
    """Each value that was given, by its path."""

    def walk(node: Any, path: Key) -> Iterator[tuple[Key, Any]]:
        if isinstance(node, dict) and (node or len(path) < 2):
            for key, item in node.items():
                yield from walk(item, (*path, key))
        elif node is not None:
            yield path, node

    return dict(walk(settings.model_dump(exclude_unset=True), ()))


def _built(spec: Specification, settings: Leaves, wanted: Leaves) -> Model | None:
    """With any of the `wanted` settings that the tables cannot do without; None if it cannot be."""
    tables = [table for table in spec.tables.values() if len(table)]
    named = {name for table in tables if "fishery" in table for name in table.fishery.dropna()}
    known = {key[1] for key in settings if key[0] == "fisheries"}
    named |= {name for key, name in settings.items() if key[-1] == "selectivity_of"}
    added = tuple(named & {key[1] for key in wanted if key[0] == "fisheries"} - known)
    theirs = {
        key: value
        for key, value in wanted.items()
        if (key[0] == "fisheries" and key[1] in added)
        or (key[0] == "estimates" and key[1].startswith(tuple(f"{name}_" for name in added)))
    }
    kept = {k: v for k, v in settings.items() if k[0] != "fisheries" or k[1] in named}
    extent = {
        key: wanted.get(key) for key in [("first_season",), ("length_bins_cm",), ("min_age",)]
    }
    for leaves in (kept | theirs, kept, kept | theirs | extent):
        # The fisheries keep the new order throughout, which would otherwise be a last step.
        tree = _tree({key: leaves[key] for key in wanted | leaves if key in leaves})
        try:
            candidate = replace(spec, settings=ModelSettings.model_validate(tree))
            if _holds(candidate):
                return build(candidate)
        except (InputError, ValidationError):
            continue
    return None


def _tree(leaves: Mapping[Key, Any]) -> dict[Any, Any]:
    tree: dict[Any, Any] = {}
    for (*path, name), value in leaves.items():
        node = tree
        for step in path:
            node = node.setdefault(step, {})
        if value is not None:
            node.setdefault(name, {} if value == {} else value)
    return tree


def _holds(spec: Specification) -> bool:
    """Whether one assessment's seasons, ages, lengths and cohorts hold the other's rows."""
    tables, edges = spec.tables, spec.settings.length_bins_cm
    recaptures = tables["tag_recaptures"].query("recaptured > 0")
    tests = [
        *(tables[key].season >= spec.first_season for key in SEASONAL),
        *(tables[key].length_cm.between(edges[0], edges[-1], "left") for key in _TAGS),
        tables["proportions_at_age"].age >= spec.settings.min_age,
        tables["ageing_error"].age.isin(spec.ages),
        recaptures.release_season.isin(tables["tag_releases"].season),
    ]
    return all(test.all() for test in tests)


def _same_rows(one: pd.DataFrame, other: pd.DataFrame) -> bool:
    mine, theirs = (np.sort(pd.util.hash_pandas_object(t, index=False)) for t in (one, other))
    return np.array_equal(mine, theirs)


def _same(one: Model, other: Model) -> bool:
    """Apart from where their searches start."""

    def parts(node: Any) -> Iterator[Any]:
        for item in node:
            yield from parts(item) if isinstance(item, tuple) else [item]

    mine, theirs = (
        [*parts(m.arrays), *vars(m.starting_at(0).unknowns).values()] for m in (one, other)
    )
    return len(mine) == len(theirs) and all(map(np.array_equal, mine, theirs))

"""Casal2's syntax, and its names for a model's categories, steps and parameters."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from wgfsa.stock_assessment.method.model.arrays import Array, Model, View
from wgfsa.stock_assessment.method.model.ogives import PARTS
from wgfsa.stock_assessment.method.model.specification import Specification
from wgfsa.stock_assessment.reading.casal2.fleets import CURVES

_OURS = {"none", "year", "one"}


def words(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool | np.bool_):
        return str(bool(value)).lower()
    if (np.ndim(value) == 0 and not isinstance(value, Iterable)) or np.shape(value) == ():
        return repr(float(value)).removesuffix(".0")
    return " ".join(map(words, value))


def block(kind: str, label: str = "", /, **keys: Any) -> str:
    """A key that starts with `table_` holds rows. One that is None is left out."""
    lines = [f"@{kind} {label}".strip()]
    for key, value in keys.items():
        if key.startswith("table_"):
            rows = (" ".join(map(words, row)) for row in value)
            lines += [key.replace("_", " ", 1), *rows, "end_table"]
        elif value is not None:
            lines.append(f"{key} {words(value)}")
    return "\n".join(lines) + "\n\n"


def curve_block(label: str, shape: str, parts: Array) -> tuple[str, list[str | None]]:
    """Also Casal2's name for each part."""
    if shape == "by_age":
        keys = [None] * 4 + [f"v{{{at}}}" for at in range(1, len(parts) - 3)]
        return block("selectivity", label, type="all_values", v=parts[3] * parts[4:]), keys
    kind, names = next((kind, names) for kind, (ours, names) in CURVES.items() if ours == shape)
    keys = [names.get(part or "") for part in PARTS[shape]]
    given = {key: value for key, value in zip(keys, parts, strict=False) if key}
    return block("selectivity", label, type=kind, **given), keys


@dataclass
class Script:
    spec: Specification
    model: Model
    addresses: dict[int, list[str]] = field(default_factory=dict)
    """Casal2's names for the parameter at each position."""
    curves: dict[tuple[Any, ...], tuple[str, str]] = field(default_factory=dict)
    """The label and the block of each selectivity."""
    _labels: dict[tuple[str, str], str] = field(default_factory=dict)

    def label(self, kind: str, name: str) -> str:
        """Plain letters and digits, and unlike any other of its kind."""
        if (kind, name) not in self._labels:
            label = re.sub(r"\W+", "_", name, flags=re.ASCII).strip("_") or kind
            taken = {used.lower() for (other, _), used in self._labels.items() if other == kind}
            while label.lower() in taken | _OURS:
                label += "_"
            self._labels[kind, name] = label
        return self._labels[kind, name]

    def parameter(self, at: Array, address: str) -> float:
        self.addresses.setdefault(int(at), []).append(address)
        return float(self.model.unknowns.values[at])

    def curve(self, name: str, shape: str, places: Array) -> str:
        """The label of a selectivity with the parameters at `places`."""
        places = places[: 4 + len(self.model.ages)] if shape == "by_age" else places
        if (key := (shape, *places)) not in self.curves:
            label = self.label("selectivity", name)
            text, keys = curve_block(label, shape, self.model.unknowns.values[places])
            for at, part in zip(places, keys, strict=False):
                if part:
                    self.parameter(at, f"selectivity[{label}].{part}")
            self.curves[key] = label, text
        return self.curves[key][0]

    def selectivity(self, fishery: Array | None, categories: Sequence[str]) -> list[str]:
        """A label for each category."""
        if fishery is None:
            return ["One"] * len(categories)
        arrays, name = self.model.arrays, self.model.selectivity_of[fishery]
        places, shape = arrays.layout.selectivity[fishery], arrays.plan.shapes[fishery]
        apart = bool((places != places[0]).any())
        names = [f"{name}_{sex}" if apart else name for sex in self.model.sexes]
        return [self.curve(names[s], shape, places[s]) for s in map(self.sex, categories)]

    @cached_property
    def groups(self) -> list[list[str]]:
        """For each sex, the untagged category and then each cohort's."""
        cohorts = self.model.cohorts if len(self.spec.tables["tag_releases"]) else []
        tags = ["untagged", *(f"t{season}" for season in cohorts)]
        return [[f"{sex}.{tag}" for tag in tags] for sex in self.model.sexes]

    @property
    def categories(self) -> list[str]:
        return [name for group in self.groups for name in group]

    def cohort(self, k: int) -> list[str]:
        return [group[k + 1] for group in self.groups]

    def sex(self, category: str) -> int:
        return self.model.sexes.index(category.partition(".")[0])

    def seen(self, view: View, sexes: Array) -> list[list[str]]:
        """The categories of each sex that an observation sees."""
        pairs = zip(self.groups, sexes, strict=True)
        return [group if view.tagged else group[:1] for group, sampled in pairs if sampled]

    def step(self, at: int) -> str:
        return self.label("step", self.spec.steps[at].name)

    def method(self, fishery: Array) -> str:
        return self.label("method", self.model.fisheries[fishery])

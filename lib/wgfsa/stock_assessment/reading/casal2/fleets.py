"""Casal2's free-standing selectivities, gathered into fisheries and surveys."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from wgfsa.stock_assessment.method.model.keys import Estimate, Fishery
from wgfsa.stock_assessment.reading.casal2.blocks import (
    Block,
    Configuration,
    Line,
    UnsupportedError,
)
from wgfsa.stock_assessment.reading.casal2.estimates import Address, Estimates
from wgfsa.stock_assessment.reading.casal2.vocabulary import kind_of

_WIDTHS = {"left": "sigma_l", "right": "sigma_r", "height": "alpha"}
_POINTS = {key: key for key in ("x0", "x1", "x2", "y0", "y1", "y2")}
CURVES = {
    "constant": ("flat", {"height": "c"}),
    "logistic": ("logistic", {"a50": "a50", "ato95": "ato95", "height": "alpha"}),
    "double_normal": ("domed", {"mode": "mu", **_WIDTHS}),
    "double_normal_plateau": ("plateau", {"mode": "a1", "top": "a2", **_WIDTHS}),
    "double_exponential": ("double_exponential", {**_POINTS, "height": "alpha"}),
    "knife_edge": ("knife_edge", {"edge": "e", "height": "alpha"}),
}
"""Each of Casal2's types, as a native shape, with Casal2's key for each native part."""


@dataclass
class Fleets:
    configuration: Configuration
    estimates: Estimates
    sexes: Sequence[str]
    ages: range
    fisheries: dict[str, dict[str, Any]] = field(default_factory=dict)
    treatments: dict[str, Estimate] = field(default_factory=dict)
    stems: dict[str, str] = field(default_factory=dict)
    """What the parameters of each selectivity are named after."""
    _curves: dict[str, list[Any]] = field(default_factory=dict)
    _roles: set[tuple[str, str]] = field(default_factory=set)
    _labels: dict[str, Sequence[str]] = field(default_factory=dict)

    def curve(self, label: str, where: Line) -> tuple[str, dict[str, Address]]:
        """A selectivity's native shape, and the address of each part."""
        block = self.configuration.named("selectivity", label, where)
        if (kind := kind_of(block)) in CURVES:
            shape, keys = CURVES[kind]
        else:
            ages = (
                self.ages if kind == "all_values" else range(block.whole("l"), block.whole("h") + 1)
            )
            if len(block.numbers("v")) != len(ages):
                raise block.fault("v", f"it needs a value for each of {len(ages)} ages.")
            if ages[0] > self.ages[-1]:
                raise block.fault("l", "this is above the model's oldest age. Correct it.")
            shape, keys = "by_age", {f"age{age}": f"v{at}" for at, age in enumerate(ages, 1)}
            # Only one value at or below the youngest age can matter, and none above the oldest.
            first = min(self.ages[0], ages[-1])
            keys = {k: v for k, v in keys.items() if first <= int(k[3:]) <= self.ages[-1]}
        return shape, {part: ("selectivity", label, key) for part, key in keys.items()}

    def is_one(self, labels: Sequence[str], where: Line) -> bool:
        """Whether these selectivities are always 1."""
        return all(self.identity(label, where) == ("flat", {"height": 1}) for label in labels)

    def require_one(self, block: Block, key: str) -> None:
        if not self.is_one(block.words(key), block.line(key)):
            raise block.unsupported(key, "Use a constant selectivity of 1.")

    def add(self, name: str, labels: Sequence[str], where: Line) -> str:
        """A new fishery, with the selectivity of each sex in `labels`."""
        while name.casefold() in {known.casefold() for known in self.fisheries}:
            name += "_"
        identities = [self.identity(label, where) for label in labels]
        twin = next((known for known, curves in self._curves.items() if curves == identities), None)
        self._curves[name], self._labels[name] = identities, labels
        if twin:
            self.fisheries[name] = {"selectivity_of": twin}
            return name
        if len({kind for kind, _ in identities}) > 1:
            raise UnsupportedError(where, name, "The sexes' selectivities differ in type. Use one.")
        by_sex = identities[0] != identities[-1]
        self.fisheries[name] = {"selectivity": identities[0][0], "by_sex": by_sex}
        for sex, label in zip(self.sexes, labels if by_sex else labels[:1], strict=False):
            for part, address in self.curve(label, where)[1].items():
                ours = f"{name}_{sex}_{part}" if by_sex else f"{name}_{part}"
                self.treatments[ours] = self.estimates.native(address, ours)
            self.stems.setdefault(label, f"{name}_{sex}" if by_sex else name)
        return name

    def having(self, labels: Sequence[str], where: Line, name: str, role: str = "") -> str:
        """A fishery that has these selectivities and as yet no `role`, or else a new one."""
        identities = [self.identity(label, where) for label in labels]
        # Its own name comes first, so that a fishery's ages stay with it.
        known = sorted(self._curves, key=lambda other: other != name)
        free = (f for f in known if self._curves[f] == identities and (f, role) not in self._roles)
        fishery = next(free, None) or self.add(name, labels, where)
        if role:
            self._roles.add((fishery, role))
        return fishery

    def sampling(self, method: str, role: str, where: Line) -> str:
        """The fishery `method`, or if that has the `role` already, another like it."""
        name = method
        if (name, role) in self._roles:
            name = self.add(method, self._labels[method], where)
            self.fisheries[name] |= {k: v for k, v in self.fisheries[method].items() if k == "step"}
        self._roles.add((name, role))
        return name

    def describe(self, block: Block, name: str, **keys: Any) -> None:
        block.settings(Fishery, **keys)
        self.fisheries[name] |= keys

    def identity(self, label: str, where: Line) -> tuple[str, dict[str, Any]]:
        """Equal for two selectivities that are always the same."""
        shape, parts = self.curve(label, where)
        return shape, {part: self.estimates.identity(address) for part, address in parts.items()}

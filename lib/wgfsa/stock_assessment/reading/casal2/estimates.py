"""What a configuration estimates, and the values that a parameter file gives."""

import math
import re
from dataclasses import dataclass, field
from typing import Any

from wgfsa.stock_assessment.method.model.keys import Estimate
from wgfsa.stock_assessment.reading.casal2.blocks import (
    Block,
    Configuration,
    Line,
    UnsupportedError,
)
from wgfsa.stock_assessment.reading.casal2.categories import Categories
from wgfsa.stock_assessment.reading.casal2.cycle import Cycle
from wgfsa.stock_assessment.reading.casal2.vocabulary import Faults, kind_of

Address = tuple[str, ...]
"""Such as ("b0",), ("year_class", "2003"), ("m", category) or ("selectivity", label, "mu")."""
PRIORS = {
    "uniform": "uniform",
    "uniform_log": "log_uniform",
    "lognormal": "lognormal",
    "normal": "normal",
    "normal_by_stdev": "normal",
}
_NAME = re.compile(r"(\w+)\[([^\]]+)\]\.(\w+)(?:\{([^}]*)\})?")
_SUPPORTED = "B0, steepness, year classes, M, selectivities, catchabilities and process errors"
_SIMPLEX_REACH = 5


@dataclass
class Estimates:
    configuration: Configuration
    cycle: Cycle
    categories: Categories
    year_classes: list[int]
    """The spawning years of the recruitment process's values."""
    lag: int
    treatments: dict[Address, tuple[Line, dict[str, Any]]] = field(default_factory=dict)
    masters: dict[Address, Address] = field(default_factory=dict)
    values: dict[Address, tuple[Line, float]] = field(default_factory=dict)
    simplex: dict[str, Any] = field(default_factory=dict)
    """The native keys of the year classes, if they form a simplex."""
    _names: dict[Address, str] = field(default_factory=dict)
    _met: set[Address] = field(default_factory=set)

    def read(self, faults: Faults) -> None:
        for block in self.configuration.every("estimate"):
            with faults.gathering():
                name = joined(block, "parameter")
                transformation = self._transformation(block.line("parameter"), name)
                if transformation and kind_of(transformation) == "simplex":
                    self._read_simplex(block, transformation)
                else:
                    self._read_estimate(block, name, logged=transformation is not None)

    def read_values(self, names: Line, numbers: Line) -> None:
        """From the line of names and the line of values of a parameter file."""
        if len(names.words) != len(numbers.words):
            raise numbers.fault(f"there are {len(names.words)} names, and not as many values.")
        sticks: dict[str, dict[str, float]] = {}
        for name, word in zip(names.words, numbers.words, strict=True):
            value, transformation = numbers.as_number(word), self._transformation(names, name)
            if transformation and kind_of(transformation) == "simplex":
                sticks.setdefault(transformation.label, {})[name.partition("{")[2][:-1]] = value
                continue
            if len(addresses := self.addresses(names, name)) != 1:
                raise names.fault(f"'{name}' stands for several parameters. Name each.")
            self.values[addresses[0]] = numbers, _exp(numbers, value) if transformation else value
        for label, given in sticks.items():
            simplex = self.configuration.named("parameter_transformation", label, names)
            addresses = self.addresses(simplex.line("parameters"), joined(simplex, "parameters"))
            remaining = float(count := len(addresses))
            # Each breaks its share off what remains of a stick, and the last takes the rest.
            for at, address in enumerate(addresses, 1):
                if at < count and str(at) not in given:
                    raise names.fault(f"the simplex {label} has no value {at}. Give them all.")
                odds = (count - at) * _exp(numbers, -given[str(at)]) if at < count else 0
                self.values[address] = numbers, remaining / (1 + odds)
                remaining *= odds / (1 + odds)

    def root(self, address: Address) -> Address:
        return self.masters.get(address, address)

    def value(self, address: Address) -> float:
        """From the parameter file if it is there, and else from the configuration."""
        root = self.root(address)
        self._met |= {root, address}
        value = self.values[root][1] if root in self.values else self._configured(root)
        if address in self.values and self.values[address][1] != value:
            raise self.values[address][0].fault(
                f"{' '.join(address)} differs from the parameter that it is the 'same' as."
            )
        return value

    def identity(self, address: Address) -> Address | float:
        """Equal for two parameters that always have the same value."""
        root, value = self.root(address), self.value(address)
        return root if self.is_free(root) else value

    def is_free(self, address: Address) -> bool:
        _, given = self.treatments.get(self.root(address), (None, {}))
        return bool(given) and given["lower"] != given["upper"]

    def native(self, address: Address, name: str) -> Estimate:
        """The treatment of the native parameter `name`, which stands for `address`."""
        root, value = self.root(address), self.value(address)
        line, given = self.treatments.get(root, (None, {}))
        if line and not given["lower"] <= value <= given["upper"]:
            raise line.fault(f"the value {value:g} is outside the bounds. Change one.")
        if not self.is_free(root):
            return Estimate(value=value, fixed=True)
        first = self._names.setdefault(root, name)
        return Estimate(value=value, **given) if first == name else Estimate(same_as=first)

    def finish(self) -> None:
        """Refuse any parameter that was to be estimated or set, and that the model has not met."""
        for address, (line, _) in self.treatments.items():
            if self.is_free(address) and address not in self._names:
                advice = f"The model cannot estimate it, but only {_SUPPORTED} in use."
                raise UnsupportedError(line, " ".join(address), advice)
        others = {address: line for address, (line, _) in self.values.items()}
        others |= {address: self.treatments[root][0] for address, root in self.masters.items()}
        for address, line in others.items():
            if address not in self._met:
                raise line.fault(f"{' '.join(address)} cannot be set here. Only {_SUPPORTED} can.")

    def _configured(self, address: Address) -> float:
        recruitment, mortality = self.cycle.recruitment, self.cycle.mortality
        if address[0] == "selectivity":
            block = self.configuration.named("selectivity", address[1], recruitment.start)
            if re.fullmatch(r"v\d+", address[2]):
                return block.numbers("v")[int(address[2][1:]) - 1]
            return block.number(address[2], 1 if address[2] == "alpha" else None)
        if address[0] in ("catchability", "observation"):
            block = self.configuration.named(address[0], address[1], recruitment.start)
            return block.number(address[2], 0 if address[2] == "process_error" else None)
        if address[0] == "m":
            listed = self.categories.listed(mortality, "categories")
            return mortality.numbers("m", len(listed))[listed.index(address[1])]
        if address[0] == "year_class":
            key = recruitment.spelling("recruitment_multipliers", "ycs_values")
            values = recruitment.numbers(key, len(self.year_classes))
            return values[self.year_classes.index(int(address[1]))]
        return recruitment.number(address[0], 1 if address[0] == "steepness" else None)

    def _transformation(self, line: Line, name: str) -> Block | None:
        match = _NAME.fullmatch(name)
        if match and match[1].lower() == "parameter_transformation":
            return self.configuration.named("parameter_transformation", match[2], line)
        return None

    def addresses(self, line: Line, name: str) -> list[Address]:
        if transformation := self._transformation(line, name):
            transformation.choice("type", ("log",))
            line, name = transformation.line("parameters"), joined(transformation, "parameters")
        if not (match := _NAME.fullmatch(name)):
            raise line.fault(f"'{name[:80]}' is not one parameter, such as process[Recruits].b0.")
        kind, label, key = match[1].lower(), match[2], match[3].lower()
        chosen = self.categories.block.budget.expanded(line, [match[4] or ""])
        if (kind, key) == ("selectivity", "v"):
            count = len(self.configuration.named(kind, label, line).numbers("v"))
            places = [line.as_whole(word) for word in chosen] or range(1, count + 1)
            return [(kind, label, f"v{at}") for at in places]
        single = (kind, key) in (("catchability", "q"), ("observation", "process_error"))
        if (single or kind == "selectivity") and not chosen:
            self.configuration.named(kind, label, line)
            return [(kind, label, key)]
        if kind == "process" and label == self.cycle.recruitment.label:
            if key in ("b0", "steepness") and not chosen:
                return [(key,)]
            if key in ("ycs_values", "recruitment_multipliers"):
                later = self.lag * (key == "recruitment_multipliers")
                years = [line.as_whole(word) - later for word in chosen] or self.year_classes
                if not set(years) <= set(self.year_classes):
                    raise line.fault("a year here is not among the recruitment's. Correct it.")
                return [("year_class", str(year)) for year in years]
        if kind == "process" and label == self.cycle.mortality.label and key == "m":
            listed = self.categories.listed(self.cycle.mortality, "categories")
            if not set(chosen) <= set(listed):
                raise line.fault("a category here is not among the mortality's. Correct it.")
            return [("m", category) for category in chosen or listed]
        raise UnsupportedError(
            line, name[:80], f"It cannot be estimated or set. Only {_SUPPORTED} can."
        )

    def _read_estimate(self, block: Block, name: str, *, logged: bool) -> None:
        line = block.line("parameter")
        addresses = self.addresses(line, name)
        kind = block.choice("type", ["uniform"] if logged else list(PRIORS))
        keys = {"lower": "lower_bound", "upper": "upper_bound"}
        spread = {"sd": "sigma"} if kind == "normal_by_stdev" else {"cv": "cv"}
        keys |= {"mean": "mu", **spread} if "normal" in kind else {}
        numbers = {ours: block.numbers(key, len(addresses)) for ours, key in keys.items()}
        tied = []
        if "same" in block.keys:
            same = block.line("same")
            tied = [at for word in block.raw("same") for at in self.addresses(same, word)]
            if len(tied) % len(addresses):
                raise block.fault("same", "give one for each parameter that is estimated.")
        for at, address in enumerate([*addresses, *tied]):
            if address in self.treatments or address in self.masters:
                raise line.fault(f"{' '.join(address)} is estimated twice. Remove one @estimate.")
            if at >= len(addresses):
                self.masters[address] = addresses[at % len(addresses)]
                continue
            given: dict[str, Any] = {
                key: _exp(line, values[at]) if logged else values[at]
                for key, values in numbers.items()
            }
            given["prior"] = "uniform_on_log" if logged else PRIORS[kind]
            given |= {"mcmc_fixed": True} if block.flag("mcmc_fixed", False) else {}
            block.settings(Estimate, **given)
            self.treatments[address] = line, given

    def _read_simplex(self, block: Block, simplex: Block) -> None:
        addresses = self.addresses(simplex.line("parameters"), joined(simplex, "parameters"))
        years = [int(address[1]) for address in addresses if address[0] == "year_class"]
        if self.simplex or len(years) < 2 or years != list(range(years[0], years[-1] + 1)):
            raise simplex.unsupported("parameters", "One simplex of successive year classes is.")
        restored = simplex.flag("prior_applies_to_restored_parameters", False)
        if simplex.flag("sum_to_one", True) or not restored:
            raise simplex.unsupported(
                "", "Set sum_to_one false and prior_applies_to_restored_parameters true."
            )
        block.choice("type", ("lognormal",))
        if block.flag("mcmc_fixed", False):
            raise block.unsupported("mcmc_fixed", "A simplex is always sampled. Remove it.")
        nearest = min(-max(block.numbers("lower_bound")), min(block.numbers("upper_bound")))
        if nearest < _SIMPLEX_REACH:
            raise block.unsupported("lower_bound", "A simplex is unbounded here; use -10 and 10.")
        prior = {}
        for ours, key in (("mean", "mu"), ("cv", "cv")):
            prior[ours], *others = set(block.numbers(key))
            if others:
                raise block.unsupported(key, "Give every year class of a simplex the same prior.")
        self.simplex = {"first": years[0], "last": years[-1], "simplex": True, **prior}


def joined(block: Block, key: str) -> str:
    """A parameter's name, whose subscript may hold spaces."""
    return ",".join(block.raw(key))


def _exp(line: Line, value: float) -> float:
    if abs(value) > 700:
        raise line.fault(f"{value:g} is too far from 0 to be a logarithm. Correct it.")
    return math.exp(value)

"""A native model while it is being gathered from a configuration."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from wgfsa.inputs.doubts import Warn
from wgfsa.stock_assessment.method.model.keys import Penalty
from wgfsa.stock_assessment.reading.casal2.blocks import Block, Common, Configuration, Line
from wgfsa.stock_assessment.reading.casal2.categories import Categories
from wgfsa.stock_assessment.reading.casal2.cycle import Cycle
from wgfsa.stock_assessment.reading.casal2.estimates import Estimates
from wgfsa.stock_assessment.reading.casal2.fleets import Fleets
from wgfsa.stock_assessment.reading.casal2.vocabulary import Faults, kind_of
from wgfsa.stock_assessment.reading.doubts import say


@dataclass
class Draft:
    configuration: Configuration
    cycle: Cycle
    categories: Categories
    estimates: Estimates
    fleets: Fleets
    seasons: range
    ages: range
    lag: int
    edges: list[float]
    warn: Warn
    faults: Faults
    keys: dict[str, Any] = field(default_factory=lambda: defaultdict(dict))
    """Native keys that are not found by agreement among blocks."""
    common: Common = field(default_factory=Common)
    rows: dict[str, list[dict[str, Any]]] = field(default_factory=lambda: defaultdict(list))
    labels: dict[tuple[str, str], str] = field(default_factory=dict)
    undefined: set[str] = field(default_factory=set)

    def check_years(self, block: Block, years: list[int]) -> list[int]:
        if outside := [year for year in years if year not in self.seasons]:
            raise block.fault("years", f"{outside[0]} is outside the model's years. Correct one.")
        return years

    def selectivities(self, block: Block, key: str, listed: list[str]) -> list[str]:
        """The label for each sex, from one for each of the categories `listed`."""
        labels = dict(zip(listed, block.words(key, len(listed)), strict=True))
        among = [name for name in listed if name in self.categories.used]
        return self.categories.by_sex(block.line(key), "the selectivity", labels, among)

    def penalty(self, owner: Block, label: str, cap: float, where: Line) -> dict[str, Any]:
        """The native keys for a cap and the @penalty that goes with it."""
        if not 0 < cap < 1:
            raise where.fault("u_max must be above 0 and below 1. Correct it.")
        keys = {"cap": cap, "multiplier": 0.0, "log_scale": False}
        if label.lower() == "none":
            pass
        elif not any(block.label == label for block in self.configuration.every("penalty")):
            if label not in self.undefined:
                self.undefined.add(label)
                self.warn(
                    say("undefined_penalty", label=label[:80]),
                    "Define it, or correct its name.",
                    name="undefined_penalty",
                    where=str(where),
                )
        else:
            owner = self.configuration.named("penalty", label, where)
            kind_of(owner)
            keys["multiplier"] = owner.number("multiplier", 1)
            keys["log_scale"] = owner.flag("log_scale", False)
        return owner.settings(Penalty, **keys).model_dump()

"""What befalls a hook: losses to scavengers and bite-offs, and saturation."""

from dataclasses import dataclass

import pandas as pd

from wgfsa.catchability.method import losses, saturation
from wgfsa.catchability.method.factors import ALL_SPECIES
from wgfsa.catchability.method.levels import Sampler
from wgfsa.catchability.reading.keys import Keys
from wgfsa.catchability.reading.records import Data
from wgfsa.catchability.writing import factor_tables
from wgfsa.catchability.writing.estimate import Estimate
from wgfsa.catchability.writing.phrases import by_period, in_period, spread
from wgfsa.paper import Table
from wgfsa.paper.numbers import digits_for, number
from wgfsa.paper.wording import Wording

say = Wording("wgfsa.catchability", "hooks")


@dataclass(frozen=True)
class Hooks(Estimate):
    damage: pd.DataFrame
    """By species and period, the fish examined and damaged, and their percent."""
    escapes: pd.DataFrame
    """By species and period, the fish that escaped for each 1 000 hooks."""
    saturation: pd.DataFrame
    """Catch rates (fish per 1 000 hooks), with the total, the corrected rate and their ratio q."""

    @property
    def has_damage(self) -> bool:
        return not self.damage.empty

    @property
    def damage_raises_q(self) -> bool:
        """The draft's formula is used, and not the share of hooked fish that is landed."""
        return self._given.formulas.scavengers == "draft"

    @property
    def bite_offs_raise_q(self) -> bool:
        """Likewise."""
        return self._given.formulas.bite_offs == "draft"

    @property
    def how_damage_changed(self) -> str:
        rates = self.damage.dropna(subset="percent")
        if rates.empty:
            return say("how_damage_changed", "none examined")
        # Enough decimals that no damage is rounded away.
        digits = digits_for(rates.percent[rates.percent > 0].min() * 2, 1)
        by_species = rates.groupby("period").percent
        shares = [
            in_period(f"{spread(by_species.get_group(period), digits)}%", period)
            for period in self._data.periods
            if period in by_species.groups
        ]
        differ = any(number(p.min(), digits) != number(p.max(), digits) for _, p in by_species)
        form = "species differ" if differ else "one share in each period"
        return say("how_damage_changed", form, shares=shares)

    @property
    def severed_shares(self) -> str:
        return by_period(self._data.branchline_losses, "severed_share", "small share", self._data)

    @property
    def total_catch_rates(self) -> str:
        totals = self.saturation[self.saturation.species == ALL_SPECIES]
        return by_period(totals, "catch_rate", "", self._data)

    @property
    def damage_table(self) -> Table | None:
        if not self.has_damage:
            return None
        other = "Inverse" if self.damage_raises_q else "Ward and Myers’ formula"
        return factor_tables.damage(self.damage, self._changes, self._data, other)

    @property
    def bite_offs_table(self) -> Table | None:
        if not self.has("bite_offs"):
            return None
        return factor_tables.bite_offs(self.escapes, self._changes, self._data)

    @property
    def saturation_table(self) -> Table | None:
        if not self.has("saturation"):
            return None
        return factor_tables.saturation(self.saturation, self._changes, self._data)


def compare_hooks(data: Data, given: Keys) -> Hooks:
    """The factors `scavengers`, `bite_offs` and `saturation`, by the equations of those names.

    From counts of damaged fish, shares of severed lines, and catch rates (fish per 1 000 hooks).
    """
    sampler = Sampler(given.seed, given.draws)
    damage = losses.damage_rates(data.shark_damage)
    escaped = losses.escapes(data.bite_offs, data.branchline_losses)
    occupied = saturation.corrected_rates(data.catch_rates)
    levels = {
        "scavengers": losses.scavenger_levels(damage, given.formulas.scavengers, sampler),
        "bite_offs": losses.bite_off_levels(escaped, given.formulas.bite_offs, sampler),
        "saturation": saturation.levels(occupied, sampler),
    }
    return Hooks(levels, data, given, damage, escaped, occupied)

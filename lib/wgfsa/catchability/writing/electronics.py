"""The cost of electronics, and the extra catch that pays for them."""

from dataclasses import dataclass

import pandas as pd

from wgfsa.catchability.method import electronics
from wgfsa.catchability.reading.keys import Keys
from wgfsa.catchability.reading.records import Data
from wgfsa.catchability.writing import electronics_tables
from wgfsa.catchability.writing.estimate import Estimate
from wgfsa.catchability.writing.phrases import by_period
from wgfsa.paper import Markup, Table
from wgfsa.paper.wording import Wording

say = Wording("wgfsa.catchability", "electronics")


@dataclass(frozen=True)
class Electronics(Estimate):
    """Money is in the paper's `currency`, for one vessel in one year."""

    costs: pd.DataFrame
    """Each device's installation, depreciation, maintenance and annual_cost."""
    catch: pd.DataFrame
    """By species, the number, catch_t and value with no electronics."""
    break_even: pd.DataFrame
    """period, annual_cost, catch_value, multiple"""

    @property
    def has_costs(self) -> bool:
        return bool((self.break_even.annual_cost > 0).any())

    @property
    def annual_costs(self) -> str:
        return by_period(self.break_even, "annual_cost", "", self._data)

    @property
    def catch_value(self) -> float:
        return float(self.catch.value.sum())

    @property
    def plus_v(self) -> str:
        """The equation's term for other species, if they have a value."""
        return Markup("+ V") if self._given.other_catch_value else ""

    @property
    def what_v_is(self) -> str:
        return say("what_v_is") if self._given.other_catch_value else ""

    @property
    def what_the_accounts_show(self) -> str:
        accounts = self._data.vessel_costs
        if accounts.empty:
            return ""
        running = accounts.cost[accounts.kind.isin(["variable", "fixed"])].sum()
        form = "a loss" if running > self.catch_value else ""
        currency = self._given.currency
        return say("what_the_accounts_show", form, running_costs=running, currency=currency)

    @property
    def equipment_table(self) -> Table | None:
        if not self.has_costs:
            return None
        return electronics_tables.equipment(self.costs, self._data, self._given)

    @property
    def break_even_table(self) -> Table | None:
        if not self.has_costs:
            return None
        return electronics_tables.break_even(self.catch, self.break_even, self._data, self._given)

    @property
    def accounts_table(self) -> Table | None:
        if not self.has_costs or self._data.vessel_costs.empty:
            return None
        return electronics_tables.accounts(self.catch, self.break_even, self._data)


def compare_electronics(data: Data, given: Keys) -> Electronics:
    """The factor `electronics` (eq:electronics).

    From the prices of equipment, and a vessel's catch rates (fish per 1 000 hooks), mean weights
    (kg) and prices (per kg).
    """
    costs = electronics.annual_costs(
        data.equipment,
        given.installation_share,
        given.maintenance_share,
        given.equipment_life_years,
    )
    catch = electronics.annual_catch(data.catch_values, given.annual_hooks, given.other_catch_value)
    multiples = electronics.break_even(costs, catch)
    levels = {"electronics": electronics.levels(multiples, data.names)}
    return Electronics(levels, data, given, costs, catch, multiples)

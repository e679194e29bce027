"""What the paper compares: its species, fleet and periods."""

from dataclasses import dataclass, field
from functools import cached_property

from wgfsa.catchability.reading.keys import Keys
from wgfsa.catchability.reading.names import when
from wgfsa.catchability.reading.records import Data
from wgfsa.catchability.writing import figures, result_tables
from wgfsa.catchability.writing.phrases import factors, periods, whose
from wgfsa.paper import Drawing, Table
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import sentences

say = Wording("wgfsa.catchability", "study")

_OBSERVATIONS = [
    "gear", "operations", "soak_times", "lengths", "weights", "branchline_trials", "shark_damage",
    "branchline_losses", "bait_loss", "catch_rates", "equipment", "cpue",
]  # fmt: skip


@dataclass(frozen=True)
class Study:
    species: str
    """Their names, or their number if there are many."""
    fleet: str
    in_region: str
    """` in the Ross Sea`, or nothing."""
    baseline: str
    """Like the other periods, as it reads after "in": `the 1950s`."""
    later_periods: str
    last_period: str
    _data: Data = field(repr=False)
    _given: Keys = field(repr=False)

    def credit(self, *keys: str) -> str:
        """`, as in @wardmyers`, for those of `keys` that were left at their values."""
        defaults = [key for key in keys if key not in self._given.model_fields_set]
        if not defaults:
            return ""
        if len(defaults) == len(keys):
            return say("credit", "every value is theirs")
        borrowed = [say("borrowed", key) for key in defaults]
        return say("credit", "some values are theirs", borrowed=borrowed)

    @property
    def which_power_is_taken(self) -> str:
        if self._data.cpue.empty:
            return ""
        return say("which_power_is_taken", power=self._given.cpue_power)

    @property
    def species_reference(self) -> str:
        return " " + say("species_reference") if len(self._data.species) else ""

    @property
    def what_the_data_cover(self) -> str:
        """The kinds of observation from which factors are computed, and the factors adopted."""
        data, parts = self._data, []
        if kinds := [say("observations", key) for key in _OBSERVATIONS if len(getattr(data, key))]:
            parts.append(say("what_the_data_cover", "observations", observations=kinds))
        if len(adopted := data.supplied.factor):
            parts.append(say("what_the_data_cover", "adopted values", factors=factors(adopted)))
        return sentences(*parts)

    @property
    def what_was_left_out(self) -> str:
        return " ".join(
            say("what_was_left_out", records=records, which=which)
            for records, which in self._data.left_out
        )

    @property
    def species_table(self) -> Table | None:
        return result_tables.species(self._data) if len(self._data.species) else None

    @cached_property
    def capture_figure(self) -> Drawing:
        return Drawing(figures.capture(self._data.supplied), say("capture_figure"), schematic=True)

    @cached_property
    def power_figure(self) -> Drawing:
        curves = figures.power_curves(self._given.cpue_power)
        return Drawing(curves, say("power_figure"), schematic=True)


def describe(data: Data, given: Keys) -> Study:
    """The species, fleet and periods of the inputs, in words."""
    return Study(
        species=whose(data.names),
        fleet=given.fleet or say("fleet", "not named"),
        in_region=" " + say("in_region", region=given.region) if given.region else "",
        baseline=when(data.periods[0]),
        later_periods=periods(data.periods[1:]),
        last_period=when(data.periods[-1]),
        _data=data,
        _given=given,
    )

"""What the result of every step that estimates factors can say."""

from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from wgfsa.catchability.method import combine
from wgfsa.catchability.method.combine import Changes
from wgfsa.catchability.method.levels import Level, Levels, Sampler
from wgfsa.catchability.reading.keys import Keys
from wgfsa.catchability.reading.names import when
from wgfsa.catchability.reading.records import Data
from wgfsa.catchability.writing.phrases import spread, whose
from wgfsa.paper import Markup
from wgfsa.paper.numbers import number
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import sentences

say = Wording("wgfsa.catchability", "estimate")

_ALIKE_PERCENT = 10
"""Changes that lie closer together are given as one range."""


@dataclass(frozen=True)
class Estimate:
    levels: dict[str, Levels] = field(repr=False)
    """By factor, the logarithm of catchability, with its draws."""
    _data: Data = field(repr=False)
    _given: Keys = field(repr=False)

    def has(self, factor: str) -> bool:
        """Whether the inputs give a level of catchability for `factor`, such as `depth`."""
        return bool(self.levels[factor])

    def effect_of(self, factor: str, subject: str) -> str:
        """A sentence on what the factor did, or nothing if it has no data.

        `subject` starts it, in Markdown: `The change in depth (@tbl:gear)`.
        """
        if not self.has(factor):
            return ""
        is_replaced = self._data.supplied.factor.eq(factor).any()
        return sentences(
            say("effect_of", subject=Markup(subject), effect=effect(self._changes, factor)),
            say("replaced_by_an_adopted_value") if is_replaced else "",
        )

    @property
    def delta_q(self) -> pd.DataFrame:
        """Catchability over the baseline's, by factor, species and period, as computed here."""
        columns = ["factor", "species", "period", "baseline", "delta_q"]
        return self._changes.estimated[columns].reset_index(drop=True)

    @cached_property
    def _changes(self) -> Changes:
        # Intervals and supplied values wait for `multiply`.
        levels = {
            factor: {key: Level(level.log_q) for key, level in drawn.items()}
            for factor, drawn in self.levels.items()
        }
        data, no_draws = self._data, Sampler(self._given.seed, 0)
        return combine.changes(levels, data.supplied.iloc[:0], data.names, data.periods, no_draws)


def effect(changes: Changes, factor: str) -> str:
    """`raised catchability by 20% for opah`: a factor's effect in its latest period."""
    rows = changes.computed(factor)
    if rows.empty:
        return say("effect", "no estimate")
    period, all_species = rows.period.iloc[-1], changes.table.species.nunique()
    latest = rows[rows.period == period]
    shift = (latest.computed - 1).round(2)
    rise = _by_how_much(latest[shift > 0], all_species)
    fall = _by_how_much(latest[shift < 0], all_species)
    if (shift > 0).any():
        form = "raised and lowered" if (shift < 0).any() else "raised"
    else:
        form = "lowered" if (shift < 0).any() else "rounds to nothing"
    clause = say("effect", form, rise=rise, fall=fall)
    if period == changes.table.period.iloc[-1]:
        return clause
    return say("effect_before_the_last_period", effect=clause, period=when(period))


def _by_how_much(moved: pd.DataFrame, all_species: int) -> str:
    """For species whose catchability moved the same way, of `all_species` in the paper."""
    if moved.empty:
        return ""
    sizes = 100 * (moved.set_index("species").computed - 1).abs()
    least, most = sizes.min(), sizes.max()
    is_alike = most - least < _ALIKE_PERCENT if len(sizes) > 2 else number(least) == number(most)
    if len(sizes) == all_species > 1:
        species = say("species", "both" if all_species == 2 else "all of three or more")
    else:
        species = whose(sizes.index) if is_alike else say("species", "some", species=len(sizes))
    if is_alike:
        return say("by_how_much", "alike", percentages=spread(sizes), species=species)
    return say(
        "by_how_much",
        "two species" if len(sizes) == 2 else "a wide range",
        species=species,
        least=least,
        least_changed=sizes.idxmin(),
        most=most,
        most_changed=sizes.idxmax(),
    )

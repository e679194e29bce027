"""The catch at length and at age."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wgfsa.inputs.doubts import Doubt
from wgfsa.paper import Drawing, Markup, Table
from wgfsa.paper.running.cache import cached
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, sentences
from wgfsa.stock_annex.method import length_frequencies
from wgfsa.stock_annex.method.age_keys import POOLED
from wgfsa.stock_annex.method.catch_at_age import CatchAtAge, estimate
from wgfsa.stock_annex.method.fisheries import in_order
from wgfsa.stock_annex.method.length_frequencies import WeightCurve
from wgfsa.stock_annex.method.raising import Weights, weights
from wgfsa.stock_annex.reading import adopted
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.writing import sources, tables
from wgfsa.stock_annex.writing.age_figures import MOST_PANELS, by_season, keys, latest
from wgfsa.stock_annex.writing.catch import Catch
from wgfsa.stock_annex.writing.doubts import about_ages, about_raising
from wgfsa.stock_annex.writing.length_weight import LengthWeight
from wgfsa.stock_annex.writing.phrases import fish_count, fishery_name
from wgfsa.stock_annex.writing.raising import how_raised

say = Wording("wgfsa.stock_annex", "ages")

_LENGTH, _AGE = ("length_cm", "Length (cm)"), ("age", "Age (years)")
_UNCOVERED = {"all_seasons": "all seasons", "nearest": "nearest", "drop": "drop"}


@dataclass(frozen=True)
class Ages:
    length_frequencies: pd.DataFrame
    """season, fishery, sex, length_cm (a class's lower edge), number, proportion and cv."""
    doubts: list[Doubt]
    """Warnings on the weights used, and on samples that give no ages."""
    at_age: CatchAtAge
    """The catch at age, with the bootstrap samples that the estimate of mortality needs."""
    measured: pd.DataFrame
    """The length samples, each row with the `number` of fish in the catch that it stands for."""
    weights: Weights
    """The curves that turned tonnes into fish."""
    _lengths: pd.DataFrame
    _otoliths: pd.DataFrame
    _given: Keys

    @property
    def proportions_at_age(self) -> pd.DataFrame:
        """season, fishery, sex, age, proportion, cv and sample_size."""
        return self.at_age.proportions

    @property
    def age_length_keys(self) -> pd.DataFrame:
        """season, key, sex, length_cm, age, otoliths and proportion."""
        return self.at_age.keys

    @property
    def samples(self) -> pd.DataFrame:
        """What each season's and fishery's ages rest on, and why any were `withheld`."""
        return self.at_age.samples

    @cached_property
    def _passed(self) -> pd.DataFrame:
        return self.samples[self.samples.withheld == ""]

    @cached_property
    def _sampled(self) -> pd.DataFrame:
        return length_frequencies.summary(self.measured)

    @property
    def has_lengths(self) -> bool:
        return len(self.measured) > 0

    @property
    def samples_aged(self) -> int:
        """How many seasons and fisheries have proportions at age."""
        return len(self._passed)

    @property
    def adopted_ageing_error(self) -> str:
        return sources.adopted_value(self._given, "ageing_cv")

    @property
    def what_was_measured(self) -> str:
        """`1 204 fish from 30 sets in 2018/19 to 2020/21`."""
        sets = round(self._sampled.sets.sum())
        form, seasons = (
            "" if sets else "sets unknown",
            self._given.season_span(self._sampled.season),
        )
        fish = fish_count(self.measured)
        return say("what_was_measured", form, fish=fish, sets=sets, seasons=seasons)

    @property
    def see_lengths(self) -> str:
        """References to the figures of lengths."""
        return _see("lengths", self._sampled)

    @property
    def see_ages(self) -> str:
        """References to the figures of ages."""
        return _see("ages", self._passed)

    @property
    def how_samples_were_raised(self) -> str:
        return how_raised(self.weights, self._lengths, self.measured)

    @property
    def what_was_resampled(self) -> str:
        return say("what_was_resampled", "sets" if self.measured.has_set.all() else "fish")

    @property
    def why_there_are_no_ages(self) -> str:
        if self.samples.empty:
            return say("why_there_are_no_ages")
        return "" if self.samples_aged else self.what_was_withheld

    @property
    def what_was_withheld(self) -> str:
        withheld = len(self.samples) - self.samples_aged
        return say("what_was_withheld", samples=withheld) if withheld else ""

    @property
    def class_cm(self) -> float:
        return self._given.age_keys.class_cm

    @property
    def who_shares_a_key(self) -> str:
        key_by_fishery = self.samples.groupby("fishery").key.first()
        if not (separate := in_order(set(key_by_fishery) - {POOLED})):
            return say("who_shares_a_key", "all") if len(key_by_fishery) > 1 else ""

        def borrowers(key: str) -> list[str]:
            users = in_order(key_by_fishery.index[key_by_fishery == key])
            return [fishery_name(name) for name in users if name != key]

        form = "one has its own" if len(separate) == 1 else "several have their own"
        parts = [say("who_shares_a_key", form, fisheries=[fishery_name(key) for key in separate])]
        for key in separate:
            if fisheries := borrowers(key):
                parts.append(
                    say("who_borrows_a_key", lender=fishery_name(key), fisheries=fisheries)
                )
        if fisheries := borrowers(POOLED):
            parts.append(say("who_takes_the_pooled_key", fisheries=fisheries))
        return joined(*parts)

    @property
    def otoliths_in_keys(self) -> str:
        """How many, and why any others are not."""
        in_keys = round(self.age_length_keys.otoliths.sum())
        form = "not all" if in_keys < fish_count(self._otoliths) else ""
        return say("otoliths_in_keys", form, otoliths=in_keys)

    @property
    def how_sexes_were_treated(self) -> str:
        if "combined" in set(self.age_length_keys.sex):
            return say("how_sexes_were_treated", "together")
        if self.measured.sex.eq("unknown").any():
            return say.markup("how_sexes_were_treated", "some unsexed")
        return ""

    @property
    def rule_for_uncovered(self) -> str:
        """What becomes of a length class that has no otolith."""
        return say("rule_for_uncovered", _UNCOVERED[self._given.age_keys.uncovered])

    @property
    def mean_uncovered(self) -> float:
        """The share of the catch in such classes, on average over the samples aged."""
        return self._passed.uncovered.mean()

    @property
    def most_uncovered(self) -> float:
        return self._passed.uncovered.max()

    @property
    def least_effective_size(self) -> float:
        return self._passed.sample_size.min()

    @property
    def greatest_effective_size(self) -> float:
        return self._passed.sample_size.max()

    @property
    def what_the_end_ages_hold(self) -> str:
        return sentences(
            say("first_age") if self._passed.age_0.max() > 0 else "",
            say(
                "plus_group", sources.default_form(self._given, "max_age"), age=self._given.max_age
            ),
        )

    @property
    def in_brief(self) -> str:
        """For the abstract."""
        if not self.samples_aged:
            return ""
        seasons = self._given.season_span(self._passed.season)
        return say("in_brief", fisheries=self._passed.fishery.nunique(), seasons=seasons)

    @property
    def where_samples_are_listed(self) -> str:
        if not self.has_lengths:
            return ""
        return say("where_samples_are_listed", "" if self.samples_aged else "no ages")

    @property
    def samples_table(self) -> Table | None:
        if not self.has_lengths:
            return None
        return tables.samples(self._sampled, self.samples, self._given)

    @property
    def what_the_age_columns_mean(self) -> str:
        return "" if self.samples.empty else say.markup("what_the_age_columns_mean")

    @property
    def which_fisheries_are_drawn(self) -> str:
        are_many = self._sampled.fishery.nunique() > MOST_PANELS
        return say("which_fisheries_are_drawn") if are_many else ""

    @cached_property
    def lengths_figure(self) -> Drawing | None:
        if not self.has_lengths:
            return None
        return Drawing(
            latest(self.length_frequencies, *_LENGTH, self._given, self.class_cm),
            say("lengths_figure"),
        )

    @cached_property
    def lengths_by_season_figure(self) -> Drawing | None:
        if self._sampled.season.nunique() < 2:
            return None
        figure = by_season(self.length_frequencies, *_LENGTH, self._given, self.class_cm)
        return Drawing(figure, say("lengths_by_season_figure"))

    @cached_property
    def keys_figure(self) -> Drawing | None:
        if not self.samples_aged:
            return None
        figure = keys(self.age_length_keys, self.class_cm, self._given)
        return Drawing(figure, say("keys_figure"))

    @cached_property
    def ages_figure(self) -> Drawing | None:
        if not self.samples_aged:
            return None
        return Drawing(
            latest(self.proportions_at_age, *_AGE, self._given, 1),
            say("ages_figure"),
        )

    @cached_property
    def ages_by_season_figure(self) -> Drawing | None:
        if self._passed.season.nunique() < 2:
            return None
        figure = by_season(self.proportions_at_age, *_AGE, self._given, 1)
        return Drawing(figure, say("ages_by_season_figure"))


def estimate_ages(
    lengths: pd.DataFrame, otoliths: pd.DataFrame, catch: Catch, weight: LengthWeight, given: Keys
) -> Ages:
    """The catch at length and at age; Grüss, Dunn & Parker (2021), section 4.3.

    `data.lengths` is raised to `catch`, and `data.age_length` gives each season's keys. The
    estimates of `weight` turn tonnes into fish only where no curve has been adopted.
    """
    adopted_curves = {
        sex: WeightCurve(*(adopted.value(given, sex, key) for key in "ab"))
        for sex in given.biology.sexes
    }
    raised_by = weights(adopted_curves, weight.fit_by_sex, bool(given.species_code))
    measured = length_frequencies.scaled(lengths, catch.by_fishery, raised_by.curves)
    bootstrap = (given.draws, given.seed)
    at_length = cached(
        length_frequencies.frequencies, measured, given.age_keys.class_cm, *bootstrap
    )
    chosen = (given.age_keys, given.resembles, given.mortality_fit, given.max_age)
    to_age = measured if len(otoliths) else measured.head(0)
    at_age = cached(estimate, to_age, otoliths, *chosen, *bootstrap)
    doubts = [*about_raising(raised_by, lengths, catch.by_fishery), *about_ages(at_age.samples)]
    return Ages(at_length, doubts, at_age, measured, raised_by, lengths, otoliths, given)


def _see(label: str, samples: pd.DataFrame) -> Markup:
    by_season = f"; @fig:{label}-by-season" if samples.season.nunique() > 1 else ""
    return Markup(f"@fig:{label}{by_season}")

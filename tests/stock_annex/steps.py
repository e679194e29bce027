"""An annex's steps, each taken only when a test asks for its result."""

import contextlib
import io
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from wgfsa import stock_annex
from wgfsa.inputs.reading import Reading
from wgfsa.paper import read_inputs
from wgfsa.runs.jobs import outline


@dataclass
class Annex:
    given: stock_annex.Parameters
    data: object
    warnings: str = ""

    @classmethod
    def of(cls, **keys):
        """From the keys of a parameter file, in which a text of several lines is a table."""
        keys = {"season": 2021, "draws": 5} | {key: table(value) for key, value in keys.items()}
        with contextlib.redirect_stderr(io.StringIO()) as terminal:
            given, data = read_inputs(stock_annex.Parameters, **keys)
        return cls(given, data, terminal.getvalue())

    @classmethod
    def from_file(cls, file, *changes):
        given, reading = outline(file, changes).parameters, Reading()
        data = given.read(reading)
        return cls(given, data, "\n".join(reading.warnings))

    def with_keys(self, **keys):
        """The same tables under other keys, for those that play no part in reading."""
        checked = stock_annex.Parameters(**{"season": 2021} | keys)
        update = {key: getattr(checked, key) for key in keys}
        return Annex(self.given.model_copy(update=update), self.data)

    def with_data(self, **tables):
        """The same keys, with some of the checked tables replaced."""
        return Annex(self.given, replace(self.data, **{k: table(v) for k, v in tables.items()}))

    @cached_property
    def stock(self):
        return stock_annex.describe_stock(self.data, self.given)

    @cached_property
    def catch(self):
        return stock_annex.total_removals(self.data.removals, self.given)

    @cached_property
    def other(self):
        return stock_annex.total_other_mortality(self.data, self.given)

    @cached_property
    def weight(self):
        return stock_annex.fit_length_weight(self.data.length_weight, self.given)

    @cached_property
    def growth(self):
        return stock_annex.fit_growth(self.data.age_length, self.given)

    @cached_property
    def ages(self):
        records = (self.data.lengths, self.data.age_length)
        return stock_annex.estimate_ages(*records, self.catch, self.weight, self.given)

    @cached_property
    def mortality(self):
        return stock_annex.estimate_mortality(self.data.age_length, self.ages, self.given)

    @cached_property
    def ogive(self):
        return stock_annex.fit_maturity(self.data.maturity, self.given)

    @cached_property
    def survey(self):
        return stock_annex.index_survey(self.data.survey, self.given)

    @cached_property
    def links(self):
        return stock_annex.trace_tags(self.data, self.given)

    @cached_property
    def vessels(self):
        return stock_annex.rate_vessels(self.data, self.given)

    @cached_property
    def tags(self):
        return stock_annex.count_tags(self.data, self.ages, self.given, self.vessels)

    @cached_property
    def overlap(self):
        return stock_annex.check_tagging(self.data, self.ages, self.given)

    @cached_property
    def loss(self):
        return stock_annex.fit_tag_loss(self.data.tag_recaptures, self.given)

    @cached_property
    def summary(self):
        fits = [self.weight, self.growth, self.mortality, self.ogive, self.loss]
        names = ("catch", "ages", "tags", "survey", "links", "overlap")
        return stock_annex.summarise(self.given, fits=fits, **{n: getattr(self, n) for n in names})

    @cached_property
    def model(self):
        return stock_annex.describe_assessment(self.summary, self.given)


def table(value):
    return pd.read_csv(io.StringIO(value)) if isinstance(value, str) and "\n" in value else value

"""All the estimates, and the tables that the annex passes to the assessment."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from wgfsa.inputs.doubts import Doubt
from wgfsa.paper import Setting, Table
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined
from wgfsa.stock_annex.method import mortality
from wgfsa.stock_annex.method.exports import for_assessment
from wgfsa.stock_annex.method.fits import Fit
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.writing import discussion, sources
from wgfsa.stock_annex.writing.ages import Ages
from wgfsa.stock_annex.writing.catch import Catch
from wgfsa.stock_annex.writing.estimates import Estimation, topics
from wgfsa.stock_annex.writing.links import Links, trace_tags
from wgfsa.stock_annex.writing.overlap import Overlap, check_tagging
from wgfsa.stock_annex.writing.phrases import WHOM, topic_name
from wgfsa.stock_annex.writing.settings import settings_used
from wgfsa.stock_annex.writing.survey import Survey, index_survey
from wgfsa.stock_annex.writing.tables import exported, with_adopted
from wgfsa.stock_annex.writing.tags import Tags

say = Wording("wgfsa.stock_annex", "summary")


@dataclass(frozen=True)
class Summary:
    for_assessment: dict[str, pd.DataFrame]
    """The tables that have rows, under the assessment's keys. The rest is as it was passed."""
    catch: Catch
    ages: Ages
    tags: Tags
    links: Links
    overlap: Overlap
    survey: Survey
    _estimations: Sequence[Estimation]
    given: Keys

    @property
    def _fits(self) -> dict[str, dict[str, Fit]]:
        return {topic: fits for step in self._estimations for topic, fits in step.fits.items()}

    @property
    def estimates(self) -> pd.DataFrame:
        """The `estimates` of every fit."""
        return with_adopted(self.given, *self._fits.values())

    @property
    def doubts(self) -> list[Doubt]:
        """The warnings of every step."""
        doubts = [*self.survey.doubts, *self.links.doubts, *self.tags.doubts, *self.ages.doubts]
        return doubts + [doubt for fit in self._estimations for doubt in fit.doubts]

    @property
    def what_was_estimated(self) -> str:
        return _new_estimates(self.given, self._fits)

    @property
    def findings(self) -> str:
        """The start of the discussion."""
        return discussion.findings(self.catch, self.tags, self.estimates)

    @property
    def settings(self) -> list[Setting]:
        """For the appendix."""
        return list(settings_used(self.given, self.ages, set(self.estimates.parameter)))

    @property
    def what_tag_numbers_allow_for(self) -> str:
        if not ("tag_releases" in self.for_assessment and self.tags.has_vessel_rates):
            return ""
        return say("what_tag_numbers_allow_for")

    @property
    def exports_table(self) -> Table | None:
        return exported(self.for_assessment, self.given) if self.for_assessment else None


def summarise(
    given: Keys,
    *,
    catch: Catch,
    ages: Ages,
    tags: Tags,
    fits: Sequence[Estimation] = (),
    survey: Survey | None = None,
    links: Links | None = None,
    overlap: Overlap | None = None,
) -> Summary:
    """The earlier steps' results together. `fits` are those of the steps that estimate parameters.

    The tables for the assessment have the columns of `wgfsa.stock.columns`, with effective numbers
    released and scanned. Any of `survey`, `links` and `overlap` that is not passed is worked out.
    """
    data = tags.data
    survey = survey or index_survey(data.survey, given)
    links, overlap = links or trace_tags(data, given), overlap or check_tagging(data, ages, given)
    of_tags = (tags.releases, tags.recaptures, tags.scans)
    tables = for_assessment(catch.by_fishery, ages.proportions_at_age, *of_tags, survey.by_season)
    return Summary(tables, catch, ages, tags, links, overlap, survey, fits, given)


def _new_estimates(given: Keys, estimated: Mapping[str, Mapping[str, Fit]]) -> str:
    """For the abstract: what was estimated, what is doubtful, and what could not be."""
    done = topics(estimated)
    weak = [name for name in done if any(fit.caution for fit in estimated[name].values())]
    failed = [name for name, fits in estimated.items() if fits and name not in done]
    compared = with_adopted(given, *estimated.values()).dropna(subset=["adopted", "lower"])
    if done:
        parts = [
            say(
                "what_was_estimated",
                topics=[_topic(topic_name(name), estimated[name]) for name in done],
            )
        ]
    elif sources.has_adopted(given):
        parts = [say("what_was_estimated", "nothing, but values were adopted")]
    else:
        parts = [say("what_was_estimated", "nothing")]
    if weak:
        parts.append(
            say(
                "which_are_weak", "all" if weak == done else "some", topics=[*map(topic_name, weak)]
            )
        )
    if failed:
        parts.append(say("which_failed", topics=[*map(topic_name, failed)]))
    if apart := topics(estimated, given):
        # The estimates of mortality share one adopted value.
        outside = compared[compared.outside].replace(list(mortality.NAMES), "natural_mortality")
        form = "some outside" if len(outside.groupby(["sex", "parameter"])) > 1 else "one outside"
        parts.append(say("against_adopted", form, topics=[*map(topic_name, apart)]))
    elif len(compared):
        parts.append(say("against_adopted", "all within"))
    return joined(*parts)


def _topic(name: str, fits: Mapping[str, Fit]) -> str:
    """`growth`, or `growth (males only)` where the fit for the other sex failed."""
    fitted = [WHOM[sex] for sex, fit in fits.items() if not fit.problem]
    return say("topic_of_one_sex", topic=name, sexes=fitted) if len(fitted) < len(fits) else name

"""Fish and birds: the estimates for each scenario and year."""

from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from wgfsa.iuu.method.estimator import Estimator
from wgfsa.iuu.reading.keys import Keys
from wgfsa.iuu.reading.records import Data
from wgfsa.iuu.writing import catch_figures, catch_tables, scenario_changes
from wgfsa.iuu.writing.baseline import Baseline, Yearly, by_year, skewed, without_limits
from wgfsa.iuu.writing.days_fished import DaysFished
from wgfsa.iuu.writing.scope import Scope
from wgfsa.paper import Drawing, Markup, Table
from wgfsa.paper.numbers import number
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined

say = Wording("wgfsa.iuu", "catches")


@dataclass(frozen=True)
class Catches:
    estimates: pd.DataFrame
    """By scenario, year and quantity (fish in tonnes, or birds): mean, median, sd, lower, upper."""
    upper_limits: pd.DataFrame
    """For years with no sighting, by scenario and area: cruises, days, fish (t) and birds."""
    estimator: Estimator = field(repr=False)
    """Runs any other scenario on the same random numbers."""
    scope: Scope = field(repr=False)
    given: Keys = field(repr=False)

    @cached_property
    def digits(self) -> int:
        """The decimal places to which tonnes and birds are printed."""
        return catch_tables.digits(self.estimates)

    @cached_property
    def baseline(self) -> Baseline:
        """The first scenario's results, by year."""
        name, limits = self.given.scenarios[0].name, self.upper_limits
        fish, birds = (by_year(self.estimates, name, what) for what in ("fish", "birds"))
        facts = self.scope.cover, limits[limits.scenario == name], self.estimator.areas, self.digits
        return Baseline(fish, birds, *facts, self.given)

    @property
    def total_t(self) -> float:
        """The baseline's mean fish catch, summed over the years that have an estimate."""
        return float(pd.DataFrame(self.baseline.fish).loc["mean"].sum())

    @property
    def _anything_to_plot(self) -> bool:
        points = self.estimates[(self.estimates.quantity == "fish") & (self.estimates.upper > 0)]
        return len(points) > 2

    @property
    def _quantities(self) -> str:
        """The form of a sentence that names what was estimated."""
        return "fish and birds" if self.given.bird_rates else "fish"

    def _earlier(self, years: list[int]) -> list[int]:
        return [year for year in years if year != self.given.season]

    @property
    def latest_result(self) -> str:
        """The baseline's catch in the paper's own season, or what no sighting then implies."""
        return self.baseline.latest()

    @property
    def total_and_peak(self) -> str:
        """The sum of the years' mean catches, and the worst years for fish and for birds."""
        scope, fish = self.scope, self.baseline.fish
        if scope.years < 2 or scope.sighted_years in ([], [self.given.season]):
            return ""
        peaks, watched = self._highest(fish, "mean"), scope.years - len(scope.unwatched_years)
        if len(scope.sighted_years) > 1:
            form = "a shared peak" if len(peaks) > 1 else "a peak"
        else:
            form = "all in one year" if watched > 1 else "one year with patrols"
        patrolled = "some not patrolled" if scope.unwatched_years else "all patrolled"
        seasons = [self.given.season_label(year) for year in peaks]
        total = say(
            "total_and_peak",
            form,
            years=say("years", patrolled, n=watched),
            incidents=scope.incidents,
            total_t=self.total_t,
            peak_t=fish[peaks[0]]["mean"],
            season=seasons[0],
            seasons=seasons,
            digits=self.digits,
        )
        return joined(total, self._worst_for_birds(peaks))

    def _highest(self, yearly: Yearly, statistic: str) -> list[int]:
        """The year with a sighting in which it is highest, and any others that round alike."""
        values = {year: yearly[year][statistic] for year in self.scope.sighted_years}
        most = number(max(values.values()), self.digits)
        return [year for year, value in values.items() if number(value, self.digits) == most]

    def _worst_for_birds(self, peaks: list[int]) -> str:
        """Nothing if that is the paper's own season, whose birds `latest_result` gives."""
        birds = self.baseline.birds
        if not birds:
            return ""
        worst = self._highest(birds, "median")
        median = birds[worst[0]]["median"]
        if self.given.season in worst or not median:
            return ""
        if len(self.scope.sighted_years) == 1:
            form = "the only year with a sighting"
        elif len(worst) == 1 and worst == peaks:
            form = "the year of the peak"
        else:
            form = "other years"
        seasons = [self.given.season_label(year) for year in worst]
        return say("worst_for_birds", form, seasons=seasons, birds=median, digits=self.digits)

    @property
    def where_in_full(self) -> Markup:
        return say.markup("where_in_full", "" if self._anything_to_plot else "no figure")

    @property
    def skew_of_birds(self) -> str:
        years = self.scope.sighted_years
        return say("skew_of_birds") if years and skewed(self.baseline.birds, years) else ""

    @property
    def how_scenarios_differ(self) -> str:
        return scenario_changes.how_scenarios_differ(self.estimates) if self.scope.incidents else ""

    @property
    def has_unsighted_years(self) -> bool:
        """Whether there is more to say of them than `latest_result` does."""
        return bool(self._earlier(self.scope.unsighted_years) or len(self.baseline.limits))

    @property
    def earlier_unsighted_years(self) -> str:
        """What can be said of each earlier year with no sighting."""
        scope = self.scope
        years = self._earlier(scope.unsighted_years)
        limited = set(self.baseline.limits.dropna(subset="fish").year)
        others = [year for year in years if year not in limited]
        return joined(
            without_limits(others, scope.cover, self.given, scope.unwatched_years),
            self.baseline.no_sightings([year for year in years if year in limited]),
        )

    @property
    def unsighted_in_brief(self) -> str:
        """The abstract's sentence on the earlier years with patrols but no incident."""
        scope = self.scope
        years = [y for y in self._earlier(scope.unsighted_years) if y not in scope.unwatched_years]
        if not years:
            return ""
        seasons = [self.given.season_label(year) for year in years]
        limits = pd.Series([self.baseline.fish[year]["upper"] for year in years])
        if limits.hasnans:
            return say("unsighted_in_brief", "no limit", seasons=seasons)
        limit = say(
            "unsighted_in_brief",
            "several years" if len(years) > 1 else "one year",
            seasons=seasons,
            most_t=limits.max(),
            level=1 - scope.upper_tail,
            digits=self.digits,
        )
        return joined(limit, self.baseline.areas_without_a_limit(years))

    @property
    def how_limits_differ(self) -> Markup:
        """Where the limits are shown, and why one can exceed the interval of a sighted year."""
        limits = self.baseline.limits
        if limits.empty:
            return Markup("")
        uppers = {year: self.baseline.fish[year]["upper"] for year in self.scope.sighted_years}
        if not uppers or limits.fish.isna().all():
            return say.markup("how_limits_differ", "nothing to compare")
        lowest = min(uppers, key=uppers.__getitem__)
        return say.markup(
            "how_limits_differ",
            "above an interval" if limits.fish.max() > uppers[lowest] else "within every interval",
            what_varies=self.what_varies,
            season=self.given.season_label(lowest),
            upper_t=uppers[lowest],
            digits=self.digits,
        )

    @property
    def from_draws(self) -> str:
        """Such as `, from 10 000 draws`, or nothing where no catch was drawn."""
        return say("from_draws", draws=self.given.draws) if self.scope.incidents else ""

    @property
    def what_is_plotted(self) -> str:
        return catch_figures.panels(set(self.estimates.quantity), self.given)

    @property
    def how_limits_are_drawn(self) -> str:
        return say("how_limits_are_drawn") if self.baseline.limits.fish.notna().any() else ""

    @property
    def p_sources(self) -> pd.DataFrame:
        """Each incident, with the source of its p in the baseline."""
        factors, length = self.estimator.factors, self.given.scenarios[0].cruise_length
        return self.estimator.windows.merge(factors[factors.cruise_length == length])

    @property
    def what_varies(self) -> Markup:
        """What the intervals allow for."""
        drawn = self.given.scenarios[0].draw_p and (self.p_sources.source == "simulated").any()
        p = "p drawn" if drawn else "p fixed"
        return say.markup("what_varies", f"{self._quantities}, {p}")

    @property
    def caution_on_evasion(self) -> str:
        if self.given.scenarios[0].evasion or not self.scope.incidents:
            return ""
        return say("caution_on_evasion")

    @property
    def estimates_table(self) -> Table:
        return catch_tables.estimates(self.estimates, self.scope.unsighted_years, self.given)

    @property
    def limits_table(self) -> Table | None:
        limits = self.baseline.limits
        return catch_tables.unseen(limits, self.digits, self.given) if len(limits) else None

    @cached_property
    def estimates_figure(self) -> Drawing | None:
        if not self._anything_to_plot:
            return None
        return Drawing(
            catch_figures.estimates(self.estimates, self.given),
            say("estimates_figure", self._quantities, period=self.scope.period),
        )


def estimate_catch(days: DaysFished, scope: Scope, data: Data, given: Keys) -> Catches:
    """Draw each incident's fish (t) and birds, and summarise the yearly totals of each scenario.

    These are equations 3 to 6 of Agnew & Kirkwood (2005). A year with patrols but no sighting is
    zero, with an upper limit if it has a calendar. A year with no patrol has no estimate.
    """
    estimator = Estimator(
        windows=days.windows,
        factors=days.correction.factors,
        encounters=days.correction.encounters,
        catch_rates=days.daily.catch_rates,
        birds=days.daily.bird_rates,
        bird_rate_factors=given.bird_rate_factors,
        areas=data.areas,
        years=data.years,
        years_to_limit=scope.unsighted_years if given.upper_limits else [],
        unwatched_years=scope.unwatched_years,
        draws=given.draws,
        confidence=given.confidence,
        seed=given.seed,
    )
    estimates, limits = estimator.run(given.scenarios)
    return Catches(estimates, limits, estimator, scope, given)

"""What the results say: what is largest, what changed, and what matters most to the answer."""

from dataclasses import dataclass, field

from wgfsa.iuu.method import rates
from wgfsa.iuu.writing.catches import Catches
from wgfsa.iuu.writing.days_fished import DaysFished
from wgfsa.iuu.writing.scenario_changes import largest_shifts
from wgfsa.iuu.writing.sensitivity import DrawnCorrection, Evading
from wgfsa.paper import Markup
from wgfsa.paper.numbers import number, percent
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, sentences

say = Wording("wgfsa.iuu", "discussion")


@dataclass(frozen=True)
class Discussion:
    """Each property is a sentence or two, or nothing where the data cannot support it."""

    _days: DaysFished = field(repr=False)
    _catches: Catches = field(repr=False)
    _evading: Evading = field(repr=False)
    _drawn: DrawnCorrection = field(repr=False)

    @property
    def what_is_largest(self) -> str:
        """The incident and the area that account for most of the expected catch."""
        incidents = self._days.with_rates
        caught = incidents.corrected_days * rates.mean_catch_t(incidents)
        if len(incidents) == 1:
            return say("what_is_largest", "one incident")
        if not caught.sum() > 0:
            return ""
        shares = caught / caught.sum()
        largest = incidents.loc[shares.idxmax()]
        incident = say(
            "what_is_largest",
            "incident",
            incident=largest.incident,
            season=self._catches.given.season_label(int(largest.year)),
            share=shares.max(),
        )
        by_area = shares.groupby(incidents.area).sum()
        area = by_area.idxmax()
        sighted_there = (incidents.area == area).sum()
        leaders = {percent(share) for share in by_area.nlargest(2)}  # one, if two areas round alike
        if len(leaders) < 2 or sighted_there == 1:
            return incident
        return joined(
            incident,
            say("what_is_largest", "area", area=area, share=by_area[area], incidents=sighted_there),
        )

    @property
    def when_birds_died(self) -> str:
        """Summer's share of the birds killed, against its share of the days fished."""
        birds, incidents = self._days.daily.bird_rates, self._days.with_rates
        if birds.empty or incidents.empty or (birds.period == rates.ALL_YEAR).all():
            return ""
        given, share = self._catches.given, incidents.summer_share
        factors = given.bird_factors(given.scenarios[0])
        hooks = incidents.corrected_days * rates.mean_thousand_hooks(incidents)
        exposed = hooks * incidents.area.map(lambda area: factors.get(area, 1))
        summer = (exposed * share).sum() * rates.mean_bird_rate(birds, "summer")
        winter = (exposed * (1 - share)).sum() * rates.mean_bird_rate(birds, "winter")
        days = (incidents.corrected_days * share).sum() / incidents.corrected_days.sum()
        if not (0 < days < 1 and summer + winter > 0):
            return ""
        return say("when_birds_died", days=days, deaths=summer / (summer + winter))

    @property
    def what_changed(self) -> str:
        """The last two years with a sighting, and the patrols behind them."""
        catches = self._catches
        years = catches.scope.sighted_years[-2:]
        if len(years) < 2:
            return ""
        before, now = (catches.baseline.fish[year] for year in years)
        old_t, new_t, digits = before["mean"], now["mean"], catches.digits
        first, second = map(catches.given.season_label, years)
        values = {
            "first": first,
            "second": second,
            "old_t": old_t,
            "new_t": new_t,
            "digits": digits,
        }
        if number(old_t, digits) == number(new_t, digits):
            return say("what_changed", "the same", **values)
        form = "rose" if new_t > old_t else "fell"
        if years[1] - years[0] > 1:
            form += ", with years between"
        overlap = now["lower"] <= before["upper"] and before["lower"] <= now["upper"]
        intervals = say("intervals", "overlapping" if overlap else "apart")
        return say(
            "what_changed",
            form,
            while_cover=self._while_cover(years),
            intervals=intervals,
            **values,
        )

    def _while_cover(self, years: list[int]) -> str:
        cover = self._catches.scope.cover.set_index("year").percent_patrolled[years] / 100
        old, new = cover
        if cover.hasnans or percent(old) == percent(new):
            return ""
        return say("while_cover", old=old, new=new)

    @property
    def what_matters_most(self) -> Markup:
        """The largest change that evasion or a scenario makes to the total, and that of p."""
        chance = say("chance_in_sightings") if self._drawn.widens_the_baseline else ""
        return sentences(self._evasion_or_scenarios(), chance)

    def _evasion_or_scenarios(self) -> str:
        """Which moves the total more, if both were tried."""
        estimates, evading = self._catches.estimates, self._evading
        evaded = evading.was_run and evading.most_avoided and evading.catch_at_none_t > 0
        if not evaded or estimates.scenario.nunique() < 2:
            return ""
        # Both are measured from the baseline, which may itself allow for some evasion.
        rise = evading.catch_at_most_t / self._catches.total_t - 1
        fall = 1 - evading.catch_at_none_t / self._catches.total_t
        shift = max(rise, fall)
        direction = "less than the baseline's" if fall > rise else "more than the baseline's"
        total, yearly = largest_shifts(estimates)
        if not yearly:
            moved = "no effect"
        elif percent(yearly, 1) != percent(total, 1):
            moved = "more in a single year"
        else:
            moved = ""
        larger = "evasion" if shift > total else "the scenarios"
        return say(
            "what_matters_most",
            "alike" if percent(shift) == percent(total) else larger,
            evasion=say("evasion", direction, avoided=evading.most_avoided, shift=shift),
            scenarios=say("scenarios", moved, total=total, yearly=yearly),
        )


def discuss(
    days: DaysFished, catches: Catches, evading: Evading, drawn: DrawnCorrection
) -> Discussion:
    """Draw the main points from the baseline and its sensitivities."""
    return Discussion(days, catches, evading, drawn)

"""Tag recaptures, from a configuration."""

from dataclasses import dataclass, field
from typing import Any

from wgfsa.stock_assessment.method.model.keys import Cohort, Floors, Recaptures
from wgfsa.stock_assessment.reading.casal2.blocks import Block
from wgfsa.stock_assessment.reading.casal2.draft import Draft
from wgfsa.stock_assessment.reading.doubts import say

DELTA = 1e-11


@dataclass
class Scanning:
    draft: Draft
    fitted: set[tuple[int, int]] = field(default_factory=set)
    """The pairs of release and recapture years."""
    scanned: dict[int, list[float]] = field(default_factory=dict)
    cohorts: dict[int, dict[str, float]] = field(default_factory=dict)

    def read(self, block: Block, years: list[int]) -> None:
        draft, categories = self.draft, self.draft.categories
        scanned, *others = categories.groups(block, "categories")
        if others or not set(categories.used) <= set(scanned):
            raise block.unsupported("categories", "All fish are scanned together; give *+.")
        tagged, *others = categories.groups(block, "tagged_categories")
        cohorts = [year for year, names in categories.cohorts.items() if set(names) == set(tagged)]
        if others or not cohorts:
            raise block.unsupported("tagged_categories", "Name one release year's, joined by +.")
        if "length_bins" in block.keys and block.numbers("length_bins") not in (
            draft.edges,
            draft.configuration.only("model").numbers("length_bins"),
        ):
            raise block.unsupported("length_bins", "Use the model's.")
        if draft.cycle.of_2019:  # when the tagged fish's selectivity had no effect
            draft.fleets.require_one(block, "selectivities")
        else:
            self._curve(block, "selectivities", scanned, "the selectivity of fish scanned")
            self._curve(block, "tagged_selectivities", tagged, "the selectivity of tagged fish")
        timing = block.settings(Recaptures, timing=block.number("time_step_proportion", 0.5)).timing
        floor = block.settings(Floors, recaptures=block.number("delta", DELTA)).recaptures
        step = draft.cycle.step(block)["name"]
        draft.common.agree("the time of scanning", timing, block.line("time_step_proportion"))
        draft.common.agree("the delta of recaptures", floor, block.line("delta"))
        draft.common.agree("the step of scanning", step, block.line("time_step"))
        fitting = {
            key: block.number(key, usual) for key, usual in (("detection", None), ("dispersion", 1))
        }
        fitting["overlap"] = block.number("overlap_scalar", 1)
        block.settings(Cohort, **fitting)
        release = cohorts[0]
        self.cohorts[release] = draft.common.agree(
            f"how {release}'s tags are fitted", fitting, block.start
        )
        draft.labels.setdefault(("tags", str(release)), block.label)
        draft.labels["part of tags", block.label] = draft.labels["tags", str(release)]
        self._rows(block, release, years)

    def finish(self) -> None:
        """The native window, the pairs within it that are not fitted, and each cohort's values."""
        draft = self.draft
        draft.rows["scanned"] = [
            {"season": year, "length_cm": edge, "scanned": number}
            for year, numbers in sorted(self.scanned.items())
            for edge, number in zip(draft.edges, numbers, strict=False)
            if number
        ]
        if not self.cohorts:
            return
        longest = max(season - release for release, season in self.fitted)
        usual = next(iter(self.cohorts.values()))
        keys: dict[str, Any] = {"years_at_liberty": longest, "dispersion": usual["dispersion"]}
        keys["unfitted"] = [
            (release, season)
            for release in sorted(draft.categories.cohorts)
            for season in sorted(self.scanned)
            if 0 < season - release <= longest and (release, season) not in self.fitted
        ]
        keys["cohorts"] = {
            release: {key: value for key, value in fitting.items() if value != usual[key]}
            for release, fitting in self.cohorts.items()
            if fitting != usual
        }
        keys |= draft.common.agreed(
            timing="the time of scanning",
            step="the step of scanning",
            selectivity_of="the selectivity of fish scanned",
            tagged_selectivity_of="the selectivity of tagged fish",
        )
        keys["overlap"] = usual["overlap"]
        plain = {"step": draft.cycle.usual, "overlap": 1, "cohorts": {}}
        draft.keys["recaptures"] = {
            key: value for key, value in keys.items() if value != plain.get(key)
        }
        draft.keys["tagging"]["detection"] = usual["detection"]

    def _curve(self, block: Block, key: str, listed: list[str], what: str) -> None:
        draft, line, name = self.draft, block.line(key), None
        if key in block.keys and not draft.fleets.is_one(block.words(key), line):
            labels = draft.selectivities(block, key, listed)
            name = draft.fleets.having(labels, line, labels[0])
        draft.common.agree(what, name, line)

    def _rows(self, block: Block, release: int, years: list[int]) -> None:
        draft, bins = self.draft, len(self.draft.edges) - 1
        totals = block.by_year("scanned", years, bins)
        for year, (line, counts) in block.by_year("recaptured", years, bins).items():
            if year <= release or (release, year) in self.fitted:
                raise line.fault("only the years after release are supported, each fitted once.")
            self.fitted.add((release, year))
            total_line, total = totals[year]
            self.scanned[year] = draft.common.agree(
                f"what was scanned in {year}", total, total_line
            )
            for edge, recaptured, checked in zip(draft.edges, counts, total, strict=False):
                if recaptured > checked > 0:
                    raise line.fault(f"more were recaptured than scanned at {edge:g} cm.")
                if recaptured and not checked:
                    draft.warn(
                        say("recaptures_unscanned", length=f"{edge:g}", year=year),
                        name="recaptures_unscanned",
                        where=str(line),
                    )
                elif recaptured or edge == draft.edges[0]:
                    row = {"release_season": release, "season": year, "length_cm": edge}
                    draft.rows["tag_recaptures"].append(row | {"recaptured": recaptured})

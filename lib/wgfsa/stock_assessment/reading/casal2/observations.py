"""Proportions at age and at length, indices and additional priors, from a configuration."""

from dataclasses import dataclass, field
from typing import Any

from wgfsa.stock.settings import Biology, StockSettings
from wgfsa.stock_assessment.method.model.keys import Floors, VectorPrior
from wgfsa.stock_assessment.reading.casal2.blocks import Block, Line
from wgfsa.stock_assessment.reading.casal2.draft import Draft
from wgfsa.stock_assessment.reading.casal2.estimates import PRIORS, joined
from wgfsa.stock_assessment.reading.casal2.recaptures import DELTA, Scanning
from wgfsa.stock_assessment.reading.casal2.vocabulary import kind_of

BEYOND_ANY_FISH_CM = 100_000.0
SCALES = {"k": "linear", "l": "log", "m": "log_of_mean"}
"""Of Casal2's methods for a `vector_average`."""
_INDICES = {"abundance": "numbers", "biomass": "biomass"}


def length_edges(block: Block, model: Block) -> list[float]:
    """The block's length classes, or else the model's."""
    key = block.spelling("length_plus", "plus_group")
    plus = block.flag(key, model.flag("length_plus", True))
    owner = block if "length_bins" in block.keys else model
    edges = owner.numbers("length_bins")
    if plus:
        edges.append(BEYOND_ANY_FISH_CM)
    return owner.settings(StockSettings, length_bins_cm=edges).length_bins_cm


@dataclass
class Observations:
    draft: Draft
    priors: dict[str, Block] = field(default_factory=dict)
    """Those on nuisance catchabilities, by the catchability's label."""
    nuisances: set[str] = field(default_factory=set)

    def read(self) -> None:
        draft, scanning = self.draft, Scanning(self.draft)
        additional = draft.configuration.every("additional_prior")
        vectors = [b for b in additional if b.word("type", "").lower().startswith("vector_")]
        for block in (block for block in additional if block not in vectors):
            with draft.faults.gathering():
                self._catchability_prior(block)
        blocks = draft.configuration.every("observation")
        # Removals go first, as each has a claim to its own fishery.
        for block in sorted(blocks, key=lambda block: "method_of_removal" not in block.keys):
            with draft.faults.gathering():
                kind, years = kind_of(block), draft.check_years(block, block.years("years"))
                draft.configuration.named("observation", block.label, block.start)
                if kind in _INDICES:
                    self._index(block, years, _INDICES[kind])
                elif kind == "tag_recapture_by_length":
                    scanning.read(block, years)
                else:
                    self._proportions(block, years, "ages" if kind.endswith("age") else "lengths")
        for block in vectors:
            with draft.faults.gathering():
                self._vector_prior(block)
        if not draft.faults.errors:
            for label in self.priors.keys() - self.nuisances:
                raise self.priors[label].unsupported("parameter", "Name a nuisance catchability.")
            scanning.finish()

    def _catchability_prior(self, block: Block) -> None:
        kind, _, rest = block.word("parameter").partition("[")
        label, _, key = rest.partition("]")
        if (kind.lower(), key.lower()) != ("catchability", ".q") or label in self.priors:
            raise block.unsupported(
                "parameter", "Each nuisance catchability[label].q may have one."
            )
        self.priors[label] = block

    def _vector_prior(self, block: Block) -> None:
        draft, line = self.draft, block.line("parameter")
        addresses = draft.estimates.addresses(line, joined(block, "parameter"))
        kind, label, *_ = (*addresses[0], "")
        if kind == "year_class":
            stem, labels = "year_classes", [int(address[1]) for address in addresses]
        elif kind == "selectivity" and label in draft.fleets.stems:
            names = {address: part for part, address in draft.fleets.curve(label, line)[1].items()}
            ages = [names.get(address, "").removeprefix("age") for address in addresses]
            stem, labels = draft.fleets.stems[label], [int(age) for age in ages if age.isdigit()]
        else:
            stem, labels = "", []
        if not labels or labels != list(range(labels[0], labels[0] + len(addresses))):
            raise block.unsupported("parameter", "Name a run of year classes, or of a curve's v.")
        keys: dict[str, Any] = {"of": stem, "multiplier": block.number("multiplier", 1)}
        if kind_of(block) == "vector_average":
            scale = SCALES[block.choice("method", list(SCALES), "k")]
            keys |= {"kind": "average", "scale": scale, "target": block.number("k")}
        else:
            first, last = (int(block.number(key, 0)) for key in ("lower_bound", "upper_bound"))
            if (first or last) and not 1 <= first < last <= len(labels):
                raise block.fault("upper_bound", f"the bounds must rise, from 1 to {len(labels)}.")
            labels = labels[first - 1 : last] if first else labels
            scale = "log" if block.flag("log_scale", False) else "linear"
            keys |= {"kind": "smoothing", "scale": scale, "order": block.number("r", 2)}
        priors = draft.keys.setdefault("vector_priors", [])
        draft.labels["vector", str(len(priors))] = block.label
        priors.append(block.settings(VectorPrior, first=labels[0], last=labels[-1], **keys))

    def _sampled(self, block: Block) -> tuple[list[str], list[str], str]:
        """The categories listed, the sex of each group of them, and the native word for them."""
        categories, sexes = self.draft.categories, self.draft.fleets.sexes
        groups = categories.groups(block, "categories")
        listed = [name for group in groups for name in group]
        members = list(zip(categories.untagged, *categories.cohorts.values(), strict=True))
        choices = {"untagged": set(categories.untagged), "all": set(categories.used)}
        for sex, of_sex in zip(sexes, members, strict=True):
            choices |= {f"untagged_{sex}s": {of_sex[0]}, f"{sex}s": set(of_sex)}
        seen = set(listed) & set(categories.used)
        if not (fish := next((word for word, names in choices.items() if names == seen), None)):
            raise block.unsupported(
                "categories", "Observe all fish or the untagged, of either sex or both."
            )
        if len(groups) == 1:
            return listed, ["combined"], fish
        apart = [set(of_sex) & seen for of_sex in members]
        given = [set(group) & seen for group in groups]
        if len(given) != len(apart) or not all(group and group in apart for group in given):
            raise block.unsupported("categories", "Join them all with +, or list each sex apart.")
        return listed, [sexes[apart.index(group)] for group in given], fish

    def _placed(self, block: Block, years: list[int], kind: str) -> tuple[str, list[str]]:
        """The fishery that gets these `ages`, `lengths` or this `index`, and their sexes."""
        draft, fleets = self.draft, self.draft.fleets
        (listed, sexes, fish), step = self._sampled(block), draft.cycle.step(block)["name"]
        keys: dict[str, Any] = {}
        if from_catch := kind_of(block).startswith("process_removals"):
            name = fleets.sampling(self._method(block, years), kind, block.start)
        else:
            labels = draft.selectivities(block, "selectivities", listed)
            name = fleets.having(labels, block.line("selectivities"), block.label, kind)
            keys[f"{kind}_timing"] = block.number("time_step_proportion", 0.5)
        if step != fleets.fisheries[name].get("step", draft.cycle.usual):
            if from_catch:
                raise block.fault("time_step", "its method fishes in another. Correct one.")
            keys[f"{kind}_step"] = step
        if kind != "index":
            keys[f"{kind}_from"] = "catch" if from_catch else "population"
        usual = "untagged" if "untagged" in fish else "all"
        if fish != draft.keys["conventions"].setdefault("sampled_fish", usual):
            keys[f"{kind}_fish"] = fish
        fleets.describe(block, name, **keys)
        draft.labels[kind, name] = block.label
        return name, sexes

    def _proportions(self, block: Block, years: list[int], kind: str) -> None:
        draft = self.draft
        scaling = "rescaled" if block.flag("sum_to_one", False) else "as_given"
        draft.common.agree("the sum_to_one of proportions", scaling, block.line("sum_to_one"))
        floor = getattr(block.settings(Floors, **{kind: block.number("delta", DELTA)}), kind)
        draft.common.agree(f"the delta of {kind}", floor, block.line("delta"))
        name, sexes = self._placed(block, years, kind)
        classes: Any
        if kind == "ages":
            classes, column = range(block.whole("min_age"), block.whole("max_age") + 1), "age"
            if len(classes) < 2 or classes[0] not in draft.ages or classes[-1] not in draft.ages:
                raise block.fault(
                    "max_age", "the ages must rise, within the model's. Correct them."
                )
            keys = {} if self._ageing_error(block) else {"ages_misread": False}
            draft.fleets.describe(
                block, name, age_plus_group=block.flag("plus_group", True), **keys
            )
        else:
            edges = length_edges(block, draft.configuration.only("model"))
            draft.fleets.describe(block, name, length_bins_cm=edges)
            classes, column = edges[:-1], "length_cm"
        cells = [(sex, each) for sex in sexes for each in classes]
        sizes = block.by_year("error_values", years, 1, len(cells))
        errors = (
            block.numbers("process_errors", len(years)) if "process_errors" in block.keys else []
        )
        for year, (line, shares) in block.by_year("obs", years, len(cells)).items():
            size_line, (size, *others) = sizes[year]
            if not 0 < size <= 1e7 or any(other != size for other in others):
                raise size_line.fault("only one sample size for the year, above 0, is supported.")
            if abs(sum(shares) - 1) > 0.01 or max(shares) > 1:
                raise line.fault(f"the proportions add up to {sum(shares):.4g}. Make that 1.")
            if errors and (error := errors[years.index(year)]) > 0:
                size = 1 / (1 / size + 1 / error)
            common = {"season": year, "fishery": name, "sample_size": size}
            draft.rows[f"proportions_at_{kind[:-1]}"] += [
                common | {"sex": sex, column: each, "proportion": share}
                for (sex, each), share in zip(cells, shares, strict=True)
            ]

    def _method(self, block: Block, years: list[int]) -> str:
        draft = self.draft
        key = block.spelling("mortality_process", "mortality_instantaneous_process")
        if block.word(key) != draft.cycle.mortality.label:
            raise block.fault(key, f"the model's is {draft.cycle.mortality.label}. Correct it.")
        method = block.word("method_of_removal")
        fished = {
            r["season"] for r in draft.rows["catches"] if r["fishery"] == method and r["catch_t"]
        }
        if idle := [year for year in years if year not in fished]:
            raise block.fault("method_of_removal", f"'{method}' has no catch in {idle[0]}.")
        return method

    def _ageing_error(self, observation: Block) -> bool:
        """Whether the observation has any."""
        draft, line = self.draft, observation.line("ageing_error")
        if (label := observation.word("ageing_error", "none")).lower() == "none":
            return False
        if (
            kind := kind_of(block := draft.configuration.named("ageing_error", label, line))
        ) == "none":
            return False
        known = "the ageing error" in draft.common.values
        draft.common.agree("the ageing error", label, line)
        if kind == "normal":
            if block.number("k", 0) > draft.ages[0]:
                raise block.unsupported("k", "Give the matrix, as type data.")
            cv = block.settings(Biology, ageing_cv=block.number("cv")).ageing_cv
            draft.keys["biology"]["ageing_cv"] = cv
        elif not known:
            self._ageing_matrix(block, block.table("table" if "table" in block.tables else "data"))
        return True

    def _ageing_matrix(self, block: Block, lines: list[Line]) -> None:
        ages, youngest = len(self.draft.ages), self.draft.ages[0]
        if len(lines) != ages:
            raise block.fault("", f"its table needs a row for each of the {ages} ages.")
        for age, line in enumerate(lines, youngest):
            chances = block.row(line, [ages])
            if abs(sum(chances) - 1) > 0.01 or max(chances) > 1:
                raise line.fault(f"this row adds up to {sum(chances):.4g}. Make that 1.")
            self.draft.rows["ageing_error"] += [
                {"age": age, "read_as": read_as, "probability": chance}
                for read_as, chance in enumerate(chances, youngest)
                if chance
            ]

    def _catchability(self, block: Block, name: str) -> dict[str, Any]:
        draft, label = self.draft, block.word("catchability")
        q = draft.configuration.named("catchability", label, block.line("catchability"))
        if kind_of(q) == "free":
            key = f"{name}_catchability"
            draft.keys["estimates"][key] = draft.estimates.native(("catchability", label, "q"), key)
            return {"catchability": "free"}
        if label in self.nuisances:
            raise block.unsupported("catchability", "Only a free catchability can be shared.")
        self.nuisances.add(label)
        keys: dict[str, Any] = {"catchability_prior": "uniform"}
        if prior := self.priors.get(label):
            keys["catchability_prior"] = PRIORS[kind := kind_of(prior)]
            if "normal" in kind:
                keys["catchability_mean"] = mean = prior.number("mu")
                by_sd = kind == "normal_by_stdev"
                keys["catchability_cv"] = (
                    prior.number("sigma") / (mean or 1) if by_sd else prior.number("cv")
                )
        return keys | {"catchability_bounds": (q.number("lower_bound"), q.number("upper_bound"))}

    def _index(self, block: Block, years: list[int], unit: str) -> None:
        draft, address = self.draft, ("observation", block.label, "process_error")
        name, sexes = self._placed(block, years, "index")
        if sexes[1:]:
            raise block.unsupported(
                "categories", "Join them with +, or give each sex its own index."
            )
        keys = {"index": unit, "process_error": draft.estimates.value(address)}
        draft.fleets.describe(block, name, **keys, **self._catchability(block, name))
        if not (treatment := draft.estimates.native(address, f"{name}_process_error")).fixed:
            draft.keys["estimates"][f"{name}_process_error"] = treatment
        if "obs" in block.tables:
            rows = block.by_year("obs", years, 2)
        else:
            columns = (block.numbers(key, len(years)) for key in ("obs", "error_value"))
            rows = {y: (block.line("obs"), row) for y, *row in zip(years, *columns, strict=True)}
        for year, (line, (index, cv)) in rows.items():
            if index <= 0 or not 0 < cv <= 5:
                raise line.fault("an index and its CV must be above 0, and the CV at most 5.")
            draft.rows["survey"].append({"season": year, "fishery": name, "index": index, "cv": cv})

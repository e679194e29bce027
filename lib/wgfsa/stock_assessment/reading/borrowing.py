"""What an assessment of another stock takes from Ross Sea toothfish."""

from dataclasses import dataclass

from wgfsa.stock_assessment.method.model.specification import Specification
from wgfsa.stock_assessment.reading.doubts import say
from wgfsa.stock_assessment.reading.keys import Keys

_NAMES = {
    "natural_mortality": "natural mortality",
    **dict.fromkeys(("t0", "k", "linf", "cv"), "growth"),
    **dict.fromkeys(("a", "b"), "weight at length"),
    **dict.fromkeys(("a50", "ato95"), "maturity"),
    "steepness": "steepness",
    "sigma_r": "the variability of recruitment",
    "ageing_cv": "ageing error",
    "max_age": "the oldest age",
    "initial_mortality": "tagging mortality",
    **dict.fromkeys(("initial_loss", "loss_rate", "double_tagged_from"), "tag loss"),
    "growth_retardation": "the growth lost by tagged fish",
    "detection": "tag detection",
    "length_bins_cm": "the length classes",
}


@dataclass(frozen=True)
class Borrowed:
    keys: tuple[str, ...]
    """The defaults that enter the results, such as `biology.male.cv`."""

    @property
    def caution(self) -> str:
        what = self.named(tuple(_NAMES))
        form = "one" if len(self.keys) == 1 else "several"
        return say("toothfish_defaults", form, quantities=what) if what else ""

    def named(self, names: tuple[str, ...]) -> list[str]:
        """The paper's words for those of `names` that are borrowed."""
        borrowed = {key.rpartition(".")[2] for key in self.keys}
        return list(dict.fromkeys(_NAMES[name] for name in names if name in borrowed))


def borrowed(given: Keys, spec: Specification) -> Borrowed:
    releases, tables = spec.tables["tag_releases"], spec.tables
    tagged = len(releases) > 0
    per_tag = tagged and given.conventions.tag_loss == "per_tag"
    stated = {
        name for name, estimate in given.estimates.items() if estimate.model_fields_set - {"fixed"}
    }
    used = {
        "steepness": "steepness" not in stated,
        "sigma_r": given.projects and given.projection.sigma_r is None,
        "ageing_cv": len(tables["proportions_at_age"]) > 0 and tables["ageing_error"].empty,
        "initial_mortality": releases.initial_mortality.isna().any(),
        "initial_loss": per_tag,
        "loss_rate": per_tag,
        "double_tagged_from": per_tag and releases.tags.isna().any(),
        "growth_retardation": tagged,
        "length_bins_cm": tagged,
        "detection": len(tables["scanned"]) > 0,
    }

    def counts(key: str) -> bool:
        *group, name = key.split(".")
        if given.casal2 and name != "sigma_r":
            return False
        if (sex := given.biology.sexes.get(group[-1] if group else "")) and name in sex.replaced:
            return False
        if name == "natural_mortality":
            return not stated & {name, f"{group[-1]}_{name}"}
        return bool(used.get(name, True))

    return Borrowed(tuple(filter(counts, given.toothfish_defaults)))

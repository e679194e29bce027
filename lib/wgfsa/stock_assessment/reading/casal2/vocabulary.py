"""The blocks, types and keys that are understood, and every departure from them in one report."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from wgfsa.errors import InputError, suggestion
from wgfsa.stock_assessment.reading.casal2.blocks import Block, Configuration, UnsupportedError

# A key is followed by its only allowed values, if it has such. The empty type is for all types.
_CURVE = "alpha intervals length_based=false beta=0"
_SHARES = "categories selectivities time_step_proportions time_step_ratio"
_SAMPLE = "likelihood=multinomial process_errors sum_to_one simulated_data_sum_to_one plus_group"
_AGES = f"{_SAMPLE} min_age max_age ageing_error table:obs table:error_values"
_LENGTHS = f"{_SAMPLE} length_bins length_plus table:obs table:error_values"
_REMOVALS = "method_of_removal mortality_process mortality_instantaneous_process"
_WITHIN = "selectivities time_step_proportion"
_INDEX = f"{_WITHIN} likelihood=lognormal catchability process_error obs error_value table:obs"
KEYS = {
    "model": {
        "age": "min_age max_age age_plus start_year final_year projection_final_year threads "
        "base_weight_units=tonnes initialisation_phases time_steps length_bins length_plus "
        "length_plus_group"
    },
    "categories": {"": "format names age_lengths"},
    "initialisation_phase": {"derived": "casal_initialisation_switch=false"},
    "time_step": {"": "processes"},
    "process": {
        "recruitment_beverton_holt": "categories proportions b0 steepness ssb ssb_offset age "
        "ycs_years ycs_values recruitment_multipliers standardise_years standardise_ycs_years",
        "mortality_instantaneous": f"{_SHARES} m relative_m_by_age table:catches table:method",
        "tag_by_length": "years from to selectivities penalty initial_mortality n u_max tolerance "
        "compatibility_option=casal,casal2 table:numbers table:proportions",
        "tag_loss": f"{_SHARES} tag_loss_rate year tag_loss_type=single,double",
        "tag_loss_empirical": f"{_SHARES} tag_loss_rate year years_at_liberty",
        "ageing": "categories",
        "null_process": "",
    },
    "derived_quantity": {
        "biomass": f"{_WITHIN} time_step categories time_step_proportion_method=weighted_sum"
    },
    "selectivity": {
        "constant": "c intervals length_based=false beta=0",
        "logistic": f"{_CURVE} a50 ato95",
        "double_normal": f"{_CURVE} mu sigma_l sigma_r",
        "double_normal_plateau": f"{_CURVE} a1 a2 sigma_l sigma_r",
        "double_exponential": f"{_CURVE} x0 x1 x2 y0 y1 y2",
        "knife_edge": f"{_CURVE} e",
        "all_values": "v intervals length_based=false",
        "all_values_bounded": "l h v intervals length_based=false",
    },
    "age_length": {
        "": "length_weight cv_first cv_last by_length time_step_proportions distribution=normal "
        "casal_switch compatibility_option=casal,casal2",
        "von_bertalanffy": "k t0 linf",
        "schnute": "y1 y2 tau1 tau2 a b",
    },
    "length_weight": {"basic": "units a b"},
    "observation": {
        "": "years time_step categories delta tolerance simulation_likelihood "
        "likelihood_multiplier=1 error_value_multiplier=1",
        "proportions_at_age": f"{_AGES} {_WITHIN}",
        "process_removals_by_age": f"{_AGES} {_REMOVALS}",
        "proportions_at_length": f"{_LENGTHS} {_WITHIN}",
        "process_removals_by_length": f"{_LENGTHS} {_REMOVALS}",
        "abundance": _INDEX,
        "biomass": _INDEX,
        "tag_recapture_by_length": f"{_WITHIN} likelihood=binomial process_errors=0 length_bins "
        "tagged_categories tagged_selectivities detection dispersion overlap_scalar "
        "table:scanned table:recaptured",
    },
    "ageing_error": {"normal": "cv k", "data": "tolerance table:table table:data", "none": ""},
    "catchability": {"free": "q", "nuisance": "q lower_bound upper_bound"},
    "penalty": {"process": "multiplier log_scale"},
    "estimate": {
        "": "parameter lower_bound upper_bound same estimation_phase mcmc_fixed",
        "uniform": "",
        "uniform_log": "",
        "lognormal": "mu cv",
        "normal": "mu cv",
        "normal_by_stdev": "mu sigma",
    },
    "parameter_transformation": {
        "log": "parameters prior_applies_to_restored_parameters=false",
        "simplex": "parameters prior_applies_to_restored_parameters sum_to_one",
    },
    "additional_prior": {
        "": "parameter",
        "uniform_log": "",
        "lognormal": "mu cv",
        "normal": "mu cv",
        "normal_by_stdev": "mu sigma",
        "vector_average": "method=k,l,m k multiplier",
        "vector_smoothing": "log_scale multiplier lower_bound upper_bound r",
    },
}
# These say how Casal2 is to find and print a result, not what the result is.
_NO_EFFECT = ("assert", "mcmc", "minimiser", "profile", "project", "report")
# Blocks of these kinds act only if such a key names them.
_NAMED_BY = {
    "age_length": ("age_lengths",),
    "ageing_error": ("ageing_error",),
    "catchability": ("catchability",),
    "derived_quantity": ("ssb",),
    "initialisation_phase": ("initialisation_phases",),
    "length_weight": ("length_weight",),
    "parameter_transformation": ("parameter",),
    "penalty": ("penalty", "method"),
    "process": ("processes",),
    "selectivity": ("selectivities", "tagged_selectivities", "relative_m_by_age", "method"),
    "time_step": ("time_steps",),
}
_MOST_SHOWN = 60


@dataclass
class Faults:
    errors: list[InputError] = field(default_factory=list)

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """After one fault, another may be only its consequence, unless it is of support."""
        try:
            yield
        except InputError as error:
            places = {getattr(known, "row", [""])[0] for known in self.errors}
            new = isinstance(error, UnsupportedError) and error.row[0] not in places
            if new or not self.errors:
                self.errors.append(error)

    def raise_any(self) -> None:
        if len(self.errors) == 1:
            raise self.errors[0]
        if not self.errors:
            return
        rows = [("Where", "What", "What to do")]
        rows += [error.row for error in self.errors if isinstance(error, UnsupportedError)]
        others = [str(error) for error in self.errors if not isinstance(error, UnsupportedError)]
        shown = rows[: _MOST_SHOWN + 1]
        widths = [max(len(row[at]) for row in shown) for at in range(2)]
        table = [f"{a:{widths[0]}}  {b:{widths[1]}}  {advice}" for a, b, advice in shown]
        if len(rows) > len(shown):
            table.append(f"... and {len(rows) - len(shown)} more.")
        heading = "These parts of the Casal2 model are not supported, and could change the result:"
        raise InputError("\n".join([*others, heading, *table]))


def kind_of(block: Block) -> str:
    """Its type, if that is understood."""
    types = [name for name in KEYS[block.kind] if name]
    return block.choice("type", types, "age" if block.kind == "model" else None) if types else ""


def survey(configuration: Configuration) -> Faults:
    """Check each block that is in use against the vocabulary."""
    faults = Faults()
    for block in _in_use(configuration):
        with faults.gathering():
            if block.kind not in KEYS:
                raise block.unsupported("", "Remove the block.")
            by_type, kind = KEYS[block.kind], kind_of(block)
            words = f"{by_type.get('', '')} {by_type[kind]} label".split()
            if kind:
                words.append("type")
            allowed = {key: values for key, _, values in (word.partition("=") for word in words)}
            given = block.keys | {f"table:{name}": line for name, (line, _) in block.tables.items()}
            for key, line in given.items():
                with faults.gathering():
                    if key not in allowed:
                        hint = suggestion(key, allowed) if len(key) < 40 else ""
                        advice = hint if hint.startswith("Did") else "Remove it."
                        raise UnsupportedError(line, f"{block}, {key[:40]}", advice)
                    _check_value(block, key, allowed[key])
            for line in block.repeated:
                raise line.fault(f"{block} already has this key or table. Keep one.")
    return faults


def _check_value(block: Block, key: str, allowed: str) -> None:
    if allowed == "false":
        wrong = block.flag(key, False)
    elif allowed.isdigit():
        wrong = set(block.numbers(key)) != {int(allowed)}
    else:
        wrong = bool(allowed) and not block.choice(key, allowed.split(","))
    if wrong:
        raise block.unsupported(key, f"Only {allowed} is allowed.")


def _in_use(configuration: Configuration) -> list[Block]:
    blocks = [block for block in configuration.blocks if block.kind not in _NO_EFFECT]
    waiting, used = [block for block in blocks if block.kind not in _NAMED_BY], set()
    defined: dict[tuple[str, str], list[Block]] = {}
    for block in blocks:
        defined.setdefault((block.kind, block.label), []).append(block)
    while waiting:
        used.add(id(block := waiting.pop()))
        texts = {key: " ".join(line.words[1:]) for key, line in block.keys.items()}
        texts["method"] = " ".join(row.text for row in block.tables.get("method", (None, []))[1])
        for kind, keys in _NAMED_BY.items():
            for word in re.split(r"[\s,*\[\]]+", " ".join(texts.get(key, "") for key in keys)):
                waiting += defined.pop((kind, word), []) if word else []
    return [block for block in blocks if id(block) in used]

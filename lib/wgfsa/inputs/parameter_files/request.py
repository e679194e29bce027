"""From a parameter file, the files it extends and any changes, to checked parameters."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from wgfsa.errors import InputError, nearest, suggestion
from wgfsa.inputs import limits
from wgfsa.inputs.keys import Source, located, types_in
from wgfsa.inputs.origins import Origin, Written
from wgfsa.inputs.parameter_files import yaml_text
from wgfsa.inputs.parameters import CommonParameters
from wgfsa.inputs.text import decode, missing_file, read_bytes, shown

P = TypeVar("P", bound=CommonParameters)
Tree = dict[str, Any]

# The key of a mapping for which a single value stands, as `tag_links: first` does for its rule.
_STANDS_FOR = {"conventions": "preset", "tag_links": "rule", "bulletin": "folder"}
_ADVICE = {
    "int_parsing": "Give a whole number.",
    "int_from_float": "Give a whole number.",
    "float_parsing": "Give a number, with a point as its decimal mark.",
    "bool_parsing": "Give true or false.",
    "string_type": "Give text, in 'quotes' if it holds ':', '[' or '{'.",
    "path_type": "Give the path of one file.",
    "model_type": "Give a mapping of keys to values.",
    "dict_type": "Give a mapping of keys to values.",
    "list_type": "Give a list, such as [a, b].",
    "string_pattern_mismatch": "Use letters, digits, '-' and '_' only.",
}


@dataclass
class Request:
    """Parameters as they were written, merged but not yet checked."""

    tree: Tree = field(default_factory=dict)
    file: Path | None = None
    warnings: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        return shown(self.file) if self.file else "the parameters"

    def add_file(self, path: Path) -> None:
        self.file = path.resolve()
        self.tree = _merged(self.tree, _load(self.file, self.warnings.append, ()))

    def add_values(self, values: Tree) -> None:
        """Lay values over what is there. They may themselves name a file to extend."""
        self.tree = _merged(self.tree, _with_base(values, self.warnings.append, ()))

    def add_change(self, change: str, folder: Path | None = None) -> None:
        """Apply one `KEY=VALUE`. A dotted key reaches inside a mapping or a list.

        A path starts from `folder`, or else from the current one.
        """
        key, equals, text = change.partition("=")
        origin = Origin(f"--set {key}", folder or Path.cwd())
        if not equals or not key.strip():
            raise InputError(f"--set {change}: write it as KEY=VALUE, such as --set draws=1000.")
        value: Any = Written.at(text.strip(), origin)
        # Only what looks like YAML is read as YAML, so that a title may hold ':' or '#'.
        if value in ("", "null", "~") or value[0] + value[-1] in ("[]", "{}", "''", '""'):
            value = yaml_text.parse(value, origin, lines=False)
        steps = [Written.at(step, origin) for step in key.strip().split(".")]
        if steps == ["extends"]:
            raise InputError(f"{origin}: 'extends' can be given only in a parameter file.")
        self.tree = _changed(self.tree, steps, value)

    def paths(self) -> Iterator[tuple[str, Path]]:
        """Each value as the path that it would be, with its dotted key as `add_change` takes it."""
        return _paths(self.tree, "")

    def place(self, *steps: str | int) -> str:
        """The file and line of a key, or of the nearest key above it."""
        where, node = self.name, self.tree
        for step in steps:
            if isinstance(node, dict) and step in node:
                key = next(key for key in node if key == step)
                node = node[key]
                where = str(key.origin) if isinstance(key, Written) else where
            elif isinstance(node, list) and isinstance(step, int) and step < len(node):
                node = node[step]
                where = str(node.origin) if isinstance(node, Written) else where
        return where

    def checked(self, model: type[P]) -> P:
        try:
            return model.model_validate(_without_nulls(self.tree, model.KEEP_NULLS))
        except ValidationError as error:
            faults = error.errors()
            # A misspelt key also leaves the right one missing; say it once.
            meant = {
                (*fault["loc"][:-1], nearest(str(fault["loc"][-1]), _keys(model, fault["loc"])))
                for fault in faults
                if fault["type"] == "extra_forbidden"
            }
            messages = [
                self._message(model, fault)
                for fault in faults
                if not (fault["type"] == "missing" and fault["loc"] in meant)
            ]
            raise InputError("\n".join(dict.fromkeys(messages))) from None

    def _message(self, model: type[BaseModel], fault: ErrorDetails) -> str:
        steps, kind = fault["loc"], fault["type"]
        where = self.place(*steps)
        key = ".".join(str(step + 1) if isinstance(step, int) else step for step in steps)
        if kind == "extra_forbidden":
            return (
                f"{where}: unknown key '{key}'. {suggestion(str(steps[-1]), _keys(model, steps))}"
            )
        if kind == "missing":
            return f"{where}: '{key}' is missing. Add it."
        if not where.endswith(f" {key}") and key:
            where = f"{where}, {key.removesuffix('.file')}"
        if kind in ("value_error", "assertion_error"):
            return f"{where}: {fault['ctx']['error']}"
        advice = _ADVICE.get(kind) or fault["msg"].replace("Input should", "It must") + "."
        given = fault["input"]
        what = "this" if isinstance(given, dict | list) else f"'{str(given)[:80]}'"
        return f"{where}: {what} is not allowed. {advice}"


def _paths(node: Any, key: str) -> Iterator[tuple[str, Path]]:
    if isinstance(node, dict | list):
        for name, item in node.items() if isinstance(node, dict) else enumerate(node, 1):
            yield from _paths(item, f"{key}.{name}" if key else str(name))
    elif isinstance(node, str):
        with suppress(ValueError):
            yield key, located(node)


def _load(path: Path, warn: Callable[[str], None], chain: tuple[Path, ...]) -> Tree:
    name = shown(path)
    text = decode(read_bytes(path, limits.TEXT_BYTES), name, warn)
    tree = yaml_text.parse(text, Origin(name, path.parent))
    if not isinstance(tree, dict):
        raise InputError(f"{name} is no parameter file: it needs lines such as 'analysis: iuu'.")
    return _with_base(tree, warn, (*chain, path))


def _with_base(tree: Tree, warn: Callable[[str], None], chain: tuple[Path, ...]) -> Tree:
    overrides = {key: value for key, value in tree.items() if key != "extends"}
    if (extends := tree.get("extends")) is None:
        return overrides
    where = f"{extends.origin}, extends" if isinstance(extends, Written) else "extends"
    if not isinstance(extends, str):
        raise InputError(f"{shown(chain[-1]) if chain else where}: 'extends' takes one file.")
    try:
        base = located(extends)
        if not base.is_file():
            raise ValueError(missing_file(base))
    except (ValueError, OSError) as error:
        raise InputError(f"{where}: {error}") from None
    if base in chain:
        circle = " extends ".join(path.name for path in (*chain[chain.index(base) :], base))
        raise InputError(f"{where}: the files form a cycle ({circle}). Remove one 'extends'.")
    if len(chain) > limits.EXTENDS_DEPTH:
        raise InputError(f"{where}: more than {limits.EXTENDS_DEPTH} files extend one another.")
    inherited = _load(base, warn, chain)
    for key in CommonParameters.NOT_INHERITED:
        inherited.pop(key, None)
    # Last season's reason must not cover for what is wrong with this season's data.
    if overrides.get("season", inherited.get("season")) != inherited.get(
        "season", overrides.get("season")
    ):
        inherited.pop("acknowledge", None)
    return _merged(inherited, overrides)


def _merged(base: Tree, over: Tree, at: tuple[str, ...] = ()) -> Tree:
    """Mappings merge key by key; anything else is replaced."""
    merged = {key: value for key, value in base.items() if key not in over}
    for key, value in over.items():
        if isinstance(value, dict) and value:
            old = _as_mapping(base.get(key), (*at, key), value)
            merged[key] = _merged(old, value, (*at, key))
        else:
            merged[key] = value
    # Keep the base's order, which is the order of scenarios and the like in the paper.
    order = {key: position for position, key in enumerate([*over, *base])}
    return dict(sorted(merged.items(), key=lambda item: order[item[0]]))


def _as_mapping(old: Any, at: tuple[str, ...], added: Collection[str]) -> Tree:
    """What stood at the keys `at`, spelt out so that the keys `added` to it do not displace it."""
    if isinstance(old, dict):
        return old
    if not isinstance(old, str | int | float):
        return {}
    if at[-2:-1] == ("estimates",):
        return {} if "same_as" in added else {"value": old}
    if at[-1] in _STANDS_FOR:
        return {_STANDS_FOR[at[-1]]: old}
    return {"file": old} if Source.model_fields.keys() & added else {}


def _changed(node: Any, steps: Sequence[Written], value: Any, at: tuple[str, ...] = ()) -> Any:
    if not steps:
        return value
    step, rest = steps[0], steps[1:]
    if isinstance(node, list):
        if not (step.isdecimal() and 1 <= int(step) <= len(node)):
            raise InputError(f"{step.origin}: '{step}' is not a position from 1 to {len(node)}.")
        position = int(step) - 1
        changed = _changed(node[position], rest, value, (*at, step))
        return [*node[:position], changed, *node[position + 1 :]]
    node = _as_mapping(node, at, [step])
    changed = _changed(node.get(step), rest, value, (*at, step))
    return {step if key == step else key: item for key, item in node.items()} | {step: changed}


def _without_nulls(node: Any, spared: Sequence[str], at: str = "") -> Any:
    """A key set to null takes its default, whatever an extended file gave it."""
    if isinstance(node, dict) and at[1:] not in spared:
        given = {key: item for key, item in node.items() if item is not None}
        return {key: _without_nulls(item, spared, f"{at}.{key}") for key, item in given.items()}
    return [_without_nulls(item, spared, at) for item in node] if isinstance(node, list) else node


def _keys(model: type[BaseModel], steps: Sequence[str | int]) -> list[str]:
    """The keys allowed beside the last of `steps`."""
    for step in steps[:-1]:
        if isinstance(step, str) and step in model.model_fields:
            kinds = types_in(model.model_fields[step].annotation)
            model = next((kind for kind in kinds if issubclass(kind, BaseModel)), model)
    return [*model.model_fields, *(["extends"] if len(steps) == 1 else [])]

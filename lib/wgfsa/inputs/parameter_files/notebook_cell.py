"""The parameters of a running notebook, whoever set them: a reader, papermill or `wgfsa run`."""

import ast
from collections.abc import Mapping
from typing import Any

from wgfsa.errors import InputError
from wgfsa.inputs.parameter_files import project
from wgfsa.inputs.parameter_files.papermill_call import request_from_command_line
from wgfsa.inputs.parameter_files.request import Request
from wgfsa.inputs.parameters import CommonParameters

_OWN_KEYS = ("parameter_file", "changes")


def request_from(
    namespace: Mapping[str, Any], model: type[CommonParameters], example: str | None
) -> Request:
    """What the parameters cell asks for, with whatever papermill has added to it."""
    injected = _injected(namespace)
    names = dict.fromkeys([*_OWN_KEYS, "extends", *model.model_fields, *injected])
    values = {name: namespace[name] for name in names if namespace.get(name) is not None}
    # A notebook may import something, such as `date`, under the name of a key.
    values = {name: value for name, value in values.items() if not callable(value)}
    typed = Request()
    if set(injected) - set(_OWN_KEYS):
        typed = request_from_command_line() or typed
        if typed.tree:
            values = {name: value for name, value in values.items() if name not in injected}
            values |= {name: typed.tree.pop(name) for name in _OWN_KEYS if name in typed.tree}
    file, changes = values.pop("parameter_file", None), values.pop("changes", [])
    request = Request(file=typed.file, warnings=typed.warnings)
    if file is not None:
        request.add_file(project.find(str(file)))
    elif example and not _stands_alone(values | typed.tree, model):
        example_file = project.find(example)
        request.add_file(example_file if example_file.is_file() else project.shipped() / example)
    request.add_values(values)
    request.add_values(typed.tree)
    for change in [changes] if isinstance(changes, str) else changes:
        request.add_change(str(change))
    return request


def _stands_alone(values: Mapping[str, Any], model: type[CommonParameters]) -> bool:
    """Whether these are a paper's own parameters, as against changes to the example's.

    The example's data never fill a gap among a user's tables, nor pass for another season's.
    """
    if {"analysis", "extends"} & values.keys():
        return True
    essentials = [name for name in values if name == "season" or model.names_a_file(name)]
    if essentials and "season" not in values:
        raise InputError(
            f"'{essentials[0]}' is set, but neither 'season' nor 'parameter_file'. Name a "
            "parameter file to change, or give the season and every input."
        )
    return bool(essentials)


def _injected(namespace: Mapping[str, Any]) -> list[str]:
    """The names in papermill's own cell, misspelt ones among them."""
    for source in reversed(namespace.get("In", [])):
        if source.startswith("# Parameters\n"):
            return [
                target.id
                for statement in ast.parse(source).body
                if isinstance(statement, ast.Assign)
                for target in statement.targets
                if isinstance(target, ast.Name)
            ]
    return []

"""Reads the lists in `runs/stored/names/`, of all that a released notebook uses.

A line is a path and what is found there. `wgfsa.iuu.estimate_catch().digits: int` is an attribute
of what that function returns, by the annotations, so the class itself may move or be renamed.
"""

import ast
import functools
import importlib
import inspect
import json
import re
import types
import typing
import zipfile
from dataclasses import dataclass

ANALYSES = ["bycatch_risk", "catchability", "iuu", "lost_gear", "stock_annex", "stock_assessment"]


@dataclass
class Attribute:
    annotation: object


def _cells(archive, analysis):
    notebook = json.loads(zipfile.ZipFile(archive).read(f"notebooks/{analysis}.ipynb"))
    return ["".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "code"]


def code_of(archive, analysis):
    return "\n".join(_cells(archive, analysis))


def taken_from_modules(archive, analysis):
    """The path of each name that a released notebook imports, or takes from a module."""
    imported = {
        alias.asname or alias.name: f"{node.module}.{alias.name}"
        for cell in _cells(archive, analysis)
        if not cell.startswith("%%")
        for node in ast.walk(ast.parse(cell))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("wgfsa")
        for alias in node.names
    }
    modules = {name for name, path in imported.items() if inspect.ismodule(resolve(path))}
    dotted = re.findall(r"(?<![\w.@/-])(\w+)\.([A-Za-z_]\w*)", code_of(archive, analysis))
    paths = {f"{imported[name]}.{attribute}" for name, attribute in dotted if name in modules}
    return paths | {path for name, path in imported.items() if name not in modules}


def resolve(path):
    """The module, class, function, constant or `Attribute` at `path`."""
    first, *names = path.replace("()", "").split(".")
    thing = importlib.import_module(first)
    for name in names:
        if not inspect.ismodule(thing):
            holders = [cls for cls in classes_in(type_of(thing)) if name in members(cls)]
            assert holders, f"{path}: there is no '{name}'"
            thing = _member(holders[0], name)
        elif hasattr(thing, name):
            thing = getattr(thing, name)
        else:
            thing = importlib.import_module(f"{thing.__name__}.{name}")
    return thing


def members(cls):
    annotated = (name for base in cls.__mro__ for name in inspect.get_annotations(base))
    return sorted({*dir(cls), *annotated})


def _member(cls, name):
    member = inspect.getattr_static(cls, name, None)
    if isinstance(member, property | functools.cached_property):
        return Attribute(_returned(getattr(member, "fget", None) or member.func))
    if isinstance(member, types.FunctionType | classmethod | staticmethod):
        return getattr(cls, name)
    return Attribute(typing.get_type_hints(cls).get(name, type(member)))


def _returned(function):
    try:
        return typing.get_type_hints(function).get("return")
    except NameError:  # a type that is imported only for the type checker
        return function.__annotations__["return"]


def type_of(thing):
    if isinstance(thing, Attribute):
        return thing.annotation
    return _returned(thing) if inspect.isroutine(thing) else thing


def classes_in(annotation):
    """Our own classes within a type such as `list[Fishery] | None`."""
    if inspect.isclass(annotation) and annotation.__module__.startswith("wgfsa"):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from classes_in(argument)


def described(thing):
    """What follows a path in the lists: the arguments and result, or the type."""
    if isinstance(thing, Attribute):
        return f": {_spelt(thing.annotation)}"
    if not inspect.isroutine(thing):
        return ""
    arguments = [
        str(argument.replace(annotation=argument.empty, default=argument.empty))
        + ("" if argument.default is argument.empty else "=")
        for name, argument in inspect.signature(thing).parameters.items()
        if name != "self"
    ]
    return f" ({', '.join(arguments)}): {_spelt(_returned(thing))}"


def _spelt(annotation):
    """A type in words that every Python shares. Our own results are `result`, by any name."""
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin in (typing.Union, types.UnionType):
        return " | ".join(dict.fromkeys(map(_spelt, arguments)))
    if origin is typing.Annotated:
        return _spelt(arguments[0])
    kind = origin or annotation
    if kind in (None, types.NoneType) or isinstance(kind, str):
        return kind if isinstance(kind, str) else "None"
    name, home = getattr(kind, "__name__", "Any"), getattr(kind, "__module__", "")
    if home.startswith("wgfsa") and not home.startswith("wgfsa.paper"):
        return "result"
    return "ndarray" if name == "NDArray" else name

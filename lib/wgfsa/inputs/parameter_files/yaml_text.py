"""YAML read as text. Each parameter's own type then decides what its text means.

A YAML loader would turn research block `486_2` into 4862, subarea `88.10` into 88.1 and `NO`
into false before anything could object.
"""

import json
import os
import re
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode

from wgfsa.errors import InputError
from wgfsa.inputs import limits
from wgfsa.inputs.origins import Origin, Written

_STANDARD_TAG = "tag:yaml.org,2002:"
_PLAIN_TAGS = {"str", "int", "float", "bool", "null", "timestamp", "seq", "map", "merge", "value"}


def parse(text: str, origin: Origin, *, lines: bool = True) -> Any:
    """Nested dicts and lists of `Written` text, with None for an empty value or `null`."""
    # Text pasted from a web page or from Word has no-break spaces where YAML needs plain ones.
    text = re.sub(r"(?m)^[ \xa0-]+|:[ \xa0]+", lambda match: match[0].replace("\xa0", " "), text)
    try:
        root = YAML(typ="safe", pure=True).compose(text)
    except MarkedYAMLError as error:
        raise InputError(_syntax_message(error, text, origin)) from None
    except (YAMLError, ValueError, AssertionError) as error:
        raise InputError(f"{origin}: this is not YAML ({error}).") from None
    except RecursionError:
        raise InputError(f"{origin}: nested more than {limits.YAML_DEPTH} deep.") from None
    return None if root is None else _Builder(origin, lines).value(root, 0)


def scalar(text: str) -> str:
    """`text` as it must be written for `parse` to give it back."""
    is_plain = re.fullmatch(r"[\w./][\w./ -]*(?<! )", text) and text.casefold() != "null"
    return text if is_plain else json.dumps(text, ensure_ascii=False)


def path_from(file: Path, path: Path) -> str:
    """`path` as the parameter file `file` must name it."""
    near = os.path.relpath(path, file.parent) if path.anchor == file.anchor else path
    return scalar(Path(near).as_posix())


def _syntax_message(error: MarkedYAMLError, text: str, origin: Origin) -> str:
    mark = error.problem_mark or error.context_mark
    rows = text.split("\n")
    number = min(mark.line, len(rows) - 1) if mark else 0
    if "\t" in rows[number]:
        advice = "Use spaces in place of tabs."
    elif "escape" in str(error):
        advice = "Write a Windows path in 'single quotes', or with forward slashes."
    else:
        advice = "Check the indentation, and put text that holds ':', '#' or '{' in 'quotes'."
    return f"{origin.name}, line {number + 1}: not valid YAML ({error.problem}). {advice}"


class _Builder:
    def __init__(self, origin: Origin, lines: bool) -> None:
        self.origin = origin
        self.lines = lines
        self.values = 0

    def value(self, node: Node, depth: int) -> Any:
        line = node.start_mark.line + 1 if self.lines else None
        origin = Origin(self.origin.name, self.origin.folder, line)
        self.values += 1
        if depth > limits.YAML_DEPTH:
            raise InputError(f"{origin}: nested more than {limits.YAML_DEPTH} deep.")
        if self.values > limits.YAML_VALUES:
            raise InputError(
                f"{origin}: the file expands to more than {limits.YAML_VALUES} values. "
                "Put long data in a table."
            )
        tag = str(node.tag).removeprefix(_STANDARD_TAG)
        if tag not in _PLAIN_TAGS:
            raise InputError(f"{origin}: the YAML tag '{tag}' is not allowed. Remove or quote it.")
        if isinstance(node, ScalarNode):
            return None if tag == "null" else Written.at(node.value.strip(), origin)
        if isinstance(node, MappingNode):
            return self.mapping(node, depth, origin)
        return [self.value(item, depth + 1) for item in node.value]

    def mapping(self, node: MappingNode, depth: int, origin: Origin) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        written: dict[str, Any] = {}
        for key_node, value_node in node.value:
            key, value = self.value(key_node, depth + 1), self.value(value_node, depth + 1)
            if not isinstance(key, Written):
                raise InputError(f"{origin}: a key must be a word. Put text with '{{' in quotes.")
            if key in written:
                raise InputError(f"{key.origin}: '{key}' is given twice. Keep one.")
            if key != "<<":
                written[key] = value
                continue
            for shared in value if isinstance(value, list) else [value]:
                if not isinstance(shared, dict):
                    raise InputError(f"{key.origin}: '<<' must point to a mapping.")
                merged = shared | merged
        return merged | written

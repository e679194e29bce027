"""The values that a notebook's parameters cell sets, found without running it."""

import ast
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from wgfsa.inputs.parameters import CommonParameters
from wgfsa.inputs.text import shown
from wgfsa.paper.history import provenance
from wgfsa.runs import copies


def values_set(notebook: copies.Notebook) -> dict[str, Any]:
    """Each name that is not None, with its value or else the code that computes it."""
    values: dict[str, Any] = {}
    for cell in notebook["cells"]:
        if "parameters" in cell.get("metadata", {}).get("tags", []):
            without_magics = re.sub(r"(?m)^[%!].*", "", "".join(cell["source"]))
            with suppress(SyntaxError, ValueError):
                values.update(_assignments(without_magics))
    return {name: value for name, value in values.items() if value is not None}


def _assignments(source: str) -> Iterator[tuple[str, Any]]:
    for statement in ast.parse(source).body:
        match statement:
            case ast.Assign([ast.Name(name)], code) | ast.AnnAssign(ast.Name(name), _, code) if (
                code
            ):
                try:
                    yield name, ast.literal_eval(code)
                except (ValueError, TypeError):
                    yield name, ast.unparse(code)


def overriding(
    notebook: Path, parameters: CommonParameters, file: Path, changes: Sequence[str]
) -> Iterator[str]:
    """A warning for each value that beats the parameter file's. `--set` beats them both."""
    in_file = provenance.resolved(parameters, file)
    changed = {change.partition("=")[0].strip() for change in changes}
    for key, value in values_set(copies.load(notebook)).items():
        if key in in_file and key not in changed and value != in_file[key]:
            verb = "gives" if key in parameters.model_fields_set else "leaves it at"
            yield (
                f"{shown(notebook)} sets {key} to {value} in its first cell, and that is used, "
                f"though {shown(file)} {verb} {in_file[key]}. To use the file's value, set it to "
                "None in the notebook."
            )

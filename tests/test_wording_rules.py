"""Sentences stand in each paper's `wording.md`, which holds no logic, and not in its Python."""

import ast
import re

import jinja2
import pytest
from jinja2 import nodes

from support import ROOT
from wgfsa.paper import wording
from wgfsa.runs.jobs import ANALYSES

LIBRARY = ROOT / "lib" / "wgfsa"
ALLOWED = (nodes.Template, nodes.Output, nodes.Name, nodes.Const, nodes.Call, nodes.Keyword)
SENTENCE = re.compile(r"(\b[a-z]+,? ){4}\S+\.( |$)")
NAMES_A_KEY = re.compile(r"'[\w.]+'")  # as only advice to the author does
TO_THE_TERMINAL = re.compile(r"remind|progress|warn|doubt|Doubt|\w+Error")


@pytest.mark.parametrize("package", [*ANALYSES, "paper"])
def test_the_wording_has_values_but_no_conditions_loops_or_arithmetic(package):
    forms = wording.forms(f"wgfsa.{package}")
    assert forms
    for heading, text in forms.items():
        assert text and not re.search(r"\{\{ |\{%", wording.VALUE.sub("", text)), heading
        for value in wording.VALUE.findall(text):
            tree = jinja2.Environment().parse(f"{{{{ {value} }}}}")
            assert all(isinstance(node, ALLOWED) for node in tree.find_all(nodes.Node)), heading


def strings_for_the_paper(node):
    """Those in the code, other than docstrings and what is said only on the terminal."""
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    is_told = isinstance(node, ast.Call) and TO_THE_TERMINAL.search(ast.unparse(node.func))
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif not (is_docstring or is_told):
        for child in ast.iter_child_nodes(node):
            yield from strings_for_the_paper(child)


@pytest.mark.parametrize("package", ANALYSES)
def test_no_sentence_is_left_in_the_python_that_writes_a_paper(package):
    sentences = [
        f"{path.name}: {text}"
        for path in (LIBRARY / package / "writing").glob("*.py")
        for text in strings_for_the_paper(ast.parse(path.read_text(encoding="utf-8")))
        if SENTENCE.search(text) and not NAMES_A_KEY.search(text)
    ]
    assert sentences == []

"""No front end rewords text, so a keyword or an index in plain text would reach it as Python's."""

import ast
import re
from pathlib import Path

import pytest
from commands import EVERY_COMMAND

import polarspectrum

PACKAGE = Path(polarspectrum.__file__).parent


FLAGS = {flag for each in EVERY_COMMAND.values() for option in each.params for flag in option.opts}
KEYWORDS = {flag[2:].replace("-", "_") for flag in FLAGS if flag.startswith("--")}
KEYWORDS = (KEYWORDS | {"variable", "row"}) - {"code"}  # only Python can pass what is no Code
NAMED = re.compile(r"\b({0})=|^({0}) must ".format("|".join(KEYWORDS)))
FLAG = re.compile(r"(^|\s)--[a-z]")
COUNTED = re.compile(r"\b(index|indices|positions?) $")


def faults(source, quotes_files=False):
    """A reader quotes a file's numbers as they stand, and those are no `Index`."""
    nodes = list(ast.walk(ast.parse(source)))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    raised = {part for node in nodes if is_said(node) for part in ast.walk(node)}
    for node in nodes:
        if is_text(node) and node not in docstrings:
            if NAMED.search(node.value) or (node in raised and FLAG.search(node.value)):
                yield node.lineno, node.value
        elif isinstance(node, ast.JoinedStr) and not quotes_files:
            texts = filter(is_text, node.values[:-1])
            yield from ((node.lineno, each.value) for each in texts if COUNTED.search(each.value))


def is_text(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


def is_said(node):
    called = ast.unparse(node.func) if isinstance(node, ast.Call) else ""
    return isinstance(node, ast.Raise) or called in ("warn", "warnings.warn", "Message")


@pytest.mark.parametrize(
    "source",
    [
        "advice = 'pass one_based=True'",
        "raise ValueError(f'seed must be small, not {seed}')",
        "warn('it needs --w-end')",
        "doubt = f'index {i} is odd'",
    ],
)
def test_the_check_finds_each_kind(source):
    assert list(faults(source))


@pytest.mark.parametrize(
    "folder", sorted(path.parent.name for path in PACKAGE.glob("_*/__init__.py"))
)
def test_keywords_and_indices_are_fields(folder):
    found = [
        (path.name, *fault)
        for path in (PACKAGE / folder).rglob("*.py")
        for fault in faults(path.read_text("utf-8"), quotes_files=folder == "_files")
    ]
    assert not found, "\n".join(map(str, found))

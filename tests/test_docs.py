"""The examples of README.md, docs/ and the docstrings run, and print what they show.

Each page has one namespace and one temporary folder, and its blocks run in order:

- `pycon` is a doctest, and `python` is run.
- In `console`, each `$ polarspectrum` line runs in this process, so it can use no feature of a
  shell. Its standard output and error, together, must match the lines below it, if there are any.
  It must succeed, unless those lines hold "Error:".

`cli/test_matlab.py` runs the `matlab` blocks.

`...` matches anything, and the amount of white space does not matter. What a seeded design
finds depends on how the system rounds, so examples show only what holds for every such code.
"""

import doctest
import importlib
import pkgutil
import re
import runpy
import sys
import textwrap

import pytest
from commands import run
from reference import ROOT

import polarspectrum

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES = [
    "polarspectrum",
    *(found.name for found in pkgutil.walk_packages(polarspectrum.__path__, "polarspectrum.")),
]
OPTIONS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
BLOCK = re.compile(r"^( *)```(\w*)[^\n]*\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ polarspectrum ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")


def run_doctest(test):
    report = []
    runner = doctest.DocTestRunner(verbose=False, optionflags=OPTIONS)
    outcome = runner.run(test, out=report.append, clear_globs=False)
    assert not outcome.failed, "".join(report)


def run_command(arguments, shown, place):
    printed = run(arguments.replace("\\\n", " "), status=2 if "Error:" in shown else 0).output
    matches = not shown.strip() or doctest.OutputChecker().check_output(shown, printed, OPTIONS)
    assert matches, f"{place}\n$ polarspectrum {arguments}\nshown:\n{shown}printed:\n{printed}"


def run_page(text, name):
    namespace = {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        language, source = block[2], textwrap.dedent(block[3])
        line = text.count("\n", 0, block.start(3))
        if language == "python":
            exec(compile("\n" * line + source, name, "exec"), namespace)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(source, {}, name, name, line)
            test.globs = namespace  # The parser would take a copy.
            run_doctest(test)
        elif language == "console":
            for arguments, shown in COMMAND.findall(source):
                run_command(arguments, shown, f"{name}, in the block at line {line}")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_examples_of_a_page(page):
    run_page(page.read_text(encoding="utf-8"), str(page))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_of_a_page(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    for path, anchor in re.findall(r"\]\((?!\w+:)([^)#\s]*)#?([^)\s]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), f"{page.name} links to {path}"
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            anchors = [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
            assert anchor in anchors, f"{page.name} links to {path}#{anchor}"


def test_the_readme_lists_every_page():
    listed = re.findall(r"(?m)^\| \[[^]]+\]\((docs/[\w-]+\.md)\)", PAGES[0].read_text("utf-8"))
    assert sorted(listed) == sorted(f"docs/{page.name}" for page in PAGES[1:])


def test_the_reference_is_that_of_the_docstrings():
    page = runpy.run_path(str(ROOT / "docs" / "make_reference.py"))["page"]()
    assert (ROOT / "docs" / "reference.md").read_text("utf-8") == page + "\n", "run make reference"


def test_examples_of_the_private_docstrings():
    """Those of the public ones run with the page of calls."""
    on_the_page = (ROOT / "docs" / "reference.md").read_text("utf-8")
    public = {name: getattr(polarspectrum, name) for name in polarspectrum.__all__}
    examples = 0
    for module in map(importlib.import_module, MODULES):
        names = {**public, "ps": polarspectrum, **vars(module)}
        for test in doctest.DocTestFinder().find(module, globs=names):
            if any(each.source + each.want not in on_the_page for each in test.examples):
                run_doctest(test)
                examples += len(test.examples)
    assert examples > 0


@pytest.mark.parametrize(
    "text",
    [
        "```python\nx = 1\n```\n```pycon\n>>> x\n2\n```\n",
        "```console\n$ polarspectrum --version\nsomething else\n```\n",
        "```console\n$ polarspectrum spectrum \\\n  --length 0\n```\n",
    ],
)
def test_a_wrong_example_fails(text):
    with pytest.raises(AssertionError):
        run_page(text, "page")

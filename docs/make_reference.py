"""Prints docs/reference.md, from the signatures and docstrings of the installed package."""

import inspect
import re
import textwrap

import polarspectrum as ps

# The heading for the names of each folder, in the order of the page.
TOPICS = {
    "_codes": "Codes",
    "_counts": "Counts",
    "_run": "Errors of long runs",
    "_rates": "Error rates",
    "_design": "Design",
    "_files": "Files",
    "_plots": "Plots",
}
INTRODUCTION = """# Python calls

Every public name. `make reference` writes this page from the docstrings.
`polarspectrum.__version__` is the release, as text. The examples assume:

```python
from polarspectrum import *
```"""


def call_of(name, function):
    """The call without type annotations, whose text differs between versions of Python."""
    parameters = [
        each.replace(annotation=each.empty)
        for each in inspect.signature(function).parameters.values()
        if each.name != "self"
    ]
    return f"`{name}{inspect.Signature(parameters)}`"


def markdown(paragraph):
    if paragraph.startswith(">>>"):
        return f"```pycon\n{paragraph}\n```"
    title, _, body = paragraph.partition("\n")
    if not re.fullmatch(r"\w+:", title):
        return paragraph
    body = re.sub(r"\n +", " ", textwrap.dedent(body))
    return f"*{title}*\n\n" + re.sub(r"(?m)^([\w.]+(?:, \w+)*): ", r"- `\1`: ", body)


def entry(name, value, level):
    if not value.__doc__:
        raise ValueError(f"{name} has no docstring")
    yield f"{'#' * level} {name}"
    if inspect.isroutine(value) or value is ps.Code:  # users make no other class themselves
        yield call_of(name, value)
    yield from map(markdown, inspect.cleandoc(value.__doc__).split("\n\n"))
    for member, content in vars(value).items() if inspect.isclass(value) else ():
        is_code = isinstance(content, property) or inspect.isroutine(content)
        if is_code and not member.startswith("_"):
            yield from entry(f"{name}.{member}", getattr(value, member), level + 1)


def page():
    by_folder = {folder: [] for folder in TOPICS}
    for name in ps.__all__:
        value = getattr(ps, name)
        by_folder[value.__module__.split(".")[1]] += entry(name, value, 3)
    topics = ("\n\n".join([f"## {TOPICS[folder]}", *by_folder[folder]]) for folder in TOPICS)
    return "\n\n".join([INTRODUCTION, *topics])


if __name__ == "__main__":
    print(page())

"""The command line's words for the fields of a message."""

import click

from .._support.messages import Wording
from .groups import flag, running

# Keywords of the Python calls whose option has another name.
_OPTIONS = {
    "punctured": "puncture",
    "shortened": "shorten",
    "channel": "nr",
    "executor": "scheduler",
    "labels": "label",
}
_PARTS = {"variable": "NAME", "row": "ROW"}


class CommandWording(Wording):
    """A keyword that the running command has no option for stays in Python's words."""

    def __init__(self, context: click.Context) -> None:
        self._context = context

    @property
    def first_index(self) -> int:
        return int(bool(running(self._context).params.get("one_based")))

    def argument(self, keyword: str) -> str:
        return self.spelled(self._flag(keyword)) if self._option(keyword) else keyword

    def option(self, keyword: str, value: object) -> str:
        if keyword in _PARTS:
            return f"FILE:{_PARTS[keyword] if value in (None, 'NUMBER') else _typed(value)}"
        option = self._option(keyword)
        if option is None:
            return super().option(keyword, value)
        return self.argument(keyword) if value is None else self.given(option, keyword, value)

    def spelled(self, flag: str) -> str:
        return flag

    def given(self, option: click.Parameter, keyword: str, value: object) -> str:
        name = self.argument(keyword)
        if value is False and not getattr(option, "is_flag", False):
            return f"{name} false"
        if value is False:
            return option.secondary_opts[0] if option.secondary_opts else f"no {name}"
        return name if value is True else f"{name} {_typed(value)}"

    def _flag(self, keyword: str) -> str:
        if keyword == "construction" and running(self._context).params.get("reliability"):
            return flag("reliability")
        return flag(_OPTIONS.get(keyword, keyword))

    def _option(self, keyword: str) -> click.Parameter | None:
        options, wanted = running(self._context).command.params, self._flag(keyword)
        return next((each for each in options if wanted in each.opts + each.secondary_opts), None)


def _typed(value: object) -> str:
    """A word needs none of Python's quotes in a shell."""
    return str(value) if " " in str(value) else str(value).strip("'")

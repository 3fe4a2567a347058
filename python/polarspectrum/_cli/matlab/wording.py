"""MATLAB's words for the fields of a message."""

import click

from ..wording import CommandWording
from .options import matlab_name


class MatlabWording(CommandWording):
    def __init__(self, command: click.Command, one_based: bool = True) -> None:
        super().__init__(click.Context(command))
        self._one_based = one_based

    @property
    def first_index(self) -> int:
        return int(self._one_based)

    def spelled(self, flag: str) -> str:
        return f"'{matlab_name(flag)}'"

    def given(self, option: click.Parameter, keyword: str, value: object) -> str:
        return f"{self.argument(keyword)}, {int(value) if isinstance(value, bool) else value}"

    def without(self, keyword: str) -> str:
        if keyword == "one_based":  # which is on unless it is turned off
            return f"pass {self.option(keyword, False)}"
        return f"leave out {self.argument(keyword)}"

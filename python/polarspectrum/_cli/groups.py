"""Options that several commands share, listed under headings of their own in --help."""

import functools
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import click

Function = Callable[..., Any]
Decorator = Callable[[Function], Function]
Settings = dict[str, Any]  # of one option: click's, and perhaps its `heading` and all its `flags`


class _GroupedOption(click.Option):
    def __init__(self, *arguments: Any, heading: str, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.heading = heading


class _GroupedCommand(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta[__name__] = ctx
        return super().parse_args(ctx, args)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        groups: dict[str, list[tuple[str, str]]] = {"Options": []}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                groups.setdefault(getattr(parameter, "heading", "Options"), []).append(record)
        for heading, records in groups.items():
            with formatter.section(heading):
                formatter.write_dl(records)


def running(root: click.Context) -> click.Context:
    """The context of the command that runs under `root`, also after an error has left it."""
    context: click.Context = root.meta.get(__name__, root)
    return context


def command(*lines: str, **settings: Any) -> Callable[[Function], click.Command]:
    """Makes a function a command, with these examples in its help.

    The function returns its result, or else that result's JSON, for a `Caller` such as MATLAB.
    """
    return click.command(cls=_GroupedCommand, epilog=examples(*lines), **settings)


def option(type: Any, metavar: str | None, help: str, **settings: Any) -> Settings:
    return {"type": type, "metavar": metavar, "help": help, **settings}


def switch(help: str, **settings: Any) -> Settings:
    return {"is_flag": True, "default": None, "help": help, **settings}


def option_group(argument: str, collect: Function, **options: Settings) -> Decorator:
    """A decorator that adds `options`, and passes `collect(**those_given)` as one `argument`.

    If that is a context manager, the command runs inside it.
    """

    def decorate(function: Function) -> Function:
        @functools.wraps(function)
        def with_values(**values: Any) -> Any:
            given = {name: value for name in options if (value := values.pop(name)) is not None}
            group = collect(**given)
            with group if isinstance(group, AbstractContextManager) else nullcontext():
                return function(**values, **{argument: group})

        decorated: Function = with_values
        for name, settings in reversed(options.items()):
            settings = {"heading": "Options", **settings}
            flags = settings.pop("flags", [flag(name)])
            decorated = click.option(*flags, name, cls=_GroupedOption, **settings)(decorated)
        return decorated

    return decorate


def flag(keyword: str) -> str:
    return "--" + keyword.replace("_", "-")


def examples(*lines: str) -> str:
    """An epilog that click does not wrap."""
    return "\b\nExamples:\n" + "".join(f"  polarspectrum {line}\n" for line in lines)

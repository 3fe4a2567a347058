"""Options that several commands share, listed under headings of their own in --help."""

import functools
from collections.abc import Callable
from typing import Any

import click

Function = Callable[..., Any]
Decorator = Callable[[Function], Function]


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


def command(*lines: str, of: click.Group | None = None) -> Callable[[Function], click.Command]:
    """Makes a function a command, perhaps `of` a group, with these examples in its help."""
    return (of.command if of else click.command)(cls=_GroupedCommand, epilog=examples(*lines))


def option_group(argument: str, collect: Function, heading: str, **options: Any) -> Decorator:
    """A decorator that adds `options`, and passes `collect(**values)` as one `argument`.

    Each option is its keyword's flag, with click's settings and optionally further `flags`.
    """

    def decorate(function: Function) -> Function:
        @functools.wraps(function)
        def with_values(**values: Any) -> Any:
            collected = collect(**{name: values.pop(name) for name in options})
            return function(**values, **{argument: collected})

        decorated: Function = with_values
        for name, settings in reversed(options.items()):
            settings = {"heading": heading, **settings}
            flags = settings.pop("flags", [flag(name)])
            decorated = click.option(*flags, name, cls=_GroupedOption, **settings)(decorated)
        return decorated

    return decorate


def flag(keyword: str) -> str:
    return "--" + keyword.replace("_", "-")


def examples(*lines: str) -> str:
    """An epilog that click does not wrap."""
    return "\b\nExamples:\n" + "".join(f"  polarspectrum {line}\n" for line in lines)

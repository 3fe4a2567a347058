"""How a command makes its long calls, and keeps their work so far when they are stopped."""

import inspect
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar

from ..groups import Decorator, Function, Settings, option_group
from .keywords import keyword_options
from .scheduler import connect

T = TypeVar("T")


class Run(ExitStack):
    """The options that are keywords of the Python calls. The command runs in its `with` block.

    A call that is stopped with a `result` returns that, and the command writes it like any other.
    What stopped the call is raised at the end of the block, or by the next call.
    """

    def __init__(self, **given: Any) -> None:
        super().__init__()
        self.given = given
        self.stop: BaseException | None = None
        self.push(lambda failure, *_: None if failure else self.raise_stop())

    def __call__(self, call: Callable[..., T], *arguments: Any, **keywords: Any) -> T:
        """Adds those of the options that `call` takes."""
        self.raise_stop()
        if isinstance(address := self.given.get("executor"), str):
            self.given["executor"] = self.enter_context(connect(address))
        taken = self.given.keys() & inspect.signature(call).parameters.keys()
        try:
            result = call(*arguments, **{name: self.given[name] for name in taken} | keywords)
        except (KeyboardInterrupt, Exception) as stop:  # such as a checkpoint's full disk
            if vars(stop).get("result") is None:
                raise
            self.stop, result = stop, vars(stop)["result"]
        if self.stop is None and getattr(result, "interrupted", False):  # a design returns so
            self.stop = KeyboardInterrupt()
        return result

    def each(self, work: Callable[[Any], T], items: Iterable[Any]) -> list[T]:
        """The results of the first items, if Ctrl-C comes after there is one."""
        results: list[T] = []
        with self.until_stopped():
            results.extend(map(work, items))
        if not results:
            self.raise_stop()
        return results

    @contextmanager
    def until_stopped(self) -> Iterator[None]:
        """Ctrl-C ends this block, and the command goes on to write what it has."""
        try:
            yield
        except KeyboardInterrupt as stop:
            self.stop = stop

    def raise_stop(self) -> None:
        if self.stop:
            raise self.stop


def run_options(call: Function, *left_out: str, **own: Settings | str) -> Decorator:
    """Adds the `keyword_options` of `call`, as the argument `run`."""
    return option_group("run", Run, **keyword_options(call, *left_out, **own))

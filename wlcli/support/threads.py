"""Calls on other threads, without the start-up cost of concurrent.futures."""

import functools
import threading
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


class Call(Generic[Result]):
    """One thread runs the function, and another waits for what comes of it."""

    def __init__(self, function: Callable[[], Result]) -> None:
        self._function, self.done = function, threading.Event()
        self._error: BaseException | None = None

    def run(self) -> None:
        try:
            self._result = self._function()
        except BaseException as error:
            self._error = error
        self.done.set()

    def start(self) -> "Call[Result]":
        """Run it on a thread of its own."""
        threading.Thread(target=self.run, daemon=True).start()
        return self

    def result(self) -> Result:
        """Once it is done, return what the function returned, or raise what it raised."""
        if self._error:
            raise self._error
        return self._result


def in_parallel(function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """The function of each item, each on its own thread. Raises the earliest item's error."""
    others = [Call(functools.partial(function, item)).start() for item in items[1:]]
    first = function(items[0])
    for call in others:
        call.done.wait()
    return [first, *map(Call.result, others)]


def within(seconds: float, function: Callable[[], Result]) -> Result:
    """The function's result, or a TimeoutError. It is then left to run on, on its own thread."""
    if not (call := Call(function).start()).done.wait(seconds):
        raise TimeoutError(f"no answer in {seconds:g} s")
    return call.result()

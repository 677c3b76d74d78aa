"""What a run may use. None of it changes a result."""

from collections.abc import Callable
from typing import Protocol

# What is under way, in words, and how much of it is done if that is known.
Gauge = Callable[[], tuple[str, float | None]]


class Resources(Protocol):
    """The part of `refinement.settings.Settings` that the packages before it need."""

    @property
    def jobs(self) -> int | None: ...

    @property
    def max_memory(self) -> int | None: ...

    @property
    def held(self) -> int: ...

    @property
    def watch(self) -> Callable[[Gauge], None] | None: ...

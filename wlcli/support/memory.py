"""The one limit on memory, and the wording of a refusal."""

import contextlib
import functools
from collections.abc import Iterator

from wlcli.errors import MemoryLimitError
from wlcli.support.machine import available_memory
from wlcli.support.resources import Resources
from wlcli.support.wording import byte_size

# Less than this is taken without asking the system, since asking takes longer than the work.
TRIFLE = 16 << 20


class MemoryLimit:
    """What `max_memory` leaves beside the bytes that are held, or less if the system has less.

    The system is asked once, when more than a trifle is first wanted. Reading has no `resources`.
    """

    def __init__(self, resources: Resources | None = None) -> None:
        self._max_memory = resources.max_memory if resources else None
        self._held = resources.held if resources else 0

    @functools.cached_property
    def size(self) -> int:
        """The bytes that may be taken."""
        if self._max_memory is None:
            return available_memory()
        return min(available_memory(), max(0, self._max_memory - self._held))

    def allows(self, need: int) -> bool:
        """Whether so many bytes may be taken."""
        if self._max_memory is not None and self._held + need > self._max_memory:
            return False
        return need <= TRIFLE or need <= self.size

    def require(self, need: int, what: str, advice: str | None = None) -> None:
        """Refuse before allocating what would not fit."""
        if not self.allows(need):
            raise self.refusal(what, need, need, advice)

    def refusal(
        self, what: str, least: int | None, most: int | None = None, advice: str | None = None
    ) -> MemoryLimitError:
        """The error for work that has asked for `least` bytes, and may come to `most`, if known."""
        is_option = self._max_memory is not None and self.size >= self._max_memory - self._held
        held = self._held if is_option else 0  # the system has counted it already
        size = (self._max_memory or 0) if is_option else self.size
        asked = size if least is None else least + held
        need, room = byte_size(asked), byte_size(size)
        worst = byte_size(max(asked, (most or 0) + held))
        if least is None or most is None:
            need = f"more than {need} of memory" + f" ({worst} at worst)" * (worst != need)
        else:
            if room == need and asked > size:
                room = f"{byte_size(asked - size)} less"
            need = f"about {need}{f' to {worst}' * (worst != need)} of memory"
        need += f", counting {byte_size(held)} for the refinement" * bool(held)
        limit = f"--max-memory allows {room}" if is_option else f"{room} is available"
        return MemoryLimitError(f"{what} needs {need}, and {limit}", advice)


def require_memory(need: int, what: str, resources: Resources | None = None) -> None:
    """Refuse one allocation unless it fits in what there is now."""
    MemoryLimit(resources).require(need, what)


@contextlib.contextmanager
def blaming(option: str | None) -> Iterator[None]:
    """A refusal names this option, if any. It loses its advice, which may not hold beside that."""
    try:
        yield
    except MemoryLimitError as refusal:
        if option is None:
            raise
        raise MemoryLimitError(f"with {option}, {refusal.cause}") from None

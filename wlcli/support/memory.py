"""The limit on memory."""

from wlcli.support.machine import available_memory
from wlcli.support.resources import Resources


def memory_limit(resources: Resources) -> int:
    """The bytes that a run may take now."""
    available = available_memory()
    return available if resources.max_memory is None else min(available, resources.max_memory)

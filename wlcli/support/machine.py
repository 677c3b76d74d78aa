"""What this process may use: memory and cores, with control groups and ulimits counted."""

import math
import os
import resource
from collections.abc import Iterator

from wlcli.support.wording import byte_size

CGROUP_ROOT = "/sys/fs/cgroup"
PROC_ROOT = "/proc"
# A control group's cap, its use, and what begins the names in its memory.stat.
_MEMORY_CAPS = (
    ("memory.max", "memory.current", ""),
    ("memory.high", "memory.current", ""),  # past this the kernel slows a process to a crawl
    ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
)
# A limit, what counts against it in /proc/self/status, and its flag.
_ULIMITS = ((resource.RLIMIT_AS, "VmSize:", "-v"), (resource.RLIMIT_DATA, "VmData:", "-d"))
_M_ARENA_MAX = -8  # of <malloc.h>
_NO_CAP = 1 << 62  # version 1 has no word for it
_resident_cap: int | None = None


def usable_cores() -> int:
    """How many threads can run at once."""
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    for group in _control_groups("cpu"):
        quota = _words(f"{group}/cpu.max") or (
            _words(f"{group}/cpu.cfs_quota_us") + _words(f"{group}/cpu.cfs_period_us")
        )
        if len(quota) == 2 and quota[0].isdigit():
            cores = min(cores, -(-int(quota[0]) // int(quota[1])))
    return max(1, cores)


def available_memory() -> int:
    """How many more bytes can be allocated and used."""
    installed = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    rooms = [_field(_words(f"{PROC_ROOT}/meminfo"), "MemAvailable:", installed >> 10) << 10]
    for limit, used, _ in _ULIMITS:
        cap = resource.getrlimit(limit)[0]
        if cap != resource.RLIM_INFINITY:
            rooms.append(cap - _own(used))
    if _resident_cap is not None:
        rooms.append(_resident_cap - _own("VmRSS:"))
    for group in _control_groups("memory"):
        for cap_file, used_file, prefix in _MEMORY_CAPS:
            caps = _words(f"{group}/{cap_file}")
            if caps and caps[0].isdigit() and int(caps[0]) < _NO_CAP:
                usage = int(next(iter(_words(f"{group}/{used_file}")), 0))
                # Cached files count as used, but give way.
                kinds = _words(f"{group}/memory.stat")
                cached = sum(_field(kinds, f"{prefix}{age}_file") for age in ("active", "inactive"))
                rooms.append(int(caps[0]) - max(0, usage - cached))
    return max(0, min(rooms))


def heed_resident_cap(size: int | None) -> None:
    """Count a limit that the system does not know of, such as that of a Dask worker's nanny."""
    global _resident_cap
    _resident_cap = size


def exhaustion(error: MemoryError) -> str:
    """What to say when the system refuses memory that no estimate had foreseen."""
    shape, dtype = getattr(error, "shape", ()), getattr(error, "dtype", None)  # numpy's
    wanted = "more" if dtype is None else f"{byte_size(math.prod(shape) * dtype.itemsize)} more"
    for limit, used, flag in _ULIMITS:
        if (cap := resource.getrlimit(limit)[0]) != resource.RLIM_INFINITY:
            return (
                f"the memory ran out: wl held {byte_size(_own(used))} and asked for {wanted}, "
                f"and ulimit {flag} allows {byte_size(cap)}"
            )
    return (
        f"the memory ran out: wl held {byte_size(_own('VmRSS:'))} and asked for {wanted}, "
        f"and {byte_size(available_memory())} is available"
    )


def has_ulimit() -> bool:
    """Whether memory counts as used once it is reserved, even if it is never written."""
    return any(resource.getrlimit(limit)[0] != resource.RLIM_INFINITY for limit, *_ in _ULIMITS)


def share_one_heap() -> None:
    """Under a ulimit, keep glibc from reserving 64 MiB for each thread. Call it before any."""
    if has_ulimit():
        import ctypes

        if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
            mallopt(_M_ARENA_MAX, 1)


def _control_groups(controller: str) -> Iterator[str]:
    """The folders of this process's groups and of those above them, in either version."""
    for entry in filter(None, _text(f"{PROC_ROOT}/self/cgroup").split("\n")):
        controllers, _, path = entry.partition(":")[2].partition(":")
        if not controllers or controller in controllers.split(","):
            root = f"{CGROUP_ROOT}/{controller}" if controllers else CGROUP_ROOT
            steps = path.rstrip("/").split("/")
            for depth in range(len(steps)):
                yield root + "/".join(steps[: depth + 1])


def _own(measure: str) -> int:
    return _field(_words(f"{PROC_ROOT}/self/status"), measure) << 10


def _text(path: str) -> str:
    try:
        with open(path, "rb", buffering=0) as file:
            return os.fsdecode(file.read())
    except OSError:
        return ""


def _words(path: str) -> list[str]:
    return _text(path).split()


def _field(words: list[str], name: str, default: int = 0) -> int:
    return int(words[words.index(name) + 1]) if name in words else default

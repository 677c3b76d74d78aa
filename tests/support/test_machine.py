import re
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

import wlcli
from wlcli.support import machine
from wlcli.support.memory import require_memory

MIB = 1 << 20


@pytest.fixture
def system(tmp_path, monkeypatch):
    """Makes up /proc and /sys/fs/cgroup."""
    monkeypatch.setattr(machine, "PROC_ROOT", str(tmp_path / "proc"))
    monkeypatch.setattr(machine, "CGROUP_ROOT", str(tmp_path / "groups"))

    def make(files):
        for name, text in ({"proc/meminfo": "MemAvailable: 1048576 kB"} | files).items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(str(text))

    return make


def test_a_parent_control_group_counts(system):
    system(
        {
            "proc/self/cgroup": "0::/a/b",
            "groups/a/b/memory.max": "max",
            "groups/a/b/memory.current": MIB,
            "groups/a/memory.max": 100 * MIB,
            "groups/a/memory.current": 70 * MIB,
            "groups/a/memory.stat": f"anon 5\ninactive_file {20 * MIB}",
            "groups/a/cpu.max": "50000 100000",
        }
    )
    assert (machine.available_memory(), machine.usable_cores()) == (50 * MIB, 1)
    with pytest.raises(wlcli.MemoryLimitError, match=r"50\.0 MiB is available: k=2 is sure to fit"):
        wlcli.refine(nx.path_graph(200), 3)


def test_version_1_control_groups(system):
    system(
        {
            "proc/self/cgroup": "4:memory:/job\n3:cpu,cpuacct:/",
            "groups/memory/job/memory.limit_in_bytes": 64 * MIB,
            "groups/memory/job/memory.usage_in_bytes": 4 * MIB,
            "groups/cpu/cpu.cfs_quota_us": 100000,
            "groups/cpu/cpu.cfs_period_us": 100000,
        }
    )
    assert (machine.available_memory(), machine.usable_cores()) == (60 * MIB, 1)


def test_without_control_groups(system):
    system({})
    assert machine.available_memory() == 1024 * MIB


def test_refusals_give_the_estimate_and_the_largest_k():
    graph = nx.path_graph(50)
    with pytest.raises(
        wlcli.MemoryLimitError, match=r"k=4 needs about \d+\.\d MiB .*: k=3 is sure"
    ):
        wlcli.refine(graph, 4, max_memory=50 * MIB)
    with pytest.raises(wlcli.MemoryLimitError, match="not even k=1 is sure to fit"):
        wlcli.refine(graph, max_memory=10)
    with pytest.raises(wlcli.MemoryLimitError, match=r"about 10\^\d+ bytes .* 10\^54 tuples pass"):
        wlcli.refine(graph, 32)


@pytest.mark.parametrize("cap", ["memory.max", "memory.high"])
@pytest.mark.parametrize("name", ["job", "a job", "a:b\tc"])
def test_each_cap_of_a_group_of_any_name(system, cap, name):
    caps = {f"groups/{name}/memory.{kind}": 900 * MIB for kind in ("max", "high")}
    system(
        caps
        | {
            "proc/self/cgroup": f"0::/{name}\n",
            f"groups/{name}/{cap}": 64 * MIB,
            f"groups/{name}/memory.current": 4 * MIB,
            f"groups/{name}/cpu.max": "50000 100000",
        }
    )
    assert (machine.available_memory(), machine.usable_cores()) == (60 * MIB, 1)


def test_no_memory_is_not_the_same_as_no_word_of_it(system):
    system({"proc/meminfo": "MemAvailable: 0 kB"})
    assert machine.available_memory() == 0
    system({"proc/meminfo": "MemTotal: 1 kB"})
    assert machine.available_memory() > 100 * MIB


def test_a_cap_that_the_system_does_not_know_of(system):
    system({"proc/self/status": "VmRSS: 10240 kB"})
    machine.heed_resident_cap(100 * MIB)
    try:
        assert machine.available_memory() == 90 * MIB
    finally:
        machine.heed_resident_cap(None)


def test_a_need_and_a_limit_are_never_written_alike(system):
    system({"proc/meminfo": f"MemAvailable: {5630 * 1024} kB"})
    with pytest.raises(wlcli.MemoryLimitError, match=r"5\.5 GiB of memory, and 2\.0 MiB less is"):
        require_memory(5632 * MIB, "this")


def test_memory_that_runs_out_is_given_in_numbers(system):
    system({"proc/self/status": "VmRSS: 51200 kB"})
    with pytest.raises(MemoryError) as caught:
        np.empty(1 << 47, np.uint64)
    assert re.search(r"held .* and asked for 1\.0 PiB more, and ", machine.exhaustion(caught.value))
    assert "asked for more, and " in machine.exhaustion(MemoryError())


@pytest.mark.unsanitized
@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_a_thread_reserves_no_heap_of_its_own_under_a_ulimit():
    script = """
import resource, threading
from wlcli.support import machine
resource.setrlimit(resource.RLIMIT_AS, (machine._own("VmSize:") + (400 << 20),) * 2)
machine.share_one_heap()
before = machine.available_memory()
threading.stack_size(1 << 20)
thread = threading.Thread(target=bytearray, args=(10_000,))
thread.start(), thread.join()
print(before - machine.available_memory())
"""
    assert int(subprocess.check_output([sys.executable, "-c", script])) < 16 * MIB

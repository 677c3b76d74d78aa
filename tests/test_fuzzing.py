"""A few of the fuzzer's trials, so that it cannot rot between runs of `make fuzz`."""

from tests.fuzz import trial


def test_damaged_files_give_a_graph_or_a_clean_error():
    gave_a_graph = [trial.run(seed) for seed in range(500)]
    assert any(gave_a_graph) and not all(gave_a_graph)

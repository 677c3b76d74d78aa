"""Packages that are installed only on request."""

import sys

import pytest


@pytest.mark.parametrize(
    ("arguments", "package", "extra"),
    [
        ("colors - --plot x.svg", "matplotlib", "plot"),
        ("hash --scheduler 127.0.0.1:1", "distributed", "cluster"),
    ],
)
def test_a_missing_extra_is_named(wl, monkeypatch, arguments, package, extra):
    monkeypatch.setitem(sys.modules, package, None)
    result = wl(*arguments.split(), stdin="A_\nA_")
    assert result.status == 2 and f'pip install ".[{extra}]"' in result.err

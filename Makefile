PYTHON ?= python3
VENV ?= .venv
DATA ?= ../shared/data
BIN := $(VENV)/bin
# cython-lint runs pycodestyle by name.
export PATH := $(abspath $(BIN)):$(PATH)
KERNELS := $(shell find wlcli -name '*.pyx' -o -name '*.pxd' -o -name '*.h')

.PHONY: demo test lint conformance packaging fuzz bench clean

demo: $(VENV)/built
	$(BIN)/wl distinguish examples/g.txt examples/h.txt --k 2

test: $(VENV)/tools
	$(BIN)/pytest

lint: $(VENV)/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/cython-lint $(filter %.pyx %.pxd,$(KERNELS))
	$(BIN)/mypy

conformance: $(VENV)/tools
	WL_DATA="$(DATA)" $(BIN)/pytest tests/conformance/test_*.py $(if $(SLOW),,-m "not slow")

packaging: $(VENV)/tools
	PYTHON="$(abspath $(BIN))/python" tests/packaging.sh

fuzz: $(VENV)/tools
	$(BIN)/python -m tests.fuzz $(ARGS)

bench: $(VENV)/tools
	WL_DATA="$(DATA)" $(BIN)/python -m tests.benchmarks $(ARGS)

clean:
	rm -rf build dist *.egg-info $(VENV)/built
	find wlcli \( -name '*.so' -o -name '*.c' \) -delete

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/built: pyproject.toml $(KERNELS) | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

# Read from pyproject.toml, since installing ".[dev]" would compile the kernels again.
$(VENV)/tools: $(VENV)/built
	$(BIN)/python -c 'import tomllib; \
	extras = tomllib.load(open("pyproject.toml", "rb"))["project"]["optional-dependencies"]; \
	print(*(name for names in extras.values() for name in names), sep="\n")' > $@.txt
	$(BIN)/pip install --quiet --requirement $@.txt
	touch $@

PYTHON ?= python3
VENV ?= .venv
DATA ?= ../shared/data
BIN := $(VENV)/bin
# cython-lint runs pycodestyle by name.
export PATH := $(abspath $(BIN)):$(PATH)
KERNELS := $(shell find wlcli -name '*.pyx' -o -name '*.pxd' -o -name '*.h')
COMPILING := wlcli/support/building/wlcli_compiling.py
BUILT := $(VENV)/compiled $(VENV)/installed
PIP := $(BIN)/pip install --quiet
PARALLEL ?= --numprocesses auto --maxprocesses 8 --dist worksteal
LAST_RELEASE := ce73fc2

# Two runs of pip must not meet in one environment.
.NOTPARALLEL:
.PHONY: demo test sanitized mutations lint oldest conformance kernels wheel packaging fuzz compare bench clean

demo: $(BUILT)
	$(BIN)/wl distinguish examples/g.txt examples/h.txt --k 2
	@echo
	$(BIN)/wl dimension examples/g.txt examples/h.txt || [ $$? = 1 ]

test: $(BUILT) $(VENV)/tools
	$(BIN)/pytest $(PARALLEL) $(ARGS)

sanitized: $(BUILT) $(VENV)/tools
	$(BIN)/python -m tests.sanitized $(PARALLEL) $(ARGS)

mutations: $(BUILT) $(VENV)/tools
	$(BIN)/python -m tests.search.form.mutations $(ARGS)

lint: $(BUILT) $(VENV)/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@echo cython-lint; $(BIN)/cython-lint $(filter %.pyx %.pxd,$(KERNELS))
	$(BIN)/mypy

conformance: $(BUILT) $(VENV)/tools
	WL_DATA="$(DATA)" $(BIN)/pytest $(PARALLEL) tests/conformance/test_*.py $(if $(SLOW),,-m "not slow")

kernels:
	mkdir -p build
	$(CC) -O3 -Wall -Iwlcli tests/check_kernels.c -o build/check_kernels
	$(RUN) build/check_kernels

oldest:
	PYTHON="$(PYTHON)" tests/oldest.sh $(ARGS)

# With no arguments, build makes the sdist and then the wheel from that. Python's own LDSHARED
# may name folders of this machine, which the wheel would then search.
wheel: $(VENV)/tools
	rm -rf build/wheel
	LDSHARED="$(CC) -shared" $(BIN)/python -m build --no-isolation --outdir build/wheel
	$(BIN)/auditwheel repair --strip --wheel-dir dist build/wheel/*.whl

packaging: $(VENV)/tools
	VENV="$(abspath $(VENV))" tests/packaging.sh

fuzz: $(BUILT) $(VENV)/tools
	$(BIN)/python -m tests.fuzz $(ARGS)

compare: $(BUILT) $(VENV)/tools
	$(BIN)/python -m tests.compare --against $(or $(AGAINST),$(LAST_RELEASE)) $(ARGS)

bench: $(BUILT) $(VENV)/tools $(VENV)/peers
	WL_DATA="$(DATA)" $(BIN)/python -m tests.benchmarks $(if $(AGAINST),--against $(AGAINST)) $(ARGS)

clean:
	rm -rf build dist *.egg-info $(BUILT)
	find wlcli \( -name '*.so' -o -name '*.c' \) -delete

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# The extras are listed, so that they can be installed while the modules compile.
$(VENV)/builder $(VENV)/tools $(VENV)/peers: $(VENV)/%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m tests.requirements $* > $@.txt
	$(PIP) --requirement $@.txt
	touch $@

$(VENV)/compiled: $(VENV)/builder $(KERNELS) $(COMPILING)
	$(BIN)/python $(COMPILING)
	touch $@

$(VENV)/installed: pyproject.toml | $(VENV)/compiled
	$(PIP) --no-build-isolation --editable .
	touch $@

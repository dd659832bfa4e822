PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

BUILT_IN := build/suite
SUITE ?= $(BUILT_IN)
OUT ?= build/bench/$(notdir $(abspath $(SUITE)))
OPTIONS ?=
JOBS = $(patsubst -j%,--jobs %,$(filter-out -j,$(filter -j%,$(MAKEFLAGS))))
# This quotes a path for the shell. Quotes stop the shell from expanding ~/, so that is done here.
path = '$(subst ','\'',$(if $(filter ~/%,$(firstword $(1))),$(subst ~/,$(HOME)/,$(1)),$(1)))'
QUICK := 3_17 4gt10 4mod5 gf2_3mult graycode6 hwb5 nth_prime7_inc rd53

# Between them, these tests use every dependency.
LOWEST := build/lowest
LOWEST_TESTS := tests/analysis tests/bench/test_folder.py tests/cli tests/embedding tests/test_api.py \
	tests/formats/test_qiskit.py tests/passes/test_graph.py tests/runtime tests/pipeline/test_wide.py \
	tests/bench/test_run.py::test_a_cluster_needs_no_shared_disk

.DEFAULT_GOAL := help
.PHONY: help demo test slow compiled lowest kernels lint bench diff regress baseline quick results

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / {printf "%-9s %s\n", $$1, $$2}' Makefile

demo: $(VENV)/.installed ## Install, and synthesize the full adder into adder.real
	$(BIN)/revtool synth benchmarks/adder.pla -o adder.real
	@cat adder.real

test: compiled ## Install, and run the quick tests
	$(PYTEST) -m 'not (slow or install)'

slow: compiled ## Run the other tests
	$(PYTEST) -m 'slow or install'

# This is done once, for the many processes that the tests start.
compiled: $(VENV)/.installed-dev
	@$(BIN)/python -m compileall -q revtool

lowest: $(LOWEST)/.installed ## Run the quick tests on the lowest versions that revtool allows
	NUMBA_CACHE_DIR=$(abspath $(LOWEST))/kernels $(LOWEST)/bin/pytest --quiet --numprocesses 2 $(LOWEST_TESTS)

kernels: $(VENV)/.installed ## Check that plain numba and the quick loader give the same circuits
	@mkdir -p build
	REVTOOL_KERNELS= $(BIN)/python .ci/circuits.py > build/quick-loader.txt
	REVTOOL_KERNELS=numba $(BIN)/python .ci/circuits.py > build/plain-numba.txt
	diff build/quick-loader.txt build/plain-numba.txt

lint: $(VENV)/.installed-dev ## Check style and types
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(if $(filter $(BUILT_IN),$(SUITE)),$(BUILT_IN)/.written,$(VENV)/.installed) ## Synthesize a suite [SUITE=folder OUT=folder OPTIONS='--library mct']
	@$(MAKE) --no-print-directory results

diff: $(VENV)/.installed $(filter bench,$(MAKECMDGOALS)) ## Compare that run with the published records [BASELINE=results.csv]
	@$(BIN)/revtool diff $(call path,$(OUT)/results.csv) $(BASELINE)

regress: quick ## Fail if a quick subset needs more gates than benchmarks/baseline.csv
	@$(BIN)/revtool diff build/quick benchmarks/baseline.csv --fail-on-regression

baseline: quick ## Accept the quick subset's present gate counts
	cut -d, -f1-3,5,6,8,10-13 build/quick/results.csv > benchmarks/baseline.csv

quick: $(BUILT_IN)/.written
	@rm -rf build/quick
	@$(BIN)/revtool bench $(QUICK:%=$(BUILT_IN)/%.*) --published-lines --library mct --out build/quick

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.installed-dev: $(VENV)/.installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@

$(LOWEST)/.installed: pyproject.toml .ci/lowest.py
	$(PYTHON) -m venv --clear $(LOWEST)
	$(LOWEST)/bin/python .ci/lowest.py > $(LOWEST)/pins.txt
	$(LOWEST)/bin/pip install --quiet --disable-pip-version-check --constraint $(LOWEST)/pins.txt \
		--editable '.[dask,qiskit]' hypothesis pytest pytest-xdist qiskit-qasm3-import
	@touch $@

$(BUILT_IN)/.written: benchmarks/functions.py $(VENV)/.installed
	$(BIN)/python -m benchmarks.functions $(BUILT_IN)
	@touch $@

# revtool lists the suite, so the names in it never reach make or the shell.
results:
	@$(BIN)/revtool bench --for-make --out $(call path,$(OUT)) $(JOBS) $(OPTIONS) -- $(call path,$(SUITE))

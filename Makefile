PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

BUILT_IN := build/suite
SUITE ?= $(BUILT_IN)
OUT ?= build/bench/$(notdir $(abspath $(SUITE)))
OPTIONS ?=
QUICK := 3_17 4gt10 4mod5 gf2_3mult graycode6 hwb5 nth_prime7_inc rd53

# Between them, these tests use every dependency.
LOWEST := build/lowest
LOWEST_TESTS := tests/analysis tests/bench/test_folder.py tests/cli tests/embedding tests/test_api.py \
	tests/formats/test_qiskit.py tests/passes/test_graph.py tests/runtime tests/pipeline/test_wide.py \
	tests/bench/test_run.py::test_a_cluster_needs_no_shared_disk

.DEFAULT_GOAL := help
.PHONY: help demo test lowest kernels lint bench diff regress baseline quick results always

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / {printf "%-9s %s\n", $$1, $$2}' Makefile

demo: $(VENV)/.installed ## Install, and synthesize the full adder into adder.real
	$(BIN)/revtool synth benchmarks/adder.pla -o adder.real
	@cat adder.real

test: $(VENV)/.installed-dev ## Install, and run the tests
	@$(BIN)/python -m compileall -q revtool  # once, for the many processes that the tests start
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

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

# A second make lists the suite, since the built-in one may not exist until this one has run.
bench: $(if $(filter $(BUILT_IN),$(SUITE)),$(BUILT_IN)/.written,$(VENV)/.installed) ## Synthesize a suite [SUITE=folder OUT=folder OPTIONS='--library mct']
	@$(MAKE) --no-print-directory results

diff: $(VENV)/.installed $(filter bench,$(MAKECMDGOALS)) ## Compare that run with the published records [BASELINE=results.csv]
	@$(BIN)/revtool diff $(OUT)/results.csv $(BASELINE)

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

# One circuit, and one row of results, for each function.

KINDS := pla spec txt aig aag blif cnf expr v sv PLA SPEC TXT
NAMES := $(basename $(notdir $(sort $(wildcard $(KINDS:%=$(SUITE)/*.%)))))
SOURCE := $(wildcard revtool/*.py revtool/*/*.py revtool/*/*/*.py grammars/*.lark)
WRITTEN := $(if $(findstring clifford+t,$(OPTIONS))$(findstring --qasm,$(OPTIONS)),qasm,real)
quoted = '$(subst ','\'',$(1))'

results: $(NAMES:%=$(OUT)/%.$(WRITTEN))
	$(if $(NAMES),,$(error $(SUITE) holds no .pla, .spec, .txt or netlist file))
	@awk 'NR == 1 || FNR > 1' $(foreach name,$(NAMES),$(call quoted,$(OUT)/rows/$(name).csv)) > $(OUT)/results.tmp
	@mv $(OUT)/results.tmp $(OUT)/results.csv
	@set -- $(OUT)/rows/*.failed; for mark; do test ! -e "$$mark" || failed=1; rm -f "$$mark"; done; \
		test -z "$$failed" || { echo "some cases failed; make diff shows them" >&2; exit 1; }

# The file changes only when the options do, and then every circuit is out of date.
$(OUT)/options: always
	$(if $(filter $(words $(NAMES)),$(words $(sort $(NAMES)))),,$(error two files in $(SUITE) share a name; use revtool bench))
	$(if $(filter --published-lines,$(OPTIONS)),$(error make writes one circuit for each function; use revtool bench))
	@mkdir -p $(OUT)/rows
	@echo $(call quoted,$(abspath $(SUITE)) $(OPTIONS)) | cmp -s - $@ || echo $(call quoted,$(abspath $(SUITE)) $(OPTIONS)) > $@

# A failed case leaves a mark instead of stopping make, and is tried again next time.
define circuit_rule
$$(OUT)/%.$$(WRITTEN): $$(SUITE)/%.$(1) $$(OUT)/options $$(SOURCE)
	@row=$$(call quoted,$$(OUT)/rows/$$*); rm -f "$$$$row.csv" "$$$$row.failed"; \
		$$(BIN)/revtool bench $$(call quoted,$$<) --out $$(OUT) --results "$$$$row.csv" $$(OPTIONS) \
		|| { test $$$$? = 1 && touch "$$$$row.failed"; }
endef
$(foreach kind,$(KINDS),$(eval $(call circuit_rule,$(kind))))

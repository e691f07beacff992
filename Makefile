# Each target makes the environment that it needs, in .venv.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
LEAN_VERSION = 4.33.0
LEAN ?= $(VENV)-lean-$(LEAN_VERSION)

.PHONY: mutants demo test test-oldest lint docs lean

demo: $(VENV)/.base
	$(BIN)/relco construct crosspolytope 5
	$(BIN)/relco construct crosspolytope 5 --json | $(BIN)/relco check crosspolytope:5 -

test: $(VENV)/.test
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4

# The same tests, with every dependency at the minimum version that pyproject.toml declares.
test-oldest:
	$(PYTHON) -m venv --clear $(VENV)-oldest
	$(PYTHON) .ci/oldest.py > $(VENV)-oldest/constraints.txt
	PIP_CONSTRAINT=$(VENV)-oldest/constraints.txt $(MAKE) test VENV=$(VENV)-oldest

mutants: $(VENV)/.test
	$(BIN)/python -m tests.proofs.mutants

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/.docs
	$(BIN)/mkdocs build --strict

# Checks the proofs in tests/lean, and compares their rows with relco's.
lean: export PATH := $(abspath $(LEAN))/bin:$(PATH)
lean: $(VENV)/.test | $(LEAN)/bin/lake
	cd tests/lean && lake build
	$(BIN)/python -m pytest -q tests/lean/compare.py

$(LEAN)/bin/lake:
	@command -v micromamba > /dev/null || { echo "make lean needs micromamba, or LEAN=DIR with bin/lake"; exit 2; }
	micromamba create --yes --quiet --prefix $(abspath $(LEAN)) --override-channels --channel conda-forge lean4=$(LEAN_VERSION)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.test $(VENV)/.lint $(VENV)/.docs: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@

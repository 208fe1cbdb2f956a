PYTHON ?= python3
BIN := .venv/bin
INSTALL_FLAGS ?=

.PHONY: run setup test test-all lint check-install pin

run: .venv/runtime
	$(BIN)/python -m core $(ARGS)

setup: .venv/tools

# tests/conftest.py starts the slowest files first.
PYTEST := $(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder

test: setup
	$(PYTEST) -m "not exhaustive" $(ARGS)

test-all: setup
	$(PYTEST) $(ARGS)

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy

check-install: setup
	$(BIN)/python -m scripts.check_install

# Resolve pyproject.toml afresh, record the result, and check that other platforms have wheels for it.
pin: setup
	$(BIN)/python -m scripts.pins write
	$(BIN)/python -m scripts.pins check

.venv/runtime: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install -q --disable-pip-version-check $(INSTALL_FLAGS) -r requirements.txt -e .
	touch $@

.venv/tools: .venv/runtime requirements-dev.txt
	$(BIN)/pip install -q --disable-pip-version-check $(INSTALL_FLAGS) -r requirements.txt -r requirements-dev.txt
	touch $@

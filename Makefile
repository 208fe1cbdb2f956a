PYTHON ?= python3
BIN := .venv/bin

.PHONY: run setup test lint check-install pin

run: .venv/runtime
	$(BIN)/python -m core $(ARGS)

setup: .venv/tools

test: setup
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadfile $(ARGS)

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

check-install: setup
	$(BIN)/python -m scripts.check_install

# Resolve pyproject.toml afresh and record the result.
pin:
	rm -rf build/pin && $(PYTHON) -m venv build/pin
	build/pin/bin/pip install -q .
	build/pin/bin/pip freeze --exclude longrunlab > requirements.txt
	build/pin/bin/pip install -q -c requirements.txt '.[dev,dask]'
	build/pin/bin/pip freeze --exclude longrunlab | grep -vxFf requirements.txt > requirements-dev.txt

.venv/runtime: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install -q --disable-pip-version-check -r requirements.txt -e .
	touch $@

.venv/tools: .venv/runtime requirements-dev.txt
	$(BIN)/pip install -q --disable-pip-version-check -r requirements.txt -r requirements-dev.txt
	touch $@

# Each target sets up what it needs in .venv; only Python 3.11 or newer and make are assumed.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt

.PHONY: demo test lint soundness boundscheck

demo: .venv/product
	$(BIN)/schedgap solve examples/orders.xlsx -o plan.html

test: .venv/tools
	$(BIN)/schedgap warmup
	$(BIN)/pytest --numprocesses 2 --dist loadfile

lint: .venv/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	.ci/typecheck

soundness: .venv/tools
	$(BIN)/python -m tests.soundness --tiny 2000 --mid 200

boundscheck: export NUMBA_BOUNDSCHECK = 1
boundscheck: .venv/tools
	$(BIN)/schedgap warmup
	$(BIN)/pytest --numprocesses 2 --dist loadfile tests/test_soundness.py tests/published \
		tests/dyo tests/gap tests/unrelated tests/single_setup tests/parallel_setup tests/no_idle

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/product: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable .
	touch $@

.venv/tools: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable ".[cluster,lint,test]"
	touch $@ .venv/product

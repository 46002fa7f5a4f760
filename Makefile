PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
READY := .venv/installed

ifneq ($(wildcard ../shared/data),)
export GAUSSCOV_DATA_MIRROR ?= $(abspath ../shared/data)
endif

.PHONY: quick paper verify study test lint bench reference lock

quick paper: $(READY)
	$(BIN)/snakemake --cores $(CORES) --quiet rules --config profile=$@

verify: quick
	$(BIN)/gausscov verify results/quick

study: $(READY)
	$(BIN)/gausscov compare config/studies/neutral.yaml --out results/neutral

test: $(READY)
	$(BIN)/pytest -q -n 2

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: $(READY)
	$(BIN)/python -m benchmarks results/benchmarks

reference: paper study
	$(BIN)/python scripts/copy_reference.py results/paper results/neutral results/reference

# Needs uv. The lock holds versions and hashes for every platform and Python from 3.11.
lock:
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--generate-hashes --no-header --no-annotate --quiet -o requirements.lock

$(READY): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps --require-hashes -r requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

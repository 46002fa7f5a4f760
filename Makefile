# glmnet has wheels for these. `make PYTHON=python3.14` works too, without the lasso.
SUPPORTED := import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14))
PYTHON ?= $(shell for python in python3 python3.13 python3.12 python3.11; do \
	$$python -c '$(SUPPORTED)' 2> /dev/null && echo $$python && break; done)
CORES ?= all
PROFILE ?= quick
STUDY ?= neutral
STUDIES := neutral hastie baselines
ON_CORES := $(if $(filter-out all,$(CORES)),--cores $(CORES))
BIN := .venv/bin
READY := .venv/installed

# It is for the user's other workflows.
unexport SNAKEMAKE_PROFILE

ifneq ($(wildcard ../shared/data),)
export GAUSSCOV_DATA_MIRROR ?= $(abspath ../shared/data)
endif

.PHONY: quick paper verify witness study test test-releases test-oldest lint docs bench reference lock

quick paper: $(READY)
	@$(BIN)/gausscov replicate --profile $@ $(ON_CORES)

verify: quick
	$(BIN)/gausscov verify results/quick

witness: $(READY)
	@$(BIN)/gausscov replicate --profile $(PROFILE) --witness $(ON_CORES)

study: $(READY)
	$(BIN)/gausscov compare config/studies/$(STUDY).yaml --out results/$(STUDY) $(ON_CORES)

test: $(READY)
	$(BIN)/pytest -q -n 2 --dist worksteal

test-releases: $(READY)
	$(BIN)/python tests/released/run_their_tests.py

# Every library at its lower bound. anndata fits only here, since it holds pandas below 3.
test-oldest:
	$(PYTHON) -m venv --clear .venv-oldest
	$(PYTHON) tools/oldest_versions.py > .venv-oldest/pins.txt
	.venv-oldest/bin/python -m pip install --quiet --requirement .venv-oldest/pins.txt \
		--editable ".[cluster,dask,h5ad,test]" anndata
	.venv-oldest/bin/pytest -q -n 2 --dist worksteal

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/snakefmt --check Snakefile rules
	$(BIN)/snakemake --lint
	$(BIN)/python tools/write_errata.py --check

# The tutorials' commands need the environment on the PATH.
docs: $(READY)
	rm -rf docs/reference/generated
	$(BIN)/python tools/write_reference_pages.py
	PATH="$(abspath $(BIN)):$$PATH" GAUSSCOV_OFFLINE=1 $(BIN)/sphinx-build --quiet \
		--fail-on-warning --doctree-dir build/doctrees docs build/site
	@echo "The manual is in build/site/index.html"

bench: $(READY)
	$(BIN)/python -m benchmarks results/benchmarks
	$(BIN)/python -m benchmarks.calibration results/benchmarks
	$(BIN)/python -m benchmarks.dependence results/benchmarks
	$(BIN)/python -m benchmarks.real_tables results/benchmarks
	$(BIN)/python -m benchmarks.genome results/benchmarks

# The studies come first, since the replication's conclusions read the neutral one. The report is
# written once more at the end, so that it takes nothing from the reference that it replaces.
reference: $(READY)
	@command -v pdflatex > /dev/null || { echo "The article needs pdflatex." >&2; exit 1; }
	@Rscript -e 'library(susieR); library(knockoff)' 2> /dev/null || { echo "The baselines study and the witnesses need R with susieR and knockoff." >&2; exit 1; }
	for study in $(STUDIES); do $(MAKE) study STUDY=$$study || exit 1; done
	$(BIN)/python tools/copy_reference.py $(STUDIES:%=results/%) results/reference
	$(MAKE) witness PROFILE=paper
	$(BIN)/python tools/copy_reference.py results/paper results/reference
	$(BIN)/python tools/update_reference.py
	$(BIN)/python tools/typeset_article.py results/reference
	$(BIN)/python tools/write_errata.py
	$(BIN)/python tools/draw_claims.py
	$(BIN)/python tools/summarise_hastie.py

# Needs uv. The lock holds versions and hashes for every platform and Python from 3.11.
lock:
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--generate-hashes --no-header --no-annotate --quiet -o requirements.lock

$(READY): requirements.lock pyproject.toml
	@test -n "$(PYTHON)" || { echo "Python 3.11, 3.12 or 3.13 is needed, and none is on the PATH. Install one, or name it: make PYTHON=/path/to/python. A newer one runs all but the lasso." >&2; exit 1; }
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps --require-hashes -r requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

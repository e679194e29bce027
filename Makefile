PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# Each target installs what it needs and no more: $(HAS)lint stands for the extra of that name.
HAS := $(VENV)/.has-
PIP := $(BIN)/python -m pip install --disable-pip-version-check
# The tests of reading and of the methods, less those that need JAX or a kernel.
QUICK := tests/inputs tests/space tests/stock tests/paper tests/runs/test_folder.py \
	$(filter-out tests/stock_assessment/%,$(wildcard tests/*/method tests/*/reading))
# The environments of other versions, the Python for the newest, and the tests to run in them.
OTHERS ?= $(VENV)/others
NEWEST ?= $(shell $(BIN)/uv python list --only-installed | awk '/^cpython/ {print $$1; exit}')
TESTS ?= -n auto

.PHONY: reports test test-long snapshots test-quick test-windows test-versions test-wheels \
	test-lowest test-newest test-pages lint benchmarks schema lab clean

reports: $(HAS)core
	@echo "Writing every example into reports/. Each is named as it is finished."
	$(BIN)/wgfsa run parameters --jobs 2

test: $(HAS)test $(HAS)cluster $(HAS)lab
	$(BIN)/python -m pytest -n auto -m "not long"

test-long: $(HAS)test $(HAS)cluster $(HAS)lab
	$(BIN)/python -m pytest -n auto -m long

snapshots: $(HAS)test
	WGFSA_RENEW_SNAPSHOTS=1 $(BIN)/python -m pytest -n auto tests/test_printed.py tests/*/test_wording.py

test-quick: $(HAS)test
	$(BIN)/python -m pytest -n auto -m "not long" $(QUICK)

test-pages: reports $(HAS)test
	$(BIN)/python tests/page_rules.py reports

test-windows:
	tests/windows/run $(TESTS)

test-versions: test-wheels test-lowest test-newest

# On Apple's processors, pyproj has wheels for the newer Pythons only from macOS 14.
test-wheels: export MACOSX_DEPLOYMENT_TARGET = 14.0
test-wheels: $(BIN)/uv
	@for platform in x86_64-pc-windows-msvc aarch64-apple-darwin x86_64-apple-darwin; do \
		for python in 3.11 3.12 3.13 3.14; do \
			echo "Resolving wheels for Python $$python on $$platform"; \
			$(BIN)/uv pip compile --quiet pyproject.toml --extra lab --only-binary :all: \
				--python $(BIN)/python --python-platform $$platform --python-version $$python \
				>/dev/null || exit 1; \
		done; \
	done

test-lowest: WITH = 3.11
test-lowest: RESOLUTION = lowest-direct
test-newest: WITH = $(NEWEST)
test-newest: RESOLUTION = highest
test-lowest test-newest: test-%: $(BIN)/uv
	$(BIN)/uv venv --clear --seed --python $(WITH) $(OTHERS)/$*
	$(BIN)/uv pip install --python $(OTHERS)/$* --resolution $(RESOLUTION) \
		--requirements pyproject.toml --extra test --extra cluster --extra lab --editable .
	$(OTHERS)/$*/bin/python -m pytest $(TESTS)

lint: $(HAS)lint $(HAS)cluster
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

benchmarks: $(HAS)benchmarks
	$(BIN)/python -m benchmarks

schema: $(HAS)core
	$(BIN)/python -m wgfsa.runs.schema > parameters/schema.json

lab: $(HAS)lab
	$(BIN)/jupyter lab notebooks

clean:
	rm -rf $(VENV) .mypy_cache .pytest_cache .ruff_cache .hypothesis

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "wgfsa needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(BIN)/uv: | $(BIN)/python
	$(PIP) uv

$(HAS)core: pyproject.toml | $(BIN)/python
	@echo "Installing wgfsa and its libraries into $(VENV). The first time takes a few minutes."
	$(PIP) --editable .
	@touch $@

$(HAS)%: $(HAS)core
	@echo "Adding the libraries for '$*' to $(VENV)."
	$(PIP) --quiet --editable ".[$*]"
	@touch $@

# Each target installs what it needs into .venv. Without make, run the same commands by hand.
PYTHON ?= python3
BIN := .venv/bin
# Followed by extras from pyproject.toml, or by dev for all of them.
NEEDS := .venv/.has-
LOCK := $(BIN)/uv pip compile pyproject.toml --quiet --universal --no-header --no-annotate --python-version 3.11

.PHONY: help book site test test-all test-rest lab refresh preview data assignments variants grade gradebook bench lowest lock clean

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-12s %s\n", $$1, $$2 }' Makefile

book: $(NEEDS)book ## Build the book and say where to open it
	$(BIN)/python scripts/build_book.py

site: $(NEEDS)book,site ## Build the book with its lab, PDF and slides
	$(BIN)/python scripts/build_site.py $(ARGS)

test: $(NEEDS)dev ## Check style, types, the library, the notebooks and the README; ARGS go to pytest
	$(BIN)/python scripts/check.py $(ARGS)

test-all: $(NEEDS)dev ## The same, and the browser, the site, the PDF, installing and grading
	$(BIN)/python scripts/check.py --all $(ARGS)

test-rest: $(NEEDS)dev ## Only what test-all adds to test
	$(BIN)/python scripts/check.py --rest $(ARGS)

lab: $(NEEDS)lab ## Open the chapters in JupyterLab
	$(BIN)/python scripts/lab.py $(ARGS)

refresh: $(NEEDS)book ## Store the notebooks' output and pictures, and list what changed; ARGS names notebooks
	$(BIN)/python scripts/refresh.py $(ARGS)

preview: $(NEEDS)book,site ## Refresh the notebook in ARGS, and build its page and deck alone
	$(BIN)/python scripts/preview.py $(ARGS)

data: $(NEEDS)data ## Rebuild data/ from the agencies' original files
	$(BIN)/python scripts/rebuild_data.py $(ARGS)

assignments: $(NEEDS)teach ## Write the students' copies of the assignments
	$(BIN)/python scripts/make_assignments.py $(ARGS)

variants: $(NEEDS)teach ## Write a private variant of every assignment, from a secret word
	$(BIN)/python scripts/make_variants.py $(ARGS)

grade: $(NEEDS)teach ## Run and mark a class's notebooks: a folder, or a course site's zip
	$(BIN)/python scripts/grade.py $(ARGS)

gradebook: $(NEEDS)teach ## Add the written marks, and write the gradebook and the feedback
	$(BIN)/python scripts/gradebook.py $(ARGS)

bench: $(NEEDS)dev $(NEEDS)bench ## Time the library beside its peers
	$(BIN)/python scripts/benchmark.py $(ARGS)

lowest: $(NEEDS)dev ## Test the library with the oldest versions that it claims to work with
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python build/lowest
	$(BIN)/uv pip compile pyproject.toml --quiet --resolution lowest-direct --no-deps > build/lowest/pins.txt
	$(BIN)/uv pip install --quiet --python build/lowest --constraint build/lowest/pins.txt \
		--editable . pytest pytest-xdist nbval hypothesis statsmodels openpyxl beautifulsoup4 playwright rdata
	build/lowest/bin/python -m pytest -n auto testcorr tests --ignore tests/book --ignore tests/assignments -m "not slow" $(ARGS)

lock: $(NEEDS)dev ## Pin the requirements files to pyproject.toml; ARGS=--upgrade for newer versions
	$(LOCK) --all-extras --output-file constraints.txt $(ARGS)
	{ $(LOCK) --extra lab --constraint constraints.txt; echo .; } > requirements.txt

clean: ## Remove what was built
	rm -rf _build build chapters/reference

$(NEEDS)%: pyproject.toml constraints.txt
	@$(PYTHON) scripts/install.py $*
	@touch $@

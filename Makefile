# Each target wraps plain commands, which also work on Windows in an activated environment.
PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: book pdf lab refresh test test-site test-install test-newest bench lint clean

book: $(READY)
	$(BIN)/jupyter-book build . -W -n --keep-going
	@echo "Open $(CURDIR)/_build/html/index.html"

pdf: book
	$(BIN)/python -m tools.pdf

# In a container the only user is often root, whom Jupyter otherwise refuses.
lab: $(READY)
	$(BIN)/jupyter lab notebooks/01-first-look.ipynb --ServerApp.root_dir=. --allow-root

# One notebook alone: make refresh NOTEBOOKS=notebooks/03-uplink-training.ipynb
refresh: $(READY)
	$(BIN)/python -m tools.refresh $(NOTEBOOKS)

test: $(READY)
	$(BIN)/python -m pytest -n 2

test-site: book
	$(BIN)/python -m pytest -n 2 tests/site

test-install: book
	$(BIN)/python -m pytest -n 2 --dist load tests/install

test-newest: $(READY)
	$(BIN)/python -m tools.newest

bench: $(READY)
	$(BIN)/python -m tests.benchmarks.run
	$(BIN)/python -m course.benchmark hw1 project

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

clean:
	rm -rf _build

$(READY): requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements.txt
	touch $@

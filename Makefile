PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: book test lab refresh lint clean

book: $(READY)
	$(BIN)/jupyter-book build . -W -n --keep-going
	@echo "Open $(CURDIR)/_build/html/index.html"

test: $(READY)
	$(BIN)/python -m pytest -n 2

lab: $(READY)
	$(BIN)/jupyter lab notebooks/01-first-look.ipynb --ServerApp.root_dir=.

# One notebook alone: make refresh NOTEBOOKS=notebooks/03-uplink-training.ipynb
refresh: $(READY)
	$(BIN)/python -m tools.refresh $(NOTEBOOKS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

clean:
	rm -rf _build

$(READY): requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	touch $@

PYTHON ?= python3
VENV ?= .venv
RUN := $(VENV)/bin/python -m
PYTEST := $(RUN) pytest --numprocesses auto --maxprocesses 4 --dist loadfile

# Only ready-made wheels are installed, because building NumPy or LLVM from source takes very long and usually
# fails. The one exception is a package of Hydra's, which has no wheel and is plain Python.
INSTALL := $(RUN) pip install --disable-pip-version-check --constraint constraints.txt \
	--only-binary :all: --no-binary antlr4-python3-runtime

.PHONY: sweep test test-slow bench lint install

sweep: $(VENV)/.base
	$(RUN) harness algo=sbl graph=hyper_random -m

test: install
	$(PYTEST) -m "not slow"

test-slow: $(VENV)/.slow
	$(PYTEST) -m slow

bench: install
	$(RUN) harness bench $(ARGS)

lint: install
	$(RUN) ruff check
	$(RUN) ruff format --check
	$(RUN) mypy

install: $(VENV)/.everything

$(VENV)/bin/pip:
	@$(PYTHON) .ci/check_python.py
	$(PYTHON) -m venv $(VENV)

$(VENV)/.base: pyproject.toml constraints.txt | $(VENV)/bin/pip
	@echo "Installing mis-harness and its dependencies into $(VENV). This takes a minute or two."
	@$(INSTALL) --editable .
	@touch $@

# Other people's solvers lack wheels for some systems. Nothing else needs them, so they may be left out.
$(VENV)/.everything: pyproject.toml constraints.txt | $(VENV)/bin/pip
	@echo "Installing mis-harness, its optional parts and the test tools into $(VENV). This takes a few minutes."
	@$(INSTALL) --editable '.[dev,joblib,slurm,search]'
	@for peer in networkit pyamg; do \
		echo "Installing $$peer, which our solvers are compared with."; \
		$(INSTALL) --quiet $$peer || echo "Going on without $$peer, which probably has no wheel for this system. Its tests are skipped."; \
	done
	@touch $@ $(VENV)/.base

$(VENV)/.slow: $(VENV)/.everything
	@echo "Installing the tools with which the slow tests run a notebook and drive a browser."
	@$(INSTALL) --editable '.[dev-slow]'
	@touch $@

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
TEST_PROCESSES ?= 2
ifndef PYTHON314
PYTHON314 := $(or $(shell python3.14 -c "import sys; print(sys.executable)" 2>/dev/null),\
	.python3.14/bin/python3.14)
endif

.PHONY: demo test lint test-3.14 test-home-assistant

demo: $(VENV)/.installed
	$(BIN)/sayspell learn --said demos/kowalski-said.wav --spelled demos/kowalski-spelled.wav

# A file's tests stay in one process, where they share their models.
test: $(VENV)/.tools
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1 \
		$(BIN)/pytest --numprocesses $(TEST_PROCESSES) --dist loadfile

# A plain install on the newest Python, which has no pocketsphinx.
test-3.14: .venv-3.14/.installed
	.venv-3.14/bin/pytest --noconftest tests/python314.py

.venv-3.14/.installed: pyproject.toml | $(PYTHON314)
	$(PYTHON314) -m venv .venv-3.14
	.venv-3.14/bin/pip install --quiet --no-compile --only-binary :all: --editable . pytest pytest-timeout
	touch $@

test-home-assistant: $(VENV)/.tools .venv-ha/.installed
	HOME_ASSISTANT_PYTHON=$(CURDIR)/.venv-ha/bin/python $(BIN)/pytest tests/home_assistant

lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.python3.14/bin/python3.14:
	@command -v micromamba >/dev/null || { echo "install Python 3.14 or micromamba" >&2; false; }
	micromamba create --yes --quiet --prefix $(CURDIR)/.python3.14 --override-channels \
		--channel conda-forge python=3.14

.venv-ha/.installed: tests/home_assistant/requirements.txt | $(PYTHON314)
	$(PYTHON314) -m venv .venv-ha
	.venv-ha/bin/pip install --quiet --no-compile --requirement $<
	touch $@

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

# Not on top of .installed: the frameworks want older releases of some of its libraries.
$(VENV)/.tools: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable ".[test,lint]"
	touch $@ $(VENV)/.installed

PYTHON ?= python3
BIN := .venv/bin

# Without bytecode every process that a test starts compiles the SDKs again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint wheel-check browser interop faults bench lock

demo: .venv/ready
	$(BIN)/callout demo

test: .venv/ready
	$(BIN)/pytest -q -n auto

lint: .venv/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel-check: .venv/ready
	bash .ci/wheel-check $(BIN)/python

browser: .venv/ready
	$(BIN)/pytest -q -m browser tests/browser

interop: .venv/ready
	bash tests/interop/run $(BIN)

faults: .venv/ready
	$(BIN)/python -m tests.faults

bench: .venv/ready
	$(BIN)/python -m benchmarks

# Re-pin after changing the dependencies in pyproject.toml. Needs uv.
lock:
	uv pip compile -q pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate -o requirements.lock

.venv/ready: pyproject.toml requirements.lock
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Callout needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -qq -r requirements.lock
	$(BIN)/python -m pip install -qq --no-deps -e .
	touch $@

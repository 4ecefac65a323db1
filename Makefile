PYTHON ?= python3
BIN := .venv/bin

# Without bytecode every process that a test starts compiles the SDKs again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-rules lint wheel-check browser interop faults simulate bench lock

demo: .venv/runtime
	$(BIN)/callout demo

test: .venv/ready
	$(BIN)/pytest -q -n auto --dist worksteal

test-rules: .venv/ready
	$(BIN)/pytest -q -n auto --dist worksteal tests/rules tests/model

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

simulate: .venv/ready
	$(BIN)/python -m tests.crowd --searches 1000

bench: .venv/ready
	$(BIN)/python -m benchmarks

# Re-pin after changing the dependencies in pyproject.toml. Needs uv.
lock:
	uv pip compile -q pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate -o requirements.lock

.venv/runtime: pyproject.toml requirements.lock
	@echo "Installing Callout in .venv. This is done once."
	@$(PYTHON) .ci/install.py .venv -c requirements.lock -e .
	@touch $@

.venv/ready: pyproject.toml requirements.lock
	@echo "Installing Callout and its development tools in .venv. This is done once."
	@$(PYTHON) .ci/install.py .venv -r requirements.lock -e .
	@touch .venv/runtime $@

# HiGHS takes minutes to compile for each cargo profile, so every target uses the release one.
CARGO_FLAGS := --release --locked
TARGET := $(or $(CARGO_TARGET_DIR),target)

VENV := $(TARGET)/venv

.PHONY: build demo examples test test-rust test-python wheel install dist tools python-tools

build: tools
	cargo build $(CARGO_FLAGS)

demo: build
	$(TARGET)/release/gtsp solve instances/town.csv --output $(TARGET)/town.svg --proof $(TARGET)/town.proof
	$(TARGET)/release/gtsp-check $(TARGET)/town.proof

examples: tools
	cargo run $(CARGO_FLAGS) --example minimal
	cargo run $(CARGO_FLAGS) --example own_separator
	cargo run $(CARGO_FLAGS) --example paper_tables -- instances/town.csv,instances/town.stops

test: test-rust test-python

test-rust: tools
	cargo test $(CARGO_FLAGS) --config tests/overflow-checks.toml --workspace

# The tests run against the installed wheel, and compare it with the command line.
test-python: build wheel
	$(VENV)/bin/pip install --quiet --force-reinstall --no-deps $(TARGET)/wheels/gtsp-*.whl
	$(VENV)/bin/pytest

wheel: tools python-tools
	@scripts/third-party-licences gtsp-python >python/gtsp/THIRD-PARTY-LICENSES
	rm -f $(TARGET)/wheels/gtsp-*.whl
	$(VENV)/bin/maturin build --release --interpreter $(VENV)/bin/python

install: tools
	cargo install --locked --path .
	cargo install --locked --path checker

dist: build
	@scripts/dist

tools:
	@scripts/install-build-tools

python-tools:
	@scripts/install-python-tools $(VENV)

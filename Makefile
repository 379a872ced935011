# HiGHS takes minutes to compile for each cargo profile, so every target uses the release one.
CARGO_FLAGS := --release --locked
TARGET := $(or $(CARGO_TARGET_DIR),target)

.PHONY: build demo examples test install dist tools

build: tools
	cargo build $(CARGO_FLAGS)

demo: build
	$(TARGET)/release/gtsp solve instances/town.csv --output $(TARGET)/town.svg --proof $(TARGET)/town.proof
	$(TARGET)/release/gtsp-check $(TARGET)/town.proof

examples: tools
	cargo run $(CARGO_FLAGS) --example minimal
	cargo run $(CARGO_FLAGS) --example own_separator
	cargo run $(CARGO_FLAGS) --example paper_tables -- instances/town.csv,instances/town.stops

test: tools
	cargo test $(CARGO_FLAGS) --workspace

install: tools
	cargo install --locked --path .
	cargo install --locked --path checker

dist: build
	@scripts/dist

tools:
	@scripts/install-build-tools

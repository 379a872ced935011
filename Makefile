# HiGHS takes minutes to compile for each cargo profile, so every target uses the release one.
CARGO_FLAGS := --release --locked
TARGET := $(or $(CARGO_TARGET_DIR),target)

.PHONY: build demo test install dist tools

build: tools
	cargo build $(CARGO_FLAGS)

demo: build
	$(TARGET)/release/gtsp solve instances/town.csv --output $(TARGET)/town.svg

test: tools
	cargo test $(CARGO_FLAGS) --workspace

install: tools
	cargo install --locked --path .

dist: build
	@scripts/dist

tools:
	@scripts/install-build-tools

TARGET := $(or $(CARGO_TARGET_DIR),target)
BIN := $(TARGET)/debug

.PHONY: run demo build test lint package bench fuzz bindings contracts verifier test-tools

## Opens the window. With no display, takes the sample fleet through the command line.
run: build
	@if [ "$$(uname)" != Linux ] || [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ]; then \
		$(BIN)/tailproof-app; \
	else \
		echo "There is no display, so the sample fleet goes through the command line instead."; \
		sh tests/walkthrough.sh $(BIN) && \
		echo && echo "That was the command line, as there is no display. With one, 'make run' opens the window."; \
	fi

## Opens the sample fleet against loopback services for every layer.
demo: build tests/node_modules/.package-lock.json
	@sh tests/demo.sh $(BIN)

## The app's build script installs and builds the page.
build:
	sh installers/setup.sh build
	cargo build --locked --workspace

test: export TAILPROOF_OFFLINE := 1
test: test-tools
	cargo build --locked --workspace
	cargo test --locked --workspace
	npm test
	npm test --prefix verifier
	npm test --prefix tests
	sh tests/walkthrough.sh $(BIN) > $(BIN)/walkthrough.log
	DISPLAY= WAYLAND_DISPLAY= sh tests/demo.sh $(BIN) > $(BIN)/demo.log

lint: build test-tools
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets --all-features -- --deny warnings
	$(TARGET)/python/bin/ruff check --no-cache --line-length 120 --select E,F,I,B,UP docs tests/cli
	$(TARGET)/python/bin/mypy --strict --cache-dir $(TARGET)/mypy docs/walk_proof.py
	shellcheck --external-sources --source-path tests .ci/run installers/*.sh tests/*.sh tests/fuzz/*.sh
	npm run lint
	npm run check
	npm run check --prefix verifier

## Builds the installers for this system. See docs/installing.md.
package: installers/node_modules/.package-lock.json
	sh installers/setup.sh build
	sh installers/package.sh $(TARGET)

## Prints the tables of docs/speed.md.
bench: tests/bench/node_modules/.package-lock.json verifier/node_modules/.package-lock.json
	sh installers/setup.sh test
	cargo build --locked --release -p tailproof-cli -p tailproof-floor -p tailproof-services
	node tests/bench/run.js $(TARGET)/release

SECONDS_EACH := 180
fuzz:
	sh tests/fuzz/run.sh $(abspath $(TARGET)) $(SECONDS_EACH)

## Writes the page's TypeScript types from the Rust ones.
bindings:
	TAILPROOF_WRITE_BINDINGS=1 cargo test --locked --workspace --bins the_page_has_the_current_types

## Writes the contracts' bytecode from their source.
contracts: tests/node_modules/.package-lock.json
	node tests/contracts/compile.js

## Writes verifier/verify.html from its source.
verifier: verifier/node_modules/.package-lock.json
	npm run build --prefix verifier

test-tools:
	sh installers/setup.sh test
	$(MAKE) --no-print-directory tests/node_modules/.package-lock.json verifier/node_modules/.package-lock.json \
		$(TARGET)/python/installed

%/node_modules/.package-lock.json: %/package-lock.json
	npm ci --ignore-scripts --prefix $*

$(TARGET)/python/installed: tests/python.txt
	python3 -m venv --clear $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check --requirement $<
	touch $@

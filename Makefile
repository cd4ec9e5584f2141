BIN := $(or $(CARGO_TARGET_DIR),target)/debug

.PHONY: run test lint bindings build

## Opens the window. With no display, takes the sample fleet through the command line.
run: build
	@if [ "$$(uname)" != Linux ] || [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ]; then \
		$(BIN)/tailproof-app; \
	else \
		echo "There is no display, so the sample fleet goes through the command line instead."; \
		sh tests/walkthrough.sh $(BIN) && \
		echo && echo "That was the command line, as there is no display. With one, 'make run' opens the window."; \
	fi

## The app's build script installs and builds the page.
build:
	sh installers/setup.sh build
	cargo build --locked --workspace

test: export TAILPROOF_OFFLINE := 1
test: tests/window/node_modules/.package-lock.json
	sh installers/setup.sh test
	cargo build --locked --workspace
	cargo test --locked --workspace
	npm test
	npm test --prefix tests/window
	sh tests/walkthrough.sh $(BIN) > $(BIN)/walkthrough.log

lint: build
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- --deny warnings
	npm run lint
	npm run check

## Writes the page's TypeScript types from the Rust ones.
bindings:
	TAILPROOF_WRITE_BINDINGS=1 cargo test --locked --workspace --bins the_page_has_the_current_types

tests/window/node_modules/.package-lock.json: tests/window/package-lock.json
	npm ci --ignore-scripts --prefix tests/window

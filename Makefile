TARGET := $(abspath $(or $(CARGO_TARGET_DIR),target))
SKEL := $(TARGET)/release/skel
DEMO := $(TARGET)/demo
RELEASE := e04b92b
NEW_CRATES := skel-tester skel-lsp
LOOP := semantics/languages/programs/sum.imp

.PHONY: demo test test-rendering test-editors vscode test-other-coq test-install test-api bench build coq

# The whole path on IMP: derive, generate, build, run both ways, certify.
demo: coq build
	$(SKEL) derive imp -o $(DEMO)/imp-small-step.sk
	$(SKEL) rust imp -o $(DEMO)/rust
	cargo build --release --quiet --manifest-path $(DEMO)/rust/Cargo.toml --target-dir $(DEMO)/build
	@cat $(LOOP)
	$(DEMO)/build/release/imp $(LOOP) > $(DEMO)/big-step.out
	$(DEMO)/build/release/imp $(LOOP) --small-step > $(DEMO)/small-step.out
	cmp $(DEMO)/big-step.out $(DEMO)/small-step.out
	@echo "Both runs give $$(cat $(DEMO)/big-step.out)"
	$(SKEL) certify imp -o $(DEMO)/coq
	@echo "Everything that was generated is in $(DEMO)"

test: coq
	cargo test --release --locked --workspace

# The stepper in a real browser, and the LaTeX of every bundled semantics.
test-rendering:
	@scripts/require 'command -v chromium' chromium
	@scripts/require 'kpsewhich mathpartir.sty && kpsewhich microtype.sty' texlive-latex-recommended texlive-science
	cargo test --release --locked --workspace --test rendering

# The language server in Neovim, and the extension for VS Code.
test-editors: editors/vscode/node_modules
	@scripts/require 'command -v nvim' neovim
	cargo test --release --locked --workspace --test editors

# Packages that extension.
vscode: editors/vscode/node_modules
	@mkdir -p $(TARGET)
	cd editors/vscode && npm run package -- --out $(TARGET)/skel.vsix

editors/vscode/node_modules: editors/vscode/package-lock.json
	@scripts/require 'command -v npm' npm
	cd editors/vscode && npm ci --ignore-scripts --no-audit --no-fund

# Certificates on Coq 8.20 and Rocq 9, unpacked from Debian into the target folder.
test-other-coq: build
	scripts/test-other-coq $(SKEL) $(TARGET)/other-coq

# Installs from a git URL and from the packaged crates, and runs each far from the checkout.
test-install: coq
	scripts/test-install

# The public Rust items of the last release are all still there, with the same types.
test-api:
	@cargo semver-checks --version >/dev/null 2>&1 || { \
	    echo "Missing: cargo-semver-checks. Installing with Cargo." >&2; \
	    cargo install --locked cargo-semver-checks; }
	SKEL_GENERATE= cargo semver-checks --workspace $(NEW_CRATES:%=--exclude %) \
	    --baseline-rev $(RELEASE) --release-type minor

# `make bench TOPICS="imp machines"` runs only those.
bench: coq
	cargo bench --locked --workspace --bench bench -- $(TOPICS)

build:
	cargo build --release --locked

coq:
	@scripts/require 'command -v coqc || command -v rocq' coq
	@scripts/require 'rocq repl -batch -rfrom Stdlib Classical_Prop || coqtop -batch -rfrom Coq Classical_Prop' libcoq-stdlib

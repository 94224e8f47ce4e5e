//! Tests that need Neovim or npm. `make test-editors` installs those and runs them.

mod neovim;
#[expect(dead_code, reason = "the end-to-end tests use the rest")]
#[path = "../e2e/support.rs"]
mod support;
mod vscode;

use std::fs;
use std::path::Path;

#[test]
fn the_manual_shows_each_configuration_as_it_is() {
    let read = |name| fs::read_to_string(Path::new(support::REPOSITORY).join(name)).unwrap();
    for name in ["editors/neovim.lua", "editors/helix.toml", "editors/emacs.el"] {
        assert!(read("docs/editors.md").contains(&read(name)), "{name}");
    }
}

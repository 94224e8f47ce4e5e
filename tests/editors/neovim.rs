//! The server in a real editor, set up as the manual says.

use std::env;
use std::path::Path;

use crate::support::{Folder, REPOSITORY, SKEL, run};

#[test]
fn neovim_edits_a_semantics() {
    let folder = Folder::new();
    folder.skel(&["new", "mon langage é", "--from", "imp"]).success();
    folder.write("session.lua", include_str!("session.lua"));
    let path =
        format!("{}:{}", Path::new(SKEL).parent().unwrap().display(), env::var("PATH").unwrap());
    let mut command = folder.command("nvim");
    for name in ["XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"] {
        command.env(name, folder.path(".home"));
    }
    command.env("PATH", path).args([
        "--headless",
        "-n",
        "-u",
        &format!("{REPOSITORY}/editors/neovim.lua"),
    ]);
    run(command.args(["mon langage é/imp.sk", "-c", "luafile session.lua"])).success();

    assert!(
        folder.read("mon langage é/imp.impl.sk").contains("val sum ((v1: value), (v2: value))")
    );
    assert!(folder.read("mon langage é/imp.sk").contains("(* λ 🦀 *) sum (v1, v2)"));
    assert_eq!(
        folder.skel(&["run", "mon langage é/imp.sk", "-e", "x := 1 + 2"]).success(),
        "{x = 3}\n"
    );
}

//! Runs the examples of the README and of every page in `docs/`.
//!
//! A fence with `title=FILE` or `append=FILE` is written to the page's scratch folder. A plain
//! `skel` fence must pass `skel check`. In a `console` fence each `$ command` must print the lines
//! that follow it, where a line `...` stands for any lines.

use std::path::Path;
use std::{env, fs};

use crate::support::{Folder, REPOSITORY, SKEL, run};

#[test]
fn the_examples_of_every_page_run() {
    let docs = fs::read_dir(Path::new(REPOSITORY).join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut pages: Vec<_> =
        docs.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect();
    pages.push(Path::new(REPOSITORY).join("README.md"));
    // `SKEL_PAGE=tutorial` runs one page.
    pages.retain(|page| {
        env::var("SKEL_PAGE").map_or(true, |only| page.file_stem().unwrap() == only.as_str())
    });
    assert!(!pages.is_empty());
    let faults: Vec<_> = pages.iter().flat_map(|page| faults(page)).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn an_ellipsis_stands_for_whole_lines() {
    assert!(fits(&["a", "...", "d"], &["a", "b", "c", "d"]));
    assert!(fits(&["..."], &[]));
    assert!(!fits(&["a", "...", "d"], &["a", "b", "c"]));
    assert!(!fits(&["a"], &["a", "b"]));
}

fn faults(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let folder = Folder::new();
    let mut faults = Vec::new();
    let mut lines = text.lines().zip(1..);
    while let Some((info, number)) =
        lines.find_map(|(line, number)| Some((line.strip_prefix("```")?, number)))
    {
        let body: Vec<_> =
            lines.by_ref().map(|(line, _)| line).take_while(|&line| line != "```").collect();
        let found = fence(&folder, info, &body);
        faults.extend(found.iter().map(|fault| format!("{}:{number}: {fault}", page.display())));
    }
    faults
}

fn fence(folder: &Folder, info: &str, body: &[&str]) -> Vec<String> {
    let text = body.join("\n") + "\n";
    if let Some((_, name)) = info.split_once("title=") {
        folder.write(name, text);
    } else if let Some((_, name)) = info.split_once("append=") {
        folder.write(name, format!("{}\n{text}", folder.read(name)));
    } else if info == "skel" {
        let output = Folder::with(&[("example.sk", &text)]).skel(&["check", "example.sk"]);
        return Vec::from_iter((output.code != Some(0)).then_some(output.stderr));
    } else if info == "console" {
        let commands = body.chunk_by(|_, next| !next.starts_with("$ "));
        return commands.filter_map(|lines| command(folder, &lines[0][2..], &lines[1..])).collect();
    }
    Vec::new()
}

fn command(folder: &Folder, command: &str, expected: &[&str]) -> Option<String> {
    let binaries = Path::new(SKEL).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
    let output = run(folder
        .command("sh")
        .args(["-c", command])
        .env("PATH", path)
        .env("CARGO_TARGET_DIR", crate::support::generated_target()));
    let printed = output.stdout + &output.stderr;
    let lines: Vec<_> = printed.trim_end().lines().map(str::trim_end).collect();
    let expected =
        &expected[..expected.iter().rposition(|line| !line.is_empty()).map_or(0, |last| last + 1)];
    (!fits(expected, &lines)).then(|| format!("`{command}` printed\n{printed}"))
}

fn fits(expected: &[&str], lines: &[&str]) -> bool {
    match expected.split_first() {
        None => lines.is_empty(),
        Some((&"...", rest)) => (0..=lines.len()).any(|skipped| fits(rest, &lines[skipped..])),
        Some((first, rest)) => lines.first() == Some(first) && fits(rest, &lines[1..]),
    }
}

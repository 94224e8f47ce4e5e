//! Help, completions, and finding and copying a semantics.

use crate::support::{Folder, skel};

#[test]
fn every_verb_has_help_with_an_example() {
    let help = skel(&["--help"]).success();
    let listing = help
        .lines()
        .skip_while(|&line| line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let verbs: Vec<_> = listing
        .filter_map(|line| line.split_whitespace().next())
        .filter(|&verb| verb != "help")
        .collect();
    assert_eq!(verbs.len(), 16);
    let completions = skel(&["completions", "fish"]).success();
    for verb in verbs {
        let help = skel(&[verb, "--help"]).success();
        assert!(
            help.split_once("Example")
                .is_some_and(|(_, example)| example.contains(&format!("skel {verb}"))),
            "{help}"
        );
        assert!(completions.contains(&format!("-a \"{verb}\"")), "{verb}");
    }
    assert_eq!(skel(&["--version"]).success(), format!("skel {}\n", env!("CARGO_PKG_VERSION")));
    skel(&["derive", "imp", "--check"]).failure(2);
}

#[test]
fn a_missing_semantics_gets_a_hint() {
    let folder = Folder::with(&[("mine.sk", "")]);
    insta::assert_snapshot!(folder.skel(&["check", "mine", "space-cam", "nowhere/x.sk"]).failure(1), @r"
    error: no such file: mine
     = did you mean mine.sk?
    error: no such file or bundled semantics: space-cam
     = did you mean the bundled `space-kam`?
    error: no such file or bundled semantics: nowhere/x.sk
     = `skel list` shows the bundled semantics
    ");
}

#[test]
fn a_copy_of_every_bundled_semantics_runs_its_sample_as_the_original_does() {
    let list = skel(&["list"]).success();
    assert_eq!(list.lines().count(), skel_semantics::all().len());
    for bundled in skel_semantics::all() {
        let folder = Folder::new();
        folder.skel(&["new", "my copy é", "--from", bundled.name]).success();
        let (copy, sample) = (
            format!("my copy é/{}.sk", bundled.name),
            bundled.sample.replace("programs", "my copy é"),
        );
        assert_eq!(folder.skel(&["check", &copy]).failure(0), "", "{} has warnings", bundled.name);
        for options in [&["--peaks"][..], &["--small-step"]] {
            let run = |semantics| {
                folder.skel(&[&["run", semantics, &sample, "--json"], options].concat()).success()
            };
            assert_eq!(run(&copy), run(bundled.name), "{}", bundled.name);
        }
    }
}

#[test]
fn every_bundled_file_is_formatted() {
    let folder = Folder::new();
    let mut arguments = vec!["fmt".to_owned(), "--check".to_owned()];
    for bundled in skel_semantics::all() {
        for file in bundled.files.iter().filter(|file| file.path.ends_with(".sk")) {
            let name = format!("{}/{}", bundled.folder, file.path);
            if !arguments.contains(&name) {
                folder.write(&name, file.bytes);
                arguments.push(name);
            }
        }
    }
    folder.skel(&arguments.iter().map(String::as_str).collect::<Vec<_>>()).success();
}

#[test]
fn new_overwrites_nothing_but_shares_a_familys_modules() {
    let folder = Folder::new();
    folder.skel(&["new", ".", "--from", "mad"]).success();
    folder.skel(&["new", ".", "--from", "skeletal-mad"]).success();
    folder.write("imp.impl.sk", "mine");
    let error = folder.skel(&["new", ".", "--from", "imp"]).failure(1);
    assert_eq!(
        error,
        "error: ./imp.impl.sk exists, and skel will not overwrite it; move it, or write elsewhere\n"
    );
    assert!(!folder.path("imp.sk").exists());
}

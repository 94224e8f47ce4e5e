//! Peaks that are reported only on request.

use crate::support::Folder;

const SEMANTICS: &str = "
    #peak low, high?
    val main (n: int) : int = #measure low n; #measure high (2 * n); n";

#[test]
fn an_optional_peak_is_reported_when_it_is_named() {
    let folder = Folder::with(&[("a.sk", SEMANTICS), ("p", "4")]);
    let run = |options: &[&str]| folder.skel(&[&["run", "a.sk", "p"], options].concat());
    assert_eq!(run(&["--peaks"]).stderr, "peak low 4\n");
    assert_eq!(run(&["--peak", "high"]).stderr, "peak low 4, peak high 8\n");
    assert_eq!(
        run(&["--peak", "wide"]).failure(1),
        "error: `--peak wide`: no such peak; the semantics has `low`, `high`\n"
    );

    let table =
        folder.skel(&["compare", "a.sk", "p", "--cost", "high", "--plot", "a.svg", "--csv"]);
    assert_eq!(table.success(), "program,semantics,status,peak low,peak high\np,a.sk,done,4,8\n");
    let derived = folder.skel(&["derive", "a.sk"]).success();
    assert!(derived.contains("#peak high?\n") && derived.contains("#measure high ("), "{derived}");
}

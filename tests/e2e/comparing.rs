//! `skel compare`

use crate::support::Folder;

/// Counts down; stuck below zero.
const LINEAR: &str = "#counter ticks
#peak top
val main (n: int) : int = #measure top n; let False = lt (n, 0) in match n with | 0 -> 0 | _ -> #count ticks; main (n - 1) end";
const DOUBLING: &str = "#counter ticks, starts
#parameter base : int = 2
val main (n: int) : int = #count starts; #count ticks (int_shift_left (base, n * n)); n";

fn folder() -> Folder {
    Folder::with(&[
        ("linear.sk", LINEAR),
        ("doubling.sk", DOUBLING),
        ("three", "3"),
        ("ten", "10"),
        ("minus", "-1"),
    ])
}

const COMPARE: [&str; 7] =
    ["compare", "linear.sk,doubling.sk", "three", "minus", "ten", "--fuel", "8"];

#[test]
fn a_run_that_does_not_finish_spoils_no_other() {
    insta::assert_snapshot!(folder().skel(&[&COMPARE[..], &["--peaks", "--set", "base=1"]].concat()).success(), @r"
    program  semantics    status                            ticks  starts                       all counts  peak top
    three    linear.sk    done                                  3       -                                3         3
    three    doubling.sk  done                                512       1                              513         -
    minus    linear.sk    stuck                                 0       -                                0         0
    minus    doubling.sk  done                                  2       1                                3         -
    ten      linear.sk    limit                                 8       -                                8        10
    ten      doubling.sk  done    1267650600228229401496703205376       1  1267650600228229401496703205377         -
    ");
}

#[test]
fn json_has_each_run_with_exact_integers() {
    let output = folder().skel(&[&COMPARE[..], &["--json"]].concat());
    assert!(output.stdout.contains(&format!(r#""ticks": {}"#, 2_u128 << 100)));
    let runs = &output.json()["runs"];
    assert_eq!(
        (&runs[2]["program"], &runs[2]["semantics"], &runs[2]["status"]),
        (&"minus".into(), &"linear.sk".into(), &"stuck".into())
    );
}

#[test]
fn names_stay_text_in_csv_and_svg() {
    let folder = folder();
    let name = "=1+<b>&\"λ,";
    folder.write(name, "3");
    let csv = folder.skel(&["compare", "linear.sk", name, "--csv", "--plot", "plot.svg"]).success();
    assert_eq!(csv, "program,semantics,status,ticks\n\"'=1+<b>&\"\"λ,\",linear.sk,done,3\n");
    assert!(folder.read("plot.svg").contains("=1+&lt;b&gt;&amp;&quot;λ,"));
}

#[test]
fn a_plot_has_labels_a_legend_and_the_scale_that_it_needs() {
    let folder = folder();
    let texts = |options: &[&str]| {
        folder.skel(&[&COMPARE[..], &["--plot", "plot.svg"], options].concat()).success();
        folder
            .read("plot.svg")
            .lines()
            .filter(|line| !line.is_empty() && !line.starts_with('<'))
            .collect::<Vec<_>>()
            .join(" | ")
    };
    insta::assert_snapshot!(texts(&[]), @"all counts (log scale) | program | 0 | 1 | 100000 | 1e10 | 1e15 | 1e20 | 1e25 | 1e30 | 1e35 | three | minus | ten | linear.sk | doubling.sk | stuck or stopped");
    insta::assert_snapshot!(texts(&["--cost", "top"]), @"peak top | program | 0 | 2 | 4 | 6 | 8 | 10 | 12 | three | minus | ten | linear.sk | doubling.sk | stuck or stopped");
}

#[test]
fn a_program_that_cannot_be_read_fails_its_own_row() {
    let folder = folder();
    folder.write("word", "Three");
    let output = folder.skel(&["compare", "linear.sk", "word", "three", "--csv"]);
    assert_eq!(
        output.stdout,
        "program,semantics,status,ticks\nword,linear.sk,failed,\nthree,linear.sk,done,3\n"
    );
    assert!(output.failure(1).contains("word:1:1"));
}

#[test]
fn mistakes_in_the_command_come_before_any_run() {
    let error = |options: &[&str]| folder().skel(&[&COMPARE[..], options].concat()).failure(1);
    assert_eq!(error(&["four"]), "error: no such file: four\n");
    assert_eq!(
        error(&["--set", "bass=1"]),
        "error: none of these semantics has the parameter `bass`\n"
    );
    let unknown = error(&["--plot", "p.svg", "--cost", "time"]);
    assert_eq!(
        unknown,
        "error: `time` is no counter or peak of these semantics, which have: `starts` `ticks` `top`\n"
    );
}

//! The LaTeX of `skel rules` compiles, and stays on the page.

use crate::support::{Folder, run};

/// Compiles `file`, and fails if anything sticks out of the page or is missing from it.
#[track_caller]
fn compile(folder: &Folder, file: &str) {
    let options =
        ["-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", file];
    let output = run(folder.command("pdflatex").args(options).env("max_print_line", "1000"));
    assert_eq!(output.code, Some(0), "{file}: {}", output.stdout);
    let log = std::fs::read(folder.path(file).with_extension("log")).unwrap();
    let log = String::from_utf8_lossy(&log);
    let faults: Vec<&str> = log
        .lines()
        .filter(|line| line.starts_with("Overfull") || line.starts_with("Missing character"))
        .collect();
    assert!(faults.is_empty(), "{file}: {faults:#?}");
}

#[test]
fn every_bundled_semantics_compiles() {
    let folder = Folder::new();
    for bundled in skel_semantics::all() {
        for (kind, options) in [("big", &[][..]), ("small", &["--small-step"])] {
            let file = format!("{}-{kind}.tex", bundled.name);
            folder.skel(&[&["rules", bundled.name, "-o", &file], options].concat()).success();
            compile(&folder, &file);
        }
    }
}

#[test]
fn the_procedures_of_every_bundled_semantics_compile_in_the_other_styles() {
    let folder = Folder::new();
    for bundled in skel_semantics::all() {
        for style in ["textbook", "machine"] {
            let file = format!("{}-{style}.tex", bundled.name);
            folder
                .skel(&["rules", bundled.name, "--procedures", "--style", style, "-o", &file])
                .success();
            compile(&folder, &file);
        }
    }
}

#[test]
fn hostile_text_and_huge_rules_compile() {
    let hostile = r#"
        type t = | Leaf string | Odd_one' (t, t) | R1 t | R2 t
        #notation t =
        | "%#&$^~\\{}_" s:quoted -> Leaf s
        | left 1 a " \\\\ " b -> Odd_one' (a, b)
        | "[" a "]" "🦀" -> R1 a
        val next : t -> t
        (** % # & $ ^ ~ \ { } </script> λ 🦀 é ð "q" <a|b> [x] -- !` \end{document} ^^M *)
        val a_b_c ((e1': t), (x_1_2: t), (_: t)) : t =
          match e1' with
          | R1 y'' -> Odd_one' (y'', x_1_2)
          | R2 y -> a_b_c (y, y, y)
          | _ -> Leaf "% # & $ ^ ~ \\ { } λ\n  \""
          end
        val never (x: t) : t = branch end
    "#;
    let calls = |count| "let a_long_name = next a_long_name in ".repeat(count);
    let list = |count| vec!["a_long_name"; count].join(", ");
    let semantics = [
        hostile.to_owned(),
        format!("val wide (a_long_name: t) : list<t> = [{}]", list(25)),
        format!("val wider (a_long_name: t) : list<t> = [{}]", list(900)),
        format!("val tall (a_long_name: t) : t = {} a_long_name", calls(14)),
        format!("val taller (a_long_name: t) : t = {} a_long_name", calls(2000)),
        format!("val {} (x: t) : t = Leaf \"{}\"", "very_long".repeat(30), "W".repeat(400)),
    ];
    let name = "50% of {a}_b & λ.sk";
    let folder = Folder::with(&[(name, &semantics.join("\n"))]);
    for options in [&[][..], &["--small-step"], &["--style", "textbook"], &["--style", "machine"]] {
        folder.skel(&[&["rules", name, "-o", "rules.tex"], options].concat()).success();
        compile(&folder, "rules.tex");
    }
}

#[test]
fn fragments_fit_the_columns_of_a_paper() {
    let paper = r"\documentclass[twocolumn]{article}\usepackage{amssymb,mathpartir}
        \begin{document}\input{big}\input{small}\input{machine}\end{document}";
    let folder = Folder::with(&[("paper.tex", paper)]);
    folder.skel(&["rules", "imp", "--fragment", "-o", "big.tex"]).success();
    folder.skel(&["rules", "imp", "--fragment", "--small-step", "-o", "small.tex"]).success();
    folder
        .skel(&["rules", "imp", "--fragment", "--style", "machine", "-o", "machine.tex"])
        .success();
    compile(&folder, "paper.tex");
}

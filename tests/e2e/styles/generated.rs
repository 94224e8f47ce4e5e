//! Generated Rust in the two styles.

use super::{LOOP, STYLES, stateful};
use crate::random;
use crate::rust::cargo::{Batch, Package};
use crate::support::{Folder, skel};

#[test]
fn generated_interpreters_take_the_steps_of_the_direct_one() {
    let folder = Folder::new();
    let mut samples = vec![(
        "miniml".to_owned(),
        vec!["let rec f n = if n = 0 then 1 else n * f (n - 1) in f 4".to_owned()],
    )];
    for (number, random) in
        [random::generate(2), stateful::generate(1), stateful::generate(3)].into_iter().enumerate()
    {
        folder.write(&format!("random{number}.sk"), &random.whole);
        samples.push((format!("random{number}.sk"), random.programs));
    }
    let (mut members, mut programs) = (Vec::new(), Vec::new());
    for (name, given) in &samples {
        for style in STYLES {
            let module = format!("{style}_{}", name.replace(".sk", ""));
            members.push((module, vec![name.clone(), format!("--style={style}")]));
            programs.push(given);
        }
    }
    let batch = Batch::build("styles", folder, &members);
    for ((member, semantics), programs) in members.iter().zip(programs) {
        let semantics = Vec::from_iter(semantics.iter().map(String::as_str));
        for program in programs {
            batch.agree(
                member,
                &semantics,
                &["-e", program, "--small-step", "--all", "--fuel", "9000"],
            );
        }
    }
}

/// The iterators take each step from the root, which a run does not.
#[test]
fn the_steps_iterator_takes_as_many_steps_as_a_run() {
    for style in STYLES {
        let name = format!("steps_{style}");
        let package = Package::generate(&name, &Folder::new(), &["imp", "--style", style]);
        package.write("src/main.rs", include_str!("../../../benches/steps/imp.rs"));
        let counted = package.cargo(&["run", "--", "3"]).success();
        let report = skel(&["run", "imp", "-e", LOOP, "--style", style, "--json"]).json();
        assert_eq!(counted, format!("{} steps\n", report["steps"]));
    }
}

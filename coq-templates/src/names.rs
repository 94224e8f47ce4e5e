//! The fresh-name table: a Coq name for everything that the definitions mention.
//!
//! A user's name is kept unless Coq reserves it or it is taken. It may shadow Coq's prelude, since
//! the generated text qualifies what it takes from there. No name of this table starts with an
//! underscore, and every name that only the proofs use does, so the two never meet.

use skel_lang::core::Names;

/// Coq's keywords, words that would read as a hole in a proof, and the names of `Runs.v`. Hiding
/// `True` and `False` would get in the way of every development that imports the definitions.
const RESERVED: &str = "Admitted Axiom CoFixpoint Conjecture Definition False Fixpoint Hypothesis \
    IF Inline Parameter Prop SProp Set Theorem True Type Variable admit as at by cofix else end \
    exists exists2 fix for forall forever fun if in is lazymatch let match mod multimatch of \
    return star struct then using where with";

/// Coq's own libraries, and names under which `Rules.Rules` and the like would mean a file.
const TAKEN_ROOTS: [&str; 7] =
    ["Coq", "Corelib", "Ltac2", "Stdlib", "Rules", "SourceProofs", "StepProofs"];

/// Coq declares these beside each inductive type.
const SCHEMES: [&str; 4] = ["_ind", "_rec", "_rect", "_sind"];

#[derive(Default)]
pub(crate) struct Globals(Names);

impl Globals {
    pub(crate) fn claim(&mut self, wanted: &str) -> String {
        self.0.fresh(&identifier(wanted))
    }

    /// Also takes the names of the induction principles.
    pub(crate) fn claim_inductive(&mut self, wanted: &str) -> String {
        loop {
            let name = self.claim(wanted);
            let schemes = SCHEMES.map(|suffix| format!("{name}{suffix}"));
            if !schemes.iter().any(|scheme| self.0.is_taken(scheme)) {
                schemes.iter().for_each(|scheme| drop(self.0.fresh(scheme)));
                return name;
            }
        }
    }

    /// Names for the variables of one definition. Claim every global name first.
    pub(crate) fn locals(&self) -> Locals<'_> {
        Locals { globals: &self.0, names: Names::default() }
    }
}

pub(crate) struct Locals<'a> {
    globals: &'a Names,
    names: Names,
}

impl Locals<'_> {
    pub(crate) fn claim(&mut self, wanted: &str) -> String {
        let wanted = identifier(wanted);
        loop {
            let name = self.names.fresh(&wanted);
            if !self.globals.is_taken(&name) {
                return name;
            }
        }
    }
}

/// The logical name of a project: `cbv-fail` gives `CbvFail`.
pub(crate) fn logical_root(name: &str) -> String {
    let words = name.split(|letter: char| !letter.is_ascii_alphanumeric());
    let capitalised = |word: &str| match word.split_at_checked(1) {
        Some((first, rest)) => first.to_ascii_uppercase() + rest,
        None => String::new(),
    };
    let root: String = words.take(20).map(capitalised).collect();
    if TAKEN_ROOTS.contains(&root.as_str())
        || is_reserved(&root)
        || !root.starts_with(|first: char| first.is_ascii_alphabetic())
    {
        format!("Skel{root}")
    } else {
        root
    }
}

/// `wanted`, in the letters that every version of Coq takes, and no keyword.
fn identifier(wanted: &str) -> String {
    let is_letter =
        |letter| matches!(letter, 'a'..='z' | 'A'..='Z' | 'α'..='ω' | 'Α'..='Ρ' | 'Σ'..='Ω');
    let mut name = String::new();
    for letter in wanted.chars() {
        if is_letter(letter) || matches!(letter, '0'..='9' | '_' | '\'') {
            name.push(letter);
        } else {
            name.push_str(&format!("u{:x}", letter as u32));
        }
    }
    if name == "_" {
        "x".to_owned()
    } else if !name.starts_with(is_letter) {
        format!("x{name}")
    } else if is_reserved(&name) {
        name + "_"
    } else {
        name
    }
}

fn is_reserved(name: &str) -> bool {
    RESERVED.split(' ').any(|word| word == name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_clean_up_alike_stay_apart() {
        let mut globals = Globals::default();
        let names = ["at", "at_", "x'", "x_", "_x", "x_x", "é", "ue9", "λ"];
        assert_eq!(
            names.map(|name| globals.claim(name)),
            ["at_", "at_1", "x'", "x_", "x_x", "x_x1", "ue9", "ue9_1", "λ"]
        );
    }

    #[test]
    fn induction_principles_are_taken_in_either_order() {
        let mut globals = Globals::default();
        assert_eq!(globals.claim_inductive("e"), "e");
        assert_eq!(globals.claim("e_ind"), "e_ind1");
        assert_eq!(globals.claim("t_rec"), "t_rec");
        assert_eq!(globals.claim_inductive("t"), "t1");
        assert_eq!(globals.locals().claim("e"), "e1");
    }

    #[test]
    fn a_root_is_an_identifier_that_coq_does_not_use() {
        assert_eq!(
            ["cbv-fail", "coq", "2nd try", "λ", "rules"].map(logical_root),
            ["CbvFail", "SkelCoq", "Skel2ndTry", "Skel", "SkelRules"]
        );
    }
}

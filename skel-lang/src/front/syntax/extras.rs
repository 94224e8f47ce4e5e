//! What a text says beside its syntax tree, whose kinds are fixed.
//!
//! The builder fills this in as it goes. Whatever belongs to a node of the tree is found by that
//! node's span.

use std::collections::{HashMap, HashSet};

use super::Lost;
use super::ast::{Name, Path};
use crate::{Diagnostic, RuleName, Span};

/// The module of the functions that comparisons and floats stand for. No file can hide it.
pub(crate) const LIBRARY_MODULE: &str = "#std";

#[derive(Clone, Debug, Default)]
pub(crate) struct Extras {
    /// Each `#unfold`.
    pub unfolds: Vec<Span>,
    /// What `#property` names.
    pub properties: Vec<Path>,
    pub rule_names: Vec<RuleName>,
    /// The path of each `#include`.
    pub includes: Vec<Name>,
    /// The path of each import that gives one, by the module's name.
    pub import_paths: HashMap<Span, String>,
    /// The matches that were written with `if`, `&&` or `||`.
    pub tests: HashSet<Span>,
    pub lexicals: Vec<Lexical>,
    /// How many `>` stand before each hole that has any.
    pub indents: HashMap<Span, usize>,
    pub warnings: Vec<Diagnostic>,
    pub lost: Lost,
}

/// A declaration about the tokens of programs. A span is that of the pattern.
#[derive(Clone, Debug)]
pub(crate) enum Lexical {
    Token { name: Name, level: u32, pattern: String, span: Span },
    Sort { name: Name, class: Option<Name> },
    Blank { pattern: String, span: Span },
}

impl Lexical {
    /// All that it says, but not where.
    pub fn content(&self) -> String {
        match self {
            Lexical::Token { name, level, pattern, .. } => {
                format!("token {} {level} {pattern:?}", name.text)
            }
            Lexical::Sort { name, class } => {
                format!("sort {} {:?}", name.text, class.as_ref().map(|class| &class.text))
            }
            Lexical::Blank { pattern, .. } => format!("blank {pattern:?}"),
        }
    }
}

impl Extras {
    pub fn of_lost_file() -> Self {
        Extras { lost: Lost::anything(), ..Extras::default() }
    }

    /// Adds those of another text of the same module.
    pub fn append(&mut self, other: Extras) {
        let Extras {
            unfolds,
            properties,
            rule_names,
            includes,
            import_paths,
            tests,
            lexicals,
            indents,
            warnings,
            lost,
        } = other;
        self.unfolds.extend(unfolds);
        self.properties.extend(properties);
        self.rule_names.extend(rule_names);
        self.includes.extend(includes);
        self.import_paths.extend(import_paths);
        self.tests.extend(tests);
        self.lexicals.extend(lexicals);
        self.indents.extend(indents);
        self.warnings.extend(warnings);
        self.lost.append(lost);
    }
}

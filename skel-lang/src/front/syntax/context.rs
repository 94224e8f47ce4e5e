//! Finds the conditionals, and the comparisons that look like type arguments.
//!
//! Both also have an older reading: `if a then b else c` is a curried call of `if`, and
//! `(f < a, b > x)` gives `f` two types. That reading holds wherever the names that it needs are
//! declared, so neither takes anything from a file that means it.

use std::collections::HashSet;
use std::ops::Range;

use super::scan::{KEYWORDS, Scan, TokenKind, is_blank};

const WORDS: [&str; 3] = ["if", "then", "else"];

/// Top-level terms that have type parameters, or that are called `if`, `then` or `else`.
pub(crate) type Declared = HashSet<String>;

/// What ties the reading of a text to other files.
#[derive(Clone, Default)]
pub(crate) struct Context {
    pub declared: Declared,
    /// The names that this reading takes to be declared nowhere.
    pub assumed_free: Declared,
}

/// The tokens of one declaration that may have the newer reading.
#[derive(Default)]
struct Candidates {
    conditionals: Vec<usize>,
    comparisons: Vec<usize>,
}

/// What is not finished yet, by its tokens.
enum Open {
    Bracket(usize),
    If(usize),
    Then(usize, usize),
}

impl Scan<'_> {
    pub(super) fn apply_context(&mut self, elsewhere: &Declared) {
        let declarations: Vec<_> = self.declarations().collect();
        let declared: Declared = (declarations.iter().map(|tokens| tokens.start))
            .filter(|&at| matches!(self.word(at), "val" | "hook" | "#parameter"))
            .filter(|&at| WORDS.contains(&self.word(at + 1)) || self.word(at + 2) == "<")
            .map(|at| self.word(at + 1).to_owned())
            .collect();
        let is_free = |name: &str| !declared.contains(name) && !elsewhere.contains(name);
        for tokens in declarations {
            if matches!(self.word(tokens.start), "type" | "#notation") {
                continue;
            }
            let Candidates { conditionals, comparisons } = self.candidates(tokens.clone());
            let is_unbound = |word: &&str| !tokens.clone().any(|at| self.may_bind(at, word));
            let free = WORDS.into_iter().filter(|word| !conditionals.is_empty() && is_free(word));
            if let Some(word) = free.rev().find(is_unbound) {
                self.context.assumed_free.insert(word.to_owned());
                for at in conditionals {
                    self.tokens[at].kind = TokenKind::Conditional;
                    self.mark(at, "\t");
                }
            }
            for at in comparisons {
                let name = self.word(at - 1);
                if is_free(name) {
                    self.context.assumed_free.insert(name.to_owned());
                    self.mark(at, "\n");
                }
            }
        }
        self.context.declared = declared;
    }

    /// Replaces the first byte of a token by a blank, which the grammar meets nowhere else.
    fn mark(&mut self, index: usize, mark: &str) {
        let start = self.tokens[index].span.start as usize;
        self.bare.replace_range(start..=start, mark);
    }

    fn candidates(&self, tokens: Range<usize>) -> Candidates {
        let (mut found, mut open) = (Candidates::default(), Vec::new());
        for at in tokens.start..tokens.end - 1 {
            match (self.word(at), open.last()) {
                ("(" | "[" | "{" | "let" | "match" | "branch", _) => open.push(Open::Bracket(at)),
                (word @ (")" | "]" | "}" | "in" | "end" | "," | "|" | "or" | "with"), _) => {
                    while open.pop_if(|it| !matches!(it, Open::Bracket(_))).is_some() {}
                    if !matches!(word, "," | "|" | "or" | "with") {
                        open.pop();
                    }
                }
                ("<", Some(&Open::Bracket(bracket)))
                    if matches!(self.word(bracket), "(" | "[") && self.may_compare(at) =>
                {
                    found.comparisons.push(at);
                }
                (word, _) if !WORDS.contains(&word) || !self.is_before_skeleton(at) => {}
                ("if", _) => open.push(Open::If(at)),
                ("then", Some(&Open::If(first))) => {
                    open.pop();
                    open.push(Open::Then(first, at));
                }
                ("else", _) => {
                    while open.pop_if(|it| matches!(it, Open::If(_))).is_some() {}
                    if let Some(&Open::Then(first, second)) = open.last() {
                        open.pop();
                        found.conditionals.extend([first, second, at]);
                    }
                }
                _ => {}
            }
        }
        found
    }

    /// Whether a word could only be a variable that is applied, or a keyword.
    fn is_before_skeleton(&self, index: usize) -> bool {
        let names_something = ["val", "hook", "let", ".", "::", "%", "#count", "#measure"];
        !names_something.contains(&self.word(index.wrapping_sub(1)))
            && self.starts_skeleton(index + 1)
    }

    fn starts_skeleton(&self, index: usize) -> bool {
        match self.word(index) {
            "(" | "[" | "{" | "\\" | "λ" | "-" | "let" | "match" | "branch" => true,
            word if word.is_empty() || KEYWORDS.contains(&word) => false,
            _ => self.tokens[index].kind != TokenKind::Other,
        }
    }

    /// True of every token that binds `name`, and of a few others.
    fn may_bind(&self, index: usize, name: &str) -> bool {
        self.word(index) == name
            && (matches!(self.word(index + 1), "=" | "," | ")" | "]" | ":" | "->" | "→" | "|")
                || self.word(index.wrapping_sub(1)) == "let")
    }

    /// Whether this is the `<` of `a < b, c > d` or of `a < b, c >= d`, with those spaces.
    fn may_compare(&self, less: usize) -> bool {
        let is_name = |at| self.word(at).starts_with(|it: char| it.is_lowercase() || it == '_');
        let span = self.tokens[less].span;
        let is_in_type =
            |at: &usize| is_name(*at) || [",", "*", "::", "(", ")"].contains(&self.word(*at));
        let end = less + 1 + (less + 1..).take_while(is_in_type).count();
        is_name(less - 1)
            && self.text[..span.start as usize].ends_with(is_blank)
            && self.text[span.end as usize..].starts_with(is_blank)
            && (less..end).any(|at| self.word(at) == ",")
            && self.word(end) == ">"
            && (self.word(end + 1) == "=" || self.starts_skeleton(end + 1))
    }
}

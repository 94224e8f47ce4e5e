//! A certificate: the files of a Coq project, and what they claim.

use skel_lang::Span;

/// The file whose output lists the axioms of each theorem.
pub(crate) const ASSUMPTIONS: &str = "Assumptions.v";

/// Everything that Coq needs to check one semantics.
#[derive(Clone, Debug)]
pub struct Certificate {
    pub(crate) root: String,
    pub(crate) files: Vec<File>,
    pub(crate) theorems: Vec<Theorem>,
    pub(crate) parameters: Vec<String>,
}

impl Certificate {
    /// The logical name of the project, as in `From Imp Require Import Definitions`.
    pub fn root(&self) -> &str {
        &self.root
    }

    /// `_CoqProject` and the Coq files, each after those that it requires.
    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// Three for each procedure, and then one for each example.
    pub fn theorems(&self) -> &[Theorem] {
        &self.theorems
    }

    /// The types, literals and filters that have no definition, under their names in Coq.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct File {
    /// A plain file name.
    pub path: String,
    pub contents: String,
    pub(crate) requires: &'static [&'static str],
    /// What the text is about from each of these lines on, counted from 1.
    pub(crate) topics: Vec<(usize, Option<Topic>)>,
    /// Whether it only serves developments on the definitions, so that no theorem needs it.
    pub(crate) is_extra: bool,
}

impl File {
    pub(crate) fn topic_at(&self, line: usize) -> Option<&Topic> {
        let (_, topic) = self.topics.iter().rfind(|(start, _)| *start <= line)?;
        topic.as_ref()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Theorem {
    pub name: String,
    /// Whether it may rest on excluded middle.
    pub classical: bool,
    /// Which `Print Assumptions` covers it, counted from 0.
    pub(crate) question: usize,
}

/// A part of the user's file, such as "the rule of `eval` for `If`".
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Topic {
    pub(crate) description: String,
    pub(crate) span: Span,
}

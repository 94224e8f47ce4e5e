//! The ways to ask for the text of a tree.

use std::collections::HashSet;
use std::ops::Range;

use super::super::choice::{Catalogue, Chooser};
use super::super::grammar::{Production, Reading};
use super::super::lexicon::Lexicon;
use super::super::pace::{Pace, Stopped};
use super::super::schema::{Schema, Syntax};
use super::super::tree::{NodeId, Tree};
use super::{After, Names, Output, Place, Policy, Printer, Token, size};
use crate::Meter;

impl Schema {
    /// Looks through the grammar once, to print many values of type `ty`.
    pub fn printer(&self, ty: u32, syntax: Syntax) -> TreePrinter<'_> {
        let mut holes = self.grammar.productions.iter().flat_map(|production| &production.holes);
        TreePrinter {
            schema: self,
            ty,
            lexicon: Lexicon::new(self, ty),
            catalogue: (syntax == Syntax::Notation).then(|| Catalogue::new(self)),
            has_indices: holes.any(|hole| hole.reading == Reading::Index),
        }
    }

    /// The text of a value of type `ty`. What can be read at all reads back as the same tree.
    pub fn print(&self, tree: &Tree, ty: u32, syntax: Syntax) -> String {
        self.printer(ty, syntax).print(tree)
    }

    /// Like [`Schema::print`], under the limits of a run. None if they halt the meter.
    pub fn print_within(
        &self,
        tree: &Tree,
        ty: u32,
        syntax: Syntax,
        meter: &mut Meter,
    ) -> Option<String> {
        let mut pace = Pace::new(meter);
        pace.spend(size::estimate(self, tree, syntax)).ok()?;
        self.printer(ty, syntax).print_at(tree, &mut pace).ok()
    }

    /// See [`TreePrinter::print_brief`].
    pub fn print_brief(&self, tree: &Tree, ty: u32, syntax: Syntax, limit: usize) -> String {
        self.printer(ty, syntax).print_brief(tree, limit)
    }

    /// See [`TreePrinter::print_marked`].
    pub fn print_marked(
        &self,
        tree: &Tree,
        ty: u32,
        syntax: Syntax,
        mark: NodeId,
    ) -> (String, Option<Range<usize>>) {
        self.printer(ty, syntax).print_marked(tree, mark)
    }

    /// See [`TreePrinter::tokens`].
    pub fn tokens(&self, tree: &Tree, ty: u32, syntax: Syntax) -> Vec<Token> {
        self.printer(ty, syntax).tokens(tree)
    }
}

/// Prints the values of one type in one syntax.
pub struct TreePrinter<'a> {
    schema: &'a Schema,
    ty: u32,
    lexicon: Lexicon<'a>,
    /// Absent in constructor syntax.
    catalogue: Option<Catalogue<'a>>,
    has_indices: bool,
}

impl TreePrinter<'_> {
    pub fn print(&self, tree: &Tree) -> String {
        self.print_at(tree, &mut Pace::default()).unwrap_or_default()
    }

    /// Like [`TreePrinter::print`], but stops with `…` after `limit` characters.
    pub fn print_brief(&self, tree: &Tree, limit: usize) -> String {
        let bytes = limit.saturating_add(1).saturating_mul(4);
        let text = self.write(tree, Output { limit: Some(bytes), ..Output::default() }).text;
        match text.char_indices().nth(limit) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text,
        }
    }

    /// The text, and the bytes of it that show the node `mark`. If a production or a list takes
    /// that node apart, they show the nearest node above it that is printed whole.
    pub fn print_marked(&self, tree: &Tree, mark: NodeId) -> (String, Option<Range<usize>>) {
        let mut holds_mark = Vec::with_capacity(tree.ids().len());
        for id in tree.ids() {
            let holds =
                id == mark || tree.children(id).iter().any(|child| holds_mark[child.index()]);
            holds_mark.push(holds);
        }
        let output = self.write(tree, Output { holds_mark, ..Output::default() });
        (output.text, output.marked)
    }

    /// The text in pieces, for typesetting.
    pub fn tokens(&self, tree: &Tree) -> Vec<Token> {
        self.tokens_without(tree, &|_| false)
    }

    /// Like [`TreePrinter::tokens`], as if some productions were not declared.
    pub fn tokens_without(
        &self,
        tree: &Tree,
        is_unwanted: &dyn Fn(&Production) -> bool,
    ) -> Vec<Token> {
        let blank = Output { tokens: Some(Vec::new()), ..Output::default() };
        let output = self.write_at(tree, blank, Policy::Needed, is_unwanted, &mut Pace::default());
        output.unwrap_or_default().tokens.unwrap_or_default()
    }

    fn print_at(&self, tree: &Tree, pace: &mut Pace) -> Result<String, Stopped> {
        let write = |tree: &Tree, policy, pace: &mut Pace| {
            self.write_at(tree, Output::default(), policy, &|_| false, pace)
        };
        let usual = write(tree, Policy::Needed, pace)?;
        let lexicon = self.catalogue.as_ref().map(|_| &self.lexicon);
        if usual.is_unreadable || !(usual.is_in_doubt || usual.ends_line(lexicon)) {
            return Ok(usual.text);
        }
        for policy in [Policy::Needed, Policy::Declared, Policy::All] {
            let text = write(tree, policy, pace)?.text;
            // Texts are compared, since a term that is read back has other lines and columns.
            if let Ok(again) = self.schema.read_at(self.ty, &text, Syntax::Notation, pace)
                && write(&again, Policy::Needed, pace)?.text == usual.text
                && write(&again, Policy::All, pace)?.text == write(tree, Policy::All, pace)?.text
            {
                return Ok(text);
            }
        }
        pace.check().map(|()| usual.text)
    }

    fn write(&self, tree: &Tree, blank: Output) -> Output {
        self.write_at(tree, blank, Policy::Needed, &|_| false, &mut Pace::default())
            .unwrap_or_default()
    }

    fn write_at(
        &self,
        tree: &Tree,
        blank: Output,
        policy: Policy,
        is_unwanted: &dyn Fn(&Production) -> bool,
        pace: &mut Pace,
    ) -> Result<Output, Stopped> {
        let TreePrinter { schema, ty, ref lexicon, ref catalogue, has_indices } = *self;
        let chooser = catalogue.as_ref().map(|it| Chooser::new(it, lexicon, tree, is_unwanted));
        let mut attempt = |capturing| -> Result<(Output, HashSet<usize>), Stopped> {
            let is_open = schema.grammar.open_programs;
            let mut printer = Printer {
                schema,
                tree,
                lexicon,
                chooser: chooser.as_ref(),
                names: has_indices.then(|| Names::new(tree, lexicon, is_open, capturing)),
                policy,
                passed: Vec::new(),
                tasks: Vec::new(),
                output: blank.clone(),
            };
            let after = schema.types[ty as usize].notation.map(After::Start);
            printer.value(tree.root(), ty, Place { after, ..Place::default() });
            printer.run(pace)?;
            Ok((printer.output, printer.names.map(|names| names.capturing).unwrap_or_default()))
        };
        let (output, capturing) = attempt(HashSet::new())?;
        if capturing.is_empty() {
            return Ok(output);
        }
        drop(output);
        attempt(capturing).map(|(output, _)| output)
    }
}

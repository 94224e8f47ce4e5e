//! The inference rules and the textbook steps of a part of the text, as `skel rules` shows them.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use skel_codegen::rules::{Document, Format, Options, Source};
use skel_lang::analysis::Analysis;
use skel_lang::core::{FunctionId, Semantics};
use skel_lang::{Sources, Span};
use skel_transform::{Derivation, Style};

pub struct Rules {
    /// With its monads unfolded.
    semantics: Semantics,
    sources: Sources,
    procedures: BTreeSet<FunctionId>,
    derivation: OnceCell<Option<Derivation>>,
}

impl Rules {
    pub fn new(analysis: &Analysis) -> Option<Rules> {
        let (semantics, sources) = analysis.core()?;
        let semantics = skel_lang::unfold(&semantics, &sources, &[]).unwrap_or(semantics);
        let procedures = skel_transform::procedures(&semantics, &[]).ok()?;
        Some(Rules { semantics, sources, procedures, derivation: OnceCell::new() })
    }

    /// Nothing if no rule goes through `region`.
    pub fn big_step(&self, region: Span) -> Option<String> {
        self.text(Source::BigStep(&self.semantics, &self.procedures), region)
    }

    /// Nothing unless the region is in the declaration of a procedure, whose name is at `function`.
    pub fn steps(&self, function: Span, region: Span) -> Option<String> {
        self.procedures.iter().find(|&&id| self.semantics.functions[id].span == function)?;
        let derivation = self.derivation.get_or_init(|| {
            let mut options = skel_transform::Options::default();
            options.style = Style::Textbook;
            skel_transform::derive(&self.semantics, &options).ok()
        });
        self.text(Source::SmallStep(derivation.as_ref()?), region)
    }

    fn text(&self, source: Source, region: Span) -> Option<String> {
        let mut options = Options::default();
        options.through = Some(region);
        let text = Document::with("", source, &self.sources, &options).ok()?.fragment(Format::Text);
        (!text.is_empty()).then_some(text)
    }
}

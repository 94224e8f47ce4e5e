//! The semantics that is traced, and the words and texts that a row takes from it.

use std::collections::HashSet;
use std::path::Path;

use skel_lang::core::{Action, ConstructorId, Effect, FunctionId};
use skel_lang::interpreter::Sample;
use skel_lang::{Sources, Span};
use skel_runtime::Interface;
use skel_runtime::text::{Node, Syntax};
use skel_transform::{Derivation, Probe, Traced};

use super::changes::Hashed;
use super::row::{Part, Rule};

/// A longer value is shown from its start, unmarked. With sharing, its text may be exponential.
const LONGEST_MARKED: usize = 50_000;

#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub derivation: &'a Derivation,
    pub traced: &'a Traced,
    pub sources: &'a Sources,
    pub interface: &'a Interface,
    pub syntax: Syntax,
}

impl<'a> Subject<'a> {
    /// A procedure that matches on nothing has its arguments gathered by a derived constructor,
    /// which would only be in the way around a whole configuration.
    pub fn unwrapped(&self, configuration: Sample) -> Sample {
        let mut wrappers = self.derivation.procedures().iter().filter_map(|it| it.wrapper);
        let fields = wrappers.find_map(|it| configuration.fields(&self.traced.semantics, it));
        fields.unwrap_or(configuration)
    }

    pub fn trees(&self, sample: &Sample) -> Vec<Hashed> {
        let trees = sample.trees(&self.interface.schema);
        trees.into_iter().map(Hashed::new).collect()
    }

    /// The text of each tree, with what differs from `earlier` marked.
    pub fn parts(
        &self,
        sample: &Sample,
        trees: &[Hashed],
        earlier: Option<&[Hashed]>,
    ) -> Vec<Part> {
        let schema = &self.interface.schema;
        let parts = trees.iter().zip(sample.types()).enumerate();
        let parts = parts.map(|(index, (value, ty))| {
            let text = schema.print_brief(&value.tree, ty.raw(), self.syntax, LONGEST_MARKED);
            let change = earlier.and_then(|earlier| match earlier.len() == trees.len() {
                true => value.change_from(&earlier[index]),
                false => Some(value.tree.root()),
            });
            let (text, changed) = match change {
                Some(node) if node == value.tree.root() => (text.clone(), Some(0..text.len())),
                Some(node) if text.len() < LONGEST_MARKED => {
                    schema.print_marked(&value.tree, ty.raw(), self.syntax, node)
                }
                _ => (text, None),
            };
            Part { text, changed }
        });
        parts.collect()
    }

    /// The big-step rule that a call with these arguments starts.
    pub fn rule_for(&self, function: FunctionId, arguments: &[Hashed]) -> Rule {
        let procedure = self.derivation.procedure(function);
        let rule = procedure.filter(|it| it.wrapper.is_none()).and_then(|procedure| {
            let subject = &arguments[procedure.subject].tree;
            let mut rules = procedure.rules.iter();
            rules.find(|rule| {
                *subject.node(subject.root()) == Node::Construct(rule.constructor.raw())
            })
        });
        let declared = &self.traced.semantics.functions[function];
        match rule {
            Some(rule) => self.rule(self.label(rule.constructor), function, rule.span),
            None => self.rule(&declared.label, function, declared.span),
        }
    }

    /// The counters that every rule of a procedure counts, which so tell none from another.
    pub fn common_counters(&self) -> HashSet<(FunctionId, usize)> {
        let procedures = self.derivation.procedures().iter().filter(|it| it.rules.len() > 1);
        let common = procedures.flat_map(|procedure| {
            let counted = procedure.rules.iter().map(|rule| {
                let counters = rule.body.elements().filter_map(|element| match element.action {
                    Action::Effect(Effect::Count(counter), _) => Some(counter.index()),
                    _ => None,
                });
                HashSet::from_iter(counters.map(|counter| (procedure.function, counter)))
            });
            counted.reduce(|all: HashSet<_>, next| &all & &next).unwrap_or_default()
        });
        common.collect()
    }

    pub fn rule(&self, name: &str, procedure: FunctionId, span: Span) -> Rule {
        let file = Path::new(self.sources.name(span)).file_name().unwrap_or_default();
        Rule {
            name: name.to_owned(),
            procedure: self.traced.semantics.functions[procedure].label.clone(),
            place: format!("{}:{}", file.display(), self.sources.line(span)),
            source: self.sources.line_text(span).trim().to_owned(),
        }
    }

    pub fn label(&self, constructor: ConstructorId) -> &'a str {
        &self.traced.semantics.constructors[constructor].label
    }

    /// The most characters that a rule's name and its place can have.
    pub fn column_widths(&self) -> [usize; 2] {
        let functions = &self.traced.semantics.functions;
        let mut rules = Vec::new();
        for probe in &self.traced.probes {
            match *probe {
                Probe::Start { procedure } => {
                    rules.push(self.rule("start", procedure, functions[procedure].span))
                }
                Probe::Step { procedure, constructor, span } => {
                    rules.push(self.rule(self.label(constructor), procedure, span));
                    let counters = self.interface.counters.iter().max_by_key(|name| name.len());
                    rules.extend(counters.map(|name| self.rule(name, procedure, span)));
                }
                Probe::Apply { procedure } => {
                    let declared = &functions[procedure];
                    rules.push(self.rule(&declared.label, procedure, declared.span));
                    let own =
                        self.derivation.procedure(procedure).filter(|it| it.wrapper.is_none());
                    let own = own.into_iter().flat_map(|it| &it.rules);
                    rules.extend(
                        own.map(|it| self.rule(self.label(it.constructor), procedure, it.span)),
                    );
                }
                _ => {}
            }
        }
        let widest =
            |text: fn(&Rule) -> &str| rules.iter().map(|it| text(it).chars().count()).max();
        [widest(|rule| &rule.name), widest(|rule| &rule.place)].map(Option::unwrap_or_default)
    }
}

//! The semantics that is traced, and the words and texts that a row takes from it.

use std::collections::HashSet;
use std::path::Path;

use skel_codegen::rules::reading::{Marks, Parameters};
use skel_lang::core::{Action, ConstructorId, Effect, FunctionId, Origin, Semantics};
use skel_lang::interpreter::Sample;
use skel_lang::{RuleName, Sources, Span};
use skel_transform::{Derivation, Probe, Traced};

use super::row::Rule;

/// The columns for a rule's name, where room is short.
const WIDEST_NAME: usize = 14;

#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub derivation: &'a Derivation,
    /// What runs, with the labels that a reader is shown.
    pub semantics: &'a Semantics,
    pub probes: &'a [Probe],
    pub marks: &'a Marks<'a>,
    /// The bookkeeping, which rows leave out.
    pub hidden: &'a Parameters,
    pub sources: &'a Sources,
}

/// Makes the run say the name of a rule before the row that shows it is written.
pub fn mark<'a>(traced: &mut Traced, by_steps: bool, sources: &'a Sources) -> Marks<'a> {
    let Traced { semantics, probes, .. } = traced;
    let applied = probes.iter().filter_map(|probe| match probe {
        Probe::Apply { procedure } => Some(*procedure),
        _ => None,
    });
    let derived =
        semantics.functions.iter_enumerated().filter(|(_, it)| it.origin == Origin::Derived);
    let judged: HashSet<FunctionId> = applied.chain(derived.map(|(id, _)| id)).collect();
    let writes_row = |action: &Action| match *action {
        Action::Effect(Effect::Probe(number), _) => {
            matches!(probes.get(number as usize), Some(Probe::Step { .. }))
        }
        Action::Call(callee, _) => !by_steps && judged.contains(&callee),
        _ => false,
    };
    let mut marks = Marks::new(sources, probes.len());
    for body in semantics.functions.iter_mut().filter_map(|function| function.skeleton_mut()) {
        marks.mark(body, &writes_row);
    }
    marks
}

impl<'a> Subject<'a> {
    /// Where the callee's configuration goes, in that of the `Enter` with this number.
    pub fn holes(&self, probe: u32) -> &'a [Vec<usize>] {
        match &self.probes[probe as usize] {
            Probe::Enter { holes } => holes,
            _ => &[],
        }
    }

    /// The big-step rule that a call with these arguments starts.
    pub fn rule_for(&self, function: FunctionId, arguments: &Sample) -> Rule {
        let procedure = self.derivation.procedure(function);
        let rule = procedure.filter(|it| it.wrapper.is_none()).and_then(|procedure| {
            let subject = arguments.constructor(self.semantics, procedure.subject);
            procedure.rules.iter().find(|rule| Some(rule.constructor) == subject)
        });
        let declared = &self.semantics.functions[function];
        match rule {
            Some(rule) => self.rule(self.label(rule.constructor), function, rule.span),
            None => self.rule(&declared.label, function, declared.span),
        }
    }

    /// A rule that the source has named. It is at `span`, unless a helper gave the name.
    pub fn named(&self, name: &RuleName, procedure: FunctionId, span: Option<Span>) -> Rule {
        let is_inside = |&span: &Span| self.sources.rule_names(span).any(|around| around == name);
        self.rule(&name.name, procedure, span.filter(is_inside).unwrap_or(name.region))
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
            procedure: self.semantics.functions[procedure].label.clone(),
            place: format!("{}:{}", file.display(), self.sources.line(span)),
            source: self.sources.line_text(span).trim().to_owned(),
        }
    }

    pub fn label(&self, constructor: ConstructorId) -> &'a str {
        &self.semantics.constructors[constructor].label
    }

    /// The most characters that a rule's name and its place can have. Where room is short, the rare
    /// long ones take none from the other lines.
    pub fn column_widths(&self, is_short: bool) -> [usize; 2] {
        let functions = &self.semantics.functions;
        let mut rules = Vec::new();
        for probe in self.probes {
            match *probe {
                Probe::Start { procedure } => {
                    rules.push(self.rule("start", procedure, functions[procedure].span))
                }
                Probe::Step { procedure, constructor, span } => {
                    rules.push(self.rule(self.label(constructor), procedure, span));
                    let counters = self.semantics.counters.iter().map(|counter| &counter.name);
                    let counters = counters.max_by_key(|name| name.len());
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
        if let Some(procedure) = self.derivation.procedures().first() {
            rules.extend(
                self.marks.names().iter().map(|it| self.named(it, procedure.function, None)),
            );
        }
        let widths = |text: fn(&Rule) -> &str| rules.iter().map(move |it| text(it).chars().count());
        let [name, place] = [widths(|rule| &rule.name), widths(|rule| &rule.place)]
            .map(|widths| widths.max().unwrap_or_default());
        if !is_short {
            return [name, place];
        }
        let own = self.derivation.procedures().iter().flat_map(|procedure| {
            let place = |span| self.rule("", procedure.function, span).place;
            procedure.rules.iter().map(move |rule| place(rule.span).chars().count())
        });
        [name.min(WIDEST_NAME), own.max().unwrap_or(place)]
    }
}

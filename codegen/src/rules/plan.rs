//! Chooses the functions to show, and makes a named rule of each of their paths.

use std::collections::{HashMap, HashSet};

use skel_lang::core::{
    Action, Body, ConstructorId, Effect, Function, FunctionId, IndexVec, Origin, Semantics, Shape,
    Skeleton, Term, Variable, VariableId,
};
use skel_lang::{Diagnostic, Sources, Span};
use skel_transform::Derivation;
use skel_transform::paths::{Claim, PathTree, TooLarge};

use super::bookkeeping::is_flat;
use super::context::Context;
use super::reading::{Marks, later, relabelled, schema};
use super::solve::{Solved, solve};
use super::{Document, Options, Rule, Section, Source, formula, naming, propagation, signature};

/// The paths of one function.
struct Paths {
    function: FunctionId,
    variables: IndexVec<VariableId, Variable>,
    rules: Vec<Solved>,
}

pub(super) fn document(
    name: &str,
    source: Source,
    sources: &Sources,
    options: &Options,
) -> Result<Document, Vec<Diagnostic>> {
    let derivation = source.derivation();
    let semantics = &match source {
        Source::BigStep(semantics, _) => relabelled(semantics, None, sources),
        Source::SmallStep(derived) => relabelled(derived.semantics(), derivation, sources),
    };
    let schema = &schema(semantics, derivation)?;
    let context = &Context::new(semantics, schema, source, sources, options.syntax);
    let stepping = derivation.filter(|it| it.machine().is_none()).map(Derivation::small_step);
    let mut planner = Planner { context, marks: Marks::new(sources, 0), built: built(semantics) };

    let mut all = Vec::new();
    for id in chosen(context, options)? {
        let function = match (&stepping, context.steps(id)) {
            (Some(stepping), true) => &stepping.functions[id],
            // A machine starts with the arguments that the source has.
            (None, false) => &context.original.functions[id],
            _ => &semantics.functions[id],
        };
        all.extend(planner.paths(id, function).map_err(|reason| {
            let label = &semantics.functions[id].label;
            vec![
                Diagnostic::error(format!("`{label}` cannot be shown as rules: it has {reason}"))
                    .at(function.span, "")
                    .note("move some of its branchings to functions of their own"),
            ]
        })?);
    }
    if options.functions.is_empty() && options.through.is_none() {
        let helpers = context.bookkeeping.helpers(&all.iter().map(Paths::callees).collect());
        all.retain(|it| context.is_relation(it.function) || !helpers.contains(&it.function));
    }
    let mut hidden = vec![0; all.len()];
    if options.hides_propagation {
        let rules = all.iter_mut().map(|paths| (paths.function, &mut paths.rules));
        hidden = propagation::hide(context, &mut Vec::from_iter(rules));
    }

    let kind = match derivation {
        _ if context.machine().is_some() => "abstract machine",
        Some(_) => "small-step rules",
        None => "big-step rules",
    };
    let mut document = Document {
        title: format!("{name}: {kind}"),
        doc: semantics.doc.clone(),
        sections: Vec::new(),
        hidden: options.hides_propagation.then_some(0),
    };
    // The specialisations of a polymorphic function have the same rules, which are shown once.
    let mut shown = HashMap::new();
    for (paths, hidden) in all.iter().zip(hidden) {
        let mut section = planner.section(paths);
        let span = semantics.functions[paths.function].span;
        if let Some(region) = options.through.filter(|region| !region.holds(span)) {
            let goes_through = |rule: &Solved| rule.places.iter().any(|&it| region.holds(it));
            let mut kept = paths.rules.iter().map(goes_through);
            section.rules.retain(|_| kept.next() == Some(true));
            if section.rules.is_empty() {
                continue;
            }
        }
        let earlier: &mut Vec<usize> = shown.entry((span, section.name.clone())).or_default();
        if earlier.iter().all(|&position| document.sections[position].rules != section.rules) {
            earlier.push(document.sections.len());
            document.sections.push(section);
            document.hidden.iter_mut().for_each(|count| *count += hidden);
        }
    }
    Ok(document)
}

/// The relations first.
fn chosen(context: &Context, options: &Options) -> Result<Vec<FunctionId>, Vec<Diagnostic>> {
    let functions = &context.semantics.functions;
    let others = context.original.functions.indices().filter(|id| !context.is_relation(*id));
    let all = context.relations.iter().copied().chain(others);
    let all = all.filter(|&id| matches!(functions[id].body, Body::Skeleton(_)));
    let is_called = |id: FunctionId, name: &String| functions[id].label == *name;
    let unknown =
        options.functions.iter().filter(|name| !all.clone().any(|id| is_called(id, name)));
    let errors = Vec::from_iter(unknown.map(|name| {
        match functions.iter().find(|function| function.label == *name) {
            Some(function) => Diagnostic::error(format!("`{name}` has no rules"))
                .at(function.span, "it is not defined by a skeleton"),
            None => Diagnostic::error(format!("the semantics has no function `{name}`")),
        }
    }));
    if !errors.is_empty() {
        return Err(errors);
    }
    if let Some(region) = options.through {
        return Ok(all.filter(|&id| goes_through(&functions[id], region)).collect());
    }
    let is_chosen = |&id: &FunctionId| match (options.procedures, &options.functions[..]) {
        (false, []) => context.is_relation(id) || functions[id].origin == Origin::Semantics,
        (procedures, names) => {
            (procedures && context.is_relation(id)) || names.iter().any(|name| is_called(id, name))
        }
    };
    Ok(all.filter(is_chosen).collect())
}

fn goes_through(function: &Function, region: Span) -> bool {
    let mut found = region.holds(function.span);
    if let Some(body) = function.skeleton() {
        body.visit(&mut |element| {
            found |= region.holds(element.span)
                || matches!(&element.action, Action::Match(_, arms) if arms.iter().any(|arm| region.holds(arm.span)));
        });
    }
    found
}

impl Paths {
    fn callees(&self) -> (FunctionId, Vec<FunctionId>) {
        let claims = self.rules.iter().flat_map(|rule| &rule.claims);
        let callees = claims.filter_map(|claim| match claim {
            Claim::Call { function, .. } => Some(*function),
            _ => None,
        });
        (self.function, callees.collect())
    }
}

struct Planner<'a> {
    context: &'a Context<'a>,
    marks: Marks<'a>,
    /// The constructors that the semantics itself builds.
    built: HashSet<ConstructorId>,
}

impl Planner<'_> {
    /// Nothing if all its rules are somebody else's.
    fn paths(&mut self, id: FunctionId, function: &Function) -> Result<Option<Paths>, TooLarge> {
        let context = self.context;
        let (mut variables, mut rules) = (function.variables.clone(), Vec::new());
        if let (Some(derivation), Some(procedure)) = (context.derivation, context.procedure(id))
            && context.machine().is_some()
        {
            for step in &procedure.steps {
                let state = derivation.configuration(procedure, step);
                let solved = self.solve(id, &state, step.body.clone(), &mut variables)?;
                rules.extend(solved.into_iter().map(|rule| transition(context, step, rule)));
            }
        } else if let Some(body) = function.skeleton() {
            let arguments = Vec::from_iter(function.parameters.iter().copied().map(Term::Variable));
            rules = self.solve(id, &arguments, body.clone(), &mut variables)?;
        }
        naming::forget_made_up(&mut variables, function, context.procedure(id));
        if context.steps(id) && context.derivation.is_some_and(is_flat) {
            naming::restore(&mut variables, &context.original.functions[id]);
        }
        let had_none = rules.is_empty();
        rules.retain(|rule| !self.applies_foreign_closure(rule));
        Ok((had_none || !rules.is_empty()).then_some(Paths { function: id, variables, rules }))
    }

    fn solve(
        &mut self,
        id: FunctionId,
        arguments: &[Term],
        mut body: Skeleton,
        variables: &mut IndexVec<VariableId, Variable>,
    ) -> Result<Vec<Solved>, TooLarge> {
        let context = self.context;
        let gives_arguments = context.steps(id) && context.machine().is_none();
        context.bookkeeping.remove(&mut body, gives_arguments.then_some(id));
        self.marks.mark(&mut body, &|_| false);
        let tree = PathTree::of(context.semantics, variables, &body)?;
        let paths = tree.paths();
        paths.iter().filter_map(|path| solve(context, arguments, path).transpose()).collect()
    }

    fn section(&self, paths: &Paths) -> Section {
        let Function { label, doc, .. } = &self.context.semantics.functions[paths.function];
        let mut rules =
            formula::rules(self.context, paths.function, &paths.variables, &paths.rules);
        for (rule, solved) in rules.iter_mut().zip(&paths.rules) {
            let given = self.given_name(solved);
            rule.is_named = given.is_some();
            rule.name = given.or_else(|| self.telling_name(solved)).unwrap_or(label).to_owned();
        }
        number_namesakes(&mut rules);
        let form = signature::form(self.context, paths.function);
        let is_table = self.context.machine().is_some() && self.context.steps(paths.function);
        Section { name: label.clone(), doc: doc.clone(), form, rules, is_table }
    }

    /// Whether the rule only applies a closure that the instance or the library makes, of one of
    /// their own functions.
    fn applies_foreign_closure(&self, rule: &Solved) -> bool {
        let (Some(Term::Construct(constructor, _)), [Claim::Call { function, .. }]) =
            (rule.arguments.first(), &rule.claims[..])
        else {
            return false;
        };
        let semantics = self.context.semantics;
        semantics.shape_of(semantics.constructors[*constructor].owner) == Some(&Shape::Closure)
            && !self.built.contains(constructor)
            && matches!(semantics.functions[*function].origin, Origin::Instance | Origin::Library)
    }

    fn given_name(&self, rule: &Solved) -> Option<&str> {
        let names = rule.claims.iter().map(|claim| match claim {
            Claim::Effect(Effect::Probe(mark), _) => self.marks.name(*mark),
            _ => None,
        });
        Some(&names.fold(None, later)?.name)
    }

    /// The first constructor that it asks its arguments for, among several of its type.
    fn telling_name(&self, rule: &Solved) -> Option<&str> {
        let semantics = self.context.semantics;
        let telling = rule.tested.iter().find(|&&constructor| {
            let owner = semantics.constructors[constructor].owner;
            let is_choice = semantics.constructors_of(owner).len() > 1
                || semantics.shape_of(owner) == Some(&Shape::Closure);
            let is_frame =
                self.context.derivation.is_some_and(|it| it.frame(constructor).is_some());
            is_frame || (is_choice && rule.arguments.iter().any(|it| mentions(it, constructor)))
        })?;
        Some(&semantics.constructors[*telling].label)
    }
}

/// Says what a machine's rule has asked of its state, and been given in it.
fn transition(context: &Context, step: &skel_transform::Rule, mut rule: Solved) -> Solved {
    rule.tested.insert(0, step.constructor);
    if let [Term::Construct(state, fields)] = &rule.arguments[..]
        && let (true, [results @ .., _]) = (context.holds_results(*state), &fields[..])
    {
        rule.received.insert(0, (step.span, results.to_vec()));
    }
    rule.places.push(step.span);
    rule
}

fn built(semantics: &Semantics) -> HashSet<ConstructorId> {
    let own = semantics.functions.iter().filter(|function| function.origin == Origin::Semantics);
    let mut terms = Vec::new();
    for body in own.filter_map(Function::skeleton) {
        body.visit(&mut |element| terms.extend(element.action.terms()));
    }
    let mut built = HashSet::new();
    while let Some(term) = terms.pop() {
        if let Term::Construct(constructor, fields) = term {
            built.insert(*constructor);
            terms.extend(fields);
        }
    }
    built
}

fn mentions(term: &Term, constructor: ConstructorId) -> bool {
    matches!(term, Term::Construct(built, fields) if *built == constructor || fields.iter().any(|field| mentions(field, constructor)))
}

/// `If`, `If` become `If-1`, `If-2`.
fn number_namesakes(rules: &mut [Rule]) {
    let mut namesakes: HashMap<String, Vec<&mut Rule>> = HashMap::new();
    for rule in rules {
        namesakes.entry(rule.name.clone()).or_default().push(rule);
    }
    for group in namesakes.into_values().filter(|group| group.len() > 1) {
        for (number, rule) in (1..).zip(group) {
            rule.name += &format!("-{number}");
        }
    }
}

//! Chooses the functions to show, and makes a named rule of each of their paths.

use std::collections::{HashMap, HashSet};

use indexmap::IndexSet;
use skel_lang::Diagnostic;
use skel_lang::core::{
    Body, ConstructorId, Function, FunctionId, Origin, Semantics, Shape, Term, TypeId,
};
use skel_runtime::text::{Schema, Syntax};
use skel_transform::paths::{Claim, PathTree, TooLarge};
use skel_transform::{Derivation, Procedure};

use super::constants::{Results, constants};
use super::productions::typeset;
use super::solve::{Solved, solve};
use super::{Document, Formula, Piece, Rule, Section, Source, Style, formula, naming};

/// What every rule of one document is written against.
pub(super) struct Context<'a> {
    pub semantics: &'a Semantics,
    pub schema: Schema,
    pub constants: HashMap<FunctionId, Results>,
    pub syntax: Syntax,
    /// For a token with a spelling outside ASCII, such as `λ` beside `\`, that spelling.
    pub typeset: HashMap<&'a str, &'a str>,
    derivation: Option<&'a Derivation>,
    relations: IndexSet<FunctionId>,
    /// The constructors that the semantics itself builds.
    built: HashSet<ConstructorId>,
    /// Each `getRet_p`, with its `Ret_p`.
    unwraps: HashMap<FunctionId, ConstructorId>,
}

pub(super) fn document(
    name: &str,
    source: Source,
    syntax: Syntax,
) -> Result<Document, Vec<Diagnostic>> {
    let (semantics, derivation, relations): (_, _, IndexSet<FunctionId>) = match source {
        Source::BigStep(semantics, relations) => {
            (semantics, None, relations.iter().copied().collect())
        }
        Source::SmallStep(derivation) => {
            let procedures = derivation.procedures().iter().map(|procedure| procedure.function);
            (derivation.semantics(), Some(derivation), procedures.collect())
        }
    };
    let procedures = derivation.into_iter().flat_map(Derivation::procedures);
    let unwraps = procedures.map(|procedure| (procedure.get_ret, procedure.ret)).collect();
    let schema = skel_lang::schema(semantics)?;
    let context = Context {
        semantics,
        constants: constants(semantics),
        schema,
        syntax,
        typeset: typeset(semantics),
        derivation,
        relations,
        built: built(semantics),
        unwraps,
    };

    let stepping = derivation.map(Derivation::small_step);
    let others = semantics.functions.indices().filter(|id| !context.is_relation(*id));
    // The specialisations of a polymorphic function have the same rules, which are shown once.
    let mut sections: Vec<Section> = Vec::new();
    let mut shown = HashMap::new();
    for id in context.relations.iter().copied().chain(others) {
        let function =
            &stepping.as_ref().filter(|_| context.steps(id)).unwrap_or(semantics).functions[id];
        let section = context.section(id, function).map_err(|reason| {
            let message = format!("`{}` cannot be shown as rules: it has {reason}", function.label);
            vec![
                Diagnostic::error(message)
                    .at(function.span, "")
                    .note("move some of its branchings to functions of their own"),
            ]
        })?;
        if let Some(section) = section {
            let earlier: &mut Vec<usize> =
                shown.entry((function.span, section.name.clone())).or_default();
            if earlier.iter().all(|&position| sections[position].rules != section.rules) {
                earlier.push(sections.len());
                sections.push(section);
            }
        }
    }
    let kind = if derivation.is_some() { "small-step" } else { "big-step" };
    Ok(Document { title: format!("{name}: {kind} rules"), doc: semantics.doc.clone(), sections })
}

impl Context<'_> {
    pub fn is_relation(&self, function: FunctionId) -> bool {
        self.relations.contains(&function)
    }

    pub fn has_several_relations(&self) -> bool {
        self.relations.len() > 1
    }

    /// Whether the function is shown as a step relation.
    pub fn steps(&self, function: FunctionId) -> bool {
        self.procedure(function).is_some()
    }

    pub fn procedure(&self, function: FunctionId) -> Option<&Procedure> {
        self.derivation?.procedure(function)
    }

    fn section(&self, id: FunctionId, function: &Function) -> Result<Option<Section>, TooLarge> {
        let is_shown = function.origin == Origin::Semantics || self.is_relation(id);
        let (true, Body::Skeleton(skeleton)) = (is_shown, &function.body) else {
            return Ok(None);
        };
        let mut variables = function.variables.clone();
        let tree = PathTree::of(self.semantics, &mut variables, skeleton)?;
        naming::forget_made_up(&mut variables, function, self.procedure(id));
        let mut own = Vec::new();
        let mut has_foreign_rules = false;
        for path in tree.paths() {
            let Some(solved) = solve(&function.parameters, &path, &self.unwraps)? else {
                continue;
            };
            if self.applies_foreign_closure(&solved) {
                has_foreign_rules = true;
            } else {
                own.push(solved);
            }
        }
        if has_foreign_rules && own.is_empty() {
            return Ok(None);
        }
        let judgements = formula::judgements(self, id, &variables, &own);
        let rules = own.iter().zip(judgements).map(|(solved, (premises, conclusion))| {
            let name = self.case(solved).unwrap_or(&function.label).to_owned();
            Rule { name, premises, conclusion }
        });
        let mut rules = Vec::from_iter(rules);
        number_namesakes(&mut rules);
        let types = |types: &[TypeId]| -> Vec<Formula> {
            types.iter().map(|&ty| self.type_name(ty)).collect()
        };
        let form = formula::judgement(
            self,
            id,
            types(&function.parameter_types()),
            types(&function.results),
        );
        Ok(Some(Section { name: function.label.clone(), doc: function.doc.clone(), form, rules }))
    }

    /// Whether the rule only applies a closure that the instance or the library makes, of one of
    /// their own functions.
    fn applies_foreign_closure(&self, rule: &Solved) -> bool {
        let (Some(Term::Construct(constructor, _)), [Claim::Call { function, .. }]) =
            (rule.arguments.first(), &rule.claims[..])
        else {
            return false;
        };
        let shape = self.semantics.shape_of(self.semantics.constructors[*constructor].owner);
        shape == Some(&Shape::Closure)
            && !self.built.contains(constructor)
            && matches!(
                self.semantics.functions[*function].origin,
                Origin::Instance | Origin::Library
            )
    }

    /// The first constructor that the rule asks its arguments for, among several of its type.
    fn case(&self, rule: &Solved) -> Option<&str> {
        let telling = rule.tested.iter().find(|&&constructor| {
            let owner = self.semantics.constructors[constructor].owner;
            let is_choice = self.semantics.constructors_of(owner).len() > 1
                || self.semantics.shape_of(owner) == Some(&Shape::Closure);
            is_choice && rule.arguments.iter().any(|argument| mentions(argument, constructor))
        })?;
        Some(&self.semantics.constructors[*telling].label)
    }

    fn type_name(&self, ty: TypeId) -> Formula {
        let words = self.schema.types[ty.index()].label.split(' ');
        let words: Vec<Formula> =
            words.map(|word| vec![Piece::new(Style::Variable, word)]).collect();
        words.join(&Piece::new(Style::Space, " "))
    }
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

//! For each clause that an example uses, a Coq function that tries to apply it.
//!
//! A `_Run_f` takes arguments to results with a proof of `f`, or fails. `_by_C` makes one from a
//! run for each premise of the clause `C`. So a derivation is a term that names no value, and Coq
//! checks it by computing.

use skel_lang::core::{Body, FunctionId, Literal, Term};
use skel_transform::paths::Claim;

use super::inductives::DATA;
use super::library::Library;
use super::terms::{Level, Terms};
use super::text::{Text, apply, binders, numbered, phrase, product, put, quantify, tuple, words};
use crate::model::Model;
use crate::plan::{Clause, Plan, callee};

const SAME: &str = "Logic.eq_refl";

/// The words in which the replay speaks of one relation.
pub(super) struct Relation<'a> {
    plan: &'a Plan<'a>,
    id: FunctionId,
    pub name: &'a str,
    pub arguments: Vec<String>,
    pub results: Vec<String>,
}

impl<'a> Relation<'a> {
    pub fn new(plan: &'a Plan<'a>, id: FunctionId) -> Self {
        let function = &plan.semantics.functions[id];
        let arguments = numbered("_a", function.parameters.len());
        let results = numbered("_r", function.results.len());
        Relation { plan, id, name: &plan.spelling.functions[&id], arguments, results }
    }

    pub fn declare(&self, text: &mut Text) {
        let name = self.name;
        let holds = phrase(name, &[&self.arguments[..], &self.results].concat());
        let results = binders(&self.results, &self.result_types());
        put!(text, "\nVariant _Gives_{name} {} : {DATA} :=", self.argument_binders());
        put!(text, "| _gives_{name} {results} (_ : {holds})\n| _fails_{name}.");
        let run = quantify("forall", &self.argument_binders(), self.outcome());
        put!(text, "Definition _Run_{name} := {run}.");
    }

    /// `_results_f` forgets the proof of an outcome, and `_confirm_f` gets it back.
    pub fn confirmation(&self, text: &mut Text) {
        let (name, arguments) = (self.name, self.argument_binders());
        let (given, results) = (words(&self.arguments), tuple(&self.results));
        let ty = format!("Datatypes.option ({})%type", product(&self.result_types()));
        let head = format!("{arguments} (_outcome : {})", self.outcome());
        put!(text, "\nDefinition _results_{name} {head} : {ty} :=\n  match _outcome with");
        put!(text, "  | {} => Datatypes.Some {results}", self.gives(&self.results, "_"));
        put!(text, "  | _ => Datatypes.None\n  end.");
        let holds = phrase(name, &[&self.arguments[..], &self.results].concat());
        let binders = binders(&self.results, &self.result_types());
        text.lemma(
            format!("_confirm_{name} {head} {binders}"),
            format!("_results_{name} {given} _outcome = Datatypes.Some {results} -> {holds}"),
        );
        let fields = words(numbered("_s", self.results.len()));
        put!(text, "  destruct _outcome as [{fields} _H |]; intros _E; inversion _E.");
        text.tactics(["subst", "exact _H"]);
        text.qed();
    }

    /// The run of a library function, which has no premise.
    pub fn operation(&self, text: &mut Text, library: &Library) {
        let value = library.outcome(self.id, &self.arguments);
        let (results, ty) = (tuple(&self.results), product(&self.result_types()));
        put!(text, "\nDefinition _by_{0} : _Run_{0} := {1}", self.name, self.function());
        if let [result] = &self.results[..]
            && !library.model.operations[&self.id].is_partial
        {
            put!(text, "  let {result} : {ty} := {value} in");
            return put!(text, "  {}.", self.give(&self.results, &format!("({SAME} {result})")));
        }
        let (ty, pattern, proof, otherwise) = match library.model.operations[&self.id].is_partial {
            true => {
                let ty = format!("Datatypes.option ({ty})");
                (ty, format!("Datatypes.Some {results}"), "_E", self.otherwise())
            }
            false => (ty, results, "(Logic.eq_sym _E)", String::new()),
        };
        put!(text, "  let _value : ({ty})%type := {value} in\n  {}", self.convoy("_value"));
        let gives = self.give(&self.results, proof);
        put!(text, "  | {pattern} => fun _E => {gives}{otherwise}\n  end {SAME}.");
    }

    pub fn clause(&self, text: &mut Text, model: &Model, clause: &Clause) {
        let (name, by) = (self.name, format!("_by_{}", clause.name));
        let terms = Terms::numbered(self.plan, clause.owner, Level::Source);
        if matches!(self.plan.semantics.functions[self.id].body, Body::Any) {
            let (value, binders) = (terms.all(&clause.outputs), terms.binders(&clause.variables));
            let gives = self.give(&value, &apply(&clause.name, &value));
            return put!(text, "\nDefinition {by} {binders} : _Run_{name} := {gives}.");
        }
        let premises = clause.premises().enumerate().filter_map(|(position, premise)| {
            let callee = callee(premise).filter(|id| !model.operations.contains_key(id))?;
            Some(format!("(_d{position} : _Run_{})", self.plan.spelling.functions[&callee]))
        });
        let head = words([by, words(premises)]);
        put!(text, "\nDefinition {head} : _Run_{name} := {}", self.function());
        let mut attempt = Attempt { of: self, model, terms, text, endings: Vec::new(), supply: 0 };
        attempt.clause(clause);
    }

    fn result_types(&self) -> Vec<String> {
        Level::Source.types(self.plan, &self.plan.semantics.functions[self.id].results)
    }

    fn argument_binders(&self) -> String {
        let types = self.plan.semantics.functions[self.id].parameter_types();
        binders(&self.arguments, &Level::Source.types(self.plan, &types))
    }

    /// A function of the arguments, up to its body.
    fn function(&self) -> String {
        if self.arguments.is_empty() {
            String::new()
        } else {
            phrase("fun", &self.arguments) + " =>"
        }
    }

    fn outcome(&self) -> String {
        phrase(format!("_Gives_{}", self.name), &self.arguments)
    }

    fn give(&self, results: &[String], proof: &str) -> String {
        words([
            phrase(format!("_gives_{}", self.name), &self.arguments),
            words(results),
            proof.into(),
        ])
    }

    /// As a pattern.
    fn gives(&self, results: &[String], proof: &str) -> String {
        let holes = vec!["_".to_owned(); self.arguments.len()];
        words([phrase(format!("_gives_{}", self.name), &holes), words(results), proof.into()])
    }

    fn fail(&self) -> String {
        phrase(format!("_fails_{}", self.name), &self.arguments)
    }

    /// Opens a `match` whose arms each take an equation.
    fn convoy(&self, term: &str) -> String {
        format!("match {term} as _v return {term} = _v -> {} with", self.outcome())
    }

    fn otherwise(&self) -> String {
        format!(" | _ => fun _ => {}", self.fail())
    }
}

/// A term, and the proof that it equals its pattern, unless it is that pattern.
type Fitted = (String, Option<String>);

/// Prints the tests of one clause, each inside the one before.
struct Attempt<'a, 'b> {
    of: &'b Relation<'a>,
    model: &'b Model<'b>,
    terms: Terms<'a>,
    text: &'b mut Text,
    /// What closes each open test.
    endings: Vec<String>,
    supply: usize,
}

impl Attempt<'_, '_> {
    fn clause(&mut self, clause: &Clause) {
        let mut fitted = self.fit_all(self.of.arguments.clone(), &clause.inputs);
        let premises = clause.premises().enumerate();
        let proofs: Vec<_> = premises.map(|(at, premise)| self.claim(at, &premise.claim)).collect();
        let results = self.terms.all(&clause.outputs);
        fitted.extend(results.iter().map(|result| (result.clone(), None)));
        let mut proof =
            apply(&clause.name, &[self.terms.variables(&clause.variables), proofs].concat());
        if let Some(equal) = congruence(self.of.name, &fitted) {
            proof = format!("(Replay.cast (Logic.eq_sym {equal}) {proof})");
        }
        put!(self.text, "  {}", self.of.give(&results, &proof));
        self.endings.iter().rev().for_each(|ending| put!(self.text, "  {}", ending.trim_start()));
        self.text.append(".");
    }

    /// Tests the premise at `position`, and gives its proof.
    fn claim(&mut self, position: usize, claim: &Claim) -> String {
        match claim {
            Claim::Call { function, arguments, results } => {
                let (callee, arguments) =
                    (Relation::new(self.of.plan, *function), self.terms.all(arguments));
                let run = match self.model.operations.contains_key(function) {
                    true => format!("_by_{}", callee.name),
                    false => format!("_d{position}"),
                };
                let (names, proof) = (self.fresh(results.len()), format!("_H{position}"));
                put!(
                    self.text,
                    "  match {} return {} with",
                    phrase(run, &arguments),
                    self.of.outcome()
                );
                put!(self.text, "  | {} =>", callee.gives(&names, &proof));
                self.endings.push(format!("| _ => {} end", self.of.fail()));
                let fitted = self.fit_all(names, results);
                match congruence(&apply(callee.name, &arguments), &fitted) {
                    Some(equal) => format!("(Replay.cast {equal} {proof})"),
                    None => proof,
                }
            }
            Claim::Equal(term, pattern) => {
                self.fit(&self.terms.term(term), pattern).unwrap_or_else(|| SAME.to_owned())
            }
            Claim::Differ { unknowns, pairs } => {
                let (names, test) = (self.fresh(pairs.len()), format!("_test{position}"));
                let types: Vec<_> =
                    pairs.iter().map(|(term, _)| self.terms.type_of(term)).collect();
                let binders = binders(&names, &Level::Source.types(self.of.plan, &types));
                let patterns = names.into_iter().zip(pairs.iter().map(|(_, pattern)| pattern));
                let fits = self.fits(patterns.rev().collect());
                put!(self.text, "  let {test} := fun {binders} => {fits} in");
                let terms: Vec<_> = pairs.iter().map(|(term, _)| self.terms.term(term)).collect();
                let failed = self.test(&apply(&test, &terms), "Datatypes.false", true);
                let equations = numbered("_Q", pairs.len());
                let fitted =
                    Vec::from_iter(terms.into_iter().zip(equations.iter().cloned().map(Some)));
                let equal = congruence(&test, &fitted).unwrap_or_default();
                let given = [self.terms.variables(unknowns), equations].concat();
                format!("({} => Replay.differ {equal} {failed} {SAME})", phrase("fun", &given))
            }
            Claim::Effect(..) => unreachable!("the plan has no effects"),
        }
    }

    fn fit_all(&mut self, terms: Vec<String>, patterns: &[Term]) -> Vec<Fitted> {
        let pairs = terms.into_iter().zip(patterns);
        pairs.map(|(term, pattern)| (term.clone(), self.fit(&term, pattern))).collect()
    }

    /// Binds the variables of `pattern`, and proves that `term` equals it.
    fn fit(&mut self, term: &str, pattern: &Term) -> Option<String> {
        match pattern {
            Term::Variable(variable) => {
                self.terms.rename(*variable, term.to_owned());
                None
            }
            Term::Literal(literal) => {
                let (equal, proof) = (self.equal(term, literal), self.fresh(1).concat());
                put!(self.text, "  match {equal} return {} with", self.of.outcome());
                put!(self.text, "  | Specif.left {proof} =>");
                self.endings.push(format!("| _ => {} end", self.of.fail()));
                Some(proof)
            }
            Term::Construct(id, fields) => {
                let (name, names) =
                    (Level::Source.constructor(self.of.plan, *id), self.fresh(fields.len()));
                let outer = self.test(term, &phrase(name, &names), self.may_fail(pattern));
                Some(match congruence(name, &self.fit_all(names, fields)) {
                    Some(inner) => format!("(Logic.eq_trans {outer} {inner})"),
                    None => outer,
                })
            }
        }
    }

    /// Goes on if `term` has this flat pattern, and names the equation.
    fn test(&mut self, term: &str, pattern: &str, may_fail: bool) -> String {
        let proof = self.fresh(1).concat();
        put!(self.text, "  {}\n  | {pattern} => fun {proof} =>", self.of.convoy(term));
        let otherwise = if may_fail { self.of.otherwise() } else { String::new() };
        self.endings.push(format!("{otherwise} end {SAME}"));
        proof
    }

    /// Whether each term fits its pattern, as a `bool`. The last pair is tested first.
    fn fits(&mut self, mut pairs: Vec<(String, &Term)>) -> String {
        let Some((term, pattern)) = pairs.pop() else {
            return "Datatypes.true".to_owned();
        };
        match pattern {
            Term::Variable(_) => self.fits(pairs),
            Term::Literal(literal) => {
                format!(
                    "if {} then {} else Datatypes.false",
                    self.equal(&term, literal),
                    self.fits(pairs)
                )
            }
            Term::Construct(id, fields) => {
                let names = self.fresh(fields.len());
                let flat = phrase(Level::Source.constructor(self.of.plan, *id), &names);
                let otherwise = if self.may_fail(pattern) { " | _ => Datatypes.false" } else { "" };
                pairs.extend(names.into_iter().zip(fields).rev());
                format!("match {term} with {flat} => {}{otherwise} end", self.fits(pairs))
            }
        }
    }

    /// Coq refuses an arm for the other constructors if there are none.
    fn may_fail(&self, pattern: &Term) -> bool {
        self.of.plan.source_constructors(self.terms.type_of(pattern)).nth(1).is_some()
    }

    fn equal(&self, term: &str, literal: &Literal) -> String {
        let kind = if matches!(literal, Literal::Int(_)) { "int" } else { "string" };
        format!("Replay.{kind}_equal {term} {}", self.of.plan.spelling.literals[literal])
    }

    fn fresh(&mut self, count: usize) -> Vec<String> {
        self.supply += count;
        (self.supply - count..self.supply).map(|number| format!("_t{number}")).collect()
    }
}

/// The proof that `head` gives the same on the terms as on their patterns, unless that is plain.
fn congruence(head: &str, fitted: &[Fitted]) -> Option<String> {
    let (same, rest) = fitted.split_at(fitted.iter().position(|(_, proof)| proof.is_some())?);
    let same: Vec<_> = same.iter().map(|(term, _)| term.clone()).collect();
    Some(rest.iter().fold(format!("({SAME} {})", apply(head, &same)), |so_far, (term, proof)| {
        let proof = proof.clone().unwrap_or_else(|| format!("({SAME} {term})"));
        format!("(Replay.apply_equal {so_far} {proof})")
    }))
}

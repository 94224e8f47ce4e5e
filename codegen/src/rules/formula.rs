//! Writes the judgements of one rule, with its terms in the semantics' notation.

use std::collections::{HashMap, HashSet};

use skel_lang::core::{
    Effect, FunctionId, IndexVec, Literal, Origin, Term, TypeId, Variable, VariableId,
};
use skel_runtime::text::grammar::Production;
use skel_runtime::text::{Node, Token, TokenKind, Tree};
use skel_transform::Procedure;
use skel_transform::paths::{Claim, WILDCARD};

use super::context::Context;
use super::judgement::{application, enclose, group, infix, judgement, relation, space, symbol};
use super::naming::{Naming, ambiguous_stems, stem};
use super::productions::{hides, only_wraps};
use super::purity::Results;
use super::reading::FINISHED;
use super::solve::{Solved, is_update};
use super::{Formula, Piece, Rule, Style};

/// The library's operators, by the label of their function.
pub(super) const OPERATORS: [(&str, &str); 3] =
    [("int_add", "+"), ("int_sub", "−"), ("int_mul", "×")];

/// The library's comparisons: the label, what `True` says, and what `False` says.
const COMPARISONS: [(&str, &str, &str); 6] = [
    ("eq", "=", "≠"),
    ("ne", "≠", "="),
    ("lt", "<", "≥"),
    ("le", "≤", ">"),
    ("gt", ">", "≤"),
    ("ge", "≥", "<"),
];

/// The most pieces of a term that may be written in place of its variable.
const INLINE_LIMIT: usize = 60;

/// The rules of `function`, as yet without their names.
pub(super) fn rules(
    context: &Context,
    function: FunctionId,
    variables: &IndexVec<VariableId, Variable>,
    rules: &[Solved],
) -> Vec<Rule> {
    let steps = context.steps(function);
    let is_step = |callee| steps && context.steps(callee);
    let namings = Vec::from_iter(
        rules.iter().map(|rule| Naming::new(context, variables, rule, steps, is_step)),
    );
    let names = Vec::from_iter(namings.iter().map(|naming| naming.names(context, variables)));
    let ambiguous = ambiguous_stems(names.iter().flatten(), variables);
    let rules = rules.iter().zip(&namings).zip(&names);
    let rules = rules.map(|((rule, naming), names)| {
        let mut writer = Writer {
            context,
            variables,
            claims: &rule.claims,
            shown: HashMap::new(),
            visible: HashSet::new(),
            ambiguous: HashSet::new(),
        };
        let tokens = rule.terms().flat_map(|term| writer.tokens(term, &|_| false));
        writer.visible = tokens.filter_map(|token| variable_of(&token)).collect();
        for (&variable, name) in names {
            writer.shown.insert(variable, vec![Piece::new(Style::Variable, name)]);
            writer.ambiguous.extend(ambiguous.contains(stem(name)).then_some(variable));
        }
        judgements_of_rule(writer, function, rule, naming)
    });
    rules.collect()
}

fn judgements_of_rule(
    mut writer: Writer,
    function: FunctionId,
    rule: &Solved,
    naming: &Naming,
) -> Rule {
    let context = writer.context;
    let steps = context.steps(function);
    let (mut premises, mut counts) = (Vec::new(), Vec::new());
    for claim in &rule.claims {
        match claim {
            Claim::Call { function, arguments, results } => {
                let expression = writer.expression(*function, arguments);
                match results[..] {
                    [Term::Variable(result)]
                        if (naming.nested.contains(&result)
                            || writer.reads_as_term(*function, naming.uses[&result]))
                            && expression.len() <= INLINE_LIMIT =>
                    {
                        writer.shown.insert(result, expression);
                    }
                    _ => premises.push(match context.procedure(*function).filter(|_| !steps) {
                        Some(procedure) => writer.run(procedure, arguments, results),
                        None => writer.call(*function, arguments, results),
                    }),
                }
            }
            Claim::Equal(record, Term::Construct(constructor, fields)) => {
                for (name, field) in
                    context.field_names(*constructor).into_iter().flatten().zip(fields)
                {
                    let projection =
                        [writer.term(record), vec![symbol("."), Piece::new(Style::Function, name)]]
                            .concat();
                    match field {
                        Term::Variable(value) => _ = writer.shown.insert(*value, projection),
                        pattern => premises.push(infix(projection, "=", writer.term(pattern))),
                    }
                }
            }
            Claim::Differ { pairs, .. } => {
                let (terms, patterns) = pairs
                    .iter()
                    .map(|(term, pattern)| (writer.term(term), writer.term(pattern)))
                    .unzip();
                premises.push(infix(group("(", terms, ")"), "≠", group("(", patterns, ")")));
            }
            Claim::Effect(Effect::Count(counter), amount) => {
                let name = Piece::new(Style::Function, &context.semantics.counters[*counter].name);
                counts.push(infix(
                    vec![name],
                    "+=",
                    amount.first().map_or_else(
                        || vec![Piece::new(Style::Literal, "1")],
                        |amount| writer.term(amount),
                    ),
                ));
            }
            Claim::Equal(..) | Claim::Effect(..) => {}
        }
    }
    let (conclusion, next) =
        match (context.procedure(function), &rule.arguments[..], &rule.results[..]) {
            (Some(_), [state], [next]) if context.machine().is_some() => {
                (writer.term(state), writer.term(next))
            }
            (Some(procedure), ..) => {
                (writer.step(procedure, &rule.arguments, &rule.results), Formula::new())
            }
            (None, ..) => (writer.call(function, &rule.arguments, &rule.results), Formula::new()),
        };
    let counts = if counts.is_empty() { Formula::new() } else { enclose("(", counts, ")") };
    Rule { name: String::new(), is_named: false, counts, premises, conclusion, next }
}

struct Writer<'a> {
    context: &'a Context<'a>,
    variables: &'a IndexVec<VariableId, Variable>,
    claims: &'a [Claim],
    /// What stands for each variable: its name, or the expression that it holds.
    shown: HashMap<VariableId, Formula>,
    /// The variables that the rule shows somewhere, and so must hide nowhere.
    visible: HashSet<VariableId>,
    /// The variables whose names do not tell their types.
    ambiguous: HashSet<VariableId>,
}

impl Writer<'_> {
    /// Whether a call is best written where its result is used: a constant, or a map's update used
    /// once. `uses` counts the call's own mention.
    fn reads_as_term(&self, function: FunctionId, uses: usize) -> bool {
        (self.context.constants.get(&function) == Some(&Results::One) && uses > 1)
            || (matches!(self.library_label(function), Some("map_set" | "store_set")) && uses == 2)
    }

    fn call(&self, function: FunctionId, arguments: &[Term], results: &[Term]) -> Formula {
        let label = self.library_label(function);
        let comparison = COMPARISONS.iter().find(|comparison| Some(comparison.0) == label);
        match (comparison, arguments, results) {
            (Some(&(_, holds, fails)), [left, right], [Term::Construct(truth, _)]) => {
                let is_true = self.context.semantics.constructors[*truth].label == "True";
                infix(self.operand(left), if is_true { holds } else { fails }, self.operand(right))
            }
            (_, _, [result]) if label.is_some() && !self.context.is_relation(function) => {
                infix(self.expression(function, arguments), "=", self.operand(result))
            }
            _ => judgement(self.context, function, self.terms(arguments), self.terms(results)),
        }
    }

    /// The conclusion of a step, in which a result must not look like the term that it came from.
    fn step(&self, procedure: &Procedure, arguments: &[Term], results: &[Term]) -> Formula {
        let (context, id) = (self.context, procedure.function);
        let (before, mut after) = (self.terms(arguments), self.terms(results));
        let subject = (0..procedure.subject).filter(|&at| !context.is_environment(id, at)).count();
        if context.presenter.hides_ret()
            && after[subject] == before[procedure.subject]
            && matches!(results[subject], Term::Construct(top, _) if top == procedure.ret)
        {
            after[subject] = enclose("⌊", vec![after[subject].clone()], "⌋");
        }
        judgement(context, id, before, after)
    }

    /// A call of a procedure from outside the procedures takes steps until it has returned.
    fn run(&self, procedure: &Procedure, arguments: &[Term], results: &[Term]) -> Formula {
        let (context, id) = (self.context, procedure.function);
        if let Some(machine) = context.machine() {
            let stack = machine.stack_of(id);
            let fields = [results, &[Term::Construct(stack.empty, Vec::new())]].concat();
            let last = self.term(&Term::Construct(stack.ret, fields));
            return infix(self.term(&machine.start(id, arguments.to_vec())), "→*", last);
        }
        if context.derivation.is_some_and(|it| it.style() != skel_transform::Style::Paper) {
            return relation(context, id, self.terms(arguments), "→*", self.terms(results));
        }
        let mut last = vec![vec![Piece::new(Style::Variable, WILDCARD)]; arguments.len()];
        last[procedure.subject] = self.term(&Term::Construct(procedure.ret, results.to_vec()));
        let shown = (0..).zip(last).filter(|&(at, _)| !context.bookkeeping.hides(id, at));
        relation(context, id, self.terms(arguments), "→*", shown.map(|(_, it)| it).collect())
    }

    /// Whether it is a finished term whose value is a variable that could stand for any term.
    fn passes_for_a_term(&self, term: &Term) -> bool {
        let Term::Construct(constructor, fields) = term else {
            return false;
        };
        let owner = self.context.semantics.constructors[*constructor].owner;
        self.context.presenter.hides_ret()
            && self.context.holds_results(*constructor)
            && matches!(fields[..], [Term::Variable(value)]
                if self.variables[value].ty == owner || self.ambiguous.contains(&value))
    }

    fn expression(&self, function: FunctionId, arguments: &[Term]) -> Formula {
        let label = self.library_label(function);
        let operator = OPERATORS.iter().find(|operator| Some(operator.0) == label);
        match (label, operator, arguments) {
            (_, Some((_, operator)), [left, right]) => {
                infix(self.term(left), operator, self.term(right))
            }
            (Some("map_empty"), ..) => vec![symbol("{"), symbol("}")],
            (Some("map_get" | "store_get" | "array_get"), _, [map, key]) => {
                [self.term(map), enclose("(", vec![self.term(key)], ")")].concat()
            }
            (Some("map_set" | "store_set" | "array_set"), _, [map, key, value]) => [
                self.term(map),
                enclose("[", vec![infix(self.term(key), "↦", self.term(value))], "]"),
            ]
            .concat(),
            _ => application(self.context, function, self.terms(arguments)),
        }
    }

    fn library_label(&self, function: FunctionId) -> Option<&str> {
        let function = &self.context.semantics.functions[function];
        (function.origin == Origin::Library).then_some(&function.label)
    }

    /// A term beside `=` or a comparison, in parentheses if its notation has such a sign too.
    fn operand(&self, term: &Term) -> Formula {
        let formula = self.term(term);
        let is_sign =
            |piece: &Piece| piece.style == Style::Symbol && matches!(&*piece.text, "=" | "<" | ">");
        let is_enclosed =
            formula.first().is_some_and(|first| matches!(&*first.text, "(" | "{" | "<"));
        if formula.iter().any(is_sign) && !is_enclosed {
            enclose("(", vec![formula], ")")
        } else {
            formula
        }
    }

    fn terms(&self, terms: &[Term]) -> Vec<Formula> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    /// `r[x ↦ v]`, for a record that keeps the other fields of one that the rule has opened.
    fn update(&self, term: &Term) -> Option<Formula> {
        let (whole, record) = self.claims.iter().rev().find_map(|claim| match claim {
            Claim::Equal(whole, record) if is_update(term, record) => Some((whole, record)),
            _ => None,
        })?;
        let (Term::Construct(constructor, new), Term::Construct(_, old)) = (term, record) else {
            return None;
        };
        let fields = self.context.field_names(*constructor)?.iter().zip(new.iter().zip(old));
        let changes = fields.filter(|(_, (new, old))| new != old).map(|(name, (new, _))| {
            infix(vec![Piece::new(Style::Function, name)], "↦", self.term(new))
        });
        Some([self.term(whole), enclose("[", changes.collect(), "]")].concat())
    }

    fn term(&self, term: &Term) -> Formula {
        if let Some(update) = self.update(term) {
            return update;
        }
        let mut tokens = self.tokens(term, &|_| false);
        let printed: HashSet<VariableId> = tokens.iter().filter_map(variable_of).collect();
        let mut hides_one = false;
        term.visit_variables(&mut |variable| {
            hides_one |= self.visible.contains(&variable) && !printed.contains(&variable)
        });
        let mut lost = HashSet::new();
        self.find_lost_constructors(term, &mut lost);
        if hides_one || !lost.is_empty() {
            tokens = self.tokens(term, &|production| {
                (hides_one && hides(&production.meaning)) || only_wraps(production, &lost)
            });
        }
        if tokens.is_empty() {
            return vec![symbol("ε")];
        }
        let mut formula = Formula::new();
        for token in tokens {
            let variable = variable_of(&token);
            match (variable, token.kind, self.context.typeset.get(&*token.text)) {
                (Some(variable), ..) => formula.extend(self.shown[&variable].iter().cloned()),
                (_, TokenKind::Space, _) => formula.push(space()),
                (_, TokenKind::Symbol | TokenKind::Keyword, Some(spelling)) => {
                    formula.push(symbol(spelling))
                }
                (_, kind, _) => formula.push(Piece::new(kind.into(), token.text)),
            }
        }
        formula
    }

    /// Adds the constructors that print as nothing but an ambiguous variable, as `Num _` does by
    /// `n -> Num n`. True if the term itself prints so.
    fn find_lost_constructors(&self, term: &Term, lost: &mut HashSet<u32>) -> bool {
        match term {
            Term::Variable(variable) => self.ambiguous.contains(variable),
            Term::Literal(_) => false,
            Term::Construct(constructor, fields) => {
                let bare = fields.iter().filter(|field| self.find_lost_constructors(field, lost));
                let is_lost = bare.count() > 0 && self.tokens(term, &|_| false).len() == 1;
                lost.extend(is_lost.then_some(constructor.raw()));
                is_lost
            }
        }
    }

    fn tokens(&self, term: &Term, is_unwanted: &dyn Fn(&Production) -> bool) -> Vec<Token> {
        let literal = |kind, text| vec![Token { kind, text }];
        let ty: TypeId = match term {
            Term::Variable(variable) => {
                return literal(TokenKind::Metavariable, placeholder(*variable));
            }
            Term::Construct(constructor, _) => {
                self.context.semantics.constructors[*constructor].owner
            }
            Term::Literal(Literal::Int(number)) => {
                return literal(TokenKind::Number, number.to_string());
            }
            Term::Literal(Literal::String(text)) => {
                return literal(TokenKind::String, format!("{text:?}"));
            }
        };
        let tree = Tree::unfold((Some(term), false), |(term, is_marked), parts| match term {
            None => Node::Metavariable(WILDCARD.to_owned()),
            Some(term) if !is_marked && self.passes_for_a_term(term) => {
                parts.push((Some(term), true));
                Node::Construct(FINISHED)
            }
            Some(Term::Variable(variable)) => Node::Metavariable(placeholder(*variable)),
            Some(Term::Construct(constructor, fields)) => {
                let is_shown = |at| !self.context.bookkeeping.hides_field(*constructor, at);
                parts.extend((0..).zip(fields).map(|(at, it)| (is_shown(at).then_some(it), false)));
                Node::Construct(constructor.raw())
            }
            Some(Term::Literal(Literal::Int(number))) => Node::Int(number.clone()),
            Some(Term::Literal(Literal::String(text))) => Node::String(text.clone()),
        });
        self.context.presenter.tokens(&tree, ty, is_unwanted)
    }
}

/// It is spelt like a name, so that it is spaced like one.
fn placeholder(variable: VariableId) -> String {
    format!("v{}", variable.index())
}

fn variable_of(token: &Token) -> Option<VariableId> {
    let number = token
        .text
        .strip_prefix('v')?
        .parse()
        .ok()
        .filter(|_| token.kind == TokenKind::Metavariable);
    number.map(VariableId::from_raw)
}

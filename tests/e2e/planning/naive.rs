//! The meaning of core, as plainly as it can be written: each skeleton gives the list of its results.

use std::collections::HashMap;

use skel_lang::core::{
    Action, Body, Effect, FunctionId, Literal, Pattern, Primitive, Semantics, Skeleton, Term,
    VariableId,
};
use skel_runtime::text::{Node, Tree};

/// A run with more elements than this is given up.
const MOST_WORK: u32 = 20_000;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Value {
    Int(i64),
    Construct(u32, Vec<Value>),
}

type Scope = HashMap<VariableId, Value>;
type Counts = Vec<i64>;
/// `None` when the run is given up.
type Results = Option<Vec<(Vec<Value>, Counts)>>;

pub struct Naive<'a> {
    semantics: &'a Semantics,
    commits: bool,
    work_left: u32,
}

impl Naive<'_> {
    pub fn run(
        semantics: &Semantics,
        program: &Tree,
        commits: bool,
    ) -> Option<Vec<(Tree, Counts)>> {
        let entry = semantics.entry.unwrap();
        let program = program.fold(|node, parts| match node {
            Node::Int(number) => Value::Int(number.try_into().unwrap()),
            Node::Construct(constructor) => Value::Construct(*constructor, parts.collect()),
            other => panic!("the naive evaluator has no {other:?}"),
        });
        let arguments = match (program, semantics.functions[entry.function].parameters.len()) {
            (Value::Construct(_, fields), 0 | 2..) => fields,
            (program, _) => vec![program],
        };
        let mut naive = Naive { semantics, commits, work_left: MOST_WORK };
        let results = naive.call(entry.function, arguments, vec![0; semantics.counters.len()])?;
        let answer = |mut values: Vec<Value>| match values.len() {
            1 => values.remove(0),
            _ => Value::Construct(semantics.constructors_of(entry.answer)[0].raw(), values),
        };
        Some(results.into_iter().map(|(values, counts)| (tree(answer(values)), counts)).collect())
    }

    fn call(&mut self, id: FunctionId, arguments: Vec<Value>, counts: Counts) -> Results {
        let function = &self.semantics.functions[id];
        let truth = |truth: bool| {
            let constructors = self.semantics.constructors_of(function.results[0]);
            Value::Construct(constructors[usize::from(truth)].raw(), Vec::new())
        };
        let value = match (&function.body, &arguments[..]) {
            (Body::Skeleton(body), _) => {
                let scope = function.parameters.iter().copied().zip(arguments).collect();
                return self.skeleton(body, scope, counts);
            }
            (Body::Primitive(Primitive::Eq), [left, right]) => truth(left == right),
            (Body::Primitive(Primitive::Lt), [left, right]) => truth(left < right),
            (Body::Primitive(Primitive::IntAdd), [Value::Int(left), Value::Int(right)]) => {
                Value::Int(left.checked_add(*right)?)
            }
            _ => panic!("the naive evaluator has no `{}`", function.name),
        };
        Some(vec![(vec![value], counts)])
    }

    fn skeleton(&mut self, skeleton: &Skeleton, scope: Scope, counts: Counts) -> Results {
        let mut paths = vec![(scope, counts)];
        for binding in &skeleton.bindings {
            for (scope, counts) in std::mem::take(&mut paths) {
                for (values, counts) in self.action(&binding.element.action, &scope, counts)? {
                    paths.extend(bind(&binding.patterns, &values, scope.clone()).zip(Some(counts)));
                }
            }
        }
        let mut results = Vec::new();
        for (scope, counts) in paths {
            results.extend(self.action(&skeleton.last.action, &scope, counts)?);
        }
        Some(results)
    }

    fn action(&mut self, action: &Action, scope: &Scope, mut counts: Counts) -> Results {
        self.work_left = self.work_left.checked_sub(1)?;
        let values = Vec::from_iter(action.terms().iter().map(|term| value(term, scope)));
        match action {
            Action::Return(_) => Some(vec![(values, counts)]),
            Action::Call(callee, _) => self.call(*callee, values, counts),
            Action::Branch(alternatives) => {
                let mut results = Vec::new();
                for alternative in alternatives {
                    results.extend(self.skeleton(alternative, scope.clone(), counts.clone())?);
                    if self.commits && !results.is_empty() {
                        break;
                    }
                }
                Some(results)
            }
            Action::Match(_, arms) => {
                let mut fitting = arms.iter().filter_map(|arm| {
                    Some((&arm.body, bind(&arm.patterns, &values, scope.clone())?))
                });
                fitting
                    .next()
                    .map_or(Some(Vec::new()), |(body, scope)| self.skeleton(body, scope, counts))
            }
            Action::Effect(..) | Action::Measure(..) => {
                if let (Action::Effect(Effect::Count(counter), _), [Value::Int(amount)]) =
                    (action, &values[..])
                {
                    counts[counter.index()] += amount;
                }
                Some(vec![(Vec::new(), counts)])
            }
        }
    }
}

fn bind(patterns: &[Pattern], values: &[Value], mut scope: Scope) -> Option<Scope> {
    for (pattern, value) in patterns.iter().zip(values) {
        match (pattern, value) {
            (Pattern::Wildcard, _) => {}
            (Pattern::Variable(variable), _) => _ = scope.insert(*variable, value.clone()),
            (Pattern::Literal(it), _) if literal(it) == *value => {}
            (Pattern::Construct(wanted, patterns), Value::Construct(found, fields))
                if wanted.raw() == *found =>
            {
                scope = bind(patterns, fields, scope)?;
            }
            _ => return None,
        }
    }
    Some(scope)
}

fn value(term: &Term, scope: &Scope) -> Value {
    match term {
        Term::Variable(variable) => scope[variable].clone(),
        Term::Construct(constructor, fields) => {
            Value::Construct(constructor.raw(), fields.iter().map(|it| value(it, scope)).collect())
        }
        Term::Literal(it) => literal(it),
    }
}

fn literal(literal: &Literal) -> Value {
    match literal {
        Literal::Int(number) => Value::Int(number.try_into().unwrap()),
        Literal::String(_) => panic!("the naive evaluator has no strings"),
    }
}

fn tree(value: Value) -> Tree {
    Tree::unfold(value, |value, parts| match value {
        Value::Int(number) => Node::Int(number.into()),
        Value::Construct(constructor, fields) => {
            parts.extend(fields);
            Node::Construct(constructor)
        }
    })
}

//! What an alternative asks, before it does anything that shows, of the variables from outside it.

use std::collections::HashSet;

use super::code::Head;
use super::{Behaviour, Block, Code, Operand, Operation, Plan, Statement, Switch, Test};
use crate::core::{Primitive, VariableId};

/// The most statements of an alternative that are looked at.
const MOST_STATEMENTS: usize = 48;

#[derive(Default)]
pub(super) struct Leading {
    pub demands: Vec<(VariableId, Demand)>,
    pub computations: Vec<Computation>,
    pub comparisons: Vec<Comparison>,
}

/// The values of a variable for which the alternative does not fail at once.
pub(super) enum Demand {
    /// Those that pass the `Expect` at this position.
    Expect(usize, Head),
    Among(Vec<Head>),
    Except(Vec<Head>),
}

/// A `Let` of a call or of a constructor.
pub(super) struct Computation {
    pub position: usize,
    pub behaviour: Behaviour,
    /// That of the statements before it.
    pub before: Behaviour,
}

/// A call of `eq` or `lt` whose result must be one constructor.
pub(super) struct Comparison {
    pub position: usize,
    /// The position of the `Expect`.
    pub test: usize,
    pub left: Operand,
    pub right: Operand,
    /// Whether it passes when left is less than, equal to, and greater than right.
    pub passes: [bool; 3],
}

impl Comparison {
    pub fn contradicts(&self, other: &Comparison) -> bool {
        let mut passes = other.passes;
        if (&self.left, &self.right) == (&other.right, &other.left) {
            passes.reverse();
        } else if (&self.left, &self.right) != (&other.left, &other.right) {
            return false;
        }
        !(0..3).any(|order| self.passes[order] && passes[order])
    }
}

impl Leading {
    pub fn of(plan: &Plan, alternative: &Block) -> Leading {
        let mut leading = Leading::default();
        let mut inner = HashSet::new();
        let mut before = Behaviour::default();
        for (position, statement) in alternative.statements.iter().enumerate() {
            let mut outer = true;
            statement.visit_own_uses(&mut |variable| outer &= !inner.contains(&variable));
            let behaviour = plan.behaviour_of_statement(statement);
            match statement {
                Statement::Expect(subject, test) if outer => {
                    let demand = Demand::Expect(position, test.head());
                    leading.demands.push((subject.variable, demand));
                }
                Statement::Expect(subject, test) => {
                    leading.compare(plan, alternative, position, subject.variable, test);
                }
                Statement::Let(_, Operation::Switch(switch)) if outer => leading.switch(switch),
                Statement::Let(_, Operation::Call(_) | Operation::Return(_)) if outer => {
                    leading.computations.push(Computation { position, behaviour, before });
                }
                _ => {}
            }
            before = before.and(behaviour);
            if !before.is_skippable() || position == MOST_STATEMENTS {
                return leading;
            }
            inner.extend(statement.bound());
        }
        if let Operation::Switch(switch) = &alternative.last
            && !inner.contains(&switch.subject.variable)
        {
            leading.switch(switch);
        }
        leading
    }

    pub fn demand(&self, variable: VariableId) -> Option<&Demand> {
        let found = self.demands.iter().find(|(it, _)| *it == variable);
        found.map(|(_, demand)| demand)
    }

    fn switch(&mut self, switch: &Switch) {
        let heads = |failing: bool| -> Vec<Head> {
            let cases = switch.cases.iter();
            let cases = cases.filter(|case| case.body.only_fails() == failing);
            cases.map(|case| case.test.head()).collect()
        };
        let demand = match &switch.default {
            None => return,
            Some(default) if default.only_fails() => Demand::Among(heads(false)),
            Some(_) if heads(true).is_empty() => return,
            Some(_) => Demand::Except(heads(true)),
        };
        self.demands.push((switch.subject.variable, demand));
    }

    /// Notes the test at `position` if it is of a comparison's result.
    fn compare(
        &mut self,
        plan: &Plan,
        block: &Block,
        position: usize,
        of: VariableId,
        test: &Test,
    ) {
        let comparison = self.computations.iter().find_map(|computation| {
            let Statement::Let(results, Operation::Call(call)) =
                &block.statements[computation.position]
            else {
                return None;
            };
            let holds = match plan.routines[call.function].code {
                _ if results[..] != [Some(of)] => return None,
                Code::Primitive(Primitive::Lt) => [true, false, false],
                Code::Primitive(Primitive::Eq) => [false, true, false],
                _ => return None,
            };
            let Test::Constructor(expected, _) = test else {
                return None;
            };
            let expected = Some(*expected) == plan.truth;
            Some(Comparison {
                position: computation.position,
                test: position,
                left: call.arguments[0].clone(),
                right: call.arguments[1].clone(),
                passes: holds.map(|holds| holds == expected),
            })
        });
        self.comparisons.extend(comparison);
    }
}

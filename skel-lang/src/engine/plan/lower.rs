//! From core to the plan's code, one for one, with a new variable for each binding.

use super::patterns::Row;
use super::{Block, Call, Label, Operand, Operation, Plan, Statement, Test};
use crate::core::{
    Action, Element, Function, IndexVec, Pattern, Semantics, Skeleton, Term, TypeId, Variable,
    VariableId,
};

/// The name of a variable that the user did not write.
pub(super) const TEMPORARY: &str = "value";

/// The variables and labels of a routine that is being written.
#[derive(Default)]
pub(super) struct Supply {
    pub variables: IndexVec<VariableId, Variable>,
    labels: usize,
}

impl Supply {
    pub fn variable(&mut self, name: &str, ty: TypeId) -> VariableId {
        self.variables.push(Variable::new(name, ty))
    }

    pub fn copy_of(&mut self, variable: VariableId) -> VariableId {
        self.variables.push(self.variables[variable].clone())
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label::new(self.labels - 1)
    }
}

/// A routine's code while it is optimised.
pub(super) struct Draft {
    pub parameters: Vec<VariableId>,
    pub block: Block,
    pub supply: Supply,
}

pub(super) fn lower(
    semantics: &Semantics,
    plan: &Plan,
    function: &Function,
    body: &Skeleton,
) -> Draft {
    let mut lowering = Lowering {
        semantics,
        plan,
        function,
        supply: Supply::default(),
        renamed: function.variables.indices().collect(),
    };
    let parameters = function.parameters.iter();
    let parameters = parameters.map(|&one| lowering.bind(one)).collect();
    let block = lowering.skeleton(body);
    Draft { parameters, block, supply: lowering.supply }
}

pub(super) struct Lowering<'a> {
    pub semantics: &'a Semantics,
    plan: &'a Plan,
    function: &'a Function,
    pub supply: Supply,
    /// The latest binding of each core variable, which is the one in scope.
    renamed: IndexVec<VariableId, VariableId>,
}

impl Lowering<'_> {
    fn skeleton(&mut self, skeleton: &Skeleton) -> Block {
        let mut statements = Vec::new();
        for binding in &skeleton.bindings {
            let operation = self.element(&binding.element, &mut statements);
            if binding.patterns.is_empty() && operation == Operation::Return(Vec::new()) {
                continue;
            }
            let mut tests = Vec::new();
            let variables = self.expect(&binding.patterns, &mut tests);
            statements.push(Statement::Let(variables, operation));
            statements.append(&mut tests);
        }
        let last = self.element(&skeleton.last, &mut statements);
        Block { statements, last }
    }

    fn element(&mut self, element: &Element, before: &mut Vec<Statement>) -> Operation {
        match &element.action {
            Action::Return(terms) => Operation::Return(self.operands(terms)),
            Action::Call(function, arguments) => Operation::Call(Call {
                function: *function,
                arguments: self.operands(arguments),
                span: element.span,
            }),
            Action::Branch(alternatives) => {
                let alternatives = alternatives.iter().map(|one| self.skeleton(one).into());
                Operation::Choice(alternatives.collect())
            }
            Action::Match(terms, arms) => {
                let subjects: Vec<_> = terms.iter().map(|term| self.name(term, before)).collect();
                let rows = arms.iter().map(|arm| {
                    let patterns = arm.patterns.iter().map(|one| self.rename(one)).collect();
                    Row::new(patterns, self.skeleton(&arm.body))
                });
                let rows = rows.collect();
                let decision = self.decide(&subjects, rows, &Operation::Fail);
                before.extend(decision.statements);
                decision.last
            }
            Action::Effect(effect, terms) => {
                before.push(Statement::Effect(*effect, self.operands(terms)));
                Operation::Return(Vec::new())
            }
            Action::Measure(peak, measure) => {
                before.push(Statement::Measure(*peak, self.skeleton(measure)));
                Operation::Return(Vec::new())
            }
        }
    }

    /// Gives a variable for each pattern, and adds the tests that it must pass.
    fn expect(
        &mut self,
        patterns: &[Pattern],
        tests: &mut Vec<Statement>,
    ) -> Vec<Option<VariableId>> {
        let variables = patterns.iter().map(|pattern| {
            let mut inner = Vec::new();
            let (ty, test) = match pattern {
                Pattern::Wildcard => return None,
                Pattern::Variable(variable) => return Some(self.bind(*variable)),
                Pattern::Literal(literal) => {
                    (self.plan.type_of(literal), Test::Literal(literal.clone()))
                }
                Pattern::Construct(constructor, fields) => (
                    self.semantics.constructors[*constructor].owner,
                    Test::Constructor(*constructor, self.expect(fields, &mut inner)),
                ),
            };
            let subject = self.temporary(ty);
            tests.push(Statement::Expect(subject.into(), test));
            tests.append(&mut inner);
            Some(subject)
        });
        variables.collect()
    }

    /// A variable that holds the term.
    fn name(&mut self, term: &Term, before: &mut Vec<Statement>) -> VariableId {
        let ty = match term {
            Term::Variable(variable) => return self.renamed[*variable],
            Term::Construct(constructor, _) => self.semantics.constructors[*constructor].owner,
            Term::Literal(literal) => self.plan.type_of(literal),
        };
        let variable = self.temporary(ty);
        let value = Operation::Return(self.operands(std::slice::from_ref(term)));
        before.push(Statement::Let(vec![Some(variable)], value));
        variable
    }

    fn operands(&self, terms: &[Term]) -> Vec<Operand> {
        let operands = terms.iter().map(|term| match term {
            Term::Variable(variable) => self.renamed[*variable].into(),
            Term::Construct(constructor, fields) => {
                Operand::Construct(*constructor, self.operands(fields))
            }
            Term::Literal(literal) => Operand::Literal(literal.clone()),
        });
        operands.collect()
    }

    fn rename(&mut self, pattern: &Pattern) -> Pattern {
        match pattern {
            Pattern::Variable(variable) => Pattern::Variable(self.bind(*variable)),
            Pattern::Construct(constructor, fields) => {
                let fields = fields.iter().map(|field| self.rename(field));
                Pattern::Construct(*constructor, fields.collect())
            }
            Pattern::Wildcard | Pattern::Literal(_) => pattern.clone(),
        }
    }

    fn bind(&mut self, variable: VariableId) -> VariableId {
        let declared = &self.function.variables[variable];
        self.renamed[variable] = self.supply.variable(&declared.name, declared.ty);
        self.renamed[variable]
    }

    pub fn temporary(&mut self, ty: TypeId) -> VariableId {
        self.supply.variable(TEMPORARY, ty)
    }
}

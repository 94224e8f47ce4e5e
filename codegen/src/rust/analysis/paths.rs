//! Questions about the paths through the code of a plan.

use std::collections::{BTreeSet, HashMap};

use skel_lang::core::VariableId;
use skel_lang::plan::{Block, Label, Operand, Operation, Statement, Use};

/// Where a path leaves an operation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Exit {
    Result,
    Jump(Label),
}

/// One path to an exit. All such paths end the same variables from outside.
pub(crate) struct Path<'a> {
    pub(crate) ended: Vec<VariableId>,
    /// The return, call or jump at its end.
    pub(crate) last: &'a Operation,
}

impl<'a> Path<'a> {
    pub(crate) fn through_block(block: &'a Block, exit: Exit) -> Option<Self> {
        let mut path = Path::through(&block.last, exit)?;
        for statement in &block.statements {
            match statement {
                Statement::Let(_, operation) => {
                    (path.ended).extend(Path::through(operation, Exit::Result)?.ended);
                }
                Statement::Expect(subject, _) => path.end(*subject),
                Statement::Effect(_, operands) => path.end_operands(operands),
                Statement::Release(variables) => path.ended.extend(variables),
                Statement::Measure(..) => {}
            }
        }
        Some(path)
    }

    pub(crate) fn through(operation: &'a Operation, exit: Exit) -> Option<Self> {
        let mut path = Path { ended: Vec::new(), last: operation };
        match operation {
            Operation::Return(operands) if exit == Exit::Result => path.end_operands(operands),
            Operation::Call(call) if exit == Exit::Result => path.end_operands(&call.arguments),
            Operation::Jump(label) if exit == Exit::Jump(*label) => {}
            Operation::Switch(switch) => {
                path = parts(operation).find_map(|part| Path::through_block(part, exit))?;
                path.end(switch.subject);
            }
            Operation::Choice(alternatives) => {
                let mut bodies = alternatives.iter().map(|alternative| &alternative.body);
                path = bodies.find_map(|body| Path::through_block(body, exit))?;
            }
            Operation::Fallback { label, body, otherwise } => {
                let by_jump = Path::through_block(otherwise, exit).and_then(|mut path| {
                    (path.ended).extend(Path::through_block(body, Exit::Jump(*label))?.ended);
                    Some(path)
                });
                path = by_jump.or_else(|| Path::through_block(body, exit))?;
            }
            _ => return None,
        }
        Some(path)
    }

    /// The variables that end in these operands.
    pub(crate) fn ended_by(operands: &[Operand]) -> Vec<VariableId> {
        let mut path = Path { ended: Vec::new(), last: &Operation::Fail };
        path.end_operands(operands);
        path.ended
    }

    fn end(&mut self, used: Use) {
        self.ended.extend(used.last.then_some(used.variable));
    }

    fn end_operands(&mut self, operands: &[Operand]) {
        for operand in operands {
            visit_operand(operand, &mut |used| self.end(used));
        }
    }
}

/// One step of a walk over code.
#[derive(Clone, Copy)]
pub(super) enum Piece<'a> {
    Statement(&'a Statement),
    /// With whether its results are those of the code that is walked.
    Operation(&'a Operation, bool),
}

/// Visits the statements, the last operation, and everything inside them, each before its parts.
pub(super) fn walk<'a>(
    statements: &'a [Statement],
    last: &'a Operation,
    is_tail: bool,
    visit: &mut impl FnMut(Piece<'a>),
) {
    for statement in statements {
        visit(Piece::Statement(statement));
        match statement {
            Statement::Let(_, operation) => walk(&[], operation, false, visit),
            Statement::Measure(_, block) => walk(&block.statements, &block.last, false, visit),
            Statement::Expect(..) | Statement::Effect(..) | Statement::Release(_) => {}
        }
    }
    visit(Piece::Operation(last, is_tail));
    if let Operation::Choice(alternatives) = last {
        for guard in alternatives.iter().flat_map(|alternative| &alternative.guard) {
            walk(&guard.statements, &guard.last, false, visit);
        }
    }
    for part in parts(last) {
        walk(&part.statements, &part.last, is_tail, visit);
    }
}

impl<'a> Piece<'a> {
    pub(super) fn operands(self) -> &'a [Operand] {
        match self {
            Piece::Statement(Statement::Effect(_, operands))
            | Piece::Operation(Operation::Return(operands), _) => operands,
            Piece::Operation(Operation::Call(call), _) => &call.arguments,
            _ => &[],
        }
    }
}

/// The variables that the code reads. To release one is not to read it.
pub(crate) fn mentioned(statements: &[Statement], last: &Operation) -> BTreeSet<VariableId> {
    mentions(statements, last).into_iter().collect()
}

/// The same, each as often as it is read.
pub(crate) fn mentions(statements: &[Statement], last: &Operation) -> Vec<VariableId> {
    let mut variables = Vec::new();
    walk(statements, last, false, &mut |piece| {
        let mut mention = |used: Use| variables.push(used.variable);
        match piece {
            Piece::Statement(Statement::Expect(subject, _)) => mention(*subject),
            Piece::Operation(Operation::Switch(switch), _) => mention(switch.subject),
            _ => (piece.operands().iter()).for_each(|operand| visit_operand(operand, &mut mention)),
        }
    });
    variables
}

/// For each field that the block binds, the variable that it is a field of.
pub(super) fn parents(block: &Block) -> HashMap<VariableId, VariableId> {
    let mut parents = HashMap::new();
    walk(&block.statements, &block.last, false, &mut |piece| match piece {
        Piece::Statement(Statement::Expect(subject, test)) => {
            parents.extend(test.variables().map(|field| (field, subject.variable)));
        }
        Piece::Operation(Operation::Switch(switch), _) => {
            let fields = switch.cases.iter().flat_map(|case| case.test.variables());
            parents.extend(fields.map(|field| (field, switch.subject.variable)));
        }
        _ => {}
    });
    parents
}

/// The variable, then each that it is a part of.
pub(super) fn lineage(
    parents: &HashMap<VariableId, VariableId>,
    variable: VariableId,
) -> impl Iterator<Item = VariableId> {
    std::iter::successors(Some(variable), |part| parents.get(part).copied())
}

pub(crate) fn visit_operand(operand: &Operand, visit: &mut impl FnMut(Use)) {
    match operand {
        Operand::Variable(used) => visit(*used),
        Operand::Construct(_, fields) => {
            fields.iter().for_each(|field| visit_operand(field, visit))
        }
        Operand::Literal(_) => {}
    }
}

/// The blocks whose results are those of the operation.
fn parts(operation: &Operation) -> Box<dyn Iterator<Item = &Block> + '_> {
    match operation {
        Operation::Switch(switch) => {
            let cases = switch.cases.iter().map(|case| &case.body);
            Box::new(cases.chain(switch.default.as_deref()))
        }
        Operation::Choice(alternatives) => Box::new(alternatives.iter().map(|one| &one.body)),
        Operation::Fallback { body, otherwise, .. } => {
            Box::new([&**body, &**otherwise].into_iter())
        }
        _ => Box::new(std::iter::empty()),
    }
}

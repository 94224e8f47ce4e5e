//! The code of a plan: core with flat tests for patterns, and with each variable's last use marked.
//!
//! A variable is bound once in its routine. It ends exactly once on each path that does not fail:
//! at a [`Use`] that is `last`, or at a [`Statement::Release`]. Paths are followed forwards only, so
//! an engine that comes back to a point, for another alternative or for another result of a call,
//! must have kept its own copy of the variables that were live there.

use crate::Span;
use crate::core::{ConstructorId, Effect, FunctionId, Literal, PeakId, VariableId};

index_vec::define_index_type! {
    /// Names one [`Operation::Fallback`] of a routine.
    pub struct Label = u32;
}

/// Statements, then the operation whose results are the block's.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub last: Operation,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    /// Goes on once for each result of the operation. `None` stands for a value that nothing reads.
    Let(Vec<Option<VariableId>>, Operation),
    /// Fails unless the value passes the test.
    Expect(Use, Test),
    Effect(Effect, Vec<Operand>),
    /// When peaks are asked for, raises this one to the block's first result, if it has any. The
    /// block counts nothing, uses no fuel, and ends no variable from outside it.
    Measure(PeakId, Block),
    /// Nothing reads these variables from here on.
    Release(Vec<VariableId>),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Operation {
    Return(Vec<Operand>),
    Call(Call),
    Switch(Switch),
    /// A real choice: the results of two or more alternatives, in order. `--search commit` keeps
    /// the first result of this operation alone.
    Choice(Vec<Alternative>),
    /// The results of `body`, or those of `otherwise` if `body` jumps to the label. A failure of
    /// `body` is a failure of the whole.
    Fallback {
        label: Label,
        body: Box<Block>,
        otherwise: Box<Block>,
    },
    /// Stands in tail position of its fallback's body, with no choice or `Let` around it there.
    /// Whatever ran since the body began has at most one result.
    Jump(Label),
    #[default]
    Fail,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub function: FunctionId,
    pub arguments: Vec<Operand>,
    pub span: Span,
}

/// Runs the one case whose test the subject passes. If the subject's use is `last`, it ends as soon
/// as the case's fields are bound. Otherwise a case that does not need it opens by releasing it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Switch {
    pub subject: Use,
    pub cases: Vec<Case>,
    /// For a value that passes no test. It is `None` exactly when the cases cover the type.
    pub default: Option<Box<Block>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    pub test: Test,
    pub body: Block,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Test {
    /// Binds the fields that something reads.
    Constructor(ConstructorId, Vec<Option<VariableId>>),
    Literal(Literal),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alternative {
    /// A copy of the body's leading tests: when it fails, so does the body, at once. It returns no
    /// value, has at most one result and no effect, terminates, uses no fuel, and ends no variable
    /// from outside it. It may call unspecified terms; an engine that has none takes it for passed.
    ///
    /// An engine runs the first alternative whose guard passes, and keeps a choice point only if
    /// the guard of a later one passes too.
    pub guard: Option<Block>,
    pub body: Block,
}

/// A value, built from left to right.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Variable(Use),
    Construct(ConstructorId, Vec<Operand>),
    Literal(Literal),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Use {
    pub variable: VariableId,
    /// Whether the value may be moved out.
    pub last: bool,
}

impl From<VariableId> for Use {
    fn from(variable: VariableId) -> Self {
        Use { variable, last: false }
    }
}

impl From<VariableId> for Operand {
    fn from(variable: VariableId) -> Self {
        Operand::Variable(variable.into())
    }
}

impl From<Operation> for Block {
    fn from(last: Operation) -> Self {
        Block { statements: Vec::new(), last }
    }
}

impl From<Block> for Alternative {
    fn from(body: Block) -> Self {
        Alternative { guard: None, body }
    }
}

impl Test {
    /// The variables that the test binds.
    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.fields().iter().flatten().copied()
    }

    pub fn fields(&self) -> &[Option<VariableId>] {
        match self {
            Test::Constructor(_, fields) => fields,
            Test::Literal(_) => &[],
        }
    }

    pub(super) fn fields_mut(&mut self) -> &mut [Option<VariableId>] {
        match self {
            Test::Constructor(_, fields) => fields,
            Test::Literal(_) => &mut [],
        }
    }

    pub(super) fn head(&self) -> Head {
        match self {
            Test::Constructor(constructor, _) => Head::Constructor(*constructor),
            Test::Literal(literal) => Head::Literal(literal.clone()),
        }
    }
}

/// What a test looks for, without the variables that it binds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Head {
    Constructor(ConstructorId),
    Literal(Literal),
}

impl Operand {
    pub fn variable(&self) -> Option<VariableId> {
        match self {
            Operand::Variable(used) => Some(used.variable),
            Operand::Construct(..) | Operand::Literal(_) => None,
        }
    }

    /// Whether it mentions no variable, so that an engine may build it once.
    pub fn is_constant(&self) -> bool {
        match self {
            Operand::Variable(_) => false,
            Operand::Construct(_, fields) => fields.iter().all(Operand::is_constant),
            Operand::Literal(_) => true,
        }
    }
}

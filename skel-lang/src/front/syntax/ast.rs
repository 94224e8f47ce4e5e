//! The syntax tree: one file as it was written, in any of the three spellings.
//!
//! Parentheses that only group leave no node, and no tuple has one component. A `doc` is the text
//! of a documentation comment, without its delimiters and indentation; it may be empty.

use crate::Span;
use crate::core::{Literal, Precedence};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct File {
    /// An opening documentation comment that no declaration takes.
    pub doc: String,
    pub declarations: Vec<Declaration>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// `name` or `module::name`.
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    pub module: Option<Name>,
    pub name: Name,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub kind: DeclarationKind,
    pub doc: String,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum DeclarationKind {
    Require(Name),
    Open(Name),
    Type(TypeDeclaration),
    Value(ValueDeclaration),
    Hook(HookDeclaration),
    /// `binder @ = function`.
    Binder {
        symbol: Name,
        function: Path,
    },
    Counters(Vec<Name>),
    /// The name of a peak that is reported only on request ends in `?`.
    Peaks(Vec<Name>),
    /// `#parameter name : ty = default`.
    Parameter {
        name: Name,
        ty: Type,
        default: Expression,
    },
    Procedures(Vec<Path>),
    Notation(NotationDeclaration),
    /// `#comment "open" "close"`.
    Comment {
        open: String,
        close: Option<String>,
    },
    OpenPrograms,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TypeDeclaration {
    pub name: Name,
    /// A parameter may be `_`, more than once.
    pub parameters: Vec<Name>,
    pub definition: TypeDefinition,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TypeDefinition {
    Unspecified,
    Alias(Type),
    /// `type t = |` has no constructor.
    Variant(Vec<ConstructorDeclaration>),
    Record(Vec<FieldDeclaration>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct ConstructorDeclaration {
    pub name: Name,
    pub argument: Option<Type>,
    pub doc: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct FieldDeclaration {
    pub name: Name,
    pub ty: Type,
    pub doc: String,
}

/// `val name<type_parameters> parameters : ty = body`.
#[derive(Clone, Debug, PartialEq)]
pub struct ValueDeclaration {
    pub name: Name,
    pub type_parameters: Vec<Name>,
    /// Several are curried. With any, `ty` is the result's and there is a body.
    pub parameters: Vec<Pattern>,
    pub ty: Type,
    pub body: Option<Expression>,
}

/// `hook name (parameters) matching subject : result = rules`.
#[derive(Clone, Debug, PartialEq)]
pub struct HookDeclaration {
    pub name: Name,
    pub parameters: Vec<(Name, Type)>,
    pub subject: Name,
    pub result: Type,
    pub rules: Vec<Arm>,
}

/// `#notation name = productions`, where `name` is a type, or `#notation name : ty = productions`.
#[derive(Clone, Debug, PartialEq)]
pub struct NotationDeclaration {
    pub name: Name,
    pub ty: Option<Type>,
    pub productions: Vec<Production>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Production {
    pub precedence: Option<Precedence>,
    pub items: Vec<Item>,
    pub meaning: Pattern,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    /// `"\\" / "λ"`.
    Token(Vec<String>, Span),
    Hole(Hole),
}

/// `^name:notation[binders]`, or that in `{… "separator"}`.
#[derive(Clone, Debug, PartialEq)]
pub struct Hole {
    pub is_occurrence: bool,
    pub name: Name,
    pub notation: Option<Name>,
    pub binders: Vec<Name>,
    /// The separator of a repetition, which is empty if none is written.
    pub repetition: Option<String>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TypeKind {
    /// A declared type or a type variable. `unit` is read as a name like any other.
    Named(Path, Vec<Type>),
    /// `()`, `(a, b)` or `a * b`.
    Tuple(Vec<Type>),
    Function(Box<Type>, Box<Type>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum PatternKind {
    Wildcard,
    Variable(Name),
    Literal(Literal),
    Constructor(Path, Option<Box<Pattern>>),
    Tuple(Vec<Pattern>),
    Record(Vec<(Name, Pattern)>),
    /// `[a, b]` or `[a, b, ..rest]`.
    List(Vec<Pattern>, Option<Box<Pattern>>),
    /// `p | q`, with two alternatives or more.
    Or(Vec<Pattern>),
    Annotated(Box<Pattern>, Type),
}

/// A term or a skeleton. Since calls may nest, the grammar does not tell the two apart.
#[derive(Clone, Debug, PartialEq)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExpressionKind {
    /// A variable or a top-level term, with the type arguments that are written.
    Variable(Path, Vec<Type>),
    Constructor(Path, Vec<Type>, Option<Box<Expression>>),
    Literal(Literal),
    Tuple(Vec<Expression>),
    Record(Vec<(Name, Expression)>),
    /// `[a, b]` or `[a, b, ..rest]`.
    List(Vec<Expression>, Option<Box<Expression>>),
    /// `{key = value}`.
    Map(Vec<(Expression, Expression)>),
    /// `record.field`.
    Field(Box<Expression>, Name),
    /// `tuple.1`, with the number as written: it counts from 1, and may be 0.
    Component(Box<Expression>, usize),
    /// `record <- (field = value)`.
    Update(Box<Expression>, Vec<(Name, Expression)>),
    /// `λ p : t → body` has an annotated pattern, like `λ (p : t) → body`.
    Lambda(Box<Pattern>, Box<Expression>),
    /// A function and its curried arguments, of which there is at least one.
    Apply(Box<Expression>, Vec<Expression>),
    Arithmetic(Operator, Box<Expression>, Box<Expression>),
    /// A run of `let … in` and `…;`, and what follows. It is a list, so a long rule is not deep.
    Sequence(Vec<Statement>, Box<Expression>),
    Branch(Vec<Expression>),
    Match(Box<Expression>, Vec<Arm>),
    /// `(expression : ty)`.
    Annotated(Box<Expression>, Type),
    /// `#count counter amount`.
    Count(Name, Option<Box<Expression>>),
    /// `#measure peak amount`.
    Measure(Name, Box<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    pub kind: StatementKind,
    /// The premise: from `let` to the end of the value, without the `in` or `;`.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StatementKind {
    /// `let pattern =binder value in`. `value;` has a wildcard for its pattern, with the span of
    /// the `;`, and `let f (x: t) = body in` has a λ for its value.
    Let { pattern: Pattern, binder: Option<Binder>, value: Expression },
    /// `let pattern : ty in`.
    Exists { pattern: Pattern, ty: Type },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Binder {
    /// `@`.
    Symbol(Name),
    /// `%bind`.
    Function(Path),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Arm {
    pub pattern: Pattern,
    pub body: Expression,
}

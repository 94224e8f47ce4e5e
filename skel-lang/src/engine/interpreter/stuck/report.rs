//! Puts a dead end into words, at its place in the user's text.

use skel_runtime::text::{Schema, Syntax, Tree};

use super::DeadEnd;
use super::instrument::{Failure, Point};
use crate::core::{
    Binding, Function, FunctionId, Pattern, Semantics, Shape, Skeleton, Term, TypeId, Variable,
    VariableId,
};
use crate::{Diagnostic, Sources, Span};

/// The most characters of one value.
const VALUE_LENGTH: usize = 200;
const MOST_VALUES: usize = 8;
/// With more alternatives than this, pointing at each would bury the message.
const MOST_PREMISES: usize = 4;

pub(super) struct Report<'a> {
    pub semantics: &'a Semantics,
    pub sources: &'a Sources,
    pub schema: &'a Schema,
    pub syntax: Syntax,
}

impl Report<'_> {
    /// `inner` is the dead end inside the filter that `end` calls.
    pub fn write(&self, end: &DeadEnd, inner: Option<&DeadEnd>) -> Diagnostic {
        let (label, values) = self.describe(end);
        let heading = format!("stuck in {}", self.place(&end.point));
        let mut report = Diagnostic::error(heading).at(self.caret(&end.point), label);
        if let Failure::Branch(premises) = &end.point.failure
            && premises.len() <= MOST_PREMISES
        {
            for &premise in premises {
                report = report.because(self.first_line(premise), "");
            }
        }
        report = values.into_iter().fold(report, Diagnostic::note);
        if let Some(inner) = inner {
            let (label, values) = self.describe(inner);
            let place = self.place(&inner.point);
            report = report.because(self.caret(&inner.point), label);
            let values = values.into_iter().map(|value| format!("{value}, in {place}"));
            report = values.fold(report, Diagnostic::note);
        }
        match end.among {
            0 | 1 => report,
            among => report.note(format!("this is the furthest of {among} dead ends")),
        }
    }

    fn place(&self, point: &Point) -> String {
        if let Some(author) = self.author_of_closure(point) {
            return format!("a closure of `{author}`");
        }
        let function = &self.semantics.functions[point.function].label;
        match point.rule {
            Some(rule) => {
                let rule = &self.semantics.constructors[rule].label;
                format!("rule `{rule}` of `{function}`")
            }
            None => format!("`{function}`"),
        }
    }

    /// The declaration whose text has the point, if that lies in an `apply`, which nobody wrote.
    fn author_of_closure(&self, point: &Point) -> Option<&str> {
        let is_written = |function: &&Function| self.sources.text(function.span) == function.label;
        let apply = Some(&self.semantics.functions[point.function]).filter(|it| !is_written(it))?;
        let closure = *apply.parameter_types().first()?;
        self.semantics.shape_of(closure).filter(|shape| **shape == Shape::Closure)?;
        let earlier = (self.semantics.functions.iter().filter(is_written))
            .filter(|it| it.span.file == point.span.file && it.span.start <= point.span.start);
        earlier.max_by_key(|function| function.span).map(|function| function.label.as_str())
    }

    /// What failed, and a line for each variable that it read.
    fn describe(&self, DeadEnd { point, sample, .. }: &DeadEnd) -> (String, Vec<String>) {
        let trees = sample.trees(self.schema);
        let texts = trees.iter().zip(sample.types()).map(|(tree, ty)| self.value(tree, ty));
        let mut texts = Vec::from_iter(texts);
        let given = match &texts.split_off(point.shown.len())[..] {
            [one] => one.clone(),
            several => format!("({})", several.join(", ")),
        };
        let name = |id: FunctionId| &self.semantics.functions[id].label;
        let label = match point.failure {
            Failure::Call(callee) => format!("`{}` has no result", name(callee)),
            Failure::Terms => "the pattern does not fit".to_owned(),
            Failure::Results => format!("the pattern does not fit the result, {given}"),
            Failure::Match => format!("no case fits {given}"),
            Failure::Branch(_) => "no branch applies".to_owned(),
            Failure::Shared(callee) => {
                format!("no branch applies once `{}` has given {given}", name(callee))
            }
        };
        let function = &self.semantics.functions[point.function];
        let values = point.shown.iter().zip(texts).take(MOST_VALUES);
        let values =
            values.map(|(&variable, text)| format!("{} = {text}", self.name(function, variable)));
        (label, values.collect())
    }

    /// In constructor syntax if its notation shows nothing, as an empty repetition does.
    fn value(&self, tree: &Tree, ty: &TypeId) -> String {
        let print = |syntax| self.schema.print_brief(tree, ty.raw(), syntax, VALUE_LENGTH);
        let text = print(self.syntax);
        if text.is_empty() { print(Syntax::Constructors) } else { text }
    }

    /// The user's name for a variable, or else the text that computed its value.
    fn name(&self, function: &Function, variable: VariableId) -> String {
        let Variable { name, is_temporary, .. } = &function.variables[variable];
        if !is_temporary {
            return name.clone();
        }
        let binding = function.skeleton().and_then(|body| binding_of(body, variable));
        let Some(Binding { patterns, element }) = binding else {
            return "an argument".to_owned();
        };
        let number = |parts: &[Pattern]| {
            1 + parts.iter().take_while(|part| **part != Pattern::Variable(variable)).count()
        };
        let line = self.first_line(element.span);
        let ellipsis = if line == element.span { "" } else { " …" };
        let text = format!("{}{ellipsis}", self.sources.text(line));
        match (&patterns[..], element.action.terms()) {
            ([Pattern::Construct(_, fields)], &[Term::Variable(whole)]) => {
                let shape = self.semantics.shape_of(function.variables[whole].ty);
                let field = match shape {
                    Some(Shape::Record(names)) => names[number(fields) - 1].clone(),
                    _ => number(fields).to_string(),
                };
                match self.name(function, whole) {
                    whole if whole.contains(' ') => format!("({whole}).{field}"),
                    whole => format!("{whole}.{field}"),
                }
            }
            ([_], _) => text,
            (results, _) => format!("({text}).{}", number(results)),
        }
    }

    fn caret(&self, point: &Point) -> Span {
        const KEYWORD: &str = "branch";
        match point.failure {
            Failure::Branch(_) if self.sources.text(point.span).starts_with(KEYWORD) => {
                Span { end: point.span.start + KEYWORD.len() as u32, ..point.span }
            }
            _ => self.first_line(point.span),
        }
    }

    /// A `match` or a `branch` would otherwise be quoted whole.
    fn first_line(&self, span: Span) -> Span {
        let line = self.sources.text(span).lines().next().unwrap_or("");
        Span { end: span.start + line.trim_end().len() as u32, ..span }
    }
}

fn binding_of(skeleton: &Skeleton, variable: VariableId) -> Option<&Binding> {
    let own = skeleton.bindings.iter().find(|binding| {
        let mut binds = false;
        for pattern in &binding.patterns {
            pattern.visit_variables(&mut |bound| binds |= bound == variable);
        }
        binds
    });
    let mut parts = skeleton.elements().flat_map(|element| element.action.parts());
    own.or_else(|| parts.find_map(|part| binding_of(part, variable)))
}

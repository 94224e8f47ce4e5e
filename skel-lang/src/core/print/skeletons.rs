//! Prints skeletons.

use pretty::DocAllocator;
use skel_runtime::Peak;

use super::Printer;
use super::declarations::comment;
use super::terms::{Value, View};
use crate::core::layout::{self, Doc, INDENT};
use crate::core::*;

/// What takes the values of a skeleton. One that can only fail must be written with their type.
#[derive(Clone, Copy)]
pub(super) enum Expected<'a> {
    Results,
    Bound(&'a Binding),
    Measure,
}

impl<'a> Printer<'a> {
    pub(super) fn skeleton(self, skeleton: &'a Skeleton, expected: Expected<'a>) -> Doc<'a> {
        let last = self.element(&skeleton.last, expected);
        let lines = (skeleton.bindings.iter())
            .map(|binding| self.commented(self.binding(binding), &binding.element))
            .chain([self.commented(last, &skeleton.last)]);
        self.page.intersperse(lines, self.page.hardline())
    }

    pub(super) fn element(self, element: &'a Element, expected: Expected<'a>) -> Doc<'a> {
        let newline = || self.page.hardline();
        match &element.action {
            Action::Return(terms) => self.values(terms),
            Action::Call(function, arguments) => self.call(*function, arguments),
            Action::Branch(alternatives) if alternatives.is_empty() => self.failure(expected),
            Action::Match(_, arms) if arms.is_empty() => self.failure(expected),
            Action::Branch(alternatives) => {
                let alternatives = alternatives.iter().map(|alternative| {
                    let body = newline().append(self.skeleton(alternative, expected));
                    body.nest(INDENT).append(newline())
                });
                (self.page.intersperse(alternatives, "or")).enclose("branch", "end")
            }
            Action::Match(subjects, arms) => (self.values(subjects).enclose("match ", " with"))
                .append(self.arms(arms, expected))
                .append(newline().append("end")),
            Action::Effect(Effect::Count(counter), amount) => {
                let count =
                    self.text("#count ") + self.text(&self.semantics.counters[*counter].name);
                match amount.as_slice() {
                    [Term::Literal(Literal::Int(one))] if *one == 1.into() => count,
                    _ => count.append(" ").append(self.argument(amount)),
                }
            }
            Action::Effect(Effect::Step, _) => self.text("() (* step *)"),
            Action::Effect(Effect::Probe(number), _) => {
                self.text(format!("() (* probe {number} *)"))
            }
            Action::Measure(peak, amount) => {
                let amount = self.skeleton(amount, Expected::Measure);
                let head =
                    format!("#measure {} ", Peak::declared(&self.semantics.peaks[*peak].name).name);
                let amount = layout::block(self.text("("), vec![amount], self.text(")"));
                self.text(head).append(amount)
            }
        }
    }

    /// Each arm, after a line end.
    pub(super) fn arms(self, arms: &'a [Arm], expected: Expected<'a>) -> Doc<'a> {
        self.page.concat(arms.iter().map(|arm| {
            let head = self.values(&arm.patterns).nest(INDENT).enclose("| ", " ->");
            let arm = layout::hang(head, self.skeleton(&arm.body, expected));
            self.page.hardline().append(arm)
        }))
    }

    fn binding(self, binding: &'a Binding) -> Doc<'a> {
        let value = self.element(&binding.element, Expected::Bound(binding));
        let is_effect = matches!(binding.element.action, Action::Effect(..) | Action::Measure(..));
        if binding.patterns.is_empty() && (is_effect || !self.is_paper()) {
            return value.append(";");
        }
        let head = self.values(&binding.patterns).enclose("let ", " =");
        layout::binding(head, value, self.text("in"))
    }

    fn commented(self, line: Doc<'a>, element: &Element) -> Doc<'a> {
        match self.file.and_then(|(style, id)| (style.comment)(id, element)) {
            Some(text) => line.append(" ").append(comment("(*", &text)),
            None => line,
        }
    }

    fn call(self, id: FunctionId, arguments: &'a [Term]) -> Doc<'a> {
        let function = &self.semantics.functions[id];
        let name = match (&function.body, self.file) {
            (_, None) => self.text(&function.label),
            (Body::Primitive(primitive), _) => {
                let name: &str = primitive.into();
                let arguments = self.type_arguments(&self.specialised_at(*primitive, function));
                self.text(format!("std::{name}{arguments}"))
            }
            _ if function.builtin().is_some() => self.text(format!("std::{}", function.label)),
            _ => self.text(&function.name),
        };
        if is_constant(function) {
            name
        } else if self.is_paper() {
            name.append(" ").append(self.tuple(arguments))
        } else {
            name.append(" ").append(self.argument(arguments))
        }
    }

    /// The type arguments of a primitive, which its signature shows.
    fn specialised_at(self, primitive: Primitive, function: &Function) -> Vec<TypeId> {
        let signature = [function.parameter_types(), function.results.clone()].concat();
        match (primitive, signature.as_slice()) {
            (Primitive::Eq | Primitive::Lt, [ty, ..]) | (Primitive::Refuse, [.., ty]) => vec![*ty],
            (_, [collection, ..]) => self.semantics.types[*collection].arguments.clone(),
            (_, []) => Vec::new(),
        }
    }

    fn failure(self, expected: Expected) -> Doc<'a> {
        let types = match expected {
            _ if self.file.is_none() => return self.text("branch end"),
            Expected::Results => self.types(&self.function.results),
            Expected::Measure => vec!["std::int".to_owned()],
            Expected::Bound(binding) => (self.types_given(&binding.element))
                .unwrap_or_else(|| self.types_of(&binding.patterns)),
        };
        self.text(format!("(branch end : {})", product(types)))
    }

    /// The types of the values of an element, unless every path through it is an empty choice.
    fn types_given(self, element: &Element) -> Option<Vec<String>> {
        match &element.action {
            Action::Return(terms) => Some(self.types_of(terms)),
            Action::Call(id, _) => Some(self.types(&self.semantics.functions[*id].results)),
            Action::Effect(..) | Action::Measure(..) => Some(Vec::new()),
            choice => choice.parts().find_map(|part| self.types_given(&part.last)),
        }
    }

    fn types_of(self, values: &[impl Value]) -> Vec<String> {
        let types = values.iter().map(|value| match value.view() {
            View::Wildcard => "()".to_owned(),
            View::Variable(variable) => self.ty(self.function.variables[variable].ty),
            View::Construct(constructor, _) => self.ty(self.owner(constructor)),
            View::Literal(Literal::Int(_)) => "std::int".to_owned(),
            View::Literal(Literal::String(_)) => "std::string".to_owned(),
        });
        types.collect()
    }

    fn types(self, types: &[TypeId]) -> Vec<String> {
        types.iter().map(|&ty| self.ty(ty)).collect()
    }
}

/// Whether a function is declared and used with no argument at all, not even `()`.
pub(super) fn is_constant(function: &Function) -> bool {
    let is_parameter = matches!(function.body, Body::Parameter(_));
    function.parameters.is_empty() && (function.form == Form::Constant || is_parameter)
}

/// One type alone, or else a tuple of them.
fn product(types: Vec<String>) -> String {
    match types.as_slice() {
        [only] => only.clone(),
        _ => format!("({})", types.join(", ")),
    }
}

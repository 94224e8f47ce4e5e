//! From core back to Skel: a whole semantics as a file that loads again, or a phrase for a message.
//!
//! A phrase is on one line, with the labels that the user wrote. It belongs to `function`, which
//! names its variables.

mod declarations;
mod notations;
mod skeletons;
mod terms;
#[cfg(test)]
mod tests;
mod variables;

use std::collections::HashSet;

use crate::core::layout::{self, Doc, Page};
use crate::core::*;
use crate::with_stack;
use skeletons::Expected;
use variables::Variables;

/// One file that holds all of `semantics` but its notations and `#procedure` marks.
///
/// If any function is a hook, the paper's spelling is used wherever it can be.
pub fn print(semantics: &Semantics) -> String {
    with_comments(semantics, &|_, _| None)
}

/// Like [`print()`], with the comment that `comment` gives for an element at the end of its line.
pub fn with_comments(semantics: &Semantics, comment: Comment) -> String {
    with_stack(|| declarations::file(semantics, &Style::new(semantics, comment), Vec::new()))
}

/// Like [`print()`], with the declarations that say how programs are written.
pub fn with_notations(semantics: &Semantics) -> String {
    with_stack(|| {
        let style = Style::new(semantics, &|_, _| None);
        let meaning =
            |production: &Production| declarations::meaning(semantics, &style, production);
        let ty = |ty| terms::type_name(semantics, ty, true);
        declarations::file(semantics, &style, notations::declarations(semantics, &meaning, &ty))
    })
}

pub type Comment<'a> = &'a dyn Fn(FunctionId, &Element) -> Option<String>;

pub fn ty(semantics: &Semantics, ty: TypeId) -> String {
    terms::type_name(semantics, ty, false)
}

pub fn term(semantics: &Semantics, function: &Function, term: &Term) -> String {
    terms(semantics, function, std::slice::from_ref(term))
}

/// One term, or else a tuple of them.
pub fn terms(semantics: &Semantics, function: &Function, terms: &[Term]) -> String {
    Phrase::Terms(terms).print(semantics, function)
}

pub fn pattern(semantics: &Semantics, function: &Function, pattern: &Pattern) -> String {
    patterns(semantics, function, std::slice::from_ref(pattern))
}

/// One pattern, or else a tuple of them.
pub fn patterns(semantics: &Semantics, function: &Function, patterns: &[Pattern]) -> String {
    Phrase::Patterns(patterns).print(semantics, function)
}

pub fn element(semantics: &Semantics, function: &Function, element: &Element) -> String {
    Phrase::Element(element).print(semantics, function)
}

/// `let patterns = element`, or the element alone if it gives no value.
pub fn binding(semantics: &Semantics, function: &Function, binding: &Binding) -> String {
    let element = element(semantics, function, &binding.element);
    match binding.patterns.as_slice() {
        [] => element,
        bound => format!("let {} = {element}", patterns(semantics, function, bound)),
    }
}

enum Phrase<'a> {
    Terms(&'a [Term]),
    Patterns(&'a [Pattern]),
    Element(&'a Element),
}

impl Phrase<'_> {
    fn print(&self, semantics: &Semantics, function: &Function) -> String {
        let page = Page::new();
        let printer = Printer {
            page: &page,
            semantics,
            function,
            variables: &Variables::default(),
            file: None,
        };
        let text = with_stack(|| {
            let doc = match *self {
                Phrase::Terms(terms) => printer.values(terms),
                Phrase::Patterns(patterns) => printer.values(patterns),
                Phrase::Element(element) => printer.element(element, Expected::Results),
            };
            layout::render(doc, usize::MAX)
        });
        let lines: Vec<&str> = text.lines().map(str::trim_start).collect();
        lines.join(" ")
    }
}

/// What is decided once for a whole file.
struct Style<'a> {
    is_paper: bool,
    /// How the paper's spelling writes `()`.
    unit: &'static str,
    function_names: HashSet<&'a str>,
    /// The file's own constructors, which hide those of the library.
    constructor_names: HashSet<&'a str>,
    /// A record with one of these fields needs its type written.
    shared_fields: HashSet<&'a str>,
    comment: Comment<'a>,
}

impl<'a> Style<'a> {
    fn new(semantics: &'a Semantics, comment: Comment<'a>) -> Self {
        let functions = || semantics.functions.iter();
        let declared = functions().filter(|function| function.builtin().is_none());
        let constructors = (semantics.constructors.iter())
            .filter(|constructor| !terms::is_from_library(semantics, constructor.owner));
        let mut seen = HashSet::new();
        let fields = (semantics.types.indices()).flat_map(|ty| match semantics.shape_of(ty) {
            Some(Shape::Record(fields)) => fields.as_slice(),
            _ => &[],
        });
        let unit_is_taken = semantics
            .types
            .iter_enumerated()
            .any(|(id, ty)| ty.name == "unit" && semantics.shape_of(id) != Some(&Shape::Tuple));
        Style {
            is_paper: functions().any(|function| function.form == Form::Hook),
            unit: if unit_is_taken { "()" } else { "unit" },
            function_names: declared.map(|function| function.name.as_str()).collect(),
            constructor_names: constructors.map(|own| own.name.as_str()).collect(),
            shared_fields: (fields.map(String::as_str))
                .filter(|field| !seen.insert(*field))
                .collect(),
            comment,
        }
    }
}

/// Prints the parts of one function.
#[derive(Clone, Copy)]
struct Printer<'a> {
    page: &'a Page<'a>,
    semantics: &'a Semantics,
    function: &'a Function,
    variables: &'a Variables,
    /// Nothing for a phrase in a message.
    file: Option<(&'a Style<'a>, FunctionId)>,
}

impl<'a> Printer<'a> {
    fn text(self, text: impl Into<std::borrow::Cow<'a, str>>) -> Doc<'a> {
        pretty::DocAllocator::text(self.page, text)
    }

    fn style(self) -> Option<&'a Style<'a>> {
        self.file.map(|(style, _)| style)
    }

    fn is_paper(self) -> bool {
        self.style().is_some_and(|style| style.is_paper)
    }
}

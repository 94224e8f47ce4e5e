//! The wording that many checks share: types as the user would write them, and suggestions.

use super::{Checker, Expected};
use crate::front::syntax::ast::Name;
use crate::front::typed::{Head, Ty, TypeName, TypeWriter, type_too_large};
use crate::{Diagnostic, Span};

/// A search for a similar name reads every name, so a file full of errors gets only so many.
const MOST_SUGGESTIONS: usize = 100;
const LONGEST_SHOWN_TYPE: usize = 200;

/// `1 argument`, `2 arguments`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

/// `` `a`, `b` and `c` ``, cut short if it is long.
pub(super) fn listed(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let quoted = names.into_iter().map(|name| format!("`{}`", name.as_ref()));
    let mut names: Vec<String> = quoted.collect();
    if names.len() > 8 {
        let others = names.split_off(7);
        names.push(format!("{} more", others.len()));
    }
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}

impl Checker<'_> {
    /// Reports a clash unless what is at `span`, of type `found`, can be what is expected.
    pub(super) fn require(&mut self, found: Ty, expected: Expected, span: Span) {
        if !self.types.unify(found, expected.ty) {
            let error = self.clash(found, expected, span);
            self.report(error);
        }
        self.report_overflow(span);
    }

    /// The same for a `#count` or a `#measure`, which takes what follows it for its amount.
    pub(super) fn require_effect(&mut self, expected: Expected, span: Span) {
        if !self.types.unify(Ty::UNIT, expected.ty) {
            let error = self.clash(Ty::UNIT, expected, span);
            self.report(error.note("a `;` goes between this and the rest of the rule"));
        }
    }

    fn clash(&mut self, found: Ty, expected: Expected, span: Span) -> Diagnostic {
        let (wanted, given) = (self.show(expected.ty), self.show(found));
        let mut error = Diagnostic::error(format!("expected `{wanted}`, found `{given}`"))
            .at(span, format!("this has type `{given}`"));
        if let Some((place, reason)) = expected.reason {
            error = error.because(place, reason);
        }
        for (ty, shown) in [(expected.ty, wanted), (found, given)] {
            let unfolded = self.types.unfold(ty);
            let meaning = self.show(unfolded);
            if meaning != shown {
                error = error.note(format!("`{shown}` is `{meaning}`"));
            }
        }
        let heads = [found, expected.ty].map(|ty| self.types.view(ty).0);
        match heads {
            _ if self.types.was_circular => error.note("a type cannot contain itself"),
            [Head::Function, Head::Function] => error,
            [Head::Function, _] => error.note("this is a function: is an argument missing?"),
            _ => error,
        }
    }

    pub(super) fn report_overflow(&mut self, span: Span) {
        if std::mem::take(&mut self.types.has_overflowed) {
            self.report(type_too_large(span));
        }
    }

    pub(super) fn report_twice(&mut self, kind: &str, name: &Name, first: Span) {
        let error = Diagnostic::error(format!("the {kind} `{}` is declared twice", name.text));
        let error = error.at(name.span, "declared again here");
        self.report(error.because(first, "first declared here"));
    }

    pub(super) fn unknown<'n>(
        &self,
        kind: &str,
        name: &Name,
        known: impl Iterator<Item = &'n str>,
    ) -> Diagnostic {
        let error = Diagnostic::error(format!("unknown {kind} `{}`", name.text));
        self.suggest(error, name, known)
    }

    /// Points `error` at `name`, with the nearest of the `known` names if one is near.
    pub(super) fn suggest<'n>(
        &self,
        error: Diagnostic,
        name: &Name,
        known: impl Iterator<Item = &'n str>,
    ) -> Diagnostic {
        let text = &name.text;
        if self.diagnostics.len() > MOST_SUGGESTIONS || text.len() > 100 {
            return error.at(name.span, "");
        }
        let reach = (text.len() + 1) / 3;
        let is_capital = |name: &str| name.starts_with(char::is_uppercase);
        let lowercase = text.to_lowercase();
        let nearest = known
            .filter(|known| known.len().abs_diff(text.len()) <= reach)
            .filter(|known| is_capital(known) == is_capital(text))
            .map(|known| (strsim::osa_distance(&known.to_lowercase(), &lowercase), known))
            .filter(|&(distance, _)| distance <= reach)
            .min();
        match nearest {
            Some((_, known)) => {
                error.at(name.span, format!("did you mean `{known}`?")).suggesting(known)
            }
            None => error.at(name.span, ""),
        }
    }

    pub(super) fn show(&mut self, ty: Ty) -> String {
        let ty = self.types.solved(ty, None);
        let parameters = self.type_parameters.iter().map(|name| name.text.as_str()).collect();
        let name = &|name| self.show_name(name);
        let mut text = TypeWriter { types: &self.types, parameters, name }.show(ty);
        if let Some((cut, _)) = text.char_indices().nth(LONGEST_SHOWN_TYPE) {
            text.replace_range(cut.., "…");
        }
        text
    }

    /// With its module, unless the bare name means it here.
    pub(super) fn show_name(&self, name: TypeName) -> String {
        let heading = &self.types.declarations[name].heading;
        if self.visible(&heading.name, |scope| &scope.types) == Some(&name) {
            heading.name.clone()
        } else {
            let module = &self.input.modules[heading.module].name;
            format!("{module}::{}", heading.name)
        }
    }
}

//! Text that completes a semantics: the rules that a procedure lacks, and what an instance lacks.
//!
//! Each new body is `branch end`, which has any type and no result.

use super::description::{Setting, bracketed};
use super::{Analysis, Symbol};
use crate::Span;
use crate::core::Names;
use crate::front::check::{Gap, Target};
use crate::front::syntax::ast::DeclarationKind;
use crate::front::syntax::scan::is_blank;
use crate::front::typed::{Expression, Head, Heading, Kind, LocalId, Ty, TypeName, ValueBody};

const NOTHING: &str = "branch end";

#[non_exhaustive]
pub struct MissingRules {
    /// The procedure's name, where it is declared.
    pub name: Span,
    pub declaration: Span,
    pub constructors: Vec<String>,
    /// What to insert at each offset of its file.
    pub insertions: Vec<(u32, String)>,
}

impl Analysis {
    pub fn missing_rules(&self, file: u32) -> impl Iterator<Item = MissingRules> {
        let is_here =
            move |gap: &&Gap| self.program.values[gap.procedure].heading.span.file == file;
        self.index.gaps.iter().filter(is_here).filter_map(|gap| self.fill(gap))
    }

    /// The file that the instance is read from.
    pub fn instance_file(&self) -> Option<u32> {
        self.input.modules[self.input.instance?].files.last().copied()
    }

    /// A definition for each declaration that is still unspecified.
    pub fn stubs(&self) -> Vec<(Symbol, String)> {
        let module = self.input.instance.unwrap_or(self.input.semantics);
        let stub = |target| match target {
            Target::Type(name) => {
                let Heading { name, type_parameters, .. } = &self.headings[name];
                Some(format!("type {name}{} = ()", bracketed(&named(type_parameters))))
            }
            Target::Value(id) if !self.index.untyped.contains(&id) => {
                let value = &self.program.values[id];
                Some(self.stub(&value.heading, value.ty, module))
            }
            _ => None,
        };
        self.index.unspecified.iter().filter_map(|&it| Some((Symbol(it), stub(it)?))).collect()
    }

    fn stub(&self, heading: &Heading, mut ty: Ty, module: usize) -> String {
        let (setting, mut taken) = (Setting::of(heading, module), Names::default());
        let mut text = format!("val {}{}", heading.name, bracketed(&heading.type_parameters));
        while self.types.borrow().head(ty) == Head::Function {
            let arrow = self.types.borrow().parts(ty);
            let parts = self.components(arrow[0]);
            let names = self.variables_for(&parts, &mut taken).into_iter().zip(parts);
            let all = names.map(|(name, ty)| format!("({name}: {})", self.show(ty, &setting)));
            text += &format!(" {}", tuple(all.collect()));
            ty = arrow[1];
        }
        format!("{text} : {} = {NOTHING}", self.show(ty, &setting))
    }

    fn fill(&self, gap: &Gap) -> Option<MissingRules> {
        let value = &self.program.values[gap.procedure];
        let ValueBody::Defined { code, .. } = &value.body else { return None };
        let declaration = self.declaration_at(value.heading.span)?;
        let mut body = &code.expression;
        while let Some(lambda) = body.lambda() {
            body = &lambda.body;
        }
        let (dispatch, subject) = (body.last(), &code.locals[gap.subject].name);
        let constructors =
            Vec::from_iter(gap.constructors.iter().map(|&at| self.members[gap.ty][at].clone()));
        let in_scope = match &declaration.kind {
            DeclarationKind::Hook(hook) => hook.parameters.iter().map(|(name, _)| name).collect(),
            _ => self.variables_at(dispatch.span.file, dispatch.span.start + 1),
        };
        let taken = &Names::from_iter(in_scope.iter().map(|name| &name.text));
        let patterns = |has_variables: bool| {
            let taken = has_variables.then_some(taken);
            gap.constructors.iter().map(move |&at| self.pattern(gap.ty, at, taken))
        };

        let is_hook = matches!(declaration.kind, DeclarationKind::Hook(_));
        let text = self.slice(dispatch.span);
        let inside = text
            .strip_suffix("end")
            .filter(|it| it.starts_with("match") || it.starts_with("branch"));
        let end = match inside {
            _ if is_hook => Some(declaration.span.end),
            inside => {
                inside.map(|it| dispatch.span.start + it.trim_end_matches(is_blank).len() as u32)
            }
        };
        let alternatives = |gap: &str, inner: &str| -> String {
            patterns(false)
                .map(|it| format!("{gap}or{inner}let {it} = {subject} in {NOTHING}"))
                .collect()
        };
        let insertions = match (&dispatch.kind, end) {
            (Kind::Match(tested, arms), Some(end)) if around(gap.subject, tested, "").is_some() => {
                let line = self.line_break(arms.last()?.span, dispatch.span);
                let arms = patterns(true).filter_map(|it| around(gap.subject, tested, &it));
                vec![(end, arms.map(|it| format!("{line}| {it} -> {NOTHING}")).collect())]
            }
            (Kind::Branch(_), Some(end)) => {
                let line = self
                    .line_break(Span { start: dispatch.span.end, ..dispatch.span }, dispatch.span);
                let inner = if line == " " { line.clone() } else { format!("{line}  ") };
                vec![(end, alternatives(&line, &inner))]
            }
            _ => vec![
                (dispatch.span.start, "branch ".to_owned()),
                (dispatch.span.end, alternatives(" ", " ") + " end"),
            ],
        };
        Some(MissingRules {
            name: value.heading.span,
            declaration: declaration.span,
            constructors,
            insertions,
        })
    }

    /// For a constructor: with variables that are not `taken`, or else with wildcards.
    fn pattern(&self, owner: TypeName, position: usize, taken: Option<&Names>) -> String {
        let argument =
            self.types.borrow().declarations[owner].members().map(|all| all[position].ty);
        let (name, parts) =
            (&self.members[owner][position], self.components(argument.unwrap_or(Ty::UNIT)));
        match (parts.len(), taken) {
            (0, _) => name.clone(),
            (_, Some(taken)) => {
                format!("{name} {}", tuple(self.variables_for(&parts, &mut taken.clone())))
            }
            (count, None) => format!("{name} {}", tuple(vec!["_".to_owned(); count])),
        }
    }

    /// A new line that is indented like that of `model`, or a space if `whole` starts on that line too.
    fn line_break(&self, model: Span, whole: Span) -> String {
        if self.sources.line(model) == self.sources.line(whole) {
            return " ".to_owned();
        }
        let margin =
            self.sources.line_text(model).chars().take_while(|it| matches!(it, ' ' | '\t'));
        format!("\n{}", String::from_iter(margin))
    }

    /// Those of a tuple that is written out, or else the type itself.
    fn components(&self, ty: Ty) -> Vec<Ty> {
        let types = self.types.borrow();
        if types.head(ty) == Head::Tuple { types.parts(ty).to_vec() } else { vec![ty] }
    }

    /// Each after the initial of its type.
    fn variables_for(&self, parts: &[Ty], taken: &mut Names) -> Vec<String> {
        let initial = |&ty: &Ty| match self.types.borrow().head(ty) {
            Head::Named(name) => {
                self.headings[name].name.chars().find(char::is_ascii_lowercase).unwrap_or('x')
            }
            Head::Function => 'f',
            _ => 'x',
        };
        let initials = Vec::from_iter(parts.iter().map(initial));
        let names =
            initials.iter().map(|own| match initials.iter().filter(|it| *it == own).count() {
                1 => taken.fresh(&own.to_string()),
                _ => taken.numbered(&own.to_string()),
            });
        names.collect()
    }
}

/// A pattern for `tested` that has `pattern` in the place of `subject`.
fn around(subject: LocalId, tested: &Expression, pattern: &str) -> Option<String> {
    match &tested.kind {
        Kind::Local(local) if *local == subject => Some(pattern.to_owned()),
        Kind::Tuple(parts) => {
            let parts = Vec::from_iter(parts.iter().map(|part| around(subject, part, pattern)));
            parts.iter().any(Option::is_some).then(|| {
                tuple(parts.into_iter().map(|part| part.unwrap_or("_".to_owned())).collect())
            })
        }
        _ => None,
    }
}

fn tuple(mut parts: Vec<String>) -> String {
    if parts.len() == 1 { parts.remove(0) } else { format!("({})", parts.join(", ")) }
}

/// With a name for each `_`.
fn named(parameters: &[String]) -> Vec<String> {
    let mut taken = Names::from_iter(parameters);
    let names =
        parameters.iter().zip(('a'..='z').cycle()).map(|(name, letter)| match name.as_str() {
            "_" => taken.fresh(&letter.to_string()),
            _ => name.clone(),
        });
    names.collect()
}

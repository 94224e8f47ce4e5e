//! What a name is, in the words of Skel.

use skel_runtime::Peak;

use super::{Analysis, Lexeme, Mention, Symbol, lexemes};
use crate::Span;
use crate::core::Origin;
use crate::front::check::Target;
use crate::front::syntax::ast::{DeclarationKind, PatternKind};
use crate::front::typed::{Head, Heading, Ty, TypeDefinition, TypeName, TypeWriter, ValueBody};

/// The lines of a declaration that a description quotes.
const MOST_LINES: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Type,
    TypeParameter,
    Constructor,
    Field,
    Function,
    Constant,
    Variable,
    Binder,
    Gauge,
    Notation,
    Module,
    Keyword,
}

#[derive(Default)]
#[non_exhaustive]
pub struct Description {
    /// The declaration, or the name with its type.
    pub heading: String,
    /// Its type at the type arguments of this place; for a constructor, that of its argument.
    pub instance: Option<String>,
    pub doc: String,
    pub is_unspecified: bool,
}

/// A call whose arguments are being written.
#[non_exhaustive]
pub struct Call {
    pub name: String,
    pub parameters: Vec<String>,
    pub result: String,
    pub doc: String,
    /// The argument at hand.
    pub position: usize,
}

/// Where a type is to be read: in a module, with the type parameters of some declaration.
pub(super) struct Setting<'a> {
    pub module: usize,
    pub parameters: Vec<&'a str>,
}

impl Analysis {
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol.0 {
            Target::Type(name) => &self.headings[name].name,
            Target::Member(owner, position) => &self.members[owner][position],
            Target::Value(id) => &self.program.values[id].heading.name,
            Target::Counter(id) => &self.program.counters[id].name,
            Target::Peak(id) => Peak::declared(&self.program.peaks[id].name).name,
            Target::File(file) => &self.input.modules[self.module_of(file)].name,
            Target::TypeParameter(span)
            | Target::Local(span)
            | Target::Binder(span)
            | Target::Notation(span) => self.slice(span),
        }
    }

    pub fn kind(&self, symbol: Symbol) -> Kind {
        match symbol.0 {
            Target::Type(_) => Kind::Type,
            Target::TypeParameter(_) => Kind::TypeParameter,
            Target::Member(owner, _) => match self.types.borrow().declarations[owner].definition {
                TypeDefinition::Record(_) => Kind::Field,
                _ => Kind::Constructor,
            },
            Target::Value(id) => match self.types.borrow_mut().arrow(self.program.values[id].ty) {
                None if !self.index.untyped.contains(&id) => Kind::Constant,
                _ => Kind::Function,
            },
            Target::Local(_) => Kind::Variable,
            Target::Binder(_) => Kind::Binder,
            Target::Counter(_) | Target::Peak(_) => Kind::Gauge,
            Target::Notation(_) => Kind::Notation,
            Target::File(_) => Kind::Module,
        }
    }

    pub fn is_of_library(&self, symbol: Symbol) -> bool {
        match symbol.0 {
            Target::Type(name) | Target::Member(name, _) => {
                self.headings[name].origin == Origin::Library
            }
            Target::Value(id) => self.program.values[id].heading.origin == Origin::Library,
            Target::Counter(_) | Target::Peak(_) => false,
            Target::File(file)
            | Target::TypeParameter(Span { file, .. })
            | Target::Local(Span { file, .. })
            | Target::Binder(Span { file, .. })
            | Target::Notation(Span { file, .. }) => file == self.library_file(),
        }
    }

    /// Whether neither the semantics nor its instance defines it.
    pub fn is_unspecified(&self, symbol: Symbol) -> bool {
        self.index.unspecified.contains(&symbol.0)
    }

    pub fn describe(&self, mention: &Mention) -> Description {
        let (symbol, module) = (mention.symbol, self.module_of(mention.span.file));
        let name = self.name(symbol);
        let declared = self.declarations_of(symbol);
        let quoted = |span: &Span| self.declaration_at(*span).map(|it| self.quote(it.span));
        let heading = match (symbol.0, self.declared_type(symbol, module)) {
            (Target::Local(_), _) => format!("{name} : {}", self.type_of(mention)),
            (Target::TypeParameter(_), _) => format!("type {name}"),
            (Target::Counter(_), _) => format!("#counter {name}"),
            (Target::Peak(id), _) => format!("#peak {}", self.program.peaks[id].name),
            (Target::File(file), _) => format!("(* {} *)", self.file_name(file)),
            (Target::Member(..), Some(ty)) => format!("{name} : {ty}"),
            (Target::Value(id), Some(ty)) => {
                let value = &self.program.values[id];
                let parameters = bracketed(&value.heading.type_parameters);
                match value.body {
                    ValueBody::Parameter(_) => quoted(&value.heading.span).unwrap_or_default(),
                    _ => format!("val {name}{parameters} : {ty}"),
                }
            }
            (Target::Value(_), None) => {
                declared.first().map_or("", |it| self.sources.line_text(*it)).trim().to_owned()
            }
            _ => {
                let line = |span: &Span| self.sources.line_text(*span).trim().to_owned();
                let texts = declared.iter().map(|it| quoted(it).unwrap_or_else(|| line(it)));
                let mut texts = Vec::from_iter(texts);
                texts.extend(self.bind_function(symbol).map(|it| self.describe(it).heading));
                texts.join("\n")
            }
        };
        let is_polymorphic = match symbol.0 {
            Target::Value(id) => !self.program.values[id].heading.type_parameters.is_empty(),
            Target::Member(owner, _) => !self.headings[owner].type_parameters.is_empty(),
            _ => false,
        };
        let is_constant = self.kind(symbol) == Kind::Constructor && mention.ty == Ty::UNIT;
        let has_instance =
            is_polymorphic && !is_constant && !mention.declares && mention.ty != Ty::ERROR;
        Description {
            heading,
            instance: has_instance.then(|| self.type_of(mention)),
            doc: self.doc(symbol),
            is_unspecified: self.is_unspecified(symbol),
        }
    }

    /// The type of a term, a variable, a constructor or a field in this place.
    pub fn type_of(&self, mention: &Mention) -> String {
        self.show(mention.ty, &self.setting_at(mention.span))
    }

    /// The declared type that a name has, or gives in the end.
    pub fn type_behind(&self, mention: &Mention) -> Option<Symbol> {
        let mut types = self.types.borrow_mut();
        let mut ty = match mention.symbol.0 {
            Target::Type(_) => return Some(mention.symbol),
            Target::Member(owner, _)
                if self.name(mention.symbol).starts_with(char::is_uppercase) =>
            {
                return Some(Symbol(Target::Type(owner)));
            }
            _ => types.solved(mention.ty, None),
        };
        loop {
            match types.head(ty) {
                Head::Named(name) => return Some(Symbol(Target::Type(name))),
                Head::Function => ty = types.parts(ty)[1],
                _ => return None,
            }
        }
    }

    /// The innermost call or constructor in whose parentheses `offset` is.
    pub fn call_at(&self, file: u32, offset: u32) -> Option<Call> {
        let before = self.text(file).get(..offset as usize)?;
        let mut tokens = lexemes(before);
        tokens.retain(|(_, lexeme)| !matches!(lexeme, Lexeme::Comment | Lexeme::Documentation));
        let (mut depth, mut position) = (0, 0);
        while let Some((token, _)) = tokens.pop() {
            match (&before[token], depth) {
                ("val" | "type", _) => return None,
                (")" | "]" | "}", _) => depth += 1,
                ("(" | "[" | "{", 1..) => depth -= 1,
                (",", 0) => position += 1,
                ("[" | "{", _) => position = 0,
                ("(", _) => {
                    let callee = self.mention_at(file, tokens.last()?.0.start as u32);
                    let callee =
                        callee.filter(|it| it.span.end as usize == tokens[tokens.len() - 1].0.end);
                    match callee.filter(|it| !it.declares).and_then(|it| self.call(it, position)) {
                        None => position = 0,
                        call => return call,
                    }
                }
                _ => {}
            }
        }
        None
    }

    fn call(&self, callee: &Mention, position: usize) -> Option<Call> {
        let module = self.module_of(callee.span.file);
        let (ty, heading) = self.scheme(callee.symbol)?;
        let setting = Setting::of(heading, module);
        let (argument, result) = self.types.borrow_mut().arrow(ty)?;
        let (head, parts) = self.types.borrow_mut().view(argument);
        let parts = if head == Head::Tuple { parts.to_vec() } else { vec![argument] };
        let names = self.parameter_names(heading.span).filter(|names| names.len() == parts.len());
        let parameters = parts.iter().enumerate().map(|(at, &part)| {
            match (names.as_ref().and_then(|names| names[at]), self.show(part, &setting)) {
                (Some(name), ty) => format!("{name}: {ty}"),
                (None, ty) => ty,
            }
        });
        Some(Call {
            name: self.name(callee.symbol).to_owned(),
            parameters: parameters.collect(),
            result: self.show(result, &setting),
            doc: self.doc(callee.symbol),
            position,
        })
    }

    /// Of the components of the first parameter of what is declared at `name`.
    fn parameter_names(&self, name: Span) -> Option<Vec<Option<&str>>> {
        let first = match &self.declaration_at(name)?.kind {
            DeclarationKind::Value(value) => value.parameters.first()?,
            DeclarationKind::Hook(hook) => {
                return Some(
                    hook.parameters.iter().map(|(it, _)| Some(it.text.as_str())).collect(),
                );
            }
            _ => return None,
        };
        let parts = match &first.kind {
            PatternKind::Tuple(parts) => &parts[..],
            _ => std::slice::from_ref(first),
        };
        let names = parts.iter().map(|part| match &part.kind {
            PatternKind::Annotated(inner, _) => Some(self.slice(inner.span)),
            _ => None,
        });
        Some(names.collect())
    }

    pub(super) fn doc(&self, symbol: Symbol) -> String {
        match symbol.0 {
            Target::Type(name) => self.headings[name].doc.clone(),
            Target::Member(owner, position) => {
                let types = self.types.borrow();
                types.declarations[owner].members().map_or("", |all| &all[position].doc).to_owned()
            }
            Target::Value(id) => self.program.values[id].heading.doc.clone(),
            Target::Counter(id) => self.program.counters[id].doc.clone(),
            Target::Peak(id) => self.program.peaks[id].doc.clone(),
            Target::File(file) => {
                let module = &self.input.modules[self.module_of(file)];
                if module.files.last() == Some(&file) { &module.file.doc } else { "" }.to_owned()
            }
            Target::Binder(span) | Target::Notation(span) => {
                self.declaration_at(span).map_or("", |it| &it.doc).to_owned()
            }
            Target::TypeParameter(_) | Target::Local(_) => String::new(),
        }
    }

    /// The type of a term, a field, or a constructor as a function, for a reader in `module`.
    pub(super) fn declared_type(&self, symbol: Symbol, module: usize) -> Option<String> {
        let (ty, heading) = self.scheme(symbol)?;
        Some(self.show(ty, &Setting::of(heading, module)))
    }

    /// With the heading that has its type parameters.
    pub(super) fn scheme(&self, symbol: Symbol) -> Option<(Ty, &Heading)> {
        match symbol.0 {
            Target::Value(id) if !self.index.untyped.contains(&id) => {
                Some((self.program.values[id].ty, &self.program.values[id].heading))
            }
            Target::Member(owner, position) => {
                let (heading, mut types) = (&self.headings[owner], self.types.borrow_mut());
                let own = types.declarations[owner].members()?[position].ty;
                if matches!(types.declarations[owner].definition, TypeDefinition::Record(_)) {
                    return Some((own, heading));
                }
                let parameters = 0..heading.type_parameters.len();
                let parameters =
                    Vec::from_iter(parameters.map(|it| types.make(Head::Parameter(it), &[])));
                let whole = types.make(Head::Named(owner), &parameters);
                Some((if own == Ty::UNIT { whole } else { types.function(own, whole) }, heading))
            }
            _ => None,
        }
    }

    pub(super) fn show(&self, ty: Ty, setting: &Setting) -> String {
        let ty = self.types.borrow_mut().solved(ty, None);
        let name = &|name: TypeName| {
            let heading = &self.headings[name];
            let mut layers = self.index.names[setting.module].layers.iter();
            match layers.find_map(|&layer| self.index.names[layer].types.get(&heading.name)) {
                Some(&visible) if visible == name => heading.name.clone(),
                _ => format!("{}::{}", self.input.modules[heading.module].name, heading.name),
            }
        };
        let parameters = setting.parameters.clone();
        TypeWriter { types: &self.types.borrow(), parameters, name }.show(ty)
    }

    pub(super) fn setting_at(&self, span: Span) -> Setting<'_> {
        let parameters = match self.declaration_at(span).map(|it| &it.kind) {
            Some(DeclarationKind::Value(value)) => &value.type_parameters[..],
            Some(DeclarationKind::Type(ty)) => &ty.parameters,
            _ => &[],
        };
        let parameters = parameters.iter().map(|name| name.text.as_str()).collect();
        Setting { module: self.module_of(span.file), parameters }
    }

    fn bind_function(&self, binder: Symbol) -> Option<&Mention> {
        let Target::Binder(span) = binder.0 else { return None };
        let end = self.declaration_at(span)?.span.end;
        self.mention_at(span.file, end).filter(|it| it.symbol != binder)
    }

    fn quote(&self, span: Span) -> String {
        let mut lines = Vec::from_iter(self.slice(span).lines().take(MOST_LINES + 1));
        if let Some(last) = lines.get_mut(MOST_LINES) {
            *last = "(* … *)";
        }
        lines.join("\n")
    }

    fn file_name(&self, file: u32) -> String {
        let name = self.path(file).and_then(|path| path.file_name());
        name.map_or("std.sk".into(), |name| name.to_string_lossy().into_owned())
    }
}

impl<'a> Setting<'a> {
    pub fn of(heading: &'a Heading, module: usize) -> Self {
        Setting { module, parameters: heading.type_parameters.iter().map(String::as_str).collect() }
    }
}

/// `<a, b>`, or nothing.
pub(super) fn bracketed(parameters: &[String]) -> String {
    if parameters.is_empty() { String::new() } else { format!("<{}>", parameters.join(", ")) }
}

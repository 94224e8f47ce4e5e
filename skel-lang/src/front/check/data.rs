//! Constructors, records, projections and lists.
//!
//! Types may share the name of a constructor or a field. The expected type decides if it has the
//! name; otherwise the nearest module that declares it must do so only once.

use std::collections::HashMap;

use super::messages::{counted, listed};
use super::{Checker, Expected, LIBRARY, Slot, Target};
use crate::front::syntax::ast::{self, Name, Path};
use crate::front::typed::{Expression, Head, Kind, Ty, TypeName};
use crate::{Diagnostic, Span};

/// The positions of the library's `Nil` and `Cons`.
pub(super) const NIL: usize = 0;
pub(super) const CONS: usize = 1;

/// A use of a variant or a record.
pub(super) struct Owner {
    pub name: TypeName,
    pub ty: Ty,
    arguments: Vec<Ty>,
}

pub(super) fn member_kind(name: &Name) -> &'static str {
    if name.text.starts_with(char::is_uppercase) { "constructor" } else { "field" }
}

impl<'a> Checker<'a> {
    /// The type that the constructor or field `path` belongs to, made equal to `hint` if it can be.
    pub(super) fn owner(&mut self, path: &Path, written: &[ast::Type], hint: Ty) -> Option<Owner> {
        let Some(name) = self.owner_name(path, &[], hint) else {
            self.guess_member(&path.name);
            return None;
        };
        Some(self.instantiate(name, path, written, hint))
    }

    /// The record that has these fields, of which there is at least one.
    pub(super) fn record_owner(&mut self, fields: &[&Name], hint: Ty) -> Option<Owner> {
        let name = (*fields.first()?).clone();
        let (module, span) = (None, name.span);
        let path = Path { module, name, span };
        let name = self.owner_name(&path, fields, hint)?;
        Some(self.instantiate(name, &path, &[], hint))
    }

    /// The position of a member, and what it expects of its argument or value.
    pub(super) fn member(&mut self, owner: &Owner, name: &Name) -> Option<(usize, Expected)> {
        let members = self.types.declarations[owner.name].members()?;
        let Some((position, _, member)) = members.get_full(&name.text) else {
            self.report_no_member(owner.name, name);
            return None;
        };
        let span = member.span;
        let ty = self.types.substitute(member.ty, &owner.arguments);
        self.note_use(name.span, Target::Member(owner.name, position), ty);
        Some((position, Expected::because(ty, span, "declared here")))
    }

    /// The same for a field of a record that may have been reported.
    fn field_of(&mut self, owner: Option<&Owner>, name: &Name) -> Option<(usize, Expected)> {
        self.note_slot(name.span, Slot::Field(owner.map_or(Ty::ERROR, |owner| owner.ty)));
        if owner.is_none() {
            self.guess_member(name);
        }
        self.member(owner?, name)
    }

    pub(super) fn member_count(&self, owner: &Owner) -> usize {
        let members = self.types.declarations[owner.name].members();
        members.map_or(0, |members| members.len())
    }

    /// Checks what stands beside each field's name, and gives it with the field's position.
    pub(super) fn fields<Written, Checked>(
        &mut self,
        owner: Option<&Owner>,
        fields: &'a [(Name, Written)],
        mut check: impl FnMut(&mut Self, &'a Written, Expected) -> Checked,
    ) -> Vec<(usize, Checked)> {
        let mut places = HashMap::new();
        let mut checked = Vec::new();
        for (name, written) in fields {
            let member = self.field_of(owner, name);
            let expected = member.map_or(Ty::ERROR.into(), |(_, expected)| expected);
            let value = check(self, written, expected);
            if let Some(first) = places.insert(&name.text, name.span) {
                let error = Diagnostic::error(format!("the field `{}` is given twice", name.text));
                self.report(error.at(name.span, "").because(first, "first given here"));
            } else {
                checked.extend(member.map(|(position, _)| (position, value)));
            }
        }
        checked
    }

    /// A constructor that is written alone has `()` for its argument.
    pub(super) fn require_no_argument(&mut self, path: &Path, argument: Expected) {
        if !self.types.unify(argument.ty, Ty::UNIT) {
            let (name, ty) = (&path.name.text, self.show(argument.ty));
            let mut error = Diagnostic::error(format!("`{name}` needs an argument of type `{ty}`"));
            if let Some((span, reason)) = argument.reason {
                error = error.because(span, reason);
            }
            self.report(error.at(path.span, ""));
        }
    }

    pub(super) fn construct(
        &mut self,
        path: &Path,
        type_arguments: &[ast::Type],
        argument: Option<&'a ast::Expression>,
        expected: Expected,
        span: Span,
    ) -> Kind {
        let owner = self.owner(path, type_arguments, expected.ty);
        let member = (owner.as_ref()).and_then(|owner| self.member(owner, &path.name));
        let (position, wanted) = member.unwrap_or((0, Ty::ERROR.into()));
        let argument = match argument {
            Some(argument) => self.check(argument, wanted),
            None => {
                self.require_no_argument(path, wanted);
                Kind::Tuple(Vec::new()).at(Ty::UNIT, span)
            }
        };
        self.require(owner.map_or(Ty::ERROR, |owner| owner.ty), expected, span);
        Kind::Construct(position, Box::new(argument))
    }

    pub(super) fn record(
        &mut self,
        written: &'a [(Name, ast::Expression)],
        expected: Expected,
        span: Span,
    ) -> Kind {
        let names: Vec<&Name> = written.iter().map(|(name, _)| name).collect();
        let owner = self.record_owner(&names, expected.ty);
        let fields = self.fields(owner.as_ref(), written, Self::check);
        if let Some(owner) = &owner
            && fields.len() == written.len()
            && fields.len() < self.member_count(owner)
        {
            let declaration = &self.types.declarations[owner.name];
            let mut missing: Vec<_> =
                (declaration.members().into_iter().flatten()).map(|(name, _)| Some(name)).collect();
            fields.iter().for_each(|(position, _)| missing[*position] = None);
            let missing = listed(missing.into_iter().flatten());
            let error = Diagnostic::error(format!("this record lacks {missing}")).at(span, "");
            self.report(error.because(declaration.heading.span, "its type is declared here"));
        }
        self.require(owner.map_or(Ty::ERROR, |owner| owner.ty), expected, span);
        Kind::Record(None, fields)
    }

    pub(super) fn update(
        &mut self,
        record: &'a ast::Expression,
        written: &'a [(Name, ast::Expression)],
        expected: Expected,
    ) -> Kind {
        let record = self.check(record, expected);
        let names: Vec<&Name> = written.iter().map(|(name, _)| name).collect();
        let owner = self.owner_of_value(&record, &names);
        let fields = self.fields(owner.as_ref(), written, Self::check);
        Kind::Record(Some(Box::new(record)), fields)
    }

    pub(super) fn field(
        &mut self,
        record: &'a ast::Expression,
        name: &Name,
        expected: Expected,
        span: Span,
    ) -> Kind {
        let record = self.infer(record);
        let owner = self.owner_of_value(&record, &[name]);
        let member = self.field_of(owner.as_ref(), name);
        let (position, field) = member.unwrap_or((0, Ty::ERROR.into()));
        self.require(field.ty, expected, span);
        Kind::Project(Box::new(record), position)
    }

    pub(super) fn component(
        &mut self,
        tuple: &'a ast::Expression,
        number: usize,
        expected: Expected,
        span: Span,
    ) -> Kind {
        let tuple = self.infer(tuple);
        let (head, parts) = self.types.view(tuple.ty);
        if head == Head::Tuple && (1..=parts.len()).contains(&number) {
            self.require(parts[number - 1], expected, span);
            return Kind::Project(Box::new(tuple), number - 1);
        }
        let label = match head {
            Head::Tuple => format!("it has {}, counted from 1", counted(parts.len(), "component")),
            Head::Unknown => "its type is not known here: annotate it".to_owned(),
            _ => "it is not a tuple".to_owned(),
        };
        if head != Head::Error {
            let message = format!("`{}` has no component {number}", self.show(tuple.ty));
            self.report(Diagnostic::error(message).at(span, label));
        }
        self.conform(Expression::reported(span), expected)
    }

    pub(super) fn list(
        &mut self,
        items: &'a [ast::Expression],
        rest: Option<&'a ast::Expression>,
        expected: Expected,
        span: Span,
    ) -> Kind {
        let (item, list) = self.list_type(expected);
        let items: Vec<_> = items.iter().map(|each| self.check(each, item)).collect();
        let construct = |position, parts, ty| {
            let argument = Kind::Tuple(parts).at(ty, span);
            Kind::Construct(position, Box::new(argument)).at(list.ty, span)
        };
        let end = match rest {
            Some(rest) => self.check(rest, list),
            None => construct(NIL, Vec::new(), Ty::UNIT),
        };
        let pair = self.types.make(Head::Tuple, &[item.ty, list.ty]);
        let whole = (items.into_iter().rev())
            .fold(end, |tail, head| construct(CONS, vec![head, tail], pair));
        self.require(list.ty, expected, span);
        whole.kind
    }

    /// What is expected of the items of a list literal, and of its rest.
    pub(super) fn list_type(&mut self, expected: Expected) -> (Expected, Expected) {
        let head = Head::Named(self.scopes[LIBRARY].types["list"]);
        let item = self.expected_parts(expected, head, 1)[0];
        (item, item.part(self.types.make(head, &[item.ty])))
    }

    fn owner_of_value(&mut self, record: &Expression, fields: &[&Name]) -> Option<Owner> {
        match self.types.view(record.ty) {
            (Head::Error, _) => None,
            (Head::Unknown, _) => self.record_owner(fields, record.ty),
            (Head::Named(name), arguments) if self.types.declarations[name].members().is_some() => {
                let (ty, arguments) = (record.ty, arguments.to_vec());
                Some(Owner { name, ty, arguments })
            }
            _ => {
                let (ty, field) = (self.show(record.ty), fields.first()?);
                let error = Diagnostic::error(format!("`{ty}` has no field `{}`", field.text));
                self.report(error.at(record.span, "this is not a record"));
                None
            }
        }
    }

    fn instantiate(
        &mut self,
        name: TypeName,
        path: &Path,
        written: &[ast::Type],
        hint: Ty,
    ) -> Owner {
        let heading = &self.types.declarations[name].heading;
        let declared = (heading.type_parameters.len(), heading.span);
        let arguments = self.type_arguments(path, written, declared);
        let ty = self.types.make(Head::Named(name), &arguments);
        self.types.unify(ty, hint);
        self.uses.types.insert(name);
        Owner { name, ty, arguments }
    }

    /// Among several records, `fields` picks those that have them all.
    fn owner_name(&mut self, path: &Path, fields: &[&Name], hint: Ty) -> Option<TypeName> {
        let (text, kind) = (&path.name.text, member_kind(&path.name));
        let head = self.types.view(hint).0;
        let has = |checker: &Self, owner: TypeName, name: &str| {
            let members = checker.types.declarations[owner].members();
            members.is_some_and(|members| members.contains_key(name))
        };
        if path.module.is_none() {
            let is_visible = self.visible(text, |scope| &scope.members).is_some();
            match head {
                Head::Named(owner) if has(self, owner, text) => return Some(owner),
                _ if self.is_lost_member(text) => {
                    self.faults += 1;
                    return None;
                }
                Head::Named(owner)
                    if !is_visible && self.types.declarations[owner].members().is_some() =>
                {
                    self.report_no_member(owner, &path.name);
                    return None;
                }
                // The type that was reported may be the one that has the name.
                Head::Error
                    if self
                        .scopes
                        .iter()
                        .any(|scope| scope.members.contains_key(text.as_str())) =>
                {
                    return None;
                }
                _ => {}
            }
        }
        let mut owners = self.find(kind, path, |scope| &scope.members)?;
        let fits = |owner: &TypeName| fields.iter().all(|field| has(self, *owner, &field.text));
        if owners.iter().any(fits) {
            owners.retain(fits);
        }
        match head {
            Head::Named(owner) if owners.contains(&owner) => Some(owner),
            Head::Unknown if owners.len() > 1 => {
                let names = listed(owners.iter().map(|&owner| self.show_name(owner)));
                let mut error = Diagnostic::error(format!("the {kind} `{text}` is ambiguous"))
                    .at(path.span, format!("it belongs to {names}"));
                for &owner in owners.iter().take(4) {
                    let members = self.types.declarations[owner].members()?;
                    error = error.because(members[text].span, "declared here");
                }
                self.report(error.note("say which type is meant, as in `(… : type)`"));
                None
            }
            _ => owners.first().copied(),
        }
    }

    fn report_no_member(&mut self, owner: TypeName, name: &Name) {
        let (ty, kind) = (self.show_name(owner), member_kind(name));
        let declaration = &self.types.declarations[owner];
        let known = declaration.members().into_iter().flatten();
        let error = Diagnostic::error(format!("`{ty}` has no {kind} `{}`", name.text));
        let error = self.suggest(error, name, known.map(|(name, _)| name.as_str()));
        let error = error.because(declaration.heading.span, "the type is declared here");
        self.report_missing(name, error);
    }
}

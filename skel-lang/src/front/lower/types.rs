//! A core type for each ground type, and the way a type's values are spread out.

use super::naming::capitalised;
use super::{Job, Lowered, Lowerer};
use crate::core::{Constructor, ConstructorId, Definition, Origin, Shape, Type, TypeId};
use crate::front::typed::{
    Growth, Head, Heading, Ty, TypeDeclaration, TypeDefinition, TypeName, type_too_large,
};

/// A place for a value of the source: an argument, a result, or a constructor's argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Slot {
    pub ty: Ty,
    /// Whether it takes the components of a tuple, and not the tuple.
    pub is_spread: bool,
}

impl Slot {
    pub fn whole(ty: Ty) -> Self {
        let is_spread = false;
        Slot { ty, is_spread }
    }
}

impl Lowerer<'_> {
    /// The usual slot, which spreads any tuple.
    pub(super) fn slot(&self, ty: Ty) -> Slot {
        self.slot_like(ty, ty)
    }

    /// The library's slots spread only what their declaration writes as a tuple.
    pub(super) fn slot_like(&self, ty: Ty, declared: Ty) -> Slot {
        let is_spread = self.types.head(declared) == Head::Tuple;
        Slot { ty, is_spread }
    }

    pub(super) fn slot_types(&self, slot: Slot) -> Vec<Ty> {
        if slot.is_spread { self.types.parts(slot.ty).to_vec() } else { vec![slot.ty] }
    }

    pub(super) fn slot_ids(&mut self, slots: &[Slot]) -> Lowered<Vec<TypeId>> {
        let types: Vec<Ty> = slots.iter().flat_map(|&slot| self.slot_types(slot)).collect();
        self.ids(&types)
    }

    /// A constructor of a variant, or the only one of a tuple or a record.
    pub(super) fn constructor(&mut self, ty: Ty, position: usize) -> Lowered<ConstructorId> {
        let id = self.type_id(ty)?;
        Ok(self.core.constructors_of(id)[position])
    }

    /// The slot of a constructor's argument, or of a field.
    pub(super) fn member_slot(&mut self, ty: Ty, position: usize) -> Lowered<Slot> {
        let Some((declaration, members)) =
            self.declaration(ty).and_then(|it| Some((it, it.members()?)))
        else {
            return Ok(Slot::whole(self.types.parts(ty)[position]));
        };
        let (origin, declared) = (declaration.heading.origin, members[position].ty);
        let is_record = matches!(declaration.definition, TypeDefinition::Record(_));
        let member = self.ground(declared, &self.types.parts(ty))?;
        Ok(match origin {
            _ if is_record => Slot::whole(member),
            Origin::Library => self.slot_like(member, declared),
            _ => self.slot(member),
        })
    }

    /// The slots of all the constructors of a variant, fields of a record or components of a tuple.
    pub(super) fn member_slots(&mut self, ty: Ty) -> Lowered<Vec<Slot>> {
        let members = self.declaration(ty).and_then(TypeDeclaration::members);
        let count = members.map_or(self.types.parts(ty).len(), |members| members.len());
        (0..count).map(|position| self.member_slot(ty, position)).collect()
    }

    pub(super) fn declaration(&self, ty: Ty) -> Option<&TypeDeclaration> {
        match self.types.head(ty) {
            Head::Named(name) => Some(&self.types.declarations[name]),
            _ => None,
        }
    }

    pub(super) fn type_id(&mut self, ty: Ty) -> Lowered<TypeId> {
        if let Some(&id) = self.type_ids.get(&ty) {
            return Ok(id);
        }
        let id = match self.types.head(ty) {
            Head::Named(name) => self.declared_type(name, ty)?,
            Head::Function => self.closure_type(ty)?,
            Head::Tuple => {
                let id = self.nameless_type(ty, Shape::Tuple, Origin::Library);
                self.add_only_constructor(id);
                id
            }
            Head::Parameter(_) | Head::Unknown | Head::Error => {
                return Err(type_too_large(self.place));
            }
        };
        self.type_ids.insert(ty, id);
        self.jobs.push_back(Job::Fields(ty));
        Ok(id)
    }

    /// A tuple or a function type, with no constructor yet.
    pub(super) fn nameless_type(&mut self, ty: Ty, shape: Shape, origin: Origin) -> TypeId {
        let name = self.naming.type_name(&self.types, ty);
        let name = self.naming.types.fresh(&name);
        self.core.types.push(Type {
            label: name.clone(),
            name,
            arguments: Vec::new(),
            definition: Definition::Variant(shape, Vec::new()),
            origin,
            doc: String::new(),
            span: self.place,
        })
    }

    /// An unspecified type that the user did not write.
    pub(super) fn unspecified_type(&mut self, name: &str) -> Ty {
        let heading = Heading {
            name: self.naming.types.reserve(name, self.place),
            type_parameters: Vec::new(),
            module: 0,
            origin: Origin::Semantics,
            doc: String::new(),
            span: self.place,
        };
        let definition = TypeDefinition::Unspecified;
        let name = self.types.declarations.push(TypeDeclaration { heading, definition });
        self.types.make(Head::Named(name), &[])
    }

    /// Adds a constructor that the user did not write, with no fields yet.
    pub(super) fn add_constructor(&mut self, owner: TypeId, name: String) -> ConstructorId {
        let ty = &mut self.core.types[owner];
        let id = self.core.constructors.push(Constructor {
            label: name.clone(),
            name,
            owner,
            fields: Vec::new(),
            origin: ty.origin,
            doc: String::new(),
            span: ty.span,
        });
        if let Definition::Variant(_, constructors) = &mut ty.definition {
            constructors.push(id);
        }
        id
    }

    pub(super) fn fill_fields(&mut self, ty: Ty) -> Lowered<()> {
        let id = self.type_ids[&ty];
        if self.core.types[id].origin != Origin::Library {
            self.place = self.core.types[id].span;
        }
        let constructors = self.core.constructors_of(id).to_vec();
        match self.core.shape_of(id) {
            None | Some(Shape::Closure) => {}
            Some(Shape::Tuple | Shape::Record(_)) => {
                let slots = self.member_slots(ty)?;
                self.core.constructors[constructors[0]].fields = self.slot_ids(&slots)?;
            }
            Some(_) => {
                for (constructor, slot) in constructors.into_iter().zip(self.member_slots(ty)?) {
                    self.core.constructors[constructor].fields = self.slot_ids(&[slot])?;
                }
            }
        }
        Ok(())
    }

    fn ids(&mut self, types: &[Ty]) -> Lowered<Vec<TypeId>> {
        types.iter().map(|&ty| self.type_id(ty)).collect()
    }

    fn add_only_constructor(&mut self, owner: TypeId) {
        let name = self.naming.constructors.fresh(&capitalised(&self.core.types[owner].name));
        self.add_constructor(owner, name);
    }

    fn declared_type(&mut self, declared: TypeName, ty: Ty) -> Lowered<TypeId> {
        let parts = self.types.parts(ty);
        let arguments = self.ids(&parts)?;
        let TypeDeclaration { heading, definition } = &self.types.declarations[declared];
        let wanted = self.naming.specialised(&self.types, &heading.name, &parts);
        let fallback = self.naming.qualified(heading, &wanted);
        let name = self.naming.types.claim(&wanted, heading.span, &fallback);
        let mut members = Vec::new();
        let variant = |shape| Definition::Variant(shape, Vec::new());
        let definition = match definition {
            TypeDefinition::Unspecified | TypeDefinition::Alias(_) => Definition::Unspecified,
            TypeDefinition::Primitive(primitive) => Definition::Primitive(*primitive),
            TypeDefinition::Record(fields) => {
                variant(Shape::Record(fields.keys().cloned().collect()))
            }
            TypeDefinition::Variant(constructors) => {
                for (label, member) in constructors {
                    let wanted = self.naming.specialised(&self.types, label, &parts);
                    let fallback =
                        if parts.is_empty() { format!("{label}_{name}") } else { wanted.clone() };
                    let name = self.naming.constructors.claim(&wanted, member.span, &fallback);
                    members.push((name, label.clone(), member.doc.clone(), member.span));
                }
                variant(match (heading.origin, heading.name.as_str()) {
                    (Origin::Library, "bool") => Shape::Bool,
                    (Origin::Library, "option") => Shape::Option,
                    (Origin::Library, "list") => Shape::List,
                    _ => Shape::Plain,
                })
            }
        };
        let id = self.core.types.push(Type {
            name,
            label: heading.name.clone(),
            arguments,
            definition,
            origin: heading.origin,
            doc: heading.doc.clone(),
            span: heading.span,
        });
        if !parts.is_empty() {
            self.grow(Growth::DECLARATION * (1 + members.len()))?;
        }
        if matches!(self.core.shape_of(id), Some(Shape::Record(_))) {
            self.add_only_constructor(id);
        }
        for (name, label, doc, span) in members {
            let constructor = self.add_constructor(id, name);
            let constructor = &mut self.core.constructors[constructor];
            (constructor.label, constructor.doc, constructor.span) = (label, doc, span);
        }
        Ok(id)
    }
}

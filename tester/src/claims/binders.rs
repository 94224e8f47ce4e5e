//! Which names a constructor binds and uses, as its notation says: what makes a program closed, and
//! two results the same but for their bound names.

use std::collections::HashMap;

use skel_lang::interpreter::Value;
use skel_runtime::text::grammar::{Meaning, Reading};
use skel_runtime::text::{Kind, Schema};
use skel_runtime::{Int, Str, deeper};

pub(super) struct Binders<'a> {
    schema: &'a Schema,
    /// For the constructors that bind or use a name, the role of each field.
    roles: HashMap<u32, Vec<Role>>,
}

#[derive(Clone, Default)]
struct Role {
    /// The fields whose names are bound in this one; `None` for a name that the value drops.
    under: Vec<Option<usize>>,
    binds: bool,
    is_use: bool,
}

/// One walk over a value, which names each bound variable after its depth.
struct Walk<'a> {
    binders: &'a Binders<'a>,
    /// Each name in scope with its new one, the innermost last.
    scope: Vec<Option<(Value, Value)>>,
    must_be_closed: bool,
    /// Sharing can make a small value a huge tree.
    nodes_left: usize,
}

const MOST_NODES: usize = 100_000;

impl<'a> Binders<'a> {
    pub fn new(schema: &'a Schema) -> Self {
        let mut all = HashMap::new();
        for production in &schema.grammar.productions {
            let Meaning::Construct(constructor, fields) = &production.meaning else { continue };
            let field_of = |hole: u32| fields.iter().position(|it| *it == Meaning::Hole(hole));
            let mut roles = vec![Role::default(); fields.len()];
            for (number, hole) in (0..).zip(&production.holes) {
                let Some(field) = field_of(number) else { continue };
                roles[field].is_use = matches!(hole.reading, Reading::Name | Reading::Index);
                roles[field].under = hole.binders.iter().map(|&it| field_of(it)).collect();
                for binder in hole.binders.iter().filter_map(|&it| field_of(it)) {
                    roles[binder].binds = true;
                }
            }
            let is_plain = fields.iter().all(|it| !matches!(it, Meaning::Construct(..)));
            if is_plain && roles.iter().any(|role| role.is_use || !role.under.is_empty()) {
                all.entry(*constructor).or_insert(roles);
            }
        }
        Binders { schema, roles: all }
    }

    /// It looks no further than the first free variable.
    pub fn is_readable(&self, program: &Value, ty: u32) -> bool {
        self.roles.is_empty()
            || self.schema.grammar.open_programs
            || self.walk(true).renamed(program, ty, false).is_some()
    }

    pub fn are_alike(&self, one: &Value, other: &Value, ty: u32) -> bool {
        let renamed = |value| self.walk(false).renamed(value, ty, false);
        one == other || renamed(one).is_some_and(|one| Some(one) == renamed(other))
    }

    fn walk(&self, must_be_closed: bool) -> Walk<'_> {
        Walk { binders: self, scope: Vec::new(), must_be_closed, nodes_left: MOST_NODES }
    }
}

impl Walk<'_> {
    /// If it `binds`, the strings in `value` are new names, which enter the scope.
    fn renamed(&mut self, value: &Value, ty: u32, binds: bool) -> Option<Value> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        deeper(|| match (value.decided(), self.binders.schema.kind(ty)) {
            (name @ Value::String(_), _) if binds => {
                let new = Value::String(Str::new(&format!("#{}", self.scope.len())));
                self.scope.push(Some((name.clone(), new.clone())));
                Some(new)
            }
            (value, Kind::Variant(_, constructors)) => {
                self.constructed(value, constructors[value.rank()], binds)
            }
            (Value::Array(array), &Kind::Array { element }) => {
                let elements = array.iter().map(|it| self.renamed(it, element, binds));
                Some(Value::Array(elements.collect::<Option<_>>()?))
            }
            (Value::Map(map), &Kind::Map { key, value }) => {
                let entries = map.iter().map(|(name, bound)| {
                    Some((self.renamed(name, key, binds)?, self.renamed(bound, value, binds)?))
                });
                Some(Value::Map(entries.collect::<Option<_>>()?))
            }
            (other, _) => Some(other.clone()),
        })
    }

    fn constructed(&mut self, value: &Value, constructor: u32, binds: bool) -> Option<Value> {
        let types = &self.binders.schema.constructor(constructor).fields;
        let mut fields = value.fields().to_vec();
        let Some(roles) = self.binders.roles.get(&constructor).filter(|_| !binds) else {
            for (field, &ty) in fields.iter_mut().zip(types) {
                *field = self.renamed(field, ty, binds)?;
            }
            return Some(Value::construct(value.rank(), fields));
        };
        let depth = self.scope.len();
        // Where the names of each field are in `names`.
        let mut ranges = vec![0..0; roles.len()];
        for index in (0..roles.len()).filter(|&index| roles[index].binds) {
            let start = self.scope.len() - depth;
            fields[index] = self.renamed(&fields[index], types[index], true)?;
            ranges[index] = start..self.scope.len() - depth;
        }
        let names = self.scope.split_off(depth);
        for (index, role) in roles.iter().enumerate().filter(|(_, role)| !role.binds) {
            for binder in &role.under {
                let bound = binder.map_or(&[None][..], |binder| &names[ranges[binder].clone()]);
                self.scope.extend_from_slice(bound);
            }
            fields[index] = match self.binders.schema.kind(types[index]) {
                Kind::String if role.is_use => self.used_name(&fields[index])?,
                Kind::Int if role.is_use => self.used_index(&fields[index])?,
                _ => self.renamed(&fields[index], types[index], false)?,
            };
            self.scope.truncate(depth);
        }
        Some(Value::construct(value.rank(), fields))
    }

    fn used_name(&self, name: &Value) -> Option<Value> {
        let bound = self.scope.iter().rev().flatten().find(|(old, _)| old == name);
        bound.map(|(_, new)| new).or((!self.must_be_closed).then_some(name)).cloned()
    }

    fn used_index(&self, index: &Value) -> Option<Value> {
        let bound = Value::Int(Int::ZERO)..Value::Int(self.scope.len().into());
        (!self.must_be_closed || bound.contains(index)).then(|| index.clone())
    }
}

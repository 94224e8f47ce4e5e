//! Keeps the types of declarations as they were written, for those who show them.

use std::collections::{BTreeMap, HashMap};

use super::Checker;
use crate::core::source::WrittenTypes;
use crate::front::typed::{Head, Heading, Ty, TypeDefinition, TypeName, Types};
use crate::{Alias, WrittenType};

struct Writer<'t> {
    types: &'t Types,
    aliases: HashMap<TypeName, String>,
}

impl Checker<'_> {
    pub(super) fn written_types(&self) -> WrittenTypes {
        let declarations = &self.types.declarations;
        let mut writer = Writer { types: &self.types, aliases: HashMap::new() };
        let mut positions = BTreeMap::new();
        for (position, &(alias, _)) in self.aliases.iter().enumerate() {
            let heading = &declarations[alias].heading;
            let mut name = heading.name.clone();
            while positions.contains_key(&name) {
                name = format!("{}::{name}", self.input.modules[heading.module].name);
            }
            positions.insert(name.clone(), position);
            writer.aliases.insert(alias, name);
        }
        let aliases = self.aliases.iter().map(|&(alias, definition)| {
            let heading = &declarations[alias].heading;
            Alias {
                name: writer.aliases[&alias].clone(),
                parameters: parameters(heading).collect(),
                definition: writer.write(definition, heading),
                origin: heading.origin,
                doc: heading.doc.clone(),
                span: heading.span,
            }
        });
        // The term of `skel eval` declares no type.
        let values =
            self.program.values.iter().filter(|it| self.types.head(it.ty) != Head::Unknown);
        let mut declared: BTreeMap<_, _> =
            values.map(|it| (it.heading.span, writer.write(it.ty, &it.heading))).collect();
        for declaration in declarations {
            let heading = &declaration.heading;
            let members = declaration.members().into_iter().flat_map(|members| members.values());
            let members = members.map(|member| (member.span, writer.write(member.ty, heading)));
            if let TypeDefinition::Record(_) = declaration.definition {
                let fields = WrittenType::Tuple(members.map(|(_, ty)| ty).collect());
                declared.insert(heading.span, fields);
            } else {
                declared.extend(members);
            }
        }
        WrittenTypes { aliases: aliases.collect(), positions, declared }
    }
}

impl Writer<'_> {
    fn write(&self, ty: Ty, owner: &Heading) -> WrittenType {
        let parts = self.types.parts(ty);
        let part = |position: usize| Box::new(self.write(parts[position], owner));
        let all = || parts.iter().map(|&part| self.write(part, owner)).collect();
        match self.types.head(ty) {
            Head::Named(name) => match self.aliases.get(&name) {
                Some(alias) => WrittenType::Alias(alias.clone(), all()),
                None => {
                    WrittenType::Named(self.types.declarations[name].heading.name.clone(), all())
                }
            },
            Head::Function => WrittenType::Function(part(0), part(1)),
            Head::Parameter(position) => {
                WrittenType::Parameter(parameters(owner).nth(position).unwrap_or_default())
            }
            Head::Tuple | Head::Unknown | Head::Error => WrittenType::Tuple(all()),
        }
    }
}

/// A parameter that is declared as `_` gets a number, since an instance may use it.
fn parameters(heading: &Heading) -> impl Iterator<Item = String> {
    heading.type_parameters.iter().zip(1..).map(|(name, number)| match name.as_str() {
        "_" => format!("_{number}"),
        _ => name.clone(),
    })
}

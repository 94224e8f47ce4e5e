//! Writes an existential as a choice among all the values of its type.
//!
//! Those are the source's values: a derived semantics adds constructors, but no choice.

use std::collections::HashMap;

use super::lower::{Draft, Supply, TEMPORARY};
use super::{Block, Operand, Operation, Statement};
use crate::core::{ConstructorId, Definition, Origin, Semantics, Shape, TypeId};

/// Types that hold each other twice over would otherwise give code of exponential size.
const MOST_CONSTRUCTORS: usize = 100_000;

/// The values of `ty` in the order of declaration, or why they cannot be listed.
pub(super) fn enumerate(semantics: &Semantics, ty: TypeId) -> Result<Draft, String> {
    let mut enumeration =
        Enumeration { semantics, supply: Supply::default(), open: HashMap::new(), constructors: 0 };
    match enumeration.values(ty) {
        Ok(values) => {
            Ok(Draft { parameters: Vec::new(), block: values.into(), supply: enumeration.supply })
        }
        Err(reason) => Err(format!(
            "cannot try every value of type `{}`, because {reason}",
            crate::core::print::ty(semantics, ty)
        )),
    }
}

struct Enumeration<'a> {
    semantics: &'a Semantics,
    supply: Supply,
    /// Whether each type met so far is still being listed.
    open: HashMap<TypeId, bool>,
    constructors: usize,
}

impl Enumeration<'_> {
    fn values(&mut self, ty: TypeId) -> Result<Operation, String> {
        let label = &self.semantics.types[ty].label;
        let constructors = match &self.semantics.types[ty].definition {
            _ if self.semantics.types[ty].is_float() => return Err("it has too many".to_owned()),
            Definition::Unspecified => return Err(format!("`{label}` is unspecified")),
            Definition::Primitive(_) => return Err(format!("`{label}` is infinite")),
            Definition::Variant(Shape::Closure, _) => {
                return Err("functions cannot be listed".to_owned());
            }
            Definition::Variant(_, constructors) => constructors,
        };
        let is_source =
            |id: &&ConstructorId| self.semantics.constructors[**id].origin != Origin::Derived;
        let constructors = Vec::from_iter(constructors.iter().filter(is_source));
        if self.open.insert(ty, true) == Some(true) {
            return Err(format!("`{label}` is recursive"));
        }
        self.constructors += constructors.len();
        if self.constructors > MOST_CONSTRUCTORS {
            return Err("it has too many".to_owned());
        }
        let mut alternatives = Vec::new();
        for &constructor in constructors {
            let mut statements = Vec::new();
            let mut fields = Vec::new();
            for &field in &self.semantics.constructors[constructor].fields {
                let variable = self.supply.variable(TEMPORARY, field);
                statements.push(Statement::Let(vec![Some(variable)], self.values(field)?));
                fields.push(variable.into());
            }
            let last = Operation::Return(vec![Operand::Construct(constructor, fields)]);
            alternatives.push(Block { statements, last }.into());
        }
        self.open.insert(ty, false);
        Ok(Operation::Choice(alternatives))
    }
}

//! How each function of `library/Model.v` stands for the library's of that name.

use skel_lang::core::{Builtin, FunctionId, Semantics, TypeId};

use Layer::{Bool, List, Option as Maybe, Pair};

/// A type of Coq's that the model gives, where a semantics has a copy of its own.
#[derive(Clone, Copy)]
pub(crate) enum Layer {
    Bool,
    Option,
    List,
    Pair,
}

pub(crate) struct Operation {
    pub name: &'static str,
    /// Whether the model gives its results in an `option`.
    pub is_partial: bool,
    /// Around its result, from the outside in.
    pub layers: &'static [Layer],
    /// The type whose encoding it takes first.
    pub compares: Option<TypeId>,
}

impl Operation {
    pub(super) fn of(semantics: &Semantics, id: FunctionId) -> Option<Operation> {
        let function = &semantics.functions[id];
        let builtin = function.builtin().filter(|builtin| has_model(builtin))?;
        let layers: &[Layer] = match builtin.name {
            "eq" | "lt" | "measuring" => &[Bool],
            "int_of_string" | "string_find" | "map_find" => &[Maybe],
            "map_first" | "map_last" | "map_before" | "map_after" => &[Maybe, Pair],
            "string_code_points" | "string_split" => &[List],
            "map_to_list" => &[List, Pair],
            _ => &[],
        };
        let compares = match builtin.name {
            "eq" | "lt" | "map_find" | "map_set" | "map_remove" | "map_before" | "map_after" => {
                Some(function.parameter_types()[1])
            }
            _ => None,
        };
        Some(Operation { name: builtin.name, is_partial: builtin.is_partial(), layers, compares })
    }
}

/// Floats have none, and neither has what a run takes from outside.
fn has_model(builtin: &Builtin) -> bool {
    !builtin.name.starts_with("float_") && !["read_line", "fresh", "clock"].contains(&builtin.name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_model_defines_each_function_that_is_said_to_have_one() {
        let model = include_str!("../../library/Model.v");
        for builtin in Builtin::ALL {
            let defines = |keyword| model.contains(&format!("{keyword} {} ", builtin.name));
            let is_defined = defines("Definition") || defines("Fixpoint");
            assert_eq!(is_defined, has_model(builtin), "{}", builtin.name);
        }
    }
}

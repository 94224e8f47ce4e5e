//! Checks that core is well formed, so that the tests of a pass can tell that it keeps it so.

use std::collections::HashSet;

use super::*;

/// Checks names, types and scopes, and describes the first fault.
pub fn validate(semantics: &Semantics) -> Result<(), String> {
    let Semantics { types, constructors, functions, .. } = semantics;
    distinct(types.iter().map(|ty| &ty.name), char::is_lowercase)?;
    distinct(constructors.iter().map(|it| &it.name), char::is_uppercase)?;
    distinct(functions.iter().map(|it| &it.name), char::is_lowercase)?;
    let mut listed = HashSet::new();
    for (id, ty) in types.iter_enumerated() {
        let own = semantics.constructors_of(id);
        let is_sound = own.iter().all(|&it| constructors[it].owner == id && listed.insert(it))
            && has_its_shape(semantics, id);
        ensure(is_sound, || format!("the constructors of `{}` do not fit it", ty.name))?;
    }
    ensure(listed.len() == constructors.len(), || "a constructor is in no type".to_owned())?;
    for function in functions {
        crate::with_stack(|| validate_function(semantics, function))
            .map_err(|fault| format!("in `{}`: {fault}", function.name))?;
    }
    for notation in &semantics.syntax.notations {
        for production in &notation.productions {
            let mut scope = Scope::new(semantics, &production.holes);
            scope.bound.extend(production.holes.indices());
            (scope.term(&production.meaning, notation.ty))
                .map_err(|fault| format!("in the notation `{}`: {fault}", notation.name))?;
        }
    }
    if let Some(entry) = semantics.entry {
        let function = &functions[entry.function];
        let is_sound = gathers(semantics, entry.program, &function.parameter_types())
            && gathers(semantics, entry.answer, &function.results);
        ensure(is_sound, || "the entry's types are not its function's".to_owned())?;
    }
    Ok(())
}

type Checked = Result<(), String>;

fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(fault()) }
}

fn distinct<'a>(
    mut names: impl Iterator<Item = &'a String>,
    is_initial: fn(char) -> bool,
) -> Checked {
    let mut seen = HashSet::new();
    names.try_for_each(|name| {
        let is_name = name.starts_with(|first| is_initial(first) || first == '_')
            && name.chars().all(|it| it.is_ascii_alphanumeric() || "_'".contains(it));
        ensure(is_name, || format!("`{name}` is no name of its kind"))?;
        ensure(seen.insert(name), || format!("`{name}` is declared twice"))
    })
}

fn has_its_shape(semantics: &Semantics, ty: TypeId) -> bool {
    let constructors = semantics.constructors_of(ty).iter();
    let widths: Vec<usize> =
        constructors.map(|&id| semantics.constructors[id].fields.len()).collect();
    match semantics.shape_of(ty) {
        None | Some(Shape::Plain | Shape::Closure) => true,
        Some(Shape::Tuple) => widths.len() == 1 && widths != [1],
        Some(Shape::Record(names)) => widths == [names.len()],
        Some(Shape::Bool) => widths == [0, 0],
        Some(Shape::Option) => widths == [0, 1],
        Some(Shape::List) => widths == [0, 2],
    }
}

/// Whether `whole` is the one type of `parts`, or else their tuple.
fn gathers(semantics: &Semantics, whole: TypeId, parts: &[TypeId]) -> bool {
    parts == [whole]
        || semantics.shape_of(whole) == Some(&Shape::Tuple)
            && semantics.constructors[semantics.constructors_of(whole)[0]].fields == parts
}

fn validate_function(semantics: &Semantics, function: &Function) -> Checked {
    let mut scope = Scope::new(semantics, &function.variables);
    function.parameters.iter().try_for_each(|&parameter| scope.bind(parameter))?;
    let Some(skeleton) = function.skeleton() else {
        return Ok(());
    };
    let mut results: Vec<_> = function.results.iter().copied().map(Some).collect();
    scope.skeleton(skeleton, &mut results)
}

/// The types of an element's values. A wildcard leaves one open, for the element to fill in.
type Results = [Option<TypeId>];

struct Scope<'a> {
    semantics: &'a Semantics,
    variables: &'a IndexVec<VariableId, Variable>,
    bound: indexmap::IndexSet<VariableId>,
}

impl<'a> Scope<'a> {
    fn new(semantics: &'a Semantics, variables: &'a IndexVec<VariableId, Variable>) -> Self {
        let bound = indexmap::IndexSet::new();
        Scope { semantics, variables, bound }
    }

    fn bind(&mut self, variable: VariableId) -> Checked {
        let name = &self.variables[variable].name;
        ensure(self.bound.insert(variable), || format!("`{name}` is bound twice on one path"))
    }

    fn skeleton(&mut self, skeleton: &Skeleton, results: &mut Results) -> Checked {
        let outside = self.bound.len();
        for Binding { patterns, element } in &skeleton.bindings {
            let mut types: Vec<_> = patterns.iter().map(|it| self.type_of_pattern(it)).collect();
            self.action(&element.action, &mut types)?;
            self.patterns(patterns, &types)?;
        }
        self.action(&skeleton.last.action, results)?;
        self.bound.truncate(outside);
        Ok(())
    }

    fn action(&mut self, action: &Action, results: &mut Results) -> Checked {
        let types = action.terms().iter().map(|term| self.type_of_term(term));
        let types = types.collect::<Result<Vec<_>, _>>()?;
        match action {
            Action::Return(_) => self.agree(&types, results),
            Action::Call(id, _) => {
                let callee = &self.semantics.functions[*id];
                let mut parameters: Vec<_> =
                    callee.parameter_types().into_iter().map(Some).collect();
                (self.agree(&types, &mut parameters))
                    .and_then(|()| self.agree(&callee.results, results))
                    .map_err(|fault| format!("{fault}, at a call of `{}`", callee.name))
            }
            Action::Branch(alternatives) => {
                alternatives.iter().try_for_each(|each| self.skeleton(each, results))
            }
            Action::Match(_, arms) => arms.iter().try_for_each(|arm| {
                let outside = self.bound.len();
                let mut expected: Vec<_> =
                    arm.patterns.iter().map(|it| self.type_of_pattern(it)).collect();
                self.agree(&types, &mut expected)?;
                self.patterns(&arm.patterns, &expected)?;
                self.skeleton(&arm.body, results)?;
                self.bound.truncate(outside);
                Ok(())
            }),
            Action::Effect(effect, _) => {
                if let Effect::Count(_) = effect {
                    self.agree(&types, &mut [self.primitive(PrimitiveType::Int)])?;
                }
                self.agree(&[], results)
            }
            Action::Measure(_, amount) => {
                self.skeleton(amount, &mut [self.primitive(PrimitiveType::Int)])?;
                self.agree(&[], results)
            }
        }
    }

    fn agree(&self, found: &[TypeId], expected: &mut Results) -> Checked {
        let counts = (expected.len(), found.len());
        ensure(counts.0 == counts.1, || {
            format!("expected {} values, found {}", counts.0, counts.1)
        })?;
        found.iter().zip(expected).try_for_each(|(&found, expected)| {
            let expected = *expected.get_or_insert(found);
            let name = |ty: TypeId| &self.semantics.types[ty].name;
            ensure(expected == found, || {
                format!("expected `{}`, found `{}`", name(expected), name(found))
            })
        })
    }

    fn term(&self, term: &Term, expected: TypeId) -> Checked {
        self.agree(&[self.type_of_term(term)?], &mut [Some(expected)])
    }

    fn type_of_term(&self, term: &Term) -> Result<TypeId, String> {
        match term {
            Term::Variable(id) => {
                let variable = &self.variables[*id];
                ensure(self.bound.contains(id), || format!("`{}` is not in scope", variable.name))?;
                Ok(variable.ty)
            }
            Term::Construct(id, fields) => {
                let constructor = self.constructor(*id, fields.len())?;
                (fields.iter().zip(&constructor.fields))
                    .try_for_each(|(field, &ty)| self.term(field, ty))?;
                Ok(constructor.owner)
            }
            Term::Literal(literal) => (self.type_of_literal(literal))
                .ok_or_else(|| "a literal's type is not declared".to_owned()),
        }
    }

    fn patterns(&mut self, patterns: &[Pattern], types: &Results) -> Checked {
        patterns.iter().zip(types).try_for_each(|(pattern, &ty)| {
            if let Some(own) = self.type_of_pattern(pattern) {
                self.agree(&[own], &mut [ty])?;
            }
            match pattern {
                Pattern::Variable(variable) => self.bind(*variable),
                Pattern::Construct(id, fields) => {
                    let types = self.constructor(*id, fields.len())?.fields.iter();
                    self.patterns(fields, &types.copied().map(Some).collect::<Vec<_>>())
                }
                Pattern::Wildcard | Pattern::Literal(_) => Ok(()),
            }
        })
    }

    fn type_of_pattern(&self, pattern: &Pattern) -> Option<TypeId> {
        match pattern {
            Pattern::Wildcard => None,
            Pattern::Variable(variable) => Some(self.variables[*variable].ty),
            Pattern::Construct(id, _) => Some(self.semantics.constructors[*id].owner),
            Pattern::Literal(literal) => self.type_of_literal(literal),
        }
    }

    fn constructor(&self, id: ConstructorId, given: usize) -> Result<&'a Constructor, String> {
        let constructor = &self.semantics.constructors[id];
        let (name, fields) = (&constructor.name, constructor.fields.len());
        ensure(fields == given, || format!("`{name}` has {fields} fields, not {given}"))?;
        Ok(constructor)
    }

    fn type_of_literal(&self, literal: &Literal) -> Option<TypeId> {
        self.primitive(match literal {
            Literal::Int(_) => PrimitiveType::Int,
            Literal::String(_) => PrimitiveType::String,
        })
    }

    fn primitive(&self, wanted: PrimitiveType) -> Option<TypeId> {
        let types = &self.semantics.types;
        types.position(|ty| matches!(ty.definition, Definition::Primitive(it) if it == wanted))
    }
}

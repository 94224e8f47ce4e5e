//! Labels for what the compiler makes up, in the user's words. Its own names spell out types, so
//! that they are unique in a file; a reader has no use for that.

use std::collections::HashMap;

use heck::ToUpperCamelCase;
use skel_lang::core::{ConstructorId, FunctionId, Names, Origin, Semantics, Shape, TypeId};
use skel_lang::{Diagnostic, Sources, Span};
use skel_runtime::text::{self, Kind, Schema};
use skel_transform::{Derivation, Style};

/// How deep a function type is spelt out.
const DEEPEST_TYPE: usize = 3;

/// `semantics` is the source, or something with its ids that `derivation` gave.
pub fn relabelled(
    semantics: &Semantics,
    derivation: Option<&Derivation>,
    sources: &Sources,
) -> Semantics {
    let mut shown = semantics.clone();
    closures(&mut shown, derivation.map_or(semantics, Derivation::original), sources);
    if let Some(derivation) = derivation {
        derived(&mut shown, derivation);
    }
    shown
}

/// The schema that prints a [`relabelled`] semantics.
pub fn schema(
    semantics: &Semantics,
    derivation: Option<&Derivation>,
) -> Result<Schema, Vec<Diagnostic>> {
    let mut schema = skel_lang::schema(semantics)?;
    for (id, ty) in semantics.types.iter_enumerated().filter(|(_, ty)| ty.is_float()) {
        schema.types[id.index()].label.clone_from(&ty.label);
    }
    // A closure is printed by its name.
    for constructor in &mut schema.constructors {
        if let Kind::Variant(text::Shape::Closure, _) =
            schema.types[constructor.owner as usize].kind
        {
            constructor.name.clone_from(&constructor.label);
        }
    }
    // The label of `⟨ρ, t⟩` names its rules, but the source may have a constructor of that name.
    let layouts =
        derivation.iter().flat_map(|all| all.procedures().iter().map(|it| all.layout(it.function)));
    for closure in layouts.filter_map(|layout| layout.closure) {
        let closure = &mut schema.constructors[closure.index()];
        closure.label.clone_from(&closure.name);
    }
    Ok(schema)
}

/// A closure is called after its function, or `λ12` after its line, and each `apply` is just that.
fn closures(shown: &mut Semantics, source: &Semantics, sources: &Sources) {
    let functions = source.functions.iter_enumerated();
    let by_name: HashMap<&str, _> = functions.clone().map(|(id, it)| (&*it.name, id)).collect();
    let declared = functions.filter(|(_, it)| sources.text(it.span) == it.label);
    let mut labels: HashMap<Span, String> =
        declared.map(|(_, it)| (it.span, it.label.clone())).collect();
    let mut lambdas = Names::default();
    for (id, ty) in source.types.iter_enumerated() {
        if source.shape_of(id) != Some(&Shape::Closure) {
            continue;
        }
        let applies = ["apply_", "apply_opaque_"].map(|stem| format!("{stem}{}", ty.name));
        for &apply in applies.iter().filter_map(|name| by_name.get(&**name)) {
            if sources.text(source.functions[apply].span) != source.functions[apply].label {
                shown.functions[apply].label = "apply".to_owned();
            }
        }
        shown.types[id].label = type_label(source, &by_name, id, DEEPEST_TYPE);
        let opaque = format!("opaque_{}", ty.name);
        for &id in source.constructors_of(id) {
            let constructor = &source.constructors[id];
            let label = match constructor.fields[..] {
                [held] if source.types[held].name == opaque => "unspecified".to_owned(),
                _ => (labels.entry(constructor.span))
                    .or_insert_with(|| {
                        lambdas.fresh(&format!("λ{}", sources.line(constructor.span)))
                    })
                    .clone(),
            };
            // The body of a λ of the instance or the library is a function of its own.
            if let Some(&body) = by_name.get(&*constructor.name.to_lowercase())
                && source.functions[body].span == constructor.span
            {
                shown.functions[body].label.clone_from(&label);
            }
            shown.constructors[id].label = label;
        }
    }
}

fn type_label(
    semantics: &Semantics,
    functions: &HashMap<&str, FunctionId>,
    id: TypeId,
    depth: usize,
) -> String {
    let ty = &semantics.types[id];
    let list = |types: &[TypeId]| match depth.checked_sub(1) {
        None => "…".to_owned(),
        Some(less) => {
            let labels = types.iter().map(|&ty| type_label(semantics, functions, ty, less));
            Vec::from_iter(labels).join(", ")
        }
    };
    let tuple = |types: &[TypeId]| match types {
        [_] => list(types),
        _ => format!("({})", list(types)),
    };
    match (semantics.shape_of(id), functions.get(&*format!("apply_{}", ty.name))) {
        (Some(Shape::Closure), Some(&apply)) => {
            let apply = &semantics.functions[apply];
            let arguments = apply.parameter_types();
            format!("({} -> {})", tuple(arguments.get(1..).unwrap_or(&[])), tuple(&apply.results))
        }
        (Some(Shape::Tuple), _) => {
            tuple(&semantics.constructors[semantics.constructors_of(id)[0]].fields)
        }
        _ if ty.arguments.is_empty() => ty.label.clone(),
        _ => format!("{}<{}>", ty.label, list(&ty.arguments)),
    }
}

/// What is derived from a function or a constructor is called after its label, if its name differs.
fn derived(shown: &mut Semantics, derivation: &Derivation) {
    let written = shown.constructors.iter().filter(|it| it.origin != Origin::Derived);
    let mut labels: Names = written.map(|it| &it.label).collect();
    let mut relabel = |shown: &mut Semantics, id: ConstructorId, source: ConstructorId| {
        // A big-step run has only the constructors of the source.
        if id < shown.constructors.next_idx() {
            let source = &shown.constructors[source];
            if source.label != source.name {
                shown.constructors[id].label = labels.numbered(&source.label);
            }
        }
    };
    for procedure in derivation.procedures() {
        let function = &shown.functions[procedure.function];
        let label = (function.label != function.name).then(|| function.label.clone());
        if let (Some(label), Some(ret)) = (&label, shown.constructors.get_mut(procedure.ret)) {
            ret.label = format!("Ret_{label}");
            if let Some(wrapper) = procedure.wrapper {
                let owner = shown.constructors[wrapper].owner;
                shown.constructors[wrapper].label = label.to_upper_camel_case();
                shown.types[owner].label = format!("{label}_call");
            }
        }
        if let Some(closure) = derivation.layout(procedure.function).closure {
            "Closure".clone_into(&mut shown.constructors[closure].label);
        }
        let mut source = None;
        for rule in procedure.steps.iter().filter(|_| derivation.style() == Style::Paper) {
            match (rule.resumes, source) {
                (Some(_), Some(source)) => relabel(shown, rule.constructor, source),
                _ => source = Some(rule.constructor),
            }
        }
    }
    derivation.frames().for_each(|frame| relabel(shown, frame.constructor, frame.source));
}

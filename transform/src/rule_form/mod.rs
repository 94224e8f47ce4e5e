//! Puts each procedure in the form that the paper starts from: one subject parameter, and a rule
//! for each of its constructors. A hook is in that form already.

mod specialise;
mod subject;

use std::collections::{BTreeSet, HashMap};

use heck::ToUpperCamelCase;
use skel_lang::core::{
    Action, Arm, Body, Constructor, ConstructorId, Definition, Element, Form, Function, FunctionId,
    IndexVec, Names, Origin, Pattern, Semantics, Shape, Skeleton, Term, Type, TypeId, VariableId,
};

use crate::skeletons::{binders, declare_variable, terms};
use crate::{Procedure, Rule};

/// Takes the rules out of the `chosen` functions, and declares `Ret_p` and `getRet_p` for each.
/// `Ret_p` joins its type later, after the new constructors.
pub(crate) fn split_into_rules(
    semantics: &mut Semantics,
    chosen: &BTreeSet<FunctionId>,
) -> Vec<Procedure> {
    let mut supply = Supply {
        types: semantics.types.iter().map(|ty| &ty.name).collect(),
        constructors: semantics.constructors.iter().map(|constructor| &constructor.name).collect(),
        functions: semantics.functions.iter().map(|function| &function.name).collect(),
    };
    let mut procedures: Vec<_> =
        chosen.iter().map(|&id| split(semantics, &mut supply, id)).collect();
    wrap_calls(semantics, &mut procedures);
    procedures
}

struct Supply {
    types: Names,
    constructors: Names,
    functions: Names,
}

fn split(semantics: &mut Semantics, supply: &mut Supply, id: FunctionId) -> Procedure {
    let Body::Skeleton(body) =
        std::mem::replace(&mut semantics.functions[id].body, Body::Unspecified)
    else {
        unreachable!("only a function with a body is chosen as a procedure")
    };
    let mut function = semantics.functions[id].clone();
    let by_subject = subject::choose(semantics, &function, &body).and_then(|subject| {
        Some((subject, specialise::rules(semantics, &mut function, subject, &body)?))
    });
    let (subject, wrapper, rules) = match by_subject {
        Some((subject, rules)) => (subject, None, rules),
        None => {
            let rule = gather_parameters(semantics, supply, &mut function, body);
            (0, Some(rule.constructor), vec![rule])
        }
    };
    let (ret, get_ret) =
        declare_coercions(semantics, supply, &function, function.parameters[subject]);
    let parameters = function.parameters.clone();
    semantics.functions[id] = function;
    let (calls, resumptions, steps) = Default::default();
    Procedure {
        function: id,
        parameters,
        subject,
        wrapper,
        ret,
        get_ret,
        rules,
        calls,
        resumptions,
        steps,
    }
}

/// Gives `function` one parameter, of a new type whose one constructor holds the old ones.
fn gather_parameters(
    semantics: &mut Semantics,
    supply: &mut Supply,
    function: &mut Function,
    body: Skeleton,
) -> Rule {
    let (span, origin) = (function.span, Origin::Semantics);
    let name = supply.types.fresh(&format!("{}_call", function.name));
    let definition = Definition::Variant(Shape::Plain, vec![semantics.constructors.next_idx()]);
    let doc = format!("A call of `{}`.", function.label);
    let owner = semantics.types.push(Type {
        label: name.clone(),
        name,
        arguments: Vec::new(),
        definition,
        origin,
        doc,
        span,
    });

    let name = Some(function.name.to_upper_camel_case())
        .filter(|name| name.starts_with(|first: char| first.is_ascii_uppercase()));
    let name = supply.constructors.fresh(name.as_deref().unwrap_or("Call"));
    let fields = function.parameter_types();
    let constructor = semantics.constructors.push(Constructor {
        label: name.clone(),
        name,
        owner,
        fields,
        origin,
        doc: String::new(),
        span,
    });

    let call = declare_variable(function, "call", owner);
    let fields = std::mem::replace(&mut function.parameters, vec![call]);
    Rule { constructor, fields, body, results: Vec::new(), resumes: None, span }
}

fn declare_coercions(
    semantics: &mut Semantics,
    supply: &mut Supply,
    function: &Function,
    subject: VariableId,
) -> (ConstructorId, FunctionId) {
    let (span, origin) = (function.span, Origin::Derived);
    let subject = function.variables[subject].clone();
    let name = supply.constructors.fresh(&format!("Ret_{}", function.name));
    let fields = function.results.clone();
    let ret = semantics.constructors.push(Constructor {
        label: name.clone(),
        name,
        owner: subject.ty,
        fields,
        origin,
        doc: String::new(),
        span,
    });

    let name = supply.functions.fresh(&format!("getRet_{}", function.name));
    let mut get_ret = Function {
        label: name.clone(),
        name,
        parameters: vec![VariableId::new(0)],
        results: function.results.clone(),
        body: Body::Unspecified,
        variables: IndexVec::from_vec(vec![subject]),
        form: if function.form == Form::Hook { Form::Hook } else { Form::Function },
        origin,
        doc: format!("The results of a call of `{}` that has finished.", function.name),
        span,
    };
    let value = |(index, &ty): (usize, &TypeId)| {
        declare_variable(&mut get_ret, format!("v{}", index + 1), ty)
    };
    let values: Vec<_> = function.results.iter().enumerate().map(value).collect();
    let body = Element::new(Action::Return(terms(&values)), span).into();
    let arm = Arm { patterns: vec![Pattern::Construct(ret, binders(&values))], body, span };
    get_ret.body = Body::Skeleton(
        Element::new(Action::Match(terms(&get_ret.parameters), vec![arm]), span).into(),
    );
    (ret, semantics.functions.push(get_ret))
}

/// Makes every call of a procedure with a wrapper pass its arguments in that wrapper.
fn wrap_calls(semantics: &mut Semantics, procedures: &mut [Procedure]) {
    let wrappers: HashMap<FunctionId, ConstructorId> = procedures
        .iter()
        .filter_map(|procedure| Some((procedure.function, procedure.wrapper?)))
        .collect();
    let bodies = semantics.functions.iter_mut().filter_map(Function::skeleton_mut);
    let rules =
        procedures.iter_mut().flat_map(|procedure| &mut procedure.rules).map(|rule| &mut rule.body);
    for body in bodies.chain(rules) {
        body.visit_mut(&mut |element| {
            if let Action::Call(callee, arguments) = &mut element.action
                && let Some(&wrapper) = wrappers.get(callee)
            {
                *arguments = vec![Term::Construct(wrapper, std::mem::take(arguments))];
            }
        });
    }
}

//! Puts each procedure in the form that the paper starts from: one subject parameter, and a rule
//! for each of its constructors. A hook is in that form already.

mod specialise;
mod subject;

use std::collections::{BTreeMap, HashMap, HashSet};

use heck::ToUpperCamelCase;
use skel_lang::core::{
    Action, Arm, Body, Element, Form, Function, FunctionId, Origin, Pattern, Semantics, Skeleton,
    TypeId,
};

use crate::skeletons::{binders, declare_variable, pick, terms};
use crate::supply::{self, Coercions, Supply};
use crate::{Chosen, Layout, Placement, Procedure, Role, Rule};

/// What a style keeps out of subjects and wrappers. Parameters are given by their positions.
#[derive(Default)]
pub(crate) struct Gathering {
    /// In neither.
    pub states: HashSet<(FunctionId, usize)>,
    /// In no wrapper.
    pub environments: HashSet<(FunctionId, usize)>,
    /// The types that must gain no constructor.
    pub whole: HashSet<TypeId>,
}

/// The subject that `function` has in the paper's style.
pub(crate) fn natural_subject(semantics: &Semantics, function: &Function) -> Option<usize> {
    subject::choose(semantics, function, |_| true)
}

/// Takes the rules out of the `chosen` functions. `coerce` gives each its `Ret_p` and `getRet_p`,
/// and may first change its layout, which starts as the paper's.
pub(crate) fn split_into_rules(
    semantics: &mut Semantics,
    chosen: &Chosen,
    gathering: &Gathering,
    mut coerce: impl FnMut(&mut Semantics, &mut Supply, FunctionId, &mut Layout) -> Coercions,
) -> (Vec<Procedure>, BTreeMap<FunctionId, Layout>) {
    let mut supply = Supply::new(semantics);
    let (mut procedures, mut layouts) = (Vec::new(), BTreeMap::new());
    for &id in chosen {
        let mut function = semantics.functions[id].clone();
        let types = function.parameter_types();
        let subject = subject::choose(semantics, &function, |position| {
            !gathering.states.contains(&(id, position))
                && !gathering.whole.contains(&types[position])
        });
        let Body::Skeleton(body) = std::mem::replace(&mut function.body, Body::Unspecified) else {
            unreachable!("only a function with a body is chosen as a procedure")
        };
        let by_subject = subject.and_then(|subject| {
            Some((subject, specialise::rules(semantics, &mut function, subject, &body)?))
        });
        let (subject, wrapper, gathered, rules) = match by_subject {
            Some((subject, rules)) => (subject, None, Vec::new(), rules),
            None => {
                let gathered = Vec::from_iter((0..types.len()).filter(|&position| {
                    let outside = [&gathering.states, &gathering.environments];
                    outside.iter().all(|outside| !outside.contains(&(id, position)))
                }));
                let rule = gather(semantics, &mut supply, &mut function, &gathered, body);
                (function.parameters.len() - 1, Some(rule.constructor), gathered, vec![rule])
            }
        };
        let parameters = function.parameters.clone();
        let mut roles = vec![Role::State; parameters.len()];
        roles[subject] = Role::Subject;
        let results = vec![Placement::Field; function.results.len()];
        let mut layout = Layout { roles, gathered, results, closure: None };
        semantics.functions[id] = function;
        let (ret, get_ret) = coerce(semantics, &mut supply, id, &mut layout);
        layouts.insert(id, layout);
        let (calls, resumptions, steps) = Default::default();
        procedures.push(Procedure {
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
        });
    }
    wrap_calls(semantics, &mut procedures, &layouts);
    (procedures, layouts)
}

/// Gives `function` a last parameter, of a new type whose one constructor holds the `gathered`.
fn gather(
    semantics: &mut Semantics,
    supply: &mut Supply,
    function: &mut Function,
    gathered: &[usize],
    body: Skeleton,
) -> Rule {
    let span = function.span;
    let doc = format!("A call of `{}`.", function.label);
    let owner = supply.ty(semantics, &format!("{}_call", function.name), doc, span);
    let name = Some(function.name.to_upper_camel_case())
        .filter(|name| name.starts_with(|first: char| first.is_ascii_uppercase()));
    let types = pick(&function.parameter_types(), gathered);
    let constructor =
        supply.constructor(semantics, name.as_deref().unwrap_or("Call"), owner, types, span);
    // They are part of the big-step semantics that the derivation starts from.
    semantics.types[owner].origin = Origin::Semantics;
    semantics.constructors[constructor].origin = Origin::Semantics;

    let fields = pick(&function.parameters, gathered);
    let call = declare_variable(function, "call", owner);
    function.parameters.retain(|parameter| !fields.contains(parameter));
    function.parameters.push(call);
    Rule { constructor, fields, body, results: Vec::new(), resumes: None, span }
}

/// Declares `Ret_p` and `getRet_p`. `Ret_p` joins its type later, after the new constructors.
pub(crate) fn coercions(
    semantics: &mut Semantics,
    supply: &mut Supply,
    id: FunctionId,
    layout: &mut Layout,
) -> Coercions {
    let function = &semantics.functions[id];
    let subject = function.parameters[layout.positions(Role::Subject)[0]];
    let (span, subject) = (function.span, function.variables[subject].clone());
    let fields = layout.fields(&function.results);
    let mut get_ret = supply.function(&format!("getRet_{}", function.name), fields.clone(), span);
    get_ret.form = if function.form == Form::Hook { Form::Hook } else { Form::Function };
    get_ret.doc = format!("The results of a call of `{}` that has finished.", function.name);
    let name = supply.constructors.fresh(&format!("Ret_{}", function.name));
    let ret = supply::constructor(semantics, name, subject.ty, fields.clone(), span);

    get_ret.parameters = vec![get_ret.variables.push(subject)];
    let value = |(index, &ty): (usize, &TypeId)| {
        declare_variable(&mut get_ret, format!("v{}", index + 1), ty)
    };
    let values: Vec<_> = fields.iter().enumerate().map(value).collect();
    let body = Element::new(Action::Return(terms(&values)), span).into();
    let arm = Arm { patterns: vec![Pattern::Construct(ret, binders(&values))], body, span };
    get_ret.body = Body::Skeleton(
        Element::new(Action::Match(terms(&get_ret.parameters), vec![arm]), span).into(),
    );
    (ret, semantics.functions.push(get_ret))
}

/// Makes every call of a procedure with a wrapper pass its arguments in that wrapper.
fn wrap_calls(
    semantics: &mut Semantics,
    procedures: &mut [Procedure],
    layouts: &BTreeMap<FunctionId, Layout>,
) {
    let wrappers: HashMap<_, _> = procedures.iter().map(|it| (it.function, it.wrapper)).collect();
    let bodies = semantics.functions.iter_mut().filter_map(Function::skeleton_mut);
    let rules =
        procedures.iter_mut().flat_map(|procedure| &mut procedure.rules).map(|rule| &mut rule.body);
    for body in bodies.chain(rules) {
        body.visit_mut(&mut |element| {
            if let Action::Call(callee, arguments) = &mut element.action
                && let Some(&wrapper) = wrappers.get(callee)
            {
                *arguments = layouts[callee].wrap(wrapper, std::mem::take(arguments));
            }
        });
    }
}

//! A function to `bool` that should never give `False`.

use std::rc::Rc;

use skel_lang::core::{
    Action, Binding, Body, Element, Form, Function, FunctionId, Origin, Pattern, Semantics, Shape,
    Skeleton, Term, TypeId, Variable,
};
use skel_lang::interpreter::{Caller, Observer, Value};
use skel_lang::{Diagnostic, print};
use skel_runtime::{Meter, Settings, ToTree};

use super::{
    Claim, Failing, Fault, Language, Looping, Stop, Verdict, Witness, begin, is_out_of_fuel,
    refusal,
};
use crate::arguments::{Draft, Sorts};
use crate::coverage::probed;
use crate::search::{Trail, search};
use crate::{Budget, Coverage, Finding, Progress};

/// A function that can be tested: it gives a `bool`, and its arguments can be made.
pub struct Property<'a> {
    language: Language<'a>,
    declared: FunctionId,
    /// The language's, with `whole`.
    semantics: Semantics,
    /// Calls the property with all its arguments at once.
    whole: FunctionId,
    parameters: Vec<(String, TypeId)>,
    sorts: Rc<Sorts>,
}

impl<'a> Property<'a> {
    pub fn named(language: Language<'a>, name: &str) -> Result<Self, Diagnostic> {
        let functions = language.semantics.functions.iter_enumerated();
        let own = functions.filter(|(_, function)| function.origin != Origin::Library);
        let found = own.clone().find(|(_, function)| function.name == name);
        let found = found.or_else(|| own.clone().find(|(_, function)| function.label == name));
        match found {
            Some((id, function)) => {
                let copies = own.filter(|(_, it)| it.span == function.span && it.label == name);
                if copies.count() > 1 {
                    return Err(not_a_property(function, "it has type parameters".to_owned()));
                }
                Property::new(language, id)
            }
            None => {
                let error = Diagnostic::error(format!(
                    "`--property {name}` names no function of the semantics without type parameters"
                ));
                let distance = |label: &&String| strsim::damerau_levenshtein(label, name);
                let nearest = own.map(|(_, function)| &function.label).min_by_key(distance);
                Err(match nearest.filter(|label| distance(label) <= 2) {
                    Some(label) => error.note(format!("did you mean `{label}`?")),
                    None => error,
                })
            }
        }
    }

    pub fn new(language: Language<'a>, declared: FunctionId) -> Result<Self, Diagnostic> {
        let source = language.semantics;
        let (function, whole) = (&source.functions[declared], uncurried(source, declared));
        if function.form == Form::Constant && whole.results == function.results {
            return Err(not_a_property(function, "it is not a function".to_owned()));
        }
        if !matches!(whole.results[..], [ty] if source.shape_of(ty) == Some(&Shape::Bool)) {
            let types = Vec::from_iter(whole.results.iter().map(|&ty| print::ty(source, ty)));
            let gives =
                if types.len() == 1 { types.concat() } else { format!("({})", types.join(", ")) };
            return Err(not_a_property(function, format!("it gives `{gives}`")));
        }
        let variables = whole.parameters.iter().map(|&parameter| &whole.variables[parameter]);
        let parameters = Vec::from_iter(variables.map(|it| (it.name.clone(), it.ty)));
        let types = whole.parameter_types();
        let mut semantics = source.clone();
        let whole = semantics.functions.push(whole);
        let sorts = Sorts::new(&semantics, whole, &types).map_err(|obstacle| {
            let headline = format!("cannot make arguments for the property `{}`", function.label);
            refusal(source, (headline, function.span), &parameters, obstacle)
        })?;
        Ok(Property { language, declared, semantics, whole, parameters, sorts: Rc::new(sorts) })
    }

    pub fn label(&self) -> &str {
        &self.semantics.functions[self.declared].label
    }

    pub fn function(&self) -> FunctionId {
        self.declared
    }

    /// Looks for arguments on which some result is `False`.
    pub fn test(
        &self,
        budget: &Budget,
        coverage: &mut Coverage,
        progress: &mut Progress<'_>,
    ) -> Result<Finding, Fault> {
        let probed = probed(&self.semantics);
        let caller = Caller::new(&probed, self.language.parameters);
        search(&mut Run { property: self, caller }, self.sorts.clone(), budget, coverage, progress)
    }

    fn verdict(
        &self,
        caller: &mut Caller<'_>,
        arguments: impl IntoIterator<Item = Value>,
        meter: &mut Meter,
        mut trail: Option<&mut Trail>,
    ) -> Result<Verdict, Stop> {
        caller.call(self.whole, arguments, meter);
        let mut has_held = false;
        while let Some(results) =
            caller.next_result(meter, trail.as_deref_mut().map(|it| it as &mut dyn Observer))
        {
            if results[0] == Value::from(false) {
                let failing = if has_held { Failing::AfterHolding } else { Failing::AtOnce };
                return Ok(Verdict::Fails(failing));
            }
            has_held = true;
        }
        Ok(match (is_out_of_fuel(meter, caller, false)?, has_held) {
            (true, true) => Verdict::OutOfFuel(Looping::AfterHolding),
            (true, false) => Verdict::OutOfFuel(Looping::Wholly),
            (false, true) => Verdict::Holds,
            (false, false) => Verdict::Discarded,
        })
    }
}

struct Run<'a> {
    property: &'a Property<'a>,
    caller: Caller<'a>,
}

impl Claim for Run<'_> {
    fn counters(&self) -> usize {
        self.property.semantics.counters.len()
    }

    fn judge(
        &mut self,
        draft: &Rc<Draft>,
        fuel: u64,
        meter: &mut Meter,
        trail: &mut Trail,
    ) -> Result<Verdict, Stop> {
        begin(meter, fuel);
        let arguments = draft.arguments();
        let arguments = arguments.fields().iter().cloned();
        self.property.verdict(&mut self.caller, arguments, meter, Some(trail))
    }

    fn witness(
        &mut self,
        arguments: &Value,
        fuel: u64,
        settings: Settings,
    ) -> Option<(Verdict, Witness)> {
        let Property { language, semantics, parameters, .. } = self.property;
        let schema = &language.interface.schema;
        let mut caller = Caller::new(semantics, language.parameters);
        let (mut values, mut shown) = (Vec::new(), Vec::new());
        for (argument, (name, ty)) in arguments.fields().iter().zip(parameters) {
            let tree = argument.to_tree(schema, ty.raw());
            values.push(caller.value(&tree));
            shown.push((name.clone(), schema.print(&tree, ty.raw(), language.syntax)));
        }
        let mut meter = Meter::new(self.counters(), 0, settings);
        begin(&mut meter, fuel);
        let verdict = self.property.verdict(&mut caller, values, &mut meter, None).ok()?;
        Some((verdict, Witness { arguments: shown, behaviours: None }))
    }
}

fn not_a_property(function: &Function, fault: String) -> Diagnostic {
    Diagnostic::error(format!("`{}` cannot be a property", function.label))
        .at(function.span, fault)
        .note("a property is a function to the library's `bool`")
}

/// A function that calls `declared`, and then applies its result for as long as that is a function.
fn uncurried(semantics: &Semantics, declared: FunctionId) -> Function {
    let function = &semantics.functions[declared];
    let mut whole = Function { form: Form::Function, origin: Origin::Derived, ..function.clone() };
    let call = |callee, arguments: &[_]| {
        let arguments = arguments.iter().copied().map(Term::Variable);
        Element::new(Action::Call(callee, arguments.collect()), function.span)
    };
    let mut body = Skeleton::from(call(declared, &function.parameters));
    while let [closure] = whole.results[..]
        && let Some((id, apply)) = apply_of(semantics, closure)
    {
        let mut arguments = vec![whole.variables.push(Variable::temporary("f", closure))];
        for &ty in &apply.parameter_types()[1..] {
            let name = format!("argument{}", whole.parameters.len() + 1);
            arguments.push(whole.variables.push(Variable::new(name, ty)));
            whole.parameters.extend(arguments.last());
        }
        let element = std::mem::replace(&mut body.last, call(id, &arguments));
        body.bindings.push(Binding { patterns: vec![Pattern::Variable(arguments[0])], element });
        whole.results.clone_from(&apply.results);
    }
    Function { body: Body::Skeleton(body), ..whole }
}

fn apply_of(semantics: &Semantics, closure: TypeId) -> Option<(FunctionId, &Function)> {
    let name = format!("apply_{}", semantics.types[closure].name);
    let is_closure = semantics.shape_of(closure) == Some(&Shape::Closure);
    semantics.functions.iter_enumerated().find(|(_, function)| {
        is_closure
            && function.name.starts_with(&name)
            && function.parameter_types().first() == Some(&closure)
    })
}

//! Gives every binder of a rule a variable and a name of its own, and every element a site.
//!
//! Later passes move skeletons under binders and rebuild configurations from the parameters, so a
//! name must differ from all others in its rule, even those never read, and from every function.
//! The paper's SSA form is weaker, and lets distribution capture a variable.

use std::collections::{HashMap, HashSet};

use skel_lang::core::{
    Action, Binding, Constructor, ConstructorId, Definition, Element, Function, FunctionId,
    IndexVec, Literal, Names, Pattern, PrimitiveType, Semantics, Site, Skeleton, Term, Type,
    TypeId, Variable, VariableId,
};

use crate::Procedure;
use crate::skeletons::{binders, contains, terms};

pub(crate) fn rename(semantics: &mut Semantics, procedures: &mut [Procedure]) {
    let context = Context {
        functions: semantics.functions.iter().map(|function| &function.name).collect(),
        procedures: procedures.iter().map(|procedure| procedure.function).collect(),
        results: semantics.functions.iter().map(|function| function.results.clone()).collect(),
        types: &semantics.types,
        constructors: &semantics.constructors,
    };
    for procedure in procedures {
        rename_procedure(&context, &mut semantics.functions[procedure.function], procedure);
    }
    for function in &mut semantics.functions {
        if function.skeleton().is_some() {
            rename_function(&context, function);
        }
    }
}

/// The names of one rule, which also keep clear of the functions' names.
pub(crate) struct Scope<'a> {
    functions: &'a Names,
    names: Names,
}

impl<'a> Scope<'a> {
    /// A scope in which the names of `variables` are taken.
    pub(crate) fn new(
        functions: &'a Names,
        function: &Function,
        variables: impl IntoIterator<Item = VariableId>,
    ) -> Self {
        Scope {
            functions,
            names: variables
                .into_iter()
                .map(|variable| &function.variables[variable].name)
                .collect(),
        }
    }

    pub(crate) fn fresh(&mut self, wanted: &str) -> String {
        let name = self.names.fresh(wanted);
        if self.functions.is_taken(&name) { self.numbered(wanted) } else { name }
    }

    pub(crate) fn numbered(&mut self, stem: &str) -> String {
        loop {
            let name = self.names.numbered(stem);
            if !self.functions.is_taken(&name) {
                return name;
            }
        }
    }
}

/// A short name for a value of type `ty`.
pub(crate) fn initial(ty: &Type) -> String {
    ty.label.chars().find(char::is_ascii_lowercase).unwrap_or('x').to_string()
}

struct Context<'a> {
    functions: Names,
    procedures: HashSet<FunctionId>,
    results: IndexVec<FunctionId, Vec<TypeId>>,
    types: &'a IndexVec<TypeId, Type>,
    constructors: &'a IndexVec<ConstructorId, Constructor>,
}

fn rename_function(context: &Context, function: &mut Function) {
    let mut renamer = Renamer::new(context, function, false);
    function.parameters.iter_mut().for_each(|parameter| renamer.binder(parameter));
    if let Some(body) = function.skeleton_mut() {
        renamer.skeleton(body);
    }
    function.variables = renamer.new;
}

fn rename_procedure(context: &Context, function: &mut Function, procedure: &mut Procedure) {
    let mut renamer = Renamer::new(context, function, true);
    function.parameters.iter_mut().for_each(|parameter| renamer.binder(parameter));
    procedure.parameters.clone_from(&function.parameters);
    let parameter_names = renamer.scope.names.clone();
    for rule in &mut procedure.rules {
        renamer.scope.names = parameter_names.clone();
        rule.fields.iter_mut().for_each(|field| renamer.binder(field));
        renamer.skeleton(&mut rule.body);
        rule.results = function.results.iter().map(|&ty| renamer.declare("r", ty)).collect();
    }
    function.variables = renamer.new;
}

struct Renamer<'a> {
    context: &'a Context<'a>,
    old: IndexVec<VariableId, Variable>,
    /// Numbered in the order of binding.
    new: IndexVec<VariableId, Variable>,
    renamed: HashMap<VariableId, VariableId>,
    scope: Scope<'a>,
    sites: u32,
    in_procedure: bool,
}

impl<'a> Renamer<'a> {
    fn new(context: &'a Context, function: &mut Function, in_procedure: bool) -> Self {
        let scope = Scope::new(&context.functions, function, []);
        let old = std::mem::take(&mut function.variables);
        Renamer {
            context,
            old,
            new: IndexVec::new(),
            renamed: HashMap::new(),
            scope,
            sites: 0,
            in_procedure,
        }
    }

    fn skeleton(&mut self, skeleton: &mut Skeleton) {
        for mut binding in std::mem::take(&mut skeleton.bindings) {
            self.element(&mut binding.element);
            let mut test = None;
            if !self.needs_plain_variables(&binding) {
                binding.patterns.iter_mut().for_each(|pattern| self.pattern(pattern));
            } else if let Some(types) = self.types_of(&binding.element) {
                test = self.separate_test(&mut binding, types);
            } else {
                skeleton.last = binding.element;
                return;
            }
            skeleton.bindings.push(binding);
            skeleton.bindings.extend(test);
        }
        self.element(&mut skeleton.last);
    }

    fn element(&mut self, element: &mut Element) {
        element.site = self.site();
        for term in element.action.terms_mut() {
            term.substitute(&|variable| Some(Term::Variable(self.renamed[&variable])));
        }
        if let Action::Match(_, arms) = &mut element.action {
            for arm in arms {
                arm.patterns.iter_mut().for_each(|pattern| self.pattern(pattern));
                self.skeleton(&mut arm.body);
            }
        } else {
            element.action.parts_mut().for_each(|part| self.skeleton(part));
        }
    }

    /// The results of a procedure go back into a configuration, so each needs a variable.
    fn needs_plain_variables(&self, binding: &Binding) -> bool {
        let calls_procedure = |element: &Element| matches!(element.action, Action::Call(callee, _) if self.context.procedures.contains(&callee));
        let is_plain =
            binding.patterns.iter().all(|pattern| matches!(pattern, Pattern::Variable(_)));
        self.in_procedure && !is_plain && contains(&binding.element, calls_procedure)
    }

    /// The types of the results of a renamed element, unless every path through it ends in failure.
    fn types_of(&self, element: &Element) -> Option<Vec<TypeId>> {
        let primitive = |wanted| {
            self.context.types.position(
                |ty| matches!(ty.definition, Definition::Primitive(found) if found == wanted),
            )
        };
        let type_of = |term: &Term| match term {
            Term::Variable(variable) => Some(self.new[*variable].ty),
            Term::Construct(constructor, _) => Some(self.context.constructors[*constructor].owner),
            Term::Literal(Literal::Int(_)) => primitive(PrimitiveType::Int),
            Term::Literal(Literal::String(_)) => primitive(PrimitiveType::String),
        };
        match &element.action {
            Action::Return(terms) => terms.iter().map(type_of).collect(),
            Action::Call(callee, _) => Some(self.context.results[*callee].clone()),
            Action::Effect(..) | Action::Measure(..) => Some(Vec::new()),
            Action::Branch(_) | Action::Match(..) => {
                element.action.parts().find_map(|part| self.types_of(&part.last))
            }
        }
    }

    /// Makes `binding` bind plain variables, and gives a binding that tests what its patterns did.
    fn separate_test(&mut self, binding: &mut Binding, types: Vec<TypeId>) -> Option<Binding> {
        let (mut values, mut tested, mut patterns) = (Vec::new(), Vec::new(), Vec::new());
        for (mut pattern, ty) in std::mem::take(&mut binding.patterns).into_iter().zip(types) {
            self.pattern(&mut pattern);
            let value = match pattern {
                Pattern::Variable(variable) => variable,
                _ => self.declare("", ty),
            };
            values.push(value);
            if matches!(pattern, Pattern::Construct(..) | Pattern::Literal(_)) {
                tested.push(value);
                patterns.push(pattern);
            }
        }
        binding.patterns = binders(&values);
        let span = binding.element.span;
        (!tested.is_empty()).then(|| Binding {
            patterns,
            element: Element { action: Action::Return(terms(&tested)), span, site: self.site() },
        })
    }

    fn pattern(&mut self, pattern: &mut Pattern) {
        match pattern {
            Pattern::Variable(variable) => self.binder(variable),
            Pattern::Construct(_, fields) => {
                fields.iter_mut().for_each(|field| self.pattern(field))
            }
            Pattern::Wildcard | Pattern::Literal(_) => {}
        }
    }

    fn binder(&mut self, variable: &mut VariableId) {
        let Variable { name, ty, is_temporary } = self.old[*variable].clone();
        let new = self.declare(&name, ty);
        self.new[new].is_temporary = is_temporary;
        self.renamed.insert(std::mem::replace(variable, new), new);
    }

    fn declare(&mut self, name: &str, ty: TypeId) -> VariableId {
        let name = match name {
            "" | "_" => self.scope.numbered(&initial(&self.context.types[ty])),
            _ => self.scope.fresh(name),
        };
        self.new.push(Variable::new(name, ty))
    }

    fn site(&mut self) -> Site {
        self.sites += 1;
        Site(self.sites)
    }
}

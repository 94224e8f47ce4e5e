//! Keeps printed variables apart. Names may repeat in core, where variables are numbers; one that
//! would hide another variable or a function gets a new name.

use std::collections::{HashMap, HashSet};

use crate::core::*;

/// The variables of one function that cannot keep their names.
#[derive(Default)]
pub(super) struct Variables(HashMap<VariableId, String>);

impl Variables {
    pub fn new(function: &Function, function_names: &HashSet<&str>) -> Self {
        let mut scope = Scope {
            function,
            function_names,
            visible: HashSet::new(),
            order: Vec::new(),
            hiding: Vec::new(),
        };
        for &parameter in &function.parameters {
            scope.bind(parameter);
        }
        if let Some(body) = function.skeleton() {
            scope.skeleton(&[], body);
        }
        let mut names: Names = function.variables.iter().map(|own| &own.name).collect();
        let renamed = scope.hiding.into_iter().map(|variable| {
            loop {
                let name = names.numbered(&function.variables[variable].name);
                if !function_names.contains(name.as_str()) {
                    break (variable, name);
                }
            }
        });
        Variables(renamed.collect())
    }

    pub fn name<'a>(&'a self, function: &'a Function, variable: VariableId) -> &'a str {
        let renamed = self.0.get(&variable);
        renamed.unwrap_or(&function.variables[variable].name)
    }
}

struct Scope<'a> {
    function: &'a Function,
    function_names: &'a HashSet<&'a str>,
    visible: HashSet<&'a str>,
    /// The visible names, in the order they were bound.
    order: Vec<&'a str>,
    hiding: Vec<VariableId>,
}

impl Scope<'_> {
    fn bind(&mut self, variable: VariableId) {
        let name = self.function.variables[variable].name.as_str();
        if !self.function_names.contains(name) && self.visible.insert(name) {
            self.order.push(name);
        } else {
            self.hiding.push(variable);
        }
    }

    fn patterns(&mut self, patterns: &[Pattern]) {
        for pattern in patterns {
            pattern.visit_variables(&mut |variable| self.bind(variable));
        }
    }

    fn skeleton(&mut self, patterns: &[Pattern], skeleton: &Skeleton) {
        let outer = self.order.len();
        self.patterns(patterns);
        for binding in &skeleton.bindings {
            self.action(&binding.element.action);
            self.patterns(&binding.patterns);
        }
        self.action(&skeleton.last.action);
        for name in self.order.split_off(outer) {
            self.visible.remove(name);
        }
    }

    fn action(&mut self, action: &Action) {
        if let Action::Match(_, arms) = action {
            for arm in arms {
                self.skeleton(&arm.patterns, &arm.body);
            }
        } else {
            action.parts().for_each(|part| self.skeleton(&[], part));
        }
    }
}

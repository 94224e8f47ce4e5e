//! Reads each function of a derivation as a relation, and each procedure as three.

use std::collections::{BTreeMap, HashMap};

use skel_lang::Diagnostic;
use skel_lang::core::{
    Action, Body, Element, FunctionId, Origin, Semantics, Site, Skeleton, Term, TypeId, Variable,
    VariableId,
};
use skel_transform::paths::{PathTree, TooLarge};
use skel_transform::{CallKind, Derivation, Procedure, Rule};

use super::clauses::{self, Clauses, Until};
use super::{Clause, ExtendedRule, Head, Parts, Plan, Rules, SourceRule, StepRule, partings};
use crate::certificate::Topic;

/// A premise is written again for each path and each call that comes after it.
const PREMISE_LIMIT: usize = 20_000;

pub(super) fn read(derivation: &Derivation, defaults: bool) -> Result<Plan<'_>, Diagnostic> {
    let mut semantics = derivation.semantics().clone();
    let mut reader = Reader {
        derivation,
        partings: partings::declare(derivation, &mut semantics),
        semantics,
        relations: BTreeMap::new(),
        outlined: HashMap::new(),
    };
    let mut procedures = BTreeMap::new();
    for function in derivation.semantics().functions.indices() {
        match derivation.procedure(function) {
            Some(procedure) => drop(procedures.insert(function, reader.procedure(procedure)?)),
            None => reader.function(function, defaults)?,
        }
    }
    Ok(Plan {
        derivation,
        partings: reader.partings,
        semantics: reader.semantics,
        relations: reader.relations,
        procedures,
        order: Default::default(),
        spelling: Default::default(),
    })
}

pub(super) struct Reader<'a> {
    pub derivation: &'a Derivation,
    pub semantics: Semantics,
    partings: BTreeMap<TypeId, Parts>,
    pub relations: BTreeMap<FunctionId, Vec<Clause>>,
    /// The choices outlined at each site, with the calls that stand for them.
    pub outlined: HashMap<(FunctionId, Site), Vec<(Element, Action)>>,
}

impl<'a> Reader<'a> {
    fn function(&mut self, id: FunctionId, defaults: bool) -> Result<(), Diagnostic> {
        let function = &self.derivation.semantics().functions[id];
        let topic = Topic {
            description: format!("the function `{}`", function.label),
            span: function.span,
        };
        let body = match &function.body {
            Body::Skeleton(body) if function.origin != Origin::Derived => body.clone(),
            Body::Parameter(default) if defaults => default.clone(),
            Body::Any => {
                let variables = &mut self.semantics.functions[id].variables;
                let any = |&ty| Term::Variable(variables.push(Variable::new("x", ty)));
                let results = function.results.iter().map(any).collect();
                Element::new(Action::Return(results), function.span).into()
            }
            _ => return Ok(()),
        };
        let clauses = self.relation(id, &function.parameters, body, &topic)?;
        self.relations.insert(id, clauses);
        Ok(())
    }

    pub(super) fn relation(
        &mut self,
        owner: FunctionId,
        parameters: &[VariableId],
        body: Skeleton,
        topic: &Topic,
    ) -> Result<Vec<Clause>, Diagnostic> {
        let tree = self.tree(owner, body, topic)?;
        Ok(self.clauses(owner, &variables(parameters)).plain(&tree))
    }

    fn procedure(&mut self, procedure: &'a Procedure) -> Result<Rules<'a>, Diagnostic> {
        let owner = procedure.function;
        let mut source = Vec::new();
        for rule in &procedure.rules {
            let head = self.head(procedure, rule);
            let tree = self.tree(owner, rule.body.clone(), &head.topic)?;
            let clauses = self.clauses(owner, &head.configuration);
            let finite = clauses.until(Until::Return, &tree);
            let infinite = clauses.until(Until::ProcedureCall, &tree);
            source.push(SourceRule { head, tree, finite, infinite });
        }
        let extended = self.derivation.extended_rules(procedure).into_iter();
        let extended =
            extended.map(|rule| self.extended(procedure, rule)).collect::<Result<_, _>>()?;
        let mut steps = Vec::new();
        for rule in &procedure.steps {
            let head = self.step_head(procedure, rule);
            let tree = self.tree(owner, rule.body.clone(), &head.topic)?;
            let clauses = self.clauses(owner, &head.configuration).steps(&tree);
            steps.push(StepRule { head, clauses });
        }
        Ok(Rules { procedure, source, extended, steps })
    }

    fn extended(&mut self, procedure: &Procedure, rule: Rule) -> Result<ExtendedRule, Diagnostic> {
        let frame = self.derivation.frame(rule.constructor);
        let fields = frame.map_or(&rule.fields, |frame| &frame.fields).clone();
        let head = self.step_head(procedure, &Rule { fields, ..rule.clone() });
        let body = with_saved_variables(procedure, &rule);
        let mut tree = self.tree(procedure.function, body, &head.topic)?;
        let binders = match (frame, rule.resumes.filter(|_| self.derivation.machine().is_some())) {
            (None, _) => self.head(procedure, &rule).variables,
            (Some(frame), None) => {
                let (binders, given) = (rule.fields.clone(), frame.resumed.clone());
                return Ok(ExtendedRule { head, tree, binders, given, rule });
            }
            (Some(_), Some(site)) => {
                [&procedure.resumptions[&site].saved[..], &tree.premises.remove(0).binds].concat()
            }
        };
        Ok(ExtendedRule { head, tree, given: variables(&binders), binders, rule })
    }

    /// The head of a small-step rule.
    fn step_head(&self, procedure: &Procedure, rule: &Rule) -> Head {
        let (configuration, mut variables) =
            (self.derivation.configuration(procedure, rule), Vec::new());
        configuration.iter().for_each(|term| term.visit_variables(&mut |it| variables.push(it)));
        Head { variables, configuration, ..self.head(procedure, rule) }
    }

    fn head(&self, procedure: &Procedure, rule: &Rule) -> Head {
        // A new constructor comes from the last source rule that starts before its call.
        let first_site = |rule: &Rule| rule.body.elements().next().map(|element| element.site);
        let mut earlier = procedure.rules.iter().rev();
        let written = (rule.resumes)
            .and_then(|site| earlier.find(|source| first_site(source) <= Some(site)))
            .unwrap_or(rule);
        let function = &self.semantics.functions[procedure.function].label;
        let constructor = &self.semantics.constructors[written.constructor].label;
        let description = match procedure.wrapper {
            Some(_) => format!("the procedure `{function}`"),
            None => format!("the rule of `{function}` for `{constructor}`"),
        };
        let mut all = procedure.parameters.clone();
        let subject = procedure.subject;
        all.splice(subject..=subject, rule.fields.iter().copied());
        Head {
            constructor: rule.constructor,
            variables: all,
            configuration: procedure.configuration(rule.constructor, variables(&rule.fields)),
            topic: Topic { description, span: written.span },
        }
    }

    fn clauses<'b>(&'b self, owner: FunctionId, inputs: &'b [Term]) -> Clauses<'b> {
        Clauses { derivation: self.derivation, partings: &self.partings, owner, inputs }
    }

    fn tree(
        &mut self,
        owner: FunctionId,
        mut body: Skeleton,
        topic: &Topic,
    ) -> Result<PathTree, Diagnostic> {
        self.outline(owner, &mut body, false, topic)?;
        let mut variables = std::mem::take(&mut self.semantics.functions[owner].variables);
        let tree = PathTree::of(&self.semantics, &mut variables, &body);
        self.semantics.functions[owner].variables = variables;
        let refusal = |what: String| {
            Diagnostic::error(format!("{} is too large for a certificate", topic.description))
                .at(topic.span, format!("it has {what}"))
        };
        let mut tree = tree.map_err(|size| match size {
            TooLarge::Paths { .. } => refusal(size.to_string())
                .note("each `let`-bound choice that calls a procedure multiplies the paths")
                .note("move some of those choices into procedures of their own"),
            TooLarge::Terms => refusal(size.to_string())
                .note("each `let x = term` is written out wherever `x` is used"),
        })?;
        clauses::drop_effects(&mut tree);
        if clauses::count_premises(self.derivation, &tree, 0) > PREMISE_LIMIT {
            return Err(refusal(format!("more than {PREMISE_LIMIT} premises on its paths"))
                .note("a premise counts once for each path and each procedure call after it")
                .note("move a part of it into a function of its own"));
        }
        Ok(tree)
    }
}

/// The body of `rule`, where each call with a new constructor is also given what it saves.
fn with_saved_variables(procedure: &Procedure, rule: &Rule) -> Skeleton {
    let mut body = rule.body.clone();
    body.visit_mut(&mut |element| {
        if let Action::Call(_, arguments) = &mut element.action
            && procedure.kind(rule, element.site) == Some(CallKind::New)
        {
            arguments.extend(variables(&procedure.resumptions[&element.site].saved));
        }
    });
    body
}

pub(super) fn variables(variables: &[VariableId]) -> Vec<Term> {
    variables.iter().copied().map(Term::Variable).collect()
}

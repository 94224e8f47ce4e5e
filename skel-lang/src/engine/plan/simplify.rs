//! Rewrites a routine forwards with all that is known at each point: inlines small filters, folds
//! constants and tests of known values, and reuses a value in place of building it again.
//!
//! The output binds each variable once, even if the input binds one on several paths. Its operands
//! are atoms (variables, literals and bare constructors), except in `Let(x, Return(C(atoms)))`.

use std::collections::HashMap;

use super::knowledge::Knowledge;
use super::lower::{Draft, Supply, TEMPORARY};
use super::{
    Block, Call, Case, Code, Label, Operand, Operation, Plan, Statement, Switch, Test, fold,
};
use crate::core::{IndexVec, Semantics, Variable, VariableId};

/// The size of the largest routine that is inlined. A routine is measured after its own calls were
/// inlined, so code grows by this factor at most.
const INLINED_SIZE: usize = 32;

pub(super) fn simplify(semantics: &Semantics, plan: &Plan, draft: &Draft, inline: bool) -> Draft {
    let mut simplifier = Simplifier {
        semantics,
        plan,
        inline,
        supply: Supply::default(),
        knowledge: Knowledge::default(),
    };
    let mut scope = Scope::new(&draft.supply.variables);
    let parameters = draft.parameters.iter();
    let parameters = parameters.map(|&one| simplifier.bind(&mut scope, one));
    Draft {
        parameters: parameters.collect(),
        block: simplifier.nested(&mut scope, &draft.block),
        supply: simplifier.supply,
    }
}

pub(super) fn is_small(block: &Block) -> bool {
    block.size() <= INLINED_SIZE
}

/// What the names of the input, or of one inlined routine, stand for in the output.
struct Scope<'a> {
    variables: &'a IndexVec<VariableId, Variable>,
    atoms: HashMap<VariableId, Operand>,
    labels: HashMap<Label, Label>,
}

impl<'a> Scope<'a> {
    fn new(variables: &'a IndexVec<VariableId, Variable>) -> Self {
        Scope { variables, atoms: HashMap::new(), labels: HashMap::new() }
    }
}

struct Simplifier<'a> {
    semantics: &'a Semantics,
    plan: &'a Plan,
    inline: bool,
    supply: Supply,
    knowledge: Knowledge,
}

impl Simplifier<'_> {
    /// A block of its own: what is learnt inside is forgotten after it.
    fn nested(&mut self, scope: &mut Scope, block: &Block) -> Block {
        let mark = self.knowledge.mark();
        let mut statements = Vec::new();
        let mut last = self.block(scope, block, &mut statements);
        self.knowledge.forget_since(mark);
        if last == Operation::Fail {
            while statements.pop_if(|last| self.is_wasted(last)).is_some() {}
        }
        if let Some(Statement::Let(_, operation)) = statements.pop_if(|it| returns(&last, it)) {
            last = operation;
        }
        Block { statements, last }
    }

    /// Whether a statement need not run when a failure follows it.
    fn is_wasted(&self, statement: &Statement) -> bool {
        let behaviour = self.plan.behaviour_of_statement(statement);
        behaviour.is_skippable() && !behaviour.observed && !behaviour.unspecified
    }

    /// Adds the block's statements to `out`, and gives its last operation.
    fn block(&mut self, scope: &mut Scope, block: &Block, out: &mut Vec<Statement>) -> Operation {
        for statement in &block.statements {
            if !self.statement(scope, statement, out) {
                return Operation::Fail;
            }
        }
        self.operation(scope, &block.last, out)
    }

    /// Whether the run can go on after the statement.
    fn statement(&mut self, scope: &mut Scope, it: &Statement, out: &mut Vec<Statement>) -> bool {
        match it {
            Statement::Let(variables, operation) => match self.operation(scope, operation, out) {
                Operation::Fail => return false,
                Operation::Return(atoms) => self.alias(scope, variables, atoms),
                operation => {
                    let variables = variables.iter().map(|&one| Some(self.bind(scope, one?)));
                    out.push(Statement::Let(variables.collect(), operation));
                }
            },
            Statement::Expect(subject, test) => {
                let subject = scope.atoms[&subject.variable].clone();
                if let Some((head, fields)) = self.knowledge.shape(&subject) {
                    let passes = head == test.head();
                    if passes {
                        self.alias(scope, test.fields(), fields);
                    }
                    return passes;
                }
                let subject = subject.variable().expect("other atoms have a known shape");
                if self.knowledge.excludes(subject, &test.head()) {
                    return false;
                }
                let test = self.test(scope, subject, test);
                out.push(Statement::Expect(subject.into(), test));
            }
            Statement::Effect(effect, operands) => {
                let atoms = self.atoms(scope, operands, out);
                out.push(Statement::Effect(*effect, atoms));
            }
            Statement::Measure(peak, measure) => {
                let measure = self.nested(scope, measure);
                out.push(Statement::Measure(*peak, measure));
            }
            Statement::Release(_) => {}
        }
        true
    }

    fn operation(
        &mut self,
        scope: &mut Scope,
        it: &Operation,
        out: &mut Vec<Statement>,
    ) -> Operation {
        match it {
            Operation::Return(operands) => Operation::Return(self.atoms(scope, operands, out)),
            Operation::Call(call) => {
                let arguments = self.atoms(scope, &call.arguments, out);
                self.call(Call { arguments, ..*call }, out)
            }
            Operation::Switch(switch) => self.switch(scope, switch, out),
            Operation::Choice(alternatives) => {
                let bodies = alternatives.iter().map(|one| self.nested(scope, &one.body));
                let mut bodies: Vec<Block> = bodies.filter(|body| !body.only_fails()).collect();
                if bodies.len() > 1 {
                    return Operation::Choice(bodies.into_iter().map(Into::into).collect());
                }
                self.splice(bodies.pop().unwrap_or_default(), out)
            }
            Operation::Fallback { label, body, otherwise } => {
                let renamed = self.supply.label();
                scope.labels.insert(*label, renamed);
                let body = self.nested(scope, body);
                let otherwise = self.nested(scope, otherwise);
                let block = fallback(renamed, body, otherwise);
                self.splice(block, out)
            }
            Operation::Jump(label) => Operation::Jump(scope.labels[label]),
            Operation::Fail => Operation::Fail,
        }
    }

    fn call(&mut self, mut call: Call, out: &mut Vec<Statement>) -> Operation {
        let callee = &self.plan.routines[call.function];
        match &callee.code {
            Code::Primitive(primitive) => {
                let function = &self.semantics.functions[call.function];
                fold::primitive(self.semantics, function, *primitive, &mut call.arguments)
                    .unwrap_or(Operation::Call(call))
            }
            Code::Block(block) if self.inline && callee.inlined => {
                let mut scope = Scope::new(&callee.variables);
                scope.atoms = callee.parameters.iter().copied().zip(call.arguments).collect();
                self.block(&mut scope, block, out)
            }
            _ => Operation::Call(call),
        }
    }

    fn switch(
        &mut self,
        scope: &mut Scope,
        switch: &Switch,
        out: &mut Vec<Statement>,
    ) -> Operation {
        let subject = scope.atoms[&switch.subject.variable].clone();
        if let Some((head, fields)) = self.knowledge.shape(&subject) {
            let case = switch.cases.iter().find(|case| case.test.head() == head);
            if let Some(case) = case {
                self.alias(scope, case.test.fields(), fields);
            }
            return match case.map(|case| &case.body).or(switch.default.as_deref()) {
                Some(body) => self.block(scope, body, out),
                None => Operation::Fail,
            };
        }
        let subject = subject.variable().expect("other atoms have a known shape");
        let mark = self.knowledge.mark();
        let mut cases = Vec::new();
        for case in &switch.cases {
            if !self.knowledge.excludes(subject, &case.test.head()) {
                let test = self.test(scope, subject, &case.test);
                let body = self.nested(scope, &case.body);
                self.knowledge.forget_since(mark);
                cases.push(Case { test, body });
            }
        }
        let mut default = Block::default();
        if let Some(body) = &switch.default {
            let missing = self.only_missing_case(subject, switch);
            let missing = missing.map(|test| self.test(scope, subject, &test));
            for case in &switch.cases {
                self.knowledge.exclude(subject, case.test.head());
            }
            let body = self.nested(scope, body);
            self.knowledge.forget_since(mark);
            match missing {
                Some(test) => cases.push(Case { test, body }),
                None => default = body,
            }
        }
        let block = tidy_switch(self.plan, subject, cases, default);
        self.splice(block, out)
    }

    /// The test that a default amounts to, if one constructor alone reaches it.
    fn only_missing_case(&self, subject: VariableId, switch: &Switch) -> Option<Test> {
        let all = self.semantics.constructors_of(self.supply.variables[subject].ty);
        if all.len() != switch.cases.len() + 1 {
            return None;
        }
        let tested = switch.cases.iter().map(|case| case.test.head());
        let tested: std::collections::HashSet<_> = tested.collect();
        let mut tests = all.iter().map(|&one| {
            Test::Constructor(one, vec![None; self.semantics.constructors[one].fields.len()])
        });
        tests.find(|test| !tested.contains(&test.head()))
    }

    /// Renames a test with a variable for each field, and learns that the subject passed it.
    fn test(&mut self, scope: &mut Scope, subject: VariableId, test: &Test) -> Test {
        let mut test = test.clone();
        if let Test::Constructor(constructor, fields) = &mut test {
            let types = &self.semantics.constructors[*constructor].fields;
            for (field, &ty) in fields.iter_mut().zip(types) {
                *field = Some(match *field {
                    Some(variable) => self.bind(scope, variable),
                    None => self.supply.variable(TEMPORARY, ty),
                });
            }
        }
        self.knowledge.learn_test(subject, &test);
        test
    }

    /// Goes on in a block that is already simplified.
    fn splice(&mut self, block: Block, out: &mut Vec<Statement>) -> Operation {
        for statement in block.statements {
            self.knowledge.learn_statement(&statement);
            out.push(statement);
        }
        block.last
    }

    fn atoms(&mut self, scope: &Scope, of: &[Operand], out: &mut Vec<Statement>) -> Vec<Operand> {
        let atoms = of.iter().map(|operand| match operand {
            Operand::Variable(used) => self.knowledge.simplest(&scope.atoms[&used.variable]),
            Operand::Construct(constructor, fields) if !fields.is_empty() => {
                let value = Operand::Construct(*constructor, self.atoms(scope, fields, out));
                if let Some(variable) = self.knowledge.holder(&value) {
                    return variable.into();
                }
                let owner = self.semantics.constructors[*constructor].owner;
                let variable = self.supply.variable(TEMPORARY, owner);
                self.knowledge.learn(variable, value.clone());
                let value = Operation::Return(vec![value]);
                out.push(Statement::Let(vec![Some(variable)], value));
                variable.into()
            }
            constant => constant.clone(),
        });
        atoms.collect()
    }

    fn alias(&mut self, scope: &mut Scope, variables: &[Option<VariableId>], atoms: Vec<Operand>) {
        for (variable, atom) in variables.iter().zip(atoms) {
            let Some(variable) = *variable else { continue };
            if let Some(holder) = atom.variable() {
                let name = &mut self.supply.variables[holder].name;
                if name == TEMPORARY {
                    name.clone_from(&scope.variables[variable].name);
                }
            }
            scope.atoms.insert(variable, atom);
        }
    }

    fn bind(&mut self, scope: &mut Scope, variable: VariableId) -> VariableId {
        let renamed = self.supply.variables.push(scope.variables[variable].clone());
        scope.atoms.insert(variable, renamed.into());
        renamed
    }
}

/// Whether `last` only returns what `statement` binds, so that the latter is in tail position.
fn returns(last: &Operation, statement: &Statement) -> bool {
    let (Operation::Return(atoms), Statement::Let(variables, operation)) = (last, statement) else {
        return false;
    };
    let same = |(atom, bound): (&Operand, &Option<_>)| bound.is_some() && atom.variable() == *bound;
    !matches!(operation, Operation::Return(_))
        && atoms.len() == variables.len()
        && atoms.iter().zip(variables).all(same)
}

/// A switch, or a plain test if only one case can succeed.
pub(super) fn tidy_switch(
    plan: &Plan,
    subject: VariableId,
    mut cases: Vec<Case>,
    mut default: Block,
) -> Block {
    if plan.cover(&cases) {
        default = Block::default();
    }
    let succeeding = cases.iter().filter(|case| !case.body.only_fails()).count();
    if default.only_fails() && succeeding < cases.len() {
        cases.retain(|case| !case.body.only_fails());
    }
    if cases.is_empty() {
        return default;
    }
    if default.only_fails() && cases.len() == 1 {
        let Case { test, mut body } = cases.remove(0);
        body.statements.insert(0, Statement::Expect(subject.into(), test));
        return body;
    }
    let switch = Switch {
        subject: subject.into(),
        default: (!plan.cover(&cases)).then(|| Box::new(default)),
        cases,
    };
    Operation::Switch(switch).into()
}

/// A fallback, or `body` with `otherwise` in place of its jumps if that copies next to nothing.
fn fallback(label: Label, mut body: Block, mut otherwise: Block) -> Block {
    let jump = Operation::Jump(label);
    let mut jumps = 0;
    body.visit_ends(&mut |end| jumps += usize::from(end.last == jump));
    let trivial = otherwise.statements.is_empty() && otherwise.last.parts().next().is_none();
    if jumps > 1 && !trivial {
        let fallback =
            Operation::Fallback { label, body: Box::new(body), otherwise: Box::new(otherwise) };
        return fallback.into();
    }
    body.visit_ends(&mut |end| {
        if end.last == jump && trivial {
            end.end_with(otherwise.clone());
        } else if end.last == jump {
            end.end_with(std::mem::take(&mut otherwise));
        }
    });
    body
}

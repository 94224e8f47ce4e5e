//! Compiles a match to switches. Each arm's body appears once, so the code grows linearly: where a
//! decision tree would copy the later arms, the earlier ones jump to them.

use indexmap::IndexMap;

use super::code::Head;
use super::lower::Lowering;
use super::{Block, Case, Operation, Statement, Switch, Test};
use crate::core::{Pattern, VariableId};

/// An arm, with what is left to test of it.
pub(super) struct Row {
    patterns: Vec<Pattern>,
    bindings: Vec<Statement>,
    body: Block,
}

impl Row {
    pub fn new(patterns: Vec<Pattern>, body: Block) -> Self {
        Row { patterns, bindings: Vec::new(), body }
    }

    /// Takes out the pattern for `subject`, and gives those of its `arity` fields.
    fn open(&mut self, column: usize, subject: VariableId, arity: usize) -> Vec<Pattern> {
        match self.patterns.remove(column) {
            Pattern::Construct(_, fields) => return fields,
            Pattern::Variable(variable) => {
                let value = Operation::Return(vec![subject.into()]);
                self.bindings.push(Statement::Let(vec![Some(variable)], value));
            }
            Pattern::Wildcard | Pattern::Literal(_) => {}
        }
        vec![Pattern::Wildcard; arity]
    }
}

impl Lowering<'_> {
    /// Runs the first row that fits the subjects, or else `unmatched`, a failure or a jump.
    pub fn decide(
        &mut self,
        subjects: &[VariableId],
        mut rows: Vec<Row>,
        unmatched: &Operation,
    ) -> Block {
        if rows.is_empty() {
            return unmatched.clone().into();
        }
        let Some((column, tested)) = self.best_column(&rows) else {
            let mut row = rows.swap_remove(0);
            for (column, &subject) in subjects.iter().enumerate().rev() {
                row.open(column, subject, 0);
            }
            row.bindings.append(&mut row.body.statements);
            row.body.statements = row.bindings;
            return row.body;
        };
        let later = rows.split_off(tested);
        if later.is_empty() {
            return self.switch(subjects, column, rows, unmatched);
        }
        let label = self.supply.label();
        let fallback = Operation::Fallback {
            label,
            body: Box::new(self.switch(subjects, column, rows, &Operation::Jump(label))),
            otherwise: Box::new(self.decide(subjects, later, unmatched)),
        };
        fallback.into()
    }

    /// Of the columns that the first row tests, the one that most rows in a row test, and how many.
    fn best_column(&self, rows: &[Row]) -> Option<(usize, usize)> {
        let columns = rows[0].patterns.iter().enumerate();
        let runs = columns.filter_map(|(column, pattern)| match head(pattern)? {
            Head::Constructor(only) if self.covers(only, 1) => Some((column, rows.len())),
            _ => {
                let tests = |row: &&Row| head(&row.patterns[column]).is_some();
                Some((column, rows.iter().take_while(tests).count()))
            }
        });
        runs.min_by_key(|&(_, tested)| std::cmp::Reverse(tested))
    }

    fn switch(
        &mut self,
        subjects: &[VariableId],
        column: usize,
        rows: Vec<Row>,
        unmatched: &Operation,
    ) -> Block {
        let mut groups: IndexMap<Head, Vec<Row>> = IndexMap::new();
        for row in rows {
            match head(&row.patterns[column]) {
                Some(head) => groups.entry(head).or_default().push(row),
                // The type has one constructor, which the first row named.
                None => groups[0].push(row),
            }
        }
        let complete = matches!(
            groups.first(),
            Some((Head::Constructor(one), _)) if self.covers(*one, groups.len())
        );
        let cases = groups
            .into_iter()
            .map(|(head, rows)| self.case(subjects, column, head, rows, unmatched));
        let switch = Switch {
            subject: subjects[column].into(),
            cases: cases.collect(),
            default: (!complete).then(|| Box::new(unmatched.clone().into())),
        };
        Operation::Switch(switch).into()
    }

    fn case(
        &mut self,
        subjects: &[VariableId],
        column: usize,
        head: Head,
        mut rows: Vec<Row>,
        unmatched: &Operation,
    ) -> Case {
        let types = match head {
            Head::Constructor(constructor) => &self.semantics.constructors[constructor].fields[..],
            Head::Literal(_) => &[],
        };
        for row in &mut rows {
            let fields = row.open(column, subjects[column], types.len());
            row.patterns.splice(0..0, fields);
        }
        let fields = types.iter().enumerate().map(|(index, &ty)| {
            let named = rows.iter().find_map(|row| match row.patterns[index] {
                Pattern::Variable(variable) => Some(variable),
                _ => None,
            });
            match named {
                Some(variable) => self.supply.copy_of(variable),
                None => self.temporary(ty),
            }
        });
        let mut inner: Vec<VariableId> = fields.collect();
        let test = match head {
            Head::Constructor(constructor) => {
                Test::Constructor(constructor, inner.iter().copied().map(Some).collect())
            }
            Head::Literal(literal) => Test::Literal(literal),
        };
        inner.extend(&subjects[..column]);
        inner.extend(&subjects[column + 1..]);
        let body = self.decide(&inner, rows, unmatched);
        Case { test, body }
    }

    /// Whether the type of `constructor` has just `count` constructors.
    fn covers(&self, constructor: crate::core::ConstructorId, count: usize) -> bool {
        let owner = self.semantics.constructors[constructor].owner;
        self.semantics.constructors_of(owner).len() == count
    }
}

fn head(pattern: &Pattern) -> Option<Head> {
    match pattern {
        Pattern::Construct(constructor, _) => Some(Head::Constructor(*constructor)),
        Pattern::Literal(literal) => Some(Head::Literal(literal.clone())),
        Pattern::Wildcard | Pattern::Variable(_) => None,
    }
}

//! Tests of one value: `match`, `if` and `let … else`.

use proc_macro2::TokenStream;
use quote::quote;
use skel_lang::core::{ConstructorId, Literal, VariableId};
use skel_lang::plan::{Block, Operand, Operation, Statement, Switch, Test, Use};

use super::lines::{Line, Pattern};
use super::scope::Loan;
use super::{Body, Destination, Outcome, Sink};
use crate::rust::analysis::{Form, Passing};

/// A case, or without a test the default.
type Arm<'a> = (Option<&'a Test>, &'a Block);

impl Body<'_> {
    /// `opening` starts each case, but not the default.
    pub(super) fn switch(
        &mut self,
        switch: &Switch,
        opening: Option<TokenStream>,
        destination: &Destination,
    ) {
        let subject = switch.subject;
        let cases = switch.cases.iter().map(|case| (Some(&case.test), &case.body));
        let arms: Vec<Arm> = cases.chain(switch.default.as_deref().map(|it| (None, it))).collect();
        let by_value = arms.iter().any(|arm| self.takes(subject, *arm));
        let is_bool = self.program.layout.form(self.type_of(subject.variable)) == Form::Bool;
        let scrutinee = match by_value {
            _ if is_bool => self.copy_of(subject.variable),
            true => self.read(self.scope[&subject.variable].local),
            false => self.subject(subject.variable),
        };
        let apart = |body: &mut Self, arm: Arm, destination: &Destination| {
            let (scope, mut pattern) = (body.scope.clone(), Pattern::Wildcard);
            let code = body.inside(|body| {
                pattern = body.enter(subject, arm, by_value);
                body.lines.extend(arm.0.and(opening.clone()).map(Line::Plain));
                body.block_after(subject.last.then_some(subject.variable), arm.1, destination);
            });
            body.scope = scope;
            (pattern, code)
        };

        if let ([first, second], true) = (&arms[..], is_bool) {
            let is_true = matches!(first.0, Some(Test::Constructor(one, _)) if self.is_true(*one));
            let [yes, no] = if is_true { [*first, *second] } else { [*second, *first] };
            if opening.is_none() && self.give_condition(&scrutinee, yes.1, no.1, destination) {
                return;
            }
            let [yes, no] = [yes, no].map(|arm| apart(self, arm, destination).1);
            // An arm is empty if all that it gives is in place already.
            return self.emit(match (yes.is_empty(), no.is_empty()) {
                (false, false) => quote!(if #scrutinee { #yes } else { #no }),
                (false, true) => quote!(if #scrutinee { #yes }),
                (true, false) => quote!(if !#scrutinee { #no }),
                (true, true) => quote!(_ = #scrutinee),
            });
        }

        // A rule that only hands an exception on leaves early, and the other goes on at this depth.
        let can_leave = destination.exit.is_some() || destination.sink != Sink::Binding;
        if let ([first, second], true, None) = (&arms[..], can_leave, &opening)
            && let [long, short] = if is_brief(first.1) { [second, first] } else { [first, second] }
            && matches!(long.0, Some(Test::Constructor(..)))
            && is_brief(short.1)
            && !is_brief(long.1)
        {
            let exit = destination.exit.clone().unwrap_or(quote!(return));
            let (other, exit) = apart(self, *short, &destination.by(exit));
            let mut pattern = Pattern::Wildcard;
            let fields = self.collect(|body| pattern = body.enter(subject, *long, by_value));
            self.lines.push(Line::Unless { pattern, subject: scrutinee, other, exit });
            self.lines.extend(fields);
            return self.block_after(subject.last.then_some(subject.variable), long.1, destination);
        }

        let arms = Vec::from_iter(arms.into_iter().map(|arm| {
            let (pattern, code) = apart(self, arm, destination);
            let pattern = self.pattern(&pattern);
            quote!(#pattern => { #code })
        }));
        self.emit(quote!(match #scrutinee { #(#arms)* }));
    }

    /// Binds the fields of an arm, and gives its pattern.
    fn enter(&mut self, subject: Use, arm: Arm, by_value: bool) -> Pattern {
        match arm.0 {
            None => Pattern::Wildcard,
            Some(Test::Literal(literal)) => {
                let is_equal = self.compare(quote!(*literal), quote!(==), literal);
                Pattern::Fixed(quote!(literal if #is_equal))
            }
            Some(Test::Constructor(constructor, fields)) => {
                if fields.is_empty() && ends(subject, arm.1) && self.is_owned(subject.variable) {
                    self.forget_plain(subject.variable);
                    return Pattern::Payload(*constructor, Vec::new());
                }
                let take = self.takes(subject, arm);
                self.fields(subject.variable, *constructor, fields, take, by_value && !take)
            }
        }
    }

    /// Gives the condition or its negation, if that is all that its two blocks do.
    fn give_condition(
        &mut self,
        condition: &TokenStream,
        yes: &Block,
        no: &Block,
        destination: &Destination,
    ) -> bool {
        let constant = |block: &Block| match (block.last.operands(), is_brief(block)) {
            ([Operand::Construct(one, _)], true) => {
                let owner = self.program.semantics.constructors[*one].owner;
                (self.program.layout.form(owner) == Form::Bool).then(|| self.is_true(*one))
            }
            _ => None,
        };
        let value = match (constant(yes), constant(no)) {
            (Some(true), Some(false)) => condition.clone(),
            (Some(false), Some(true)) => quote!(!#condition),
            _ => return false,
        };
        let ended = opening_releases(yes).to_vec();
        if destination.sink == Sink::Continuation {
            self.resume_with(value, destination);
        } else {
            let outcome = Outcome { value: Some(value), may_fail: false, ended };
            self.deliver(outcome, Line::Leave, destination);
        }
        true
    }

    pub(super) fn expect(&mut self, subject: Use, test: &Test) {
        let Use { variable, last } = subject;
        match (test, self.home(variable)) {
            (Test::Literal(literal), _) => {
                let differs = self.compare(self.in_place(variable), quote!(!=), literal);
                self.emit(quote!(if #differs { return None; }));
            }
            // A measure does not know where the fields live, and only borrows them.
            (Test::Constructor(constructor, fields), Some(place))
                if self.program.layout.is_open(*constructor) && !self.is_aside =>
            {
                self.open_place(place, *constructor, fields)
            }
            (Test::Constructor(constructor, fields), _) => {
                let take = self.takes_fields(variable, test, last);
                let scrutinee = match take {
                    true => self.read(self.scope[&variable].local),
                    false => self.subject(variable),
                };
                let otherwise = (!self.is_only(*constructor)).then(|| quote!(else { return None }));
                self.let_fields(quote!(= #scrutinee #otherwise), |body| {
                    body.fields(variable, *constructor, fields, take, false)
                });
            }
        }
        self.release(last.then_some(variable));
    }

    /// A `let` with the pattern that `open` gives, and then the lines that it makes.
    pub(super) fn let_fields(
        &mut self,
        rest: TokenStream,
        open: impl FnOnce(&mut Self) -> Pattern,
    ) {
        let position = self.lines.len();
        let pattern = open(self);
        self.lines.insert(position, Line::Let(pattern, rest));
    }

    fn takes(&self, subject: Use, (test, block): Arm) -> bool {
        test.is_some_and(|test| self.takes_fields(subject.variable, test, ends(subject, block)))
    }

    /// Whether the test moves the fields out of its subject, rather than borrow them.
    fn takes_fields(&self, subject: VariableId, test: &Test, ends: bool) -> bool {
        let Test::Constructor(constructor, _) = test else {
            return false;
        };
        let is_lent = || {
            (self.scope.values()).any(|slot| slot.loan.is_some_and(|loan| loan.parent == subject))
        };
        let is_free = !self.program.layout.is_boxed(*constructor);
        let may_move = || {
            ends && !is_lent() && (is_free || self.is_worth_taking_apart(subject, test.variables()))
        };
        self.is_owned(subject)
            && test.variables().next().is_some()
            && (self.is_copy(subject) || may_move())
    }

    /// With `by_ref`, the subject is matched by value though its fields are borrowed.
    fn fields(
        &mut self,
        subject: VariableId,
        constructor: ConstructorId,
        fields: &[Option<VariableId>],
        take: bool,
        by_ref: bool,
    ) -> Pattern {
        let is_on_loan = !take && self.scope.contains_key(&subject) && self.is_local(subject);
        let (is_moved, is_plain) =
            (take && !self.is_copy(subject), self.program.is_plain(constructor));
        if is_moved && !is_plain {
            self.scope.remove(&subject);
        }
        let passing = if take { Passing::Owned } else { Passing::Borrowed };
        let mut locals = Vec::new();
        // A field left in place would live until the end of the Rust block.
        let mut unread = Vec::new();
        let types = &self.program.semantics.constructors[constructor].fields;
        for (position, field) in fields.iter().enumerate() {
            let loan = Loan { parent: subject, constructor, position };
            let layout = &self.program.layout;
            locals.push(match field {
                Some(field) => Some(self.bind(*field, passing, is_on_loan.then_some(loan))),
                None if take
                    && !layout.is_boxed(constructor)
                    && layout.is_deep(types[position]) =>
                {
                    let name = self.free_name(&format!("unread{position}"));
                    unread.push(self.locals.add(&name));
                    unread.last().copied()
                }
                None => None,
            });
        }
        let pattern = self.open(constructor, locals, passing, by_ref);
        self.lines.extend(unread.into_iter().map(Line::Drop));
        if is_moved && is_plain {
            self.forget_plain(subject);
        }
        pattern
    }

    /// Ends a value that has proved to hold nothing to drop, which Rust would still call a drop for.
    fn forget_plain(&mut self, subject: VariableId) {
        for (variable, slot) in self.forget([subject]) {
            let line = self.discard(variable, slot.local);
            self.lines.extend(line);
        }
    }

    fn is_true(&self, constructor: ConstructorId) -> bool {
        let semantics = self.program.semantics;
        semantics.constructors_of(semantics.constructors[constructor].owner)[1] == constructor
    }

    fn compare(&self, value: TokenStream, operator: TokenStream, literal: &Literal) -> TokenStream {
        match literal {
            Literal::String(text) => {
                let text = crate::rust::text::string(text);
                quote!(#value #operator *#text)
            }
            Literal::Int(_) => {
                let number = self.program.literal(literal);
                quote!(#value #operator #number)
            }
        }
    }
}

/// Whether the subject of a switch ends before this block of it does anything.
fn ends(subject: Use, block: &Block) -> bool {
    subject.last || opening_releases(block).contains(&subject.variable)
}

/// Whether the block only returns.
fn is_brief(block: &Block) -> bool {
    matches!(block.statements[..], [] | [Statement::Release(_)])
        && matches!(block.last, Operation::Return(_))
}

/// The variables that a block ends before it does anything.
pub(super) fn opening_releases(block: &Block) -> &[VariableId] {
    match block.statements.first() {
        Some(Statement::Release(variables)) => variables,
        _ => &[],
    }
}

//! Tests of one value: `match`, `if` and `let … else`.

use proc_macro2::TokenStream;
use quote::quote;
use skel_lang::core::{ConstructorId, Literal, VariableId};
use skel_lang::plan::{Block, Statement, Switch, Test, Use};

use super::scope::{Loan, Slot};
use super::{Body, Destination};
use crate::rust::analysis::{Form, Passing};

impl Body<'_> {
    /// `opening` starts each case, but not the default.
    pub(super) fn switch(
        &mut self,
        switch: &Switch,
        opening: Option<TokenStream>,
        destination: &Destination,
    ) -> TokenStream {
        let subject = switch.subject.variable;
        let ends =
            |block: &Block| switch.subject.last || opening_releases(block).contains(&subject);
        let takes =
            |body: &Self, test: &Test, block: &Block| body.takes_fields(subject, test, ends(block));
        let by_value = (switch.cases.iter()).any(|case| takes(self, &case.test, &case.body));
        let local = self.scope[&subject].local;
        let is_bool = self.program.layout.form(self.type_of(subject)) == Form::Bool;
        let scrutinee = match by_value {
            _ if is_bool => self.copy_of(subject),
            true => quote!(#local),
            false => self.reference_to(subject),
        };

        let mut arms = Vec::new();
        let cases = switch.cases.iter().map(|case| (Some(&case.test), &case.body));
        for (test, block) in cases.chain(switch.default.as_deref().map(|block| (None, block))) {
            let scope = self.scope.clone();
            let (pattern, mut code) = match test {
                None => (quote!(_), quote!()),
                Some(Test::Literal(literal)) => {
                    let is_equal = self.compare(quote!(*literal), quote!(==), literal);
                    (quote!(literal if #is_equal), quote!())
                }
                Some(test @ Test::Constructor(constructor, fields)) => {
                    let take = takes(self, test, block);
                    let mode = if by_value && !take { quote!(ref) } else { quote!() };
                    self.fields(subject, *constructor, fields, take, &mode)
                }
            };
            if matches!(test, Some(Test::Constructor(_, fields)) if fields.is_empty())
                && ends(block)
                && self.scope[&subject].passing == Passing::Owned
            {
                // There is nothing in it to drop.
                self.forget([subject]);
            }
            code.extend(test.and(opening.clone()));
            let ended = switch.subject.last.then_some(subject);
            code.extend(self.block_after(ended, block, destination));
            arms.push((pattern, code));
            self.scope = scope;
        }

        if let (true, [(first, when_first), (_, otherwise)]) = (is_bool, &arms[..]) {
            let (yes, no) = match first.to_string().as_str() {
                "true" => (when_first, otherwise),
                _ => (otherwise, when_first),
            };
            return quote!(if #scrutinee { #yes } else { #no });
        }
        let arms = arms.iter().map(|(pattern, code)| quote!(#pattern => { #code }));
        quote!(match #scrutinee { #(#arms)* })
    }

    pub(super) fn expect(&mut self, subject: Use, test: &Test) -> TokenStream {
        let Use { variable, last } = subject;
        let mut code = match test {
            Test::Literal(literal) => {
                let Slot { local, passing, .. } = self.scope[&variable];
                let star = (passing == Passing::Borrowed).then(|| quote!(*));
                let differs = self.compare(quote!(#star #local), quote!(!=), literal);
                quote!(if #differs { return None; })
            }
            Test::Constructor(constructor, fields) => {
                let (local, take) =
                    (self.scope[&variable].local, self.takes_fields(variable, test, last));
                let scrutinee = if take { quote!(#local) } else { self.reference_to(variable) };
                let (pattern, contents) =
                    self.fields(variable, *constructor, fields, take, &quote!());
                let otherwise = (!self.is_only(*constructor)).then(|| quote!(else { return None }));
                quote!(let #pattern = #scrutinee #otherwise; #contents)
            }
        };
        code.extend(self.release(last.then_some(variable)));
        code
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
        self.scope[&subject].passing == Passing::Owned
            && test.variables().next().is_some()
            && (self.is_copy(subject) || may_move())
    }

    fn fields(
        &mut self,
        subject: VariableId,
        constructor: ConstructorId,
        fields: &[Option<VariableId>],
        take: bool,
        mode: &TokenStream,
    ) -> (TokenStream, TokenStream) {
        let is_on_loan = !take && self.is_local(subject);
        if take && !self.is_copy(subject) {
            self.scope.remove(&subject);
        }
        let passing = if take { Passing::Owned } else { Passing::Borrowed };
        let mut patterns = Vec::new();
        // A field left in place would live until the end of the Rust block.
        let mut unread = Vec::new();
        let types = &self.program.semantics.constructors[constructor].fields;
        for (position, field) in fields.iter().enumerate() {
            let loan = Loan { parent: subject, constructor, position };
            let layout = &self.program.layout;
            let local = match field {
                Some(field) => Some(self.bind(*field, passing, is_on_loan.then_some(loan))),
                None if take
                    && !layout.is_boxed(constructor)
                    && layout.is_deep(types[position]) =>
                {
                    let name = self.free_name(&format!("unread{position}"));
                    unread.push(self.locals.add(name));
                    unread.last().copied()
                }
                None => None,
            };
            patterns.push(local.map_or(quote!(_), |local| quote!(#local)));
        }
        let (pattern, contents) = self.open(constructor, patterns, passing, mode);
        (pattern, quote!(#contents #(drop(#unread);)*))
    }

    fn compare(&self, value: TokenStream, operator: TokenStream, literal: &Literal) -> TokenStream {
        match literal {
            Literal::String(text) => quote!(#value #operator *#text),
            Literal::Int(_) => {
                let number = self.program.literal(literal);
                quote!(#value #operator #number)
            }
        }
    }
}

/// The variables that a block ends before it does anything.
pub(super) fn opening_releases(block: &Block) -> &[VariableId] {
    match block.statements.first() {
        Some(Statement::Release(variables)) => variables,
        _ => &[],
    }
}

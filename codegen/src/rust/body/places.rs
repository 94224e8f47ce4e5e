//! Reading and writing the state that a function has as `&mut`.

use proc_macro2::TokenStream;
use quote::quote;
use skel_lang::core::{ConstructorId, VariableId};
use skel_lang::plan::Operand;

use super::Body;
use super::operands::Arguments;
use crate::rust::analysis::{Homes, Passing, Place, Targets};
use crate::rust::types::tuple;

impl<'a> Body<'a> {
    fn homes(&self) -> &'a Homes {
        &self.program.threading.homes[self.function]
    }

    /// The place of a variable that has no local. The helper of a measure has a local for each.
    pub(super) fn home(&self, variable: VariableId) -> Option<&'a Place> {
        self.homes().of(variable).filter(|_| !self.scope.contains_key(&variable))
    }

    /// As the receiver of a method, and as the `&mut` itself if it is a whole state.
    pub(super) fn path_to(&self, place: &Place) -> TokenStream {
        let root = self.locals.read(self.states[&place.root]);
        let fields = place.fields.iter().map(|&(record, at)| self.program.member(record, at));
        quote!(#root #(.#fields)*)
    }

    pub(super) fn place(&self, place: &Place) -> TokenStream {
        let (star, path) = (place.fields.is_empty().then(|| quote!(*)), self.path_to(place));
        quote!(#star #path)
    }

    fn lend(&self, place: &Place) -> TokenStream {
        let path = self.path_to(place);
        if place.fields.is_empty() { path } else { quote!(&mut #path) }
    }

    /// Gives a local to each field of a record in a place that does not stay there.
    pub(super) fn open_place(
        &mut self,
        whole: &Place,
        constructor: ConstructorId,
        fields: &[Option<VariableId>],
    ) {
        for (position, field) in fields.iter().enumerate() {
            let Some(field) = field.filter(|field| self.homes().of(*field).is_none()) else {
                continue;
            };
            let path = self.path_to(&whole.field(constructor, position));
            let value = match field {
                _ if self.homes().is_taken(field) => quote!(std::mem::take(&mut #path)),
                _ if self.is_copy(field) => path,
                _ => quote!(#path.clone()),
            };
            let local = self.bind(field, Passing::Owned, None);
            self.define(local, value);
        }
    }

    /// Leaves each operand that has a target there. Gives the values of the others, with a `&mut`
    /// for each target if they are for a call.
    pub(super) fn hand_over(
        &mut self,
        operands: &[(&Operand, Passing)],
        targets: &Targets,
        is_call: bool,
    ) -> Arguments {
        let target = |position| targets.get(position).and_then(Option::as_ref);
        let (mut assignments, mut others) = (Vec::new(), Vec::new());
        for (position, &(operand, passing)) in operands.iter().enumerate() {
            match target(position) {
                Some(place) => assignments.extend(self.homes().assignments(
                    &self.program.layout,
                    place,
                    operand,
                )),
                None => others.push((operand, passing)),
            }
        }
        let assigned = assignments.iter().map(|(_, operand)| (*operand, Passing::Owned));
        let Arguments { mut values, ended } =
            self.arguments(&Vec::from_iter(assigned.chain(others)));
        let mut others = values.split_off(assignments.len()).into_iter();
        let places = assignments.iter().map(|(place, _)| self.place(place));
        self.assign(places.zip(values).collect());
        let values = (0..operands.len()).filter_map(|position| match target(position) {
            Some(place) => is_call.then(|| self.lend(place)),
            None => others.next(),
        });
        Arguments { values: values.collect(), ended }
    }

    /// Computes every value before it assigns any.
    pub(super) fn assign(&mut self, pairs: Vec<(TokenStream, TokenStream)>) {
        let (targets, values): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
        if !targets.is_empty() {
            let (targets, values) = (tuple(targets), tuple(values));
            self.emit(quote!(#targets = #values;));
        }
    }
}

//! Shows the runtime what a value points to, so that the cycles of stores are freed.

use skel_runtime::{Shared, Tracer};

use super::value::{Built, Location, Store, Value};

/// The library's `store_alloc`.
#[inline(always)]
pub(super) fn store_alloc(store: Store, content: Value) -> (Store, Location) {
    skel_runtime::primitives::store_alloc_traced(store, content, trace)
}

fn trace(value: &Value, tracer: &mut Tracer) {
    match value {
        Value::One(built) => trace_fields(built, tracer),
        Value::Two(built) => trace_fields(built, tracer),
        Value::Three(built) => trace_fields(built, tracer),
        Value::Four(built) => trace_fields(built, tracer),
        Value::Wide(built) => trace_fields(built, tracer),
        Value::Location(location) => tracer.location(location, trace),
        Value::Map(map) => tracer.map(map, trace, trace),
        Value::Array(array) => tracer.array(array, trace),
        Value::Store(store) => tracer.store(store, trace),
        // A lazy value is a part of a program, which has no locations.
        Value::Bare(_) | Value::Int(_) | Value::Float(_) | Value::String(_) | Value::Lazy(_) => {}
    }
}

fn trace_fields<Fields: AsRef<[Value]> + 'static>(
    built: &Shared<Built<Fields>>,
    tracer: &mut Tracer,
) {
    tracer.shared(built, |built, tracer| {
        built.fields.as_ref().iter().for_each(|field| trace(field, tracer));
    });
}

//! Runs the runtime's primitives on the interpreter's values.

use skel_runtime::{Meter, primitives as library};

use super::frame::Frame;
use super::instruction::{Slot, Source};
use super::value::Value;
use crate::core::Primitive;

/// `None` if the call has no result. Inlined, it would take the registers of the machine's loop.
#[inline(never)]
pub(super) fn call(
    primitive: Primitive,
    arguments: &[Source],
    results: [Slot; 2],
    mut frame: Frame,
    meter: &mut Meter,
) -> Option<()> {
    use Primitive::*;
    let result = match primitive {
        MapSet | MapRemove | ArraySet | ArrayPush | ArrayPop | StoreAlloc | StoreSet
        | StoreSwap => update(primitive, arguments, results[1], &mut frame)?,
        _ => {
            let result = read(
                primitive,
                #[inline(always)]
                |index| frame.peek(arguments[index]),
                meter,
            )?;
            for &argument in arguments {
                frame.finish(argument);
            }
            result
        }
    };
    frame.fill(results[0], result);
    Some(())
}

#[inline(always)]
fn read<'a>(
    primitive: Primitive,
    at: impl Fn(usize) -> &'a Value,
    meter: &mut Meter,
) -> Option<Value> {
    use Value::{Int, String};
    let entry = |entry: Option<(Value, Value)>| {
        Value::from(entry.map(|(key, value)| Value::construct(0, [key, value])))
    };
    Some(match primitive {
        Primitive::Eq => library::eq(at(0), at(1)).into(),
        Primitive::Lt => library::lt(at(0), at(1)).into(),
        Primitive::Refuse => library::refuse(meter, at(0).string())?,
        Primitive::Measuring => library::measuring(meter).into(),
        Primitive::IntAdd => Int(library::int_add(at(0).int(), at(1).int())),
        Primitive::IntSub => Int(library::int_sub(at(0).int(), at(1).int())),
        Primitive::IntMul => Int(library::int_mul(meter, at(0).int(), at(1).int())?),
        Primitive::IntDiv => Int(library::int_div(at(0).int(), at(1).int())?),
        Primitive::IntMod => Int(library::int_mod(at(0).int(), at(1).int())?),
        Primitive::IntShiftLeft => Int(library::int_shift_left(meter, at(0).int(), at(1).int())?),
        Primitive::IntShiftRight => Int(library::int_shift_right(at(0).int(), at(1).int())?),
        Primitive::IntAnd => Int(library::int_and(at(0).int(), at(1).int())),
        Primitive::IntXor => Int(library::int_xor(at(0).int(), at(1).int())),
        Primitive::IntBitLength => Int(library::int_bit_length(at(0).int())),
        Primitive::IntToString => String(library::int_to_string(at(0).int())),
        Primitive::StringConcat => {
            String(library::string_concat(meter, at(0).string(), at(1).string())?)
        }
        Primitive::StringLength => Int(library::string_length(at(0).string())),
        Primitive::StringSlice => {
            String(library::string_slice(at(0).string(), at(1).int(), at(2).int())?)
        }
        Primitive::MapEmpty => Value::Map(library::map_empty()),
        Primitive::MapSize => Int(library::map_size(at(0).map())),
        Primitive::MapFind => library::map_find(at(0).map(), at(1)).into(),
        Primitive::MapFirst => entry(library::map_first(at(0).map())),
        Primitive::MapLast => entry(library::map_last(at(0).map())),
        Primitive::MapBefore => entry(library::map_before(at(0).map(), at(1))),
        Primitive::MapAfter => entry(library::map_after(at(0).map(), at(1))),
        Primitive::MapToList => at(0).map().fold_back(Value::construct(0, []), |rest, entry| {
            let entry = Value::construct(0, <[Value; 2]>::from(entry.clone()));
            Value::construct(1, [entry, rest])
        }),
        Primitive::ArrayEmpty => Value::Array(library::array_empty()),
        Primitive::ArrayLength => Int(library::array_length(at(0).array())),
        Primitive::ArrayGet => library::array_get(at(0).array(), at(1).int())?,
        Primitive::StoreEmpty => Value::Store(library::store_empty()),
        Primitive::StoreGet => library::store_get(at(0).store(), at(1).location())?,
        _ => unreachable!("{primitive:?} updates its argument"),
    })
}

/// Gives the updated collection, and puts any other result in the slot `second`.
#[inline(always)]
fn update(
    primitive: Primitive,
    arguments: &[Source],
    second: Slot,
    frame: &mut Frame,
) -> Option<Value> {
    use Value::{Array, Map, Store};
    let mut arguments = arguments.iter();
    let mut next = || arguments.next().map_or(Value::EMPTY, |&it| frame.fetch(it));
    let (collection, other) = match primitive {
        Primitive::MapSet => return Some(Map(library::map_set(next().into_map(), next(), next()))),
        Primitive::MapRemove => return Some(Map(library::map_remove(next().into_map(), &next()))),
        Primitive::ArraySet => {
            return library::array_set(next().into_array(), next().int(), next()).map(Array);
        }
        Primitive::ArrayPush => {
            return Some(Array(library::array_push(next().into_array(), next())));
        }
        Primitive::StoreSet => {
            return library::store_set(next().into_store(), next().location(), next()).map(Store);
        }
        Primitive::ArrayPop => {
            let (array, last) = library::array_pop(next().into_array())?;
            (Array(array), last)
        }
        Primitive::StoreAlloc => {
            let (store, location) = library::store_alloc(next().into_store(), next());
            (Store(store), Value::Location(location))
        }
        Primitive::StoreSwap => {
            let (store, old) = library::store_swap(next().into_store(), next().location(), next())?;
            (Store(store), old)
        }
        _ => unreachable!("{primitive:?} updates nothing"),
    };
    frame.fill(second, other);
    Some(collection)
}

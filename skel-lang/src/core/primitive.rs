//! The part of the standard library that is written in Rust. `library/std.sk` has the signatures.

/// A library type with no definition in Skel. Its parameters are the type's `arguments`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::EnumString, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum PrimitiveType {
    Int,
    String,
    Map,
    Array,
    Store,
    Location,
}

/// A library function with no definition in Skel. Each has at most one result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::EnumString, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Primitive {
    Eq,
    Lt,
    Refuse,
    Measuring,
    IntAdd,
    IntSub,
    IntMul,
    IntDiv,
    IntMod,
    IntShiftLeft,
    IntShiftRight,
    IntAnd,
    IntXor,
    IntBitLength,
    IntToString,
    StringConcat,
    StringLength,
    StringSlice,
    MapEmpty,
    MapSize,
    MapFind,
    MapSet,
    MapRemove,
    MapFirst,
    MapLast,
    MapBefore,
    MapAfter,
    MapToList,
    ArrayEmpty,
    ArrayLength,
    ArrayGet,
    ArraySet,
    ArrayPush,
    ArrayPop,
    StoreEmpty,
    StoreAlloc,
    StoreGet,
    StoreSet,
    StoreSwap,
}

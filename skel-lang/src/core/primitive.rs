//! The part of the standard library that is written in Rust. `library/std.sk` has the signatures.

use super::{Body, Definition, Function, Origin, Type};

/// Calls a macro with the table of the library's functions that have no definition in Skel.
///
/// A row has the function's [`Nature`], its name, the one in `skel_runtime::primitives` if that is
/// another, and that function's signature, where `ref` borrows an argument and `own` takes it. Both
/// engines are made from these rows. One that no [`Primitive`] names must be monomorphic.
macro_rules! builtins {
    ($with:ident) => {
        $with! {
            Total eq(ref Value, ref Value) -> bool;
            Total lt(ref Value, ref Value) -> bool;
            Halting refuse(ref Str) -> Value;
            Setting measuring() -> bool;

            Total int_add(ref Int, ref Int) -> Int;
            Total int_sub(ref Int, ref Int) -> Int;
            Costly int_mul(ref Int, ref Int) -> Int;
            CostlyPartial int_div as int_div_metered(ref Int, ref Int) -> Int;
            CostlyPartial int_mod as int_mod_metered(ref Int, ref Int) -> Int;
            Halting int_pow(ref Int, ref Int) -> Int;
            Halting int_shift_left(ref Int, ref Int) -> Int;
            Partial int_shift_right(ref Int, ref Int) -> Int;
            Total int_and(ref Int, ref Int) -> Int;
            Total int_xor(ref Int, ref Int) -> Int;
            Total int_bit_length(ref Int) -> Int;
            Costly int_to_string as int_to_string_metered(ref Int) -> Str;
            Costly int_of_string(ref Str) -> Option<Int>;

            Total float_add(ref Float, ref Float) -> Float;
            Total float_sub(ref Float, ref Float) -> Float;
            Total float_mul(ref Float, ref Float) -> Float;
            Total float_div(ref Float, ref Float) -> Float;
            Total float_rem(ref Float, ref Float) -> Float;
            Total float_neg(ref Float) -> Float;
            Total float_abs(ref Float) -> Float;
            Total float_sqrt(ref Float) -> Float;
            Total float_floor(ref Float) -> Float;
            Total float_ceil(ref Float) -> Float;
            Total float_round(ref Float) -> Float;
            Total float_pow(ref Float, ref Float) -> Float;
            Total float_exp(ref Float) -> Float;
            Total float_log(ref Float) -> Float;
            Total float_sin(ref Float) -> Float;
            Total float_cos(ref Float) -> Float;
            Total float_atan2(ref Float, ref Float) -> Float;
            Total float_eq(ref Float, ref Float) -> bool;
            Total float_lt(ref Float, ref Float) -> bool;
            Total float_le(ref Float, ref Float) -> bool;
            Total float_of_int(ref Int) -> Float;
            Partial float_to_int(ref Float) -> Int;
            Total float_of_string(ref Str) -> Option<Float>;
            Total float_literal(ref Str) -> Float;
            Total float_to_string(ref Float) -> Str;
            Total float_to_decimal(ref Float) -> Str;
            Partial float_to_fixed(ref Float, ref Int) -> Str;

            Costly string_concat(ref Str, ref Str) -> Str;
            Total string_length(ref Str) -> Int;
            Partial string_slice(ref Str, ref Int, ref Int) -> Str;
            Partial string_code_point(ref Str, ref Int) -> Int;
            Partial string_of_code_point(ref Int) -> Str;
            Costly string_code_points(ref Str) -> List<Int>;
            Total string_find(ref Str, ref Str) -> Option<Int>;
            Costly string_split(ref Str, ref Str) -> List<Str>;
            Halting string_repeat(ref Str, ref Int) -> Str;
            Total string_trim(ref Str) -> Str;
            Total string_upper(ref Str) -> Str;
            Total string_lower(ref Str) -> Str;

            Total map_empty() -> Map;
            Total map_size(ref Map) -> Int;
            Total map_find(ref Map, ref Value) -> Option<Value>;
            Total map_set(own Map, own Value, own Value) -> Map;
            Total map_remove(own Map, ref Value) -> Map;
            Total map_first(ref Map) -> Option<(Value, Value)>;
            Total map_last(ref Map) -> Option<(Value, Value)>;
            Total map_before(ref Map, ref Value) -> Option<(Value, Value)>;
            Total map_after(ref Map, ref Value) -> Option<(Value, Value)>;
            Costly map_to_list as map_to_list_metered(ref Map) -> List<(Value, Value)>;

            Total array_empty() -> Array;
            Total array_length(ref Array) -> Int;
            Partial array_get(ref Array, ref Int) -> Value;
            Partial array_set(own Array, ref Int, own Value) -> Array;
            Total array_push(own Array, own Value) -> Array;
            Partial array_pop(own Array) -> (Array, Value);

            Total store_empty() -> Store;
            Total store_alloc(own Store, own Value) -> (Store, Location);
            Partial store_get(ref Store, ref Location) -> Value;
            Partial store_set(own Store, ref Location, own Value) -> Store;
            Partial store_swap(own Store, ref Location, own Value) -> (Store, Value);

            Effect print(ref Str) -> ();
            Effect print_error(ref Str) -> ();
            Effect read_line() -> Option<Str>;
            Effect fresh() -> Int;
            Effect clock() -> Float;
            Ending end_run(ref Int) -> ();
        }
    };
}

pub(crate) use builtins;

/// A library function with no definition in Skel: one row of the table. It has at most one result.
#[derive(Debug, PartialEq, Eq)]
pub struct Builtin {
    /// Its name in Skel.
    pub name: &'static str,
    /// The function of `skel_runtime::primitives` that computes it.
    pub runtime_name: &'static str,
    /// For each argument, whether that function borrows it. One that takes any updates the first.
    pub borrows: &'static [bool],
    nature: Nature,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Nature {
    Total,
    /// It may have no result.
    Partial,
    /// It reads how the run was asked for.
    Setting,
    /// As the first two, but on large arguments it may meet a limit of the run.
    Costly,
    CostlyPartial,
    /// It may have no result, and may halt the run on small arguments too.
    Halting,
    /// It has one result, and writes, reads or moves something on.
    Effect,
    /// An effect that halts the run.
    Ending,
}

macro_rules! rows {
    ($($nature:ident $name:ident $(as $other:ident)? ($($mode:tt $ty:ty),*) -> $result:ty;)+) => {
        &[$(Builtin {
            name: stringify!($name),
            runtime_name: [$(stringify!($other),)? stringify!($name)][0],
            borrows: &[$(matches!(stringify!($mode).as_bytes(), b"ref")),*],
            nature: Nature::$nature,
        }),+]
    };
}

impl Builtin {
    pub const ALL: &[Builtin] = builtins!(rows);

    pub fn named(name: &str) -> Option<&'static Builtin> {
        Builtin::ALL.iter().find(|builtin| builtin.name == name)
    }

    /// Whether some calls have no result.
    pub fn is_partial(&self) -> bool {
        use Nature::{CostlyPartial, Ending, Halting, Partial};
        matches!(self.nature, Partial | CostlyPartial | Halting | Ending)
    }

    /// Whether a call shows in more than its result, so that none may be moved, copied or dropped.
    pub fn is_effect(&self) -> bool {
        matches!(self.nature, Nature::Effect | Nature::Ending)
    }

    /// Whether a call on small arguments may end the whole run.
    pub fn halts(&self) -> bool {
        matches!(self.nature, Nature::Halting | Nature::Ending)
    }

    /// Whether it writes to a map, an array or a store.
    pub fn updates(&self) -> bool {
        self.borrows.contains(&false)
    }

    /// Whether the runtime's function takes the meter before its arguments.
    pub fn takes_meter(&self) -> bool {
        !matches!(self.nature, Nature::Total | Nature::Partial)
    }

    /// Whether the runtime's function gives its results in an `Option`.
    pub fn may_fail(&self) -> bool {
        !matches!(self.nature, Nature::Total | Nature::Setting)
    }
}

impl Function {
    /// Its row, if it is a library function with no definition. Its body is then a [`Primitive`] or,
    /// where there is none of its name, [`Body::Unspecified`].
    pub fn builtin(&self) -> Option<&'static Builtin> {
        match self.body {
            Body::Primitive(primitive) => Builtin::named(primitive.into()),
            Body::Unspecified if self.origin == Origin::Library => Builtin::named(&self.label),
            _ => None,
        }
    }

    /// Whether the user has yet to define it.
    pub fn is_unspecified(&self) -> bool {
        matches!(self.body, Body::Unspecified) && self.builtin().is_none()
    }
}

impl Type {
    /// Whether it is the library's `float`, whose definition is [`Definition::Unspecified`].
    pub fn is_float(&self) -> bool {
        matches!(self.definition, Definition::Unspecified)
            && self.origin == Origin::Library
            && self.label == "float"
    }
}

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

/// The [`Builtin`]s that a [`Body`] can name. A new one is a row of the table alone.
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

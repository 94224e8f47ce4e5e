//! The first-order, monomorphic core: the paper's skeletons, plus patterns.
//!
//! Every pass and back end knows this language alone. All types are nominal: tuples, records and
//! closures are variants with a [`Shape`]. Functions take and give several values, and
//! constructors have several fields, so the outermost tuple of the source is spread out, and `()`
//! is no value at all.

mod declarations;
pub(crate) mod diagnostic;
pub(crate) mod layout;
mod names;
mod notation;
mod primitive;
pub(crate) mod print;
pub(crate) mod schema;
mod skeleton;
pub(crate) mod source;
pub(crate) mod stack;
mod validate;

pub use declarations::*;
pub use index_vec::IndexVec;
pub use names::Names;
pub use notation::*;
pub use primitive::*;
pub use skeleton::*;
pub use validate::validate;

index_vec::define_index_type! { pub struct TypeId = u32; }
index_vec::define_index_type! { pub struct ConstructorId = u32; }
index_vec::define_index_type! { pub struct FunctionId = u32; }
index_vec::define_index_type! { pub struct CounterId = u32; }
index_vec::define_index_type! { pub struct PeakId = u32; }
index_vec::define_index_type! { pub struct NotationId = u32; }
index_vec::define_index_type! {
    /// A variable of one function.
    pub struct VariableId = u32;
}

/// A whole semantics, with its imports and as much of the library as it uses.
#[derive(Clone, Debug, Default)]
pub struct Semantics {
    pub types: IndexVec<TypeId, Type>,
    pub constructors: IndexVec<ConstructorId, Constructor>,
    pub functions: IndexVec<FunctionId, Function>,
    pub counters: IndexVec<CounterId, Gauge>,
    pub peaks: IndexVec<PeakId, Gauge>,
    pub syntax: ProgramSyntax,
    /// Where a run starts, if anything can be run.
    pub entry: Option<Entry>,
    /// The file's opening documentation comment, or nothing.
    pub doc: String,
}

/// `main`, or the expression of `skel eval`.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub function: FunctionId,
    /// The type of a program: the one parameter's, or else the tuple of them all.
    pub program: TypeId,
    /// The type of an answer: the one result's, or else the tuple of them all.
    pub answer: TypeId,
}

impl Semantics {
    /// The constructors of `ty`, in the order of declaration; none unless it is a variant.
    pub fn constructors_of(&self, ty: TypeId) -> &[ConstructorId] {
        match &self.types[ty].definition {
            Definition::Variant(_, constructors) => constructors,
            Definition::Unspecified | Definition::Primitive(_) => &[],
        }
    }

    pub fn shape_of(&self, ty: TypeId) -> Option<&Shape> {
        match &self.types[ty].definition {
            Definition::Variant(shape, _) => Some(shape),
            Definition::Unspecified | Definition::Primitive(_) => None,
        }
    }

    pub fn function_named(&self, name: &str) -> Option<FunctionId> {
        self.functions.position(|function| function.name == name)
    }
}

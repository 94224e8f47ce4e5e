//! Reading and printing programs in the notation of their semantics.

//! The textbook style and the abstract machine.

//! The bundled Lox.

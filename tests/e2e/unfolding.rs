//! A monadic semantics behaves as the one that passes everything by hand.

//! Printed files load again, and read as they should.

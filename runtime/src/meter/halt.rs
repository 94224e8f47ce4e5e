//! The reasons why a run ends before its search does.

use std::fmt;

/// Why a run was ended. No alternative is tried after that.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Halt {
    /// The caller has all the results that it wants.
    Enough,
    Fuel,
    Memory,
    Interrupted,
    /// The semantics called `refuse` with this message.
    Refused(String),
    /// The run reached the unspecified term of this name.
    Unspecified(String),
    /// The run reached an existential over the type of this name, which is not finite.
    Existential(String),
    /// The semantics called `exit` with this status.
    Exit(u8),
    /// Nothing reads the output any more.
    OutputClosed,
    /// Reading or writing failed, as this message says.
    Io(String),
}

impl Halt {
    /// Whether the run might have finished with more fuel, memory or time.
    pub fn is_limit(&self) -> bool {
        matches!(self, Halt::Fuel | Halt::Memory | Halt::Interrupted)
    }
}

impl fmt::Display for Halt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Halt::Enough => write!(formatter, "the run has its result"),
            Halt::Fuel => write!(formatter, "out of fuel; `--fuel` raises the limit"),
            Halt::Memory => write!(formatter, "out of memory; `--memory` raises the limit"),
            Halt::Interrupted => write!(formatter, "interrupted"),
            Halt::Refused(message) | Halt::Io(message) => write!(formatter, "{message}"),
            Halt::Exit(status) => write!(formatter, "the run ended with status {status}"),
            Halt::OutputClosed => write!(formatter, "the output was closed"),
            Halt::Unspecified(term) => write!(
                formatter,
                "the run reached `{term}`, which is unspecified; define it in an instance"
            ),
            Halt::Existential(ty) => write!(
                formatter,
                "the run reached an existential of type `{ty}`, whose values cannot be listed: \
                 the type is infinite or unspecified"
            ),
        }
    }
}

impl std::error::Error for Halt {}

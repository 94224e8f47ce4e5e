//! The range of `--steps`.

use std::str::FromStr;

/// Both ends are included.
#[derive(Clone, Copy)]
pub struct Steps {
    pub first: u64,
    pub last: u64,
}

impl Default for Steps {
    fn default() -> Self {
        Steps { first: 0, last: u64::MAX }
    }
}

impl FromStr for Steps {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (first, last) = text.split_once("..").unwrap_or((text, text));
        let end = |end: &str, open: u64| match end {
            "" if !text.is_empty() => Ok(open),
            _ => {
                end.parse().map_err(|_| "expected a step such as 50000, or a range such as 10..20")
            }
        };
        let (first, last) = (end(first, 0)?, end(last, u64::MAX)?);
        if first > last {
            return Err("the range ends before it starts");
        }
        Ok(Steps { first, last })
    }
}

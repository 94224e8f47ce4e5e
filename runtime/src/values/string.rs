//! Strings in one word. Most names are short enough to be the word itself, so they are compared
//! as integers and need no table of interned names, which would only grow. A longer one keeps its
//! start in two such words.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::num::NonZero;

use super::Shared;
use super::pointer::Word;

/// The library's `string`, ordered by code point.
#[derive(Clone)]
pub struct Str(Word<Long>);

struct Long {
    /// Its first bytes and those after them, each packed as a short string is. They settle every
    /// comparison but that of two strings which go on after the same start.
    first: usize,
    second: usize,
    text: Box<str>,
    characters: OnceCell<NonZero<usize>>,
}

/// The bytes of a short string fill a word from the top. The last byte has the length and the tag.
const SHORT: usize = size_of::<usize>() - 1;

impl Str {
    #[inline]
    pub fn new(text: &str) -> Str {
        if text.len() <= SHORT {
            Str(Word::immediate(pack(text.as_bytes()) as isize))
        } else {
            Str::long(text.into())
        }
    }

    /// Lends the text.
    #[inline]
    pub fn with<R>(&self, read: impl FnOnce(&str) -> R) -> R {
        let bytes = self.0.bits().to_be_bytes();
        read(match self.0.as_boxed() {
            Some(long) => &long.text,
            None => str::from_utf8(&bytes[..self.len()]).expect("a whole string was packed"),
        })
    }

    /// The length in bytes.
    #[inline]
    pub fn len(&self) -> usize {
        match self.0.as_boxed() {
            Some(long) => long.text.len(),
            None => (self.0.bits() as usize & 0xff) >> 1,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The length in code points, which a long string counts once.
    pub(crate) fn characters(&self) -> usize {
        let count = || self.with(|text| text.chars().count());
        let Some(long) = self.0.as_boxed() else { return count() };
        long.characters.get_or_init(|| NonZero::new(count()).expect("it is long")).get()
    }

    /// Tells a long string from every other that is alive.
    pub(crate) fn address(&self) -> Option<usize> {
        self.0.as_boxed().map(|_| self.0.bits() as usize)
    }

    fn long(text: Box<str>) -> Str {
        let (first, second) = (pack(text.as_bytes()), pack(&text.as_bytes()[SHORT..]));
        Str(Word::boxed(Shared::new(Long { first, second, text, characters: OnceCell::new() })))
    }
}

impl Long {
    #[inline(always)]
    fn equals(&self, other: &Long) -> bool {
        self.first == other.first
            && self.second == other.second
            && (self.text.len() <= 2 * SHORT || self.compare_text(other).is_eq())
    }

    #[cold]
    #[inline(never)]
    fn compare_text(&self, other: &Long) -> Ordering {
        if std::ptr::eq(self, other) { Ordering::Equal } else { self.text.cmp(&other.text) }
    }
}

#[inline]
fn pack(text: &[u8]) -> usize {
    let mut bytes = [0; SHORT + 1];
    let kept = text.len().min(SHORT);
    bytes[..kept].copy_from_slice(&text[..kept]);
    bytes[SHORT] = (text.len().min(SHORT + 1) * 2 + 1) as u8;
    usize::from_be_bytes(bytes)
}

impl From<&str> for Str {
    #[inline]
    fn from(text: &str) -> Str {
        Str::new(text)
    }
}

impl From<String> for Str {
    fn from(text: String) -> Str {
        if text.len() <= SHORT { Str::new(&text) } else { Str::long(text.into()) }
    }
}

impl Default for Str {
    fn default() -> Str {
        Str::new("")
    }
}

impl PartialEq for Str {
    #[inline(always)]
    fn eq(&self, other: &Str) -> bool {
        self.0.bits() == other.0.bits()
            || matches!((self.0.as_boxed(), other.0.as_boxed()), (Some(a), Some(b)) if a.equals(b))
    }
}

impl Eq for Str {}

impl PartialEq<str> for Str {
    #[inline]
    fn eq(&self, text: &str) -> bool {
        if text.len() <= SHORT {
            self.0.bits() as usize == pack(text.as_bytes())
        } else {
            self.0.as_boxed().is_some_and(|long| *long.text == *text)
        }
    }
}

impl PartialOrd for Str {
    #[inline]
    fn partial_cmp(&self, other: &Str) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Str {
    #[inline(always)]
    fn cmp(&self, other: &Str) -> Ordering {
        let (a, b) = (self.0.bits() as usize, other.0.bits() as usize);
        // One comparison at the end is one that the caller's test can be folded into.
        let (a, b) = match (self.0.as_boxed(), other.0.as_boxed()) {
            (None, None) => (a, b),
            (None, Some(b)) => (a, b.first),
            (Some(a), None) => (a.first, b),
            (Some(a), Some(b)) if a.first != b.first => (a.first, b.first),
            (Some(a), Some(b)) if a.second != b.second || a.text.len() <= 2 * SHORT => {
                (a.second, b.second)
            }
            (Some(a), Some(b)) => ((a.compare_text(b) as isize + 1) as usize, 1),
        };
        a.cmp(&b)
    }
}

impl Hash for Str {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.with(|text| text.hash(state));
    }
}

impl fmt::Display for Str {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with(|text| text.fmt(formatter))
    }
}

impl fmt::Debug for Str {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with(|text| text.fmt(formatter))
    }
}

//! The scanning that both syntaxes share: space, comments, numbers and strings.

use std::ops::Range;

use num_bigint::BigInt;

use super::super::lexicon::is_space;
use super::error::{ReadError, cite};

pub(super) struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
    /// Where the last token ended, which is where a missing one belongs.
    pub last_end: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Cursor { text, at: 0, last_end: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The place of the next `length` bytes; with none, the place after the last token.
    pub fn ahead(&self, length: usize) -> Range<usize> {
        let start = if length == 0 { self.last_end } else { self.at };
        start..start + length
    }

    pub fn take(&mut self, length: usize) -> Range<usize> {
        let range = self.ahead(length);
        self.at += length;
        self.last_end = range.end;
        range
    }

    pub fn skip_space(&mut self) {
        self.at = self.text.len() - self.rest().trim_start_matches(is_space).len();
    }

    /// Skips the comment that opens here. Comments with a closing token nest.
    pub fn skip_comment(&mut self, open: &str, close: Option<&str>) -> Result<(), ReadError> {
        let opening = self.ahead(open.len());
        self.at += open.len();
        let Some(close) = close else {
            self.at += self.rest().find(['\n', '\r']).unwrap_or(self.rest().len());
            return Ok(());
        };
        let mut depth = 1_usize;
        while depth > 0 {
            if self.rest().starts_with(close) {
                (depth, self.at) = (depth - 1, self.at + close.len());
            } else if self.rest().starts_with(open) {
                (depth, self.at) = (depth + 1, self.at + open.len());
            } else if let Some(character) = self.rest().chars().next() {
                self.at += character.len_utf8();
            } else {
                return Err(ReadError::new(
                    opening,
                    format!("this comment has no closing {}", cite(close)),
                ));
            }
        }
        Ok(())
    }

    /// The length of the number here, with its sign; zero if there is none.
    pub fn number(&self) -> usize {
        let unsigned = self.rest().strip_prefix('-').unwrap_or(self.rest());
        match unsigned.bytes().take_while(u8::is_ascii_digit).count() {
            0 => 0,
            digits => digits + self.rest().len() - unsigned.len(),
        }
    }

    /// The length of the string whose opening quote is here.
    pub fn quoted(&self) -> Result<usize, ReadError> {
        let mut bytes = self.rest().bytes().enumerate().skip(1);
        while let Some((place, byte)) = bytes.next() {
            match byte {
                b'"' => return Ok(place + 1),
                b'\\' => _ = bytes.next(),
                _ => {}
            }
        }
        Err(ReadError::new(self.ahead(1), "this string has no closing quote"))
    }
}

/// The value of what [`Cursor::number`] found.
pub(super) fn integer(text: &str) -> BigInt {
    match text.strip_prefix('-') {
        Some(digits) => -integer(digits),
        // Halving keeps a number of a million digits from taking quadratic time.
        None if text.len() > 2000 => {
            let (high, low) = text.split_at(text.len() / 2);
            integer(high) * BigInt::from(10).pow(low.len() as u32) + integer(low)
        }
        None => text.parse().unwrap_or_default(),
    }
}

/// The value of what [`Cursor::quoted`] found at `range`.
pub(super) fn unquote(text: &str, range: Range<usize>) -> Result<String, ReadError> {
    let mut value = String::new();
    let mut rest = &text[range.start + 1..range.end - 1];
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let (character, length) = escape(escaped).ok_or_else(|| {
            let start = range.end - 2 - escaped.len();
            let end = start + 1 + escaped.chars().next().map_or(0, char::len_utf8);
            ReadError::new(start..end, format!("unknown escape {}", cite(&text[start..end])))
                .note(r#"the escapes are \n, \r, \t, \\, \" and \u{3bb}"#)
        })?;
        value += &plain.replace("\r\n", "\n");
        value.push(character);
        rest = &escaped[length..];
    }
    Ok(value + &rest.replace("\r\n", "\n"))
}

fn escape(text: &str) -> Option<(char, usize)> {
    match text.chars().next()? {
        'n' => Some(('\n', 1)),
        'r' => Some(('\r', 1)),
        't' => Some(('\t', 1)),
        same @ ('\\' | '"') => Some((same, 1)),
        _ => {
            let (digits, _) = text.strip_prefix("u{")?.split_once('}')?;
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, digits.len() + 3))
        }
    }
}

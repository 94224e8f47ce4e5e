//! Users' text on its way to a terminal, which must show it and not obey it.

use std::borrow::Cow;
use std::io::{self, Write};

use codespan_reporting::term::termcolor::{ColorSpec, WriteColor};

/// Passes on its own colours, and makes all text that is written to it [`visible`].
pub struct Visible<Out>(pub Out);

impl<Out: Write> Write for Visible<Out> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write_all(visible(&String::from_utf8_lossy(bytes)).as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl<Out: WriteColor> WriteColor for Visible<Out> {
    fn supports_color(&self) -> bool {
        self.0.supports_color()
    }

    fn set_color(&mut self, colour: &ColorSpec) -> io::Result<()> {
        self.0.set_color(colour)
    }

    fn reset(&mut self) -> io::Result<()> {
        self.0.reset()
    }
}

/// `text` with a visible sign for each control character, but for tabs and line ends.
pub fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_control) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        shown.push(match character {
            '\r' if text[at..].starts_with("\r\n") => character,
            '\x7f' => '␡',
            ..' ' if is_control(character) => picture(character),
            _ if is_control(character) => char::REPLACEMENT_CHARACTER,
            _ => character,
        });
    }
    Cow::Owned(shown)
}

/// The marks that reorder a line count too, since they make it read as another.
fn is_control(character: char) -> bool {
    let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    reorders || (character.is_control() && !matches!(character, '\t' | '\n'))
}

/// From Unicode's block of control pictures, such as `␛`.
fn picture(control: char) -> char {
    char::from_u32(0x2400 + u32::from(control)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_control_character_becomes_one_sign() {
        assert_eq!(visible("a\x1b[2J\x07\r\x7f\u{9b}\u{202e}"), "a␛[2J␇␍␡\u{fffd}\u{fffd}");
        assert_eq!(visible("λ\tx\r\ny\n"), "λ\tx\r\ny\n");
    }
}

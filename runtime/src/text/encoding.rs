//! Bytes to text and back, for files saved by any common editor.

use std::fmt;

use encoding_rs::WINDOWS_1252;

/// A file's text, without its byte order mark. Line ends are left as they are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    pub encoding: Encoding,
}

/// How a file was saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    Utf8 { mark: bool },
    Utf16 { big_endian: bool, mark: bool },
    Windows1252,
}

/// A file that says what its encoding is, and then breaks it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    encoding: &'static str,
    line: usize,
}

/// Decodes UTF-8 or UTF-16, with or without a byte order mark, and anything else as Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<Decoded, DecodeError> {
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => decode_utf8(rest, true),
        [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, false, true),
        [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, true, true),
        _ => unmarked_utf16(bytes)
            .or_else(|| decode_utf8(bytes, false).ok())
            .map_or_else(|| Ok(decode_windows_1252(bytes)), Ok),
    }
}

impl Encoding {
    /// The bytes that decode to `text`, or nothing if the encoding lacks one of its characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let marked = |mark: bool| format!("{}{text}", if mark { "\u{feff}" } else { "" });
        match self {
            Encoding::Utf8 { mark } => Some(marked(mark).into_bytes()),
            Encoding::Utf16 { big_endian, mark } => {
                let bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Some(marked(mark).encode_utf16().flat_map(bytes).collect())
            }
            Encoding::Windows1252 => {
                let (bytes, _, lacking) = WINDOWS_1252.encode(text);
                (!lacking).then(|| bytes.into_owned())
            }
        }
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "line {} is not valid {}", self.line, self.encoding)
    }
}

impl std::error::Error for DecodeError {}

fn broken(encoding: &'static str, before: &[u8]) -> DecodeError {
    let line = before.iter().filter(|&&byte| byte == b'\n').count() + 1;
    DecodeError { encoding, line }
}

fn decode_utf8(bytes: &[u8], mark: bool) -> Result<Decoded, DecodeError> {
    let text = std::str::from_utf8(bytes)
        .map_err(|error| broken("UTF-8", &bytes[..error.valid_up_to()]))?;
    Ok(Decoded { text: text.to_owned(), encoding: Encoding::Utf8 { mark } })
}

fn decode_utf16(bytes: &[u8], big_endian: bool, mark: bool) -> Result<Decoded, DecodeError> {
    let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    let mut text = String::new();
    for character in char::decode_utf16(bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])))
    {
        text.push(character.map_err(|_| broken("UTF-16", text.as_bytes()))?);
    }
    if bytes.len() % 2 == 1 {
        return Err(broken("UTF-16", text.as_bytes()));
    }
    Ok(Decoded { text, encoding: Encoding::Utf16 { big_endian, mark } })
}

/// In UTF-16, each space, line end and ASCII letter has a zero byte, always on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<Decoded> {
    let zeros = |side| bytes.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.max(odd) * 8 <= bytes.len() {
        return None;
    }
    decode_utf16(bytes, even > odd, false).ok()
}

fn decode_windows_1252(bytes: &[u8]) -> Decoded {
    let text = WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned();
    Decoded { text, encoding: Encoding::Windows1252 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_is_recognised_and_written_back() {
        let mut cases = vec![(Encoding::Windows1252, "(* café – € *)\r\n")];
        for mark in [false, true] {
            let text = "(* λ 🦀 *)\r\ntype t";
            cases.push((Encoding::Utf8 { mark }, text));
            cases.extend(
                [false, true].map(|big_endian| (Encoding::Utf16 { big_endian, mark }, text)),
            );
        }
        for (encoding, text) in cases {
            let decoded = decode(&encoding.encode(text).unwrap()).unwrap();
            assert_eq!((decoded.encoding, decoded.text.as_str()), (encoding, text));
        }
    }

    #[test]
    fn no_byte_of_a_legacy_file_is_lost() {
        let bytes: Vec<u8> = (0..=255).collect();
        let decoded = decode(&bytes).unwrap();
        assert_eq!(decoded.encoding.encode(&decoded.text), Some(bytes));
        assert_eq!(Encoding::Windows1252.encode("λ"), None);
    }

    #[test]
    fn a_broken_file_names_its_line() {
        let message = |bytes: &[u8]| decode(bytes).unwrap_err().to_string();
        assert_eq!(message(b"\xEF\xBB\xBFa\n\xE9"), "line 2 is not valid UTF-8");
        assert_eq!(message(b"\xFF\xFEa\0b"), "line 1 is not valid UTF-16");
    }
}

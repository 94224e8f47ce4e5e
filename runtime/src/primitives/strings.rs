//! The primitives on strings. A position counts code points.

use super::LIST_CELL;
use crate::{Int, List, Meter, Str};

pub fn string_concat(meter: &mut Meter, a: &Str, b: &Str) -> Option<Str> {
    meter.reserve(a.len() as u64 + b.len() as u64)?;
    Some(a.with(|a| b.with(|b| [a, b].concat())).into())
}

pub fn string_length(text: &Str) -> Int {
    text.characters().into()
}

pub fn string_slice(text: &Str, from: &Int, to: &Int) -> Option<Str> {
    let bytes = offset(text, from)?..offset(text, to)?;
    text.with(|text| text.get(bytes).map(Str::new))
}

pub fn string_code_point(text: &Str, position: &Int) -> Option<Int> {
    let start = offset(text, position)?;
    text.with(|text| text[start..].chars().next()).map(code_point)
}

pub fn string_of_code_point(code: &Int) -> Option<Str> {
    char::from_u32(code.as_small()?.try_into().ok()?).map(of_character)
}

pub fn string_code_points(meter: &mut Meter, text: &Str) -> Option<List<Int>> {
    meter.reserve(text.characters() as u64 * LIST_CELL)?;
    Some(text.with(|text| text.chars().map(code_point).collect()))
}

pub fn string_find(text: &Str, part: &Str) -> Option<Int> {
    text.with(|text| part.with(|part| Some(text[..text.find(part)?].chars().count().into())))
}

pub fn string_split(meter: &mut Meter, text: &Str, separator: &Str) -> Option<List<Str>> {
    text.with(|text| {
        separator.with(|separator| {
            let pieces = text.matches(separator).count() as u64;
            meter.reserve(pieces * LIST_CELL + text.len() as u64)?;
            Some(match separator {
                "" => text.chars().map(of_character).collect(),
                _ => text.split(separator).map(Str::new).collect(),
            })
        })
    })
}

pub fn string_repeat(meter: &mut Meter, text: &Str, times: &Int) -> Option<Str> {
    let times = super::amount(times)?;
    meter.reserve(times.saturating_mul(text.len() as u64))?;
    Some(text.with(|text| text.repeat(times as usize)).into())
}

pub fn string_trim(text: &Str) -> Str {
    text.with(|text| text.trim_matches([' ', '\t', '\n', '\x0b', '\x0c', '\r']).into())
}

pub fn string_upper(text: &Str) -> Str {
    text.with(str::to_ascii_uppercase).into()
}

pub fn string_lower(text: &Str) -> Str {
    text.with(str::to_ascii_lowercase).into()
}

/// The byte at which a position starts, which for ASCII takes no search.
fn offset(text: &Str, position: &Int) -> Option<usize> {
    let (position, characters) = (position.to_usize()?, text.characters());
    if characters == text.len() {
        return (position <= characters).then_some(position);
    }
    text.with(|text| text.char_indices().map(|(start, _)| start).chain([text.len()]).nth(position))
}

fn code_point(character: char) -> Int {
    Int::small(character as i32)
}

fn of_character(character: char) -> Str {
    Str::new(character.encode_utf8(&mut [0; 4]))
}

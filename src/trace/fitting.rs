//! Shares the columns of a line among the components of a configuration.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::row::Part;

/// No component is cut to fewer columns than this.
const NARROWEST: usize = 6;

/// Makes the parts fit together. The widest of those that neither changed nor say what runs next
/// are left out first, and then all are cut.
pub fn fit(parts: &mut [Part], columns: usize) {
    while parts.iter().map(|part| part.text.width()).sum::<usize>() > columns {
        let idle = parts.iter_mut().filter(|part| !part.role.is_control && part.changed.is_none());
        match idle.max_by_key(|part| part.text.width()) {
            Some(part) if part.text.width() > NARROWEST => "…".clone_into(&mut part.text),
            _ => break,
        }
    }
    let weight = |part: &Part| if part.role.is_control { 8 } else { 5 };
    let widths = Vec::from_iter(parts.iter().map(|part| (part.text.width(), weight(part))));
    let share = |(width, weight): (usize, usize), level: usize| {
        width.min(NARROWEST.max(weight * level / 8))
    };
    let fits = |&level: &usize| widths.iter().map(|&it| share(it, level)).sum::<usize>() <= columns;
    let level = Vec::from_iter(0..=8 * columns).partition_point(fits).saturating_sub(1);
    for (part, &claim) in parts.iter_mut().zip(&widths) {
        if claim.0 > share(claim, level) {
            cut(part, share(claim, level));
        }
    }
}

/// Keeps the change, or as much of it as there is room for, with equal room on its two sides.
fn cut(part: &mut Part, columns: usize) {
    let [before, changed, after] = part.pieces();
    let spare = columns.saturating_sub(changed.width());
    let lead =
        (spare / 2).max(spare.saturating_sub(after.width())).max(columns / 8).min(before.width());
    let is_cut = lead < before.width();
    let kept = prefix(before.chars().rev(), lead.saturating_sub(usize::from(is_cut)));
    let start = before.len() - kept;
    let room = columns - usize::from(is_cut);
    let rest = &part.text[start..];
    let length = if rest.width() <= room { rest.len() } else { prefix(rest.chars(), room - 1) };
    *part = part.window(start..start + length);
}

/// The bytes of as many characters as fit.
fn prefix(characters: impl Iterator<Item = char>, columns: usize) -> usize {
    let mut taken = 0;
    let fitting = characters.take_while(|character| {
        taken += character.width().unwrap_or(0);
        taken <= columns
    });
    fitting.map(char::len_utf8).sum()
}

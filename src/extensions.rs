//! What the name of a file says about its contents.

use std::path::Path;

use crate::failure::{Failure, Outcome};

/// Formats that one may hope for, and that no verb writes.
const NEVER_WRITTEN: [&str; 7] = ["pdf", "png", "jpg", "jpeg", "gif", "eps", "docx"];

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

/// Fails if `output` is named as something that it would not be. `instead` says what can be had.
pub fn refuse_other_format(output: &Path, instead: &str) -> Outcome<()> {
    if has_extension(output, &NEVER_WRITTEN) {
        let name = output.display();
        return Err(Failure::new(format!("cannot write the format of {name}: {instead}")));
    }
    Ok(())
}

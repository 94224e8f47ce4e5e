//! Between the client's names for files and ours.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use serde_json::Value;
use skel_lang::analysis::identity;

const IN_PATH: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');
const NEVER_IN_URI: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b']')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// A buffer that is no file gets a path in a folder of its own, which does not exist.
pub fn path(uri: &str) -> PathBuf {
    let Some(rest) = uri.strip_prefix("file:") else {
        let folder = percent_encode(uri.as_bytes(), NON_ALPHANUMERIC).to_string();
        return identity(&Path::new("/<unsaved>").join(folder).join("untitled.sk"));
    };
    let rest = rest.strip_prefix("//localhost").unwrap_or(rest);
    let rest = rest.strip_prefix("//").filter(|it| it.starts_with('/')).unwrap_or(rest);
    let text = percent_decode_str(rest).decode_utf8_lossy();
    let has_drive = cfg!(windows) && text.get(2..3) == Some(":");
    identity(Path::new(&text[usize::from(has_drive)..]))
}

pub fn uri(path: &Path) -> Uri {
    let mut text = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        text = format!("/{}", text.replace('\\', "/"));
    }
    let text = format!("file://{}", percent_encode(text.as_bytes(), IN_PATH));
    text.parse().expect("every character that is not allowed has been escaped")
}

/// Some clients leave spaces or accents in a URI, which `lsp-types` refuses.
pub fn escape_document(parameters: &mut Value) {
    if let Some(Value::String(uri)) = parameters.pointer_mut("/textDocument/uri") {
        *uri = percent_encode(uri.as_bytes(), NEVER_IN_URI).to_string();
    }
}

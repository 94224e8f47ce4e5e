//! Optional peaks.

/// A peak's declaration. The syntax tree, core and [`Interface`](super::Interface) have room only
/// for its text, and nothing else reads the mark in that.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Peak<'a> {
    pub name: &'a str,
    /// Whether it is reported only on request.
    pub is_optional: bool,
}

impl<'a> Peak<'a> {
    pub fn declared(text: &'a str) -> Self {
        let bare = text.strip_suffix('?');
        Peak { name: bare.unwrap_or(text), is_optional: bare.is_some() }
    }
}

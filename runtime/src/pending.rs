//! Stands in for the reader and the printer until `text` has them.
#![allow(dead_code)]
use crate::text::{Schema, Syntax, Tree};
pub trait Pending {
    fn read(&self, _: u32, _: &str, _: Syntax) -> Result<Tree, String> {
        Err("no reader".into())
    }
    fn read_setting(&self, _: u32, _: &str) -> Result<Tree, String> {
        Err("no reader".into())
    }
    fn print(&self, tree: &Tree, _: u32, _: Syntax) -> String {
        format!("{tree:?}")
    }
    fn render(&self, _: &str, _: &str, _: bool) -> String {
        "no reader".into()
    }
}
impl Pending for Schema {}
impl Pending for String {}

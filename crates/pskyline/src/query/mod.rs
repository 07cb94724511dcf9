//! A preference on a table: which rows it is about, which are best, and why.

mod doubt;
mod duel;
pub(crate) mod filter;
mod idle;
pub(crate) mod notes;
pub(crate) mod problem;
pub(crate) mod runs;
mod scope;
pub(crate) mod source;
mod tree;

pub use duel::{Duel, Verdict};
pub use filter::Filter;
pub use problem::{Problem, importance_edges};
pub use scope::{Missing, Scope};
pub use source::{Measured, Source};
pub use tree::importance_tree;

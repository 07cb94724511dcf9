#![doc = include_str!("../README.md")]

mod bind;
mod duel;
mod error;
mod excerpt;
mod filter;
mod idle;
mod learn;
mod marks;
mod notes;
mod parts;
mod problem;
mod robust;
mod saved;
mod scope;
mod source;
mod sql;
mod tree;

pub use duel::{Duel, Verdict};
pub use error::Error;
pub use excerpt::{Excerpt, Needs, Reading};
pub use filter::Filter;
pub use learn::ShortList;
pub use marks::{marks_as_json, marks_in_column, row_with_id};
pub use parts::PartSummary;
pub use problem::{Problem, importance_edges, parse_attributes};
pub use robust::{Advice, Attributes, Dialogue};
pub use saved::SavedAnswers;
pub use scope::{Missing, Scope};
pub use source::{Measured, Source};
pub use sql::{Dialect, to_sql};
pub use tree::importance_tree;

pub use pskyline_algebra::{self as algebra, Preference};
pub use pskyline_choice as choice;
pub use pskyline_constraints::{self as constraints, Budget};
pub use pskyline_elicit::{self as elicit, Mark, Method, Options, Outcome};
pub use pskyline_graph as graph;
pub use pskyline_table::{self as table, ReadOptions, Table};
pub use pskyline_winnow::{self as winnow, Ranking};

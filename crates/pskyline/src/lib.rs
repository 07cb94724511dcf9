#![doc = include_str!("../README.md")]

mod bind;
mod error;
mod excerpt;
#[doc(hidden)]
pub mod explore;
mod learning;
mod query;
#[doc(hidden)]
pub mod report;
mod sql;

pub use error::Error;
pub use excerpt::{Excerpt, Needs, Reading};
pub use learning::{
    Advice, Attributes, Dialogue, PartSummary, Proposal, SavedAnswers, ShortList, marks_as_json,
    marks_in_column, row_with_id,
};
pub use query::{
    Duel, Filter, Measured, Missing, Problem, Scope, Source, Verdict, importance_edges,
    parse_attributes,
};
pub use report::tree::importance_tree;
pub use sql::{Dialect, to_sql};

pub use pskyline_algebra::{self as algebra, Preference};
pub use pskyline_choice as choice;
pub use pskyline_constraints::{self as constraints, Budget};
pub use pskyline_elicit::{self as elicit, Mark, Method, Options, Outcome};
pub use pskyline_graph as graph;
pub use pskyline_table::{self as table, ReadOptions, Table};
pub use pskyline_winnow::{self as winnow, FixedBitSet, Ranking};

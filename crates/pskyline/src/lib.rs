#![doc = include_str!("../README.md")]

mod bind;
mod compat;
mod error;
mod excerpt;
#[doc(hidden)]
pub mod internal;
mod learning;
mod noisy;
mod query;
mod sql;

pub use compat::*;
pub use error::{Error, Remedy};
pub use excerpt::{Excerpt, Needs, Reading};
pub use learning::{
    Account, AnswerFile, Answers, Approach, Attributes, Finding, Memory, Person, Proposal, Request,
    Together, WeightedSum, marks_in_column,
};
pub use noisy::{Chances, Depth, Repeats, StandardErrors};
pub use query::{
    Duel, Filter, Measured, Missing, Problem, Scope, Source, Verdict, importance_edges,
    importance_tree,
};
pub use sql::{Dialect, to_sql};

pub use pskyline_algebra::{self as algebra, Preference};
pub use pskyline_choice as choice;
pub use pskyline_constraints::{self as constraints, Budget};
pub use pskyline_elicit::{self as elicit, Mark};
pub use pskyline_graph as graph;
pub use pskyline_noise as noise;
pub use pskyline_table::{self as table, ReadOptions, Table};
pub use pskyline_winnow::{self as winnow, FixedBitSet, Ranking};

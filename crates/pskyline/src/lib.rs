#![doc = include_str!("../README.md")]

mod bind;
mod error;
mod excerpt;
mod learning;
mod noisy;
mod query;
mod sql;

pub use error::{Error, Remedy};
pub use excerpt::{Excerpt, Needs, Reading};
pub use learning::{
    Account, Advice, AnswerFile, Answers, Approach, Attributes, Dialogue, Finding, Memory,
    PartSummary, Person, Proposal, Request, SavedAnswers, ShortList, Together, WeightedSum,
    answer_named, marks_as_json, marks_in_column, name_of_answer, renumbered, row_with_id,
};
pub use noisy::{Chances, Depth, Repeats, StandardErrors};
pub use query::{
    Duel, Filter, Measured, Missing, Problem, Scope, Source, Verdict, importance_edges,
    importance_tree, parse_attributes,
};
pub use sql::{Dialect, to_sql};

pub use pskyline_algebra::{self as algebra, Preference};
pub use pskyline_choice as choice;
pub use pskyline_constraints::{self as constraints, Budget};
pub use pskyline_elicit::{self as elicit, Mark, Method, Options, Outcome};
pub use pskyline_graph as graph;
pub use pskyline_noise as noise;
pub use pskyline_table::{self as table, ReadOptions, Table};
pub use pskyline_winnow::{self as winnow, FixedBitSet, Ranking};

#![doc = include_str!("../README.md")]

mod count;
mod digraph;
mod dominance;
mod draw;
mod enumerate;
mod envelope;
mod extension;
mod frontier;
mod interop;
mod partition;
mod pgraph;
mod sample;
mod svg;

pub use count::count_relations;
pub use digraph::Digraph;
pub use dominance::DerivationStep;
pub use enumerate::all_relations;
pub use envelope::NotAPGraph;
pub use extension::{Extension, Rule, minimal_extensions};
pub use frontier::frontier_pairs;
pub use partition::Partition;
/// The version of petgraph that graphs convert to and from.
pub use petgraph;
pub use pgraph::PGraph;
pub use sample::sample_relation;

// The types in this crate's signatures, so that it is the only dependency needed.
#[doc(no_inline)]
pub use pskyline_algebra::{Attribute, AttributeSet, Comparison, Expression, ExpressionError};

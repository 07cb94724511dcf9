//! What the criterion benchmarks and `cargo xtask compare` share: inputs and the baseline.

mod inputs;
mod literal;

pub use inputs::{Shape, five_values, marks, nhl, nhl_files};
pub use literal::{literal_pipeline, pairwise_reduction};

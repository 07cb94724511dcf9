//! Data generators, simulated users, and the experiments of D. Mindolin and J. Chomicki,
//! *Preference Elicitation in Prioritized Skyline Queries*.
//!
//! Run them with `cargo xtask experiments`. This crate serves the repository's own suites and
//! benchmarks, and is not published.

#![expect(missing_debug_implementations, reason = "only the benchmarks use this crate")]

mod data;
mod report;
mod run;
mod simulate;
mod suite;

pub use data::{Catalogue, Distribution, Nhl, Synthetic, Workload, as_dataset};
pub use report::{Claim, Figure, Findings};
pub use run::Command;
pub use simulate::{Family, Random, random_for};
pub use suite::{Setting, Suite};

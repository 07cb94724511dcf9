//! The jobs. Each takes a spec's rows and gives facts, which the front ends show.

mod best;
mod clash;
mod learn;
mod limits;
mod near_miss;
mod outcome;
mod together;
mod why;

pub use best::best;
pub use learn::learn;
pub use limits::Demand;
pub use near_miss::NearMiss;
pub use outcome::{Basis, Extent, Heard, List, Outcome};
pub use together::{Joint, together};
pub use why::{Why, why};

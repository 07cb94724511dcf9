#![doc = include_str!("../README.md")]

// Each module uses only those in the groups above its own.
mod error;
mod feature;
mod math;
mod prior;
mod role;
mod short;

mod marks;
mod sampler;
mod space;

mod field;
mod shelf;

mod kind;

mod ranker;
mod weigher;

mod belief;

mod jury;

mod question;
mod summary;

mod estimate;

mod learner;
mod samples;

mod compromise;

#[cfg(test)]
mod checks;

pub use compromise::Compromise;
pub use error::ChoiceError;
pub use estimate::Estimate;
pub use feature::{Direction, Feature};
pub use learner::Learner;
pub use prior::{Part, Prior};
pub use role::{Limit, Role, Taper, Word};
pub use space::telling_rows;

pub use pskyline_algebra::{Attribute, Expression, Interval, Width};
pub use pskyline_constraints::Budget;
pub use pskyline_elicit::{Mark, Question};
pub use pskyline_winnow::{Values, WinnowError};

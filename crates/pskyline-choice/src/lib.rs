#![doc = include_str!("../README.md")]

mod belief;
mod error;
mod estimate;
mod feature;
mod jury;
mod learner;
mod marks;
mod math;
mod population;
mod question;
mod ranker;
mod role;
mod sample;
mod sheet;
mod short;
mod space;
mod summary;
mod weigher;

pub use error::ChoiceError;
pub use estimate::Estimate;
pub use feature::{Direction, Feature};
pub use learner::Learner;
pub use role::{Limit, Role, Taper};
pub use space::telling_rows;

pub use pskyline_algebra::{Attribute, Expression, Interval, Width};
pub use pskyline_constraints::Budget;
pub use pskyline_elicit::{Mark, Question};
pub use pskyline_winnow::{Values, WinnowError};

#![doc = include_str!("../README.md")]

// Each module uses only those in the groups above its own.
mod error;
mod feature;
mod hint;
mod math;
mod prior;
mod role;
mod short;

mod marks;
mod sampler;
mod space;

mod contenders;
mod ordering;

mod kind;

mod ranker;
mod weigher;

mod posterior;

mod draws;

mod information;
mod summary;

mod question;

mod estimate;

mod learner;
mod samples;
mod score;

mod compromise;
mod items;

#[cfg(test)]
mod checks;

pub use compromise::Compromise;
pub use error::ChoiceError;
pub use estimate::{Estimate, Stop};
pub use feature::{Direction, Feature};
pub use hint::{Hint, Need};
pub use items::{Conversation, Explanation, Factor, Said, Shown, Want};
pub use learner::Learner;
pub use ordering::places_under;
pub use prior::{Part, Prior};
pub use role::{Limit, Role, Taper, Word};
pub use score::Score;
pub use space::telling_rows;

pub use pskyline_algebra::{Attribute, Decimal, Expression, Interval, Width};
pub use pskyline_constraints::Budget;
pub use pskyline_elicit::{Answer, Mark, Question, Response};
pub use pskyline_winnow::{
    Defeat, Prefer, Ranking, Values, Why, WinnowError, around, between, high, low, open, order,
    ordered_by, words,
};

#![doc = include_str!("../README.md")]

mod attribute;
mod comparison;
mod condition;
mod criterion;
mod decimal;
mod dimensions;
mod error;
mod expression;
mod preference;
mod summary;
mod term;
mod text;
mod tolerance;

pub use attribute::{Attribute, AttributeSet, Attributes};
pub use comparison::Comparison;
pub use condition::{Condition, Relation, Test};
pub use criterion::{AttributeOrder, Criterion};
pub use decimal::{Decimal, ParseDecimalError};
pub use error::ExpressionError;
pub use expression::{Expression, Node, Operator};
pub use preference::Preference;
pub use summary::Summary;
pub use term::{Arithmetic, Function, Rounding, Term, TermNode};
pub use text::{ParseError, parse_criteria, parse_open_criteria};
pub use tolerance::{Interval, Width};

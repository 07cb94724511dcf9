#![doc = include_str!("../README.md")]

mod attribute;
mod comparison;
mod criterion;
mod decimal;
mod error;
mod expression;
mod preference;
mod text;

pub use attribute::{Attribute, AttributeSet, Attributes};
pub use comparison::Comparison;
pub use criterion::{AttributeOrder, Criterion};
pub use decimal::{Decimal, ParseDecimalError};
pub use error::ExpressionError;
pub use expression::{Expression, Node, Operator};
pub use preference::Preference;
pub use text::{ParseError, parse_criteria};

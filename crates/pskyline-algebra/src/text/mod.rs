//! The text form of expressions.

mod condition;
mod criterion;
mod cursor;
mod error;
mod lexer;
mod parser;
#[cfg(feature = "serde")]
mod stored;
mod term;

pub use error::ParseError;
pub(crate) use lexer::{Word, place_of};
pub use parser::{parse_criteria, parse_open_criteria};

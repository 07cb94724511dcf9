//! The text form of expressions.

mod error;
mod lexer;
mod parser;

pub use error::ParseError;
pub(crate) use lexer::Word;
pub use parser::parse_criteria;

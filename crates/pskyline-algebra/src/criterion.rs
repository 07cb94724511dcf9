use std::collections::HashSet;
use std::fmt;

use crate::text::Word;
use crate::{Decimal, ExpressionError};

/// Which values of one column are better.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AttributeOrder {
    /// Smaller is better.
    Low,
    /// Larger is better.
    High,
    /// Nearer to this number is better, and equal distances tie.
    Around(Decimal),
    /// These values, best first. Unlisted ones tie after them.
    Listed(Vec<String>),
}

/// A column and its order, such as `low(price)`: the paper's attribute preference relation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Criterion {
    column: String,
    order: AttributeOrder,
}

impl Criterion {
    /// Fails if `order` is a list that is empty or repeats a value.
    pub fn new(column: impl Into<String>, order: AttributeOrder) -> Result<Self, ExpressionError> {
        let column = column.into();
        if let AttributeOrder::Listed(values) = &order {
            let mut seen = HashSet::new();
            if let Some(repeated) = values.iter().find(|value| !seen.insert(*value)) {
                return Err(ExpressionError::RepeatedValue(repeated.clone()));
            }
            if values.is_empty() {
                return Err(ExpressionError::NoValues(column));
            }
        }
        Ok(Self { column, order })
    }

    /// The name of the column.
    pub fn column(&self) -> &str {
        &self.column
    }

    /// Which of its values are better.
    pub fn order(&self) -> &AttributeOrder {
        &self.order
    }
}

impl fmt::Display for Criterion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let column = Word(&self.column);
        match &self.order {
            AttributeOrder::Low => write!(f, "low({column})"),
            AttributeOrder::High => write!(f, "high({column})"),
            AttributeOrder::Around(target) => write!(f, "around({column}, {target})"),
            AttributeOrder::Listed(values) => {
                write!(f, "order({column}")?;
                values.iter().try_for_each(|value| write!(f, ", {}", Word(value)))?;
                f.write_str(")")
            }
        }
    }
}

use std::collections::HashSet;
use std::fmt;

use crate::{Attribute, AttributeSet, Criterion, Expression, ExpressionError};

/// An [`Expression`] whose attributes are named columns, such as `high(year) & low(price)`.
///
/// Printing is canonical: the operands of `*` are sorted by column name, so preferences that mean
/// the same print the same and compare equal. Parsing numbers the attributes as they are written.
#[derive(Clone, Debug)]
pub struct Preference {
    criteria: Vec<Criterion>,
    expression: Expression,
}

impl Preference {
    /// Attribute `i` of `expression` stands for `criteria[i]`. Fails unless the expression uses
    /// exactly these attributes and no column is named twice.
    pub fn new(criteria: Vec<Criterion>, expression: Expression) -> Result<Self, ExpressionError> {
        if expression.attributes() != AttributeSet::first_n(criteria.len())? {
            return Err(ExpressionError::CriteriaMismatch);
        }
        let mut seen = HashSet::new();
        if let Some(repeated) = criteria.iter().find(|each| !seen.insert(each.column())) {
            return Err(ExpressionError::RepeatedColumn(repeated.column().to_owned()));
        }
        Ok(Self { criteria, expression })
    }

    /// The preference in which all `criteria` are equally important.
    pub fn skyline(criteria: Vec<Criterion>) -> Result<Self, ExpressionError> {
        let expression = Expression::skyline(AttributeSet::first_n(criteria.len())?)?;
        Self::new(criteria, expression)
    }

    /// The criteria, indexed by [`Attribute::index`].
    pub fn criteria(&self) -> &[Criterion] {
        &self.criteria
    }

    /// The name of the column that `attribute` stands for; empty if it is not one of this
    /// preference's.
    pub fn column(&self, attribute: Attribute) -> &str {
        self.criteria.get(attribute.index()).map_or("", Criterion::column)
    }

    /// How the criteria are combined.
    pub fn expression(&self) -> &Expression {
        &self.expression
    }
}

impl fmt::Display for Preference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let criterion = |attribute: Attribute| &self.criteria[attribute.index()];
        f.write_str(&self.expression.spell(&criterion, &|each| criterion(each).column()))
    }
}

impl PartialEq for Preference {
    fn eq(&self, other: &Self) -> bool {
        self.to_string() == other.to_string()
    }
}

impl Eq for Preference {}

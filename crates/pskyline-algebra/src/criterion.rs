use std::collections::HashSet;
use std::fmt;
use std::hash::{Hash, Hasher};

use crate::text::{Word, place_of};
use crate::{Decimal, ExpressionError, Interval, ParseError, Term, TermNode, Width};

/// Which values of one attribute are better.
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
    /// Values in this range tie as best, and outside it nearer is better.
    Between(Interval),
}

/// A term and its order, such as `low(price)` or `high(mpg / weight, within=5%)`: the paper's
/// attribute preference relation.
///
/// Whatever its form, it maps each row to one value of a total order, which is all that the
/// paper's results need.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Criterion {
    term: Term,
    order: AttributeOrder,
    width: Option<Width>,
    error: Option<Term>,
    bare: Bare,
}

/// Whether it was written without an order. That is no part of what it means, or of its text.
#[derive(Clone, Copy, Debug, Eq)]
struct Bare(bool);

impl PartialEq for Bare {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Hash for Bare {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl Criterion {
    /// An order of one column.
    ///
    /// # Errors
    ///
    /// If `order` is a list that is empty or repeats a value.
    pub fn new(column: impl Into<String>, order: AttributeOrder) -> Result<Self, ExpressionError> {
        Self::of(Term::column(column), order)
    }

    /// An order of any term.
    ///
    /// # Errors
    ///
    /// As for [`Criterion::new`], if the term reads no column, and if a list is given for more than
    /// a column.
    pub fn of(term: Term, order: AttributeOrder) -> Result<Self, ExpressionError> {
        if term.columns().is_empty() {
            return Err(ExpressionError::NoColumn);
        }
        if let AttributeOrder::Listed(values) = &order {
            check_list(term.as_column().ok_or(ExpressionError::ListOfTerm)?, values)?;
        }
        Ok(Self { term, order, width: None, error: None, bare: Bare(false) })
    }

    /// `high(term)`, standing in for a term whose order is to be learned.
    #[doc(hidden)]
    pub fn bare(term: Term) -> Result<Self, ExpressionError> {
        Ok(Self { bare: Bare(true), ..Self::of(term, AttributeOrder::High)? })
    }

    #[doc(hidden)]
    pub fn is_bare(&self) -> bool {
        self.bare.0
    }

    /// Lets near values tie, or with `None` no longer.
    ///
    /// # Errors
    ///
    /// Unless the order is `low`, `high` or `around`, and for a percentage of a target of 0.
    pub fn within(self, width: impl Into<Option<Width>>) -> Result<Self, ExpressionError> {
        let width = width.into();
        match (&self.order, width) {
            (AttributeOrder::Listed(_) | AttributeOrder::Between(_), Some(_)) => {
                Err(ExpressionError::NoBands)
            }
            (AttributeOrder::Around(target), Some(width))
                if width.is_percentage() && *target == Decimal::default() =>
            {
                Err(ExpressionError::PercentageOfZero)
            }
            _ => Ok(Self { width, ..self }),
        }
    }

    /// Gives the standard error of the term's value, or with `None` no longer.
    ///
    /// # Errors
    ///
    /// Unless the order is `low`, `high` or `around`.
    pub fn with_error(self, error: impl Into<Option<Term>>) -> Result<Self, ExpressionError> {
        match (&self.order, error.into()) {
            (AttributeOrder::Listed(_) | AttributeOrder::Between(_), Some(_)) => {
                Err(ExpressionError::NoError)
            }
            (_, error) => Ok(Self { error, ..self }),
        }
    }

    /// The term that gives its standard error, if it has one.
    pub fn error(&self) -> Option<&Term> {
        self.error.as_ref()
    }

    /// Its term, and that of its error.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        [&self.term].into_iter().chain(&self.error)
    }

    /// The same criterion after [`Term::summed_up`]. A list of values stays as it is.
    #[must_use]
    pub fn summed_up(&self, varies: &impl Fn(&str) -> bool) -> Self {
        if let AttributeOrder::Listed(_) = self.order {
            return self.clone();
        }
        let error = self.error.as_ref().map(|error| error.summed_up(varies));
        Self { term: self.term.summed_up(varies), error, ..self.clone() }
    }

    /// The name of the column; of a term's columns, the first.
    pub fn column(&self) -> &str {
        self.term.columns()[0]
    }

    /// What is measured.
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// Which of its values are better.
    pub fn order(&self) -> &AttributeOrder {
        &self.order
    }

    /// The width of its bands, if it has any.
    pub fn width(&self) -> Option<Width> {
        self.width
    }

    /// The same criterion after [`Term::resolve`].
    ///
    /// # Errors
    ///
    /// Those of `find`.
    pub fn resolve<E>(&self, find: &impl Fn(&str) -> Result<String, E>) -> Result<Self, E> {
        let error = self.error.as_ref().map(|error| error.resolve(find)).transpose()?;
        Ok(Self { term: self.term.resolve(find)?, order: self.order.clone(), error, ..*self })
    }

    /// An error that only the data could show. It underlines `column` in the criterion's text,
    /// or with `None` the width.
    pub fn error_at(&self, column: Option<&str>, message: impl ToString) -> ParseError {
        let text = self.to_string();
        let place = match (column, self.width) {
            (None, Some(width)) => Some(text.len() - 1 - width.to_string().len()..text.len() - 1),
            _ => column.and_then(|column| place_of(&text, column)),
        };
        ParseError::new(&text, place.unwrap_or(0..text.len()), message)
    }

    /// The same, underlining one of its terms or a part of one.
    pub fn error_in(&self, part: &Term, message: impl ToString) -> ParseError {
        let (text, part) = (self.to_string(), format!("{part:#}"));
        let place = text.rfind(&part).map_or(0..text.len(), |start| start..start + part.len());
        ParseError::new(&text, place, message)
    }
}

pub(crate) fn check_list(column: &str, values: &[String]) -> Result<(), ExpressionError> {
    let mut seen = HashSet::new();
    if let Some(repeated) = values.iter().find(|value| !seen.insert(*value)) {
        return Err(ExpressionError::RepeatedValue(repeated.clone()));
    }
    if values.is_empty() { Err(ExpressionError::NoValues(column.to_owned())) } else { Ok(()) }
}

impl fmt::Display for Criterion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = &self.term;
        let is_condition = matches!(term.node(), TermNode::Holds(_))
            && self.width.is_none()
            && self.error.is_none();
        match &self.order {
            AttributeOrder::High if is_condition => return write!(f, "{term}"),
            AttributeOrder::Low => write!(f, "low({term}")?,
            AttributeOrder::High => write!(f, "high({term}")?,
            AttributeOrder::Around(target) => write!(f, "around({term}, {target}")?,
            AttributeOrder::Between(range) => {
                write!(f, "between({term}, {}, {}", range.low(), range.high())?;
            }
            AttributeOrder::Listed(values) => {
                write!(f, "order({term}")?;
                values.iter().try_for_each(|value| write!(f, ", {}", Word(value)))?;
            }
        }
        self.error.iter().try_for_each(|error| write!(f, ", error={error:#}"))?;
        self.width.iter().try_for_each(|width| write!(f, ", within={width}"))?;
        f.write_str(")")
    }
}

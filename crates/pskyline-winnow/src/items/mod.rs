//! Preferences over a program's own type, built from closures.

mod front;
mod key;
mod measure;

use std::cmp::Ordering;
use std::fmt;
use std::ops::{BitAnd, Mul};

use pskyline_algebra::{Attribute, Expression, ExpressionError, Node, Operator};

pub use self::front::{Batch, Front, Insertion};
pub use self::key::Key;
use self::measure::{ByKey, ByOrder, Measure};
use crate::{Column, Dataset, WinnowError, winnow};

/// Items whose keys are all taken while they are in the cache.
const CHUNK: usize = 512;

/// A preference over items of type `T`.
///
/// Start from [`low`], [`high`] or [`ordered_by`]. Then `p & q` puts `p` first, and `p * q` makes
/// both equally important. Rust does not infer a closure's argument through an operator, so each
/// closure names its type.
///
/// ```
/// use pskyline_winnow::{high, low};
///
/// struct Car { make: &'static str, price: f64, year: u16 }
/// let cars = [("ford", 30.0, 2007), ("bmw", 45.0, 2008), ("kia", 20.0, 2007), ("ford", 40.0, 2008), ("bmw", 50.0, 2006)]
///     .map(|(make, price, year)| Car { make, price, year });
///
/// let newest = high(|c: &Car| c.year) & (low(|c: &Car| c.price) * high(|c: &Car| c.make == "bmw"));
/// let prices: Vec<f64> = newest.best(&cars)?.iter().map(|car| car.price).collect();
/// assert_eq!(prices, [45.0, 40.0]);
/// # Ok::<(), pskyline_winnow::WinnowError>(())
/// ```
#[must_use]
pub struct Prefer<'a, T> {
    measures: Vec<Box<dyn Measure<T> + 'a>>,
    /// An operator cannot fail, so its error waits here.
    expression: Result<Expression, ExpressionError>,
}

/// Items with a smaller key are better. See [`Prefer`] for an example.
pub fn low<'a, T, K: Key<M>, M: 'static>(
    key: impl Fn(&T) -> K + Send + Sync + 'a,
) -> Prefer<'a, T> {
    Prefer::of(ByKey::new(key, false))
}

/// Items with a larger key are better. See [`Prefer`] for an example.
pub fn high<'a, T, K: Key<M>, M: 'static>(
    key: impl Fn(&T) -> K + Send + Sync + 'a,
) -> Prefer<'a, T> {
    Prefer::of(ByKey::new(key, true))
}

/// Items that sort earlier are better. `compare` must be a total order, as for [`slice::sort_by`].
/// Unlike a key, it can look at borrowed parts of the items.
///
/// ```
/// let makes = ["ford", "bmw", "kia", "ford", "bmw"].map(String::from);
/// let by_name = pskyline_winnow::ordered_by(|a: &String, b| a.cmp(b));
/// assert_eq!(by_name.best(&makes)?, ["bmw", "bmw"]);
/// # Ok::<(), pskyline_winnow::WinnowError>(())
/// ```
pub fn ordered_by<'a, T>(compare: impl Fn(&T, &T) -> Ordering + Send + Sync + 'a) -> Prefer<'a, T> {
    Prefer::of(ByOrder(compare))
}

impl<'a, T> Prefer<'a, T> {
    fn of(measure: impl Measure<T> + 'a) -> Self {
        Self { measures: vec![Box::new(measure)], expression: Attribute::new(0).map(Into::into) }
    }

    /// The items that no item beats, in their order. Equal ones are all kept.
    ///
    /// It takes the time of [`winnow`] and of [`Prefer::dataset`].
    ///
    /// # Errors
    ///
    /// If there are more than 64 keys, or 2³² items or more.
    pub fn best<'i>(&self, items: &'i [T]) -> Result<Vec<&'i T>, WinnowError> {
        let best = winnow(&self.dataset(items)?, self.expression()?)?;
        Ok(best.ones().map(|row| &items[row]).collect())
    }

    /// A column for each key, from left to right, for a [`Query`](crate::Query) or for learning.
    ///
    /// Keys that are numbers take one pass together. Any other takes a sort.
    ///
    /// ```
    /// use pskyline_winnow::{Query, high, low};
    ///
    /// let cars = [(30, 2007), (45, 2008), (20, 2007), (40, 2008), (50, 2006)];
    /// let both = low(|c: &(u32, u16)| c.0) * high(|c: &(u32, u16)| c.1);
    /// let ranking = Query::new(both.expression()?).all_levels().run(&both.dataset(&cars)?)?;
    /// assert_eq!(ranking.levels(), [2, 2, 1, 1, 3]);
    /// # Ok::<(), pskyline_winnow::WinnowError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Prefer::best`].
    pub fn dataset(&self, items: &[T]) -> Result<Dataset<'static>, WinnowError> {
        let mut columns: Vec<_> =
            self.measures.iter().map(|_| Vec::with_capacity(items.len())).collect();
        for (are_numbers, size) in [(true, CHUNK), (false, usize::MAX)] {
            for chunk in items.chunks(size) {
                let all = self.measures.iter().zip(&mut columns);
                all.filter(|each| each.0.is_number() == are_numbers)
                    .for_each(|(measure, keys)| measure.extend(chunk, keys));
            }
        }
        Dataset::new(columns.into_iter().map(Column::from_keys).collect())
    }

    /// How the keys are combined. The first from the left is `A1`.
    ///
    /// # Errors
    ///
    /// If there are more than 64 keys.
    pub fn expression(&self) -> Result<&Expression, WinnowError> {
        self.expression.as_ref().map_err(|error| WinnowError::Attributes(error.clone()))
    }

    /// The same keys, combined by an expression that was parsed or learned.
    ///
    /// # Errors
    ///
    /// If it names an attribute past the last key, or there are more than 64 keys.
    pub fn under(self, expression: Expression) -> Result<Self, WinnowError> {
        self.expression()?;
        match expression.attributes().iter().find(|each| each.index() >= self.measures.len()) {
            Some(unknown) => Err(WinnowError::NoSuchAttribute(unknown)),
            None => Ok(Self { expression: Ok(expression), ..self }),
        }
    }

    fn join(mut self, operator: Operator, other: Self) -> Self {
        let right = other.expression.and_then(|right| shifted(&right, self.measures.len()));
        self.expression =
            self.expression.and_then(|left| Expression::join(operator, [left, right?]));
        self.measures.extend(other.measures);
        self
    }
}

fn shifted(expression: &Expression, by: usize) -> Result<Expression, ExpressionError> {
    let (operator, operands) = match expression.node() {
        Node::Leaf(attribute) => return Attribute::new(attribute.index() + by).map(Into::into),
        Node::Pareto(operands) => (Operator::Pareto, operands),
        Node::Prioritized(operands) => (Operator::Prioritized, operands),
    };
    let operands: Result<Vec<_>, _> = operands.iter().map(|each| shifted(each, by)).collect();
    Expression::join(operator, operands?)
}

/// The left side comes first: the right decides only between items that tie on it.
impl<T> BitAnd for Prefer<'_, T> {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        self.join(Operator::Prioritized, other)
    }
}

/// Both sides are equally important.
impl<T> Mul for Prefer<'_, T> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        self.join(Operator::Pareto, other)
    }
}

impl<T> fmt::Debug for Prefer<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prefer").field("expression", &self.expression).finish_non_exhaustive()
    }
}

//! Preferences over a program's own type, built from closures.

mod best;
mod facet;
mod front;
mod key;
mod measure;
mod vocabulary;
mod why;

use std::fmt;
use std::ops::{BitAnd, Mul};
use std::sync::Arc;

use pskyline_algebra::{Attribute, AttributeSet, Expression, ExpressionError, Node, Operator};

pub use self::facet::{Facet, KeyValues};
pub use self::front::{Batch, Front, Insertion};
pub use self::key::{Key, Text};
pub use self::vocabulary::{around, between, high, low, open, order, ordered_by, words};
pub use self::why::{Defeat, Why};
use crate::WinnowError;

/// A preference over items of type `T`.
///
/// Start from one key: [`low`], [`high`], [`around`], [`between`], [`order`] or [`ordered_by`], or
/// [`open`] or [`words`] for one to learn about. Then `p & q` puts `p` first, and `p * q` makes both
/// equally important. Rust does not infer a closure's argument through an operator, so each closure
/// names its type.
///
/// Building one never fails. A mistake, such as a target of NaN, is the error of its first use.
///
/// ```
/// use pskyline_winnow::{high, low, order};
///
/// struct Car { make: &'static str, price: f64, year: u16 }
/// let cars = [("ford", 30.0, 2007), ("bmw", 45.0, 2008), ("kia", 20.0, 2007), ("ford", 40.0, 2008), ("bmw", 50.0, 2006)]
///     .map(|(make, price, year)| Car { make, price, year });
///
/// let make = order(|c: &Car| c.make, ["bmw", "ford"]).named("make");
/// let wish = high(|c: &Car| c.year).named("year") & (low(|c: &Car| c.price).named("price") * make);
/// assert_eq!(wish.to_string(), "high(year) & (low(price) * order(make, bmw, ford))");
/// assert_eq!(wish.positions(&cars)?, [1, 3]);
/// assert_eq!(wish.only(|c| c.price <= 35.0).positions(&cars)?, [0, 2]);
/// # Ok::<(), pskyline_winnow::WinnowError>(())
/// ```
#[must_use]
pub struct Prefer<'a, T> {
    keys: Vec<Facet<'a, T>>,
    limits: Vec<Limit<'a, T>>,
    /// An operator cannot fail, so the first error waits here.
    expression: Result<Expression, WinnowError>,
}

type Limit<'a, T> = Arc<dyn Fn(&T) -> bool + Send + Sync + 'a>;

impl<'a, T> Prefer<'a, T> {
    /// Gives one key the name by which it goes in text, errors and explanations. Without one, the
    /// first from the left is `A1`.
    pub fn named(self, name: &str) -> Self {
        self.changing(|key| {
            key.rename(name);
            key.is_named = true;
            Ok(())
        })
    }

    /// Lets near values of one key tie, so that less important keys get a say. With d the distance
    /// from the best value within the limits, or from the target, an item's band is max(1, ⌈d / `width`⌉).
    ///
    /// It goes with [`low`], [`high`] and [`around`] of an [amount](Key), and needs the feature `bands`.
    ///
    /// ```
    /// use pskyline_winnow::{high, low};
    ///
    /// type Model = (f64, u32); // accuracy, latency
    /// let wish = high(|m: &Model| m.0).within(0.01) & low(|m: &Model| m.1);
    /// assert_eq!(wish.positions([(0.95, 900), (0.94, 90), (0.93, 9)])?, [1]);
    /// # Ok::<(), pskyline_winnow::WinnowError>(())
    /// ```
    #[cfg(feature = "bands")]
    pub fn within(self, width: impl TryInto<crate::Decimal>) -> Self {
        self.banded(vocabulary::finite(width).and_then(|own| Ok(crate::Width::new(own)?)))
    }

    /// [`Prefer::within`] so many percent of the best value, or of the target.
    #[cfg(feature = "bands")]
    pub fn within_percent(self, percent: impl TryInto<crate::Decimal>) -> Self {
        self.banded(vocabulary::finite(percent).and_then(|own| Ok(crate::Width::percent(own)?)))
    }

    #[cfg(feature = "bands")]
    fn banded(self, width: Result<crate::Width, WinnowError>) -> Self {
        self.changing(|key| {
            if key.criterion.is_bare() {
                return Err(ExpressionError::NoBands.into());
            }
            key.criterion = key.criterion.clone().within(width?)?;
            Ok(())
        })
    }

    /// Adds a limit: an item that fails it is never best, and beats no other. A limit holds for all
    /// of a preference, whichever part it was given to.
    pub fn only(mut self, limit: impl Fn(&T) -> bool + Send + Sync + 'a) -> Self {
        self.limits.push(Arc::new(limit));
        self
    }

    /// Whether `item` is within all limits.
    pub fn allows(&self, item: &T) -> bool {
        self.limits.iter().all(|limit| limit(item))
    }

    /// The name of the key that `attribute` stands for, or nothing if there is no such key.
    pub fn name(&self, attribute: Attribute) -> &str {
        self.keys.get(attribute.index()).map_or("", Facet::name)
    }

    /// How the keys are combined. The first from the left is `A1`.
    ///
    /// # Errors
    ///
    /// If there are more than 64 keys, or one was built wrongly.
    pub fn expression(&self) -> Result<&Expression, WinnowError> {
        self.expression.as_ref().map_err(Clone::clone)
    }

    /// The same keys and limits, combined by an expression that was parsed or learned.
    ///
    /// # Errors
    ///
    /// If it names an attribute past the last key, or as for [`Prefer::expression`].
    pub fn under(self, expression: Expression) -> Result<Self, WinnowError> {
        self.expression()?;
        match expression.attributes().iter().find(|each| each.index() >= self.keys.len()) {
            Some(unknown) => Err(WinnowError::NoSuchAttribute(unknown)),
            None => Ok(Self { expression: Ok(expression), ..self }),
        }
    }

    /// The keys, if all are equally important, so that a learner overrules nothing.
    #[doc(hidden)]
    pub fn keys_to_learn(&self) -> Result<&[Facet<'a, T>], WinnowError> {
        let expression = self.expression()?;
        let skyline = Expression::skyline(AttributeSet::first_n(self.keys.len())?)?;
        if *expression == skyline { Ok(&self.keys) } else { Err(WinnowError::HasPriorities) }
    }

    fn changing(
        mut self,
        change: impl FnOnce(&mut Facet<'a, T>) -> Result<(), WinnowError>,
    ) -> Self {
        let changed = match &mut self.keys[..] {
            [key] => change(key),
            _ => Err(WinnowError::NotOneKey),
        };
        self.expression = self.expression.and_then(|own| changed.map(|()| own));
        self
    }

    fn join(mut self, operator: Operator, other: Self) -> Self {
        self.expression = self.expression.and_then(|left| {
            let right = shifted(&other.expression?, self.keys.len())?;
            Ok(Expression::join(operator, [left, right])?)
        });
        for mut key in other.keys {
            if !key.is_named {
                key.rename(&format!("A{}", self.keys.len() + 1));
            }
            if self.expression.is_ok() && self.keys.iter().any(|own| own.name() == key.name()) {
                self.expression = Err(WinnowError::RepeatedName(key.name().into()));
            }
            self.keys.push(key);
        }
        self.limits.extend(other.limits);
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

/// A clone shares the closures.
impl<T> Clone for Prefer<'_, T> {
    fn clone(&self) -> Self {
        let Self { keys, limits, expression } = self;
        Self { keys: keys.clone(), limits: limits.clone(), expression: expression.clone() }
    }
}

/// As the text of an expression, such as `high(year) & low(price)`. Limits have no text.
impl<T> fmt::Display for Prefer<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.expression {
            Ok(own) => f.write_str(&own.display_with(&|each| &self.keys[each.index()])),
            Err(error) => write!(f, "<{error}>"),
        }
    }
}

impl<T> fmt::Debug for Prefer<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prefer")
            .field("expression", &format_args!("{self}"))
            .field("limits", &self.limits.len())
            .finish()
    }
}

//! The preferences of one key, from which all others are built.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::marker::PhantomData;
use std::sync::Arc;

use pskyline_algebra::{Attribute, AttributeOrder, Criterion, Decimal, Interval, Term};

use super::measure::{ByKey, ByOrder, ByWord, Measure};
use super::{Facet, Key, Prefer, Text};
use crate::WinnowError;

/// Until it is named or joined, a key is the first.
const NAME: &str = "A1";

/// Items with a smaller key are better. See [`Prefer`] for an example.
pub fn low<'a, T, K: Key<M>, M: 'static>(
    key: impl Fn(&T) -> K + Send + Sync + 'a,
) -> Prefer<'a, T> {
    ordered(ByKey(key, PhantomData), Ok(AttributeOrder::Low))
}

/// Items with a larger key are better. A `bool` is a wish that need not be met.
pub fn high<'a, T, K: Key<M>, M: 'static>(
    key: impl Fn(&T) -> K + Send + Sync + 'a,
) -> Prefer<'a, T> {
    ordered(ByKey(key, PhantomData), Ok(AttributeOrder::High))
}

/// Items whose key is nearer to `target` are better. The key must be an [amount](Key).
///
/// A float counts as the shortest decimal that spells it, so equal distances tie.
///
/// ```
/// let screens = pskyline_winnow::around(|&inches: &f32| inches, 15.6);
/// assert_eq!(screens.best(&[14.0, 15.5, 15.7])?, [&15.5, &15.7]);
/// # Ok::<(), pskyline_winnow::WinnowError>(())
/// ```
pub fn around<'a, T, K: Key<M>, M: 'static>(
    key: impl Fn(&T) -> K + Send + Sync + 'a,
    target: impl TryInto<Decimal>,
) -> Prefer<'a, T> {
    ordered(ByKey(key, PhantomData), finite(target).map(AttributeOrder::Around))
}

/// Items whose key is from `low` to `high` tie as best, and outside that nearer is better, as for
/// [`around`].
pub fn between<'a, T, K: Key<M>, M: 'static>(
    key: impl Fn(&T) -> K + Send + Sync + 'a,
    low: impl TryInto<Decimal>,
    high: impl TryInto<Decimal>,
) -> Prefer<'a, T> {
    let range = || Ok(Interval::new(finite(low)?, finite(high)?)?);
    ordered(ByKey(key, PhantomData), range().map(AttributeOrder::Between))
}

/// The words of `best_first` are better in that order. They match exactly, or else ignoring case.
/// Others tie after them. For an enum, give [`low`] or [`high`] its own order, or return a name for each variant.
///
/// ```
/// struct Car { make: String }
/// let cars = ["kia", "ford", "audi"].map(|make| Car { make: make.into() });
/// let makes = pskyline_winnow::order(|car: &Car| &car.make, ["bmw", "ford", "kia"]);
/// assert_eq!(makes.positions(&cars)?, [1]);
/// # Ok::<(), pskyline_winnow::WinnowError>(())
/// ```
pub fn order<'a, T, W: Text + ?Sized>(
    word: impl Fn(&T) -> &W + Send + Sync + 'a,
    best_first: impl IntoIterator<Item = impl Into<String>>,
) -> Prefer<'a, T> {
    let listed: Vec<String> = best_first.into_iter().map(Into::into).collect();
    let exact: HashMap<String, usize> = listed.iter().cloned().zip(0..).collect();
    let lowered = listed.iter().enumerate().rev().map(|(place, word)| (word.to_lowercase(), place));
    let lowered: HashMap<String, usize> = lowered.collect();
    let place = move |item: &T| {
        let Some(word) = word(item).text() else { return f64::NAN };
        let place = exact.get(word).or_else(|| lowered.get(&word.to_lowercase()));
        place.copied().unwrap_or(exact.len()) as f64
    };
    ordered(ByKey(place, PhantomData), Ok(AttributeOrder::Listed(listed)))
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
    ordered(ByOrder(compare), Ok(AttributeOrder::Low))
}

/// A key that may matter in either direction, around some value, or not at all. A `Conversation` of
/// `pskyline-choice` finds out which; [`Prefer::best`] refuses it.
pub fn open<'a, T, K: Key<M>, M: 'static>(
    key: impl Fn(&T) -> K + Send + Sync + 'a,
) -> Prefer<'a, T> {
    of(ByKey(key, PhantomData), Ok(bare()))
}

/// Words, such as a brand, whose worth is to be found out as for [`open`].
pub fn words<'a, T, W: Text + ?Sized + 'static>(
    word: impl Fn(&T) -> &W + Send + Sync + 'a,
) -> Prefer<'a, T> {
    /// Tells the closure that its result borrows from its argument.
    fn reading<T, F: Fn(&T) -> Option<&str>>(read: F) -> ByWord<F> {
        ByWord(read)
    }
    of(reading(move |item: &T| word(item).text()), Ok(bare()))
}

pub(super) fn finite(number: impl TryInto<Decimal>) -> Result<Decimal, WinnowError> {
    number.try_into().or(Err(WinnowError::NotFinite))
}

fn bare() -> Criterion {
    Criterion::bare(Term::column(NAME)).expect("it reads a column")
}

fn ordered<'a, T>(
    measure: impl Measure<T> + 'a,
    order: Result<AttributeOrder, WinnowError>,
) -> Prefer<'a, T> {
    of(measure, order.and_then(|order| Ok(Criterion::new(NAME, order)?)))
}

fn of<'a, T>(
    measure: impl Measure<T> + 'a,
    criterion: Result<Criterion, WinnowError>,
) -> Prefer<'a, T> {
    let expression = criterion.clone().and_then(|_| Ok(Attribute::new(0)?.into()));
    let criterion = criterion.unwrap_or_else(|_| bare());
    let key = Facet { measure: Arc::new(measure), criterion, is_named: false };
    Prefer { keys: vec![key], limits: Vec::new(), expression }
}

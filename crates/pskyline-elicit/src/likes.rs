//! From liked rows or items straight to the paper's algorithm.

use std::borrow::{Borrow, Cow};

use pskyline_algebra::Expression;
use pskyline_constraints::NegativeSystem;
use pskyline_graph::PGraph;
use pskyline_winnow::{Dataset, Prefer, WinnowError};

use crate::{Elicit, ElicitError};

/// The keys and limits of `wish`, with the strictest priorities under which all the `liked` items are
/// among the best. `liked` holds positions in `items`.
///
/// This is [`Elicit`], taking up the keys from the left. For dislikes, or for the likeliest priorities,
/// pass [`Prefer::dataset`] to `learn`, and its result to [`Prefer::under`].
///
/// ```
/// use pskyline_elicit::{from_likes, high, low};
///
/// type Car = (u32, u16);
/// let cars = [(30, 2007), (45, 2008), (20, 2007), (40, 2008)];
/// let wish = low(|c: &Car| c.0).named("price") * high(|c: &Car| c.1).named("year");
/// assert_eq!(from_likes(&wish, &cars, &[3])?.to_string(), "high(year) & low(price)");
/// # Ok::<(), pskyline_elicit::ElicitError>(())
/// ```
///
/// # Errors
///
/// If `wish` has priorities already, or a liked item is outside its limits; and as for
/// [`Prefer::best`] and [`Elicit::favoring`].
pub fn from_likes<'a, T>(
    wish: &Prefer<'a, T>,
    items: impl IntoIterator<Item = impl Borrow<T>>,
    liked: &[usize],
) -> Result<Prefer<'a, T>, ElicitError> {
    wish.keys_to_learn()?;
    let items = Vec::from_iter(items);
    let items: Vec<&T> = items.iter().map(Borrow::borrow).collect();
    let is_outside = |row: &&usize| items.get(**row).is_some_and(|item| !wish.allows(item));
    if let Some(&row) = liked.iter().find(is_outside) {
        return Err(ElicitError::OutsideLimits(row));
    }
    // No like gives no reason for any priority.
    if liked.is_empty() {
        return Ok(wish.clone());
    }
    let priorities = Elicit::favoring(&wish.dataset_of(&items)?, liked)?.run()?;
    Ok(wish.clone().under(priorities)?)
}

impl Elicit<'static> {
    /// For the system that keeps all the `liked` rows of `dataset` among the best.
    ///
    /// ```
    /// use pskyline_elicit::{Column, Dataset, Elicit, ElicitError};
    ///
    /// let cars = Dataset::new(vec![Column::low(&[30, 45, 20]), Column::high(&[2007, 2008, 2007])])?;
    /// assert_eq!(Elicit::favoring(&cars, &[1])?.run()?.to_string(), "A2 & A1");
    /// assert!(matches!(Elicit::favoring(&cars, &[0]), Err(ElicitError::Beaten { liked: 0, by: 2, .. })));
    /// # Ok::<(), ElicitError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ElicitError::Beaten`] with the two rows that clash, if no relation satisfies that system;
    /// and if a liked row is past the end.
    pub fn favoring(dataset: &Dataset<'_>, liked: &[usize]) -> Result<Self, ElicitError> {
        let system = NegativeSystem::favoring_reduced(dataset, liked)?;
        if system.is_satisfiable() {
            return Ok(Self::of(Cow::Owned(system)));
        }
        let pareto = Expression::skyline(dataset.attributes()).map_err(WinnowError::from)?;
        let (pareto, skyline) = (PGraph::from(&pareto), dataset.skyline());
        let clash = liked.iter().filter(|&&row| !skyline[row]).find_map(|&liked| {
            let by = dataset.plainest_winner(liked, skyline.ones(), &pareto)?;
            Some(ElicitError::Beaten { liked, by })
        });
        Err(clash.unwrap_or(ElicitError::Unsatisfiable))
    }
}

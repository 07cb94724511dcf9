//! Why an item is or is not among the best.

use std::borrow::Borrow;
use std::fmt;

use pskyline_graph::PGraph;

use super::Prefer;
use super::best::Allowed;
use crate::{WinnowError, winnow};

/// How an item fares among others. `Display` words it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Deserialize, serde::Serialize),
    serde(rename_all = "snake_case")
)]
pub enum Why {
    /// None of them beats it.
    Best,
    /// One of the best does.
    Beaten(Defeat),
    /// It fails a [limit](Prefer::only).
    OutsideLimits,
}

/// The item that beats another, and by which keys. Those that it does not name tie.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Deserialize, serde::Serialize))]
pub struct Defeat {
    /// The winner's position. Of the best items that win, it is the first with the fewest losses.
    pub by: usize,
    /// The names of the keys in which the winner is better.
    pub gains: Vec<String>,
    /// Those in which it is worse, each with a gain that outranks it.
    pub losses: Vec<(String, String)>,
}

impl<T> Prefer<'_, T> {
    /// How `item` fares among `items`. If it is none of them, that is how it would fare if it were added.
    ///
    /// ```
    /// use pskyline_winnow::{Why, high, low};
    ///
    /// type Car = (u32, u16);
    /// let cars = [(30, 2007), (45, 2008), (20, 2007), (40, 2008)];
    /// let wish = high(|c: &Car| c.1).named("year") & low(|c: &Car| c.0).named("price");
    /// let Why::Beaten(defeat) = wish.why(&cars, &cars[2])? else { panic!() };
    /// assert_eq!((defeat.by, defeat.losses), (3, vec![("price".into(), "year".into())]));
    /// assert_eq!(wish.why(&cars, &(60, 2009))?, Why::Best);
    /// # Ok::<(), pskyline_winnow::WinnowError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Prefer::best`].
    pub fn why(
        &self,
        items: impl IntoIterator<Item = impl Borrow<T>>,
        item: &T,
    ) -> Result<Why, WinnowError> {
        let items = Vec::from_iter(items);
        let all = items.iter().map(Borrow::borrow).chain([item]);
        let Allowed { positions, dataset } = self.allowed(all)?;
        if positions.last() != Some(&items.len()) {
            return Ok(Why::OutsideLimits);
        }
        let (expression, last) = (self.expression()?, positions.len() - 1);
        let (best, graph) = (winnow(&dataset, expression)?, PGraph::from(expression));
        let Some(winner) = dataset.plainest_winner(last, best.ones(), &graph) else {
            return Ok(Why::Best);
        };
        let comparison = dataset.compare_on(expression.attributes(), winner, last);
        let name = |key| self.name(key).to_owned();
        let steps = graph.derivation(comparison).into_iter().flatten();
        let losses = steps
            .flat_map(|step| step.losses().iter().map(move |loss| (name(loss), name(step.gain()))));
        let gains = comparison.better_in().iter().map(name).collect();
        Ok(Why::Beaten(Defeat { by: positions[winner], gains, losses: losses.collect() }))
    }
}

impl fmt::Display for Why {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Best => f.write_str("no item beats it"),
            Self::OutsideLimits => f.write_str("it is outside the limits"),
            Self::Beaten(Defeat { by, gains, losses }) => {
                write!(f, "the item at position {by} is better in {}", gains.join(", "))?;
                if losses.is_empty() {
                    f.write_str(", and worse in nothing")?;
                }
                losses
                    .iter()
                    .try_for_each(|(loss, gain)| write!(f, "; {gain} outranks its loss in {loss}"))
            }
        }
    }
}

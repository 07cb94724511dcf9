//! The keys of a preference as the learner takes them.

use pskyline_algebra::AttributeOrder;
use pskyline_winnow::{Facet, KeyValues, Prefer, Values, WinnowError};

use crate::Feature;

/// A feature for each key, in which the items that are `None` are blank. Those from `known` on are
/// new, and change nothing in the values of the others.
pub(super) fn of<T>(
    wish: &Prefer<'_, T>,
    items: &[Option<&T>],
    known: usize,
) -> Result<Vec<Feature<'static>>, WinnowError> {
    let present = Vec::from_iter(items.iter().flatten().copied());
    let known = items[..known].iter().flatten().count();
    let feature = |key: &Facet<'_, T>| {
        let (numbers, are_ranks) = match key.values(&present)? {
            KeyValues::Words(words) => return Ok(Feature::words(spread(words, items, None))),
            KeyValues::Amounts(amounts) => (floats(&amounts), false),
            KeyValues::Ranks(ranks) => (among_known(floats(&ranks), known), true),
        };
        let (criterion, values) = (key.criterion(), spread(numbers, items, f64::NAN));
        let feature = match key.target() {
            Some(range) => Feature::near(values, range),
            None if criterion.is_bare() => Feature::open(values),
            None if *criterion.order() == AttributeOrder::High => Feature::high(values),
            None => Feature::low(values),
        };
        // Places in an order have no distances, so there are no bands to learn.
        let are_places = are_ranks || matches!(criterion.order(), AttributeOrder::Listed(_));
        let is_given = are_places || criterion.width().is_some();
        Ok(if is_given { feature.within(criterion.width()) } else { feature })
    };
    wish.keys_to_learn()?.iter().map(feature).collect()
}

fn floats(values: &Values<'_>) -> Vec<f64> {
    let mut floats = vec![0.0; values.len()];
    values.fill_floats(0, &mut floats);
    floats
}

/// Ranks among the first `known` alone. A new value is half a step from its neighbours.
fn among_known(mut ranks: Vec<f64>, known: usize) -> Vec<f64> {
    let mut steps = Vec::from_iter(ranks[..known].iter().copied().filter(|rank| !rank.is_nan()));
    steps.sort_unstable_by(f64::total_cmp);
    steps.dedup();
    for rank in ranks.iter_mut().filter(|rank| !rank.is_nan()) {
        *rank = match steps.binary_search_by(|step| step.total_cmp(rank)) {
            Ok(at) => at as f64,
            Err(next) => next as f64 - 0.5,
        };
    }
    ranks
}

/// `cells` at the places of the items that are there, and `blank` at the others.
fn spread<V: Copy, T>(cells: Vec<V>, items: &[Option<&T>], blank: V) -> Vec<V> {
    let mut cells = cells.into_iter();
    items.iter().map(|item| item.and_then(|_| cells.next()).unwrap_or(blank)).collect()
}

//! Text by its place in a list.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};

use pskyline_algebra::Decimal;
use pskyline_table::fold;
use pskyline_winnow::{FixedBitSet, Values};

use crate::Source;

/// The place of each label in `listed`, from 1, the labels that are not listed, and the listed
/// values that are in no row.
pub(super) fn places(
    source: &dyn Source,
    labels: &[Option<Cow<'_, str>>],
    listed: &[String],
    rows: Option<&FixedBitSet>,
) -> (Values<'static>, BTreeSet<String>, Vec<String>) {
    let folded: Vec<String> = listed.iter().map(|value| fold(value)).collect();
    let numbers: Vec<Option<Decimal>> = listed.iter().map(|value| value.parse().ok()).collect();
    let place_of = |label: &str| {
        let (key, number) = (fold(label), label.trim().parse::<Decimal>().ok());
        (listed.iter().position(|value| value == label.trim()))
            .or_else(|| folded.iter().position(|value| *value == key))
            .or_else(|| numbers.iter().position(|value| number.is_some() && *value == number))
            .or_else(|| (!source.is_missing(label)).then_some(listed.len()))
    };

    let mut known: HashMap<&str, Option<usize>> = HashMap::new();
    let (mut unlisted, mut missing) = (BTreeSet::new(), Vec::new());
    let mut places = Vec::with_capacity(labels.len());
    for (row, label) in labels.iter().enumerate() {
        let place = label
            .as_deref()
            .and_then(|label| *known.entry(label).or_insert_with(|| place_of(label)));
        if place == Some(listed.len()) && rows.is_none_or(|rows| rows.contains(row)) {
            unlisted.extend(label.as_deref().map(str::trim));
        }
        missing.extend(place.is_none().then_some(row));
        places.push(place.unwrap_or_default() as u32 + 1);
    }

    let used: BTreeSet<usize> = known.into_values().flatten().collect();
    let unused =
        (0..listed.len()).filter(|place| !used.contains(place)).map(|place| listed[place].clone());
    let unlisted = unlisted.into_iter().map(String::from).collect();
    (Values::from(places).with_missing(missing), unlisted, unused.collect())
}

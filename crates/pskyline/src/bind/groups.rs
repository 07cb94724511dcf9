//! Which rows are in one group.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::hash::Hash;

use foldhash::HashMap;
use pskyline_table::{canonical, fold};
use pskyline_winnow::Column;
use rayon::prelude::*;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::Source;
use crate::learning::listed;

/// A column that ties where `labels` agree, or have the same `value_of`.
pub(crate) fn of(
    labels: &[Option<Cow<'_, str>>],
    is_missing: impl Fn(&str) -> bool + Sync,
    value_of: impl Fn(&str) -> Option<String> + Sync,
) -> Column<'static> {
    let (distinct, of_rows) = numbered(labels.iter().map(Option::as_deref));
    let value = |label: Option<&str>| {
        let text = label.filter(|label| !is_missing(label)).map(tidy);
        text.map(|text| value_of(&text).ok_or_else(|| text.into_owned()))
    };
    let values: Vec<_> = distinct.into_par_iter().map(value).collect();
    let (_, of_labels) = numbered(values.iter());
    Column::low(Vec::from_iter(of_rows.into_iter().map(|label| of_labels[label] as u64)))
}

/// The different `items` in the order of their first mention, and each one's place among those.
fn numbered<T: Copy + Eq + Hash>(items: impl Iterator<Item = T>) -> (Vec<T>, Vec<usize>) {
    let (mut places, mut distinct) = (HashMap::default(), Vec::new());
    let place = |item: T| {
        *places.entry(item).or_insert_with(|| {
            distinct.push(item);
            distinct.len() - 1
        })
    };
    let places = items.map(place).collect();
    (distinct, places)
}

/// Without outer spaces, and in one Unicode form.
pub(crate) fn tidy(label: &str) -> Cow<'_, str> {
    if is_nfc(label) { label.trim().into() } else { label.trim().nfc().collect() }
}

/// What a person may not expect of the groups that `labels` form.
pub(crate) fn remark(labels: &BTreeSet<String>) -> Option<String> {
    let first_pair = |key: &dyn Fn(&String) -> Option<String>| {
        let mut seen = BTreeMap::new();
        labels.iter().find_map(|label| Some((seen.insert(key(label)?, label)?, label)))
    };
    let joined = first_pair(&|label| canonical(label));
    let apart = first_pair(&|label| canonical(label).is_none().then(|| fold(label)));
    let remarks = [
        joined.map(|(a, b)| format!("{a:?} and {b:?} are equal, and so one group")),
        apart.map(|(a, b)| format!("{a:?} and {b:?} are spelled differently, and so two groups")),
    ];
    Some(remarks.into_iter().flatten().collect::<Vec<_>>().join("; ")).filter(|all| !all.is_empty())
}

/// `city is "Oslo" and rooms is "3"`, by the cells of `row` in these `columns`, if there are any.
pub(crate) fn name(source: &dyn Source, columns: &[usize], row: usize) -> Option<String> {
    let part = |&column: &usize| {
        let label = source.labels_of(column, &[row]).ok().and_then(|mut own| own.pop()?);
        let label = label.map_or("blank".into(), |own| format!("{:?}", own.trim()));
        format!("{} is {label}", source.column_names()[column])
    };
    (!columns.is_empty()).then(|| listed(columns.iter().map(part)))
}

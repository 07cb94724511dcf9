//! Where in a JSON object the rows are.

use serde_json::value::RawValue;

use super::columns::Row;
use super::syntax::{is_number, items, members};
use crate::TableError;
use crate::error::quote;
use crate::format::fault::bad_option;
use crate::remedy::Remedy;

/// Lists are looked for below so many objects.
const DEEPEST: u32 = 2;
/// A list that lies one level deeper must be this many times as long to be taken for the rows.
const LONGER_IF_DEEPER: usize = 8;

pub(super) struct List<'a> {
    pub(super) path: String,
    pub(super) rows: Vec<&'a RawValue>,
    pub(super) depth: u32,
}

impl List<'_> {
    /// The first member of its first row that looks like repeated measurements.
    pub(super) fn runs(&self) -> Option<String> {
        let are_runs = |all: Vec<&RawValue>| {
            all.len() > 2 && all.iter().all(|own| is_number(own)) && all[0].get().contains('.')
        };
        let mut first = members(self.rows.first()?)?;
        for (key, inner) in first.clone() {
            let below = members(inner).into_iter().flatten();
            first.extend(below.map(|(name, value)| (format!("{key}.{name}"), value)));
        }
        first.into_iter().find(|(_, value)| items(value).is_some_and(are_runs)).map(|(key, _)| key)
    }
}

/// The lists of objects within `object`. The last is likeliest to be the rows.
pub(super) fn lists<'a>(object: &Row<'a>) -> Vec<List<'a>> {
    let mut all = lists_below(object, 0);
    all.reverse();
    all.sort_by_key(|list| {
        (list.rows.len() * LONGER_IF_DEEPER.pow(DEEPEST - list.depth), DEEPEST - list.depth)
    });
    all
}

fn lists_below<'a>(object: &Row<'a>, depth: u32) -> Vec<List<'a>> {
    let within = |(key, value): &(String, &'a RawValue)| match (items(value), members(value)) {
        (Some(rows), _) if rows.first().is_some_and(|first| first.get().starts_with('{')) => {
            vec![List { path: key.clone(), rows, depth }]
        }
        // The fields of a Table Schema describe the columns.
        (_, Some(inner)) if depth < DEEPEST && key != "schema" => {
            let below = lists_below(&inner, depth + 1).into_iter();
            below.map(|list| List { path: format!("{key}.{}", list.path), ..list }).collect()
        }
        _ => Vec::new(),
    };
    object.iter().flat_map(within).collect()
}

/// Whether there are several, and most have half of the first one's keys.
pub(super) fn are_alike(objects: &[Row<'_>]) -> bool {
    let [first, others @ ..] = objects else { return false };
    let keys: std::collections::HashSet<&str> = first.iter().map(|(key, _)| key.as_str()).collect();
    let is_alike = |other: &&Row<'_>| {
        let shared = other.iter().filter(|(key, _)| keys.contains(key.as_str())).count();
        shared > 0 && 2 * shared >= keys.len().min(other.len())
    };
    2 * others.iter().filter(is_alike).count() > others.len()
}

/// What a dotted `path` names within `value`. A number picks an item of a list, from 0.
pub(super) fn member<'a>(value: &'a RawValue, path: &str) -> Result<&'a RawValue, TableError> {
    let path = path.strip_prefix('.').unwrap_or(path);
    if path.is_empty() {
        return Ok(value);
    }
    let numbered = || Some((0..).map(|at: usize| at.to_string()).zip(items(value)?).collect());
    let all: Row<'a> = members(value).or_else(numbered).unwrap_or_default();
    // A key may hold dots itself.
    let steps =
        all.iter().filter_map(|(key, inner)| Some((path.strip_prefix(key.as_str())?, *inner)));
    let steps = steps
        .filter(|(rest, _)| rest.is_empty() || (rest.starts_with('.') && rest.len() < path.len()));
    match steps.min_by_key(|(rest, _)| rest.len()) {
        Some((rest, inner)) => member(inner, rest),
        None => {
            let keys: Vec<_> = all.iter().take(20).map(|(key, _)| quote(key)).collect();
            let cause = format!("there is no {} among {}", quote(path), keys.join(", "));
            Err(bad_option(cause).advising(Remedy::some_records()))
        }
    }
}

//! A list within each object of a list, read as a row for each of its items.

use serde_json::value::RawValue;

use super::columns::{Columns, Row};
use super::search::member;
use super::syntax::{items, members};
use crate::TableError;
use crate::format::source::{Shape, Source};
use crate::grid::Unrolled;

/// `None` unless `path` leads through a list of objects to a list. Each row has its object's other
/// members too; of a list that is as long, the item in the same place.
pub(super) fn read(whole: &RawValue, path: &str) -> Option<Result<Source, TableError>> {
    let inner_cuts = path.rmatch_indices('.').map(|(at, _)| (&path[..at], &path[at + 1..]));
    let (objects, key) = inner_cuts.chain([("", path)]).find_map(|(outer, key)| {
        let objects = items(member(whole, outer).ok()?)?;
        let are_objects = objects.iter().all(|object| object.get().starts_with('{'));
        let has_list = |object: &&RawValue| member(object, key).ok().and_then(items).is_some();
        (are_objects && objects.iter().any(has_list)).then_some((objects, key))
    })?;
    Some(unrolled(&objects, key))
}

fn unrolled(objects: &[&RawValue], key: &str) -> Result<Source, TableError> {
    let mut parents = Columns::default();
    let mut rows = Columns::default();
    let mut parent_of = Vec::new();
    for (index, object) in (0..).zip(objects) {
        let mut parent: Row<'_> = members(object).unwrap_or_default();
        let own = member(object, key).ok();
        if parent.iter().all(|(name, _)| name != key) {
            parent.extend(own.map(|list| (key.to_owned(), list)));
        }
        // An object without the list still is a row.
        let count = own.and_then(items).map_or(1, |list| list.len().max(1));
        let mut lists = Vec::new();
        for (name, value) in &mut parent {
            if let Some(list) = items(value).filter(|list| list.len() == count) {
                lists.push((name.clone(), list));
                *value = RawValue::NULL;
            }
        }
        parents.add(parent).map_err(|error| error.in_row(parent_of.len()))?;
        for at in 0..count {
            let row = lists.iter().map(|(name, list)| (name.clone(), list[at])).collect();
            rows.add(row).map_err(|error| error.in_row(parent_of.len()))?;
            parent_of.push(index);
        }
    }

    let (parents, mut names, mut notes) = parents.into_parts()?;
    let (items, of_items, more_notes) = rows.into_parts()?;
    notes.extend(more_notes);
    let added: Vec<_> = of_items.iter().filter(|name| !names.contains(name)).cloned().collect();
    names.extend(added);
    let in_items = names.iter().map(|name| of_items.iter().position(|own| own == name)).collect();
    let grid = Unrolled { parents, items, parent_of, in_items }.into();
    Ok(Source { notes, ..Source::new(grid, Shape::Named(names)) })
}

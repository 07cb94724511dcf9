//! The people who answered before, and the list that suits them and the person at the page.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use pskyline::{Budget, Error, Finding, Person, Scope, Together};
use pskyline_app::{RowNames, place};
use serde_json::{Value, json};

use super::choice::Choice;
use super::loaded::Loaded;
use super::outline::named;

/// More others than this are a survey, not a group that decides together.
const MOST_TOGETHER: usize = 8;

#[derive(Default)]
pub(super) struct Others {
    pub(super) paths: Vec<PathBuf>,
    opened: Mutex<Option<Opened>>,
}

/// The people, and all that their rows depend on.
struct Opened {
    table: Weak<Loaded>,
    repeats: Vec<Vec<String>>,
    people: Arc<[Person]>,
}

impl Others {
    pub(super) fn new(paths: Vec<PathBuf>) -> Self {
        Self { paths, opened: Mutex::default() }
    }

    pub(super) fn about(
        &self,
        loaded: &Arc<Loaded>,
        choice: &Choice,
    ) -> Result<Arc<[Person]>, Error> {
        let Some(table) = loaded.table.as_deref().ok().filter(|_| !self.paths.is_empty()) else {
            return Ok(Arc::default());
        };
        let repeats = [&choice.per, &choice.across, &choice.by, &choice.filters].map(Clone::clone);
        let repeats = if choice.per.is_empty() { Vec::new() } else { repeats.into() };
        let mut opened = self.opened.lock().unwrap_or_else(PoisonError::into_inner);
        let is_same =
            |own: &&Opened| own.table.ptr_eq(&Arc::downgrade(loaded)) && own.repeats == repeats;
        if let Some(known) = opened.as_ref().filter(is_same) {
            return Ok(Arc::clone(&known.people));
        }
        let people = Person::open_all(&self.paths, table, &choice.scope()?)?.into();
        Ok(Arc::clone(
            &opened.insert(Opened { table: Arc::downgrade(loaded), repeats, people }).people,
        ))
    }
}

/// Null unless there are a few others. `own` is what was found for the person at the page.
pub(super) fn joint_list(
    own: &Finding<'_>,
    others: &[Person],
    (names, pictures): (RowNames<'_>, Option<usize>),
    scope: &Scope,
    budget: &Budget,
) -> Result<Value, Error> {
    if !(1..=MOST_TOGETHER).contains(&others.len()) || own.estimate().is_none() {
        return Ok(Value::Null);
    }
    let learn =
        |person: &Person| person.request(names.table, scope)?.budget(budget.clone()).learn();
    let findings: Vec<_> = others.iter().map(learn).collect::<Result<_, _>>()?;
    let everyone = [("you", own)].into_iter().chain(others.iter().map(Person::name).zip(&findings));
    let together = Together::new(&everyone.collect::<Vec<_>>(), None)?;
    let entry = |(at, &row): (usize, &usize)| {
        let mut entry = named(names, pictures, row);
        entry["places"] = together.places().iter().map(|own| place(own[at])).collect();
        entry
    };
    Ok(json!({
        "names": together.names(),
        "rows": together.rows().iter().enumerate().map(entry).collect::<Value>(),
        "favourites": together.favourites().iter().map(|&row| named(names, pictures, row)).collect::<Value>(),
        "remarks": together.remarks(),
        "rowCount": together.row_count(),
    }))
}

//! The people who answered before, and the list that suits them and the person at the page.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use pskyline::{Attributes, Budget, Error, Person};
use pskyline_app::{Explanation, Spec, place, spelled};
use serde_json::{Value, json};

use super::loaded::Loaded;
use super::outline::named;

/// More others than this are a survey, not a group that decides together.
const MOST_TOGETHER: usize = 8;

#[derive(Debug, Default)]
pub(super) struct Others {
    pub(super) paths: Vec<PathBuf>,
    opened: Mutex<Opened>,
}

/// The people, and all that their rows depend on. Each remembers the work done for them.
#[derive(Debug, Default)]
struct Opened {
    table: Weak<Loaded>,
    repeats: Vec<Vec<String>>,
    people: Arc<[Person]>,
    you: Option<Person>,
}

impl Others {
    pub(super) fn new(paths: Vec<PathBuf>) -> Self {
        Self { paths, opened: Mutex::default() }
    }

    fn opened(&self) -> MutexGuard<'_, Opened> {
        self.opened.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn about(&self, loaded: &Arc<Loaded>, spec: &Spec) -> Result<Arc<[Person]>, Error> {
        let Ok(data) = &loaded.data else { return Ok(Arc::default()) };
        let repeats =
            [&spec.per, &spec.across, &spec.by, &spec.filters, &spec.limits].map(Clone::clone);
        let (table, repeats) =
            (Arc::downgrade(loaded), if spec.per.is_empty() { Vec::new() } else { repeats.into() });
        let mut opened = self.opened();
        if !(opened.table.ptr_eq(&table) && opened.repeats == repeats) {
            let people = pskyline_app::people(&self.paths, data.source(), spec)?.into();
            *opened = Opened { table, repeats, people, you: None };
        }
        Ok(Arc::clone(&opened.people))
    }

    /// Null unless there are a few `people`, and some row.
    pub(super) fn joint_list(
        &self,
        people: &[Person],
        Explanation { problem, names }: Explanation<'_>,
        spec: &Spec,
        pictures: Option<usize>,
        budget: &Budget,
    ) -> Result<Value, Error> {
        if !(1..=MOST_TOGETHER).contains(&people.len()) || problem.row_count() == 0 {
            return Ok(Value::Null);
        }
        let (attributes, said): (Attributes, _) =
            (spelled(&spec.attributes).parse()?, spec.said.clone());
        let known = self.opened().you.take();
        let you = match known {
            Some(you) => you.answering(attributes, said),
            None => Person::new("you", attributes, said),
        };
        self.opened().you = Some(you.clone());
        let outcome = pskyline_app::together(
            problem.source(),
            spec,
            &[&[you], people].concat(),
            None,
            budget,
        )?;
        let Some(together) = outcome.list.joint.map(|own| own.together) else {
            return Ok(Value::Null);
        };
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
}

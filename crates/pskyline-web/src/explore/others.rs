//! The people who answered before.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use pskyline::{Budget, Error, Memory, Missing, Person};
use pskyline_app::{Member, Spec};

use super::joint::JointList;
use super::loaded::Loaded;

/// More others than this are a survey, not a group that decides together.
const MOST_TOGETHER: usize = 8;

/// What holds for everyone beside the repeats: the treatment of blanks, and the conditions of flags.
type Shared = (Missing, Vec<String>);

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
    /// With all else that they said, once a joint list is wanted, and what was shared then.
    members: Option<(Shared, Vec<Member>)>,
    your_memory: Memory,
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
            *opened = Opened { table, repeats, people, ..Opened::default() };
        }
        Ok(Arc::clone(&opened.people))
    }

    /// `None` unless they are few. It follows [`Others::about`].
    pub(super) fn joint_list(
        &self,
        loaded: &Loaded,
        spec: &Spec,
        budget: &Budget,
    ) -> Result<Option<JointList>, Error> {
        let are_few = (1..=MOST_TOGETHER).contains(&self.paths.len());
        let Some(data) = loaded.data.as_ref().ok().filter(|_| are_few) else { return Ok(None) };
        let Spec { per, across, missing, filters, .. } = spec.clone();
        let scope = (missing, filters.clone());
        let shared = Spec { per, across, missing, filters, ..Spec::default() };
        let known = self.opened().members.clone().filter(|own| own.0 == scope);
        let members = match known {
            Some((_, members)) => members,
            None => (pskyline_app::members(&self.paths, data.source(), &shared)?.into_iter())
                .map(|own| Member { memory: Some(Memory::default()), ..own })
                .collect(),
        };
        self.opened().members = Some((scope, members.clone()));
        let memory = Some(self.opened().your_memory.clone());
        let you = Member { name: "you".into(), spec: spec.clone(), memory, notes: Vec::new() };
        JointList::new(loaded, &shared, &[vec![you], members].concat(), budget).map(Some)
    }
}

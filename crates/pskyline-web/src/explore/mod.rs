//! What the page does, without the page: a table, what a person has said about it, and the list
//! that follows.

mod cells;
mod choice;
mod exports;
mod hand;
mod leeway;
mod loaded;
mod others;
mod outcome;
mod outline;
mod refusal;
mod saving;
mod summed;
#[cfg(test)]
mod tests;
mod view;
mod why;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use pskyline::{Answers, Budget, Error, Memory};
use serde::Serialize;

pub use self::choice::{Choice, Flags, Missing};
use self::loaded::Loaded;
pub use self::loaded::Origin;
use self::others::Others;
pub use self::refusal::Refusal;
use self::saving::Saving;
pub(crate) use self::view::Page;
pub use self::view::View;
use self::view::Work;

/// So many changes can be undone.
const MOST_REMEMBERED: usize = 200;

/// A change is saved before it is made, so one that fails leaves the view and the file as they were.
#[derive(Default)]
pub struct Explorer {
    view: Arc<View>,
    past: Vec<Arc<View>>,
    future: Vec<Arc<View>>,
    version: u64,
    memory: Memory,
    others: Others,
    saving: Option<Saving>,
}

pub(crate) enum Action {
    /// Starts on another table.
    Open(Origin),
    /// Replaces all that was said.
    Choose(Box<Choice>),
    Undo,
    Redo,
}

/// What the page needs to know beyond the view.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Status {
    pub(crate) version: u64,
    can_undo: bool,
    can_redo: bool,
    saving: Option<saving::Status>,
}

impl Explorer {
    /// Keeps the answers about the first table in the file at `path`, and resumes from it.
    pub fn saving_to(path: &Path) -> Result<Self, Error> {
        Ok(Self { saving: Some(Saving::new(path)?), ..Self::default() })
    }

    /// Starts from the answers in these files, which are never changed, and shows what suits all.
    #[must_use]
    pub fn with_others(self, paths: Vec<PathBuf>) -> Self {
        Self { others: Others::new(paths), ..self }
    }

    pub(crate) fn view(&self) -> Arc<View> {
        Arc::clone(&self.view)
    }

    pub(crate) fn status(&self) -> Status {
        Status {
            version: self.version,
            can_undo: !self.past.is_empty(),
            can_redo: !self.future.is_empty(),
            saving: self.saving.as_ref().map(|saving| saving.status(&self.view)),
        }
    }

    /// Starts on a table. If it cannot be read, the view says why.
    pub fn open(&mut self, origin: Origin, choice: Choice, budget: &Budget) -> Result<(), Refusal> {
        let work = Work { memory: &self.memory, others: &self.others, before: &self.view, budget };
        if let Some(saving) = self.saving.as_mut().filter(|saving| !saving.has_table()) {
            let view = saving.resume(origin, choice, work)?;
            self.restart_at(view);
            return Ok(());
        }
        let loaded = Arc::new(Loaded::new(origin, &choice.flags));
        let view = View::new(loaded, choice, Answers::default(), work)?;
        if self.view.loaded.is_some() {
            return self.advance(view);
        }
        self.restart_at(view);
        Ok(())
    }

    /// Does what a tab asks for, if `version` shows that it has seen the present state.
    pub(crate) fn act(
        &mut self,
        version: u64,
        action: Action,
        budget: &Budget,
    ) -> Result<(), Refusal> {
        if let Some(saving) = &mut self.saving
            && let Some(view) = saving.catch_up(Work {
                memory: &self.memory,
                others: &self.others,
                before: &self.view,
                budget,
            })?
        {
            self.restart_at(view);
            return Err(Refusal::outdated());
        }
        if version != self.version {
            return Err(Refusal::stale());
        }
        match action {
            Action::Open(origin) => self.open(origin, Choice::default(), budget),
            Action::Choose(choice) => self.choose(*choice, budget),
            Action::Undo => self.step(|own| (&mut own.past, &mut own.future)),
            Action::Redo => self.step(|own| (&mut own.future, &mut own.past)),
        }
    }

    fn choose(&mut self, mut choice: Choice, budget: &Budget) -> Result<(), Refusal> {
        let loaded = self.view.loaded.clone();
        let mut loaded = loaded.ok_or_else(|| Error::Argument("there is no table yet".into()))?;
        let Some(table) = self.view.table() else {
            return self.open(loaded.origin.clone(), choice, budget);
        };
        let mut said = choice.said(&self.view.said)?;
        if choice.flags != self.view.choice.flags {
            loaded = Arc::new(Loaded::new(loaded.origin.clone(), &choice.flags));
            said = said.moved(table, loaded.table()?)?;
            if loaded.table()?.names() != table.names() {
                choice = Choice { flags: choice.flags, method: choice.method, ..Choice::default() };
            }
            choice.set_said(&said);
        }
        if choice.wishes.is_empty() {
            choice.hand = None;
        }
        hand::adopt_text(&mut choice, loaded.table()?.names())?;
        hand::give_directions(&mut choice, &self.view);
        self.advance(View::new(
            loaded,
            choice,
            said,
            Work { memory: &self.memory, others: &self.others, before: &self.view, budget },
        )?)
    }

    fn advance(&mut self, view: View) -> Result<(), Refusal> {
        let earlier = self.show(view.into())?;
        self.past.push(earlier);
        self.past.drain(..self.past.len().saturating_sub(MOST_REMEMBERED));
        self.future.clear();
        Ok(())
    }

    /// Takes the last view of the first of `stacks`, and puts the present one on the second.
    fn step(&mut self, stacks: fn(&mut Self) -> (&mut Views, &mut Views)) -> Result<(), Refusal> {
        let Some(view) = stacks(self).0.last().cloned() else { return Ok(()) };
        let left = self.show(view)?;
        let (from, to) = stacks(self);
        from.pop();
        to.push(left);
        Ok(())
    }

    /// Gives back the view that it replaces.
    fn show(&mut self, view: Arc<View>) -> Result<Arc<View>, Refusal> {
        if let Some(saving) = &mut self.saving {
            saving.save(&view).map_err(|error| Refusal::unsaved(&error))?;
        }
        self.version += 1;
        Ok(std::mem::replace(&mut self.view, view))
    }

    /// With nothing to undo, since the earlier views lack answers that the file has.
    fn restart_at(&mut self, view: View) {
        (self.view, self.past, self.future) = (view.into(), Vec::new(), Vec::new());
        self.version += 1;
    }
}

type Views = Vec<Arc<View>>;

impl std::fmt::Debug for Explorer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Explorer").field("view", &self.view).finish_non_exhaustive()
    }
}

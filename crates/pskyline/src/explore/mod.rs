//! What the page does, without the page: a table, what a person has said about it, and the list
//! that follows. It is hidden because it changes with the page.

mod choice;
mod exports;
mod finding;
mod hand;
mod loaded;
mod outline;
mod view;

use std::path::PathBuf;
use std::sync::Arc;

use serde_json::Value;

use self::choice::Way;
pub use self::choice::{Choice, Flags, Hand, Method, Wish};
use self::finding::{Inquiry, Said};
use self::loaded::Loaded;
pub use self::loaded::Origin;
use self::view::Found;
pub use self::view::{Page, View};
use crate::report::{Explanation, RowNames};
use crate::{Budget, Dialogue, Error, Problem, SavedAnswers};

/// So many changes can be undone.
const MOST_REMEMBERED: usize = 200;

/// A change that fails leaves it as it was.
#[derive(Default)]
pub struct Explorer {
    view: Arc<View>,
    past: Vec<Arc<View>>,
    future: Vec<Arc<View>>,
    version: u64,
    /// The robust method's work so far, and the view whose problem it is about.
    dialogue: Option<(Arc<View>, Dialogue)>,
    saving: Option<Saving>,
}

struct Saving {
    path: PathBuf,
    /// The table that the file is about. Answers about any other are not written over it.
    origin: Option<Arc<Loaded>>,
}

impl Explorer {
    /// Keeps the answers about the first table in the file at `path`, and resumes from it.
    pub fn saving_to(path: impl Into<Option<PathBuf>>) -> Self {
        Self { saving: path.into().map(|path| Saving { path, origin: None }), ..Self::default() }
    }

    pub fn view(&self) -> Arc<View> {
        Arc::clone(&self.view)
    }

    /// What the page needs to know beyond the view.
    pub fn status(&self) -> Value {
        let saving = self.saving.as_ref().map(|saving| {
            match saving.origin.is_none() || saving.is_about(&self.view) {
                true => format!("answers are saved in {}", saving.path.display()),
                false => "answers about this table are not saved".into(),
            }
        });
        serde_json::json!({ "version": self.version, "canUndo": !self.past.is_empty(), "canRedo": !self.future.is_empty(), "saving": saving })
    }

    /// Starts on another table. If it cannot be read, the view says why.
    pub fn open(
        &mut self,
        origin: Origin,
        mut choice: Choice,
        budget: &Budget,
    ) -> Result<(), Error> {
        let loaded = Arc::new(Loaded::new(origin, &choice.flags));
        let saving = self.saving.as_ref().filter(|saving| saving.origin.is_none());
        if let (Some(saving), Ok(table)) = (saving, &loaded.table) {
            if let Some(saved) =
                SavedAnswers::attributes_in(&saving.path).filter(|_| choice.wishes.is_empty())
            {
                choice.set_attributes(&saved);
            }
            if saving.path.exists() {
                let damaged = || {
                    Error::SavedAnswers(format!(
                        "{:?} is damaged, or is not a file of answers",
                        saving.path
                    ))
                };
                let attributes = choice.attributes().map_err(|_| damaged())?;
                let problem = Problem::new(&**table, attributes.preference(), &choice.scope()?)?;
                let saved = SavedAnswers::open_with(&saving.path, &problem, attributes.open())?;
                choice.set_said(saved.marks(), saved.responses());
                choice.method =
                    if saved.is_robust() == Some(false) { Method::Likely } else { Method::Robust };
            }
        }
        let is_first = self.view.loaded.is_none();
        self.advance(Arc::clone(&loaded), choice, budget)?;
        if is_first {
            self.past.clear();
        }
        if let Some(saving) =
            self.saving.as_mut().filter(|saving| loaded.table.is_ok() && saving.origin.is_none())
        {
            saving.origin = Some(loaded);
        }
        self.save()
    }

    /// Replaces all that was said.
    pub fn choose(&mut self, mut choice: Choice, budget: &Budget) -> Result<(), Error> {
        let mut loaded = self
            .view
            .loaded
            .clone()
            .ok_or_else(|| Error::Argument("there is no table yet".into()))?;
        if choice.flags != self.view.choice.flags {
            let again = Loaded::new(loaded.origin.clone(), &choice.flags);
            match (loaded.shape(), &again.table) {
                (Some(_), Err(error)) => return Err(error.clone()),
                (Some((names, _)), Ok(table)) if names != table.names() => {
                    choice = Choice { flags: choice.flags, ..Choice::default() }
                }
                // The rows may have other numbers.
                (Some((_, rows)), Ok(table)) if rows != table.row_count() => {
                    choice.set_said(&[], &[])
                }
                _ => {}
            }
            loaded = Arc::new(again);
        }
        self.advance(loaded, choice, budget)?;
        self.save()
    }

    pub fn undo(&mut self) -> Result<(), Error> {
        self.future
            .extend(self.past.pop().map(|earlier| std::mem::replace(&mut self.view, earlier)));
        self.version += 1;
        self.save()
    }

    pub fn redo(&mut self) -> Result<(), Error> {
        self.past.extend(self.future.pop().map(|later| std::mem::replace(&mut self.view, later)));
        self.version += 1;
        self.save()
    }

    fn advance(
        &mut self,
        loaded: Arc<Loaded>,
        mut choice: Choice,
        budget: &Budget,
    ) -> Result<(), Error> {
        let (found, dialogue) =
            match loaded.table.as_ref().ok().filter(|_| !choice.wishes.is_empty()) {
                Some(table) => {
                    hand::adopt_text(&mut choice, table.names())?;
                    self.give_directions(&mut choice);
                    let is_same = |(view, _): &(Arc<View>, Dialogue)| {
                        let Choice { wishes, filters, missing, .. } = &view.choice;
                        view.loaded.as_ref().is_some_and(|own| Arc::ptr_eq(own, &loaded))
                            && (wishes, filters, missing)
                                == (&choice.wishes, &choice.filters, &choice.missing)
                    };
                    let mut dialogue = self.dialogue.take().filter(is_same).map(|each| each.1);
                    (Some(find(&loaded, table, &choice, &mut dialogue, budget)?), dialogue)
                }
                None => {
                    choice.scope().map(drop)?;
                    choice.hand = None;
                    (None, None)
                }
            };
        let view = Arc::new(View { loaded: Some(loaded), choice, found });
        self.dialogue = dialogue.map(|dialogue| (Arc::clone(&view), dialogue));
        self.past.push(std::mem::replace(&mut self.view, view));
        self.past.drain(..self.past.len().saturating_sub(MOST_REMEMBERED));
        self.future.clear();
        self.version += 1;
        Ok(())
    }

    /// An arrangement needs directions, so the open wishes take those that were learned.
    fn give_directions(&self, choice: &mut Choice) {
        let (before, learned) =
            (&self.view.choice, self.view.found.as_ref().map(|found| &found.finding));
        let is_newly_open = |wish: &Wish| wish.way == Way::Open && !before.wishes.contains(wish);
        if before.hand.is_some() && choice.wishes.iter().any(is_newly_open) {
            choice.hand = None;
        }
        for wish in
            choice.wishes.iter_mut().filter(|wish| wish.way == Way::Open && choice.hand.is_some())
        {
            let found = before.wishes.iter().position(|each| each == wish).zip(learned);
            match found.map(|(at, finding)| (finding.ways[at], &finding.orders[at])) {
                Some((_, Some(words))) => (wish.way, wish.values) = (Way::Order, words.clone()),
                Some((Way::Low, _)) => wish.way = Way::Low,
                _ => wish.way = Way::High,
            }
        }
    }

    fn save(&self) -> Result<(), Error> {
        let saving = self
            .saving
            .as_ref()
            .filter(|saving| saving.is_about(&self.view) && self.view.found.is_some());
        let (Some(saving), Some(loaded), choice) = (saving, &self.view.loaded, &self.view.choice)
        else {
            return Ok(());
        };
        let (attributes, table) =
            (choice.attributes()?, loaded.table.as_ref().map_err(Clone::clone)?);
        let problem = Problem::new(&**table, attributes.preference(), &choice.scope()?)?;
        let Said { marks, responses } = Said::new(choice, &problem)?;
        let mut saved = SavedAnswers::blank(&saving.path, &problem, attributes.open())?;
        saved.set_robust(choice.method == Method::Robust);
        saved.save(&marks, &responses)
    }
}

impl Saving {
    fn is_about(&self, view: &View) -> bool {
        self.origin
            .as_ref()
            .zip(view.loaded.as_ref())
            .is_some_and(|(own, other)| own.origin.is_same(&other.origin))
    }
}

fn find(
    loaded: &Loaded,
    table: &crate::Table,
    choice: &Choice,
    dialogue: &mut Option<Dialogue>,
    budget: &Budget,
) -> Result<Found, Error> {
    let attributes = choice.attributes()?;
    let problem = Problem::new(table, attributes.preference(), &choice.scope()?)?;
    let in_use = problem.columns_in_use();
    let name_column =
        (0..loaded.ordered.len()).find(|at| loaded.names_rows(*at) && !in_use.contains(at));
    let case = Explanation { problem: &problem, names: RowNames { table, column: name_column } };
    let said = Said::new(choice, &problem)?;
    let inquiry = Inquiry { case, attributes: &attributes, choice, said: &said, budget };
    let finding = inquiry.run(dialogue)?;
    let mut json = outline::of(&inquiry, &finding)?;
    json["exports"] = exports::all(&loaded.origin, choice, &attributes, &said, &finding)?;
    budget.check().ok_or(Error::OutOfTime)?;
    Ok(Found { finding, in_scope: problem.rows.clone(), name_column, json })
}

impl std::fmt::Debug for Explorer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Explorer").field("view", &self.view).finish_non_exhaustive()
    }
}

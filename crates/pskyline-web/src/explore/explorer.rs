use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pskyline::{Budget, Error, Memory, Request};
use pskyline_app::{Change, Flags, Origin, ReadFlags, Resumed, Saved, Setting, Spec};
use serde::Serialize;

use super::loaded::Loaded;
use super::others::Others;
use super::view::{Work, path_of};
use super::{Refusal, View};

/// So many changes can be undone.
const MOST_REMEMBERED: usize = 200;
/// So many tables with different columns can each have a file of answers.
const MOST_JOBS: usize = 100;

/// A change is saved before it is made, so one that fails leaves the view and the file as they were.
#[derive(Debug, Default)]
pub struct Explorer {
    view: Arc<View>,
    past: Vec<Arc<View>>,
    future: Vec<Arc<View>>,
    /// The last view of each job but the present one.
    left: Vec<Arc<View>>,
    version: u64,
    memory: Memory,
    others: Others,
    /// The file of answers that was named, and that of each job.
    path: Option<PathBuf>,
    files: BTreeMap<usize, Saved>,
    has_save_failed: bool,
    /// How many rows of a question fit in the tab that acted last.
    pub(crate) room: Option<usize>,
}

pub(crate) enum Action {
    Open(Origin),
    Change(Vec<Change>),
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
    /// Where the answers go, and whether that is a warning.
    saving: Option<(String, bool)>,
}

impl Explorer {
    /// Keeps the answers in the file at `path`. It starts from those of `others`, which are never changed.
    pub fn new(path: Option<&Path>, others: Vec<PathBuf>) -> Result<Self, Error> {
        path.map(|own| Saved::open(own, &others)).transpose()?;
        Ok(Self { path: path.map(Into::into), others: Others::new(others), ..Self::default() })
    }

    pub(crate) fn view(&self) -> Arc<View> {
        Arc::clone(&self.view)
    }

    pub(crate) fn status(&self) -> Status {
        let saving = self.path_of(self.view.job.unwrap_or(1)).map(|path| {
            let (words, is_warning) = match self.view.job {
                None => ("answers will be saved", false),
                _ if self.has_save_failed => ("the last change could not be saved", true),
                _ if self.view.fault.is_some() => {
                    ("until there is a list, no change is saved", true)
                }
                _ => ("answers are saved", false),
            };
            (format!("{words} in {}", path.display()), is_warning)
        });
        let (can_undo, can_redo) = (!self.past.is_empty(), !self.future.is_empty());
        Status { version: self.version, can_undo, can_redo, saving }
    }

    fn path_of(&self, job: usize) -> Option<PathBuf> {
        Some(path_of(self.path.as_ref()?, job))
    }

    /// Starts on the table that a command or a program names. If it cannot be read, the view says why.
    pub fn start(&mut self, origin: Origin, flags: Flags, budget: &Budget) -> Result<(), Refusal> {
        let flags = Flags { are_a_start: true, ..flags };
        let view = self.resumed(1, &origin, &flags, budget);
        let view = view.or_else(|refusal| View::unread(origin, &flags).ok_or(refusal))?;
        self.restart_at(view)
    }

    /// Does what a tab asks for, if `version` shows that it has seen the present state.
    pub(crate) fn act(
        &mut self,
        version: u64,
        action: Action,
        budget: &Budget,
    ) -> Result<(), Refusal> {
        let view = self.view();
        if let Some((job, loaded)) = view.job.zip(view.loaded.as_ref())
            && self.files.get(&job).is_some_and(Saved::is_outdated)
        {
            let flags = Flags {
                filters: view.spec.filters.clone(),
                choices: view.spec.choices,
                ..Flags::default()
            };
            let view = self.resumed(job, &loaded.origin, &flags, budget)?;
            self.restart_at(view)?;
            return Err(Refusal::outdated());
        }
        if version != self.version {
            return Err(Refusal::stale());
        }
        let next = match action {
            Action::Open(origin) => self.opened(origin, &Flags::default(), budget)?,
            Action::Change(changes) => self.changed(changes, budget)?,
            Action::Undo => return self.step(|own| (&mut own.past, &mut own.future)),
            Action::Redo => return self.step(|own| (&mut own.future, &mut own.past)),
        };
        self.show(next.into())?;
        self.past.extend(view.loaded.is_some().then_some(view));
        self.past.drain(..self.past.len().saturating_sub(MOST_REMEMBERED));
        self.future.clear();
        Ok(())
    }

    fn work<'a>(&'a self, budget: &'a Budget) -> Work<'a> {
        Work {
            memory: &self.memory,
            others: &self.others,
            before: &self.view,
            path: self.path.as_deref(),
            room: self.room,
            budget,
        }
    }

    fn changed(&mut self, changes: Vec<Change>, budget: &Budget) -> Result<View, Refusal> {
        let view = self.view();
        let loaded =
            view.loaded.as_ref().ok_or_else(|| Error::Argument("there is no table yet".into()))?;
        let Ok(data) = &loaded.data else {
            let mut flags = Flags::of(&view.spec);
            if let Some(Change::Reading(reading)) = changes.into_iter().next() {
                flags.reading = reading;
            }
            return self.opened(loaded.origin.clone(), &flags, budget);
        };
        let spec = view.spec.changed(changes, data.source())?;
        if spec.reading != view.spec.reading {
            let flags = Flags { reading: spec.reading.clone(), ..Flags::default() };
            let carried = self.carried(&loaded.origin, &spec.reading, Some(&spec), budget)?;
            return carried.map_or_else(|| self.begun(&loaded.origin, &flags, budget), Ok);
        }
        // While the attributes cannot be read, the marks under repeats cannot be placed either.
        if view.fault.is_some() {
            let (data, spec) = loaded.origin.carry(&spec, (&view.spec, data), &spec.reading)?;
            let loaded = Loaded::new(loaded.origin.clone(), Ok(data)).into();
            return View::new(loaded, spec, view.job, self.work(budget));
        }
        let next = View::new(Arc::clone(loaded), spec, view.job, self.work(budget))?;
        next.fault.clone().map_or(Ok(next), Err)
    }

    /// If the table cannot be read, the view says why.
    fn opened(&mut self, origin: Origin, flags: &Flags, budget: &Budget) -> Result<View, Refusal> {
        let carried = self.carried(&origin, &flags.reading, None, budget).transpose();
        let view = carried.unwrap_or_else(|| self.begun(&origin, flags, budget));
        view.or_else(|refusal| View::unread(origin, flags).ok_or(refusal))
    }

    /// A table goes on from all that was said about the last one with its columns. If it is the
    /// present one, read in another way, then that is `reread`.
    fn carried(
        &self,
        origin: &Origin,
        reading: &ReadFlags,
        reread: Option<&Spec>,
        budget: &Budget,
    ) -> Result<Option<View>, Refusal> {
        let mut fitting = None;
        for view in [&self.view].into_iter().chain(self.left.iter().rev()) {
            let Some(from) = view.data() else { continue };
            let is_reread = reread.is_some() && Arc::ptr_eq(view, &self.view);
            let own = match reread {
                Some(spec) if is_reread => spec.clone(),
                Some(_) => Spec { reading: ReadFlags::default(), ..view.spec.clone() },
                None => view.spec.clone(),
            };
            let (data, own) = origin.carry(&own, (&view.spec, from), reading)?;
            // A spec without attributes is about any columns, so it goes by its table's.
            let fits = match own.attributes.is_empty() {
                true => data.table().names() == from.table().names(),
                false => own.is_about(data.source()),
            };
            if fits || (is_reread && own.attributes.is_empty()) {
                fitting = Some((data, own, view.job));
            }
            if fits {
                break;
            }
        }
        let Some((data, spec, job)) = fitting else { return Ok(None) };
        let taken_over = (spec.reading != *reading).then(|| Setting::Reading(spec.reading.clone()));
        let loaded = Loaded::new(origin.clone(), Ok(data)).into();
        let mut view = View::new(loaded, spec, job, self.work(budget))?;
        view.notes.extend(taken_over.map(|own| {
            format!("this table has {own} of the last one; “How it was read” can change that")
        }));
        Ok(Some(view))
    }

    /// As a new job: from the first file of answers that is about the table, or else is new.
    fn begun(&mut self, origin: &Origin, flags: &Flags, budget: &Budget) -> Result<View, Refusal> {
        let in_use = self.left.iter().chain([&self.view]).filter(|own| !own.spec.is_silent());
        let taken = Vec::from_iter(in_use.filter_map(|own| own.job));
        for job in (1..=MOST_JOBS).filter(|job| !taken.contains(job)) {
            let has_file = self.path_of(job).is_some_and(|path| path.exists());
            match self.resumed(job, origin, flags, budget) {
                Err(_) if has_file && !budget.is_spent() => {}
                other => return other,
            }
        }
        Err(Error::Argument(format!("there is room for only {MOST_JOBS} kinds of table")).into())
    }

    /// The view that the file of this `job` holds, if there is one, under `flags`.
    fn resumed(
        &mut self,
        job: usize,
        origin: &Origin,
        flags: &Flags,
        budget: &Budget,
    ) -> Result<View, Refusal> {
        let saved = self.path_of(job).map(|path| Saved::open(&path, &self.others.paths));
        let mut saved = saved.transpose()?;
        let Resumed { data, spec, notes } = origin.resume(saved.as_mut(), flags)?;
        let loaded = Loaded::new(origin.clone(), Ok(data)).into();
        let mut view = View::new(loaded, spec, Some(job), self.work(budget))?;
        view.notes = notes;
        // A fault in what was saved can be mended on the page. One in the flags is theirs to mend.
        if saved.as_ref().is_none_or(Saved::is_new) {
            view.fault.clone().map_or(Ok(()), Err)?;
        }
        self.files.extend(saved.map(|own| (job, own)));
        Ok(view)
    }

    /// Takes the last view of the first of `stacks`, and puts the present one on the second.
    fn step(&mut self, stacks: fn(&mut Self) -> (&mut Views, &mut Views)) -> Result<(), Refusal> {
        let (Some(view), left) = (stacks(self).0.last().cloned(), self.view()) else {
            return Ok(());
        };
        self.show(view)?;
        let (from, to) = stacks(self);
        from.pop();
        to.push(left);
        Ok(())
    }

    fn show(&mut self, view: Arc<View>) -> Result<(), Refusal> {
        let saved = self.save(&view);
        self.has_save_failed = saved.is_err();
        saved.map_err(|error| Refusal::unsaved(&error))?;
        let earlier = std::mem::replace(&mut self.view, view);
        self.left.push(earlier);
        self.left.retain(|own| own.job.is_some() && own.job != self.view.job);
        self.version += 1;
        Ok(())
    }

    /// A view with a fault has nothing new to save, and cannot name its rows.
    fn save(&mut self, view: &View) -> Result<(), Error> {
        let saved = view.job.and_then(|job| self.files.get_mut(&job));
        let Some((saved, data)) = saved.zip(view.data()).filter(|_| view.fault.is_none()) else {
            return Ok(());
        };
        let problem = view.found.as_ref().map(|_| view.spec.bind(data.source())).transpose()?;
        saved.save(&view.spec, problem.map(Request::on).as_ref(), data.source())
    }

    /// With nothing to undo, since the earlier views lack answers that the file has.
    fn restart_at(&mut self, view: View) -> Result<(), Refusal> {
        self.show(view.into())?;
        (self.past, self.future) = (Vec::new(), Vec::new());
        Ok(())
    }
}

type Views = Vec<Arc<View>>;

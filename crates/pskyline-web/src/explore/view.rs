//! One state of an exploration, and what can be asked of it without changing it.

use std::sync::Arc;

use pskyline::table::fold;
use pskyline::{
    Answers, Approach, Budget, Error, FixedBitSet, Memory, Person, Problem, Request, Scope, Table,
};
use pskyline_app::{Explanation, RowNames, Standing, chance, header_of, not_a_formula};
use rayon::prelude::*;
use serde::Deserialize;
use serde_json::{Value, json};

use super::choice::Choice;
use super::loaded::Loaded;
use super::others::Others;
use super::outcome::{Inquiry, Outcome};
use super::summed::Summed;
use super::{Refusal, cells, exports, outline};

const MOST_ROWS: usize = 200;

#[derive(Default)]
pub struct View {
    pub(super) loaded: Option<Arc<Loaded>>,
    pub(super) choice: Choice,
    /// What the choice says of rows, with the cells that were saved.
    pub(super) said: Answers,
    pub(super) found: Option<Found>,
}

pub(super) struct Found {
    pub(super) outcome: Outcome,
    pub(super) in_scope: FixedBitSet,
    /// It gives those rows again, without groups.
    pub(super) scope: Scope,
    pub(super) summed: Summed,
    json: Value,
}

/// What finding a list can build on, and when it must stop.
#[derive(Clone, Copy)]
pub(super) struct Work<'a> {
    pub(super) memory: &'a Memory,
    pub(super) others: &'a Others,
    pub(super) before: &'a View,
    pub(super) budget: &'a Budget,
}

/// Which rows of the table to show.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Page {
    /// `list`, `front`, or else all.
    show: String,
    sort: Option<usize>,
    descending: bool,
    offset: usize,
    count: usize,
    search: String,
}

impl View {
    /// Finds the list, if the table can be read and some column counts.
    pub(super) fn new(
        loaded: Arc<Loaded>,
        choice: Choice,
        said: Answers,
        Work { memory, others, budget, before }: Work<'_>,
    ) -> Result<Self, Refusal> {
        let mut view = Self { loaded: Some(Arc::clone(&loaded)), choice, said, found: None };
        // The others' files are about the first table, and need not fit one that is opened later.
        let (people, misfit) = match others.about(&loaded, &view.choice) {
            Err(error) if before.loaded.is_none() => return Err(error.into()),
            Err(error) => (Arc::default(), Some(format!("the others are left out: {error}"))),
            Ok(_) if view.choice.method != Approach::Robust => (Arc::default(), None),
            Ok(people) => (people, None),
        };
        let Some(request) = view.request()? else { return Ok(view) };
        let (request, choice) =
            (request.others(&people).memory(memory.clone()).budget(budget.clone()), &view.choice);
        let (table, problem) = (loaded.table()?, request.problem());
        let names = RowNames::among(table, problem, loaded.naming.iter().copied());
        let case = Explanation { problem, names: names.recalling(&view.said) };
        let summed = Summed::new(case)?;
        let inquiry = Inquiry {
            case,
            request: &request,
            choice,
            pictures: loaded.pictures,
            summed: &summed,
            others: &people,
            budget,
        };
        let is_same_table = before.loaded.as_ref().is_some_and(|own| Arc::ptr_eq(own, &loaded));
        let is_same = is_same_table
            && Choice { hand: before.choice.hand.clone(), ..choice.clone() } == before.choice;
        let heard = before.found.as_ref().filter(|_| is_same).map(|found| &found.outcome.heard);
        let mut outcome =
            inquiry.run(heard).map_err(|error| Refusal::explained(error, case, &view.said))?;
        outcome.notes.extend(people.iter().flat_map(Person::notes).cloned().chain(misfit));
        let paths = if people.is_empty() { &[] } else { &others.paths[..] };
        let mut json = outline::of(&inquiry, &outcome)?;
        json["exports"] = exports::all((&loaded.origin, paths), choice, problem, &outcome)?;
        budget.check().ok_or(Error::OutOfTime)?;
        let found = Found {
            outcome,
            in_scope: problem.rows().collect(),
            scope: problem.scope(),
            summed,
            json,
        };
        view.found = Some(found);
        Ok(view)
    }

    /// On the wishes, without groups.
    pub(super) fn request(&self) -> Result<Option<Request<'_>>, Error> {
        let scope = self.choice.scope()?;
        let Some(table) = self.table().filter(|_| !self.choice.wishes.is_empty()) else {
            return Ok(None);
        };
        let problem = Problem::new(table, self.choice.attributes()?.preference(), &scope)?;
        let request = Request::on(problem).method(self.choice.method).dialogue(true);
        Ok(Some(request.answers(self.said.clone())))
    }

    pub(super) fn table(&self) -> Option<&Table> {
        self.loaded.as_ref()?.table.as_deref().ok()
    }

    /// The list and the expression, once some column counts.
    pub fn result(&self) -> Option<(Vec<usize>, String)> {
        self.found.as_ref().map(|found| {
            (found.outcome.list.ones().collect(), found.outcome.preference.to_string())
        })
    }

    pub(crate) fn to_json(&self) -> Value {
        let (source, result) = (
            self.loaded.as_ref().map(|each| &each.json),
            self.found.as_ref().map(|each| &each.json),
        );
        json!({ "source": source, "choice": self.choice, "result": result })
    }

    pub(crate) fn rows(&self, page: &Page) -> Result<Value, Error> {
        let (loaded, table, found) = self.parts()?;
        let least = [("list", Standing::List), ("front", Standing::Front)]
            .into_iter()
            .find(|each| each.0 == page.show);
        let cell = |row, at| found.summed.cell(table, row, at);
        let number = |row, at: usize| {
            found.summed.number(row, at, || loaded.ordered[at].as_ref()?.values.float(row))
        };
        let (wanted, columns) = (fold(&page.search), 0..table.names().len());
        let is_shown = |&row: &usize| {
            found.in_scope.contains(row)
                && least.is_none_or(|(_, least)| found.standing(row) >= least)
                && (wanted.is_empty() || columns.clone().any(|at| contains(cell(row, at), &wanted)))
        };
        let mut rows: Vec<usize> =
            (0..table.row_count()).into_par_iter().filter(is_shown).collect();
        let reversed =
            |order: std::cmp::Ordering| if page.descending { order.reverse() } else { order };
        match page.sort.and_then(|at| Some((at, loaded.ordered.get(at)?))) {
            None => rows.par_sort_by_key(|&row| std::cmp::Reverse(found.standing(row))),
            Some((at, None)) => rows.par_sort_by(|&a, &b| reversed(cell(a, at).cmp(cell(b, at)))),
            Some((at, Some(_))) => {
                rows.par_sort_by(|&a, &b| match [a, b].map(|row| number(row, at)) {
                    [Some(a), Some(b)] => reversed(a.total_cmp(&b)),
                    [a, b] => b.is_some().cmp(&a.is_some()),
                })
            }
        }
        let line = |&row: &usize| {
            let cells = columns.clone().map(|at| cells::shown(cell(row, at)));
            let bars = loaded.ordered.iter().enumerate().map(|(at, each)| {
                each.as_ref().map(|each| number(row, at).map_or(0.0, |own| each.share(own)))
            });
            json!({ "row": row, "standing": found.standing(row), "cells": cells.collect::<Value>(), "bars": bars.collect::<Value>() })
        };
        let shown: Value =
            rows.iter().skip(page.offset).take(page.count.min(MOST_ROWS)).map(line).collect();
        Ok(json!({ "total": rows.len(), "rows": shown }))
    }

    /// The list with all its columns, as the command prints it.
    pub(crate) fn csv(&self) -> Result<String, Error> {
        let (_, table, Found { outcome, summed, .. }) = self.parts()?;
        let own = ["row"].into_iter().chain(outcome.chances.as_ref().map(|_| "chance"));
        let header = header_of(own, &table.names().iter().map(String::as_str).collect::<Vec<_>>());
        let line = |row: usize| {
            let likelihood = outcome.chance(row).map(chance);
            let cells = (0..table.names().len()).map(|at| summed.cell(table, row, at).to_owned());
            [(row + 1).to_string()].into_iter().chain(likelihood).chain(cells).collect::<Vec<_>>()
        };
        let (mut writer, failed) =
            (csv::Writer::from_writer(Vec::new()), |error: &dyn ToString| {
                Error::Argument(error.to_string())
            });
        for cells in [header].into_iter().chain(outcome.list.ones().map(line)) {
            writer
                .write_record(cells.iter().map(|cell| not_a_formula(cell).into_owned()))
                .map_err(|error| failed(&error))?;
        }
        Ok(String::from_utf8_lossy(&writer.into_inner().map_err(|error| failed(&error))?)
            .into_owned())
    }

    pub(super) fn parts(&self) -> Result<(&Loaded, &Table, &Found), Error> {
        let both = self.loaded.as_ref().zip(self.found.as_ref());
        let (loaded, found) =
            both.ok_or_else(|| Error::Argument("say first which columns count".into()))?;
        Ok((loaded, loaded.table()?, found))
    }
}

impl Found {
    fn standing(&self, row: usize) -> Standing {
        self.outcome
            .front
            .as_ref()
            .map_or(Standing::Front, |front| Standing::of(row, &self.outcome.list, front))
    }
}

/// `wanted` is folded. Most cells are ASCII, and need no copy.
fn contains(cell: &str, wanted: &str) -> bool {
    match cell.is_ascii() {
        true => cell
            .as_bytes()
            .windows(wanted.len())
            .any(|part| part.eq_ignore_ascii_case(wanted.as_bytes())),
        false => fold(cell).contains(wanted),
    }
}

impl std::fmt::Debug for View {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("View").field("choice", &self.choice).finish_non_exhaustive()
    }
}

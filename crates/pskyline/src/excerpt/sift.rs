//! The passes over a table that leave only the rows that may matter.
//!
//! Columns of plain numbers need one. Others may read differently in the light of any row, so a
//! first pass collects their *witnesses*; bands need a pass for their *anchors*. Those rows are
//! then put before each batch, which so reads and bands as the whole does.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use pskyline_algebra::{Preference, Term, TermNode};
use pskyline_table::{ErrorKind, Scan, Table};
use pskyline_winnow::FixedBitSet;

use super::needs::{Depth, Needs};
use crate::bind::Binding;
use crate::query::notes::Notes;
use crate::query::runs;
use crate::{Error, Problem, Scope};

/// Deeper levels than this hold so much of a table that it is better read whole.
const MOST_LEVELS: usize = 256;
/// The first rows are kept too, since they show which column names the rows.
const FIRST_ROWS: usize = 25;
/// Kept rows are sifted again once they have doubled, and are at least so many.
const RESIFTED_FROM: usize = 1 << 18;

pub(super) struct Sift<'a> {
    pub(super) preference: &'a Preference,
    pub(super) scope: &'a Scope,
    pub(super) needs: &'a Needs,
    /// Those that the preference and the scope read.
    pub(super) columns: &'a [usize],
    pub(super) progress: &'a (dyn Fn(f64) + Sync),
    /// What the queries have taken so far, on all threads together.
    pub(super) spent: Mutex<Duration>,
}

/// What is known of all the rows.
#[derive(Debug, Default)]
pub(super) struct Totals {
    pub(super) rows: usize,
    pub(super) in_scope: usize,
    pub(super) notes: Notes,
}

/// Some rows, and where in the files each came from.
struct Kept {
    table: Table,
    origins: Vec<usize>,
}

/// What is put before each batch: the witnesses, and after them the anchors.
struct Context {
    table: Table,
    origins: BTreeSet<usize>,
    anchors: usize,
}

/// The rows of one table to keep, and what it adds to the totals.
type Choice = (Vec<usize>, Totals);

enum Stop {
    /// A batch could not be trusted without witnesses.
    Again,
    Failed(Error),
}

impl<E: Into<Error>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Failed(error.into())
    }
}

impl Sift<'_> {
    /// `None` if the table must be read whole.
    pub(super) fn run(&self, scan: &mut Scan) -> Result<Option<(Table, Totals)>, Error> {
        let mut terms =
            self.preference.criteria().iter().map(|each| each.term()).chain(self.scope.subjects());
        if self.scope.distinct || self.scope.rows.is_some() || terms.any(reads_inside_text) {
            return Ok(None);
        }
        if self.scope.noisy_form(self.preference).is_some()
            || !runs::telling_columns(scan.names()).is_empty()
            || scan.is_better_whole(self.columns)
            || scan.has_several_units(self.columns)?
        {
            return Ok(None);
        }
        scan.audit(None)?;
        match self.attempts(scan)? {
            Some((kept, _)) if scan.audit(Some(&kept))? => self.attempts(scan),
            outcome => Ok(outcome),
        }
    }

    fn attempts(&self, scan: &Scan) -> Result<Option<(Table, Totals)>, Error> {
        let mut is_careful = false;
        loop {
            match self.attempt(scan, is_careful) {
                Ok(result) => return Ok(result),
                Err(Stop::Failed(error)) if is_careful => return Err(error),
                Err(_) => is_careful = true,
            }
        }
    }

    fn attempt(&self, scan: &Scan, is_careful: bool) -> Result<Option<(Table, Totals)>, Stop> {
        let (mut levels, wanted) = match self.needs.depth {
            Depth::Levels(count) => (count, None),
            Depth::Rows(rows) => (1 + usize::from(!self.scope.by.is_empty()), Some(rows)),
        };
        if levels > MOST_LEVELS {
            return Ok(None);
        }
        let Some(context) = self.context(scan, is_careful)? else { return Ok(None) };
        let mut pinned = context.origins.clone();
        pinned.extend((0..FIRST_ROWS).chain(self.needs.rows.iter().copied()));
        while levels <= MOST_LEVELS {
            let in_batch = |table: &Table, own: usize| {
                let mut binding = self.bind(table, own)?;
                let in_scope =
                    binding.rows.as_ref().map_or(table.row_count(), |rows| rows.count_ones(..));
                binding
                    .rows
                    .iter_mut()
                    .for_each(|rows| rows.insert_range(own - context.anchors..own));
                let totals =
                    Totals { rows: 0, in_scope, notes: std::mem::take(&mut binding.notes) };
                Ok((self.needed(&Problem::bound(table, binding)?, levels)?, totals))
            };
            let again = |table: &Table| self.needed(&self.problem(table)?, levels);
            let (kept, totals) = self.pass(scan, &context, is_careful, &pinned, in_batch, again)?;
            if wanted.map_or(Ok(true), |rows| self.is_deep_enough(&kept.table, rows, levels))? {
                let shown =
                    self.needs.columns.clone().unwrap_or_else(|| (0..scan.names().len()).collect());
                // Only the rows of the result are worth fetching whole, or learning on.
                let is_complete = shown.iter().all(|&at| kept.table.has(at));
                let kept = if is_complete && !self.needs.is_for_dialogue {
                    kept
                } else {
                    kept.only(&pinned, again)?
                };
                return Ok(Some((scan.complete(kept.table, &kept.origins, &shown)?, totals)));
            }
            levels *= 4;
        }
        Ok(None)
    }

    fn needed(&self, problem: &Problem<'_>, levels: usize) -> Result<Vec<usize>, Error> {
        let start = Instant::now();
        let mut rows = problem.levels(levels)?.rows().to_vec();
        if self.needs.is_for_dialogue {
            rows.extend(problem.telling_rows()?);
        }
        *self.spent.lock().unwrap_or_else(PoisonError::into_inner) += start.elapsed();
        Ok(rows)
    }

    /// Whether the first `levels` levels, which `kept` holds whole, are all that `rows` rows need.
    fn is_deep_enough(&self, kept: &Table, rows: usize, levels: usize) -> Result<bool, Error> {
        let ranking = self.problem(kept)?.at_least(rows)?;
        let deepest = ranking.levels().iter().max().map_or(0, |&level| level as usize);
        let is_full = self.scope.by.is_empty() && ranking.rows().len() >= rows;
        Ok(deepest < levels || (deepest == levels && is_full))
    }

    fn context(&self, scan: &Scan, is_careful: bool) -> Result<Option<Context>, Stop> {
        let columns = self.columns;
        let mut context =
            Context { table: scan.empty(columns)?, origins: BTreeSet::new(), anchors: 0 };
        if is_careful {
            let witnesses = |table: &Table| Ok(table.witnesses(columns));
            let in_batch = |table: &Table, _| Ok((witnesses(table)?, Totals::default()));
            let (kept, _) =
                self.pass(scan, &context, true, &BTreeSet::new(), in_batch, witnesses)?;
            let Kept { table, origins } = kept.only(&BTreeSet::new(), witnesses)?;
            if !self
                .reads_as_a_whole(&table)
                .map_err(|error| error.renumbered(|row| origins[row]))?
            {
                return Ok(None);
            }
            context = Context { table, origins: origins.into_iter().collect(), anchors: 0 };
        }
        if self.preference.criteria().iter().any(|criterion| criterion.width().is_some()) {
            let in_batch = |table: &Table, own: usize| {
                Ok((self.bind(table, own)?.anchors()?, Totals::default()))
            };
            let again = |table: &Table| self.bind(table, 0)?.anchors();
            let (kept, _) =
                self.pass(scan, &context, is_careful, &context.origins, in_batch, again)?;
            let anchors = kept.only(&BTreeSet::new(), again)?;
            context.table = Table::concat(&[&context.table, &anchors.table])?;
            context.anchors = anchors.origins.len();
            context.origins.extend(anchors.origins);
        }
        Ok(Some(context))
    }

    /// Whether each column can be used as its `witnesses` read it. If not, it is read from the rows
    /// that the filters leave, which have other witnesses.
    fn reads_as_a_whole(&self, witnesses: &Table) -> Result<bool, Error> {
        let faults = self.columns.iter().filter_map(|&column| witnesses.measures(column).err());
        let faults: Vec<_> = faults.map(|error| error.kind()).collect();
        if faults.is_empty() {
            return Ok(true);
        }
        let filters = &self.scope.filters;
        let unread: Vec<_> = filters.iter().filter_map(|each| each.rows(witnesses).err()).collect();
        let unbound = Binding::new(witnesses, self.preference, &Scope::new()).err();
        let has_no_way_out = unread.len() == filters.len();
        match unread.into_iter().chain(unbound).next() {
            Some(error) if has_no_way_out => Err(error),
            Some(_) => Ok(false),
            None => Ok(filters.is_empty() || !faults.contains(&ErrorKind::Cell)),
        }
    }

    /// Keeps the `pinned` rows and those that `in_batch` chooses, which gets each batch after the
    /// context and the row at which the batch starts. `again` chooses among the kept rows.
    fn pass(
        &self,
        scan: &Scan,
        context: &Context,
        is_careful: bool,
        pinned: &BTreeSet<usize>,
        in_batch: impl Fn(&Table, usize) -> Result<Choice, Error> + Sync,
        again: impl Fn(&Table) -> Result<Vec<usize>, Error> + Copy + Sync,
    ) -> Result<(Kept, Totals), Stop> {
        let (columns, own) = (self.columns, context.table.row_count());
        let work = |batch: Table| {
            let table = if own == 0 { batch } else { Table::concat(&[&context.table, &batch])? };
            let choice = in_batch(&table, own);
            if table.needed_context() && !is_careful {
                Err(Stop::Again)
            } else {
                Ok((table, choice))
            }
        };
        let mut parts = vec![Kept { table: scan.empty(columns)?, origins: Vec::new() }];
        let (mut totals, mut count, mut limit) = (Totals::default(), 0, RESIFTED_FROM);
        let gather =
            |first: usize, done: f64, result: Result<(Table, Result<Choice, Error>), Stop>| {
                let (table, choice) = result?;
                let in_file = |row: usize| first + row.saturating_sub(own);
                let (mut rows, more) = choice.map_err(|error| error.renumbered(in_file))?;
                rows.retain(|&row| row >= own);
                totals.rows = in_file(table.row_count());
                totals.in_scope += more.in_scope;
                totals.notes.merge(more.notes);
                rows.extend(pinned.range(first..totals.rows).map(|row| row - first + own));
                rows.sort_unstable();
                rows.dedup();
                count += rows.len();
                parts.push(Kept {
                    table: table.take(&rows)?,
                    origins: rows.into_iter().map(in_file).collect(),
                });
                if count > limit || parts.len() > 1 << 12 {
                    parts = vec![Kept::concat(&parts)?.only(pinned, again)?];
                    count = parts[0].origins.len();
                    limit = limit.max(2 * count);
                }
                (self.progress)(done);
                Ok(())
            };
        scan.pass(columns, work, gather)?;
        Ok((Kept::concat(&parts)?, totals))
    }

    /// On the rows of `table` from `own` on.
    fn bind<'t>(&self, table: &'t Table, own: usize) -> Result<Binding<'t>, Error> {
        let mut scope = self.scope.clone();
        if own > 0 {
            let mut rows = FixedBitSet::with_capacity(table.row_count());
            rows.insert_range(own..);
            scope = scope.within(rows);
        }
        Binding::new(table, self.preference, &scope)
    }

    fn problem<'t>(&self, table: &'t Table) -> Result<Problem<'t>, Error> {
        Problem::new(table, self.preference, &self.scope.clone().uncounted())
    }
}

impl Kept {
    fn concat(parts: &[Self]) -> Result<Self, Error> {
        let table = Table::concat(&parts.iter().map(|part| &part.table).collect::<Vec<_>>())?;
        Ok(Self { table, origins: parts.iter().flat_map(|part| &part.origins).copied().collect() })
    }

    /// The `pinned` rows, and those that `choose` picks.
    fn only(
        &self,
        pinned: &BTreeSet<usize>,
        choose: impl Fn(&Table) -> Result<Vec<usize>, Error>,
    ) -> Result<Self, Error> {
        let mut rows: FixedBitSet = choose(&self.table)?.into_iter().collect();
        rows.extend(pinned.iter().filter_map(|origin| self.origins.binary_search(origin).ok()));
        let rows: Vec<usize> = rows.ones().collect();
        let origins = rows.iter().map(|&row| self.origins[row]).collect();
        Ok(Self { table: self.table.take(&rows)?, origins })
    }
}

/// How the marks in such text are read depends on all of it.
fn reads_inside_text(term: &Term) -> bool {
    matches!(term.node(), TermNode::NumberIn(..))
        || term.operands().into_iter().any(reads_inside_text)
}

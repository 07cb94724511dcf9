//! Tables that are read a batch of rows at a time.

mod arrangement;
mod files;
mod paths;
mod reader;
mod relay;
mod text;

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

pub(crate) use self::arrangement::{Arrangement, Place};
pub use self::files::Files;
use self::files::Member;
use self::reader::{Job, Reader};
use crate::cell::is_known_unit;
use crate::note::Note;
use crate::store::Store;
use crate::table::unit_column;
use crate::{Table, TableError, layout};

/// A column with more different cells in one batch holds no units.
const MOST_UNITS: usize = 200;

/// See [`Scan::is_better_whole`].
const MANY_ATTRIBUTES: usize = 5;
const WHOLE_BATCHES: u64 = 12;

/// Delimited text or Parquet, read in batches so that memory does not grow with the table.
///
/// This is the reading half of `pskyline::Reading`, and is hidden because it changes with that.
#[doc(hidden)]
pub struct Scan {
    files: Files,
    parts: Vec<Part>,
    /// The first rows, which settle the decimal mark for every batch.
    head: Arc<Table>,
    batch_bytes: u64,
}

struct Part {
    reader: Reader,
    arrangement: Arrangement,
    notes: Vec<Note>,
    /// Where the rows end, once a total has been found below them.
    end: Option<usize>,
}

/// The rows of one file that may be totals: its last ones with such a label.
#[derive(Default)]
struct Totals(Vec<(usize, usize, String)>);

impl Scan {
    /// `None` if the files must be read whole.
    pub fn new(files: &Files, batch_bytes: u64) -> Result<Option<Self>, TableError> {
        if files.options.last_row.is_some() || files.options.records.is_some() {
            return Ok(None);
        }
        let (mut readers, mut heads) = (Vec::new(), Vec::new());
        for Member { label, input, .. } in &files.members {
            let opened =
                Reader::open(input, &files.options).map_err(|error| files.blame(label, error))?;
            let Some((reader, head)) = opened else { return Ok(None) };
            readers.push(reader);
            heads.push(head);
        }
        let (mut heads, arrangements) = files.arranged(heads)?;
        let part = |((reader, arrangement), head): (_, &Table)| Part {
            reader,
            arrangement,
            notes: head.own_notes().to_vec(),
            end: None,
        };
        let parts = readers.into_iter().zip(arrangements).zip(&heads).map(part).collect();
        let are_text: Vec<bool> = heads.iter().map(Table::is_text).collect();
        let head = match heads.len() {
            1 => heads.swap_remove(0),
            _ => Table::concat(&heads.iter().collect::<Vec<_>>())?,
        };
        let is_alike = are_text.iter().all(|&each| each == head.is_text());
        Ok(is_alike.then(|| Self {
            files: files.clone(),
            parts,
            head: head.into(),
            batch_bytes: batch_bytes.max(1),
        }))
    }

    pub fn names(&self) -> &[String] {
        self.head.names()
    }

    /// Whether another column gives one of `columns` several units, which batches would convert
    /// each in their own way.
    pub fn has_several_units(&self, columns: &[usize]) -> Result<bool, TableError> {
        let beside = columns.iter().filter_map(|&column| unit_column(self.names(), column));
        for column in beside.collect::<BTreeSet<_>>() {
            let mut units = BTreeSet::new();
            let known = |batch: Table| {
                let distinct: BTreeSet<&str> = batch.cells(column).map(str::trim).collect();
                let distinct = distinct.into_iter().filter(|unit| !batch.is_missing(unit));
                distinct.take(MOST_UNITS).map(String::from).collect::<Vec<_>>()
            };
            for at in 0..self.parts.len() {
                self.each_batch(at, &[column], known, |_, _, own| {
                    units.extend(own);
                    Ok::<_, TableError>(())
                })?;
            }
            if units.len() > 1 && units.iter().any(|unit| is_known_unit(unit)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether one query on the whole table is quicker than one for each batch, and takes little
    /// memory. With many attributes much of a small batch is on its own front.
    pub fn is_better_whole(&self, columns: &[usize]) -> bool {
        let mut sizes = self.parts.iter().map(|part| part.reader.unpacked_size());
        let size = sizes.try_fold(0, |all: u64, size| all.checked_add(size?));
        columns.len() >= MANY_ATTRIBUTES.max(self.names().len() / 2)
            && size.is_some_and(|size| size / WHOLE_BATCHES <= self.batch_bytes)
    }

    /// One pass: `work` gets each batch, several at once, and `gather` its results in order, with
    /// the batch's first row and the share that has been read. Only `columns` are sure to be there.
    ///
    /// It returns false if it found totals below some rows. They were then in the batches, and are
    /// left out from the next pass on.
    pub fn pass<T: Send, E: From<TableError> + Send>(
        &mut self,
        columns: &[usize],
        work: impl Fn(Table) -> Result<T, E> + Sync,
        mut gather: impl FnMut(usize, f64, Result<T, E>) -> Result<(), E> + Send,
    ) -> Result<bool, E> {
        let (mut before, mut bytes_before, mut is_clean) = (0, 0, true);
        for at in 0..self.parts.len() {
            let (mut totals, size) = (Totals::default(), self.files.members[at].input.len());
            let mut ends_with_statistics = false;
            let work = |batch: Table| {
                (
                    batch.row_count(),
                    Totals::at_end_of(&batch),
                    batch.ends_with_statistics(),
                    work(batch),
                )
            };
            let rows =
                self.each_batch(at, columns, work, |first, done, (rows, own, ends, result)| {
                    ends_with_statistics = ends;
                    totals.extend(first, rows, own);
                    gather(
                        before + first,
                        (bytes_before as f64 + done * size as f64) / self.files.size() as f64,
                        result,
                    )
                })?;
            if ends_with_statistics && !self.files.options.keep_total && !self.head.has_summaries()
            {
                let cause = "the last rows look like statistics of the others; remove them, or pass --keep-total";
                return Err(TableError::malformed(cause).in_row(before + rows - 1).into());
            }
            if self.parts[at].end.is_none()
                && !self.files.options.keep_total
                && !totals.0.is_empty()
            {
                is_clean &= !self.leave_out(at, totals, rows)?;
            }
            (before, bytes_before) = (before + rows, bytes_before + size);
        }
        Ok(is_clean)
    }

    /// `kept`, whose rows are these ascending `rows` of the files, with the `columns` that it
    /// lacks and the notes of the reading.
    pub fn complete(
        &self,
        kept: Table,
        rows: &[usize],
        columns: &[usize],
    ) -> Result<Table, TableError> {
        let notes = self.files.notes(self.parts.iter().map(|part| &part.notes[..]));
        let lacking: Vec<usize> =
            columns.iter().copied().filter(|&column| !kept.has(column)).collect();
        if lacking.is_empty() {
            return Ok(kept.with_notes(notes).with_origins(rows));
        }
        let (mut before, mut fetched) = (0, Vec::new());
        for part in &self.parts {
            let length = part.end.unwrap_or(part.reader.known_rows());
            let own =
                rows.iter().filter_map(|row| row.checked_sub(before).filter(|&row| row < length));
            fetched.push(
                self.head.sibling(
                    part.fetch(&lacking, &own.map(|row| row..row + 1).collect::<Vec<_>>())?,
                ),
            );
            before += length;
        }
        Ok(kept
            .filled_from(&Table::concat(&fetched.iter().collect::<Vec<_>>())?)
            .with_notes(notes)
            .with_origins(rows))
    }

    /// A table of no rows, to add batches to.
    pub fn empty(&self, columns: &[usize]) -> Result<Table, TableError> {
        Ok(self.head.sibling(self.parts[0].fetch(columns, &[])?))
    }

    /// Returns the number of rows.
    fn each_batch<T: Send, E: From<TableError> + Send>(
        &self,
        at: usize,
        columns: &[usize],
        work: impl Fn(Table) -> T + Sync,
        mut gather: impl FnMut(usize, f64, T) -> Result<(), E> + Send,
    ) -> Result<usize, E> {
        let (part @ Part { reader, end, .. }, Member { label, input, .. }) =
            (&self.parts[at], &self.files.members[at]);
        let first = AtomicUsize::new(0);
        // Where totals are left out, a batch must know its first row.
        let threads =
            if end.is_some() { 1 } else { rayon::current_num_threads().min(reader.most_jobs()) };
        let run = |job: Result<(Job, f64), TableError>| {
            let (job, done) = job?;
            let mut store = part.run(job, columns)?;
            if let Some(kept) =
                end.map(|end| end - first.load(Relaxed)).filter(|&kept| kept < store.len())
            {
                store = store.take(&Vec::from_iter(0..kept), self.names().len())?;
            }
            Ok((store.len(), done, work(self.head.sibling(store))))
        };
        relay::relay(
            reader.jobs(self.batch_bytes, input.len()),
            threads,
            run,
            |result: Result<_, TableError>| {
                let (rows, done, result) = result
                    .map_err(|error| self.files.blame(label, error.below(first.load(Relaxed))))?;
                gather(first.fetch_add(rows, Relaxed), done, result)
            },
        )?;
        Ok(first.into_inner())
    }

    /// Ends a file above those of its `totals` whose labels are in no other row.
    fn leave_out(
        &mut self,
        at: usize,
        Totals(totals): Totals,
        rows: usize,
    ) -> Result<bool, TableError> {
        let mut firsts = vec![usize::MAX; totals.len()];
        let find = |batch: Table| {
            let first = |(_, column, label): &(usize, usize, String)| {
                batch.cells(*column).position(|cell| cell.trim() == label)
            };
            totals.iter().map(first).collect::<Vec<_>>()
        };
        let columns: Vec<usize> = totals.iter().map(|&(_, column, _)| column).collect();
        self.each_batch(at, &columns, find, |first, _, found| {
            let found =
                firsts.iter_mut().zip(found).filter_map(|(known, row)| Some((known, first + row?)));
            found.for_each(|(known, row)| *known = row.min(*known));
            Ok::<_, TableError>(())
        })?;
        let part = &mut self.parts[at];
        for ((row, _, label), first) in totals.iter().zip(firsts).rev() {
            if *row == 0 || first < *row {
                break;
            }
            part.notes.push(layout::total_note(*row, label));
            part.end = Some(*row);
        }
        Ok(*part.end.get_or_insert(rows) < rows)
    }
}

impl Part {
    fn run(&self, job: Job, columns: &[usize]) -> Result<Store, TableError> {
        self.arranged(self.reader.run(
            job,
            &self.arrangement.own(columns),
            self.arrangement.width,
        )?)
    }

    fn fetch(&self, columns: &[usize], rows: &[Range<usize>]) -> Result<Store, TableError> {
        self.arranged(self.reader.fetch(&self.arrangement.own(columns), rows)?)
    }

    fn arranged(&self, store: Store) -> Result<Store, TableError> {
        if self.arrangement.changes_nothing() {
            Ok(store)
        } else {
            store.arranged(&self.arrangement)
        }
    }
}

impl Totals {
    /// A typed file has no totals.
    fn at_end_of(batch: &Table) -> Self {
        let label = |row: usize| {
            let cells =
                (0..batch.names().len()).map(|column| (column, batch.cell(row, column).trim()));
            let (column, text) = cells.into_iter().find(|(_, text)| !text.is_empty())?;
            layout::is_summary_label(text).then(|| (row, column, text.to_owned()))
        };
        let mut last: Vec<_> = (0..batch.row_count())
            .rev()
            .filter(|_| batch.is_text())
            .take(64)
            .map_while(label)
            .collect();
        last.reverse();
        Self(last)
    }

    fn extend(&mut self, first: usize, rows: usize, Self(next): Self) {
        if next.len() < rows {
            self.0.clear();
        }
        self.0.extend(next.into_iter().map(|(row, column, label)| (first + row, column, label)));
    }
}

impl std::fmt::Debug for Scan {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scan").field("files", &self.files).finish_non_exhaustive()
    }
}

//! Tables that are read a batch of rows at a time.

mod arrangement;
mod ends;
mod files;
mod lakehouse;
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
use crate::note::Note;
use crate::reading::{Audit, LEADING, RowReading};
use crate::store::Store;
use crate::table::{is_unit, unit_column};
use crate::{Table, TableError};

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
    /// Which of its rows are data. All are, until a label gives cause to check.
    rows: Option<RowReading>,
}

impl Scan {
    /// `None` if the files must be read whole.
    pub fn new(files: &Files, batch_bytes: u64) -> Result<Option<Self>, TableError> {
        let options = &files.options;
        if options.last_row.is_some() || options.records.is_some() || options.transpose {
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
            notes: head.remarks().to_vec(),
            rows: None,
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
            if units.len() > 1 && units.iter().any(|unit| is_unit(unit)) {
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

    /// Finds the summary rows, if a label at either end of a file or among the `kept` rows gives
    /// cause. Elsewhere one changes no result, and looking would take a pass over every column.
    ///
    /// It returns whether the rows now stand otherwise, so that `kept` must be found again.
    pub fn audit(&mut self, kept: Option<&Table>) -> Result<bool, TableError> {
        if self.files.options.keep_total || self.parts[0].rows.is_some() {
            return Ok(false);
        }
        let width = self.names().len();
        let of_head = Audit::of(self.head.store(), width);
        let suspects = |store: &Store| of_head.suspects(store, width);
        let mut has_cause = suspects(kept.unwrap_or(&self.head).store());
        let labels = self.label_columns();
        for part in self.parts.iter().filter(|_| kept.is_none() && !labels.is_empty()) {
            let tail = part.reader.tail(&part.arrangement.own(&labels))?;
            has_cause |= suspects(&part.arranged(tail)?);
        }
        if !has_cause {
            return Ok(false);
        }
        let columns = Vec::from_iter(0..width);
        let of_part = |at| {
            let mut audit = Audit::default();
            self.each_batch(at, &columns, std::convert::identity, |_, _, batch| {
                audit.add(batch.store(), width);
                Ok::<_, TableError>(())
            })?;
            Ok(audit.finish(self.head.is_text()))
        };
        let readings: Vec<_> =
            (0..self.parts.len()).map(of_part).collect::<Result<_, TableError>>()?;
        for (part, rows) in self.parts.iter_mut().zip(readings) {
            part.notes.extend(rows.notes.iter().cloned());
            part.rows = Some(rows);
        }
        Ok(self.parts.iter().any(Part::has_summaries))
    }

    /// The columns in which a label could stand.
    fn label_columns(&self) -> Vec<usize> {
        let leading = 0..self.names().len().min(LEADING);
        leading
            .filter(|&column| self.head.has(column) && self.head.store().numbers(column).is_none())
            .collect()
    }

    /// One pass: `work` gets each batch, several at once, and `gather` its results in order, with
    /// the batch's first row and the share that has been read. Only `columns` are sure to be there.
    pub fn pass<T: Send, E: From<TableError> + Send>(
        &self,
        columns: &[usize],
        work: impl Fn(Table) -> Result<T, E> + Sync,
        mut gather: impl FnMut(usize, f64, Result<T, E>) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        let mut rows_before = 0;
        let mut bytes_before = 0.0;
        for (at, member) in self.files.members.iter().enumerate() {
            let size = member.input.len() as f64;
            rows_before += self.each_batch(at, columns, &work, |first, done, result| {
                let share = (bytes_before + done * size) / self.files.size() as f64;
                gather(rows_before + first, share, result)
            })?;
            bytes_before += size;
        }
        Ok(())
    }

    /// `kept`, whose rows are these ascending `rows` of the files, with the `columns` that it
    /// lacks, any labels that may matter, and the notes of the reading.
    pub fn complete(
        &self,
        kept: Table,
        rows: &[usize],
        columns: &[usize],
    ) -> Result<Table, TableError> {
        let notes = self.files.notes(self.parts.iter().map(|part| &part.notes[..]));
        let labels = self.label_columns().into_iter().filter(|_| !self.files.options.keep_total);
        let wanted = columns.iter().copied().chain(labels);
        let lacking: Vec<usize> = wanted.filter(|&column| !kept.has(column)).collect();
        if lacking.is_empty() {
            return Ok(kept.with_notes(notes).with_origins(rows));
        }
        let (mut before, mut fetched) = (0, Vec::new());
        for part in &self.parts {
            let length = part.reader.known_rows();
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
        let part @ Part { reader, rows, .. } = &self.parts[at];
        let Member { label, input, .. } = &self.files.members[at];
        let first = AtomicUsize::new(0);
        // Where rows are left out, a batch must know its first row.
        let threads = match part.has_summaries() {
            true => 1,
            false => rayon::current_num_threads().min(reader.most_jobs()),
        };
        let run = |job: Result<(Job, f64), TableError>| {
            let (job, done) = job?;
            let mut store = part.run(job, columns)?;
            let first = first.load(Relaxed);
            let room = rows.as_ref().and_then(|rows| Some(rows.end? - first));
            if let Some(room) = room.filter(|&room| room < store.len()) {
                store = store.take(&Vec::from_iter(0..room), self.names().len())?;
            }
            let own = rows.as_ref().map(|rows| rows.within(first..first + store.len()));
            let batch = self.head.sibling(store).with_rows(own.unwrap_or_default());
            Ok((batch.row_count(), done, work(batch)))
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
}

impl Part {
    fn has_summaries(&self) -> bool {
        self.rows.as_ref().is_some_and(|rows| rows.end.is_some() || !rows.standings.is_empty())
    }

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

impl std::fmt::Debug for Scan {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scan").field("files", &self.files).finish_non_exhaustive()
    }
}

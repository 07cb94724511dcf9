//! Tables that are read a batch of rows at a time.

mod files;
mod relay;
mod text;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

pub use self::files::Files;
use self::text::Text;
#[cfg(feature = "parquet")]
use crate::format::Parquet;
use crate::note::Note;
use crate::store::Store;
use crate::{Table, TableError, layout};

/// What a row of Parquet counts for in a batch's size.
#[cfg(feature = "parquet")]
const BYTES_PER_ROW: u64 = 64;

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
    notes: Vec<Note>,
    /// Where the rows end, once a total has been found below them.
    end: Option<usize>,
}

enum Reader {
    Text(Text),
    #[cfg(feature = "parquet")]
    Parquet(Parquet),
}

/// The rows of one file that may be totals: its last ones with such a label.
#[derive(Default)]
struct Totals(Vec<(usize, usize, String)>);

impl Scan {
    /// `None` if the files must be read whole.
    pub fn new(files: &Files, batch_bytes: u64) -> Result<Option<Self>, TableError> {
        if files.options.last_row.is_some() {
            return Ok(None);
        }
        let (mut parts, mut heads) = (Vec::new(), Vec::new());
        for (label, input) in &files.inputs {
            let opened =
                Reader::open(input, &files.options).map_err(|error| files.blame(label, error))?;
            let Some((reader, head)) = opened else { return Ok(None) };
            parts.push(Part { reader, notes: head.own_notes().to_vec(), end: None });
            heads.push(head);
        }
        files.check_names(&heads.iter().map(Table::names).collect::<Vec<_>>())?;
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
            let (mut totals, size) = (Totals::default(), self.files.inputs[at].1.len());
            let work = |batch: Table| (batch.row_count(), Totals::at_end_of(&batch), work(batch));
            let rows = self.each_batch(at, columns, work, |first, done, (rows, own, result)| {
                totals.extend(first, rows, own);
                gather(
                    before + first,
                    (bytes_before as f64 + done * size as f64) / self.files.size() as f64,
                    result,
                )
            })?;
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
            fetched.push(self.head.sibling(
                part.reader.fetch(&lacking, &own.map(|row| row..row + 1).collect::<Vec<_>>())?,
            ));
            before += length;
        }
        Ok(kept
            .filled_from(&Table::concat(&fetched.iter().collect::<Vec<_>>())?)
            .with_notes(notes)
            .with_origins(rows))
    }

    /// A table of no rows, to add batches to.
    pub fn empty(&self, columns: &[usize]) -> Result<Table, TableError> {
        Ok(self.head.sibling(self.parts[0].reader.fetch(columns, &[])?))
    }

    /// Returns the number of rows.
    fn each_batch<T: Send, E: From<TableError> + Send>(
        &self,
        at: usize,
        columns: &[usize],
        work: impl Fn(Table) -> T + Sync,
        mut gather: impl FnMut(usize, f64, T) -> Result<(), E> + Send,
    ) -> Result<usize, E> {
        let (Part { reader, end, .. }, (label, input)) = (&self.parts[at], &self.files.inputs[at]);
        let first = AtomicUsize::new(0);
        // Where totals are left out, a batch must know its first row.
        let threads =
            if end.is_some() { 1 } else { rayon::current_num_threads().min(reader.most_jobs()) };
        let run = |job: Result<(Job, f64), TableError>| {
            let (job, done) = job?;
            let mut store = reader.run(job, columns, self.names().len())?;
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

enum Job {
    Bytes(Vec<u8>),
    #[cfg(feature = "parquet")]
    Rows(Range<usize>),
}

type Jobs<'a> = Box<dyn Iterator<Item = Result<(Job, f64), TableError>> + Send + 'a>;

impl Reader {
    fn open(
        input: &crate::input::Input,
        options: &crate::ReadOptions,
    ) -> Result<Option<(Self, Table)>, TableError> {
        #[cfg(feature = "parquet")]
        if crate::format::is_parquet(&input.start(8)?) && options.sheet.is_none() {
            let file = Parquet::open(input.clone())?;
            // Only columns of text can say anything of the decimal mark.
            let is_text = |&at: &usize| {
                !crate::ArrowColumn::new(file.leaves()[at].field.clone(), Vec::new()).has_order()
            };
            let texts: Vec<usize> = (0..file.leaves().len()).filter(is_text).collect();
            let rows = 0..file.row_count().min(crate::table::EVIDENCE_ROWS);
            let head = Table::of_parquet(&file, &texts, &[rows], options)?;
            return Ok(Some((Self::Parquet(file), head)));
        }
        Ok(Text::open(input, options)?.map(|(text, head)| (Self::Text(text), head)))
    }

    /// What to read for each batch, and the share of the file that is done with it.
    fn jobs(&self, batch_bytes: u64, size: u64) -> Jobs<'_> {
        match self {
            Self::Text(text) => {
                Box::new(text.stretches(batch_bytes.div_ceil(2)).map(move |stretch| {
                    stretch.map(|(bytes, end)| (Job::Bytes(bytes), end as f64 / size as f64))
                }))
            }
            #[cfg(feature = "parquet")]
            Self::Parquet(file) => {
                let (mut groups, wanted) = (file.groups(), (batch_bytes / BYTES_PER_ROW) as usize);
                Box::new(std::iter::from_fn(move || {
                    let mut rows = groups.next()?;
                    while 2 * rows.len() < wanted
                        && let Some(next) = groups.next()
                    {
                        rows.end = next.end;
                    }
                    let done = rows.end as f64 / file.row_count().max(1) as f64;
                    Some(Ok((Job::Rows(rows), done)))
                }))
            }
        }
    }

    #[cfg_attr(not(feature = "parquet"), expect(unused_variables))]
    fn run(&self, job: Job, columns: &[usize], width: usize) -> Result<Store, TableError> {
        match (self, job) {
            (Self::Text(text), Job::Bytes(bytes)) => text.parse(bytes, width),
            #[cfg(feature = "parquet")]
            (_, Job::Rows(rows)) => self.fetch(columns, &[rows]),
            #[cfg(feature = "parquet")]
            (Self::Parquet(_), Job::Bytes(_)) => unreachable!("a reader runs its own jobs"),
        }
    }

    /// Text has all its columns in each batch, so it is never asked for any row here.
    #[cfg_attr(not(feature = "parquet"), expect(unused_variables))]
    fn fetch(&self, columns: &[usize], rows: &[Range<usize>]) -> Result<Store, TableError> {
        match self {
            Self::Text(_) => Ok(Store::Text(crate::grid::Grid::default(), 0..0)),
            #[cfg(feature = "parquet")]
            Self::Parquet(file) => crate::format::parquet_store(file, columns, rows),
        }
    }

    fn most_jobs(&self) -> usize {
        match self {
            Self::Text(_) => usize::MAX,
            #[cfg(feature = "parquet")]
            Self::Parquet(file) => file.groups().count(),
        }
    }

    fn unpacked_size(&self) -> Option<u64> {
        match self {
            Self::Text(_) => None,
            #[cfg(feature = "parquet")]
            Self::Parquet(file) => Some(file.unpacked_size().max(file.cells().saturating_mul(8))),
        }
    }

    fn known_rows(&self) -> usize {
        match self {
            Self::Text(_) => 0,
            #[cfg(feature = "parquet")]
            Self::Parquet(file) => file.row_count(),
        }
    }
}

impl std::fmt::Debug for Scan {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scan").field("files", &self.files).finish_non_exhaustive()
    }
}

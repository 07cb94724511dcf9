//! One file, as jobs that each read a batch.

use std::ops::Range;

#[cfg(feature = "parquet")]
use super::ends::{HEAD_ROWS, TAIL_ROWS};
use super::text::Text;
#[cfg(feature = "parquet")]
use crate::format::Parquet;
use crate::store::Store;
use crate::{Table, TableError};

/// What a row of Parquet counts for in a batch's size.
#[cfg(feature = "parquet")]
const BYTES_PER_ROW: u64 = 64;

pub(super) enum Reader {
    Text(Text),
    #[cfg(feature = "parquet")]
    Parquet(Parquet),
}

pub(super) enum Job {
    Bytes(Vec<u8>),
    #[cfg(feature = "parquet")]
    Rows(Range<usize>),
}

type Jobs<'a> = Box<dyn Iterator<Item = Result<(Job, f64), TableError>> + Send + 'a>;

impl Reader {
    pub(super) fn open(
        input: &crate::input::Input,
        options: &crate::ReadOptions,
    ) -> Result<Option<(Self, Table)>, TableError> {
        #[cfg(feature = "parquet")]
        if crate::format::is_parquet(&input.start(8)?) && options.sheet.is_none() {
            let file = Parquet::open(input.clone())?;
            // Only columns of text can show a decimal mark or hold a label.
            let is_text = |&at: &usize| {
                let column = crate::ArrowColumn::new(file.leaves()[at].field.clone(), Vec::new());
                column.has_categories() || !column.has_order()
            };
            let texts: Vec<usize> = (0..file.leaves().len()).filter(is_text).collect();
            let rows = 0..file.row_count().min(HEAD_ROWS);
            let read =
                |columns| Table::of_parquet(&file, columns, std::slice::from_ref(&rows), options);
            let mut head = read(&texts)?;
            let all = Vec::from_iter(0..file.leaves().len());
            // The numbers may show at once that a label is an ordinary word.
            if !head.store().labelled_rows(all.len()).is_empty() {
                head = read(&all)?;
            }
            return Ok(Some((Self::Parquet(file), head)));
        }
        Ok(Text::open(input, options)?.map(|(text, head)| (Self::Text(text), head)))
    }

    /// What to read for each batch, and the share of the file that is done with it.
    pub(super) fn jobs(&self, batch_bytes: u64, size: u64) -> Jobs<'_> {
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
    pub(super) fn run(
        &self,
        job: Job,
        columns: &[usize],
        width: usize,
    ) -> Result<Store, TableError> {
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
    pub(super) fn fetch(
        &self,
        columns: &[usize],
        rows: &[Range<usize>],
    ) -> Result<Store, TableError> {
        match self {
            Self::Text(_) => Ok(Store::Text(crate::grid::Grid::default(), 0..0)),
            #[cfg(feature = "parquet")]
            Self::Parquet(file) => crate::format::parquet_store(file, columns, rows),
        }
    }

    /// The last rows. Only `columns` are sure to be there.
    #[cfg_attr(not(feature = "parquet"), expect(unused_variables))]
    pub(super) fn tail(&self, columns: &[usize]) -> Result<Store, TableError> {
        match self {
            Self::Text(text) => text.tail(),
            #[cfg(feature = "parquet")]
            Self::Parquet(file) => {
                let rows = file.row_count().saturating_sub(TAIL_ROWS)..file.row_count();
                self.fetch(columns, &[rows])
            }
        }
    }

    pub(super) fn most_jobs(&self) -> usize {
        match self {
            Self::Text(_) => usize::MAX,
            #[cfg(feature = "parquet")]
            Self::Parquet(file) => file.groups().count(),
        }
    }

    pub(super) fn unpacked_size(&self) -> Option<u64> {
        match self {
            Self::Text(_) => None,
            #[cfg(feature = "parquet")]
            Self::Parquet(file) => Some(file.unpacked_size().max(file.cells().saturating_mul(8))),
        }
    }

    pub(super) fn known_rows(&self) -> usize {
        match self {
            Self::Text(_) => 0,
            #[cfg(feature = "parquet")]
            Self::Parquet(file) => file.row_count(),
        }
    }
}

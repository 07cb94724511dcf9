//! As much of a table as a query needs, read in bounded memory.

mod needs;
mod sift;

use std::time::Duration;

use pskyline_algebra::Preference;
use pskyline_table::{Files, Scan, Table};

pub use self::needs::Needs;
use self::sift::{Sift, Totals};
use crate::{Error, Problem, Scope};

/// If a batch fails, a table of up to this many bytes is read whole, which names the fault best.
const REREAD: u64 = 1 << 30;
/// The same where that would only number the line better.
const SMALL: u64 = 32 << 20;

/// Files that are open for one query.
///
/// The best rows of a union are the best among the best rows of its parts. So large delimited
/// text in UTF-8, and Parquet, are read a batch at a time, and only the rows that may matter are
/// kept. The result does not depend on where the batches end. Anything else is read whole.
///
/// ```
/// use pskyline::table::Files;
/// use pskyline::{Needs, ReadOptions, Reading, Scope};
///
/// let cars = "price,year\n30k,2007\n45k,2008\n20k,2007\n40k,2008\n50k,2006\n";
/// let files = Files::new(&ReadOptions::new()).with_reader(cars.as_bytes())?;
/// let preference = "low(price) * high(year)".parse()?;
/// let excerpt = Reading::new(&files)?.keep(&preference, &Scope::new(), &Needs::levels(1), |_| ())?;
/// let best = excerpt.problem()?.best()?;
/// let in_file = best.rows().iter().map(|&row| excerpt.table().file_row(row));
/// assert!(in_file.eq([2, 3]));
/// # Ok::<(), pskyline::Error>(())
/// ```
pub struct Reading {
    files: Files,
    state: State,
}

enum State {
    Whole(Box<Table>),
    Scan(Box<Scan>),
}

/// Some rows of a table, among which a query gives what it would on them all.
#[derive(Debug)]
pub struct Excerpt {
    table: Table,
    preference: Preference,
    scope: Scope,
    totals: Option<Totals>,
    sifting: Duration,
}

impl Reading {
    /// The bytes of text in a batch. Files of no more are read whole.
    const BATCH_BYTES: u64 = 8 << 20;

    /// Reads the start of large files, and the whole of small ones.
    ///
    /// # Errors
    ///
    /// As for [`Files::read`].
    pub fn new(files: &Files) -> Result<Self, Error> {
        Self::in_batches_of(files, Self::BATCH_BYTES)
    }

    /// Like [`Reading::new`], with batches of about so many bytes, but whole rows or row groups.
    ///
    /// # Errors
    ///
    /// As for [`Reading::new`].
    pub fn in_batches_of(files: &Files, bytes: u64) -> Result<Self, Error> {
        let scan = if files.size() > bytes { Scan::new(files, bytes)? } else { None };
        let state = scan.map_or_else(
            || files.read().map(|table| State::Whole(table.into())),
            |scan| Ok(State::Scan(scan.into())),
        );
        Ok(Self { files: files.clone(), state: state? })
    }

    /// The names of the columns.
    pub fn names(&self) -> &[String] {
        match &self.state {
            State::Whole(table) => table.names(),
            State::Scan(scan) => scan.names(),
        }
    }

    /// Reads all the rows now. [`Reading::keep`] then keeps them all.
    ///
    /// # Errors
    ///
    /// As for [`Files::read`].
    pub fn whole(&mut self) -> Result<&Table, Error> {
        match self.state {
            State::Whole(ref table) => Ok(table),
            State::Scan(_) => {
                self.state = State::Whole(self.files.read()?.into());
                self.whole()
            }
        }
    }

    /// Reads what `needs` says under this preference and scope. `progress` is told the share of
    /// each pass that is done.
    ///
    /// # Errors
    ///
    /// If the files cannot be read, or as for [`Problem::new`]. Such an error may also wait for
    /// [`Excerpt::problem`].
    pub fn keep(
        self,
        preference: &Preference,
        scope: &Scope,
        needs: &Needs,
        progress: impl Fn(f64) + Sync,
    ) -> Result<Excerpt, Error> {
        let mut sifting = Duration::ZERO;
        let (table, totals) = match self.state {
            State::Whole(table) => (*table, None),
            State::Scan(mut scan) => {
                let columns = scope.columns_read(scan.names(), preference)?;
                let columns: Vec<usize> = columns.into_iter().map(|(column, _)| column).collect();
                let sift = Sift {
                    preference,
                    scope,
                    needs,
                    columns: &columns,
                    progress: &progress,
                    spent: Default::default(),
                };
                let outcome = sift.run(&mut scan);
                sifting = sift.spent.into_inner().unwrap_or_default()
                    / rayon::current_num_threads() as u32;
                match outcome {
                    Ok(Some((table, totals))) => (table, Some(totals)),
                    Err(error) if self.files.size() > REREAD => return Err(error),
                    Err(Error::Table(error)) if error.is_final() && self.files.size() > SMALL => {
                        return Err(error.into());
                    }
                    _ => (self.files.read()?, None),
                }
            }
        };
        Ok(Excerpt { table, preference: preference.clone(), scope: scope.clone(), totals, sifting })
    }
}

impl Excerpt {
    /// The rows that were kept. [`Table::file_row`] says where each came from.
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// Whether these are all the rows of the files.
    pub fn is_whole(&self) -> bool {
        self.totals.is_none()
    }

    /// About how much of the reading went into the query on each batch. It runs beside the reading,
    /// so this is its time on all threads, divided by their number.
    pub fn time_sifting(&self) -> Duration {
        self.sifting
    }

    /// The problem on the kept rows, with the notes and the row count of all.
    ///
    /// # Errors
    ///
    /// As for [`Problem::new`].
    pub fn problem(&self) -> Result<Problem<'_>, Error> {
        let mut problem = Problem::new(&self.table, &self.preference, &self.scope)?;
        if let Some(totals) = &self.totals {
            (problem.notes, problem.rows_in_all) = (totals.notes.to_lines(), Some(totals.in_scope));
            return problem.with_doubt();
        }
        Ok(problem)
    }

    /// The row of [`Excerpt::table`] that is `file_row` of the files.
    ///
    /// # Errors
    ///
    /// [`Error::NoSuchRow`] if there is none, or it was not asked to be kept.
    pub fn row(&self, file_row: usize) -> Result<usize, Error> {
        let row_count = self.totals.as_ref().map_or(self.table.row_count(), |totals| totals.rows);
        self.table.row_of(file_row).ok_or(Error::NoSuchRow { row: file_row, row_count })
    }

    /// An error about a kept row, with that row's place in the files.
    pub fn locate(&self, error: Error) -> Error {
        error.renumbered(|row| self.table.file_row(row))
    }
}

impl std::fmt::Debug for Reading {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Reading").field("files", &self.files).finish_non_exhaustive()
    }
}

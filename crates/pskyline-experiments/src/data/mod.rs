//! The tables that the experiments run on.

mod catalogue;
mod download;
mod nhl;
mod rated;
mod shop;
mod survey;
mod synthetic;
mod workload;

use anyhow::{Result, ensure};
use pskyline::winnow::{Column, Dataset, Value};

pub use self::catalogue::Catalogue;
pub(crate) use self::catalogue::scaled;
pub(crate) use self::download::download_nhl;
pub(crate) use self::nhl::NHL_CREDIT;
pub use self::nhl::Nhl;
pub(crate) use self::rated::Rated;
pub(crate) use self::shop::{Shop, Stock, as_features, words_in};
pub(crate) use self::survey::{Respondent, Survey};
pub use self::synthetic::{Distribution, Synthetic};
pub use self::workload::Workload;

/// Borrows 1 to 64 columns of equal length, in all of which smaller is better.
pub fn as_dataset<T: Value>(columns: &[Vec<T>]) -> Dataset<'_> {
    Dataset::new(columns.iter().map(Column::low).collect()).expect("the columns form a table")
}

/// A table that simulated people choose from, cut down to its skyline. The other rows are among
/// the best under no relation, and add no constraint.
pub(crate) struct Subject {
    /// Part of the names of files.
    pub(crate) key: String,
    pub(crate) title: String,
    pub(crate) skyline: Dataset<'static>,
}

impl Subject {
    pub(crate) fn new(key: &str, name: &str, table: &Dataset<'_>) -> Result<Self> {
        ensure!(table.row_count() > 0, "{name:?} has no rows");
        let title = format!("{name}, {} attributes", table.attributes().len());
        Ok(Self { key: key.to_owned(), title, skyline: table.select(table.skyline().ones())? })
    }

    pub(crate) fn width(&self) -> usize {
        self.skyline.attributes().len()
    }
}

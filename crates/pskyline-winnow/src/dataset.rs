use fixedbitset::FixedBitSet;
use pskyline_algebra::{AttributeSet, Comparison, Expression, ExpressionError};
use pskyline_graph::PGraph;
use rayon::prelude::*;

use crate::column::dense_ranks;
use crate::rows::Rows;
use crate::{Column, WinnowError, kernel, winnow};

/// Columns of equal length. Column `i` is attribute `i`.
///
/// ```
/// use pskyline_winnow::{Column, Dataset};
///
/// let (prices, years) = ([30, 45, 20, 40, 50], [2007, 2008, 2007, 2008, 2006]);
/// let cars = Dataset::new(vec![Column::low(&prices), Column::high(&years)])?;
/// assert_eq!(cars.skyline().ones().collect::<Vec<_>>(), [2, 3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Dataset<'a> {
    columns: Vec<Column<'a>>,
    attributes: AttributeSet,
    row_count: usize,
}

impl<'a> Dataset<'a> {
    /// Attribute `i` is `columns[i]`.
    ///
    /// # Errors
    ///
    /// Unless there are 1 to 64 columns of one length, which is below 2³².
    pub fn new(columns: Vec<Column<'a>>) -> Result<Self, WinnowError> {
        let attributes = AttributeSet::first_n(columns.len()).map_err(WinnowError::Attributes)?;
        let first = columns.first().ok_or(WinnowError::Attributes(ExpressionError::Empty))?;
        let row_count = first.len();
        u32::try_from(row_count).map_err(|_| WinnowError::TooManyRows)?;
        check_lengths(&columns, row_count)?;
        Ok(Self { columns, attributes, row_count })
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.row_count
    }

    /// One attribute for each column.
    pub fn attributes(&self) -> AttributeSet {
        self.attributes
    }

    /// The Pareto front: the best rows when all attributes are equally important.
    pub fn skyline(&self) -> FixedBitSet {
        let skyline = Expression::skyline(self.attributes).expect("a dataset has a column");
        winnow(self, &skyline).expect("these are the dataset's own attributes")
    }

    /// How the `first` row stands against the `second`.
    ///
    /// # Errors
    ///
    /// If a row is past the end.
    pub fn compare(&self, first: usize, second: usize) -> Result<Comparison, WinnowError> {
        self.check_row(first.max(second))?;
        Ok(self.compare_on(self.attributes, first, second))
    }

    /// How each of `rows` stands against the row `against`, in order. This uses vector
    /// instructions, and is many times faster than [`Dataset::compare`] in a loop.
    ///
    /// # Errors
    ///
    /// If a row is past the end.
    pub fn compare_range(
        &self,
        rows: std::ops::Range<usize>,
        against: usize,
    ) -> Result<Vec<Comparison>, WinnowError> {
        self.check_row(against.max(rows.end.saturating_sub(1)))?;
        let rows = Rows::Span { start: rows.start.min(rows.end), end: rows.end };
        Ok(kernel::compare_with_row(kernel::level(), &self.columns, rows, against))
    }

    /// A compact copy of `rows`, in that order, that compares as they do here.
    ///
    /// # Errors
    ///
    /// If a row is past the end.
    pub fn select(
        &self,
        rows: impl IntoIterator<Item = usize>,
    ) -> Result<Dataset<'static>, WinnowError> {
        let checked = rows.into_iter().map(|row| self.check_row(row).map(|()| row as u32));
        let rows: Vec<u32> = checked.collect::<Result<_, _>>()?;
        let copy = |column: &Column<'_>| narrowed(column.keys(&rows));
        Dataset::new(self.columns.par_iter().map(copy).collect())
    }

    /// Of the `rivals` that dominate `row`, the first with the fewest losses: the plainest reason
    /// why it is not best. All must be rows of the dataset.
    #[doc(hidden)]
    pub fn plainest_winner(
        &self,
        row: usize,
        rivals: impl IntoIterator<Item = usize>,
        graph: &PGraph,
    ) -> Option<usize> {
        let losses = |rival| {
            let comparison = self.compare_on(graph.nodes(), rival, row);
            graph.dominates(comparison).then_some((comparison.worse_in().len(), rival))
        };
        rivals.into_iter().filter_map(losses).min().map(|(_, rival)| rival)
    }

    #[inline]
    pub(crate) fn compare_on(&self, attributes: AttributeSet, a: usize, b: usize) -> Comparison {
        Comparison::from_fn(attributes, |attribute| {
            let column = &self.columns[attribute.index()];
            column.key(b).cmp(&column.key(a))
        })
    }

    pub(crate) fn columns(&self) -> &[Column<'a>] {
        &self.columns
    }

    pub(crate) fn check_row(&self, row: usize) -> Result<(), WinnowError> {
        if row < self.row_count { Ok(()) } else { Err(WinnowError::NoSuchRow(row)) }
    }
}

/// Stores keys as ranks, in one byte each if they are few, so that more fit in the cache.
fn narrowed(keys: Vec<u64>) -> Column<'static> {
    let ranks = dense_ranks(&keys);
    match ranks.iter().map(|&rank| u8::try_from(rank)).collect::<Result<Vec<_>, _>>() {
        Ok(bytes) => Column::from_keys(bytes),
        Err(_) => Column::from_keys(ranks.into_iter().map(|rank| rank as u32).collect()),
    }
}

pub(crate) fn check_lengths(columns: &[Column<'_>], expected: usize) -> Result<(), WinnowError> {
    let other = columns.iter().map(Column::len).find(|&found| found != expected);
    other.map_or(Ok(()), |found| Err(WinnowError::UnequalLengths { expected, found }))
}

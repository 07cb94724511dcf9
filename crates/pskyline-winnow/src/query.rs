use fixedbitset::FixedBitSet;
use pskyline_algebra::Expression;
use rayon::prelude::*;

use crate::dataset::check_lengths;
use crate::engine::{Depth, Engine, Placed};
use crate::rows::Rows;
use crate::sort::{classes, sort_by_keys};
use crate::{Column, Dataset, WinnowError, kernel};

/// A result with fewer than one in this many rows is sorted, and a larger one is marked off.
const SPARSE: usize = 16;
const POOLED_FROM: usize = 2048;

/// The rows of `dataset` that no row dominates under `expression`: the paper's ω.
///
/// The expression may leave some of the dataset's attributes out.
///
/// For n rows it takes O(n log² n) with up to three of [`Expression::dimensions`]. With more it is
/// quadratic at worst, and close to one pass if few rows are best.
///
/// ```
/// use pskyline_winnow::{Column, Dataset, winnow};
///
/// let (prices, years) = ([30, 45, 20, 40, 50], [2007, 2008, 2007, 2008, 2006]);
/// let cars = Dataset::new(vec![Column::low(&prices), Column::high(&years)])?;
/// assert_eq!(winnow(&cars, &"A2 & A1".parse()?)?.ones().collect::<Vec<_>>(), [3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the expression has an attribute that the dataset lacks.
pub fn winnow(dataset: &Dataset<'_>, expression: &Expression) -> Result<FixedBitSet, WinnowError> {
    let mut best = FixedBitSet::with_capacity(dataset.row_count());
    best.extend(Query::new(expression).place(dataset)?.iter().map(|placed| placed.row as usize));
    Ok(best)
}

/// A winnow with levels, groups or a subset of the rows.
///
/// Level 1 is the best rows, level 2 the best of the rest, and so on. Of [`Query::levels`],
/// [`Query::all_levels`], [`Query::at_least`] and [`Query::top`], the last one called holds.
///
/// ```
/// use pskyline_winnow::{Column, Dataset, Query};
///
/// let (prices, years) = ([30, 45, 20, 40, 50], [2007, 2008, 2007, 2008, 2006]);
/// let cars = Dataset::new(vec![Column::low(&prices), Column::high(&years)])?;
/// let (both, makes) = ("A1 * A2".parse()?, [Column::low(&[1, 2, 0, 1, 2])]);
/// assert_eq!(Query::new(&both).all_levels().run(&cars)?.levels(), [2, 2, 1, 1, 3]);
/// assert_eq!(Query::new(&both).group_by(&makes).run(&cars)?.rows(), [0, 1, 2, 3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Query<'a> {
    expression: &'a Expression,
    depth: Depth,
    groups: &'a [Column<'a>],
    within: Option<&'a FixedBitSet>,
}

/// The rows that a [`Query`] found, and their levels.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ranking {
    rows: Vec<usize>,
    levels: Vec<u32>,
}

impl<'a> Query<'a> {
    /// Asks for the best rows under `expression`.
    pub fn new(expression: &'a Expression) -> Self {
        Self { expression, depth: Depth::Levels(1), groups: &[], within: None }
    }

    /// Asks for the first `count` levels.
    pub fn levels(self, count: usize) -> Self {
        Self { depth: Depth::Levels(count), ..self }
    }

    /// Asks for every row's level.
    pub fn all_levels(self) -> Self {
        self.levels(usize::MAX)
    }

    /// Asks for the fewest whole levels that hold `rows` rows, in each group.
    pub fn at_least(self, rows: usize) -> Self {
        Self { depth: Depth::Rows(rows), ..self }
    }

    /// Asks for exactly `rows` rows of each group, or all if it has fewer: whole levels while they
    /// fit, then rows spread over the next level.
    ///
    /// Of that level the first is the all-rounder, whose worst rank is best. Each next one is the
    /// farthest in ranks from those taken, and after 64 the rest come from around each of those
    /// in turn. So the result is part of that for `rows + 1`. It adds O(n log n) for a level of n.
    pub fn top(self, rows: usize) -> Self {
        Self { depth: Depth::Exactly(rows), ..self }
    }

    /// Compares only rows that tie in all of these columns. Missing values form a group.
    pub fn group_by(self, columns: &'a [Column<'a>]) -> Self {
        Self { groups: columns, ..self }
    }

    /// Ignores all rows but these.
    pub fn within(self, rows: &'a FixedBitSet) -> Self {
        Self { within: Some(rows), ..self }
    }

    /// Runs the query on the current rayon thread pool.
    ///
    /// # Errors
    ///
    /// If the expression has an attribute that the dataset lacks, a column of groups has another
    /// length, or a row to stay within is past the end.
    pub fn run(self, dataset: &Dataset<'_>) -> Result<Ranking, WinnowError> {
        let mut placed = self.place(dataset)?;
        if placed.len() < dataset.row_count() / SPARSE {
            placed.sort_unstable();
            let (rows, levels) = placed.iter().map(|each| (each.row as usize, each.level)).unzip();
            return Ok(Ranking { rows, levels });
        }
        let mut levels = vec![0; dataset.row_count()];
        placed.iter().for_each(|each| levels[each.row as usize] = each.level);
        let mut rows = Vec::with_capacity(placed.len());
        rows.extend((0..levels.len()).filter(|&row| levels[row] != 0));
        levels.retain(|&level| level != 0);
        Ok(Ranking { rows, levels })
    }

    /// Of the query's rows, the first of each set that is in one group and equal on all the
    /// expression's attributes. Pass them to [`Query::within`] for a result without repeats.
    ///
    /// # Errors
    ///
    /// As for [`Query::run`].
    pub fn distinct_rows(self, dataset: &Dataset<'_>) -> Result<FixedBitSet, WinnowError> {
        let listed = self.listed_rows(dataset)?;
        let rows = listed.as_deref().map_or(Rows::all(dataset.row_count()), Rows::Listed);
        let attributes = self.expression.attributes().iter();
        let columns: Vec<_> =
            attributes.map(|each| &dataset.columns()[each.index()]).chain(self.groups).collect();
        let key = |column: usize, row: u32| columns[column].key(row as usize);
        let entries = sort_by_keys(rows.iter(), columns.len(), key);
        let mut firsts = FixedBitSet::with_capacity(dataset.row_count());
        firsts.extend(
            classes(&entries)
                .filter_map(|class| class.iter().map(|each| each.item() as usize).min()),
        );
        Ok(firsts)
    }

    /// Checks the query against `dataset`, and lists its rows unless it has them all.
    fn listed_rows(self, dataset: &Dataset<'_>) -> Result<Option<Vec<u32>>, WinnowError> {
        if let Some(unknown) = (self.expression.attributes() - dataset.attributes()).first() {
            return Err(WinnowError::NoSuchAttribute(unknown));
        }
        check_lengths(self.groups, dataset.row_count())?;
        let last = self.within.and_then(FixedBitSet::maximum);
        last.map_or(Ok(()), |last| dataset.check_row(last))?;
        Ok(self.within.map(|set| set.ones().map(|row| row as u32).collect()))
    }

    fn place(self, dataset: &Dataset<'_>) -> Result<Vec<Placed>, WinnowError> {
        let listed = self.listed_rows(dataset)?;
        let rows = listed.as_deref().map_or(Rows::all(dataset.row_count()), Rows::Listed);
        let engine = Engine::new(dataset, self.expression, kernel::level());
        let place = |mut placed, rows: Rows<'_>| {
            engine.place(rows, self.depth, &mut placed);
            placed
        };
        if self.groups.is_empty() {
            // Entering the pool once spares each of the engine's parallel steps a wake-up.
            let alone = || place(Vec::new(), rows);
            return Ok(if rows.len() < POOLED_FROM { alone() } else { rayon::scope(|_| alone()) });
        }
        let key = |column: usize, row: u32| self.groups[column].key(row as usize);
        let entries = sort_by_keys(rows.iter(), self.groups.len(), key);
        let sorted: Vec<u32> = entries.iter().map(|entry| entry.item()).collect();
        let groups: Vec<&[u32]> = classes(&entries)
            .map(|class| &sorted[class[0].rank() as usize..][..class.len()])
            .collect();
        let parts = groups.par_iter().fold(Vec::new, |all, group| place(all, Rows::Listed(group)));
        Ok(parts.collect::<Vec<_>>().concat())
    }
}

impl Ranking {
    /// The rows in ascending order.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// The level of each of [`Ranking::rows`], from 1.
    pub fn levels(&self) -> &[u32] {
        &self.levels
    }

    /// With `numbers`, which are ascending, in place of the rows.
    pub(crate) fn renumbered(mut self, numbers: &[usize]) -> Self {
        self.rows.iter_mut().for_each(|row| *row = numbers[*row]);
        self
    }
}

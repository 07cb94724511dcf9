use pskyline_algebra::{Attribute, Criterion, Preference, parse_criteria};
use pskyline_graph::PGraph;
use pskyline_table::find_column;
use pskyline_winnow::{Column, Dataset, FixedBitSet, Query, Ranking};
use rayon::prelude::*;

use crate::bind::Bound;
use crate::{Error, Missing, Scope, Source};

/// Reads a list such as `high(year), low(price)` as equally important attributes to learn about.
pub fn parse_attributes(text: &str) -> Result<Preference, Error> {
    Ok(Preference::skyline(parse_criteria(text)?)?)
}

/// Every pair of a more important column and a less important one.
pub fn importance_edges(preference: &Preference) -> Vec<(&str, &str)> {
    let name = |attribute: Attribute| preference.column(attribute);
    PGraph::from(preference.expression())
        .edges()
        .map(|(more, less)| (name(more), name(less)))
        .collect()
}

/// A preference bound to the columns of a table, ready to be queried, explained or learned.
///
/// Rows count from 0 and keep their numbers whatever the scope.
pub struct Problem<'a> {
    pub(crate) source: &'a dyn Source,
    pub(crate) preference: Preference,
    pub(crate) dataset: Dataset<'a>,
    pub(crate) groups: Vec<Column<'a>>,
    pub(crate) rows: Option<FixedBitSet>,
    columns: Vec<usize>,
    notes: Vec<String>,
}

impl<'a> Problem<'a> {
    /// Finds and reads the columns that `preference` and `scope` name.
    pub fn new(
        source: &'a dyn Source,
        preference: &Preference,
        scope: &Scope,
    ) -> Result<Self, Error> {
        let names = source.column_names();
        let find = |name: &str| find_column(names, name);
        let columns: Vec<usize> = preference
            .criteria()
            .iter()
            .map(|each| find(each.column()))
            .collect::<Result<_, _>>()?;
        let renamed = (preference.criteria().iter().zip(&columns))
            .map(|(criterion, &column)| Criterion::new(&names[column], criterion.order().clone()));
        let preference =
            Preference::new(renamed.collect::<Result<_, _>>()?, preference.expression().clone())?;
        let groups =
            scope.by.iter().map(|name| source.groups(find(name)?)).collect::<Result<_, _>>()?;

        let row_count = source.row_count();
        let in_table = |rows: &FixedBitSet| {
            let mut all = FixedBitSet::with_capacity(row_count);
            all.extend(rows.ones().take_while(|&row| row < row_count));
            all
        };
        let mut rows = scope.rows.as_ref().map(in_table);
        let bound = Bound::each(source, preference.criteria(), &columns, rows.as_ref())?;
        let mut notes: Vec<String> = bound.iter().flat_map(|each| each.notes.clone()).collect();
        if !(scope.uncounted && scope.missing == Missing::Worst) {
            let counts = treat_missing(&preference, &bound, scope.missing, &mut rows)?;
            notes.extend(counts.filter(|_| !scope.uncounted));
        }

        let excluded = || rows.iter().flat_map(FixedBitSet::zeroes);
        let dataset =
            Dataset::new(bound.into_par_iter().map(|each| each.into_column(excluded())).collect())?;
        Ok(Self { source, preference, dataset, groups, rows, columns, notes })
    }

    /// The preference, with the columns named as the source spells them.
    pub fn preference(&self) -> &Preference {
        &self.preference
    }

    /// The source's column for each attribute.
    pub fn columns(&self) -> &[usize] {
        &self.columns
    }

    /// The attributes as the lower layers take them. Rows out of scope have only missing values.
    pub fn dataset(&self) -> &Dataset<'a> {
        &self.dataset
    }

    /// Missing values, unlisted values and assumptions. A person should be shown these.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The number of rows in scope.
    pub fn row_count(&self) -> usize {
        self.rows.as_ref().map_or(self.dataset.row_count(), |rows| rows.count_ones(..))
    }

    /// The best rows.
    pub fn best(&self) -> Result<Ranking, Error> {
        self.levels(1)
    }

    /// The rows of the first `count` levels. Pass `usize::MAX` for all.
    pub fn levels(&self, count: usize) -> Result<Ranking, Error> {
        Ok(self.query().levels(count).run(&self.dataset)?)
    }

    /// The fewest whole levels that hold `rows` rows, in each group.
    pub fn at_least(&self, rows: usize) -> Result<Ranking, Error> {
        Ok(self.query().at_least(rows).run(&self.dataset)?)
    }

    fn query(&self) -> Query<'_> {
        let query = Query::new(self.preference.expression()).group_by(&self.groups);
        self.rows.as_ref().map_or(query, |rows| query.within(rows))
    }

    pub(crate) fn in_scope(&self, row: usize) -> bool {
        self.rows.as_ref().is_none_or(|rows| rows.contains(row))
    }

    pub(crate) fn check_row(&self, row: usize) -> Result<(), Error> {
        let row_count = self.dataset.row_count();
        if row >= row_count {
            return Err(Error::NoSuchRow { row, row_count });
        }
        if self.in_scope(row) { Ok(()) } else { Err(Error::OutOfScope(row)) }
    }
}

/// Narrows `rows` or fails, as `treatment` says, and words how many values are missing.
fn treat_missing(
    preference: &Preference,
    attributes: &[Bound<'_>],
    treatment: Missing,
    rows: &mut Option<FixedBitSet>,
) -> Result<Option<String>, Error> {
    let mut incomplete = FixedBitSet::new();
    let (mut total, mut counts) = (0, Vec::new());
    let missing: Vec<_> = attributes.par_iter().map(|each| each.values.missing_rows()).collect();
    for (criterion, mut missing) in preference.criteria().iter().zip(missing) {
        rows.iter().for_each(|rows| missing.intersect_with(rows));
        incomplete.union_with(&missing);
        let Some(row) = missing.minimum() else { continue };
        if treatment == Missing::Error {
            return Err(Error::MissingValue { column: criterion.column().to_owned(), row });
        }
        total += missing.count_ones(..);
        counts.push(format!("{} in {:?}", missing.count_ones(..), criterion.column()));
    }
    if total == 0 {
        return Ok(None);
    }
    let plural = |count: usize| if count == 1 { "" } else { "s" };
    let mut effect = "ranked as the worst".to_owned();
    if treatment == Missing::Drop {
        let dropped = incomplete.count_ones(..);
        effect = format!("dropped {dropped} row{}", plural(dropped));
        incomplete.toggle_range(..);
        *rows = Some(rows.as_ref().map(|rows| rows & &incomplete).unwrap_or(incomplete));
    }
    Ok(Some(format!("{total} missing value{} ({}): {effect}", plural(total), counts.join(", "))))
}

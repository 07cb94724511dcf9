use std::sync::OnceLock;

use pskyline_algebra::{Attribute, Criterion, Expression, Preference, parse_criteria};
use pskyline_graph::PGraph;
use pskyline_table::{Kind, Note, find_column};
use pskyline_winnow::{Column, Dataset, FixedBitSet, Query, Ranking};
use rayon::prelude::*;

use crate::bind::{Binding, Bound};
use crate::noisy::Noise;
use crate::{Error, Scope, Source};

/// Reads a list such as `high(year), low(price)` as equally important attributes to learn about.
///
/// # Errors
///
/// If the text is no such list, or repeats an attribute.
pub fn parse_attributes(text: &str) -> Result<Preference, Error> {
    Ok(Preference::skyline(parse_criteria(text)?)?)
}

/// Every pair of a more important attribute and a less important one, by [`Preference::name`].
pub fn importance_edges(preference: &Preference) -> Vec<(&str, &str)> {
    let name = |attribute: Attribute| preference.name(attribute);
    PGraph::from(preference.expression())
        .edges()
        .map(|(more, less)| (name(more), name(less)))
        .collect()
}

/// A preference bound to the columns of a table, ready to be queried, explained or learned.
///
/// Rows count from 0 and keep their numbers whatever the scope.
///
/// ```
/// use pskyline::{Problem, ReadOptions, Scope, Table};
///
/// let cars = "make,price,year\nford,30k,2007\nbmw,45k,2008\nkia,20k,2007\nford,40k,2008\nbmw,50k,2006";
/// let table = Table::from_bytes(cars.into(), &ReadOptions::new())?;
/// let problem = Problem::new(&table, &"high(year) & low(price)".parse()?, &Scope::new())?;
/// assert_eq!(problem.best()?.rows(), [3]);
/// assert_eq!(problem.top(3)?.rows(), [1, 2, 3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Problem<'a> {
    pub(crate) source: &'a dyn Source,
    pub(crate) preference: Preference,
    pub(crate) dataset: Dataset<'a>,
    pub(crate) groups: Vec<Column<'a>>,
    pub(crate) rows: Option<FixedBitSet>,
    /// The failed runs and the like that would otherwise be among those.
    pub(crate) unmeasured: FixedBitSet,
    pub(crate) attributes: Vec<Bound<'a>>,
    columns: Vec<usize>,
    pub(crate) noise: Option<Noise>,
    pub(crate) notes: Vec<Note>,
    spelled_notes: OnceLock<Vec<String>>,
    /// If the source is an excerpt, how many rows of the whole are in scope.
    pub(crate) rows_in_all: Option<usize>,
    /// Whether its scope had conditions, which may be why a person passed over a row outside it.
    pub(crate) has_limits: bool,
}

impl<'a> Problem<'a> {
    /// Finds and reads the columns that `preference` and `scope` name.
    ///
    /// # Errors
    ///
    /// If a column is not there or cannot be read as its attribute needs, a filter does not fit, a
    /// band has no width, or a value is missing under [`Missing::Error`](crate::Missing::Error).
    pub fn new(
        source: &'a dyn Source,
        preference: &Preference,
        scope: &Scope,
    ) -> Result<Self, Error> {
        let mut problem = Self::bound(source, Binding::new(source, preference, scope)?)?;
        problem.has_limits = !scope.filters.is_empty();
        if scope.distinct {
            let query = problem.query(problem.preference.expression());
            problem.rows = Some(query.distinct_rows(&problem.dataset)?);
        }
        problem.with_doubt()
    }

    pub(crate) fn bound(source: &'a dyn Source, binding: Binding<'a>) -> Result<Self, Error> {
        let Binding { preference, attributes, by, groups, rows, unmeasured, noise, notes } =
            binding;
        let keys: Vec<_> =
            attributes.par_iter().map(|a| a.column(rows.as_ref(), &groups)).collect();
        let keys = keys.into_iter().zip(&attributes).map(|(key, attribute)| {
            key.map_err(|error| attribute.in_its_group(error, source, &by, &groups, rows.as_ref()))
        });
        let dataset = Dataset::new(keys.collect::<Result<_, _>>()?)?;
        let find = |criterion: &Criterion| find_column(source.column_names(), criterion.column());
        let columns = preference.criteria().iter().map(find).collect::<Result<_, _>>()?;
        Ok(Self {
            source,
            preference,
            dataset,
            groups,
            rows,
            unmeasured,
            attributes,
            columns,
            noise,
            notes: notes.to_lines(),
            spelled_notes: OnceLock::new(),
            rows_in_all: None,
            has_limits: false,
        })
    }

    /// The preference, with the columns named as the source spells them.
    pub fn preference(&self) -> &Preference {
        &self.preference
    }

    /// The source's column for each attribute; of a term's columns, the first.
    pub fn columns(&self) -> &[usize] {
        &self.columns
    }

    /// Every column that an attribute reads, each once.
    pub fn columns_in_use(&self) -> Vec<usize> {
        let names = self.source.column_names();
        let terms = self.attributes.iter().flat_map(|each| each.criterion.terms());
        let read: Vec<_> = terms.flat_map(|term| term.columns()).collect();
        (0..names.len()).filter(|&column| read.contains(&names[column].as_str())).collect()
    }

    /// What `attribute` measures in `row`, before any band: a date in days from 1970, a time in
    /// seconds, and a listed value by its place. `None` if it is missing.
    pub fn value(&self, attribute: Attribute, row: usize) -> Option<f64> {
        self.attributes.get(attribute.index())?.values.float(row)
    }

    /// What the values of `attribute` stand for, if there is such an attribute.
    pub fn kind(&self, attribute: Attribute) -> Option<Kind> {
        Some(self.attributes.get(attribute.index())?.kind)
    }

    /// The attributes as the lower layers take them. Rows out of scope have only missing values.
    pub fn dataset(&self) -> &Dataset<'a> {
        &self.dataset
    }

    /// Missing values, unlisted values and assumptions. A person should be shown these.
    pub fn notes(&self) -> &[String] {
        self.spelled_notes.get_or_init(|| self.notes.iter().map(Note::to_string).collect())
    }

    /// The same as values.
    #[doc(hidden)]
    pub fn remarks(&self) -> &[Note] {
        &self.notes
    }

    /// The number of rows in scope.
    pub fn row_count(&self) -> usize {
        let own =
            || self.rows.as_ref().map_or(self.dataset.row_count(), |rows| rows.count_ones(..));
        self.rows_in_all.unwrap_or_else(own)
    }

    /// The rows in scope, in ascending order.
    pub fn rows(&self) -> impl Iterator<Item = usize> {
        (0..self.dataset.row_count()).filter(|&row| self.in_scope(row))
    }

    /// A scope of just these rows, for another preference on them.
    pub fn scope(&self) -> Scope {
        let scope = match self.repeats() {
            Some(repeats) => Scope { alternatives: self.rows.clone(), ..repeats.scope.clone() },
            None => self.rows.iter().cloned().fold(Scope::new().uncounted(), Scope::within),
        };
        Scope { is_of_a_problem: true, ..scope }
    }

    /// The best rows.
    ///
    /// # Errors
    ///
    /// If the engine refuses the columns, which [`Problem::new`] has checked against that.
    pub fn best(&self) -> Result<Ranking, Error> {
        self.levels(1)
    }

    /// The Pareto front of the attributes, in each group: the best rows if none outranked another.
    ///
    /// # Errors
    ///
    /// If the engine refuses the columns, which [`Problem::new`] has checked against that.
    pub fn pareto_front(&self) -> Result<Ranking, Error> {
        Ok(self.query(&Expression::skyline(self.dataset.attributes())?).run(&self.dataset)?)
    }

    /// The rows of the first `count` levels. Pass `usize::MAX` for all.
    ///
    /// # Errors
    ///
    /// If the engine refuses the columns, which [`Problem::new`] has checked against that.
    pub fn levels(&self, count: usize) -> Result<Ranking, Error> {
        Ok(self.query(self.preference.expression()).levels(count).run(&self.dataset)?)
    }

    /// The fewest whole levels that hold `rows` rows, in each group.
    ///
    /// # Errors
    ///
    /// If the engine refuses the columns, which [`Problem::new`] has checked against that.
    pub fn at_least(&self, rows: usize) -> Result<Ranking, Error> {
        Ok(self.query(self.preference.expression()).at_least(rows).run(&self.dataset)?)
    }

    /// Exactly `rows` rows of each group, or all if it has fewer, by the rule of [`Query::top`].
    ///
    /// # Errors
    ///
    /// If the engine refuses the columns, which [`Problem::new`] has checked against that.
    pub fn top(&self, rows: usize) -> Result<Ranking, Error> {
        Ok(self.query(self.preference.expression()).top(rows).run(&self.dataset)?)
    }

    pub(crate) fn query<'q>(&'q self, expression: &'q Expression) -> Query<'q> {
        let query = Query::new(expression).group_by(&self.groups);
        self.rows.as_ref().map_or(query, |rows| query.within(rows))
    }

    /// Whether `row` is one of [`Problem::rows`].
    pub fn in_scope(&self, row: usize) -> bool {
        row < self.dataset.row_count() && self.rows.as_ref().is_none_or(|rows| rows.contains(row))
    }

    pub(crate) fn check_row(&self, row: usize) -> Result<(), Error> {
        check_row(row, self.dataset.row_count(), self.rows.as_ref())
    }
}

impl std::fmt::Debug for Problem<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Problem")
            .field("preference", &self.preference)
            .field("rows", &self.row_count())
            .finish_non_exhaustive()
    }
}

pub(crate) fn check_row(
    row: usize,
    row_count: usize,
    scope: Option<&FixedBitSet>,
) -> Result<(), Error> {
    if row >= row_count {
        return Err(Error::NoSuchRow { row, row_count });
    }
    if scope.is_none_or(|rows| rows.contains(row)) { Ok(()) } else { Err(Error::OutOfScope(row)) }
}

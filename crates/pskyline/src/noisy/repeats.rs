use pskyline_algebra::{AttributeSet, Expression, Operator};
use pskyline_noise as noise;
use pskyline_table::find_column;
use pskyline_winnow::{Column, Dataset, FixedBitSet, Query};

use crate::{Error, Scope, Source};

/// Which rows of a [`Problem`](crate::Problem) are repeats of one alternative, by [`Scope::per`].
///
/// An alternative goes by the first of its rows that the filters leave. Only those rows are in scope.
#[derive(Clone, Debug)]
pub struct Repeats {
    /// It gives the same repeats again.
    pub(crate) scope: Scope,
    columns: Vec<usize>,
    /// Those that the filters leave.
    pub(super) picked: Runs,
    /// Those of the alternatives of which the filters leave none. They are summed up by themselves,
    /// since what a person said about them still counts.
    pub(super) others: Runs,
    /// For each row of the source, counting on from the picked alternatives to the others.
    pub(super) alternative_of: Vec<usize>,
    pub(super) firsts: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Runs {
    pub(super) rows: Vec<usize>,
    pub(super) design: noise::Repeats,
}

impl Repeats {
    /// `rows` are those that the filters leave.
    pub(super) fn new(
        source: &dyn Source,
        scope: &Scope,
        rows: Option<&FixedBitSet>,
    ) -> Result<Self, Error> {
        let found = |names: &[String]| -> Result<Vec<usize>, Error> {
            let mut columns = Vec::new();
            for name in names {
                let column = find_column(source.column_names(), name)?;
                columns.extend((!columns.contains(&column)).then_some(column));
            }
            Ok(columns)
        };
        let classes_of = |columns: &[usize]| {
            let groups = columns.iter().map(|&column| source.groups(column));
            classes(groups.collect::<Result<_, _>>()?)
        };
        let per = [&scope.per[..], &scope.by].concat();
        let (columns, across) = (found(&per)?, found(&scope.across)?);
        if let Some(&both) = across.iter().find(|column| columns.contains(column)) {
            let cause = "it tells the alternatives apart, so they cannot be measured across it";
            return Err(Error::Column {
                column: source.column_names()[both].clone(),
                cause: cause.into(),
            });
        }

        let is_picked = |row: &usize| rows.is_none_or(|rows| rows.contains(*row));
        let (picked, mut others): (Vec<_>, Vec<_>) = (0..source.row_count()).partition(is_picked);
        let blocks = || (!across.is_empty()).then(|| classes_of(&across)).transpose();
        let (classes, blocks) = rayon::join(|| classes_of(&columns), blocks);
        let (classes, mut firsts) = (classes?, Vec::new());
        let mut numbers = vec![None; classes.len()];
        for &row in picked.iter().chain(&others) {
            numbers[classes[row]].get_or_insert_with(|| {
                firsts.push(row);
                firsts.len() - 1
            });
        }
        let alternative_of: Vec<usize> = classes.iter().filter_map(|&own| numbers[own]).collect();
        let count = firsts.partition_point(is_picked);
        others.retain(|&row| alternative_of[row] >= count);

        let at = |all: &[usize], rows: &[usize]| Vec::from_iter(rows.iter().map(|&row| all[row]));
        let design = match blocks? {
            None => noise::Repeats::new(&at(&alternative_of, &picked)),
            Some(blocks) => {
                noise::Repeats::across(&at(&alternative_of, &picked), &at(&blocks, &picked))?
            }
        };
        let apart = Vec::from_iter(others.iter().map(|&row| alternative_of[row] - count));
        let scope = Scope::new().uncounted().per(per).across(&scope.across);
        Ok(Self {
            scope: rows.into_iter().cloned().fold(scope, Scope::within),
            columns,
            picked: Runs { rows: picked, design },
            others: Runs { rows: others, design: noise::Repeats::new(&apart) },
            alternative_of,
            firsts,
        })
    }

    /// The columns that tell the alternatives apart.
    pub fn columns(&self) -> &[usize] {
        &self.columns
    }

    /// How many repeats the filters leave of the alternative that `row` belongs to.
    pub fn count(&self, row: usize) -> usize {
        self.alternative_of.get(row).map_or(0, |&own| self.picked.design.of(own).len())
    }

    /// How many they leave in all.
    pub fn total(&self) -> usize {
        self.picked.rows.len()
    }

    /// The row that each of the picked alternatives goes by.
    pub(super) fn rows(&self) -> &[usize] {
        &self.firsts[..self.picked.design.alternatives()]
    }

    pub(crate) fn first_rows(&self) -> FixedBitSet {
        let mut rows = FixedBitSet::with_capacity(self.alternative_of.len());
        rows.extend(self.rows().iter().copied());
        rows
    }

    /// The first repeat whose `value` differs from that of its alternative's first row, and that row.
    pub(super) fn difference<T: PartialEq>(
        &self,
        value: impl Fn(usize) -> T,
    ) -> Option<[usize; 2]> {
        let mut pairs =
            self.picked.rows.iter().map(|&row| [self.firsts[self.alternative_of[row]], row]);
        pairs.find(|&[first, row]| value(first) != value(row))
    }

    pub(super) fn difference_in_text(
        &self,
        source: &dyn Source,
        column: usize,
    ) -> Result<Option<[usize; 2]>, Error> {
        let labels = source.labels(column)?;
        Ok(self.difference(|row| labels[row].as_deref().map(str::trim)))
    }
}

/// For each row, a number below the number of rows that it shares with those that tie in all `columns`.
pub(super) fn classes(columns: Vec<Column<'_>>) -> Result<Vec<usize>, Error> {
    let each = AttributeSet::first_n(columns.len())?.iter().map(Expression::from);
    let in_turn = Expression::join(Operator::Prioritized, each)?;
    let ranking = Query::new(&in_turn).all_levels().run(&Dataset::new(columns)?)?;
    Ok(ranking.levels().iter().map(|&level| level as usize - 1).collect())
}

/// The `rows` in the groups that the columns of these `names` make, by their first rows.
pub fn groups_of(
    source: &dyn Source,
    names: &[String],
    rows: &[usize],
) -> Result<Vec<Vec<usize>>, Error> {
    let column = |name: &String| source.groups(find_column(source.column_names(), name)?);
    let classes = classes(names.iter().map(column).collect::<Result<_, _>>()?)?;
    let mut groups = vec![Vec::new(); classes.len()];
    rows.iter().for_each(|&row| groups[classes[row]].push(row));
    groups.retain(|own| !own.is_empty());
    groups.sort_unstable();
    Ok(groups)
}

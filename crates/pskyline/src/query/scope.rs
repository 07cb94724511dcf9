use std::fmt;
use std::str::FromStr;

use pskyline_algebra::{Condition, Criterion, Preference, Term};
use pskyline_table::{find_column, unit_column};
use pskyline_winnow::FixedBitSet;

use crate::bind::Uses;
use crate::query::runs;
use crate::query::source::spelling_in;
use crate::{Error, Filter};

/// What to do about a row with a missing value in an attribute.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Missing {
    /// The value is worse than every other, and equal to another missing one.
    #[default]
    Worst,
    /// The row is left out.
    Drop,
    /// It is an error.
    Error,
}

/// `worst`, `drop` or `error`.
impl fmt::Display for Missing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

impl FromStr for Missing {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let all = [Self::Worst, Self::Drop, Self::Error];
        all.into_iter().find(|each| each.to_string() == text).ok_or_else(|| {
            Error::Argument(format!("missing is 'worst', 'drop' or 'error', not {text:?}"))
        })
    }
}

/// Which rows a [`Problem`](crate::Problem) is about, and which of them compete.
///
/// ```
/// # use pskyline::*;
/// # let cars = "make,price,year\nford,30k,2007\nbmw,45k,2008\nkia,20k,2007\nford,40k,2008\nbmw,50k,2006";
/// # let table = Table::from_bytes(cars.into(), &ReadOptions::new())?;
/// let scope = Scope::new().filter("year >= 2008".parse()?).by(["make"]);
/// assert_eq!(Problem::new(&table, &"low(price)".parse()?, &scope)?.best()?.rows(), [1, 3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
#[non_exhaustive]
pub struct Scope {
    pub(crate) rows: Option<FixedBitSet>,
    pub(crate) missing: Missing,
    pub(crate) by: Vec<String>,
    pub(crate) uncounted: bool,
    pub(crate) filters: Vec<Filter>,
    pub(crate) distinct: bool,
    pub(crate) per: Vec<String>,
    pub(crate) across: Vec<String>,
    /// With repeats, the only alternatives that compete, by their first rows.
    pub(crate) alternatives: Option<FixedBitSet>,
    /// Whether its rows are those of a problem, which has settled what runs count.
    pub(crate) is_of_a_problem: bool,
}

impl Scope {
    /// All rows, in one group.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps only these rows, of those that earlier calls kept.
    pub fn within(self, rows: FixedBitSet) -> Self {
        Self { rows: Some(self.rows.map(|earlier| &earlier & &rows).unwrap_or(rows)), ..self }
    }

    /// Keeps only the rows that also meet this condition.
    pub fn filter(mut self, filter: Filter) -> Self {
        self.filters.push(filter);
        self
    }

    /// Keeps only the first of the rows of a group that are equal on every attribute.
    pub fn distinct(self, distinct: bool) -> Self {
        Self { distinct, ..self }
    }

    /// Sets the treatment of missing values.
    pub fn missing(self, missing: Missing) -> Self {
        Self { missing, ..self }
    }

    /// Compares only rows that agree in these columns.
    pub fn by(self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { by: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// Takes rows that agree in these columns, and in those of the groups, for [repeats](crate::Repeats)
    /// of one alternative. The filters then pick repeats, before they are summed up.
    pub fn per(self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { per: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// Says that repeats which agree in these columns were measured alike, as on one seed or data set.
    pub fn across(self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { across: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// Leaves out the note that counts missing values, which takes a pass over each column.
    pub fn uncounted(self) -> Self {
        Self { uncounted: true, ..self }
    }

    /// The positions among `names` of the columns that a problem with this scope would read, in
    /// ascending order, each with whether an attribute or a filter needs its labels. A
    /// [`Source`](crate::Source) can then fetch just those.
    ///
    /// # Errors
    ///
    /// If a name matches no column, or several.
    pub fn columns_read(
        &self,
        names: &[String],
        preference: &Preference,
    ) -> Result<Vec<(usize, bool)>, Error> {
        let preference = preference.resolve(&spelling_in(names))?;
        let conditions =
            self.filters.iter().map(|each| each.condition.resolve(&spelling_in(names)));
        let conditions: Vec<_> = conditions.collect::<Result<_, _>>()?;
        let mut uses = Uses::of(preference.criteria());
        conditions.iter().for_each(|condition| uses.add_condition(condition));
        uses.numbers.extend(self.by.iter().chain(&self.across).map(String::as_str));
        // Notes name alternatives by these.
        let naming = self.per.iter().chain(self.by.iter().filter(|_| !self.per.is_empty()));
        uses.texts.extend(naming.map(String::as_str));
        let mut columns = std::collections::BTreeMap::new();
        for (used, as_text) in [(uses.numbers, false), (uses.texts, true)] {
            for name in used {
                columns.insert(find_column(names, name)?, as_text);
            }
        }
        let units = Vec::from_iter(columns.keys().filter_map(|&column| unit_column(names, column)));
        columns.extend(
            units.into_iter().chain(runs::telling_columns(names)).map(|column| (column, true)),
        );
        Ok(columns.into_iter().collect())
    }

    /// The left sides of its conditions.
    pub(crate) fn subjects(&self) -> impl Iterator<Item = &Term> {
        self.filters.iter().flat_map(|each| each.condition.alternatives()).map(Condition::subject)
    }

    /// The first form of noisy measurements that it or `preference` has. A query with one needs all
    /// the rows at once.
    #[doc(hidden)]
    pub fn noisy_form(&self, preference: &Preference) -> Option<String> {
        let of_criterion = |criterion: &Criterion| {
            // The left side of a condition may yet be a column with such a name.
            let named = criterion.term().resolve(&|name| Ok::<_, Error>(name.to_owned())).ok()?;
            let summary = named.summaries().first().map(ToString::to_string);
            summary.or_else(|| criterion.error().map(|error| format!("error={error:#}")))
        };
        let flags = [("per", &self.per), ("across", &self.across)].into_iter();
        let mut flags = flags.filter(|flag| !flag.1.is_empty()).map(|flag| flag.0.to_owned());
        flags.next().or_else(|| preference.criteria().iter().find_map(of_criterion))
    }
}

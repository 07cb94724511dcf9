//! A preference and a scope, read from a source.

use pskyline_algebra::Preference;
use pskyline_table::find_column;
use pskyline_winnow::{Column, FixedBitSet};
use rayon::prelude::*;

use super::Bound;
use crate::source::spelling_in;
use crate::{Error, Missing, Scope, Source, filter};

/// All that a problem needs before its bands are drawn.
pub(crate) struct Binding<'a> {
    pub(crate) preference: Preference,
    pub(crate) attributes: Vec<Bound<'a>>,
    pub(crate) groups: Vec<Column<'a>>,
    pub(crate) rows: Option<FixedBitSet>,
    pub(crate) notes: Vec<String>,
}

impl<'a> Binding<'a> {
    pub(crate) fn new(
        source: &'a dyn Source,
        preference: &Preference,
        scope: &Scope,
    ) -> Result<Self, Error> {
        let (names, row_count) = (source.column_names(), source.row_count());
        let preference = preference.resolve(&spelling_in(names))?;
        let groups = scope.by.iter().map(|name| source.groups(find_column(names, name)?));
        let groups = groups.collect::<Result<_, _>>()?;

        let in_table = |rows: &FixedBitSet| {
            let mut all = FixedBitSet::with_capacity(row_count);
            all.extend(rows.ones().take_while(|&row| row < row_count));
            all
        };
        let (mut rows, mut notes) = (scope.rows.as_ref().map(in_table), Vec::new());
        filter::apply(&scope.filters, source, &mut rows, &mut notes)?;
        let attributes = Bound::each(source, preference.criteria(), rows.as_ref(), &mut notes)?;
        if !(scope.uncounted && scope.missing == Missing::Worst) {
            let counts = treat_missing(&preference, &attributes, scope.missing, &mut rows)?;
            notes.extend(counts.filter(|_| !scope.uncounted));
        }
        Ok(Self { preference, attributes, groups, rows, notes })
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
    for (attribute, mut missing) in preference.expression().attributes().iter().zip(missing) {
        let name = preference.name(attribute);
        rows.iter().for_each(|rows| missing.intersect_with(rows));
        incomplete.union_with(&missing);
        let Some(row) = missing.minimum() else { continue };
        if treatment == Missing::Error {
            return Err(Error::MissingValue { column: name.to_owned(), row });
        }
        total += missing.count_ones(..);
        counts.push(format!("{} in {name:?}", missing.count_ones(..)));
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

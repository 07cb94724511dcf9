//! A preference and a scope, read from a source.

use pskyline_algebra::{Attribute, AttributeOrder, Criterion, Expression, Preference};
use pskyline_table::{Table, find_column};
use pskyline_winnow::{Column, Dataset, FixedBitSet, Query, WinnowError};
use rayon::prelude::*;

use super::{Bound, Reader, Uses, groups};
use crate::noisy::Noise;
use crate::query::notes::{Notes, Tally};
use crate::query::source::spelling_of;
use crate::query::{filter, runs};
use crate::{Error, Missing, Scope, Source};

/// All that a problem needs before its bands are drawn.
pub(crate) struct Binding<'a> {
    pub(crate) preference: Preference,
    pub(crate) attributes: Vec<Bound<'a>>,
    /// The columns of the groups, and their values.
    pub(crate) by: Vec<usize>,
    pub(crate) groups: Vec<Column<'a>>,
    pub(crate) rows: Option<FixedBitSet>,
    pub(crate) unmeasured: FixedBitSet,
    pub(crate) noise: Option<Noise>,
    pub(crate) notes: Notes,
}

impl<'a> Binding<'a> {
    pub(crate) fn new(
        source: &'a dyn Source,
        preference: &Preference,
        scope: &Scope,
    ) -> Result<Self, Error> {
        let (names, row_count) = (source.column_names(), source.row_count());
        let preference = preference.resolve(&spelling_of(source))?;
        let by: Vec<_> =
            scope.by.iter().map(|name| find_column(names, name)).collect::<Result<_, _>>()?;
        let groups = by.iter().map(|&column| source.groups(column)).collect::<Result<_, _>>()?;

        let in_table = |rows: &FixedBitSet| {
            let mut all = FixedBitSet::with_capacity(row_count);
            all.extend(rows.ones().take_while(|&row| row < row_count));
            all
        };
        let (mut rows, mut notes) = (scope.rows.as_ref().map(in_table), Notes::default());
        // A file's notes are shown as it is opened, and a frame's here.
        if let (Some(frame), None) = (source.audited(), source.as_table()) {
            frame.notes_alone().for_each(|note| notes.add(note.to_owned(), Tally::Fact(true)));
        }
        if let Some(mut others) = source.audited().and_then(Table::summary_rows) {
            others.toggle_range(..);
            rows = Some(rows.map(|rows| &rows & &others).unwrap_or(others));
        }
        for (name, &column) in scope.by.iter().zip(&by) {
            notes.add(format!("column {name:?}"), Tally::Groups(source.group_labels(column)));
        }
        filter::apply(&scope.filters, source, &mut rows, &mut notes)?;
        let unmeasured =
            runs::leave_out_others(source, (&preference, scope), &mut rows, &mut notes)?;
        let reader = Reader::new(source, &Uses::of(preference.criteria()), rows.as_ref())?;
        let is_noisy =
            |own: &Criterion| own.error().is_some() || !own.term().summaries().is_empty();
        let (attributes, noise) = match preference.criteria() {
            all if scope.per.is_empty() && scope.across.is_empty() && !all.iter().any(is_noisy) => {
                (Bound::each(&reader, all, &mut notes)?, None)
            }
            all => Noise::bind(reader, all, scope, &mut notes).map(|own| (own.0, Some(own.1)))?,
        };
        if let Some(repeats) = noise.as_ref().and_then(|noise| noise.repeats.as_ref()) {
            let firsts = repeats.first_rows();
            rows = Some(scope.alternatives.as_ref().map(|own| own & &firsts).unwrap_or(firsts));
        }
        // Groups may keep the units apart.
        let unlike_units = attributes.iter().find_map(|each| each.unlike_units.clone());
        unlike_units.filter(|_| scope.by.is_empty()).map_or(Ok(()), Err)?;
        // Most columns have neither gaps nor placeholders, and one pass shows both.
        let is_counted = !(scope.uncounted && scope.missing == Missing::Worst);
        let is_positive = |each: &Bound<'_>| is_counted && each.values.are_plainly_positive();
        let are_positive: Vec<bool> = attributes.par_iter().map(is_positive).collect();
        if source.as_table().is_some() && !scope.uncounted {
            let find = |(each, &is_positive)| Bound::placeholder(each, is_positive, rows.as_ref());
            let found: Vec<_> = attributes.par_iter().zip(&are_positive).map(find).collect();
            for (name, found) in found.into_iter().flatten() {
                notes.add(format!("column {name:?}"), Tally::Placeholder(found));
            }
        }
        let criteria = attributes.iter().map(|each| each.criterion.clone()).collect();
        let preference = Preference::new(criteria, preference.expression().clone())?;
        if is_counted {
            let gaps = |(each, &is_positive): (&Bound<'_>, _)| match is_positive {
                true => FixedBitSet::with_capacity(row_count),
                false => each.values.missing_rows(),
            };
            let missing = attributes.par_iter().zip(&are_positive).map(gaps).collect();
            let counts = treat_missing(&preference, missing, scope.missing, &mut rows)?;
            if !scope.uncounted {
                notes.add(String::new(), counts);
            }
        }
        Ok(Self { preference, attributes, by, groups, rows, unmeasured, noise, notes })
    }

    /// See `Problem::anchors`.
    pub(crate) fn anchors(self) -> Result<Vec<usize>, Error> {
        let Self { attributes, groups, rows, .. } = self;
        let mut anchors = Vec::new();
        for attribute in &attributes {
            anchors.extend(attribute.anchors(&groups, rows.as_ref())?);
        }
        anchors.sort_unstable();
        anchors.dedup();
        Ok(anchors)
    }
}

impl Bound<'_> {
    /// The best of `rows` in each group, if its bands start from that.
    fn anchors(
        &self,
        groups: &[Column<'_>],
        rows: Option<&FixedBitSet>,
    ) -> Result<Vec<usize>, Error> {
        let column = match (self.criterion.order(), self.criterion.width()) {
            (AttributeOrder::Low, Some(_)) => Column::low(self.values.clone()),
            (AttributeOrder::High, Some(_)) => Column::high(self.values.clone()),
            _ => return Ok(Vec::new()),
        };
        let alone = Expression::from(Attribute::new(0)?);
        let first = Query::new(&alone).group_by(groups).top(1);
        let first = rows.map_or(first, |rows| first.within(rows));
        Ok(first.run(&Dataset::new(vec![column])?)?.rows().to_vec())
    }

    /// The `error` of drawing its bands, with the name of the group whose best value gives no width.
    pub(crate) fn in_its_group(
        &self,
        error: Error,
        source: &dyn Source,
        by: &[usize],
        groups: &[Column<'_>],
        rows: Option<&FixedBitSet>,
    ) -> Error {
        let has_no_width = |&row: &usize| {
            self.values.float(row).is_some_and(|own| own == 0.0 || own.is_infinite())
        };
        let row = self.anchors(groups, rows).unwrap_or_default().into_iter().find(has_no_width);
        let Some(group) = row.and_then(|row| groups::name(source, by, row)) else { return error };
        self.criterion.error_at(None, format!("where {group}, {}", WinnowError::NoWidth)).into()
    }
}

/// Narrows `rows` or fails, as `treatment` says, and counts the rows `missing` in each attribute.
fn treat_missing(
    preference: &Preference,
    missing: Vec<FixedBitSet>,
    treatment: Missing,
    rows: &mut Option<FixedBitSet>,
) -> Result<Tally, Error> {
    let mut incomplete = FixedBitSet::new();
    let mut counts = Vec::new();
    for (attribute, mut missing) in preference.expression().attributes().iter().zip(missing) {
        let name = preference.name(attribute);
        rows.iter().for_each(|rows| missing.intersect_with(rows));
        incomplete.union_with(&missing);
        if let (Some(row), Missing::Error) = (missing.minimum(), treatment) {
            return Err(Error::MissingValue { column: name.to_owned(), row });
        }
        counts.push((name.to_owned(), missing.count_ones(..)));
    }
    let dropped = (treatment == Missing::Drop).then(|| incomplete.count_ones(..));
    if dropped.is_some_and(|count| count > 0) {
        incomplete.toggle_range(..);
        *rows = Some(rows.as_ref().map(|rows| rows & &incomplete).unwrap_or(incomplete));
    }
    Ok(Tally::Missing(counts, dropped))
}

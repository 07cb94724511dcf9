//! From attributes with summaries or errors to measures.

use std::collections::{HashMap, HashSet};

use pskyline_algebra::{AttributeOrder, Criterion, Summary, Term, TermNode};
use pskyline_noise::{self as noise, Measure, NoiseError};
use pskyline_table::Kind;
use pskyline_winnow::Values;

use super::{Noise, Repeats, Subject, remarks};
use crate::bind::{Bound, Reader, located, unsupported};
use crate::query::notes::{Notes, Tally};
use crate::{Error, Measured, Missing, Scope};

/// More alternatives than this were not named by hand, and so are not searched for two spellings of one.
const MOST_SPELLINGS: usize = 10_000;

impl Noise {
    /// Like [`Bound::each`]. With repeats, each row has the values of its alternative.
    pub(crate) fn bind<'a>(
        mut reader: Reader<'a, '_>,
        criteria: &[Criterion],
        scope: &Scope,
        notes: &mut Notes,
    ) -> Result<(Vec<Bound<'a>>, Self), Error> {
        let (source, picked) = (reader.source, reader.rows);
        let repeats =
            (!scope.per.is_empty()).then(|| Repeats::new(source, scope, picked)).transpose()?;
        let (criteria, rows) = match &repeats {
            Some(repeats) => (summed_up(&reader, repeats, criteria)?, repeats.rows().to_vec()),
            None => {
                check_without_repeats(criteria, scope)?;
                let rows = (0..source.row_count()).filter(|&row| picked.is_none_or(|own| own[row]));
                (criteria.to_vec(), rows.collect())
            }
        };
        let naming = repeats.iter().flat_map(Repeats::columns);
        for &column in naming.filter(|_| rows.len() <= MOST_SPELLINGS) {
            let name = &source.column_names()[column];
            notes.add(format!("column {name:?}"), Tally::Groups(source.group_labels(column)));
        }
        let mut noise = Self {
            repeats,
            rows,
            measures: Vec::new(),
            subjects: Vec::new(),
            summaries: Vec::new(),
            leaves: HashMap::new(),
            truth: Default::default(),
        };
        // The draws follow the order of the measures, which must not be that of the text.
        let mut order = Vec::from_iter(0..criteria.len());
        order.sort_by_cached_key(|&index| criteria[index].to_string());
        for criterion in order.iter().map(|&index| &criteria[index]) {
            for summary in criterion.terms().flat_map(Term::summaries) {
                if !reader.known.contains_key(summary) {
                    let summed = noise.sum_up(&reader, criterion, summary, scope.missing, notes)?;
                    reader.known.insert(summary.clone(), summed.clone());
                    noise.summaries.push((summary.clone(), summed));
                }
            }
        }
        let attributes = Bound::each(&reader, &criteria, notes)?;
        for (index, bound) in order.into_iter().map(|index| (index, &attributes[index])) {
            if noise.repeats.as_ref().is_some_and(|own| own.total() > noise.rows.len()) {
                let remark = remarks::on_attribute(bound, scope, &noise.rows);
                notes.remark(bound.criterion.to_string(), remark);
            }
            match bound.criterion.error() {
                Some(error) => noise.add_errors(&reader, index, bound, error, notes)?,
                None if bound.criterion.term().summaries().is_empty() => {}
                None => noise.add_leaves(&reader, bound.criterion.term())?,
            }
        }
        notes.remark("noise".into(), noise.remark_if_none());
        Ok((attributes, noise))
    }

    /// Whether nothing can be said of it, since nothing was measured twice or has an error.
    pub(super) fn is_unknown(&self) -> bool {
        let are_single = self.repeats.as_ref().is_some_and(|own| own.total() == self.rows.len());
        are_single && self.subjects.iter().all(|own| matches!(own, Subject::Summary(_)))
    }

    fn sum_up(
        &mut self,
        reader: &Reader<'_, '_>,
        criterion: &Criterion,
        term: &Term,
        missing: Missing,
        notes: &mut Notes,
    ) -> Result<Measured<'static>, Error> {
        let (TermNode::Summary(summary, inner), Some(repeats)) = (term.node(), &self.repeats)
        else {
            return Err(unsupported(term));
        };
        let summary = match summary {
            Summary::Mean => noise::Summary::Mean,
            Summary::Median => noise::Summary::Median,
            Summary::Geomean => noise::Summary::Geomean,
            Summary::Quantile(level) => noise::Summary::Quantile(level.to_f64()),
            Summary::Min => noise::Summary::Min,
            Summary::Max => noise::Summary::Max,
            _ => return Err(unsupported(term)),
        };
        let each = reader.operand(inner, notes).map_err(|error| located(criterion, error))?;
        let (picked, values) = (&repeats.picked, floats(&each.values, &repeats.picked.rows));
        let blanks = picked.rows.iter().zip(&values).filter(|(_, value)| value.is_nan());
        let blanks: Vec<usize> = blanks.map(|(&row, _)| row).collect();
        if let (Some(&row), Missing::Error) = (blanks.first(), missing) {
            return Err(Error::MissingValue { column: inner.to_string(), row });
        }
        let measure = picked.design.measure(&values, summary).map_err(|error| match error {
            NoiseError::NotPositive(at) => {
                let (row, value) = (picked.rows[at] + 1, values[at]);
                let cause = format!("row {row} has {value}, and a geomean needs positive values");
                criterion.error_in(term, cause).into()
            }
            other => Error::from(other),
        })?;

        notes.remark(term.to_string(), self.remarks(reader.source, &measure, summary, &blanks));

        let others =
            repeats.others.design.measure(&floats(&each.values, &repeats.others.rows), summary);
        let all = [measure.values(), others.as_ref().map_or(&[], Measure::values)].concat();
        let of_row = |&own: &usize| all.get(own).copied().unwrap_or(f64::NAN);
        let in_rows: Vec<f64> = repeats.alternative_of.iter().map(of_row).collect();
        self.measures.push(measure);
        self.subjects.push(Subject::Summary(term.clone()));
        Ok(match each.kind {
            Kind::Boolean => Measured::new(in_rows, Kind::Number),
            _ => each.with_floats(in_rows),
        })
    }

    fn add_errors(
        &mut self,
        reader: &Reader<'_, '_>,
        index: usize,
        Bound { criterion, values, kind, .. }: &Bound<'_>,
        term: &Term,
        notes: &mut Notes,
    ) -> Result<(), Error> {
        let refusal = |cause: String| Error::from(criterion.error_in(term, cause));
        if matches!(kind, Kind::Category | Kind::Boolean) {
            return Err(refusal(format!(
                "an error needs numbers, and the cells each hold a {kind}"
            )));
        }
        let factors = reader
            .factors_between(term, criterion.term(), notes)
            .map_err(|error| located(criterion, error))?;
        let errors = reader.operand(term, notes).map_err(|error| located(criterion, error))?;
        let written = floats(&errors.values, &self.rows);
        let errors: Vec<f64> =
            written.iter().zip(&self.rows).map(|(own, &row)| own * factors[row]).collect();
        let measure = Measure::with_errors(&floats(values, &self.rows), &errors);
        let measure = measure.map_err(|error| match error {
            NoiseError::BadError(at) => refusal(format!(
                "row {} has an error of {}, and none can be negative or infinite",
                self.rows[at] + 1,
                written[at]
            )),
            other => refusal(other.to_string()),
        })?;
        let remark = self.names(reader.source, measure.borrowed());
        let remark =
            remark.map(|names| format!("it is missing for {names}, so the largest is assumed"));
        notes.remark(format!("error={term:#}"), remark);
        self.measures.push(measure);
        self.subjects.push(Subject::Attribute(index));
        Ok(())
    }

    fn add_leaves(&mut self, reader: &Reader<'_, '_>, term: &Term) -> Result<(), Error> {
        let is_leaf = match term.node() {
            TermNode::Summary(..) => true,
            TermNode::Holds(_) => term.summaries().is_empty(),
            TermNode::Constant(_) => false,
            _ => term.operands().is_empty(),
        };
        if !is_leaf {
            return term.operands().into_iter().try_for_each(|own| self.add_leaves(reader, own));
        }
        let leaf = reader.evaluate(term, &mut Notes::default())?;
        self.leaves.insert(term.clone(), leaf.with_floats(floats(&leaf.values, &self.rows)));
        Ok(())
    }
}

fn check_without_repeats(criteria: &[Criterion], scope: &Scope) -> Result<(), Error> {
    const LACK: &str = "and no column tells the alternatives apart";
    let summary = criteria.iter().find_map(|own| {
        let summary = own.terms().flat_map(Term::summaries).next()?;
        Some(own.error_in(summary, format!("this sums up repeats, {LACK}")).to_string())
    });
    let across = scope.across.first().map(|own| format!("only repeats go across {own:?}, {LACK}"));
    summary.or(across).map_or(Ok(()), |cause| Err(Error::NoRepeats(cause)))
}

/// With the mean of whatever differs between the repeats of an alternative and has no summary.
fn summed_up(
    reader: &Reader<'_, '_>,
    repeats: &Repeats,
    criteria: &[Criterion],
) -> Result<Vec<Criterion>, Error> {
    let mut varying = HashSet::new();
    for criterion in criteria {
        for name in criterion.terms().flat_map(Term::columns) {
            let column = reader.find(name)?;
            let difference = match reader.numbers(column) {
                Some(values) => repeats.difference(|row| values.float(row)),
                None => repeats.difference_in_text(reader.source, column)?,
            };
            if let (Some([first, other]), AttributeOrder::Listed(_)) =
                (difference, criterion.order())
            {
                let cause = format!(
                    "rows {} and {} are repeats of one alternative, and differ in this; to sum up \
                     words, write mean(position(...)) or mean(true(...))",
                    first + 1,
                    other + 1
                );
                return Err(criterion.error_at(Some(name), cause).into());
            }
            varying.extend(difference.map(|_| name));
        }
    }
    Ok(criteria.iter().map(|own| own.summed_up(&|name| varying.contains(name))).collect())
}

pub(super) fn floats(values: &Values<'_>, rows: &[usize]) -> Vec<f64> {
    rows.iter().map(|&row| values.float(row).unwrap_or(f64::NAN)).collect()
}

impl From<NoiseError> for Error {
    fn from(error: NoiseError) -> Self {
        Self::Argument(error.to_string())
    }
}

//! What a person should know of the measures.

use std::collections::BTreeMap;

use pskyline_algebra::Term;
use pskyline_noise::{Measure, Summary};
use pskyline_table::Kind;

use super::{Noise, Repeats};
use crate::bind::{Bound, groups};
use crate::learning::listed;
use crate::{Scope, Source};

/// How many alternatives a note names.
const NAMED: usize = 5;

impl Noise {
    pub(super) fn remark_if_none(&self) -> Option<String> {
        let remark = match self.is_unknown() {
            _ if self.rows.is_empty() => return None,
            true => "it is unknown, since each alternative has one repeat; so there are no chances",
            false if self.repeats.is_some() && self.measures.is_empty() => {
                "no attribute differs between the repeats of an alternative, so all are taken as exact"
            }
            false => return None,
        };
        Some(remark.into())
    }

    /// On a `measure` of the repeats, of which the rows `blanks` have no value.
    pub(super) fn remarks(
        &self,
        source: &dyn Source,
        measure: &Measure,
        summary: Summary,
        blanks: &[usize],
    ) -> Option<String> {
        let repeats = self.repeats.as_ref()?;
        let about = |words: &str, alternatives: &[usize]| {
            Some(format!("{words} {}", self.names(source, alternatives)?))
        };
        let mut with_blanks = Vec::from_iter(blanks.iter().map(|&row| repeats.alternative_of[row]));
        with_blanks.sort_unstable();
        with_blanks.dedup();
        with_blanks.retain(|own| measure.adjusted().binary_search(own).is_err());
        let is_extreme = matches!(summary, Summary::Min | Summary::Max);
        let counts = self.rows.iter().filter(|_| is_extreme).map(|&row| repeats.count(row));
        let uneven = counts.clone().min().zip(counts.max()).filter(|(least, most)| least < most);
        let remarks = [
            about("adjusted for the runs that others have and these lack:", measure.adjusted()),
            about(
                "compared as measured, since they share no run with the rest:",
                &apart(repeats, measure),
            ),
            about("repeats without a value are left out of", &with_blanks),
            about(
                "with too few repeats to tell, the noise of the others is assumed for",
                measure.borrowed(),
            ),
            about(
                "it may truly lie among the many wild runs of",
                &Vec::from_iter(measure.unsteady()),
            ),
            uneven.map(|(least, most)| {
                format!(
                    "more repeats reach further, and the alternatives have from {least} to {most}"
                )
            }),
            (measure.is_noise_unknown() && repeats.total() > self.rows.len()).then(|| {
                "no alternative has two values, so its noise is unknown and left out".into()
            }),
        ];
        remarks.into_iter().flatten().reduce(|a, b| format!("{a}; {b}"))
    }

    /// `"oboe" and "tpot" (where size is "3")`, or `row 4` where there are no repeats. `None` for no
    /// alternatives.
    pub(super) fn names(&self, source: &dyn Source, alternatives: &[usize]) -> Option<String> {
        let columns = self.repeats.as_ref().map_or(&[][..], Repeats::columns);
        let name = |&alternative: &usize| {
            let row = self.rows[alternative];
            let label =
                columns.first().and_then(|&first| source.labels_of(first, &[row]).ok()?.pop()?);
            let name = label.map_or(format!("row {}", row + 1), |own| format!("{own:?}"));
            let group = groups::name(source, columns.get(1..).unwrap_or_default(), row);
            name + &group.map_or(String::new(), |own| format!(" (where {own})"))
        };
        let more =
            (alternatives.len() > NAMED).then(|| format!("{} more", alternatives.len() - NAMED));
        (!alternatives.is_empty())
            .then(|| listed(alternatives.iter().take(NAMED).map(name).chain(more)))
    }
}

/// On an attribute under `--per` that may not mean what it seems to.
pub(super) fn on_attribute(attribute: &Bound<'_>, scope: &Scope, rows: &[usize]) -> Option<String> {
    let term = attribute.criterion.term();
    let Some(summary) = term.summaries().into_iter().next() else {
        let has = |wanted| rows.iter().any(|&row| attribute.values.float(row) == Some(wanted));
        let is_yes_or_no =
            |&row: &usize| attribute.values.float(row).is_none_or(|own| own == 0.0 || own == 1.0);
        let is_number = matches!(attribute.kind, Kind::Boolean | Kind::Number);
        return (is_number && rows.iter().all(is_yes_or_no) && has(0.0) && has(1.0)).then(|| {
            format!("it never differs within an alternative, and so counts as a sure fact; if these are passes and failures, write mean({term})")
        });
    };
    let is_limited = |name: &&str| {
        scope.subjects().flat_map(Term::columns).any(|own| own.eq_ignore_ascii_case(name))
    };
    let name = summary.columns().into_iter().find(is_limited)?;
    Some(format!(
        "a condition on {name} picks runs before they are summed up; to limit the summary, put true({summary} <= ...) & first in the preference"
    ))
}

/// Those that no chain of shared `across` values links with most. Groups may well have values of their own.
fn apart(repeats: &Repeats, measure: &Measure) -> Vec<usize> {
    let islands = measure.islands().enumerate().filter(|own| !measure.values()[own.0].is_nan());
    let islands = Vec::from_iter(islands.filter(|_| repeats.columns().len() == 1));
    let mut sizes = BTreeMap::new();
    islands.iter().for_each(|own| *sizes.entry(own.1).or_insert(0) += 1);
    let main = sizes.into_iter().rev().max_by_key(|own| own.1).map(|own| own.0);
    islands.into_iter().filter(|own| Some(own.1) != main).map(|own| own.0).collect()
}

//! Rows that sum up other rows: subtotals, and statistics such as a mean and a deviation.
//!
//! A label alone proves nothing, since "average" may be a grade and "mean" a kind of pooling. It
//! counts once the numbers in its rows are seen to be the sum, mean or median of those above.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use fixedbitset::FixedBitSet;

use crate::cell::readings_of;
use crate::error::quote;
use crate::layout::{KEEP_TOTAL, is_summary_word};
use crate::note::Note;
use crate::store::Store;
use crate::table::EVIDENCE_ROWS;

/// Labels are looked for in so many columns.
const LEADING: usize = 6;
/// These cannot be checked so surely. They count where they stand next to a label that can.
const SPREADS: [&str; 15] = [
    "std", "stdev", "stddev", "sd", "sem", "var", "variance", "cv", "min", "minimum", "max",
    "maximum", "count", "25%", "75%",
];

/// A word as it stands in a column: alone, or at one end as in `East Total` and `sort_mean`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Label {
    column: usize,
    word: String,
    is_alone: bool,
}

/// The labels of a file's summary rows, each with a cell that has it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Summaries(BTreeMap<Label, String>);

impl Summaries {
    /// By the first rows, or by all where statistics follow the last.
    pub(crate) fn find(store: &Store, width: usize) -> Self {
        let examined = match ends_with_statistics(store, width) {
            true => store.len(),
            false => store.len().min(EVIDENCE_ROWS),
        };
        let labels: Vec<_> = (0..examined).map(|row| Label::of_row(store, row, width)).collect();
        let mut tallies: BTreeMap<&Label, (usize, usize)> = BTreeMap::new();
        let (mut start, mut block, mut runs) = (0, 0..0, Vec::new());
        for run in labels.chunk_by(|a, b| a.is_some() == b.is_some()) {
            let rows = start..start + run.len();
            start = rows.end;
            if run[0].is_none() {
                block = rows;
                continue;
            }
            for (row, label) in rows.clone().zip(run.iter().flatten()) {
                let (proved, tried) = tallies.entry(label).or_default();
                // The first few tell as much as all would.
                if is_summary_word(&label.word) && *tried < 8 {
                    let above = (0..row).filter(|&row| labels[row].is_none());
                    let is_proved = sums_up(store, width, row, &label.word, block.clone())
                        || sums_up(store, width, row, &label.word, above);
                    *proved += usize::from(is_proved);
                    *tried += usize::from(is_proved || block.len() > 1);
                }
            }
            runs.push(rows);
        }
        let is_proved = |label: &Label| 2 * tallies[label].0 > tallies[label].1;
        let mut found = BTreeMap::new();
        for rows in runs {
            let run = || rows.clone().zip(labels[rows.clone()].iter().flatten());
            let proved = run().map(|(_, label)| label).find(|label| is_proved(label));
            for (row, label) in run() {
                let is_beside = proved.is_some_and(|proved| proved.column == label.column);
                if is_proved(label) || (is_beside && SPREADS.contains(&label.word.as_str())) {
                    let cell = || store.cell(row, label.column).text.trim().to_owned();
                    found.entry(label.clone()).or_insert_with(cell);
                }
            }
        }
        Self(found)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn extend(&mut self, other: &Self) {
        self.0.extend(other.0.clone());
    }

    pub(crate) fn rows_in(&self, store: &Store) -> Option<FixedBitSet> {
        let columns: BTreeSet<usize> = self.0.keys().map(|label| label.column).collect();
        let mut rows = (!columns.is_empty()).then(|| FixedBitSet::with_capacity(store.len()))?;
        for column in columns {
            let labels = store.cells(column).map(|cell| Label::of_cell(cell.text, column));
            let is_summary = |(_, label): &(usize, Option<Label>)| {
                label.as_ref().is_some_and(|label| self.0.contains_key(label))
            };
            rows.extend(labels.enumerate().filter(is_summary).map(|(row, _)| row));
        }
        Some(rows)
    }

    pub(crate) fn note(&self) -> Option<Note> {
        let cells: Vec<_> = self.0.values().map(|cell| quote(cell)).collect();
        let fact = format!("left out the rows that sum up others, such as {}", cells.join(", "));
        (!cells.is_empty()).then(|| Note::new(fact, KEEP_TOTAL))
    }
}

/// Whether the last rows are labelled as a mean and a deviation are.
pub(crate) fn ends_with_statistics(store: &Store, width: usize) -> bool {
    let last = (0..store.len()).rev().take(SPREADS.len());
    let words: Vec<_> =
        last.map_while(|row| Some(Label::of_row(store, row, width)?.word)).collect();
    let is_distinct = words.iter().collect::<BTreeSet<_>>().len() == words.len();
    is_distinct
        && words.iter().any(|word| is_summary_word(word))
        && words.iter().any(|word| SPREADS.contains(&word.as_str()))
}

impl Label {
    fn of_row(store: &Store, row: usize, width: usize) -> Option<Self> {
        (0..width.min(LEADING)).find_map(|at| Self::of_cell(store.cell(row, at).text, at))
    }

    fn of_cell(cell: &str, column: usize) -> Option<Self> {
        let cell = cell.trim().trim_end_matches([':', '.']);
        let is_number = cell.bytes().all(|byte| byte.is_ascii_digit() || b".,-".contains(&byte));
        let is_minutes = cell.starts_with(|c: char| c.is_ascii_digit()) && cell.ends_with(" min");
        if is_number || is_minutes {
            return None;
        }
        let mut words = cell.split([' ', '_', '/']);
        let ends = [words.next_back(), words.next()].into_iter().flatten().map(|end| (end, false));
        let known = |(word, is_alone): (&str, bool)| {
            let word = Some(word).filter(|word| word.len() < 20)?.to_lowercase();
            (is_summary_word(&word) || SPREADS.contains(&word.as_str())).then_some(Self {
                column,
                word,
                is_alone,
            })
        };
        [(cell, true)].into_iter().chain(ends).find_map(known)
    }
}

/// Whether at least half of the numbers in `row` that can tell are what `word` says of `others`.
fn sums_up(
    store: &Store,
    width: usize,
    row: usize,
    word: &str,
    others: impl Iterator<Item = usize> + Clone,
) -> bool {
    let tells = |column: usize| {
        let own = readings_of(store.cell(row, column).text)?;
        let others = others.clone().filter_map(|row| readings_of(store.cell(row, column).text));
        let others: Vec<_> = others.collect();
        let with_mark = |mark: usize| {
            let values = others.iter().filter_map(|each| Some(each[mark].as_ref()?.start));
            agrees(word, own[mark].clone()?, values.collect())
        };
        [with_mark(0), with_mark(1)].into_iter().flatten().max()
    };
    let verdicts: Vec<bool> = (0..width.min(64)).filter_map(tells).collect();
    let agreeing = verdicts.iter().filter(|&&agrees| agrees).count();
    agreeing > 0 && 2 * agreeing >= verdicts.len()
}

/// `stated` reaches from a number to the next with as many digits. `None` if `values` cannot tell.
fn agrees(word: &str, stated: Range<f64>, mut values: Vec<f64>) -> Option<bool> {
    values.sort_by(f64::total_cmp);
    let (count, sum) = (values.len(), values.iter().sum::<f64>());
    let slack = (stated.end - stated.start).abs() / 2.0 + stated.start.abs() * 1e-9;
    let is = |value: f64| (value - stated.start).abs() <= slack;
    let is_constant = values.first() == values.last();
    match word {
        _ if count < 2 || (is_constant && is(values[0])) => None,
        "mean" | "average" | "avg" => Some(is(sum / count as f64)),
        "median" => Some(is(f64::midpoint(values[(count - 1) / 2], values[count / 2]))),
        _ => Some(is(sum) || is(sum / count as f64)),
    }
}

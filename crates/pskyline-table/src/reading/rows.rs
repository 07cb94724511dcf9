//! Which rows are data: those that are left out, those that are kept in doubt, and why.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::evidence::{Finding, ways_to_choose};
use super::label::{Label, Role};
use crate::error::quote;
use crate::note::Note;
use crate::remedy::Remedy;

/// No more than this share of clean tables may lose a row.
const FALSE_ALARMS: f64 = 1e-3;
/// Even among tables that have `Total` as a word, about so few end with it as an ordinary row.
const ENDING_IN_TOTAL: f64 = 0.01;

/// A labelled row, and what its numbers say to that.
#[derive(Clone, Debug)]
pub(super) struct Claim {
    pub(super) row: usize,
    pub(super) label: Label,
    pub(super) cell: String,
    pub(super) finding: Finding,
}

impl Claim {
    fn agrees(&self) -> bool {
        matches!(self.finding, Finding::Agrees { .. })
    }

    fn disagrees_anywhere(&self) -> bool {
        matches!(
            self.finding,
            Finding::Contradicts | Finding::Agrees { in_every_column: false, .. }
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    LeftOut,
    /// It is kept, though the label in this column may call it a summary.
    Doubtful {
        column: usize,
    },
}

#[derive(Clone, Debug, Default)]
pub(crate) struct RowReading {
    /// By ascending rows. All others are plain data.
    pub(crate) standings: Vec<(usize, Standing)>,
    /// Where the table ends, if totals stand below it. Those have no row numbers.
    pub(crate) end: Option<usize>,
    pub(crate) notes: Vec<Note>,
}

impl RowReading {
    pub(super) fn judged(claims: Vec<Claim>, row_count: usize, may_cut: bool) -> Self {
        let mut occurrences = HashMap::new();
        claims.iter().for_each(|claim| *occurrences.entry(&claim.cell).or_insert(0) += 1);
        let is_lone = |claim: &Claim| occurrences[&claim.cell] == 1;
        let proved = proved_labels(&claims, row_count, is_lone);
        let holds_weights = |claim: &Claim| {
            let below = claims.len() - claims.partition_point(|other| other.row < claim.row);
            let is_at_edge = claim.row == 0 || claim.row + below == row_count;
            claim.label.role == Role::Weights
                && claim.agrees()
                && is_at_edge
                && is_lone(claim)
                && row_count > 2
        };
        let is_in_doubt = |claim: &Claim| match (is_lone(claim), claim.label.role) {
            _ if !claim.label.is_leading() => false,
            (true, Role::Weights) if claim.finding == Finding::Silent => true,
            (true, _) => claim.agrees() || claim.label.is_telling(),
            (false, role) => role == Role::Sum && claim.finding != Finding::Contradicts,
        };
        let is_borne_out = |claim: &Claim| {
            claim.finding != Finding::Contradicts
                && (proved.contains(&claim.label) || holds_weights(claim))
        };

        let mut standings = Vec::new();
        let mut left_out = Vec::new();
        for run in claims.chunk_by(are_of_one_run) {
            let is_last = run[run.len() - 1].row + 1 == row_count;
            let borne_out = || run.iter().filter(|own| is_borne_out(own));
            let first_statistic = borne_out().find(|own| own.label.role != Role::Sum);
            let closing = borne_out().next().filter(|_| is_last);
            for claim in run {
                // A player called Max may stand just above a summary, or just below a subtotal.
                let is_below = |summary: &Claim| summary.row < claim.row;
                let is_beside = first_statistic.into_iter().chain(closing).any(is_below)
                    || (first_statistic.is_some() && !claim.disagrees_anywhere());
                if is_borne_out(claim) || (is_beside && claim.label.may_follow()) {
                    standings.push((claim.row, Standing::LeftOut));
                    left_out.push(claim);
                } else if is_in_doubt(claim) {
                    standings.push((claim.row, Standing::Doubtful { column: claim.label.column }));
                }
            }
        }

        let mut end = row_count;
        let mut notes = Vec::new();
        while let Some(total) =
            left_out.pop_if(|last| may_cut && last.row + 1 == end && last.label.is_closing())
        {
            let fact = format!("left out row {end}, labelled {}", quote(&total.cell));
            notes.push(Note::new(fact, Remedy::keep_total()));
            standings.pop();
            end -= 1;
        }
        notes.splice(..0, notes_on(&left_out));
        Self { standings, end: (end < row_count).then_some(end), notes }
    }

    pub(crate) fn left_out(&self) -> impl Iterator<Item = usize> + Clone {
        self.standings.iter().filter(|(_, own)| *own == Standing::LeftOut).map(|&(row, _)| row)
    }

    /// That of a table of these `rows` alone.
    pub(crate) fn within(&self, rows: Range<usize>) -> Self {
        let later = &self.standings[self.standings.partition_point(|own| own.0 < rows.start)..];
        let own = later.iter().take_while(|own| own.0 < rows.end);
        let standings = own.map(|&(row, standing)| (row - rows.start, standing)).collect();
        Self { standings, ..Self::default() }
    }

    /// That of a table of these ascending `rows` alone.
    pub(crate) fn among(&self, rows: &[usize]) -> Self {
        let moved =
            |&(row, standing): &(usize, _)| Some((rows.binary_search(&row).ok()?, standing));
        Self { standings: self.standings.iter().filter_map(moved).collect(), ..Self::default() }
    }

    /// Adds that of rows which start at `first`.
    pub(crate) fn append(&mut self, later: &Self, first: usize) {
        self.standings.extend(later.standings.iter().map(|&(row, own)| (first + row, own)));
    }
}

/// The labels whose rows agree with them mostly, in a column whose such labels together could hardly
/// do so by chance.
fn proved_labels(
    claims: &[Claim],
    row_count: usize,
    is_lone: impl Fn(&Claim) -> bool,
) -> Vec<Label> {
    let mut by_label: BTreeMap<Label, Vec<&Claim>> = BTreeMap::new();
    for claim in
        claims.iter().filter(|own| own.label.can_be_checked() && own.label.role != Role::Extreme)
    {
        by_label.entry(claim.label).or_default().push(claim);
    }
    let closing = claims.iter().rev().zip((0..row_count).rev());
    let closing = closing.take_while(|(claim, row)| claim.row == *row).count();
    let chance_of = |claim: &&Claim| {
        let Finding::Agrees { chance, in_every_column } = claim.finding else { return None };
        // An ordinary row could as well have stood anywhere else.
        let of_its_place = match claim.label.role {
            _ if claim.row + closing < row_count || !is_lone(claim) || !in_every_column => 1.0,
            Role::Sum if claim.label.is_closing() => {
                ENDING_IN_TOTAL.min(closing as f64 / row_count as f64)
            }
            _ => closing as f64 / row_count as f64,
        };
        Some(chance * of_its_place)
    };
    let mut likely = Vec::new();
    let mut by_column = BTreeMap::new();
    for (&label, claims) in &by_label {
        let chances: Vec<f64> = claims.iter().filter_map(chance_of).collect();
        let tried = claims.iter().filter(|claim| claim.finding != Finding::Silent).count();
        if 2 * chances.len() > tried {
            // A row that repeats what its label said before, and misses elsewhere, was a failed try.
            let is_a_miss = |claim: &&&Claim| {
                matches!(claim.finding, Finding::Agrees { chance: 1.0.., in_every_column: false })
            };
            let hits = chances.len() - claims.iter().filter(is_a_miss).count();
            // In logarithms, since thousands of subtotals are beyond a float.
            let ways = ways_to_choose(hits, tried).min(f64::MAX).ln();
            *by_column.entry(label.column).or_insert(0.0) +=
                ways + chances.iter().map(|chance| chance.ln()).sum::<f64>();
            likely.push(label);
        }
    }
    // Each label that failed was one more try.
    let tries = (by_label.len() - likely.len() + 1) as f64;
    likely.retain(|label| by_column[&label.column] < (FALSE_ALARMS / tries).ln());
    likely
}

/// Whether they follow each other as `sort_mean` and `sort_stddev` do.
pub(super) fn are_of_one_run(first: &Claim, second: &Claim) -> bool {
    first.row + 1 == second.row
        && first.label.column == second.label.column
        && first.label.subject(&first.cell) == second.label.subject(&second.cell)
}

fn notes_on(left_out: &[&Claim]) -> Vec<Note> {
    let mut facts = Vec::new();
    let mut named = Vec::new();
    let mut examples = Vec::new();
    for Claim { row, label, cell, .. } in left_out {
        if label.role == Role::Weights {
            facts.push(format!("left out row {}, {}, as the weights", row + 1, quote(cell)));
        } else if !named.contains(label) {
            named.push(*label);
            examples.push(quote(cell));
        }
    }
    if !examples.is_empty() {
        facts
            .push(format!("left out the rows that sum up others, such as {}", examples.join(", ")));
    }
    facts.into_iter().map(|fact| Note::new(fact, Remedy::keep_total())).collect()
}

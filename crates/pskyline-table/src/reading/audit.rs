//! One walk down a file, which checks each labelled row against the rows above it. It takes the
//! rows in any batches, and finds the same.

use std::collections::BTreeMap;

use super::evidence::{Finding, Group, History, Number, are_weights};
use super::label::{Label, Place, Role};
use super::numbers::Numbers;
use super::rows::{Claim, RowReading, are_of_one_run};
use crate::is_money;
use crate::store::Store;

/// A label that the numbers contradict so often, and mostly, is an ordinary word.
const DISMISSED_AFTER: usize = 8;
/// No list of criteria is longer.
const CRITERIA: usize = 64;

#[derive(Default)]
pub(crate) struct Audit {
    rows_seen: usize,
    claims: Vec<Claim>,
    accounts: BTreeMap<Label, Account>,
    /// The rows since the last summary. The other groups get them when the next one comes.
    block: Group,
    /// Whether a summary has come since, so that the next ordinary row starts a new block.
    is_block_closed: bool,
    /// All rows that did not look like summaries.
    overall: Group,
    /// All rows but sums, since an ordinary row may look like a mean by chance.
    addends: Group,
    /// Unchecked statistics, which are ordinary rows unless a summary follows.
    held: Vec<Vec<Number>>,
    /// The first row, if it is labelled. It may sum up those below.
    heading: Option<Vec<Number>>,
}

/// What is known of one label.
#[derive(Default)]
struct Account {
    /// The rows since it last summed some up.
    since: Group,
    history: History,
    agreeing: usize,
    contradicted: usize,
}

impl Audit {
    /// Of a whole table.
    pub(crate) fn of(store: &Store, width: usize) -> Self {
        let mut audit = Self::default();
        audit.walk(store, width, true);
        audit
    }

    /// Takes the next rows of a file.
    pub(crate) fn add(&mut self, batch: &Store, width: usize) {
        self.walk(batch, width, false);
    }

    /// Whether a row of `store` may be a summary, for all that is known so far.
    pub(crate) fn suspects(&self, store: &Store, width: usize) -> bool {
        let labelled = store.labelled_rows(width);
        labelled.iter().any(|&(_, label)| label.is_leading() && !self.is_dismissed(label))
    }

    pub(crate) fn finish(mut self, may_cut: bool) -> RowReading {
        self.release_held();
        self.close_block();
        if let (Some(row), Some(claim)) = (&self.heading, self.claims.first_mut()) {
            claim.finding = self.overall.check(claim.label.role, row, &History::default());
        }
        let mut claims = std::mem::take(&mut self.claims);
        claims.retain(|claim| !self.is_dismissed(claim.label));
        RowReading::judged(claims, self.rows_seen, may_cut)
    }

    fn walk(&mut self, store: &Store, width: usize, is_all: bool) {
        let labelled = store.labelled_rows(width);
        let first = self.rows_seen;
        self.rows_seen += store.len();
        if is_all && !labelled.iter().any(|(_, label)| label.is_leading()) {
            return;
        }
        let mut numbers = Numbers::of(store, width);
        let mut next = 0;
        for (row, label) in labelled {
            if self.is_dismissed(label) {
                continue;
            }
            (next..row).for_each(|row| self.add_ordinary(numbers.row(row)));
            next = row + 1;
            let cell = store.lone_text(row, label.column).trim().to_owned();
            let claim = Claim { row: first + row, label, cell, finding: Finding::Silent };
            let finding = match label.role {
                Role::Weights => self.examine_weights(label, numbers.row(row), store),
                _ => self.examine(&claim, numbers.row(row)),
            };
            self.claims.push(Claim { finding, ..claim });
        }
        let is_awaited = |claim: &Claim| claim.row == 0 && !self.is_dismissed(claim.label);
        if !is_all || (self.heading.is_some() && self.claims.first().is_some_and(is_awaited)) {
            (next..store.len()).for_each(|row| self.add_ordinary(numbers.row(row)));
        }
    }

    fn examine_weights(&mut self, label: Label, numbers: &[Number], store: &Store) -> Finding {
        // A table has one row of weights, so each speaks against the others.
        self.accounts.entry(label).or_default().contradicted += 1;
        // Beside a row called Price, the rows are criteria, and Weight is one of them.
        let is_a_criterion = || {
            let mut names =
                (0..store.len().min(CRITERIA)).map(|row| store.lone_text(row, label.column));
            names.any(|name| is_money(&name))
        };
        let may_be_weights = are_weights(numbers);
        if label.place == Place::Alone && may_be_weights && !is_a_criterion() {
            return Finding::PROVES_NOTHING;
        }
        self.add_ordinary(numbers);
        if may_be_weights { Finding::Silent } else { Finding::Contradicts }
    }

    fn examine(&mut self, claim: &Claim, numbers: &[Number]) -> Finding {
        let label = claim.label;
        if !label.can_be_checked() {
            let continues_run = self.claims.last().is_some_and(|last| are_of_one_run(last, claim));
            if !continues_run {
                self.open_block();
            }
            if !self.is_block_closed {
                self.held.push(numbers.to_vec());
            }
            return Finding::Silent;
        }
        if claim.row == 0 {
            self.heading = Some(numbers.to_vec());
            self.addends.add(numbers);
            return Finding::Silent;
        }
        let mut finding = self.check(label, numbers);
        if !matches!(finding, Finding::Agrees { .. }) && !self.held.is_empty() {
            self.release_held();
            finding = self.check(label, numbers);
        }
        // A `best` counts only beside other summaries, and without them is a grade.
        let is_idle = self.accounts.keys().all(|own| own.role == Role::Extreme);
        let account = self.accounts.entry(label).or_default();
        account.history.rows.add(numbers);
        if finding == Finding::Contradicts {
            account.contradicted += 1;
            self.add_ordinary(numbers);
            return finding;
        }
        account.contradicted += usize::from(is_idle);
        account.agreeing += usize::from(finding != Finding::Silent && !is_idle);
        self.held.clear();
        self.close_block();
        self.accounts.entry(label).or_default().since = Group::default();
        if label.role != Role::Sum {
            self.addends.add(numbers);
        }
        finding
    }

    /// A row may sum up its block, all since its label last did, or all above it.
    fn check(&mut self, label: Label, numbers: &[Number]) -> Finding {
        let new_account = || Account { since: self.overall.clone(), ..Account::default() };
        let Account { since, history, .. } = self.accounts.entry(label).or_insert_with(new_account);
        let in_block = self.block.check(label.role, numbers, history);
        if matches!(in_block, Finding::Agrees { in_every_column: true, .. }) {
            return in_block;
        }
        history.has_missed |= in_block == Finding::Contradicts;
        let against = |group: &Group| group.check(label.role, numbers, history);
        let with_block = |earlier: &Group| match self.is_block_closed {
            true => against(earlier),
            false => against(&earlier.joined(&self.block, label.role)),
        };
        let wider = [&*since, &self.overall, &self.addends].map(with_block);
        // Each group is one more try for an ordinary row.
        let tries = 1.0 + wider.len() as f64;
        let agreeing = wider.into_iter().filter_map(|each| match each {
            Finding::Agrees { chance, in_every_column } => {
                Some(Finding::Agrees { chance: f64::min(1.0, tries * chance), in_every_column })
            }
            _ => None,
        });
        Finding::best(agreeing.chain([in_block])).unwrap_or(in_block)
    }

    fn add_ordinary(&mut self, numbers: &[Number]) {
        self.open_block();
        self.block.add(numbers);
    }

    fn open_block(&mut self) {
        if std::mem::take(&mut self.is_block_closed) {
            self.block = Group::default();
        }
        self.release_held();
    }

    fn release_held(&mut self) {
        self.held.drain(..).for_each(|row| self.block.add(&row));
    }

    fn close_block(&mut self) {
        if !std::mem::replace(&mut self.is_block_closed, true) {
            let of_labels = self.accounts.values_mut().map(|account| &mut account.since);
            for group in of_labels.chain([&mut self.overall, &mut self.addends]) {
                group.merge(&self.block);
            }
        }
    }

    fn is_dismissed(&self, label: Label) -> bool {
        self.accounts
            .get(&label)
            .is_some_and(|account| account.contradicted >= DISMISSED_AFTER.max(account.agreeing))
    }
}

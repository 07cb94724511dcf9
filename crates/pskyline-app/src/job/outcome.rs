use std::sync::Arc;

use pskyline::algebra::Criterion;
use pskyline::choice::Stop;
use pskyline::elicit::Question;
use pskyline::internal::Hint;
use pskyline::{Answers, Finding, Mark, Preference, Problem, Ranking, WeightedSum};
use serde::{Deserialize, Serialize};

use super::{Joint, NearMiss};

/// What a job has found.
#[derive(Debug)]
pub struct Outcome<'a> {
    /// What the list is about: the written or arranged preference, or else the attributes.
    pub problem: Arc<Problem<'a>>,
    pub list: List,
    /// All that the method has found, if it was run.
    pub finding: Option<Finding<'a>>,
}

/// The part of an outcome that borrows no table.
#[derive(Clone, Debug)]
pub struct List {
    pub basis: Basis,
    pub preference: Preference,
    /// Its parts, if it is a weighted sum.
    pub sum: Option<WeightedSum>,
    /// In ascending order, but a joint list has the best first.
    pub rows: Vec<usize>,
    /// If they are a preference's best: the ranking by the measured values, and how far it goes.
    pub ranking: Option<(Ranking, Extent)>,
    /// Each row that has some chance of being among the best, in ascending order.
    pub chances: Option<Vec<(usize, f64)>>,
    /// The chance that the list holds one of the person's best.
    pub covers: Option<f64>,
    /// The rows of which more repeats would settle the most.
    pub measure_next: Vec<usize>,
    pub near_miss: Option<NearMiss>,
    pub heard: Heard,
    pub joint: Option<Joint>,
    /// Beyond those of the problem.
    pub notes: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Basis {
    /// A preference that was written down.
    Expression,
    /// The method's guess before any mark.
    Nothing,
    Marks,
    /// An arrangement.
    Hand,
    People,
}

/// How many of a preference's rows to list. By default, the best and those that may be truly so.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Extent {
    pub levels: Option<usize>,
    pub at_least: Option<usize>,
    pub top: Option<usize>,
    pub min_chance: Option<f64>,
    /// Whether to list the other rows in scope too.
    pub all: bool,
    /// Whether to take noisy values for true.
    pub as_measured: bool,
}

/// What the method makes of the marks, whatever is arranged by hand.
#[derive(Clone, Debug, Default)]
pub struct Heard {
    pub question: Option<Question>,
    pub is_settled: bool,
    /// For the robust method, why it is.
    pub stop: Option<Stop>,
    pub hints: Vec<Hint>,
    /// The marks that were learned from, and those of them that look like slips.
    pub counted: Answers,
    pub doubted: Vec<Mark>,
    /// Each attribute in its direction, if that was given or has been learned.
    pub directed: Vec<Option<Criterion>>,
    /// Those that matter as equally important, once each direction is known.
    pub skyline: Option<Preference>,
    pub notes: Vec<String>,
}

impl List {
    pub fn new(basis: Basis, preference: &Preference, rows: Vec<usize>) -> Self {
        Self {
            basis,
            preference: preference.clone(),
            sum: None,
            rows,
            ranking: None,
            chances: None,
            covers: None,
            measure_next: Vec::new(),
            near_miss: None,
            heard: Heard::default(),
            joint: None,
            notes: Vec::new(),
        }
    }

    pub fn chance(&self, row: usize) -> Option<f64> {
        let all = self.chances.as_ref()?;
        Some(all.binary_search_by_key(&row, |own| own.0).map_or(0.0, |at| all[at].1))
    }

    /// For each of the rows, its level if it is in the ranking.
    pub fn levels(&self) -> impl Iterator<Item = Option<u32>> {
        let ranked = self.ranking.iter().flat_map(|(own, _)| own.rows().iter().zip(own.levels()));
        let mut ranked = ranked.peekable();
        self.rows.iter().map(move |row| ranked.next_if(|own| own.0 == row).map(|own| *own.1))
    }

    /// For each of the rows, whether it is among the best as measured.
    pub fn are_best(&self) -> impl Iterator<Item = bool> {
        let is_top = self.ranking.as_ref().is_some_and(|own| own.1.top.is_some());
        self.levels().map(move |level| level.is_some_and(|level| level == 1 || is_top))
    }

    /// The places of the rows: the likeliest first, within each level if levels were asked for.
    pub fn order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.rows.len()).collect();
        if self.ranking.as_ref().is_none_or(|own| !own.1.all) {
            let (levels, chance) = (Vec::from_iter(self.levels()), |at: usize| {
                self.chance(self.rows[at]).unwrap_or(0.0)
            });
            let level = |&at: &usize| levels[at].unwrap_or(u32::MAX);
            order.sort_by_key(level);
            order.sort_by(|&a, &b| chance(b).total_cmp(&chance(a)));
            if self.ranking.as_ref().is_some_and(|own| own.1.has_levels()) {
                order.sort_by_key(level);
            }
        }
        order
    }
}

impl Heard {
    /// Unless the dialogue should end.
    pub fn next_question(&self) -> Option<Question> {
        self.question.filter(|_| !self.is_settled)
    }
}

impl Extent {
    pub fn has_levels(&self) -> bool {
        self.levels.or(self.at_least).or(self.top).is_some()
    }
}

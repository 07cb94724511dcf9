use std::fmt;
use std::sync::Arc;

use pskyline_algebra::{Attribute, Expression};
use pskyline_elicit::{Mark, Question};
use pskyline_graph::PGraph;
use pskyline_winnow::WinnowError;

use crate::belief::Belief;
use crate::jury::Jury;
use crate::ranker::{Lanes, Stack, verdict};
use crate::space::Space;
use crate::summary::Summary;
use crate::{ChoiceError, Role};

/// What the marks say of a person: one preference, a short list, and how sure all that is.
///
/// Its chances hold under the [model](crate). It is cheap to clone.
#[derive(Clone)]
pub struct Estimate {
    pub(crate) space: Arc<Space>,
    pub(crate) belief: Belief,
    pub(crate) summary: Arc<Summary>,
    pub(crate) doubted: Vec<Mark>,
    pub(crate) question: Option<Question>,
    pub(crate) is_settled: bool,
}

impl Estimate {
    /// The short list, in ascending order: the best rows under the one preference, and a few more
    /// that cover what is still uncertain.
    pub fn rows(&self) -> Vec<usize> {
        self.summary.list.positions.iter().map(|&at| self.space.candidates[at as usize]).collect()
    }

    /// The rows that can be anyone's best, in ascending order: the skyline, unless a feature is open.
    pub fn candidates(&self) -> &[usize] {
        &self.space.candidates
    }

    /// Each row that may be among the person's best, in ascending order, with that chance.
    pub fn chances(&self) -> impl Iterator<Item = (usize, f64)> {
        self.summary
            .chances
            .iter()
            .map(|&(at, chance)| (self.space.candidates[at as usize], chance))
    }

    /// The chance that `row` is among the person's best.
    pub fn chance(&self, row: usize) -> f64 {
        let row_of = |&(at, _): &(u32, f64)| self.space.candidates[at as usize];
        let found = self.summary.chances.binary_search_by_key(&row, row_of);
        found.map_or(0.0, |index| self.summary.chances[index].1)
    }

    /// The chance that `rows` hold at least one of the person's best rows.
    pub fn covers(&self, rows: &[usize]) -> f64 {
        self.jury().covered_by(&self.space.list_of(rows))
    }

    /// The expected F-measure of `rows` against the person's best rows.
    pub fn expected_f(&self, rows: &[usize]) -> f64 {
        self.jury().expected_f(&self.space.list_of(rows))
    }

    /// The chance that the person ranks the attributes, and does not weigh them.
    pub fn ranks(&self) -> f64 {
        self.belief.ranks()
    }

    /// The priorities among the attributes that matter, if a ranker explains the marks best.
    /// Otherwise the preference is the sum of the [roles'](Role::weight) weights.
    ///
    /// Rows that it leaves equal are told apart by the exact values of the attributes with bands.
    pub fn priorities(&self) -> Option<&Expression> {
        self.summary.priorities.as_ref()
    }

    /// For a weigher who wants an all-rounder: how many times a row's greatest shortfall is taken off
    /// its sum, and otherwise 0. A shortfall is a weight times what its gain lacks of 1.
    pub fn balance(&self) -> f64 {
        self.priorities().map_or_else(|| crate::weigher::balance(&self.belief.weighers), |_| 0.0)
    }

    /// The role of each attribute, by its index.
    pub fn roles(&self) -> &[Role] {
        &self.summary.roles
    }

    /// The chance that the person is a ranker for whom `more` outranks `less`.
    pub fn outranks(&self, more: Attribute, less: Attribute) -> f64 {
        let agreeing = self.graphs().iter().filter(|(graph, _)| graph.connects(more, less));
        agreeing.fold(0.0, |sum, (_, share)| sum + share).min(1.0)
    }

    /// If the person weighs: how many units of `price` one unit of `good` is worth to them, near
    /// their likeliest row. These are the 10th, 50th and 90th percentiles. `None` if either
    /// attribute plays no role, or has a single value.
    pub fn worth(&self, good: Attribute, price: Attribute) -> Option<[f64; 3]> {
        let (axes, row) = (&self.space.axes, self.summary.likeliest(&self.space));
        let [good, price] = [good, price].map(Attribute::index);
        let mut rates: Vec<(f64, f64)> = Vec::new();
        for (person, share) in self.belief.weighers.iter() {
            let per_unit = |at: usize| {
                let (axis, part) = (axes.get(at)?, person.parts[at]);
                let way = usize::from(part.way?);
                let slope =
                    part.taper.slope(axis.goodness(row, way)) * person.weights(axes).nth(at)?;
                let is_same = Some(axis.directions[way]) == self.roles()[at].direction;
                is_same.then(|| f64::from(slope) / (axis.range[1] - axis.range[0]))
            };
            let rate = per_unit(good).zip(per_unit(price)).map(|(good, price)| good / price);
            rates.extend(rate.filter(|rate| rate.is_normal()).map(|rate| (rate, share)));
        }
        rates.sort_by(|a, b| a.0.total_cmp(&b.0));
        let total: f64 = rates.iter().map(|(_, share)| share).sum();
        let percentile = |mut left: f64| {
            let reached = |(_, share): &&(f64, f64)| {
                left -= share / total;
                left <= 0.0
            };
            rates.iter().find(reached).map(|(rate, _)| *rate)
        };
        Some([percentile(0.1)?, percentile(0.5)?, percentile(0.9)?])
    }

    /// The chance that the person would choose row `first` over row `second` if made to choose.
    ///
    /// # Errors
    ///
    /// If there is no such row.
    pub fn prefers(&self, first: usize, second: usize) -> Result<f64, ChoiceError> {
        if first.max(second) >= self.space.row_count() {
            return Err(WinnowError::NoSuchRow(first.max(second)).into());
        }
        let lanes = Lanes::<1>::both_ways(&self.space.axes, [(first, second)].into_iter());
        let (sheet, stack) = (self.space.sheet_of(&[first, second]), &mut Stack::default());
        let rankers = self.belief.each_ranker().map(|(person, share)| {
            let meant = [1.0, 0.0, 0.5][verdict(&lanes.group(person, 0, stack), 0)];
            share * f64::from((1.0 - person.slips()) * meant + person.slips() / 2.0)
        });
        let weighers = self.belief.each_weigher().map(|(person, share)| {
            let mut utilities = [0.0; 2];
            person.utilities(&self.space.axes, &sheet, 0, &mut utilities);
            share * f64::from(person.manner().chooses(utilities[0] - utilities[1]))
        });
        Ok(rankers.chain(weighers).sum())
    }

    /// The marks that were more likely slips than not.
    pub fn doubted(&self) -> &[Mark] {
        &self.doubted
    }

    /// The two rows most worth comparing next, unless no new pair is left.
    pub fn question(&self) -> Option<Question> {
        self.question
    }

    /// Whether asking on would change little. Being sure is not enough for that: the list must
    /// also have stood up to the last answers.
    pub fn is_settled(&self) -> bool {
        self.is_settled
    }

    fn jury(&self) -> &Jury {
        &self.summary.jury
    }

    fn graphs(&self) -> &[(PGraph, f64)] {
        let graph = |(person, share): (&crate::ranker::Ranker, f64)| {
            (PGraph::from(&person.expression()), share)
        };
        self.summary.graphs.get_or_init(|| self.belief.each_ranker().map(graph).collect())
    }
}

impl fmt::Debug for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Estimate")
            .field("rows", &self.rows())
            .field("ranks", &self.ranks())
            .field("priorities", &self.priorities())
            .field("roles", &self.roles())
            .finish_non_exhaustive()
    }
}

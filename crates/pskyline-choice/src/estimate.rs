use std::fmt;
use std::sync::{Arc, OnceLock};

use pskyline_algebra::{Attribute, Expression};
use pskyline_elicit::{Mark, Question};
use pskyline_graph::PGraph;

use crate::error::ChoiceError;
use crate::hint::Hint;
use crate::math::quantile;
use crate::posterior::Posterior;
use crate::ranker::Ranker;
use crate::role::{Role, Word};
use crate::summary::Summary;
use crate::weigher::Change;

/// What the marks say of a person: one preference, a short list, and how sure all that is.
///
/// Its chances hold under the [model](crate). It is cheap to clone.
#[derive(Clone)]
pub struct Estimate {
    pub(crate) posterior: Arc<Posterior>,
    summary: Arc<Summary>,
    /// By row, in ascending order.
    chances: Arc<[(usize, f64)]>,
    graphs: Arc<OnceLock<Vec<(PGraph, f64)>>>,
    doubted: Vec<Mark>,
    question: Option<Question>,
    hints: Vec<Hint>,
    stop: Option<Stop>,
}

/// Why a dialogue should end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// The list very likely holds their best, and has stood up to the last answers.
    Sure,
    /// No question that is left would tell much, however sure the list is.
    NothingToAsk,
    /// The answers look like those of someone who picks at random.
    Erratic,
    /// It has asked as much as anyone will answer. More answers might well change the list.
    Patience,
}

impl Estimate {
    pub(crate) fn new(
        posterior: Arc<Posterior>,
        summary: Summary,
        question: Option<Question>,
        stop: Option<Stop>,
    ) -> Self {
        let chances = summary.validation.chances(posterior.contenders.len()).into_iter();
        let mut chances: Vec<_> =
            chances.map(|(at, p)| (posterior.contenders.row(at), p)).collect();
        chances.sort_unstable_by_key(|&(row, _)| row);
        let (doubted, summary, graphs) = (posterior.doubted(), Arc::new(summary), Arc::default());
        let hints = posterior.hints();
        Self { posterior, summary, chances: chances.into(), graphs, doubted, question, hints, stop }
    }

    /// The short list, in ascending order: the best rows under the one preference, and a few more
    /// that cover what is still uncertain. For a weigher it holds only rows with a fair chance, and none
    /// that [stands out](Estimate::stand_outs) for the worse.
    pub fn rows(&self) -> Vec<usize> {
        let positions = self.summary.list.positions.iter();
        let mut rows: Vec<usize> = positions.map(|&at| self.posterior.contenders.row(at)).collect();
        rows.sort_unstable();
        rows
    }

    /// The rows that may be among the person's best, the likeliest first. The order comes from
    /// another sample than the [chances](Estimate::chances), so that those do not flatter the
    /// first few, and it may differ from theirs where they are close.
    pub fn likeliest(&self) -> impl Iterator<Item = usize> {
        self.summary.likeliest.iter().map(|&(at, _)| self.posterior.contenders.row(at))
    }

    /// The rows that can be anyone's best by their values, in ascending order: the skyline, unless
    /// a feature is open. A marked row may be best without being one of them.
    pub fn candidates(&self) -> &[usize] {
        &self.posterior.space().candidates
    }

    /// Each row that may be among the person's best, in ascending order, with that chance.
    pub fn chances(&self) -> impl Iterator<Item = (usize, f64)> {
        self.chances.iter().copied()
    }

    /// The chance that `row` is among the person's best.
    pub fn chance(&self, row: usize) -> f64 {
        let found = self.chances.binary_search_by_key(&row, |&(row, _)| row);
        found.map_or(0.0, |index| self.chances[index].1)
    }

    /// The chance that `rows` hold at least one of the person's best rows.
    pub fn covers(&self, rows: &[usize]) -> f64 {
        self.summary.validation.covered_by(&self.posterior.contenders.list_of(rows))
    }

    /// The expected F-measure of `rows` against the person's best rows.
    pub fn expected_f(&self, rows: &[usize]) -> f64 {
        let list = self.posterior.contenders.list_of(rows);
        self.summary.validation.mean(|own| own.f_measure(&list).into())
    }

    /// The chance that the person ranks the attributes, and does not weigh them.
    pub fn ranks(&self) -> f64 {
        self.posterior.ranks()
    }

    /// If the learner started from [others](crate::Learner::with_others): how many, and the chance
    /// that the person is like them. The estimate rests on them that far.
    pub fn others(&self) -> Option<(usize, f64)> {
        self.posterior.follows()
    }

    /// The priorities among the attributes that matter, if a ranker explains the marks best.
    /// Otherwise the preference is the sum of the [roles'](Role::weight) weights.
    ///
    /// Rows that it leaves equal are told apart by the exact values of the attributes with bands.
    pub fn priorities(&self) -> Option<&Expression> {
        self.summary.point_estimate.priorities.as_ref()
    }

    /// For a weigher who wants an all-rounder: how many times a row's greatest shortfall is taken off
    /// its sum, and otherwise 0. A shortfall is a weight times what its gain lacks of 1.
    pub fn balance(&self) -> f64 {
        self.summary.point_estimate.balance
    }

    /// The role of each attribute, by its index.
    pub fn roles(&self) -> &[Role] {
        &self.summary.point_estimate.roles
    }

    /// For a weigher, the marked rows that are worth clearly more to them than their values say,
    /// or less; each with that amount, where the weights add up to about 1.
    pub fn stand_outs(&self) -> &[(usize, f64)] {
        &self.summary.point_estimate.stand_outs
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
        self.rate(Change::Unit(good.index(), self.roles().get(good.index())?.direction?), price)
    }

    /// The same for having `word` in place of `other`, which are [words](Role::words) of `column`.
    pub fn worth_of_word(
        &self,
        column: Attribute,
        [word, other]: [&Word; 2],
        price: Attribute,
    ) -> Option<[f64; 3]> {
        let words = self.posterior.space().axes.get(column.index())?.words.as_ref()?;
        let change = Change::Word(column.index(), [words.position(word)?, words.position(other)?]);
        self.rate(change, price)
    }

    /// The chance that the person would choose row `first` over row `second` if made to choose.
    ///
    /// # Errors
    ///
    /// If there is no such row.
    pub fn prefers(&self, first: usize, second: usize) -> Result<f64, ChoiceError> {
        Ok(self.takes(Question::new(first, second))?[0])
    }

    /// For each row of `question`, the chance that the person would choose it if made to choose one.
    ///
    /// # Errors
    ///
    /// If there is no such row.
    pub fn takes(&self, question: Question) -> Result<Vec<f64>, ChoiceError> {
        self.check(question.choices())?;
        Ok(self.posterior.takes(question))
    }

    /// The marks that were very likely slips: made at random, and not as they were meant.
    pub fn doubted(&self) -> &[Mark] {
        &self.doubted
    }

    /// The limits that the person seems to have, the likeliest first. They remove no row.
    pub fn hints(&self) -> &[Hint] {
        &self.hints
    }

    /// The rows most worth comparing next, unless no new question is left. They are two, or as many
    /// [as were asked for](crate::Learner::choices) if so many differ.
    pub fn question(&self) -> Option<Question> {
        self.question
    }

    /// Whether the dialogue should end, for any [reason](Estimate::stop).
    pub fn is_settled(&self) -> bool {
        self.stop.is_some()
    }

    /// Why the dialogue should end, if it should.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    fn rate(&self, good: Change, price: Attribute) -> Option<[f64; 3]> {
        let price = Change::Unit(price.index(), self.roles().get(price.index())?.direction?);
        let (weighers, row) = (self.posterior.weighers(), self.likeliest().next()?);
        let rate = |(person, share)| {
            let [good, price] = [good, price].map(|each| weighers.kind.value_of(person, each, row));
            Some((good? / price?, share)).filter(|(rate, _)| rate.is_normal())
        };
        let rates: Vec<_> = weighers.particles.iter().filter_map(rate).collect();
        let percentile = |level| quantile(rates.clone(), level);
        Some([percentile(0.1)?, percentile(0.5)?, percentile(0.9)?])
    }

    fn graphs(&self) -> &[(PGraph, f64)] {
        let graph = |(person, share): (&Ranker, f64)| {
            (PGraph::from(&person.expression()), self.ranks() * share)
        };
        self.graphs.get_or_init(|| self.posterior.rankers.particles.iter().map(graph).collect())
    }
}

/// As JSON has it, such as `nothing_to_ask`.
impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sure => "sure",
            Self::NothingToAsk => "nothing_to_ask",
            Self::Erratic => "erratic",
            Self::Patience => "patience",
        })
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

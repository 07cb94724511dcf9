//! Marks as constraints, and the relations that satisfy them.

use std::collections::HashSet;

use pskyline_algebra::{AttributeSet, Comparison, Expression};
use pskyline_constraints::{
    Budget, Demand, NegativeConstraint, NegativeSystem, PositiveSystem, Solver, Verdict,
};
use pskyline_winnow::{Dataset, FixedBitSet};

use crate::options::task_seed;
use crate::{Candidates, Conflict, Elicit, ElicitError, Mark, Options, Outcome, Step};

/// What each mark demands of a preference.
///
/// [`learn`](crate::learn) builds this itself. Use it directly when the table is held in parts:
/// build it from the marked rows, [add](Evidence::add_rivals) what each part says, and judge the
/// [candidates](Evidence::candidates) by counting their best rows.
#[derive(Clone, Debug)]
pub struct Evidence {
    attributes: AttributeSet,
    pub(crate) demands: Vec<MarkDemand>,
}

#[derive(Clone, Debug)]
pub(crate) struct MarkDemand {
    pub(crate) mark: Mark,
    pub(crate) negative: NegativeSystem,
    /// If present, one of these rows must win its comparison.
    pub(crate) winners: Option<Vec<(usize, Comparison)>>,
}

impl Evidence {
    /// The demands of `marks` on `dataset`. A mark that is repeated counts once.
    ///
    /// # Errors
    ///
    /// As for [`learn`](crate::learn).
    pub fn new(dataset: &Dataset<'_>, marks: &[Mark]) -> Result<Self, ElicitError> {
        Ok(Self::within(dataset, marks, &Budget::unlimited())?.expect("it has no deadline"))
    }

    /// `None` if `budget` runs out.
    pub(crate) fn within(
        dataset: &Dataset<'_>,
        marks: &[Mark],
        budget: &Budget,
    ) -> Result<Option<Self>, ElicitError> {
        let mut seen = HashSet::new();
        let marks: Vec<Mark> = marks.iter().copied().filter(|&mark| seen.insert(mark)).collect();
        let liked: Vec<usize> = marks.iter().filter_map(|mark| mark.liked()).collect();
        if let Some(&row) = liked.iter().find(|&&row| seen.contains(&Mark::Dislike(row))) {
            return Err(ElicitError::MarkedBothWays(row));
        }
        if liked.is_empty() && marks.iter().any(|mark| mark.disliked().is_some()) {
            return Err(ElicitError::DislikesWithoutLikes);
        }
        let in_time = marks.iter().take_while(|_| !budget.is_spent());
        let demands = in_time.map(|&mark| MarkDemand::new(dataset, mark, &liked));
        let mut demands: Vec<_> = demands.collect::<Result<_, _>>()?;
        if demands.len() < marks.len() {
            return Ok(None);
        }
        let likes = demands.iter_mut().filter(|demand| demand.mark.liked().is_some());
        let Some(systems) = NegativeSystem::favoring_each_within(dataset, &liked, budget)? else {
            return Ok(None);
        };
        likes.zip(systems).for_each(|(like, system)| like.negative = system);
        Ok(Some(Self { attributes: dataset.attributes(), demands }))
    }

    /// Adds to the like of `row` the constraints that rows outside the dataset put on it.
    pub fn add_rivals(&mut self, row: usize, constraints: &NegativeSystem) {
        self.attributes |= constraints.attributes();
        for demand in self.demands.iter_mut().filter(|demand| demand.mark == Mark::Like(row)) {
            demand.negative = NegativeSystem::merge([&demand.negative, constraints]);
        }
    }

    /// Maximal relations that fit the marks: the paper's OPT-FDF-PSKYLINE, once for each try.
    /// If the budget runs out after the first, they are those found so far.
    pub fn candidates(&self, options: &Options) -> Outcome<Candidates> {
        self.clone().settle(options, |_| ())
    }

    /// Like `candidates`, and forgets the marks that leniency drops. `visit` sees each new relation,
    /// so that work on it comes out of the same budget.
    pub(crate) fn settle(
        &mut self,
        options: &Options,
        mut visit: impl FnMut(&Expression),
    ) -> Outcome<Candidates> {
        let (_, budget) = options.started();
        let marks: Vec<Mark> = self.marks().collect();
        let start =
            if options.lenient { self.drop_conflicts(&budget).into() } else { self.fit(&budget) };
        start.and_then(|start| {
            let Some(system) = self.negative_system(|_| true, &budget) else {
                return Outcome::Unknown;
            };
            let kept: HashSet<Mark> = self.marks().collect();
            let dropped = marks.into_iter().filter(|mark| !kept.contains(mark));
            let mut found = Candidates {
                relations: vec![],
                traces: vec![],
                dropped: dropped.collect(),
                is_cut_short: false,
            };
            let mut seen = HashSet::new();
            for attempt in 0..options.tries {
                let Some((relation, trace)) =
                    self.attempt(&system, &start, options.seed, attempt, &budget)
                else {
                    found.is_cut_short = true;
                    break;
                };
                if seen.insert(relation.clone()) {
                    visit(&relation);
                    found.relations.push(relation);
                    found.traces.push(trace);
                }
            }
            (!found.relations.is_empty()).then_some(found).into()
        })
    }

    /// One maximal relation, unless the budget runs out.
    fn attempt(
        &self,
        system: &NegativeSystem,
        start: &Expression,
        seed: u64,
        attempt: usize,
        budget: &Budget,
    ) -> Option<(Expression, Vec<Step>)> {
        budget.check()?;
        let seed = task_seed(seed, attempt);
        if self.demands.is_empty() {
            Some((start.clone(), Vec::new()))
        } else if self.needs_solver() {
            Some((system.extend_to_maximal_within(start, seed, budget)?, Vec::new()))
        } else {
            let elicit = Elicit::new(system);
            let elicit = if attempt == 0 { elicit } else { elicit.shuffled(seed) };
            elicit.run_within(budget).expect("the skyline fits")
        }
    }

    pub(crate) fn marks(&self) -> impl Iterator<Item = Mark> + '_ {
        self.demands.iter().map(|demand| demand.mark)
    }

    /// The negative constraints of the chosen marks, together.
    pub(crate) fn negative_system(
        &self,
        chosen: impl Fn(Mark) -> bool,
        budget: &Budget,
    ) -> Option<NegativeSystem> {
        let none = NegativeSystem::new(self.attributes, []);
        let demands = self.demands.iter().filter(|demand| chosen(demand.mark));
        NegativeSystem::merge_within(demands.map(|demand| &demand.negative).chain([&none]), budget)
    }

    /// Some relation that fits all the marks.
    fn fit(&self, budget: &Budget) -> Outcome<Expression> {
        if let Some(beaten) = self.demands.iter().find(|demand| !demand.negative.is_satisfiable()) {
            return Outcome::Impossible(Conflict { marks: vec![beaten.mark], is_minimal: true });
        }
        if !self.needs_solver() {
            return Outcome::Found(self.skyline());
        }
        let Some((mut solver, demands)) = self.solver(budget) else { return Outcome::Unknown };
        match solver.solve(&demands, budget) {
            Verdict::Satisfiable(graph) => Outcome::Found(graph.to_expression()),
            Verdict::Unsatisfiable(core) => {
                let (conflict, is_minimal) = solver.minimize_conflict(&core, budget);
                let marks =
                    conflict.iter().map(|demand| self.demands[demand.index()].mark).collect();
                Outcome::Impossible(Conflict { marks, is_minimal })
            }
            Verdict::Unknown => Outcome::Unknown,
        }
    }

    /// Keeps a set of marks to which none of the others can be added, and returns a relation that
    /// fits it. Marks that the skyline fits are all kept, and then the rest in the given order.
    fn drop_conflicts(&mut self, budget: &Budget) -> Option<Expression> {
        self.demands.retain(|demand| demand.negative.is_satisfiable());
        let liked: HashSet<usize> = self.marks().filter_map(Mark::liked).collect();
        for demand in &mut self.demands {
            if let (Mark::Dislike(_), Some(winners)) = (demand.mark, &mut demand.winners) {
                winners.retain(|(row, _)| liked.contains(row));
            }
        }

        let (mut solver, demands) = self.solver(budget)?;
        let (mut kept, doubtful): (Vec<_>, Vec<_>) =
            demands.iter().partition(|demand| self.demands[demand.index()].winners.is_none());
        let mut relation = self.skyline();
        for demand in doubtful {
            kept.push(demand);
            match solver.solve(&kept, budget) {
                Verdict::Satisfiable(graph) => relation = graph.to_expression(),
                Verdict::Unsatisfiable(_) => drop(kept.pop()),
                Verdict::Unknown => return None,
            }
        }
        let (kept, mut indices) = (FixedBitSet::from_iter(kept.iter().map(|own| own.index())), 0..);
        self.demands.retain(|_| indices.next().is_some_and(|index| kept[index]));
        Some(relation)
    }

    fn needs_solver(&self) -> bool {
        self.demands.iter().any(|demand| demand.winners.is_some())
    }

    fn solver(&self, budget: &Budget) -> Option<(Solver, Vec<Demand>)> {
        let mut solver = Solver::new(self.attributes);
        let add = |demand: &MarkDemand| {
            budget.check()?;
            let mut positive = PositiveSystem::default();
            if let Some(winners) = &demand.winners {
                positive.push(winners.iter().map(|&(_, comparison)| comparison));
            }
            Some(solver.add(&demand.negative, &positive.without_redundant()))
        };
        let demands = self.demands.iter().map(add).collect::<Option<_>>()?;
        Some((solver, demands))
    }

    pub(crate) fn skyline(&self) -> Expression {
        Expression::skyline(self.attributes).expect("a dataset has an attribute")
    }
}

impl MarkDemand {
    fn new(dataset: &Dataset<'_>, mark: Mark, liked: &[usize]) -> Result<Self, ElicitError> {
        let against = |loser: usize, winners: &[usize]| {
            let compare = |&winner: &usize| dataset.compare(winner, loser).map(|c| (winner, c));
            winners.iter().map(compare).collect::<Result<Vec<_>, _>>().map(Some)
        };
        let mut negative = NegativeSystem::new(dataset.attributes(), []);
        let mut winners = None;
        match mark {
            // The constraints of all likes are made together.
            Mark::Like(_) => {}
            Mark::Dislike(row) => winners = against(row, liked)?,
            Mark::Prefer(winner, loser) => winners = against(loser, &[winner])?,
            Mark::TradeOff(first, second) => {
                let comparison = dataset.compare(first, second)?;
                let both_ways =
                    [comparison, comparison.reversed()].map(NegativeConstraint::forbidding);
                negative =
                    NegativeSystem::new(dataset.attributes(), both_ways.into_iter().flatten());
            }
            Mark::Choose(_) | Mark::TossUp(_) | Mark::Reject(_) => {
                return Err(ElicitError::NotStrict);
            }
        }
        Ok(Self { mark, negative, winners })
    }
}

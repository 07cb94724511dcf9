//! What the answer to a question is expected to tell, in nats.

use pskyline_elicit::Question;
use rayon::prelude::*;

use crate::draws::Draws;
use crate::kind::AnyStratum;
use crate::marks::{ANSWERS, NONE, TOSS_UP};
use crate::math::{LANES, Lanes, dot, ln, vectorised};
use crate::posterior::Posterior;
use crate::space::Space;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    /// The mutual information of the answer with the person's best rows, and a little of that with
    /// the person.
    Learn,
    /// How well the answer can be foretold. That is near the expected log Bayes factor against
    /// someone who answers at random.
    Check,
}

pub(crate) struct Scorer<'a> {
    space: &'a Space,
    goal: Goal,
    /// Each kind that has draws, and their particles.
    strata: Vec<(&'a dyn AnyStratum, &'a [usize])>,
    /// For each draw, the index of its list and its weight. Each kind's are filled up to whole blocks
    /// with draws of no weight.
    lists: Vec<usize>,
    weights: Vec<f32>,
    outcomes: Outcomes,
}

/// Which lists count as one outcome. Long lists nearly all differ in some row, and telling those
/// apart is not worth a question.
struct Outcomes {
    /// The indices of the lists that are long.
    long: Vec<usize>,
    /// For each of those, how much each other counts as the same.
    likeness: Vec<Vec<f32>>,
    /// For each list, the weight of the draws that have it, and of those that have one like it.
    weights: Vec<f32>,
    pooled_weights: Vec<f32>,
}

impl<'a> Scorer<'a> {
    pub(crate) fn new(posterior: &'a Posterior, draws: &'a Draws, goal: Goal) -> Self {
        let space = posterior.space();
        let (mut strata, mut lists, mut weights) = (Vec::new(), Vec::new(), Vec::new());
        for ((kind, _), drawn) in posterior.kinds().into_iter().zip(&draws.by_kind) {
            strata.extend((!drawn.who.is_empty()).then_some((kind, &drawn.who[..])));
            lists.extend(&drawn.lists);
            weights.resize(lists.len(), drawn.weight as f32);
            lists.resize(lists.len().next_multiple_of(LANES), 0);
            weights.resize(lists.len(), 0.0);
        }
        let outcomes = Outcomes::new(draws, space.prior.dialogue.alike_lists);
        Self { space, goal, strata, lists, weights, outcomes }
    }

    /// For each of `sets`, which have two to five rows.
    pub(crate) fn scores(&self, sets: &[Vec<usize>]) -> Vec<f32> {
        let shown = sets.iter().filter_map(|rows| Question::among(rows));
        let shown: Vec<_> = shown.map(|question| self.space.side_by_side(question)).collect();
        let predictives: Vec<_> = (self.strata.iter())
            .map(|(kind, who)| (kind.predict(who, &shown), who.len().div_ceil(LANES)))
            .collect();
        let score = |(chances, by_list): &mut (Vec<[Lanes; ANSWERS]>, Vec<f32>), set: usize| {
            let mut start = 0;
            for (predictive, blocks) in &predictives {
                predictive(set, &mut chances[start..][..*blocks]);
                start += blocks;
            }
            vectorised(
                #[inline(always)]
                || self.score(sets[set].len(), chances, by_list),
            )
        };
        let scratch = || (vec![[[0.0; LANES]; ANSWERS]; self.weights.len() / LANES], Vec::new());
        (0..sets.len()).into_par_iter().with_min_len(16).map_init(scratch, score).collect()
    }

    /// Given each draw's `chances` of the answers about `size` rows.
    #[inline(always)]
    fn score(&self, size: usize, chances: &[[Lanes; ANSWERS]], by_list: &mut Vec<f32>) -> f32 {
        let blocks =
            self.weights.as_chunks::<LANES>().0.iter().zip(self.lists.as_chunks::<LANES>().0);
        let (mut entropy, mut given_list, mut given_person) = (0.0, 0.0, [0.0; LANES]);
        let mut refusal = 0.0;
        for answer in (0..size).chain([TOSS_UP, NONE]) {
            by_list.clear();
            by_list.resize(self.outcomes.weights.len(), 0.0);
            let mut total = [0.0; LANES];
            for ((weights, lists), chances) in blocks.clone().zip(chances) {
                let mut joint = [0.0; LANES];
                for lane in 0..LANES {
                    joint[lane] = weights[lane] * chances[answer][lane];
                    total[lane] += joint[lane];
                    given_person[lane] += weights[lane] * surprisal(chances[answer][lane]);
                }
                for lane in 0..LANES {
                    by_list[lists[lane]] += joint[lane];
                }
            }
            refusal = total.iter().sum();
            entropy += surprisal(refusal);
            given_list += self.outcomes.mean_surprisal(by_list);
        }
        let dialogue = &self.space.prior.dialogue;
        let about_person = entropy - given_person.iter().sum::<f32>();
        let nats = match self.goal {
            Goal::Learn => entropy - given_list + dialogue.curiosity * about_person,
            Goal::Check => ln(size as f32 + 1.0) - entropy,
        };
        (nats * (1.0 - dialogue.refusal_cost * refusal)).max(0.0)
    }
}

impl Outcomes {
    fn new(draws: &Draws, power: i32) -> Self {
        let list = |at: usize| &draws.lists[at].0;
        let long: Vec<usize> = (0..draws.lists.len()).filter(|&at| list(at).is_long()).collect();
        let likeness = |&a: &usize| {
            long.iter().map(|&b| libm::powf(list(a).f_measure(list(b)), power as f32)).collect()
        };
        let weights = Vec::from_iter(draws.lists.iter().map(|each| each.1 as f32));
        let mut pooled_weights = weights.clone();
        let likeness = long.par_iter().map(likeness).collect();
        let outcomes = Self { long, likeness, weights, pooled_weights: Vec::new() };
        outcomes.pool(&mut pooled_weights);
        Self { pooled_weights, ..outcomes }
    }

    /// One answer's part of the entropy given the outcome, from its `joint` chance with each list.
    /// It overwrites those.
    #[inline(always)]
    fn mean_surprisal(&self, joint: &mut [f32]) -> f32 {
        self.pool(joint);
        for (own, weight) in joint.iter_mut().zip(&self.pooled_weights) {
            *own = surprisal(*own / weight);
        }
        dot(joint, &self.weights)
    }

    /// Adds to each long list's value those of the lists like it.
    fn pool(&self, values: &mut [f32]) {
        let of_long = Vec::from_iter(self.long.iter().map(|&at| values[at]));
        for (&at, likeness) in self.long.iter().zip(&self.likeness) {
            values[at] = dot(likeness, &of_long);
        }
    }
}

/// −p ln p
#[inline(always)]
fn surprisal(chance: f32) -> f32 {
    -chance * ln(if chance > 1e-9 { chance } else { 1e-9 })
}

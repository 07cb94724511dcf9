//! Population annealing: many Metropolis chains, which feel the marks more at each stage.
//!
//! The relations that fit are islands, and one chain rarely leaves its own. So the chains start
//! out bound by the likes alone. The likelihood and the other marks are tempered in, and
//! between stages the chains that explain them best are copied over those that explain them worst.

use pskyline_algebra::Expression;
use pskyline_constraints::Budget;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rayon::prelude::*;

use super::lanes::Scratch;
use super::target::Target;
use super::tree::{Logs, Meaning, Tree};
use crate::Elicit;
use crate::options::task_seed;

const STAGES: usize = 16;
/// What a broken mark costs in the last stage before it is ruled out, as a log probability.
const LAST_PENALTY: f64 = 9.0;
/// What a step costs apart from the marks, in vector operations for each attribute.
const STEP_COST: usize = 16;

/// Vector operations between looks at the clock.
const WORK_BETWEEN_LOOKS: usize = 1 << 16;

/// How much sampling is done. It is counted in work, never in time, so that results repeat.
struct Effort {
    chains: usize,
    samples_per_chain: usize,
    /// Steps of one chain in one stage, and between two of its samples.
    steps: usize,
    /// A stage of a chain ends early once it has cost this many vector operations.
    work: usize,
    /// Whether the likelihood is tempered.
    gradual: bool,
}

impl Effort {
    fn for_target(target: &Target<'_>) -> Self {
        let usual =
            Self { chains: 128, samples_per_chain: 4, steps: 200, work: 250_000, gradual: true };
        match (target.likes > 0, target.front.is_prepared()) {
            (true, true) => Self { work: usual.work.max(10 * target.front.cost(0)), ..usual },
            // Every step is a full winnow, and the longest lists cost the most.
            (true, false) => Self { chains: 16, work: 16_000_000, gradual: false, ..usual },
            (false, _) if target.front.rows.len() > 12_000 => {
                Self { samples_per_chain: 1, ..usual }
            }
            (false, _) => Self { samples_per_chain: 2, ..usual },
        }
    }
}

/// How strongly a stage feels the marks.
#[derive(Clone, Copy)]
struct Heat {
    likelihood: f64,
    penalty: f64,
}

#[derive(Clone, Copy)]
struct Chain {
    tree: Tree,
    log_likelihood: f64,
    broken: usize,
}

impl Heat {
    const FINAL: Self = Self { likelihood: 1.0, penalty: f64::INFINITY };

    fn log_weight(self, chain: &Chain) -> f64 {
        self.likelihood * chain.log_likelihood - self.penalty_for(chain.broken)
    }

    fn penalty_for(self, broken: usize) -> f64 {
        if broken == 0 { 0.0 } else { self.penalty * broken as f64 }
    }
}

/// Draws trees from the posterior. `fitting` are relations known to fit every mark.
pub(super) fn sample(
    target: &Target<'_>,
    fitting: &[Expression],
    seed: u64,
    budget: &Budget,
) -> Option<Vec<Tree>> {
    let effort = Effort::for_target(target);
    let sampler = Sampler { target, logs: Logs::new(), effort, budget };
    let mut random = Xoshiro256PlusPlus::seed_from_u64(task_seed(seed, usize::MAX));
    let mut chains = sampler.first_chains(random.random())?;
    let heats = (0..STAGES).map(|stage| {
        let progress = stage as f64 / (STAGES - 1) as f64;
        let likelihood = if sampler.effort.gradual { progress * progress } else { 1.0 };
        Heat { likelihood, penalty: LAST_PENALTY * progress }
    });

    let mut samples = Vec::new();
    let mut previous = Heat { likelihood: 0.0, penalty: 0.0 };
    for heat in heats.chain(std::iter::repeat_n(Heat::FINAL, sampler.effort.samples_per_chain)) {
        budget.check()?;
        if heat.penalty.is_infinite() && chains.iter().all(|chain| chain.broken > 0) {
            let fitting: Vec<_> = fitting.iter().map(|relation| sampler.chain(relation)).collect();
            chains = fitting.iter().cycle().take(chains.len()).copied().collect();
        }
        resample(
            &mut chains,
            |chain| heat.log_weight(chain) - previous.log_weight(chain),
            &mut random,
        );
        let stage_seed = random.random();
        chains.par_iter_mut().enumerate().for_each(|(index, chain)| {
            sampler.walk(
                chain,
                heat,
                &mut Xoshiro256PlusPlus::seed_from_u64(task_seed(stage_seed, index)),
            );
        });
        if heat.penalty.is_infinite() {
            samples.extend(chains.iter().map(|chain| chain.tree));
        }
        previous = heat;
    }
    budget.check().map(|()| samples)
}

/// Systematic resampling: each chain is copied in proportion to its weight, rounded up or down.
fn resample(chains: &mut Vec<Chain>, log_weight: impl Fn(&Chain) -> f64, random: &mut impl Rng) {
    let heaviest = chains.iter().map(&log_weight).fold(f64::NEG_INFINITY, f64::max);
    let weights: Vec<f64> =
        chains.iter().map(|chain| libm::exp(log_weight(chain) - heaviest)).collect();
    let (count, total) = (chains.len(), weights.iter().sum::<f64>());
    let mut due = random.random::<f64>();
    let mut copies = Vec::with_capacity(count + 1);
    for (chain, weight) in chains.iter().zip(weights) {
        due += weight * count as f64 / total;
        copies.resize((due as usize).min(count), *chain);
    }
    *chains = copies;
}

struct Sampler<'a> {
    target: &'a Target<'a>,
    logs: Logs,
    effort: Effort,
    budget: &'a Budget,
}

impl Sampler<'_> {
    /// From the skyline if there is time to come down from it, and otherwise from maximal
    /// relations.
    fn first_chains(&self, seed: u64) -> Option<Vec<Chain>> {
        let favoring = &self.target.favoring;
        let start = |index: usize| match self.effort.gradual {
            _ if self.budget.is_spent() => None,
            true => Expression::skyline(favoring.attributes()).ok(),
            false => {
                let elicit = Elicit::new(favoring).shuffled(task_seed(seed, index));
                Some(elicit.run_within(self.budget).expect("the likes can be kept")?.0)
            }
        };
        let starts = (0..self.effort.chains).into_par_iter().map(start);
        starts.map(|relation| Some(self.chain(&relation?))).collect()
    }

    fn chain(&self, relation: &Expression) -> Chain {
        let (tree, scratch) = (Tree::new(relation), &mut Scratch::new());
        let broken = self.target.broken_marks(&tree, scratch, &mut Vec::new());
        Chain { tree, broken, log_likelihood: self.log_likelihood(&tree, scratch, &mut 0) }
    }

    fn log_likelihood(&self, tree: &Tree, scratch: &mut Scratch, work: &mut usize) -> f64 {
        if self.target.likes == 0 {
            return 0.0;
        }
        let best = self.target.front.count_best(tree, scratch);
        *work += self.target.front.cost(best);
        self.target.log_likelihood(best)
    }

    /// Metropolis steps. The cheap tests come first, since most proposals fail one of them.
    fn walk(&self, chain: &mut Chain, heat: Heat, random: &mut impl Rng) {
        let (scratch, won) = (&mut Scratch::new(), &mut Vec::new());
        let step_cost = STEP_COST * chain.tree.items().len() / 2 + self.target.cost();
        let (mut meaning, mut next_meaning) = (Meaning::default(), Meaning::default());
        chain.tree.describe(&self.logs, &mut meaning);
        let (mut work, mut next_look) = (0, 0);
        for _ in 0..self.effort.steps {
            if work > self.effort.work || (work >= next_look && self.budget.is_spent()) {
                break;
            }
            next_look = work.next_multiple_of(WORK_BETWEEN_LOOKS).max(1);
            work += step_cost;
            let mut next = Chain { tree: chain.tree.neighbour(random), ..*chain };
            next.tree.describe(&self.logs, &mut next_meaning);
            let needed = meaning.log_prior - next_meaning.log_prior + libm::log(random.random());
            let good_enough =
                |next: &Chain| heat.log_weight(next) - heat.log_weight(chain) > needed;

            if next_meaning.graph != meaning.graph {
                if !self.target.keeps_likes(&next.tree, scratch) {
                    continue;
                }
                next.broken = self.target.broken_marks(&next.tree, scratch, won);
                // Losing edges can only lengthen the list, which bounds the likelihood.
                let mut pairs = next_meaning.graph.iter().zip(&meaning.graph);
                if !pairs.all(|(new, old)| new.is_subset(*old)) {
                    next.log_likelihood = self.target.log_likelihood(self.target.likes);
                }
                if !good_enough(&next) {
                    continue;
                }
                next.log_likelihood = self.log_likelihood(&next.tree, scratch, &mut work);
            }
            if good_enough(&next) {
                *chain = next;
                std::mem::swap(&mut meaning, &mut next_meaning);
            }
        }
    }
}

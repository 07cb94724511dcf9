//! Picks the pair of rows whose comparison should tell most about the short list.

use std::collections::HashSet;

use pskyline_algebra::Comparison;
use rand::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rayon::prelude::*;

use crate::Question;
use crate::likely::{Front, Lanes, Posterior};

/// Pairs that are drawn, and of those the most evenly split, which are scored in full.
const POOL: usize = 16_384;
const FINALISTS: usize = 384;
/// Samples that answer each pair. Scoring one takes the square of this.
const JURORS: usize = 256;

/// The best question that is not like one of `asked`, unless the samples agree on all of them.
pub(crate) fn choose(
    front: &Front,
    posterior: &Posterior,
    asked: &[Comparison],
    seed: u64,
) -> Option<Question> {
    let pool = pool(front, &posterior.chances(front), asked, seed);
    let both_ways = pool.iter().flat_map(|&(_, each)| [Some(each), Some(each.reversed())]);
    let verdicts = posterior.verdicts(&Lanes::new(front.dataset.attributes(), both_ways), JURORS);
    let answers = |pair: usize| verdicts.iter().map(move |won| answer_to(pair, won));

    // The fewer pairs of samples give the same answer, the more even the split.
    let concentration = |pair: usize| {
        let mut counts = [0_usize; 3];
        answers(pair).for_each(|answer| counts[answer] += 1);
        (counts.iter().map(|count| count * count).sum::<usize>(), pair)
    };
    let mut finalists: Vec<_> = (0..pool.len()).into_par_iter().map(concentration).collect();
    finalists.retain(|&(concentration, _)| concentration < verdicts.len().pow(2));
    finalists.sort_unstable();
    finalists.truncate(FINALISTS);

    let score =
        |&(_, pair): &_| (agreement_after(posterior, &answers(pair).collect::<Vec<_>>()), pair);
    let scores: Vec<(f32, usize)> = finalists.par_iter().map(score).collect();
    let (_, best) = scores.into_iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(pool[best].0)
}

/// 0 for neither, 1 for the first row and 2 for the second, given the lanes that a sample has
/// `won`. Each pair has two lanes side by side, one for each of its rows.
fn answer_to(pair: usize, won: &[u64]) -> usize {
    let is_won = |lane: usize| (won[lane / 64] >> (lane % 64) & 1) as usize;
    is_won(2 * pair) + 2 * is_won(2 * pair + 1)
}

/// Pairs with distinct comparisons. One row of each is drawn by its chance to be among the best.
fn pool(
    front: &Front,
    chances: &[f64],
    asked: &[Comparison],
    seed: u64,
) -> Vec<(Question, Comparison)> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let Ok(by_chance) = rand::distr::weighted::WeightedIndex::new(chances) else {
        return Vec::new();
    };
    let either_way = |comparison: Comparison| comparison.min(comparison.reversed());
    let mut seen: HashSet<_> = asked.iter().copied().map(either_way).collect();
    let mut pairs = Vec::new();
    for _ in 0..POOL {
        // In random order, so that the side on which a row is shown gives nothing away.
        let mut pair = [by_chance.sample(&mut random), random.random_range(0..chances.len())];
        pair.shuffle(&mut random);
        let comparison = front.dataset.compare(pair[0], pair[1]).expect("the rows exist");
        if seen.insert(either_way(comparison)) {
            pairs.push((Question::new(front.rows[pair[0]], front.rows[pair[1]]), comparison));
        }
    }
    pairs
}

/// In proportion to the expected F-measure between two samples that give the same answer.
fn agreement_after(posterior: &Posterior, answers: &[usize]) -> f32 {
    let mut groups = [const { Vec::new() }; 3];
    answers.iter().enumerate().for_each(|(sample, &answer)| groups[answer].push(sample));
    let within = |group: &Vec<usize>| {
        let with_group = |&a: &usize| group.iter().map(|&b| posterior.agreement[a][b]).sum::<f32>();
        group.iter().map(with_group).sum::<f32>() / group.len().max(1) as f32
    };
    groups.iter().map(within).sum()
}

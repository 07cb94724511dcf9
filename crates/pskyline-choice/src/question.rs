//! Picks the two rows whose comparison should tell most about the person's best rows.

use std::collections::HashSet;

use pskyline_elicit::Question;
use rand::distr::weighted::WeightedIndex;
use rand::prelude::*;
use rayon::prelude::*;

use crate::jury::Jury;
use crate::marks::Answers;
use crate::math::{Random, dot, ln};
use crate::ranker::{Lanes, Stack, verdict};
use crate::space::Space;

/// Rows that are drawn by their chance of being best, and evenly.
const LIKELY_ROWS: usize = 96;
const OTHER_ROWS: usize = 320;
/// With fewer candidates than this, beaten rows are asked about too: they show trade-offs as well.
const FEW_CANDIDATES: usize = 24;
/// Pairs that are drawn, and of those the ones that are scored in full.
const POOL: usize = 4096;
const FINALISTS: usize = 256;
/// What it is worth to learn about the person, beside learning about their best rows.
const CURIOSITY: f32 = 0.15;
/// An easier question is taken if it tells at least this share of what the best one does.
const GOOD_ENOUGH: f32 = 0.95;

/// The next question, and the nats that it is expected to tell. `asked` ones are not repeated.
pub(crate) fn choose(
    space: &Space,
    jury: &Jury,
    chances: &[(u32, f64)],
    asked: &HashSet<(usize, usize)>,
    random: &mut Random,
) -> Option<(Question, f32)> {
    let (rows, pairs) = pool(space, chances, asked, random)?;
    let as_rows = |&(a, b): &(usize, usize)| (rows[a], rows[b]);
    let poll = Poll::new(space, jury, &rows, &pairs);

    let mut finalists: Vec<(f32, usize)> = poll.disagreements().into_iter().zip(0..).collect();
    finalists.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    // Pairs of likely rows come first in the pool. Their answers bear on the list most directly.
    let likely =
        finalists[FINALISTS.min(pairs.len()) / 2..].iter().filter(|(_, at)| *at < pairs.len() / 4);
    let finalists: Vec<usize> = finalists
        .iter()
        .take(FINALISTS.min(pairs.len()) / 2)
        .chain(likely)
        .take(FINALISTS)
        .map(|each| each.1)
        .collect();
    let scores: Vec<f32> = finalists.par_iter().map(|&pair| poll.information(pair)).collect();

    let most = scores.iter().copied().fold(0.0, f32::max);
    let good = finalists.into_iter().zip(scores).filter(|&(_, score)| score >= GOOD_ENOUGH * most);
    let by_ease = good.map(|(pair, score)| (difficulty(space, as_rows(&pairs[pair])), score, pair));
    let (_, _, pair) = by_ease.min_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)))?;
    let (first, second) = as_rows(&pairs[pair]);
    // The side on which a row is shown gives nothing away.
    let question =
        if random.random() { Question::new(first, second) } else { Question::new(second, first) };
    Some((question, most))
}

type Pairs = Vec<(usize, usize)>;

/// Some rows, and pairs of positions among them that differ and are new.
fn pool(
    space: &Space,
    chances: &[(u32, f64)],
    asked: &HashSet<(usize, usize)>,
    random: &mut Random,
) -> Option<(Vec<usize>, Pairs)> {
    let by_chance = WeightedIndex::new(chances.iter().map(|(_, chance)| chance.sqrt())).ok()?;
    let likely = (0..LIKELY_ROWS).map(|_| chances[by_chance.sample(random)].0 as usize);
    let mut rows: Vec<usize> = likely.map(|position| space.candidates[position]).collect();
    rows.extend(space.candidates.sample(random, OTHER_ROWS));
    if space.candidates.len() < FEW_CANDIDATES {
        rows.extend(space.sample.sample(random, FEW_CANDIDATES));
    }

    let (mut seen, mut pairs) = (HashSet::new(), Vec::new());
    for draw in 0..POOL {
        let ends = match 4 * draw / POOL {
            0 => [LIKELY_ROWS, LIKELY_ROWS],
            1 | 2 => [LIKELY_ROWS, rows.len()],
            _ => [rows.len(), rows.len()],
        };
        let [a, b] = ends.map(|end| random.random_range(0..end));
        let key = (rows[a].min(rows[b]), rows[a].max(rows[b]));
        if !asked.contains(&key) && seen.insert(key) && difficulty(space, key) > 0 {
            pairs.push((a, b));
        }
    }
    (!pairs.is_empty()).then_some((rows, pairs))
}

/// Two for each attribute in which the rows differ clearly, and one for a slight difference.
fn difficulty(space: &Space, (a, b): (usize, usize)) -> usize {
    let of_axis = |axis: &crate::space::Axis| {
        let gap = (axis.goodness(a, 0) - axis.goodness(b, 0)).abs() * axis.stretch;
        usize::from(axis.cost(a, 0, 0) != axis.cost(b, 0, 0)) + usize::from(gap > 0.05)
    };
    space.axes.iter().map(of_axis).sum()
}

/// What each juror would say to each pair.
struct Poll<'a> {
    jury: &'a Jury,
    pairs: &'a [(usize, usize)],
    /// For each ranker, the lanes that they win; for each weigher, each row's utility.
    won: Vec<Vec<u64>>,
    utilities: Vec<Vec<f32>>,
    /// How much each two lists count as the same outcome.
    likeness: Vec<Vec<f32>>,
}

impl<'a> Poll<'a> {
    fn new(space: &Space, jury: &'a Jury, rows: &[usize], pairs: &'a [(usize, usize)]) -> Self {
        let asked = if jury.rankers.is_empty() { &[] } else { pairs };
        let lanes =
            Lanes::<4>::both_ways(&space.axes, asked.iter().map(|&(a, b)| (rows[a], rows[b])));
        let won = jury.rankers.par_iter().map_init(Stack::default, |stack, juror| {
            let mut won = Vec::new();
            lanes.judge(&juror.person, stack, &mut won);
            won
        });
        let sheet = space.sheet_of(rows);
        let utilities = jury.weighers.par_iter().map(|juror| {
            let mut utilities = vec![0.0; rows.len()];
            juror.person.utilities(&space.axes, &sheet, 0, &mut utilities);
            utilities
        });
        let sharpened = |row: &Vec<f32>| row.iter().map(|f| f * f * f * f).collect();
        let likeness = jury.agreement.iter().map(sharpened).collect();
        Self { jury, pairs, won: won.collect(), utilities: utilities.collect(), likeness }
    }

    /// For each pair, how much the jurors' answers vary for reasons other than noise.
    fn disagreements(&self) -> Vec<f32> {
        const CHUNK: usize = 256;
        /// This rough score needs only a part of the weighers.
        const STRIDE: usize = 3;
        let of_chunk = |(chunk, pairs): (usize, &[(usize, usize)])| {
            let mut spread = Spread::new(pairs.len());
            for (juror, won) in self.jury.rankers.iter().zip(&self.won) {
                let says = juror.person.says();
                spread.add(
                    juror.share as f32,
                    (chunk * CHUNK..).map(|pair| says[verdict(won, pair)]),
                );
            }
            let weighers = self.jury.weighers.iter().zip(&self.utilities).step_by(STRIDE);
            let stands_for = self.jury.weighers.len() as f32 / weighers.len() as f32;
            for (juror, utilities) in weighers {
                let manner = juror.person.manner();
                let leads: Vec<f32> =
                    pairs.iter().map(|&(a, b)| utilities[a] - utilities[b]).collect();
                spread.add(
                    stands_for * juror.share as f32,
                    leads.iter().map(|&lead| manner.says(lead)),
                );
            }
            spread.variances()
        };
        self.pairs.par_chunks(CHUNK).enumerate().flat_map_iter(of_chunk).collect()
    }

    /// The mutual information of the answer with the list, and a little of that with the person.
    fn information(&self, pair: usize) -> f32 {
        let (a, b) = self.pairs[pair];
        let rankers =
            self.jury.rankers.iter().zip(&self.won).map(|(juror, won)| {
                (juror.list, juror.share, juror.person.says()[verdict(won, pair)])
            });
        let weighers = self.jury.weighers.iter().zip(&self.utilities).map(|(juror, all)| {
            (juror.list, juror.share, juror.person.manner().says(all[a] - all[b]))
        });
        let mut by_list = [(); 3].map(|()| vec![0.0; self.jury.lists.len()]);
        let mut noise = 0.0;
        for (list, share, answers) in rankers.chain(weighers) {
            (0..3).for_each(|answer| by_list[answer][list] += share as f32 * answers[answer]);
            noise += share as f32 * entropy(answers);
        }
        let doubt = entropy(by_list.each_ref().map(|shares| shares.iter().sum()));
        let given_list = |(list, likeness): (usize, &Vec<f32>)| {
            let nearby = by_list.each_ref().map(|shares| dot(shares, likeness));
            let total: f32 = nearby.iter().sum();
            (0..3).map(|answer| -by_list[answer][list] * ln(nearby[answer] / total)).sum::<f32>()
        };
        let about_list = doubt - self.likeness.iter().enumerate().map(given_list).sum::<f32>();
        about_list + CURIOSITY * (doubt - noise)
    }
}

/// For each pair, the weighted sums of the chances of "first" and "second", and of all squares.
struct Spread {
    sums: [Vec<f32>; 3],
    total: f32,
}

impl Spread {
    fn new(pairs: usize) -> Self {
        Self { sums: [(); 3].map(|()| vec![0.0; pairs]), total: 0.0 }
    }

    fn add(&mut self, share: f32, answers: impl Iterator<Item = Answers>) {
        let [firsts, seconds, squares] = &mut self.sums;
        let sums = firsts.iter_mut().zip(seconds).zip(squares);
        for (((first, second), square), [a, b, neither]) in sums.zip(answers) {
            *first += share * a;
            *second += share * b;
            *square += share * (a * a + b * b + neither * neither);
        }
        self.total += share;
    }

    fn variances(self) -> impl Iterator<Item = f32> {
        let Self { sums: [firsts, seconds, squares], total } = self;
        firsts.into_iter().zip(seconds).zip(squares).map(move |((a, b), square)| {
            square - (a * a + b * b + (total - a - b) * (total - a - b)) / total
        })
    }
}

fn entropy(chances: Answers) -> f32 {
    chances.iter().map(|&chance| -chance * ln(chance)).sum()
}

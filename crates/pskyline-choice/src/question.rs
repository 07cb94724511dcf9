//! Picks the two rows whose comparison should tell most about the person's best rows.

use std::collections::HashSet;

use pskyline_elicit::Question;
use rand::distr::weighted::WeightedIndex;
use rand::prelude::*;
use rayon::prelude::*;

use crate::belief::Belief;
use crate::jury::Jury;
use crate::marks::Answers;
use crate::math::{Random, dot, ln, vectorised};
use crate::space::{Seen, Space};
use crate::summary::Summary;

type Pair = (usize, usize);

/// The next question, and the nats that it is expected to tell. `asked` ones are not repeated.
///
/// Nobody can judge a blank, so a row with one is shown only if no other pair is worth asking.
pub(crate) fn choose(
    belief: &Belief,
    summary: &Summary,
    asked: &HashSet<Pair>,
    random: &mut Random,
) -> Option<(Question, f32)> {
    let space = belief.space();
    let mut among = |may_ask: &dyn Fn(usize) -> bool| {
        let pairs = pool(belief, summary, may_ask, asked, random);
        best_of(&pairs, &information(belief, &summary.choosers, &pairs), space)
    };
    let is_worth_asking = |&(_, nats): &(Pair, f32)| nats >= space.prior.dialogue.worth_asking;
    let complete = among(&|row| space.is_complete(row));
    let ((first, second), nats) = complete
        .filter(is_worth_asking)
        .or_else(|| among(&|_| true).filter(|any| complete.is_none() || is_worth_asking(any)))
        .or(complete)?;
    // The side on which a row is shown gives nothing away.
    let (first, second) = if random.random() { (first, second) } else { (second, first) };
    Some((Question::new(first, second), nats))
}

/// New pairs of rows that differ: of two likely rows, of one, and of none.
fn pool(
    belief: &Belief,
    summary: &Summary,
    may_ask: &dyn Fn(usize) -> bool,
    asked: &HashSet<Pair>,
    random: &mut Random,
) -> Vec<Pair> {
    let (space, dialogue) = (belief.space(), &belief.space().prior.dialogue);
    let [likely_rows, other_rows] = dialogue.rows;
    let chances = summary.likeliest.iter().map(|&(at, chance)| (belief.field.row(at), chance));
    let chances: Vec<_> = chances.filter(|&(row, _)| may_ask(row)).collect();
    let by_chance = WeightedIndex::new(chances.iter().map(|(_, chance)| chance.sqrt()));
    let likely = by_chance
        .iter()
        .flat_map(|all| all.sample_iter(&mut *random).take(likely_rows).collect::<Vec<_>>());
    let mut rows: Vec<usize> = likely.map(|at| chances[at].0).collect();
    let likely = rows.len();
    // Where candidates are few, beaten rows are asked about too: they show trade-offs as well.
    for (source, count) in [(&space.candidates, other_rows), (&space.sample, other_rows / 8)] {
        let others = source.sample(random, 8 * other_rows).copied().filter(|&row| may_ask(row));
        rows.extend(others.take((likely + count).saturating_sub(rows.len())).collect::<Vec<_>>());
    }

    let (mut seen, mut pairs) = (HashSet::new(), Vec::new());
    let likely = if likely > 0 { likely } else { rows.len() };
    for draw in (0..dialogue.pairs).filter(|_| !rows.is_empty()) {
        let ends = [[likely; 2], [likely, rows.len()], [likely, rows.len()], [rows.len(); 2]];
        let [a, b] = ends[draw % 4].map(|end| rows[random.random_range(0..end)]);
        let pair = (a.min(b), a.max(b));
        if !asked.contains(&pair) && seen.insert(pair) && difficulty(space, pair) > 0 {
            pairs.push(pair);
        }
    }
    pairs
}

/// The easiest of the pairs that tell nearly the most, and that most.
fn best_of(pairs: &[Pair], scores: &[f32], space: &Space) -> Option<(Pair, f32)> {
    let most = scores.iter().copied().fold(0.0, f32::max);
    let least = space.prior.dialogue.good_enough * most;
    let good = pairs.iter().zip(scores).filter(|&(_, &score)| score >= least);
    let by_ease = good.map(|(&pair, score)| (difficulty(space, pair), score, pair));
    let (.., pair) = by_ease.min_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(a.1)))?;
    Some((pair, most))
}

/// Two for each attribute in which the rows differ clearly, and one for a slight difference.
fn difficulty(space: &Space, pair: Pair) -> usize {
    const SLIGHT: f32 = 0.05;
    let seen = space.side_by_side(pair);
    let of_axis = |axis: &crate::space::Axis| {
        let [a, b] = seen.map(|row| axis.value(row));
        let is_clear = || (axis.scales[1].place(a) - axis.scales[1].place(b)).abs() > SLIGHT;
        if a == b || a.is_nan() { 0 } else { 1 + usize::from(axis.words.is_some() || is_clear()) }
    };
    space.axes.iter().map(of_axis).sum()
}

/// For each pair, the mutual information of the answer with the person's list, and a little of
/// that with the person.
fn information(belief: &Belief, jury: &Jury, pairs: &[Pair]) -> Vec<f32> {
    let (space, dialogue) = (belief.space(), &belief.space().prior.dialogue);
    let seen: Vec<[Seen; 2]> = pairs.iter().map(|&pair| space.side_by_side(pair)).collect();
    let benches =
        || belief.kinds().into_iter().zip(&jury.benches).filter(|each| !each.1.who.is_empty());
    let polls: Vec<_> = benches()
        .map(|((kind, _), bench)| (kind.poll(&bench.who, &seen), bench.who.len()))
        .collect();
    let jurors =
        benches().flat_map(|(_, bench)| bench.lists.iter().map(|&list| (list, bench.share as f32)));
    let (lists, shares): (Vec<usize>, Vec<f32>) = jurors.unzip();
    let list_shares: Vec<f32> = jury.lists.iter().map(|&(_, share)| share as f32).collect();
    let outcomes = Outcomes::new(jury, dialogue.alike_lists);

    let score = |[firsts, seconds]: &mut [Vec<f32>; 2], pair: usize| {
        let mut start = 0;
        for (poll, count) in &polls {
            poll(pair, &mut firsts[start..][..*count], &mut seconds[start..][..*count]);
            start += count;
        }
        let [mut by_firsts, by_seconds] = [&*firsts, &*seconds].map(|says| {
            let mut by_list = vec![0.0; list_shares.len()];
            for ((&own, share), says) in lists.iter().zip(&shares).zip(says) {
                by_list[own] += share * says;
            }
            outcomes.means(&by_list)
        });
        let [first, second] = [&*firsts, &*seconds].map(|all| dot(all, &shares));
        let doubt = entropy([first, second, 1.0 - first - second]);
        let about_list = doubt - mean_entropy(&mut by_firsts, &by_seconds, &list_shares);
        let about_person = doubt - mean_entropy(firsts, seconds, &shares);
        (about_list + dialogue.curiosity * about_person).max(0.0)
    };
    let scratch = || [(); 2].map(|()| vec![0.0; shares.len()]);
    (0..pairs.len()).into_par_iter().with_min_len(64).map_init(scratch, score).collect()
}

/// Which lists count as one outcome. Long lists nearly all differ in some row, and telling those
/// apart is not worth a question.
struct Outcomes {
    /// The positions among the jury's of the lists that are long.
    long: Vec<usize>,
    /// For each of those, how much each other counts as the same.
    likeness: Vec<Vec<f32>>,
    /// For each list, the share of the jurors who have it or one like it.
    shares: Vec<f32>,
}

impl Outcomes {
    fn new(jury: &Jury, power: i32) -> Self {
        let list = |at: usize| &jury.lists[at].0;
        let long: Vec<usize> = (0..jury.lists.len()).filter(|&at| list(at).is_long()).collect();
        let likeness = |&a: &usize| {
            long.iter().map(|&b| libm::powf(list(a).f_measure(list(b)), power as f32)).collect()
        };
        let mut all =
            Self { likeness: long.par_iter().map(likeness).collect(), long, shares: Vec::new() };
        all.shares = all.pooled(&Vec::from_iter(jury.lists.iter().map(|each| each.1 as f32)));
        all
    }

    /// For each list, the mean over those like it, given the sum over each list's own jurors.
    fn means(&self, sums: &[f32]) -> Vec<f32> {
        self.pooled(sums).into_iter().zip(&self.shares).map(|(sum, share)| sum / share).collect()
    }

    fn pooled(&self, sums: &[f32]) -> Vec<f32> {
        let (mut pooled, of_long) =
            (sums.to_vec(), Vec::from_iter(self.long.iter().map(|&at| sums[at])));
        for (&at, likeness) in self.long.iter().zip(&self.likeness) {
            pooled[at] = dot(likeness, &of_long);
        }
        pooled
    }
}

/// It overwrites `firsts`.
fn mean_entropy(firsts: &mut [f32], seconds: &[f32], shares: &[f32]) -> f32 {
    vectorised(
        #[inline(always)]
        || {
            for (first, &second) in firsts.iter_mut().zip(seconds) {
                *first = entropy([*first, second, 1.0 - *first - second]);
            }
        },
    );
    dot(firsts, shares)
}

#[inline(always)]
fn entropy([first, second, neither]: Answers) -> f32 {
    let part = |chance: f32| -chance * ln(chance.max(1e-9));
    part(first) + part(second) + part(neither)
}

//! Picks the rows whose comparison should tell most about the person's best rows.
//!
//! The best of many pairs grows by the best row at a time. Then its first rows, which were picked
//! without the others, may each be exchanged.

use std::collections::HashSet;

use pskyline_elicit::Question;
use rand::distr::weighted::WeightedIndex;
use rand::prelude::*;

use crate::information::{Goal, Scorer};
use crate::math::Random;
use crate::posterior::Posterior;
use crate::space::{Axis, Space};
use crate::summary::Summary;

/// What the next question is to be like.
pub(crate) struct Brief<'a> {
    pub(crate) size: usize,
    pub(crate) goal: Goal,
    /// The rows of each earlier question, in ascending order.
    pub(crate) asked: &'a HashSet<Vec<usize>>,
}

/// Rows to ask about, the likely favourites first.
struct Pool {
    rows: Vec<usize>,
    likely: usize,
    /// The likeliest of all.
    leader: Option<usize>,
}

/// The next question, and the nats that it is expected to tell.
///
/// Nobody can judge a blank, so a row with one is shown only if no other question is worth asking.
pub(crate) fn choose(
    posterior: &Posterior,
    summary: &Summary,
    brief: &Brief<'_>,
    random: &mut Random,
) -> Option<(Question, f32)> {
    let (space, scorer) =
        (posterior.space(), Scorer::new(posterior, &summary.selection, brief.goal));
    let mut among = |may_ask: &dyn Fn(usize) -> bool| {
        let pool = Pool::new(posterior, summary, may_ask, brief.goal, random);
        search(&pool, &scorer, space, brief, random)
    };
    let is_worth_asking = |own: &(Vec<usize>, f32)| own.1 >= space.prior.dialogue.worth_asking;
    let complete = among(&|row| space.is_complete(row));
    let (mut rows, nats) = match complete {
        Some(found) if is_worth_asking(&found) => found,
        Some(found) => among(&|_| true).filter(is_worth_asking).unwrap_or(found),
        None => among(&|_| true)?,
    };
    // The place at which a row is shown gives nothing away.
    rows.shuffle(random);
    Some((Question::among(&rows)?, nats))
}

fn search(
    pool: &Pool,
    scorer: &Scorer<'_>,
    space: &Space,
    brief: &Brief<'_>,
    random: &mut Random,
) -> Option<(Vec<usize>, f32)> {
    let dialogue = &space.prior.dialogue;
    let best_of = |mut sets: Vec<Vec<usize>>| {
        let mut seen = HashSet::new();
        sets.retain(|set| {
            let mut sorted = set.clone();
            sorted.sort_unstable();
            !brief.asked.contains(&sorted)
                && seen.insert(sorted)
                && pairs_of(set).all(|pair| difficulty(space, pair) > 0)
        });
        let mut scores = scorer.scores(&sets);
        for (score, set) in scores.iter_mut().zip(&sets) {
            if pool.leader.is_some_and(|row| !set.contains(&row)) {
                *score *= 1.0 - dialogue.loyalty * space.shortness;
            }
        }
        easiest_of_the_best(&sets, &scores, space)
    };
    let count = dialogue.pairs[usize::from(brief.size > 2)];
    let mut best = best_of(pool.pairs(count, random))?;
    let mut with_each_row = |kept: &[usize]| {
        let rows = pool.rows.sample(random, dialogue.additions);
        Vec::from_iter(rows.map(|&row| [kept, &[row]].concat()))
    };
    while best.0.len() < brief.size
        && let Some(larger) = best_of(with_each_row(&best.0))
    {
        best = larger;
    }
    for _ in 0..if best.0.len() > 2 { dialogue.exchanges } else { 0 } {
        let mut sets = with_each_row(&best.0[1..]);
        sets.push([&best.0[1..], &best.0[..1]].concat());
        best = best_of(sets)?;
    }
    Some(best)
}

impl Pool {
    fn new(
        posterior: &Posterior,
        summary: &Summary,
        may_ask: &dyn Fn(usize) -> bool,
        goal: Goal,
        random: &mut Random,
    ) -> Self {
        let space = posterior.space();
        let [likely_rows, other_rows] = space.prior.dialogue.rows;
        let chances =
            summary.likeliest.iter().map(|&(at, own)| (posterior.contenders.row(at), own));
        let chances: Vec<_> = chances.filter(|&(row, _)| may_ask(row)).collect();
        let mut rows = Vec::new();
        if let Ok(by_chance) = WeightedIndex::new(chances.iter().map(|own| own.1.sqrt())) {
            rows.extend((0..likely_rows).map(|_| chances[by_chance.sample(random)].0));
        }
        let likely = rows.len();
        // A check among rows that nobody would take is too easy to mean much.
        if goal == Goal::Learn || chances.len() < Question::MOST_CHOICES {
            // Where candidates are few, beaten rows are asked about too: they show trade-offs as well.
            for (source, count) in
                [(&space.candidates, other_rows), (&space.sample, other_rows / 8)]
            {
                let others = source.sample(random, 8 * other_rows).filter(|&&row| may_ask(row));
                rows.extend(others.take((likely + count).saturating_sub(rows.len())));
            }
        }
        Self {
            likely: if likely > 0 { likely } else { rows.len() },
            rows,
            leader: chances.first().map(|own| own.0),
        }
    }

    /// Of two likely rows, of one, and of none.
    fn pairs(&self, count: usize, random: &mut Random) -> Vec<Vec<usize>> {
        let (likely, all) = (self.likely, self.rows.len());
        let ends = [[likely, likely], [likely, all], [likely, all], [all, all]].into_iter().cycle();
        let pair = |ends: [usize; 2]| ends.map(|end| self.rows[random.random_range(0..end)]).into();
        ends.take(if all > 0 { count } else { 0 }).map(pair).collect()
    }
}

/// The easiest of the sets that tell nearly the most, and that most.
fn easiest_of_the_best(
    sets: &[Vec<usize>],
    scores: &[f32],
    space: &Space,
) -> Option<(Vec<usize>, f32)> {
    let most = scores.iter().copied().fold(0.0, f32::max);
    let good_enough = space.prior.dialogue.good_enough[usize::from(sets.first()?.len() > 2)];
    let good = sets.iter().zip(scores).filter(|&(_, &score)| score >= good_enough * most);
    let effort = |set: &[usize]| pairs_of(set).map(|pair| difficulty(space, pair)).sum::<usize>();
    let by_ease = good.map(|(set, score)| (effort(set), score, set));
    let (.., set) = by_ease.min_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(a.1)))?;
    Some((set.clone(), most))
}

fn pairs_of(set: &[usize]) -> impl Iterator<Item = Question> {
    (1..set.len()).flat_map(move |at| set[..at].iter().map(move |&row| Question::new(row, set[at])))
}

/// Two for each attribute in which the rows differ clearly, and one for a slight difference.
fn difficulty(space: &Space, pair: Question) -> usize {
    const SLIGHT: f32 = 0.05;
    let (first, second) = pair.rows();
    let of_axis = |axis: &Axis| {
        let (a, b) = (axis.values[first], axis.values[second]);
        let is_clear = || (axis.scales[1].place(a) - axis.scales[1].place(b)).abs() > SLIGHT;
        let are_alike = a == b || a.is_nan() || b.is_nan();
        if are_alike { 0 } else { 1 + usize::from(axis.words.is_some() || is_clear()) }
    };
    space.axes.iter().map(of_axis).sum()
}

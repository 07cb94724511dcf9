//! The chance of a weigher's marks.

use std::collections::HashMap;

use pskyline_elicit::Question;
use pskyline_winnow::FixedBitSet;
use rand::prelude::*;

use super::appeal::{Identity, Marked};
use super::design::Design;
use super::person::Weigher;
use super::response::{ABSENT, ResponseStyle, Styles};
use crate::marks::{Chances, Choice, Marks, NONE, TOSS_UP};
use crate::math::{LANES, Lanes, Random, dot, each, exp, ln, logistic};
use crate::space::{ChoiceSet, Seen, Space};

pub(crate) type Scratch = [Vec<f32>; 2];

/// Rows that a person looks at.
pub(super) struct Shown {
    design: Design,
    identities: Vec<Identity>,
    /// The positions of those that break a stated limit.
    ruled_out: Vec<usize>,
}

/// The choices so far, a lane for each.
pub(super) struct Choices {
    rows: Shown,
    blocks: Vec<ChoiceBlock>,
}

struct ChoiceBlock {
    /// For each place in the largest choice set, the positions of the rows shown there.
    places: Vec<[usize; LANES]>,
    sizes: Lanes,
    /// 1 in the lanes whose answer was the first row, a toss-up, and none.
    answered: [Lanes; 3],
    count: usize,
}

/// The liked rows, the disliked ones, and a panel that stands for the other candidates.
#[derive(Default)]
pub(super) struct Panel {
    pub(super) rows: Vec<Seen>,
    /// How many rows each stands for.
    counts: Vec<f32>,
}

impl Shown {
    pub(super) fn new(space: &Space, marked: &Marked, rows: &[Seen]) -> Self {
        let numbers = Vec::from_iter(rows.iter().map(|seen| seen.row));
        Self::of(Design::new(&space.axes, rows), marked, &numbers, |at| space.key(numbers[at]))
    }

    /// `key` gives that of the row at a position.
    pub(super) fn of(
        design: Design,
        marked: &Marked,
        rows: &[usize],
        key: impl Fn(usize) -> u64,
    ) -> Self {
        Self {
            design,
            identities: (0..rows.len()).map(|at| marked.identity(rows[at], key(at))).collect(),
            ruled_out: (0..rows.len()).filter(|&at| marked.ruled_out.contains(&rows[at])).collect(),
        }
    }

    /// With the different rows of `sets`, and for each set the positions of its own.
    pub(super) fn of_sets(
        space: &Space,
        marked: &Marked,
        sets: impl Iterator<Item = ChoiceSet>,
    ) -> (Self, Vec<Vec<usize>>) {
        let (mut rows, mut known) = (Vec::new(), HashMap::new());
        let mut position = |&seen: &Seen| {
            *known.entry(seen).or_insert_with(|| {
                rows.push(seen);
                rows.len() - 1
            })
        };
        let positions = sets.map(|set| set.iter().map(&mut position).collect()).collect();
        (Self::new(space, marked, &rows), positions)
    }

    pub(super) fn len(&self) -> usize {
        self.identities.len()
    }

    pub(super) fn utilities(&self, person: &Weigher, out: &mut Vec<f32>) {
        out.clear();
        for block in self.design.blocks() {
            out.extend_from_slice(&person.utility.of(block));
        }
        out.truncate(self.len());
        for (utility, &identity) in out.iter_mut().zip(&self.identities) {
            *utility += person.appeal.of(identity);
        }
        self.ruled_out.iter().for_each(|&at| out[at] -= person.stated_cost);
    }
}

impl Choices {
    const ANSWERS: [usize; 3] = [0, TOSS_UP, NONE];

    pub(super) fn new(space: &Space, marked: &Marked, choices: &[Choice]) -> Self {
        let sets = choices.iter().map(|each| space.side_by_side(each.shown));
        let (rows, positions) = Shown::of_sets(space, marked, sets);
        let block = |(choices, positions): (&[Choice], &[Vec<usize>])| {
            // The spare lanes repeat the last choice, and no answer counts in them.
            let set = |lane: usize| &positions[lane.min(choices.len() - 1)];
            let position = |place: usize, lane| set(lane).get(place).copied().unwrap_or(rows.len());
            let widest = positions.iter().map(Vec::len).max().unwrap_or(0);
            let is_answer =
                |answer, lane| choices.get(lane).is_some_and(|own: &Choice| own.answer == answer);
            ChoiceBlock {
                places: (0..widest)
                    .map(|place| std::array::from_fn(|lane| position(place, lane)))
                    .collect(),
                sizes: each(|lane| set(lane).len() as f32),
                answered: Self::ANSWERS.map(|own| each(|lane| is_answer(own, lane).into())),
                count: choices.len(),
            }
        };
        let blocks = choices.chunks(LANES).zip(positions.chunks(LANES)).map(block).collect();
        Self { rows, blocks }
    }

    /// Of the choices from the one with index `from` on.
    #[inline(always)]
    pub(super) fn log_likelihood(
        &self,
        person: &Weigher,
        from: usize,
        scratch: &mut Scratch,
    ) -> f64 {
        let (mut total, mut skipped) = (0.0, from % LANES);
        self.each_block(
            person,
            from / LANES,
            &mut scratch[0],
            #[inline(always)]
            |[meant, lapsed], count| {
                let mut logs = meant;
                for lane in 0..LANES {
                    logs[lane] = ln(meant[lane] + lapsed[lane]);
                }
                total += logs[std::mem::take(&mut skipped)..count].iter().sum::<f32>();
            },
        );
        total.into()
    }

    pub(super) fn chances(&self, person: &Weigher, out: &mut Vec<Chances>) {
        self.each_block(person, 0, &mut Vec::new(), |[meant, lapsed], count| {
            out.extend((0..count).map(|lane| Chances { meant: meant[lane], lapsed: lapsed[lane] }));
        });
    }

    /// Calls `visit` with the chances of the answers as meant and as lapses, and their number.
    #[inline(always)]
    fn each_block(
        &self,
        person: &Weigher,
        first: usize,
        utilities: &mut Vec<f32>,
        mut visit: impl FnMut([Lanes; 2], usize),
    ) {
        self.rows.utilities(person, utilities);
        utilities.push(ABSENT);
        let styles = Styles::new(|_| person.style);
        let mut shown = [[0.0; LANES]; Question::MOST_CHOICES];
        for ChoiceBlock { places, sizes, answered, count } in &self.blocks[first..] {
            for (own, positions) in shown.iter_mut().zip(places) {
                *own = each(|lane| utilities[positions[lane]]);
            }
            let responses = styles.respond(&shown[..places.len()], sizes);
            let [mut meant, mut lapsed] = [[0.0; LANES]; 2];
            for (answer, is_given) in Self::ANSWERS.into_iter().zip(answered) {
                for lane in 0..LANES {
                    meant[lane] += is_given[lane] * responses.meant[answer][lane];
                    lapsed[lane] += is_given[lane] * responses.lapsed(answer)[lane];
                }
            }
            visit([meant, lapsed], *count);
        }
    }
}

impl Panel {
    /// `strong` rows are on it for themselves, since a sample would miss them. So are the liked rows'
    /// neighbours, which are their rivals under the tastes that favour them.
    pub(super) fn new(space: &Space, marks: &Marks, strong: &[usize], random: &mut Random) -> Self {
        let mut rows: Vec<usize> = marks.ratings.rows().collect();
        let (rated, size) = (rows.len(), space.prior.effort.panel);
        let strong = strong.iter().filter(|row| !rows.contains(row)).take(size);
        rows.extend(strong.collect::<Vec<_>>());
        for &liked in marks.ratings.liked.iter().take(size) {
            let nearest = space.nearest(liked, size / marks.ratings.liked.len().min(size));
            rows.extend(Vec::from_iter(nearest.into_iter().filter(|row| !rows.contains(row))));
        }
        let mut counts = vec![1.0; rows.len()];
        let taken: FixedBitSet = rows.iter().copied().collect();
        let others: Vec<_> = space.candidates.iter().filter(|&&row| !taken[row]).collect();
        rows.extend(others.sample(random, size).copied());
        counts.resize(rows.len(), others.len() as f32 / (rows.len() - counts.len()) as f32);
        let seen = |(at, row)| if at < rated { Seen::rated(row) } else { Seen::listed(row) };
        Self { rows: rows.into_iter().enumerate().map(seen).collect(), counts }
    }
}

impl super::Weighers {
    /// Calls `visit` for each rating. A like is a draw from all rows, by a softmax of their
    /// utilities. A dislike is the likelier, the further its row is below the liked ones.
    #[inline(always)]
    pub(super) fn each_rating(
        &self,
        person: &Weigher,
        coldness: f32,
        [utilities, odds]: &mut Scratch,
        mut visit: impl FnMut(Chances),
    ) {
        let (likes, dislikes) = (self.marks.ratings.liked.len(), self.marks.ratings.disliked.len());
        if likes + dislikes == 0 {
            return;
        }
        let ResponseStyle { pickiness, lapse_rate, .. } = person.style;
        let pickiness = coldness * pickiness;
        self.rated.utilities(person, utilities);
        let top = utilities.iter().copied().fold(f32::MIN, f32::max);
        odds.clone_from(utilities);
        odds.iter_mut().for_each(|own| *own = exp(pickiness * (*own - top)));
        let total = dot(odds, &self.panel.counts);
        let at_random = 1.0 / self.space().candidates.len() as f32;
        odds[..likes]
            .iter()
            .for_each(|own| visit(Chances::new(own / total, at_random, lapse_rate)));

        let bar =
            if likes == 0 { top } else { utilities[..likes].iter().sum::<f32>() / likes as f32 };
        for utility in &utilities[likes..likes + dislikes] {
            let log_odds = pickiness * (bar - utility) - self.space().prior.weigher.reluctance;
            visit(Chances::new(logistic(log_odds), 0.5, lapse_rate));
        }
    }
}

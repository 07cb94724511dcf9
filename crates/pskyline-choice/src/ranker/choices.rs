//! How a ranker answers: they take any row on show that no other there beats, or if there are
//! several, may call it a toss-up. They say "none" only by a lapse.

use rayon::prelude::*;

use super::lanes::{Lanes, Scratch};
use super::person::Ranker;
use crate::kind::Predictive;
use crate::marks::{Chances, Choice, Guessing, NONE, TOSS_UP};
use crate::math::LANES;
use crate::prior::Prior;
use crate::space::{ChoiceSet, Seen, Space};

/// The choices so far.
pub(super) struct Choices {
    lanes: Lanes,
    all: Vec<Observed>,
}

struct Observed {
    rivalry: Rivalry,
    answer: usize,
    /// By habit, lapse rate and the set of unbeaten places.
    log_chances: Vec<f32>,
}

/// The lanes of one choice set: for each of its rows in turn, each other row against it.
#[derive(Clone, Copy)]
struct Rivalry {
    word: usize,
    shift: usize,
    size: usize,
}

impl Choices {
    pub(super) fn new(space: &Space, choices: &[Choice]) -> Self {
        let sets: Vec<_> = choices.iter().map(|each| space.side_by_side(each.shown)).collect();
        let (rivalries, pairs) = Rivalry::lay_out(&sets);
        let prior = &space.prior;
        let observed = |(rivalry, &Choice { answer, .. }): (Rivalry, &Choice)| {
            let styles = (0..prior.ranker.habits.len())
                .flat_map(|habit| (0..prior.anyone.lapses.len()).map(move |rate| (habit, rate)));
            let of_style = |style| {
                (0..1 << rivalry.size).map(move |unbeaten| {
                    libm::logf(chances(prior, style, unbeaten, rivalry.size, answer).total())
                })
            };
            Observed { rivalry, answer, log_chances: styles.flat_map(of_style).collect() }
        };
        let all = rivalries.into_iter().zip(choices).map(observed).collect();
        Self { lanes: Lanes::new(&space.axes, &pairs), all }
    }

    /// Of the choices from the one with index `from` on.
    pub(super) fn log_likelihood(
        &self,
        person: &Ranker,
        from: usize,
        scratch: &mut Scratch,
    ) -> f64 {
        let style = person.habit * crate::prior::LAPSE_RATES + person.lapse_rate;
        let mut total = 0.0;
        self.each(person, from, scratch, |own, unbeaten| {
            total += own.log_chances[style << own.rivalry.size | unbeaten];
        });
        total.into()
    }

    pub(super) fn chances(
        &self,
        person: &Ranker,
        prior: &Prior,
        scratch: &mut Scratch,
        out: &mut Vec<Chances>,
    ) {
        let style = (person.habit, person.lapse_rate);
        self.each(person, 0, scratch, |own, unbeaten| {
            out.push(chances(prior, style, unbeaten, own.rivalry.size, own.answer));
        });
    }

    #[inline(always)]
    fn each(
        &self,
        person: &Ranker,
        from: usize,
        scratch: &mut Scratch,
        mut visit: impl FnMut(&Observed, usize),
    ) {
        let won = self.lanes.judge(person, scratch);
        self.all[from..].iter().for_each(|own| visit(own, own.rivalry.unbeaten(won)));
    }
}

pub(super) fn predict<'a>(
    space: &'a Space,
    people: &[&Ranker],
    sets: &[ChoiceSet],
) -> Predictive<'a> {
    let (rivalries, pairs) = Rivalry::lay_out(sets);
    let lanes = Lanes::new(&space.axes, &pairs);
    let judge = |scratch: &mut Scratch, person: &&Ranker| {
        ((person.habit, person.lapse_rate), lanes.judge(person, scratch).to_vec())
    };
    let all: Vec<_> = people.par_iter().map_init(Scratch::default, judge).collect();
    Box::new(move |set, out| {
        let rivalry @ Rivalry { size, .. } = rivalries[set];
        for (who, (style, won)) in all.iter().enumerate() {
            let unbeaten = rivalry.unbeaten(won);
            for answer in (0..size).chain([TOSS_UP, NONE]) {
                out[who / LANES][answer][who % LANES] =
                    chances(&space.prior, *style, unbeaten, size, answer).total();
            }
        }
    })
}

/// Of `answer` about `size` rows, of which those at the places in `unbeaten` are.
#[inline(always)]
fn chances(
    prior: &Prior,
    (habit, lapse_rate): (usize, usize),
    unbeaten: usize,
    size: usize,
    answer: usize,
) -> Chances {
    let (habit, count) = (prior.ranker.habits[habit].0, unbeaten.count_ones());
    let toss_up = if count == 1 { 0.0 } else { habit };
    let meant = match answer {
        TOSS_UP => toss_up,
        place if unbeaten >> place & 1 == 1 => (1.0 - toss_up) / count as f32,
        _ => 0.0,
    };
    let at_random = Guessing::new(&prior.anyone, habit > 0.0, false).chance(answer, size);
    Chances::new(meant, at_random, prior.anyone.lapses[lapse_rate].0)
}

impl Rivalry {
    /// With the pairs of all lanes. No set has lanes in two words.
    fn lay_out(sets: &[ChoiceSet]) -> (Vec<Self>, Vec<[Seen; 2]>) {
        let (mut rivalries, mut pairs) = (Vec::new(), Vec::new());
        for set in sets {
            let size = set.len();
            if pairs.len() % 64 + size * (size - 1) > 64 {
                pairs.resize(pairs.len().next_multiple_of(64), [set[0]; 2]);
            }
            rivalries.push(Self { word: pairs.len() / 64, shift: pairs.len() % 64, size });
            for own in 0..size {
                let rivals = (0..size).filter(|&rival| rival != own);
                pairs.extend(rivals.map(|rival| [set[rival], set[own]]));
            }
        }
        (rivalries, pairs)
    }

    /// A bit for each place whose row no other beats, given the lanes that are `won`.
    #[inline(always)]
    fn unbeaten(self, won: &[u64]) -> usize {
        let (won, rivals) = (won[self.word] >> self.shift, self.size - 1);
        let is_unbeaten = |place: usize| won >> (place * rivals) & ((1 << rivals) - 1) == 0;
        (0..self.size).fold(0, |places, place| places | usize::from(is_unbeaten(place)) << place)
    }
}

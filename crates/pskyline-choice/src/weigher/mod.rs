//! People who add up what each attribute is worth, and how well they explain the marks.

mod kink;
mod person;
mod roles;
mod utility;

use std::ops::Range;

use rand::prelude::*;

pub(crate) use self::person::Weigher;
pub(crate) use self::roles::{balance, best_under, weigh};
use crate::marks::{Comparison, Ratings};
use crate::math::{Random, dot, exp, ln, logistic};
use crate::population::Kind;
use crate::sheet::Sheet;
use crate::space::Space;

/// Rows that stand for all the candidates when the chance of a like is worked out.
const PANEL: usize = 96;
const BATCH: usize = 2048;

pub(crate) struct Weighers<'a> {
    space: &'a Space,
    rated: &'a Rated,
    comparisons: &'a [Comparison],
    /// For each comparison: the first row, the second, and the first less the second.
    sheets: [Sheet; 3],
}

/// The liked rows, the disliked ones, and a panel.
pub(crate) struct Rated {
    likes: usize,
    dislikes: usize,
    sheet: Sheet,
    /// How many rows each stands for.
    counts: Vec<f32>,
}

impl Rated {
    /// `strong` rows are on the panel for themselves, since a sample would miss them.
    pub(crate) fn new(
        space: &Space,
        ratings: &Ratings,
        strong: &[usize],
        random: &mut Random,
    ) -> Self {
        let mut rows: Vec<usize> = ratings.rows().collect();
        let strong = strong.iter().filter(|row| !rows.contains(row)).take(PANEL / 2);
        rows.extend(strong.collect::<Vec<_>>());
        let mut counts = vec![1.0; rows.len()];
        let others: Vec<_> = space.candidates.iter().filter(|row| !rows.contains(row)).collect();
        rows.extend(others.sample(random, PANEL / 2).copied());
        counts.resize(rows.len(), others.len() as f32 / (rows.len() - counts.len()) as f32);
        let (likes, dislikes) = (ratings.liked.len(), ratings.disliked.len());
        Self { likes, dislikes, sheet: space.sheet_of(&rows), counts }
    }
}

impl<'a> Weighers<'a> {
    pub(crate) fn new(space: &'a Space, rated: &'a Rated, comparisons: &'a [Comparison]) -> Self {
        let (firsts, seconds): (Vec<_>, Vec<_>) = comparisons.iter().map(|each| each.rows).unzip();
        let [firsts, seconds] = [firsts, seconds].map(|rows| space.sheet_of(&rows));
        let leads = firsts.clone().less(&seconds);
        Self { space, rated, comparisons, sheets: [firsts, seconds, leads] }
    }

    /// By how much the first row's utility is the greater, in each comparison from `start` on.
    fn leads(&self, person: &Weigher, start: usize, out: &mut [f32]) {
        let ([firsts, seconds, leads], axes) = (&self.sheets, &self.space.axes);
        person.sums(axes, leads, start, out);
        person.add_losses(axes, firsts, start, -1.0, out);
        person.add_losses(axes, seconds, start, 1.0, out);
    }

    /// For each rating and then each comparison, the chance that `person` did not mean it.
    pub(crate) fn doubts(&self, person: &Weigher) -> Vec<f32> {
        /// An answer that they give this seldom is a slip in all but name.
        const OUT_OF_CHARACTER: f32 = 0.1;
        let mut doubts = Vec::new();
        self.each_rating(person, &mut Scratch::default(), |meant, slipped| {
            doubts.push(slipped / (meant + slipped));
        });
        let (mut leads, manner) = (vec![0.0; self.comparisons.len()], person.manner());
        self.leads(person, 0, &mut leads);
        doubts.extend(leads.into_iter().zip(self.comparisons).map(|(lead, comparison)| {
            let [meant, said] =
                [manner.means(lead), manner.says(lead)].map(|all| all[comparison.answer()]);
            if meant < OUT_OF_CHARACTER { 1.0 } else { 1.0 - (1.0 - person.slips) * meant / said }
        }));
        doubts
    }

    /// Calls `visit` with the chances that each rating was meant, and that it was a slip.
    fn each_rating(
        &self,
        person: &Weigher,
        scratch: &mut Scratch,
        mut visit: impl FnMut(f32, f32),
    ) {
        let Rated { likes, dislikes, sheet, counts } = self.rated;
        if likes + dislikes == 0 {
            return;
        }
        let Scratch { utilities, appeals, .. } = scratch;
        utilities.resize(sheet.len(), 0.0);
        person.utilities(&self.space.axes, sheet, 0, utilities);
        let (pickiness, slips) = (person.pickiness(), person.slips);
        let top = utilities.iter().copied().fold(f32::MIN, f32::max);
        appeals.clear();
        appeals.extend(utilities.iter().map(|utility| exp(pickiness * (utility - top))));
        let total = dot(appeals, counts);
        let at_random = slips / self.space.candidates.len() as f32;
        appeals[..*likes]
            .iter()
            .for_each(|appeal| visit((1.0 - slips) * appeal / total, at_random));

        let liked = &utilities[..*likes];
        let bar =
            if liked.is_empty() { top } else { liked.iter().sum::<f32>() / liked.len() as f32 };
        for utility in &utilities[*likes..likes + dislikes] {
            visit((1.0 - slips) * logistic(pickiness * (bar - utility) - 2.0), slips / 2.0);
        }
    }
}

#[derive(Default)]
pub(crate) struct Scratch {
    utilities: Vec<f32>,
    appeals: Vec<f32>,
}

impl Kind for Weighers<'_> {
    type Person = Weigher;
    type Scratch = Scratch;

    fn effort(&self) -> (usize, usize) {
        (1280, (6 + 4 * self.space.axes.len()).min(70))
    }

    fn draw(&self, random: &mut Random) -> Weigher {
        Weigher::draw(&self.space.axes, random)
    }

    fn vary(&self, person: &mut Weigher, peers: &[Weigher], random: &mut Random) -> f64 {
        person.vary(&self.space.axes, peers, random)
    }

    fn explain(&self, person: &Weigher, which: Range<usize>, scratch: &mut Scratch) -> f64 {
        if which.is_empty() {
            return 0.0;
        }
        let (chances, manner) = (&mut scratch.utilities, person.manner());
        chances.resize(which.len(), 0.0);
        self.leads(person, which.start, chances);
        for (lead, comparison) in chances.iter_mut().zip(&self.comparisons[which]) {
            let [first, _, neither] = manner.says(*lead);
            *lead = ln(if comparison.is_even { neither } else { first });
        }
        chances.iter().sum::<f32>().into()
    }

    fn explain_ratings(&self, person: &Weigher, scratch: &mut Scratch) -> f64 {
        let mut total = 0.0;
        self.each_rating(person, scratch, |meant, slipped| total += ln(meant + slipped));
        total.into()
    }
}

/// For each of `people`, the positions of the candidates with the greatest utility.
pub(crate) fn favourites(space: &Space, people: &[&Weigher]) -> Vec<Vec<u32>> {
    let mut found = vec![(f32::MIN, Vec::new()); people.len()];
    let mut utilities = Vec::new();
    // One batch of rows serves everyone while it is in the cache.
    for start in (0..space.sheet.len()).step_by(BATCH) {
        utilities.resize(BATCH.min(space.sheet.len() - start), 0.0);
        for (person, (top, list)) in people.iter().zip(&mut found) {
            person.utilities(&space.axes, &space.sheet, start, &mut utilities);
            if !utilities.iter().fold(false, |any, utility| any | (utility >= top)) {
                continue;
            }
            for (position, &utility) in (start as u32..).zip(&utilities) {
                if utility > *top {
                    *top = utility;
                    list.clear();
                }
                if utility == *top {
                    list.push(position);
                }
            }
        }
    }
    found.into_iter().map(|(_, list)| list).collect()
}

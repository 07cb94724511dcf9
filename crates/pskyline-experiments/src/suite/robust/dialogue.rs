//! One simulated dialogue, and what many of them show.

use pskyline::choice::{Estimate, Feature, Learner, Prior};
use pskyline::elicit::{Answer, Question, Response};
use pskyline::winnow::FixedBitSet;
use pskyline::{Budget, Mark};
use rand::prelude::*;

use crate::report::{Point, Series};
use crate::{Claim, Figure, Random};

const TENTHS: usize = 10;
/// A tenth with fewer rows than this says too little to be judged or drawn.
const FEWEST_ROWS: f64 = 100.0;

/// How the list stands after some questions.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    pub(super) length: f64,
    /// 1 if the list, or its likeliest row, holds one of the person's best.
    pub(super) covered: f64,
    pub(super) first_is_best: f64,
    /// The same for the list's five likeliest rows.
    pub(super) in_five: f64,
    pub(super) f: f64,
    pub(super) stated_cover: f64,
    is_settled: bool,
    /// For each tenth of chance: the rows, the sum of their chances, and how many are best.
    tenths: [[f64; 3]; TENTHS],
}

/// The standing after each of the questions, from none. It asks on when the learner would stop.
pub(super) fn converse(
    (features, prior): (&[Feature<'_>], &Prior),
    best: &FixedBitSet,
    questions: usize,
    seed: u64,
    answer: impl FnMut(Question) -> Answer,
) -> Vec<Standing> {
    let learner = Learner::with_prior(features, seed, prior.clone()).expect("the table has rows");
    converse_with(learner, best, questions, answer).0
}

/// The same with this `learner`. It gives the marks too.
pub(super) fn converse_with(
    mut learner: Learner,
    best: &FixedBitSet,
    questions: usize,
    mut answer: impl FnMut(Question) -> Answer,
) -> (Vec<Standing>, Vec<Mark>) {
    let mut marks: Vec<Mark> = Vec::new();
    let step = |_| {
        let estimate =
            learner.estimate(&marks, &[], &Budget::unlimited()).expect("nobody is refused");
        marks.extend(estimate.question().and_then(|next| Response::new(next, answer(next)).mark()));
        Standing::new(&estimate, best)
    };
    let standings = (0..=questions).map(step).collect();
    marks.truncate(questions);
    (standings, marks)
}

/// The rows with the greatest utility.
pub(super) fn favourites(utilities: &[f64]) -> FixedBitSet {
    let top = utilities.iter().copied().fold(f64::MIN, f64::max);
    (0..utilities.len()).filter(|&row| utilities[row] == top).collect()
}

/// The answer of someone who finds the first row better by `lead`, and errs at the rate `wrong`.
pub(super) fn forced(lead: f64, wrong: f64, random: &mut Random) -> Answer {
    if (lead > 0.0) != random.random_bool(wrong) { Answer::First } else { Answer::Second }
}

impl Standing {
    fn new(estimate: &Estimate, best: &FixedBitSet) -> Self {
        let mut rows = estimate.rows();
        rows.sort_by(|&a, &b| estimate.chance(b).total_cmp(&estimate.chance(a)));
        let common = rows.iter().filter(|&&row| best[row]).count();
        let first = estimate.chances().max_by(|a, b| a.1.total_cmp(&b.1));
        let mut tenths = [[0.0; 3]; TENTHS];
        for (row, chance) in estimate.chances() {
            let tenth = &mut tenths[((chance * TENTHS as f64) as usize).min(TENTHS - 1)];
            *tenth = [tenth[0] + 1.0, tenth[1] + chance, tenth[2] + f64::from(u8::from(best[row]))];
        }
        Self {
            length: rows.len() as f64,
            covered: f64::from(u8::from(common > 0)),
            first_is_best: f64::from(u8::from(first.is_some_and(|(row, _)| best[row]))),
            in_five: f64::from(u8::from(rows.iter().take(5).any(|&row| best[row]))),
            f: (2 * common) as f64 / (rows.len() + best.count_ones(..)) as f64,
            stated_cover: estimate.covers(&rows),
            is_settled: estimate.is_settled(),
            tenths,
        }
    }
}

/// The dialogues of one kind of person.
pub(super) struct Cohort {
    pub(super) name: String,
    pub(super) dialogues: Vec<Vec<Standing>>,
}

impl Cohort {
    pub(super) fn pooled<'a>(name: &str, parts: impl Iterator<Item = &'a Self>) -> Self {
        Self {
            name: name.to_owned(),
            dialogues: parts.flat_map(|each| each.dialogues.clone()).collect(),
        }
    }

    /// The mean of `measure` where the dialogue stops, or else after `questions`.
    pub(super) fn within(&self, questions: usize, measure: fn(&Standing) -> f64) -> f64 {
        self.mean(|all| measure(&all[Self::stop(all).min(questions)]))
    }

    /// The mean of `measure` after so many questions.
    pub(super) fn after(&self, questions: usize, measure: fn(&Standing) -> f64) -> f64 {
        self.mean(|all| measure(&all[questions.min(all.len() - 1)]))
    }

    pub(super) fn stopping(&self) -> String {
        format!(
            "{:.0}% stop by themselves within {} questions, and all take {:.1} on average",
            100.0 * self.mean(|all| f64::from(u8::from(all[Self::stop(all)].is_settled))),
            self.dialogues[0].len() - 1,
            self.mean(|all| Self::stop(all) as f64),
        )
    }

    pub(super) fn curve(&self, measure: fn(&Standing) -> f64) -> Series {
        let steps: Vec<usize> = (0..self.dialogues[0].len()).collect();
        let trials: Vec<Vec<f64>> =
            self.dialogues.iter().map(|all| all.iter().map(measure).collect()).collect();
        Series::of_trials(&self.name, &steps, &trials)
    }

    /// Cover where the dialogues end, and row chances after each answer, against the truth.
    pub(super) fn honesty(&self) -> Claim {
        let [stated, covered] = [|s: &Standing| s.stated_cover, |s: &Standing| s.covered]
            .map(|measure| self.within(usize::MAX, measure));
        let throughout = self.cover_points(1)[0];
        let gaps = self.tenths().into_iter().map(|point| point.x - point.mean);
        let worst = gaps.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0);
        Claim::new(
            format!(
                "{}: covers is within 0.07 of the truth, and row chances within 0.1",
                self.name
            ),
            (stated - covered).abs() <= 0.07 && worst.abs() <= 0.1,
            format!(
                "covers {stated:.3} against {covered:.3} at the end, and {:.3} against {:.3} throughout; the worst tenth is off by {worst:+.3}",
                throughout.x, throughout.mean
            ),
        )
    }

    /// Stated against true cover, for each of so many stretches of the dialogue.
    fn cover_points(&self, stretches: usize) -> Vec<Point> {
        let steps: Vec<usize> = (1..self.dialogues[0].len()).collect();
        let point = |steps: &[usize]| {
            let mean = |all: &[Standing], measure: fn(&Standing) -> f64| {
                steps.iter().map(|&step| measure(&all[step])).sum::<f64>() / steps.len() as f64
            };
            let stated = self.mean(|all| mean(all, |each| each.stated_cover));
            Point::mean(stated, self.dialogues.iter().map(|all| mean(all, |each| each.covered)))
        };
        steps.chunks(steps.len().div_ceil(stretches)).filter_map(point).collect()
    }

    fn tenths(&self) -> Vec<Point> {
        let point = |tenth: usize| {
            let standings = || self.dialogues.iter().flat_map(|all| &all[1..]);
            let [rows, chances, best] =
                [0, 1, 2].map(|part| standings().map(|each| each.tenths[tenth][part]).sum::<f64>());
            (rows >= FEWEST_ROWS).then(|| Point {
                count: rows as usize,
                ..Point::exact(chances / rows, best / rows)
            })
        };
        (0..TENTHS).filter_map(point).collect()
    }

    fn stop(standings: &[Standing]) -> usize {
        standings.iter().position(|each| each.is_settled).unwrap_or(standings.len() - 1)
    }

    fn mean(&self, measure: impl Fn(&[Standing]) -> f64) -> f64 {
        self.dialogues.iter().map(|all| measure(all)).sum::<f64>() / self.dialogues.len() as f64
    }
}

pub(super) fn honesty_figures(id: &str, title: &str, cohorts: &[Cohort]) -> [Figure; 2] {
    let covers = cohorts
        .iter()
        .map(|each| Series::new(&each.name, each.cover_points(3).into_iter()).scattered());
    let chances = cohorts.iter().map(|each| Series::new(&each.name, each.tenths().into_iter()));
    let figure = |part: &str| {
        Figure::new(&format!("{id}-{part}"), &format!("{title}: {part}")).with_diagonal()
    };
    [
        figure("covers")
            .axes("stated, in each third of the dialogue", "share covered")
            .with(covers),
        figure("chances").axes("stated chance", "share among the best").with(chances),
    ]
}

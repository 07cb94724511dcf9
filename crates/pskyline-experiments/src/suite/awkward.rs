//! Chances on the runs that people really have: passes and failures, wild values, gaps and few seeds.
//!
//! The true values scatter evenly, which is not how the model takes them to, and at three widths.

use pskyline::noise::{Repeats, Summary, Truth};
use rand::prelude::*;

use crate::report::{Point, Series};
use crate::simulate::normal;
use crate::{Claim, Figure, Findings, Random, Setting};

const ALTERNATIVES: usize = 6;
/// The range of the true values, in deviations of one run. That of the rates of passing is a fifth as wide.
const WIDTHS: [f64; 3] = [1.0, 2.0, 4.0];
const DRAWS: usize = 500;

#[derive(Clone, Copy)]
enum Runs {
    Passes,
    UnevenPasses,
    Wild,
    Gaps,
    TwoSeeds,
    TwoSeedsOfTwo,
}

/// The greatest of the `truth` is the best, which for times is the quickest.
struct Study {
    truth: Vec<f64>,
    /// For each alternative, what it measured in each block. NaN is a gap.
    runs: Vec<Vec<f64>>,
}

/// Of the alternative with the greatest stated chance: that chance, and 1 if it is truly best. Then the
/// same for the best by the plain summary, of which each that ties has an equal share.
type Verdict = [f64; 3];

pub(super) fn run(setting: &Setting) -> Findings {
    let mut findings = Findings::default();
    let mut figure =
        Figure::new("awkward", "The leader's chance, for close and distant alternatives")
            .axes("stated chance", "share truly best")
            .with_diagonal();
    for runs in Runs::ALL {
        let by_width: [Vec<Verdict>; 3] = WIDTHS.map(|width| {
            let task = format!("awkward: {}, {width}", runs.name());
            setting.trials(&task, setting.pick(150, 2000), |random| {
                runs.judge(&runs.study(width, random))
            })
        });
        let point = |own: &Vec<Verdict>| Point::mean(means(own)[0], own.iter().map(|own| own[1]));
        figure.add(Series::new(runs.name(), by_width.iter().filter_map(point)));

        let all = by_width.concat();
        let [stated, is_best, plain] = means(&all);
        let gaps = by_width.each_ref().map(|own| means(own)[0] - means(own)[1]);
        let margin = Point::mean(0.0, all.iter().map(|own| own[1]))
            .and_then(|own| own.margin)
            .unwrap_or(0.0);
        findings.claims.extend([
            Claim::new(
                format!("{}: the leader's stated chance is within 0.1 of the truth", runs.name()),
                (stated - is_best).abs() <= 0.1,
                format!("{stated:.2} against {is_best:.2}; from close to distant it is off by {gaps:+.2?}"),
            ),
            Claim::new(
                format!("{}: the leader is truly best as often as the plain summary's", runs.name()),
                is_best >= plain - margin,
                format!("{is_best:.3} against {plain:.3}, give or take {margin:.3}"),
            ),
        ]);
    }
    findings.figures.push(figure);
    findings
}

fn means(verdicts: &[Verdict]) -> Verdict {
    [0, 1, 2].map(|at| verdicts.iter().map(|own| own[at]).sum::<f64>() / verdicts.len() as f64)
}

impl Runs {
    const ALL: [Self; 6] = [
        Self::Passes,
        Self::UnevenPasses,
        Self::Wild,
        Self::Gaps,
        Self::TwoSeeds,
        Self::TwoSeedsOfTwo,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Passes => "8 passes or failures",
            Self::UnevenPasses => "2, 3 or 50 passes or failures",
            Self::Wild => "7 times, 8% wild, by median",
            Self::Gaps => "8 tasks, with gaps",
            Self::TwoSeeds => "2 seeds",
            Self::TwoSeedsOfTwo => "2 seeds, 2 alternatives",
        }
    }

    fn study(self, width: f64, random: &mut Random) -> Study {
        let count = if matches!(self, Self::TwoSeedsOfTwo) { 2 } else { ALTERNATIVES };
        let truth = Vec::from_iter((0..count).map(|_| width * random.random::<f64>()));
        // Of the tasks, the last four are hard.
        let effect = |block| if block < 4 { 80.0 } else { 30.0 } + 4.0 * normal(random);
        let effects = Vec::from_iter((0..8).map(effect));
        let runs = truth.iter().map(|&own| {
            let passes = |count: usize, random: &mut Random| {
                let rate = 0.95 - (width - own) / 5.0;
                (0..count).map(|_| f64::from(u8::from(random.random_bool(rate)))).collect()
            };
            match self {
                Self::Passes => passes(8, random),
                Self::UnevenPasses => passes([2, 3, 50][random.random_range(0..3)], random),
                Self::Wild => Vec::from_iter((0..7).map(|_| {
                    let slowed =
                        if random.random_bool(0.08) { random.random_range(2.0..20.0) } else { 1.0 };
                    (30.0 - own + normal(random)) * slowed
                })),
                Self::Gaps => {
                    let tried = if random.random_bool(0.3) { 4 } else { 8 };
                    let run = |(task, effect)| match task == 0
                        || (task < tried && random.random_bool(0.9))
                    {
                        true => own + effect + normal(random),
                        false => f64::NAN,
                    };
                    effects.iter().enumerate().map(run).collect()
                }
                Self::TwoSeeds | Self::TwoSeedsOfTwo => {
                    effects[..2].iter().map(|effect| own + effect + normal(random)).collect()
                }
            }
        });
        Study { runs: runs.collect(), truth }
    }

    fn judge(self, Study { truth, runs }: &Study) -> Verdict {
        let cells = runs
            .iter()
            .enumerate()
            .flat_map(|(own, all)| (0..all.len()).map(move |block| (own, block)));
        let (alternatives, blocks): (Vec<_>, Vec<_>) = cells.unzip();
        let (repeats, summary, sign) = match self {
            Self::Passes | Self::UnevenPasses => (Repeats::new(&alternatives), Summary::Mean, 1.0),
            Self::Wild => (Repeats::new(&alternatives), Summary::Median, -1.0),
            _ => (
                Repeats::across(&alternatives, &blocks).expect("they are as long"),
                Summary::Mean,
                1.0,
            ),
        };
        let measure = repeats.measure(&runs.concat(), summary).expect("they are as long");
        let plain = tops(measure.values(), sign);
        let drawn = Truth::new(&[measure], 0).expect("it is one measure");
        let mut chances = vec![0.0; truth.len()];
        for index in 0..DRAWS {
            tops(&drawn.draw(index)[0], sign)
                .into_iter()
                .for_each(|own| chances[own] += 1.0 / DRAWS as f64);
        }
        let (best, leaders) = (tops(truth, 1.0)[0], tops(&chances, 1.0));
        let share = |all: &[usize]| f64::from(u8::from(all.contains(&best))) / all.len() as f64;
        [chances[leaders[0]], share(&leaders), share(&plain)]
    }
}

/// The positions of the greatest, or with a negative `sign` of the least.
fn tops(values: &[f64], sign: f64) -> Vec<usize> {
    let top = values.iter().map(|own| sign * own).fold(f64::MIN, f64::max);
    (0..values.len()).filter(|&at| sign * values[at] == top).collect()
}

//! People who have a p-expression, and how well they explain the marks.

mod lanes;
mod person;
mod rated;

use std::ops::Range;
use std::sync::OnceLock;

use pskyline_algebra::{Attribute, AttributeSet, Expression, Operator};
use pskyline_winnow::{Column, Dataset, winnow};

pub(crate) use self::lanes::{Lanes, Stack, verdict};
use self::person::{HABITS, manner};
pub(crate) use self::person::{Ranker, View};
pub(crate) use self::rated::Rated;
use crate::marks::{Answers, Comparison};
use crate::math::{Random, ln};
use crate::population::Kind;
use crate::space::{SLIPS, Space};

/// The first of each two lanes.
const FORWARD: u64 = u64::MAX / 3;

pub(crate) struct Rankers<'a> {
    space: &'a Space,
    rated: &'a Rated,
    comparisons: &'a [Comparison],
    lanes: Lanes<1>,
    /// The forward lanes of the comparisons whose answer was "neither".
    even: Vec<u64>,
    /// By habit, slip rate, verdict and answer.
    log_chances: [[[[f64; 3]; 3]; SLIPS.len()]; HABITS.len()],
}

#[derive(Default)]
pub(crate) struct Scratch {
    narrow: Stack<1>,
    wide: Stack<{ rated::GROUP }>,
    won: Vec<u64>,
}

impl Ranker {
    /// What they say, by [`verdict`].
    pub(crate) fn says(&self) -> [Answers; 3] {
        manner(self.habit, self.slip_rate)[1]
    }
}

impl<'a> Rankers<'a> {
    pub(crate) fn new(space: &'a Space, rated: &'a Rated, comparisons: &'a [Comparison]) -> Self {
        let word = |run: &[Comparison]| {
            run.iter().rfold(0, |word, comparison| word << 2 | u64::from(comparison.is_even))
        };
        let logs = |habit, rate| manner(habit, rate)[1].map(|all| all.map(|p| libm::log(p.into())));
        Self {
            space,
            rated,
            comparisons,
            lanes: Lanes::both_ways(&space.axes, comparisons.iter().map(|each| each.rows)),
            even: comparisons.chunks(32).map(word).collect(),
            log_chances: std::array::from_fn(|habit| std::array::from_fn(|rate| logs(habit, rate))),
        }
    }

    /// For each rating and then each comparison, the chance that `person` did not mean it.
    pub(crate) fn doubts(&self, person: &Ranker) -> Vec<f32> {
        let (mut doubts, Scratch { narrow, wide, won }) = (Vec::new(), &mut Scratch::default());
        self.rated
            .each(person, (wide, won), |meant, slipped| doubts.push(slipped / (meant + slipped)));
        self.lanes.judge(person, narrow, won);
        let [meant, said] = manner(person.habit, person.slip_rate);
        doubts.extend(self.comparisons.iter().enumerate().map(|(pair, comparison)| {
            let (verdict, answer) = (verdict(won, pair), comparison.answer());
            1.0 - (1.0 - person.slips()) * meant[verdict][answer] / said[verdict][answer]
        }));
        doubts
    }
}

impl Kind for Rankers<'_> {
    type Person = Ranker;
    type Scratch = Scratch;

    fn effort(&self) -> (usize, usize) {
        let steps = (self.space.axes.len() * (self.space.axes.len() + 3)).clamp(12, 240);
        (896, if self.rated.is_empty() { steps } else { steps / 3 })
    }

    fn draw(&self, random: &mut Random) -> Ranker {
        Ranker::draw(&self.space.axes, random)
    }

    fn vary(&self, person: &mut Ranker, _: &[Ranker], random: &mut Random) -> f64 {
        person.vary(&self.space.axes, random)
    }

    fn explain(&self, person: &Ranker, which: Range<usize>, scratch: &mut Scratch) -> f64 {
        let (logs, mut total) = (&self.log_chances[person.habit][person.slip_rate], 0.0);
        for word in which.start / 32..which.end.div_ceil(32) {
            let from =
                |pair: usize| FORWARD.unbounded_shl(2 * pair.saturating_sub(32 * word) as u32);
            let wanted = from(which.start) & !from(which.end);
            let [won] = self.lanes.group(person, word, &mut scratch.narrow);
            for (verdict, logs) in [won, won >> 1, !(won | won >> 1)].into_iter().zip(logs) {
                let count = |answered: u64| f64::from((verdict & wanted & answered).count_ones());
                total += count(!self.even[word]) * logs[0] + count(self.even[word]) * logs[2];
            }
        }
        total
    }

    fn explain_ratings(&self, person: &Ranker, scratch: &mut Scratch) -> f64 {
        let (mut total, Scratch { wide, won, .. }) = (0.0, scratch);
        self.rated.each(person, (wide, won), |meant, slipped| total += ln(meant + slipped));
        total.into()
    }
}

/// The candidates as rankers see them. Each view of each axis is built when it is first needed.
pub(crate) struct Front(Vec<Vec<OnceLock<Column<'static>>>>);

impl Front {
    pub(crate) fn new(space: &Space) -> Self {
        let views = space.axes.iter().map(|axis| axis.directions.len() * axis.widths.len());
        Self(views.map(|count| vec![OnceLock::new(); count]).collect())
    }

    /// The positions of the best candidates for one with this expression and these views.
    pub(crate) fn best(&self, space: &Space, expression: &Expression, views: &[View]) -> Vec<u32> {
        let column = |at: usize, level: u8| {
            let (axis, way) = (&space.axes[at], usize::from(views[at].way.unwrap_or(0)));
            let costs = || space.candidates.iter().map(|&row| axis.cost(row, way, level.into()));
            let slot = &self.0[at][way * axis.widths.len() + usize::from(level)];
            slot.get_or_init(|| Column::low(costs().collect::<Vec<_>>())).clone()
        };
        let mut columns: Vec<_> = (0..views.len()).map(|at| column(at, views[at].level)).collect();
        let banded = expression.attributes().iter().filter(|each| views[each.index()].level > 0);
        columns.extend(
            banded.map(|each| column(each.index(), 0)).take(Attribute::LIMIT - views.len()),
        );
        let all = AttributeSet::first_n(columns.len()).expect("there is room for them");
        let exact = Expression::skyline(all - space.attributes()).ok();
        let whole = Expression::join(Operator::Prioritized, [expression].into_iter().chain(&exact));
        let table = Dataset::new(columns).expect("these are the candidates' columns");
        let best =
            winnow(&table, &whole.expect("the attributes differ")).expect("they have columns");
        best.ones().map(|position| position as u32).collect()
    }
}

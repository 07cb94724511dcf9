//! One ranker, and the prior over them.
//!
//! The attributes stand in a row, and each gap between two has a height and an operator. The
//! expression splits at the highest gap, and so on within each side. With uniform heights this is
//! the prior of the likely method, and any shuffle of the row leaves its probability as it is.

use pskyline_algebra::{Attribute, Expression, Operator};
use rand::prelude::*;

use crate::marks::{Answers, with_slips};
use crate::math::{Random, pick};
use crate::short::Short;
use crate::space::{Axis, SLIPS};

/// The prior of a person who may have bands, and then of each attribute having them.
const HAS_BANDS: f64 = 0.2;
const IS_BANDED: f64 = 0.5;
/// How often they say "neither" when neither row beats the other, and the prior of each habit.
pub(super) const HABITS: [(f32, f32); 3] = [(0.0, 0.2), (0.6, 0.1), (1.0, 0.7)];

#[derive(Clone, Copy, Default)]
struct Gap {
    height: u16,
    is_priority: bool,
}

/// How a ranker sees one attribute.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct View {
    pub(crate) way: Option<u8>,
    pub(crate) level: u8,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Item {
    Leaf(u8),
    Join(Operator),
}

#[derive(Clone)]
pub(crate) struct Ranker {
    order: Short<u8, 16>,
    /// One before each of `order`, and one after the last. The outer two are spare.
    gaps: Short<Gap, 17>,
    /// The expression in postfix order.
    pub(super) items: Short<Item, 32>,
    pub(crate) views: Short<View, 16>,
    may_band: bool,
    pub(super) habit: usize,
    pub(super) slip_rate: usize,
}

impl Ranker {
    pub(crate) fn draw(axes: &[Axis], random: &mut Random) -> Self {
        let mut order: Short<u8, 16> = (0..axes.len() as u8).collect();
        order.shuffle(random);
        let priorities: f64 = random.random();
        let gap = |_| Gap { height: random.random(), is_priority: random.random_bool(priorities) };
        let mut ranker = Self {
            gaps: (0..=axes.len()).map(gap).collect(),
            order,
            items: (1..2 * axes.len()).map(|_| Item::Leaf(0)).collect(),
            views: axes.iter().map(|axis| View { way: axis.draw_way(random), level: 0 }).collect(),
            may_band: false,
            habit: pick(HABITS.map(|each| each.1), random),
            slip_rate: pick(SLIPS.map(|each| each.1), random),
        };
        if ranker.views.iter().all(|view| view.way.is_none()) {
            return Self::draw(axes, random);
        }
        ranker.draw_bands(axes, random);
        ranker.parse();
        ranker
    }

    /// See `Kind::vary`.
    pub(crate) fn vary(&mut self, axes: &[Axis], random: &mut Random) -> f64 {
        let count = self.order.len();
        let [a, b] = [(); 2].map(|()| random.random_range(0..count));
        let before = self.priorities();
        match random.random_range(0..20) {
            0 => {
                self.habit = pick(HABITS.map(|each| each.1), random);
                self.slip_rate = pick(SLIPS.map(|each| each.1), random);
            }
            1 => self.draw_bands(axes, random),
            2 | 3 if self.may_band => self.views[a].level = draw_level(&axes[a], true, random),
            4..7 if axes[a].is_open() => self.views[a].way = axes[a].draw_way(random),
            2 | 4 | 7 => self.order.swap(a, b),
            3 | 5 | 8 => self.gaps[a + usize::from(random.random::<bool>())].is_priority ^= true,
            6 | 9 | 10 => {
                self.gaps[a + usize::from(random.random::<bool>())].height = random.random()
            }
            kind => {
                // Moves a run, and the gap on one side of it, past its neighbours.
                let (start, length) = (a.min(b), a.abs_diff(b) + 1);
                let run = if kind < 16 { 1 } else { random.random_range(1..=length) };
                let (goes_right, takes_next_gap) = random.random::<(bool, bool)>();
                let turn = if goes_right { run } else { length - run };
                let gaps = &mut self.gaps[start + usize::from(takes_next_gap)..][..length];
                self.order[start..][..length].rotate_left(turn);
                gaps.rotate_left(turn);
                // The gap that joins the run to its new place may be drawn anew. The move that
                // undoes this one takes the same gap along.
                if random.random_bool(0.7) {
                    let landed = if goes_right { length - run } else { 0 };
                    let own = landed + if takes_next_gap { run - 1 } else { 0 };
                    gaps[own] = Gap { height: random.random(), is_priority: random.random() };
                }
            }
        }
        if self.views.iter().all(|view| view.way.is_none()) {
            return f64::NEG_INFINITY;
        }
        self.parse();
        // The share of priorities is uniform, and integrated out. A move changes one at most.
        let (after, gaps) = (self.priorities(), self.gaps.len());
        match after.cmp(&before) {
            std::cmp::Ordering::Equal => 0.0,
            std::cmp::Ordering::Greater => libm::log(after as f64 / (gaps - before) as f64),
            std::cmp::Ordering::Less => libm::log((gaps - after) as f64 / before as f64),
        }
    }

    fn priorities(&self) -> usize {
        self.gaps.iter().filter(|gap| gap.is_priority).count()
    }

    fn draw_bands(&mut self, axes: &[Axis], random: &mut Random) {
        self.may_band = random.random_bool(HAS_BANDS);
        for (view, axis) in self.views.iter_mut().zip(axes) {
            view.level = draw_level(axis, self.may_band, random);
        }
    }

    /// Lower gaps bind tighter.
    fn parse(&mut self) {
        let join = |gap: Gap| {
            Item::Join(if gap.is_priority { Operator::Prioritized } else { Operator::Pareto })
        };
        let (order, gaps, items) = (&self.order[..], &self.gaps[..], &mut self.items[..]);
        let (mut waiting, mut depth, mut written) = ([0_u8; Attribute::LIMIT], 0, 0);
        for (at, &leaf) in order.iter().enumerate() {
            items[written] = Item::Leaf(leaf);
            written += 1;
            let next = if at + 1 < order.len() { gaps[at + 1].height } else { u16::MAX };
            while depth > 0 && gaps[usize::from(waiting[depth - 1])].height <= next {
                depth -= 1;
                items[written] = join(gaps[usize::from(waiting[depth])]);
                written += 1;
            }
            waiting[depth] = at as u8 + 1;
            depth += 1;
        }
    }

    /// Over the attributes that matter to them.
    pub(crate) fn expression(&self) -> Expression {
        let mut stack: Vec<Option<Expression>> = Vec::new();
        for &item in self.items.iter() {
            let next = match item {
                Item::Leaf(axis) => {
                    let way = self.views[usize::from(axis)].way;
                    way.and(Attribute::new(axis.into()).ok()).map(Expression::from)
                }
                Item::Join(operator) => {
                    Expression::join(operator, stack.drain(stack.len() - 2..).flatten()).ok()
                }
            };
            stack.push(next);
        }
        stack.pop().flatten().expect("some attribute matters")
    }

    pub(crate) fn slips(&self) -> f32 {
        SLIPS[self.slip_rate].0
    }
}

fn draw_level(axis: &Axis, may_band: bool, random: &mut Random) -> u8 {
    match axis.widths.len() as u8 {
        levels if axis.has_given_bands => levels - 1,
        levels @ 2.. if may_band && random.random_bool(IS_BANDED) => random.random_range(1..levels),
        _ => 0,
    }
}

/// What a ranker means, and says, if the first row wins, if the second does, and if neither.
pub(super) fn manner(habit: usize, slip_rate: usize) -> [[Answers; 3]; 2] {
    let neither = HABITS[habit].0;
    let open = [(1.0 - neither) / 2.0, (1.0 - neither) / 2.0, neither];
    let meant = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], open];
    [meant, meant.map(|meant| with_slips(meant, SLIPS[slip_rate].0, neither > 0.0))]
}

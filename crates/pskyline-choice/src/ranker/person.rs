//! One ranker, and the prior over them.
//!
//! The attributes stand in a row, and each gap between two has a height and an operator. The
//! expression splits at the highest gap, and so on within each side. With uniform heights this is
//! the prior of the likely method, and any shuffle of the row leaves its probability as it is.

use pskyline_algebra::{Attribute, Expression, Operator};
use rand::prelude::*;

use crate::math::{Random, index_at};
use crate::prior::Prior;
use crate::short::{Short, clone_in_place};
use crate::space::{Axis, Space};

/// Each leaves the prior as it is.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Move {
    /// Draws anew how often they slip and say "neither".
    Style,
    /// Draws all bands anew, or one attribute's.
    Bands,
    Band,
    /// Draws anew which way an open attribute is better, if any.
    Way,
    /// Moves a word in its order, or draws anew how many are listed.
    Words,
    /// Swaps two attributes.
    Swap,
    /// Flips the operator of a gap, or draws its height anew.
    Operator,
    Height,
    /// Moves one attribute, or a run of them, past its neighbours.
    ShiftOne,
    ShiftRun,
}

#[derive(Clone, Copy, Default)]
struct Gap {
    height: u16,
    is_priority: bool,
}

/// How a ranker sees one attribute.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct View {
    pub(super) way: Option<u8>,
    pub(super) level: u8,
    /// For words: where their order starts among the ranker's, and how many of it they list.
    start: u16,
    listed: u8,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Item {
    Leaf(u8),
    Join(Operator),
}

pub(crate) struct Ranker {
    order: Short<u8, 16>,
    /// One before each of `order`, and one after the last. The outer two are spare.
    gaps: Short<Gap, 17>,
    /// The expression in postfix order.
    pub(super) items: Short<Item, 32>,
    pub(super) views: Short<View, 16>,
    /// For each column of words, an order of those that have a text.
    words: Short<u8, 32>,
    may_band: bool,
    pub(super) habit: usize,
    pub(super) lapse_rate: usize,
}

clone_in_place!(Ranker: order, gaps, items, views, words, may_band, habit, lapse_rate);

impl Ranker {
    pub(super) fn draw(space: &Space, random: &mut Random) -> Self {
        let (axes, mut words) = (&space.axes, Vec::new());
        let mut order: Short<u8, 16> = (0..axes.len() as u8).collect();
        order.shuffle(random);
        let view = |axis: &Axis| {
            let start = words.len();
            words.extend(0..named_words(axis));
            words[start..].shuffle(random);
            let (way, listed) = (draw_way(axis, space, random), draw_listed(axis, random));
            View { way, level: 0, start: start as u16, listed }
        };
        let views: Short<View, 16> = axes.iter().map(view).collect();
        if views.iter().all(|view| view.way.is_none()) {
            return Self::draw(space, random);
        }
        let priorities: f64 = random.random();
        let gap = |_| Gap { height: random.random(), is_priority: random.random_bool(priorities) };
        let mut ranker = Self {
            gaps: (0..=axes.len()).map(gap).collect(),
            order,
            items: (1..2 * axes.len()).map(|_| Item::Leaf(0)).collect(),
            views,
            words: words.into_iter().collect(),
            may_band: false,
            habit: 0,
            lapse_rate: 0,
        };
        ranker.draw_style(&space.prior, random);
        ranker.draw_bands(space, random);
        ranker.parse();
        ranker
    }

    pub(super) fn moves(axes: &[Axis]) -> Vec<(Move, f32)> {
        let share = |has: fn(&Axis) -> bool| {
            axes.iter().filter(|axis| has(axis)).count() as f32 / axes.len() as f32
        };
        vec![
            (Move::Style, 1.0),
            (Move::Bands, 1.0),
            (Move::Band, 1.0),
            (Move::Way, 3.0 * share(|axis| axis.is_open)),
            (Move::Words, 12.0 * share(|axis| axis.words.is_some())),
            (Move::Swap, 3.0),
            (Move::Operator, 3.0),
            (Move::Height, 3.0),
            (Move::ShiftOne, 5.0),
            (Move::ShiftRun, 4.0),
        ]
    }

    /// See [`Model::propose`](crate::sampler::Model::propose).
    pub(super) fn propose(&mut self, step: Move, space: &Space, random: &mut Random) -> f64 {
        let (axes, prior, before) = (&space.axes, &space.prior, self.priorities());
        let [a, b] = [(); 2].map(|()| random.random_range(0..axes.len()));
        let gap = a + usize::from(random.random::<bool>());
        let mut one_that = |has: fn(&Axis) -> bool| {
            (0..axes.len()).filter(|&at| has(&axes[at])).choose(random).unwrap_or(a)
        };
        match step {
            Move::Style => self.draw_style(prior, random),
            Move::Bands => self.draw_bands(space, random),
            Move::Band => self.views[a].level = self.draw_level(&axes[a], prior, random),
            Move::Way => {
                let at = one_that(|axis| axis.is_open);
                self.views[at].way = draw_way(&axes[at], space, random);
            }
            Move::Words => {
                let at = one_that(|axis| axis.words.is_some());
                self.reorder_words(at, &axes[at], random);
            }
            Move::Swap => self.order.swap(a, b),
            Move::Operator => self.gaps[gap].is_priority ^= true,
            Move::Height => self.gaps[gap].height = random.random(),
            Move::ShiftOne => self.shift(a.min(b), a.abs_diff(b) + 1, 1, random),
            Move::ShiftRun => {
                let length = a.abs_diff(b) + 1;
                self.shift(a.min(b), length, random.random_range(1..=length), random);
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

    /// Moves a run, and the gap on one side of it, past the rest of `length` attributes.
    fn shift(&mut self, start: usize, length: usize, run: usize, random: &mut Random) {
        let (goes_right, takes_next_gap) = random.random::<(bool, bool)>();
        let turn = if goes_right { run } else { length - run };
        let gaps = &mut self.gaps[start + usize::from(takes_next_gap)..][..length];
        self.order[start..][..length].rotate_left(turn);
        gaps.rotate_left(turn);
        // The gap that joins the run to its new place is mostly drawn anew. The move that undoes
        // this one takes the same gap along.
        if random.random_ratio(2, 3) {
            let landed = if goes_right { length - run } else { 0 };
            let own = landed + if takes_next_gap { run - 1 } else { 0 };
            gaps[own] = Gap { height: random.random(), is_priority: random.random() };
        }
    }

    fn reorder_words(&mut self, at: usize, axis: &Axis, random: &mut Random) {
        let words = &mut self.words[self.views[at].start.into()..][..named_words(axis).into()];
        if words.is_empty() || random.random_ratio(1, 4) {
            self.views[at].listed = draw_listed(axis, random);
            return;
        }
        let [from, to] = [(); 2].map(|()| random.random_range(0..words.len()));
        if from < to { words[from..=to].rotate_left(1) } else { words[to..=from].rotate_right(1) }
    }

    fn draw_style(&mut self, prior: &Prior, random: &mut Random) {
        self.habit = index_at(prior.ranker.habits.map(|each| each.1), random.random());
        self.lapse_rate = index_at(prior.anyone.lapses.map(|each| each.1), random.random());
    }

    fn draw_bands(&mut self, space: &Space, random: &mut Random) {
        self.may_band = random.random_bool(space.prior.ranker.bands[0]);
        for (at, axis) in space.axes.iter().enumerate() {
            self.views[at].level = self.draw_level(axis, &space.prior, random);
        }
    }

    fn draw_level(&self, axis: &Axis, prior: &Prior, random: &mut Random) -> u8 {
        match axis.widths.len() as u8 {
            levels if axis.has_given_bands => levels - 1,
            levels @ 2.. if self.may_band && random.random_bool(prior.ranker.bands[1]) => {
                random.random_range(1..levels)
            }
            _ => 0,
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

    /// The words of this axis that they put in order, best first. The others tie after them.
    pub(super) fn listed(&self, axis: usize) -> &[u8] {
        &self.words[self.views[axis].start.into()..][..self.views[axis].listed.into()]
    }

    /// The place of a word among those that they list.
    pub(super) fn rank(&self, axis: usize, word: usize) -> usize {
        let listed = self.listed(axis);
        listed.iter().position(|&own| usize::from(own) == word).unwrap_or(listed.len())
    }
}

/// `None` means that the attribute does not matter.
fn draw_way(axis: &Axis, space: &Space, random: &mut Random) -> Option<u8> {
    let matters = !axis.is_open || random.random::<f32>() < space.minds;
    matters.then(|| random.random_range(0..axis.directions.len() as u8))
}

fn named_words(axis: &Axis) -> u8 {
    axis.words.as_ref().map_or(0, |words| words.named() as u8)
}

fn draw_listed(axis: &Axis, random: &mut Random) -> u8 {
    random.random_range(named_words(axis).min(1)..=named_words(axis))
}

#[cfg(test)]
impl Ranker {
    pub(crate) fn statistics(&self) -> Vec<(String, f64)> {
        let graph = pskyline_graph::PGraph::from(&self.expression());
        let words = self.views.len() - 1;
        let counts = [
            ("habit", self.habit),
            ("slips", self.lapse_rate),
            ("may band", self.may_band.into()),
            ("bands", self.views[0].level.into()),
            ("priorities", self.priorities()),
            ("edges", graph.edges().count()),
            ("edges from the first", graph.edges().filter(|edge| edge.0.index() == 0).count()),
            ("first attribute", self.order[0].into()),
            ("height", self.gaps[1].height.into()),
            ("listed words", self.listed(words).len()),
            ("rank of a word", self.rank(words, 0)),
        ];
        counts.map(|(name, count)| (name.to_owned(), count as f64)).into()
    }
}

//! A weigher's parameters, in a non-centred form: *scores*, each standard normal and independent
//! beforehand. So any change that keeps a standard normal distribution is a valid move, and a prior
//! learned from other people need only shift and narrow those distributions.

use super::consideration::Slot;
use super::design::Design;
use super::response::ResponseStyle;
use crate::short::{Short, clone_in_place};
use crate::space::{Seen, Space};

pub(super) struct Scores {
    /// Of each attribute's weight, and then of the worth of every word.
    pub(super) weights: Short<f32, 40>,
    /// For each number: of its curve, of having an ideal, and of where that is.
    pub(super) shapes: Short<[f32; 3], 12>,
    /// For each slot: of having that limit, of where it is, and of how hard.
    pub(super) limits: Short<[f32; 3], 16>,
    /// Of what the attributes share, by [`Habit`].
    pub(super) habits: [f32; Habit::COUNT],
    pub(super) style: [f32; ResponseStyle::SCORES],
}

clone_in_place!(Scores: weights, shapes, limits, habits, style);

#[derive(Clone, Copy)]
pub(super) enum Habit {
    Curves,
    Ideals,
    Yardstick,
    Balance,
    /// How many columns of words matter.
    Choosiness,
    /// How many limits they have.
    Strictness,
    /// How much it counts by how far a limit is missed.
    Slope,
    /// How hard the limits are that they have stated.
    Stated,
}

impl Habit {
    pub(super) const COUNT: usize = Self::Stated as usize + 1;
}

impl Scores {
    pub(super) fn draw(layout: &Layout, mut next: impl FnMut() -> f32) -> Self {
        Self {
            weights: (0..layout.weights).map(|_| next()).collect(),
            shapes: layout.numbers.iter().map(|_| [(); 3].map(|()| next())).collect(),
            limits: layout.slots.iter().map(|_| [(); 3].map(|()| next())).collect(),
            habits: [(); _].map(|()| next()),
            style: [(); _].map(|()| next()),
        }
    }

    /// In the order in which they are drawn, which gives each its *index*.
    pub(super) fn iter(&self) -> impl Iterator<Item = f32> {
        let Self { weights, shapes, limits, habits, style } = self;
        [weights, shapes.as_flattened(), limits.as_flattened(), habits, style]
            .into_iter()
            .flatten()
            .copied()
    }

    pub(super) fn habit(&self, habit: Habit) -> f32 {
        self.habits[habit as usize]
    }

    /// A standard normal score that has this `correlation` with the others under one `habit`.
    pub(super) fn with_habit(&self, own: f32, habit: Habit, correlation: f32) -> f32 {
        correlation.sqrt() * self.habit(habit) + (1.0 - correlation).sqrt() * own
    }
}

/// Which scores there are for one table.
pub(super) struct Layout {
    /// For each attribute, how many columns of words, and how many scores, come before its words.
    pub(super) words: Vec<(usize, usize)>,
    pub(super) numbers: Vec<usize>,
    pub(super) open_numbers: usize,
    pub(super) slots: Vec<Slot>,
    weights: usize,
    /// Rows of which some must be within a person's limits, the complete ones first.
    pub(super) sample: Design,
}

impl Layout {
    pub(super) fn new(space: &Space) -> Self {
        let axes = &space.axes;
        let (mut words, mut tables, mut weights) = (Vec::new(), 0, axes.len());
        for axis in axes {
            words.push((tables, weights));
            tables += usize::from(axis.words.is_some());
            weights += axis.words.as_ref().map_or(0, |own| own.len());
        }
        let numbers: Vec<usize> = (0..axes.len()).filter(|&at| axes[at].words.is_none()).collect();
        let open_numbers = numbers.iter().filter(|&&at| axes[at].is_open).count();
        let mut sample: Vec<Seen> = space.sample.iter().copied().map(Seen::listed).collect();
        // A table is often sorted, and the search for such a row ends sooner in a shuffled one.
        sample.sort_by_cached_key(|seen| (!space.is_complete(seen.row), space.key(seen.row)));
        let slots = Slot::all(axes, &space.prior.limits);
        Self { words, numbers, open_numbers, slots, weights, sample: Design::new(axes, &sample) }
    }

    /// How many numbers come before this attribute.
    pub(super) fn number(&self, at: usize) -> usize {
        at - self.words[at].0
    }

    /// The index of the first score of this number's shape.
    pub(super) fn shape_index(&self, number: usize) -> usize {
        self.weights + 3 * number
    }

    pub(super) fn limit_index(&self, slot: usize) -> usize {
        self.shape_index(self.numbers.len()) + 3 * slot
    }

    /// The style's scores follow the habits.
    pub(super) fn habit_index(&self, habit: usize) -> usize {
        self.limit_index(self.slots.len()) + habit
    }
}

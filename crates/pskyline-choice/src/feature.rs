use pskyline_algebra::{Interval, Width};
use pskyline_winnow::Values;

/// Which values are better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// The smaller.
    Low,
    /// The larger.
    High,
}

/// One attribute of every row, and what is known of it beforehand. Feature `i` is attribute `i`.
#[derive(Clone, Debug)]
#[must_use]
pub struct Feature<'a> {
    pub(crate) values: Values<'a>,
    pub(crate) direction: Option<Direction>,
    pub(crate) ideal: Option<Interval>,
    pub(crate) banding: Banding,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Banding {
    Learned,
    Given(Option<Width>),
}

impl<'a> Feature<'a> {
    /// Smaller values are better.
    pub fn low(values: impl Into<Values<'a>>) -> Self {
        Self { direction: Some(Direction::Low), ..Self::open(values) }
    }

    /// Larger values are better.
    pub fn high(values: impl Into<Values<'a>>) -> Self {
        Self { direction: Some(Direction::High), ..Self::open(values) }
    }

    /// It may matter in either direction, or not at all.
    pub fn open(values: impl Into<Values<'a>>) -> Self {
        Self { values: values.into(), direction: None, ideal: None, banding: Banding::Learned }
    }

    /// Values nearer to `ideal` are better. What is learned is then about their distance from it,
    /// and has no bands unless they are given.
    pub fn near(values: impl Into<Values<'a>>, ideal: Interval) -> Self {
        Self { ideal: Some(ideal), ..Self::low(values) }.within(None)
    }

    /// Says in which bands a ranker sees the values, or with `None` that there are none. Without
    /// this call, that is learned.
    pub fn within(self, width: impl Into<Option<Width>>) -> Self {
        Self { banding: Banding::Given(width.into()), ..self }
    }
}

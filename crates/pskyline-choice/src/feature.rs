use std::collections::HashMap;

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
    /// For a column of words, the word that each value is an index of.
    pub(crate) words: Option<Vec<String>>,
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
        let (values, banding) = (values.into(), Banding::Learned);
        Self { values, direction: None, ideal: None, banding, words: None }
    }

    /// A column of words, such as a brand, with `None` for a blank. What each word is worth is
    /// learned, if the column matters at all. Rare words share one worth.
    pub fn words<W: AsRef<str>>(cells: impl IntoIterator<Item = Option<W>>) -> Self {
        let (mut words, mut known) = (Vec::new(), HashMap::new());
        let mut index = |word: &str| {
            known.get(word).copied().unwrap_or_else(|| {
                known.insert(word.to_owned(), words.len() as f64);
                words.push(word.to_owned());
                words.len() as f64 - 1.0
            })
        };
        let indices =
            cells.into_iter().map(|cell| cell.map_or(f64::NAN, |own| index(own.as_ref())));
        let open = Self::open(indices.collect::<Vec<_>>());
        Self { words: Some(words), ..open }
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

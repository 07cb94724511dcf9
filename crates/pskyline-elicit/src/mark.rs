/// What a person says about one or two rows, which count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Deserialize, serde::Serialize),
    serde(rename_all = "snake_case")
)]
pub enum Mark {
    /// The row is among the best: the paper's superior example.
    Like(usize),
    /// Some liked row dominates this one: the paper's inferior example.
    Dislike(usize),
    /// The first row dominates the second.
    Prefer(usize, usize),
    /// Neither row dominates the other.
    TradeOff(usize, usize),
}

impl Mark {
    /// The one or two rows that the mark is about.
    pub fn rows(self) -> impl Iterator<Item = usize> {
        let (first, second) = match self {
            Self::Like(row) | Self::Dislike(row) => (row, None),
            Self::Prefer(first, second) | Self::TradeOff(first, second) => (first, Some(second)),
        };
        std::iter::once(first).chain(second)
    }

    /// The row, if this is a like.
    pub fn liked(self) -> Option<usize> {
        if let Self::Like(row) = self { Some(row) } else { None }
    }

    /// The row, if this is a dislike.
    pub fn disliked(self) -> Option<usize> {
        if let Self::Dislike(row) = self { Some(row) } else { None }
    }
}

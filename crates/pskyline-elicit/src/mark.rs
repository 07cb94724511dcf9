/// What a person says about one or two rows, which count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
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
    pub(crate) fn liked(self) -> Option<usize> {
        match self {
            Self::Like(row) => Some(row),
            _ => None,
        }
    }
}

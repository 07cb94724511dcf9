use crate::Question;

/// What a person says about some rows, which count from 0. The strict methods take only the first four.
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
    /// The question's first row is the best of its rows.
    Choose(Question),
    /// No one of the question's rows is the best.
    TossUp(Question),
    /// None of the question's rows will do.
    Reject(Question),
}

impl Mark {
    /// The rows that the mark is about.
    pub fn rows(self) -> impl Iterator<Item = usize> {
        let (question, count) = match self {
            Self::Like(row) | Self::Dislike(row) => (Question::new(row, row), 1),
            Self::Prefer(first, second) | Self::TradeOff(first, second) => {
                (Question::new(first, second), 2)
            }
            Self::Choose(all) | Self::TossUp(all) | Self::Reject(all) => (all, all.choices().len()),
        };
        (0..count).map(move |place| question.choices()[place])
    }

    /// Whether the strict methods can learn from it. The others are for `pskyline-choice`.
    pub fn is_strict(self) -> bool {
        !matches!(self, Self::Choose(_) | Self::TossUp(_) | Self::Reject(_))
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

use pskyline_elicit::{Mark, Question, Response};

/// One thing that a person has said in a [`Conversation`](crate::Conversation). Items go by their
/// positions, so it holds only for the same items in the same order, and any that come after them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Deserialize, serde::Serialize),
    serde(rename_all = "snake_case")
)]
pub enum Said {
    /// Something unasked, such as a like.
    Mark(Mark),
    /// The answer to a question.
    Response(Response),
}

impl Said {
    pub(super) fn mark(&self) -> Option<Mark> {
        match *self {
            Self::Mark(mark) => Some(mark),
            Self::Response(response) => response.mark(),
        }
    }

    pub(super) fn skipped(&self) -> Option<Question> {
        match *self {
            Self::Response(response) if response.mark().is_none() => Some(response.question()),
            _ => None,
        }
    }
}

impl From<Mark> for Said {
    fn from(mark: Mark) -> Self {
        Self::Mark(mark)
    }
}

impl From<Response> for Said {
    fn from(response: Response) -> Self {
        Self::Response(response)
    }
}

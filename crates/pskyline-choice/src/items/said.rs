use pskyline_elicit::{Mark, Question, Response};
use pskyline_winnow::WinnowError;

use crate::ChoiceError;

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
    /// Fails unless it can be said of so many items.
    pub(super) fn check(&self, count: usize) -> Result<(), ChoiceError> {
        let last = match *self {
            Self::Mark(mark) => mark.rows().max(),
            Self::Response(response) => {
                let question = response.question();
                match response.answer().place() {
                    Some(place) if place >= question.choices().len() => {
                        return Err(ChoiceError::NotShown(place));
                    }
                    _ => question.choices().iter().copied().max(),
                }
            }
        };
        last.filter(|&row| row >= count)
            .map_or(Ok(()), |row| Err(WinnowError::NoSuchRow(row).into()))
    }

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

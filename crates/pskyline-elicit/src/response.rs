use crate::{Mark, Question};

/// What a person says to a [`Question`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(
    feature = "serde",
    derive(serde::Deserialize, serde::Serialize),
    serde(rename_all = "snake_case")
)]
pub enum Answer {
    /// The first row is the best.
    First,
    /// The second row is.
    Second,
    /// No one row is: it is a toss-up, or a real trade-off.
    Neither,
    /// No opinion. The question is not asked again.
    Skip,
    /// The third row is the best.
    Third,
    /// The fourth row is.
    Fourth,
    /// The fifth row is.
    Fifth,
    /// None of the rows will do.
    NoneOfThese,
}

impl Answer {
    const PLACES: [Self; Question::MOST_CHOICES] =
        [Self::First, Self::Second, Self::Third, Self::Fourth, Self::Fifth];

    /// The answer that takes the row at `place`, counting from 0, unless no question has so many.
    pub fn taking(place: usize) -> Option<Self> {
        Self::PLACES.get(place).copied()
    }

    /// The place of the row that it takes, if it takes one.
    pub fn place(self) -> Option<usize> {
        Self::PLACES.iter().position(|&own| own == self)
    }
}

/// A question and its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Deserialize, serde::Serialize))]
pub struct Response {
    question: Question,
    answer: Answer,
}

impl Response {
    /// Pairs a question with its answer.
    pub fn new(question: Question, answer: Answer) -> Self {
        Self { question, answer }
    }

    /// The question.
    pub fn question(self) -> Question {
        self.question
    }

    /// The answer.
    pub fn answer(self) -> Answer {
        self.answer
    }

    /// What the answer says about the rows; nothing for a skip, or for a place that the question lacks.
    pub fn mark(self) -> Option<Mark> {
        match self.answer {
            Answer::Skip => None,
            Answer::NoneOfThese => Some(Mark::Reject(self.question)),
            Answer::Neither => Some(match *self.question.choices() {
                [first, second] => Mark::TradeOff(first, second),
                _ => Mark::TossUp(self.question),
            }),
            taken => {
                let question = self.question.led_by(taken.place()?)?;
                Some(match *question.choices() {
                    [winner, loser] => Mark::Prefer(winner, loser),
                    _ => Mark::Choose(question),
                })
            }
        }
    }
}

//! The rows that a person is asked about.

use std::fmt;

/// Two to five rows, of which a person is to take the best. The strict methods ask about two.
///
/// ```
/// use pskyline_elicit::Question;
///
/// assert_eq!(Question::new(7, 3).choices(), [7, 3]);
/// assert_eq!(Question::among(&[7, 3, 9]).unwrap().rows(), (7, 3));
/// assert_eq!(Question::among(&[7]), None);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Deserialize, serde::Serialize),
    serde(try_from = "Stored", into = "Stored")
)]
pub struct Question {
    /// Those past `count` are 0.
    rows: [usize; Self::MOST_CHOICES],
    count: u8,
}

impl Question {
    /// A question shows at most so many rows.
    pub const MOST_CHOICES: usize = 5;

    /// A question about any two rows.
    pub fn new(first: usize, second: usize) -> Self {
        Self { rows: [first, second, 0, 0, 0], count: 2 }
    }

    /// A question about these rows, if they are two to five.
    pub fn among(choices: &[usize]) -> Option<Self> {
        let mut rows = [0; Self::MOST_CHOICES];
        rows.get_mut(..choices.len())?.copy_from_slice(choices);
        (choices.len() >= 2).then_some(Self { rows, count: choices.len() as u8 })
    }

    /// The first two rows.
    pub fn rows(self) -> (usize, usize) {
        (self.rows[0], self.rows[1])
    }

    /// All the rows, in the order in which they are shown.
    pub fn choices(&self) -> &[usize] {
        &self.rows[..self.count.into()]
    }

    /// The same question with each row mapped, as from one table's numbers to another's.
    #[must_use]
    pub fn renumbered(mut self, mut map: impl FnMut(usize) -> usize) -> Self {
        self.rows[..self.count.into()].iter_mut().for_each(|row| *row = map(*row));
        self
    }

    /// With the row at `place` moved to the front.
    pub(crate) fn led_by(mut self, place: usize) -> Option<Self> {
        self.rows[..self.count.into()].get_mut(..=place)?.rotate_right(1);
        Some(self)
    }
}

impl fmt::Debug for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Question").field(&self.choices()).finish()
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize, serde::Serialize)]
#[serde(rename = "Question")]
struct Stored {
    first: usize,
    second: usize,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    more: Vec<usize>,
}

#[cfg(feature = "serde")]
impl From<Question> for Stored {
    fn from(question: Question) -> Self {
        let (first, second) = question.rows();
        Self { first, second, more: question.choices()[2..].to_vec() }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for Question {
    type Error = &'static str;

    fn try_from(Stored { first, second, more }: Stored) -> Result<Self, Self::Error> {
        Self::among(&[&[first, second], &more[..]].concat()).ok_or("a question has over five rows")
    }
}

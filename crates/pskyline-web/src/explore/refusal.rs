//! Why a change was not made, and what the page can offer in its place.

use pskyline::{Answers, Approach, Error, Remedy};
use pskyline_app::{Explanation, cause_of, conflict_in_words};
use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Refusal {
    message: String,
    /// The method under which the same change would be taken.
    method: Option<String>,
}

impl Refusal {
    fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), method: None }
    }

    pub(crate) fn stale() -> Self {
        Self::new("Another tab changed things, so that was not done. This tab has now caught up.")
    }

    pub(super) fn outdated() -> Self {
        Self::new(
            "Another program changed the saved answers, so that was not done. The page has now \
             caught up with them.",
        )
    }

    pub(super) fn unsaved(cause: &Error) -> Self {
        Self::new(format!("That could not be saved, so it was not done: {cause}"))
    }

    /// With the rows of a conflict by their names.
    pub(super) fn explained(error: Error, case: Explanation<'_>, said: &Answers) -> Self {
        let words = match &error {
            Error::Conflict(conflict) => {
                conflict_in_words(case, &Vec::from_iter(said.all_marks()), conflict).ok()
            }
            _ => None,
        };
        let plain = Self::from(error);
        Self { message: words.unwrap_or(plain.message), ..plain }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let message = match &error {
            Error::OutOfTime => "That was stopped, and nothing has changed.".into(),
            Error::NoDirection(term) => {
                format!("Strict priorities need a direction for each column, and {term} has none.")
            }
            other => cause_of(other),
        };
        let method =
            error.remedies().contains(&Remedy::Robust).then(|| Approach::Robust.to_string());
        Self { message, method }
    }
}

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Refusal {}

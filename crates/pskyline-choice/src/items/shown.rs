use std::ops::Deref;

use pskyline_elicit::Question;

/// The items of one question, as a slice. An answer names it, and so is about these items whatever has
/// been said since they were shown.
#[derive(Debug, PartialEq, Eq)]
pub struct Shown<'a, T> {
    pub(super) question: Question,
    pub(super) items: Vec<&'a T>,
}

impl<T> Shown<'_, T> {
    /// Their positions among all items.
    pub fn positions(&self) -> &[usize] {
        self.question.choices()
    }
}

impl<'a, T> Deref for Shown<'a, T> {
    type Target = [&'a T];

    fn deref(&self) -> &[&'a T] {
        &self.items
    }
}

impl<T> Clone for Shown<'_, T> {
    fn clone(&self) -> Self {
        Self { question: self.question, items: self.items.clone() }
    }
}

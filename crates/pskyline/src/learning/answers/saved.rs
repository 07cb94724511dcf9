use std::path::Path;

use pskyline_algebra::AttributeSet;
use pskyline_elicit::{Mark, Response};

use super::contents::{Contents, OTHER_DATA, Stamp};
use crate::{AnswerFile, Answers, Approach, Attributes, Error, Problem};

/// A file of answers, tied to the attributes and the cells that they were about. It writes versions
/// 1 and 2. The answers of an [`AnswerFile`] outlast a change of either.
#[derive(Clone, Debug)]
pub struct SavedAnswers {
    file: AnswerFile,
    stamp: Stamp,
    answers: Answers,
    is_robust: Option<bool>,
}

impl SavedAnswers {
    /// Reads the file at `path`, or starts empty if there is none.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is damaged, or is about other attributes or other cells.
    pub fn open(path: impl AsRef<Path>, problem: &Problem<'_>) -> Result<Self, Error> {
        Self::open_with(path, problem, AttributeSet::EMPTY)
    }

    /// The attributes that the file at `path` is about, if it is a file of answers.
    pub fn attributes_in(path: impl AsRef<Path>) -> Option<Attributes> {
        AnswerFile::open(path).ok()?.attributes()
    }

    /// Like [`SavedAnswers::open`], for a dialogue in which some attributes are `open`.
    ///
    /// # Errors
    ///
    /// As for [`SavedAnswers::open`].
    pub fn open_with(
        path: impl AsRef<Path>,
        problem: &Problem<'_>,
        open: AttributeSet,
    ) -> Result<Self, Error> {
        let (file, stamp) = (AnswerFile::open(path)?, Stamp::new(problem, open)?);
        let answers = file.last.as_ref().map(|(_, contents)| {
            contents.placed_in(problem.source).unwrap_or_else(|| contents.checked(problem, &stamp))
        });
        let answers = answers.transpose().map_err(|cause| file.refusal(cause))?.unwrap_or_default();
        if !answers.rows().iter().all(|&row| problem.in_scope(row)) {
            return Err(file.refusal(OTHER_DATA.into()));
        }
        let is_robust = file.method().map(|method| method == Approach::Robust);
        Ok(Self {
            file,
            stamp,
            answers,
            is_robust: is_robust.or((!open.is_empty()).then_some(true)),
        })
    }

    /// The likes and dislikes that the dialogue started from.
    pub fn marks(&self) -> &[Mark] {
        self.answers.marks()
    }

    /// The answers, oldest first.
    pub fn responses(&self) -> &[Response] {
        self.answers.responses()
    }

    /// Whether the answers are for the robust method, and not the likely one. `None` if there is
    /// no file yet, and nothing else has said so.
    pub fn is_robust(&self) -> Option<bool> {
        self.is_robust
    }

    /// Says for which method to save. The robust one writes version 2, and the likely one
    /// version 1.
    pub fn set_robust(&mut self, is_robust: bool) {
        self.is_robust = Some(is_robust);
    }

    /// Replaces the file in one step, so that an interruption leaves the old or the new. `marks`
    /// must be likes and dislikes.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn save(&mut self, marks: &[Mark], responses: &[Response]) -> Result<(), Error> {
        if marks.iter().any(|mark| mark.liked().or(mark.disliked()).is_none()) {
            return Err(Error::Argument("only likes, dislikes and answers can be saved".into()));
        }
        let answers = self.answers.revised(marks.to_vec(), responses.to_vec());
        self.file.replace(Contents::stamped(
            &self.stamp,
            self.is_robust == Some(true),
            &answers,
        ))?;
        self.answers = answers;
        Ok(())
    }
}

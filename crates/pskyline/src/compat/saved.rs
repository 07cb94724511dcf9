use std::path::Path;

use pskyline_algebra::AttributeSet;
use pskyline_elicit::{Mark, Response};

use crate::learning::answers::contents::{Contents, OTHER_DATA, Stamp};
use crate::{AnswerFile, Answers, Approach, Attributes, Error, Problem};

/// Writes version 2 for the robust method, and version 1 for the likely one.
#[deprecated(note = "use `AnswerFile`")]
#[derive(Clone, Debug)]
pub struct SavedAnswers {
    file: AnswerFile,
    stamp: Stamp,
    answers: Answers,
    is_robust: Option<bool>,
}

impl SavedAnswers {
    pub fn open(path: impl AsRef<Path>, problem: &Problem<'_>) -> Result<Self, Error> {
        Self::open_with(path, problem, AttributeSet::EMPTY)
    }

    pub fn attributes_in(path: impl AsRef<Path>) -> Option<Attributes> {
        AnswerFile::open(path).ok()?.attributes()
    }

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
        let is_robust = is_robust.or((!open.is_empty()).then_some(true));
        Ok(Self { file, stamp, answers, is_robust })
    }

    pub fn marks(&self) -> &[Mark] {
        self.answers.marks()
    }

    pub fn responses(&self) -> &[Response] {
        self.answers.responses()
    }

    pub fn is_robust(&self) -> Option<bool> {
        self.is_robust
    }

    pub fn set_robust(&mut self, is_robust: bool) {
        self.is_robust = Some(is_robust);
    }

    pub fn save(&mut self, marks: &[Mark], responses: &[Response]) -> Result<(), Error> {
        if marks.iter().any(|mark| mark.liked().or(mark.disliked()).is_none()) {
            return Err(Error::Argument("only likes, dislikes and answers can be saved".into()));
        }
        let answers = self.answers.revised(marks.to_vec(), responses.to_vec());
        let is_robust = self.is_robust == Some(true);
        self.file.replace(Contents::stamped(&self.stamp, is_robust, &answers))?;
        self.answers = answers;
        Ok(())
    }
}

use std::io;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::contents::{Contents, Stamp};
use super::disk::Draft;
use crate::learning::robust::spelled;
use crate::noisy::Digest;
use crate::{Answers, Approach, Attributes, Error, Problem, Request, Source};

/// A file of saved answers, of any version. It is replaced in one step, so that an interruption
/// leaves the old or the new.
///
/// ```
/// use pskyline::{AnswerFile, Mark, ReadOptions, Request, Table};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("answers.json");
/// let read = |text: &str| Table::from_bytes(text.into(), &ReadOptions::new());
/// let may = read("price,year\n20k,2007\n40k,2008\n")?;
/// let request = Request::new(&may, "low(price), high(year)")?.marks([Mark::Prefer(1, 0)]);
/// AnswerFile::open(&path)?.save(&request)?;
///
/// // Next month's list starts from this month's answers.
/// let june = read("price,year\n39k,2008\n22k,2007\n")?;
/// let request = Request::new(&june, "low(price), high(year)")?;
/// let answers = AnswerFile::open(&path)?.answers_for(request.problem())?;
/// let finding = request.answers(answers).learn()?;
/// assert!(finding.chance(0) > finding.chance(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct AnswerFile {
    path: PathBuf,
    /// What was last read or written, unless there was no file.
    pub(crate) last: Option<(Vec<u8>, Contents)>,
    page: Option<Value>,
    is_to_be_saved: bool,
    is_shared: bool,
}

impl AnswerFile {
    /// Reads the file at `path`, or starts empty if there is none.
    ///
    /// # Errors
    ///
    /// If it cannot be read, is damaged, or is of a later release.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(path.as_ref(), true)
    }

    /// Unless it `is_to_be_saved`, the file must be there.
    pub(in crate::learning) fn read(path: &Path, is_to_be_saved: bool) -> Result<Self, Error> {
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let mut file = Self { path, last: None, page: None, is_to_be_saved, is_shared: false };
        match std::fs::read(&file.path) {
            Ok(bytes) => {
                let contents = Contents::parse(&bytes).map_err(|cause| file.refusal(cause))?;
                (file.page, file.last) = (contents.page.clone(), Some((bytes, contents)));
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound && is_to_be_saved => {}
            Err(error) => return Err(file.refusal(format!("cannot be read: {error}"))),
        }
        Ok(file)
    }

    /// Lets other programs write the file meanwhile. A save then changes only what has changed here.
    #[doc(hidden)]
    #[must_use]
    pub fn shared(self) -> Self {
        Self { is_shared: true, ..self }
    }

    /// The attributes that were last learned about.
    pub fn attributes(&self) -> Option<Attributes> {
        self.last.as_ref()?.1.attributes()
    }

    /// `None` while there is no file.
    #[doc(hidden)]
    pub fn version(&self) -> Option<u64> {
        self.last.as_ref().map(|(_, contents)| contents.version)
    }

    /// The method that was last used.
    pub fn method(&self) -> Option<Approach> {
        self.last.as_ref().map(|(_, contents)| contents.method())
    }

    /// The settings that the page, the command and Python keep beside the answers. They are saved
    /// again as they are.
    pub fn page(&self) -> Option<&Value> {
        self.page.as_ref()
    }

    /// Replaces that, from the next save on.
    pub fn set_page(&mut self, page: Option<Value>) {
        self.page = page;
    }

    /// The answers, in the rows of `problem`'s table.
    ///
    /// # Errors
    ///
    /// If the table lacks a column of the file's attributes. Versions 1 and 2 hold no cells, so
    /// they must be about these attributes, rows and values.
    pub fn answers_for(&self, problem: &Problem<'_>) -> Result<Answers, Error> {
        let Some((_, contents)) = &self.last else { return Ok(Answers::default()) };
        let answers = match contents.placed_in(&Digest::of(problem)?) {
            Some(placed) => placed,
            None => contents.checked(problem, &Stamp::new(problem, problem.open())?),
        };
        Ok(answers.map_err(|cause| self.refusal(cause))?.of_alternatives(problem))
    }

    /// The same while no attribute is chosen.
    ///
    /// # Errors
    ///
    /// As for [`AnswerFile::answers_for`], and for versions 1 and 2.
    pub fn answers_in(&self, source: &dyn Source) -> Result<Answers, Error> {
        let Some((_, contents)) = &self.last else { return Ok(Answers::default()) };
        let placed = contents.placed_in(source);
        let placed = placed.unwrap_or_else(|| Err("opens only with its attributes".into()));
        placed.map_err(|cause| self.refusal(cause))
    }

    /// Saves the attributes, the method and all that was said, as version 4. The likely method
    /// writes version 1, unless that could not hold it all.
    ///
    /// # Errors
    ///
    /// If a row is past the end, or the file cannot be written or [is outdated](Self::is_outdated).
    pub fn save(&mut self, request: &Request<'_>) -> Result<(), Error> {
        let (problem, answers) = (request.problem(), request.said());
        let would_lose_cells =
            self.last.as_ref().is_some_and(|(_, own)| own.has_marks_with_cells());
        let fits = self.page.is_none()
            && !would_lose_cells
            && answers.strict() == *answers
            && problem.repeats().is_none()
            && answers.rows().iter().all(|&row| problem.in_scope(row));
        self.write(if request.approach == Approach::Likely && fits {
            Contents::stamped(&Stamp::new(problem, problem.open())?, false, answers)
        } else {
            let attributes = spelled(&problem.preference, problem.open());
            Contents::with_cells(attributes, request.approach, &answers.seen_under(problem)?)
        })
    }

    /// The same while no attribute is chosen.
    ///
    /// # Errors
    ///
    /// As for [`AnswerFile::save`].
    pub fn save_alone(
        &mut self,
        source: &dyn Source,
        method: Approach,
        answers: &Answers,
    ) -> Result<(), Error> {
        self.write(Contents::with_cells(Vec::new(), method, &answers.seen_in(source)?))
    }

    /// Whether another program has written the file since this one read or wrote it. Saving would
    /// then lose that program's answers.
    pub fn is_outdated(&self) -> bool {
        let last = self.last.as_ref().map(|(bytes, _)| bytes);
        std::fs::read(&self.path).is_ok_and(|bytes| last != Some(&bytes))
    }

    /// Tries the file's folder and its permissions, without touching the file.
    ///
    /// # Errors
    ///
    /// If nothing could be saved there.
    pub fn check_writable(&self) -> Result<(), Error> {
        Draft::of(&self.path).map(drop).map_err(|error| self.unwritable(&error))
    }

    fn write(&mut self, mut contents: Contents) -> Result<(), Error> {
        contents.page.clone_from(&self.page);
        let draft = Draft::of(&self.path).map_err(|error| self.unwritable(&error))?;
        let merged = self.is_outdated().then(|| self.merged(&contents)).transpose()?;
        let own = contents.to_bytes();
        draft.commit(merged.as_ref().unwrap_or(&own)).map_err(|error| self.unwritable(&error))?;
        self.last = Some((own, contents));
        Ok(())
    }

    fn merged(&self, own: &Contents) -> Result<Vec<u8>, Error> {
        let theirs = Self::read(&self.path, true).ok().filter(|_| self.is_shared);
        let base = self.last.as_ref().map(|(_, contents)| contents.clone()).unwrap_or_default();
        let merged = theirs.and_then(|theirs| own.merged(&base, &theirs.last?.1));
        let refusal = || self.refusal("was changed by another program meanwhile".into());
        Ok(merged.ok_or_else(refusal)?.to_bytes())
    }

    /// Whatever the file holds now.
    pub(crate) fn replace(&mut self, contents: Contents) -> Result<(), Error> {
        let bytes = contents.to_bytes();
        let replaced = Draft::of(&self.path).and_then(|draft| draft.commit(&bytes));
        replaced.map_err(|error| self.unwritable(&error))?;
        self.last = Some((bytes, contents));
        Ok(())
    }

    fn unwritable(&self, error: &io::Error) -> Error {
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "its folder does not exist".into(),
            io::ErrorKind::Other => error.to_string(),
            other => other.to_string(),
        };
        Error::SavedAnswers(format!("cannot write {:?}: {cause}", self.path))
    }

    #[doc(hidden)]
    pub fn refusal(&self, cause: String) -> Error {
        let advice = ". It was left as it is; to start afresh, save to another file";
        let advice = if self.is_to_be_saved { advice } else { "" };
        Error::SavedAnswers(format!("{:?} {cause}{advice}", self.path))
    }
}

//! The file in which a dialogue is kept. Every later release must open what this one writes.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use pskyline_algebra::AttributeSet;
use pskyline_elicit::{Answer, Mark, Question, Response};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::learning::robust::spelled;
use crate::{Attributes, Error, Problem};

const FORMAT: &str = "pskyline-answers";
/// Version 2 is version 1 for the robust method: it has the key `method`, and may have bare names.
const LIKELY_VERSION: u64 = 1;
const ROBUST_VERSION: u64 = 2;
const ROBUST: &str = "robust";
pub(crate) const ANSWERS: [(Answer, &str); 4] = [
    (Answer::First, "first"),
    (Answer::Second, "second"),
    (Answer::Neither, "neither"),
    (Answer::Skip, "skip"),
];

/// A file of answers, tied to the attributes and the cells that they were about.
#[derive(Clone, Debug)]
pub struct SavedAnswers {
    path: PathBuf,
    attributes: Vec<String>,
    fingerprint: String,
    marks: Vec<Mark>,
    responses: Vec<Response>,
    is_robust: Option<bool>,
}

#[derive(Deserialize)]
struct Heading {
    format: String,
    version: u64,
}

/// Rows count from 1.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Contents {
    format: String,
    version: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    method: Option<String>,
    attributes: Vec<String>,
    fingerprint: String,
    like: Vec<usize>,
    dislike: Vec<usize>,
    answers: Vec<SavedAnswer>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct SavedAnswer {
    first: usize,
    second: usize,
    answer: String,
}

impl SavedAnswers {
    /// Reads the file at `path`, or starts empty if there is none. A file that is damaged, or is
    /// about other attributes or other cells, is an error.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is damaged, or is about other attributes or other cells.
    pub fn open(path: impl AsRef<Path>, problem: &Problem<'_>) -> Result<Self, Error> {
        Self::open_with(path, problem, AttributeSet::EMPTY)
    }

    /// The attributes that the file at `path` is about, if it is a file of answers.
    pub fn attributes_in(path: impl AsRef<Path>) -> Option<Attributes> {
        let file: Contents = serde_json::from_slice(&std::fs::read(path).ok()?).ok()?;
        file.attributes.join(", ").parse().ok()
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
        let mut saved = Self::blank(path.as_ref(), problem, open)?;
        let loaded = match std::fs::read(&saved.path) {
            Ok(bytes) => saved.load(&bytes, problem),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            Err(error) => Err(format!("cannot be read: {error}")),
        };
        let advice = "It was left as it is; to start afresh, save to another file";
        loaded
            .map_err(|cause| Error::SavedAnswers(format!("{:?} {cause}. {advice}", saved.path)))?;
        Ok(saved)
    }

    /// Whatever the file now holds.
    pub(crate) fn blank(
        path: &Path,
        problem: &Problem<'_>,
        open: AttributeSet,
    ) -> Result<Self, Error> {
        Ok(Self {
            path: path.canonicalize().unwrap_or_else(|_| path.to_owned()),
            attributes: spelled(&problem.preference, open),
            fingerprint: fingerprint(problem)?,
            marks: Vec::new(),
            responses: Vec::new(),
            is_robust: (!open.is_empty()).then_some(true),
        })
    }

    /// The likes and dislikes that the dialogue started from.
    pub fn marks(&self) -> &[Mark] {
        &self.marks
    }

    /// The answers, oldest first.
    pub fn responses(&self) -> &[Response] {
        &self.responses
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
        let unsupported =
            || Error::Argument("only likes, dislikes and answers can be saved".into());
        let is_robust = self.is_robust == Some(true);
        let mut file = Contents {
            format: FORMAT.into(),
            version: if is_robust { ROBUST_VERSION } else { LIKELY_VERSION },
            method: is_robust.then(|| ROBUST.into()),
            // The robust method samples alike only if the attributes come in the same order.
            attributes: if is_robust { self.attributes.clone() } else { sorted(&self.attributes) },
            fingerprint: self.fingerprint.clone(),
            like: Vec::new(),
            dislike: Vec::new(),
            answers: Vec::new(),
        };
        for mark in marks {
            match mark {
                Mark::Like(row) => file.like.push(row + 1),
                Mark::Dislike(row) => file.dislike.push(row + 1),
                _ => return Err(unsupported()),
            }
        }
        for response in responses {
            let (first, second) = response.question().rows();
            let (_, word) = ANSWERS
                .iter()
                .find(|(answer, _)| *answer == response.answer())
                .ok_or_else(unsupported)?;
            file.answers.push(SavedAnswer {
                first: first + 1,
                second: second + 1,
                answer: (*word).into(),
            });
        }
        replace(&self.path, &file).map_err(|error| {
            Error::SavedAnswers(format!("cannot write {:?}: {}", self.path, error.kind()))
        })?;
        (self.marks, self.responses) = (marks.to_vec(), responses.to_vec());
        Ok(())
    }

    fn load(&mut self, bytes: &[u8], problem: &Problem<'_>) -> Result<(), String> {
        let damaged = |cause: &dyn ToString| {
            format!("is damaged, or is not a file of answers: {}", cause.to_string().escape_debug())
        };
        let heading: Heading = serde_json::from_slice(bytes).map_err(|error| damaged(&error))?;
        if heading.format != FORMAT {
            return Err(damaged(&"it names another format"));
        }
        if ![LIKELY_VERSION, ROBUST_VERSION].contains(&heading.version) {
            return Err(format!("has version {}, which needs a newer pskyline", heading.version));
        }
        let file: Contents = serde_json::from_slice(bytes).map_err(|error| damaged(&error))?;
        let is_robust = *self.is_robust.insert(file.version == ROBUST_VERSION);
        if file.method.as_deref() != is_robust.then_some(ROBUST) {
            return Err(damaged(&"its method does not go with its version"));
        }
        if sorted(&file.attributes) != sorted(&self.attributes) {
            return Err(format!(
                "holds answers about other attributes: {:?}",
                file.attributes.join(", ")
            ));
        }
        if file.fingerprint != self.fingerprint {
            return Err(
                "holds answers about other data: the table or the rows in use have changed".into(),
            );
        }

        let row = |number: usize| {
            let row = number.checked_sub(1).filter(|&row| problem.check_row(row).is_ok());
            row.ok_or_else(|| damaged(&format!("there is no row {number}")))
        };
        let likes = file.like.iter().map(|&number| row(number).map(Mark::Like));
        let dislikes = file.dislike.iter().map(|&number| row(number).map(Mark::Dislike));
        self.marks = likes.chain(dislikes).collect::<Result<_, _>>()?;
        for SavedAnswer { first, second, answer } in file.answers {
            let known = ANSWERS.iter().find(|(_, word)| *word == answer);
            let (answer, _) =
                known.ok_or_else(|| damaged(&format!("{answer} is not an answer")))?;
            self.responses.push(Response::new(Question::new(row(first)?, row(second)?), *answer));
        }
        Ok(())
    }
}

fn sorted(attributes: &[String]) -> Vec<String> {
    let mut sorted = attributes.to_vec();
    sorted.sort();
    sorted
}

fn replace(path: &Path, contents: &Contents) -> io::Result<()> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all((serde_json::to_string_pretty(contents)? + "\n").as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}

/// SHA-256 of the attribute columns in order of name: for each row in scope, its position, then
/// the length and the bytes of its trimmed cell. Numbers are 8 bytes, little-endian.
fn fingerprint(problem: &Problem<'_>) -> Result<String, Error> {
    let mut columns = problem.columns_in_use();
    columns.sort_by_key(|&column| &problem.source.column_names()[column]);
    let mut hash = Sha256::new();
    for column in columns {
        for (row, label) in problem.source.hashed_labels(column)?.iter().enumerate() {
            if problem.in_scope(row) {
                let text = label.as_deref().unwrap_or_default().trim();
                hash.update((row as u64).to_le_bytes());
                hash.update((text.len() as u64).to_le_bytes());
                hash.update(text);
            }
        }
    }
    Ok(hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect())
}

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;
use serde_json::Value;

use crate::{
    AnswerFile, Answers, Attributes, Error, Mark, Memory, Problem, Request, Scope, Source,
};

/// Someone's answers about one table, to [decide together](crate::Together) or to
/// [start another person from](Request::others).
#[derive(Clone, Debug)]
pub struct Person {
    name: String,
    attributes: Attributes,
    answers: Answers,
    file: Option<Arc<AnswerFile>>,
    notes: Vec<String>,
    memory: Memory,
}

impl Person {
    /// `attributes` are what they were asked about, and `answers` are in the rows of the table.
    pub fn new(name: impl Into<String>, attributes: Attributes, answers: Answers) -> Self {
        Self {
            name: name.into(),
            attributes,
            answers,
            file: None,
            notes: Vec::new(),
            memory: Memory::default(),
        }
    }

    /// One for each [file of answers](AnswerFile), called as the file is without its extension, in
    /// the order of their names. No file is changed.
    ///
    /// # Errors
    ///
    /// Names the file that is missing, damaged, empty, given twice, called as another is, or about
    /// columns that `source` lacks.
    pub fn open_all(
        paths: &[impl AsRef<Path> + Sync],
        source: &dyn Source,
        scope: &Scope,
    ) -> Result<Vec<Self>, Error> {
        let open = |(name, file)| Self::open(name, file, source, scope);
        let all: Vec<_> = Self::files(paths)?.into_par_iter().map(open).collect();
        all.into_iter().collect()
    }

    /// Those files as they are, each with its person's name.
    #[doc(hidden)]
    pub fn files(paths: &[impl AsRef<Path> + Sync]) -> Result<Vec<(String, AnswerFile)>, Error> {
        let (mut files, mut names) = (HashMap::new(), HashMap::new());
        for path in paths.iter().map(AsRef::as_ref) {
            let whole = path.canonicalize().unwrap_or_else(|_| path.to_owned());
            if files.insert(whole, path).is_some() {
                return Err(Error::SavedAnswers(format!("{path:?} is given twice")));
            }
            if let Some(other) = names.insert(name_of(path), path) {
                let cause = "would be two people with one name; rename one";
                return Err(Error::SavedAnswers(format!("{other:?} and {path:?} {cause}")));
            }
        }
        let read = |path: &Path| Ok((name_of(path), AnswerFile::read(path, false)?));
        let all: Vec<Result<_, Error>> = paths.par_iter().map(|path| read(path.as_ref())).collect();
        let mut all: Vec<_> = all.into_iter().collect::<Result<_, _>>()?;
        all.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(all)
    }

    fn open(
        name: String,
        file: AnswerFile,
        source: &dyn Source,
        scope: &Scope,
    ) -> Result<Self, Error> {
        let attributes =
            file.attributes().ok_or_else(|| file.refusal("names no attributes".into()))?;
        let answers_in = |scope: &Scope| {
            let problem = Problem::new(source, attributes.preference(), &scope.clone().uncounted());
            file.answers_for(
                &problem
                    .map_err(|error| file.refusal(format!("does not fit this table: {error}")))?,
            )
        };
        // Versions 1 and 2 open only on the rows that they were saved with.
        let unfiltered = Scope::new().per(&scope.per).across(&scope.across);
        let answers = answers_in(scope).or_else(|error| answers_in(&unfiltered).or(Err(error)))?;
        let has_limits = file.page().is_some_and(|page| {
            let is_given = |all: &Value| all.as_array().is_some_and(|all| !all.is_empty());
            is_given(&page["settings"]["where"])
                || is_given(&page["where"])
                || !page["arrangement"].is_null()
        });
        if answers.all_marks().next().is_none() && !has_limits {
            return Err(file.refusal("holds no answers yet".into()));
        }
        let unused = has_limits.then_some(
            "learning from them takes their answers alone, not their limits or arrangement",
        );
        let is_gone = |row: usize| row >= source.row_count();
        let gone = answers.all_marks().flat_map(Mark::rows).any(is_gone);
        let gone =
            gone.then_some("some rows have changed or gone since, and count as they were seen");
        let notes =
            gone.into_iter().chain(unused).map(|note| format!("{name:?}: {note}")).collect();
        Ok(Self { file: Some(file.into()), notes, ..Self::new(name, attributes, answers) })
    }

    /// What they go by.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What to know of how their file was used.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The file that they were opened from.
    #[doc(hidden)]
    pub fn file(&self) -> Option<&AnswerFile> {
        self.file.as_deref()
    }

    /// With their attributes put in other words, and `notes` on that.
    #[doc(hidden)]
    #[must_use]
    pub fn restated(mut self, attributes: Attributes, notes: Vec<String>) -> Self {
        self.notes.extend(notes.iter().map(|note| format!("{:?}: {note}", self.name)));
        Self { attributes, ..self }
    }

    /// The robust method on their answers. Such requests of one person share their work.
    ///
    /// # Errors
    ///
    /// As for [`Problem::new`].
    pub fn request<'a>(&self, source: &'a dyn Source, scope: &Scope) -> Result<Request<'a>, Error> {
        let problem = Problem::new(source, self.attributes.preference(), scope)?;
        Ok(Request::on(problem).answers(self.answers.clone()).memory(self.memory.clone()))
    }
}

impl Request<'_> {
    /// Starts the robust method from what these people said about the same table. Someone who is like
    /// none of them soon shows it, and [the estimate](pskyline_choice::Estimate::others) says how far
    /// it rests on them.
    pub fn others(mut self, people: &[Person]) -> Self {
        let answers = |person: &Person| person.answers.clone().of_alternatives(self.problem());
        self.others = people.iter().map(answers).collect();
        self
    }
}

fn name_of(path: &Path) -> String {
    path.file_stem().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

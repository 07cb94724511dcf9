//! The file of answers, and the page's own settings in it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use pskyline::algebra::Criterion;
use pskyline::{AnswerFile, Answers, Approach, Attributes, Error};
use serde::{Deserialize, Serialize};

use super::Refusal;
use super::choice::{Choice, Flags, Hand, Missing};
use super::loaded::{Loaded, Origin};
use super::view::{View, Work};

pub(super) struct Saving {
    path: PathBuf,
    file: AnswerFile,
    /// The table that the file is about, and what the command line said of it. Answers about any
    /// other table are not written over it.
    start: Option<(Origin, Choice)>,
    /// Whether the last save failed, and why the saved settings were not taken up, if so.
    has_failed: bool,
    misfit: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Status {
    text: String,
    is_warning: bool,
}

/// The key `page` of the file. Every later release must open it.
#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
struct Kept {
    settings: Settings,
    /// What the command line said. If it says so again, the page has the last word.
    given: Settings,
    by: Vec<String>,
    arrangement: Option<Hand>,
}

#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
struct Settings {
    attributes: String,
    #[serde(rename = "where")]
    filters: Vec<String>,
    missing: Missing,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    per: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    across: Vec<String>,
    reading: Flags,
}

impl Saving {
    pub(super) fn new(path: &Path) -> Result<Self, Error> {
        let file = AnswerFile::open(path)?;
        file.check_writable()?;
        Ok(Self { path: path.into(), file, start: None, has_failed: false, misfit: None })
    }

    pub(super) fn has_table(&self) -> bool {
        self.start.is_some()
    }

    pub(super) fn status(&self, view: &View) -> Status {
        let path = self.path.display();
        let (text, is_warning) = match &self.misfit {
            _ if !self.has_table() => (format!("answers will be saved in {path}"), false),
            _ if !self.is_about(view) => ("answers about this table are not saved".into(), true),
            _ if self.has_failed => (format!("the last change could not be saved in {path}"), true),
            Some(cause) => {
                (format!("answers are saved in {path}, whose settings did not fit: {cause}"), true)
            }
            None => (format!("answers are saved in {path}"), false),
        };
        Status { text, is_warning }
    }

    /// The view that the file holds, under what the command line has `given`.
    pub(super) fn resume(
        &mut self,
        origin: Origin,
        given: Choice,
        work: Work<'_>,
    ) -> Result<View, Refusal> {
        let file = AnswerFile::open(&self.path)?;
        let kept = file.page().map(Kept::deserialize).transpose();
        let kept = kept
            .map_err(|error| Error::SavedAnswers(format!("{:?} is damaged: {error}", self.path)))?;
        let open = |kept| saved_view(&file, &origin, &given, kept, work);
        let (view, misfit) = match open(kept.as_ref()) {
            // A limit may name a column that this month's table lacks.
            Err(refusal) if kept.is_some() && !work.budget.is_spent() => {
                (open(None)?, Some(refusal.to_string()))
            }
            other => (other?, None),
        };
        if view.table().is_some() {
            let mut next = Self {
                path: self.path.clone(),
                file,
                start: Some((origin, given)),
                has_failed: false,
                misfit,
            };
            next.save(&view)?;
            *self = next;
        }
        Ok(view)
    }

    /// The file's view, if another program has written it meanwhile.
    pub(super) fn catch_up(&mut self, work: Work<'_>) -> Result<Option<View>, Refusal> {
        let start = self.start.clone().filter(|_| self.file.is_outdated());
        start.map(|(origin, given)| self.resume(origin, given, work)).transpose()
    }

    pub(super) fn save(&mut self, view: &View) -> Result<(), Error> {
        let start = self.start.as_ref().filter(|_| self.is_about(view));
        let Some(((_, given), table)) = start.zip(view.table()) else { return Ok(()) };
        self.file.set_page(Kept::of(&view.choice, given).map(|kept| serde_json::json!(kept)));
        let saved = match view.request()? {
            Some(request) => self.file.save(&request),
            None => self.file.save_alone(table, view.choice.method, &view.said),
        };
        self.has_failed = saved.is_err();
        saved
    }

    fn is_about(&self, view: &View) -> bool {
        let both = self.start.as_ref().zip(view.loaded.as_ref());
        both.is_some_and(|((origin, _), loaded)| origin.is_same(&loaded.origin))
    }
}

fn saved_view(
    file: &AnswerFile,
    origin: &Origin,
    given: &Choice,
    kept: Option<&Kept>,
    work: Work<'_>,
) -> Result<View, Refusal> {
    let mut choice = Choice { method: file.method().unwrap_or(given.method), ..given.clone() };
    if given.wishes.is_empty()
        || kept.is_some_and(|kept| kept.given.attributes == Settings::of(given).attributes)
    {
        choice.wishes.clear();
        // Of repeats the file names the means, where the page shows the columns.
        let shown = kept.and_then(|kept| kept.settings.attributes.parse::<Attributes>().ok());
        let is_saved = |shown: &Attributes| {
            file.attributes().is_some_and(|saved| all_summed_up(&saved) == all_summed_up(shown))
        };
        let saved = shown.filter(is_saved).or_else(|| file.attributes());
        saved.iter().for_each(|saved| choice.set_attributes(saved));
    }
    kept.into_iter().for_each(|kept| kept.restore(&mut choice));

    let loaded = Arc::new(Loaded::new(origin.clone(), &choice.flags));
    let bare = View { loaded: Some(Arc::clone(&loaded)), choice, ..View::default() };
    let said = match (bare.request()?, bare.table()) {
        (Some(request), _) => file.answers_for(request.problem())?,
        (_, Some(table)) => file.answers_in(table)?,
        _ => Answers::default(),
    };
    let mut choice = bare.choice;
    choice.set_said(&said);
    View::new(loaded, choice, said, work)
}

fn all_summed_up(attributes: &Attributes) -> Vec<Criterion> {
    attributes.preference().criteria().iter().map(|own| own.summed_up(&|_| true)).collect()
}

impl Kept {
    /// `None` if there is nothing to keep. That lets the likely method write version 1, so for it
    /// what the command line says is not kept either.
    fn of(choice: &Choice, given: &Choice) -> Option<Self> {
        let (settings, given) = (Settings::of(choice), Settings::of(given));
        let is_as_given = settings.rest() == given.rest()
            && (given.attributes.is_empty() || given.attributes == settings.attributes);
        let is_plain =
            choice.method == Approach::Likely || settings.rest() == Settings::default().rest();
        let kept =
            Self { settings, given, by: choice.by.clone(), arrangement: choice.hand.clone() };
        (!(is_as_given && is_plain && kept.by.is_empty() && kept.arrangement.is_none()))
            .then_some(kept)
    }

    /// Each setting on which the command line is silent, or says what it said before.
    fn restore(&self, choice: &mut Choice) {
        fn restore<T: Clone + Default + PartialEq>(now: &mut T, before: &T, kept: &T) {
            if *now == T::default() || now == before {
                now.clone_from(kept);
            }
        }
        let Self { settings, given, .. } = self;
        restore(&mut choice.filters, &given.filters, &settings.filters);
        restore(&mut choice.per, &given.per, &settings.per);
        restore(&mut choice.across, &given.across, &settings.across);
        restore(&mut choice.missing, &given.missing, &settings.missing);
        restore(&mut choice.flags, &given.reading, &settings.reading);
        choice.by.clone_from(&self.by);
        choice.hand = self
            .arrangement
            .clone()
            .filter(|_| settings.attributes == Settings::of(choice).attributes);
    }
}

impl Settings {
    fn rest(&self) -> ([&[String]; 3], Missing, &Flags) {
        ([&self.filters, &self.per, &self.across], self.missing, &self.reading)
    }

    fn of(choice: &Choice) -> Self {
        Self {
            attributes: choice.attributes().map_or(String::new(), |all| all.to_string()),
            filters: choice.filters.clone(),
            missing: choice.missing,
            per: choice.per.clone(),
            across: choice.across.clone(),
            reading: choice.flags.clone(),
        }
    }
}

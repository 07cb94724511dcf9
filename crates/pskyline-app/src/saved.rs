//! A spec in a file of answers.

use std::path::{Path, PathBuf};

use pskyline::algebra::Criterion;
use pskyline::{AnswerFile, Approach, Error, Missing, Person, Request, Source};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use crate::spec::{Units, spelled, spelled_among};
use crate::words::list;
use crate::{Arrangement, Data, Flags, Origin, ReadFlags, Setting, Spec, Stated};

/// Several programs may share the file: each save changes only what its own person has changed.
#[derive(Debug)]
pub struct Saved {
    file: AnswerFile,
    kept: Kept,
    /// Whether this run has conditions of its own, to record in place of the last run's.
    has_filters: bool,
}

#[derive(Debug)]
pub struct Resumed {
    pub data: Data,
    pub spec: Spec,
    /// What the file has added to the flags, and what it has not.
    pub notes: Vec<String>,
}

/// The key `page` of the file. Every later release must open it.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default, rename_all = "camelCase")]
struct Kept {
    /// Their conditions are the limits that were stated.
    settings: Flags,
    #[serde(skip_serializing_if = "Units::is_empty")]
    units: Units,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    stated: Vec<Stated>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    is_proposed: bool,
    given: Flags,
    by: Vec<String>,
    arrangement: Option<Arrangement>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    is_arrangement_off: bool,
    /// The conditions of the last run that had any as flags.
    #[serde(rename = "where", skip_serializing_if = "Vec::is_empty")]
    filters: Vec<String>,
    /// What another program keeps there.
    #[serde(flatten)]
    foreign: Map<String, Value>,
}

impl Origin {
    /// Reads the table, and gives the spec of `flags` on it, and of the `saved` file wherever those are silent.
    pub fn resume(&self, saved: Option<&mut Saved>, flags: &Flags) -> Result<Resumed, Error> {
        if let Some(saved) = saved {
            return saved.resume(self, flags);
        }
        let (data, spec) = self.read_for(flags.to_spec(), Vec::new())?;
        Ok(Resumed { data, spec, notes: Vec::new() })
    }
}

/// The people who saved the files at `paths`, with their targets and widths in the units of `source`.
pub fn people(paths: &[PathBuf], source: &dyn Source, spec: &Spec) -> Result<Vec<Person>, Error> {
    let converted = |person: Person| {
        // Another program may keep settings of any shape beside the answers.
        let Some(Ok(saved)) = person.file().cloned().map(Saved::of) else { return Ok(person) };
        let attributes = spelled_among(&saved.attributes(), source.column_names());
        let mut theirs = Spec {
            attributes,
            units: saved.kept.units,
            filters: spec.conditions().cloned().collect(),
            ..Spec::default()
        };
        match theirs.convert_units(source) {
            notes if notes.is_empty() => Ok(person),
            notes => Ok(person.restated(spelled(&theirs.attributes).parse()?, notes)),
        }
    };
    Person::open_all(paths, source, &spec.scope()?)?.into_iter().map(converted).collect()
}

impl Saved {
    /// Fails unless the file is whole or absent, can be written, and is none of the `others`, which
    /// are only ever read.
    pub fn open(path: &Path, others: &[PathBuf]) -> Result<Self, Error> {
        if others.iter().any(|other| is_same_file(path, other)) {
            let cause = "is given twice: to save in, and among the others";
            return Err(Error::SavedAnswers(format!("{path:?} {cause}")));
        }
        let file = AnswerFile::open(path)?.shared();
        file.check_writable()?;
        Self::of(file).map_err(|error| Error::SavedAnswers(format!("{path:?} is damaged: {error}")))
    }

    fn of(file: AnswerFile) -> serde_json::Result<Self> {
        let kept = file.page().map(Kept::deserialize).transpose()?.unwrap_or_default();
        Ok(Self { file, kept, has_filters: true })
    }

    /// What `file` says beside its answers, for a table that has been read. Its settings wait to be
    /// taken up, with the last run's conditions among the limits.
    pub(crate) fn spec_in(file: &AnswerFile) -> Spec {
        // Another program may keep settings of any shape beside the answers.
        let alone = || Self { file: file.clone(), kept: Kept::default(), has_filters: true };
        let saved = Self::of(file.clone()).unwrap_or_else(|_| alone());
        let Kept { settings, by, filters, .. } = &saved.kept;
        let limits = [&settings.filters[..], filters].concat();
        let waiting =
            Spec { limits, by: by.clone(), reading: ReadFlags::default(), ..settings.to_spec() };
        let mut spec = Spec {
            missing: settings.missing,
            seed: settings.seed.unwrap_or_default(),
            attributes: settings.attributes.clone(),
            arrangement: saved.kept.arrangement.clone(),
            units: saved.kept.units.clone(),
            reading: settings.reading.clone(),
            set_aside: waiting.settings().into_iter().map(|own| (own, String::new())).collect(),
            ..Spec::default()
        };
        spec.set_attributes(saved.attributes());
        spec.is_arranged = spec.arrangement.is_some()
            && !saved.kept.is_arrangement_off
            && spelled(&spec.attributes) == spelled(&settings.attributes);
        spec
    }

    pub fn is_new(&self) -> bool {
        self.file.version().is_none()
    }

    /// Whether the file holds something that another program has written.
    pub fn is_outdated(&self) -> bool {
        self.file.is_outdated()
    }

    fn resume(&mut self, origin: &Origin, flags: &Flags) -> Result<Resumed, Error> {
        let Kept { settings, given, by, filters, .. } = &self.kept;
        let mut news = if flags.are_a_start { flags.beyond(given) } else { flags.clone() };
        if news.filters.is_empty() && !flags.filters.is_empty() {
            news.filters.clone_from(filters);
        }
        let mut saved =
            Spec { limits: settings.filters.clone(), by: by.clone(), ..settings.to_spec() };
        // Version 3 has the conditions of flags among the limits. New flags replace those.
        if self.file.version() == Some(3) && !flags.filters.is_empty() {
            saved.limits.retain(|own| !given.filters.contains(own) || flags.filters.contains(own));
        }
        saved.per.retain(|_| news.per.is_empty());
        saved.across.retain(|_| news.across.is_empty());

        let whole = news.over(settings);
        let mut spec = Spec {
            method: news.method.or(self.file.method()).unwrap_or_default(),
            missing: whole.missing,
            seed: whole.seed.unwrap_or_default(),
            attributes: settings.attributes.clone(),
            arrangement: self.kept.arrangement.clone(),
            units: self.kept.units.clone(),
            stated: self.kept.stated.clone(),
            is_proposed: self.kept.is_proposed && news.attributes.is_empty(),
            ..news.to_spec()
        };
        // The command that began a dialogue resumes it, with what has been said of the columns since.
        if spec.stated.iter().any(Stated::is_of_attributes)
            && flags.beyond(given).attributes.is_empty()
        {
            news.attributes.clear();
        }
        let attributes =
            if news.attributes.is_empty() { self.attributes() } else { news.attributes.clone() };
        spec.set_attributes(attributes.clone());
        spec.match_flags_to_statements(&flags.filters);
        let (data, mut spec) = origin.read_for(spec, saved.settings())?;
        let text = |all: &[Criterion]| spelled(&spelled_among(all, data.table().names()));
        // A flag may have changed an attribute, and so may a conversion to this table's units.
        let names = data.table().names();
        let before = Spec { attributes: spelled_among(&self.attributes(), names), ..spec.clone() };
        spec.drop_overruled(&before, names);
        spec.is_arranged = spec.arrangement.is_some()
            && !self.kept.is_arrangement_off
            && text(&attributes) == text(&saved.attributes);
        spec.said = match spec.bind(data.source()) {
            Ok(problem) => self.file.answers_for(&problem)?,
            Err(_) if !matches!(self.file.version(), Some(1 | 2)) => {
                self.file.answers_in(data.source())?
            }
            Err(error) => return Err(error),
        };

        let notes = self.notes(&spec, &saved, &news);
        (self.kept.given, self.has_filters) = (flags.over(given), !flags.filters.is_empty());
        Ok(Resumed { data, spec, notes })
    }

    /// With repeats the file names the means, where the settings have the columns as they were given.
    fn attributes(&self) -> Vec<Criterion> {
        let saved =
            self.file.attributes().map_or(Vec::new(), |all| all.preference().criteria().to_vec());
        let summed =
            |all: &[Criterion]| Vec::from_iter(all.iter().map(|own| own.summed_up(&|_| true)));
        let shown = &self.kept.settings.attributes;
        if spelled(&summed(shown)) == spelled(&summed(&saved)) { shown.clone() } else { saved }
    }

    fn notes(&self, spec: &Spec, saved: &Spec, flags: &Flags) -> Vec<String> {
        let is_in_force = |own: &Setting| spec.set_aside.iter().all(|aside| aside.0 != *own);
        let drops = spec.missing == Missing::Drop && flags.missing != Missing::Drop;
        let resumed = (saved.settings().into_iter().filter(is_in_force).map(|own| own.to_string()))
            .chain(
                (spec.stated.iter().filter(|own| own.is_of_attributes()))
                    .map(|own| format!("your statement {}", own.text)),
            )
            .chain(drops.then(|| "dropping rows with a missing value".into()))
            .chain(
                (spec.seed != 0 && flags.seed.is_none()).then(|| format!("the seed {}", spec.seed)),
            )
            .chain(
                spec.is_arranged
                    .then(|| "your arrangement, which holds until your next answer".into()),
            );
        let lacking =
            self.kept.filters.iter().filter(|&last| spec.conditions().all(|own| own != last));
        let [resumed, lacking] = [list(resumed), list(lacking.cloned())];
        let notes = [
            (!resumed.is_empty()).then(|| format!("resumed with {resumed}")),
            (!lacking.is_empty() && flags.filters.is_empty()).then(|| {
                format!(
                    "an earlier run used only the rows where {lacking}; this one has no such limit"
                )
            }),
        ];
        notes.into_iter().flatten().collect()
    }

    /// `request` is on the spec's attributes, if it has any.
    pub fn save(
        &mut self,
        spec: &Spec,
        request: Option<&Request<'_>>,
        source: &dyn Source,
    ) -> Result<(), Error> {
        let mut whole = spec.set_aside.iter().fold(spec.clone(), |spec, (own, _)| spec.with(own));
        whole.units.retain(|_, units| !units.is_empty());
        let kept = Kept {
            settings: Flags { filters: whole.limits.clone(), ..Flags::of(&whole) },
            units: whole.units,
            stated: whole.stated,
            is_proposed: whole.is_proposed,
            by: whole.by,
            is_arrangement_off: whole.arrangement.is_some() && !whole.is_arranged,
            arrangement: whole.arrangement,
            filters: if self.has_filters { whole.filters } else { self.kept.filters.clone() },
            ..self.kept.clone()
        };
        // With nothing to keep but the attributes, the likely method can write version 1. That opens
        // only on the same cells, and so needs no units.
        let may_be_stamped = spec.method == Approach::Likely && self.file.version() < Some(3);
        let rest = Kept {
            units: if may_be_stamped { Units::new() } else { kept.units.clone() },
            settings: Flags { attributes: Vec::new(), ..kept.settings.clone() },
            given: kept.given.beyond(&kept.settings),
            ..kept.clone()
        };
        self.file.set_page((json!(rest) != json!(Kept::default())).then(|| json!(kept)));
        match request {
            Some(request) => self.file.save(&spec.asking(request.clone())),
            None => self.file.save_alone(source, spec.method, &spec.said),
        }
    }
}

pub fn is_same_file(first: &Path, second: &Path) -> bool {
    first
        .canonicalize()
        .is_ok_and(|first| second.canonicalize().is_ok_and(|second| first == second))
}

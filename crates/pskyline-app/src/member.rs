//! One of several people who decide together, with all that they have said.

use std::path::PathBuf;

use pskyline::{AnswerFile, Approach, Error, Memory, Missing, Person, Source};
use rayon::prelude::*;

use crate::words::list;
use crate::{ReadFlags, Saved, Setting, Spec, cause_of};

#[derive(Clone, Debug)]
pub struct Member {
    pub name: String,
    /// The joint list obeys its conditions, its arrangement and its groups.
    pub spec: Spec,
    /// Without one, their work is forgotten as soon as it is done. It takes megabytes.
    pub memory: Option<Memory>,
    /// What to know of how their file was used.
    pub notes: Vec<String>,
}

/// Those who saved the files at `paths`, in the order of their names. `shared` holds for them all, and
/// overrules what a file says of repeats and of missing values.
pub fn members(
    paths: &[PathBuf],
    source: &dyn Source,
    shared: &Spec,
) -> Result<Vec<Member>, Error> {
    let files = Person::files(paths)?;
    let settled = |(_, file): &(String, AnswerFile)| {
        let mut spec = Saved::spec_in(file);
        spec.set_aside.retain(|own| shared.per.is_empty() || !matches!(own.0, Setting::Per(_)));
        spec.missing =
            Some(shared.missing).filter(|&own| own != Missing::Worst).unwrap_or(spec.missing);
        (spec.per, spec.across) = (shared.per.clone(), shared.across.clone());
        // A shared condition may be what makes a column readable.
        spec.filters = shared.conditions().cloned().collect();
        let mut spec = spec.settled_on(source);
        spec.filters.clear();
        spec.across = if shared.across.is_empty() { spec.across } else { shared.across.clone() };
        spec
    };
    let specs: Vec<Spec> = files.par_iter().map(settled).collect();
    let everyone = Vec::from_iter(files.iter().map(|own| &*own.0).zip(&specs));
    let (per, across) = repeats_of(&everyone)?;
    let member = |((name, file), spec): (&(String, AnswerFile), &Spec)| {
        let spec = Spec { per: per.clone(), across: across.clone(), ..spec.clone() };
        Member::new(name, file, spec, shared, source)
    };
    let all: Vec<_> = files.par_iter().zip(&specs).map(member).collect();
    all.into_iter().collect()
}

impl Member {
    fn new(
        name: &str,
        file: &AnswerFile,
        mut spec: Spec,
        shared: &Spec,
        source: &dyn Source,
    ) -> Result<Self, Error> {
        if spec.attributes.is_empty() {
            return Err(file.refusal("names no attributes".into()));
        }
        let answers = |limits: &[String], filters: &[String]| {
            let (limits, filters) = (limits.to_vec(), filters.to_vec());
            let problem = Spec { limits, filters, uncounted: true, ..spec.clone() }.bind(source);
            let misfit = |error| {
                let reading = Some(spec.reading.clone()).filter(|own| *own != ReadFlags::default());
                let reading = reading.map_or(String::new(), |own| {
                    format!(", and was saved with {}", Setting::Reading(own))
                });
                file.refusal(format!("does not fit this table{reading}: {}", cause_of(&error)))
            };
            file.answers_for(&problem.map_err(misfit)?)
        };
        // Versions 1 and 2 open only on the rows that they were saved with.
        let shared = Vec::from_iter(shared.conditions().cloned());
        spec.said =
            answers(&spec.limits, &shared).or_else(|error| answers(&[], &[]).or(Err(error)))?;
        if spec.said.all_marks().next().is_none()
            && spec.limits.is_empty()
            && spec.set_aside.is_empty()
            && !spec.is_arranged
        {
            return Err(file.refusal("holds no answers yet".into()));
        }
        let is_gone = |row: usize| row >= source.row_count();
        let gone = (spec.said.all_marks().any(|mark| mark.rows().any(is_gone))).then(|| {
            match spec.per.is_empty() {
                true => "some rows have changed or gone since, and count as they were seen",
                false => {
                    "some rows are not summed up now as they were then, and count as they were seen"
                }
            }
            .to_owned()
        });
        let aside =
            spec.set_aside.iter().map(|(own, cause)| format!("{own} is set aside: {cause}"));
        let notes = gone.into_iter().chain(aside).chain(spec.conversions.clone());
        let notes = notes.map(|note| format!("{name:?}: {note}")).collect();
        let spec = Spec { method: Approach::Robust, ..spec };
        Ok(Self { name: name.into(), spec, memory: None, notes })
    }
}

/// What the rows are repeats of, and across. It must be the same for all who say so.
fn repeats_of(everyone: &[(&str, &Spec)]) -> Result<(Vec<String>, Vec<String>), Error> {
    let mut saying = everyone.iter().filter(|own| !own.1.per.is_empty());
    let Some((name, first)) = saying.clone().next() else { return Ok(Default::default()) };
    let is_alike = |own: &Spec| {
        own.per.len() == first.per.len() && own.per.iter().all(|name| first.per.contains(name))
    };
    if let Some((other, spec)) = saying.clone().find(|own| !is_alike(own.1)) {
        let [own, theirs] = [first, spec].map(|spec| list(spec.per.iter().cloned()));
        return Err(Error::NoRepeats(format!(
            "{name:?} chose among repeats of each {own}, and {other:?} of each {theirs}"
        )));
    }
    let across = saying.find(|own| !own.1.across.is_empty()).map(|own| own.1.across.clone());
    Ok((first.per.clone(), across.unwrap_or_default()))
}

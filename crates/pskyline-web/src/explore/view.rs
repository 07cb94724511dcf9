//! One state of an exploration.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use pskyline::{Approach, Budget, Error, FixedBitSet, Memory, Person, Problem, Request};
use pskyline_app::{
    Basis, Data, Explanation, Export, Extent, Flags, Layout, List, Listing, Origin, Outcome, Plot,
    Spec, Standing, Wish, cause_of, in_powershell, in_shell, write_csv,
};
use serde_json::{Value, json};

use super::joint::JointList;
use super::loaded::{Loaded, proposed};
use super::others::Others;
use super::summed::Summed;
use super::{Refusal, outline};

/// Unless a flag says otherwise, or these do not fit.
const CHOICES: usize = 4;

#[derive(Debug, Default)]
pub struct View {
    pub(super) loaded: Option<Arc<Loaded>>,
    pub(super) spec: Spec,
    /// The views of one job have one number and one file of answers, whatever table they are on.
    pub(super) job: Option<usize>,
    saved_in: Option<PathBuf>,
    /// On what came from that file, or from the last table.
    pub(super) notes: Vec<String>,
    /// Why the spec gives no list, though some column counts.
    pub(super) fault: Option<Refusal>,
    pub(super) found: Option<Found>,
    /// Until some column counts: the proposal, if the scope makes it another than the table's.
    proposal: Option<Value>,
}

#[derive(Debug)]
pub(super) struct Found {
    pub(super) list: List,
    pub(super) listed: FixedBitSet,
    pub(super) in_scope: FixedBitSet,
    /// `None` while some direction is unknown.
    pub(super) front: Option<FixedBitSet>,
    pub(super) summed: Summed,
    /// The files of the people that the list started from.
    others: Vec<PathBuf>,
    joint: Option<JointList>,
    plot: Plot,
    json: Value,
}

/// What finding a list can build on, and when it must stop.
#[derive(Clone, Copy)]
pub(super) struct Work<'a> {
    pub(super) memory: &'a Memory,
    pub(super) others: &'a Others,
    pub(super) before: &'a View,
    /// The file of answers that was named.
    pub(super) path: Option<&'a Path>,
    pub(super) room: Option<usize>,
    pub(super) budget: &'a Budget,
}

impl View {
    /// Finds the list, if some column counts.
    pub(super) fn new(
        loaded: Arc<Loaded>,
        spec: Spec,
        job: Option<usize>,
        work: Work<'_>,
    ) -> Result<Self, Refusal> {
        // The others' files are about the first table, and need not fit one that is opened later.
        let people = work.others.about(&loaded, &spec);
        if work.before.loaded.is_none() && work.before.spec.attributes.is_empty() {
            people.clone()?;
        }
        drop(spec.scope()?);
        let found = (!spec.attributes.is_empty()).then(|| Found::new(&loaded, &spec, people, work));
        work.budget.check().ok_or(Error::OutOfTime)?;
        let (found, fault) =
            found.transpose().map_or_else(|fault| (None, Some(fault)), |own| (own, None));
        let is_narrowed = spec.conditions().chain(&spec.per).next().is_some();
        let data = loaded.data.as_ref().ok().filter(|_| is_narrowed && spec.attributes.is_empty());
        let proposal =
            data.and_then(|data| spec.proposal(data.source()).ok()).map(|own| proposed(&own));
        let saved_in = work.path.zip(job).map(|(path, job)| path_of(path, job));
        Ok(Self {
            loaded: Some(loaded),
            spec,
            job,
            saved_in,
            notes: Vec::new(),
            fault,
            found,
            proposal,
        })
    }

    /// If the table cannot be read with these `flags`, a view that says why.
    pub(super) fn unread(origin: Origin, flags: &Flags) -> Option<Self> {
        let error = origin.read(&flags.reading).err()?;
        Some(Self {
            loaded: Some(Loaded::new(origin, Err(error)).into()),
            spec: flags.to_spec(),
            ..Self::default()
        })
    }

    pub fn data(&self) -> Option<&Data> {
        self.loaded.as_ref()?.data.as_ref().ok()
    }

    /// Once some column counts.
    pub fn list(&self) -> Option<&List> {
        self.found.as_ref().map(|found| &found.list)
    }

    pub(crate) fn to_json(&self) -> Value {
        let mut spec = json!(self.spec);
        spec["wishes"] = json!(Vec::from_iter(self.spec.attributes.iter().map(Wish::from)));
        spec["said"]["seen"].take();
        spec["setAside"] =
            self.spec.set_aside.iter().map(|(own, _)| json!([own, own.to_string()])).collect();
        json!({
            "source": self.loaded.as_ref().map(|own| &own.json),
            "spec": spec,
            "proposal": self.proposal,
            "notes": ([self.notes.clone(), self.spec.notes()].concat()),
            "fault": self.fault.as_ref().map(Refusal::to_string),
            "result": self.found.as_ref().map(|own| &own.json),
        })
    }

    /// The list with all its columns, as its command prints it.
    pub(crate) fn csv(&self) -> Result<Vec<u8>, Error> {
        let (loaded, data, Found { list, .. }) = self.parts()?;
        let mut problem = self.spec.bind(data.source())?;
        if list.ranking.is_some() {
            problem =
                Problem::new(data.source(), &list.preference, &problem.scope().by(&self.spec.by))?;
        }
        as_csv(loaded.case(&problem)?, list)
    }

    pub(crate) fn joint_csv(&self) -> Result<Vec<u8>, Error> {
        let joint = self.parts()?.2.joint.as_ref();
        Ok(joint.ok_or_else(|| Error::Argument("there is no joint list".into()))?.csv.clone())
    }

    pub(crate) fn drawing(&self, layout: Layout) -> Result<Value, Error> {
        Ok(json!(self.parts()?.2.plot.draw(layout)))
    }

    /// What may be said about one cell.
    pub(crate) fn offers(&self, row: usize, column: usize) -> Result<Value, Error> {
        Ok(json!(pskyline_app::offers(&self.spec, self.parts()?.1.table(), row, column)?))
    }

    pub(crate) fn exports(&self) -> Result<Value, Error> {
        let (loaded, data, Found { list, others, joint, .. }) = self.parts()?;
        let export = Export::new(
            loaded.origin.names(),
            &self.spec,
            &self.spec.bind(data.source())?,
            list,
            others,
        );
        let query = |name: &str| {
            let remark = |error: Error| format!("-- {}", error.to_string().replace('\n', "\n-- "));
            (
                name.to_owned(),
                name.parse().and_then(|dialect| export.sql(dialect)).unwrap_or_else(remark).into(),
            )
        };
        let calls = |export: &Export| {
            let [sh, powershell] = [in_shell, in_powershell].map(|quote| export.command(quote));
            json!({ "command": { "sh": sh, "PowerShell": powershell }, "python": export.python() })
        };
        let joint = self.saved_in.as_ref().filter(|_| joint.is_some()).map(|yours| {
            let answers = [std::slice::from_ref(yours), others].concat();
            calls(&Export::joint(loaded.origin.names(), &self.spec, &answers))
        });
        let mut exports = calls(&export);
        exports["sql"] =
            serde_json::Map::from_iter(["duckdb", "postgres", "spark", "sqlite"].map(query)).into();
        exports["joint"] = joint.into();
        Ok(exports)
    }

    pub(super) fn parts(&self) -> Result<(&Loaded, &Data, &Found), Error> {
        let all = self.loaded.as_ref().zip(self.data()).zip(self.found.as_ref());
        let ((loaded, data), found) =
            all.ok_or_else(|| Error::Argument("say first which columns count".into()))?;
        Ok((loaded, data, found))
    }
}

/// The first job has the file that was named, and the others have files beside it.
pub(super) fn path_of(named: &Path, job: usize) -> PathBuf {
    let stem = named.file_stem().unwrap_or_default().to_string_lossy();
    if job == 1 { named.into() } else { named.with_file_name(format!("{stem}-{job}.json")) }
}

impl Found {
    fn new(
        loaded: &Arc<Loaded>,
        spec: &Spec,
        people: Result<Arc<[Person]>, Error>,
        work: Work<'_>,
    ) -> Result<Self, Refusal> {
        let Work { memory, others, before, room, budget, .. } = work;
        let misfit = people.as_ref().err().map(|error| format!("the others are left out: {error}"));
        let people = people.ok().filter(|_| spec.method == Approach::Robust).unwrap_or_default();
        let request = Request::on(spec.bind(loaded.data.as_ref().map_err(Clone::clone)?.source())?);
        let request = request.others(&people).memory(memory.clone()).budget(budget.clone());
        let request = request.dialogue(true).choices(room.unwrap_or(CHOICES).clamp(2, CHOICES));
        let (problem, case) = (request.problem(), loaded.case(request.problem())?);
        let case = Explanation { names: case.names.recalling(&spec.said), ..case };

        // Only what a change has touched is worked out again.
        let before = before
            .loaded
            .as_ref()
            .filter(|own| Arc::ptr_eq(own, loaded))
            .and(before.found.as_ref())
            .map(|found| (&before.spec, found));
        let unarranged =
            |spec: &Spec| json!(Spec { arrangement: None, is_arranged: false, ..spec.clone() });
        let same = before.filter(|own| unarranged(own.0) == unarranged(spec)).map(|own| own.1);
        let mut outcome = match problem.row_count() {
            0 => Outcome {
                problem: request.shared_problem(),
                list: List::new(Basis::Nothing, problem.preference(), Vec::new()),
                finding: None,
            },
            _ => pskyline_app::learn(&request, spec, same.map(|own| &own.list.heard))
                .map_err(|error| Refusal::explained(error, case, &spec.said))?,
        };
        let in_scope: FixedBitSet = problem.rows().collect();
        let skyline = outcome.list.heard.skyline.clone();
        let best = |extent| -> Result<_, Error> {
            let Some(skyline) = &skyline else { return Ok(None) };
            let bound = match spec.by.is_empty() && skyline == problem.preference() {
                true => request.shared_problem(),
                false => {
                    Problem::new(problem.source(), skyline, &problem.scope().by(&spec.by))?.into()
                }
            };
            Ok(Some(pskyline_app::best(bound, extent)?.list))
        };
        let known = before.filter(|(old, found)| {
            found.list.heard.skyline == skyline
                && found.in_scope == in_scope
                && (&old.by, &old.per) == (&spec.by, &spec.per)
                && spec.per.is_empty()
        });
        let mut front = known.and_then(|own| own.1.front.clone());
        // Before any mark the page lists the whole front, and nothing while that is unknown.
        if outcome.list.basis == Basis::Nothing {
            let List { heard, notes, .. } = outcome.list;
            let list = best(Extent::default())?
                .unwrap_or_else(|| List::new(Basis::Nothing, problem.preference(), Vec::new()));
            front = list.ranking.as_ref().map(|own| own.0.rows().iter().copied().collect());
            outcome.list = List { basis: Basis::Nothing, heard, notes, ..list };
        } else if front.is_none() {
            front = best(Extent { as_measured: true, ..Extent::default() })?
                .map(|own| own.rows.into_iter().collect());
        }
        outcome.list.notes.extend(people.iter().flat_map(Person::notes).cloned().chain(misfit));
        let is_joint = !people.is_empty() && problem.row_count() > 0;
        let joint = if is_joint { others.joint_list(loaded, spec, budget) } else { Ok(None) };
        let joint = joint.unwrap_or_else(|error| {
            outcome.list.notes.push(format!("there is no joint list: {}", cause_of(&error)));
            None
        });

        let (summed, listed) = (Summed::new(case)?, outcome.list.rows.iter().copied().collect());
        let mut json = outline::of(case, spec, &outcome, front.as_ref(), loaded.pictures)?;
        let plot = Plot::new(case, &outcome.list, spec, front.as_ref());
        json["plot"] = (!plot.is_empty())
            .then(|| json!({ "names": plot.names(), "telling": plot.most_telling() }))
            .into();
        json["together"] = joint.as_ref().map(|own| own.json.clone()).into();
        json["varying"] = summed.columns().collect();
        let others = if people.is_empty() { Vec::new() } else { others.paths.clone() };
        Ok(Self { list: outcome.list, listed, in_scope, front, summed, others, joint, plot, json })
    }

    pub(super) fn standing(&self, row: usize) -> Standing {
        match &self.front {
            Some(front) => Standing::of(row, &self.listed, front),
            None => Standing::of(row, &self.listed, &self.in_scope),
        }
    }
}

/// With all its columns.
pub(super) fn as_csv(case: Explanation<'_>, list: &List) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    write_csv(Listing::new(case, list, Vec::new(), false)?.lines(), &mut text, false, false)
        .map_err(|error| Error::Argument(error.to_string()))?;
    Ok(text)
}

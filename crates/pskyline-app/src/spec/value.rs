use pskyline::algebra::{AttributeSet, Criterion, Term};
use pskyline::table::find_column;
use pskyline::{
    Answers, Approach, Error, FixedBitSet, Missing, Preference, Problem, Request, Scope, Source,
};
use serde::{Deserialize, Serialize};

use super::{Arrangement, ReadFlags, Setting, Stated, Units, text};
use crate::words::cause_of;

/// All that a person has said about a table. Rows count from 0.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Spec {
    pub reading: ReadFlags,
    /// Conditions on the rows: those of this run's flags, and those that were stated, which last.
    pub filters: Vec<String>,
    pub limits: Vec<String>,
    /// The rows that a program has picked for this run, by a mask. It is not saved.
    #[serde(skip)]
    pub within: Option<FixedBitSet>,
    /// What the numbers in the conditions, the attributes and the arrangement meant when they were typed.
    pub units: Units,
    #[serde(with = "text::by_name")]
    pub missing: Missing,
    /// Whether missing values go without the note that counts them.
    pub uncounted: bool,
    pub distinct: bool,
    pub by: Vec<String>,
    /// The columns that say which rows are repeats, and which were measured alike.
    pub per: Vec<String>,
    pub across: Vec<String>,
    #[serde(with = "text::attributes")]
    pub attributes: Vec<Criterion>,
    /// Whether they began as the proposal, and so take in the columns that a limit makes worth learning.
    pub is_proposed: bool,
    /// The statements behind some of the limits and attributes, oldest first.
    pub stated: Vec<Stated>,
    pub arrangement: Option<Arrangement>,
    /// Whether that is in force. A later mark or answer ends this, and keeps the arrangement.
    pub is_arranged: bool,
    #[serde(with = "text::answers")]
    pub said: Answers,
    #[serde(with = "text::by_name")]
    pub method: Approach,
    pub seed: u64,
    /// How many rows a question shows, if that was given. It is not saved.
    pub choices: Option<usize>,
    /// What the table at hand cannot use, each with the reason.
    pub set_aside: Vec<(Setting, String)>,
    /// On the statements that were meant in other units than the table at hand has.
    #[serde(skip)]
    pub conversions: Vec<String>,
    /// What the last change has brought about, beyond what it says.
    #[serde(skip)]
    pub news: Vec<String>,
}

impl Spec {
    /// The attributes as equally important.
    pub fn skyline(&self) -> Result<Preference, Error> {
        Ok(Preference::skyline(self.attributes.clone())?)
    }

    /// The attributes whose direction is to be found out.
    pub fn open(&self) -> AttributeSet {
        let all = AttributeSet::first_n(self.attributes.len()).unwrap_or_default().iter();
        all.filter(|each| self.attributes[each.index()].is_bare()).collect()
    }

    /// Whether nothing has been said yet.
    pub fn is_silent(&self) -> bool {
        self.attributes.is_empty() && self.said == Answers::default() && self.settings().is_empty()
    }

    pub fn arranged(&self) -> Option<&Arrangement> {
        self.arrangement.as_ref().filter(|_| self.is_arranged)
    }

    pub fn conditions(&self) -> impl Iterator<Item = &String> {
        self.filters.iter().chain(&self.limits)
    }

    /// Without the groups, since one preference is learned for all.
    pub fn scope(&self) -> Result<Scope, Error> {
        // Groups split the repeats, also where they are not kept apart.
        let per = self.per.iter().chain(self.by.iter().filter(|_| !self.per.is_empty()));
        let scope = Scope::new().per(per).across(&self.across).missing(self.missing);
        let scope = if self.uncounted { scope.uncounted() } else { scope }.distinct(self.distinct);
        let scope = self.within.iter().cloned().fold(scope, Scope::within);
        self.conditions().try_fold(scope, |scope, text| Ok(scope.filter(text.parse()?)))
    }

    pub fn scope_in_groups(&self) -> Result<Scope, Error> {
        Ok(self.scope()?.per(&self.per).by(&self.by))
    }

    /// The attributes on the rows in scope.
    pub fn bind<'a>(&self, source: &'a dyn Source) -> Result<Problem<'a>, Error> {
        Problem::new(source, &self.skyline()?, &self.scope()?)
    }

    /// `request` with what was said, and how to learn from it.
    pub fn asking<'a>(&self, request: Request<'a>) -> Request<'a> {
        let request = self.choices.into_iter().fold(request, Request::choices);
        request.answers(self.said.clone()).method(self.method).seed(self.seed)
    }

    /// Whether `source` has the columns of the attributes.
    pub fn is_about(&self, source: &dyn Source) -> bool {
        let mut columns = self.attributes.iter().flat_map(|own| own.term().columns());
        columns.all(|name| find_column(source.column_names(), name).is_ok())
    }

    /// With its columns spelled as among `names`. A list such as `a,b` is split, unless it is one name.
    #[must_use]
    pub fn spelled_as(mut self, names: &[String]) -> Self {
        let find = |name: &str| spelling(name, names);
        let each =
            |list: &str| list.split(',').map(|own| find(own).unwrap_or(own.into())).collect();
        for lists in [&mut self.by, &mut self.per, &mut self.across] {
            let spelled = |list: &String| find(list).map_or_else(|_| each(list), |name| vec![name]);
            *lists = lists.iter().flat_map(spelled).collect();
        }
        Self { attributes: spelled_among(&self.attributes, names), ..self }
    }

    /// Those in force, but for the flags' conditions.
    pub fn settings(&self) -> Vec<Setting> {
        let reading = Some(self.reading.clone()).filter(|own| *own != ReadFlags::default());
        (reading.into_iter().map(Setting::Reading))
            .chain(self.limits.iter().cloned().map(Setting::Limit))
            .chain(self.by.iter().cloned().map(Setting::By))
            .chain(self.per.iter().cloned().map(Setting::Per))
            .chain(self.across.iter().cloned().map(Setting::Across))
            .collect()
    }

    /// On what was said about another table, and on the last change.
    pub fn notes(&self) -> Vec<String> {
        let aside = self
            .set_aside
            .iter()
            .map(|(own, cause)| format!("{own} is set aside, and stays saved: {cause}"));
        aside
            .chain(self.conversions.clone())
            .chain(self.news.clone())
            .chain(self.said.note().map(String::from))
            .collect()
    }

    /// The list that holds such settings, and this one's text there.
    pub(super) fn list_of(&mut self, setting: &Setting) -> Option<(&mut Vec<String>, String)> {
        match setting.clone() {
            Setting::Reading(_) => None,
            Setting::Limit(text) => Some((&mut self.limits, text)),
            Setting::By(name) => Some((&mut self.by, name)),
            Setting::Per(name) => Some((&mut self.per, name)),
            Setting::Across(name) => Some((&mut self.across, name)),
        }
    }

    pub(crate) fn with(mut self, setting: &Setting) -> Self {
        if let Setting::Reading(earlier) = setting {
            self.reading = self.reading.over(earlier);
        } else if let Some((list, text)) = self.list_of(setting) {
            list.extend((!list.contains(&text)).then_some(text));
        }
        self
    }

    /// A spec from another table, in the names and the units of `source`.
    pub(crate) fn settled_on(mut self, source: &dyn Source) -> Self {
        // This table may name the units that the last one lacked.
        self.units.retain(|_, units| !units.is_empty());
        let mut spec = self.spelled_as(source.column_names()).taking_up(source);
        spec.conversions = spec.convert_units(source);
        spec
    }

    /// Takes up each setting that was set aside and that `source` can use. One may rescue another.
    #[must_use]
    pub fn taking_up(mut self, source: &dyn Source) -> Self {
        let mut waiting = std::mem::take(&mut self.set_aside);
        loop {
            let before = waiting.len();
            waiting.retain_mut(|(setting, cause)| {
                let next = self.clone().with(setting);
                matches!(setting, Setting::Reading(_))
                    || (next.rows_in_scope(source).map_err(|error| cause_of(&error)))
                        .and_then(|_| next.try_unit(setting, source))
                        .map(|()| self = next)
                        .map_err(|error| *cause = error)
                        .is_err()
            });
            if waiting.len() == before {
                break;
            }
        }
        self.set_aside = waiting;
        self.record_units(source);
        self
    }

    /// It binds the scope alone, under an attribute that every column can give.
    pub fn rows_in_scope(&self, source: &dyn Source) -> Result<FixedBitSet, Error> {
        let names = source.column_names();
        let first = names.iter().find(|name| find_column(names, name).is_ok());
        let any = format!("true({:#} != NA)", Term::column(first.cloned().unwrap_or_default()));
        Ok(Problem::new(source, &any.parse()?, &self.scope_in_groups()?.uncounted())?
            .rows()
            .collect())
    }
}

/// That of the column among `names` which `name` means.
pub(super) fn spelling(name: &str, names: &[String]) -> Result<String, Error> {
    Ok(names[find_column(names, name)?].clone())
}

/// The `attributes` with their columns spelled as among `names`, where those have them.
pub(crate) fn spelled_among(attributes: &[Criterion], names: &[String]) -> Vec<Criterion> {
    let resolved = |own: &Criterion| own.resolve(&|name| spelling(name, names));
    attributes.iter().map(|own| resolved(own).unwrap_or_else(|_| own.clone())).collect()
}

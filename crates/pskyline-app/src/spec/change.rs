use std::collections::HashSet;

use pskyline::algebra::{Condition, Criterion};
use pskyline::elicit::Response;
use pskyline::{Approach, Error, Mark, Missing, Preference, Source};
use serde::{Deserialize, Serialize};

use super::value::spelling;
use super::{Arrangement, ReadFlags, Setting, Spec, Wish, text, tiers_of};

/// One thing that a person says: by a flag, a typed line, a click or a call.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub enum Change {
    /// The table must then be read again, and the marks carried over to it.
    Reading(ReadFlags),
    /// Adds, edits or takes back.
    Setting {
        old: Option<Setting>,
        new: Option<Setting>,
    },
    Attribute {
        old: Option<Wish>,
        new: Option<Wish>,
    },
    Attributes(Vec<Wish>),
    /// Makes the attributes those of the proposal.
    Propose,
    Missing(#[serde(with = "text::by_name")] Missing),
    Method(#[serde(with = "text::by_name")] Approach),
    /// `None` goes back to what was learned.
    Arrange(Option<Arrangement>),
    Like(usize),
    Dislike(usize),
    Unmark(usize),
    Answer(#[serde(with = "text::response")] Response),
    /// The answer at this place.
    TakeBack(usize),
    /// A limit, attributes or `ignore COL`, as typed.
    State(String),
    /// The statement at this place.
    Retract(usize),
    /// The last statement or limit that reads so, or is about the column of this name.
    RetractAbout(String),
}

impl Change {
    /// Whether it makes a statement or takes one back, and so may change the rows or the attributes.
    pub fn restates(&self) -> bool {
        matches!(self, Self::State(_) | Self::Retract(_) | Self::RetractAbout(_))
    }

    fn is_mark(&self) -> bool {
        matches!(self, Self::Like(_) | Self::Dislike(_) | Self::Answer(_))
    }
}

impl Spec {
    /// The spec after `changes` about `source`. Whether a job can use it shows only when that runs.
    pub fn changed(
        &self,
        changes: impl IntoIterator<Item = Change>,
        source: &dyn Source,
    ) -> Result<Self, Error> {
        let mut spec = Self { news: Vec::new(), ..self.clone() };
        // Thousands of marks may come at once, and are then added at once.
        for run in Vec::from_iter(changes).chunk_by(|a, b| a.is_mark() && b.is_mark()) {
            match run {
                [change] => spec.apply(change.clone(), source)?,
                marks => spec.add_marks(marks)?,
            }
        }
        spec.forget_units_since(self);
        Ok(spec.taking_up(source))
    }

    /// What takes back the last answer or statement, if there is one.
    pub fn undoing(&self) -> Option<Change> {
        let answers = self.said.responses().len();
        match self.stated.last() {
            Some(last) if last.after >= answers => Some(Change::Retract(self.stated.len() - 1)),
            _ => answers.checked_sub(1).map(Change::TakeBack),
        }
    }

    fn apply(&mut self, change: Change, source: &dyn Source) -> Result<(), Error> {
        let names = source.column_names();
        let may_overrule = matches!(
            change,
            Change::Setting { .. }
                | Change::Attribute { .. }
                | Change::Attributes(_)
                | Change::Arrange(_)
        );
        let before = may_overrule.then(|| self.clone());
        let (mut marks, mut responses) =
            (self.said.marks().to_vec(), self.said.responses().to_vec());
        match change {
            Change::Reading(flags) => self.reading = flags,
            Change::Setting { old: old @ Some(_), new: Some(Setting::Limit(text)) } => {
                let limit = text.parse::<Condition>();
                let limit = limit.map_err(|error| Error::Argument(error.to_string()))?;
                let limit = limit.resolve(&|name| spelling(name, names))?;
                let (text, limit) = self.as_counted(&limit, source).unwrap_or((text, limit));
                self.replace(old, None);
                self.limit(&text, &limit, source)?;
            }
            Change::Setting { old, new } => self.replace(old, new),
            Change::Attribute { old, new } => {
                let [old, new] = [old, new].map(|wish| wish.map(|own| own.criterion()).transpose());
                let (old, mut all) = (old?, self.attributes.clone());
                let at = all.iter().position(|own| Some(own) == old.as_ref());
                // Two quick changes of one attribute both name it as it was before the first.
                let term = old.as_ref().map(Criterion::term);
                let at = at.or_else(|| all.iter().position(|own| Some(own.term()) == term));
                all.splice(at.map_or(all.len()..all.len(), |at| at..at + 1), new?);
                self.set_attributes(all);
            }
            Change::Attributes(all) => {
                self.set_attributes(all.iter().map(Wish::criterion).collect::<Result<_, _>>()?);
                self.is_proposed = false;
            }
            Change::Propose => {
                let proposed = self.proposal(source)?.attributes()?;
                self.set_attributes(proposed.preference().criteria().to_vec());
                self.is_proposed = true;
            }
            Change::State(text) => self.state(&text, source)?,
            Change::Retract(at) => self.retract(at, source)?,
            Change::RetractAbout(text) => {
                match (self.statement_about(&text, names), self.limit_about(&text, names)) {
                    (Some(at), _) => self.retract(at, source)?,
                    (_, old @ Some(_)) => self.replace(old, None),
                    _ => {
                        let cause = format!(
                            "you have stated nothing about {text:?}; give a column's whole name"
                        );
                        return Err(Error::Argument(cause));
                    }
                }
            }
            Change::Missing(missing) => self.missing = missing,
            Change::Method(method) => self.method = method,
            Change::Arrange(None) => self.is_arranged = false,
            Change::Arrange(Some(arrangement)) => {
                let arrangement = match arrangement {
                    Arrangement::Text(text) => self.adopt(text, names)?,
                    other => other.checked(&self.attributes)?,
                };
                (self.arrangement, self.is_arranged) = (Some(arrangement), true);
            }
            Change::Like(_) | Change::Dislike(_) | Change::Answer(_) => {
                return self.add_marks(&[change]);
            }
            Change::Unmark(row) => marks.retain(|mark| !mark.rows().eq([row])),
            Change::TakeBack(at) if at < responses.len() => {
                responses.remove(at);
                self.stated.iter_mut().for_each(|own| own.after -= usize::from(own.after > at));
            }
            Change::TakeBack(at) => {
                return Err(Error::Argument(format!(
                    "there is no answer {}",
                    at.saturating_add(1)
                )));
            }
        }
        self.said = self.said.revised(marks, responses);
        before.iter().for_each(|before| self.drop_overruled(before, names));
        Ok(())
    }

    /// A like or a dislike that is there already counts once.
    fn add_marks(&mut self, changes: &[Change]) -> Result<(), Error> {
        let (mut marks, mut responses) =
            (self.said.marks().to_vec(), self.said.responses().to_vec());
        let mut known: HashSet<Mark> = marks.iter().copied().collect();
        let mut new = |mark: Mark| known.insert(mark).then_some(mark);
        for change in changes {
            match *change {
                Change::Like(row) => marks.extend(new(Mark::Like(row))),
                Change::Dislike(row) => marks.extend(new(Mark::Dislike(row))),
                Change::Answer(response) => responses.push(about_different_rows(response)?),
                _ => {}
            }
        }
        // The likes come first, as in a saved file, since the samples depend on the order.
        marks.sort_by_key(|own| own.liked().is_none());
        (self.said, self.is_arranged) = (self.said.revised(marks, responses), false);
        Ok(())
    }

    fn replace(&mut self, old: Option<Setting>, new: Option<Setting>) {
        self.set_aside.retain(|(own, _)| Some(own) != old.as_ref() && Some(own) != new.as_ref());
        self.filters.retain(|own| old != Some(Setting::Limit(own.clone())));
        if let Some((list, text)) = old.and_then(|old| self.list_of(&old)) {
            list.retain(|own| *own != text);
        }
        if let Some(new) = new {
            *self = std::mem::take(self).with(&new);
        }
        if self.per.is_empty() {
            self.across.clear();
        }
        // A column that says what was measured is no measure.
        let mut attributes = self.attributes.clone();
        let is_design = |name: &str| self.per.iter().chain(&self.across).any(|own| own == name);
        attributes.retain(|own| !(own.is_bare() && own.term().as_column().is_some_and(is_design)));
        if attributes.len() < self.attributes.len() {
            self.set_attributes(attributes);
        }
    }

    pub(crate) fn set_attributes(&mut self, attributes: Vec<Criterion>) {
        let refitted = |own: &Arrangement| own.refitted(&self.attributes, &attributes);
        self.arrangement = self.arrangement.as_ref().map(refitted);
        self.is_arranged &=
            !attributes.is_empty() && !matches!(self.arrangement, Some(Arrangement::Text(_)));
        self.attributes = attributes;
        self.conversions.clear();
    }

    /// Makes the attributes those of a typed expression, unless it is one term over several of them.
    fn adopt(&mut self, text: String, names: &[String]) -> Result<Arrangement, Error> {
        let typed = text.parse::<Preference>()?.resolve(&|name| spelling(name, names))?;
        if let [only] = typed.criteria() {
            let own = Vec::from_iter(self.attributes.iter().flat_map(|each| each.term().columns()));
            let read = only.term().columns();
            if read.iter().any(|name| *name != read[0])
                && read.iter().all(|name| own.contains(name))
            {
                return Ok(Arrangement::Text(text));
            }
        }
        // The order of the attributes is part of what was learned, so it is kept where it can be.
        let mut criteria = typed.criteria().to_vec();
        criteria.sort_by_key(|new| {
            self.attributes.iter().position(|old| old.term() == new.term()).unwrap_or(usize::MAX)
        });
        self.attributes = criteria;
        Ok(tiers_of(&typed, &self.attributes).0)
    }
}

fn about_different_rows(response: Response) -> Result<Response, Error> {
    let question = response.question();
    let rows = question.choices();
    let twice = (0..rows.len()).find(|&at| rows[..at].contains(&rows[at]));
    twice.map_or(Ok(response), |at| {
        let number = rows[at].saturating_add(1);
        Err(Error::Argument(format!("row {number} cannot be compared with itself")))
    })
}

//! Statements as they change a spec, and the record by which each can be taken back.

use pskyline::algebra::{Attribute, Criterion};
use pskyline::table::find_column;
use pskyline::{Attributes, Error, FixedBitSet, Proposal, Source};
use serde::{Deserialize, Serialize};

use super::statement::{Statement, column_named};
use super::{Setting, Spec, spelled};
use crate::words::{list, on_one_line};

/// A statement that stands. What it does is in the spec's limits and attributes, as if it had been
/// set there.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
pub struct Stated {
    pub text: String,
    /// How many answers came before it.
    pub after: usize,
    #[serde(skip_serializing_if = "Edit::is_empty")]
    filters: Edit,
    #[serde(skip_serializing_if = "Edit::is_empty")]
    limits: Edit,
    #[serde(skip_serializing_if = "Edit::is_empty")]
    attributes: Edit,
}

/// What has happened to a list of texts.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(default)]
struct Edit {
    added: Vec<String>,
    /// Each with its place, in ascending order.
    removed: Vec<(usize, String)>,
}

impl Spec {
    /// The columns that may matter, going by the rows within the limits.
    pub fn proposal(&self, source: &dyn Source) -> Result<Proposal, Error> {
        // The rows of a scope with repeats stand for others.
        let is_narrowed =
            self.per.is_empty() && (self.conditions().next().is_some() || self.within.is_some());
        let rows: Option<FixedBitSet> =
            is_narrowed.then(|| self.rows_in_scope(source)).transpose()?;
        let rows = rows.filter(|own| own.count_ones(..) > 1);
        Ok(Proposal::among(source, rows.as_ref()).for_repeats(source, &self.scope()?))
    }

    /// Fails unless `text` is a statement about columns with these `names`.
    pub fn understands(text: &str, names: &[String]) -> Result<(), Error> {
        Statement::parse(text, names).map(drop)
    }

    /// Obeys `text`. A limit that would leave no row is refused.
    pub(super) fn state(&mut self, text: &str, source: &dyn Source) -> Result<(), Error> {
        let (before, names) = (self.clone(), source.column_names());
        let (mut attributes, mut text) = (self.attributes.clone(), text.trim().to_owned());
        match Statement::parse(&text, names)? {
            Statement::Limit(mut limit) => {
                (text, limit) = self.as_counted(&limit, source).unwrap_or((text, limit));
                if self.limits.contains(&text) {
                    self.news.push(format!("{text} is one of your limits already"));
                    return Ok(());
                }
                self.limit(&text, &limit, source)?;
                let rows = self.is_proposed.then(|| self.rows_in_scope(source)).transpose()?;
                if let Some(rows) = rows.filter(|own| own.count_ones(..) > 1) {
                    attributes = self.proposed_anew(&before, &rows, source);
                    let edit = Edit::between(&texts(&self.attributes), &texts(&attributes));
                    self.news.extend(edit.as_news_of_a_limit());
                }
            }
            Statement::Attributes(new) => {
                let is_replaced = |old: &Criterion| new.iter().any(|own| reads(own) == reads(old));
                let place = attributes.iter().position(is_replaced).unwrap_or(attributes.len());
                attributes.retain(|old| !is_replaced(old));
                attributes.splice(place..place, new);
            }
            Statement::Ignore(name) => {
                attributes.retain(|own| !reads(own).contains(&name.as_str()));
                if attributes.is_empty() && !self.attributes.is_empty() {
                    return Err(Error::Argument(format!("{name} is the only column that counts")));
                }
            }
        }
        if texts(&attributes) != texts(&self.attributes) {
            self.set_attributes(attributes);
        }
        self.stated.push(Stated {
            text,
            after: self.said.responses().len(),
            filters: Edit::between(&before.filters, &self.filters),
            limits: Edit::between(&before.limits, &self.limits),
            attributes: Edit::between(&texts(&before.attributes), &texts(&self.attributes)),
        });
        Ok(())
    }

    /// Takes back the statement at this place, so that it is as if only the later ones had been made.
    pub(super) fn retract(&mut self, at: usize, source: &dyn Source) -> Result<(), Error> {
        if at >= self.stated.len() {
            return Err(Error::Argument(format!("there is no statement {}", at.saturating_add(1))));
        }
        let mut undone = self.stated.split_off(at);
        // A later limit that this table cannot use could not be stated again.
        let is_aside = |own: &mut Stated| {
            self.set_aside.iter().any(|aside| aside.0 == Setting::Limit(own.text.clone()))
        };
        self.stated.extend(undone.extract_if(1.., is_aside));
        let mut attributes = texts(&self.attributes);
        for own in undone.iter().rev() {
            own.filters.undo(&mut self.filters);
            own.limits.undo(&mut self.limits);
            own.attributes.undo(&mut attributes);
            let was_added = |old: &Setting| matches!(old, Setting::Limit(text) if own.limits.added.contains(text));
            self.set_aside.retain(|(old, _)| !was_added(old));
        }
        if attributes != texts(&self.attributes) {
            let all = (!attributes.is_empty()).then(|| attributes.join(", ").parse::<Attributes>());
            self.set_attributes(
                all.transpose()?.map_or(Vec::new(), |all| all.preference().criteria().to_vec()),
            );
        }
        for Stated { text, after, .. } in &undone[1..] {
            let standing = self.stated.len();
            self.state(text, source).map_err(|_| {
                let cause = "could not be obeyed without it, so take that back first";
                Error::Argument(format!("your later statement {} {cause}", on_one_line(text)))
            })?;
            self.stated[standing..].iter_mut().for_each(|own| own.after = *after);
        }
        self.stated.sort_by_key(|own| own.after);
        self.news.clear();
        Ok(())
    }

    /// The place of the last statement that reads as `text` does, or is about the column that it names.
    pub(super) fn statement_about(&self, text: &str, names: &[String]) -> Option<usize> {
        self.stated.iter().rposition(|own| is_about(&own.text, text, names))
    }

    /// The same among the limits, which need not have been stated in a dialogue.
    pub(super) fn limit_about(&self, text: &str, names: &[String]) -> Option<Setting> {
        self.all_limits().into_iter().rfind(|own| is_about(own, text, names)).map(Setting::Limit)
    }

    /// Those that are set aside too.
    fn all_limits(&self) -> Vec<String> {
        let aside = self.set_aside.iter().filter_map(|own| match &own.0 {
            Setting::Limit(limit) => Some(limit),
            _ => None,
        });
        aside.chain(self.conditions()).cloned().collect()
    }

    /// What was changed by other means since `before` can no longer be taken back as it was stated.
    pub(crate) fn drop_overruled(&mut self, before: &Self, names: &[String]) {
        let mut gone = Edit::between(&before.all_limits(), &self.all_limits()).removed;
        // The limits that a gone one had replaced will not come back.
        for own in self.stated.iter().rev() {
            if gone.iter().any(|(_, text)| *text == own.text) {
                gone.extend(own.limits.removed.clone());
            }
        }
        let differing = [(before, &*self), (&*self, before)].map(|(own, other)| {
            let differing = own.attributes.iter().filter(|each| !has(&other.attributes, each));
            Vec::from_iter(differing.flat_map(reads).map(String::from))
        });
        let differing = differing.concat();
        self.stated.retain(|own| match Statement::parse(&own.text, names) {
            Ok(Statement::Limit(_)) => gone.iter().all(|(_, text)| *text != own.text),
            Ok(other) => !other.columns().iter().any(|name| differing.contains(name)),
            Err(_) => true,
        });
        // Taking back a limit then leaves the attributes as they are.
        let of_limits =
            self.stated.iter_mut().filter(|own| !own.limits.is_empty() && !differing.is_empty());
        of_limits.for_each(|own| own.attributes = Edit::default());
    }

    /// A flag's condition holds for its own run. So one that a statement has replaced stays replaced if
    /// this run gives it again, and otherwise does not come back when the statement is taken back.
    pub(crate) fn match_flags_to_statements(&mut self, flags: &[String]) {
        for Stated { filters, .. } in &mut self.stated {
            filters.removed.retain(|(_, text)| flags.contains(text));
            self.filters.retain(|own| filters.removed.iter().all(|(_, text)| text != own));
        }
    }

    /// Its attributes, and the columns that are worth learning about among its `rows` and were not
    /// `before`: one with hundreds of words may have few there. One that has a single value there goes,
    /// unless there are marks, which it may explain.
    fn proposed_anew(
        &self,
        before: &Self,
        rows: &FixedBitSet,
        source: &dyn Source,
    ) -> Vec<Criterion> {
        let [old, mut new] = [before, self].map(|spec| {
            let all = spec.proposal(source).and_then(|own| own.attributes());
            all.map_or(Vec::new(), |all| all.preference().criteria().to_vec())
        });
        let stated = self
            .stated
            .iter()
            .filter_map(|own| Statement::parse(&own.text, source.column_names()).ok());
        let ignored = Vec::from_iter(
            stated.filter(|own| matches!(own, Statement::Ignore(_))).flat_map(|own| own.columns()),
        );
        let is_known = |name: &&str| {
            ignored.iter().any(|own| own == name)
                || old.iter().chain(&self.attributes).any(|own| reads(own).contains(name))
        };
        let mut attributes = self.attributes.clone();
        if self.said.all_marks().next().is_none() {
            let is_idle = |own: &Criterion| {
                new.iter().all(|still| reads(still) != reads(own))
                    && reads(own).iter().all(|name| has_one_value(name, rows, source) == Some(true))
            };
            attributes.retain(|own| !(has(&old, own) && is_idle(own)));
        }
        new.retain(|own| !reads(own).iter().any(is_known));
        attributes.extend(new);
        attributes.truncate(Attribute::LIMIT);
        if attributes.is_empty() { self.attributes.clone() } else { attributes }
    }
}

impl Stated {
    /// Whether it has changed how some column counts, and is no limit.
    pub(crate) fn is_of_attributes(&self) -> bool {
        self.limits.is_empty() && !self.attributes.is_empty()
    }
}

impl Edit {
    fn between(before: &[String], after: &[String]) -> Self {
        let removed = before.iter().cloned().enumerate().filter(|own| !after.contains(&own.1));
        let added = after.iter().filter(|own| !before.contains(own)).cloned();
        Self { added: added.collect(), removed: removed.collect() }
    }

    fn is_empty(&self) -> bool {
        self.added.is_empty() && self.removed.is_empty()
    }

    /// If it is of the attributes.
    fn as_news_of_a_limit(&self) -> impl Iterator<Item = String> {
        let added = list(self.added.iter().cloned());
        let removed = list(self.removed.iter().map(|own| own.1.clone()));
        [
            (added, "can be learned about too"),
            (removed, "will not count, being the same in all rows"),
        ]
        .into_iter()
        .filter(|own| !own.0.is_empty())
        .map(|(attributes, fate)| format!("within your limits {attributes} {fate}"))
    }

    fn undo(&self, list: &mut Vec<String>) {
        list.retain(|own| !self.added.contains(own));
        for (place, text) in &self.removed {
            if !list.contains(text) {
                list.insert((*place).min(list.len()), text.clone());
            }
        }
    }
}

/// A blank is a value too, since it ranks last.
fn has_one_value(name: &str, rows: &FixedBitSet, source: &dyn Source) -> Option<bool> {
    let cells = source.labels(find_column(source.column_names(), name).ok()?).ok()?;
    let value = |row: usize| cells[row].as_deref().filter(|own| !source.is_missing(own));
    let first = value(rows.minimum()?);
    Some(rows.ones().all(|row| value(row) == first))
}

fn is_about(statement: &str, text: &str, names: &[String]) -> bool {
    let columns = Statement::parse(statement, names).map(|own| own.columns());
    statement.eq_ignore_ascii_case(text.trim())
        || column_named(text, names).is_ok_and(|name| columns.is_ok_and(|all| all.contains(&name)))
}

/// By its text, since a bare name equals its `high` as a criterion.
fn has(attributes: &[Criterion], attribute: &Criterion) -> bool {
    texts(attributes).contains(&spelled(std::slice::from_ref(attribute)))
}

fn texts(attributes: &[Criterion]) -> Vec<String> {
    attributes.chunks(1).map(spelled).collect()
}

fn reads(attribute: &Criterion) -> Vec<&str> {
    let mut columns = attribute.term().columns();
    columns.sort_unstable();
    columns.dedup();
    columns
}

//! What a person should be told about the data, in a form that adds up over the parts of a table.

use std::collections::BTreeSet;

use pskyline_table::{Note, Placeholder};

use crate::bind::groups;

/// How many values a note names.
const NAMED: usize = 10;

/// Every part of a table gives the same notes in the same order, also those that have nothing to
/// say of that part.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes(Vec<(String, Tally)>);

/// What is known of a note's subject.
#[derive(Clone, Debug)]
pub(crate) enum Tally {
    /// The subject says it all, if it holds in every part.
    Fact(bool),
    /// Something that was assumed about a column.
    Remark(Option<Note>),
    /// A number that may stand for a missing value.
    Placeholder(Placeholder),
    /// Whether no row meets a condition.
    Unmet(bool),
    /// Whether no row meets all the conditions, though each may be met.
    UnmetTogether(bool),
    /// Values that occur and were not listed.
    Unlisted(BTreeSet<String>),
    /// The labels of groups.
    Groups(BTreeSet<String>),
    /// Listed values that do not occur.
    Unused(Vec<String>),
    /// Rows in which a term is undefined.
    Undefined(usize),
    /// The missing values of each attribute, and the rows that were dropped for them.
    Missing(Vec<(String, usize)>, Option<usize>),
}

impl Notes {
    /// A subject that has its note already is not counted twice.
    pub(crate) fn add(&mut self, subject: String, tally: Tally) {
        if self.find(&subject, &tally).is_none() {
            self.0.push((subject, tally));
        }
    }

    pub(crate) fn remark(&mut self, subject: String, remark: impl Into<Option<String>>) {
        self.add(subject, Tally::Remark(remark.into().map(Note::from)));
    }

    pub(crate) fn append(&mut self, other: Self) {
        other.0.into_iter().for_each(|(subject, tally)| self.add(subject, tally));
    }

    /// Adds what another part of the table showed.
    pub(crate) fn merge(&mut self, other: Self) {
        for (subject, tally) in other.0 {
            match self.find(&subject, &tally) {
                Some(own) => own.merge(tally),
                None => self.0.push((subject, tally)),
            }
        }
    }

    pub(crate) fn to_lines(&self) -> Vec<Note> {
        let one_is_unmet = self.0.iter().any(|(_, tally)| matches!(tally, Tally::Unmet(true)));
        let worth_saying = |(_, tally): &&(String, Tally)| {
            !(one_is_unmet && matches!(tally, Tally::UnmetTogether(_)))
        };
        self.0
            .iter()
            .filter(worth_saying)
            .filter_map(|(subject, tally)| tally.to_line(subject))
            .collect()
    }

    fn find(&mut self, subject: &str, like: &Tally) -> Option<&mut Tally> {
        let is_alike =
            |tally: &Tally| std::mem::discriminant(tally) == std::mem::discriminant(like);
        self.0
            .iter_mut()
            .find(|(own, tally)| own == subject && is_alike(tally))
            .map(|(_, tally)| tally)
    }
}

impl Tally {
    fn merge(&mut self, other: Self) {
        match (self, other) {
            (Self::Remark(own), Self::Remark(other)) => *own = own.take().or(other),
            (Self::Placeholder(own), Self::Placeholder(other)) => own.merge(other),
            (Self::Fact(own), Self::Fact(other))
            | (Self::Unmet(own), Self::Unmet(other))
            | (Self::UnmetTogether(own), Self::UnmetTogether(other)) => *own &= other,
            (Self::Unlisted(own), Self::Unlisted(other))
            | (Self::Groups(own), Self::Groups(other)) => own.extend(other),
            (Self::Unused(own), Self::Unused(other)) => own.retain(|value| other.contains(value)),
            (Self::Undefined(own), Self::Undefined(other)) => *own += other,
            (Self::Missing(own, dropped), Self::Missing(other, more)) => {
                own.iter_mut().zip(other).for_each(|(own, other)| own.1 += other.1);
                *dropped = dropped.zip(more).map(|(a, b)| a + b);
            }
            _ => {}
        }
    }

    fn to_line(&self, subject: &str) -> Option<Note> {
        let plural = |count: usize| if count == 1 { "" } else { "s" };
        let about = |remark: Note| remark.after(&format!("{subject}: "));
        let fact = match self {
            Self::Fact(holds) => holds.then(|| subject.to_owned()),
            Self::Remark(remark) => return remark.clone().map(about),
            Self::Placeholder(found) => return found.remark().map(about),
            Self::Unmet(is_so) | Self::UnmetTogether(is_so) => {
                is_so.then(|| format!("no row meets {subject}"))
            }
            Self::Unlisted(values) => listing(subject, values.iter()),
            Self::Unused(values) => listing(subject, values.iter()),
            Self::Groups(labels) => return groups::remark(labels).map(Note::from).map(about),
            Self::Undefined(0) => None,
            Self::Undefined(count) => Some(format!(
                "{subject} divides by zero or is undefined in {count} row{}, where it is missing",
                plural(*count)
            )),
            Self::Missing(counts, dropped) => {
                let total =
                    Some(counts.iter().map(|(_, count)| count).sum()).filter(|&total| total > 0)?;
                let counts = counts.iter().filter(|(_, count)| *count > 0);
                let counts: Vec<_> =
                    counts.map(|(name, count)| format!("{count} in {name:?}")).collect();
                let effect = dropped.map_or("ranked as the worst".into(), |rows| {
                    format!("dropped {rows} row{}", plural(rows))
                });
                Some(format!(
                    "{total} missing value{} ({}): {effect}",
                    plural(total),
                    counts.join(", ")
                ))
            }
        };
        fact.map(Note::from)
    }
}

fn listing<'a>(what: &str, values: impl ExactSizeIterator<Item = &'a String>) -> Option<String> {
    let more = values.len().saturating_sub(NAMED);
    let more = if more > 0 { format!(" and {more} more") } else { String::new() };
    let named: Vec<_> = values.take(NAMED).map(|value| format!("{value:?}")).collect();
    (!named.is_empty()).then(|| format!("{what}: {}{more}", named.join(", ")))
}

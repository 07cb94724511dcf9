//! A limit against the rows: whether any is left, and how far the others miss it.

use std::num::NonZeroU32;

use pskyline::algebra::{Condition, Relation, Term, Test};
use pskyline::table::{Kind, Remedy, Values};
use pskyline::{Error, FixedBitSet, Problem, Source, internal};

use super::statement::{Cutoff, quoted};
use super::value::spelling;
use super::{Setting, Spec};
use crate::words::{RowNames, count, list, on_one_line};

/// So many of a column's values are named where none is the wanted one.
const FEW_VALUES: usize = 8;

/// The rows that are within all limits but one, which sets a least or a greatest number.
pub(crate) struct Misses {
    /// Each with the amount by which it misses.
    pub(crate) rows: Vec<(usize, f64)>,
    pub(crate) cutoff: f64,
    /// From the least value to the greatest, within the other limits.
    pub(crate) range: f64,
}

impl Spec {
    /// Adds a limit, whose `text` is `limit`, in place of any like it, unless that would leave no row.
    pub(super) fn limit(
        &mut self,
        text: &str,
        limit: &Condition,
        source: &dyn Source,
    ) -> Result<(), Error> {
        self.drop_replaced_by(limit, source.column_names());
        let next = self.clone().with(&Setting::Limit(text.into()));
        if !next.rows_in_scope(source).map_err(|error| with_advice(error, limit))?.is_clear() {
            let blanks = self.blanks_failing(limit, source);
            *self = next;
            self.news.extend(unknown_words(limit, source).into_iter().chain(blanks));
            return Ok(());
        }
        let alone = next
            .conditions()
            .filter(|&own| own != text)
            .fold(next.clone(), |spec, own| spec.without(own));
        let is_met_alone = alone.rows_in_scope(source).is_ok_and(|rows| !rows.is_clear());
        let others = if is_met_alone { " and your other limits" } else { "" };
        let freeing = self.conditions().filter_map(|other| {
            let rows = next.without(other).rows_in_scope(source).ok()?.count_ones(..);
            (rows > 0).then(|| format!(" Without {other}, {} would be left.", count(rows, "row")))
        });
        let (closest, freeing) = (self.closest(limit, source), freeing.collect::<String>());
        let cause = format!(
            "no row meets {text}{others}, so it is not applied.{}{freeing}",
            closest.unwrap_or_default()
        );
        Err(Error::Argument(on_one_line(&cause).into()))
    }

    /// The earlier upper or lower bounds on what `limit` bounds so.
    fn drop_replaced_by(&mut self, limit: &Condition, names: &[String]) {
        let is_replaced = |text: &String| {
            let earlier = text.parse::<Condition>().ok();
            let earlier = earlier.and_then(|own| own.resolve(&|name| spelling(name, names)).ok());
            let cutoffs = Cutoff::of(limit).zip(earlier.as_ref().and_then(Cutoff::of));
            cutoffs.is_some_and(|(new, old)| new.replaces(&old))
        };
        self.filters.retain(|own| !is_replaced(own));
        self.limits.retain(|own| !is_replaced(own));
        self.set_aside.retain(|own| !matches!(&own.0, Setting::Limit(old) if is_replaced(old)));
    }

    /// `limit` on `number(COL)`, with its text, if it bounds a column of texts that counts by the one
    /// number in each. So a price "on request" does not stand in the way of a budget.
    pub(super) fn as_counted(
        &self,
        limit: &Condition,
        source: &dyn Source,
    ) -> Option<(String, Condition)> {
        let Test::Compare(relation, value) = limit.test() else { return None };
        let (table, name) = (source.audited()?, Cutoff::of(limit)?.subject.as_column()?);
        let (column, number) = (table.find(name).ok()?, format!("number({})", limit.subject()));
        let has_second_numbers = || {
            table.numbers_in(column, NonZeroU32::MIN.saturating_add(1)).is_ok_and(|second| {
                let values = Values::from(second);
                (0..values.len()).any(|row| values.float(row).is_some())
            })
        };
        let counts_so = self.attributes.iter().any(|own| own.term().to_string() == number);
        let text = (counts_so && table.measures(column).is_err() && !has_second_numbers())
            .then(|| format!("{number} {relation} {}", quoted(value)))?;
        text.parse().ok().map(|limit| (text, limit))
    }

    /// A note on the rows that a new `limit` leaves out only because they are blank.
    fn blanks_failing(&self, limit: &Condition, source: &dyn Source) -> Option<String> {
        let [name] = limit.subject().columns()[..] else { return None };
        let is_about_blanks = match limit.test() {
            Test::Compare(_, value) => source.is_missing(value),
            Test::In(values) | Test::NotIn(values) => {
                values.iter().any(|own| source.is_missing(own))
            }
            Test::Any(_) => true,
            _ => false,
        };
        if is_about_blanks {
            return None;
        }
        let blank = Setting::Limit(format!("{} = NA", Term::column(name)));
        let rows = self.clone().with(&blank).rows_in_scope(source).ok()?.count_ones(..);
        (rows > 0).then(|| format!("that also leaves out {} with no {name}", count(rows, "row")))
    }

    pub(crate) fn without(&self, limit: &str) -> Self {
        let mut spec = self.clone();
        spec.filters.retain(|own| own != limit);
        spec.limits.retain(|own| own != limit);
        spec
    }

    /// Of the rows in its own scope, against a `limit` that it does not have.
    pub(crate) fn misses(&self, limit: &Condition, source: &dyn Source) -> Option<Misses> {
        let Cutoff { subject, is_upper, value } = Cutoff::of(limit)?;
        let scope = self.scope().ok()?.uncounted().missing(pskyline::Missing::Worst);
        let problem =
            Problem::new(source, &format!("high({subject})").parse().ok()?, &scope).ok()?;
        let only = problem
            .dataset()
            .attributes()
            .iter()
            .next()
            .filter(|&own| problem.kind(own) == Some(Kind::Number))?;
        let cutoff = internal::notation(&problem, only).read(value).ok()?.to_f64();
        let sign = if is_upper { 1.0 } else { -1.0 };
        let miss = |row| Some((row, sign * (problem.value(only, row)? - cutoff)));
        let mut rows = Vec::from_iter(problem.rows().filter_map(miss));
        let [least, most] =
            [f64::min, f64::max].map(|pick| rows.iter().map(|own| own.1).fold(f64::NAN, pick));
        rows.retain(|own| own.1 >= 0.0);
        Some(Misses { rows, cutoff, range: most - least })
    }

    /// What comes closest to a `limit` that none of its rows meets, as a sentence after a space.
    fn closest(&self, limit: &Condition, source: &dyn Source) -> Option<String> {
        if matches!(limit.test(), Test::Any(_)) {
            return None;
        }
        let (table, name) = (source.audited()?, *limit.subject().columns().first()?);
        let column = table.find(name).ok()?;
        let within = self.conditions().next().map_or("", |_| " within your other limits");
        if let Some(Misses { rows, .. }) = self.misses(limit, source) {
            let (row, _) = rows.into_iter().min_by(|a, b| a.1.total_cmp(&b.1))?;
            let names = RowNames::by(table, crate::naming_columns(table).next());
            let cell = table.cell_with_unit(row, column);
            let row = names.row(row);
            return Some(format!(" The closest{within} is {row}, whose {name} is {cell}."));
        }
        if let Test::Compare(Relation::Equal, value) = limit.test()
            && table.measures(column).is_err()
        {
            let looser = format!("{} contains {}", limit.subject(), quoted(value));
            let left = self.clone().with(&Setting::Limit(looser.clone())).rows_in_scope(source);
            if left.is_ok_and(|rows| !rows.is_clear()) {
                return Some(format!(" For a part of a text, say {looser}."));
            }
        }
        let rows: FixedBitSet = self.rows_in_scope(source).ok()?;
        let mut values: Vec<&str> = Vec::new();
        for cell in rows.ones().map(|row| table.cell(row, column).trim()) {
            if values.len() <= FEW_VALUES && !table.is_missing(cell) && !values.contains(&cell) {
                values.push(cell);
            }
        }
        values.iter_mut().skip(FEW_VALUES).for_each(|last| *last = "others");
        (!values.is_empty()).then(|| {
            format!(
                " In {name} the rows{within} have {}.",
                list(values.into_iter().map(String::from))
            )
        })
    }
}

/// The usual advice is for an attribute. A limit on `2560 x 1440` may mean the second number, and an
/// order of words would not help one.
fn with_advice(error: Error, limit: &Condition) -> Error {
    let (Error::Table(cause), subject) = (&error, limit.subject()) else { return error };
    match cause.remedy() {
        Some(Remedy::Number) => {
            Error::Argument(format!("{error}, or for the second number({subject}, 2)"))
        }
        Some(Remedy::Order(words)) if !words.is_empty() && Cutoff::of(limit).is_some() => {
            let some = Vec::from_iter(words.iter().take(2).map(|word| quoted(word))).join(", ");
            let advice = format!("list those that will do, as in {subject} in ({some})");
            Error::Argument(on_one_line(&format!("{subject} holds words; {advice}")).into())
        }
        _ => error,
    }
}

/// A note on each word that `limit` lists or rules out, and that no row has. It may be misspelt.
fn unknown_words(limit: &Condition, source: &dyn Source) -> Vec<String> {
    let words = match limit.test() {
        Test::In(words) | Test::NotIn(words) => &words[..],
        Test::Compare(Relation::Unequal, word) => std::slice::from_ref(word),
        _ => &[],
    };
    let subject = limit.subject();
    let is_unknown = |word: &&String| {
        let alone = Spec {
            limits: vec![format!("{subject} = {}", Term::column(*word))],
            ..Spec::default()
        };
        !source.is_missing(word) && alone.rows_in_scope(source).is_ok_and(|rows| rows.is_clear())
    };
    words
        .iter()
        .filter(is_unknown)
        .map(|word| format!("no row has {word:?} in {subject}"))
        .collect()
}

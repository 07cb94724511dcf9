//! The text of a file of answers. Every later release must open what this one writes.
//!
//! Version 1 is the likely method's, and version 2 was the robust one's. Both tie row numbers to a
//! fingerprint of the table. Version 3 has the cells of each mark in place of that, and version 4
//! also what they meant, and the answers that are not about a plain pair.

use std::collections::BTreeMap;

use pskyline_algebra::AttributeSet;
use pskyline_elicit::Mark;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use sha2::{Digest, Sha256};

use super::seen::{Cells, SeenRow};
use super::{
    Answers, answer_named, as_response, asked, is_of_a_pair, merge, name_of_answer, response_to,
};
use crate::learning::robust::spelled;
use crate::{Approach, Attributes, Error, Problem, Source, Table};

const FORMAT: &str = "pskyline-answers";
const LIKE: &str = "like";
const DISLIKE: &str = "dislike";
/// Each subset of so many labels is tried where a fingerprint does not match.
const MOST_LABELS: usize = 8;

#[derive(Deserialize)]
struct Heading {
    format: String,
    version: u64,
}

/// Rows count from 1.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Contents {
    format: String,
    pub(super) version: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    method: Option<String>,
    attributes: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    fingerprint: Option<String>,
    like: Vec<usize>,
    dislike: Vec<usize>,
    answers: Vec<SavedAnswer>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    choices: Vec<SavedChoice>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) page: Option<Value>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    seen: Option<Seen>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    amounts: Option<Seen>,
}

/// One like, dislike or answer, by its word. Without `seen`, its rows have only their places.
#[derive(Clone)]
struct Entry {
    word: String,
    rows: Vec<SeenRow>,
}

impl Entry {
    fn is_of_a_pair(&self) -> bool {
        answer_named(&self.word).is_ok_and(|answer| is_of_a_pair(&self.rows, answer))
    }
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct SavedAnswer {
    first: usize,
    second: usize,
    answer: String,
}

/// An answer about more than two rows, or "none".
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct SavedChoice {
    /// How many answers of either form come before it.
    after: usize,
    rows: Vec<usize>,
    answer: String,
    seen: Vec<Cells>,
    amounts: Vec<Cells>,
}

/// The cells of each mark, in the order of the marks.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Seen {
    like: Vec<Cells>,
    dislike: Vec<Cells>,
    answers: Vec<[Cells; 2]>,
}

/// What ties versions 1 and 2 to a problem.
#[derive(Clone, Debug)]
pub(crate) struct Stamp {
    attributes: Vec<String>,
    fingerprint: String,
}

/// Errors are the causes, to follow the file's name.
impl Contents {
    pub(super) fn parse(bytes: &[u8]) -> Result<Self, String> {
        let heading: Heading = serde_json::from_slice(bytes).map_err(damaged)?;
        if heading.format != FORMAT {
            return Err(damaged("it names another format"));
        }
        if !(1..=4).contains(&heading.version) {
            return Err(format!("has version {}, which needs a newer pskyline", heading.version));
        }
        let file: Self = serde_json::from_slice(bytes).map_err(damaged)?;
        let fits = |seen: &Seen| {
            [seen.like.len(), seen.dislike.len(), seen.answers.len()]
                == [file.like.len(), file.dislike.len(), file.answers.len()]
        };
        let is_whole = match (file.version, file.method.as_deref()) {
            (1, None) | (2, Some("robust")) => file.fingerprint.is_some() && file.seen.is_none(),
            (3 | 4, Some(method)) if method.parse::<Approach>().is_ok() => {
                file.seen.as_ref().is_some_and(fits) && file.amounts.as_ref().is_none_or(fits)
            }
            _ => return Err(damaged("its method does not go with its version")),
        };
        let has_its_cells = |own: &SavedChoice| {
            file.version == 4
                && own.rows.len() > 1
                && [own.seen.len(), own.amounts.len()] == [own.rows.len(); 2]
        };
        if !is_whole || !file.choices.iter().all(has_its_cells) {
            return Err(damaged("its keys do not go with its version or with each other"));
        }
        let asks_of_none = file.answers.iter().any(|each| each.first.min(each.second) == 0);
        let asks_of_none = asks_of_none || file.choices.iter().any(|each| each.rows.contains(&0));
        if asks_of_none || file.like.contains(&0) || file.dislike.contains(&0) {
            return Err(damaged("there is no row 0"));
        }
        for Entry { word, rows } in file.entries().iter().filter(|own| own.rows.len() > 1) {
            let rows = Vec::from_iter(rows.iter().map(|own| own.row));
            answer_named(word).and_then(|answer| response_to(&rows, answer)).map_err(damaged)?;
        }
        if !file.attributes.is_empty() && file.attributes().is_none() {
            return Err(damaged("its attributes cannot be read"));
        }
        Ok(file)
    }

    pub(super) fn to_bytes(&self) -> Vec<u8> {
        (serde_json::to_string_pretty(self).expect("its keys are texts") + "\n").into()
    }

    pub(super) fn attributes(&self) -> Option<Attributes> {
        self.attributes.join(", ").parse().ok()
    }

    pub(super) fn has_marks_with_cells(&self) -> bool {
        self.seen.is_some() && !self.entries().is_empty()
    }

    pub(super) fn method(&self) -> Approach {
        self.method.as_ref().and_then(|name| name.parse().ok()).unwrap_or(Approach::Likely)
    }

    /// Version 4. All rows of `answers` must have their cells.
    pub(super) fn with_cells(attributes: Vec<String>, method: Approach, answers: &Answers) -> Self {
        let head =
            Self { version: 4, method: Some(method.to_string()), attributes, ..Self::default() };
        head.holding(&entries_of(answers, |row| answers.seen[&row].clone()))
    }

    /// Version 2 if it `is_robust`, and else version 1.
    pub(crate) fn stamped(stamp: &Stamp, is_robust: bool, answers: &Answers) -> Self {
        let head = Self {
            version: if is_robust { 2 } else { 1 },
            method: is_robust.then(|| Approach::Robust.to_string()),
            // The robust method samples alike only if the attributes come in the same order.
            attributes: if is_robust {
                stamp.attributes.clone()
            } else {
                sorted(&stamp.attributes)
            },
            fingerprint: Some(stamp.fingerprint.clone()),
            ..Self::default()
        };
        head.holding(&entries_of(answers, |row| SeenRow { row, ..SeenRow::default() }))
    }

    fn holding(self, entries: &[Entry]) -> Self {
        let rated =
            |word| entries.iter().filter(move |own| own.word == word).map(|own| &own.rows[0]);
        let responses = entries.iter().filter(|own| own.rows.len() > 1);
        let answers = responses.clone().filter(|own| own.is_of_a_pair());
        let choice = |(after, Entry { word, rows }): (usize, &Entry)| SavedChoice {
            after,
            rows: rows.iter().map(|own| own.row + 1).collect(),
            answer: word.clone(),
            seen: rows.iter().map(|own| own.cells.clone()).collect(),
            amounts: rows.iter().map(|own| own.amounts.clone()).collect(),
        };
        let each = |part: fn(&SeenRow) -> Cells| Seen {
            like: rated(LIKE).map(part).collect(),
            dislike: rated(DISLIKE).map(part).collect(),
            answers: answers.clone().map(|own| [0, 1].map(|side| part(&own.rows[side]))).collect(),
        };
        let answer = |Entry { word, rows }: &Entry| SavedAnswer {
            first: rows[0].row + 1,
            second: rows[1].row + 1,
            answer: word.clone(),
        };
        let has_amounts =
            entries.iter().flat_map(|own| &own.rows).any(|row| !row.amounts.is_empty());
        Self {
            format: FORMAT.into(),
            like: rated(LIKE).map(|own| own.row + 1).collect(),
            dislike: rated(DISLIKE).map(|own| own.row + 1).collect(),
            answers: answers.clone().map(answer).collect(),
            choices: responses
                .enumerate()
                .filter(|own| !own.1.is_of_a_pair())
                .map(choice)
                .collect(),
            seen: self.fingerprint.is_none().then(|| each(|row| row.cells.clone())),
            amounts: has_amounts.then(|| each(|row| row.amounts.clone())),
            ..self
        }
    }

    fn entries(&self) -> Vec<Entry> {
        let [mut cells, mut amounts] = [&self.seen, &self.amounts].map(|part| {
            part.iter()
                .flat_map(|own| {
                    own.like.iter().chain(&own.dislike).chain(own.answers.iter().flatten())
                })
                .cloned()
        });
        let mut entry = |(word, numbers): (&str, Vec<usize>)| {
            let row = |number: usize| SeenRow {
                row: number - 1,
                cells: cells.next().unwrap_or_default(),
                amounts: amounts.next().unwrap_or_default(),
            };
            Entry { word: word.into(), rows: numbers.into_iter().map(row).collect() }
        };
        let likes = self.like.iter().map(|&row| (LIKE, vec![row]));
        let dislikes = self.dislike.iter().map(|&row| (DISLIKE, vec![row]));
        let answers = self.answers.iter().map(|own| (&*own.answer, vec![own.first, own.second]));
        let mut entries: Vec<_> = likes.chain(dislikes).chain(answers).map(&mut entry).collect();
        for SavedChoice { after, rows, answer, seen, amounts } in self.choices.iter().cloned() {
            let row = |((number, cells), amounts): ((usize, _), _)| SeenRow {
                row: number - 1,
                cells,
                amounts,
            };
            let rows = rows.into_iter().zip(seen).zip(amounts).map(row).collect();
            let place = after.saturating_add(self.like.len() + self.dislike.len());
            entries.insert(place.min(entries.len()), Entry { word: answer, rows });
        }
        entries
    }

    /// With what it has changed since `base` put on top of `theirs`, if both name rows alike.
    pub(super) fn merged(&self, base: &Self, theirs: &Self) -> Option<Self> {
        let all = [base, self, theirs];
        let is_same = |a: &Entry, b: &Entry| {
            a.word == b.word
                && a.rows.len() == b.rows.len()
                && a.rows.iter().zip(&b.rows).all(|(a, b)| a.is_same(b))
        };
        let entries = all.map(Self::entries);
        let entries =
            merge::lists(entries.each_ref().map(Vec::as_slice), is_same, |own| own.rows.len() > 1);
        let page = merge::settings(all.map(|own| own.page.as_ref().unwrap_or(&Value::Null)));
        let head = Self {
            method: merge::whole(all.map(|own| &own.method)),
            attributes: merge::attributes(all.map(|own| &own.attributes)),
            page: Some(page).filter(|page| !page.is_null()),
            ..self.clone()
        };
        let are_alike = self.fingerprint == theirs.fingerprint
            && self.method.is_some() == theirs.method.is_some();
        are_alike.then(|| head.holding(&entries))
    }

    /// The answers in the rows of `source`, if the file has their cells.
    pub(crate) fn placed_in(&self, source: &dyn Source) -> Option<Result<Answers, String>> {
        let placed = || {
            let criteria = self.attributes().map(|all| all.preference().criteria().to_vec());
            for name in criteria.iter().flatten().flat_map(|each| each.term().columns()) {
                pskyline_table::find_column(source.column_names(), name).map_err(|_| {
                    format!("holds answers about the column {name:?}, which this table lacks")
                })?;
            }
            let mut rows = BTreeMap::new();
            let mut answers = self.answers(|own| {
                let next = rows.len();
                Some(*rows.entry(own).or_insert(next))
            })?;
            answers.seen = rows.into_iter().map(|(own, row)| (row, own)).collect();
            answers.placed_in(source).map_err(|error| format!("cannot be used: {error}"))
        };
        self.seen.is_some().then(placed)
    }

    /// The answers of a file without cells.
    pub(crate) fn checked(&self, problem: &Problem<'_>, stamp: &Stamp) -> Result<Answers, String> {
        if sorted(&self.attributes) != sorted(&stamp.attributes) {
            let theirs = self.attributes.join(", ");
            return Err(format!("holds answers about other attributes: {theirs:?}"));
        }
        let is_theirs = |own: &String| self.fingerprint.as_ref() == Some(own);
        // Failed runs were once rows like any other.
        let once_counted = |row| problem.in_scope(row) || problem.unmeasured[row];
        if !is_theirs(&stamp.fingerprint)
            && !fingerprint(problem, once_counted).is_ok_and(|own| is_theirs(&own))
            && !earlier_fingerprints(problem).any(|own| is_theirs(&own))
        {
            return Err(OTHER_DATA.into());
        }
        // An earlier release may have asked about a row that is now known for a summary.
        let table = problem.source.audited();
        let left_out = table.and_then(Table::summary_rows).unwrap_or_default();
        let below = table.map(rows_below).unwrap_or_default();
        let is_known =
            |row| once_counted(row) || left_out.contains(row) || below.contains_key(&row);
        let mut answers = self.answers(|own| is_known(own.row).then_some(own.row))?;
        let marked = answers.rows();
        answers.seen.extend(below.into_iter().filter(|(row, _)| marked.contains(row)));
        Ok(answers)
    }

    /// `place` is given each row in the order of the file, and says where it is, if anywhere.
    fn answers(&self, mut place: impl FnMut(SeenRow) -> Option<usize>) -> Result<Answers, String> {
        let mut answers = Answers::default();
        for Entry { word, rows } in self.entries() {
            let row = |own: SeenRow| {
                let number = own.row + 1;
                place(own).ok_or_else(|| damaged(format!("there is no row {number}")))
            };
            let rows: Vec<usize> = rows.into_iter().map(row).collect::<Result<_, _>>()?;
            match &*word {
                LIKE => answers.marks.push(Mark::Like(rows[0])),
                DISLIKE => answers.marks.push(Mark::Dislike(rows[0])),
                word => {
                    let response = answer_named(word).and_then(|own| response_to(&rows, own));
                    answers.responses.push(response.map_err(damaged)?);
                }
            }
        }
        Ok(answers)
    }
}

pub(crate) const OTHER_DATA: &str =
    "holds answers about other data: the table or the rows in use have changed";

impl Stamp {
    pub(crate) fn new(problem: &Problem<'_>, open: AttributeSet) -> Result<Self, Error> {
        let fingerprint = fingerprint(problem, |row| problem.in_scope(row))?;
        Ok(Self { attributes: spelled(&problem.preference, open), fingerprint })
    }
}

/// SHA-256 of the attribute columns in order of name: for each row that `counts`, its position, then
/// the length and the bytes of its trimmed cell. Numbers are 8 bytes, little-endian.
fn fingerprint(problem: &Problem<'_>, counts: impl Fn(usize) -> bool) -> Result<String, Error> {
    let mut columns = problem.columns_in_use();
    columns.sort_by_key(|&column| &problem.source.column_names()[column]);
    let mut hash = Sha256::new();
    for column in columns {
        let labels = problem.source.hashed_labels(column)?;
        let below = problem.source.as_table().map_or(Vec::new(), |table| table.cells_below(column));
        let cells = labels.iter().map(|label| label.as_deref().unwrap_or_default()).chain(below);
        for (row, text) in cells.map(str::trim).enumerate() {
            if counts(row) {
                hash.update((row as u64).to_le_bytes());
                hash.update((text.len() as u64).to_le_bytes());
                hash.update(text);
            }
        }
    }
    Ok(hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect())
}

/// The closing totals, as rows that the table no longer holds.
fn rows_below(table: &Table) -> BTreeMap<usize, SeenRow> {
    let mut rows = BTreeMap::new();
    for (column, name) in table.names().iter().enumerate() {
        for (row, cell) in (table.row_count()..).zip(table.cells_below(column)) {
            let seen = rows.entry(row).or_insert(SeenRow { row, ..SeenRow::default() });
            seen.cells.insert(name.clone(), cell.trim().to_owned());
        }
    }
    rows
}

/// Those of releases that judged otherwise, by their labels, which rows are summaries.
fn earlier_fingerprints(problem: &Problem<'_>) -> impl Iterator<Item = String> {
    let table = problem.source.audited();
    let mut groups = table.map(Table::labelled_rows).unwrap_or_default();
    let end = problem.source.row_count();
    let below = end..end + table.map_or(0, |table| table.cells_below(0).len());
    groups.splice(..0, below.map(|row| vec![row]));
    groups.truncate(MOST_LABELS);
    let left_out = table.and_then(Table::summary_rows).unwrap_or_default();
    (1..1_usize << groups.len()).filter_map(move |otherwise| {
        let is_turned = |row| {
            let mut turned = groups.iter().enumerate().filter(|(at, _)| otherwise >> at & 1 == 1);
            turned.any(|(_, rows)| rows.binary_search(&row).is_ok())
        };
        let counts = |row| {
            if is_turned(row) {
                row >= end || left_out.contains(row)
            } else {
                problem.in_scope(row)
            }
        };
        fingerprint(problem, counts).ok()
    })
}

fn entries_of(answers: &Answers, seen: impl Fn(usize) -> SeenRow) -> Vec<Entry> {
    let word = |mark| match mark {
        Mark::Like(_) => LIKE,
        _ => as_response(mark).map_or(DISLIKE, |own| name_of_answer(own.answer())),
    };
    let marks = answers.marks.iter().map(|&mark| (word(mark), Vec::from_iter(mark.rows())));
    let responses =
        answers.responses.iter().map(|each| (name_of_answer(each.answer()), asked(each)));
    let entry = |(word, rows): (&str, Vec<usize>)| Entry {
        word: word.into(),
        rows: rows.into_iter().map(&seen).collect(),
    };
    marks.chain(responses).map(entry).collect()
}

fn damaged(cause: impl ToString) -> String {
    let cause = cause.to_string().replace(char::is_control, " ");
    format!("is damaged, or is not a file of answers: {cause}")
}

fn sorted(attributes: &[String]) -> Vec<String> {
    let mut sorted = attributes.to_vec();
    sorted.sort();
    sorted
}

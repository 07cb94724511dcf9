//! A list as lines of cells: columns of our own, such as the row's number, and then the table's.

use std::borrow::Cow;
use std::io::{self, Write};

use pskyline::algebra::Attribute;
use pskyline::table::find_column;
use pskyline::{Error, Mark, Problem, Table};

use crate::words::{Explanation, chance, header_of, not_a_formula, on_one_line, percent, place};
use crate::{Joint, List};

/// What stands for the repeats of an alternative.
#[derive(Debug)]
pub struct Summaries {
    /// The columns in use that are the same in all repeats, and the attributes that sum up the others.
    pub columns: Vec<usize>,
    pub attributes: Vec<Attribute>,
}

impl Summaries {
    /// `None` if there are no repeats.
    pub fn of(problem: &Problem<'_>) -> Option<Self> {
        let (mut columns, criteria) =
            (problem.repeats()?.columns().to_vec(), problem.preference().criteria());
        for name in criteria.iter().flat_map(|own| own.terms()).filter_map(|term| term.as_column())
        {
            let column = find_column(problem.source().column_names(), name).ok();
            columns.extend(column.filter(|column| !columns.contains(column)));
        }
        let all = problem.dataset().attributes().iter();
        let attributes = all.filter(|each| criteria[each.index()].term().as_column().is_none());
        Some(Self { columns, attributes: attributes.collect() })
    }
}

#[derive(Debug)]
pub struct Listing<'a> {
    table: &'a Table,
    rows: &'a [usize],
    /// Just those rows, if they are few. A typed table then need not spell their neighbours.
    taken: Option<Table>,
    /// Before the table's columns and after them: a name, and a cell for each of `rows`.
    own: [Vec<(String, Vec<String>)>; 2],
    pub columns: Vec<usize>,
}

impl<'a> Listing<'a> {
    /// With the columns that are `shown`, or else the usual ones. Summaries are exact, or else
    /// rounded `with_errors`.
    pub fn new(
        case: Explanation<'a>,
        list: &'a List,
        mut shown: Vec<usize>,
        with_errors: bool,
    ) -> Result<Self, Error> {
        let (problem, table, rows) = (case.problem, case.names.table, &list.rows[..]);
        for &column in &shown {
            if !problem.is_same_in_repeats(column)? {
                let cause = "it differs between the repeats of an alternative, so it has no one cell to show";
                return Err(Error::Column {
                    column: table.names()[column].clone(),
                    cause: cause.into(),
                });
            }
        }
        let (summaries, mut last) = (Summaries::of(problem), Vec::new());
        if let Some((summaries, repeats)) = summaries.as_ref().zip(problem.repeats()) {
            let errors = problem.standard_errors()?;
            for &attribute in &summaries.attributes {
                let cell = |&row: &usize| match with_errors {
                    true => case.with_error(&errors, attribute, row),
                    false => {
                        problem.value(attribute, row).map_or(String::new(), |own| own.to_string())
                    }
                };
                let term = problem.preference().criteria()[attribute.index()].term();
                last.push(column(term, rows.iter().map(cell)));
            }
            last.push(column("repeats", rows.iter().map(|&row| repeats.count(row))));
        }
        if shown.is_empty() {
            shown = summaries.map_or_else(|| (0..table.names().len()).collect(), |own| own.columns);
        }
        let are_few = rows.is_sorted() && rows.len() < table.row_count() / 2;
        let taken = are_few.then(|| table.take(rows).ok()).flatten();
        Ok(Self { table, rows, taken, own: [first_columns(list), last], columns: shown })
    }

    /// Where the table's columns start in a line.
    pub fn offset(&self) -> usize {
        1 + self.own[0].len()
    }

    pub fn header(&self) -> Vec<Cow<'a, str>> {
        let names = Vec::from_iter(self.columns.iter().map(|&at| self.table.names()[at].as_str()));
        let [first, last] = self.own.each_ref().map(|all| all.iter().map(|own| own.0.as_str()));
        let last = header_of(last, &names).into_iter().take(self.own[1].len());
        header_of(["row"].into_iter().chain(first), &names)
            .into_iter()
            .chain(last)
            .map(Cow::from)
            .collect()
    }

    pub fn line(&self, position: usize) -> Vec<Cow<'_, str>> {
        let row = self.rows[position];
        let [first, last] =
            self.own.each_ref().map(|all| all.iter().map(|own| Cow::from(&own.1[position])));
        let (source, at) = self.taken.as_ref().map_or((self.table, row), |taken| (taken, position));
        let cells = self.columns.iter().map(|&column| Cow::from(source.cell(at, column)));
        let number = Cow::from((self.table.file_row(row) + 1).to_string());
        [number].into_iter().chain(first).chain(cells).chain(last).collect()
    }

    /// The header, and then each line.
    pub fn lines(&self) -> impl Iterator<Item = Vec<Cow<'_, str>>> {
        [self.header()].into_iter().chain((0..self.rows.len()).map(|at| self.line(at)))
    }
}

fn column(
    name: impl ToString,
    cells: impl Iterator<Item = impl ToString>,
) -> (String, Vec<String>) {
    (name.to_string(), cells.map(|cell| cell.to_string()).collect())
}

fn first_columns(list: &List) -> Vec<(String, Vec<String>)> {
    let (mut columns, marks) = (Vec::new(), list.heard.counted.marks());
    if let Some((_, extent)) = &list.ranking {
        let level = |own: Option<u32>| own.map_or(String::new(), |level| level.to_string());
        columns.extend(
            (extent.all || list.chances.is_some()).then(|| column("best", list.are_best())),
        );
        columns.extend(extent.has_levels().then(|| column("level", list.levels().map(level))));
    } else if !marks.is_empty() {
        let words = [(Mark::Like as fn(_) -> _, "like"), (Mark::Dislike, "dislike")];
        let word = |&row: &usize| {
            words.iter().find(|own| marks.contains(&own.0(row))).map_or("", |own| own.1)
        };
        columns.push(column("mark", list.rows.iter().map(word)));
    }
    // Only the likely method can be sure, where all its samples agree.
    let spell = if list.ranking.is_none() && list.covers.is_none() { percent } else { chance };
    let chances = list.rows.iter().filter_map(|&row| list.chance(row)).map(spell);
    columns.extend(list.chances.is_some().then(|| column("chance", chances)));
    let people =
        list.joint.iter().flat_map(|own| own.together.names().iter().zip(own.together.places()));
    columns.extend(people.map(|(name, places)| column(name, places.iter().copied().map(place))));
    columns.extend(list.joint.as_ref().and_then(Joint::breaks).map(|all| column("breaks", all)));
    columns
}

/// Unless it is `verbatim`, no cell is a formula. On a terminal, none has a control character.
pub fn write_csv<'a>(
    lines: impl IntoIterator<Item = Vec<Cow<'a, str>>>,
    to: impl Write,
    verbatim: bool,
    on_terminal: bool,
) -> io::Result<()> {
    let mut writer = csv::WriterBuilder::new().buffer_capacity(1 << 16).from_writer(to);
    let as_io = |error: csv::Error| match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    };
    for line in lines {
        for cell in &line {
            let cell = if verbatim { Cow::from(&**cell) } else { not_a_formula(cell) };
            let cell = if on_terminal { on_one_line(&cell) } else { Cow::from(&*cell) };
            writer.write_field(cell.as_bytes()).map_err(as_io)?;
        }
        writer.write_record(None::<&[u8]>).map_err(as_io)?;
    }
    writer.flush()
}

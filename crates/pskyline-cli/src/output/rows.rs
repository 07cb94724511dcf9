//! Rows of the table, after columns of our own such as the row number.

use std::borrow::Cow;
use std::io;

use anyhow::{Result, ensure};
use pskyline::Table;
use pskyline_app::{Explanation, header_of};

use super::sheet::{Sheet, write_csv};
use super::{list, note, print};
use crate::args::Format;

pub(crate) struct Listing<'a> {
    table: &'a Table,
    rows: &'a [usize],
    /// Just those rows, if they are few. A typed table then need not spell their neighbours.
    taken: Option<Table>,
    /// A name, and a cell for each of `rows`.
    added: Vec<(String, Vec<String>)>,
    /// The same, after the table's columns.
    summaries: Vec<(String, Vec<String>)>,
    /// The columns that `--show` asks for.
    shown: Vec<usize>,
}

impl<'a> Listing<'a> {
    pub(crate) fn new(table: &'a Table, rows: &'a [usize], shown: Vec<usize>) -> Self {
        let are_few = rows.is_sorted() && rows.len() < table.row_count() / 2;
        let taken = are_few.then(|| table.take(rows).ok()).flatten();
        Self { table, rows, taken, added: Vec::new(), summaries: Vec::new(), shown }
    }

    /// Like [`Listing::new`]. If the rows stand for their repeats, it shows what those have in
    /// common, each attribute's summary, and how many they are.
    pub(crate) fn of(
        case: Explanation<'a>,
        rows: &'a [usize],
        mut shown: Vec<usize>,
        format: Format,
    ) -> Result<Self> {
        let (problem, table) = (case.problem, case.names.table);
        let Some(repeats) = problem.repeats() else { return Ok(Self::new(table, rows, shown)) };
        for &column in &shown {
            let name = &table.names()[column];
            ensure!(
                problem.is_same_in_repeats(column)?,
                "--show: {name:?} differs between the repeats of an alternative, so it has no one cell to show"
            );
        }
        if shown.is_empty() {
            shown = repeats.columns().to_vec();
            for criterion in problem.preference().criteria() {
                let cells = criterion.terms().filter_map(|term| table.find(term.as_column()?).ok());
                shown.extend(cells.filter(|column| !shown.contains(column)).collect::<Vec<_>>());
            }
        }
        let errors = problem.standard_errors()?;
        let summary = |attribute| {
            let cell = |&row: &usize| match format {
                Format::Table => case.with_error(&errors, attribute, row),
                _ => problem.value(attribute, row).map_or(String::new(), |value| value.to_string()),
            };
            let term = problem.preference().criteria()[attribute.index()].term();
            (term.to_string(), rows.iter().map(cell).collect())
        };
        let counts = rows.iter().map(|&row| repeats.count(row).to_string()).collect();
        let summaries = case.computed().map(summary).chain([("repeats".into(), counts)]).collect();
        Ok(Self { summaries, ..Self::new(table, rows, shown) })
    }

    pub(crate) fn add(&mut self, name: &str, cells: impl Iterator<Item = impl ToString>) {
        self.added.push((name.to_owned(), cells.map(|cell| cell.to_string()).collect()));
    }

    pub(crate) fn print_csv(&self, verbatim: bool) -> io::Result<()> {
        let columns = self.columns();
        let lines = (0..self.rows.len()).map(|position| self.line(position, &columns));
        write_csv(std::iter::once(self.header(&columns)).chain(lines), verbatim)
    }

    /// Prints the rows at `positions`. Unless columns were asked for, only the `essential` ones
    /// are sure to be shown, and the others as far as they fit.
    pub(crate) fn print_table(
        &self,
        positions: impl Iterator<Item = usize>,
        essential: &[usize],
    ) -> io::Result<()> {
        let columns = self.columns();
        let mut sheet = Sheet::new(self.header(&columns));
        positions.for_each(|position| sheet.push(self.line(position, &columns)));
        let optional = (0..columns.len())
            .filter(|at| self.shown.is_empty() && !essential.contains(&columns[*at]));
        let hidden = sheet.fit(optional.map(|at| at + 1 + self.added.len()));
        print(sheet.to_table())?;
        if !hidden.is_empty() {
            note(format!(
                "no room for {}; --show picks columns",
                list(hidden.iter().map(|name| format!("{name:?}")))
            ));
        }
        Ok(())
    }

    fn columns(&self) -> Vec<usize> {
        if self.shown.is_empty() {
            (0..self.table.names().len()).collect()
        } else {
            self.shown.clone()
        }
    }

    fn header(&self, columns: &[usize]) -> Vec<Cow<'a, str>> {
        let names: Vec<_> =
            columns.iter().map(|&column| self.table.names()[column].as_str()).collect();
        let own = std::iter::once("row").chain(self.added.iter().map(|(name, _)| name.as_str()));
        let last = self.summaries.iter().map(|(name, _)| name.as_str());
        let mut last = header_of(last, &names);
        last.truncate(self.summaries.len());
        header_of(own, &names).into_iter().chain(last).map(Cow::from).collect()
    }

    fn line(&self, position: usize, columns: &[usize]) -> Vec<Cow<'_, str>> {
        let row = self.rows[position];
        let added = self.added.iter().map(|(_, cells)| Cow::from(&cells[position]));
        let (source, at) = self.taken.as_ref().map_or((self.table, row), |taken| (taken, position));
        let cells = columns.iter().map(|&column| Cow::from(source.cell(at, column)));
        std::iter::once((self.table.file_row(row) + 1).to_string().into())
            .chain(added)
            .chain(cells)
            .chain(self.summaries.iter().map(|(_, cells)| Cow::from(&cells[position])))
            .collect()
    }
}

//! What a row is called.

use std::collections::HashSet;

use pskyline::table::{ErrorKind, fold};
use pskyline::{Answers, Mark, Problem, Table};

use crate::{is_address, list, on_one_line};

/// So many of the first rows show whether a column tells rows apart.
const EXAMINED: usize = 200;
/// A column with one of these headers names the rows, even if several share a name.
const NAME_HEADERS: [&str; 4] = ["name", "title", "product", "model"];

#[derive(Clone, Copy, Debug)]
pub struct RowNames<'a> {
    pub table: &'a Table,
    pub column: Option<usize>,
    /// With repeats, the further columns that tell the alternatives apart.
    further: [Option<usize>; 5],
    are_repeats: bool,
    /// These know the rows of an earlier table.
    answers: Option<&'a Answers>,
    labels: Option<Labels<'a>>,
}

/// What a data frame calls a row: a name if it has one, and what stands for its number, such as `position 3`.
#[derive(Clone, Copy)]
pub struct Labels<'a>(pub &'a (dyn Fn(usize) -> (Option<String>, String) + Sync));

impl std::fmt::Debug for Labels<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Labels")
    }
}

/// The columns of text that could name the rows, the best first: those that are called so, and
/// those that tell most rows apart, unlike a grade or a brand.
pub fn naming_columns(table: &Table) -> impl Iterator<Item = usize> {
    let first_cells = |column| table.cells(column).take(EXAMINED);
    let is_called_so = |&column: &usize| NAME_HEADERS.contains(&&*fold(&table.names()[column]));
    let tells_apart = move |&column: &usize| {
        2 * first_cells(column).collect::<HashSet<_>>().len() > table.row_count().min(EXAMINED)
    };
    let is_text = move |&column: &usize| {
        first_cells(column).any(|cell| cell.contains(char::is_alphabetic))
            && !first_cells(column).any(is_address)
            && table.measures(column).is_err_and(|error| error.kind() == ErrorKind::Text)
    };
    let (called, others): (Vec<_>, Vec<_>) = (0..table.names().len()).partition(is_called_so);
    called.into_iter().chain(others.into_iter().filter(tells_apart)).filter(is_text)
}

impl<'a> RowNames<'a> {
    pub fn new(table: &'a Table, problem: &Problem<'_>) -> Self {
        Self::among(table, problem, naming_columns(table))
    }

    /// By the first of the [`naming_columns`] that is no attribute, unless the rows are repeats.
    pub fn among(
        table: &'a Table,
        problem: &Problem<'_>,
        mut naming: impl Iterator<Item = usize>,
    ) -> Self {
        if let Some(repeats) = problem.repeats() {
            let mut columns = repeats.columns().iter().copied();
            return Self {
                column: columns.next(),
                further: [(); _].map(|()| columns.next()),
                are_repeats: true,
                ..Self::by(table, None)
            };
        }
        let in_use = problem.columns_in_use();
        Self::by(table, naming.find(|column| !in_use.contains(column)))
    }

    /// By the column `id`. With repeats, a row's group is still part of its name.
    pub fn by_id(table: &'a Table, problem: &Problem<'_>, id: usize) -> Self {
        let columns = problem.repeats().map_or(&[][..], |own| own.columns());
        let mut others = columns.iter().copied().filter(|&own| own != id && columns.contains(&id));
        let further = [(); _].map(|()| others.next());
        Self { further, are_repeats: columns.contains(&id), ..Self::by(table, Some(id)) }
    }

    pub fn by(table: &'a Table, column: Option<usize>) -> Self {
        Self { table, column, further: [None; _], are_repeats: false, answers: None, labels: None }
    }

    #[must_use]
    pub fn recalling(self, answers: &'a Answers) -> Self {
        Self { answers: Some(answers), ..self }
    }

    #[must_use]
    pub fn labelled(self, labels: Labels<'a>) -> Self {
        Self { labels: Some(labels), ..self }
    }

    /// What the number of a row is called, and those of `rows`.
    pub fn numbering(self, rows: &[usize]) -> (&'static str, Vec<usize>) {
        match self.labels {
            Some(_) => ("position", rows.into()),
            None => ("row", rows.iter().map(|&row| self.table.file_row(row) + 1).collect()),
        }
    }

    fn label(self, row: usize) -> Option<String> {
        let labels = self.labels.filter(|_| !self.are_repeats && row < self.table.row_count())?;
        labels.0(row).0.map(|label| on_one_line(&label).into())
    }

    /// Rows as people count them.
    pub fn numbers(self, rows: &[usize]) -> serde_json::Value {
        rows.iter().map(|&row| self.table.file_row(row) + 1).collect()
    }

    pub fn name(self, row: usize) -> Option<String> {
        self.label(row).or_else(|| Some(self.parts(row).join(", ")).filter(|own| !own.is_empty()))
    }

    fn parts(self, row: usize) -> Vec<String> {
        let cell = |column: usize| match row < self.table.row_count() {
            true => Some(self.table.cell(row, column).trim()),
            false => self.answers?.cell(row, &self.table.names()[column]),
        };
        // A number alone would not say what it is.
        let labelled = |column: usize| match cell(column)? {
            number if self.are_repeats && number.parse::<f64>().is_ok() => {
                Some(format!("{} {number}", self.table.names()[column]))
            }
            text => Some(text.to_owned()),
        };
        let cells = [self.column].into_iter().chain(self.further).flatten().filter_map(labelled);
        cells.filter(|cell| !cell.is_empty()).map(|cell| on_one_line(&cell).into()).collect()
    }

    /// Whether a row stands for an alternative, of which its number would name just one run.
    pub fn are_of_alternatives(self) -> bool {
        self.are_repeats
    }

    /// `ford torino (row 4)`, or an alternative's name and its group.
    pub fn row(self, row: usize) -> String {
        if let Some(label) = self.label(row) {
            return label;
        }
        let place = match self.labels {
            _ if row >= self.table.row_count() => "an earlier row".into(),
            Some(labels) => on_one_line(&labels.0(row).1).into(),
            None => format!("row {}", self.table.file_row(row) + 1),
        };
        let is_alternative = self.are_repeats && row < self.table.row_count();
        match &self.parts(row)[..] {
            [] => place,
            [only] if is_alternative => only.clone(),
            [first, rest @ ..] if is_alternative => format!("{first} ({})", rest.join(", ")),
            all => format!("{} ({place})", all.join(", ")),
        }
    }

    /// The same at the start of a sentence. A name keeps its spelling.
    pub fn title(self, row: usize) -> String {
        let mut text = self.row(row);
        if let Some(first) = text.get_mut(..1).filter(|_| self.name(row).is_none()) {
            first.make_ascii_uppercase();
        }
        text
    }

    /// `row 4 (ford torino)`, for a program that looks for the number.
    pub fn number_first(self, row: usize) -> String {
        let name = self.name(row).map_or(String::new(), |name| format!(" ({name})"));
        format!("row {}{name}", self.table.file_row(row) + 1)
    }

    /// What follows "you".
    pub fn mark(self, mark: Mark) -> String {
        let after = |skipped| list(mark.rows().skip(skipped).map(|row| self.row(row)));
        match mark {
            Mark::Like(row) => format!("like {}", self.row(row)),
            Mark::Dislike(row) => format!("dislike {}", self.row(row)),
            Mark::Prefer(a, b) => format!("prefer {} to {}", self.row(a), self.row(b)),
            Mark::TradeOff(a, b) => format!("prefer neither {} nor {}", self.row(a), self.row(b)),
            Mark::Choose(rows) => format!("prefer {} to {}", self.row(rows.rows().0), after(1)),
            Mark::TossUp(_) => format!("see no one best among {}", after(0)),
            Mark::Reject(_) => format!("would take none of {}", after(0)),
            other => format!("said {other:?}"),
        }
    }
}

#[test]
fn rows_go_by_the_text_that_tells_them_apart() {
    let title = |text: &str| {
        let table = Table::from_bytes(text.into(), &pskyline::ReadOptions::new()).unwrap();
        let (preference, scope) = ("low(price)".parse().unwrap(), pskyline::Scope::new());
        RowNames::new(&table, &Problem::new(&table, &preference, &scope).unwrap()).title(1)
    };
    assert_eq!(title("origin,link,car,price\nUS,http://a,ab,1\nUS,http://b,cd,2\n"), "cd (row 2)");
    assert_eq!(title("sku,Name,price\nab,Alba,1\ncd,Alba,2\n"), "Alba (row 2)");
    assert_eq!(title("origin,price\nUS,1\nUS,2\n"), "Row 2");
}

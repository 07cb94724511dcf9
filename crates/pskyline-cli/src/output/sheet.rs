//! A header and lines of cells, as CSV or as a table that fits the terminal.

use std::borrow::Cow;
use std::io::{self, IsTerminal};

use comfy_table::{CellAlignment, ColumnConstraint, ContentArrangement, presets};
use pskyline_app::{on_one_line, write_csv};
use unicode_width::UnicodeWidthStr;

/// What a column takes beyond its text: a space on each side.
const PADDING: usize = 2;
/// Columns up to this wide are never wrapped.
const NARROW: usize = 12;

pub(crate) struct Sheet<'a> {
    /// The header comes first.
    lines: Vec<Vec<Cow<'a, str>>>,
}

impl<'a> Sheet<'a> {
    pub(crate) fn new(header: impl IntoIterator<Item = impl Into<Cow<'a, str>>>) -> Self {
        let mut sheet = Self { lines: Vec::new() };
        sheet.push(header);
        sheet
    }

    pub(crate) fn push(&mut self, cells: impl IntoIterator<Item = impl Into<Cow<'a, str>>>) {
        self.lines.push(cells.into_iter().map(Into::into).collect());
    }

    pub(crate) fn print_csv(self, verbatim: bool) -> io::Result<()> {
        print_csv(self.lines, verbatim)
    }

    /// Drops `optional` columns, from the last, until the table fits. Returns their names.
    pub(super) fn fit(&mut self, optional: impl DoubleEndedIterator<Item = usize>) -> Vec<String> {
        let Some(available) = terminal_width() else { return Vec::new() };
        let mut needed: usize =
            (0..self.lines[0].len()).map(|column| self.width(column) + PADDING).sum();
        let mut dropped = Vec::new();
        for column in optional.rev() {
            if needed <= available.into() {
                break;
            }
            needed -= self.width(column) + PADDING;
            dropped.insert(0, self.lines[0][column].to_string());
            self.lines.iter_mut().for_each(|line| drop(line.remove(column)));
        }
        dropped
    }

    /// With every cell on the left.
    pub(crate) fn to_plain_table(&self) -> String {
        self.layout().trim_fmt()
    }

    /// With columns of numbers on the right.
    pub(super) fn to_table(&self) -> String {
        let mut table = self.layout();
        for (index, column) in table.column_iter_mut().enumerate() {
            let cells = self.lines[1..].iter().map(|line| &line[index]);
            let mut present = cells.filter(|cell| !pskyline::table::is_missing(cell)).peekable();
            if present.peek().is_some() && present.all(|cell| starts_like_a_number(cell)) {
                column.set_cell_alignment(CellAlignment::Right);
            }
        }
        table.trim_fmt()
    }

    fn layout(&self) -> comfy_table::Table {
        let mut table = comfy_table::Table::new();
        table.load_style(presets::NOTHING).set_content_arrangement(ContentArrangement::Dynamic);
        if let Some(width) = terminal_width() {
            table.set_width(width);
        }
        for line in &self.lines {
            table.add_row(line.iter().map(|cell| on_one_line(cell.trim())));
        }
        let narrow = |column| self.width(column).min(NARROW) + PADDING;
        let room = table.width().map_or(usize::MAX, usize::from);
        let all_narrow_fit = (0..self.lines[0].len()).map(narrow).sum::<usize>() <= room;
        for (index, column) in table.column_iter_mut().enumerate() {
            if all_narrow_fit && self.width(index) <= NARROW {
                column.set_constraint(ColumnConstraint::ContentWidth);
            }
        }
        table
    }

    fn width(&self, column: usize) -> usize {
        self.lines.iter().map(|line| on_one_line(line[column].trim()).width()).max().unwrap_or(0)
    }
}

pub(super) fn print_csv<'a>(
    lines: impl IntoIterator<Item = Vec<Cow<'a, str>>>,
    verbatim: bool,
) -> io::Result<()> {
    write_csv(lines, io::stdout().lock(), verbatim, io::stdout().is_terminal())
}

fn starts_like_a_number(cell: &str) -> bool {
    cell.len() <= 2 * NARROW
        && cell
            .trim_start_matches([' ', '-', '+', '$', '€', '£', '.'])
            .starts_with(|c: char| c.is_ascii_digit())
}

/// `COLUMNS`, or else the terminal's own width. A pipe has none.
pub(super) fn terminal_width() -> Option<u16> {
    let given = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    given.or_else(|| comfy_table::Table::new().width()).filter(|&width| width > 0)
}

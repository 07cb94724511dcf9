//! One sheet of an xlsx or ods workbook.

use std::io::Cursor;

use calamine::{Data, ExcelDateTime, Ods, Reader, SheetType, SheetVisible, Sheets, Xlsx};

use super::{Shape, Source, archive, bad_option, damaged, spell};
use crate::error::quote;
use crate::grid::Grid;
use crate::{ReadOptions, TableError, fold, limits};

type Workbook = Sheets<Cursor<Vec<u8>>>;

pub(super) fn read(bytes: Vec<u8>, options: &ReadOptions) -> Result<Source, TableError> {
    let mut workbook = if archive::check(&bytes)? {
        Sheets::Ods(Ods::new(Cursor::new(bytes)).map_err(broken)?)
    } else {
        Sheets::Xlsx(Xlsx::new(Cursor::new(bytes)).map_err(broken)?)
    };
    let sheets = workbook.sheets_metadata().to_vec();
    let names = sheets.iter().map(|sheet| quote(&sheet.name)).collect::<Vec<_>>().join(", ");
    if let Some(wanted) = &options.sheet {
        let by_name = sheets.iter().find(|sheet| fold(&sheet.name) == fold(wanted));
        let by_number = || sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let unknown =
            || bad_option(format!("there is no sheet {}; the sheets are {names}", quote(wanted)));
        return read_sheet(
            &mut workbook,
            &by_name.or_else(by_number).ok_or_else(unknown)?.name,
            options,
        );
    }
    for sheet in &sheets {
        if sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible {
            let mut source = read_sheet(&mut workbook, &sheet.name, options)?;
            if sheets.len() > 1 {
                source.notes.push(format!(
                    "read sheet {} of {names}; --sheet picks another",
                    quote(&sheet.name)
                ));
            }
            if source.grid.len() > 0 {
                return Ok(source);
            }
        }
    }
    Err(TableError::malformed("no visible sheet of the workbook has any cell"))
}

fn broken(cause: impl std::fmt::Display) -> TableError {
    damaged("workbook", cause)
}

fn read_sheet(
    workbook: &mut Workbook,
    name: &str,
    options: &ReadOptions,
) -> Result<Source, TableError> {
    let first_row = options.header_row.map_or(0, |row| row - 1);
    let mut sheet = Sheet { grid: Grid::default(), first_row, row: 0, cells: 0, bytes: 0 };
    if let Sheets::Xlsx(xlsx) = workbook {
        // Cell by cell, because a range is dense however far apart its cells are.
        let mut cells = xlsx.worksheet_cells_reader(name).map_err(broken)?;
        while let Some(cell) = cells.next_cell().map_err(broken)? {
            let (row, column) = cell.get_position();
            sheet.add(row as usize, column as usize, &cell.get_value().clone().into())?;
        }
    } else {
        let range = workbook.worksheet_range(name).map_err(broken)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            sheet.add(top as usize + row, left as usize + column, value)?;
        }
    }
    sheet.end_row();
    Ok(Source::new(sheet.grid, Shape::Sparse))
}

struct Sheet {
    grid: Grid,
    first_row: usize,
    row: usize,
    cells: usize,
    bytes: usize,
}

impl Sheet {
    fn add(&mut self, row: usize, column: usize, value: &Data) -> Result<(), TableError> {
        let text = spelled(value);
        if row < self.first_row || text.trim().is_empty() {
            return Ok(());
        }
        (self.cells, self.bytes) = (self.cells + 1, self.bytes + text.len());
        limits::SHEET_ROWS.check(row + 1)?;
        limits::SHEET_CELLS.check(self.cells)?;
        limits::UNPACKED_BYTES.check(self.bytes)?;
        if row < self.row {
            return Err(broken("its rows are out of order"));
        }
        if row > self.row {
            self.end_row();
            self.row = row;
        }
        self.grid.skip_to(column)?;
        self.grid.push(&text, matches!(value, Data::Int(_) | Data::Float(_)))
    }

    fn end_row(&mut self) {
        if self.grid.open_length() > 0 {
            self.grid.end_record();
        }
    }
}

fn spelled(value: &Data) -> String {
    match value {
        Data::Float(number) => spell::float(*number),
        Data::DateTime(moment) => spelled_moment(moment),
        Data::DurationIso(text) => text
            .parse::<jiff::SignedDuration>()
            .map_or(text.clone(), |time| spell::clock(time.as_nanos())),
        other => other.to_string(),
    }
}

fn spelled_moment(moment: &ExcelDateTime) -> String {
    const DAY_MILLISECONDS: f64 = 86_400_000.0;
    if moment.is_duration() || moment.as_f64() < 1.0 {
        return spell::clock(
            (moment.as_f64() * DAY_MILLISECONDS).round() as i64 as i128 * 1_000_000,
        );
    }
    let (year, month, day, hour, minute, second, millisecond) = moment.to_ymd_hms_milli();
    let seconds = (i128::from(hour) * 60 + i128::from(minute)) * 60 + i128::from(second);
    let date = format!("{year:04}-{month:02}-{day:02}");
    match (seconds * 1000 + i128::from(millisecond)) * 1_000_000 {
        0 => date,
        nanoseconds => format!("{date} {}", spell::clock(nanoseconds)),
    }
}

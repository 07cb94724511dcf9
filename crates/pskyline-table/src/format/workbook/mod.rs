//! One sheet of a workbook: xlsx, xlsb, xls or ods.

mod archive;
mod markup;
mod shown;

use std::io::Cursor;

use calamine::{
    Data, ExcelDateTime, Ods, Reader, SheetType, SheetVisible, Sheets, Xls, XlsError, XlsOptions,
    Xlsb, Xlsx, XlsxError,
};

use self::archive::Zipped;
use self::markup::{Markup, Place};
use self::shown::Sheet;
use super::fault::{bad_option, broken, encrypted};
use super::source::Source;
use super::spell;
use crate::error::quote;
use crate::grid::Grid;
use crate::note::Note;
use crate::{ReadOptions, Remedy, TableError, fold, limits};

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

pub(super) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Source, TableError> {
    let mut workbook = open(bytes)?;
    let sheets = workbook.sheets_metadata().to_vec();
    let names = sheets.iter().map(|sheet| quote(&sheet.name)).collect::<Vec<_>>().join(", ");
    let worksheets = || sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let mut read = |name: &str| {
        let mut source = read_sheet(&mut workbook, bytes, name, options)?;
        source.hints.sheets = worksheets().map(|sheet| sheet.name.clone()).collect();
        source.hints.sheet = Some(name.to_owned());
        Ok(source)
    };
    if let Some(wanted) = &options.sheet {
        let by_name = sheets.iter().find(|sheet| fold(&sheet.name) == fold(wanted));
        let by_number = || sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let unknown =
            || bad_option(format!("there is no sheet {}; the sheets are {names}", quote(wanted)));
        return read(&by_name.or_else(by_number).ok_or_else(unknown)?.name);
    }
    for sheet in worksheets().filter(|sheet| sheet.visible == SheetVisible::Visible) {
        let mut source = read(&sheet.name)?;
        if sheets.len() > 1 {
            let fact = format!("read sheet {} of {names}", quote(&sheet.name));
            source.notes.push(Note::new(fact, Remedy::setting("{} picks another", &["sheet"])));
        }
        if source.grid.len() > 0 {
            return Ok(source);
        }
    }
    Err(TableError::malformed("no visible sheet of the workbook has any cell"))
}

fn open(bytes: &[u8]) -> Result<Workbook<'_>, TableError> {
    let file = || Cursor::new(bytes);
    if bytes.starts_with(b"PK") {
        return Ok(match archive::check(bytes)? {
            Zipped::Xlsx => Sheets::Xlsx(Xlsx::new(file()).map_err(broken)?),
            Zipped::Xlsb => Sheets::Xlsb(Xlsb::new(file()).map_err(broken)?),
            Zipped::Ods => Sheets::Ods(Ods::new(file()).map_err(broken)?),
        });
    }
    // An encrypted xlsx comes in the container of the old format.
    if matches!(Xlsx::new(file()), Err(XlsxError::Password)) {
        return Err(encrypted("workbook"));
    }
    let mut options = XlsOptions::default();
    options.max_cells = limits::SHEET_CELLS.most as usize;
    match Xls::new_with_options(file(), options) {
        Err(XlsError::Password) => Err(encrypted("workbook")),
        other => Ok(Sheets::Xls(other.map_err(broken)?)),
    }
}

fn read_sheet(
    workbook: &mut Workbook<'_>,
    bytes: &[u8],
    name: &str,
    options: &ReadOptions,
) -> Result<Source, TableError> {
    let sheet = Sheet { stored: Grid::default(), rows: Vec::new(), changes: Default::default() };
    let mut cells = Cells { sheet, count: 0, bytes: 0 };
    let merging = |merged| Markup { merged, ..Markup::default() };
    // Cell by cell where that can be, because a range is dense however far apart its cells are.
    let markup = match workbook {
        Sheets::Xlsx(xlsx) => {
            let mut markup = markup::of_xlsx(bytes, name)?;
            let mut reader = xlsx.worksheet_cells_reader(name).map_err(broken)?;
            let formats = reader.styles().iter().map(|style| style.number_format.as_ref());
            let units: Vec<_> =
                formats.map(|format| markup::unit_in(&format?.format_code)).collect();
            while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(broken)? {
                let value = cell.get_value().clone().into();
                cells.add(cell.get_position(), &value)?;
                if let (Some(Some(unit)), Data::Int(_) | Data::Float(_)) = (units.get(style), value)
                {
                    markup.units.insert(cell.get_position(), unit.clone());
                }
            }
            markup
        }
        Sheets::Xlsb(xlsb) => {
            let markup = merging(xlsb.merge_cells_by_sheet_name(name).map_err(broken)?);
            let mut reader = xlsb.worksheet_cells_reader(name).map_err(broken)?;
            while let Some(cell) = reader.next_cell().map_err(broken)? {
                cells.add(cell.get_position(), &cell.get_value().clone().into())?;
            }
            markup
        }
        dense => {
            let range = dense.worksheet_range(name).map_err(broken)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                cells.add((top + row as u32, left + column as u32), value)?;
            }
            match dense {
                Sheets::Xls(xls) => merging(xls.merge_cells_by_sheet_name(name).map_err(broken)?),
                _ => markup::of_ods(bytes, name)?,
            }
        }
    };
    cells.end_row();
    cells.sheet.stored.close();
    cells.sheet.shown(&markup, options.header_row.map_or(0, |row| row - 1))
}

/// Gathers the cells that have values.
struct Cells {
    sheet: Sheet,
    count: usize,
    bytes: usize,
}

impl Cells {
    fn add(&mut self, (row, column): Place, value: &Data) -> Result<(), TableError> {
        let text = spelled(value);
        if text.trim().is_empty() {
            return Ok(());
        }
        (self.count, self.bytes) = (self.count + 1, self.bytes + text.len());
        limits::SHEET_ROWS.check(u64::from(row) + 1)?;
        limits::SHEET_CELLS.check(self.count)?;
        limits::UNPACKED_BYTES.check(self.bytes)?;
        if self.sheet.rows.last().is_some_and(|&last| row < last) {
            return Err(broken("its rows are out of order"));
        }
        if self.sheet.rows.last() != Some(&row) {
            self.end_row();
            self.sheet.rows.push(row);
        }
        if let Data::DateTime(moment) = value {
            self.sheet
                .changes
                .extend(before_the_epoch(moment).map(|date| ((row, column), (date, false))));
        }
        self.sheet.stored.skip_to(column as usize)?;
        self.sheet.stored.push(&text, matches!(value, Data::Int(_) | Data::Float(_)))
    }

    fn end_row(&mut self) {
        if self.sheet.stored.open_length() > 0 {
            self.sheet.stored.end_record();
        }
    }
}

/// The date of a negative count of days, which programs other than Excel write.
fn before_the_epoch(moment: &ExcelDateTime) -> Option<String> {
    let days = Some(moment.as_f64()).filter(|&days| days <= -1.0 && !moment.is_duration())?;
    let is_1904 = *moment == ExcelDateTime::new(days, calamine::ExcelDateTimeType::DateTime, true);
    let epoch =
        if is_1904 { jiff::civil::date(1904, 1, 1) } else { jiff::civil::date(1899, 12, 30) };
    let since = jiff::SignedDuration::try_from_secs_f64((days * 86_400.0).round()).ok()?;
    let text = epoch.at(0, 0, 0, 0).checked_add(since).ok()?.to_string();
    Some(text.trim_end_matches("T00:00:00").replace('T', " "))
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

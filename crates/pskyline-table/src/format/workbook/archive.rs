//! Measures a zipped workbook before calamine opens it.
//!
//! Calamine holds shared strings and whole ods files in memory, expands repeated cells, and cuts
//! sheets that are too large without an error.

use std::io::{BufRead, BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use crate::format::fault::{broken, encrypted};
use crate::{TableError, limits};

/// Escaping makes text at most this many times longer in XML.
const ESCAPING: usize = 8;

pub(super) enum Zipped {
    Xlsx,
    Xlsb,
    Ods,
}

/// Checks the limits, and tells the format.
pub(super) fn check(bytes: &[u8]) -> Result<Zipped, TableError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(broken)?;
    let is_ods = archive.index_for_name("content.xml").is_some();
    if archive.index_for_name("encrypted-package").is_some() {
        return Err(encrypted("workbook"));
    }
    if !is_ods && archive.index_for_name("[Content_Types].xml").is_none() {
        return Err(TableError::malformed("this zip file is not a workbook; unpack it first"));
    }
    limits::UNPACKED_BYTES.check(archive.decompressed_size().unwrap_or(0))?;
    // The sizes that an archive declares may be false.
    let mut unpacked = 0;
    for index in 0..archive.len() {
        measure(archive.by_index(index).map_err(broken)?, &mut unpacked)?;
    }
    if !is_ods {
        let is_binary = archive.index_for_name("xl/workbook.bin").is_some();
        return Ok(if is_binary { Zipped::Xlsb } else { Zipped::Xlsx });
    }
    let mut manifest = Vec::new();
    if let Ok(entry) = archive.by_name("META-INF/manifest.xml") {
        entry.take(1 << 20).read_to_end(&mut manifest).map_err(broken)?;
    }
    if memchr::memmem::find(&manifest, b"encryption-data").is_some() {
        return Err(encrypted("workbook"));
    }
    check_repeats(BufReader::new(archive.by_name("content.xml").map_err(broken)?))?;
    Ok(Zipped::Ods)
}

fn measure(entry: impl Read, unpacked: &mut usize) -> Result<(), TableError> {
    let mut entry = BufReader::with_capacity(1 << 16, entry);
    let start = entry.fill_buf().map_err(broken)?;
    let is_xml = start.iter().take(4).any(|&byte| byte == b'<');
    let mut since_tag = 0;
    loop {
        let chunk = entry.fill_buf().map_err(broken)?;
        let length = chunk.len();
        if length == 0 {
            return Ok(());
        }
        since_tag = if is_xml && !chunk.contains(&b'<') { since_tag + length } else { 0 };
        *unpacked += length;
        limits::CELL_BYTES.check(since_tag / ESCAPING)?;
        limits::UNPACKED_BYTES.check(*unpacked)?;
        entry.consume(length);
    }
}

/// The size of the sheets of an ods file once its repeated rows and cells are written out.
#[derive(Default)]
struct Expansion {
    rows: u64,
    row_repeats: u64,
    columns: u64,
    cell_repeats: u64,
    /// The last row and column of this sheet that hold a value.
    used: (u64, u64),
    cells_of_earlier_sheets: u64,
    bytes: u64,
}

fn check_repeats(content: impl BufRead) -> Result<(), TableError> {
    let mut reader = quick_xml::Reader::from_reader(content);
    let (mut size, mut buffer) = (Expansion::default(), Vec::new());
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(broken)? {
            Event::Start(tag) | Event::Empty(tag) => size.enter(&tag)?,
            Event::Text(text) => size.add_text(text.len() as u64)?,
            Event::CData(text) => size.add_text(text.len() as u64)?,
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

impl Expansion {
    fn enter(&mut self, tag: &BytesStart<'_>) -> Result<(), TableError> {
        let attribute = |name: &str| tag.try_get_attribute(name).ok().flatten();
        let count = |name| {
            attribute(name).and_then(|each| each.value.parse::<u32>().ok()).map_or(1, u64::from)
        };
        match tag.name().as_ref() {
            "table:table" => {
                self.cells_of_earlier_sheets += self.used.0 * self.used.1;
                (self.rows, self.used) = (0, (0, 0));
            }
            "table:table-row" => {
                self.row_repeats = count("table:number-rows-repeated");
                (self.rows, self.columns) = (self.rows + self.row_repeats, 0);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let repeats = count("table:number-columns-repeated");
                self.columns += repeats;
                let holds_value =
                    |name: &str| name.starts_with("office:") || name == "table:formula";
                let used = tag.attributes().flatten().any(|each| holds_value(each.key.as_ref()));
                self.cell_repeats = if used { repeats } else { 0 };
                if used {
                    self.used = (self.rows, self.used.1.max(self.columns));
                    limits::SHEET_ROWS.check(self.used.0)?;
                    limits::COLUMNS.check(self.used.1)?;
                    limits::SHEET_CELLS
                        .check(self.cells_of_earlier_sheets + self.used.0 * self.used.1)?;
                    let text = ["office:string-value", "table:formula"].map(attribute);
                    self.add_text(text.iter().flatten().map(|each| each.value.len() as u64).sum())?;
                }
            }
            "text:s" => self.add_text(count("text:c"))?,
            _ => {}
        }
        Ok(())
    }

    fn add_text(&mut self, length: u64) -> Result<(), TableError> {
        let copies = self.row_repeats.saturating_mul(self.cell_repeats);
        self.bytes = self.bytes.saturating_add(length.saturating_mul(copies));
        limits::UNPACKED_BYTES.check(self.bytes)
    }
}

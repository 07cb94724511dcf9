//! What a sheet's XML says beyond its values, and calamine does not pass on.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufReader, Cursor};

use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use crate::format::fault::broken;
use crate::{TableError, limits};

/// A row and a column of a sheet, from 0.
pub(super) type Place = (u32, u32);

#[derive(Default)]
pub(super) struct Markup {
    pub(super) merged: Vec<Dimensions>,
    pub(super) hidden_rows: BTreeSet<u32>,
    pub(super) totals_rows: BTreeSet<u32>,
    /// The cells with formulas, and whether each has a saved value.
    pub(super) formulas: BTreeMap<Place, bool>,
    /// Whether the file asks for its formulas to be calculated when it is opened.
    pub(super) awaits_calculation: bool,
    /// `%` or a currency, for the numbers that are shown with one.
    pub(super) units: BTreeMap<Place, String>,
}

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// Calls `visit` with the local name of each tag that opens, and with `#text` for text.
fn each_tag(
    archive: &mut Archive<'_>,
    path: &str,
    mut visit: impl FnMut(&str, &Tag<'_>) -> Result<(), TableError>,
) -> Result<(), TableError> {
    let Ok(entry) = archive.by_name(path) else { return Ok(()) };
    let (mut reader, mut buffer) =
        (quick_xml::Reader::from_reader(BufReader::new(entry)), Vec::new());
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(broken)? {
            Event::Start(tag) | Event::Empty(tag) => {
                visit(tag.local_name().as_ref(), &Tag(Some(&tag)))?
            }
            Event::Text(text) if !text.trim().is_empty() => visit("#text", &Tag(None))?,
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

struct Tag<'a>(Option<&'a BytesStart<'a>>);

impl Tag<'_> {
    fn get(&self, name: &str) -> Option<String> {
        let found =
            self.0?.attributes().flatten().find(|each| each.key.local_name().as_ref() == name)?;
        Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
    }

    fn count(&self, name: &str) -> u32 {
        self.get(name).and_then(|text| text.parse().ok()).unwrap_or(1).max(1)
    }

    fn is_set(&self, name: &str) -> bool {
        self.get(name).is_some_and(|value| value != "0" && value != "false")
    }
}

pub(super) fn of_xlsx(bytes: &[u8], sheet: &str) -> Result<Markup, TableError> {
    let archive = &mut ZipArchive::new(Cursor::new(bytes)).map_err(broken)?;
    let (mut markup, mut id) = (Markup::default(), None);
    each_tag(archive, "xl/workbook.xml", |name, tag| {
        markup.awaits_calculation |= name == "calcPr" && tag.is_set("fullCalcOnLoad");
        if name == "sheet" && tag.get("name").as_deref() == Some(sheet) {
            id = tag.get("id");
        }
        Ok(())
    })?;
    let Some(path) = related(archive, "xl/workbook.xml", |tag| tag.get("Id") == id)?.pop() else {
        return Ok(markup);
    };

    let (mut row, mut next_column, mut place) = (None::<u32>, 0, (0, 0));
    let (mut is_text, mut in_value) = (false, false);
    each_tag(archive, &path, |name, tag| {
        match name {
            "row" => {
                let given = tag.get("r").and_then(|text| text.parse::<u32>().ok()?.checked_sub(1));
                (row, next_column) =
                    (given.or(Some(row.map_or(0, |row| row.saturating_add(1)))), 0);
                markup.hidden_rows.extend(row.filter(|_| tag.is_set("hidden")));
            }
            "c" => {
                place = tag
                    .get("r")
                    .and_then(|text| place_of(&text))
                    .unwrap_or((row.unwrap_or(0), next_column));
                next_column = place.1.saturating_add(1);
                // A formula's text may be empty.
                is_text = tag.get("t").is_some_and(|kind| kind != "n");
            }
            "f" => markup.formulas.extend([(place, is_text)]),
            "#text" if in_value => {
                markup.formulas.get_mut(&place).into_iter().for_each(|is_saved| *is_saved = true)
            }
            "mergeCell" => markup.merged.extend(tag.get("ref").and_then(|text| region_of(&text))),
            _ => {}
        }
        in_value = name == "v";
        limits::SHEET_CELLS.check(markup.formulas.len() + markup.merged.len())
    })?;
    for table in
        related(archive, &path, |tag| tag.get("Type").is_some_and(|kind| kind.ends_with("/table")))?
    {
        each_tag(archive, &table, |name, tag| {
            let region = tag.get("ref").filter(|_| name == "table" && tag.is_set("totalsRowCount"));
            markup
                .totals_rows
                .extend(region.and_then(|text| region_of(&text)).map(|region| region.end.0));
            Ok(())
        })?;
    }
    Ok(markup)
}

/// The paths of the parts that `part` refers to, of those that are `wanted`.
fn related(
    archive: &mut Archive<'_>,
    part: &str,
    wanted: impl Fn(&Tag<'_>) -> bool,
) -> Result<Vec<String>, TableError> {
    let (folder, file) = part.rsplit_once('/').unwrap_or(("", part));
    let mut paths = Vec::new();
    each_tag(archive, &format!("{folder}/_rels/{file}.rels"), |_, tag| {
        if let Some(target) = tag.get("Target").filter(|_| wanted(tag)) {
            let mut steps: Vec<_> =
                folder.split('/').filter(|_| !target.starts_with('/')).collect();
            for step in target.split('/').filter(|step| !matches!(*step, "" | ".")) {
                if step == ".." {
                    steps.pop();
                } else {
                    steps.push(step);
                }
            }
            paths.push(steps.join("/"));
        }
        Ok(())
    })?;
    Ok(paths)
}

/// Of `B7`.
fn place_of(text: &str) -> Option<Place> {
    let (letters, digits) = text.split_at(text.find(|c: char| !c.is_ascii_uppercase())?);
    let column = letters.bytes().try_fold(0_u32, |sum, letter| {
        sum.checked_mul(26)?.checked_add(u32::from(letter - b'A') + 1)
    })?;
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}

fn region_of(text: &str) -> Option<Dimensions> {
    let (start, end) = text.split_once(':')?;
    Some(Dimensions::new(place_of(start)?, place_of(end)?))
}

/// The archive's limits must have been checked, since they bound the repeated cells with values.
pub(super) fn of_ods(bytes: &[u8], sheet: &str) -> Result<Markup, TableError> {
    let (mut markup, mut is_wanted) = (Markup::default(), false);
    let (mut rows, mut column, mut is_hidden) = (0..0_u32, 0_u32, false);
    each_tag(
        &mut ZipArchive::new(Cursor::new(bytes)).map_err(broken)?,
        "content.xml",
        |name, tag| {
            match name {
                "table" => (is_wanted, rows) = (tag.get("name").as_deref() == Some(sheet), 0..0),
                "table-row" if is_wanted => {
                    (rows, column) =
                        (rows.end..rows.end.saturating_add(tag.count("number-rows-repeated")), 0);
                    is_hidden = tag.get("visibility").is_some_and(|value| value != "visible");
                }
                "table-cell" | "covered-table-cell" if is_wanted => {
                    let columns =
                        column..column.saturating_add(tag.count("number-columns-repeated"));
                    let (start, kind) = ((rows.start, column), tag.get("value-type"));
                    let [down, across] = ["number-rows-spanned", "number-columns-spanned"]
                        .map(|name| tag.count(name) - 1);
                    if down > 0 || across > 0 {
                        markup.merged.push(Dimensions::new(
                            start,
                            (start.0.saturating_add(down), column.saturating_add(across)),
                        ));
                    }
                    if tag.get("formula").is_some() {
                        // An empty text is saved as no value, so only a file with no result at all lacks them.
                        markup.formulas.insert(start, kind.is_some());
                    }
                    if kind.is_some()
                        && rows.len() * columns.len() <= limits::SHEET_CELLS.most as usize
                    {
                        markup.hidden_rows.extend(rows.clone().take_while(|_| is_hidden));
                        let unit = tag
                            .get("currency")
                            .or((kind.as_deref() == Some("percentage")).then(|| "%".into()));
                        if let Some(unit) = unit {
                            let places = rows
                                .clone()
                                .flat_map(|row| columns.clone().map(move |column| (row, column)));
                            markup.units.extend(places.map(|place| (place, unit.clone())));
                        }
                    }
                    column = columns.end;
                }
                _ => {}
            }
            limits::SHEET_CELLS
                .check(markup.units.len() + markup.formulas.len() + markup.merged.len())
        },
    )?;
    if markup.formulas.values().any(|&is_saved| is_saved) {
        markup.formulas.retain(|_, is_saved| *is_saved);
    }
    Ok(markup)
}

/// `%` or the currency that a number format such as `#,##0 [$€-40C]` shows.
pub(super) fn unit_in(format: &str) -> Option<String> {
    let first = format.split(';').next()?;
    if let Some((_, bracketed)) = first.split_once("[$") {
        let symbol = bracketed.split(['-', ']']).next().filter(|symbol| !symbol.is_empty());
        if symbol.is_some() {
            return symbol.map(String::from);
        }
    }
    // Only outside quotes, and unescaped, does a % multiply.
    if first.split('"').step_by(2).any(|bare| bare.replace("\\%", "").contains('%')) {
        return Some("%".into());
    }
    let visible: String = first.split(['[', ']']).step_by(2).collect();
    let quoted = visible.split('"').skip(1).step_by(2).map(str::trim);
    let signs = visible.matches(|c: char| !c.is_ascii() || c == '$');
    quoted.chain(signs).find(|text| crate::cell::is_currency(text)).map(String::from)
}

//! Cells as the page gets them: as text, or as addresses.

use pskyline::Table;
use pskyline::table::fold;
use pskyline_app::is_address;
use serde_json::{Value, json};

/// Of a cell's characters the page gets no more, and no longer address is a link.
const MOST_CHARACTERS: usize = 2000;
/// So many of the first cells show whether a column holds pictures.
const EXAMINED: usize = 200;
const PICTURE_HEADERS: [&str; 5] = ["image", "img", "photo", "picture", "thumb"];
const PICTURE_ENDINGS: [&str; 7] = [".avif", ".gif", ".jpeg", ".jpg", ".png", ".svg", ".webp"];

pub(super) fn shown(cell: &str) -> Value {
    match address(cell) {
        Some(address) => json!({ "address": address }),
        None => cell.trim().chars().take(MOST_CHARACTERS).collect::<String>().into(),
    }
}

pub(super) fn picture(table: &Table, column: Option<usize>, row: usize) -> Option<&str> {
    address(table.cell(row, column?))
}

/// The first column whose cells are mostly addresses of images, by their endings or by its name.
pub(super) fn picture_column(table: &Table) -> Option<usize> {
    (0..table.names().len()).find(|&column| {
        let header = fold(&table.names()[column]);
        let is_called_so = PICTURE_HEADERS.iter().any(|word| header.contains(word));
        let is_picture = |address: &str| {
            let path = address.split(['?', '#']).next().unwrap_or_default().to_lowercase();
            is_called_so || PICTURE_ENDINGS.iter().any(|ending| path.ends_with(ending))
        };
        let filled = table.cells(column).take(EXAMINED).filter(|cell| !table.is_missing(cell));
        2 * filled.clone().filter_map(address).filter(|own| is_picture(own)).count()
            > filled.count()
    })
}

fn address(cell: &str) -> Option<&str> {
    Some(cell.trim()).filter(|cell| cell.len() <= MOST_CHARACTERS && is_address(cell))
}

//! Tables of things for sale, with their prices, words and blanks.

use std::path::Path;

use anyhow::{Context, Result};
use pskyline::choice::Feature;
use pskyline::{ReadOptions, Table};

use super::Catalogue;

/// What a shopper looks at. NaN and `None` are blanks.
pub(crate) struct Shop {
    pub(crate) name: &'static str,
    /// Numbers that are plainly better low, and high.
    pub(crate) lows: Vec<Vec<f64>>,
    pub(crate) highs: Vec<Vec<f64>>,
    /// The learner is told nothing of these.
    pub(crate) size: Vec<f64>,
    pub(crate) words: Vec<Vec<Option<String>>>,
}

/// A shop's name, and the terms of each of its fields.
pub(crate) struct Stock(&'static str, [&'static [&'static str]; 4]);

impl Stock {
    pub(crate) const MONITORS: Self = Self(
        "monitors",
        [&["price", "response_time"], &["refresh_rate"], &["screen_size"], &["panel_type"]],
    );
    pub(crate) const DIAMONDS: Self =
        Self("diamonds", [&["price"], &[], &["carat"], &["cut", "color", "clarity"]]);
    /// The model was not tuned on this one.
    pub(crate) const LAPTOPS: Self = Self(
        "laptops",
        [&["price_usd"], &["memory", "number(resolution)"], &["screen_size"], &["cpu", "gpu"]],
    );

    pub(crate) fn read(&self, path: &Path) -> Result<Shop> {
        let Self(name, [lows, highs, size, words]) = *self;
        let read = || {
            let table = Table::open(path, &ReadOptions::new())?;
            let numbers = |terms: &[&str]| -> Result<Vec<Vec<f64>>> {
                let column = |term| Catalogue::new(name, &table, &format!("high({term})"));
                terms.iter().map(|term| Ok(column(term)?.columns.remove(0))).collect()
            };
            let words =
                words.iter().map(|column| words_in(&table, column)).collect::<Result<_>>()?;
            let (lows, highs, size) = (numbers(lows)?, numbers(highs)?, numbers(size)?.remove(0));
            anyhow::Ok(Shop { name, lows, highs, size, words })
        };
        read().with_context(|| format!("in {path:?}"))
    }
}

impl Shop {
    /// With all other rows blank.
    pub(crate) fn keeping(&self, is_kept: impl Fn(usize) -> bool) -> Self {
        let numbers = |values: &Vec<f64>| -> Vec<f64> {
            (0..values.len()).map(|row| if is_kept(row) { values[row] } else { f64::NAN }).collect()
        };
        let words = |cells: &Vec<Option<String>>| {
            (0..cells.len())
                .map(|row| cells[row].as_ref().filter(|_| is_kept(row)).cloned())
                .collect()
        };
        Self {
            name: self.name,
            lows: self.lows.iter().map(numbers).collect(),
            highs: self.highs.iter().map(numbers).collect(),
            size: numbers(&self.size),
            words: self.words.iter().map(words).collect(),
        }
    }

    pub(crate) fn features(&self) -> Vec<Feature<'_>> {
        let directed =
            self.lows.iter().map(Feature::low).chain(self.highs.iter().map(Feature::high));
        directed.chain([Feature::open(&self.size)]).chain(as_features(&self.words)).collect()
    }
}

pub(crate) fn words_in(table: &Table, column: &str) -> Result<Vec<Option<String>>> {
    let word = |cell: &str| (!table.is_missing(cell)).then(|| cell.to_owned());
    Ok(table.cells(table.find(column)?).map(word).collect())
}

pub(crate) fn as_features(words: &[Vec<Option<String>>]) -> impl Iterator<Item = Feature<'_>> {
    words.iter().map(|column| Feature::words(column.iter().map(Option::as_ref)))
}

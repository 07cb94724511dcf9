//! People who rated every item of a small table, so that any question has an answer on record.
//! A study has two files: `item` and its columns of words; and `person`, `item`, `rating`.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use pskyline::{ReadOptions, Table};

use super::{Catalogue, words_in};

pub(crate) struct Rated {
    pub(crate) name: &'static str,
    pub(crate) words: Vec<Vec<Option<String>>>,
    /// For each person, of each item. Higher is better.
    pub(crate) ratings: Vec<Vec<f64>>,
}

impl Rated {
    pub(crate) fn read_all(folder: &Path) -> Result<Vec<Self>> {
        let read =
            |name| Self::read(name, folder).with_context(|| format!("in {name} of {folder:?}"));
        ["journey", "tea"].into_iter().map(read).collect()
    }

    fn read(name: &'static str, folder: &Path) -> Result<Self> {
        let open =
            |part| Table::open(folder.join(format!("{name}_{part}.csv")), &ReadOptions::new());
        let (items, ratings) = (open("items")?, open("ratings")?);
        let in_order = items
            .cells(items.find("item")?)
            .collect::<Vec<_>>()
            .repeat(ratings.row_count() / items.row_count().max(1));
        ensure!(
            ratings.cells(ratings.find("item")?).eq(in_order),
            "each person must rate each item, in order"
        );
        let columns = items.names().iter().filter(|column| *column != "item");
        let words = columns.map(|column| words_in(&items, column)).collect::<Result<_>>()?;
        let all = Catalogue::new(name, &ratings, "high(rating)")?.columns.remove(0);
        Ok(Self {
            name,
            words,
            ratings: all.chunks(items.row_count().max(1)).map(Vec::from).collect(),
        })
    }
}

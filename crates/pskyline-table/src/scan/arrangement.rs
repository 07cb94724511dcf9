//! Where each column of a table is found in one of its files.

use crate::TableError;
use crate::error::quote;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Place {
    Column(usize),
    /// In the file's path, and so the same in all its rows.
    Key(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Arrangement {
    pub(crate) places: Vec<Place>,
    /// How many columns the file itself has.
    pub(crate) width: usize,
}

/// The columns of a file, its keys, and what to call it in an error.
pub(super) type Heading<'a> = (&'a [String], &'a [(String, String)], &'a str);

impl Arrangement {
    /// The names of the first file, and where each file has them. They may come in any order.
    pub(super) fn of_each(files: &[Heading<'_>]) -> Result<(Vec<String>, Vec<Self>), TableError> {
        let columns = |&(names, keys, _): &Heading<'_>| {
            let keys = keys.iter().filter(|(name, _)| !names.contains(name));
            let keys = keys.map(|(name, value)| (name.clone(), Place::Key(value.clone())));
            names.iter().cloned().zip((0..).map(Place::Column)).chain(keys).collect::<Vec<_>>()
        };
        let first =
            files.first().ok_or_else(|| TableError::malformed("there is no file to read"))?;
        let names: Vec<String> = columns(first).into_iter().map(|(name, _)| name).collect();
        let arrange = |file: &Heading<'_>| {
            let differ = |name: &str, has: &str, lacks: &str| {
                let name = quote(name);
                TableError::malformed(format!(
                    "the files' columns differ: {name} is in {has}, and missing in {lacks}"
                ))
            };
            let mut left = std::collections::VecDeque::from(columns(file));
            let mut take = |name: &String| {
                let at = left.iter().position(|(own, _)| own == name);
                at.and_then(|at| Some(left.remove(at)?.1))
                    .ok_or_else(|| differ(name, first.2, file.2))
            };
            let places = names.iter().map(&mut take).collect::<Result<_, _>>()?;
            match left.front() {
                Some((name, _)) => Err(differ(name, file.2, first.2)),
                None => Ok(Self { places, width: file.0.len() }),
            }
        };
        let each = files.iter().map(arrange).collect::<Result<_, _>>()?;
        Ok((names, each))
    }

    pub(crate) fn changes_nothing(&self) -> bool {
        self.places.iter().zip(0..).all(|(place, at)| *place == Place::Column(at))
    }

    /// The table's column that is the file's `own`.
    pub(crate) fn place_of(&self, own: usize) -> usize {
        self.places.iter().position(|place| *place == Place::Column(own)).unwrap_or(own)
    }

    /// The file's own columns among these of the table.
    pub(super) fn own(&self, columns: &[usize]) -> Vec<usize> {
        let own = |&column: &usize| match self.places.get(column)? {
            Place::Column(own) => Some(*own),
            Place::Key(_) => None,
        };
        columns.iter().filter_map(own).collect()
    }
}

//! The formats whose columns have types.

use std::ops::Range;

use super::fault::guarded;
use super::fields::Leaf;
use super::{Parquet, ipc};
use crate::TableError;
use crate::input::Input;
use crate::note::Note;
use crate::store::{Slot, Store};
use crate::typed::{ArrowColumn, NESTED};

pub(crate) fn is_parquet(start: &[u8]) -> bool {
    matches!(start, [b'P', b'A', b'R', b'1', 0..=0x1f, ..])
        || start.starts_with(b"PARE") && start.iter().any(|byte| *byte < 9)
}

/// The names, all the cells, and anything that a person should know.
type Whole = (Vec<String>, Store, Option<Note>);

/// `None` unless `input` is of such a format.
pub(crate) fn read_typed(input: &Input) -> Result<Option<Whole>, TableError> {
    let start = input.start(8)?;
    if is_parquet(&start) {
        let file = Parquet::open(input.clone())?;
        file.check_size()?;
        let (columns, rows) = (Vec::from_iter(0..file.leaves().len()), 0..file.row_count());
        return Ok(Some((names(file.leaves()), parquet_store(&file, &columns, &[rows])?, None)));
    }
    if start.starts_with(b"ARROW1\0\0") || start.starts_with(&[0xff; 4]) {
        let ((leaves, columns, rows), note) =
            guarded(ipc::WHAT, || ipc::read(&input.clone().into_bytes()?))?;
        return Ok(Some((names(&leaves), store(&leaves, columns, rows), note)));
    }
    Ok(None)
}

pub(crate) fn parquet_store(
    file: &Parquet,
    columns: &[usize],
    rows: &[Range<usize>],
) -> Result<Store, TableError> {
    Ok(store(file.leaves(), file.read(columns, rows)?, rows.iter().map(Range::len).sum()))
}

fn names(leaves: &[Leaf]) -> Vec<String> {
    leaves.iter().map(|leaf| leaf.field.name().clone()).collect()
}

fn store(leaves: &[Leaf], columns: Vec<Option<ArrowColumn>>, rows: usize) -> Store {
    let slot = |(leaf, column): (&Leaf, Option<ArrowColumn>)| {
        column.map_or(Slot::Showing(if leaf.is_nested { NESTED } else { "" }), |each| {
            Slot::Read(each.into())
        })
    };
    Store::Typed(leaves.iter().zip(columns).map(slot).collect(), rows)
}

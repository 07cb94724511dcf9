//! Arrow IPC, as a file (Feather) or as a stream.

use std::io::Cursor;
use std::sync::Arc;

use arrow_array::{RecordBatch, RecordBatchReader};
use arrow_ipc::reader::{FileReader, StreamReader};

use super::damaged;
use super::fields::{Leaf, leaves};
use crate::typed::ArrowColumn;
use crate::{TableError, limits};

pub(super) const WHAT: &str = "Arrow file";

/// The columns, what was read of each, and the number of rows.
type Contents = (Vec<Leaf>, Vec<Option<ArrowColumn>>, usize);

pub(super) fn read(bytes: Vec<u8>) -> Result<Contents, TableError> {
    const END_OF_STREAM: [u8; 8] = [0xff, 0xff, 0xff, 0xff, 0, 0, 0, 0];
    let broken = |cause| damaged(WHAT, cause);
    let reader: Box<dyn RecordBatchReader> = if bytes.starts_with(b"ARROW1") {
        Box::new(FileReader::try_new(Cursor::new(bytes), None).map_err(broken)?)
    } else if bytes.ends_with(&END_OF_STREAM) {
        Box::new(StreamReader::try_new(Cursor::new(bytes), None).map_err(broken)?)
    } else {
        return Err(damaged(WHAT, "its end is missing"));
    };
    let leaves = leaves(reader.schema().fields());
    limits::COLUMNS.check(leaves.len())?;
    let batches: Vec<RecordBatch> = reader.collect::<Result<_, _>>().map_err(broken)?;
    let rows = batches.iter().map(RecordBatch::num_rows).fold(0, usize::saturating_add);
    limits::PARQUET_CELLS.check(rows.saturating_mul(leaves.len().max(1)))?;
    let column = |leaf: &Leaf| {
        let chunks = batches.iter().map(|batch| leaf.pick(batch.columns(), |index| index));
        Ok(ArrowColumn::new(
            Arc::clone(&leaf.field),
            chunks.collect::<Result<_, _>>().map_err(broken)?,
        ))
    };
    let columns = leaves.iter().map(|leaf| (!leaf.is_nested).then(|| column(leaf)).transpose());
    let columns = columns.collect::<Result<_, TableError>>()?;
    Ok((leaves, columns, rows))
}

//! Arrow IPC, as a file (Feather) or as a stream.

use std::io::Cursor;
use std::sync::Arc;

use arrow_array::RecordBatch;
use arrow_ipc::reader::{FileReader, StreamReader};
use arrow_schema::SchemaRef;

use super::fault::damaged;
use super::fields::{Leaf, leaves};
use crate::note::Note;
use crate::typed::ArrowColumn;
use crate::{TableError, limits};

pub(super) const WHAT: &str = "Arrow file";

/// The columns, what was read of each, and the number of rows.
type Contents = (Vec<Leaf>, Vec<Option<ArrowColumn>>, usize);

/// With a note if a stream just stops, as one that was cut short would too.
pub(super) fn read(bytes: &[u8]) -> Result<(Contents, Option<Note>), TableError> {
    const END_OF_STREAM: [u8; 8] = [0xff, 0xff, 0xff, 0xff, 0, 0, 0, 0];
    let broken = |cause| damaged(WHAT, cause);
    let is_file = bytes.starts_with(b"ARROW1");
    let (schema, batches) = if is_file {
        let reader = FileReader::try_new(Cursor::new(bytes), None).map_err(broken)?;
        (reader.schema(), reader.collect::<Result<_, _>>().map_err(broken)?)
    } else {
        streams(bytes)?
    };
    let note = (!is_file && !bytes.ends_with(&END_OF_STREAM))
        .then(|| "the stream has no end marker, so it may have been cut short".to_owned().into());
    let leaves = leaves(schema.fields());
    limits::COLUMNS.check(leaves.len())?;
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
    Ok(((leaves, columns, rows), note))
}

/// The batches of one stream, or of several that follow each other.
fn streams(mut rest: &[u8]) -> Result<(SchemaRef, Vec<RecordBatch>), TableError> {
    let broken = |cause| damaged(WHAT, cause);
    // Messages are padded to eight bytes, and the reader would take a part of one for the end.
    if !rest.len().is_multiple_of(8) {
        return Err(damaged(WHAT, "its end is missing"));
    }
    let (mut first, mut batches) = (None, Vec::new());
    loop {
        let reader = StreamReader::try_new(&mut rest, None).map_err(broken)?;
        let schema = Arc::clone(first.get_or_insert(reader.schema()));
        if schema.fields() != reader.schema().fields() {
            return Err(TableError::malformed("this file's Arrow streams differ in their columns"));
        }
        batches.extend(reader.collect::<Result<Vec<_>, _>>().map_err(broken)?);
        if rest.is_empty() {
            return Ok((schema, batches));
        }
    }
}

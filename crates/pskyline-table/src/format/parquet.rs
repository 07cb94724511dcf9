//! Parquet files, a batch of rows at a time.

use parquet::basic::Repetition;
use parquet::file::reader::{FileReader, SerializedFileReader};

use super::parquet_column::ColumnText;
use super::{Shape, Source, damaged};
use crate::grid::Grid;
use crate::{ErrorKind, TableError, limits};

const BATCH: usize = 1024;
/// What stands in each cell of a column of lists, maps or structs.
const NESTED: &str = "(nested)";

/// The parquet crate recurses once for each level of a schema, with no limit of its own.
const STACK_PER_SCHEMA_NODE: usize = 2048;

pub(super) fn read(bytes: Vec<u8>) -> Result<Source, TableError> {
    let nodes = schema_nodes(&bytes).ok_or_else(|| broken("its footer is missing"))?;
    limits::SCHEMA_NODES.check(nodes)?;
    let reader = std::thread::Builder::new().stack_size((4 << 20) + nodes * STACK_PER_SCHEMA_NODE);
    let reader = reader
        .spawn(|| read_on_this_stack(bytes))
        .map_err(|error| TableError::new(ErrorKind::Io, error))?;
    reader.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// At least the number of nodes in the schema, which the start of a usual footer states.
fn schema_nodes(file: &[u8]) -> Option<usize> {
    let (rest, length) = file.strip_suffix(b"PAR1")?.split_last_chunk()?;
    let footer = &rest[rest.len().checked_sub(u32::from_le_bytes(*length) as usize)?..];
    Some(match footer {
        // In Thrift's compact form: the version, then a list whose length is in base 128.
        [0x15, 0..0x80, 0x19, 0xfc, length @ ..] => {
            let digits = length.iter().take(4).position(|byte| byte & 0x80 == 0)?;
            length[..=digits].iter().rfold(0, |count, byte| count << 7 | usize::from(byte & 0x7f))
        }
        [0x15, 0..0x80, 0x19, short, ..] => usize::from(short >> 4),
        _ => footer.len() / 4,
    })
}

fn read_on_this_stack(bytes: Vec<u8>) -> Result<Source, TableError> {
    let file = SerializedFileReader::new(bytes::Bytes::from(bytes)).map_err(broken)?;
    let schema = file.metadata().file_metadata().schema_descr();
    let fields = schema.root_schema().get_fields();
    let groups = file.metadata().row_groups();
    let total = |size: fn(&_) -> i64| groups.iter().map(size).fold(0, i64::saturating_add);
    limits::COLUMNS.check(fields.len())?;
    limits::NESTING
        .check(schema.columns().iter().map(|leaf| leaf.path().parts().len()).max().unwrap_or(0))?;
    limits::PARQUET_CELLS
        .check(total(|group| group.num_rows()).saturating_mul(fields.len().max(1) as i64))?;
    limits::PARQUET_BYTES.check(total(|group| group.total_byte_size()))?;

    let mut leaves = vec![None; fields.len()];
    for leaf in 0..schema.num_columns() {
        let field = schema.get_column_root_idx(leaf);
        let flat = fields[field].is_primitive()
            && fields[field].get_basic_info().repetition() != Repetition::REPEATED;
        leaves[field] = flat.then_some(leaf);
    }

    let (mut grid, mut unpacked) = (Grid::default(), 0);
    for index in 0..groups.len() {
        let group = file.get_row_group(index).map_err(broken)?;
        let open = |leaf| {
            Ok(ColumnText::new(group.get_column_reader(leaf).map_err(broken)?, schema.column(leaf)))
        };
        let columns = leaves.iter().map(|leaf| leaf.map(open).transpose());
        let mut columns: Vec<Option<ColumnText>> = columns.collect::<Result<_, TableError>>()?;
        let rows = usize::try_from(group.metadata().num_rows()).map_err(broken)?;
        for size in (0..rows).step_by(BATCH).map(|start| BATCH.min(rows - start)) {
            columns.iter_mut().flatten().try_for_each(|column| column.read(size))?;
            for row in 0..size {
                for column in &columns {
                    let (text, typed) =
                        column.as_ref().map_or((NESTED, false), |column| column.get(row));
                    unpacked += text.len();
                    grid.push(text, typed)?;
                }
                grid.end_record();
            }
            limits::PARQUET_BYTES.check(unpacked)?;
        }
    }
    Ok(Source::new(
        grid,
        Shape::Named(fields.iter().map(|field| field.name().to_owned()).collect()),
    ))
}

pub(super) fn broken(cause: impl std::fmt::Display) -> TableError {
    damaged("Parquet file", cause)
}

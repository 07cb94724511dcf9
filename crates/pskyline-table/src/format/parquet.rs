//! Parquet files, a column of a row group at a time.

use std::ops::Range;
use std::sync::Arc;

use arrow_array::{ArrayRef, Decimal128Array, RecordBatch};
use arrow_schema::{DataType, Field, FieldRef, IntervalUnit, Schema, TimeUnit};
use parquet::arrow::ProjectionMask;
use parquet::arrow::arrow_reader::{
    ArrowReaderMetadata, ArrowReaderOptions, ParquetRecordBatchReaderBuilder, RowSelection,
};
use parquet::basic::{ConvertedType, Encoding, LogicalType, Type};
use parquet::file::metadata::ParquetMetaData;
use rayon::prelude::*;

use super::fault::{damaged, encrypted, guarded};
use super::fields::{Leaf, leaves};
use crate::input::Input;
use crate::typed::{ArrowColumn, NANOSECONDS_KEY, nanoseconds};
use crate::{ErrorKind, TableError, limits};

const WHAT: &str = "Parquet file";
/// The parquet crate recurses once for each level of a schema, with no limit of its own.
const STACK_PER_SCHEMA_NODE: usize = 8192;
/// A row group of more rows is decoded in parts, so a false count in a footer reserves little.
const MOST_AT_ONCE: usize = 1 << 21;

pub(crate) struct Parquet {
    input: Input,
    metadata: ArrowReaderMetadata,
    /// The reader drops part of an INT96 or an INTERVAL. Under this schema it gives that part.
    other_half: Option<ArrowReaderMetadata>,
    leaves: Vec<Leaf>,
    /// The first row of each row group, and then the number of rows.
    starts: Vec<usize>,
}

impl Parquet {
    pub(crate) fn open(input: Input) -> Result<Self, TableError> {
        let nodes = schema_nodes(&input)?;
        limits::SCHEMA_NODES.check(nodes)?;
        let thread =
            std::thread::Builder::new().stack_size((4 << 20) + nodes * STACK_PER_SCHEMA_NODE);
        let thread = thread.spawn(|| Self::open_on_this_stack(input));
        let thread = thread.map_err(|error| TableError::new(ErrorKind::Io, error))?;
        thread.join().unwrap_or_else(|_| Err(broken("its contents are inconsistent")))
    }

    fn open_on_this_stack(input: Input) -> Result<Self, TableError> {
        let footer = parquet::file::metadata::ParquetMetaDataReader::new().parse_and_finish(&input);
        let footer = Arc::new(footer.map_err(broken)?);
        let schema = footer.file_metadata().schema_descr();
        limits::NESTING.check(
            schema.columns().iter().map(|leaf| leaf.path().parts().len()).max().unwrap_or(0),
        )?;
        let with =
            |options| ArrowReaderMetadata::try_new(Arc::clone(&footer), options).map_err(broken);
        // Polars declares integers of 128 bits, which Arrow has not. Parquet's own types then serve.
        let metadata = with(ArrowReaderOptions::new())
            .or_else(|_| with(ArrowReaderOptions::new().with_skip_arrow_metadata(true)))?;
        let mut leaves = leaves(metadata.schema().fields());
        limits::COLUMNS.check(leaves.len())?;

        let mut halves = Vec::new();
        for leaf in leaves.iter_mut().filter(|leaf| !leaf.is_nested) {
            let stored =
                schema.columns().get(leaf.number).ok_or_else(|| broken("its schemas differ"))?;
            let field = leaf.field.as_ref().clone();
            let marked = |key: &str, value: &str| {
                [(key.to_owned(), value.to_owned())]
                    .into_iter()
                    .collect::<std::collections::HashMap<_, _>>()
            };
            let wide = |kind| {
                Field::new(field.name(), DataType::Decimal128(38, 0), true)
                    .with_metadata(marked(NANOSECONDS_KEY, kind))
            };
            leaf.field = Arc::new(
                match (stored.physical_type(), stored.converted_type(), field.data_type()) {
                    (Type::INT96, _, DataType::Timestamp(TimeUnit::Nanosecond, _)) => {
                        halves
                            .push((leaf.path.clone(), DataType::Timestamp(TimeUnit::Second, None)));
                        wide("date")
                    }
                    (_, ConvertedType::INTERVAL, DataType::Interval(IntervalUnit::DayTime)) => {
                        halves
                            .push((leaf.path.clone(), DataType::Interval(IntervalUnit::YearMonth)));
                        wide("time")
                    }
                    _ if matches!(stored.logical_type_ref(), Some(LogicalType::Uuid)) => {
                        field.with_metadata(marked("ARROW:extension:name", "arrow.uuid"))
                    }
                    // Only the dictionaries of text keep their order in the file.
                    (physical, ..)
                        if physical != Type::BYTE_ARRAY
                            || !has_dictionaries(&footer, leaf.number) =>
                    {
                        field.with_dict_is_ordered(false)
                    }
                    _ => field,
                },
            );
        }
        let mut fields = metadata.schema().fields().to_vec();
        halves.iter().for_each(|(path, to)| retype(&mut fields, path, to));
        let other = (!halves.is_empty())
            .then(|| ArrowReaderOptions::new().with_schema(Arc::new(Schema::new(fields))));

        let mut starts = vec![0_usize];
        for group in footer.row_groups() {
            let rows = usize::try_from(group.num_rows())
                .ok()
                .and_then(|rows| starts.last()?.checked_add(rows));
            starts.push(rows.ok_or_else(|| broken("it miscounts its rows"))?);
        }
        Ok(Self { other_half: other.map(with).transpose()?, input, metadata, leaves, starts })
    }

    pub(crate) fn leaves(&self) -> &[Leaf] {
        &self.leaves
    }

    pub(crate) fn row_count(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    /// The rows of each row group.
    pub(crate) fn groups(&self) -> impl Iterator<Item = Range<usize>> {
        self.starts.windows(2).map(|pair| pair[0]..pair[1])
    }

    pub(crate) fn cells(&self) -> u64 {
        self.row_count().saturating_mul(self.leaves.len().max(1)) as u64
    }

    /// The bytes of its pages without their compression.
    pub(crate) fn unpacked_size(&self) -> u64 {
        let groups = self.metadata.metadata().row_groups().iter();
        groups.map(|group| group.total_byte_size() as u64).fold(0, u64::saturating_add)
    }

    /// Refuses a file that is too large to be read whole.
    pub(crate) fn check_size(&self) -> Result<(), TableError> {
        limits::PARQUET_CELLS.check(self.cells())?;
        limits::PARQUET_BYTES.check(self.unpacked_size())
    }

    /// These ascending `rows` of each of the `wanted` columns that is not nested, in parallel.
    pub(crate) fn read(
        &self,
        wanted: &[usize],
        rows: &[Range<usize>],
    ) -> Result<Vec<Option<ArrowColumn>>, TableError> {
        let within = |(index, group): (usize, Range<usize>)| {
            let later = &rows[rows.partition_point(|run| run.end <= group.start)..];
            let own = later.iter().take_while(|run| run.start < group.end);
            let own: Vec<_> = own
                .map(|run| {
                    run.start.saturating_sub(group.start)..run.end.min(group.end) - group.start
                })
                .collect();
            own.iter().any(|run| !run.is_empty()).then_some((index, own))
        };
        let groups: Vec<_> = self.groups().enumerate().filter_map(within).collect();
        let column = |(at, leaf): (usize, &Leaf)| {
            if leaf.is_nested || !wanted.contains(&at) {
                return Ok(None);
            }
            let chunks = groups
                .par_iter()
                .map(|(group, rows)| guarded(WHAT, || self.chunks(leaf, *group, rows)));
            let chunks: Vec<_> = chunks.collect::<Result<_, _>>()?;
            Ok(Some(ArrowColumn::new(Arc::clone(&leaf.field), chunks.concat())))
        };
        self.leaves.par_iter().enumerate().with_max_len(1).map(column).collect()
    }

    fn chunks(
        &self,
        leaf: &Leaf,
        group: usize,
        rows: &[Range<usize>],
    ) -> Result<Vec<ArrayRef>, TableError> {
        let (count, length) =
            (rows.iter().map(Range::len).sum(), self.starts[group + 1] - self.starts[group]);
        let decode = |metadata: &ArrowReaderMetadata| {
            let mut builder = ParquetRecordBatchReaderBuilder::new_with_metadata(
                self.input.clone(),
                metadata.clone(),
            )
            .with_projection(ProjectionMask::leaves(metadata.parquet_schema(), [leaf.number]))
            .with_row_groups(vec![group])
            .with_batch_size(usize::min(count, MOST_AT_ONCE));
            if count < length {
                builder = builder.with_row_selection(RowSelection::from_consecutive_ranges(
                    rows.iter().cloned(),
                    length,
                ));
            }
            let only = |batch: RecordBatch| leaf.pick(batch.columns(), |_| 0);
            let chunks = builder.build().map_err(broken)?.map(|batch| batch.and_then(only));
            let chunks: Vec<ArrayRef> = chunks.collect::<Result<_, _>>().map_err(broken)?;
            let is_whole = chunks.iter().map(|chunk| chunk.len()).sum::<usize>() == count;
            if is_whole {
                Ok(chunks)
            } else {
                Err(broken("a column has fewer rows than the others"))
            }
        };
        let chunks = decode(&self.metadata)?;
        let Some((kind, other)) =
            leaf.field.metadata().get(NANOSECONDS_KEY).zip(self.other_half.as_ref())
        else {
            return Ok(chunks);
        };
        let whole = |(fine, coarse): (&ArrayRef, ArrayRef)| {
            let parts = nanoseconds(fine)
                .map_err(broken)?
                .into_iter()
                .zip(nanoseconds(&coarse).map_err(broken)?);
            // A timestamp's nanoseconds wrap around, and its seconds say how often.
            let join = |(fine, coarse): (i128, i128)| {
                coarse + if kind == "date" { i128::from((fine - coarse) as i64) } else { fine }
            };
            let counts: Decimal128Array =
                parts.map(|(fine, coarse)| fine.zip(coarse).map(join)).collect();
            Ok(Arc::new(counts.with_data_type(leaf.field.data_type().clone())) as ArrayRef)
        };
        chunks.iter().zip(decode(other)?).map(whole).collect()
    }
}

fn has_dictionaries(footer: &ParquetMetaData, column: usize) -> bool {
    let is_dictionary =
        |each| matches!(each, Encoding::PLAIN_DICTIONARY | Encoding::RLE_DICTIONARY);
    let groups = footer.row_groups().iter().filter(|group| group.num_rows() > 0);
    let mut chunks = groups.filter_map(|group| group.columns().get(column));
    chunks.all(|chunk| {
        chunk.dictionary_page_offset().is_some() || chunk.encodings().any(is_dictionary)
    })
}

fn retype(fields: &mut [FieldRef], path: &[usize], to: &DataType) {
    let field = fields[path[0]].as_ref().clone();
    let to = match field.data_type() {
        DataType::Struct(members) => {
            let mut members = members.to_vec();
            retype(&mut members, &path[1..], to);
            DataType::Struct(members.into())
        }
        _ => to.clone(),
    };
    fields[path[0]] = Arc::new(field.with_data_type(to));
}

/// At least the number of nodes in the schema, which the start of a usual footer states.
fn schema_nodes(input: &Input) -> Result<usize, TableError> {
    let missing = || broken("its footer is missing");
    let end = input.len().checked_sub(8).ok_or_else(missing)?;
    let length = match input.read(end..end + 8)?[..] {
        [a, b, c, d, b'P', b'A', b'R', b'1'] => u64::from(u32::from_le_bytes([a, b, c, d])),
        [.., b'P', b'A', b'R', b'E'] => return Err(encrypted(WHAT)),
        _ => return Err(missing()),
    };
    let start = end.checked_sub(length).ok_or_else(missing)?;
    Ok(match &input.read(start..end.min(start + 16))?[..] {
        // In Thrift's compact form: the version, then a list whose length is in base 128.
        [0x15, 0..0x80, 0x19, 0xfc, length @ ..] => {
            let digits =
                length.iter().take(4).position(|byte| byte & 0x80 == 0).ok_or_else(missing)?;
            length[..=digits].iter().rfold(0, |count, byte| count << 7 | usize::from(byte & 0x7f))
        }
        [0x15, 0..0x80, 0x19, short, ..] => usize::from(short >> 4),
        _ => length as usize / 4,
    })
}

fn broken(cause: impl std::fmt::Display) -> TableError {
    damaged(WHAT, cause)
}

impl parquet::file::reader::Length for Input {
    fn len(&self) -> u64 {
        self.len()
    }
}

impl parquet::file::reader::ChunkReader for Input {
    type T = std::io::BufReader<crate::input::Tail>;

    fn get_read(&self, start: u64) -> parquet::errors::Result<Self::T> {
        Ok(std::io::BufReader::with_capacity(1024, self.tail(start)))
    }

    fn get_bytes(&self, start: u64, length: usize) -> parquet::errors::Result<bytes::Bytes> {
        let bytes = self.read(start..start.saturating_add(length as u64));
        Ok(bytes.map_err(|error| parquet::errors::ParquetError::General(error.to_string()))?.into())
    }
}

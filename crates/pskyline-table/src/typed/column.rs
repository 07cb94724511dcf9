//! One column of Arrow arrays, from a file or from a data frame.

use std::num::NonZeroU64;
use std::sync::{Arc, OnceLock};

use arrow_array::cast::AsArray;
use arrow_array::types::{
    Float32Type, Float64Type, Int8Type, Int16Type, Int32Type, Int64Type, UInt8Type, UInt16Type,
    UInt32Type, UInt64Type,
};
use arrow_array::{
    Array, ArrayRef, LargeStringArray, UInt64Array, new_empty_array, new_null_array,
};
use arrow_schema::{ArrowError, DataType, Field, FieldRef};
use pskyline_algebra::Decimal;
use pskyline_winnow::Values;

use super::convert::{keys, numbers, plain, search};
use super::meaning::Meaning;
use super::text::{self, Texts};
use crate::reading::Label;
use crate::{ErrorKind, Kind, TableError};

const BLOCK: usize = 1024;

/// The one conversion from Arrow, which the Python package shares. It is hidden because its
/// signatures change with the version of the arrow crates.
#[doc(hidden)]
#[derive(Debug)]
pub struct ArrowColumn {
    field: FieldRef,
    chunks: Vec<ArrayRef>,
    /// In one piece, as a type that `values` reads.
    joined: OnceLock<Result<ArrayRef, String>>,
    texts: Spelled,
    /// The same a block of rows at a time, for showing a few rows of many.
    blocks: OnceLock<Vec<Spelled>>,
}

type Spelled = OnceLock<Result<Texts, String>>;

impl ArrowColumn {
    pub fn new(field: FieldRef, mut chunks: Vec<ArrayRef>) -> Self {
        chunks.retain(|chunk| !chunk.is_empty());
        if chunks.is_empty() {
            chunks.push(new_empty_array(field.data_type()));
        }
        Self {
            field,
            chunks,
            joined: OnceLock::new(),
            texts: OnceLock::new(),
            blocks: OnceLock::new(),
        }
    }

    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The values, what they stand for, and the nanoseconds that dates or times count in. `None`
    /// if the type has no order of its own. A single chunk of numbers is not copied.
    pub fn values(&self) -> Option<Result<(Values<'_>, Kind, NonZeroU64), TableError>> {
        let meaning = Meaning::of(&self.field);
        let (kind, tick) = meaning.kind()?;
        Some(self.stored(meaning).map(|values| (values, kind, tick)))
    }

    /// Each cell as text, with `None` for a null or NaN.
    pub fn labels(&self) -> Result<impl Iterator<Item = Option<&str>>, TableError> {
        let (texts, is_number) = (self.texts()?, self.is_number());
        Ok((0..texts.len())
            .map(move |row| texts.get(row).filter(|text| !is_number || *text != "NaN")))
    }

    /// The text of one of the rows, which is empty for a null. `None` if it cannot be spelled.
    pub(crate) fn cell(&self, row: usize) -> Option<&str> {
        let rows = || self.chunks.iter().map(|chunk| chunk.len()).sum::<usize>();
        let blocks = self
            .blocks
            .get_or_init(|| (0..rows().div_ceil(BLOCK)).map(|_| OnceLock::new()).collect());
        let spell = || {
            let (mut skipped, mut wanted) = (row - row % BLOCK, BLOCK);
            let slice = |chunk: &ArrayRef| {
                let start = skipped.min(chunk.len());
                let length = wanted.min(chunk.len() - start);
                (skipped, wanted) = (skipped - start, wanted - length);
                (length > 0).then(|| chunk.slice(start, length))
            };
            text::of(&self.field, &self.chunks.iter().filter_map(slice).collect::<Vec<_>>())
        };
        let texts = blocks.get(row / BLOCK)?.get_or_init(spell).as_ref().ok()?;
        Some(texts.get(row % BLOCK).unwrap_or_default())
    }

    /// The rows of a column of text in which `find` finds something. No cell is copied.
    pub(crate) fn search<T: Copy>(&self, find: impl Fn(&str) -> Option<T>) -> Vec<(usize, T)> {
        let mut all = Vec::new();
        let mut start = 0;
        for chunk in &self.chunks {
            all.extend(search(chunk, &find).into_iter().map(|(row, found)| (start + row, found)));
            start += chunk.len();
        }
        all
    }

    /// Whether a cell may call its row a summary, so that all the columns are needed to tell.
    pub fn has_summary_label(&self) -> bool {
        !self.search(|cell| Label::of_cell(cell, 0).filter(|label| label.is_leading())).is_empty()
    }

    fn texts(&self) -> Result<&Texts, TableError> {
        let texts = self.texts.get_or_init(|| text::of(&self.field, &self.chunks));
        texts.as_ref().map_err(|cause| self.error(cause))
    }

    /// Durations as their counts, and UUIDs as their bytes, which is how saved answers hash them.
    pub(crate) fn as_stored(&self) -> Option<Vec<String>> {
        let bare = match self.field.data_type() {
            DataType::Duration(_) => DataType::Int64,
            found @ DataType::FixedSizeBinary(_) => found.clone(),
            _ => return None,
        };
        let chunks: Vec<_> = self
            .chunks
            .iter()
            .map(|chunk| numbers(Arc::clone(chunk)).ok())
            .collect::<Option<_>>()?;
        let texts = text::of(&Field::new("", bare, true), &chunks).ok()?;
        Some((0..texts.len()).map(|row| texts.get(row).unwrap_or_default().to_owned()).collect())
    }

    pub(crate) fn is_number(&self) -> bool {
        matches!(Meaning::of(&self.field).kind(), Some((Kind::Number, _)))
    }

    pub(crate) fn has_categories(&self) -> bool {
        self.field.dict_is_ordered() == Some(true)
    }

    pub fn is_text(&self) -> bool {
        let stored = match self.field.data_type() {
            DataType::Dictionary(_, values) => values,
            other => other,
        };
        stored.is_string()
    }

    pub fn has_order(&self) -> bool {
        Meaning::of(&self.field).kind().is_some()
    }

    /// The `rows`, which are ascending.
    pub(crate) fn take(&self, mut rows: &[usize]) -> Result<Self, TableError> {
        let (mut start, mut chunks) = (0, Vec::new());
        for chunk in &self.chunks {
            let own = rows.split_off(..rows.partition_point(|&row| row < start + chunk.len()));
            let indices: UInt64Array =
                own.into_iter().flatten().map(|row| (row - start) as u64).collect();
            chunks
                .push(arrow_select::take::take(chunk, &indices, None).map_err(|e| self.error(e))?);
            start += chunk.len();
        }
        Ok(Self::new(Arc::clone(&self.field), chunks))
    }

    /// A blank is a null.
    pub(crate) fn of_texts<'a>(name: &str, texts: impl Iterator<Item = &'a str>) -> Self {
        let array: LargeStringArray =
            texts.map(|text| (!text.is_empty()).then_some(text)).collect();
        Self::new(Field::new(name, DataType::LargeUtf8, true).into(), vec![Arc::new(array)])
    }

    /// The columns one after the other, if they have one type. A part of nulls alone may have any.
    pub(crate) fn concat(parts: &[&Self]) -> Option<Self> {
        let is_null = |chunk: &ArrayRef| chunk.logical_null_count() == chunk.len();
        let model = parts.iter().find(|part| !part.chunks.iter().all(is_null)).or(parts.first())?;
        let (kind, meaning) = (model.field.data_type(), Meaning::of(&model.field));
        let mut chunks = Vec::new();
        for part in parts {
            let is_alike = Meaning::of(&part.field) == meaning
                && (part.field.data_type() == kind || meaning == Meaning::Category);
            for chunk in &part.chunks {
                chunks.push(match is_alike {
                    true => Arc::clone(chunk),
                    false => is_null(chunk).then(|| new_null_array(kind, chunk.len()))?,
                });
            }
        }
        Some(Self::new(Arc::clone(&model.field), chunks))
    }

    fn stored(&self, meaning: Meaning) -> Result<Values<'_>, TableError> {
        let array = match meaning {
            Meaning::Decimal => return self.decimals(self.labels()?),
            Meaning::Nanoseconds(_) => {
                let counts = self.chunks.iter().map(|chunk| text::nanoseconds(&plain(chunk)?));
                let counts = counts.collect::<Result<Vec<_>, _>>().map_err(|e| self.error(e))?;
                let digits: Vec<_> =
                    counts.concat().into_iter().map(|n| n.map(|n| n.to_string())).collect();
                return self.decimals(digits.iter().map(Option::as_deref));
            }
            _ => self.joined.get_or_init(|| self.join(meaning).map_err(|error| error.to_string())),
        };
        let array = array.as_ref().map_err(|cause| self.error(cause))?;
        macro_rules! borrowed {
            ($($type:ty),*) => {
                None$(.or_else(|| Some(Values::from(&array.as_primitive_opt::<$type>()?.values()[..]))))*
            };
        }
        let values = borrowed!(
            Float64Type,
            Float32Type,
            Int64Type,
            Int32Type,
            Int16Type,
            Int8Type,
            UInt64Type,
            UInt32Type,
            UInt16Type,
            UInt8Type
        );
        let values = values.ok_or_else(|| self.error("its type cannot be read"))?;
        let nulls =
            array.nulls().filter(|nulls| nulls.null_count() > 0).map(|nulls| !nulls.inner());
        Ok(values.with_missing(nulls.iter().flat_map(|nulls| nulls.set_indices())))
    }

    fn decimals<'a>(
        &self,
        cells: impl Iterator<Item = Option<&'a str>>,
    ) -> Result<Values<'static>, TableError> {
        let mut missing = Vec::new();
        let parse = |(row, cell): (usize, Option<&str>)| {
            missing.extend(cell.is_none().then_some(row));
            cell.map_or(Ok(Decimal::default()), str::parse)
                .map_err(|error| self.error(error).in_row(row))
        };
        let decimals: Vec<Decimal> = cells.enumerate().map(parse).collect::<Result<_, _>>()?;
        Ok(Values::from(decimals).with_missing(missing))
    }

    /// Times become the integers that they are stored as, and categories their places.
    fn join(&self, meaning: Meaning) -> Result<ArrayRef, ArrowError> {
        let readable = |chunk: &ArrayRef| match meaning {
            Meaning::Category => self.places(chunk),
            _ => numbers(plain(chunk)?),
        };
        let chunks: Vec<_> = self.chunks.iter().map(readable).collect::<Result<_, _>>()?;
        arrow_select::concat::concat(&chunks.iter().map(AsRef::as_ref).collect::<Vec<_>>())
    }

    fn places(&self, chunk: &ArrayRef) -> Result<ArrayRef, ArrowError> {
        let own = chunk.as_any_dictionary();
        // A chunk of nulls alone may come without its categories.
        let mut all = self.chunks.iter().map(|chunk| chunk.as_any_dictionary().values());
        let categories = all.find(|values| !values.is_empty()).unwrap_or(own.values());
        if own.values() != categories && own.null_count() < own.len() {
            let cause = "its parts order their categories differently; list them with order(...)";
            return Err(ArrowError::InvalidArgumentError(cause.into()));
        }
        let places = keys(chunk).into_iter().flatten().map(|key| Some(key? as u64));
        Ok(Arc::new(places.collect::<UInt64Array>()))
    }

    fn error(&self, cause: impl ToString) -> TableError {
        TableError::new(ErrorKind::Cell, cause).in_column(self.field.name())
    }
}

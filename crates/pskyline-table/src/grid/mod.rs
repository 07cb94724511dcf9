//! The text of every cell, whatever format it came from.

mod blocks;
mod lines;

use std::ops::Range;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

pub(crate) use self::blocks::each_block;
use self::lines::Line;
pub(crate) use self::lines::Lines;
use crate::{TableError, limits};

/// A segment is closed at this many bytes, which keeps its offsets within 32 bits.
const SEGMENT_BYTES: usize = 1 << 22;

/// Records of any lengths. Cells past the end of a record are blank.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grid {
    segments: Vec<Arc<Segment>>,
    /// How many records there are up to the end of each segment.
    totals: Vec<usize>,
    open: Copied,
    implied_blanks: usize,
}

#[derive(Debug)]
enum Segment {
    Copied(Copied),
    InPlace(Lines),
    Unrolled(Box<Unrolled>),
}

#[derive(Clone, Debug, Default)]
struct Copied {
    text: String,
    cell_ends: Vec<u32>,
    record_ends: Vec<u32>,
    typed: FixedBitSet,
}

/// Each record is an item, with the cells of its parent where it has none. A copy of those in each
/// would take memory out of all proportion to the file.
#[derive(Debug)]
pub(crate) struct Unrolled {
    pub(crate) parents: Grid,
    pub(crate) items: Grid,
    /// For each item.
    pub(crate) parent_of: Vec<u32>,
    /// For each column, where the items have it.
    pub(crate) in_items: Vec<Option<usize>>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cell<'a> {
    pub(crate) text: &'a str,
    /// Whether the file stored a number, which is then spelled as Rust spells it.
    pub(crate) typed: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Record<'a> {
    cells: Cells<'a>,
    pub(crate) length: usize,
}

#[derive(Clone, Copy)]
enum Cells<'a> {
    /// With the index of the first.
    Copied(&'a Copied, usize),
    InPlace(Line<'a>),
    Unrolled(&'a Unrolled, usize),
}

impl Grid {
    /// Adds a cell to the current record.
    #[inline]
    pub(crate) fn push(&mut self, text: &str, typed: bool) -> Result<(), TableError> {
        limits::CELL_BYTES.check(text.len())?;
        limits::COLUMNS.check(self.open_length() + 1)?;
        if typed {
            self.open.typed.grow_and_insert(self.open.cell_ends.len());
        }
        self.open.text.push_str(text);
        let end = u32::try_from(self.open.text.len());
        self.open.cell_ends.push(end.map_err(|_| TableError::malformed("a row is over 4 GiB"))?);
        Ok(())
    }

    /// Adds a whole record, given its text and the length of each cell.
    #[inline]
    pub(crate) fn push_record(
        &mut self,
        text: &str,
        lengths: impl ExactSizeIterator<Item = usize>,
    ) -> Result<(), TableError> {
        limits::COLUMNS.check(lengths.len())?;
        let (mut end, mut longest) = (self.open.text.len(), 0);
        u32::try_from(end + text.len())
            .map_err(|_| TableError::malformed("a row is over 4 GiB"))?;
        self.open.text.push_str(text);
        self.open.cell_ends.extend(lengths.map(|length| {
            (end, longest) = (end + length, longest.max(length));
            end as u32
        }));
        self.end_record();
        limits::CELL_BYTES.check(longest)
    }

    /// Makes room for this many bytes of text.
    pub(crate) fn reserve(&mut self, bytes: usize) {
        self.open.text.reserve(bytes.min(SEGMENT_BYTES));
    }

    /// Adds blank cells until the next one is in `column`.
    pub(crate) fn skip_to(&mut self, column: usize) -> Result<(), TableError> {
        let blanks = column.checked_sub(self.open_length());
        let blanks = blanks.ok_or_else(|| TableError::malformed("the cells are out of order"))?;
        limits::COLUMNS.check(column + 1)?;
        self.implied_blanks += blanks;
        limits::IMPLIED_BLANKS.check(self.implied_blanks)?;
        (0..blanks).try_for_each(|_| self.push("", false))
    }

    #[inline]
    pub(crate) fn end_record(&mut self) {
        self.open.record_ends.push(self.open.cell_ends.len() as u32);
        if self.open.text.len() + self.open.cell_ends.len() > SEGMENT_BYTES {
            self.close();
        }
    }

    #[inline]
    pub(crate) fn open_length(&self) -> usize {
        self.open.cell_ends.len() - self.open.record_ends.last().map_or(0, |&end| end as usize)
    }

    /// Makes the records so far readable.
    pub(crate) fn close(&mut self) {
        let mut segment = std::mem::take(&mut self.open);
        segment.text.shrink_to_fit();
        segment.cell_ends.shrink_to_fit();
        segment.record_ends.shrink_to_fit();
        self.add(Segment::Copied(segment).into());
    }

    /// Adds the readable records of `other`.
    pub(crate) fn append(&mut self, other: Self) {
        other.segments.into_iter().for_each(|segment| self.add(segment));
    }

    fn add(&mut self, segment: Arc<Segment>) {
        self.totals.push(self.len() + segment.len());
        self.segments.push(segment);
    }

    pub(crate) fn len(&self) -> usize {
        self.totals.last().copied().unwrap_or(0)
    }

    /// Whether it is known, without a look at each record, that all have this many cells.
    pub(crate) fn is_all_of_width(&self, width: usize) -> bool {
        let fits = |segment: &Segment| matches!(segment, Segment::InPlace(lines) if lines.width() == width);
        self.segments.iter().all(|segment| segment.len() == 0 || fits(segment))
    }

    pub(crate) fn record(&self, index: usize) -> Record<'_> {
        let at = self.totals.partition_point(|&total| total <= index);
        let segment = &self.segments[at];
        segment.record(index + segment.len() - self.totals[at])
    }

    #[inline]
    pub(crate) fn records(&self, range: Range<usize>) -> impl Iterator<Item = Record<'_>> + Clone {
        self.segments.iter().zip(&self.totals).flat_map(move |(segment, &end)| {
            let start = end - segment.len();
            let own = range.start.clamp(start, end) - start..range.end.clamp(start, end) - start;
            own.map(|index| segment.record(index))
        })
    }
}

impl From<Lines> for Grid {
    fn from(lines: Lines) -> Self {
        let mut grid = Self::default();
        grid.add(Segment::InPlace(lines).into());
        grid
    }
}

impl Unrolled {
    #[inline(never)]
    fn cell(&self, index: usize, column: usize) -> Cell<'_> {
        let own = self.in_items[column].map(|at| self.items.record(index).cell(at));
        let inherited = || self.parents.record(self.parent_of[index] as usize).cell(column);
        own.filter(|cell| !cell.text.is_empty()).unwrap_or_else(inherited)
    }
}

impl From<Unrolled> for Grid {
    fn from(unrolled: Unrolled) -> Self {
        let mut grid = Self::default();
        grid.add(Segment::Unrolled(unrolled.into()).into());
        grid
    }
}

impl Segment {
    fn len(&self) -> usize {
        match self {
            Self::Copied(copied) => copied.record_ends.len(),
            Self::InPlace(lines) => lines.len(),
            Self::Unrolled(unrolled) => unrolled.parent_of.len(),
        }
    }

    #[inline(always)]
    fn record(&self, index: usize) -> Record<'_> {
        match self {
            Self::Copied(copied) => {
                let cells = span(&copied.record_ends, index);
                Record { cells: Cells::Copied(copied, cells.start), length: cells.len() }
            }
            Self::InPlace(lines) => {
                let line = lines.get(index);
                Record { cells: Cells::InPlace(line), length: line.len() }
            }
            Self::Unrolled(unrolled) => {
                Record { cells: Cells::Unrolled(unrolled, index), length: unrolled.in_items.len() }
            }
        }
    }
}

impl<'a> Record<'a> {
    #[inline(always)]
    pub(crate) fn cell(self, column: usize) -> Cell<'a> {
        match self.cells {
            _ if column >= self.length => Cell::default(),
            Cells::InPlace(line) => Cell { text: line.cell(column), typed: false },
            Cells::Unrolled(unrolled, index) => unrolled.cell(index, column),
            Cells::Copied(copied, first) => Cell {
                text: &copied.text[span(&copied.cell_ends, first + column)],
                typed: copied.typed.contains(first + column),
            },
        }
    }

    /// For a few rows of many, this is cheaper than [`Record::cell`].
    #[inline(always)]
    pub(crate) fn lone_text(self, column: usize) -> std::borrow::Cow<'a, str> {
        match self.cells {
            Cells::InPlace(line) if column < self.length => line.lone_cell(column),
            _ => self.cell(column).text.into(),
        }
    }

    pub(crate) fn is_typed(self, column: usize) -> bool {
        !matches!(self.cells, Cells::InPlace(_)) && self.cell(column).typed
    }

    /// The cells that hold more than white space, trimmed, with their columns.
    pub(crate) fn filled(self) -> impl DoubleEndedIterator<Item = (usize, &'a str)> {
        let cells = (0..self.length).map(move |column| (column, self.cell(column).text.trim()));
        cells.filter(|(_, text)| !text.is_empty())
    }

    /// The number of cells without the blank ones at the end.
    pub(crate) fn extent(self) -> usize {
        self.filled().next_back().map_or(0, |(column, _)| column + 1)
    }
}

#[inline]
fn span(ends: &[u32], index: usize) -> Range<usize> {
    index.checked_sub(1).map_or(0, |before| ends[before] as usize)..ends[index] as usize
}

//! Records that stay where they are in a file's text. A copy of their cells would double their
//! memory, and most cells are never looked at.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use fearless_simd::{Level, Simd, dispatch};

use super::each_block;
use crate::limits;

/// Records with regular quotes, all of the same number of cells.
#[derive(Debug)]
pub(crate) struct Lines {
    file: Arc<String>,
    /// Where `starts` count from.
    origin: usize,
    width: usize,
    starts: Vec<u32>,
    /// For each cell, from the start of its line.
    ends: Vec<u16>,
    /// For each column, the cells that have doubled quotes, by line. It is filled on first need.
    unescaped: Vec<OnceLock<HashMap<usize, String>>>,
}

/// The cells of one line.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    lines: &'a Lines,
    index: usize,
    start: usize,
    ends: &'a [u16],
}

impl Lines {
    /// Indexes a `piece` of whole lines, unless it has irregular quotes, a line of 64 KiB, or lines of
    /// different widths. Blank lines are left out.
    pub(crate) fn new(file: &Arc<String>, piece: Range<usize>, delimiter: u8) -> Option<Self> {
        let text = &file[piece.clone()];
        u32::try_from(text.len()).ok()?;
        if text.starts_with('\u{feff}') {
            return None;
        }
        let (starts, ends, unescaped) =
            (Vec::new(), Vec::with_capacity(text.len() / 8), Vec::new());
        let mut lines =
            Self { file: file.clone(), origin: piece.start, width: 0, starts, ends, unescaped };
        dispatch!(Level::new(), simd => lines.scan(simd, text, delimiter))?;
        lines.starts.shrink_to_fit();
        lines.ends.shrink_to_fit();
        lines.unescaped.resize_with(lines.width, OnceLock::new);
        Some(lines)
    }

    #[inline(always)]
    fn scan<S: Simd>(&mut self, simd: S, text: &str, delimiter: u8) -> Option<()> {
        let mut start = 0;
        let is_open = each_block(
            simd,
            text.as_bytes(),
            delimiter,
            #[inline(always)]
            |offset, block| {
                let mut boundaries = block.boundaries;
                while boundaries != 0 {
                    let bit = boundaries.trailing_zeros() as usize;
                    boundaries &= boundaries - 1;
                    self.ends.push(u16::try_from(offset + bit - start).ok()?);
                    if block.breaks >> bit & 1 == 1 {
                        self.end_line(
                            text.get(start..offset + bit).unwrap_or_default(),
                            start,
                            delimiter,
                        )?;
                        start = offset + bit + 1;
                    }
                }
                Some(())
            },
        )?;
        (!is_open).then_some(())
    }

    #[inline(always)]
    fn end_line(&mut self, line: &str, start: usize, delimiter: u8) -> Option<()> {
        let earlier = self.starts.len() * self.width;
        let is_filler =
            |each: char| each == char::from(delimiter) || each == '"' || each.is_whitespace();
        if line.chars().all(is_filler) {
            self.ends.truncate(earlier);
            // Whether a line of such quotes is blank is left to the csv crate.
            return (!line.contains('"')).then_some(());
        }
        if self.starts.is_empty() {
            self.width = self.ends.len();
            limits::COLUMNS.check(self.width).ok()?;
        }
        self.starts.push(start as u32);
        (self.ends.len() == earlier + self.width).then_some(())
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len()
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> Line<'_> {
        Line {
            lines: self,
            index,
            start: self.origin + self.starts[index] as usize,
            ends: &self.ends[index * self.width..][..self.width],
        }
    }
}

impl<'a> Line<'a> {
    #[inline(always)]
    pub(super) fn len(self) -> usize {
        self.ends.len()
    }

    #[inline(always)]
    pub(super) fn cell(self, column: usize) -> &'a str {
        let written = self.written(column);
        if written.starts_with('"') { self.unquoted(column) } else { written }
    }

    /// Like `cell`, without preparing the rest of the column.
    #[inline(always)]
    pub(super) fn lone_cell(self, column: usize) -> Cow<'a, str> {
        let written = self.written(column);
        match written.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
            Some(inside) if inside.contains('"') => inside.replace("\"\"", "\"").into(),
            inside => inside.unwrap_or(written).into(),
        }
    }

    #[inline(always)]
    fn written(self, column: usize) -> &'a str {
        let start = column.checked_sub(1).map_or(0, |before| usize::from(self.ends[before]) + 1);
        &self.lines.file[self.start + start..self.start + usize::from(self.ends[column])]
    }

    fn unquoted(self, column: usize) -> &'a str {
        let inside = |line: Self| line.written(column).strip_prefix('"')?.strip_suffix('"');
        let own = inside(self).unwrap_or_default();
        if !own.as_bytes().contains(&b'"') {
            return own;
        }
        let unescape = |index: usize| {
            let text = inside(self.lines.get(index)).filter(|text| text.contains('"'))?;
            Some((index, text.replace("\"\"", "\"")))
        };
        &self.lines.unescaped[column]
            .get_or_init(|| (0..self.lines.len()).filter_map(unescape).collect())[&self.index]
    }
}

//! Records that stay where they are in a file's text. Most large files need no unquoting, and a
//! copy of their cells would double their memory.

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x64};

use crate::limits;

/// Lines without quotes, all of the same number of cells.
#[derive(Debug)]
pub(crate) struct Lines {
    file: Arc<String>,
    /// Where `starts` count from.
    origin: usize,
    width: usize,
    starts: Vec<u32>,
    /// For each cell, from the start of its line.
    ends: Vec<u16>,
}

/// The cells of one line.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    file: &'a str,
    start: usize,
    ends: &'a [u16],
}

impl Lines {
    /// Indexes a `piece` of whole lines, unless it has a quote, a line of 64 KiB, or lines of
    /// different widths. Blank lines are left out.
    pub(crate) fn new(file: &Arc<String>, piece: Range<usize>, delimiter: u8) -> Option<Self> {
        let text = &file[piece.clone()];
        u32::try_from(text.len()).ok()?;
        if text.starts_with('\u{feff}') || memchr::memchr(b'"', text.as_bytes()).is_some() {
            return None;
        }
        let (starts, ends) = (Vec::new(), Vec::new());
        let mut lines = Self { file: file.clone(), origin: piece.start, width: 0, starts, ends };
        dispatch!(Level::new(), simd => lines.scan(simd, text, delimiter))?;
        lines.starts.shrink_to_fit();
        lines.ends.shrink_to_fit();
        Some(lines)
    }

    #[inline(always)]
    fn scan<S: Simd>(&mut self, simd: S, text: &str, delimiter: u8) -> Option<()> {
        let (blocks, tail) = text.as_bytes().as_chunks::<64>();
        // The padding ends the last line.
        let mut last = [b'\n'; 64];
        last[..tail.len()].copy_from_slice(tail);

        let mut start = 0;
        for (index, block) in blocks.iter().chain([&last]).enumerate() {
            let bytes = u8x64::load_array_ref(simd, block);
            let breaks = bytes.simd_eq(b'\n').to_bitmask() | bytes.simd_eq(b'\r').to_bitmask();
            let mut boundaries = breaks | bytes.simd_eq(delimiter).to_bitmask();
            while boundaries != 0 {
                let bit = boundaries.trailing_zeros() as usize;
                let end = 64 * index + bit;
                boundaries &= boundaries - 1;
                self.ends.push(u16::try_from(end - start).ok()?);
                if breaks >> bit & 1 == 1 {
                    self.end_line(text.get(start..end).unwrap_or_default(), start, delimiter)?;
                    start = end + 1;
                }
            }
        }
        Some(())
    }

    #[inline(always)]
    fn end_line(&mut self, line: &str, start: usize, delimiter: u8) -> Option<()> {
        let earlier = self.starts.len() * self.width;
        if line.chars().all(|each| each == char::from(delimiter) || each.is_whitespace()) {
            self.ends.truncate(earlier);
            return Some(());
        }
        if self.starts.is_empty() {
            self.width = self.ends.len();
            limits::COLUMNS.check(self.width).ok()?;
        }
        self.starts.push(start as u32);
        (self.ends.len() == earlier + self.width).then_some(())
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len()
    }

    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> Line<'_> {
        Line {
            file: &self.file,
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
        let start = column.checked_sub(1).map_or(0, |before| usize::from(self.ends[before]) + 1);
        &self.file[self.start + start..self.start + usize::from(self.ends[column])]
    }
}

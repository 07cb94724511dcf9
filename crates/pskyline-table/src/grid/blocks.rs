//! The delimiters and line breaks of text, 64 bytes at a time, with quoted ones left out.

use fearless_simd::prelude::*;
use fearless_simd::u8x64;

/// One bit for each byte of a block.
#[derive(Clone, Copy)]
pub(crate) struct Block {
    pub(crate) breaks: u64,
    /// The breaks and the delimiters.
    pub(crate) boundaries: u64,
}

/// Calls `visit` with the start of each block, until it gives `None`. Line breaks pad the last.
///
/// It gives `None` itself if the quotes are irregular: one opens inside a cell, or text follows a
/// closing one. Otherwise it says whether the text ends inside quotes.
#[inline(always)]
pub(crate) fn each_block<S: Simd>(
    simd: S,
    text: &[u8],
    delimiter: u8,
    mut visit: impl FnMut(usize, Block) -> Option<()>,
) -> Option<bool> {
    let (blocks, tail) = text.as_chunks::<64>();
    let mut last = [b'\n'; 64];
    last[..tail.len()].copy_from_slice(tail);
    // What the previous block's last byte leaves: all ones inside quotes, and one bit otherwise.
    let (mut inside, mut may_open, mut has_closed) = (0_u64, 1_u64, 0_u64);
    for (index, block) in blocks.iter().chain([&last]).enumerate() {
        let bytes = u8x64::load_array_ref(simd, block);
        let breaks = bytes.simd_eq(b'\n').to_bitmask() | bytes.simd_eq(b'\r').to_bitmask();
        let mut block =
            Block { breaks, boundaries: breaks | bytes.simd_eq(delimiter).to_bitmask() };
        let quotes = bytes.simd_eq(b'"').to_bitmask();
        let mut closing = 0;
        if quotes | inside | has_closed != 0 {
            let quoted =
                [1, 2, 4, 8, 16, 32].iter().fold(quotes, |odd, shift| odd ^ odd << shift) ^ inside;
            let opening = quotes & quoted;
            closing = quotes & !quoted;
            block = Block { breaks: breaks & !quoted, boundaries: block.boundaries & !quoted };
            let strays = opening & !((block.boundaries | closing) << 1 | may_open)
                | (closing << 1 | has_closed) & !(block.boundaries | opening);
            (strays == 0).then_some(())?;
            inside = ((quoted as i64) >> 63) as u64;
        }
        (may_open, has_closed) = ((block.boundaries | closing) >> 63, closing >> 63);
        visit(64 * index, block)?;
    }
    Some(inside != 0)
}

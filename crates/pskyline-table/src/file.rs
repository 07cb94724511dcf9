//! The bytes of a file.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use rayon::prelude::*;

/// How much of a large file one thread reads at a time.
const STRETCH: usize = 8 << 20;

pub(crate) fn contents(path: &Path) -> io::Result<Vec<u8>> {
    let length = usize::try_from(path.metadata()?.len()).map_err(io::Error::other)?;
    if length <= STRETCH {
        return std::fs::read(path);
    }
    // `vec!` would abort where this gives an error.
    std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(length)?;
    let mut bytes = vec![0; length];
    bytes.par_chunks_mut(STRETCH).enumerate().try_for_each(|(index, stretch)| {
        let mut file = File::open(path)?;
        file.seek(SeekFrom::Start((index * STRETCH) as u64))?;
        file.read_exact(stretch)
    })?;
    Ok(bytes)
}

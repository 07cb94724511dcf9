//! Bytes that can be read again, from any place and any thread.

use std::fs::File;
use std::io::{self, Read, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;

use crate::limits::{self, Limit, SPOOLED_BYTES};
use crate::{ErrorKind, ReadOptions, TableError};

/// How much of a large file one thread reads at a time.
const STRETCH: usize = 4 << 20;
/// A pipe or an archive of more bytes goes to a temporary file.
const IN_MEMORY: u64 = 16 << 20;

#[derive(Clone)]
pub(crate) enum Input {
    Memory(Arc<Vec<u8>>),
    File(Arc<File>, u64),
    /// Opened anew by each reader.
    Path(Arc<Path>, u64),
}

/// The bytes from some place on.
pub(crate) struct Tail(Input, u64);

impl Input {
    pub(crate) fn open(path: &Path, options: &ReadOptions) -> Result<Self, TableError> {
        let failed =
            |error| TableError::new(ErrorKind::Io, format!("cannot read {path:?}: {error}"));
        let file = File::open(path).map_err(failed)?;
        match file.metadata().map_err(failed)? {
            found if found.is_file() && found.len() > 0 => {
                Self::File(file.into(), found.len()).unpacked(SPOOLED_BYTES, options)
            }
            _ => {
                Self::spool(file, SPOOLED_BYTES, options, failed)?.unpacked(SPOOLED_BYTES, options)
            }
        }
    }

    pub(crate) fn from_reader(
        reader: impl Read,
        limit: Limit,
        options: &ReadOptions,
    ) -> Result<Self, TableError> {
        Self::spool(reader, limit, options, unreadable)?.unpacked(limit, options)
    }

    pub(crate) fn from_bytes(bytes: Vec<u8>, options: &ReadOptions) -> Result<Self, TableError> {
        Self::Memory(bytes.into()).unpacked(SPOOLED_BYTES, options)
    }

    /// The temporary file has no name, so nothing is left of it however the program ends.
    fn spool(
        mut reader: impl Read,
        limit: Limit,
        options: &ReadOptions,
        failed: impl Fn(io::Error) -> TableError,
    ) -> Result<Self, TableError> {
        let mut next = |bytes: &mut Vec<u8>| {
            bytes.clear();
            reader.by_ref().take(IN_MEMORY).read_to_end(bytes).map_err(&failed)
        };
        let mut bytes = Vec::new();
        if (next(&mut bytes)? as u64) < IN_MEMORY {
            return limit.check(bytes.len()).map(|()| Self::Memory(bytes.into()));
        }
        crate::format::check_start(&bytes, options)?;
        let no_room = |error: io::Error| {
            let (folder, cause) = (std::env::temp_dir(), error.kind());
            let message = format!(
                "cannot keep the table in {folder:?}: {cause}; TMPDIR names another folder"
            );
            TableError::new(ErrorKind::Io, message)
        };
        let (mut file, mut length) = (tempfile::tempfile().map_err(no_room)?, 0);
        while !bytes.is_empty() {
            file.write_all(&bytes).map_err(no_room)?;
            length += bytes.len() as u64;
            limit.check(length)?;
            next(&mut bytes)?;
        }
        Ok(Self::File(file.into(), length))
    }

    #[cfg_attr(not(feature = "compression"), expect(unused_variables))]
    fn unpacked(self, limit: Limit, options: &ReadOptions) -> Result<Self, TableError> {
        #[cfg(feature = "compression")]
        if let Some((what, reader)) = crate::format::unpacker(&self.start(4)?, self.tail(0)) {
            let broken = |cause| crate::format::damaged(what, cause);
            return Self::spool(reader.map_err(broken)?, limit, options, broken);
        }
        Ok(self)
    }

    /// The same without an open file, if it is the one at `path` as it stands.
    pub(crate) fn closed(self, path: &Path) -> Self {
        let is_as_stored = |file: &File| {
            let stamps = [file.metadata(), path.metadata()]
                .map(|own| own.ok().map(|own| (own.len(), own.modified().ok())));
            stamps[0].is_some() && stamps[0] == stamps[1]
        };
        match self {
            Self::File(file, length) if is_as_stored(&file) => Self::Path(path.into(), length),
            other => other,
        }
    }

    pub(crate) fn len(&self) -> u64 {
        match self {
            Self::Memory(bytes) => bytes.len() as u64,
            Self::File(_, length) | Self::Path(_, length) => *length,
        }
    }

    /// The first `count` bytes, or all if there are fewer.
    pub(crate) fn start(&self, count: u64) -> Result<Vec<u8>, TableError> {
        self.read(0..count.min(self.len()))
    }

    pub(crate) fn read(&self, range: Range<u64>) -> Result<Vec<u8>, TableError> {
        let length = Some(range.end - range.start).filter(|_| range.end <= self.len());
        let length = length.ok_or_else(|| unreadable(io::ErrorKind::UnexpectedEof.into()))?;
        let too_large = || limits::too_large_for_memory(length);
        let length = usize::try_from(length).ok().filter(|_| limits::fits_in_memory(length));
        let length = length.ok_or_else(too_large)?;
        if length > 4 * STRETCH {
            // `vec!` would abort where this gives an error.
            std::hint::black_box(&mut Vec::<u8>::new())
                .try_reserve_exact(length)
                .map_err(|_| too_large())?;
        }
        let mut bytes = vec![0; length];
        let fill = |(index, stretch): (usize, &mut [u8])| {
            self.tail(range.start + (index * STRETCH) as u64).read_exact(stretch)
        };
        bytes.par_chunks_mut(STRETCH).enumerate().try_for_each(fill).map_err(unreadable)?;
        Ok(bytes)
    }

    pub(crate) fn into_bytes(self) -> Result<Vec<u8>, TableError> {
        match self {
            Self::Memory(bytes) => Ok(Arc::unwrap_or_clone(bytes)),
            Self::File(_, length) | Self::Path(_, length) => self.read(0..length),
        }
    }

    pub(crate) fn tail(&self, start: u64) -> Tail {
        Tail(self.clone(), start)
    }
}

impl Read for Tail {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match &self.0 {
            Input::Path(path, length) => {
                self.0 = Input::File(File::open(path)?.into(), *length);
                return self.read(buffer);
            }
            Input::Memory(bytes) => {
                bytes.get(self.1 as usize..).unwrap_or_default().read(buffer)?
            }
            #[cfg(unix)]
            Input::File(file, _) => std::os::unix::fs::FileExt::read_at(&**file, buffer, self.1)?,
            #[cfg(windows)]
            Input::File(file, _) => {
                std::os::windows::fs::FileExt::seek_read(&**file, buffer, self.1)?
            }
            #[cfg(not(any(unix, windows)))]
            Input::File(..) => return Err(io::ErrorKind::Unsupported.into()),
        };
        self.1 += count as u64;
        Ok(count)
    }
}

fn unreadable(error: io::Error) -> TableError {
    TableError::new(ErrorKind::Io, format!("cannot read the table: {error}"))
}

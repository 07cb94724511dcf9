//! Replaces a file in one step, so that an interruption leaves the old or the new.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use tempfile::{Builder, NamedTempFile};

/// The next contents of a file. While it lasts, other writers of its folder wait, where the system
/// can lock a folder.
pub(super) struct Draft<'p> {
    path: &'p Path,
    file: NamedTempFile,
    _lock: Option<File>,
}

impl<'p> Draft<'p> {
    pub(super) fn of(path: &'p Path) -> io::Result<Self> {
        let folder = path.parent().filter(|own| !own.as_os_str().is_empty());
        let folder = folder.unwrap_or(Path::new("."));
        let lock = File::open(folder).ok().filter(|folder| folder.lock().is_ok());
        let name = [".".as_ref(), path.file_name().unwrap_or_default(), ".draft".as_ref()];
        let (name, mut builder) = (OsString::from_iter(name), Builder::new());
        if lock.is_some() {
            // Under the lock, a draft that is there was left by a program that was killed.
            let _ = fs::remove_file(folder.join(&name));
            builder.rand_bytes(0);
        }
        let permissions = fs::metadata(path).ok().map(|own| own.permissions());
        if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
            return Err(io::Error::other("it is read-only"));
        }
        // As any new file, and not only for its owner.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let file = builder.prefix(&name).tempfile_in(folder)?;
        permissions.into_iter().try_for_each(|own| file.as_file().set_permissions(own))?;
        Ok(Self { path, file, _lock: lock })
    }

    pub(super) fn commit(mut self, bytes: &[u8]) -> io::Result<()> {
        self.file.write_all(bytes)?;
        self.file.as_file().sync_all()?;
        Ok(self.file.persist(self.path).map(drop)?)
    }
}

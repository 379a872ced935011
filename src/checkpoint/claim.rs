//! Keeps two runs from saving to one checkpoint.
//!
//! The lock is on the checkpoint itself, so it needs no other file, and it ends with its process. Each save puts a new
//! file in the old one's place, and locks that before it has the name.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::Error;
use crate::replace::{WriteError, follow_links, holds_data, replace_prepared};

/// The sole right to write a file.
pub(super) struct Claim {
    path: PathBuf,
    /// `None` for a device, which keeps nothing.
    lock: Option<Lock>,
    /// Whether the file was made only to be locked.
    is_new: bool,
}

impl Claim {
    /// Refuses a file that another run has claimed.
    pub fn new(path: &Path) -> Result<Self, Error> {
        let old = fs::metadata(path).ok();
        let lock = match &old {
            Some(old) if is_device(old) => None,
            Some(old) if !old.is_file() => {
                return Err(Error::Invalid(format!("the checkpoint {} is not a file", path.display())));
            }
            _ => Some(Lock::at(path).map_err(|cause| match cause.kind() {
                ErrorKind::WouldBlock => Error::Invalid(format!(
                    "another run is saving to the checkpoint {}; each run needs one of its own",
                    path.display()
                )),
                _ => WriteError::new(path, cause).into(),
            })?),
        };
        Ok(Self { path: path.into(), lock, is_new: old.is_none() })
    }

    pub fn replace(
        &mut self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), WriteError> {
        let lock_if_held = |file: &File| self.lock.as_ref().map(|_| Lock::new(file.try_clone()?)).transpose();
        self.lock = replace_prepared(&self.path, lock_if_held, write)?;
        Ok(())
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        if self.is_new && !holds_data(&self.path) {
            // An empty file that stays does no harm, as the next run takes it over.
            let _ = fs::remove_file(follow_links(&self.path));
        }
    }
}

#[cfg(unix)]
fn is_device(file: &fs::Metadata) -> bool {
    std::os::unix::fs::FileTypeExt::is_char_device(&file.file_type())
}

#[cfg(not(unix))]
fn is_device(_: &fs::Metadata) -> bool {
    false
}

struct Lock(File);

impl Lock {
    /// Fails with [`ErrorKind::WouldBlock`] if the file is locked already.
    fn new(file: File) -> io::Result<Self> {
        // Any other failure means that the file system has no locks, as on some clusters. Long runs must still work there.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(ErrorKind::WouldBlock.into());
        }
        Ok(Self(file))
    }

    /// Locks the file at `path`, which is made if there is none.
    fn at(path: &Path) -> io::Result<Self> {
        loop {
            let file = OpenOptions::new().write(true).create(true).truncate(false).open(path)?;
            let lock = Self::new(file)?;
            // Another run may have saved, and let go of this file, since it was opened.
            if Handle::from_file(lock.0.try_clone()?)? == Handle::from_path(path)? {
                return Ok(lock);
            }
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // Closing is not enough if the process has forked, as the child shares the lock.
        let _ = self.0.unlock();
    }
}

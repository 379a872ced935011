//! Replaces a file whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// As many symbolic links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// A file that could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", path.display())]
pub struct WriteError {
    path: PathBuf,
    cause: io::Error,
}

impl WriteError {
    pub(crate) fn new(path: &Path, cause: io::Error) -> Self {
        Self { path: path.into(), cause }
    }
}

/// Gives `path` the content that `write` produces. After any failure the old content is still there.
///
/// A symbolic link is followed and a file keeps its permissions. A pipe or a device is written in place.
pub fn replace_file(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), WriteError> {
    replace_prepared(path, |_| Ok(()), write)
}

/// Like [`replace_file`]. `prepare` gets the new file before it has the name `path`, and its result is returned.
pub(crate) fn replace_prepared<T>(
    path: &Path,
    prepare: impl FnOnce(&File) -> io::Result<T>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<T, WriteError> {
    let replace = || match Draft::begin(path)? {
        Some(Draft { file, target }) => {
            let prepared = prepare(file.as_file())?;
            fill(file.as_file(), write)?;
            file.as_file().sync_all()?;
            file.persist(target)?;
            Ok(prepared)
        }
        None => {
            let device = OpenOptions::new().write(true).open(path)?;
            let prepared = prepare(&device)?;
            fill(&device, write)?;
            Ok(prepared)
        }
    };
    replace().map_err(|cause| WriteError::new(path, cause))
}

/// Whether writing to `path` would destroy anything.
pub(crate) fn holds_data(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|old| old.is_file() && old.len() > 0)
}

/// Tells, before long work, whether [`replace_file`] will be refused. It leaves nothing behind.
pub fn check_writable(path: &Path) -> Result<(), WriteError> {
    Draft::begin(path).map(drop).map_err(|cause| WriteError::new(path, cause))
}

fn fill(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(file);
    write(&mut out)?;
    out.flush()
}

/// A new file beside its target, removed on drop unless it has taken the target's place.
struct Draft {
    file: NamedTempFile,
    target: PathBuf,
}

impl Draft {
    /// `None` for a pipe or a device, which a rename would destroy.
    fn begin(path: &Path) -> io::Result<Option<Self>> {
        let old_permissions = match fs::metadata(path) {
            Ok(old) if old.is_dir() => return Err(ErrorKind::IsADirectory.into()),
            Ok(old) if !old.is_file() => return Ok(None),
            Ok(old) => {
                // A rename would succeed on a file that its owner has protected.
                OpenOptions::new().write(true).open(path)?;
                Some(old.permissions())
            }
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let target = follow_links(path);
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
        let file = tempfile::Builder::new()
            .prefix(".gtsp-")
            .make_in(folder.unwrap_or(Path::new(".")), |draft| File::create_new(draft))?;
        if let Some(permissions) = old_permissions {
            file.as_file().set_permissions(permissions)?;
        }
        Ok(Some(Self { file, target }))
    }
}

/// The file that a write to `path` replaces. Unlike `fs::canonicalize`, this also follows a link to a
/// file that is not there yet.
#[doc(hidden)]
pub fn follow_links(path: &Path) -> PathBuf {
    let mut target = path.to_path_buf();
    for _ in 0..MAX_LINKS {
        let Ok(next) = fs::read_link(&target) else { break };
        target.pop();
        target.push(next);
    }
    target
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_keeps_the_old_file_and_leaves_no_other() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("route.csv");
        fs::write(&path, "old").unwrap();
        check_writable(&path).unwrap();
        let error = replace_file(&path, |out| {
            out.write_all(&[b'x'; 100_000])?;
            Err(ErrorKind::StorageFull.into())
        });
        assert!(error.unwrap_err().to_string().contains("route.csv"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn folders_and_paths_in_missing_folders_are_refused() {
        let folder = tempfile::tempdir().unwrap();
        assert_eq!(check_writable(folder.path()).unwrap_err().cause.kind(), ErrorKind::IsADirectory);
        let lost = folder.path().join("missing/route.csv");
        assert_eq!(check_writable(&lost).unwrap_err().cause.kind(), ErrorKind::NotFound);
    }

    #[cfg(unix)]
    #[test]
    fn links_and_permissions_survive() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (link, file) = (folder.path().join("link"), folder.path().join("file"));
        symlink("file", &link).unwrap();
        replace_file(&link, |out| out.write_all(b"first")).unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        replace_file(&link, |out| out.write_all(b"second")).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(&file).unwrap(), "second");
        assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
    }
}

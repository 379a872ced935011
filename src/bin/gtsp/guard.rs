//! Keeps a command from writing over a file that it reads, or two of its results into one file.

use std::fs::{self, Metadata};
use std::path::{self, Path, PathBuf};

use graphical_tsp::output::check_writable;

use crate::failure::Failure;

/// What a file is to a command. Two uses of one file clash unless they have the same role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Only ever read.
    Input,
    /// A result may replace the route that it started from, as it is never worse.
    Route,
    Checkpoint,
    Trace,
    Timeline,
    Proof,
    /// The one file that a command other than `solve` makes.
    Output,
    Profile,
}

impl Role {
    fn phrase(self) -> &'static str {
        match self {
            Self::Input => "an input",
            Self::Route => "a route",
            Self::Checkpoint => "the checkpoint",
            Self::Trace => "the trace",
            Self::Timeline => "the timeline",
            Self::Proof => "the proof",
            Self::Output => "the output",
            Self::Profile => "the profile",
        }
    }
}

/// The files of one command. Name all that it reads, and then each that it writes.
#[derive(Default)]
pub struct Guard(Vec<(Identity, Role)>);

impl Guard {
    /// The path `-` is standard input. Refuses a file that standard output has been sent to.
    pub fn reads(
        &mut self,
        role: Role,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<(), Failure> {
        for path in paths {
            let path = path.as_ref();
            let Some(identity) = Identity::of_source(path) else { continue };
            if Identity::of_standard_output().as_ref() == Some(&identity) {
                return Err(Failure::bad_input(format!(
                    "{} is {}, and standard output goes to it",
                    path.display(),
                    role.phrase()
                )));
            }
            self.0.push((identity, role));
        }
        Ok(())
    }

    /// Refuses a file that has another role already, or that cannot be written.
    pub fn writes(
        &mut self,
        role: Role,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<(), Failure> {
        for path in paths {
            let path = path.as_ref();
            if let Some(identity) = Identity::of(path) {
                if let Some((_, other)) =
                    self.0.iter().find(|(known, other)| *known == identity && *other != role)
                {
                    return Err(Failure::bad_input(format!(
                        "{} is {}, and would be overwritten",
                        path.display(),
                        other.phrase()
                    )));
                }
                self.0.push((identity, role));
            }
            check_writable(path)?;
        }
        Ok(())
    }
}

/// The same under every name of a file: through links of either kind, and as a redirected stream.
#[derive(PartialEq, Eq)]
enum Identity {
    /// The device and the inode.
    Stored(u64, u64),
    /// For a file that is not there yet, or on a system without inodes.
    Place(PathBuf),
}

impl Identity {
    /// `None` for a pipe or a device, where writing destroys nothing.
    fn of(path: &Path) -> Option<Self> {
        match fs::metadata(path) {
            Ok(file) if !file.is_file() => None,
            Ok(file) => Self::stored(&file).or_else(|| path.canonicalize().ok().map(Self::Place)),
            Err(_) => Self::future_place(path).map(Self::Place),
        }
    }

    fn of_source(path: &Path) -> Option<Self> {
        if path == Path::new("-") { Self::of_stream(std::io::stdin()) } else { Self::of(path) }
    }

    fn of_standard_output() -> Option<Self> {
        Self::of_stream(std::io::stdout())
    }

    /// Where a write to `path` would make a file.
    fn future_place(path: &Path) -> Option<PathBuf> {
        let target = path::absolute(graphical_tsp::output::follow_links(path)).ok()?;
        Some(target.parent()?.canonicalize().ok()?.join(target.file_name()?))
    }
}

#[cfg(unix)]
impl Identity {
    fn stored(file: &Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        file.is_file().then(|| Self::Stored(file.dev(), file.ino()))
    }

    fn of_stream(stream: impl std::os::fd::AsFd) -> Option<Self> {
        Self::stored(&fs::File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata().ok()?)
    }
}

#[cfg(not(unix))]
impl Identity {
    fn stored(_: &Metadata) -> Option<Self> {
        None
    }

    fn of_stream<Stream>(_: Stream) -> Option<Self> {
        None
    }
}

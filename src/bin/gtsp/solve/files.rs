//! The files of `--output`.

use std::io::{self, Write};
use std::path::Path;

use graphical_tsp::input::Loaded;
use graphical_tsp::output::{Format, check_map, replace_file};
use graphical_tsp::{Problem, Status};

use super::args::Args;
use crate::failure::Failure;
use crate::guard::{Guard, Role};
use crate::print;

pub struct Files<'a> {
    files: Vec<(&'a Path, Format)>,
    quiet: bool,
}

impl<'a> Files<'a> {
    /// Refuses what can be refused before anything is read.
    pub fn check(args: &'a Args) -> Result<Self, Failure> {
        let (input, output) = (&args.input, &args.output);
        let files = output.files.iter().map(|path| Ok((path.as_path(), Format::of_path(path)?)));
        let files = files.collect::<Result<_, Failure>>()?;
        let mut guard = Guard::default();
        guard.reads(Role::Input, input.files().chain(&args.search.audit))?;
        guard.reads(Role::Route, &args.search.initial_route)?;
        guard.reads(Role::Checkpoint, &args.long.resume)?;
        guard.writes(Role::Checkpoint, &args.long.checkpoint)?;
        guard.writes(Role::Route, &output.files)?;
        guard.writes(Role::Proof, &output.proof)?;
        guard.writes(Role::Trace, &output.trace)?;
        guard.writes(Role::Timeline, &output.timeline)?;
        Ok(Self { files, quiet: output.quiet })
    }

    /// Refuses a map that the input cannot give.
    pub fn check_geography(&self, loaded: &Loaded, problem: &Problem) -> Result<(), Failure> {
        let Some((path, _)) = self.files.iter().find(|(_, format)| format.needs_geography()) else {
            return Ok(());
        };
        check_map(&loaded.instance, loaded.layout.as_ref(), problem).map_err(|error| {
            Failure::bad_input(format!(
                "{}: {error}. --coordinates takes a file of positions",
                path.display()
            ))
        })
    }

    /// Writes every file that can be written. Tells whether none failed.
    pub fn write(&self, status: Status, write: impl Fn(Format, &mut dyn Write) -> io::Result<()>) -> bool {
        let mut all_written = true;
        for &(path, format) in &self.files {
            if !format.is_to_be_written(status, path) {
                print::warning(format_args!("{} is not written, as there is no route", path.display()));
            } else if let Err(error) = replace_file(path, |out| write(format, out)) {
                print::error(error);
                all_written = false;
            } else if !self.quiet {
                print::note(format_args!("wrote {}", path.display()));
            }
        }
        all_written
    }
}

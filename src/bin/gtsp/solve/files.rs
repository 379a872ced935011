//! The files of `--output`.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use graphical_tsp::input::Loaded;
use graphical_tsp::output::{Format, check_writable, replace_file};

use super::args::Args;
use crate::failure::Failure;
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
        let sources = [&input.file].into_iter().chain(&input.stops).chain(&input.coordinates);
        let sources: Vec<_> = sources.filter_map(|source| fs::canonicalize(source).ok()).collect();
        let results = || output.files.iter().chain(&output.trace).chain(&output.timeline);
        for path in results().chain(&args.long.checkpoint) {
            if fs::canonicalize(path).is_ok_and(|target| target.is_file() && sources.contains(&target)) {
                return Err(Failure::bad_input(format!(
                    "{} is an input, and would be overwritten",
                    path.display()
                )));
            }
        }
        results().try_for_each(|path| args.long.check_distinct(path).and(Ok(check_writable(path)?)))?;
        Ok(Self { files, quiet: output.quiet })
    }

    /// Refuses a map that the input cannot give.
    pub fn check_geography(&self, loaded: &Loaded) -> Result<(), Failure> {
        let Some((path, _)) = self.files.iter().find(|(_, format)| format.needs_geography()) else {
            return Ok(());
        };
        let Some(layout) = loaded.layout.as_ref().filter(|layout| layout.is_geographic()) else {
            let found = if loaded.layout.is_some() { "only plane coordinates" } else { "no coordinates" };
            return Err(Failure::bad_input(format!(
                "{} needs latitudes and longitudes, but the input has {found}; \
                 give them with --coordinates, or write an .svg",
                path.display()
            )));
        };
        let unplaced =
            loaded.instance.stops().iter().filter(|&&stop| layout.position(stop).is_none()).count();
        if unplaced > 0 {
            print::warning(format_args!("stops without coordinates are left off the map: {unplaced}"));
        }
        Ok(())
    }

    /// Writes every file that can be written. Tells whether none failed.
    pub fn write(&self, has_route: bool, write: impl Fn(Format, &mut dyn Write) -> io::Result<()>) -> bool {
        let mut all_written = true;
        for &(path, format) in &self.files {
            if format.needs_route() && !has_route {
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

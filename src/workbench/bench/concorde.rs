//! One run of a Concorde binary that the user names.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::Ordering;
use std::time::Duration;

use super::run::{Run, Verdict};
use super::stop_matrix::StopMatrix;
use super::{BenchError, Job, Row, process};
use crate::input::{Format, Loaded};
use crate::{Interrupt, Variant};

/// The problem that a row states: a closed route of this variant.
pub type Question = (Loaded, Variant);

/// Reads a row, or says why it cannot be put to Concorde.
type Reader = dyn Fn(&Row) -> Result<Question, String>;

/// Concorde as a contender.
pub struct Concorde {
    pub(super) program: PathBuf,
    pub(super) time_limit: Duration,
    read: Box<Reader>,
}

/// The file that Concorde is given, in its scratch folder.
const INPUT: &str = "row.tsp";

impl Concorde {
    /// `read` knows what a row's arguments mean. A row for which it fails is skipped, with its message.
    pub fn new(
        program: &Path,
        time_limit: Duration,
        read: impl Fn(&Row) -> Result<Question, String> + 'static,
    ) -> Self {
        Self { program: program.into(), time_limit, read: Box::new(read) }
    }

    /// `None` after an interrupt.
    pub(super) fn run(&self, job: &Job, interrupt: &Interrupt) -> Result<Option<Run>, BenchError> {
        let folder = tempfile::tempdir()?;
        let input = folder.path().join(INPUT);
        let (offset, decimals) = match self.prepare(job.row, interrupt) {
            _ if interrupt.load(Ordering::Relaxed) => return Ok(None),
            Err(note) => return Ok(Some(Run { note, ..Run::blank(job) })),
            Ok((None, decimals)) => fs::copy(&job.row.file, input).map(|_| (0, decimals))?,
            Ok((Some(matrix), decimals)) => {
                write_tsplib(&matrix, &input).map(|()| (matrix.offset, decimals))?
            }
        };

        // Concorde's seed is a C int.
        let seed = job.seed % (1 << 31);
        let mut command = Command::new(process::find_program(&self.program)?);
        command.current_dir(&folder).args(["-s", &seed.to_string(), INPUT]);
        let Some(ended) = process::run(&mut command, job.time_limit, interrupt)? else { return Ok(None) };

        let measured = Run::measured(job, &ended);
        let figure =
            |title: &str| ended.stdout.lines().find_map(|line| line.strip_prefix(title)?.trim().parse().ok());
        // After a crash Concorde waits an hour for a debugger. That must not pass for a hard row.
        let crash = ended.stderr.lines().find(|line| line.starts_with("FATAL ERROR"));
        if let Some(words) = crash {
            return Ok(Some(Run { note: words.into(), ..measured }));
        }
        Ok(Some(match (ended.status, figure("Optimal Solution:")) {
            (None, _) => Run { status: Verdict::Unknown, seconds: measured.time_limit, ..measured },
            (_, None) => Run { note: ended.complaint(), ..measured },
            (_, Some(units)) => {
                let cost = Some((units - offset as f64) / 10f64.powi(decimals as i32));
                let nodes = figure("Number of bbnodes:").map(|count: f64| count as u64);
                Run { status: Verdict::Optimal, cost, lower_bound: cost, nodes, ..measured }
            }
        }))
    }

    /// The matrix to give Concorde, or `None` for the row's own file, and the decimals of its costs.
    fn prepare(&self, row: &Row, interrupt: &Interrupt) -> Result<(Option<StopMatrix>, u32), String> {
        let (Loaded { instance, description, directed, .. }, variant) = (self.read)(row)?;
        if instance.stops().len() < 3 {
            return Err("Concorde needs three stops".into());
        }
        let is_own_format = description.format == Format::Tsplib
            && row.file.extension().is_some_and(|extension| extension == "tsp")
            && !instance.is_directed()
            && directed.is_none()
            && instance.decimals() == 0
            && instance.stops().len() == instance.node_count();
        let matrix = match variant {
            Variant::Revisits => Some(StopMatrix::shortest_paths(&instance, interrupt)?),
            Variant::VisitOnce if is_own_format => None,
            Variant::VisitOnce => Some(StopMatrix::direct(&instance)?),
            Variant::NoDoubling => return Err("Concorde cannot forbid doubled edges".into()),
        };
        let matrix = match matrix {
            Some(matrix) if instance.is_directed() => Some(matrix.doubled()?),
            symmetric => symmetric,
        };
        Ok((matrix, instance.decimals()))
    }
}

fn write_tsplib(matrix: &StopMatrix, path: &Path) -> io::Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    writeln!(out, "NAME: row\nTYPE: TSP\nDIMENSION: {}", matrix.rows.len())?;
    writeln!(out, "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: LOWER_DIAG_ROW\nEDGE_WEIGHT_SECTION")?;
    for (index, row) in matrix.rows.iter().enumerate() {
        row[..index].iter().try_for_each(|cost| write!(out, "{cost} "))?;
        writeln!(out, "0")?;
    }
    writeln!(out, "EOF")?;
    out.flush()
}

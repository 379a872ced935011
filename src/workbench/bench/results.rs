//! The results file, replaced whole after every run.

use std::path::Path;

use super::run::{Run, VERSION, Verdict};
use super::{BenchError, Job};
use crate::output::{check_writable, replace_file};

pub struct Results<'a> {
    path: Option<&'a Path>,
    runs: Vec<Run>,
}

impl<'a> Results<'a> {
    pub fn open(path: Option<&'a Path>, resume: bool) -> Result<Self, BenchError> {
        let runs = match path {
            Some(path) if resume && path.exists() => read(path)
                .map_err(|cause| BenchError::Invalid(format!("cannot resume {}: {cause}", path.display())))?,
            _ => Vec::new(),
        };
        path.map(check_writable).transpose()?;
        Ok(Self { path, runs })
    }

    /// The saved run that makes `job` needless. One that a shorter time limit stopped does not.
    pub fn answer_to(&self, job: &Job) -> Result<Option<Run>, BenchError> {
        let wanted = Run::blank(job);
        let Some(saved) = self.runs.iter().find(|run| run.key() == wanted.key()) else { return Ok(None) };
        if saved.args != wanted.args {
            return Err(BenchError::Invalid(format!(
                "{} was saved with the arguments {:?}, not {:?}; give the strategy a new name",
                saved.label(),
                saved.args,
                wanted.args
            )));
        }
        let was_stopped = matches!(saved.status, Verdict::Feasible | Verdict::Unknown);
        let mut saved = saved.clone();
        saved.check_against(job.row.optimum);
        Ok((!was_stopped || saved.time_limit >= wanted.time_limit).then_some(saved))
    }

    pub fn save(&mut self, run: Run) -> Result<(), BenchError> {
        self.runs.retain(|saved| saved.key() != run.key());
        self.runs.push(run);
        let Some(path) = self.path else { return Ok(()) };
        Ok(replace_file(path, |out| {
            let mut writer = csv::Writer::from_writer(out);
            self.runs.iter().try_for_each(|run| writer.serialize(run))?;
            writer.flush()
        })?)
    }
}

fn read(path: &Path) -> Result<Vec<Run>, String> {
    let runs = csv::Reader::from_path(path).and_then(|mut reader| reader.deserialize().collect());
    let runs: Vec<Run> = runs.map_err(|error| error.to_string())?;
    match runs.iter().find(|run| run.version != VERSION) {
        Some(run) => Err(format!("it has version {}, and this gtsp reads version {VERSION}", run.version)),
        None => Ok(runs),
    }
}

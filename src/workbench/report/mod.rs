//! Turns a trace into one HTML page that needs no script and no other file.

mod digest;
mod html;
mod progress;
mod read;
mod separators;
mod time;
mod tree;

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use quick_xml::escape::escape;

use crate::Error;
use digest::Digest;
use html::{note, seconds};

/// The page for the trace in `path`. A section whose records are missing says so.
pub fn page(path: &Path) -> Result<String, Error> {
    let file = File::open(path).map_err(|cause| cause.to_string());
    match file.and_then(|file| read::digest(BufReader::new(file))) {
        Ok(digest) => Ok(render(&digest)),
        Err(cause) => Err(Error::Invalid(format!("{}: {cause}", path.display()))),
    }
}

fn render(digest: &Digest) -> String {
    let sections = [
        ("Bound and best route", progress::section(digest)),
        ("Where the time went", time::section(digest)),
        ("What each separator bought", separators::section(digest)),
        ("The search tree", tree::section(digest)),
    ];
    let section = |(title, body): (&str, Option<String>)| {
        let body = body.unwrap_or_else(|| note("The trace has no records for this."));
        format!("<section>\n<h2>{title}</h2>\n{body}</section>\n")
    };
    let warning = if digest.ended {
        ""
    } else {
        "<p class=\"warning\">The trace has no end: its run was killed or is still going. \
         Open spans are counted up to its last record.</p>\n"
    };
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="gtsp {version}">
<title>gtsp {command}</title>
<style>
{style}</style>
<h1>Solver report</h1>
<p><code>gtsp {command}</code></p>
{warning}<dl>{headline}</dl>
{sections}</html>
"#,
        version = env!("CARGO_PKG_VERSION"),
        command = escape(digest.header.arguments.join(" ")),
        style = include_str!("style.css"),
        headline = headline(digest),
        sections = sections.map(section).concat(),
    )
}

fn headline(digest: &Digest) -> String {
    let last = digest.progress.last();
    let instance = digest.instance.as_ref();
    let figures = [
        ("Best route", last.and_then(|state| state.best_cost).map(|cost| digest.cost(cost))),
        ("Lower bound", last.and_then(|state| state.lower_bound).map(|bound| digest.cost(bound))),
        ("Gap", last.and_then(|state| state.gap_percent()).map(|gap| format!("{gap:.3}%"))),
        ("Time", Some(seconds(digest.seconds))),
        ("Stops / nodes", instance.map(|instance| format!("{} / {}", instance.stops, instance.nodes))),
        (
            "Search nodes",
            Some(digest.blocks.values().map(|block| block.nodes.len()).sum::<usize>().to_string()),
        ),
        ("LP iterations", Some(digest.lp_iterations.to_string())),
    ];
    let tile = |(name, value): (&str, Option<String>)| {
        Some(format!("<div><dt>{name}</dt><dd>{}</dd></div>", value?))
    };
    figures.into_iter().filter_map(tile).collect()
}

#[cfg(test)]
mod tests;

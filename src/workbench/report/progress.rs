//! The bound, the best route and the gap over time.

use super::digest::{Digest, State};
use super::html::{note, table};
use crate::workbench::chart::{Axis, Chart, Series};

/// The first routes and bounds are so far off that they would flatten the rest of the chart.
const WIDEST_MARGIN: f64 = 0.02;

pub fn section(digest: &Digest) -> Option<String> {
    let mut html = costs(digest)?;
    html += &gap(digest).unwrap_or_default();
    let sources =
        digest.route_sources.iter().map(|(source, count)| (source.as_str(), vec![count.to_string()]));
    Some(html + &table(&["Source of routes", "Improvements"], sources))
}

fn series(digest: &Digest, name: &str, value: impl Fn(&State) -> Option<f64>) -> Series {
    let points = digest.progress.iter().filter_map(|state| Some((state.time, value(state)?)));
    Series { name: name.into(), points: points.collect() }
}

fn time_axis(digest: &Digest) -> Axis {
    Axis::linear("seconds", 0.0, digest.seconds.max(1e-6))
}

fn extent(values: impl Iterator<Item = f64> + Clone) -> Option<(f64, f64)> {
    values.clone().reduce(f64::min).zip(values.reduce(f64::max))
}

fn costs(digest: &Digest) -> Option<String> {
    let series = vec![
        series(digest, "lower bound", |state| Some(digest.scaled(state.lower_bound?))),
        series(digest, "best route", |state| Some(digest.scaled(state.best_cost?))),
    ];
    let (least, most) = extent(series.iter().flat_map(|series| &series.points).map(|point| point.1))?;
    let (low, high) = extent(series.iter().filter_map(|series| series.points.last()).map(|point| point.1))?;
    let margin = (high - low).max(WIDEST_MARGIN * high.abs());
    let (bottom, top) = (least.max(low - margin), most.min(high + margin));
    let padding = (top - bottom) * 0.05;
    let chart =
        Chart { x: time_axis(digest), y: Axis::linear("cost", bottom - padding, top + padding), series };
    let is_cropped = least < bottom || most > top;
    Some(
        chart.svg()
            + &if is_cropped { note("Early values lie outside this range of costs.") } else { String::new() },
    )
}

fn gap(digest: &Digest) -> Option<String> {
    let mut series = series(digest, "gap", State::gap_percent);
    let (least, most) = extent(series.points.iter().map(|point| point.1).filter(|&gap| gap > 0.0))?;
    // A closed gap has no logarithm, so its line leaves the chart at the bottom.
    series.points.iter_mut().for_each(|point| point.1 = point.1.max(least / 1e3));
    let y = Axis::logarithmic("percent of the best route", least / 2.0, most * 2.0);
    Some(Chart { x: time_axis(digest), y, series: vec![series] }.svg())
}

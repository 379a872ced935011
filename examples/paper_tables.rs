//! Remakes Tables 2 and 3 of the paper, as Markdown, for the instances named on the command line.
//! Each argument is `GRAPH` or `GRAPH,STOPS`.

use std::error::Error;
use std::path::Path;

use graphical_tsp::Family::{self, CutParity, HalfZ, Parity, Subtour, Tree};
use graphical_tsp::paper::{Bound, Graph, Method};
use graphical_tsp::{Instance, Settings, input, solve};

const TABLE_2: &str = "\
| Instance | Stops (Steiner nodes) | Edges (without Steiner) | Optimum | Gap |
|---|---|---|---|---|";

const TABLE_3: &str = "\
| Instance | Gap | Gap without Steiner | Closed | z > 0 | Gap with `tree` | Gap with `cut-parity` | Closed |
|---|---|---|---|---|---|---|---|";

fn main() -> Result<(), Box<dyn Error>> {
    let mut tables = [TABLE_2, TABLE_3].map(|header| vec![header.to_owned()]);
    for argument in std::env::args().skip(1) {
        let (graph, stops) = argument.split_once(',').map_or((&*argument, None), |(a, b)| (a, Some(b)));
        let mut options = input::Options::default();
        options.stops = stops.map(Into::into);
        let instance = input::read(Path::new(graph), &options)?.instance;
        let name = Path::new(stops.unwrap_or(graph)).file_stem().unwrap_or_default().to_string_lossy();
        eprintln!("{name}");
        for (table, cells) in tables.iter_mut().zip(rows(&instance)?) {
            table.push(format!("| {name} | {} |", cells.join(" | ")));
        }
    }
    println!("{}", tables.map(|table| table.join("\n")).join("\n\n"));
    Ok(())
}

fn rows(instance: &Instance) -> Result<[Vec<String>; 2], Box<dyn Error>> {
    let cost = solve(instance, &Settings::default())?.route.ok_or("the instance has no route")?.cost;
    let optimum = cost as f64 / 10f64.powi(instance.decimals() as i32);
    let mut graphs = vec![Graph::as_given(instance)?];
    if graphs[0].steiner_count() > 0 {
        graphs.push(graphs[0].without_steiner_nodes());
    }
    let bounds = |families: &[Family]| -> Result<Vec<_>, _> {
        graphs.iter().map(|graph| graph.bound(families, Method::Cuts)).collect()
    };
    let best =
        |bounds: &[Bound]| bounds.iter().fold(bounds[0], |a, &b| if b.value > a.value { b } else { a });
    let subtour = bounds(&[Subtour])?[0];
    let paper = bounds(&[Subtour, Parity, HalfZ])?;
    let tree = best(&bounds(&[Subtour, Parity, HalfZ, Tree])?);
    let cut_parity = best(&bounds(&[Subtour, Parity, HalfZ, CutParity])?);

    let gap = |bound: &Bound| format!("{:.1} ({:.2}%)", bound.gap(optimum), bound.gap_percent(optimum));
    let percent = |share: Option<f64>| share.map_or("-".into(), |share| format!("{share:.1}%"));
    let closed = |bound: &Bound| percent(bound.gap_closed_percent(&subtour, optimum));
    let (given, removed) = (&graphs[0], &graphs[graphs.len() - 1]);
    Ok([
        vec![
            format!("{} ({})", given.stop_count(), given.steiner_count()),
            format!("{} ({})", given.edge_count(), removed.edge_count()),
            optimum.to_string(),
            gap(&subtour),
        ],
        vec![
            gap(&paper[0]),
            paper.get(1).map_or("-".into(), gap),
            closed(&best(&paper)),
            percent(best(&paper).doubled_percent()),
            gap(&tree),
            gap(&cut_parity),
            closed(&cut_parity),
        ],
    ])
}

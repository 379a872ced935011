//! How late a solve ends after a time limit or an interrupt, on each kind of instance.
//!
//! `cargo bench --bench limits -- [NODES] [NAME]` prints a table for instances of about that many nodes, 300,000 by default,
//! or only the rows that have `NAME` in theirs. It fails if a solve is later than a tenth of its limit and a second.

mod awkward;

use std::error::Error;
use std::sync::atomic::Ordering;
use std::thread;
use std::time::{Duration, Instant};

use fastrand::Rng;
use graphical_tsp::workbench::generate;
use graphical_tsp::{
    Edge, Ends, Instance, Matrix, Metric, Network, Points, Problem, Settings, Variant, solve,
};

use awkward::Kind;

/// In seconds. They fall in different stages of a solve, and every other one is an interrupt.
const LIMITS: [f64; 6] = [0.0, 0.3, 1.0, 2.0, 4.0, 8.0];

fn main() -> Result<(), Box<dyn Error>> {
    let words = Vec::from_iter(std::env::args().skip(1).filter(|word| word != "--bench"));
    let nodes = words.iter().find_map(|word| word.parse().ok()).unwrap_or(300_000);
    let wanted = words.into_iter().find(|word| word.parse::<u32>().is_err()).unwrap_or_default();
    let mut table = Table { wanted, late_count: 0 };
    println!("| Seconds late at | {} |", LIMITS.map(|limit| format!("{limit} s")).join(" | "));
    println!("|---{}|", "|---".repeat(LIMITS.len()));
    measure_awkward_kinds(&mut table, nodes)?;
    measure_usual_kinds(&mut table, nodes)?;
    match table.late_count {
        0 => Ok(()),
        count => Err(format!("{count} solves were too late").into()),
    }
}

fn measure_awkward_kinds(table: &mut Table, nodes: u32) -> Result<(), Box<dyn Error>> {
    for kind in Kind::ALL {
        let case = kind.case(nodes);
        let mut settings = Settings::default();
        settings.problem = case.problem;
        table.add_row(&format!("{kind:?}"), &case.instance, &settings)?;
        if case.allows_plain_method() {
            settings.plain = true;
            table.add_row(&format!("{kind:?}, plain"), &case.instance, &settings)?;
        }
    }
    Ok(())
}

fn measure_usual_kinds(table: &mut Table, nodes: u32) -> Result<(), Box<dyn Error>> {
    let revisits = Settings::default();
    let mut once = Settings::default();
    once.problem.variant = Variant::VisitOnce;
    for (name, instance) in [
        ("Uniform points", generate::uniform(nodes, 0)?.instance),
        ("Clustered points", generate::clustered(nodes, nodes.div_ceil(100), 0)?.instance),
        ("Points on the globe", on_globe(nodes)?),
        ("A grid", grid(nodes.isqrt(), false)?),
    ] {
        table.add_row(name, &instance, &revisits)?;
        table.add_row(&format!("{name}, each once"), &instance, &once)?;
    }
    table.add_row("A grid of arcs", &grid(nodes.isqrt(), true)?, &revisits)?;
    for (name, is_directed) in [("A grid", false), ("A grid of arcs", true)] {
        let mut instance = grid(nodes.isqrt(), is_directed)?;
        instance.set_stops((0..instance.node_count() as u32).step_by(199).collect())?;
        table.add_row(&format!("{name}, one stop in 199"), &instance, &revisits)?;
        instance.set_required(instance.streets())?;
        table.add_row(&format!("{name}, every edge"), &instance, &revisits)?;
    }
    Ok(())
}

struct Table {
    wanted: String,
    late_count: usize,
}

impl Table {
    /// A `*` marks a solve that was stopped without a route.
    fn add_row(
        &mut self,
        name: &str,
        instance: &Instance,
        settings: &Settings,
    ) -> Result<(), Box<dyn Error>> {
        if !name.contains(&self.wanted) {
            return Ok(());
        }
        print!("| {name} |");
        for (index, limit) in LIMITS.map(Duration::from_secs_f64).into_iter().enumerate() {
            let mut settings = settings.clone();
            settings.interrupt = Default::default();
            let started = Instant::now();
            if index % 2 == 0 {
                settings.time_limit = Some(limit);
            } else {
                let interrupt = settings.interrupt.clone();
                thread::spawn(move || {
                    thread::sleep(limit);
                    interrupt.store(true, Ordering::Relaxed);
                });
            }
            let outcome = solve(instance, &settings)?;
            let lateness = started.elapsed().saturating_sub(limit);
            self.late_count += usize::from(lateness > limit / 10 + Duration::from_secs(1));
            let lacks_route = outcome.route.is_none() && outcome.stop_reason.is_some();
            print!(" {:.1}{} |", lateness.as_secs_f64(), if lacks_route { "*" } else { "" });
        }
        println!();
        Ok(())
    }
}

fn numbered(count: u32, network: Network) -> Result<Instance, graphical_tsp::Error> {
    Instance::new((0..count).map(|node| node.to_string()).collect(), network, 0)
}

fn on_globe(count: u32) -> Result<Instance, graphical_tsp::Error> {
    let mut rng = Rng::with_seed(0);
    let places = (0..count).map(|_| [30.0 + 18.0 * rng.f64(), -120.0 + 45.0 * rng.f64(), 0.0]).collect();
    numbered(count, Network::Points(Points::new(places, Metric::GreatCircle { radius: 6_371_000.0 })?))
}

/// With arcs, the two ways along a street have their own costs.
fn grid(side: u32, is_directed: bool) -> Result<Instance, graphical_tsp::Error> {
    let (mut rng, nodes) = (Rng::with_seed(0), 0..side * side);
    let across = nodes.clone().filter(|node| node % side > 0).map(|node| (node - 1, node));
    let streets = across.chain(nodes.skip(side as usize).map(|node| (node - side, node)));
    let ways = streets.flat_map(|(u, v)| [(u, v), (v, u)].into_iter().take(1 + usize::from(is_directed)));
    let edges = ways.map(|(u, v)| Edge { u, v, cost: rng.i64(1..=100) }).collect();
    numbered(side * side, if is_directed { Network::Arcs(edges) } else { Network::Sparse(edges) })
}

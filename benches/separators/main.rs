//! One call of each separator, at several sizes and with one and two threads. Throughput is in
//! edges of the support, so it stays level where the time is linear.

mod points;

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use graphical_tsp::separators::paper::{CutParity, HalfZ, Parity, Subtour, Tree};
use graphical_tsp::separators::{Call, DominoParity, Local, Path, Point, Separator};

/// Grids of about 100, 1,000, 10,000 and 100,000 nodes.
const SIDES: [u32; 4] = [10, 32, 100, 316];

/// Grids of about 100, 300 and 1,000 nodes, for the costly families.
const SMALL_SIDES: [u32; 3] = [10, 18, 32];

fn measure(criterion: &mut Criterion, name: &str, separator: &dyn Separator, points: &[Point]) {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat);
    for threads in [1, 2] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("a thread pool");
        for point in points {
            // The point's blossoms stand in for the rows of an LP, which some families start from.
            let blossoms =
                if separator.is_costly() { CutParity.separate(point, &Call::default()) } else { Vec::new() };
            let (tight_cuts, mut call) = (Vec::from_iter(&blossoms), Call::default());
            call.tight_cuts = &tight_cuts;
            group.throughput(Throughput::Elements(point.edges().len() as u64));
            let id = BenchmarkId::new(format!("threads-{threads}"), point.node_count());
            group.bench_function(id, |bencher| {
                // The clock runs inside the pool, as the solver does, so waking it is not counted.
                bencher.iter_custom(|calls| {
                    pool.install(|| {
                        let started = Instant::now();
                        (0..calls).for_each(|_| drop(black_box(separator.separate(point, &call))));
                        started.elapsed()
                    })
                });
            });
        }
    }
    group.finish();
}

fn separators(criterion: &mut Criterion) {
    let (tours, roads) = (SIDES.map(points::tour_like), SIDES.map(points::road_like));
    let small_tours = SMALL_SIDES.map(points::tour_like);
    let cases: [(&dyn Separator, &[Point]); 8] = [
        (&Subtour, &tours),
        (&CutParity, &tours),
        (&Parity, &roads),
        (&HalfZ, &roads),
        (&Tree, &roads),
        (&Path, &tours),
        (&DominoParity, &small_tours),
        (&Local, &small_tours),
    ];
    for (separator, points) in cases {
        measure(criterion, separator.name(), separator, points);
    }
    measure(criterion, "parity-complete", &Parity, &[125, 250, 500, 1000, 2000].map(points::complete));
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    targets = separators
}
criterion_main!(benches);

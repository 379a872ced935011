//! Seeded points that look like those of a cutting-plane loop, made without an LP solver so that
//! they stay the same when the search changes.

use std::collections::BTreeMap;

use fastrand::Rng;
use graphical_tsp::separators::{EdgeValue, Point};

fn point(node_count: u32, edges: impl IntoIterator<Item = EdgeValue>) -> Point {
    Point::new((0..node_count as usize).collect(), edges)
}

/// A point with every degree 2 and `z = 0`, on a square grid with its diagonals. `side` is even.
///
/// It starts as a tour, and then moves halves and quarters round short cycles. That leaves paths of
/// whole edges between fractional clusters, with some violated subtour and blossom inequalities.
pub fn tour_like(side: u32) -> Point {
    let mut rng = Rng::with_seed(side.into());
    let snake = (0..side)
        .flat_map(|row| (1..side).map(move |step| row * side + [step, side - step][row as usize % 2]));
    let tour: Vec<_> = snake.chain((0..side).rev().map(|row| row * side)).collect();
    let key = |u: u32, v: u32| (u.min(v), u.max(v));
    let mut quarters: BTreeMap<_, i32> =
        tour.iter().zip(tour.iter().cycle().skip(1)).map(|(&u, &v)| (key(u, v), 4)).collect();
    for _ in 0..side * side / 3 {
        let corner = rng.u32(..side - 1) * side + rng.u32(..side - 2);
        let mut nodes = [0, 1, 2, side, side + 1, side + 2].map(|offset| corner + offset);
        for _ in 0..12 {
            rng.shuffle(&mut nodes);
            let ([a, b, c, d, ..], amount) = (nodes, rng.i32(1..=2));
            let moves =
                [(key(a, b), -amount), (key(b, c), amount), (key(c, d), -amount), (key(d, a), amount)];
            let fits = |&((u, v), change): &((u32, u32), i32)| {
                let value = quarters.get(&(u, v)).unwrap_or(&0) + change;
                (u % side).abs_diff(v % side) < 2 && (0..=4).contains(&value)
            };
            if moves.iter().all(fits) {
                moves.into_iter().for_each(|(edge, change)| *quarters.entry(edge).or_default() += change);
            }
        }
    }
    let edges =
        quarters.into_iter().map(|((u, v), value)| EdgeValue { u, v, y: f64::from(value) / 4.0, z: 0.0 });
    point(side * side, edges)
}

/// [`tour_like`] with the same `x`, but one edge in five carried by `z`, as on a road graph.
pub fn road_like(side: u32) -> Point {
    let mut rng = Rng::with_seed(side.into());
    let doubled = |edge: &EdgeValue| {
        if rng.u32(..5) == 0 { EdgeValue { y: 0.0, z: edge.y / 2.0, ..*edge } } else { *edge }
    };
    point(side * side, tour_like(side).edges().iter().map(doubled))
}

/// A complete graph in which every edge is fractional, so that none can be skipped.
pub fn complete(node_count: u32) -> Point {
    let mut rng = Rng::with_seed(node_count.into());
    let pairs = (0..node_count).flat_map(|u| (u + 1..node_count).map(move |v| (u, v)));
    let mean = 2.0 / f64::from(node_count - 1);
    point(node_count, pairs.map(|(u, v)| EdgeValue { u, v, y: mean * (0.5 + rng.f64()), z: 0.0 }))
}

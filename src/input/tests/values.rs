//! Instances from numbers in memory.

use fastrand::Rng;

use super::{assert_has, flags, named_edges, read, read_as};
use crate::input::{Options, read_bytes};
use crate::{Error, Instance, Network};

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, Error>, parts: &[&str]) {
    match result {
        Err(Error::Invalid(message)) => assert_has(&message, parts),
        other => panic!("{other:?}"),
    }
}

/// Whole, decimal, noisy, tiny, with all its digits, or a placeholder.
fn any_cost(rng: &mut Rng, styles: u8) -> f64 {
    match rng.u8(..styles) {
        0 => f64::from(rng.u8(..)),
        1 => f64::from(rng.u16(..)) / 100.0,
        2 => 0.1 * f64::from(rng.u8(..)),
        3 => 1e-7 * f64::from(rng.u8(..)),
        4 => rng.f64(),
        _ => 999_999_999.0,
    }
}

#[test]
fn values_give_the_instance_that_their_file_gives() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let (count, styles) = (rng.usize(4..9), rng.u8(1..=6));
        let names = Vec::from_iter((0..count).map(|node| format!("n{node}")));
        let (mut rows, mut edges) = (vec![vec![0.0; count]; count], Vec::new());
        for (u, v) in (0..count).flat_map(|u| (0..u).map(move |v| (u, v))) {
            let is_absent = seed % 2 == 0 && u > v + 1 && rng.bool();
            let cost = if is_absent { f64::INFINITY } else { any_cost(&mut rng, styles) };
            (rows[u][v], rows[v][u]) = (cost, cost);
            if !is_absent {
                edges.push((&names[u], &names[v], cost));
            }
        }

        let listed: String = edges.iter().map(|(u, v, cost)| format!("{u},{v},{cost}\n")).collect();
        assert_eq!(
            Instance::from_named_edges(edges).unwrap(),
            read_as(format!("from,to,cost\n{listed}"), &flags("absent=none")).instance
        );

        let line = |(name, row): (&String, &Vec<f64>)| {
            format!("{name},{}\n", Vec::from_iter(row.iter().map(f64::to_string)).join(","))
        };
        let table = format!(",{}\n", names.join(",")) + &String::from_iter(names.iter().zip(&rows).map(line));
        let mut of_matrix = Instance::from_matrix(&rows).unwrap();
        of_matrix.set_names(&names).unwrap();
        assert_eq!(of_matrix, read_as(table, &flags("absent=none")).instance);

        let places = Vec::from_iter((0..count).map(|_| [80.0 * rng.f64(), 170.0 * rng.f64()]));
        let lines =
            String::from_iter(places.iter().enumerate().map(|(node, [a, b])| format!("{node},{a},{b}\n")));
        assert_eq!(
            Instance::from_points(&places).unwrap(),
            read_as(format!("name,x,y\n{lines}"), &flags("x=x y=y")).instance
        );
        assert_eq!(Instance::from_lat_lon(&places).unwrap(), read(format!("name,lat,lon\n{lines}")).instance);
    }
}

#[test]
fn directed_values_give_the_instance_that_their_file_gives() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let (count, styles) = (rng.u32(4..9), rng.u8(1..=6));
        let (mut rows, mut arcs) = (vec![vec![f64::INFINITY; count as usize]; count as usize], Vec::new());
        for (u, v) in (0..count).flat_map(|u| (0..count).map(move |v| (u, v))) {
            if u != v && (seed % 2 == 0 || v == (u + 1) % count || rng.bool()) {
                arcs.push((u, v, any_cost(&mut rng, styles)));
                rows[u as usize][v as usize] = arcs[arcs.len() - 1].2;
            }
        }
        let listed: String = arcs.iter().map(|(u, v, cost)| format!("{u},{v},{cost}\n")).collect();
        let of_file = read_as(format!("from,to,cost\n{listed}"), &flags("directed absent=none")).instance;
        assert!(of_file.is_directed());
        assert_eq!(Instance::from_arcs(arcs.clone()).unwrap(), of_file);
        let named = arcs.iter().map(|&(u, v, cost)| (u.to_string(), v.to_string(), cost));
        assert_eq!(named_edges(&Instance::from_named_arcs(named).unwrap()), named_edges(&of_file));

        let line = |row: &Vec<f64>| Vec::from_iter(row.iter().map(f64::to_string)).join(",") + "\n";
        let mut of_matrix = Instance::from_matrix(&rows).unwrap();
        of_matrix.set_names((1..=count).map(|node| node.to_string())).unwrap();
        assert_eq!(
            of_matrix,
            read_as(String::from_iter(rows.iter().map(line)), &flags("absent=none")).instance
        );
    }
}

#[test]
fn numbered_edges_keep_their_numbers_and_their_decimals() {
    let instance = Instance::from_edges([(3, 1, 0.1 + 0.2), (1, 0, 2.0), (0, 3, -0.0)]).unwrap();
    let Network::Sparse(edges) = instance.network() else { panic!() };
    assert_eq!(instance.names(), ["0", "1", "2", "3"]);
    assert_eq!(
        Vec::from_iter(edges.iter().map(|edge| (edge.u, edge.v, edge.cost))),
        [(3, 1, 3), (1, 0, 20), (0, 3, 0)]
    );
    assert_eq!(instance.in_input_units(23), 2.3);
    let of_f32 = Instance::from_edges([(0, 1, 0.1f32), (1, 2, 123.456)]).unwrap();
    assert_eq!((of_f32.decimals(), of_f32.resolution()), (3, None));
    assert_eq!(Instance::from_edges([(0, 1, 7)]).unwrap().decimals(), 0);
}

#[test]
fn bad_values_are_refused_with_their_place() {
    let costs = [
        (-1.0, "negative"),
        (f64::NAN, "not a finite"),
        (f64::NEG_INFINITY, "not a finite"),
        (1e300, "limit"),
    ];
    for (cost, cause) in costs {
        assert_refused(Instance::from_edges([(0, 1, 1.0), (1, 2, cost)]), &["edge 1: ", cause]);
        assert_refused(Instance::from_named_edges([("a", "b", cost)]), &["edge 0: ", cause]);
        assert_refused(Instance::from_matrix(&[[0.0, 1.0], [cost, 0.0]]), &["row 1, column 0: ", cause]);
    }
    assert_refused(Instance::from_edges([(0, u32::MAX, 1)]), &["edge 0: ", "limit"]);
    assert_refused(Instance::from_edges([(0, 29_999_999, 1)]), &["node 29999999", "from_named_edges"]);
    assert_refused(Instance::from_named_edges([("a", "", 1)]), &["edge 0: ", "name is missing"]);
    assert_refused(Instance::from_matrix(&[vec![0, 1], vec![1]]), &["row 1 has 1"]);
    assert_refused(Instance::from_arcs([(0, 29_999_999, 1)]), &["1 arc", "from_named_arcs"]);
    assert_refused(Instance::from_named_arcs([("a", "b", -1)]), &["arc 0: ", "negative"]);
    assert_refused(Instance::from_points(&[[0.0, 0.0], [1.0, f64::NAN]]), &["point 1: "]);
    assert_refused(Instance::from_points(&[[-1e308, 0.0], [1e308, 0.0]]), &[]);
    assert_refused(Instance::from_lat_lon(&[[91.0, 0.0]]), &["point 0: latitude 91"]);
    assert_refused(Instance::from_lat_lon(&[[f64::NAN, 0.0]]), &["point 0: "]);
    assert_refused(Instance::from_edges([(0, 0, 0); 0]), &["not 0"]);
    assert_refused(Instance::from_matrix(&[[0; 0]; 0]), &["not 0"]);
    assert_refused(Instance::from_points(&[]), &["not 0"]);
}

#[test]
fn nodes_are_found_by_name() {
    let mut instance = Instance::from_named_edges([("Mill", "Old Quay", 1), ("Inn", "Mill", 2)]).unwrap();
    assert_eq!(
        (instance.node("Inn").unwrap(), instance.nodes(["Old Quay", "Mill"]).unwrap()),
        (2, vec![1, 0])
    );
    assert_refused(instance.node("old quay"), &["did you mean `Old Quay`"]);
    assert_refused(instance.set_names(["a", "b"]), &["2 names for 3 nodes"]);
    assert_refused(instance.set_names(["a", "b", "a"]), &["named \"a\""]);
    assert_eq!(instance.names()[0], "Mill");
}

#[test]
fn bytes_are_refused_with_their_line() {
    let error = read_bytes("from,to,cost\na,b,1\nb,c,-1\n", &Options::default()).unwrap_err();
    assert_has(&error.to_string(), &["the input, line 3: ", "negative"]);
}

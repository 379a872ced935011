//! The checker of routes.

use graphical_tsp::{Ends, Variant, check_route};

use crate::generate::listed;
use crate::small_cases::asking;

fn verdict(variant: Variant, start: Option<u32>, ends: Ends, walk: &[u32]) -> String {
    let instance = listed(4, &[(0, 1, 5), (1, 0, 2), (1, 2, 3), (2, 3, 4), (3, 1, 6), (3, 0, 1)]);
    let checked = check_route(&instance, &asking(variant, start, ends), walk);
    checked.map_or_else(|fault| fault.to_string(), |route| format!("{:?} = {}", route.legs, route.cost))
}

#[test]
fn parallel_edges_are_used_up_only_without_doubling() {
    let closed = |variant, walk| verdict(variant, None, Ends::Closed, walk);
    assert_eq!(closed(Variant::Revisits, &[0, 1, 2, 3, 1, 0]), "[2, 3, 4, 6, 2] = 17");
    assert_eq!(closed(Variant::NoDoubling, &[0, 1, 2, 3, 1, 0]), "[2, 3, 4, 6, 5] = 20");
    assert_eq!(
        closed(Variant::NoDoubling, &[0, 1, 0, 1, 2, 3, 0]),
        r#"step 3 walks the edge between "n0" and "n1" a second time"#
    );
}

#[test]
fn the_first_fault_is_named() {
    let closed = |walk| verdict(Variant::Revisits, None, Ends::Closed, walk);
    assert_eq!(closed(&[]), "the route is empty");
    assert_eq!(closed(&[0, 4]), "node index 4 is not one of the instance's 4 nodes");
    assert_eq!(closed(&[1, 0, 2]), r#"step 2 goes from "n0" to "n2", but no edge joins them"#);
    assert_eq!(closed(&[0, 1, 2, 3]), r#"the route ends at "n3", not at "n0""#);
    assert_eq!(closed(&[0, 1, 0]), r#"the route misses 2 of the stops, the first being "n2""#);
    assert_eq!(
        verdict(Variant::Revisits, Some(1), Ends::Open, &[0]),
        r#"the route starts at "n0", not at "n1""#
    );
}

#[test]
fn only_a_closed_tour_may_come_back() {
    let once = |ends, walk| verdict(Variant::VisitOnce, None, ends, walk);
    assert_eq!(once(Ends::Closed, &[0, 1, 2, 3, 0]), "[2, 3, 4, 1] = 10");
    assert_eq!(once(Ends::Open, &[0, 1, 2, 3, 0]), r#"step 4 visits "n0" a second time"#);
    assert_eq!(once(Ends::Closed, &[0, 1, 2, 3, 1, 0]), r#"step 4 visits "n1" a second time"#);
}

//! Hierholzer's algorithm.

use gtsp_separators::Graph;

use crate::model::Step;

/// A walk from `start` along all of `steps`, which are connected and have no node of odd degree,
/// or two of which `start` is one.
pub(crate) fn euler_walk(node_count: usize, steps: &[Step], start: u32) -> Vec<u32> {
    let graph = Graph::new(node_count, steps.iter().map(|step| (step.u, step.v)));
    let mut left: Vec<u8> = steps.iter().map(|step| 1 + u8::from(step.twice)).collect();
    let mut spent = vec![0; node_count];
    let (mut stack, mut walk) = (vec![start], Vec::new());
    while let Some(&node) = stack.last() {
        match graph.incident(node).get(spent[node as usize]) {
            None => walk.extend(stack.pop()),
            Some(&(_, step)) if left[step as usize] == 0 => spent[node as usize] += 1,
            Some(&(next, step)) => {
                left[step as usize] -= 1;
                stack.push(next);
            }
        }
    }
    walk.reverse();
    walk
}

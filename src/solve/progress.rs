//! Adds up the progress of all blocks, for the observer and the trace.

use std::sync::atomic::{AtomicI64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::answer::{Answer, Found};
use super::cost_relaxation::CostRelaxation;
use crate::control::Control;
use crate::{Cost, Progress, Settings};

/// How the problem being searched relates to the one that was asked.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Relation {
    // The numbers are part of the keys in checkpoints.
    #[default]
    Equivalent = 0,
    /// Only its bounds hold.
    Relaxation = 1,
    /// Only its routes hold.
    Restriction = 2,
}

pub(super) struct ProgressAggregator<'a> {
    settings: &'a Settings,
    control: &'a Control,
    state: Mutex<State>,
    /// The bound shown, for a thread that must not wait for the observer.
    bound: AtomicI64,
}

#[derive(Default)]
struct State {
    /// The last figures published. Its bound never falls and its cost never rises.
    shown: Progress,
    /// The costs that the figures taken in refer to, if not the true ones.
    cost_relaxation: Option<CostRelaxation>,
    relation: Relation,
    blocks: Vec<Progress>,
    /// Sums over the blocks.
    bound: Cost,
    cost: Cost,
    blocks_without_route: usize,
}

impl<'a> ProgressAggregator<'a> {
    pub fn new(settings: &'a Settings, control: &'a Control) -> Self {
        Self { settings, control, state: Mutex::default(), bound: AtomicI64::new(0) }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn relation(&self) -> Relation {
        self.state().relation
    }

    pub fn cost_relaxation(&self) -> Option<CostRelaxation> {
        self.state().cost_relaxation
    }

    pub fn set_cost_relaxation(&self, cost_relaxation: Option<CostRelaxation>) {
        self.state().cost_relaxation = cost_relaxation;
    }

    /// The best bound so far on the whole instance.
    pub fn bound(&self) -> Cost {
        self.bound.load(Ordering::Relaxed)
    }

    /// Starts on `block_count` blocks, outside which a route costs `fixed`.
    pub fn begin(&self, block_count: usize, fixed: Cost, relation: Relation) {
        let mut state = self.state();
        let blocks = vec![Progress::default(); block_count];
        *state = State {
            shown: state.shown,
            cost_relaxation: state.cost_relaxation,
            relation,
            blocks,
            bound: fixed,
            cost: fixed,
            blocks_without_route: block_count,
        };
    }

    /// Takes one block's figures, in true costs.
    pub fn update(&self, block: usize, new: Progress) {
        let state = &mut *self.state();
        let old = state.blocks[block];
        let new = merged(old, new);
        state.blocks[block] = new;
        state.bound += new.lower_bound - old.lower_bound;
        state.cost += new.best_cost.unwrap_or(0) - old.best_cost.unwrap_or(0);
        state.blocks_without_route -= usize::from(old.best_cost.is_none() && new.best_cost.is_some());
        let has_route = state.blocks_without_route == 0 && state.relation != Relation::Relaxation;
        let whole = Progress {
            nodes: state.shown.nodes + new.nodes - old.nodes,
            open_nodes: (state.shown.open_nodes + new.open_nodes).saturating_sub(old.open_nodes),
            lower_bound: if state.relation == Relation::Restriction { 0 } else { state.bound },
            best_cost: has_route.then_some(state.cost),
            ..new
        };
        self.publish(state, whole);
    }

    /// Takes a block's answer. `cost` prices its route.
    pub fn finish_block<Walked>(
        &self,
        block: usize,
        answer: &Answer<Walked>,
        cost: impl FnOnce(&Walked) -> Cost,
    ) {
        let (nodes, lower_bound, best_cost) =
            (answer.stats.nodes, answer.bound.unwrap_or(0), answer.route.as_ref().map(cost));
        self.update(block, Progress { nodes, lower_bound, best_cost, ..Progress::default() });
    }

    /// Takes what is known of the whole instance.
    pub fn record(&self, found: &Found) {
        let (lower_bound, best_cost) = (found.bound.unwrap_or(0), found.cost());
        let whole = Progress { nodes: found.stats.nodes, lower_bound, best_cost, ..Progress::default() };
        self.publish(&mut self.state(), whole);
    }

    /// Called under the lock, so that the observer sees the figures in order.
    fn publish(&self, state: &mut State, mut whole: Progress) {
        if let Some(cost_relaxation) = state.cost_relaxation {
            whole.lower_bound = cost_relaxation.true_bound(whole.lower_bound);
            whole.best_cost = whole.best_cost.and_then(|cost| cost_relaxation.true_cost(cost));
        }
        let new = Progress { seconds: self.control.seconds(), ..merged(state.shown, whole) };
        let old = std::mem::replace(&mut state.shown, new);
        self.bound.store(new.lower_bound, Ordering::Relaxed);
        if (old.lower_bound, old.best_cost) != (new.lower_bound, new.best_cost) {
            let Progress { lower_bound, best_cost, nodes, open_nodes, .. } = new;
            tracing::debug!(lower_bound, best_cost, nodes, open_nodes, "progress");
        }
        if let Some(observer) = &self.settings.observer {
            observer(new);
        }
    }
}

/// `new`, without losing what `old` knew.
fn merged(old: Progress, new: Progress) -> Progress {
    Progress {
        nodes: old.nodes.max(new.nodes),
        lower_bound: old.lower_bound.max(new.lower_bound),
        best_cost: old.best_cost.into_iter().chain(new.best_cost).min(),
        ..new
    }
}

//! Rank 0's part in a shared search: it keeps the one tree, and assigns its subproblems to all ranks.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use tracing::trace;

use super::mailbox::Cluster;
use super::messages::{Order, Reply};
use crate::search::state::{Decoder, encode};
use crate::search::{Context, Row, Subproblem, Tree};
use crate::{Cost, Error};

/// How soon a limit is noticed while no rank replies.
const REPLY_TIMEOUT: Duration = Duration::from_millis(50);
/// The most cuts of other ranks that travel with one subproblem.
const MAX_RECENT: usize = 400;

/// What the coordinator knows of one rank.
#[derive(Clone, Default)]
struct WorkerState {
    /// Zero until the rank is ready.
    threads: usize,
    assigned: usize,
    /// The cost of the last route that it was sent.
    route_cost: Option<Cost>,
    /// How far it has read the recent cuts. `None` before its first subproblem.
    read: Option<u64>,
}

/// The latest cuts, each with the rank that found it.
#[derive(Default)]
struct RecentCuts {
    cuts: VecDeque<(usize, Row)>,
    count: u64,
}

impl RecentCuts {
    fn add(&mut self, rank: usize, cuts: &[Row]) {
        self.count += cuts.len() as u64;
        self.cuts.extend(cuts.iter().map(|cut| (rank, cut.clone())));
        self.cuts.drain(..self.cuts.len().saturating_sub(MAX_RECENT));
    }

    fn since(&self, read: u64, reader: usize) -> Vec<Row> {
        let unread = self.cuts.iter().skip(self.cuts.len().saturating_sub((self.count - read) as usize));
        unread.filter(|(rank, _)| *rank != reader).map(|(_, cut)| cut.clone()).collect()
    }
}

pub(super) struct Coordinator<'a> {
    context: &'a Context<'a>,
    cluster: &'a Cluster,
    key: u64,
    decoder: Decoder<'a>,
    workers: Vec<WorkerState>,
    cuts: RecentCuts,
}

impl<'a> Coordinator<'a> {
    pub fn new(context: &'a Context<'a>, cluster: &'a Cluster, key: u64) -> Self {
        let (decoder, workers) = (Decoder::new(context), vec![WorkerState::default(); cluster.size()]);
        Self { context, cluster, key, decoder, workers, cuts: RecentCuts::default() }
    }

    /// Gives each ready rank a subproblem for each of its threads.
    pub fn assign_subproblems(&mut self, tree: &mut Tree) {
        self.fill_up(tree, 0);
        // A spare one saves a rank the wait for its next, but must not be one that another rank lacks.
        if tree.waiting_count() > 2 * self.workers.len() {
            self.fill_up(tree, 1);
        }
    }

    fn fill_up(&mut self, tree: &mut Tree, spare: usize) {
        // Rank 0 comes last, as it has the heuristics to run too.
        for rank in (0..self.workers.len()).rev() {
            while self.workers[rank].threads > 0
                && self.workers[rank].assigned < self.workers[rank].threads + spare
            {
                let Some(subproblem) = tree.assign() else { return };
                self.send(rank, &subproblem, tree);
            }
        }
    }

    fn send(&mut self, rank: usize, subproblem: &Subproblem, tree: &Tree) {
        let (started, worker) = (Instant::now(), &mut self.workers[rank]);
        let cuts = match worker.read {
            Some(read) => self.cuts.since(read, rank),
            None => tree.pool.rows().collect(),
        };
        let route = if worker.route_cost == tree.incumbent().cost() { None } else { tree.incumbent().best() };
        let state = encode(self.context, route, [subproblem], cuts);
        let (block, bytes, seconds) = (self.context.block, state.len(), started.elapsed().as_secs_f64());
        trace!(block, rank, bytes, seconds, "dealt");
        self.cluster.order(rank, Order::Solve { id: subproblem.id, state });
        worker.assigned += 1;
        worker.route_cost = tree.incumbent().cost();
        worker.read = Some(self.cuts.count);
    }

    /// Waits a moment for a reply, and takes it in.
    pub fn take_reply(&mut self, tree: &mut Tree) -> Result<(), Error> {
        match self.cluster.next_reply(REPLY_TIMEOUT) {
            Some((rank, Reply::Failed(cause))) => return Err(Error::Rank { rank, cause }),
            Some((rank, Reply::Ready { key, threads })) if key == self.key => {
                self.workers[rank].threads = threads
            }
            Some((rank, Reply::Solved { key, id, state, target, stats, stop })) if key == self.key => {
                tree.stats.absorb(&stats);
                self.take_result(tree, rank, id, &state)?;
                if target < tree.incumbent().target() {
                    return Err(Error::Internal(format!(
                        "rank {rank} pruned by a route that it did not send"
                    )));
                }
                if let Some(reason) = stop {
                    self.context.control.halt(reason);
                }
            }
            // Nothing, or a late reply to an earlier search.
            _ => {}
        }
        Ok(())
    }

    fn take_result(&mut self, tree: &mut Tree, rank: usize, id: u64, state: &[u8]) -> Result<(), Error> {
        let started = Instant::now();
        let unfit = || Error::Rank { rank, cause: "its reply does not fit the model".into() };
        let mut result = self.decoder.decode(state).ok_or_else(unfit)?;
        self.workers[rank].assigned -= 1;
        self.cuts.add(rank, &result.pool);
        result.subproblems.iter_mut().for_each(|child| child.parent = Some(id));
        tree.close(id);
        tree.absorb_state(result);
        let (block, bytes, seconds) = (self.context.block, state.len(), started.elapsed().as_secs_f64());
        trace!(block, rank, bytes, seconds, "taken back");
        Ok(())
    }
}

impl Drop for Coordinator<'_> {
    /// However the search ends, no rank is left waiting.
    fn drop(&mut self) {
        self.cluster.order_all(&Order::Close);
    }
}

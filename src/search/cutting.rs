//! The cutting-plane loop of one node.

use gtsp_separators::Point;
use tracing::{Level, debug};

use super::context::tune;
use super::families::Stage;
use super::incumbent::{Incumbent, route_at};
use super::pool::Pool;
use super::pricing::price;
use super::program::Program;
use super::separation::{apply, recall, separate};
use crate::highs::LpStatus;
use crate::{Cost, Error};

/// When a node stops cutting: once `rounds` rounds have closed less than `share` of its gap.
#[derive(Clone, Copy)]
pub(super) struct Patience {
    pub rounds: usize,
    pub share: f64,
}

impl Patience {
    /// Cuts until nothing is violated.
    pub const ENDLESS: Self = Self { rounds: usize::MAX, share: 0.0 };
}

/// Why the loop ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    /// The node holds no route cheaper than the incumbent.
    Closed,
    /// Cuts no longer pay. The LP is solved, and lacks no column.
    Stalled,
    /// The LP is infeasible, but exact arithmetic does not confirm it.
    Unconfirmed,
    Stopped,
}

pub(super) struct Cutter<'a> {
    pub program: Program<'a>,
    pub incumbent: Incumbent,
    /// No route in this node is cheaper, unless it is no cheaper than the incumbent.
    pub bound: Cost,
    /// The cuts that left this node's LP.
    pub retired: Pool,
    /// The last optimal point, and the reduced costs of the edges.
    pub point: Option<Point>,
    pub candidates: Vec<(u32, u32, f64)>,
    shared: &'a Pool,
    patience: Patience,
    seed: u64,
    rounds: u64,
    /// The LP's value at each round since the cheap families first stalled.
    values: Vec<f64>,
    movement: f64,
    long_solves: bool,
    previous_value: f64,
    /// The violations of the last rows, which the previous round added.
    added: Vec<f64>,
}

impl<'a> Cutter<'a> {
    pub fn new(
        program: Program<'a>,
        shared: &'a Pool,
        incumbent: Incumbent,
        bound: Cost,
        patience: Patience,
        node: u64,
    ) -> Self {
        let context = program.context;
        Self {
            program,
            incumbent,
            bound,
            retired: Pool::new(context.pool_capacity()),
            point: None,
            candidates: Vec::new(),
            shared,
            patience,
            seed: context.seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ (node << 24),
            rounds: 0,
            values: Vec::new(),
            movement: 0.0,
            long_solves: false,
            previous_value: f64::NEG_INFINITY,
            added: Vec::new(),
        }
    }

    pub fn run(&mut self) -> Result<End, Error> {
        loop {
            if let Some(end) = self.round()? {
                return Ok(end);
            }
        }
    }

    /// Solves the LP, prices, and adds cuts.
    pub fn round(&mut self) -> Result<Option<End>, Error> {
        if self.is_closed() {
            return Ok(Some(End::Closed));
        }
        self.rounds += 1;
        let target = self.incumbent.target() as f64;
        self.program.set_limits(target + 0.01 * self.program.context.granularity as f64, None);
        self.program.lp.expect_long_solve(
            !self.added.is_empty()
                && self.long_solves
                && self.added.len() as f64 > tune("DSEA", 0.03) * self.program.lp.row_count() as f64,
        );
        let mut status = self.program.solve(if self.added.is_empty() { "price" } else { "cut" })?;
        if !self.added.is_empty() {
            self.long_solves =
                self.program.lp.iterations() as f64 > tune("DSE", 0.12) * self.program.lp.row_count() as f64;
        }
        if status == LpStatus::CutShort {
            self.added.clear();
            if self.price(status, true)? > 0 || self.is_closed() {
                return Ok(None);
            }
            self.program.set_limits(f64::INFINITY, None);
            status = self.program.solve("cut")?;
        }
        match status {
            LpStatus::Stopped => Ok(Some(End::Stopped)),
            LpStatus::Optimal => self.cut(),
            LpStatus::Infeasible | LpStatus::CutShort => {
                self.added.clear();
                let progress = self.price(status, true)? > 0 || self.is_closed();
                Ok((!progress).then_some(End::Unconfirmed))
            }
        }
    }

    fn cut(&mut self) -> Result<Option<End>, Error> {
        let (point, value) = (self.program.point(), self.program.objective());
        let gain = value - std::mem::replace(&mut self.previous_value, value);
        self.trace_gain(gain);
        let is_integral = point.edges().iter().all(|edge| edge.y.fract() == 0.0);
        if is_integral && let Some(route) = route_at(self.program.context.model, &point) {
            self.incumbent.offer(route, "lp");
        }
        let gap =
            (self.incumbent.target() as f64 - value).max(0.0) + 0.5 * self.program.context.granularity as f64;
        // Ties can keep the value flat for many rounds while subtours still have much to give.
        let is_settled = !is_integral && is_connected(&point);
        self.movement += if gain.is_finite() { gain.abs() } else { 0.0 };
        let is_tailing_off = self.values.len().checked_sub(self.patience.rounds).is_some_and(|earlier| {
            is_settled && self.movement - self.values[earlier] < self.patience.share * gap
        });

        let seed = self.seed.wrapping_add(self.rounds);
        let mut found = Vec::new();
        if !is_tailing_off && value <= self.incumbent.target() as f64 + 1e-3 {
            found = separate(&mut self.program, &point, Stage::EveryRound, seed);
            found.extend(recall(&mut self.program, &point, &[self.shared, &self.retired]));
            if found.is_empty()
                || (is_settled
                    && (found.len() < tune("FEW", 10.0) as usize || gain < tune("STALL", 1.0) * gap))
            {
                found.extend(separate(&mut self.program, &point, Stage::Stalled, seed));
                let is_slow =
                    self.values.len().checked_sub(2).is_some_and(|earlier| {
                        self.movement - self.values[earlier] < tune("SLOW", 0.03) * gap
                    });
                if is_settled
                    && (found.len() < tune("FEW2", 20.0) as usize || is_slow)
                    && (self.patience.rounds > 3 || tune("TLOC", 1.0) > 0.0)
                {
                    found.extend(separate(&mut self.program, &point, Stage::Exhausted, seed));
                }
                self.values.push(self.movement);
            }
        }
        if is_integral && found.is_empty() {
            found = separate(&mut self.program, &point, Stage::Integral, seed);
        }

        let thorough = found.is_empty() || self.rounds % 4 == 1;
        let columns = self.price(LpStatus::Optimal, thorough)?;
        if self.is_closed() {
            return Ok(Some(End::Closed));
        }
        // Rows leave only while the value rises, so the loop cannot cycle.
        if gain > 1e-9 * value.abs() && !found.is_empty() {
            self.retired.refresh(self.program.retire_rows(tune("AGE", 3.0) as u32)?);
        }
        self.added = apply(&mut self.program, &point, found)?;
        if tune("LOG", 0.0) > 0.0 {
            let p = &self.program;
            let mut fam = vec![0; p.context.families.0.len()];
            p.rows.iter().rev().take(self.added.len()).for_each(|r| fam[r.family.unwrap()] += 1);
            eprintln!(
                "{:6.2} r{} v {:.2} ub {} it {} rows {} cols {} nz {} table {}{} +c {} +r {:?} viol {:.2} lp {:.2} ticks {}",
                p.context.control.seconds(),
                self.rounds,
                value,
                self.incumbent.target(),
                p.lp.iterations(),
                p.rows.len(),
                p.variables.len(),
                p.lp.nonzero_count(),
                p.domain.table.links.len(),
                if p.domain.table.complete { "!" } else { "" },
                columns,
                fam,
                self.added.iter().sum::<f64>() / self.added.len() as f64,
                p.stats.lp_seconds,
                p.ticks / 1000
            );
        }
        self.point = Some(point);
        if self.program.context.control.should_stop() {
            return Ok(Some(End::Stopped));
        }
        Ok((self.added.is_empty() && columns == 0).then_some(End::Stalled))
    }

    /// Returns how many columns were added.
    fn price(&mut self, status: LpStatus, thorough: bool) -> Result<usize, Error> {
        let priced = price(&mut self.program, status, self.incumbent.target(), thorough)?;
        if let Some(bound) = priced.bound {
            self.bound = self.bound.max(self.program.context.round_up(bound));
        }
        if status == LpStatus::Optimal {
            self.candidates = priced.candidates;
        }
        Ok(priced.added)
    }

    pub fn is_closed(&self) -> bool {
        self.bound > self.incumbent.target()
    }

    /// Shares a round's gain among the families, by each new row's dual times its violation.
    fn trace_gain(&self, gain: f64) {
        if !tracing::enabled!(Level::DEBUG) || self.added.is_empty() {
            return;
        }
        let context = self.program.context;
        let mut shares = vec![(0, 0.0); context.families.0.len()];
        let rows = self.program.rows.iter().zip(self.program.cut_duals()).rev();
        for ((row, dual), violation) in rows.zip(self.added.iter().rev()) {
            if let Some(family) = row.family {
                shares[family].0 += 1;
                shares[family].1 += dual.max(0.0) * violation;
            }
        }
        let total = shares.iter().map(|share| share.1).sum::<f64>().max(f64::MIN_POSITIVE);
        for (family, &(applied, share)) in shares.iter().enumerate().filter(|(_, share)| share.0 > 0) {
            let (family, gain) = (context.families.name(family), gain.max(0.0) * (share / total));
            debug!(block = context.block, family, applied, gain, "gain");
        }
    }
}

fn is_connected(point: &Point) -> bool {
    let mut components = gtsp_separators::DisjointSets::new(point.node_count());
    point.edges().iter().for_each(|edge| _ = components.union(edge.u, edge.v));
    let mut roots = point.stops().ones().map(|stop| components.find(stop as u32));
    roots.next().is_none_or(|home| roots.all(|root| root == home))
}

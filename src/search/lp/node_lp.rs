//! The LP of one subproblem, loaded into HiGHS.
//!
//! It minimises the cost of `y` and `z` in `[0, 1]`, under a degree row `x(δ(v)) >= 2` for each stop, which
//! is an equation on a tour, and the cuts. In a flow model `y` may exceed 1, and each node has a balance row in place of
//! its degree row. Nothing that the LP reports is a proof; see [`crate::search::bound`].

use std::sync::Arc;
use std::time::Instant;

use gtsp_separators::{EdgeValue, Graph, Point};
use tracing::{debug_span, field::Empty};

use super::columns::{Columns, Entries};
use super::domain::{Domain, Variable};
use super::snapshot::{Row, Snapshot, admits};
use crate::highs::{Basis, Batch, Lp, LpStatus};
use crate::search::context::Context;
use crate::search::params;
use crate::{Error, Stats};

/// One row for each node's degree, then one for each of `rows`; a column for each of `variables`.
pub(crate) struct NodeLp<'a> {
    pub context: &'a Context<'a>,
    pub domain: Domain,
    pub stats: Stats,
    variables: Vec<Variable>,
    rows: Vec<Row>,
    columns: Columns,
    highs: Lp,
    ticks: u64,
}

impl<'a> NodeLp<'a> {
    pub fn new(context: &'a Context<'a>, snapshot: Snapshot) -> Result<Self, Error> {
        let Snapshot { domain, variables, rows, basis } = snapshot;
        let mut lp = Self {
            context,
            domain,
            stats: Stats::default(),
            variables: Vec::new(),
            rows: Vec::new(),
            columns: Columns::default(),
            highs: Lp::new(&context.control),
            ticks: 0,
        };
        lp.highs.set_dual_tolerance(params::dual_tolerance(context.cost_unit));
        lp.add_variables(&variables)?;
        lp.add_degree_rows()?;
        // Each row keeps the degree equations that were subtracted from it, so that the basis stays valid.
        let rows =
            rows.into_iter().map(|row| (lp.columns.row(&row.cut, &row.degree_multiples), row)).collect();
        lp.add_rows(rows)?;
        if let Some(basis) = basis {
            lp.set_basis(&basis)?;
        }
        Ok(lp)
    }

    fn add_degree_rows(&mut self) -> Result<(), Error> {
        let mut batch = Batch::default();
        for node in 0..self.context.node_count() as u32 {
            let lower = f64::from(self.context.least_degree(node));
            let upper = if self.context.has_degree_equations() { lower } else { f64::INFINITY };
            batch.push(lower, upper, self.columns.degree_row(self.context.has_balance_rows, node));
        }
        self.highs.add_rows(&batch)
    }

    pub fn snapshot(&self) -> Snapshot {
        let (domain, variables, rows) = (self.domain.clone(), self.variables.clone(), self.rows.clone());
        Snapshot { domain, variables, rows, basis: self.highs.basis() }
    }

    /// See [`gtsp_separators::Call::edges`]. Below the root, a table lacks edges that other subproblems may use.
    pub fn all_edges(&self, depth: usize) -> Option<&Graph> {
        let Context { model, separators, .. } = self.context;
        // Users' cuts are tested against the incumbent, whose own edges may have been eliminated.
        let is_known =
            depth == 0 && self.domain.table.complete && model.is_directed() && !separators.has_users();
        self.context.all_edges.get().or(is_known.then_some(&self.domain.table.graph))
    }

    /// Whether `route` is within the variables' bounds and the branching decisions.
    pub fn admits(&self, route: &Point) -> bool {
        admits(&self.domain, &self.rows, route)
    }
}

/// Solving, and the solution.
impl NodeLp<'_> {
    /// Makes later solves end early, once the value is above `cutoff` or after `iterations`.
    pub fn set_limits(&mut self, cutoff: f64, iterations: Option<u32>) {
        self.highs.set_limits(cutoff / self.context.cost_unit, iterations);
    }

    pub fn expect_long_solve(&mut self, is_long: bool) {
        self.highs.expect_long_solve(is_long);
    }

    pub fn set_basis(&mut self, basis: &Basis) -> Result<(), Error> {
        self.highs.set_basis(basis)
    }

    /// `purpose` is for the trace.
    pub fn solve(&mut self, purpose: &'static str) -> LpStatus {
        let (rows, columns) = (self.row_count(), self.variables.len());
        let span = debug_span!("lp", purpose, rows, columns, iterations = Empty, objective = Empty).entered();
        let started = Instant::now();
        let status = self.highs.solve();
        let iterations = self.iterations();
        span.record("iterations", iterations).record("objective", self.objective());
        self.stats.lp_solves += 1;
        self.stats.lp_iterations += iterations;
        self.stats.lp_seconds += started.elapsed().as_secs_f64();
        let cut_entries = self.highs.nonzero_count().saturating_sub(2 * columns);
        self.ticks += params::solve_ticks(rows, cut_entries, iterations);
        status
    }

    /// The effort of all solves so far.
    pub fn ticks(&self) -> u64 {
        self.ticks
    }

    /// The simplex iterations of the last solve.
    pub fn iterations(&self) -> u64 {
        self.highs.iterations()
    }

    /// The LP's own value, in the model's units.
    pub fn objective(&self) -> f64 {
        self.highs.objective() * self.context.cost_unit
    }

    /// The value of each column.
    pub fn values(&self) -> &[f64] {
        self.highs.values()
    }

    pub fn point(&self) -> Point {
        let value = |column: Option<u32>| {
            let value = column.map_or(0.0, |column| self.values()[column as usize]);
            if (value - value.round()).abs() < params::INTEGRAL {
                value.round()
            } else {
                value.clamp(0.0, self.domain.most_passages().into())
            }
        };
        let edges = self.columns.graph.ends().iter().zip(&self.columns.positions);
        let edges = edges.map(|(&(u, v), &[y, z])| EdgeValue { u, v, y: value(y), z: value(z) });
        Point::new(self.context.stops.clone(), edges)
    }

    /// The duals of the degree rows and then of the cuts, in the LP's units.
    pub fn duals(&self) -> &[f64] {
        self.highs.duals()
    }

    /// Each cut with its dual.
    pub fn rows_with_duals(&self) -> impl DoubleEndedIterator<Item = (&Row, f64)> {
        self.rows.iter().zip(self.duals()[self.context.node_count()..].iter().copied())
    }

    /// The cuts that hold the point in place, with their duals.
    pub fn tight_rows(&self) -> impl Iterator<Item = (&Row, f64)> {
        self.rows_with_duals().filter(|&(_, dual)| dual > params::POSITIVE_DUAL)
    }

    /// For an infeasible LP, multipliers in the order of [`NodeLp::duals`]. All zero if HiGHS has none.
    pub fn dual_ray(&mut self) -> Vec<f64> {
        self.highs.dual_ray().unwrap_or_else(|| vec![0.0; self.row_count()])
    }
}

/// The rows.
impl NodeLp<'_> {
    /// The cuts and the branching decisions on sums, without the degree rows.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// With the degree rows.
    pub fn row_count(&self) -> usize {
        self.highs.row_count()
    }

    /// Chooses the degree equations to subtract from `row`, and gives its entries for [`NodeLp::add_rows`].
    pub fn prepare(&mut self, mut row: Row) -> (Entries, Row) {
        if !self.context.degree_is_two {
            return (self.columns.row(&row.cut, &row.degree_multiples), row);
        }
        let (entries, multiples) = self.columns.sparsest_row(&row.cut);
        row.degree_multiples = Arc::new(multiples);
        (entries, row)
    }

    pub fn add_rows(&mut self, rows: Vec<(Entries, Row)>) -> Result<(), Error> {
        let mut batch = Batch::default();
        for (entries, row) in rows {
            batch.push(row.rhs(), f64::INFINITY, entries);
            self.rows.push(row);
        }
        self.highs.add_rows(&batch)
    }

    pub fn add_row(&mut self, row: Row) -> Result<(), Error> {
        let prepared = self.prepare(row);
        self.add_rows(vec![prepared])
    }

    /// For strong branching: lets `rows()[index]` range between these distances from its right-hand side.
    pub fn set_row_range(&mut self, index: usize, lower: f64, upper: f64) -> Result<(), Error> {
        let rhs = self.rows[index].rhs();
        self.highs.set_row_bounds(self.context.node_count() + index, rhs + lower, rhs + upper)
    }

    /// Ages the cuts after a solve, and takes out the slack ones that have been idle too long.
    pub fn remove_idle_rows(&mut self) -> Result<Vec<Row>, Error> {
        let Some(basis) = self.highs.basis() else { return Ok(Vec::new()) };
        let first = self.context.node_count();
        let mut leaves = Vec::with_capacity(self.rows.len());
        for (index, row) in (first..).zip(&mut self.rows) {
            let is_idle = self.highs.duals()[index] < params::POSITIVE_DUAL;
            row.idle = if is_idle { row.idle + 1 } else { 0 };
            leaves.push(!row.is_decision() && row.idle >= params::MAX_IDLE_SOLVES && basis.has_row(index));
        }
        if leaves.contains(&true) {
            self.highs.delete_rows(|row| row >= first && leaves[row - first])?;
        }
        let mut leaves = leaves.into_iter();
        Ok(self.rows.extract_if(.., |_| leaves.next() == Some(true)).collect())
    }
}

/// The columns.
impl NodeLp<'_> {
    /// The variable of each column.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    pub fn column_of(&self, variable: Variable) -> Option<usize> {
        let link = self.domain.link(variable);
        let edge = self.columns.graph.find_edge(link.u, link.v)?;
        self.columns.positions[edge as usize][usize::from(variable.is_twice())].map(|column| column as usize)
    }

    pub fn add_variables(&mut self, variables: &[Variable]) -> Result<(), Error> {
        let mut new = Columns::new(&self.domain, variables);
        let mut entries = vec![Vec::new(); variables.len()];
        for index in 0..self.row_count() {
            let row = match index.checked_sub(self.context.node_count()) {
                None => new.degree_row(self.context.has_balance_rows, index as u32),
                Some(cut) => new.row(&self.rows[cut].cut, &self.rows[cut].degree_multiples),
            };
            for (position, coefficient) in row {
                entries[position as usize].push((index as u32, coefficient));
            }
        }
        let (mut costs, mut batch) = (Vec::new(), Batch::default());
        for (&variable, entries) in variables.iter().zip(entries) {
            let [lower, upper] = self.domain.bounds(variable).map(f64::from);
            costs.push(self.domain.cost(variable) as f64 / self.context.cost_unit);
            batch.push(lower, upper, entries);
        }
        self.variables.extend(variables);
        self.columns = Columns::new(&self.domain, &self.variables);
        self.highs.add_columns(&costs, &batch)
    }

    /// Takes out the nonbasic columns at zero that are `unwanted`. This may renumber all variables.
    pub fn remove_variables(&mut self, unwanted: impl Fn(&Domain, Variable) -> bool) -> Result<(), Error> {
        let Some(basis) = self.highs.basis() else { return Ok(()) };
        let must_leave = |(column, &variable): (usize, &Variable)| {
            let is_unused = !basis.has_column(column) && self.values()[column] < params::INTEGRAL;
            is_unused && !self.domain.must_be_positive(variable) && unwanted(&self.domain, variable)
        };
        let leaves: Vec<_> = self.variables.iter().enumerate().map(must_leave).collect();
        if leaves.contains(&true) {
            self.highs.delete_columns(|column| leaves[column])?;
            let mut leaves = leaves.into_iter();
            self.variables.retain(|_| leaves.next() == Some(false));
            self.columns = Columns::new(&self.domain, &self.variables);
        }
        self.domain.compact(&mut self.variables);
        Ok(())
    }

    /// Narrows a variable's bounds, and says whether any value is left. One that must be positive gets a column if
    /// it has none.
    pub fn restrict(&mut self, variable: Variable, range: [u32; 2]) -> Result<bool, Error> {
        let before = self.domain.bounds(variable);
        let Some(bounds @ [lower, upper]) = self.domain.restrict(variable, range) else { return Ok(false) };
        match self.column_of(variable) {
            _ if bounds == before => {}
            Some(column) => self.set_column_range(column, lower.into(), upper.into())?,
            None if lower > 0 => self.add_variables(&[variable])?,
            None => {}
        }
        Ok(true)
    }

    /// Changes a column's bounds in the LP alone, and not in the domain.
    pub fn set_column_range(&mut self, column: usize, lower: f64, upper: f64) -> Result<(), Error> {
        self.highs.set_column_bounds(column, lower, upper)
    }
}

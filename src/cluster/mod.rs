//! The ranks of an MPI job, as queues of messages. Only [`transport`] knows MPI.

mod messages;
#[cfg(feature = "mpi")]
mod transport;

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use messages::Letter;
pub(crate) use messages::{Order, Reply};

use crate::Error;

/// Launchers set one of these. Without a launcher, starting MPI would only cost time.
const LAUNCHER_VARIABLES: [&str; 3] = ["OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"];

/// Carries letters until the last farewell. It first sends its rank and the number of ranks.
type Transport = fn(Sender<(usize, usize)>, Receiver<(usize, Letter)>, Inboxes);

#[cfg(feature = "mpi")]
const TRANSPORT: Option<Transport> = Some(transport::carry);
#[cfg(not(feature = "mpi"))]
const TRANSPORT: Option<Transport> = None;

/// Where a rank's incoming letters go.
#[cfg_attr(not(feature = "mpi"), expect(dead_code, reason = "only a transport delivers"))]
struct Inboxes {
    orders: Sender<Order>,
    replies: Sender<(usize, Reply)>,
}

/// This process's place in an MPI job, good for one solve.
///
/// Every rank calls [`crate::solve`] with the same instance and settings. Only rank 0's outcome
/// means anything; the other ranks return once rank 0 has dropped its `Cluster`.
pub struct Cluster {
    rank: usize,
    size: usize,
    outbox: Sender<(usize, Letter)>,
    /// An order that was put back, and those behind it.
    orders: Mutex<(Option<Order>, Receiver<Order>)>,
    replies: Mutex<Receiver<(usize, Reply)>>,
    carrier: Option<JoinHandle<()>>,
}

impl Cluster {
    /// Joins the job that launched this process. `None` if there is none, if it has one rank, or in
    /// a build without the `mpi` feature.
    pub fn join() -> Result<Option<Self>, Error> {
        let is_launched = LAUNCHER_VARIABLES.iter().any(|name| std::env::var_os(name).is_some());
        let Some(transport) = TRANSPORT.filter(|_| is_launched) else { return Ok(None) };
        let ((outbox, outgoing), (joined, place)) = (mpsc::channel(), mpsc::channel());
        let ((to_orders, orders), (to_replies, replies)) = (mpsc::channel(), mpsc::channel());
        let inboxes = Inboxes { orders: to_orders, replies: to_replies };
        let carrier = Some(thread::spawn(move || transport(joined, outgoing, inboxes)));
        let (rank, size) = place.recv().map_err(|_| Error::Internal("cannot start MPI".into()))?;
        let (orders, replies) = (Mutex::new((None, orders)), Mutex::new(replies));
        Ok(Some(Self { rank, size, outbox, orders, replies, carrier }).filter(|_| size > 1))
    }

    pub fn rank(&self) -> usize {
        self.rank
    }

    /// Tells rank 0 why this rank cannot take part, which ends the solve there.
    pub fn fail(&self, cause: &str) {
        self.reply(Reply::Failed(cause.into()));
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }

    /// Letters after the farewell are dropped, as nobody waits for them.
    fn post(&self, rank: usize, letter: Letter) {
        let _ = self.outbox.send((rank, letter));
    }

    pub(crate) fn order(&self, rank: usize, order: Order) {
        self.post(rank, Letter::Order(order));
    }

    pub(crate) fn order_all(&self, order: &Order) {
        (0..self.size).for_each(|rank| self.order(rank, order.clone()));
    }

    pub(crate) fn reply(&self, reply: Reply) {
        self.post(0, Letter::Reply(reply));
    }

    /// Waits for an order. `None` once rank 0 has left.
    pub(crate) fn next_order(&self) -> Option<Order> {
        let (put_back, queue) = &mut *locked(&self.orders);
        put_back.take().or_else(|| queue.recv().ok())
    }

    pub(crate) fn put_back(&self, order: Order) {
        locked(&self.orders).0 = Some(order);
    }

    /// Waits for a reply, and gives its sender too.
    pub(crate) fn next_reply(&self, patience: Duration) -> Option<(usize, Reply)> {
        locked(&self.replies).recv_timeout(patience).ok()
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        if self.rank == 0 {
            (0..self.size).for_each(|rank| self.post(rank, Letter::Farewell));
        } else if thread::panicking() {
            self.fail("it panicked");
        }
        self.carrier.take().map(JoinHandle::join);
    }
}

fn locked<T>(queue: &Mutex<T>) -> MutexGuard<'_, T> {
    queue.lock().unwrap_or_else(PoisonError::into_inner)
}

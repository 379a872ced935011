//! The ranks of an MPI job, as queues of messages. Only the transport knows MPI.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::messages::{Inboxes, Message, Order, Reply};
use crate::Error;

/// Launchers set one of these. Without a launcher, starting MPI would only cost time.
const LAUNCHER_VARIABLES: [&str; 3] = ["OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"];

/// Carries messages until the last shutdown. It first sends its rank and the number of ranks.
type Transport = fn(Sender<(usize, usize)>, Receiver<(usize, Message)>, Inboxes);

#[cfg(feature = "mpi")]
const TRANSPORT: Option<Transport> = Some(super::transport::carry);
#[cfg(not(feature = "mpi"))]
const TRANSPORT: Option<Transport> = None;

/// This process's place in an MPI job, good for one solve.
///
/// Every rank calls [`crate::solve`] with the same instance and settings. Only rank 0's outcome
/// means anything; the other ranks return once rank 0 has dropped its `Cluster`.
pub struct Cluster {
    rank: usize,
    size: usize,
    outbox: Sender<(usize, Message)>,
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
        let (Some(transport), true) = (TRANSPORT, is_launched) else { return Ok(None) };
        let ((outbox, outgoing), (joined, place)) = (mpsc::channel(), mpsc::channel());
        let ((to_orders, orders), (to_replies, replies)) = (mpsc::channel(), mpsc::channel());
        let inboxes = Inboxes { orders: to_orders, replies: to_replies };
        let carrier = Some(thread::spawn(move || transport(joined, outgoing, inboxes)));
        let (rank, size) = place.recv().map_err(|_| Error::Internal("cannot start MPI".into()))?;
        let (orders, replies) = (Mutex::new((None, orders)), Mutex::new(replies));
        let mailbox = Self { rank, size, outbox, orders, replies, carrier };
        Ok(if size > 1 { Some(mailbox) } else { None })
    }

    /// The rank that a launcher has given this process, even if there is no job to [join](Cluster::join).
    pub fn launched_rank() -> Option<usize> {
        // `srun` sets the last even where it starts no MPI job.
        let mut names = LAUNCHER_VARIABLES.into_iter().chain(["SLURM_PROCID"]);
        names.find_map(|name| std::env::var(name).ok()?.parse().ok())
    }

    /// This process's rank, from 0.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// Tells rank 0 why this rank cannot take part, which ends the solve there.
    pub fn fail(&self, cause: &str) {
        self.reply(Reply::Failed(cause.into()));
    }

    pub(super) fn size(&self) -> usize {
        self.size
    }

    /// Messages after the shutdown are dropped, as nobody waits for them.
    fn post(&self, rank: usize, message: Message) {
        let _ = self.outbox.send((rank, message));
    }

    pub(super) fn order(&self, rank: usize, order: Order) {
        self.post(rank, Message::Order(order));
    }

    pub(super) fn order_all(&self, order: &Order) {
        (0..self.size).for_each(|rank| self.order(rank, order.clone()));
    }

    pub(super) fn reply(&self, reply: Reply) {
        self.post(0, Message::Reply(reply));
    }

    /// Waits for an order. `None` once rank 0 has left.
    pub(super) fn next_order(&self) -> Option<Order> {
        let (put_back, queue) = &mut *locked(&self.orders);
        put_back.take().or_else(|| queue.recv().ok())
    }

    pub(super) fn put_back(&self, order: Order) {
        locked(&self.orders).0 = Some(order);
    }

    /// Waits for a reply, and gives its sender too.
    pub(super) fn next_reply(&self, timeout: Duration) -> Option<(usize, Reply)> {
        locked(&self.replies).recv_timeout(timeout).ok()
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        if self.rank == 0 {
            (0..self.size).for_each(|rank| self.post(rank, Message::Shutdown));
        } else if thread::panicking() {
            self.fail("it panicked");
        }
        self.carrier.take().map(JoinHandle::join);
    }
}

fn locked<T>(queue: &Mutex<T>) -> MutexGuard<'_, T> {
    queue.lock().unwrap_or_else(PoisonError::into_inner)
}

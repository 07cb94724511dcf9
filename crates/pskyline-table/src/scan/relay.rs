//! Jobs on several threads, with their results handed on in order.

use std::sync::{Condvar, Mutex, PoisonError};

use crate::{ErrorKind, TableError};

/// Runs `work` on each job, and `gather` on each result in turn, until that fails.
///
/// A thread does a job alone, and hands its result on before it takes the next. So no thread waits
/// at a barrier, and there is one job in memory for each.
pub(super) fn relay<J, T, E: From<TableError> + Send>(
    jobs: impl Iterator<Item = J> + Send,
    threads: usize,
    work: impl Fn(J) -> T + Sync,
    mut gather: impl FnMut(T) -> Result<(), E> + Send,
) -> Result<(), E> {
    if threads <= 1 {
        return jobs.map(work).try_for_each(gather);
    }
    let (jobs, turn) =
        (Mutex::new(jobs.enumerate()), Turn { next: Mutex::new(Some(0)), changed: Condvar::new() });
    let gather = Mutex::new(&mut gather);
    let run = || {
        let _watch = Watch(&turn);
        loop {
            let Some((index, job)) = jobs.lock().ok().and_then(|mut jobs| jobs.next()) else {
                return Ok(());
            };
            let result = work(job);
            if !turn.wait_for(index) {
                return Ok(());
            }
            let gathered = gather.lock().unwrap_or_else(PoisonError::into_inner)(result);
            turn.pass_to(gathered.is_ok().then_some(index + 1));
            gathered?;
        }
    };
    // In a pool of its own, a job's parallel steps stay on its thread and steal no other job.
    let pools = (0..threads).map(|_| rayon::ThreadPoolBuilder::new().num_threads(1).build());
    let pools: Vec<_> =
        pools.collect::<Result<_, _>>().map_err(|error| TableError::new(ErrorKind::Io, error))?;
    std::thread::scope(|scope| {
        let running: Vec<_> = pools.iter().map(|pool| scope.spawn(|| pool.install(run))).collect();
        running.into_iter().try_for_each(|thread| {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    })
}

/// The job whose result is due, or `None` once one has failed.
struct Turn {
    next: Mutex<Option<usize>>,
    changed: Condvar,
}

impl Turn {
    fn wait_for(&self, index: usize) -> bool {
        let next = self.next.lock().unwrap_or_else(PoisonError::into_inner);
        self.changed
            .wait_while(next, |next| next.is_some_and(|next| next < index))
            .is_ok_and(|next| next.is_some())
    }

    fn pass_to(&self, index: Option<usize>) {
        let mut next = self.next.lock().unwrap_or_else(PoisonError::into_inner);
        *next = next.and(index);
        self.changed.notify_all();
    }
}

/// Releases the other threads if this one panics.
struct Watch<'a>(&'a Turn);

impl Drop for Watch<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.pass_to(None);
        }
    }
}

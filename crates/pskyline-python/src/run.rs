//! Work without the GIL, and errors as exceptions.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pskyline::Error;
use pskyline::table::{ErrorKind, Remedy};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::request::Marks;

pyo3::import_exception!(pskyline._errors, ConflictError);
pyo3::import_exception!(pskyline._errors, InputError);
pyo3::import_exception!(pskyline._errors, TimeLimitError);

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// Rows count from 0 in Python, and from 1 in the library's own messages.
pub(crate) fn raised(error: impl Into<Error>) -> PyErr {
    InputError::new_err(match error.into() {
        Error::OutOfTime => {
            return TimeLimitError::new_err("the time limit was reached before the search ended");
        }
        Error::Conflict(conflict) => {
            let Marks { like, dislike, better, tradeoff } = Marks::of(conflict.marks());
            return ConflictError::new_err((
                like,
                dislike,
                conflict.is_minimal(),
                better,
                tradeoff,
            ));
        }
        Error::NoDirection(term) => {
            format!(
                "{term} has no direction; write low({term}) or high({term}), or pass method='robust'"
            )
        }
        Error::MissingValue { column, row } => {
            format!("column {column:?} has no value at position {row}")
        }
        Error::NoSuchRow { row, row_count } => {
            format!("there is no position {row} among {row_count} rows")
        }
        Error::OutOfScope(row) => {
            format!(
                "the row at position {row} is left out by `where`, or dropped for a missing value"
            )
        }
        Error::MarkedBothWays(row) => {
            format!("the row at position {row} is both liked and disliked")
        }
        // The other remedies are flags for reading a file.
        Error::Table(error) if error.row().is_some() => {
            let is_a_term = matches!(error.remedy(), Some(Remedy::Number | Remedy::Order(_)));
            format!(
                "column {:?} {}; at position {}, {}",
                error.column().unwrap_or_default(),
                if error.kind() == ErrorKind::Text {
                    "has no order of its own"
                } else {
                    "cannot be read"
                },
                error.row().unwrap_or_default(),
                if is_a_term { error.cause() } else { error.cause_alone() }
            )
        }
        other => other.to_string().replace("--per", "per=").replace("--across", "across="),
    })
}

pub(crate) fn detached<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    let pool = pool()?;
    py.detach(|| pool.install(work)).map_err(raised)
}

/// Raises the flag that `work` is given once Python has a signal to handle, such as Ctrl-C.
pub(crate) fn interruptible<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(Arc<AtomicBool>) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let (pool, cancelled) = (pool()?, Arc::new(AtomicBool::new(false)));
    py.detach(|| {
        let (sender, receiver) = mpsc::channel();
        let flag = Arc::clone(&cancelled);
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| drop(sender.send(work(flag))));
            loop {
                match receiver.recv_timeout(SIGNAL_INTERVAL) {
                    Ok(result) => return result.map_err(raised),
                    Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                        .inspect_err(|_| cancelled.store(true, Ordering::Relaxed))?,
                    // The scope passes the panic on.
                    Err(lost) => return Err(PyOSError::new_err(lost.to_string())),
                }
            }
        })
    })
}

/// A forked child has none of its parent's threads, so each process gets a pool of its own.
fn pool() -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &'static ThreadPool)>> = Mutex::new(None);
    let mut slot = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((process, pool)) = *slot
        && process == std::process::id()
    {
        return Ok(pool);
    }
    let pool =
        ThreadPoolBuilder::new().build().map_err(|error| PyOSError::new_err(error.to_string()))?;
    Ok(slot.insert((std::process::id(), Box::leak(Box::new(pool)))).1)
}

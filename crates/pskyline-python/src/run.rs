//! Work without the GIL, on values that Python gives as plain data.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pskyline::Budget;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::errors::InputError;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// From dicts, lists, texts and numbers.
pub(crate) fn decoded<T: DeserializeOwned>(value: &Bound<'_, PyAny>) -> PyResult<T> {
    let text: String = value.py().import("json")?.call_method1("dumps", (value,))?.extract()?;
    // By way of a value, an error names no place in the JSON.
    let value = serde_json::from_str(&text).and_then(serde_json::from_value);
    value.map_err(|error| InputError::new_err(error.to_string()))
}

/// The inverse of [`decoded`].
pub(crate) fn encoded<'py>(py: Python<'py>, value: &impl Serialize) -> PyResult<Bound<'py, PyAny>> {
    py.import("json")?.call_method1("loads", (serde_json::json!(value).to_string(),))
}

/// The budget that `work` is given ends after so many `seconds`, or once Python has a signal to
/// handle, such as Ctrl-C.
pub(crate) fn detached<T: Send>(
    py: Python<'_>,
    seconds: f64,
    work: impl FnOnce(Budget) -> PyResult<T> + Send,
) -> PyResult<T> {
    let (pool, cancelled) = (pool()?, Arc::new(AtomicBool::new(false)));
    py.detach(|| {
        let (sender, receiver) = mpsc::channel();
        let limit = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        let budget = Budget::from_now(limit).cancelled_by(Arc::clone(&cancelled));
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| drop(sender.send(work(budget))));
            loop {
                match receiver.recv_timeout(SIGNAL_INTERVAL) {
                    Ok(result) => return result,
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

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// When a search must give up: at a deadline, or once a flag is raised.
#[derive(Clone, Debug)]
pub struct Budget {
    deadline: Option<Instant>,
    cancelled: Option<Arc<AtomicBool>>,
}

impl Budget {
    /// The time limit where none is given.
    pub const DEFAULT_LIMIT: Duration = Duration::from_secs(30);

    /// No deadline.
    pub fn unlimited() -> Self {
        Self { deadline: None, cancelled: None }
    }

    /// A deadline `limit` from now.
    pub fn from_now(limit: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(limit), cancelled: None }
    }

    /// Also gives up once another thread sets `flag`.
    #[must_use]
    pub fn cancelled_by(self, flag: Arc<AtomicBool>) -> Self {
        Self { cancelled: Some(flag), ..self }
    }

    /// Whether it is time to give up.
    pub fn is_spent(&self) -> bool {
        self.cancelled.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// `None` if it is time to give up, for use with `?`.
    pub fn check(&self) -> Option<()> {
        (!self.is_spent()).then_some(())
    }
}

/// What `work` gives when nothing stops it.
pub(crate) fn to_the_end<T>(work: impl FnOnce(&Budget) -> Option<T>) -> T {
    work(&Budget::unlimited()).expect("it has no deadline")
}

/// [`Budget::DEFAULT_LIMIT`] from now.
impl Default for Budget {
    fn default() -> Self {
        Self::from_now(Self::DEFAULT_LIMIT)
    }
}

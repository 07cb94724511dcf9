//! The columns of a table that is queried again and again.

use std::collections::HashMap;
use std::num::NonZeroU32;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::{Measures, TableError};

type Slot = OnceLock<Result<Measures, TableError>>;

#[derive(Debug)]
pub(crate) struct Kept {
    /// Each column in the units that another gives all its rows.
    pub(crate) in_units: Vec<OnceLock<Measures>>,
    numbers_in: Mutex<HashMap<(usize, NonZeroU32), Arc<Slot>>>,
}

impl Kept {
    pub(crate) fn new(width: usize) -> Self {
        Self { in_units: vec![OnceLock::new(); width], numbers_in: Mutex::default() }
    }

    /// The numbers at `place` in a column's cells, which are `read` only the first time.
    pub(crate) fn numbers_in(
        &self,
        column: usize,
        place: NonZeroU32,
        read: impl FnOnce() -> Result<Measures, TableError>,
    ) -> Result<Measures, TableError> {
        let mut slots = self.numbers_in.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = Arc::clone(slots.entry((column, place)).or_default());
        // Other columns need not wait for this one.
        drop(slots);
        slot.get_or_init(|| read().map(Measures::shared)).clone()
    }
}

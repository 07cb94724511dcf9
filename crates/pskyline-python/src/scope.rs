//! Which rows compete. Its side in Python is `_arguments.Scope`.

use pskyline::Missing;
use pyo3::prelude::*;

use crate::run::{InputError, raised};

#[derive(FromPyObject)]
pub(crate) struct Scope {
    pub(crate) by: Vec<String>,
    pub(crate) per: Vec<String>,
    pub(crate) across: Vec<String>,
    conditions: Vec<String>,
    missing: String,
    distinct: bool,
}

impl Scope {
    pub(crate) fn parsed(&self) -> PyResult<pskyline::Scope> {
        let missing = match self.missing.as_str() {
            "worst" => Missing::Worst,
            "drop" => Missing::Drop,
            "error" => Missing::Error,
            other => {
                let message = format!("missing is 'worst', 'drop' or 'error', not {other:?}");
                return Err(InputError::new_err(message));
            }
        };
        let scope = pskyline::Scope::new()
            .by(&self.by)
            .per(&self.per)
            .across(&self.across)
            .missing(missing)
            .distinct(self.distinct);
        let filtered =
            |scope: pskyline::Scope, text: &String| text.parse().map(|f| scope.filter(f));
        self.conditions.iter().try_fold(scope.uncounted(), filtered).map_err(raised)
    }
}

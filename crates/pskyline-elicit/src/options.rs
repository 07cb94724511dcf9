use pskyline_constraints::Budget;

/// Which of the relations that fit the marks to return.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The paper's choice: a maximal relation, and of several tries the one with the fewest best
    /// rows.
    #[default]
    Maximal,
    /// Samples relations by how well they explain the marks, and returns the one whose best rows
    /// have the highest expected F-measure. It comes with a [`Confidence`](crate::Confidence).
    Likely,
}

/// The settings of [`learn`](crate::learn).
#[derive(Clone, Debug)]
#[must_use]
#[non_exhaustive]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) tries: usize,
    pub(crate) seed: u64,
    pub(crate) lenient: bool,
    pub(crate) budget: Option<Budget>,
}

impl Options {
    /// The maximal method, three tries, seed 0, and [`Budget::DEFAULT_LIMIT`] for each call.
    pub fn new() -> Self {
        Self { method: Method::Maximal, tries: 3, seed: 0, lenient: false, budget: None }
    }

    /// Sets the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets how many maximal relations are built; at least one is. With likes alone, the first
    /// try takes up the attributes in the dataset's order and the others in seeded orders.
    pub fn tries(self, tries: usize) -> Self {
        Self { tries: tries.max(1), ..self }
    }

    /// Sets the seed of all random choices.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Whether to drop marks that conflict, dislikes before likes, until none could be put back.
    /// If no mark is left, the result is the skyline.
    pub fn lenient(self, lenient: bool) -> Self {
        Self { lenient, ..self }
    }

    /// Sets when to stop: with the best of the tries so far, or else with
    /// [`Outcome::Unknown`](crate::Outcome::Unknown).
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget: Some(budget), ..self }
    }

    /// The options with the default budget's clock started, if none was set.
    pub(crate) fn started(&self) -> (Self, Budget) {
        let budget = self.budget.clone().unwrap_or_default();
        (self.clone().budget(budget.clone()), budget)
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

/// A seed for one of many tasks that does not depend on the order in which they run.
pub(crate) fn task_seed(seed: u64, task: usize) -> u64 {
    seed.wrapping_mul(0xd134_2543_de82_ef95).wrapping_add(task as u64)
}

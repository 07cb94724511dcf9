use pskyline_algebra::Attribute;
use pskyline_graph::PGraph;
use pskyline_winnow::FixedBitSet;

/// How sure a learned preference is, as shares of the sampled relations.
///
/// These are probabilities under a model, not promises about a person. The model says that the
/// person has a p-skyline relation, that it is drawn by random splits of the attributes, and that
/// they like rows at random among its best.
///
/// ```
/// use pskyline_elicit::{Column, Dataset, Mark, Method, Options, learn};
///
/// let (prices, years) = ([30, 45, 20, 40, 50], [2007, 2008, 2007, 2008, 2006]);
/// let cars = Dataset::new(vec![Column::low(&prices), Column::high(&years)])?;
/// let learned = learn(&cars, &[Mark::Like(3)], &Options::new().method(Method::Likely))?.found().unwrap();
/// assert!(learned.confidence().is_some() && learned.best().contains(3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Confidence {
    pub(super) graphs: Vec<PGraph>,
    pub(crate) chances: Vec<(usize, f64)>,
    pub(super) expected_f: f64,
    /// The row at each position of the front, and for each sample the positions of its best rows.
    pub(super) front: Vec<usize>,
    pub(super) lists: Vec<FixedBitSet>,
}

impl Confidence {
    /// The probability that `more` outranks `less`.
    pub fn outranks(&self, more: Attribute, less: Attribute) -> f64 {
        let agreeing = self.graphs.iter().filter(|graph| graph.connects(more, less));
        agreeing.count() as f64 / self.graphs.len() as f64
    }

    /// The probability that `row` is among the best.
    pub fn of_row(&self, row: usize) -> f64 {
        let found = self.chances.binary_search_by_key(&row, |&(row, _)| row);
        found.map_or(0.0, |position| self.chances[position].1)
    }

    /// Each row that is among the best in some sample, in ascending order, with its probability.
    pub fn rows(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.chances.iter().copied()
    }

    /// The expected F-measure of the learned list against the person's own.
    pub fn expected_f(&self) -> f64 {
        self.expected_f
    }

    /// The same of another list, whose `rows` are ascending.
    #[doc(hidden)]
    pub fn expected_f_of(&self, rows: &[usize]) -> f64 {
        let is_listed = |at: &usize| rows.binary_search(&self.front[*at]).is_ok();
        let listed: FixedBitSet = (0..self.front.len()).filter(is_listed).collect();
        let f_measure = |own: &FixedBitSet| match own.count_ones(..) + rows.len() {
            0 => 1.0,
            total => (2 * own.intersection_count(&listed)) as f64 / total as f64,
        };
        self.lists.iter().map(f_measure).sum::<f64>() / self.lists.len() as f64
    }

    /// The sampled relations. All fit the marks, and they need not be independent.
    pub fn samples(&self) -> &[PGraph] {
        &self.graphs
    }
}

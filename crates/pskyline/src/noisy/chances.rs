use pskyline_algebra::Attribute;
use pskyline_graph::PGraph;
use pskyline_winnow::{Dataset, Query, Ranking};

use super::contenders;
use super::draws::Draws;
use crate::{Error, Problem};

/// Which rows count as the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Depth {
    /// Those of [`Problem::best`].
    Best,
    /// Those of [`Problem::top`].
    Top(usize),
}

/// How likely each row is to be among the best by its *true* values, which endless repeats would give.
#[derive(Clone, Debug, PartialEq)]
pub struct Chances {
    rows: Vec<(usize, f64)>,
    measure_next: Vec<usize>,
}

/// The standard errors of a problem's attributes. They leave out what all alternatives share.
#[derive(Clone, Debug, Default)]
pub struct StandardErrors {
    rows: Vec<usize>,
    /// For each attribute, and each of the rows.
    errors: Vec<Vec<f64>>,
}

impl Chances {
    /// The chance that is worth a place on a list, unless a person says otherwise.
    pub const WORTH_LISTING: f64 = 0.1;

    /// The chance of `row`.
    pub fn of(&self, row: usize) -> f64 {
        let found = self.rows.binary_search_by_key(&row, |own| own.0);
        found.map_or(0.0, |at| self.rows[at].1)
    }

    /// Each row that has some chance, in ascending order.
    pub fn rows(&self) -> &[(usize, f64)] {
        &self.rows
    }

    /// The rows of `ranking`, and those with at least the chance `least`, in ascending order.
    pub fn beside(&self, ranking: &Ranking, least: f64) -> Vec<usize> {
        let likely = self.rows.iter().filter(|own| own.1 >= least).map(|own| own.0);
        let mut rows: Vec<usize> = likely.chain(ranking.rows().iter().copied()).collect();
        rows.sort_unstable();
        rows.dedup();
        rows
    }

    /// The few rows of which more repeats would settle the most, that one first.
    pub fn measure_next(&self) -> &[usize] {
        &self.measure_next
    }
}

impl StandardErrors {
    /// That of [`Problem::value`]. It is 0 for an exact value.
    pub fn of(&self, attribute: Attribute, row: usize) -> f64 {
        let found = self.errors.get(attribute.index()).zip(self.rows.binary_search(&row).ok());
        found.map_or(0.0, |(errors, at)| errors[at])
    }
}

impl Problem<'_> {
    /// `None` if there are neither [repeats](crate::Scope::per) nor errors to tell by.
    ///
    /// ```
    /// use pskyline::{Depth, Problem, ReadOptions, Scope, Table};
    ///
    /// let runs = "model,score\na,71\nb,70\nc,40\na,74\nb,73\nc,42\na,69\nb,70\nc,41\n";
    /// let table = Table::from_bytes(runs.into(), &ReadOptions::new())?;
    /// let problem = Problem::new(&table, &"high(score)".parse()?, &Scope::new().per(["model"]))?;
    /// assert_eq!(problem.best()?.rows(), [0]);
    /// let chances = problem.chances(Depth::Best)?.unwrap();
    /// assert!(chances.of(1) > 0.3 && chances.of(2) < 0.01);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a band has no width under some true values.
    pub fn chances(&self, depth: Depth) -> Result<Option<Chances>, Error> {
        if !self.has_chances() {
            return Ok(None);
        }
        let run = |query: Query<'_>, dataset: &Dataset<'_>| {
            let query = if let Depth::Top(rows) = depth { query.top(rows) } else { query };
            Ok::<_, Error>(query.run(dataset)?.rows().to_vec())
        };
        let expression = self.preference.expression();
        let Some(draws) = Draws::of(self)? else {
            let rows =
                run(self.query(expression), &self.dataset)?.into_iter().map(|row| (row, 1.0));
            return Ok(Some(Chances { rows: rows.collect(), measure_next: Vec::new() }));
        };
        let few = contenders::of(self, &draws, depth)?;
        let draws =
            few.map(|few| Draws::among(self, Some(&few))).transpose()?.flatten().unwrap_or(draws);
        let query = draws.within(Query::new(expression));
        let chances = draws.truth().chances(|drawn| run(query, &draws.dataset(drawn)?))?;
        let rows = draws.rows.iter().copied().zip(chances.all().iter().copied());
        Ok(Some(Chances {
            rows: rows.filter(|own| own.1 > 0.0).collect(),
            measure_next: chances.measure_next().iter().map(|&own| draws.rows[own]).collect(),
        }))
    }

    /// Whether [`Problem::chances`] gives any.
    #[doc(hidden)]
    pub fn has_chances(&self) -> bool {
        self.noise.as_ref().is_some_and(|noise| !noise.is_unknown())
    }

    /// The chances that the first row truly beats the second, and that the second beats the first.
    /// `None` if no attribute [is noisy](Problem::is_noisy).
    ///
    /// # Errors
    ///
    /// As for [`Problem::compare`] and [`Problem::chances`].
    pub fn chances_of_beating(
        &self,
        first: usize,
        second: usize,
    ) -> Result<Option<[f64; 2]>, Error> {
        let rows = <[usize; 2]>::from(self.compare(first, second)?.rows());
        let Some(draws) = Draws::of(self)? else { return Ok(None) };
        let [a, b] = rows.map(|row| draws.rows.partition_point(|&own| own < row));
        let graph = PGraph::from(self.preference.expression());
        let chances = draws.truth().chances(|drawn| {
            let comparison = draws.dataset(drawn)?.compare(a, b)?;
            let sides = [(a, comparison), (b, comparison.reversed())].into_iter();
            Ok::<_, Error>(
                sides.filter(|side| graph.dominates(side.1)).map(|side| side.0).collect(),
            )
        })?;
        Ok(Some([a, b].map(|own| chances.of(own))))
    }

    /// How far its values may be from the true ones.
    ///
    /// # Errors
    ///
    /// If a term cannot be worked out for nearby values.
    pub fn standard_errors(&self) -> Result<StandardErrors, Error> {
        let Some(draws) = Draws::of(self)? else { return Ok(StandardErrors::default()) };
        Ok(StandardErrors { rows: draws.rows.clone(), errors: draws.errors()? })
    }
}

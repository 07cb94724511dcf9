//! Why a row is or is not among the best.

use std::fmt;

use pskyline_algebra::{Attribute, AttributeOrder, AttributeSet, Comparison};
use pskyline_graph::{DerivationStep, PGraph};
use pskyline_winnow::Dataset;

use crate::{Error, Problem};

/// Two rows compared under a preference.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Duel {
    rows: (usize, usize),
    comparison: Comparison,
    graph: PGraph,
    near_ties: AttributeSet,
}

/// How the first row of a [`Duel`] fares against the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It dominates the second.
    Wins,
    /// The second dominates it.
    Loses,
    /// They are equal on every attribute.
    Equal,
    /// Each has a gain that none of the other's outranks.
    TradeOff,
}

/// `wins`, `loses`, `equal` or `trade-off`.
impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Wins => "wins",
            Self::Loses => "loses",
            Self::Equal => "equal",
            Self::TradeOff => "trade-off",
        })
    }
}

impl Duel {
    /// The first row and the second.
    pub fn rows(&self) -> (usize, usize) {
        self.rows
    }

    /// Where the first row is better and worse.
    pub fn comparison(&self) -> Comparison {
        self.comparison
    }

    /// The attributes in which the rows have different values that tie in a band or a range.
    pub fn near_ties(&self) -> AttributeSet {
        self.near_ties
    }

    /// How the first row fares.
    pub fn verdict(&self) -> Verdict {
        match [self.comparison, self.comparison.reversed()].map(|each| self.graph.dominates(each)) {
            [true, _] => Verdict::Wins,
            [_, true] => Verdict::Loses,
            _ if self.comparison.differing().is_empty() => Verdict::Equal,
            _ => Verdict::TradeOff,
        }
    }

    /// If either row wins, each of its gains with the losses that it outranks.
    pub fn reasons(&self) -> Vec<DerivationStep> {
        let mut both_ways = [self.comparison, self.comparison.reversed()].into_iter();
        both_ways.find_map(|each| self.graph.derivation(each)).unwrap_or_default()
    }

    /// The first row's losses that none of its gains outranks.
    pub fn unanswered(&self) -> AttributeSet {
        self.graph.unanswered(self.comparison)
    }

    /// The same duel seen from the second row.
    #[must_use]
    pub fn reversed(&self) -> Self {
        let (first, second) = self.rows;
        Self { rows: (second, first), comparison: self.comparison.reversed(), ..self.clone() }
    }
}

impl Problem<'_> {
    /// Compares two rows, whatever their groups.
    ///
    /// # Errors
    ///
    /// If a row is past the end or out of scope.
    pub fn compare(&self, first: usize, second: usize) -> Result<Duel, Error> {
        let [first, second] = [first, second].map(|row| self.alternative(row));
        self.check_row(first).and(self.check_row(second))?;
        let comparison = self.dataset.compare(first, second)?;
        let expression = self.preference.expression();
        let is_near = |&attribute: &Attribute| {
            let criterion = &self.preference.criteria()[attribute.index()];
            (criterion.width().is_some() || matches!(criterion.order(), AttributeOrder::Between(_)))
                && self.value(attribute, first) != self.value(attribute, second)
        };
        let tied = expression.attributes() - comparison.differing();
        let near_ties = tied.iter().filter(is_near).collect();
        Ok(Duel { rows: (first, second), comparison, graph: expression.into(), near_ties })
    }

    /// `None` if `row` is among the best. Otherwise a best row against it: of those that beat it,
    /// the first with the fewest losses.
    ///
    /// ```
    /// # use pskyline::*;
    /// # let cars = "make,price,year\nford,30k,2007\nbmw,45k,2008\nkia,20k,2007\nford,40k,2008\nbmw,50k,2006";
    /// # let table = Table::from_bytes(cars.into(), &ReadOptions::new())?;
    /// let problem = Problem::new(&table, &"low(price) * high(year)".parse()?, &Scope::new())?;
    /// assert!(problem.why(2)?.is_none());
    /// assert_eq!(problem.why(0)?.unwrap().rows(), (2, 0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a row is past the end or out of scope.
    pub fn why(&self, row: usize) -> Result<Option<Duel>, Error> {
        Ok(self.why_each(&[row])?.pop().flatten())
    }

    /// [`Problem::why`] for several rows, at the cost of one.
    ///
    /// # Errors
    ///
    /// If a row is past the end or out of scope.
    pub fn why_each(&self, rows: &[usize]) -> Result<Vec<Option<Duel>>, Error> {
        let best = self.best()?;
        let groups: Vec<_> = self
            .groups
            .iter()
            .map(|column| Dataset::new(vec![column.clone()]))
            .collect::<Result<_, _>>()?;
        let graph = PGraph::from(self.preference.expression());
        let explain = |&row: &usize| {
            let row = self.alternative(row);
            self.check_row(row)?;
            let compete = |rival: &&usize| {
                groups.iter().all(|group| {
                    group.compare(**rival, row).is_ok_and(|each| each.differing().is_empty())
                })
            };
            let rivals = best.rows().iter().filter(compete).copied();
            let winner = self.dataset.plainest_winner(row, rivals, &graph);
            winner.map(|winner| self.compare(winner, row)).transpose()
        };
        rows.iter().map(explain).collect()
    }
}

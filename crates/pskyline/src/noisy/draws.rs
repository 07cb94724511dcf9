//! A problem's attributes under other values of its measures.

use std::borrow::Cow;
use std::collections::HashMap;

use pskyline_algebra::{Attribute, Term};
use pskyline_noise::Truth;
use pskyline_winnow::{Column, Dataset, FixedBitSet, Query, Values};

use super::measures::floats;
use super::repeats::classes;
use super::{Noise, Subject};
use crate::bind::{Bound, Reader, Uses};
use crate::{Error, Measured, Problem, Source};

/// Chances do not change from run to run.
const SEED: u64 = 0;

/// Its rows are some of the problem's alternatives, numbered from 0.
pub(crate) struct Draws<'p> {
    noise: &'p Noise,
    /// The problem's row for each.
    pub(crate) rows: Vec<usize>,
    /// Unless they are all the alternatives, what is believed of them, and their `Noise::leaves`.
    few: Option<(Truth, HashMap<Term, Measured<'static>>)>,
    /// As they were measured.
    attributes: Vec<Bound<'static>>,
    groups: Vec<Column<'static>>,
    /// Those that are in scope, unless all are.
    competing: Option<FixedBitSet>,
}

impl Noise {
    fn truth(&self) -> &Truth {
        self.truth.get_or_init(|| Truth::new(&self.measures, SEED).expect("they are of these rows"))
    }
}

impl<'p> Draws<'p> {
    /// `None` if the problem's values are all exact.
    pub(crate) fn of(problem: &'p Problem<'_>) -> Result<Option<Self>, Error> {
        Self::among(problem, None)
    }

    /// The same of just these `alternatives`, if any are given.
    pub(super) fn among(
        problem: &'p Problem<'_>,
        alternatives: Option<&[usize]>,
    ) -> Result<Option<Self>, Error> {
        let is_noisy = problem.dataset.attributes().iter().any(|each| problem.is_noisy(each));
        let Some(noise) = problem.noise.as_ref().filter(|_| is_noisy) else { return Ok(None) };
        let rows = &alternatives.map_or_else(
            || noise.rows.clone(),
            |few| few.iter().map(|&at| noise.rows[at]).collect(),
        );
        let few = alternatives.map(|few| {
            let leaf = |(term, own): (&Term, &Measured<'_>)| {
                (term.clone(), own.with_floats(floats(&own.values, few)))
            };
            (noise.truth().among(few), noise.leaves.iter().map(leaf).collect())
        });
        let attributes =
            problem.attributes.iter().map(|own| own.with_floats(floats(&own.values, rows)));
        let mut groups = Vec::new();
        if !problem.groups.is_empty() {
            let classes = classes(problem.groups.clone())?;
            groups.push(Column::low(Vec::from_iter(rows.iter().map(|&row| classes[row] as u64))));
        }
        let mut competing = FixedBitSet::with_capacity(rows.len());
        competing.extend((0..rows.len()).filter(|&at| problem.in_scope(rows[at])));
        let competing = (!competing.is_full()).then_some(competing);
        let (rows, attributes) = (rows.clone(), attributes.collect());
        Ok(Some(Self { noise, rows, few, attributes, groups, competing }))
    }

    pub(crate) fn truth(&self) -> &Truth {
        self.few.as_ref().map_or_else(|| self.noise.truth(), |own| &own.0)
    }

    /// `query` in the groups and the scope.
    pub(super) fn within<'q>(&'q self, query: Query<'q>) -> Query<'q> {
        let query = query.group_by(&self.groups);
        self.competing.as_ref().map_or(query, |rows| query.within(rows))
    }

    /// The values of each attribute, given those of each measure; `None` where no measure counts.
    pub(crate) fn values(
        &self,
        measures: Vec<Vec<f64>>,
    ) -> Result<Vec<Option<Values<'static>>>, Error> {
        let leaves = self.few.as_ref().map_or(&self.noise.leaves, |own| &own.1);
        let source = NoColumns(self.rows.len());
        let mut reader = Reader::new(&source, &Uses::default(), None)?;
        reader.known.extend(leaves.iter().map(|(term, leaf)| (term.clone(), leaf.clone())));
        let mut all = vec![None; self.attributes.len()];
        for (subject, values) in self.noise.subjects.iter().zip(measures) {
            match subject {
                Subject::Attribute(index) => all[*index] = Some(values.into()),
                Subject::Summary(term) => {
                    let drawn = leaves.get(term).map(|leaf| leaf.with_floats(values));
                    reader.known.extend(drawn.map(|drawn| (term.clone(), drawn)));
                }
            }
        }
        for (Bound { criterion, .. }, own) in self.attributes.iter().zip(&mut all) {
            if own.is_none() && !criterion.term().summaries().is_empty() {
                let values = reader.evaluate(criterion.term(), &mut Default::default())?.values;
                let mut floats = vec![0.0; values.len()];
                values.fill_floats(0, &mut floats);
                *own = Some(floats.into());
            }
        }
        Ok(all)
    }

    pub(crate) fn dataset(&self, measures: Vec<Vec<f64>>) -> Result<Dataset<'static>, Error> {
        let column = |(bound, drawn): (&Bound<'static>, Option<Values<'static>>)| {
            let mut bound = bound.clone();
            bound.values = drawn.unwrap_or(bound.values);
            bound.column(self.competing.as_ref(), &self.groups)
        };
        let columns = self.attributes.iter().zip(self.values(measures)?).map(column);
        Ok(Dataset::new(columns.collect::<Result<_, _>>()?)?)
    }

    /// For each attribute and alternative, by the change that each measure's standard error makes.
    pub(super) fn errors(&self) -> Result<Vec<Vec<f64>>, Error> {
        let measures = &self.noise.measures;
        let mut squares = vec![vec![0.0; self.noise.rows.len()]; self.attributes.len()];
        for (at, measure) in measures.iter().enumerate().filter(|(_, own)| own.is_noisy()) {
            let mut moved: Vec<Vec<f64>> =
                measures.iter().map(|own| own.values().to_vec()).collect();
            moved[at].iter_mut().zip(measure.errors()).for_each(|(value, error)| *value += error);
            for ((moved, bound), squares) in
                self.values(moved)?.iter().zip(&self.attributes).zip(&mut squares)
            {
                for (own, square) in squares.iter_mut().enumerate() {
                    let change = || Some(moved.as_ref()?.float(own)? - bound.values.float(own)?);
                    *square += change().filter(|change| change.is_finite()).unwrap_or(0.0).powi(2);
                }
            }
        }
        squares.iter_mut().flatten().for_each(|square| *square = square.sqrt());
        Ok(squares)
    }
}

impl Problem<'_> {
    /// Whether the true values of `attribute` may differ from the measured ones.
    pub fn is_noisy(&self, attribute: Attribute) -> bool {
        let Some((noise, bound)) = self.noise.as_ref().zip(self.attributes.get(attribute.index()))
        else {
            return false;
        };
        let counts = |subject: &Subject| match subject {
            Subject::Attribute(index) => *index == attribute.index(),
            Subject::Summary(term) => {
                bound.criterion.error().is_none()
                    && bound.criterion.term().summaries().contains(&term)
            }
        };
        noise
            .subjects
            .iter()
            .zip(&noise.measures)
            .any(|(own, measure)| counts(own) && measure.is_noisy())
    }
}

/// So many rows, for terms whose leaves are all known.
struct NoColumns(usize);

impl Source for NoColumns {
    fn column_names(&self) -> &[String] {
        &[]
    }

    fn row_count(&self) -> usize {
        self.0
    }

    fn measured(&self, _: usize, _: Option<&FixedBitSet>) -> Result<Measured<'_>, Error> {
        unreachable!("a column is asked for by its position among the names")
    }

    fn labels(&self, _: usize) -> Result<Vec<Option<Cow<'_, str>>>, Error> {
        unreachable!("a column is asked for by its position among the names")
    }
}

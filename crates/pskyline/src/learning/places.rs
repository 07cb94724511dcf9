//! The places that rows may have for one person: by what was learned or arranged, and by true values.

use pskyline_choice::{Estimate, places_under};
use pskyline_winnow::{Dataset, Values};
use rayon::prelude::*;

use crate::noisy::Draws;
use crate::{Error, Problem};

/// Noisy values are drawn so often, in so many values at most.
const WORLDS: [usize; 2] = [8, 128];
const WORK: usize = 1_000_000;

/// Each *world* is one draw of the true values, for the problem's alternatives. Exact values need none.
pub(super) enum Taste<'t> {
    Learned(&'t Problem<'t>, &'t Estimate, Vec<Vec<Option<Values<'static>>>>),
    Arranged(&'t Problem<'t>, Vec<Dataset<'static>>),
}

impl<'t> Taste<'t> {
    pub(super) fn learned(problem: &'t Problem<'t>, estimate: &'t Estimate) -> Result<Self, Error> {
        Ok(Self::Learned(problem, estimate, worlds(problem, |draws, drawn| draws.values(drawn))?))
    }

    /// That of someone whose preference is the problem's.
    pub(super) fn arranged(problem: &'t Problem<'t>) -> Result<Self, Error> {
        Ok(Self::Arranged(problem, worlds(problem, |draws, drawn| draws.dataset(drawn))?))
    }

    /// `count` lists of places, for the rows at these `positions` of the `rivals`. Those must be in
    /// scope, or be repeats of what is.
    pub(super) fn places(
        &self,
        positions: &[usize],
        rivals: &[usize],
        count: usize,
    ) -> Result<Vec<Vec<u32>>, Error> {
        let (Self::Learned(problem, ..) | Self::Arranged(problem, _)) = self;
        let rivals = Vec::from_iter(rivals.iter().map(|&row| problem.alternative(row)));
        let in_worlds = problem
            .noise
            .iter()
            .flat_map(|noise| rivals.iter().map(|row| noise.rows.partition_point(|own| own < row)));
        let in_worlds = Vec::from_iter(in_worlds);
        match self {
            Self::Learned(_, estimate, worlds) => {
                let picked = |values: &Values<'_>| {
                    in_worlds.iter().map(|&at| values.float(at).unwrap_or(f64::NAN)).collect()
                };
                let of_rivals = |world: &Vec<Option<Values<'_>>>| {
                    world.iter().map(|values| values.as_ref().map(picked)).collect()
                };
                let worlds = Vec::from_iter(worlds.iter().take(count).map(of_rivals));
                Ok(estimate.places_at(positions, &rivals, count, &worlds)?)
            }
            Self::Arranged(_, worlds) => {
                let places = |table: &Dataset<'_>, rows: &[usize]| {
                    let table = table.select(rows.iter().copied())?;
                    Ok::<_, Error>(places_under(&table, problem.preference.expression(), positions))
                };
                let all: Vec<Vec<u32>> = match worlds.is_empty() {
                    true => vec![places(&problem.dataset, &rivals)?],
                    false => (worlds.par_iter().take(count).map(|own| places(own, &in_worlds)))
                        .collect::<Result<_, _>>()?,
                };
                Ok(all.into_iter().cycle().take(count).collect())
            }
        }
    }
}

fn worlds<T: Send>(
    problem: &Problem<'_>,
    world: impl Fn(&Draws<'_>, Vec<Vec<f64>>) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    let Some(draws) = Draws::of(problem)? else { return Ok(Vec::new()) };
    let count = WORK / (draws.rows.len() * problem.attributes.len()).max(1);
    let indices = (0..count.clamp(WORLDS[0], WORLDS[1])).into_par_iter();
    indices.map(|index| world(&draws, draws.truth().draw(index))).collect()
}

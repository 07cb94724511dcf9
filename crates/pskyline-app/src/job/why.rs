use pskyline::{Depth, Duel, Error, Problem};

#[derive(Debug)]
pub struct Why {
    /// With repeats, the row that stands for them.
    pub row: usize,
    pub is_best: bool,
    /// The row is its first.
    pub duel: Option<Duel>,
    /// With noise, the chance that it is truly among the best; that it truly wins the duel, and loses.
    pub chance: Option<f64>,
    pub odds: Option<[f64; 2]>,
}

/// How `row` fares against the row `versus`, or else against a best row that beats it.
pub fn why(problem: &Problem<'_>, row: usize, versus: Option<usize>) -> Result<Why, Error> {
    let (row, beaten) = (problem.alternative(row), problem.why(row)?);
    let duel = match versus {
        Some(other) => Some(problem.compare(row, other)?),
        None => beaten.as_ref().map(Duel::reversed),
    };
    let chance = problem.chances(Depth::Best)?.map(|all| all.of(row));
    let rival = duel.as_ref().filter(|_| chance.is_some()).map(|duel| duel.rows().1);
    let odds = rival.map(|rival| problem.chances_of_beating(row, rival)).transpose()?.flatten();
    Ok(Why { row, is_best: beaten.is_none(), duel, chance, odds })
}

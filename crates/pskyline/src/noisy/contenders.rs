//! Among very many alternatives, the few that are worth drawing again and again.
//!
//! A few draws of them all are ranked far past their best. Whatever comes that near in one is a
//! contender, and further draws check that hardly any of their best is not.

use pskyline_winnow::{FixedBitSet, Query};
use rayon::prelude::*;

use super::draws::Draws;
use crate::{Depth, Error, Problem};

/// Fewer values than this are all drawn.
const FEWEST_VALUES: usize = 100_000;
/// So many draws are made at a time, at most so often.
const BATCH: usize = 2;
const MOST_BATCHES: usize = 8;
/// The best of a draw count as at least so many, and it is ranked so many times as deep.
const FEWEST_BEST: usize = 100;
const DEEPER: usize = 16;
/// The share of a fresh draw's best that may be no contenders.
const MISSED: f64 = 0.01;

/// In ascending order. `None` if all must be drawn.
pub(super) fn of(
    problem: &Problem<'_>,
    draws: &Draws<'_>,
    depth: Depth,
) -> Result<Option<Vec<usize>>, Error> {
    let (count, criteria) = (draws.rows.len(), problem.preference.criteria());
    // Bands start from the best value of all, wherever the row that has it stands.
    if count * criteria.len() < FEWEST_VALUES || criteria.iter().any(|own| own.width().is_some()) {
        return Ok(None);
    }
    let query = draws.within(Query::new(problem.preference.expression()));
    let wanted = FEWEST_BEST.max(if let Depth::Top(rows) = depth { rows } else { 0 });
    let ranked = |index: usize| {
        let dataset = draws.dataset(draws.truth().draw(index))?;
        let best = query.at_least(wanted).run(&dataset)?.rows().to_vec();
        let near = query.at_least(best.len().saturating_mul(DEEPER)).run(&dataset)?.rows().to_vec();
        Ok::<_, Error>((best, near))
    };
    let mut contenders = FixedBitSet::with_capacity(count);
    for batch in 0..MOST_BATCHES {
        // These are not the draws that the chances will come from.
        let indices = (0..BATCH).into_par_iter().map(|at| usize::MAX - BATCH * batch - at);
        let all: Vec<_> = indices.map(ranked).collect::<Result<_, _>>()?;
        let best = all.iter().flat_map(|own| &own.0);
        let missed = best.clone().filter(|&&at| !contenders[at]).count();
        contenders.extend(all.iter().flat_map(|own| &own.1).copied());
        if 2 * contenders.count_ones(..) > count {
            break;
        }
        if missed as f64 <= MISSED * best.count() as f64 {
            return Ok(Some(contenders.ones().collect()));
        }
    }
    Ok(None)
}

#[test]
fn the_contenders_have_the_chances_that_they_have_among_all() {
    use rand::prelude::*;

    let random = &mut rand::rngs::Xoshiro256PlusPlus::seed_from_u64(0);
    let row = |_| format!("{:.5},{:.5}\n", random.random::<f64>(), random.random::<f64>());
    let text = "a,b\n".to_owned() + &String::from_iter((0..FEWEST_VALUES / 2).map(row));
    let table = crate::Table::from_bytes(text.into(), &crate::ReadOptions::new()).unwrap();
    let preference = "high(a, error=0.003) * low(b, error=0.003)".parse().unwrap();
    let problem = Problem::new(&table, &preference, &crate::Scope::new()).unwrap();
    let draws = Draws::of(&problem).unwrap().unwrap();
    let few = of(&problem, &draws, Depth::Best).unwrap().unwrap();
    assert!(few.len() < draws.rows.len() / 4, "{}", few.len());

    let best = |drawn| {
        let ranking = Query::new(preference.expression()).run(&draws.dataset(drawn)?)?;
        Ok::<_, Error>(ranking.rows().to_vec())
    };
    let (plain, quick) =
        (draws.truth().chances(best).unwrap(), problem.chances(Depth::Best).unwrap().unwrap());
    let (total, kept) =
        (plain.all().iter().sum::<f64>(), few.iter().map(|&at| plain.of(at)).sum::<f64>());
    assert!(kept > 0.98 * total, "{kept} of {total}");
    // Each is from 250 draws, and so has a standard error of up to 0.032.
    assert!((0..draws.rows.len()).all(|row| (plain.of(row) - quick.of(row)).abs() < 0.15));
}

//! Among very many alternatives, the few that are worth drawing again and again.
//!
//! They are the first levels by the measured values, as deep as the best of a few draws of all reach, and
//! any whose values are much less sure than is usual.

use pskyline_winnow::{FixedBitSet, Query};
use rayon::prelude::*;

use super::draws::Draws;
use crate::{Depth, Error, Problem};

/// Fewer values than this are all drawn.
const FEWEST_VALUES: usize = 100_000;
/// All are drawn so often, and the best of such a draw count as at least so many.
const PILOTS: usize = 4;
const FEWEST_BEST: usize = 200;
/// The share of those that may lie deeper. Each such alternative has next to no chance.
const MISSED: f64 = 0.05;
/// A standard error is unusual at so many times the median one.
const UNUSUAL: f64 = 2.0;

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
    let measures = problem.noise.iter().flat_map(|noise| &noise.measures);
    let wanted =
        FEWEST_BEST.max(if let Depth::Top(rows) = depth { 2 * rows.min(count) } else { 0 });
    let measured = || {
        let dataset = draws.dataset(measures.clone().map(|own| own.values().to_vec()).collect())?;
        Ok::<_, Error>(query.at_least(count / 2).run(&dataset)?)
    };
    // These are not the draws that the chances will come from.
    let pilot = |index: usize| {
        let dataset = draws.dataset(draws.truth().draw(usize::MAX - index))?;
        Ok::<_, Error>(query.at_least(wanted).run(&dataset)?.rows().to_vec())
    };
    let pilots = || (0..PILOTS).into_par_iter().map(pilot).collect::<Result<Vec<_>, _>>();
    let (ranking, best) = rayon::join(measured, pilots);
    let (ranking, best) = (ranking?, best?.concat());

    let mut levels = vec![u32::MAX; count];
    ranking.rows().iter().zip(ranking.levels()).for_each(|(&at, &level)| levels[at] = level);
    let mut reached = Vec::from_iter(best.iter().map(|&at| levels[at]));
    reached.sort_unstable();
    let Some(&deepest) = reached.iter().nth_back((MISSED * best.len() as f64) as usize) else {
        return Ok(None);
    };
    let mut contenders: FixedBitSet =
        (0..count).filter(|&at| levels[at] <= deepest).chain(best).collect();
    contenders.grow(count);
    for errors in measures.map(|own| own.errors()) {
        let usual = *errors.clone().select_nth_unstable_by(count / 2, f64::total_cmp).1;
        contenders.extend((0..count).filter(|&at| errors[at] > UNUSUAL * usual));
    }
    Ok((2 * contenders.count_ones(..) <= count).then(|| contenders.ones().collect()))
}

#[test]
fn the_contenders_have_the_chances_that_they_have_among_all() {
    use rand::prelude::*;

    let random = &mut rand::rngs::Xoshiro256PlusPlus::seed_from_u64(0);
    let row = |_| format!("{:.5},{:.5},0.003\n", random.random::<f64>(), random.random::<f64>());
    // The first is far behind as measured, and may be anything.
    let text =
        "a,b,e\n0.5,0.5,9\n".to_owned() + &String::from_iter((0..FEWEST_VALUES / 2).map(row));
    let table = crate::Table::from_bytes(text.into(), &crate::ReadOptions::new()).unwrap();
    let preference = "high(a, error=e) * low(b, error=e)".parse().unwrap();
    let problem = Problem::new(&table, &preference, &crate::Scope::new()).unwrap();
    let draws = Draws::of(&problem).unwrap().unwrap();
    let few = of(&problem, &draws, Depth::Best).unwrap().unwrap();
    assert!(few[0] == 0 && few.len() < draws.rows.len() / 4, "{}", few.len());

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

use pskyline_algebra::Expression;
use pskyline_winnow::{Dataset, FixedBitSet, winnow};

use crate::likely::{Front, Posterior};
use crate::{Candidates, ElicitError, Evidence, Learned, Mark, Method, Options, Outcome};

/// Learns a preference that fits `marks`, and finds the best rows under it.
///
/// With likes alone the maximal method takes polynomial time. Dislikes and comparisons make the
/// problem NP-complete, and go to an exact solver. With no marks it gives the skyline.
///
/// ```
/// use pskyline_elicit::{Mark, Options, learn};
/// use pskyline_winnow::{Column, Dataset};
///
/// let prices = [30, 45, 20, 40, 50];
/// let years = [2007, 2008, 2007, 2008, 2006];
/// let cars = Dataset::new(vec![Column::low(&prices), Column::high(&years)])?;
/// let outcome = learn(&cars, &[Mark::Like(3), Mark::Dislike(2)], &Options::new())?;
/// assert_eq!(outcome.found().unwrap().expression().to_string(), "A2 & A1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If a mark names a row past the end, a row is both liked and disliked, or there are dislikes and
/// no like. Marks that no preference fits are no error, but [`Outcome::Impossible`].
pub fn learn(
    dataset: &Dataset<'_>,
    marks: &[Mark],
    options: &Options,
) -> Result<Outcome<Learned>, ElicitError> {
    let (options, budget) = options.started();
    let Some(mut evidence) = Evidence::within(dataset, marks, &budget)? else {
        return Ok(Outcome::Unknown);
    };
    Ok(match options.method {
        Method::Maximal => shortest_list(dataset, &mut evidence, &options),
        Method::Likely => evidence.settle(&options, |_| ()).and_then(|candidates| {
            let sample = |front: Front| {
                let posterior =
                    Posterior::sample(&front, &evidence, &candidates, options.seed, &budget)?;
                Some(posterior.summary(&front, candidates.dropped.clone()))
            };
            Front::new(dataset, &evidence, &budget).and_then(sample).into()
        }),
    })
}

/// Of the maximal relations, the first with the fewest best rows.
fn shortest_list(
    dataset: &Dataset<'_>,
    evidence: &mut Evidence,
    options: &Options,
) -> Outcome<Learned> {
    let (mut shortest, mut judged) = (None::<(usize, FixedBitSet)>, 0);
    let judge = |relation: &Expression| {
        let best = winnow(dataset, relation).expect("these are the dataset's own attributes");
        if shortest.as_ref().is_none_or(|(_, rows)| best.count_ones(..) < rows.count_ones(..)) {
            shortest = Some((judged, best));
        }
        judged += 1;
    };
    evidence.settle(options, judge).and_then(|candidates| {
        let Candidates { mut relations, mut traces, dropped, is_cut_short } = candidates;
        let (index, best) = shortest.expect("there is at least one try");
        let (expression, trace) = (relations.swap_remove(index), traces.swap_remove(index));
        Outcome::Found(Learned { expression, best, dropped, trace, confidence: None, is_cut_short })
    })
}

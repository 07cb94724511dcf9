use pskyline_winnow::{Dataset, winnow};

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
pub fn learn(
    dataset: &Dataset<'_>,
    marks: &[Mark],
    options: &Options,
) -> Result<Outcome<Learned>, ElicitError> {
    let (options, budget) = options.started();
    let mut evidence = Evidence::new(dataset, marks)?;
    Ok(evidence.settle(&options).and_then(|candidates| match options.method {
        Method::Maximal => Outcome::Found(shortest_list(dataset, candidates)),
        Method::Likely => {
            let front = Front::new(dataset, &evidence);
            let posterior =
                Posterior::sample(&front, &evidence, &candidates, options.seed, &budget);
            posterior.map(|posterior| posterior.summary(&front, candidates.dropped)).into()
        }
    }))
}

fn shortest_list(dataset: &Dataset<'_>, candidates: Candidates) -> Learned {
    let Candidates { relations, traces, dropped } = candidates;
    let judged = relations.into_iter().zip(traces).map(|(expression, trace)| {
        let best = winnow(dataset, &expression).expect("these are the dataset's own attributes");
        (expression, trace, best)
    });
    let shortest = judged.min_by_key(|(.., best)| best.count_ones(..));
    let (expression, trace, best) = shortest.expect("there is at least one try");
    Learned { expression, best, dropped, trace, confidence: None }
}

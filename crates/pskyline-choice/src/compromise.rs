//! The rows that are best for whoever is served worst.

use rand::prelude::*;
use rayon::prelude::*;

use crate::error::ChoiceError;
use crate::estimate::Estimate;
use crate::math::{random_for, stir};

/// Of a longer table, so many rows are looked at closely.
const CONTENDERS: usize = 192;
/// So many people stand for each person, and so many groups are formed of those.
const PEOPLE: usize = 128;
const GROUPS: usize = 512;
/// The first look at all rows takes about so many places for each person, from this range of people.
const FIRST_LOOK: (usize, [usize; 2]) = (250_000, [8, 48]);
const MOST_ROWS: usize = 7;
/// A row is added if it takes this much off the list's expected loss, which is from 0 to 1.
const WORTH_A_ROW: f64 = 0.012;

/// A few rows that suit several people. A row's *place* for a person is one more than the number of
/// rows that beat it for them, so strong feelings count for no more than mild ones.
///
/// The first row has the least expected worst place. Each next one does most for the cases in which
/// those before it are far from the best compromise. The order of the people changes nothing.
///
/// ```
/// use pskyline_choice::{Budget, Compromise, Feature, Learner, Mark};
///
/// let (prices, sizes) = ([1, 2, 3, 4, 5], [10, 20, 30, 40, 50]);
/// let mut learner = Learner::new(&[Feature::low(&prices), Feature::high(&sizes)], 0)?;
/// let mut hear = |[a, b, c, d, e]: [usize; 5]| {
///     let marks = [(a, b), (b, c), (c, d), (d, e), (a, c), (b, d)].map(|(x, y)| Mark::Prefer(x, y));
///     learner.estimate(&marks, &[], &Budget::unlimited())
/// };
/// let (thrifty, grand) = (hear([0, 1, 2, 3, 4])?, hear([4, 3, 2, 1, 0])?);
/// assert_eq!(Compromise::new(&[&thrifty, &grand], &[0, 1, 2, 3, 4], Some(1))?.rows(), [2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Compromise {
    rows: Vec<usize>,
    places: Vec<Vec<f64>>,
    doubts: Vec<f64>,
}

/// For each group and each row, its worst place and its second worst. With too few people they are 0.
struct Worst {
    first: Vec<Vec<u32>>,
    second: Vec<Vec<u32>>,
}

impl Compromise {
    /// Among `rows`, which are ascending and the same rows for all `people`. Each may have been learned
    /// about on other features. With `top` there are exactly so many rows, and otherwise up to seven.
    ///
    /// # Errors
    ///
    /// If there are no people or no rows, or a row is not in someone's table.
    pub fn new(
        people: &[&Estimate],
        rows: &[usize],
        top: Option<usize>,
    ) -> Result<Self, ChoiceError> {
        let people = Vec::from_iter(people.iter().map(|estimate| {
            move |positions: &[usize], count| estimate.places_at(positions, rows, count, &[])
        }));
        let own = Self::by_places::<ChoiceError>(&people, &Vec::from_iter(0..rows.len()), top)?;
        Ok(Self { rows: own.rows.iter().map(|&at| rows[at]).collect(), ..own })
    }

    /// The same among any `rows`. Given some of them and a count, each of `people` gives so many
    /// lists of the places that those may have.
    #[doc(hidden)]
    pub fn by_places<E: From<ChoiceError>>(
        people: &[impl Fn(&[usize], usize) -> Result<Vec<Vec<u32>>, E>],
        rows: &[usize],
        top: Option<usize>,
    ) -> Result<Self, E> {
        if people.is_empty() || rows.is_empty() {
            return Err(ChoiceError::NoRows.into());
        }
        let contenders = contenders(people, rows, CONTENDERS.max(top.unwrap_or(0)))?;
        let mut worst = Worst::new(GROUPS, contenders.len());
        let mut places = Vec::new();
        for person in people {
            places.push(person(&contenders, PEOPLE)?);
            worst.seat(&places[places.len() - 1]);
        }
        let chosen = covering(&worst.first, (rows.len() as f64 / 100.0).max(1.0), top);
        let expected = |own: &Vec<Vec<u32>>| {
            let means = means(own);
            chosen.iter().map(|&at| means[at]).collect()
        };
        Ok(Self {
            rows: chosen.iter().map(|&at| contenders[at]).collect(),
            places: places.iter().map(expected).collect(),
            doubts: places.par_iter().map(|own| doubt(own, &worst)).collect(),
        })
    }

    /// The rows, the best compromise first.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// For each person, the expected place of each of the rows.
    pub fn places(&self) -> &[Vec<f64>] {
        &self.places
    }

    /// For each person, how many places the one served worst would be expected to gain, if that
    /// person's taste were known. Further answers help most where this is largest.
    pub fn doubts(&self) -> &[f64] {
        &self.doubts
    }
}

impl Worst {
    fn new(groups: usize, rows: usize) -> Self {
        Self { first: vec![vec![0; rows]; groups], second: vec![vec![0; rows]; groups] }
    }

    /// Adds to each group one of those who stand for a person, and have these `places`.
    fn seat(&mut self, places: &[Vec<u32>]) {
        let groups = (&mut self.first, &mut self.second, seats(places, GROUPS)).into_par_iter();
        groups.for_each(|(first, second, who)| {
            for ((first, second), &place) in first.iter_mut().zip(second).zip(&places[who]) {
                (*first, *second) = (place.max(*first), place.min(*first).max(*second));
            }
        });
    }
}

/// Which of those with these `places` is in each group. That hangs on nothing but the person, so not on
/// who comes first.
fn seats(places: &[Vec<u32>], groups: usize) -> Vec<usize> {
    let seed = places.iter().flatten().fold(0, |hash, &place| stir(hash ^ u64::from(place)));
    let mut seats: Vec<usize> = (0..groups).map(|seat| seat % places.len()).collect();
    seats.shuffle(&mut random_for(seed, []));
    seats
}

/// The best compromise of each group, and the rows that are best on average.
fn contenders<E>(
    people: &[impl Fn(&[usize], usize) -> Result<Vec<Vec<u32>>, E>],
    rows: &[usize],
    count: usize,
) -> Result<Vec<usize>, E> {
    if rows.len() <= count {
        return Ok(rows.to_vec());
    }
    let (work, [fewest, most]) = FIRST_LOOK;
    let standing_in = (work / rows.len()).clamp(fewest, most);
    let mut worst = vec![vec![0; rows.len()]; 4 * standing_in];
    for person in people {
        let places = person(rows, standing_in)?;
        worst.par_iter_mut().zip(seats(&places, 4 * standing_in)).for_each(|(worst, who)| {
            worst.iter_mut().zip(&places[who]).for_each(|(worst, &own)| *worst = own.max(*worst));
        });
    }
    let (means, mut wins) = (means(&worst), vec![0; rows.len()]);
    for own in &worst {
        let best = (0..rows.len())
            .min_by(|&a, &b| own[a].cmp(&own[b]).then(means[a].total_cmp(&means[b])));
        best.into_iter().for_each(|at| wins[at] += 1);
    }
    let mut order: Vec<usize> = (0..rows.len()).collect();
    order.sort_by(|&a, &b| means[a].total_cmp(&means[b]));
    order[count / 3..].sort_by_key(|&at| std::cmp::Reverse(wins[at]));
    order[..count].sort_unstable();
    Ok(order[..count].iter().map(|&at| rows[at]).collect())
}

/// A list loses nothing in a group whose best compromise it holds, and half if it is `tolerance`
/// places off.
fn covering(worst: &[Vec<u32>], tolerance: f64, top: Option<usize>) -> Vec<usize> {
    let losses = |own: &Vec<u32>| {
        let least = own.iter().min().copied().unwrap_or(0);
        own.iter()
            .map(|place| f64::from(place - least))
            .map(|off| off / (off + tolerance))
            .collect()
    };
    let (losses, means): (Vec<Vec<f64>>, _) = (worst.iter().map(losses).collect(), means(worst));
    let mut left: Vec<usize> = (0..means.len()).collect();
    left.sort_by(|&a, &b| means[a].total_cmp(&means[b]));
    let mut chosen = vec![left.remove(0)];
    let mut lost: Vec<f64> = losses.iter().map(|own| own[chosen[0]]).collect();
    while chosen.len() < top.unwrap_or(MOST_ROWS) {
        let gain = |&row: &usize| {
            losses.iter().zip(&lost).map(|(own, lost)| (lost - own[row]).max(0.0)).sum::<f64>()
        };
        let best = left.iter().map(gain).enumerate().rev().max_by(|a, b| a.1.total_cmp(&b.1));
        let is_worth_it =
            |own: &(usize, f64)| top.is_some() || own.1 >= WORTH_A_ROW * lost.len() as f64;
        let Some((at, _)) = best.filter(is_worth_it) else { break };
        lost.iter_mut().zip(&losses).for_each(|(lost, own)| *lost = lost.min(own[left[at]]));
        chosen.push(left.remove(at));
    }
    chosen.truncate(top.unwrap_or(MOST_ROWS));
    chosen.sort_by(|&a, &b| means[a].total_cmp(&means[b]));
    chosen
}

/// The expected value of knowing the taste of the person for whom those with these `places` stand.
fn doubt(places: &[Vec<u32>], worst: &Worst) -> f64 {
    let without = |(group, who): (usize, usize)| -> Vec<u32> {
        let all = worst.first[group].iter().zip(&worst.second[group]).zip(&places[who]);
        all.map(|((&first, &second), &own)| if own == first { second } else { first }).collect()
    };
    let groups = seats(places, GROUPS).into_iter().take(PEOPLE / 2).enumerate();
    let others: Vec<Vec<u32>> = groups.map(without).collect();
    let expected = |own: &Vec<u32>| -> Vec<f64> {
        let worst = |(at, &place): (usize, &u32)| {
            others.iter().map(move |all| f64::from(place.max(all[at])))
        };
        own.iter().enumerate().map(|row| worst(row).sum::<f64>() / others.len() as f64).collect()
    };
    let if_known: Vec<Vec<f64>> = places.iter().map(expected).collect();
    let least = |all: &[f64]| all.iter().copied().fold(f64::MAX, f64::min);
    let knowing = if_known.iter().map(|own| least(own)).sum::<f64>() / if_known.len() as f64;
    (least(&means(&if_known)) - knowing).max(0.0)
}

/// Of each position.
fn means<T: Copy + Into<f64>>(lists: &[Vec<T>]) -> Vec<f64> {
    let mut sums = vec![0.0; lists[0].len()];
    for list in lists {
        sums.iter_mut().zip(list).for_each(|(sum, &own)| *sum += own.into());
    }
    sums.into_iter().map(|sum| sum / lists.len() as f64).collect()
}
